#include "calls/calls.h"

/* A GL function has no argument that could carry these. */
static struct observer watching;
static const struct sp_gl *driver;

__attribute__((noinline)) static bool begin(const struct call *call)
{
    return watching.before(watching.user, call);
}

__attribute__((noinline)) static void end(struct call *call)
{
    watching.after(watching.user, call);
}

#include "thunks.inc"

void calls_wrap(struct sp_gl *table, const struct sp_gl *from)
{
    for (int function = 0; function < SP_GL_FUNCTION_COUNT; function++) {
        sp_proc thunk = sp_gl_function_get(&thunks, function);
        sp_gl_function_set(table, function, thunk ? thunk : sp_gl_function_get(from, function));
    }
}

void calls_observe(const struct observer *observer)
{
    watching = *observer;
    driver = observer->driver;
}

union value call_invoke(const struct sp_gl *gl, enum sp_gl_function function,
                        const union value *arguments)
{
    return invokers[function](sp_gl_function_get(gl, (int)function), arguments);
}

#include "calls/calls.h"

#include "base/text.h"

#include <string.h>

/* A GL function has no argument that could carry these. */
static struct observer watching;
static const struct sp_gl *driver;

__attribute__((noinline)) static bool begin(const struct call *call)
{
    return watching.before(watching.user, call);
}

__attribute__((noinline)) static void end(const struct call *call)
{
    watching.after(watching.user, call);
}

#include "thunks.inc"

void calls_wrap(struct sp_gl *table, const struct sp_gl *from, const char *also)
{
    for (int function = 0; function < SP_GL_FUNCTION_COUNT; function++) {
        sp_proc chosen = sp_gl_function_get(from, function);
        sp_proc thunk = sp_gl_function_get(&thunks, function);
        if (thunk && (chosen || sp_text_has_word(also, sp_gl_function_name(function))))
            chosen = thunk;
        memcpy((char *)table + (size_t)function * sizeof chosen, &chosen, sizeof chosen);
    }
}

void calls_observe(const struct observer *observer)
{
    watching = *observer;
    driver = observer->driver;
}

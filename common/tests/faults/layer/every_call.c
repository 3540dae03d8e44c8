/* A wrapper of every GL function, for the faults that need no arguments. */
#include "layer.h"

static struct sp_gl inner;

/* Returns whether the call goes ahead. */
static bool announce(enum trigger trigger, const char *function)
{
    struct event event = {.trigger = trigger, .function = function};
    fault_apply(&event);
    return !event.skip;
}

#define PROCEDURE(name, parameters, arguments)                                                     \
    static void surround##name parameters                                                          \
    {                                                                                              \
        if (announce(ON_CALL, "gl" #name))                                                         \
            inner.name arguments;                                                                  \
        announce(ON_RETURN, "gl" #name);                                                           \
    }
#define FUNCTION(type, name, parameters, arguments)                                                \
    static type surround##name parameters                                                          \
    {                                                                                              \
        type result = announce(ON_CALL, "gl" #name) ? inner.name arguments : 0;                    \
        announce(ON_RETURN, "gl" #name);                                                           \
        return result;                                                                             \
    }
#include "every_call.inc"
#undef PROCEDURE
#undef FUNCTION

#define PROCEDURE(name, parameters, arguments) .name = surround##name,
#define FUNCTION(type, name, parameters, arguments) .name = surround##name,
static const struct sp_gl outer = {
#include "every_call.inc"
};

sp_proc surround_function(int function, sp_proc address)
{
    sp_gl_function_set(&inner, function, address);
    return sp_gl_function_get(&outer, function);
}

/* The replayer's own code calls what a context's version and extensions promise. Where a driver
 * does not keep that promise, the call lands here and is reported by name, in place of a crash. */
#include "worker/calls/dispatch.h"

#include "base/text.h"

struct stand_in {
    int function;
    sp_proc address;
};

/* A GL function is given no pointer of ours, so these have to be global. */
static bool any_installed;
static int first_called = -1;

static void note_call(int function)
{
    first_called = first_called < 0 ? function : first_called;
}

#include "stand_ins.inc"

void stand_ins_install(struct sp_context *context)
{
    for (size_t i = 0; *context->info.missing && i < SP_COUNT(stand_ins); i++) {
        int function = stand_ins[i].function;
        if (sp_text_has_word(context->info.missing, sp_gl_function_name(function))) {
            sp_gl_function_set(&context->gl, function, stand_ins[i].address);
            any_installed = true;
        }
    }
}

bool is_stand_in(sp_proc address)
{
    for (size_t i = 0; any_installed && i < SP_COUNT(stand_ins); i++) {
        if (stand_ins[i].address == address)
            return true;
    }
    return false;
}

bool stand_ins_were_called(struct sp_error *error)
{
    return first_called >= 0 &&
           !sp_fail(error, SP_EXIT_TARGET,
                    "the driver advertises %s, which the replayer needs, but does not have it",
                    sp_gl_function_name(first_called));
}

/* The replayer's own code calls what a context's version and extensions promise. Where a driver
 * does not keep that promise, the call lands here and is reported by name, in place of a crash. */
#include "worker/replay/stubs.h"

/* A GL function is given no pointer of ours, so these have to be global. */
static bool any_installed;
static int first_called = -1;

static void note_call(int function)
{
    first_called = first_called < 0 ? function : first_called;
}

#include "stubs.inc"

void stubs_install(struct sp_context *context)
{
    for (size_t i = 0; *context->info.missing && i < SP_COUNT(stubs); i++) {
        if (sp_gl_lacks(&context->info, stubs[i].function)) {
            sp_gl_function_set(&context->gl, stubs[i].function, stubs[i].address);
            any_installed = true;
        }
    }
}

bool is_stub(sp_proc address)
{
    for (size_t i = 0; any_installed && i < SP_COUNT(stubs); i++) {
        if (stubs[i].address == address)
            return true;
    }
    return false;
}

bool stubs_were_called(struct sp_error *error)
{
    return first_called >= 0 &&
           !sp_fail(error, SP_EXIT_TARGET,
                    "the driver advertises %s, which the replayer needs, but does not have it",
                    sp_gl_function_name(first_called));
}

int find_substitute(const struct sp_gl *gl, int function)
{
    const int *other = gl_functions[function].substitutes;
    while (*other >= 0 &&
           (!sp_gl_function_get(gl, *other) || is_stub(sp_gl_function_get(gl, *other))))
        other++;
    return *other;
}

void substitutes_install(struct sp_context *context)
{
    static const int needed[] = {SP_GL_BindFramebuffer,
                                 SP_GL_GenFramebuffers,
                                 SP_GL_DeleteFramebuffers,
                                 SP_GL_CheckFramebufferStatus,
                                 SP_GL_GetFramebufferAttachmentParameteriv,
                                 SP_GL_FramebufferRenderbuffer,
                                 SP_GL_FramebufferTexture2D,
                                 SP_GL_BindRenderbuffer,
                                 SP_GL_GenRenderbuffers,
                                 SP_GL_RenderbufferStorage,
                                 SP_GL_BlitFramebuffer};
    for (size_t i = 0; i < SP_COUNT(needed); i++) {
        if (sp_gl_function_get(&context->gl, needed[i]) || sp_gl_lacks(&context->info, needed[i]))
            continue;
        int other = find_substitute(&context->gl, needed[i]);
        if (other >= 0)
            sp_gl_function_set(&context->gl, needed[i], sp_gl_function_get(&context->gl, other));
    }
    stubs_install(context);
}

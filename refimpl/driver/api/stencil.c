/* The stencil calls, all of which the model carries out. */
#include "driver.h"

enum call { FUNC, OP, MASK, FUNC_SEPARATE, OP_SEPARATE, ACTIVE_FACE, CLEAR_VALUE };

static void run(struct context *context, const struct command *command)
{
    struct sref_state *state = &context->state.stencil;
    const union word *word = command->words + 1;
    switch ((enum call)command->words[0].i) {
    case FUNC:
        sref_stencil_func(state, word[0].u, word[1].i, word[2].u);
        break;
    case OP:
        sref_stencil_op(state, word[0].u, word[1].u, word[2].u);
        break;
    case MASK:
        sref_stencil_mask(state, word[0].u);
        break;
    case FUNC_SEPARATE:
        sref_stencil_func_separate_ati(state, word[0].u, word[1].u, word[2].i, word[3].u);
        break;
    case OP_SEPARATE:
        sref_stencil_op_separate(state, word[0].u, word[1].u, word[2].u, word[3].u);
        break;
    case ACTIVE_FACE:
        sref_active_stencil_face(state, word[0].u);
        break;
    case CLEAR_VALUE:
        sref_clear_stencil(state, word[0].i);
        break;
    }
}

void glStencilFunc(GLenum func, GLint ref, GLuint mask)
{
    SUBMIT(run, {FUNC}, {.u = func}, {ref}, {.u = mask});
}

void glStencilOp(GLenum fail, GLenum zfail, GLenum zpass)
{
    SUBMIT(run, {OP}, {.u = fail}, {.u = zfail}, {.u = zpass});
}

void glStencilMask(GLuint mask)
{
    SUBMIT(run, {MASK}, {.u = mask});
}

void glStencilFuncSeparateATI(GLenum frontfunc, GLenum backfunc, GLint ref, GLuint mask)
{
    SUBMIT(run, {FUNC_SEPARATE}, {.u = frontfunc}, {.u = backfunc}, {ref}, {.u = mask});
}

void glStencilOpSeparateATI(GLenum face, GLenum sfail, GLenum dpfail, GLenum dppass)
{
    SUBMIT(run, {OP_SEPARATE}, {.u = face}, {.u = sfail}, {.u = dpfail}, {.u = dppass});
}

void glActiveStencilFaceEXT(GLenum face)
{
    SUBMIT(run, {ACTIVE_FACE}, {.u = face});
}

void glClearStencil(GLint s)
{
    SUBMIT(run, {CLEAR_VALUE}, {s});
}

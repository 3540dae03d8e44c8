/* Editing a plain sequence. */
#include "worker/reducer/sequence.h"

#include <string.h>

void sequence_insert(struct plain_sequence *sequence, int index, struct plain_step step)
{
    struct plain_step *place = &sequence->steps[index];
    if (sequence->count == MAX_PLAIN_STEPS)
        return;
    memmove(place + 1, place, (size_t)(sequence->count++ - index) * sizeof step);
    *place = step;
}

void sequence_remove(struct plain_sequence *sequence, int index)
{
    struct plain_step *place = &sequence->steps[index];
    memmove(place, place + 1, (size_t)(--sequence->count - index) * sizeof *place);
}

uint64_t sequence_hash(const struct plain_sequence *sequence)
{
    const uint8_t *end = (const uint8_t *)&sequence->steps[sequence->count];
    uint64_t hash = 0xcbf29ce484222325U; /* FNV-1a */
    for (const uint8_t *byte = (const uint8_t *)sequence; byte < end; byte++)
        hash = (hash ^ *byte) * 0x100000001b3U;
    return hash;
}

enum sp_gl_function step_setter(const struct plain_step *step, int *first)
{
    static const enum sp_gl_function kinds[][3] = {
        {SP_GL_StencilFunc, SP_GL_StencilFuncSeparate, SP_GL_StencilFuncSeparateATI},
        {SP_GL_StencilOp, SP_GL_StencilOpSeparate, SP_GL_StencilOpSeparateATI},
        {SP_GL_StencilMask, SP_GL_StencilMaskSeparate, SP_GL_StencilMaskSeparate}};
    *first = 0;
    for (size_t kind = 0; kind < SP_COUNT(kinds); kind++) {
        for (int form = 0; form < 3; form++) {
            if (step_calls(step, kinds[kind][form])) {
                *first = form > 0;
                return kinds[kind][0];
            }
        }
    }
    return SP_GL_FUNCTION_COUNT;
}

bool step_clears(const struct plain_step *step)
{
    return step_calls(step, SP_GL_Clear) || step_calls(step, SP_GL_ClearBufferiv) ||
           step_calls(step, SP_GL_ClearBufferfi);
}

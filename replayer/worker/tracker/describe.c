#include "base/memory.h"
#include "worker/tracker/tracker.h"

#include <stdlib.h>
#include <string.h>

static char *describe_face(const struct sref_state *state, bool back, unsigned bits)
{
    struct sref_face face = sref_state_face(state, back);
    return sp_format("func %s ref %d mask 0x%02x, ops %s %s %s, write mask 0x%02x",
                     sref_func_name(face.func), face.ref, face.value_mask & sref_max(bits),
                     sref_op_name(face.ops[SREF_SFAIL]), sref_op_name(face.ops[SREF_DPFAIL]),
                     sref_op_name(face.ops[SREF_DPPASS]), face.write_mask & sref_max(bits));
}

char *stencil_state_describe(const struct sref_state *state, unsigned bits)
{
    if (!state->enabled)
        return sp_format("test disabled, write mask 0x%02x",
                         state->sets[SREF_FRONT].write_mask & sref_max(bits));
    char *front = describe_face(state, false, bits), *back = describe_face(state, true, bits);
    char *text =
        strcmp(front, back) ? sp_format("front: %s; back: %s", front, back) : sp_copy_text(front);
    free(front);
    free(back);
    return text;
}

#include "diagnosis/point.h"

#include "base/memory.h"
#include "calls/describe.h"
#include "plan/tile.h"

char *point_text(const struct point *point)
{
    const struct sref_face *state = &point->faces[point->face];
    struct sref_result expected =
        sref_fragment(point->bits, state, point->stored, point->depth_passes);
    return sp_format("state:    %s face, %s\n"
                     "on:       %s, %u bits, %s, depth test %s\n"
                     "stored:   0x%02x\n"
                     "expected: 0x%02x (%s: %s), fragment %s\n"
                     "actual:   0x%02x, fragment %s",
                     point->face ? "back" : "front", face_text(state).text, point->surface,
                     point->bits, point->one_sided ? "one-sided state" : "two-sided state",
                     !point->depth_test    ? "off"
                     : point->depth_passes ? "passes"
                                           : "fails",
                     point->stored, expected.stencil, sref_outcome_name(expected.outcome),
                     sref_op_name(state->ops[expected.outcome]),
                     expected.outcome == SREF_DPPASS ? "drawn" : "dropped", point->actual,
                     point->passed == FRAGMENT_PASSED ? "drawn"
                     : point->passed == FRAGMENT_REJECTED
                         ? "dropped"
                         : "garbled, or not the same in every sample");
}

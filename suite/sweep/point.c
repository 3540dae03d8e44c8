#include "sweep/point.h"

#include "harness/session.h"
#include "sweep/tile.h"

#include <stdlib.h>
#include <string.h>

#define POINT_FORMAT "{ss si so so si sb sb sb si si si}"

json_t *point_to_json(const struct point *point)
{
    return json_pack(POINT_FORMAT, "surface", point->surface, "bits", point->bits, "front",
                     face_to_json(&point->faces[0]), "back", face_to_json(&point->faces[1]), "face",
                     point->face, "one_sided", point->one_sided, "depth_test", point->depth_test,
                     "depth_passes", point->depth_passes, "stored", point->stored, "actual",
                     point->actual, "witness", point->witness);
}

bool point_from_json(struct point *point, const json_t *object)
{
    const char *surface;
    json_t *front, *back;
    int one_sided, depth_test, depth_passes;
    if (json_unpack((json_t *)object, POINT_FORMAT, "surface", &surface, "bits", &point->bits,
                    "front", &front, "back", &back, "face", &point->face, "one_sided", &one_sided,
                    "depth_test", &depth_test, "depth_passes", &depth_passes, "stored",
                    &point->stored, "actual", &point->actual, "witness", &point->witness) != 0)
        return false;
    snprintf(point->surface, sizeof point->surface, "%s", surface);
    point->one_sided = one_sided;
    point->depth_test = depth_test;
    point->depth_passes = depth_passes;
    return point->bits <= SREF_MAX_BITS && point->face >= 0 && point->face < FACES &&
           face_from_json(&point->faces[0], front) && face_from_json(&point->faces[1], back);
}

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
                     point->witness == SURVIVED  ? "drawn"
                     : point->witness == DROPPED ? "dropped"
                                                 : "garbled, or not the same in every sample");
}

static void draw_point(struct test *test)
{
    const struct point *point = test->data;
    const struct sp_gl *gl = test->gl;
    gl->ClearStencil((GLint)point->stored);
    gl->Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    if (!point->depth_passes)
        seed_depth(test, test->canvas->whole, DEPTH_NEAR);
    if (point->depth_test)
        gl->Enable(GL_DEPTH_TEST);
    gl->Enable(GL_STENCIL_TEST);
    set_stencil_face(gl, point->one_sided ? GL_FRONT_AND_BACK : GL_FRONT, &point->faces[0]);
    if (!point->one_sided)
        set_stencil_face(gl, GL_BACK, &point->faces[1]);
    draw_face(test, point->face ? FACING_BACK : FACING_FRONT);
    check_canvas(test);
}

void point_case(const struct point *point, struct test_case *row, struct entry *entry)
{
    *row = (struct test_case){"point",     draw_point,       point,           .width = 4,
                              .height = 4, .unseeded = true, .any_bits = true};
    *entry = (struct entry){.row = row};
    memcpy(entry->surface, point->surface, sizeof entry->surface);
}

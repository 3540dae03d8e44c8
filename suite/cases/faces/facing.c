/* Back-facing polygons use the back state, and culled ones none (GL 4.6 sections 14.6.1 and
 * 17.3.3). Many drivers draw a window upside down, which reverses every winding. */
#include "cases/support/setters.h"

static void draw_under_culling(struct test *test)
{
    static const GLenum culled[] = {GL_NONE, GL_BACK, GL_FRONT, GL_FRONT_AND_BACK};

    if (test->choices[0])
        use_busy_state(test);
    else
        use_face(test, second_face(test));
    test->gl->FrontFace((GLenum)test->choices[1]);
    for (size_t i = 0; i < SP_COUNT(culled); i++) {
        set_enabled(test, GL_CULL_FACE, culled[i] != GL_NONE);
        test->gl->CullFace(culled[i] ? culled[i] : GL_FRONT_AND_BACK);
        draw_next_tile(test);
    }
    check_canvas(test);
}

/* The winding is set before the state, after it, and between two draws. */
static void change_winding(struct test *test)
{
    test->gl->FrontFace(GL_CW);
    use_busy_state(test);
    draw_next_tile(test);
    for (int i = 0; i < 3; i++) {
        test->gl->FrontFace(i % 2 ? GL_CW : GL_CCW);
        draw_next_tile(test);
    }
    check_canvas(test);
}

static void alternate_window_and_framebuffer(struct test *test)
{
    struct canvas *canvases[] = {test->canvas, canvas_open(test, "d24s8", 2 * TILE_WIDTH, 16)};
    if (!canvases[1])
        return;
    use_busy_state(test);
    test->gl->FrontFace((GLenum)test->choices[0]);
    for (int i = 0; i < 4; i++) {
        canvas_select(test, canvases[i % 2]);
        draw_both_windings(test, tile_at(i / 2));
    }
    check_canvas(test);
    check_other_canvas(test, canvases[0]);
}

/* An upper left origin turns the picture over, and keeps each polygon's facing. */
static void turn_origin_over(struct test *test)
{
    use_busy_state(test);
    test->gl->ClipControl(GL_UPPER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    draw_both_windings(test, test->canvas->whole);
    test->gl->ClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    check_canvas(test);
}

static void draw_pair(struct test *test, struct sref_face one, struct sref_face other)
{
    use_faces(test, one, other);
    draw_next_tile(test);
    use_faces(test, other, one);
    draw_next_tile(test);
}

/* A driver that compares the faces, to learn whether it needs both, must compare all of them. */
static void differ_in_one_item(struct test *test)
{
    enum item item = (enum item)test->choices[0];
    struct sref_face first = first_face(test), second = second_face(test);
    struct sref_face initial = sref_face_initial();
    draw_pair(test, first, with_item(first, second, item));
    draw_pair(test, second, with_item(second, initial, item));
    check_canvas(test);
}

static void differ_in_one_bit(struct test *test)
{
    enum item item = (enum item)test->choices[0];
    struct sref_face base = simple_face(test, SREF_GEQUAL, SREF_INVERT, SREF_REPLACE, SREF_INCR);
    for (unsigned bit = 0; bit < test->canvas->bits; bit++) {
        struct sref_face flipped = base;
        flipped.ref ^= 1 << bit;
        flipped.value_mask ^= 1U << bit;
        flipped.write_mask ^= 1U << bit;
        draw_pair(test, base, with_item(base, flipped, item));
    }
    check_canvas(test);
}

/* Masks of 0, 1 and all ones decide whether a driver thinks that a face is in use. */
static void give_extreme_masks(struct test *test)
{
    const uint32_t masks[] = {0, 1, test->canvas->max};
    bool write = test->choices[0] == ITEM_WRITE_MASK;
    struct sref_face front = first_face(test), back = second_face(test);
    if (test->choices[1])
        front = back = simple_face(test, write ? SREF_ALWAYS : SREF_EQUAL, SREF_KEEP, SREF_KEEP,
                                   write ? SREF_INVERT : SREF_KEEP);
    for (size_t i = 0; i < SP_COUNT(masks) * SP_COUNT(masks); i++) {
        *(write ? &front.write_mask : &front.value_mask) = masks[i / SP_COUNT(masks)];
        *(write ? &back.write_mask : &back.value_mask) = masks[i % SP_COUNT(masks)];
        use_faces(test, front, back);
        draw_next_tile(test);
    }
    check_canvas(test);
}

/* One face does nothing, in each of the ways that it can, and the other must not follow it. */
static void leave_one_face_idle(struct test *test)
{
    struct sref_face busy = second_face(test), masked = busy;
    masked.write_mask = 0;
    draw_pair(test, busy, sref_face_initial());
    draw_pair(test, busy, simple_face(test, SREF_NEVER, SREF_KEEP, SREF_KEEP, SREF_KEEP));
    draw_pair(test, busy, masked);
    check_canvas(test);
}

static const struct choice sides[] = {
    {"two_sided", true, NEEDS_SEPARATE}, {"one_sided", false}, {0}};
static const struct choice windings[] = {{"cw", GL_CW}, {"ccw", GL_CCW}, {0}};
static const struct choice numbers[] = {
    {"ref", ITEM_REF}, {"value_mask", ITEM_VALUE_MASK}, {"write_mask", ITEM_WRITE_MASK}, {0}};
static const struct choice states[] = {{"plain", true}, {"busy", false}, {0}};

#define SEPARATE .needs = NEEDS_SEPARATE, .width = (4 * TILE_WIDTH)

const struct test_case facing_cases[] = {
    {"face.culling", draw_under_culling, .axes = {sides, windings}, .surfaces = "default window",
     .width = 4 * TILE_WIDTH, .quick = QUICK_ALL},
    {"face.culling_on", draw_under_culling, .axes = {sides, windings},
     .surfaces = "d24s8_texture s8 d24s8_msaa window_msaa", .width = 4 * TILE_WIDTH},
    {"face.winding_changed", change_winding, .surfaces = "default window", SEPARATE,
     .quick = QUICK_FIRST},
    {"face.window_and_framebuffer", alternate_window_and_framebuffer, .axes = {windings},
     .surfaces = "window", .width = 2 * TILE_WIDTH, .quick = QUICK_FIRST},
    {"face.upper_left_origin", turn_origin_over, .surfaces = "default window",
     .needs = {45, 0, "GL_ARB_clip_control GL_EXT_clip_control"}, .width = TILE_WIDTH},
    {"face.differ", differ_in_one_item, .axes = {item_choices}, SEPARATE, .states = 4,
     .quick = QUICK_FIRST},
    {"face.differ_by_a_bit", differ_in_one_bit, .axes = {numbers}, SEPARATE, .states = 16,
     .quick = QUICK_FIRST},
    {"face.extreme", give_extreme_masks, .axes = {mask_choices, states}, SEPARATE, .states = 9},
    {"face.idle", leave_one_face_idle, SEPARATE, .states = 6},
    {0},
};

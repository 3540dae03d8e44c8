/* A clear obeys the scissor, the front write mask and rasteriser discard, and nothing else (GL 4.6
 * sections 14.1, 17.4.2 and 17.4.3). */
#include "cases/support/clearing.h"
#include "cases/support/large.h"

static bool require_call(struct test *test)
{
    return test_require(test, clear_needs((enum clear_call)test->choices[0]));
}

static void clear(struct test *test, unsigned byte)
{
    clear_through(test, (enum clear_call)test->choices[0], (int32_t)fitted(test, byte));
}

static void clear_and_check(struct test *test, unsigned byte)
{
    clear(test, byte);
    check_and_seed(test);
}

/* The masks of the two faces, and whether the scissor is on. */
static void clear_through_masks(struct test *test)
{
    static const unsigned masks[][2] = {{0xff, 0xff}, {0x5b, 0x5b}, {0, 0},       {0xff, 0},
                                        {0, 0xff},    {0x5b, 0xff}, {0xff, 0x5b}, {0x5b, 0xa4}};
    if (!require_call(test))
        return;
    for (size_t i = 0; i < 2 * SP_COUNT(masks) && test_running(test); i++) {
        uint32_t front = fitted(test, masks[i / 2][0]), back = fitted(test, masks[i / 2][1]);
        if (front != back && !has_separate_state(test))
            continue;
        test_note(test, "with write masks 0x%x (front) and 0x%x (back), %s", front, back,
                  i % 2 ? "scissored" : "not scissored");
        test->gl->StencilMask(i % 4 < 2 ? front : back);
        if (front != back)
            test->gl->StencilMaskSeparate(i % 4 < 2 ? GL_BACK : GL_FRONT, i % 4 < 2 ? back : front);
        use_scissor(test, region(test, 3, 2, 22, 11));
        set_enabled(test, GL_SCISSOR_TEST, i % 2);
        /* Where a clear is a draw, it must not become a back face. */
        test->gl->FrontFace(i % 3 ? GL_CW : GL_CCW);
        clear_and_check(test, 0xc9);
    }
}

static void clear_through_scissors(struct test *test)
{
    static const struct rect boxes[] = {
        {0, 0, 32, 16}, {0, 0, 31, 16}, {0, 0, 32, 15},  {1, 0, 32, 16},  {0, 1, 32, 16},
        {13, 6, 1, 1},  {8, 8, 8, 8},   {-5, -3, 14, 9}, {20, 9, 99, 99}, {-1, -1, 32, 16},
        {4, 4, 0, 8},   {4, 4, 8, 0},   {32, 0, 8, 8},   {-9, 2, 9, 9},   {-9, -9, 999, 999}};
    for (size_t i = 0; i < SP_COUNT(boxes) && require_call(test); i++) {
        struct rect box = region(test, boxes[i].x, boxes[i].y, boxes[i].width, boxes[i].height);
        test_note(test, "with the scissor box %d, %d, %d by %d", box.x, box.y, box.width,
                  box.height);
        use_scissor(test, box);
        clear_and_check(test, i % 3 ? 0x96 : 0);
    }
}

/* The clear is all that there is in its pass. */
static void clear_part_after_finish(struct test *test)
{
    test->gl->Finish();
    use_scissor(test, region(test, 3, 2, 22, 11));
    clear_and_check(test, 0x96);
}

enum extra_state { TESTS, BUSY, VIEWPORT, OTHER_MASKS, POLYGON_MODE, RASTERISER_DISCARD };

static void set_extra_state(struct test *test, enum extra_state extra, bool on)
{
    const struct sp_gl *gl = test->gl;
    if (extra == TESTS && on) {
        use_hostile_state(test);
    } else if (extra == BUSY && on) {
        use_busy_state(test);
    } else if (extra == VIEWPORT) {
        struct rect box = on ? region(test, 9, 5, 4, 3) : test->canvas->whole;
        gl->Viewport(box.x, box.y, box.width, box.height);
    } else if (extra == OTHER_MASKS) {
        gl->DepthMask(!on);
        set_colour_writes(test, !on);
    } else if (extra == POLYGON_MODE) {
        gl->PolygonMode(GL_FRONT_AND_BACK, on ? GL_POINT : GL_FILL);
    } else if (extra == RASTERISER_DISCARD) {
        set_enabled(test, GL_RASTERIZER_DISCARD, on);
    }
}

static void clear_under_state(struct test *test)
{
    enum extra_state extra = (enum extra_state)test->choices[1];
    if (!require_call(test) || (extra == POLYGON_MODE && !REQUIRE(test, NEEDS_DESKTOP)) ||
        (extra == RASTERISER_DISCARD && !REQUIRE(test, NEEDS_RASTERISER_DISCARD)))
        return;
    for (int scissored = 0; scissored < 2 && test_running(test); scissored++) {
        test_note(test, "%s", scissored ? "scissored" : "not scissored");
        set_extra_state(test, extra, true);
        test->gl->StencilMask(test->data ? fitted(test, 0x5b) : ~0U);
        if (scissored)
            use_scissor(test, region(test, 3, 2, 22, 11));
        clear(test, 0x6e);
        set_extra_state(test, extra, false);
        check_and_seed(test);
    }
}

static void clear_to_every_value(struct test *test)
{
    for (unsigned byte = 0; byte < 256 && require_call(test); byte++) {
        clear(test, byte * 77 & 0xff);
        check_stencil(test);
    }
    seed_canvas(test);
    for (int byte = 0; byte < 256 && test_running(test); byte++) {
        use_scissor(test, (struct rect){byte % 16 * 2, byte / 16, 2, 1});
        clear(test, (unsigned)byte);
    }
    check_canvas(test);
}

/* Over its row, each bit has both values, whether the mask protects it or not. */
static void clear_through_every_mask(struct test *test)
{
    for (int row = 0; row < 32; row++) {
        unsigned byte = (unsigned)(test->choices[0] * 32 + row);
        test->gl->StencilMask(fitted(test, byte));
        for (int half = 0; half < 2; half++) {
            use_scissor(test, (struct rect){half * 32, row, 32, 1});
            clear_through(test, CLEAR_ALONE, (int32_t)fitted(test, half ? 0xca : 0x35));
        }
    }
    check_canvas(test);
}

static void clear_through_each_bit(struct test *test)
{
    for (unsigned bit = 0; bit < test->canvas->bits && require_call(test); bit++) {
        test_note(test, "with bit %u masked", bit);
        test->gl->StencilMask(test->canvas->max & ~(1U << bit));
        clear_and_check(test, bit % 2 ? 0xff : 0);
    }
}

static const struct choice extra_states[] = {{"hostile_tests", TESTS},
                                             {"busy_state", BUSY},
                                             {"viewport", VIEWPORT},
                                             {"other_masks", OTHER_MASKS},
                                             {"polygon_mode", POLYGON_MODE},
                                             {"rasteriser_discard", RASTERISER_DISCARD},
                                             {0}};
static const struct choice ranges[] = {{"00_1f", 0}, {"20_3f", 1}, {"40_5f", 2},
                                       {"60_7f", 3}, {"80_9f", 4}, {"a0_bf", 5},
                                       {"c0_df", 6}, {"e0_ff", 7}, {0}};
static const struct choice main_calls[] = {{"alone", CLEAR_ALONE},
                                           {"with_both", CLEAR_WITH_BOTH},
                                           {"buffer_iv", CLEAR_BUFFER_IV},
                                           {"buffer_fi", CLEAR_BUFFER_FI},
                                           {0}};

static const struct choice alone[] = {{"alone", CLEAR_ALONE}, {0}};
static const struct choice masking_states[] = {
    {"hostile_tests", TESTS}, {"busy_state", BUSY}, {"other_masks", OTHER_MASKS}, {0}};
static const struct choice with_both[] = {{"with_both", CLEAR_WITH_BOTH}, {0}};

#define OTHER_SURFACES "window d24s8_texture d32fs8 s8 s8_texture separate d24s8_msaa window_msaa"

const struct test_case clears_cases[] = {
    {"clear.masks", clear_through_masks, .axes = {clear_choices}, .quick = QUICK_ALL},
    {"clear.masks_on", clear_through_masks, .axes = {main_calls}, .surfaces = OTHER_SURFACES},
    {"clear.masks_in", clear_through_masks, .axes = {main_calls},
     .contexts = CONTEXT_CORE | CONTEXT_ES},
    {"clear.scissor", clear_through_scissors, .axes = {clear_choices}, .quick = QUICK_ALL},
    {"clear.scissor_on", clear_through_scissors, .axes = {main_calls},
     .surfaces = "window d32fs8 s8 d24s8_msaa"},
    {"clear.under", clear_under_state, .axes = {clear_choices, extra_states}, .quick = QUICK_ALL},
    {"clear.masked_under", clear_under_state, "masked", .axes = {main_calls, extra_states},
     .quick = QUICK_FIRST},
    {"clear.scissor_after_finish", clear_part_after_finish, .surfaces = "default window"},
    {"clear.every_value", clear_to_every_value, .axes = {main_calls}},
    {"clear.each_bit", clear_through_each_bit, .axes = {main_calls}, .states = 8},
    {"clear.every_mask", clear_through_every_mask, .axes = {ranges}, .width = 64, .height = 32,
     .states = 32},
    {"large.clear.masks", clear_through_masks, .axes = {alone}, LARGE},
    {"large.clear.masks_on", clear_through_masks, .axes = {main_calls}, LARGE_EXHAUSTIVE,
     .surfaces = "d24s8 window d32fs8 s8"},
    {"large.clear.masks_on.d24s8_msaa", clear_through_masks, .axes = {alone}, LARGE_EXHAUSTIVE,
     .surfaces = "d24s8_msaa"},
    {"large.clear.scissor", clear_through_scissors, .axes = {with_both}, LARGE},
    {"large.clear.scissor_on", clear_through_scissors, .axes = {alone}, LARGE_EXHAUSTIVE,
     .surfaces = "d24s8 window d32fs8 s8 d24s8_msaa"},
    {"large.clear.masked_under", clear_under_state, "masked", .axes = {alone, masking_states},
     LARGE_EXHAUSTIVE},
    {"large.clear.scissor_after_finish", clear_part_after_finish, LARGE,
     .surfaces = "default window"},
    {"large.clear.each_bit", clear_through_each_bit, .axes = {alone}, LARGE_EXHAUSTIVE},
    {"no_error.clear", clear_through_masks, .axes = {clear_choices}, .no_error = true},
    {"unsized.clear_masks", clear_through_masks, .axes = {main_calls}, UNSIZED},
    {"unsized.clear_scissor", clear_through_scissors, .axes = {main_calls}, UNSIZED},
    {0},
};

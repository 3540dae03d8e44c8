/* A ref is clamped to the range of the buffer that it is used on, and only the low bits of a mask
 * or a clear value count (GL 4.6 sections 17.3.3, 17.4.2 and 17.4.3). */
#include "cases/support/clearing.h"
#include "cases/support/getters.h"
#include "cases/support/setters.h"

enum { VALUE_COUNT = 12 };

/* The ways to give a face a ref and masks. */
enum setter_path { PLAIN, FRONT, BACK, FRONT_AND_BACK, ATI, TWO_SIDE };

static int32_t wide_value(const struct test *test, int index)
{
    int32_t size = (int32_t)test->canvas->max + 1, low = scaled(test, 0x45);
    const int32_t values[VALUE_COUNT] = {
        size,          -1,         size + low,      2 * size - 1,
        -size,         low - size, 0x10000,         0x1000000 + low,
        INT32_MAX - 1, INT32_MIN,  INT32_MIN + low, INT32_MAX};
    return values[index];
}

/* The other face gets the same func and ops, but a ref and masks that are in range. */
static void set_through(struct test *test, enum setter_path path, struct sref_face state)
{
    const struct sp_gl *gl = test->gl;
    struct sref_face in_range = state;
    in_range.ref = scaled(test, 0x80);
    in_range.value_mask &= test->canvas->max;
    in_range.write_mask &= test->canvas->max;
    use_face(test, path == PLAIN ? state : in_range);
    if (path == ATI) {
        gl->StencilFuncSeparateATI(sref_func_to_gl(state.func), sref_func_to_gl(state.func),
                                   state.ref, state.value_mask);
    } else if (path == TWO_SIDE) {
        gl->Enable(GL_STENCIL_TEST_TWO_SIDE_EXT);
        gl->ActiveStencilFaceEXT(GL_BACK);
        use_face(test, state);
        gl->ActiveStencilFaceEXT(GL_FRONT);
    } else if (path != PLAIN) {
        GLenum face = path == FRONT ? GL_FRONT : path == BACK ? GL_BACK : GL_FRONT_AND_BACK;
        set_item(test, face, ITEM_REF, state);
        set_item(test, face, ITEM_WRITE_MASK, state);
    }
}

static void draw_wide_refs(struct test *test, enum setter_path path, struct sref_face state)
{
    test_note(test, "%s with value mask 0x%x and a ref out of range, another every %d columns",
              sref_func_name(state.func), state.value_mask, TILE_WIDTH);
    for (int i = 0; i < VALUE_COUNT && test_running(test); i++) {
        state.ref = wide_value(test, i);
        set_through(test, path, state);
        draw_both_windings(test, tile_at(i));
    }
    check_and_seed(test);
}

static void compare_wide_refs(struct test *test)
{
    enum setter_path path = (enum setter_path)test->choices[0];

    for (enum sref_func func = SREF_LESS; func < SREF_ALWAYS; func++)
        draw_wide_refs(test, path, simple_face(test, func, SREF_INVERT, SREF_DECR, SREF_INCR));
    /* The ref is clamped first, and masked afterwards. */
    draw_wide_refs(test, path, first_face(test));
}

static void replace_with_wide_refs(struct test *test)
{
    enum setter_path path = (enum setter_path)test->choices[0];

    draw_wide_refs(test, path, simple_face(test, SREF_ALWAYS, SREF_KEEP, SREF_KEEP, SREF_REPLACE));
    draw_wide_refs(test, path,
                   simple_face(test, SREF_EQUAL, SREF_REPLACE, SREF_REPLACE, SREF_KEEP));
    draw_wide_refs(test, path, second_face(test));
}

/* High bits in every arrangement, over low bits that are all, none and some. */
static uint32_t wide_mask(const struct test *test, int index)
{
    uint32_t max = test->canvas->max;
    const uint32_t high[] = {~max, max + 1, 0x80000000, 0x7fffffff & ~max};
    const uint32_t low[] = {0, fitted(test, 0x5b), max};
    return high[index % 4] | low[index / 4];
}

static void draw_wide_masks(struct test *test)
{
    enum setter_path path = (enum setter_path)test->choices[0];
    bool write = test->choices[1] == ITEM_WRITE_MASK;
    const struct sref_face states[] = {
        simple_face(test, SREF_GREATER, SREF_INVERT, SREF_DECR, SREF_INCR),
        simple_face(test, SREF_EQUAL, SREF_REPLACE, SREF_ZERO, SREF_DECR)};
    for (size_t i = 0; i < SP_COUNT(states) * VALUE_COUNT && test_running(test); i++) {
        struct sref_face state = states[i / VALUE_COUNT];
        *(write ? &state.write_mask : &state.value_mask) = wide_mask(test, (int)i % VALUE_COUNT);
        set_through(test, path, state);
        draw_next_tile(test);
    }
    check_canvas(test);
}

static void clear_to_wide_values(struct test *test)
{
    enum clear_call call = (enum clear_call)test->choices[0];
    for (int i = 0; i < 2 * VALUE_COUNT && test_require(test, clear_needs(call)); i++) {
        int32_t value = i % VALUE_COUNT == 3 ? ~1 : wide_value(test, i % VALUE_COUNT);
        test_note(test, "after a clear to %d", value);
        seed_stencil(test, ~(unsigned)value);
        /* Drivers clear part of a buffer by drawing, with the value as a ref. */
        if (i >= VALUE_COUNT)
            use_scissor(test, test->canvas->left);
        if (test->data)
            test->gl->StencilMask(fitted(test, 0x5b));
        clear_through(test, call, value);
        check_stencil(test);
    }
}

static void clear_through_wide_masks(struct test *test)
{
    enum clear_call call = (enum clear_call)test->choices[0];
    for (int i = 0; i < VALUE_COUNT && test_require(test, clear_needs(call)); i++) {
        test_note(test, "after a clear with write mask 0x%x", wide_mask(test, i));
        seed_stencil(test, fitted(test, 0x37));
        test->gl->StencilMask(wide_mask(test, i));
        clear_through(test, call, (int32_t)fitted(test, 0xc8));
        check_stencil(test);
    }
}

static const struct choice others[] = {{"colour", 0}, {"d16", 1},    {"s1", 2}, {"s4", 3},
                                       {"s16", 4},    {"window", 5}, {0}};

/* Before GL 3.0 the spec does not say when a ref is clamped. */
static void set_ref_again_if_allowed(struct test *test)
{
    if (sp_gl_is(test->info, 30, 20))
        return;
    set_item(test, GL_NONE, ITEM_REF, test->shadow.stencil.sets[SREF_FRONT]);
}

/* Only ES 3 says that the clear value is masked when it is used (ES 3.0 section 4.2.3). Elsewhere a
 * driver may mask it when it is set, and its query then shows that. */
static void set_clear_value_again_if_masked(struct test *test, const struct canvas *set_under)
{
    int32_t value = test->shadow.stencil.clear_value, masked = value & (int32_t)set_under->max;
    if (!sp_gl_is(test->info, 0, 30) && masked != value &&
        get_value(test, GET_INTEGER, GL_STENCIL_CLEAR_VALUE) == masked)
        test->gl->ClearStencil(value);
}

static void set_under_another_framebuffer(struct test *test)
{
    struct canvas *used = test->canvas;
    struct sref_face front = first_face(test), back = second_face(test);
    int32_t value = (int32_t)fitted(test, 0xc9);
    struct canvas *other = canvas_open(test, others[test->choices[0]].name, 32, 16);
    for (int round = 0; other && round < 3 && test_running(test); round++) {
        canvas_select(test, other);
        use_face(test, front);
        if (round && sp_gl_is(test->info, 30, 20))
            use_faces(test, front, back);
        test->gl->ClearStencil(value);
        /* Whatever the driver derives from the state, it now derives for the other buffer. */
        if (round == 2) {
            draw_both_windings(test, other->whole);
            check_state(test);
        }
        canvas_select(test, used);
        set_ref_again_if_allowed(test);
        set_clear_value_again_if_masked(test, other);
        check_state(test);
        draw_both_windings(test, tile_at(0));
        use_scissor(test, tile_at(1));
        test->gl->StencilMask(~0U);
        test->gl->Clear(GL_STENCIL_BUFFER_BIT);
        test->gl->Disable(GL_SCISSOR_TEST);
        check_canvas(test);
        seed_canvas(test);
    }
}

static void use_under_another_framebuffer(struct test *test)
{
    struct canvas *first = test->canvas;
    struct canvas *other = canvas_open(test, others[test->choices[0]].name, 64, 16);
    if (!other)
        return;
    canvas_select(test, first);
    draw_in_busy_state(test, tile_at(0));
    canvas_select(test, other);
    draw_both_windings(test, other->whole);
    canvas_select(test, first);
    draw_both_windings(test, tile_at(1));
    check_canvas(test);
    check_other_canvas(test, other);
}

/* It is the draw framebuffer whose bits count. */
static void read_from_another_framebuffer(struct test *test)
{
    struct canvas *drawn = test->canvas, *read = canvas_open(test, "colour", 4, 4);
    if (!read)
        return;
    canvas_select(test, drawn);
    test->gl->BindFramebuffer(GL_READ_FRAMEBUFFER, read->surface.framebuffer);
    use_busy_state(test);
    check_state(test);
    draw_both_windings(test, drawn->whole);
    use_scissor(test, drawn->left);
    test->gl->StencilMask(~0U);
    clear_through(test, CLEAR_ALONE, scaled(test, 0x8c));
    check_canvas(test);
}

static const struct choice paths[] = {{"plain", PLAIN},
                                      {"back", BACK, NEEDS_SEPARATE},
                                      {"front", FRONT, NEEDS_SEPARATE},
                                      {"front_and_back", FRONT_AND_BACK, NEEDS_SEPARATE},
                                      {"ati", ATI, NEEDS_ATI_SEPARATE},
                                      {"two_side", TWO_SIDE, NEEDS_TWO_SIDE},
                                      {0}};

#define A_TILE_EACH .width = (VALUE_COUNT * TILE_WIDTH)

const struct test_case ranges_cases[] = {
    {"range.ref.compare", compare_wide_refs, .axes = {paths}, A_TILE_EACH, .states = 7,
     .quick = QUICK_FIRST},
    {"range.ref.replace", replace_with_wide_refs, .axes = {paths}, A_TILE_EACH, .states = 3,
     .quick = QUICK_FIRST},
    {"range.mask", draw_wide_masks, .axes = {paths, mask_choices}, A_TILE_EACH, .states = 6,
     .quick = QUICK_FIRST},
    {"range.clear_value", clear_to_wide_values, .axes = {clear_choices}, .quick = QUICK_ALL},
    {"range.masked_clear_value", clear_to_wide_values, "masked", .axes = {clear_choices}},
    {"range.clear_mask", clear_through_wide_masks, .axes = {clear_choices}, .quick = QUICK_ALL},
    {"range.ref_in", replace_with_wide_refs, .contexts = CONTEXT_CORE | CONTEXT_ES, A_TILE_EACH,
     .states = 3},
    {"range.clear_value_in", clear_to_wide_values, .axes = {clear_choices},
     .contexts = CONTEXT_CORE | CONTEXT_ES},
    {"range.clear_value_on", clear_to_wide_values, .surfaces = "window s8 d32fs8 s16"},
    {"range.set_under", set_under_another_framebuffer, .axes = {others},
     .needs = NEEDS_FRAMEBUFFERS, .width = 2 * TILE_WIDTH, .quick = QUICK_FIRST},
    {"range.used_under", use_under_another_framebuffer, .axes = {others}, .needs = {30, 20, NULL},
     .width = 2 * TILE_WIDTH, .quick = QUICK_FIRST},
    {"range.read_framebuffer", read_from_another_framebuffer, .needs = NEEDS_GL3},
    {0},
};

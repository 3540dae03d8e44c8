/* A draw uses the current state. Drivers drop calls that seem to change nothing, gather
 * draws, and borrow the state for work of their own, so these cases change one thing between two
 * draws, and read nothing back until the end. */
#include "cases/support/clearing.h"
#include "cases/support/large.h"
#include "cases/support/setters.h"

static void change_and_return(struct test *test, struct sref_face from, struct sref_face other)
{
    enum item item = (enum item)test->choices[0];
    GLenum face = (GLenum)test->choices[1];
    use_face(test, from);
    draw_next_tile(test);
    set_item(test, face, item, with_item(from, other, item));
    draw_next_tile(test);
    set_item(test, face, item, from);
    draw_next_tile(test);
}

static void change_one_item(struct test *test)
{

    change_and_return(test, first_face(test), second_face(test));
    change_and_return(test, second_face(test), sref_face_initial());
    check_canvas(test);
}

/* An item is set while the test is disabled, or twice, or set to what it is already. */
static void change_in_odd_ways(struct test *test)
{
    enum item item = (enum item)test->choices[0];
    struct sref_face first = first_face(test), changed = with_item(first, second_face(test), item);
    use_face(test, first);
    draw_next_tile(test);
    test->gl->Disable(GL_STENCIL_TEST);
    set_item(test, GL_NONE, item, changed);
    draw_next_tile(test);
    test->gl->Enable(GL_STENCIL_TEST);
    draw_next_tile(test);
    set_item(test, GL_NONE, item, first);
    set_item(test, GL_NONE, item, changed);
    draw_next_tile(test);
    set_item(test, GL_NONE, item, first);
    set_item(test, GL_NONE, item, first);
    draw_next_tile(test);
    /* A call that repeats the last one of its kind still undoes the other kind. */
    for (int i = 0; i < 2 && has_separate_state(test); i++) {
        set_item(test, (GLenum)face_choices[i].value, item, changed);
        draw_next_tile(test);
        set_item(test, GL_NONE, item, first);
        draw_next_tile(test);
        set_item(test, (GLenum)face_choices[i].value, item, changed);
        draw_next_tile(test);
        set_item(test, GL_NONE, item, first);
    }
    check_canvas(test);
}

/* The value of an item that `index` stands for: each func, each op, or each bit flipped. */
static struct sref_face variant(struct sref_face base, enum item item, int index)
{
    struct sref_face other = {(enum sref_func)index,
                              base.ref ^ 1 << index >> 1,
                              base.value_mask ^ 1U << index >> 1,
                              base.write_mask ^ 1U << index >> 1,
                              {(enum sref_op)index, (enum sref_op)index, (enum sref_op)index}};
    return with_item(base, other, item);
}

/* A driver that compares a packed or hashed form of the state can take two values for one. */
static void change_between_all_values(struct test *test)
{
    enum item item = (enum item)test->choices[0];
    struct sref_face base = simple_face(test, SREF_GEQUAL, SREF_INVERT, SREF_REPLACE, SREF_INCR);
    bool number = item >= ITEM_REF && item <= ITEM_WRITE_MASK;
    int count = number              ? (int)test->canvas->bits + 1
                : item == ITEM_FUNC ? SREF_FUNC_COUNT
                                    : op_count(test);
    use_face(test, base);
    for (int from = 0; from < (number ? 1 : count - 1); from++) {
        for (int i = 2 * from + 2; i <= 2 * count; i++) {
            set_item(test, GL_NONE, item, variant(base, item, i % 2 ? i / 2 : from));
            draw_next_tile(test);
        }
    }
    check_canvas(test);
}

enum other { STENCIL_TEST, DEPTH_TEST, DEPTH_FUNC, DEPTH_MASK, COLOUR_MASK, SCISSOR, CULLING };

static void change_other_state(struct test *test)
{
    enum other other = (enum other)test->choices[0];
    for (int state = 0; state < 2 && use_typical_state(test, state); state++) {
        struct rect rows = region(test, 0, 3, 0, 9);
        test->gl->Scissor(0, rows.y, INT16_MAX, rows.height);
        for (int step = 0; step < 5; step++) {
            bool changed = step % 2;
            if (other == STENCIL_TEST || other == DEPTH_TEST)
                set_enabled(test, other == DEPTH_TEST ? GL_DEPTH_TEST : GL_STENCIL_TEST, !changed);
            else if (other == DEPTH_FUNC)
                test->gl->DepthFunc(changed ? GL_GREATER : GL_LESS);
            else if (other == DEPTH_MASK)
                test->gl->DepthMask(!changed);
            else if (other == COLOUR_MASK)
                set_colour_writes(test, !changed);
            else
                set_enabled(test, other == SCISSOR ? GL_SCISSOR_TEST : GL_CULL_FACE, changed);
            draw_next_tile(test);
        }
    }
    check_canvas(test);
}

/* The enable is a flag, not a count. */
static void enable_twice(struct test *test)
{
    use_busy_state(test);
    for (int step = 0; step < 6; step++) {
        for (int times = 0; times < (step % 3 ? 1 : 2); times++)
            set_enabled(test, GL_STENCIL_TEST, step % 2 == 0);
        draw_next_tile(test);
    }
    check_canvas(test);
}

/* Each draw tests what the one before it wrote, as when a mask is drawn and then used. */
static void use_what_was_just_written(struct test *test)
{
    struct sref_face count = simple_face(test, SREF_EQUAL, SREF_KEEP, SREF_KEEP, SREF_INCR);
    count.ref = 0;
    clear_through(test, CLEAR_ALONE, 0);
    use_face(test, count);
    test->gl->Disable(GL_DEPTH_TEST);
    for (int level = 0; level < 7; level++) {
        test->gl->StencilFunc(GL_EQUAL, level, count.value_mask);
        test->colour = (enum colour)(level + 1);
        draw_both_windings(test, region(test, level * 5, level, 40, 9));
    }
    check_canvas(test);
}

static const struct choice calls[] = {{"plain", GL_NONE},
                                      {"back", GL_BACK, NEEDS_SEPARATE},
                                      {"front", GL_FRONT, NEEDS_SEPARATE},
                                      {"front_and_back", GL_FRONT_AND_BACK, NEEDS_SEPARATE},
                                      {0}};
static const struct choice plain[] = {{"plain", GL_NONE}, {0}};
static const struct choice one_face[] = {{"back", GL_BACK, NEEDS_SEPARATE}, {0}};
static const struct choice others[] = {{"stencil_test", STENCIL_TEST}, {"depth_test", DEPTH_TEST},
                                       {"depth_func", DEPTH_FUNC},     {"depth_mask", DEPTH_MASK},
                                       {"colour_mask", COLOUR_MASK},   {"scissor", SCISSOR},
                                       {"culling", CULLING},           {0}};

const struct test_case changes_cases[] = {
    {"change.item", change_one_item, .axes = {item_choices, calls}, .width = 6 * TILE_WIDTH,
     .quick = QUICK_ALL},
    {"change.oddly", change_in_odd_ways, .axes = {item_choices}, .width = 11 * TILE_WIDTH,
     .quick = QUICK_ALL},
    {"change.all_values", change_between_all_values, .axes = {item_choices},
     .width = 16 * TILE_WIDTH, .states = 8},
    {"change.other", change_other_state, .axes = {others}, .width = 10 * TILE_WIDTH,
     .quick = QUICK_ALL},
    {"change.enable_twice", enable_twice, .width = 6 * TILE_WIDTH, .quick = QUICK_ALL},
    {"change.nested_masks", use_what_was_just_written, .surfaces = "default window s8",
     .width = TILE_WIDTH, .quick = QUICK_FIRST},
    {"large.change.item", change_one_item, .axes = {item_choices, plain}, LARGE},
    {"large.change.item", change_one_item, .axes = {item_choices, one_face}, LARGE_EXHAUSTIVE},
    {"large.change.oddly", change_in_odd_ways, .axes = {item_choices}, LARGE_EXHAUSTIVE},
    {"large.change.other", change_other_state, .axes = {others}, LARGE_EXHAUSTIVE},
    {"large.change.enable_twice", enable_twice, LARGE_EXHAUSTIVE},
    {"large.change.nested_masks", use_what_was_just_written, .surfaces = "default window s8",
     LARGE},
    {0},
};

/* GL_STENCIL_BUFFER_BIT saves all stencil state, GL_ENABLE_BIT only the enables, and the other bits
 * none of it (GL 4.6 compatibility profile, section 21.6 and the state tables). */
#include "cases/support/getters.h"
#include "cases/support/steps.h"

static void pop_and_use(struct test *test, struct sequence_state *playback)
{
    pop_attributes(test, playback);
    check_state(test);
    draw_next_tile(test);
}

/* Drivers restore only the groups that a call has marked as changed, so each call goes alone. */
static void change_one_thing(struct test *test)
{
    enum setter setter = (enum setter)test->choices[0];
    struct sequence_state playback = {0};
    if (!test_require(test, setters[setter].needs))
        return;
    for (int i = 0; i < (setter_takes_face(setter) ? 3 : 1); i++) {
        for (int draws = 0; draws < 2; draws++) {
            use_state_before(test, setter);
            push_attributes(test, &playback, (GLbitfield)test->choices[1]);
            check_state(test);
            setting_apply(test, setting_that_changes(test, setter, (GLenum)face_choices[i].value));
            if (draws)
                draw_next_tile(test);
            pop_and_use(test, &playback);
        }
    }
    use_scissor(test, (struct rect){0, 0, 5, 5});
    test->gl->StencilMask(~0U);
    test->gl->Clear(GL_STENCIL_BUFFER_BIT);
    check_canvas(test);
}

static void push_every_other_group(struct test *test)
{
    struct sequence_state playback = {0};
    use_busy_state(test);
    push_attributes(test, &playback,
                    GL_ALL_ATTRIB_BITS & ~(GLbitfield)(GL_STENCIL_BUFFER_BIT | GL_ENABLE_BIT));
    use_face(test, second_face(test));
    test->gl->ClearStencil(1);
    test->gl->Disable(GL_STENCIL_TEST);
    pop_and_use(test, &playback);
    test->gl->Enable(GL_STENCIL_TEST);
    draw_next_tile(test);
    check_canvas(test);
}

static void nest(struct test *test)
{
    struct sequence_state playback = {0};
    for (int level = 0; level < ATTRIBUTE_DEPTH; level++) {
        struct sref_face face = level % 2 ? first_face(test) : second_face(test);
        face.ref = scaled(test, (unsigned)level * 17);
        if (level % 3)
            use_face(test, face);
        else
            use_busy_state(test);
        set_enabled(test, GL_STENCIL_TEST, level % 5);
        test->gl->ClearStencil(level & (GLint)test->canvas->max);
        push_attributes(test, &playback, GL_STENCIL_BUFFER_BIT);
    }
    while (playback.depth)
        pop_and_use(test, &playback);
    check_canvas(test);
}

/* The change is made under an inner push that does not save it. */
static void nest_other_group(struct test *test)
{
    struct sequence_state playback = {0};
    use_busy_state(test);
    push_attributes(test, &playback, GL_STENCIL_BUFFER_BIT);
    push_attributes(test, &playback, GL_LINE_BIT);
    test->gl->StencilMask(0);
    pop_attributes(test, &playback);
    pop_and_use(test, &playback);
    check_canvas(test);
}

/* What is saved is the ref as it was given, not as a query would clamp it. */
static void push_under_no_stencil(struct test *test)
{
    struct canvas *drawn = test->canvas;
    struct sequence_state playback = {0};
    use_busy_state(test);
    if (!canvas_open(test, "colour", 4, 4))
        return;
    push_attributes(test, &playback, GL_STENCIL_BUFFER_BIT);
    use_face(test, sref_face_initial());
    pop_attributes(test, &playback);
    canvas_select(test, drawn);
    check_state(test);
    draw_next_tile(test);
    check_canvas(test);
}

static void restore_two_side_enable(struct test *test)
{
    struct sequence_state playback = {0};
    use_face(test, first_face(test));
    for (int on = 0; on < 2; on++) {
        set_enabled(test, GL_STENCIL_TEST_TWO_SIDE_EXT, on);
        push_attributes(test, &playback, (GLbitfield)test->choices[0]);
        set_enabled(test, GL_STENCIL_TEST_TWO_SIDE_EXT, !on);
        pop_and_use(test, &playback);
    }
    check_canvas(test);
}

static void restore_active_face(struct test *test)
{
    struct sequence_state playback = {0};
    push_attributes(test, &playback, GL_STENCIL_BUFFER_BIT);
    test->gl->ActiveStencilFaceEXT(GL_BACK);
    pop_attributes(test, &playback);
    check_state(test);
}

static void restore_two_side_back(struct test *test)
{
    struct sequence_state playback = {0};
    test->gl->Enable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    test->gl->ActiveStencilFaceEXT(GL_BACK);
    use_face(test, second_face(test));
    push_attributes(test, &playback, GL_STENCIL_BUFFER_BIT);
    use_face(test, first_face(test));
    pop_and_use(test, &playback);
    check_canvas(test);
}

static const struct choice groups[] = {{"stencil_bit", GL_STENCIL_BUFFER_BIT},
                                       {"enable_bit", GL_ENABLE_BIT},
                                       {"all_bits", (int)GL_ALL_ATTRIB_BITS},
                                       {0}};

#define COMPAT .contexts = CONTEXT_COMPAT, .width = (4 * TILE_WIDTH)

/* The active face, which is the first setter, has a case of its own. */
const struct test_case attributes_cases[] = {
    {"attributes", change_one_thing, .axes = {setter_choices + 1, groups}, COMPAT,
     .quick = QUICK_ALL},
    {"attributes.other_bits", push_every_other_group, COMPAT, .quick = QUICK_ALL},
    {"attributes.nested", nest, COMPAT, .quick = QUICK_ALL},
    {"attributes.nested_other_group", nest_other_group, COMPAT},
    {"attributes.under_no_stencil", push_under_no_stencil, .needs = {30, 0, NULL}, COMPAT},
    {"attributes.two_side_enable", restore_two_side_enable, .axes = {groups},
     .needs = NEEDS_TWO_SIDE, COMPAT},
    {"attributes.active_face", restore_active_face, .needs = NEEDS_TWO_SIDE, COMPAT},
    {"attributes.two_side_back", restore_two_side_back, .needs = NEEDS_TWO_SIDE, COMPAT},
    {0},
};

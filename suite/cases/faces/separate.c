/* The calls that give faces their own state: those of GL 2.0, of ATI_separate_stencil, and of
 * EXT_stencil_two_side, which has a third set of state ("Interactions with OpenGL 2.0"). */
#include "cases/support/coverage.h"
#include "cases/support/getters.h"
#include "cases/support/setters.h"

static void check_and_draw(struct test *test)
{
    check_state(test);
    draw_next_tile(test);
}

/* Each call sets its own items of the faces that it names, and nothing else. */
static void set_named_faces(struct test *test)
{
    enum setter setter = (enum setter)test->choices[0];
    if (!test_require(test, setters[setter].needs))
        return;
    for (int i = 0; i < (setter_takes_face(setter) ? 3 : 1); i++) {
        GLenum face = (GLenum)face_choices[i].value;
        use_busy_state(test);
        draw_next_tile(test);
        setting_apply(test, setting_that_changes(test, setter, face));
        check_and_draw(test);
        /* The front already has this state, and the back must get it all the same. */
        use_busy_state(test);
        struct sref_face first = first_face(test);
        setting_apply(test, setting_of(setter, GL_FRONT_AND_BACK, &first));
        check_and_draw(test);
    }
    check_canvas(test);
}

/* Between them, the steps give each face each func, and each op in each slot. */
static struct sref_face face_at_step(const struct test *test, int step, int ops)
{
    struct sref_face face = simple_face(
        test, (enum sref_func)(step % SREF_FUNC_COUNT), (enum sref_op)((step + 1) % ops),
        (enum sref_op)((step + 4) % ops), (enum sref_op)(step % ops));
    face.value_mask = fitted(test, 0x77);
    return face;
}

static void go_through_ati(struct test *test)
{
    use_face(test, sref_face_initial());
    for (int step = 0; step < 2 * SREF_FUNC_COUNT; step++) {
        /* ALWAYS and NEVER hide ops, so the second round pairs them with others. */
        struct sref_face front = face_at_step(test, step, SREF_INCR_WRAP);
        struct sref_face back = face_at_step(test, step + 3, SREF_INCR_WRAP);
        test->gl->StencilFuncSeparateATI(sref_func_to_gl(front.func), sref_func_to_gl(back.func),
                                         front.ref, front.value_mask);
        setting_apply(test, setting_of(SET_OP_ATI, GL_FRONT, &front));
        setting_apply(test, setting_of(SET_OP_ATI, GL_BACK, &back));
        check_and_draw(test);
    }
    check_canvas(test);
}

static void set_both_at_once(struct test *test)
{
    use_face(test, sref_face_initial());
    for (int step = 0; step < SREF_FUNC_COUNT; step++) {
        struct sref_face face = face_at_step(test, step, SREF_OP_COUNT);
        for (enum setter setter = SET_FUNC_SEPARATE; setter <= SET_MASK_SEPARATE; setter++)
            setting_apply(test, setting_of(setter, GL_FRONT_AND_BACK, &face));
        check_and_draw(test);
    }
    check_canvas(test);
}

static void set_side(struct test *test, GLenum side, struct sref_face face)
{
    test->gl->ActiveStencilFaceEXT(side);
    use_face(test, face);
    check_state(test);
}

static void go_through_two_side(struct test *test)
{
    test->gl->Enable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    for (int step = 0; step < SREF_FUNC_COUNT; step++) {
        for (int turn = 0; turn < 2; turn++) {
            bool back = (step + turn) % 2;
            set_side(test, back ? GL_BACK : GL_FRONT,
                     face_at_step(test, step + 3 * back, op_count(test)));
        }
        test->gl->FrontFace(step % 4 < 2 ? GL_CCW : GL_CW);
        draw_next_tile(test);
    }
    check_canvas(test);
}

static void switch_two_side(struct test *test)
{
    set_side(test, GL_FRONT, first_face(test));
    set_side(test, GL_BACK, second_face(test));
    for (int step = 0; step < 6; step++) {
        set_enabled(test, GL_STENCIL_TEST_TWO_SIDE_EXT, step % 2);
        if (step == 2)
            test->gl->ActiveStencilFaceEXT(GL_FRONT);
        set_enabled(test, GL_STENCIL_TEST, step < 5);
        check_and_draw(test);
    }
    check_canvas(test);
}

static void change_one_item_of_two_side(struct test *test)
{
    struct sref_face first = first_face(test), second = second_face(test);
    test->gl->Enable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    for (enum item item = ITEM_FUNC; item <= ITEM_DPPASS; item++) {
        set_side(test, GL_FRONT, first);
        set_side(test, GL_BACK, first);
        draw_next_tile(test);
        test->gl->ActiveStencilFaceEXT((GLenum)test->choices[0]);
        set_item(test, GL_NONE, item, with_item(first, second, item));
        check_and_draw(test);
    }
    check_canvas(test);
}

static void keep_three_sets(struct test *test)
{
    struct sref_face third = simple_face(test, SREF_LEQUAL, SREF_ZERO, SREF_INCR, SREF_REPLACE);
    if (!REQUIRE(test, NEEDS_SEPARATE))
        return;
    for (int step = 0; step < 4; step++) {
        set_enabled(test, GL_STENCIL_TEST_TWO_SIDE_EXT, step & 1);
        set_side(test, GL_BACK, third);
        /* The separate calls take no notice of the active face. */
        test->gl->ActiveStencilFaceEXT(step & 2 ? GL_BACK : GL_FRONT);
        use_busy_state(test);
        check_and_draw(test);
        set_enabled(test, GL_STENCIL_TEST_TWO_SIDE_EXT, !(step & 1));
        test->gl->ActiveStencilFaceEXT(step & 2 ? GL_FRONT : GL_BACK);
        check_and_draw(test);
    }
    check_canvas(test);
}

/* Whichever face is active, a clear uses the front write mask and a point the front state. */
static void use_front_while_back_is_active(struct test *test)
{
    test->gl->Enable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    set_side(test, GL_FRONT, first_face(test));
    set_side(test, GL_BACK, second_face(test));
    draw_measured(test, GL_LINES, (const float[]){1, 1.5F, 60, 14.5F}, 2, FACING_FRONT);
    use_scissor(test, tile_at(1));
    test->gl->ClearStencil((GLint)fitted(test, 0xc6));
    test->gl->Clear(GL_STENCIL_BUFFER_BIT);
    check_canvas(test);
}

static const struct choice calls[] = {FACE_SETTER_CHOICES, {0}};
static const struct choice sides[] = {{"back", GL_BACK}, {"front", GL_FRONT}, {0}};

#define TILES .width = (9 * TILE_WIDTH)
#define TWO_SIDE .needs = NEEDS_TWO_SIDE, TILES

const struct test_case separate_cases[] = {
    {"separate.call", set_named_faces, .axes = {calls}, TILES, .states = 4, .quick = QUICK_ALL},
    {"separate.front_and_back", set_both_at_once, .needs = NEEDS_SEPARATE, TILES, .states = 8},
    {"separate.ati", go_through_ati, .needs = NEEDS_ATI_SEPARATE, TILES, .states = 16},
    {"two_side.every_func", go_through_two_side, .surfaces = "default window", TWO_SIDE,
     .states = 8},
    {"two_side.enable", switch_two_side, TWO_SIDE, .quick = QUICK_ALL},
    {"two_side.change", change_one_item_of_two_side, .axes = {sides}, TWO_SIDE, .states = 8,
     .quick = QUICK_FIRST},
    {"two_side.three_sets", keep_three_sets, TWO_SIDE, .quick = QUICK_ALL},
    {"two_side.front_state_used", use_front_while_back_is_active, TWO_SIDE, .quick = QUICK_ALL},
    {"no_error.call", set_named_faces, .axes = {calls}, TILES, .no_error = true,
     .quick = QUICK_FIRST},
    {"no_error.two_side", keep_three_sets, TWO_SIDE, .no_error = true},
    {0},
};

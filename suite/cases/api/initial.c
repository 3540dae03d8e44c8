/* A new context has the test disabled, ALWAYS, ref 0, masks of all ones, KEEP three times and a
 * clear value of 0 (GL 4.6 sections 17.3.3, 17.4.2 and 17.4.3). */
#include "cases/support/getters.h"
#include "cases/support/setters.h"

static void query(struct test *test)
{
    check_state(test);
    for (const struct choice *getter = getter_choices; getter->name; getter++)
        if ((getter->value != GET_DOUBLE || test_offers(test, SP_GL_GetDoublev)) &&
            (getter->value != GET_INTEGER64 || sp_gl_is(test->info, 32, 30)))
            check_state_through(test, (enum getter)getter->value);
    if (OFFERS(test, NEEDS_TWO_SIDE)) {
        test->gl->ActiveStencilFaceEXT(GL_BACK);
        check_state(test);
    }
}

static void clear_tile(struct test *test, int index, int32_t value)
{
    use_scissor(test, tile_at(index));
    test->gl->ClearStencil(value);
    test->gl->Clear(GL_STENCIL_BUFFER_BIT);
    test->gl->Disable(GL_SCISSOR_TEST);
}

/* Seeding and checking set all the state, so these cases use the initial state before either. */
static void start_unseeded(struct test *test)
{
    test->gl->Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    clear_tile(test, 1, (int32_t)test->canvas->max);
    for (int tile = 2; tile < 5; tile++)
        clear_tile(test, tile, scaled(test, 0xa5));
}

static void use_initial_ops(struct test *test)
{
    start_unseeded(test);
    test->gl->Enable(GL_DEPTH_TEST);
    test->gl->Enable(GL_STENCIL_TEST);
    draw_both_windings(test, tile_at(2));
    test->colour = RED;
    draw_both_windings(test, test->canvas->whole);
    test->gl->StencilFunc(GL_NEVER, 1, 1);
    draw_both_windings(test, test->canvas->whole);
    check_canvas(test);
}

static void use_initial_func(struct test *test)
{
    start_unseeded(test);
    test->gl->StencilOp(GL_DECR, GL_INCR, GL_REPLACE);
    draw_both_windings(test, tile_at(2));
    test->gl->Enable(GL_STENCIL_TEST);
    draw_both_windings(test, tile_at(0));
    draw_both_windings(test, tile_at(1));
    draw_both_windings(test, tile_at(3));
    check_canvas(test);
}

/* A driver may keep derived state that is right only once some call has set it. */
static void set_one_face_only(struct test *test)
{
    GLenum face = (GLenum)test->choices[0];
    start_unseeded(test);
    test->gl->Enable(GL_STENCIL_TEST);
    test->gl->StencilOpSeparate(face, GL_KEEP, GL_KEEP, GL_INVERT);
    for (int tile = 0; tile < 3; tile++)
        draw_both_windings(test, tile_at(tile));
    check_state(test);
    check_canvas(test);
}

#define UNTOUCHED .unseeded = true, .fresh_context = true
#define TILES .width = (5 * TILE_WIDTH)

static const struct choice one_face[] = {{"front", GL_FRONT}, {"back", GL_BACK}, {0}};

const struct test_case initial_cases[] = {
    {"initial.queries", query, .contexts = CONTEXT_EACH, UNTOUCHED, .quick = QUICK_ALL},
    {"initial.ops", use_initial_ops, UNTOUCHED, TILES},
    {"initial.func", use_initial_func, UNTOUCHED, TILES},
    {"initial.other_face", set_one_face_only, .axes = {one_face}, .needs = NEEDS_SEPARATE,
     UNTOUCHED, TILES},
    {0},
};

#include "cases/support/scene.h"

/* On a canvas with no stencil, states are made for 8 bits. */
static unsigned state_bits(const struct test *test)
{
    return test->canvas->bits ? test->canvas->bits : 8;
}

int32_t scaled(const struct test *test, unsigned byte)
{
    return (int32_t)(byte * 0x101 >> (16 - state_bits(test)));
}

uint32_t fitted(const struct test *test, unsigned byte)
{
    return byte * 0x101 & sref_max(state_bits(test));
}

struct sref_face first_face(const struct test *test)
{
    return (struct sref_face){SREF_GEQUAL,
                              scaled(test, 0x7b),
                              fitted(test, 0xef),
                              fitted(test, 0xbf),
                              {SREF_INVERT, SREF_DECR, SREF_INCR}};
}

struct sref_face second_face(const struct test *test)
{
    return (struct sref_face){SREF_LESS,
                              scaled(test, 0x96),
                              fitted(test, 0xdb),
                              fitted(test, 0x7d),
                              {SREF_INCR, SREF_REPLACE, SREF_DECR}};
}

struct sref_face simple_face(const struct test *test, enum sref_func func, enum sref_op sfail,
                             enum sref_op dpfail, enum sref_op dppass)
{
    uint32_t all = fitted(test, 0xff);
    return (struct sref_face){func, scaled(test, 0xa5), all, all, {sfail, dpfail, dppass}};
}

bool has_separate_state(const struct test *test)
{
    return test->shadow.stencil.features & SREF_FEATURE_SEPARATE;
}

int op_count(const struct test *test)
{
    return test->shadow.stencil.features & SREF_FEATURE_WRAP ? SREF_OP_COUNT : SREF_INCR_WRAP;
}

void use_face(struct test *test, struct sref_face face)
{
    set_stencil_face(test->gl, GL_FRONT_AND_BACK, &face);
    test->gl->Enable(GL_STENCIL_TEST);
    test->gl->Enable(GL_DEPTH_TEST);
}

void use_faces(struct test *test, struct sref_face front, struct sref_face back)
{
    set_stencil_face(test->gl, GL_FRONT, &front);
    set_stencil_face(test->gl, GL_BACK, &back);
    test->gl->Enable(GL_STENCIL_TEST);
    test->gl->Enable(GL_DEPTH_TEST);
}

void use_busy_state(struct test *test)
{
    if (has_separate_state(test))
        use_faces(test, first_face(test), second_face(test));
    else
        use_face(test, first_face(test));
}

bool use_typical_state(struct test *test, int index)
{
    const struct sref_face plain[] = {
        simple_face(test, SREF_ALWAYS, SREF_KEEP, SREF_KEEP, SREF_REPLACE),
        simple_face(test, SREF_NEVER, SREF_INCR, SREF_KEEP, SREF_KEEP),
        simple_face(test, SREF_LEQUAL, SREF_KEEP, SREF_KEEP, SREF_KEEP),
    };
    if (index > (int)SP_COUNT(plain) || !test_running(test))
        return false;
    if (index)
        use_face(test, plain[index - 1]);
    else
        use_busy_state(test);
    return true;
}

void use_hostile_state(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    gl->StencilFunc(GL_NEVER, scaled(test, 0x33), 0);
    gl->StencilOp(GL_INVERT, GL_INCR, GL_DECR);
    gl->Enable(GL_STENCIL_TEST);
    gl->DepthFunc(GL_NEVER);
    gl->Enable(GL_DEPTH_TEST);
    gl->CullFace(GL_FRONT_AND_BACK);
    gl->FrontFace(GL_CW);
    gl->Enable(GL_CULL_FACE);
    if (!test->info->es && !test->info->core) {
        gl->AlphaFunc(GL_NEVER, 0);
        gl->Enable(GL_ALPHA_TEST);
    }
}

void set_enabled(struct test *test, GLenum capability, bool enabled)
{
    (enabled ? test->gl->Enable : test->gl->Disable)(capability);
}

void set_colour_writes(struct test *test, bool enabled)
{
    test->gl->ColorMask(enabled, enabled, enabled, enabled);
}

void use_fixed_function(struct test *test)
{
    if (test->shadow.program)
        test->gl->UseProgram(0);
}

void use_scissor(struct test *test, struct rect box)
{
    test->gl->Scissor(box.x, box.y, box.width, box.height);
    test->gl->Enable(GL_SCISSOR_TEST);
}

float *rect_points(float *points, struct rect rect, enum winding winding)
{
    for (int i = 0; i < 6; i++) {
        int vertex = winding == CLOCKWISE ? 5 - i : i;
        *points++ = (float)(rect.x + (vertex == 1 || vertex == 2 || vertex == 4) * rect.width);
        *points++ = (float)(rect.y + (vertex == 2 || vertex >= 4) * rect.height);
    }
    return points;
}

unsigned draw_both_windings(struct test *test, struct rect rect)
{
    struct rect left = {rect.x, rect.y, rect.width / 2, rect.height};
    struct rect right = {rect.x + left.width, rect.y, rect.width - left.width, rect.height};
    float points[24];
    rect_points(rect_points(points, left, COUNTER_CLOCKWISE), right, CLOCKWISE);
    paint_vertices(test, GL_TRIANGLES, points, 12);
    unsigned passed = expect_rect(test, left, COUNTER_CLOCKWISE);
    return passed + expect_rect(test, right, CLOCKWISE);
}

struct rect tile_at(int index)
{
    return (struct rect){index * TILE_WIDTH, 0, TILE_WIDTH, TILE_HEIGHT};
}

enum { LARGE_TILES = 3, LARGE_TILE_WIDTH = 192 };

struct rect canvas_tile(const struct test *test, int index)
{
    struct rect whole = test->canvas->whole;
    int x = index * LARGE_TILE_WIDTH;
    if (!test->canvas->large)
        return tile_at(index);
    return (struct rect){x, 0, index == LARGE_TILES - 1 ? whole.width - x : LARGE_TILE_WIDTH,
                         whole.height};
}

bool check_and_seed(struct test *test)
{
    test->canvas->next_tile = 0;
    if (check_canvas(test))
        seed_canvas(test);
    return test_running(test);
}

void draw_next_tile(struct test *test)
{
    struct canvas *canvas = test->canvas;
    if (canvas->next_tile >= (canvas->large ? LARGE_TILES : canvas->whole.width / TILE_WIDTH))
        check_and_seed(test);
    if (test_running(test))
        draw_both_windings(test, canvas_tile(test, canvas->next_tile++));
}

void draw_typical_states(struct test *test)
{
    for (int state = 0; use_typical_state(test, state); state++)
        draw_next_tile(test);
}

void draw_in_busy_state(struct test *test, struct rect rect)
{
    use_busy_state(test);
    draw_both_windings(test, rect);
}

bool check_draw(struct test *test)
{
    if (!test_running(test))
        return false;
    draw_both_windings(test, test->canvas->whole);
    return check_and_seed(test);
}

void seed_noise(struct test *test, unsigned salt)
{
    struct canvas *canvas = test->canvas;
    uint64_t seed = salt;
    for (int y = 0; y < canvas->whole.height; y++)
        for (int x = 0; x < canvas->whole.width; x++)
            expect_stencil(test, (struct rect){x, y, 1, 1},
                           (int32_t)(random_next(&seed) & canvas->max));
    seed_expected_stencil(test);
}

bool require_single_samples(struct test *test)
{
    return REQUIRE(test, NEEDS_SAMPLE_MASK) &&
           (!test->canvas->surface.hides_samples ||
            test_skip(test, "the window's colour does not show each of its samples"));
}

void seed_each_sample(struct test *test)
{
    uint64_t seed = (uint64_t)test->canvas->surface.samples;
    if (!require_single_samples(test))
        return;
    for (size_t i = 0; i < canvas_sample_count(test->canvas); i++)
        test->canvas->samples[i].stencil = scaled(test, random_next(&seed) % 16 * 17);
    seed_expected_stencil(test);
}

struct canvas *open_source(struct test *test, int width, int height)
{
    struct canvas *selected = test->canvas;
    struct canvas *source = canvas_open(test, selected->surface.name, width, height);
    if (!source)
        return NULL;
    seed_depth(test, source->left, 0.125F);
    seed_depth(test, source->right, 0.875F);
    if (!source->large)
        seed_noise(test, 1);
    canvas_select(test, selected);
    return test_running(test) ? source : NULL;
}

bool check_other_canvas(struct test *test, struct canvas *canvas)
{
    canvas_select(test, canvas);
    return check_canvas(test);
}

void forget_rect(struct canvas *canvas, struct rect rect)
{
    rect = rect_overlap(rect, canvas->whole);
    for (int sample = 0; sample < canvas->surface.samples; sample++)
        for (int y = rect.y; y < rect.y + rect.height; y++)
            for (int x = rect.x; x < rect.x + rect.width; x++)
                *canvas_sample(canvas, x, y, sample) =
                    (struct sample){UNKNOWN, UNKNOWN, UNKNOWN, false};
}

bool rect_holds(struct rect rect, int x, int y)
{
    return x >= rect.x && x - rect.x < rect.width && y >= rect.y && y - rect.y < rect.height;
}

/* Stencil state and stencil values outlast every command that is not meant to change them. Drivers
 * carry out many commands by drawing, and must put the state back afterwards. */
#include "cases/support/clearing.h"
#include "cases/support/getters.h"
#include "cases/support/pixels.h"
#include "cases/support/shaders.h"

static void flush(struct test *test, struct canvas *other)
{
    (void)other;
    test->gl->Flush();
}

static void finish(struct test *test, struct canvas *other)
{
    (void)other;
    test->gl->Finish();
}

static void query(struct test *test, struct canvas *other)
{
    (void)other;
    check_state(test);
}

static void read_colour(struct test *test, struct canvas *other)
{
    GLubyte pixel[4];
    (void)other;
    test->gl->ReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
}

static void read_indices(struct test *test, struct canvas *other)
{
    struct pixels pixels = {.type = GL_UNSIGNED_BYTE, 4, 1};
    (void)other;
    if (!require_read_pixels(test))
        return;
    pixels_allocate(&pixels);
    test->gl->ReadPixels(1, 1, pixels.width, pixels.height, GL_STENCIL_INDEX, pixels.type,
                         pixels.bytes);
    check_pixels(test, &pixels, 1, 1, 0);
    pixels_free(&pixels);
}

static void clear_colour(struct test *test, struct canvas *other)
{
    (void)other;
    test->gl->Clear(GL_COLOR_BUFFER_BIT);
}

static void clear_corner(struct test *test, struct canvas *other)
{
    (void)other;
    use_scissor(test, (struct rect){0, 0, 3, 3});
    test->gl->Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    test->gl->Disable(GL_SCISSOR_TEST);
}

static void clear_other(struct test *test, struct canvas *other)
{
    struct canvas *selected = test->canvas;
    canvas_select(test, other);
    if (OFFERS(test, NEEDS_GL3))
        clear_through(test, CLEAR_BUFFER_FI, 1);
    test->gl->Clear(GL_STENCIL_BUFFER_BIT);
    canvas_select(test, selected);
}

static void draw_on_other(struct test *test, struct canvas *other)
{
    struct canvas *selected = test->canvas;
    canvas_select(test, other);
    draw_both_windings(test, other->whole);
    canvas_select(test, selected);
}

static void blit_corner(struct test *test, struct canvas *other)
{
    struct bounds from = {0, 0, 4, 4}, to = {4, 4, 0, 0};
    blit(test, other, from, to, GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    expect_blit(test, other, from, to, GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

static void change_program(struct test *test, struct canvas *other)
{
    (void)other;
    use_long_shader(test);
    use_plain_program(test);
}

static void make_texture(struct test *test, struct canvas *other)
{
    const struct sp_gl *gl = test->gl;
    GLuint texture = 0;
    (void)other;
    gl->GenTextures(1, &texture);
    gl->BindTexture(GL_TEXTURE_2D, texture);
    gl->CopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 8, 8, 0);
    gl->GenerateMipmap(GL_TEXTURE_2D);
    gl->DeleteTextures(1, &texture);
}

static void transfer_indices(struct test *test, struct canvas *other)
{
    const GLubyte index = 1;
    (void)other;
    if (!require_draw_pixels(test))
        return;
    set_raster_position(test, 0, 0);
    test->gl->DrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &index);
    expect_index(test, 0, 0, index);
    test->gl->CopyPixels(5, 5, 1, 1, GL_STENCIL);
    expect_index(test, 0, 0, (uint32_t)canvas_sample(test->canvas, 5, 5, 0)->stencil);
    use_plain_program(test);
}

static const struct interruption {
    void (*run)(struct test *test, struct canvas *other);
    struct needs needs;
} interruptions[] = {
    {blit_corner, NEEDS_BLIT},
    {flush, {0}},
    {finish, {0}},
    {query, {0}},
    {read_colour, {0}},
    {read_indices, {0}},
    {clear_colour, {0}},
    {clear_corner, {0}},
    {clear_other, {0}},
    {draw_on_other, {0}},
    {change_program, NEEDS_SHADERS},
    {make_texture, NEEDS_FRAMEBUFFERS},
    {transfer_indices, {0}},
};

/* The first is left out on windows, as a blit cannot join two of them. */
static const struct choice kinds[] = {{"blit", 0},         {"flush", 1},
                                      {"finish", 2},       {"query", 3},
                                      {"read_colour", 4},  {"read_stencil", 5},
                                      {"clear_colour", 6}, {"clear_corner", 7},
                                      {"clear_other", 8},  {"draw_other", 9},
                                      {"program", 10},     {"texture", 11},
                                      {"draw_pixels", 12}, {0}};

/* It comes between the state and a draw, between two draws, and with the test disabled. */
static void interrupt(struct test *test)
{
    const struct interruption *interruption = &interruptions[test->choices[0]];
    if (!test_require(test, interruption->needs))
        return;
    if (interruption->run == blit_corner && test->canvas->surface.window) {
        test_skip(test, "a blit cannot join two windows");
        return;
    }
    struct canvas *other = open_source(test, 32, 16);
    if (!other)
        return;
    use_busy_state(test);
    test->gl->ClearStencil(scaled(test, 0xd3));
    for (int tile = 0; tile < 4 && test_running(test); tile++) {
        if (tile >= 2)
            set_enabled(test, GL_STENCIL_TEST, tile == 3);
        interruption->run(test, other);
        draw_both_windings(test, tile_at(tile));
    }
    interruption->run(test, other);
    check_state(test);
    check_canvas(test);
    check_other_canvas(test, other);
}

const struct test_case interruptions_cases[] = {
    {"interrupted", interrupt, .axes = {kinds}, .width = 4 * TILE_WIDTH, .quick = QUICK_ALL},
    {"interrupted.window", interrupt, .axes = {kinds + 1}, .surfaces = "window",
     .width = 4 * TILE_WIDTH},
    {0},
};

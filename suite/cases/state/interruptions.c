/* Stencil state and stencil values outlast every command that is not meant to change them. Drivers
 * carry out many commands by drawing, and must put the state back afterwards. */
#include "cases/support/clearing.h"
#include "cases/support/getters.h"
#include "cases/support/pixels.h"
#include "cases/support/shaders.h"

enum interruption {
    BLIT,
    FLUSH,
    FINISH,
    QUERY,
    READ_COLOUR,
    READ_STENCIL,
    CLEAR_COLOUR,
    CLEAR_CORNER,
    CLEAR_OTHER,
    DRAW_OTHER,
    PROGRAM,
    TEXTURE,
    DRAW_PIXELS
};

static void read_indices(struct test *test)
{
    struct pixels pixels = {.type = GL_UNSIGNED_BYTE, 4, 1};
    if (!require_read_pixels(test))
        return;
    pixels_allocate(&pixels);
    test->gl->ReadPixels(1, 1, pixels.width, pixels.height, GL_STENCIL_INDEX, pixels.type,
                         pixels.bytes);
    check_pixels(test, &pixels, 1, 1, 0);
    pixels_free(&pixels);
}

static void copy_to_texture(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    GLuint texture = 0;
    gl->GenTextures(1, &texture);
    gl->BindTexture(GL_TEXTURE_2D, texture);
    gl->CopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 8, 8, 0);
    gl->GenerateMipmap(GL_TEXTURE_2D);
    gl->DeleteTextures(1, &texture);
}

static void transfer_indices(struct test *test)
{
    const GLubyte index = 1;
    if (!require_draw_pixels(test))
        return;
    set_raster_position(test, 0, 0);
    test->gl->DrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &index);
    expect_index(test, 0, 0, index);
    test->gl->CopyPixels(5, 5, 1, 1, GL_STENCIL);
    expect_index(test, 0, 0, (uint32_t)canvas_sample(test->canvas, 5, 5, 0)->stencil);
    use_plain_program(test);
}

static void use_other_canvas(struct test *test, struct canvas *other, bool draws)
{
    struct canvas *selected = test->canvas;
    canvas_select(test, other);
    if (!draws && OFFERS(test, NEEDS_GL3))
        clear_through(test, CLEAR_BUFFER_FI, 1);
    if (draws)
        draw_both_windings(test, other->whole);
    else
        test->gl->Clear(GL_STENCIL_BUFFER_BIT);
    canvas_select(test, selected);
}

static void run_interruption(struct test *test, enum interruption kind, struct canvas *other)
{
    const struct sp_gl *gl = test->gl;
    GLubyte pixel[4];
    if (kind == BLIT) {
        blit_and_expect(test, other, (struct bounds){0, 0, 4, 4}, (struct bounds){4, 4, 0, 0},
                        GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    } else if (kind == FLUSH || kind == FINISH) {
        (kind == FLUSH ? gl->Flush : gl->Finish)();
    } else if (kind == QUERY) {
        check_state(test);
    } else if (kind == READ_COLOUR) {
        gl->ReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    } else if (kind == READ_STENCIL) {
        read_indices(test);
    } else if (kind == CLEAR_COLOUR) {
        gl->Clear(GL_COLOR_BUFFER_BIT);
    } else if (kind == CLEAR_CORNER) {
        use_scissor(test, (struct rect){0, 0, 3, 3});
        gl->Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        gl->Disable(GL_SCISSOR_TEST);
    } else if (kind == CLEAR_OTHER || kind == DRAW_OTHER) {
        use_other_canvas(test, other, kind == DRAW_OTHER);
    } else if (kind == PROGRAM) {
        use_long_shader(test);
        use_plain_program(test);
    } else {
        (kind == TEXTURE ? copy_to_texture : transfer_indices)(test);
    }
}

/* It comes between the state and a draw, between two draws, and with the test disabled. */
static void interrupt(struct test *test)
{
    enum interruption kind = (enum interruption)test->choices[0];
    if (kind == BLIT && test->canvas->surface.window) {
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
        run_interruption(test, kind, other);
        draw_both_windings(test, tile_at(tile));
    }
    run_interruption(test, kind, other);
    check_state(test);
    check_canvas(test);
    check_other_canvas(test, other);
}

/* The first is left out on windows, as a blit cannot join two of them. */
static const struct choice kinds[] = {{"blit", BLIT, NEEDS_BLIT},
                                      {"flush", FLUSH},
                                      {"finish", FINISH},
                                      {"query", QUERY},
                                      {"read_colour", READ_COLOUR},
                                      {"read_stencil", READ_STENCIL},
                                      {"clear_colour", CLEAR_COLOUR},
                                      {"clear_corner", CLEAR_CORNER},
                                      {"clear_other", CLEAR_OTHER},
                                      {"draw_other", DRAW_OTHER},
                                      {"program", PROGRAM, NEEDS_SHADERS},
                                      {"texture", TEXTURE, NEEDS_FRAMEBUFFERS},
                                      {"draw_pixels", DRAW_PIXELS},
                                      {0}};

const struct test_case interruptions_cases[] = {
    {"interrupted", interrupt, .axes = {kinds}, .width = 4 * TILE_WIDTH, .quick = QUICK_ALL},
    {"interrupted.window", interrupt, .axes = {kinds + 1}, .surfaces = "window",
     .width = 4 * TILE_WIDTH},
    {0},
};

/* The commands of the compatibility profile that today's GPUs have no hardware for, so that drivers
 * draw for them with a state of their own. Images of colour are in after_draws.c. */
#include "cases/support/between_draws.h"
#include "cases/support/pixels.h"

#include <string.h>

/* ---- Pixel rectangles, on the command's tile, across both results of the depth test ---- */

enum { SIDE = 8, LEFT = 4, BOTTOM = 4, PIXELS = SIDE * SIDE, THROUGH_BUFFER = 1 << 16 };

struct raster_image {
    GLenum format, type;
    GLuint words[PIXELS];
};

static GLuint index_at(int pixel)
{
    return (GLuint)(pixel * 37 + 5) & 0xff;
}

static void prepare_raster_position(struct test *test, struct command_run *run)
{
    (void)run;
    use_fixed_function(test);
    test->gl->Color4f(1, 1, 1, 1);
    set_raster_position(test, LEFT, BOTTOM);
}

/* Each colour and bit is 1, and each depth is DEPTH_MIDDLE. */
static void prepare_image(struct test *test, struct command_run *run)
{
    struct raster_image *image = run->user;
    GLenum format = image->format = (GLenum)test->choices[0] % THROUGH_BUFFER;
    const float depth = DEPTH_MIDDLE;
    image->type = format == GL_DEPTH_STENCIL     ? GL_UNSIGNED_INT_24_8
                  : format == GL_DEPTH_COMPONENT ? GL_FLOAT
                  : format == GL_STENCIL_INDEX   ? GL_UNSIGNED_INT
                                                 : GL_UNSIGNED_BYTE;
    for (int i = 0; i < PIXELS; i++) {
        image->words[i] = format == GL_STENCIL_INDEX   ? index_at(i)
                          : format == GL_DEPTH_STENCIL ? 0x80000000 | index_at(i)
                                                       : UINT32_MAX;
        if (format == GL_DEPTH_COMPONENT)
            memcpy(&image->words[i], &depth, sizeof depth);
    }
    if (test->choices[0] & THROUGH_BUFFER && REQUIRE(test, NEEDS_PIXEL_BUFFERS))
        make_buffer_with(test, GL_PIXEL_UNPACK_BUFFER, image->words, sizeof image->words);
    if (test_running(test))
        prepare_raster_position(test, run);
}

/* Images that hold stencil are written without the tests (GL 4.6 compatibility profile, section
 * 18.1). The others make fragments. */
static void draw_image(struct test *test, struct command_run *run)
{
    const struct raster_image *image = run->user;
    const void *data = test->choices[0] & THROUGH_BUFFER ? NULL : image->words;
    if (run->function == SP_GL_Bitmap)
        test->gl->Bitmap(SIDE, SIDE, 0, 0, 0, 0, data);
    else
        test->gl->DrawPixels(SIDE, SIDE, image->format, image->type, data);
    if (image->format != GL_STENCIL_INDEX && image->format != GL_DEPTH_STENCIL) {
        expect_fragments(test, (struct rect){LEFT, BOTTOM, SIDE, SIDE}, FACING_FRONT);
        return;
    }
    for (int i = 0; i < PIXELS; i++) {
        expect_index(test, LEFT + i % SIDE, BOTTOM + i / SIDE, index_at(i));
        if (image->format == GL_DEPTH_STENCIL)
            canvas_sample(test->canvas, LEFT + i % SIDE, BOTTOM + i / SIDE, 0)->depth = UNKNOWN;
    }
}

static void unbind_image(struct test *test, struct command_run *run)
{
    (void)run;
    if (test->choices[0] & THROUGH_BUFFER)
        test->gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

static void draw_image_between_draws(struct test *test)
{
    struct raster_image image;
    check_between_draws(test, test->choices[0] % THROUGH_BUFFER ? SP_GL_DrawPixels : SP_GL_Bitmap,
                        (struct command_steps){prepare_image, draw_image, unbind_image}, &image);
}

/* Stencil comes from the tile of the first draw. Depth comes from where it is DEPTH_NEAR, and goes
 * only to where it is DEPTH_FAR. */
static void copy_image(struct test *test, struct command_run *run)
{
    GLenum type = (GLenum)test->choices[0];
    int x = tiles_rect(&run->tiles, TILE_BEFORE).x + LEFT, rows = TILE_HEIGHT / 2 - BOTTOM;
    if (type == GL_DEPTH) {
        test->gl->CopyPixels(x, TILE_HEIGHT / 2, SIDE, rows, type);
        test->depth = DEPTH_NEAR;
        expect_fragments(test, (struct rect){LEFT, BOTTOM, SIDE, rows}, FACING_FRONT);
        test->depth = DEPTH_MIDDLE;
        return;
    }
    test->gl->CopyPixels(x, BOTTOM, SIDE, SIDE, type);
    for (int i = 0; i < PIXELS; i++) {
        int y = BOTTOM + i / SIDE;
        expect_index(test, LEFT + i % SIDE, y,
                     (uint32_t)canvas_sample(test->canvas, x + i % SIDE, y, 0)->stencil);
        if (type == GL_DEPTH_STENCIL)
            canvas_sample(test->canvas, LEFT + i % SIDE, y, 0)->depth = UNKNOWN;
    }
}

static void copy_image_between_draws(struct test *test)
{
    check_between_draws(test, SP_GL_CopyPixels,
                        (struct command_steps){prepare_raster_position, copy_image, NULL}, NULL);
}

/* ---- Other commands ---- */

/* Nothing is drawn in these modes, and Mesa uses a pipeline of its own for them. */
static void draw_in_render_mode(struct test *test, struct command_run *run)
{
    static GLuint hits[64];
    static GLfloat tokens[256];
    const struct sp_gl *gl = test->gl;
    (void)run;
    if (test->choices[0] == GL_SELECT)
        gl->SelectBuffer(SP_COUNT(hits), hits);
    else
        gl->FeedbackBuffer(SP_COUNT(tokens), GL_2D, tokens);
    gl->RenderMode((GLenum)test->choices[0]);
    gl->DrawArrays(GL_TRIANGLES, COMMAND_TILE * TILE_VERTICES, TILE_VERTICES);
    check_that(test, gl->RenderMode(GL_RENDER) != 0,
               "selection and feedback report primitives whatever the stencil test does");
}

static void render_mode_between_draws(struct test *test)
{
    check_between_draws(test, SP_GL_RenderMode,
                        (struct command_steps){prepare_raster_position, draw_in_render_mode, NULL},
                        NULL);
}

/* The stencil test does not bear on GL_RETURN (section 17.4.5), which makes everything white here.
 * With no accumulation buffer, the command is an error and does nothing. */
static void accumulate(struct test *test, struct command_run *run)
{
    const struct sp_gl *gl = test->gl;
    if (!*(GLint *)run->user) {
        gl->Accum(GL_RETURN, 1);
        check_error(test, GL_INVALID_OPERATION, "glAccum with no accumulation buffer");
        return;
    }
    gl->Accum(GL_LOAD, 0);
    gl->Accum(GL_ACCUM, 0);
    gl->Accum(GL_MULT, 0.5F);
    gl->Accum(GL_ADD, 0.75F);
    gl->Accum(GL_RETURN, 2);
    expect_colour(test->canvas, WHITE);
}

static void accumulate_between_draws(struct test *test)
{
    GLint bits = 0;
    test->gl->GetIntegerv(GL_ACCUM_RED_BITS, &bits);
    check_between_draws(test, SP_GL_Accum, (struct command_steps){NULL, accumulate, NULL}, &bits);
}

static void pop_attributes(struct test *test, struct command_run *run)
{
    (void)run;
    test->gl->PushAttrib((GLbitfield)test->choices[0]);
    test->gl->PopAttrib();
}

static void pop_between_draws(struct test *test)
{
    check_between_draws(test, SP_GL_PopAttrib, (struct command_steps){NULL, pop_attributes, NULL},
                        NULL);
}

/* Neither the state nor the draw in the list takes effect. */
static void compile_list(struct test *test, struct command_run *run)
{
    const struct sp_gl *gl = test->gl;
    struct shadow_state before = test->shadow;
    GLuint list = gl->GenLists(1);
    (void)run;
    gl->NewList(list, GL_COMPILE);
    use_face(test, second_face(test));
    gl->DrawArrays(GL_TRIANGLES, COMMAND_TILE * TILE_VERTICES, TILE_VERTICES);
    gl->EndList();
    gl->DeleteLists(list, 1);
    test->shadow = before;
}

static void compile_between_draws(struct test *test)
{
    check_between_draws(test, SP_GL_EndList, (struct command_steps){NULL, compile_list, NULL},
                        NULL);
}

/* clang-format off */
#define NEEDS_PACKED {30, 0, "GL_EXT_packed_depth_stencil"}
/* clang-format on */

static const struct choice images[] = {
    {"draw_pixels.stencil", GL_STENCIL_INDEX},
    {"draw_pixels.depth", GL_DEPTH_COMPONENT},
    {"draw_pixels.packed", GL_DEPTH_STENCIL, NEEDS_PACKED},
    {"draw_pixels.colour_buffer", GL_RGBA | THROUGH_BUFFER},
    {"draw_pixels.stencil_buffer", GL_STENCIL_INDEX | THROUGH_BUFFER},
    {"draw_pixels.depth_buffer", GL_DEPTH_COMPONENT | THROUGH_BUFFER},
    {"draw_pixels.packed_buffer", GL_DEPTH_STENCIL | THROUGH_BUFFER, NEEDS_PACKED},
    {"bitmap.buffer", THROUGH_BUFFER},
    {0}};
static const struct choice copies[] = {
    {"stencil", GL_STENCIL}, {"depth", GL_DEPTH}, {"packed", GL_DEPTH_STENCIL, NEEDS_PACKED}, {0}};
static const struct choice modes[] = {{"select", GL_SELECT}, {"feedback", GL_FEEDBACK}, {0}};
static const struct choice groups[] = {{"all", (int)GL_ALL_ATTRIB_BITS},
                                       {"stencil", GL_STENCIL_BUFFER_BIT},
                                       {"enables", GL_ENABLE_BIT},
                                       {"depth", GL_DEPTH_BUFFER_BIT},
                                       {0}};

#define COMPAT .contexts = CONTEXT_COMPAT, BETWEEN_DRAWS

/* On a window, Mesa gives images the right facing. */
const struct test_case after_compatibility_cases[] = {
    {"after.pixels", draw_image_between_draws, .axes = {images}, .surfaces = "window", COMPAT},
    {"after.pixels.copy_pixels", copy_image_between_draws, .axes = {copies}, .surfaces = "window",
     COMPAT},
    /* The reference driver is a GL 1.1 without glAccum. */
    {"after.pixels.accum", accumulate_between_draws, .surfaces = ACCUMULATION_WINDOW, .needs = {12},
     COMPAT},
    {"after.render_mode", render_mode_between_draws, .axes = {modes}, COMPAT},
    {"after.pop_attrib", pop_between_draws, .axes = {groups}, COMPAT},
    {"after.end_list", compile_between_draws, COMPAT},
    {0},
};

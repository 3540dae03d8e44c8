/* Drivers blit and resolve by drawing, with a stencil state of their own. Neither the stencil test
 * nor the write mask bears on a blit. Each is between the canvas and another. */
#include "cases/support/between_draws.h"
#include "cases/support/pixels.h"

enum { COLOUR = GL_COLOR_BUFFER_BIT, DEPTH = GL_DEPTH_BUFFER_BIT, STENCIL = GL_STENCIL_BUFFER_BIT };

enum direction { INTO_CANVAS, OUT_OF_CANVAS, MIRRORED, RESOLVED };

static void prepare_blit(struct test *test, struct command_run *run)
{
    struct canvas *selected = test->canvas, *other = run->user;
    canvas_select(test, other);
    test->gl->Disable(GL_DEPTH_TEST);
    test->colour = MAGENTA;
    draw_face(test, FACING_FRONT);
    test->colour = WHITE;
    seed_depth(test, other->left, 0.125F);
    seed_noise(test, 1);
    canvas_select(test, selected);
    use_plain_program(test);
    tiles_load(test, &run->tiles, COMMAND_TILE_WIDTH);
}

static void blit_tile(struct test *test, struct command_run *run)
{
    const struct sp_gl *gl = test->gl;
    enum direction direction = (enum direction)test->choices[2];
    GLbitfield buffers = (GLbitfield)test->choices[1];
    struct canvas *selected = test->canvas;
    struct canvas *source = direction == OUT_OF_CANVAS ? selected : run->user;
    struct canvas *target = direction == OUT_OF_CANVAS ? run->user : selected;
    struct bounds from = {0, 0, COMMAND_TILE_WIDTH, TILE_HEIGHT}, to = from;
    if (direction == OUT_OF_CANVAS)
        from = (struct bounds){TILE_BEFORE * to.x1, 0, (TILE_BEFORE + 1) * to.x1, to.y1};
    if (direction == MIRRORED)
        to = (struct bounds){from.x1, from.y1, 0, 0};
    if (run->function == SP_GL_BlitNamedFramebuffer) {
        gl->BlitNamedFramebuffer(source->surface.framebuffer, target->surface.framebuffer, from.x0,
                                 from.y0, from.x1, from.y1, to.x0, to.y0, to.x1, to.y1, buffers,
                                 GL_NEAREST);
    } else {
        GLenum binding = source == selected ? GL_DRAW_FRAMEBUFFER : GL_READ_FRAMEBUFFER;
        gl->BindFramebuffer(binding, ((struct canvas *)run->user)->surface.framebuffer);
        (run->function == SP_GL_BlitFramebuffer ? gl->BlitFramebuffer : gl->BlitFramebufferANGLE)(
            from.x0, from.y0, from.x1, from.y1, to.x0, to.y0, to.x1, to.y1, buffers, GL_NEAREST);
        gl->BindFramebuffer(binding, selected->surface.framebuffer);
    }
    test->canvas = target;
    expect_blit(test, source, from, to, buffers);
    test->canvas = selected;
}

static void blit_between_draws(struct test *test)
{
    enum sp_gl_function function = (enum sp_gl_function)test->choices[0];
    struct canvas *selected = test->canvas;
    if (!require_function(test, function))
        return;
    struct canvas *other = canvas_open(test, test->choices[2] == RESOLVED ? "d24s8_msaa" : "d24s8",
                                       COMMAND_TILE_WIDTH, TILE_HEIGHT);
    canvas_select(test, selected);
    if (other)
        check_between_draws(test, function,
                            (struct command_steps){prepare_blit, blit_tile, check_user_canvas},
                            other);
}

static const struct choice blits[] = {{"blit_framebuffer", SP_GL_BlitFramebuffer},
                                      {"blit_named_framebuffer", SP_GL_BlitNamedFramebuffer},
                                      {0}};
static const struct choice angle_blits[] = {{"blit_framebuffer_angle", SP_GL_BlitFramebufferANGLE},
                                            {0}};
static const struct choice blitted[] = {{"stencil", STENCIL},
                                        {"depth", DEPTH},
                                        {"all", COLOUR | DEPTH | STENCIL},
                                        {"colour", COLOUR},
                                        {0}};
static const struct choice directions[] = {{"in", INTO_CANVAS},
                                           {"out", OUT_OF_CANVAS},
                                           {"mirrored", MIRRORED},
                                           {"resolved", RESOLVED},
                                           {0}};

const struct test_case after_blits_cases[] = {
    {"after.blit", blit_between_draws, .axes = {blits, blitted, directions}, .surfaces = "d24s8",
     .needs = NEEDS_BLIT, BETWEEN_DRAWS, .quick = QUICK_FIRST},
    /* This extension takes depth and stencil only between whole buffers. */
    {"after.blit", blit_between_draws, .axes = {angle_blits, blitted + 3}, .surfaces = "d24s8",
     .needs = {0, 0, "GL_ANGLE_framebuffer_blit"}, BETWEEN_DRAWS},
    {0},
};

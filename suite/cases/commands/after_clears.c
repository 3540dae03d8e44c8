/* Drivers clear by drawing, above all under a scissor or a write mask, with a stencil state of
 * their own. The stencil test does not bear on a clear. */
#include "cases/support/between_draws.h"
#include "cases/support/objects.h"

enum { COLOUR = GL_COLOR_BUFFER_BIT, DEPTH = GL_DEPTH_BUFFER_BIT, STENCIL = GL_STENCIL_BUFFER_BIT };

/* The value of a clear in the axis is its function, and its buffers above that. */
enum { BUFFERS_SHIFT = 16 };
enum clear_extent { WHOLE, SCISSORED, OTHER_FRAMEBUFFER };

#define CLEARED_DEPTH 0.625F

static GLbitfield cleared_buffers(const struct test *test)
{
    return (GLbitfield)test->choices[0] >> BUFFERS_SHIFT;
}

static void prepare_clear(struct test *test, struct command_run *run)
{
    struct rect tile = tiles_rect(&run->tiles, COMMAND_TILE);
    test->gl->ClearColor(0, 1, 0, 1);
    set_clear_depth(test, CLEARED_DEPTH);
    test->gl->ClearStencil(scaled(test, 0xd3));
    test->gl->Scissor(tile.x + 1, 1, tile.width - 3, tile.height - 2);
}

static void clear_selected(struct test *test, enum sp_gl_function function)
{
    const struct sp_gl *gl = test->gl;
    GLbitfield buffers = cleared_buffers(test);
    GLuint name = test->canvas->surface.framebuffer;
    GLint stencil = scaled(test, 0x6c);
    const GLfloat *values =
        buffers == COLOUR ? test->shadow.clear_colour : &test->shadow.clear_depth;
    GLenum buffer = buffers == COLOUR ? GL_COLOR : GL_DEPTH;
    if (function == SP_GL_Clear)
        gl->Clear(buffers);
    else if (function == SP_GL_ClearBufferfv)
        gl->ClearBufferfv(buffer, 0, values);
    else if (function == SP_GL_ClearBufferiv)
        gl->ClearBufferiv(GL_STENCIL, 0, &stencil);
    else if (function == SP_GL_ClearBufferfi)
        gl->ClearBufferfi(GL_DEPTH_STENCIL, 0, CLEARED_DEPTH, stencil);
    else if (function == SP_GL_ClearNamedFramebufferfv)
        gl->ClearNamedFramebufferfv(name, buffer, 0, values);
    else if (function == SP_GL_ClearNamedFramebufferiv)
        gl->ClearNamedFramebufferiv(name, GL_STENCIL, 0, &stencil);
    else
        gl->ClearNamedFramebufferfi(name, GL_DEPTH_STENCIL, 0, CLEARED_DEPTH, stencil);
    if (function_is_named(function, "Named"))
        expect_clear(test, buffers, stencil, CLEARED_DEPTH);
}

static void clear(struct test *test, struct command_run *run)
{
    struct canvas *selected = test->canvas, *other = run->user;
    bool binds = other && !function_is_named(run->function, "Named");
    if (test->choices[1] == SCISSORED)
        test->gl->Enable(GL_SCISSOR_TEST);
    if (binds)
        canvas_select(test, other);
    test->canvas = other ? other : selected;
    clear_selected(test, run->function);
    test->canvas = selected;
    if (binds)
        canvas_select(test, selected);
    if (test->choices[1] == SCISSORED)
        test->gl->Disable(GL_SCISSOR_TEST);
}

static void clear_between_draws(struct test *test)
{
    enum sp_gl_function function = (enum sp_gl_function)(test->choices[0] % (1 << BUFFERS_SHIFT));
    struct canvas *other = NULL;
    if (require_function(test, function) && test->choices[1] == OTHER_FRAMEBUFFER)
        other = open_source(test, COMMAND_TILE_WIDTH, TILE_HEIGHT);
    check_between_draws(test, function,
                        (struct command_steps){prepare_clear, clear, check_user_canvas}, other);
}

/* The framebuffer has no stencil buffer, so the clear has to leave only the state alone. */
static void prepare_integer_clear(struct test *test, struct command_run *run)
{
    GLuint *framebuffer = run->user;
    *framebuffer = make_framebuffer(test, 1, 1);
    test->gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                      make_renderbuffer(test, GL_RGBA8UI, 1, 1));
    canvas_select(test, test->canvas);
}

static void clear_integers(struct test *test, struct command_run *run)
{
    static const GLuint values[] = {1, 2, 3, 4};
    GLuint framebuffer = *(GLuint *)run->user;
    if (run->function == SP_GL_ClearNamedFramebufferuiv) {
        test->gl->ClearNamedFramebufferuiv(framebuffer, GL_COLOR, 0, values);
        return;
    }
    test->gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    test->gl->ClearBufferuiv(GL_COLOR, 0, values);
    test->gl->BindFramebuffer(GL_FRAMEBUFFER, test->canvas->surface.framebuffer);
}

static void check_integers(struct test *test, struct command_run *run)
{
    GLuint values[4] = {0};
    test->gl->BindFramebuffer(GL_FRAMEBUFFER, *(GLuint *)run->user);
    test->gl->ReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_UNSIGNED_INT, values);
    for (int i = 0; i < 4; i++)
        check_equal(test, values[i], i + 1, "channel %d of the cleared colour", i);
}

static void clear_integers_between_draws(struct test *test)
{
    GLuint framebuffer = 0;
    check_between_draws(
        test, (enum sp_gl_function)test->choices[0],
        (struct command_steps){prepare_integer_clear, clear_integers, check_integers},
        &framebuffer);
}

#define CLEAR(function, buffers) (SP_GL_##function | (buffers) << BUFFERS_SHIFT)

static const struct choice clears[] = {
    {"clear.stencil", CLEAR(Clear, STENCIL)},
    {"clear.colour", CLEAR(Clear, COLOUR)},
    {"clear.depth", CLEAR(Clear, DEPTH)},
    {"clear.all", CLEAR(Clear, COLOUR | DEPTH | STENCIL)},
    {"clear_bufferfv.colour", CLEAR(ClearBufferfv, COLOUR)},
    {"clear_bufferfv.depth", CLEAR(ClearBufferfv, DEPTH)},
    {"clear_bufferiv", CLEAR(ClearBufferiv, STENCIL)},
    {"clear_bufferfi", CLEAR(ClearBufferfi, DEPTH | STENCIL)},
    {"clear_named_framebufferfv.colour", CLEAR(ClearNamedFramebufferfv, COLOUR)},
    {"clear_named_framebufferfv.depth", CLEAR(ClearNamedFramebufferfv, DEPTH)},
    {"clear_named_framebufferiv", CLEAR(ClearNamedFramebufferiv, STENCIL)},
    {"clear_named_framebufferfi", CLEAR(ClearNamedFramebufferfi, DEPTH | STENCIL)},
    {0}};
static const struct choice extents[] = {{"scissored", SCISSORED},
                                        {"whole", WHOLE},
                                        {"other", OTHER_FRAMEBUFFER, NEEDS_FRAMEBUFFERS},
                                        {0}};
static const struct choice integer_clears[] = {
    {"clear_bufferuiv", SP_GL_ClearBufferuiv},
    {"clear_named_framebufferuiv", SP_GL_ClearNamedFramebufferuiv},
    {0}};

const struct test_case after_clears_cases[] = {
    {"after.clear", clear_between_draws, .axes = {clears, extents}, BETWEEN_DRAWS,
     .quick = QUICK_FIRST},
    {"after.clear", clear_integers_between_draws, .axes = {integer_clears}, .needs = NEEDS_GL3,
     BETWEEN_DRAWS},
    {0},
};

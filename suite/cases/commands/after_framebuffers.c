/* Tilers end a pass when a framebuffer is changed or invalidated, and some drivers clear the images
 * that they allocate. These commands leave the stencil buffer and its state alone. */
#include "cases/support/between_draws.h"
#include "cases/support/objects.h"

/* clang-format off */
#define INVALIDATIONS(X) \
    X(invalidate_framebuffer, InvalidateFramebuffer, (GL_FRAMEBUFFER, 1, &colour)) \
    X(invalidate_sub_framebuffer, InvalidateSubFramebuffer, \
      (GL_FRAMEBUFFER, 1, &colour, 0, 0, side, side)) \
    X(invalidate_named_framebuffer_data, InvalidateNamedFramebufferData, (name, 1, &colour)) \
    X(invalidate_named_framebuffer_sub_data, InvalidateNamedFramebufferSubData, \
      (name, 1, &colour, 0, 0, side, side))

#define DISCARDS(X) X(discard_framebuffer_ext, DiscardFramebufferEXT, (GL_FRAMEBUFFER, 1, &colour))

#define ALLOCATIONS(X) \
    X(renderbuffer_storage, RenderbufferStorage, (GL_RENDERBUFFER, format, side, side)) \
    X(renderbuffer_storage_multisample, RenderbufferStorageMultisample, \
      (GL_RENDERBUFFER, 1, format, side, side)) \
    X(named_renderbuffer_storage, NamedRenderbufferStorage, (spare, format, side, side)) \
    X(named_renderbuffer_storage_ext, NamedRenderbufferStorageEXT, (spare, format, side, side)) \
    X(named_renderbuffer_storage_multisample, NamedRenderbufferStorageMultisample, \
      (spare, 1, format, side, side)) \
    X(named_renderbuffer_storage_multisample_ext, NamedRenderbufferStorageMultisampleEXT, \
      (spare, 1, format, side, side))

#define BINDINGS(X) \
    X(bind_framebuffer, BindFramebuffer, (GL_FRAMEBUFFER, name)) \
    X(framebuffer_renderbuffer, FramebufferRenderbuffer, \
      (GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER, test->canvas->surface.image)) \
    X(check_framebuffer_status, CheckFramebufferStatus, (GL_FRAMEBUFFER))
/* clang-format on */

static void issue(struct test *test, struct command_run *run)
{
    const struct sp_gl *gl = test->gl;
    const GLenum colour = GL_COLOR_ATTACHMENT0, format = GL_DEPTH24_STENCIL8;
    const GLuint name = test->canvas->surface.framebuffer, spare = *(GLuint *)run->user;
    const GLsizei side = TILE_HEIGHT;
    switch (run->function) {
        INVALIDATIONS(COMMAND_CALL)
        DISCARDS(COMMAND_CALL)
        ALLOCATIONS(COMMAND_CALL)
        BINDINGS(COMMAND_CALL)
    default:
        break;
    }
}

static void invalidate_colour(struct test *test, struct command_run *run)
{
    issue(test, run);
    expect_colour(test->canvas, UNKNOWN);
}

static void make_spare_renderbuffer(struct test *test, struct command_run *run)
{
    *(GLuint *)run->user = make_renderbuffer(test, GL_DEPTH24_STENCIL8, 1, 1);
}

static void make_colour_framebuffer(struct test *test, struct command_run *run)
{
    *(GLuint *)run->user = make_framebuffer(test, 1, 1);
    canvas_select(test, test->canvas);
}

/* A driver turns the test off for a draw that has no stencil buffer, and must turn it on again. */
static void draw_without_stencil_and_return(struct test *test, struct command_run *run)
{
    const struct sp_gl *gl = test->gl;
    if (run->function == SP_GL_BindFramebuffer) {
        gl->BindFramebuffer(GL_FRAMEBUFFER, *(GLuint *)run->user);
        gl->DrawArrays(GL_TRIANGLES, 0, TILE_VERTICES);
    } else if (run->function == SP_GL_FramebufferRenderbuffer) {
        gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER, 0);
    }
    issue(test, run);
}

static void issue_between_draws(struct test *test)
{
    GLuint spare = 0;
    check_between_draws(test, (enum sp_gl_function)test->choices[0],
                        *(const struct command_steps *)test->data, &spare);
}

#define ROW(name, ...)                                                                             \
    "after." name, issue_between_draws, &(const struct command_steps){__VA_ARGS__},                \
        .surfaces = "d24s8", BETWEEN_DRAWS

const struct test_case after_framebuffers_cases[] = {
    {ROW("invalidate", NULL, invalidate_colour), .axes = {COMMAND_AXIS(INVALIDATIONS)}},
    {ROW("invalidate", NULL, invalidate_colour), .axes = {COMMAND_AXIS(DISCARDS)},
     .needs = {0, 0, "GL_EXT_discard_framebuffer"}},
    {ROW("allocate", make_spare_renderbuffer, issue), .axes = {COMMAND_AXIS(ALLOCATIONS)}},
    {ROW("framebuffer", make_colour_framebuffer, draw_without_stencil_and_return),
     .axes = {COMMAND_AXIS(BINDINGS)}},
    {0},
};

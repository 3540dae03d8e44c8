#include "cases/support/clearing.h"

#define CLEARED_DEPTH 0.625F

const struct choice clear_choices[] = {{"alone", CLEAR_ALONE},
                                       {"with_depth", CLEAR_WITH_DEPTH},
                                       {"with_colour", CLEAR_WITH_COLOUR},
                                       {"with_both", CLEAR_WITH_BOTH},
                                       {"buffer_iv", CLEAR_BUFFER_IV},
                                       {"buffer_fi", CLEAR_BUFFER_FI},
                                       {"named_iv", CLEAR_NAMED_IV},
                                       {"named_fi", CLEAR_NAMED_FI},
                                       {0}};

struct needs clear_needs(enum clear_call call)
{
    if (call >= CLEAR_NAMED_IV)
        return (struct needs)NEEDS_DSA;
    return call >= CLEAR_BUFFER_IV ? (struct needs)NEEDS_GL3 : (struct needs){0};
}

static void clear_named(struct test *test, bool with_depth, int32_t value)
{
    const struct sp_gl *gl = test->gl;
    GLuint framebuffer = test->canvas->surface.framebuffer;
    gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
    if (with_depth)
        gl->ClearNamedFramebufferfi(framebuffer, GL_DEPTH_STENCIL, 0, CLEARED_DEPTH, value);
    else
        gl->ClearNamedFramebufferiv(framebuffer, GL_STENCIL, 0, &value);
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    expect_clear(test, GL_STENCIL_BUFFER_BIT | (with_depth ? GL_DEPTH_BUFFER_BIT : 0), value,
                 CLEARED_DEPTH);
}

void clear_through(struct test *test, enum clear_call call, int32_t value)
{
    const struct sp_gl *gl = test->gl;
    if (call >= CLEAR_NAMED_IV) {
        clear_named(test, call == CLEAR_NAMED_FI, value);
    } else if (call == CLEAR_BUFFER_FI) {
        gl->ClearBufferfi(GL_DEPTH_STENCIL, 0, CLEARED_DEPTH, value);
    } else if (call == CLEAR_BUFFER_IV) {
        gl->ClearBufferiv(GL_STENCIL, 0, &value);
    } else {
        if (call & CLEAR_WITH_DEPTH)
            set_clear_depth(test, CLEARED_DEPTH);
        if (call & CLEAR_WITH_COLOUR)
            gl->ClearColor(0, 1, 0, 1);
        gl->ClearStencil(value);
        gl->Clear(GL_STENCIL_BUFFER_BIT | (call & CLEAR_WITH_DEPTH ? GL_DEPTH_BUFFER_BIT : 0) |
                  (call & CLEAR_WITH_COLOUR ? GL_COLOR_BUFFER_BIT : 0));
    }
}

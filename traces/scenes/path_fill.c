/* Paths that cross themselves, filled by stencil and then cover, as vector renderers do. */
#include "support/scene.h"

enum { CLIP = 0x80, WINDING = 0x7f };

static struct matrix at(float x, float y, float size)
{
    return place((struct vector){x, y, 0}, 0, (struct vector){size * HEIGHT / WIDTH, size, 1});
}

static void draw_stencil(const struct brush *brush, const struct mesh *mesh, struct matrix where)
{
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    brush_draw(brush, mesh, where, (struct vector){0, 0, 0});
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}

static void cover(const struct brush *brush, struct vector colour)
{
    struct mesh screen = {.count = 0};
    add_quad(&screen, (struct vector){-1, -1, 0}, (struct vector){1, -1, 0},
             (struct vector){1, 1, 0}, (struct vector){-1, 1, 0});
    brush_draw(brush, &screen, place((struct vector){0, 0, 0}, 0, (struct vector){1, 1, 1}),
               colour);
}

/* The top bit holds a clip path, and bit 0 the parity of the path being filled. */
static void play_even_odd(void)
{
    struct brush brush = brush_create(API_ES2);
    struct mesh path;
    glEnable(GL_STENCIL_TEST);
    for (int frame = 0; frame < FRAME_COUNT; frame++) {
        glStencilMask(0xff);
        glClear(GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        glStencilFunc(GL_ALWAYS, CLIP, 0xff);
        glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
        make_star(&path, 24, 1);
        draw_stencil(&brush, &path, at(0, 0, 0.9F));

        glStencilMask(1);
        for (int i = 0; i < 2; i++) {
            glStencilFunc(GL_EQUAL, CLIP, CLIP);
            glStencilOp(GL_KEEP, GL_KEEP, GL_INVERT);
            make_star(&path, 5 + 2 * (i + frame), 2);
            draw_stencil(&brush, &path, at(0.6F * (float)i - 0.3F, 0, 0.8F));

            glStencilFunc(GL_NOTEQUAL, 0, 1);
            glStencilOp(GL_KEEP, GL_ZERO, GL_ZERO);
            cover(&brush, (struct vector){0.9F, 0.3F + 0.5F * (float)i, 0.3F});
        }
        window_swap();
    }
}

/* Winding numbers of both signs, in a framebuffer object with no depth. */
static void play_non_zero(void)
{
    struct brush brush = brush_create(API_ES3);
    GLuint framebuffer = bind_new_framebuffer(GL_STENCIL_INDEX8, GL_STENCIL_ATTACHMENT);
    struct mesh path;
    glEnable(GL_STENCIL_TEST);
    for (int frame = 0; frame < FRAME_COUNT; frame++) {
        glStencilMask(0xff);
        glClear(GL_COLOR_BUFFER_BIT);
        glClearBufferiv(GL_STENCIL, 0, &(GLint){0});

        glStencilMask(WINDING);
        glStencilFunc(GL_ALWAYS, 0, 0);
        glStencilOpSeparate(GL_FRONT, GL_KEEP, GL_KEEP, GL_INCR_WRAP);
        glStencilOpSeparate(GL_BACK, GL_KEEP, GL_KEEP, GL_DECR_WRAP);
        make_star(&path, 7, 3);
        draw_stencil(&brush, &path, at(-0.25F, 0, 0.9F));
        make_star(&path, 5, -2);
        draw_stencil(&brush, &path, at(0.2F * (float)frame + 0.1F, 0, 0.7F));

        glStencilFunc(GL_NOTEQUAL, 0, WINDING);
        glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
        cover(&brush, (struct vector){0.4F, 0.7F, 1});
        present(framebuffer);
    }
}

const struct scene path_even_odd = {"path-even-odd", API_ES2, play_even_odd};
const struct scene path_non_zero = {"path-non-zero", API_ES3, play_non_zero};

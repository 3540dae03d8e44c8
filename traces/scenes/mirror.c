/* A mirror in the floor. Stencil keeps the reflection inside it, and a masked clear drops the
 * mirror's bit while the bit that marks the reflection stays. */
#include "support/scene.h"

enum { MIRROR = 0x10, REFLECTION = 0x01 };

static void play(void)
{
    struct brush brush = brush_create(API_ES2);
    struct mesh box, square;
    make_box(&box);
    make_square(&square);
    struct matrix view = camera();
    struct matrix floor =
        multiply(view, place((struct vector){0, 0, 0}, 0.3F, (struct vector){1.6F, 1, 1.3F}));
    struct matrix below =
        multiply(view, place((struct vector){0, 0, 0}, 0, (struct vector){1, -1, 1}));
    glEnable(GL_DEPTH_TEST);

    for (int frame = 0; frame < FRAME_COUNT; frame++) {
        struct matrix model = place((struct vector){0.6F * (float)frame, 0.9F, 0},
                                    0.5F * (float)frame + 0.3F, (struct vector){0.5F, 0.7F, 0.5F});
        glStencilMask(0xff);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        brush_draw(&brush, &box, multiply(view, model), (struct vector){0.9F, 0.4F, 0.3F});

        glEnable(GL_STENCIL_TEST);
        glStencilFunc(GL_ALWAYS, MIRROR, 0xff);
        glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
        glDepthMask(GL_FALSE);
        brush_draw(&brush, &square, floor, (struct vector){0.4F, 0.5F, 0.6F});
        glDepthMask(GL_TRUE);

        glStencilFunc(GL_EQUAL, MIRROR | REFLECTION, MIRROR);
        glStencilMask(REFLECTION);
        brush_draw(&brush, &box, multiply(below, model), (struct vector){0.6F, 0.35F, 0.35F});
        glDisable(GL_STENCIL_TEST);

        glStencilMask(MIRROR);
        glClear(GL_STENCIL_BUFFER_BIT);
        window_swap();
    }
}

const struct scene mirror = {"mirror", API_ES2, play};

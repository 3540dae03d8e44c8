/* Decals on a floor that a box partly hides. They lie in the floor's own plane, so they are drawn
 * with no depth test, wherever stencil says that the floor is visible. */
#include "support/scene.h"

static void draw_at(const struct mesh *mesh, struct matrix model, struct vector colour)
{
    glLoadMatrixf(model.at);
    draw_immediate(mesh, colour);
}

static void play(void)
{
    struct mesh box, square;
    make_box(&box);
    make_square(&square);
    glMatrixMode(GL_PROJECTION);
    glLoadMatrixf(camera().at);
    glMatrixMode(GL_MODELVIEW);
    glEnable(GL_DEPTH_TEST);

    for (int frame = 0; frame < FRAME_COUNT; frame++) {
        float angle = 0.4F + 0.3F * (float)frame;
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        draw_at(&box,
                place((struct vector){0.4F, 0.5F, 0.6F}, angle, (struct vector){.5F, .5F, .5F}),
                (struct vector){0.9F, 0.6F, 0.2F});

        glPushAttrib(GL_STENCIL_BUFFER_BIT | GL_ENABLE_BIT);
        glEnable(GL_STENCIL_TEST);
        glStencilFunc(GL_ALWAYS, 1, 0xff);
        glStencilOp(GL_KEEP, GL_ZERO, GL_REPLACE);
        draw_at(&square, place((struct vector){0, 0, 0}, 0, (struct vector){2.2F, 1, 2}),
                (struct vector){0.7F, 0.7F, 0.7F});

        /* Each pixel takes one decal, so that two which overlap do not both land. */
        glDisable(GL_DEPTH_TEST);
        glStencilFunc(GL_EQUAL, 1, 0xff);
        glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
        for (int i = 0; i < 3; i++) {
            struct vector position = {(float)i * 1.1F - 0.6F, 0, -0.3F};
            draw_at(&square, place(position, angle * (float)i, (struct vector){0.8F, 1, 0.8F}),
                    (struct vector){0.9F, 0.3F * (float)i, 0.2F});
        }
        glPopAttrib();
        window_swap();
    }
}

const struct scene decals = {"decals", API_LEGACY, play};

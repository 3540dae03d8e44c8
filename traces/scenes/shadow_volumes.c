/* Depth-fail shadow volumes, counted in one two-sided pass with the wrapping ops. */
#include "support/scene.h"

enum { PANEL_COUNT = 2 };

/* The volume that a level square shades: the square, a copy far from the light, and four walls. */
static void make_volume(struct mesh *volume, struct vector centre, float size, struct vector light)
{
    static const float signs[4][2] = {{-1, 1}, {1, 1}, {1, -1}, {-1, -1}};
    struct vector near[4], far[4];
    for (int i = 0; i < 4; i++) {
        /* It starts just under the square, which would otherwise shade itself. */
        near[i] = (struct vector){centre.x + size * signs[i][0], centre.y - 0.02F,
                                  centre.z + size * signs[i][1]};
        far[i] = (struct vector){2 * near[i].x - light.x, 2 * near[i].y - light.y,
                                 2 * near[i].z - light.z};
    }
    volume->count = 0;
    add_quad(volume, near[0], near[1], near[2], near[3]);
    for (int i = 0; i < 4; i++)
        add_quad(volume, near[i], far[i], far[(i + 1) % 4], near[(i + 1) % 4]);
    add_quad(volume, far[3], far[2], far[1], far[0]);
}

static const struct vector panels[PANEL_COUNT] = {{-0.4F, 1.3F, 0.2F}, {0.3F, 0.9F, 0.6F}};
static const float panel_size = 0.5F;

static void draw_world(const struct brush *brush, float light)
{
    struct mesh square, sphere;
    make_square(&square);
    make_sphere(&sphere);
    struct matrix floor = place((struct vector){0, -0.6F, 0}, 0, (struct vector){3, 1, 2.2F});
    struct matrix ball = place((struct vector){-1, -0.1F, 0}, 0, (struct vector){.5F, .5F, .5F});
    brush_draw(brush, &square, multiply(camera(), floor), (struct vector){light, light, light});
    brush_draw(brush, &sphere, multiply(camera(), ball), (struct vector){light, light / 2, 0});
    for (int i = 0; i < PANEL_COUNT; i++) {
        struct matrix panel = place(panels[i], 0, (struct vector){panel_size, 1, panel_size});
        brush_draw(brush, &square, multiply(camera(), panel), (struct vector){0, light / 2, light});
    }
}

static void play(void)
{
    struct brush brush = brush_create(API_CORE);
    glEnable(GL_DEPTH_TEST);
    for (int frame = 0; frame < FRAME_COUNT; frame++) {
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        glDepthFunc(GL_LESS);
        draw_world(&brush, 0.35F);

        glEnable(GL_STENCIL_TEST);
        glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
        glDepthMask(GL_FALSE);
        glStencilFunc(GL_ALWAYS, 0, 0xff);
        glStencilOpSeparate(GL_FRONT, GL_KEEP, GL_DECR_WRAP, GL_KEEP);
        glStencilOpSeparate(GL_BACK, GL_KEEP, GL_INCR_WRAP, GL_KEEP);
        for (int i = 0; i < PANEL_COUNT; i++) {
            struct mesh volume;
            make_volume(&volume, panels[i], panel_size, (struct vector){(float)frame - 1, 4, 0.5F});
            brush_draw(&brush, &volume, camera(), (struct vector){0, 0, 0});
        }

        glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
        glDepthMask(GL_TRUE);
        glDepthFunc(GL_LEQUAL);
        glStencilFunc(GL_EQUAL, 0, 0xff);
        glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
        draw_world(&brush, 1);
        glDisable(GL_STENCIL_TEST);
        window_swap();
    }
}

const struct scene shadow_volumes = {"shadow-volumes", API_CORE, play};

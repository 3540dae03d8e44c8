/* Constructive solid geometry: a box less a sphere, from display lists. */
#include "support/scene.h"

enum { IN_SPHERE = 0x01, PAST_BOX = 0x02 };

static GLuint compile(const struct mesh *mesh, struct vector colour)
{
    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    draw_immediate(mesh, colour);
    glEndList();
    return list;
}

/* `cull` is the side to leave out, or GL_NONE. */
static void draw(GLuint list, struct matrix model, GLenum cull, GLenum depth_func, GLboolean write)
{
    (cull ? glEnable : glDisable)(GL_CULL_FACE);
    glCullFace(cull ? cull : GL_BACK);
    glDepthFunc(depth_func);
    glDepthMask(write);
    glColorMask(write, write, write, write);
    glLoadMatrixf(model.at);
    glCallList(list);
}

static void play(void)
{
    struct mesh mesh;
    make_box(&mesh);
    GLuint box = compile(&mesh, (struct vector){0.3F, 0.6F, 0.9F});
    GLuint background = compile(&mesh, (struct vector){0.1F, 0.1F, 0.2F});
    make_sphere(&mesh);
    GLuint sphere = compile(&mesh, (struct vector){0.9F, 0.8F, 0.3F});
    glMatrixMode(GL_PROJECTION);
    glLoadMatrixf(camera().at);
    glMatrixMode(GL_MODELVIEW);
    glEnable(GL_DEPTH_TEST);

    for (int frame = 0; frame < FRAME_COUNT; frame++) {
        struct vector centre = {0.4F * (float)frame, 0.5F, 0.4F};
        struct matrix at_box = place((struct vector){0, 0, 0}, 0.5F, (struct vector){1.2F, 1, 1});
        struct matrix at_sphere = place(centre, 0, (struct vector){1.2F, 1.2F, 1.2F});
        glStencilMask(0xff);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        glDisable(GL_STENCIL_TEST);
        draw(box, at_box, GL_BACK, GL_LESS, GL_TRUE);

        /* The box's surface is inside the sphere where an odd number of its faces lie behind. */
        glEnable(GL_STENCIL_TEST);
        glStencilMask(IN_SPHERE);
        glStencilFunc(GL_ALWAYS, 0, 0);
        glStencilOp(GL_KEEP, GL_INVERT, GL_KEEP);
        draw(sphere, at_sphere, GL_NONE, GL_LESS, GL_FALSE);

        /* There the far side of the sphere shows instead. */
        glStencilFunc(GL_NOTEQUAL, 0, IN_SPHERE);
        glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
        draw(sphere, at_sphere, GL_FRONT, GL_ALWAYS, GL_TRUE);

        /* Where that lies past the back of the box, the cut goes right through. */
        glStencilMask(PAST_BOX);
        glStencilFunc(GL_EQUAL, IN_SPHERE | PAST_BOX, IN_SPHERE);
        glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
        draw(box, at_box, GL_FRONT, GL_LESS, GL_FALSE);
        glStencilFunc(GL_LEQUAL, PAST_BOX, 0xff);
        glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
        draw(background, at_box, GL_FRONT, GL_ALWAYS, GL_TRUE);
        window_swap();
    }
}

const struct scene csg = {"csg", API_LEGACY, play};

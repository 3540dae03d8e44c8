/* Outlines, in a framebuffer object. Each object leaves its number in stencil, and is then drawn
 * larger wherever that number is absent. */
#include "support/scene.h"

enum { OBJECT_COUNT = 3, OUTLINE = 0x80 };

static void play(void)
{
    struct brush brush = brush_create(API_CORE);
    GLuint framebuffer = bind_new_framebuffer(GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL_ATTACHMENT);
    struct mesh meshes[2];
    make_box(&meshes[0]);
    make_sphere(&meshes[1]);
    glEnable(GL_STENCIL_TEST);
    glEnable(GL_CULL_FACE);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);

    for (int frame = 0; frame < FRAME_COUNT; frame++) {
        glStencilMask(0xff);
        glClear(GL_COLOR_BUFFER_BIT);
        glClearBufferfi(GL_DEPTH_STENCIL, 0, 1, 0);
        for (int pass = 0; pass < 2; pass++) {
            (pass ? glDisable : glEnable)(GL_DEPTH_TEST);
            glStencilMask(pass ? OUTLINE : 0xff);
            for (int i = 0; i < OBJECT_COUNT; i++) {
                float size = pass ? 0.8F : 0.7F;
                struct vector position = {1.3F * (float)(i - 1), 0, 0.5F * (float)(i - frame)};
                struct matrix model =
                    place(position, 0.4F * (float)(frame + i), (struct vector){size, size, size});
                if (pass)
                    glStencilFunc(GL_NOTEQUAL, OUTLINE | (i + 1), ~(GLuint)OUTLINE);
                else
                    glStencilFunc(GL_ALWAYS, i + 1, 0xff);
                brush_draw(&brush, &meshes[i % 2], multiply(camera(), model),
                           pass ? (struct vector){1, 0.9F, 0.2F} : (struct vector){.3F, .7F, .5F});
            }
        }
        present(framebuffer);
    }
}

const struct scene outline = {"outline", API_CORE, play};

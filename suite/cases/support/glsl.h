/* Programs of any stages, in the highest GLSL version of the context, for GL 3.0 and ES 3.0 on. */
#ifndef SUITE_CASES_GLSL_H
#define SUITE_CASES_GLSL_H

#include "cases/support/scene.h"

/* Each source comes without its #version, and is NULL for a stage that the program lacks. HIGHP in
 * it is the precision qualifier that ES needs on samplers and images. Unless it is a compute
 * program, a NULL vertex shader passes `position` on, and a NULL fragment shader writes `colour` to
 * `result`; any other fragment shader finds those two declared. */
struct glsl_program {
    const char *extensions; /* separated by spaces; each is enabled if the context has it */
    const char *vertex, *control, *evaluation, *geometry, *fragment, *compute;
};

/* Builds and binds it. Returns 0, and fails the case, if the driver refuses it. */
GLuint glsl_use(struct test *test, struct glsl_program program);

/* Deletes such a program, and goes back to the harness's own. */
void glsl_delete(struct test *test, GLuint program);

/* Skips the case unless fragment shaders can have an image, which ES does not require. */
bool require_fragment_images(struct test *test);

/* A selected canvas with colour alone, cleared to zeros. Its `surface.colour_image` is an RGBA8
 * texture, so a shader can also write it as an image. NULL if the case has ended. */
struct canvas *open_colour_texture(struct test *test, int width, int height);

/* Selects a canvas, and returns its colour, four bytes a pixel. The caller frees it. */
uint8_t *read_colour_bytes(struct test *test, struct canvas *canvas);

#endif

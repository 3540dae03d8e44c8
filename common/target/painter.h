/* Flat-coloured triangles on any context, from GL 1.1 to core and ES. */
#ifndef SP_TARGET_PAINTER_H
#define SP_TARGET_PAINTER_H

#include "target/target.h"

/* Belongs to one context, which must be current for each call. */
struct sp_painter {
    const struct sp_gl *gl;
    const struct sp_gl_info *info;
    GLuint program; /* 0 where the context has no shaders */
    GLuint vertex_array, buffer;
    GLint colour_location;
};

/* Fails, and names the function, if the driver lacks one that the painter or stencil_io.h cannot do
 * without. Release it whether or not this succeeds. */
bool sp_painter_init(struct sp_painter *painter, const struct sp_context *context,
                     struct sp_error *error);
void sp_painter_release(struct sp_painter *painter);

/* Binds the program and vertex state, and leaves them bound. With no shaders, it loads identity
 * matrices. Call it again after anything else has changed those. */
void sp_painter_bind(const struct sp_painter *painter);

void sp_painter_colour(const struct sp_painter *painter, float red, float green, float blue,
                       float alpha);

/* Three floats a vertex, in clip space. The context may read them until the next call. */
void sp_painter_vertices(const struct sp_painter *painter, const float *positions, int count);

/* Draws one counter-clockwise triangle that covers the viewport, and replaces the vertices. */
void sp_painter_fill(const struct sp_painter *painter);

/* Where a fragment's colour comes from. */
enum sp_colour_source { SP_COLOUR_UNIFORM, SP_COLOUR_WHITE, SP_COLOUR_NONE };

/* The source of a flat-colour program. The painter itself uses the uniform. The caller frees both.
 */
void sp_painter_sources(const struct sp_gl_info *info, enum sp_colour_source source, char **vertex,
                        char **fragment);

/* Compiles and links two whole shaders, with the attribute "position" at location 0. Returns 0,
 * with the driver's log in the error, if that fails. */
GLuint sp_program_build(const struct sp_gl *gl, const char *vertex_source,
                        const char *fragment_source, struct sp_error *error);

#endif

/* The ways to read a stencil buffer and to put values into one, and the self-test that says which
 * of them a driver gets right.
 *
 * All work on the lower left corner of the bound framebuffer, in the shape of the image given.
 * They expect blending, culling, dithering, pixel transfer and the like to be off, and no pixel
 * buffer bound. They overwrite the stencil state, viewport, scissor, colour mask, clear colour,
 * blend function, depth test enable, pixel alignment and painter bindings. They leave depth values
 * alone. */
#ifndef SP_TARGET_STENCIL_IO_H
#define SP_TARGET_STENCIL_IO_H

#include "base/image.h"
#include "target/painter.h"

/* In order of preference. */
enum sp_read_method {
    SP_READ_DIRECT, /* glReadPixels(GL_STENCIL_INDEX); changes only the pack alignment */
    SP_READ_PACKED, /* glReadPixels(GL_DEPTH_STENCIL); likewise */
    /* One stencil-tested draw for each bit, read through colour, which is overwritten. Each uses
     * another func, so that one broken func does not take the read with it. */
    SP_READ_COLOUR_EQUAL,
    SP_READ_COLOUR_NOTEQUAL,
    SP_READ_COLOUR_LESS,
    SP_READ_METHOD_COUNT
};

enum sp_write_method {
    SP_WRITE_PIXELS, /* glDrawPixels(GL_STENCIL_INDEX) */
    SP_WRITE_DRAWS,  /* a REPLACE draw for each distinct value */
    SP_WRITE_CLEARS, /* a scissored clear for each run of equal values */
    SP_WRITE_METHOD_COUNT
};

enum sp_method_status {
    SP_METHOD_ABSENT, /* the context, or this framebuffer, does not offer it */
    SP_METHOD_BROKEN,
    SP_METHOD_WORKS,
};

struct sp_stencil_methods {
    enum sp_method_status read[SP_READ_METHOD_COUNT];
    enum sp_method_status write[SP_WRITE_METHOD_COUNT];
    enum sp_read_method best_read; /* the first of each that works */
    enum sp_write_method best_write;
};

/* Static strings. */
const char *sp_read_method_name(enum sp_read_method method);
const char *sp_write_method_name(enum sp_write_method method);

/* Both return false if the context does not offer the method. Neither asks for GL errors.
 * A pixel that glReadPixels does not fill keeps the value that it has in the image. */
bool sp_stencil_read(const struct sp_painter *painter, enum sp_read_method method,
                     struct sp_image *image);
bool sp_stencil_write(const struct sp_painter *painter, enum sp_write_method method,
                      const struct sp_image *image);

/* A function that SP_WRITE_PIXELS needs, and that the driver advertises but lacks; or -1. */
int sp_stencil_absent_for_pixels(const struct sp_gl_info *info);

enum { SP_SELF_TEST_WIDTH = 32, SP_SELF_TEST_HEIGHT = 16 };

/* Writes patterns and reads them back, on a single-sampled framebuffer of at least the size above
 * with `bits` of stencil. Overwrites stencil and colour there. Every read is tried on every write,
 * and the majority decides which of them work. With `thorough` false it stops at the first pair
 * that is sure to be right, and methods not tried count as absent. Returns false if none works. */
bool sp_stencil_self_test(const struct sp_painter *painter, int bits, bool thorough,
                          struct sp_stencil_methods *methods);

/* The stencil bits of the bound draw framebuffer, as the driver reports them. */
int sp_stencil_bits(const struct sp_gl *gl, const struct sp_gl_info *info);

#endif

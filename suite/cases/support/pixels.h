/* Stencil values in client memory, and what transfers of them must leave in a canvas. */
#ifndef SUITE_CASES_PIXELS_H
#define SUITE_CASES_PIXELS_H

#include "cases/support/scene.h"

/* An image in memory, and the pixel store parameters that describe it (GL 4.6 section 8.4.4.1). */
struct pixels {
    GLenum type; /* the two packed types have the format GL_DEPTH_STENCIL */
    int width, height;
    int alignment; /* 0 for the initial 4 */
    int row_length, skip_rows, skip_pixels;
    bool swap_bytes, lsb_first;
    uint32_t max_float_index; /* 2^n - 1, for pixels_noise() of a float type */
    uint8_t *bytes;           /* owned */
    size_t size;
};

/* Axes: the types of GL_STENCIL_INDEX except GL_BITMAP, and those of GL_DEPTH_STENCIL. */
extern const struct choice index_type_choices[], packed_type_choices[];

/* clang-format off */
#define NEEDS_HALF_FLOAT {30, 0, "GL_ARB_half_float_pixel"}
/* clang-format on */

#define DEPTH_AND_STENCIL (GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)

/* What fills the bytes that hold no pixel. */
enum { PADDING = 0xcd };

/* Gives the image its memory, with room to spare after the last pixel. */
void pixels_allocate(struct pixels *pixels);
void pixels_free(struct pixels *pixels);

GLenum pixels_format(const struct pixels *pixels);

size_t pixels_byte_offset(const struct pixels *pixels, int x, int y);

/* The bits of an index that the type can return (table 18.3). */
uint32_t index_mask(const struct pixels *pixels);

/* GL_FLOAT or GL_HALF_FLOAT, and the largest index of such a type that every driver must keep. */
bool is_float_type(GLenum type);
uint32_t max_float_index(struct test *test, GLenum type);

/* Only the packed types use `depth`. A double holds the index of any type. */
void pixels_put(struct pixels *pixels, int x, int y, uint32_t index, float depth);
double pixels_get(const struct pixels *pixels, int x, int y, double *depth);

/* Allocates, and puts pixels_noise() and pixels_depth() in each pixel. */
void pixels_fill(struct pixels *pixels);
int32_t pixels_noise(const struct pixels *pixels, int x, int y);
float pixels_depth(int x, int y);

/* Sets the pack or unpack parameters that are not the initial ones, or puts them back. */
void pixels_set_store(struct test *test, const struct pixels *pixels, bool pack);
void pixels_reset_store(struct test *test, const struct pixels *pixels, bool pack);

/* Binds a new pixel buffer that holds the image after `offset` bytes, and returns the pointer that
 * stands for it. */
void *pixels_bind_buffer(struct test *test, const struct pixels *pixels, GLenum target, int offset);

/* Copies the image out of the bound pack buffer, and unbinds that. */
void pixels_fetch_buffer(struct test *test, struct pixels *pixels, int offset);

/* Checks an image that was read from (x, y) of the selected canvas, and that its padding is intact.
 * `transfer` is what each index went through. */
bool check_pixels(struct test *test, const struct pixels *pixels, int x, int y, unsigned transfer);

/* Only the second of those checks. */
bool check_padding(struct test *test, const struct pixels *pixels);

/* Each skips the case unless the context has the call. The second goes over to fixed function. */
bool require_read_pixels(struct test *test);
bool require_draw_pixels(struct test *test);

void set_raster_position(struct test *test, int x, int y);

/* The pixel transfer operations on indices (GL 4.6 compatibility profile, section 8.4.5). A
 * transfer is a set of these. */
enum { SHIFT_LEFT = 1, SHIFT_RIGHT = 2, OFFSET = 4, MAP = 8, ANY_TRANSFER = 15 };

/* Sets the next transfer after `last` that is made of `allowed` operations, and returns it; or 0
 * after the last, or once the case has a verdict. Suspend it before checking or seeding. */
unsigned use_next_transfer(struct test *test, unsigned last, unsigned allowed);
void suspend_transfer(struct test *test);
uint32_t transferred(const struct test *test, unsigned steps, uint32_t index);

/* Expects an index that was drawn or copied: through the scissor and the front write mask. */
void expect_index(struct test *test, int x, int y, uint32_t index);

/* Expects a texel, or an image from pixels_fill(), that was put into the canvas's texture. */
void expect_texel(struct test *test, int x, int y, int32_t index, float depth);
void expect_upload(struct test *test, const struct pixels *pixels, int x, int y);

/* Corners as glBlitFramebuffer takes them. */
struct bounds {
    int x0, y0, x1, y1;
};

/* Expects what a blit from `source` leaves in the selected canvas. */
void expect_blit(struct test *test, const struct canvas *source, struct bounds from,
                 struct bounds to, GLbitfield buffers);

/* Only blits. */
void blit(struct test *test, const struct canvas *source, struct bounds from, struct bounds to,
          GLbitfield buffers, GLenum filter);

/* For a blit that the spec lets a driver refuse with GL_INVALID_OPERATION. Expects the copy, or
 * checks that nothing was written and returns false. */
bool blit_unless_refused(struct test *test, const struct canvas *source, struct bounds from,
                         struct bounds to, GLbitfield buffers);

/* Both blit and expect the result: the second, of the whole of a canvas of the same size. */
void blit_and_expect(struct test *test, const struct canvas *source, struct bounds from,
                     struct bounds to, GLbitfield buffers);
void blit_whole(struct test *test, const struct canvas *source, GLbitfield buffers);

/* The same as check_padding(), for one byte. */
bool check_padding_byte(struct test *test, const struct pixels *pixels, size_t at);

/* Makes a reproducer check that a pixel which has just been read has this index. */
void record_right_index(struct test *test, const struct pixels *pixels, int x, int row,
                        uint32_t index);

#endif

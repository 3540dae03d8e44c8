/* A canvas is a surface (a framebuffer) together with the values expected in each of its samples.
 * Functions named paint_ only draw, those named expect_ only update the expected values, and those
 * named draw_ do both. To seed a canvas is to write known values into it. */
#ifndef SUITE_HARNESS_CANVAS_H
#define SUITE_HARNESS_CANVAS_H

#include "base/image.h"
#include "surface/surface.h"

/* A seeded canvas is black. Its stencil is stencil_pattern(). Its depth is DEPTH_FAR in the lower
 * half and DEPTH_NEAR in the upper, so that with GL_LESS one draw at DEPTH_MIDDLE tests every
 * stored value, both with the depth test passing and with it failing. */
#define DEPTH_NEAR 0.25F
#define DEPTH_MIDDLE 0.5F
#define DEPTH_FAR 0.75F

/* A large canvas is at least this size, at which GPUs use their tiles, bins and compressed blocks.
 * Each way it has several blocks of 128 pixels, and a part of one beyond 512. Its seeded stencil is
 * uniform in every other such block, and in the rest changes from one small cell to the next. */
enum { LARGE_WIDTH = 579, LARGE_HEIGHT = 531 };

/* A member of a sample that is UNKNOWN is not checked, nor is any result that depends on it. */
enum { UNKNOWN = -1 };

struct sample {
    int32_t stencil;
    float depth;
    int8_t colour;    /* enum colour */
    bool depth_drawn; /* only a drawn depth is sure to equal the same depth drawn again */
};

/* The harness owns it, until the case ends. */
struct canvas {
    struct surface surface;
    unsigned bits, max;                          /* max is 2^bits - 1 */
    struct rect whole, left, right, bottom, top; /* all of it, and its halves */
    struct sample *samples;
    int number;    /* from 0, in the order in which the case has made them */
    int next_tile; /* for draw_next_tile() in cases/support/scene.h */
    bool large;    /* see LARGE_WIDTH */
    bool replaced; /* a later window has taken its stencil buffer, so it cannot be used */
    struct canvas *next;
};

static inline struct sample unknown_sample(const struct canvas *canvas)
{
    return (struct sample){canvas->bits ? UNKNOWN : 0, UNKNOWN, UNKNOWN, false};
}

enum winding { COUNTER_CLOCKWISE, CLOCKWISE };
enum facing { FACING_FRONT, FACING_BACK };

/* ---- More canvases. The first two select the new one, or end the case and return NULL.
 * A window must be of the kind that the context was made for. ---- */

/* A seeded canvas on a surface named as in features/formats.h. */
struct canvas *canvas_open(struct test *test, const char *surface, int width, int height);

/* The same, by kind. Unless it is `seeded`, its content is unknown. */
struct canvas *canvas_create(struct test *test, struct surface_kind kind, int width, int height,
                             bool seeded);

/* A canvas of unknown content on a framebuffer object that the case has built, as for a layer or a
 * level, with RGBA8 colour. `like` names the surface that has its format and samples. */
struct canvas *canvas_adopt(struct test *test, GLuint framebuffer, const char *like, int width,
                            int height);

/* Ends the case unless the bound framebuffer object is complete. GL_FRAMEBUFFER_UNSUPPORTED is a
 * skip only if the surface `like` is optional. It does not count as a check. canvas_adopt() calls
 * it. */
bool check_framebuffer(struct test *test, const char *like);

/* Binds it for drawing and reading, and sets the viewport to it. */
void canvas_select(struct test *test, struct canvas *canvas);

/* What a sample must hold. Change it to expect the result of a blit, an upload or the like. */
struct sample *canvas_sample(const struct canvas *canvas, int x, int y, int sample);
size_t canvas_sample_count(const struct canvas *canvas);

struct rect rect_overlap(struct rect first, struct rect second);

/* ---- Seeding and checking the selected canvas. These work under any shadowed state and restore
 * it, but they bind the canvas and the harness's vertex array, and may change the blend func, the
 * raster position and the pixel alignments. Set any other state that bears on them (polygon mode,
 * pixel store and transfer, pixel buffers, active queries) back first. ---- */

void seed_canvas(struct test *test); /* all three buffers, as described above */
void seed_stencil(struct test *test, unsigned value);
void seed_depth(struct test *test, struct rect rect, float depth);

/* Writes the stencil that canvas_sample() holds, into each sample. None may be UNKNOWN. */
void seed_expected_stencil(struct test *test);

/* Checks stencil, colour and depth, in every sample. Afterwards the canvas is black. */
bool check_canvas(struct test *test);

/* Says what a rectangle of the selected canvas shows, so that one check can serve many items. If a
 * check finds its first wrong sample there, this replaces the note of test_note(). */
void note_rect(struct test *test, struct rect rect, const char *format, ...) SP_PRINTF(3);

/* Checks stencil alone, which costs less. Afterwards the colour is UNKNOWN. */
bool check_stencil(struct test *test);

/* Reads one sample of each pixel, where the spec allows several results, and does not count as a
 * check. The caller frees the image. Afterwards the colour is UNKNOWN. */
bool read_stencil(struct test *test, int sample, struct sp_image *image);

/* ---- Drawing, in test->colour at test->depth, with the viewport on the whole canvas ---- */

/* paint_rect(), then expect_rect(). Returns the number of samples that pass. */
unsigned draw_rect(struct test *test, struct rect rect, enum winding winding);

/* The same for the whole canvas, and the winding that has this facing. */
unsigned draw_face(struct test *test, enum facing facing);

/* `points` holds x and y of each vertex, in pixels. */
void paint_rect(struct test *test, struct rect rect, enum winding winding);
void paint_vertices(struct test *test, GLenum mode, const float *points, int count);

/* For a case that makes the draw call itself. `vertices` gets three floats for each point, and must
 * last until that call. */
void load_vertices(struct test *test, const float *points, int count, float *vertices);

/* Expects a fragment in each pixel, subject to rasteriser discard, scissor, sample mask,
 * stencil test, depth test and write masks. Returns the number of samples that pass. */
unsigned expect_fragments(struct test *test, struct rect rect, enum facing facing);

/* The same with the facing that the winding has, unless it is culled. */
unsigned expect_rect(struct test *test, struct rect rect, enum winding winding);

/* Expects a clear that the shadow state does not follow, through rasteriser discard, scissor and
 * write masks. */
void expect_clear(struct test *test, GLbitfield buffers, int32_t stencil, float depth);

/* Expects a stencil value, or UNKNOWN, in every sample of a rectangle. */
void expect_stencil(struct test *test, struct rect rect, int32_t value);

/* Expects an enum colour, or UNKNOWN, in every sample. */
void expect_colour(struct canvas *canvas, int colour);

#endif

/* Writing and reading the pixels of a surface. Each function works on the bound surface, needs the
 * state that surface_enter() gives, and may change any state that restore_case_state() restores. */
#ifndef SUITE_SURFACE_ACCESS_H
#define SUITE_SURFACE_ACCESS_H

#include "runtime/services.h"
#include "surface/surface.h"

enum { ALL_SAMPLES = -1 };

/* Binds the surface, and calls save_case_state() with the viewport on all of it. */
struct saved_state surface_enter(struct test *test, const struct surface *surface);

/* Chooses the surface's read and write methods by a self-test, which runs once a process for each
 * API and kind of surface. Leaves the surface bound. Fails the case if no pair of them works. */
bool surface_self_test(struct test *test, struct surface *surface);

/* Whether surface_self_test() would make any GL call. */
bool surface_needs_self_test(struct test *test, const struct surface *surface);

/* Whether single samples can be written and read. */
bool surface_has_sample_mask(const struct test *test, const struct surface *surface);

/* Restricts draws to one sample, or with ALL_SAMPLES lifts the restriction. */
void surface_choose_sample(struct test *test, int sample);

/* Returns false, and writes nothing, if the context does not offer the method. */
bool surface_write(struct test *test, const struct surface *surface, const struct sp_image *image);

/* Whether surface_read() leaves the colour buffer, and all state, as they were. */
bool surface_reads_directly(const struct surface *surface);

/* Reads the corner that has the shape of `image`. With ALL_SAMPLES, it returns the index of the
 * first pixel whose samples differ; otherwise, and if there is none, the number of pixels. */
size_t surface_read(struct test *test, const struct surface *surface, int sample,
                    struct sp_image *image);

/* Reads resolved colour, four bytes a pixel. It needs no particular state, if single-sampled. */
void surface_read_colour(struct test *test, const struct surface *surface, struct rect rect,
                         uint8_t *rgba);

/* Writes depth alone. */
void surface_paint_depth(struct test *test, const struct surface *surface, struct rect rect,
                         float depth);

/* How near a depth must be, beyond the buffer's own rounding. */
enum depth_tolerance {
    DEPTH_WITHIN_FLOAT, /* a few units in the last place of a float */
    DEPTH_WITHIN_SPEC, /* a few operations, each right to 1 part in 10^5 (GL 4.6 section 2.3.4.1) */
};

/* Makes the colour red where the depth is as given, green where it is more, and black elsewhere. */
void surface_bracket_depth(struct test *test, const struct surface *surface, int sample,
                           float depth, enum depth_tolerance tolerance);

/* Whether the driver misses DEPTH_WITHIN_FLOAT, for this depth or for some others, when it only
 * clears and draws depth on another surface of the kind. Leaves `surface` bound. */
bool surface_has_coarse_depth(struct test *test, const struct surface *surface, float depth);

/* Clears the colour buffer to a grey that no case draws, and returns whether that can be seen. If
 * so, the second returns whether nothing has been drawn since. Both discard GL errors. */
bool surface_make_grey(struct test *test, const struct surface *surface);
bool surface_is_grey(struct test *test, const struct surface *surface);

/* Whether a plain draw, with every test off, covers no pixel. */
bool surface_drops_draws(struct test *test, const struct surface *surface);

/* Draws a rectangle with whatever state and program there are. */
void surface_paint(struct test *test, const struct surface *surface, struct rect rect, float depth,
                   bool clockwise);

/* Six vertices of three floats, for the same rectangle. */
void surface_corners(const struct surface *surface, struct rect rect, float depth, bool clockwise,
                     float *vertices);

/* Clears all of the colour buffer to black. */
void surface_clear_colour(struct test *test);

/* A value that depends on the position in a way that no flip, shift or transposition keeps. Each
 * block of 32 by 8 pixels holds every value of up to 8 bits, or the boundary values of more. */
unsigned stencil_pattern(int x, int y, int bits);

/* ---- record_check.c: the last lines of a reproducer. Each function removes the reads recorded
 * since `mark`, and records the shortest check of one wrong sample. Without a recorder it does
 * nothing. ---- */

struct sample_position {
    int x, y;
    int sample; /* or ALL_SAMPLES */
};

void record_stencil_check(struct test *test, const struct surface *surface,
                          struct call_log_mark mark, struct sample_position position,
                          unsigned expected);
void record_colour_check(struct test *test, const struct surface *surface,
                         struct call_log_mark mark, struct sample_position position,
                         enum colour expected);
void record_depth_check(struct test *test, const struct surface *surface, struct call_log_mark mark,
                        struct sample_position position, float expected,
                        enum depth_tolerance tolerance);

#endif

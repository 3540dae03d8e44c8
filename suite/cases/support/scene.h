/* The few states and draws that most cases share. Sharing them keeps down the number of states that
 * a driver such as llvmpipe has to compile. */
#ifndef SUITE_CASES_SCENE_H
#define SUITE_CASES_SCENE_H

#include "harness/case.h"

/* A tile has room for every stored value under both depth outcomes, once for each facing. */
enum { TILE_WIDTH = 64, TILE_HEIGHT = 16 };

/* It compares with the seeded depths as DEPTH_MIDDLE does, and fails GL_LESS where that has been
 * drawn. */
#define DEPTH_BEHIND_MIDDLE 0.5625F

/* For a row of the family `unsized`. A driver may lay out a texture of the internal format
 * GL_DEPTH_STENCIL as the application's data is, and so unlike any of its sized formats. */
#define UNSIZED .surfaces = "unsized_texture", .contexts = CONTEXT_COMPAT | CONTEXT_ES

/* ---- States. Each fits the selected canvas's depth, and uses only the ops of GL 1.1. ---- */

/* The value that lies in the canvas's range where `byte` lies in 0 to 255. */
int32_t scaled(const struct test *test, unsigned byte);

/* `byte` repeated, and cut to the canvas's bits. */
uint32_t fitted(const struct test *test, unsigned byte);

/* Two states that differ in every item. Each has three different ops, and partial masks. */
struct sref_face first_face(const struct test *test);
struct sref_face second_face(const struct test *test);

/* Masks of all ones, and a ref in the middle of the range. */
struct sref_face simple_face(const struct test *test, enum sref_func func, enum sref_op sfail,
                             enum sref_op dpfail, enum sref_op dppass);

bool has_separate_state(const struct test *test);
int op_count(const struct test *test); /* 6 without the wrapping ops */

/* Each enables the stencil test and the depth test. The last sets the "busy" state: first_face()
 * for front faces and, if the context has separate state, second_face() for back faces. */
void use_face(struct test *test, struct sref_face face);
void use_faces(struct test *test, struct sref_face front, struct sref_face back);
void use_busy_state(struct test *test);

/* The busy state, and the plain ones for which drivers have short cuts. Returns false, and sets
 * nothing, once `index` is past the last. */
bool use_typical_state(struct test *test, int index);

/* Stencil, depth and culling state that rejects or corrupts everything, to catch a command that is
 * wrongly subject to it. It leaves the write masks alone. */
void use_hostile_state(struct test *test);

void set_enabled(struct test *test, GLenum capability, bool enabled);
void set_colour_writes(struct test *test, bool enabled);
void use_fixed_function(struct test *test);
void use_scissor(struct test *test, struct rect box);

/* ---- Draws ---- */

/* Fills `points` with x and y of the six vertices of two triangles, and returns its end. */
float *rect_points(float *points, struct rect rect, enum winding winding);

/* One draw call: counter-clockwise over the left half of `rect`, clockwise over the right. Returns
 * the number of samples that pass. */
unsigned draw_both_windings(struct test *test, struct rect rect);

struct rect tile_at(int index);

/* The same on the selected canvas. A large one is cut into three tiles instead. */
struct rect canvas_tile(const struct test *test, int index);

/* Draws both windings on the canvas's next unused tile. It reads nothing back unless the canvas has
 * run out of tiles, in which case it calls check_and_seed() first. */
void draw_next_tile(struct test *test);
void draw_typical_states(struct test *test); /* each on the next tile */

/* use_busy_state(), then draw_both_windings(). */
void draw_in_busy_state(struct test *test, struct rect rect);

/* Checks the canvas, and seeds it again if it was right. */
bool check_and_seed(struct test *test);

/* Draws both windings over the whole canvas, checks it, and seeds it again. */
bool check_draw(struct test *test);

/* ---- Content ---- */

/* Seeds stencil, alike in all samples, with pseudo-random values; each salt gives others. */
void seed_noise(struct test *test, unsigned salt);

/* Skips the case unless samples can be written and read one by one. */
bool require_single_samples(struct test *test);

/* Seeds stencil with noise that differs from sample to sample, or skips the case. */
void seed_each_sample(struct test *test);

/* A seeded canvas of the selected one's kind, with the depth halves side by side and, unless it is
 * large, noise for stencil. The selection stays as it was. NULL if the case cannot go on. */
struct canvas *open_source(struct test *test, int width, int height);

/* Selects a canvas and checks it. */
bool check_other_canvas(struct test *test, struct canvas *canvas);

/* Makes everything in a rectangle UNKNOWN. */
void forget_rect(struct canvas *canvas, struct rect rect);

bool rect_holds(struct rect rect, int x, int y);

#endif

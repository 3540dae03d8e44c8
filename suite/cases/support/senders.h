/* Every way of sending vertices or images down the pipeline, as data. A sender covers a tile of
 * tile_draws.h, and makes no GL call after the one that ends its last primitive. */
#ifndef SUITE_CASES_SENDERS_H
#define SUITE_CASES_SENDERS_H

#include "cases/support/tile_draws.h"

/* The value of a sender in an axis is its GL function, with any of these. */
enum {
    SENDER_FUNCTION = 0xffff,
    SENDER_FIXED = 1 << 16,  /* fixed function, in a compatibility context */
    SENDER_CLIENT = 1 << 17, /* arrays in client memory */
    SENDER_STRIPS = 1 << 18, /* a strip and a polygon, in a glBegin each */
};

/* Axes. Commands of the first two can be compiled into a display list. The images need a window,
 * where Mesa gives them the right facing. */
extern const struct choice listable_senders[], image_senders[], unlistable_senders[];

enum {
    SENDER_ROW = 3,    /* a one-dimensional evaluator covers only this row of its tile */
    INDIRECT_WORDS = 5 /* in each command of the indirect buffer */
};

struct sender {
    enum sp_gl_function function;
    int flags;
    struct tile_draws *tiles;
    GLuint lists, feedback;
    GLushort indices[MAX_TILES * TILE_VERTICES];
};

/* Skips the case unless the context can use the sender. Returns test_running(). */
bool sender_require(struct test *test, int value);

/* Sets up for tiles that have been loaded. tiles_draw() goes on working. */
void sender_open(struct test *test, struct sender *sender, int value, struct tile_draws *tiles);

/* Sends the tile, and expects the result. A draw from transform feedback can start only at the
 * first vertex, so it leaves the array pointing at this tile. */
void sender_send(struct test *test, const struct sender *sender, int tile);

/* Goes back to the harness's program and vertex array. */
void sender_close(struct test *test, const struct sender *sender);

#endif

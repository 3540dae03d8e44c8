/* Drawing with a set of features in force, and checking the result. */
#ifndef SUITE_CASES_FEATURE_DRAW_H
#define SUITE_CASES_FEATURE_DRAW_H

#include "cases/features/support/feature.h"

/* There is a tile for each stencil state and each subset of the features that have TRAIT_HIDES. */
enum { FEATURE_TILES = 4 };

/* For the row of a case that calls draw_beside_features(). */
#define FEATURE_CANVAS                                                                             \
    .width = (FEATURE_TILES * TILE_WIDTH), .unseeded = true, .restores_state = true

/* The canvases that a case keeps from one set of features to the next. */
struct feature_canvases {
    struct canvas *plain;  /* the one that the case started with */
    struct canvas *window; /* NULL until a set needs it */
};

/* Seeds a canvas, starts the features, draws both faces in the busy state, and stops the features.
 * That canvas stays selected, for the caller to check. With `wrapping_ops`, it also draws with the
 * ops that the busy state lacks. */
void draw_beside_features(struct test *test, struct feature_canvases *canvases,
                          const struct feature_list *features, bool wrapping_ops);

/* Draws in the same way and checks the canvas, but it first takes out of the list the features that
 * the context lacks, or refuses beside a later one. Those in the list of names `required` stay, and
 * the case is skipped if the context lacks one. */
void check_offered_features(struct test *test, struct feature_list *features, const char *required,
                            bool wrapping_ops);

#endif

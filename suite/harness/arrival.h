/* Tells wrong stencil from a draw that never reached the stencil test, as when a driver loses its
 * vertices. A case whose canvas is wrong is run again, and this time each of its draws is made with
 * the per-fragment tests off, on grey. One that should have had fragments, and leaves all of the
 * grey, did not arrive. */
#ifndef SUITE_HARNESS_ARRIVAL_H
#define SUITE_HARNESS_ARRIVAL_H

#include "harness/test.h"

/* All zeros is that of a case that has not yet run. */
struct arrival {
    bool suspected;      /* a canvas was wrong after a draw */
    unsigned checks;     /* of canvases: those made in the first run, or those left in the second */
    bool watching;       /* this is the second run */
    unsigned draws;      /* that it has watched */
    bool on_grey;        /* the draw in progress is being watched */
    struct mirror saved; /* the case's state for that draw */
    const char *empty;   /* the function of the last draw, if it covered nothing */
    size_t draws_expected; /* how many the model had been told of by then */
    const char *lost;      /* the answer: the function of a draw that did not arrive, or NULL */
};

void arrival_start_watching(struct arrival *arrival);

/* Around each call that the case itself makes in the second run. */
void arrival_before(struct test *test, const struct call *call);
void arrival_after(struct test *test, const struct call *call);

/* A case tells the model of a draw after making it, so each is judged at the next draw or check.
 * The last needs this, at the end of the case. */
void arrival_judge_last_draw(struct test *test);

/* At each check of a canvas. Returns whether it is to be made, which it is only in the first run.
 */
bool arrival_allows_check(struct test *test);

#endif

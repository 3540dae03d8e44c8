/* The canvases of the running case, and the draws that it has made on them. Private to this
 * folder. */
#ifndef SUITE_HARNESS_CANVAS_SET_H
#define SUITE_HARNESS_CANVAS_SET_H

#include "harness/canvas.h"
#include "surface/access.h"

/* The state of dropped_draws.c. */
struct dropped_draws {
    bool suspected;  /* a canvas was wrong after a draw */
    unsigned checks; /* of canvases: those made in the first run, or those left in the second */
    bool watching;   /* this is the second run */
    unsigned draws;  /* that it has watched */
    bool on_grey;    /* the draw in progress is being watched */
    struct shadow_state saved; /* the case's state for that draw */
    const char *empty;         /* the function of the last draw, if it covered nothing */
    size_t draws_expected;     /* how many the model had been told of by then */
    const char *dropped;       /* the result: the function of a draw that was dropped, or NULL */
};

/* It starts zeroed. */
struct canvas_set {
    struct canvas *list;
    struct drawn_state draws[MAX_LISTED_DRAWS]; /* a ring buffer */
    size_t draw_count;
    struct dropped_draws detector;
    struct {
        struct rect_note {
            const struct canvas *canvas;
            struct rect rect;
            char text[256];
        } * items;
        size_t count, capacity;
    } notes; /* where they overlap, the last holds */
};

/* surface_kind_parse(), but it ends the case if there is no such surface. */
bool canvas_parse_kind(struct test *test, struct surface_kind *kind, const char *name);

void canvas_free_all(struct test *test);

/* For the call log: the selected canvas, and the state of the case. */
struct canvas_event canvas_event_of(const struct test *test);

/* Updates the selected canvas's expected values after a call, if that is a clear. */
void canvas_follow(struct test *test, const struct call *call);

/* Called around each call that the case itself makes. They do nothing in the first run. */
void dropped_draws_before(struct test *test, const struct call *call);
void dropped_draws_after(struct test *test, const struct call *call);

/* A case tells the model of a draw after making it, so each draw is assessed at the next draw or
 * check. Call this at the end of the case, for the last one. */
void dropped_draws_assess_last(struct test *test);

/* Call this at each check of a canvas. Returns whether to make the check: only in the first run. */
bool dropped_draws_allow_check(struct test *test);

#endif

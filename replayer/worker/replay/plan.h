/* What the look-ahead has found out about a drawable, before the replay gets that far. */
#ifndef REPLAYER_WORKER_REPLAY_PLAN_H
#define REPLAYER_WORKER_REPLAY_PLAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A window that the capture gives no size to is at least this large, as it is in glretrace. */
enum { DEFAULT_WINDOW_SIZE = 32 };

/* A position counts the calls in the order in which they are read, which with threads is not that
 * of their numbers. */
struct planned_size {
    uint64_t position; /* from which the window has this size */
    int64_t width, height;
    bool guessed; /* the real window may have had stencil beyond it */
    bool cleared; /* all stencil is cleared before anything is drawn at this size */
};

/* The look-ahead's drawable and the replay's each hold a reference. */
struct drawable_plan {
    struct {
        struct planned_size *items; /* of a window; the first is in force, and there is one */
        size_t count, capacity;
    } sizes;
    bool config_learnt; /* the look-ahead sets it with each discovery, and the replay clears it */
    struct drawable_plan *next; /* in a plan_queue */
    unsigned references;
};

/* The plans of drawables that only the look-ahead has made so far. Both make the same drawables in
 * the same order. All zeros is empty. */
struct plan_queue {
    struct drawable_plan *first, *last;
};

/* Each result comes with one reference. If the queue is empty, the second makes a plan. */
struct drawable_plan *plan_add(struct plan_queue *queue);
struct drawable_plan *plan_take(struct plan_queue *queue);
void plan_release(struct drawable_plan *plan);
void plan_queue_free(struct plan_queue *queue);

/* Sets the size from its position on, in place of any later ones. */
void plan_set_size(struct drawable_plan *plan, struct planned_size size);

/* The size at a position. Those before it are forgotten. */
const struct planned_size *plan_size_at(struct drawable_plan *plan, uint64_t position);

#endif

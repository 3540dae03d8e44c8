#include "worker/replay/plan.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static struct drawable_plan *plan_create(void)
{
    struct drawable_plan *plan = sp_alloc(1, sizeof *plan);
    plan->references = 1;
    *SP_APPEND(&plan->sizes) =
        (struct planned_size){0, DEFAULT_WINDOW_SIZE, DEFAULT_WINDOW_SIZE, .guessed = true};
    return plan;
}

struct drawable_plan *plan_add(struct plan_queue *queue)
{
    struct drawable_plan *plan = plan_create();
    plan->references++;
    *(queue->first ? &queue->last->next : &queue->first) = plan;
    return queue->last = plan;
}

struct drawable_plan *plan_take(struct plan_queue *queue)
{
    struct drawable_plan *plan = queue->first;
    if (!plan)
        return plan_create();
    queue->first = plan->next;
    return plan;
}

void plan_release(struct drawable_plan *plan)
{
    if (--plan->references > 0)
        return;
    free(plan->sizes.items);
    free(plan);
}

void plan_queue_free(struct plan_queue *queue)
{
    while (queue->first)
        plan_release(plan_take(queue));
}

void plan_set_size(struct drawable_plan *plan, struct planned_size size)
{
    struct planned_size *last = &plan->sizes.items[plan->sizes.count - 1];
    for (; plan->sizes.count > 1 && last->position > size.position; last--)
        plan->sizes.count--;
    if (last->position >= size.position)
        *last = size;
    else if (last->width != size.width || last->height != size.height ||
             last->guessed != size.guessed)
        *SP_APPEND(&plan->sizes) = size;
}

const struct planned_size *plan_size_at(struct drawable_plan *plan, uint64_t position)
{
    struct planned_size *sizes = plan->sizes.items;
    size_t past = 0;
    while (past + 1 < plan->sizes.count && sizes[past + 1].position <= position)
        past++;
    plan->sizes.count -= past;
    if (past > 0)
        memmove(sizes, sizes + past, plan->sizes.count * sizeof *sizes);
    return sizes;
}

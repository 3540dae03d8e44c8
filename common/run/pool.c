#include "run/pool.h"

#include "base/text.h"
#include "process/parent.h"

#include <stdlib.h>
#include <string.h>

/* A driver that has worked, and then fails to start this often in a row, is gone for good. */
enum { MAX_FAILED_STARTS = 3 };

struct sp_pool_slot {
    const struct sp_task *task; /* NULL when idle */
    unsigned group;             /* of its latest task */
    bool announced;             /* its worker has a driver, and so has been sent the task */
    double start;
    struct sp_result first_try; /* named only during a second try */
};

struct sp_pool_state {
    const struct sp_pool *pool;
    const struct sp_task *tasks;
    size_t count;
    bool *taken;
    size_t first_free;
    struct sp_worker **workers;
    struct sp_pool_slot *slots;
    bool ready;
    int failed_starts;
};

static bool is_group_busy(const struct sp_pool_state *state, unsigned group)
{
    for (size_t i = 0; group && i < state->pool->jobs; i++) {
        if (state->slots[i].task && state->slots[i].group == group)
            return true;
    }
    return false;
}

/* A group stays with the worker that has its code compiled, until there is nothing else to do. */
static const struct sp_task *take_task(struct sp_pool_state *state, unsigned group)
{
    while (state->first_free < state->count && state->taken[state->first_free])
        state->first_free++;
    if (state->first_free == state->count)
        return NULL;
    size_t choice = state->count;
    for (size_t i = state->first_free; i < state->count && (group || choice == state->count); i++) {
        if (state->taken[i])
            continue;
        if (group && state->tasks[i].group == group) {
            choice = i;
            break;
        }
        if (choice == state->count && !is_group_busy(state, state->tasks[i].group))
            choice = i;
    }
    if (choice == state->count)
        choice = state->first_free;
    state->taken[choice] = true;
    return &state->tasks[choice];
}

static void send_task(struct sp_pool_state *state, size_t index)
{
    const struct sp_run_plan *plan = state->pool->plan;
    struct sp_pool_slot *slot = &state->slots[index];
    const char *argument = slot->task->argument;
    if (plan->starting && !slot->first_try.name)
        plan->starting(plan->user, slot->task);
    slot->start = sp_now();
    /* The argument may be a path, which need not be UTF-8 as JSON must. */
    sp_worker_send(state->workers[index], json_pack("{ss}", "name", slot->task->name), argument,
                   argument ? strlen(argument) + 1 : 0);
}

static void stop_worker(struct sp_pool_state *state, size_t index)
{
    sp_worker_stop(state->workers[index]);
    state->workers[index] = NULL;
    state->slots[index].announced = false;
}

/* Gives each slot a task and a worker, while there are tasks. */
static bool fill_slots(struct sp_pool_state *state, bool *busy, struct sp_error *error)
{
    const struct sp_pool *pool = state->pool;
    *busy = false;
    for (size_t i = 0; i < pool->jobs; i++) {
        struct sp_pool_slot *slot = &state->slots[i];
        if (!slot->task) {
            slot->task = take_task(state, slot->group);
            if (!slot->task) {
                stop_worker(state, i);
                continue;
            }
            slot->group = slot->task->group;
            if (slot->announced)
                send_task(state, i);
        }
        if (!state->workers[i])
            state->workers[i] = sp_worker_start(pool->spec, pool->plan->role, pool->plan->settings,
                                                pool->timeout, error);
        if (!state->workers[i])
            return false;
        *busy = true;
    }
    return true;
}

static bool finish_task(struct sp_pool_state *state, size_t index, struct sp_result *result,
                        struct sp_error *error)
{
    const struct sp_pool *pool = state->pool;
    struct sp_pool_slot *slot = &state->slots[index];
    const struct sp_task *task = slot->task;
    free(result->name);
    result->name = sp_copy_text(task->name);
    result->seconds = sp_now() - slot->start;
    if (slot->first_try.name) {
        /* Two different ways of going wrong make no flake, nor does a try that checked nothing. */
        if (sp_status_successful(result->outcome) !=
                sp_status_successful(slot->first_try.outcome) &&
            result->outcome != SP_SKIP && result->outcome != SP_MISSING)
            slot->first_try.retried_as = sp_copy_text(sp_status_name(result->outcome));
        sp_result_free(result);
        *result = slot->first_try;
        slot->first_try = (struct sp_result){0};
    } else if (pool->wants_retry && pool->wants_retry(pool->user, result)) {
        slot->first_try = *result;
        stop_worker(state, index);
        return true;
    }
    slot->task = NULL;
    return pool->finished(pool->user, task, result, error);
}

static bool on_start(struct sp_pool_state *state, const struct sp_event *event,
                     struct sp_error *error)
{
    if (event->kind != SP_EVENT_MESSAGE) {
        stop_worker(state, event->index);
        if (state->ready && ++state->failed_starts < MAX_FAILED_STARTS)
            return true;
        if (event->kind == SP_EVENT_ERROR)
            return sp_fail(error, event->error.code, "%s", event->error.message);
        return sp_fail(error, SP_EXIT_TARGET, "target '%s' does not start: %s",
                       state->pool->spec->text, event->error.message);
    }
    state->failed_starts = 0;
    if (!state->ready && !state->pool->ready(state->pool->user, event->message.header, error))
        return false;
    state->ready = true;
    state->slots[event->index].announced = true;
    send_task(state, event->index);
    return true;
}

static bool on_result(struct sp_pool_state *state, const struct sp_event *event,
                      struct sp_error *error)
{
    struct sp_result result = {0};
    bool reusable = false;
    if (event->kind != SP_EVENT_MESSAGE) {
        sp_result_set(&result, event->kind == SP_EVENT_TIMEOUT ? SP_TIMEOUT : SP_CRASH, "%s",
                      event->error.message);
        result.worker_died = true;
        result.position = event->position;
        result.detail = event->detail;
    } else if (sp_result_from_json(&result, event->message.header)) {
        reusable = json_is_true(json_object_get(event->message.header, "reusable"));
    } else {
        sp_result_set(&result, SP_CRASH, "the worker's result is garbled");
    }
    if (!reusable || state->pool->plan->isolate)
        stop_worker(state, event->index);
    return finish_task(state, event->index, &result, error);
}

bool sp_pool_run(const struct sp_pool *pool, const struct sp_task *tasks, size_t count,
                 struct sp_error *error)
{
    struct sp_pool_state state = {.pool = pool,
                                  .tasks = tasks,
                                  .count = count,
                                  .taken = sp_alloc(count, sizeof(bool)),
                                  .workers = sp_alloc(pool->jobs, sizeof(struct sp_worker *)),
                                  .slots = sp_alloc(pool->jobs, sizeof(struct sp_pool_slot))};
    bool busy = false;
    bool going = fill_slots(&state, &busy, error);
    while (going && busy) {
        struct sp_event event;
        sp_worker_wait(state.workers, pool->jobs, &event);
        if (event.kind == SP_EVENT_INTERRUPT)
            going = sp_fail(error, SP_EXIT_FAILURES, "%s", event.error.message);
        else if (state.slots[event.index].announced)
            going = on_result(&state, &event, error);
        else
            going = on_start(&state, &event, error);
        sp_message_free(&event.message);
        going = going && fill_slots(&state, &busy, error);
    }
    for (size_t i = 0; i < pool->jobs; i++) {
        stop_worker(&state, i);
        sp_result_free(&state.slots[i].first_try);
    }
    free(state.slots);
    free(state.workers);
    free(state.taken);
    return going;
}

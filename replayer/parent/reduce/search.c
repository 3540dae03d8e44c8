/* Chooses what to drop next. A replay costs far more than anything else here, so the graph removes
 * all that it can, and the search asks the driver only about the rest, many calls at a time. */
#include "parent/reduce/reduction.h"

#include "base/memory.h"
#include "parent/reduce/scan.h"

#include <stdlib.h>

/* Once so many calls of a stage have proved to be needed, another approach is worth a try. */
enum { MANY_NEEDED = 8 };

struct stage {
    const char *name;
    unsigned classes;    /* a bit for each enum call_class */
    bool earlier_frames; /* it takes the commands of those as well */
};

#define ONLY(class) (1U << CLASS_##class)

static const struct stage frames = {"earlier frames", 0, true};
static const struct stage frames_and_draws = {"earlier frames and other draws", ONLY(DRAW), true};
static const struct stage commands[] = {{"draws", ONLY(DRAW), false},
                                        {"clears", ONLY(CLEAR), false}};
/* Those that are least likely to be needed come first, since they take other calls with them. */
static const struct stage settings[] = {
    {"queries of configs", ONLY(CONFIG), false},
    {"colours and textures", ONLY(COLOUR), false},
    {"other state", ONLY(OTHER), false},
    {"programs, matrices and framebuffers", ONLY(GEOMETRY), false},
    {"arrays and buffers", ONLY(DATA), false},
    {"stencil state", ONLY(STENCIL), false},
    /* A small triangle may make a fragment in only one position, which fixes every matrix. */
    {"vertices", ONLY(VERTEX), false},
};

struct search {
    struct reduction *reduction;
    struct node *nodes;
    struct call_list chosen, candidate;
    const char *stage;
    bool prune;
    bool any_stayed; /* of the calls that were last to be dropped, since another call needs it */
    uint32_t add_before; /* the clear that gets ADDED_CALL, or 0 */
};

/* Whether a draw may now read data that is undefined, or beyond the end of a buffer. No error shows
 * that, so such a candidate has to give exactly the same wrong pixels. */
static bool may_lack_data(const struct search *search)
{
    const struct call_list *best = &search->reduction->best;
    bool *is_set = sp_alloc(search->reduction->graph.state_count + 1, sizeof *is_set);
    bool lacks = false;
    for (size_t i = 0; i < best->count; i++) {
        const struct node *node = &search->nodes[best->items[i]];
        is_set[node->state] |= node->kept && node->state;
        /* A crash has no pixels to compare, and would otherwise keep every such command. */
        bool counts = node->owner ? search->reduction->graph.objects.items[node->owner].used
                                  : search->reduction->verdict.pixels != NULL;
        if (node->dropped && !node->kept && counts)
            lacks |= node->supply == SUPPLIES_DATA || (node->supply && is_set[node->state]);
    }
    free(is_set);
    return lacks;
}

static void add_call(struct call_list *calls, uint32_t before)
{
    *SP_APPEND(calls) = ADDED_CALL;
    for (size_t i = calls->count - 1; i > 0 && calls->items[i - 1] >= before; i--) {
        calls->items[i] = calls->items[i - 1];
        calls->items[i - 1] = ADDED_CALL;
    }
}

/* Tries the best without the chosen calls from `first` up to `end`. On false, one is needed. */
static bool try_without(struct search *search, size_t first, size_t end)
{
    struct reduction *reduction = search->reduction;
    const struct call_list *candidate = &search->candidate;
    if (!reduction->end && sp_now() > reduction->deadline)
        reduction->end = REDUCTION_OUT_OF_TIME;
    if (reduction->end)
        return false;
    for (size_t i = first; i < end; i++)
        search->nodes[search->chosen.items[i]].dropped = true;
    search->any_stayed = false;
    graph_slice(&reduction->graph, &reduction->best, search->prune, &search->candidate);
    bool same_pixels = search->prune && may_lack_data(search);
    for (size_t i = first; i < end; i++) {
        search->nodes[search->chosen.items[i]].dropped = false;
        search->any_stayed |= search->nodes[search->chosen.items[i]].kept;
    }
    if (candidate->count == reduction->best.count)
        return true;

    if (search->add_before)
        add_call(&search->candidate, search->add_before);
    uint64_t hash = 0;
    for (size_t i = 0; i < candidate->count; i++)
        hash = hash_add(hash, candidate->items[i]);
    if (sp_map_find(&reduction->rejected, hash) || (same_pixels && !reduction->verdict.pixels))
        return false;
    reduction->progress(reduction, search->stage);
    if (candidate_try(reduction, candidate, same_pixels))
        return true;
    sp_map_put(&reduction->rejected, hash, 0);
    return false;
}

/* Drops as many of the chosen calls as it can, the earliest first. Having bisected its way to one
 * that is needed, it expects the next about as far on. Returns false if it has given up at
 * `max_needed` such calls. */
static bool drop_chosen(struct search *search, size_t max_needed)
{
    size_t count = search->chosen.count, step = count, after_needed = 0;
    for (size_t first = 0; first < count && !search->reduction->end;) {
        size_t end = count - first < step ? count : first + step;
        if (try_without(search, first, end)) {
            first = end;
            step *= 2;
            continue;
        }
        bool certain = true; /* that the range holds a call which is needed */
        while (end - first > 1) {
            size_t middle = first + (end - first) / 2;
            bool dropped = try_without(search, first, middle);
            certain = !dropped || (certain && !search->any_stayed);
            *(dropped ? &first : &end) = middle;
        }
        if (!certain && try_without(search, first, end)) {
            first = end;
            continue;
        }
        search->nodes[search->chosen.items[first]].essential = true;
        step = first > after_needed ? first - after_needed : 1;
        first = after_needed = end;
        if (--max_needed == 0)
            return false;
    }
    return true;
}

static void choose(struct search *search, const struct stage *stage)
{
    const struct reduction *reduction = search->reduction;
    search->stage = stage->name;
    search->chosen.count = 0;
    for (size_t i = 0; i < reduction->best.count; i++) {
        uint32_t call = reduction->best.items[i];
        const struct node *node = &search->nodes[call];
        bool command = node->purpose == PURPOSE_COMMAND;
        if (call != reduction->graph.fault && !node->essential &&
            (command || node->purpose == PURPOSE_SETS || node->pinned) &&
            (stage->classes >> node->call_class & 1 ||
             (stage->earlier_frames && command && !node->supply &&
              call < reduction->graph.frame_start)))
            *SP_APPEND(&search->chosen) = call;
    }
}

/* Calls that add up, such as a chain of translations, may be droppable only together. This tries
 * each half of the chosen calls, then each quarter and each eighth, the latest first. */
static bool drop_a_run(struct search *search)
{
    size_t count = search->chosen.count, before = search->reduction->best.count;
    for (size_t parts = 2; parts <= 8 && count >= 2 * parts; parts *= 2) {
        for (size_t part = parts; part > 0; part--) {
            try_without(search, count * (part - 1) / parts, count * part / parts);
            if (search->reduction->best.count < before)
                return true;
        }
    }
    return false;
}

/* Returns whether the best has become smaller. */
static bool run_stages(struct search *search, const struct stage *stages, size_t count)
{
    size_t before = search->reduction->best.count;
    for (size_t i = 0; i < count; i++) {
        choose(search, &stages[i]);
        if (drop_chosen(search, MANY_NEEDED))
            continue;
        do
            choose(search, &stages[i]);
        while (drop_a_run(search));
        drop_chosen(search, SIZE_MAX);
    }
    return search->reduction->best.count < before;
}

static bool try_whole_stage(struct search *search, const struct stage *stage)
{
    choose(search, stage);
    return try_without(search, 0, search->chosen.count);
}

/* A faulty driver can depend on calls that have no effect by the specification. This finds them
 * among those that the graph would leave out, and pins them. */
static void drop_calls_without_effect(struct search *search)
{
    struct reduction *reduction = search->reduction;
    search->stage = "calls that have no effect";
    search->chosen.count = 0;
    if (try_without(search, 0, 0))
        return;
    for (size_t i = 0; i < reduction->best.count; i++) {
        if (!search->nodes[reduction->best.items[i]].kept)
            *SP_APPEND(&search->chosen) = reduction->best.items[i];
    }
    search->prune = false;
    drop_chosen(search, SIZE_MAX);
    search->prune = true;
    for (size_t i = 0; i < search->chosen.count; i++)
        search->nodes[search->chosen.items[i]].pinned = true;
}

/* What was essential may no longer be, once other calls have gone. */
static void reconsider(struct search *search, bool commands_only)
{
    const struct call_list *best = &search->reduction->best;
    for (size_t i = 0; i < best->count; i++) {
        struct node *node = &search->nodes[best->items[i]];
        node->essential &= commands_only && node->purpose != PURPOSE_COMMAND;
    }
}

/* It can take hundreds of draws to count up to the value that shows a fault. This has the last
 * clear store that value instead. */
static void clear_in_place_of_draws(struct search *search)
{
    struct reduction *reduction = search->reduction;
    if (!reduction->graph.fault_draws || reduction->verdict.before <= 0)
        return;
    for (size_t i = 0; reduction->best.items[i] != reduction->graph.fault; i++) {
        if (search->nodes[reduction->best.items[i]].clears_stencil)
            search->add_before = reduction->best.items[i];
    }
    reduction->added_clear_value = reduction->verdict.before;
    reconsider(search, true);
    if (search->add_before)
        try_whole_stage(search, &commands[0]);
    search->add_before = 0;
}

static void drop_in_stages(struct search *search)
{
    if (!try_whole_stage(search, &frames_and_draws) && !try_whole_stage(search, &frames) &&
        !try_whole_stage(search, &commands[0]))
        drop_calls_without_effect(search);

    choose(search, &frames);
    bool few = drop_chosen(search, MANY_NEEDED);
    choose(search, &commands[0]);
    if (!few || !drop_chosen(search, MANY_NEEDED))
        clear_in_place_of_draws(search);
    run_stages(search, commands, SP_COUNT(commands));
    do {
        reconsider(search, false);
        /* A second round finds the calls that only other calls needed in the first. */
        while (run_stages(search, settings, SP_COUNT(settings)))
            continue;
        reconsider(search, true);
    } while (run_stages(search, commands, SP_COUNT(commands)));
}

/* Later calls may be needed too: they can be the first to show the config of a window. */
static bool write_first_result(struct reduction *reduction, bool cut)
{
    struct graph *graph = &reduction->graph;
    struct call_list calls = {0};
    reduction->progress(reduction, cut ? "the calls after the fault" : "nothing");
    graph_free(graph);
    if (!graph_read(graph, reduction->job.path, &reduction->job.options.limits,
                    reduction->original.call, cut, &reduction->error))
        reduction->end = REDUCTION_FAILED;
    for (uint32_t call = 1; call + 1 < graph->nodes.count; call++)
        *SP_APPEND(&calls) = call;
    bool accepted = !reduction->end && candidate_try(reduction, &calls, false);
    free(calls.items);
    return accepted;
}

void reduction_run(struct reduction *reduction)
{
    if (!write_first_result(reduction, true) &&
        (reduction->end || !write_first_result(reduction, false))) {
        if (!reduction->end)
            sp_error_set(&reduction->error, SP_EXIT_FAILURES,
                         "a second replay of the whole trace does not show the same fault, so the "
                         "fault is intermittent, and cannot be reduced");
        reduction->end = REDUCTION_FAILED;
        return;
    }
    reduction->deadline = sp_now() + reduction->budget;
    struct search search = {reduction, reduction->graph.nodes.items, .prune = true};
    drop_in_stages(&search);
    free(search.chosen.items);
    free(search.candidate.items);
    if (reduction->end != REDUCTION_FAILED)
        candidate_confirm(reduction);
}

void reduction_free(struct reduction *reduction)
{
    trace_verdict_free(&reduction->original);
    trace_verdict_free(&reduction->verdict);
    trace_verdict_free(&reduction->verdict_against);
    free(reduction->best.items);
    graph_free(&reduction->graph);
    sp_map_free(&reduction->flaws);
    sp_map_free(&reduction->rejected);
}

#include "parent/reducer/reduce.h"

#include "base/text.h"
#include "call_log/recorder.h"
#include "parent/findings/known_bugs.h"
#include "parent/findings/same_bug.h"
#include "parent/reducer/conditions.h"
#include "parent/reducer/reducer_worker.h"
#include "parent/reducer/shorten.h"
#include "parent/reproducer/program.h"
#include "target/identity.h"

#include <stdlib.h>
#include <string.h>

/* Each attempt at a hang costs a time-out, which is therefore a fraction of the run's. */
enum { TIMEOUT_DIVISOR = 12, MIN_TIMEOUT = 2, MAX_EARLIER_CASES = 24, MAX_CONTINUED_CASES = 24 };

/* Fewer are reduced before anyone wonders at the wait. */
enum { MANY_FAILURES = 10 };

struct reducing {
    const struct summary_input *input;
    const struct catalog *catalog;
    struct reducer_worker worker;
    double timeout; /* of the run */
    struct {
        struct reduction *items; /* their conditions alone */
        size_t count, capacity;
    } described;
    struct sp_strings causes; /* that have been tried */
    enum sp_status outcome;   /* of the failure that is being reduced */
    int trials;               /* that it has had */
};

/* Even when the time is up, a list is played twice: as short as the spec allows, and whole. */
static bool goes_wrong(void *user, const struct call_list *list)
{
    struct reducing *state = user;
    return (state->trials++ < 2 || reducer_has_time(&state->worker)) &&
           !state->worker.interrupted && reducer_play(&state->worker, list) == state->outcome;
}

/* A known bug is no other known bug, however alike they are. */
static bool is_described(const struct reducing *state, const struct reduction *reduction)
{
    const char *renderer = sp_identity_from_json(state->input->report->driver).renderer;
    char *name = known_bug_name(renderer, reduction);
    bool described = false;
    for (size_t i = 0; i < state->described.count && !described; i++) {
        char *other = name ? known_bug_name(renderer, &state->described.items[i]) : NULL;
        described =
            other ? strcmp(name, other) == 0 : is_same_bug(&state->described.items[i], reduction);
        free(other);
    }
    free(name);
    return described;
}

static bool in_one_context(const struct call_list *list)
{
    const struct logged_context *last = (const void *)call_list_find(list, ENTRY_CASE)->data;
    for (size_t i = 0; i < list->count; i++) {
        const struct logged_context *context = (const void *)list->items[i].data;
        if (list->items[i].kind == ENTRY_CASE &&
            (context->api != last->api || !sp_config_equal(context->config, last->config)))
            return false;
    }
    return true;
}

/* Returns NULL, or why the calls do not show the failure, which lasts as long as they do. */
static const char *find_problem(const struct reducing *state, const struct recorded_case *recorded)
{
    const struct call_list *calls = &recorded->calls;
    const struct entry *incomplete = call_list_find(calls, ENTRY_INCOMPLETE);
    if (recorded->outcome != state->outcome)
        return "the case does not go wrong in the same way in a new context";
    if (incomplete)
        return (const char *)incomplete->data;
    if (!call_list_find(calls, ENTRY_WINDOW) || !in_one_context(calls))
        return "the case does not go wrong in any one context";
    return NULL;
}

/* Returns whether the shortened calls go wrong. */
static bool shorten(struct reducing *state, struct recorded_case *recorded)
{
    state->trials = 0;
    return call_list_shorten(&recorded->calls, (struct driver_trial){goes_wrong, state});
}

/* The messages of two failures, from where they no longer name the surface. */
static bool says_the_same(const char *first, const char *second)
{
    size_t place = strstr(first, " of ") ? (size_t)(strstr(first, " of ") - first) : 0;
    return place && strncmp(first, second, place) == 0 && strchr(first, ':') &&
           strchr(second, ':') && strcmp(strchr(first, ':'), strchr(second, ':')) == 0;
}

/* A window takes no GL calls to make. */
static void try_window(struct reducing *state, const char *name, struct recorded_case *recorded)
{
    const struct case_entry *entry = catalog_find(state->catalog, name);
    if (!entry || strcmp(entry->surface, "default") != 0 || state->outcome != SP_FAIL ||
        !reducer_has_time(&state->worker))
        return;
    struct recorded_case other = reducer_record(
        &state->worker,
        (struct record_request){.name = name, .goal = RECORD_FAILURE, .on_window = true});
    bool better = says_the_same(recorded->message, other.message) && !find_problem(state, &other) &&
                  shorten(state, &other) && other.calls.count < recorded->calls.count;
    if (better) {
        struct call_list longer = recorded->calls;
        recorded->calls = other.calls;
        other.calls = longer;
    }
    recorded_case_free(&other);
}

/* The cases that a worker may have run just before this one, in the same context. */
static char *earlier_cases(const struct reducing *state, const char *name)
{
    const struct case_entry *entry = catalog_find(state->catalog, name), *other = entry;
    char *names = sp_copy_text("");
    for (int count = 0; entry && other-- > state->catalog->items && count < MAX_EARLIER_CASES;) {
        const struct sp_result *result = sp_report_find(state->input->report, other->name);
        if (!result || result->outcome != SP_PASS || other->group != entry->group ||
            other->row->fresh_context || other->row->no_error || other->row->planned_states)
            continue;
        char *longer = sp_format("%s %s", other->name, names);
        free(names);
        names = longer;
        count++;
    }
    /* Twice, since the context also had the self-tests, and perhaps cases of other groups. */
    sp_text_append(&names, "%s", names);
    return names;
}

static void describe_calls(const struct sp_result *result, struct recorded_case *recorded,
                           const char *section)
{
    struct reduction *reduction = &recorded->reduction;
    const char *message = *recorded->message ? recorded->message : result->message;
    reduction->title = reduction_title(&reduction->conditions, message);
    reduction->text = sp_format("In %s: %s", result->name, message);
    if (section)
        sp_text_append(&reduction->text, "\n" SECTION_SENTENCE, section);
    reduction->position_matters = call_list_check(&recorded->calls).sample.buffer &&
                                  strstr(message, " pixels are wrong") &&
                                  !strstr(message, "(0, 0)");
}

static void add_reduction(struct reducing *state, struct sp_result *result,
                          const struct reduction *reduction)
{
    if (!result->details)
        result->details = json_object();
    if (!reductions_of(result->details))
        json_object_set_new(result->details, "reductions", json_array());
    json_array_append_new(reductions_of(result->details), reduction_to_json(reduction));
    /* Another failure of the bug may yet give a reproducer. */
    if (!reduction->title || (!reduction->program && !reduction->plain))
        return;
    struct reduction *copy = SP_APPEND(&state->described);
    copy->plain = reduction->plain;
    for (size_t i = 0; i < reduction->conditions.count; i++)
        sp_strings_add(&copy->conditions, reduction->conditions.items[i]);
}

static struct recorded_case record(struct reducing *state, const struct sp_result *result,
                                   int signature, const struct point *point)
{
    struct record_request request = {.name = result->name,
                                     .goal = signature == LATER_FAILURE  ? RECORD_LATER_FAILURES
                                             : state->outcome == SP_FAIL ? RECORD_FAILURE
                                                                         : RECORD_CRASH,
                                     .has_point = point != NULL};
    double left = state->worker.deadline - sp_now();
    if (point)
        request.point = *point;
    if (state->outcome == SP_FAIL)
        request.milliseconds = left < 1 ? 1000 : left > 1e6 ? 1000000000 : (int)(left * 1000);
    struct recorded_case recorded = reducer_record(&state->worker, request);
    if (recorded.outcome == state->outcome || signature != NO_SIGNATURE ||
        !reducer_has_time(&state->worker))
        return recorded;
    /* Either the search for a plain sequence has crashed, or the failure needs earlier cases. */
    char *earlier = recorded.outcome == SP_PASS ? earlier_cases(state, result->name) : NULL;
    if (!earlier || *earlier) {
        recorded_case_free(&recorded);
        recorded = reducer_record(
            &state->worker, (struct record_request){.name = result->name,
                                                    .after = earlier,
                                                    .goal = earlier ? RECORD_CRASH : request.goal});
    }
    free(earlier);
    return recorded;
}

/* Returns false, and adds nothing, if the failure is the first of its bug. Each signature of the
 * sweeps is a bug of its own. */
static bool add_if_described(struct reducing *state, struct sp_result *result,
                             const struct reduction *reduction)
{
    struct reduction bare = {.conditions = reduction->conditions,
                             .plain = reduction->plain,
                             .signature = reduction->signature};
    bool described = is_described(state, &bare) && (bare.signature < 0 || !reduction->title);
    if (described)
        add_reduction(state, result, &bare);
    return described;
}

/* A crash is dear to shorten, and its calls may already show which one it is. */
static bool add_if_same_crash(struct reducing *state, struct sp_result *result,
                              const struct call_list *calls)
{
    struct reduction whole = {.signature = NO_SIGNATURE};
    call_list_conditions(calls, &whole.conditions);
    bool same = add_if_described(state, result, &whole);
    reduction_free(&whole);
    return same;
}

static void reduce_calls(struct reducing *state, struct sp_result *result,
                         struct recorded_case *recorded)
{
    struct reduction *reduction = &recorded->reduction;
    struct sp_error error;
    if (state->outcome != SP_FAIL && add_if_same_crash(state, result, &recorded->calls))
        return;
    bool reproduces = shorten(state, recorded);
    if (!reduction->plain) {
        const char *section = call_list_conditions(&recorded->calls, &reduction->conditions);
        if (add_if_described(state, result, reduction))
            return;
        if (reproduces)
            try_window(state, result->name, recorded);
        describe_calls(result, recorded, section);
    }
    if (!reproduces)
        sp_error_set(&error, SP_EXIT_FAILURES, "the recorded calls do not go wrong by themselves");
    if (!reproduces ||
        !reproducer_write(reduction, &recorded->calls, result->name, &state->worker.spec, &error))
        sp_text_append(&reduction->text, "\nNo reproducer: %s", error.message);
    if (!state->worker.interrupted)
        add_reduction(state, result, reduction);
}

static void reduce_one(struct reducing *state, struct sp_result *result, int signature,
                       const struct point *point)
{
    /* A lost context and a lack of memory are found by a check, like any wrong value. */
    state->outcome = result->worker_died ? result->outcome : SP_FAIL;
    double shorter = state->timeout / TIMEOUT_DIVISOR;
    reducer_set_timeout(&state->worker, state->outcome != SP_TIMEOUT ? state->timeout
                                        : shorter < MIN_TIMEOUT      ? MIN_TIMEOUT
                                                                     : shorter);
    struct recorded_case recorded = record(state, result, signature, point);
    recorded.reduction.signature = signature;
    bool found = signature != LATER_FAILURE || recorded.reduction.plain;
    if (found && !add_if_described(state, result, &recorded.reduction) &&
        !state->worker.interrupted) {
        const char *problem = find_problem(state, &recorded);
        if (problem)
            sp_text_append(&result->message, "\nNo reproducer: %s", problem);
        else
            reduce_calls(state, result, &recorded);
    }
    recorded_case_free(&recorded);
}

static void reduce_signatures(struct reducing *state)
{
    const struct summary_input *input = state->input;
    bool done[MAX_SIGNATURES] = {0};
    for (size_t i = 0; i < input->report->count; i++) {
        const struct signatures *own = &failure_details(input, i)->signatures;
        for (size_t k = 0; k < own->count && reducer_has_time(&state->worker); k++) {
            size_t index = signatures_find(&input->signatures, &own->items[k]);
            if (index < MAX_SIGNATURES && !done[index]) {
                done[index] = true;
                reduce_one(state, &input->report->results[i], (int)k, &own->items[k].example);
            }
        }
    }
}

static size_t family_length(const char *name)
{
    size_t start = strcspn(name, ".");
    return start + (name[start] ? 1 + strcspn(name + start + 1, ".") : 0);
}

/* Only the first case of a shared cause is reduced, and only if it has shown that cause. */
static bool is_to_be_reduced(struct reducing *state, size_t index)
{
    const struct sp_result *result = &state->input->report->results[index];
    const struct case_details *details = failure_details(state->input, index);
    size_t causes = state->causes.count;
    if (!is_unexpected_failure(result) || details->signatures.count)
        return false;
    return !*details->cause || ((*details->symptom || result->outcome == SP_CRASH) &&
                                sp_strings_intern(&state->causes, details->cause) == causes);
}

/* Reduces up to `limit` of the results that are `chosen`. The families take turns, so that the time
 * does not all go to one bug. */
static void reduce_in_turns(struct reducing *state, const bool *chosen, int signature, size_t limit)
{
    const struct sp_report *report = state->input->report;
    bool *done = sp_alloc(report->count + 1, sizeof *done);
    for (const char *last = ""; last;) {
        last = NULL;
        for (size_t i = 0; i < report->count && limit && reducer_has_time(&state->worker); i++) {
            const char *name = report->results[i].name;
            if (!chosen[i] || done[i] ||
                (last && strncmp(last, name, family_length(name) + 1) == 0))
                continue;
            done[i] = true;
            last = name;
            limit--;
            reduce_one(state, &report->results[i], signature, NULL);
        }
    }
    free(done);
}

static void reduce_cases(struct reducing *state)
{
    const struct sp_report *report = state->input->report;
    bool *chosen = sp_alloc(report->count + 1, sizeof *chosen);
    for (size_t i = 0; i < report->count; i++)
        chosen[i] = is_to_be_reduced(state, i);
    reduce_in_turns(state, chosen, NO_SIGNATURE, SIZE_MAX);
    for (size_t i = 0; i < report->count; i++)
        chosen[i] &= report->results[i].outcome == SP_FAIL && !*state->input->details[i].cause;
    reduce_in_turns(state, chosen, LATER_FAILURE, MAX_CONTINUED_CASES);
    free(chosen);
}

void reduce_failures(const struct summary_input *input, const struct reduce_options *options)
{
    struct reducing state = {.input = input,
                             .catalog = options->catalog,
                             .timeout =
                                 options->timeout > 0 ? options->timeout : SP_DEFAULT_TIMEOUT,
                             .worker = {.surface = options->surface,
                                        .deadline = sp_now() + options->seconds,
                                        .interrupted = input->report->interrupted}};
    size_t count = 0;
    for (size_t i = 0; i < input->report->count; i++)
        count += is_unexpected_failure(&input->report->results[i]);
    if (count >= MANY_FAILURES && reducer_has_time(&state.worker))
        fprintf(stderr, "Reducing %zu failures, for up to %.0f s (--reduce-time).\n", count,
                options->seconds);
    if (reducer_worker_open(&state.worker, options->target)) {
        reduce_signatures(&state);
        reduce_cases(&state);
    }
    reducer_worker_close(&state.worker);
    for (size_t i = 0; i < state.described.count; i++)
        reduction_free(&state.described.items[i]);
    free(state.described.items);
    sp_strings_free(&state.causes);
}

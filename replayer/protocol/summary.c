#include "protocol/summary.h"

#include "base/memory.h"
#include "base/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char *const severities[] = {"note", "doubt", "breakdown"};

#define FIELD(member) SP_FIELD(struct replay_counts, member)
static const struct sp_field count_fields[] = {
    FIELD(calls), FIELD(frames), FIELD(cut), FIELD(read_backs), {0}};

#define PROBLEM(member) SP_FIELD(struct problem, member)
static const struct sp_field problem_fields[] = {
    PROBLEM(call), PROBLEM(function), PROBLEM(message), PROBLEM(count), {0}};

uint64_t replay_trust_comparable_until(const struct replay_trust *trust)
{
    return trust->altered && trust->altered_from < trust->inconclusive_from
               ? trust->altered_from
               : trust->inconclusive_from;
}

/* These two are for a call number that is there only if `present`. */
static void set_call(json_t *object, const char *key, bool present, uint64_t call)
{
    if (present)
        json_object_set_new(object, key, json_integer((json_int_t)call));
}

static bool get_call(const json_t *object, const char *key, uint64_t *call)
{
    *call = (uint64_t)json_integer_value(json_object_get(object, key));
    return json_is_integer(json_object_get(object, key));
}

json_t *problem_to_json(const struct problem *problem)
{
    json_t *object = sp_json_encode(problem_fields, problem);
    json_object_set_new(object, "severity", json_string(severities[problem->severity]));
    set_call(object, "reaches", problem->reaches_stencil, problem->reaches);
    return object;
}

struct problem problem_from_json(const json_t *object)
{
    struct problem problem = {0};
    sp_json_decode(problem_fields, object, &problem);
    problem.reaches_stencil = get_call(object, "reaches", &problem.reaches);
    while (problem.severity < SEVERITY_DRIVER_FAILURE &&
           strcmp(severities[problem.severity], sp_json_get_text(object, "severity")) != 0)
        problem.severity++;
    return problem;
}

json_t *problem_list_to_json(const struct problem_list *problems)
{
    json_t *array = json_array();
    for (size_t i = 0; i < problems->count; i++)
        json_array_append_new(array, problem_to_json(&problems->items[i]));
    return array;
}

char *problem_text(const struct problem *problem)
{
    char *function = sp_text_clean(problem->function);
    char *text = sp_format("%s: call %" PRIu64 "%s%.80s: %s",
                           problem->severity == SEVERITY_NOTE ? "warning" : "error", problem->call,
                           *function ? " " : "", function, problem->message);
    if (problem->count > 1)
        sp_text_append(&text, " (and %" PRIu64 " more)", problem->count - 1);
    if (problem->reaches_stencil && problem->reaches != problem->call)
        sp_text_append(&text, "; that may change stencil from call %" PRIu64 " on",
                       problem->reaches);
    free(function);
    char *line = sp_text_line(text);
    free(text);
    return line;
}

void problem_list_append_text(char **message, const struct problem_list *problems,
                              const char *prefix)
{
    for (size_t i = 0; i < problems->count; i++) {
        char *text = problem_text(&problems->items[i]);
        sp_text_append(message, "\n%s%s", prefix, text);
        free(text);
    }
}

void replay_summary_set_driver(struct replay_summary *summary, json_t *identity)
{
    json_decref(summary->driver_json);
    summary->driver_json = identity;
    summary->driver = sp_identity_from_json(identity);
    if (!*summary->driver.display)
        summary->driver.display = NULL;
}

json_t *replay_summary_to_json(const struct replay_summary *summary)
{
    json_t *problems = problem_list_to_json(&summary->problems);
    if (!summary->complete)
        return json_pack("{so sO*}", "problems", problems, "driver", summary->driver_json);
    json_t *object = sp_json_encode(count_fields, &summary->counts);
    json_object_update_new(object, json_pack("{sb sb sO? so}", "trusted",
                                             summary->trust.worst == SEVERITY_NOTE, "broke_down",
                                             summary->trust.worst == SEVERITY_DRIVER_FAILURE,
                                             "driver", summary->driver_json, "problems", problems));
    damage_to_member(&summary->counts.damage, object);
    set_call(object, "altered_from", summary->trust.altered, summary->trust.altered_from);
    return object;
}

void replay_summary_from_json(struct replay_summary *summary, const json_t *object)
{
    json_t *driver = json_object_get(object, "driver"), *problem;
    size_t index;
    replay_summary_free(summary);
    summary->complete = sp_json_decode(count_fields, object, &summary->counts);
    summary->counts.damage = damage_from_member(object);
    summary->trust.worst = json_is_true(json_object_get(object, "trusted")) ? SEVERITY_NOTE
                           : json_is_true(json_object_get(object, "broke_down"))
                               ? SEVERITY_DRIVER_FAILURE
                               : SEVERITY_INCONCLUSIVE;
    summary->trust.altered = get_call(object, "altered_from", &summary->trust.altered_from);
    replay_summary_set_driver(summary, json_is_object(driver) ? json_incref(driver) : NULL);
    json_array_foreach (json_object_get(object, "problems"), index, problem)
        *SP_APPEND(&summary->problems) = problem_from_json(problem);
}

void replay_summary_free(struct replay_summary *summary)
{
    for (size_t i = 0; i < summary->problems.count; i++) {
        free(summary->problems.items[i].function);
        free(summary->problems.items[i].message);
    }
    free(summary->problems.items);
    json_decref(summary->driver_json);
    *summary = (struct replay_summary){0};
}

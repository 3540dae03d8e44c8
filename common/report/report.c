#include "report/report.h"

#include "base/json.h"
#include "base/memory.h"
#include "report/writers.h"

#include <stdlib.h>
#include <string.h>

#define FORMAT_NAME "stencilproof-results"
enum { FORMAT_VERSION = 1 };

void sp_report_add(struct sp_report *report, const struct sp_result *result)
{
    report->results =
        sp_grow(report->results, &report->capacity, report->count + 1, sizeof *result);
    report->results[report->count++] = *result;
}

static int compare_names(const void *first, const void *second)
{
    return strcmp(((const struct sp_result *)first)->name,
                  ((const struct sp_result *)second)->name);
}

void sp_report_sort(struct sp_report *report)
{
    if (report->count > 0)
        qsort(report->results, report->count, sizeof *report->results, compare_names);
}

struct sp_result *sp_report_find(const struct sp_report *report, const char *name)
{
    struct sp_result key = {.name = (char *)name};
    return report->count ? bsearch(&key, report->results, report->count, sizeof key, compare_names)
                         : NULL;
}

void sp_report_free(struct sp_report *report)
{
    for (size_t i = 0; i < report->count; i++)
        sp_result_free(&report->results[i]);
    free(report->results);
    free(report->tool);
    free(report->target);
    json_decref(report->driver);
    json_decref(report->settings);
    sp_summary_free(&report->summary);
    *report = (struct sp_report){0};
}

void sp_report_count(const struct sp_report *report, size_t counts[SP_STATUS_COUNT])
{
    memset(counts, 0, SP_STATUS_COUNT * sizeof *counts);
    for (size_t i = 0; i < report->count; i++)
        counts[report->results[i].status]++;
}

json_t *sp_report_to_json(const struct sp_report *report)
{
    size_t counts[SP_STATUS_COUNT];
    sp_report_count(report, counts);
    json_t *totals = json_object();
    for (int status = 0; status < SP_STATUS_COUNT; status++) {
        if (counts[status])
            json_object_set_new(totals, sp_status_name(status),
                                json_integer((json_int_t)counts[status]));
    }
    struct sp_ledger ledger = sp_report_ledger(report);
    json_t *results = json_array();
    for (size_t i = 0; i < report->count; i++)
        json_array_append_new(results, sp_result_to_json(&report->results[i]));
    return json_pack("{ss si so ss so so so sO* sO* ss sI s[ii] sb sf so* so}", "format",
                     FORMAT_NAME, "version", FORMAT_VERSION, "tool", sp_json_text(report->tool),
                     "verdict", sp_verdict_name(sp_report_verdict(report)), "counts", totals,
                     "ledger", sp_ledger_to_json(&ledger), "target", sp_json_text(report->target),
                     "driver", report->driver, "settings", report->settings, "plan", report->plan,
                     "planned", (json_int_t)report->planned, "shard", report->shard,
                     report->shard_count, "interrupted", report->interrupted, "seconds",
                     sp_round_to_microseconds(report->seconds), "summary",
                     sp_summary_to_json(&report->summary), "results", results);
}

void sp_write_json(FILE *out, const struct sp_report *report)
{
    json_t *object = sp_report_to_json(report);
    json_dumpf(object, out, JSON_REAL_PRECISION(15));
    json_decref(object);
    fputc('\n', out);
}

static bool check_format(const json_t *object, struct sp_error *error)
{
    json_int_t version = json_integer_value(json_object_get(object, "version"));
    if (strcmp(sp_json_get_text(object, "format"), FORMAT_NAME) != 0 || version < 1)
        return sp_fail(error, SP_EXIT_USAGE, "not a results file of stencilproof");
    return version <= FORMAT_VERSION ||
           sp_fail(error, SP_EXIT_USAGE,
                   "results format %lld is newer than this program, which reads up to %d; "
                   "upgrade stencilproof",
                   (long long)version, FORMAT_VERSION);
}

bool sp_report_from_json(struct sp_report *report, const json_t *object, struct sp_error *error)
{
    *report = (struct sp_report){0};
    if (!check_format(object, error))
        return false;
    const char *plan = sp_json_get_text(object, "plan");
    const json_t *results = json_object_get(object, "results");
    const json_t *shards = json_object_get(object, "shard");
    json_int_t shard = json_integer_value(json_array_get(shards, 0));
    json_int_t shard_count = json_integer_value(json_array_get(shards, 1));
    json_int_t planned = json_integer_value(json_object_get(object, "planned"));
    if (shard < 1 || shard > shard_count || shard_count > SP_MAX_SHARDS || planned < 0 ||
        strlen(plan) != sizeof report->plan - 1 || !json_is_array(results))
        return sp_fail(error, SP_EXIT_USAGE, "its plan, shard or results are damaged");

    report->tool = sp_copy_text(sp_json_get_text(object, "tool"));
    report->target = sp_copy_text(sp_json_get_text(object, "target"));
    report->driver = json_incref(json_object_get(object, "driver"));
    report->settings = json_incref(json_object_get(object, "settings"));
    memcpy(report->plan, plan, sizeof report->plan);
    report->planned = (size_t)planned;
    report->shard = (unsigned)shard;
    report->shard_count = (unsigned)shard_count;
    report->interrupted = json_is_true(json_object_get(object, "interrupted"));
    report->seconds = json_number_value(json_object_get(object, "seconds"));
    for (size_t i = 0; i < json_array_size(results); i++) {
        struct sp_result result;
        if (!sp_result_from_json(&result, json_array_get(results, i)))
            return sp_fail(error, SP_EXIT_USAGE, "its result number %zu is damaged", i + 1);
        sp_report_add(report, &result);
    }
    return true;
}

static bool same_json(const json_t *first, const json_t *second)
{
    return first == second || json_equal(first, second);
}

bool sp_report_same_run(const struct sp_report *first, const struct sp_report *second,
                        struct sp_error *error)
{
    if (strcmp(first->tool, second->tool) != 0)
        return sp_fail(error, SP_EXIT_USAGE, "it is from %s, not %s", second->tool, first->tool);
    if (!same_json(first->settings, second->settings))
        return sp_fail(error, SP_EXIT_USAGE, "it was run with other settings, such as the level");
    if (strcmp(first->plan, second->plan) != 0)
        return sp_fail(error, SP_EXIT_USAGE,
                       "it was run on another list of cases or traces: the filter, the inputs or "
                       "the release of stencilproof differ");
    if (first->shard_count != second->shard_count)
        return sp_fail(error, SP_EXIT_USAGE, "it is one of %u shards, not of %u",
                       second->shard_count, first->shard_count);
    /* Paths may differ between machines; these may not. */
    static const char *const keys[] = {"renderer", "version", "vendor", "api", "platform", "bits"};
    for (size_t i = 0; i < SP_COUNT(keys) && first->driver && second->driver; i++) {
        if (!same_json(json_object_get(first->driver, keys[i]),
                       json_object_get(second->driver, keys[i])))
            return sp_fail(error, SP_EXIT_USAGE, "it was run on another driver: the %s differs",
                           keys[i]);
    }
    return true;
}

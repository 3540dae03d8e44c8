/* The results of a run, from which every output is written. */
#ifndef SP_REPORT_REPORT_H
#define SP_REPORT_REPORT_H

#include "report/result.h"
#include "report/summary.h"

enum { SP_MAX_SHARDS = 4096 };

/* Owns its members. */
struct sp_report {
    char *tool;
    char *target;
    json_t *driver;              /* sp_target_identity(), and whatever the tool adds */
    json_t *settings;            /* the tool's options that decide what a task does */
    char plan[17];               /* a hash of the names of all shards' tasks */
    size_t planned;              /* how many those are */
    unsigned shard, shard_count; /* 1 and 1 for a whole run */
    bool interrupted;
    double seconds;
    struct sp_result *results; /* sorted by name once the run is over */
    size_t count, capacity;
    struct sp_summary summary;
};

/* Takes over the result's members. */
void sp_report_add(struct sp_report *report, const struct sp_result *result);
void sp_report_sort(struct sp_report *report);

/* In a sorted report, which owns the result. NULL if there is none. */
struct sp_result *sp_report_find(const struct sp_report *report, const char *name);
void sp_report_free(struct sp_report *report);

void sp_report_count(const struct sp_report *report, size_t counts[SP_STATUS_COUNT]);

/* The sum of the results' ledgers, but for SP_ITEM_RESULT: there is one of those for each result
 * that the run planned, answered by its status. */
struct sp_ledger sp_report_ledger(const struct sp_report *report);

enum sp_verdict {
    SP_VERDICT_INCOMPLETE,
    SP_VERDICT_NOTHING_CHECKED,
    SP_VERDICT_FAIL,
    SP_VERDICT_PASS,
};

/* Both come from that ledger alone. */
enum sp_verdict sp_report_verdict(const struct sp_report *report);
enum sp_exit sp_report_exit(const struct sp_report *report);

/* "incomplete", "nothing checked", "fail" or "pass". */
const char *sp_verdict_name(enum sp_verdict verdict);

/* The content of results.json, as a new object. */
json_t *sp_report_to_json(const struct sp_report *report);

/* Reads all but the summary, which the tool derives from the results. Free the report whether or
 * not this succeeds. */
bool sp_report_from_json(struct sp_report *report, const json_t *object, struct sp_error *error);

/* Whether `second` can be joined to `first`. The error says how it differs. */
bool sp_report_same_run(const struct sp_report *first, const struct sp_report *second,
                        struct sp_error *error);

#endif

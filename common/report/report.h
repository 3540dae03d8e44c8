/* The results of a run, from which every output is written. */
#ifndef SP_REPORT_REPORT_H
#define SP_REPORT_REPORT_H

#include "base/error.h"
#include "report/ledger.h"

#include <jansson.h>

enum { SP_MAX_SHARDS = 4096 };

/* Owns its members.
 *
 * `details` is the tool's own, and may be NULL. These members are understood by the outputs:
 *   command    the shell command that repeats the task
 *   timeline   [{call, frame, function, verdict: "same" | "fault" | "rasterisation" | "unchecked"}]
 *   pictures   [sp_picture_json()]
 *   retried_as the other outcome that a second try gave */
struct sp_result {
    char *name;
    struct sp_ledger ledger;
    enum sp_status outcome; /* what happened: always the ledger's status */
    enum sp_status status;  /* what that means, given the expectations */
    double seconds;
    char *message; /* any number of lines; the first stands alone as a summary. May be NULL. */
    json_t *details;
};

/* Owns its members.
 *
 * `summary` comes from the tool. These members are printed or shown; all are optional:
 *   figures    [{label, value}], both text
 *   findings   [{title, text, command, cases: [name]}]; the named cases' own messages are then
 *              left out of the printed summary
 *   coverage   [{surface, bits, funcs: [name], ops: [name], points: [[n]], wrong: [[n]]}],
 *              indexed [func][op] */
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
    json_t *summary;
};

/* Replaces the ledger and the message, and derives the outcome and the status from that ledger. */
void sp_result_conclude(struct sp_result *result, const struct sp_ledger *ledger,
                        const char *format, ...) SP_PRINTF(3);

/* The same, for a result that has nothing to count, as after a crash. */
void sp_result_set(struct sp_result *result, enum sp_status outcome, const char *format, ...)
    SP_PRINTF(3);
void sp_result_free(struct sp_result *result);

/* A new object. */
json_t *sp_result_to_json(const struct sp_result *result);
bool sp_result_from_json(struct sp_result *result, const json_t *object);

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

/* Free the report whether or not this succeeds. */
bool sp_report_from_json(struct sp_report *report, const json_t *object, struct sp_error *error);

/* Whether `second` can be joined to `first`. The error says how it differs. */
bool sp_report_same_run(const struct sp_report *first, const struct sp_report *second,
                        struct sp_error *error);

#endif

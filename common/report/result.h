/* The result of one suite case or one trace. */
#ifndef SP_REPORT_RESULT_H
#define SP_REPORT_RESULT_H

#include "report/ledger.h"
#include "report/picture.h"
#include "report/timeline.h"

/* Owns its members. Only the name is required. */
struct sp_result {
    char *name;
    struct sp_ledger ledger;
    enum sp_status outcome; /* what happened: always the ledger's status */
    enum sp_status status;  /* the outcome in the light of the baseline and the list of flakes */
    double seconds;
    char *message;    /* any number of lines; the first stands alone as a summary */
    char *command;    /* the shell command that repeats the task */
    char *retried_as; /* the name of the other outcome that a second try gave */
    bool
        worker_died; /* by a crash or a time-out; the next two are its last sp_channel_progress() */
    uint64_t position, detail;
    struct sp_timeline timeline;
    struct sp_picture picture;
    /* The tool's own members of "details" in results.json, ready for the pipe or the file. The
     * members above, from `command` on, are written into the same object. */
    json_t *details;
};

/* Replaces the ledger and the message, and derives the outcome and the status from that ledger. */
void sp_result_conclude(struct sp_result *result, const struct sp_ledger *ledger,
                        const char *format, ...) SP_PRINTF(3);

/* The same, for a result that has nothing to count, as after a crash. */
void sp_result_set(struct sp_result *result, enum sp_status outcome, const char *format, ...)
    SP_PRINTF(3);
void sp_result_free(struct sp_result *result);

json_t *sp_result_to_json(const struct sp_result *result);
bool sp_result_from_json(struct sp_result *result, const json_t *object);

/* A duration as results.json gives it. */
double sp_round_to_microseconds(double seconds);

#endif

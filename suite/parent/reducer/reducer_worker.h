/* The worker process that records cases and plays call lists. It is started again after a crash. */
#ifndef SUITE_PARENT_REDUCER_REDUCER_WORKER_H
#define SUITE_PARENT_REDUCER_REDUCER_WORKER_H

#include "call_log/call_list.h"
#include "process/parent.h"
#include "protocol/reduction.h"
#include "report/status.h"

struct reducer_worker {
    struct sp_spec spec;
    const char *surface;
    double timeout, deadline;
    bool interrupted;
    struct sp_worker *process; /* or NULL */
    int call_log;              /* a file descriptor */
};

/* What a case gave when it was recorded. It owns its members. */
struct recorded_case {
    enum sp_status outcome; /* Fail, Crash, Timeout, or else Pass */
    char *message;
    struct call_list calls;
    struct reduction reduction; /* of a plain sequence, if one was found */
};

/* Close it whether or not this succeeds. */
bool reducer_worker_open(struct reducer_worker *worker, const char *target);
void reducer_worker_close(struct reducer_worker *worker);

void reducer_set_timeout(struct reducer_worker *worker, double seconds);
bool reducer_has_time(const struct reducer_worker *worker);

/* It fills in the request's call log itself. */
struct recorded_case reducer_record(struct reducer_worker *worker, struct record_request request);
void recorded_case_free(struct recorded_case *recorded);

/* Returns Fail, Crash, Timeout, or else Pass. */
enum sp_status reducer_play(struct reducer_worker *worker, const struct call_list *list);

#endif

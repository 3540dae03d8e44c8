/* Reduces a trace: search.c chooses the candidates, and candidate.c writes and judges each. The
 * best so far is always in the output file, from which the next candidate is made. */
#ifndef REPLAYER_PARENT_REDUCE_REDUCTION_H
#define REPLAYER_PARENT_REDUCE_REDUCTION_H

#include "base/map.h"
#include "parent/reduce/first_fault.h"
#include "parent/reduce/graph.h"

enum reduction_end { REDUCTION_FINISHED, REDUCTION_OUT_OF_TIME, REDUCTION_FAILED };

/* In a list of calls, this stands for a glClearStencil that the input does not have. */
enum { ADDED_CALL = 0 };

struct reduction {
    /* The caller sets these, and zeroes the rest. All are borrowed. */
    struct job job;
    const char *output;
    const struct sp_spec *against; /* or NULL */
    double budget;
    /* Called before each candidate, with what it tries to drop. */
    void (*progress)(struct reduction *reduction, const char *stage);
    void *user;

    /* The results. `best` is empty until the output has been written. */
    struct trace_verdict original, verdict, verdict_against;
    struct call_list best;
    uint64_t candidates;
    enum reduction_end end; /* while it is REDUCTION_FINISHED, the search goes on */
    struct sp_error error;  /* with REDUCTION_FAILED, which includes an interrupt */

    struct graph graph;
    struct sp_map flaws;    /* of the best: enum flaw, by call */
    struct sp_map rejected; /* the hashes of candidates */
    double deadline;
    int added_clear_value;
};

/* `original` must hold a fault. */
void reduction_run(struct reduction *reduction);
void reduction_free(struct reduction *reduction);

static inline bool passes_against(const struct reduction *reduction)
{
    const struct trace_verdict *verdict = &reduction->verdict_against;
    return verdict->text && (verdict->status == SP_PASS || verdict->status == SP_WARN);
}

/* Makes the candidate the best if it is valid and shows the same fault: with `same_pixels`, in the
 * very pixels that the best does. */
bool candidate_try(struct reduction *reduction, const struct call_list *calls, bool same_pixels);

/* Verifies the output once more, under the full time-out, and fails if the fault is not there. */
void candidate_confirm(struct reduction *reduction);

#endif

/* The outcome of a replay: its counts, its driver, and the problems that it met. */
#ifndef REPLAYER_PROTOCOL_SUMMARY_H
#define REPLAYER_PROTOCOL_SUMMARY_H

#include "protocol/damage.h"
#include "target/identity.h"

#include <stdint.h>

enum severity {
    SEVERITY_NOTE,
    SEVERITY_INCONCLUSIVE,   /* the stencil may not be what the application would get */
    SEVERITY_DRIVER_FAILURE, /* a lost context, no memory, or a claimed feature that is missing */
};

/* How far a replay can be relied on. */
struct replay_trust {
    enum severity worst; /* of its problems */
    /* No fault is reported at this call or a later one. UINT64_MAX if there is no such call. */
    uint64_t inconclusive_from;
    /* From this call on, stencil may depend on a call that only some targets leave out. So the
     * model can still find a fault there, but a difference from another replay proves none. */
    uint64_t altered_from;
    bool altered;
    bool other_fragments; /* stencil was drawn with fragments that may not be the application's */
};

/* Owns its text. */
struct problem {
    uint64_t call, count; /* the first call that had it, and how many did */
    char *function, *message;
    enum severity severity;
    /* For a call that was left out: the first call whose stencil may depend on it. */
    bool reaches_stencil;
    uint64_t reaches;
    const char *format; /* of the message; set only in the process that met the problem */
};

struct problem_list {
    struct problem *items;
    size_t count, capacity;
};

struct replay_counts {
    uint64_t calls, frames, read_backs;
    bool cut; /* the file ends in the middle of a call */
    struct damage damage;
};

/* Owns its members. All zeros is empty. */
struct replay_summary {
    bool complete; /* the replay has ended, and `counts` and `trust` are final */
    struct replay_counts counts;
    struct replay_trust trust;
    struct problem_list problems;
    struct sp_identity driver;
    json_t *driver_json; /* holds the text of `driver`; NULL until there has been a context */
};

/* The first call at which a difference from another replay is no evidence against the driver. */
uint64_t replay_trust_comparable_until(const struct replay_trust *trust);

json_t *problem_to_json(const struct problem *problem);
struct problem problem_from_json(const json_t *object);
json_t *problem_list_to_json(const struct problem_list *problems);

/* "warning: call 12 glFoo: MESSAGE". The caller frees it. */
char *problem_text(const struct problem *problem);

/* Appends a newline, the prefix and problem_text() for each problem. */
void problem_list_append_text(char **message, const struct problem_list *problems,
                              const char *prefix);

/* Takes over the reference to a result of sp_target_identity(), or to NULL. */
void replay_summary_set_driver(struct replay_summary *summary, json_t *identity);

/* The form that --json prints, which lacks `inconclusive_from`. Decoding replaces the summary. */
json_t *replay_summary_to_json(const struct replay_summary *summary);
void replay_summary_from_json(struct replay_summary *summary, const json_t *object);
void replay_summary_free(struct replay_summary *summary);

#endif

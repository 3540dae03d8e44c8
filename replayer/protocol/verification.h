/* What the verifier (worker/verify) reports: its findings, and its summary of a trace. */
#ifndef REPLAYER_PROTOCOL_VERIFICATION_H
#define REPLAYER_PROTOCOL_VERIFICATION_H

#include "process/parent.h"
#include "protocol/named_counts.h"
#include "protocol/summary.h"
#include "report/ledger.h"

/* How many values the model allows: one, a few, or any that some number of fragments can give. */
enum check_strength { STRENGTH_EXACT, STRENGTH_BOUNDED, STRENGTH_WEAK, STRENGTH_COUNT };

struct strength_counts {
    uint64_t of[STRENGTH_COUNT];
};

enum fault_kind {
    FAULT_NONE,
    /* Those of a finding. */
    FAULT_STENCIL,
    FAULT_STENCIL_AFTER_READ_BACK,
    FAULT_STENCIL_WITHOUT_READ_BACK,
    FAULT_UNEXPECTED_WRITE,
    FAULT_TEST, /* the wrong fragments pass */
    FAULT_FRAGMENT_COUNT,
    /* Those that end a replay. */
    FAULT_CRASH,
    FAULT_HANG,
    FAULT_DRIVER_FAILURE, /* see SEVERITY_DRIVER_FAILURE */
};

/* A call that disagrees with the model. It counts only if it comes before the summary's
 * `inconclusive_from`. Owns its text. */
struct finding {
    uint64_t call, frame;
    char *function, *title, *text, *state;
    char *suite_case; /* the name of a related case, or the prefix that several share */
    /* One wrong pixel. `before` is -1 if reading it would have hidden the fault. */
    int x, y, before;
    int sample, layer; /* -1 if the buffer has only one */
    char *fragments, *expected, *actual;
    enum fault_kind kind; /* is not part of its JSON; a checkpoint carries it */
};

json_t *finding_to_json(const struct finding *finding);

/* Both accept NULL. */
struct finding *finding_from_json(const json_t *object);
void finding_free(struct finding *finding);

/* Owns its members. */
struct verify_summary {
    /* How the plain replay ended. What follows these two is all zeros unless it finished. */
    enum sp_event_kind ending;
    uint64_t died_at; /* as in struct stream */
    struct sp_ledger ledger;
    uint64_t inconclusive_from; /* as in struct replay_trust */
    uint64_t faults;            /* how many calls before that one are wrong */
    uint64_t partly_read;       /* calls for which not every sample and layer could be read */
    char *inconclusive;         /* the verifier's own reason for giving no verdict, or NULL */
    /* The calls that can change stencil, and the pixels that they reached or changed. */
    struct strength_counts draws, transfers, pixels;
    struct named_counts weak_reasons; /* why calls got only the weak check */
    struct replay_summary replay;     /* of the plain replay */
};

/* Why the trace cannot pass although no call may be wrong, or NULL. */
const char *verify_summary_why_inconclusive(const struct verify_summary *summary);

/* The members that reports show among a result's details. */
json_t *verify_summary_details(const struct verify_summary *summary);

json_t *verify_summary_to_json(const struct verify_summary *summary);
struct verify_summary verify_summary_from_json(const json_t *object);
void verify_summary_free(struct verify_summary *summary);

#endif

/* The ledger of a result or a run: what had to be checked, and what came of each item. Every
 * status and exit status is derived from one.
 *
 * Open an item as soon as the plan or the trace shows that it is due, before the driver has a say,
 * and close it where the answer is found. A path that returns early then leaves it unchecked, and
 * the result is Missing. All zeros is the empty ledger, which is Missing too. */
#ifndef SP_REPORT_LEDGER_H
#define SP_REPORT_LEDGER_H

#include "base/error.h"
#include "report/status.h"

#include <jansson.h>
#include <stdint.h>

/* What is counted. */
enum sp_item {
    SP_ITEM_RESULT,      /* of a suite case or a trace, as a whole */
    SP_ITEM_CHECK,       /* one comparison that a suite case makes */
    SP_ITEM_SWEEP_STATE, /* a stencil state that a sweep plans to draw with */
    SP_ITEM_REPLAY,      /* a whole replay, which must be trusted */
    SP_ITEM_DRAW,        /* a draw that can write stencil */
    SP_ITEM_TRANSFER,    /* a clear, blit, pixel rectangle or upload that can write stencil */
    SP_ITEM_TESTED_DRAW, /* a draw whose fragments must pass or fail the stencil test */
    SP_ITEM_OTHER_CALL,  /* a call that must leave stencil alone */
    SP_ITEM_CHECKPOINT,  /* to be compared with a recording or with another driver's */
    SP_ITEM_COUNT
};

enum sp_answer {
    SP_UNCHECKED, /* still open: we could not check it, and nobody is blamed */
    /* Only a weaker check applies, for a cause in the input that no driver can bring about. */
    SP_WEAKLY_CHECKED,
    SP_AGREED,
    SP_AGREED_WITH_WARNING,
    SP_NOT_CLAIMED, /* the driver does not claim the feature, or there is nothing to check */
    SP_WRONG,       /* the driver did what the spec forbids, or refused what it must support */
    SP_ANSWER_COUNT
};

struct sp_ledger {
    uint64_t counts[SP_ITEM_COUNT][SP_ANSWER_COUNT];
    bool crashed; /* or lost its context or its memory, so that no program could go on */
    bool timed_out;
    bool unbalanced; /* more was closed than opened, which is a defect of ours */
    /* Set if the input or the target could not be used. In JSON it is "unfit". */
    enum sp_exit error_status;
};

void sp_ledger_open(struct sp_ledger *ledger, enum sp_item item, uint64_t count);

/* Answers items that are open. With SP_UNCHECKED they stay open. */
void sp_ledger_close(struct sp_ledger *ledger, enum sp_item item, enum sp_answer answer,
                     uint64_t count);

/* Opens and closes one item, where nothing can come between the two. */
void sp_ledger_enter(struct sp_ledger *ledger, enum sp_item item, enum sp_answer answer);

void sp_ledger_add(struct sp_ledger *sum, const struct sp_ledger *ledger);

/* How many items of a kind were opened, and how many of those were checked in full, whether they
 * were right or wrong. */
uint64_t sp_ledger_opened(const struct sp_ledger *ledger, enum sp_item item);
uint64_t sp_ledger_checked(const struct sp_ledger *ledger, enum sp_item item);

/* The first of these that holds:
 *   Timeout, Crash  the driver hung or broke down
 *   Fail            an item is wrong
 *   Missing         an item is open; or none was opened; or some were weakly checked, and neither
 *                   another of their kind nor any draw was checked in full
 *   Skip            no item was checked, other than replays
 *   Warn            an item was weakly checked, or has a warning
 *   Pass            every item agreed, or is not claimed */
enum sp_status sp_ledger_status(const struct sp_ledger *ledger);

/* A ledger of one SP_ITEM_RESULT whose status is `outcome`. */
struct sp_ledger sp_ledger_of_outcome(enum sp_status outcome);

/* Such as "12 of 14 draws that can write stencil (2 weakly checked)", or NULL if no such item was
 * opened. The caller frees it. */
char *sp_ledger_describe(const struct sp_ledger *ledger, enum sp_item item);

/* For pipes and files. Reading refuses a name that it does not know. */
json_t *sp_ledger_to_json(const struct sp_ledger *ledger);
bool sp_ledger_from_json(struct sp_ledger *ledger, const json_t *object);

#endif

/* What the running case has found so far. Only this folder and harness/session.c include it. */
#ifndef SUITE_RUNTIME_VERDICT_H
#define SUITE_RUNTIME_VERDICT_H

#include "runtime/services.h"

/* The outcome is derived from the ledger alone, whose one SP_ITEM_RESULT stays open until the case
 * has run to its end. The verdict owns its text and its picture. */
struct verdict {
    struct sp_ledger ledger;
    bool ended;         /* it has been failed, skipped or found inconclusive */
    bool shared_cause;  /* the message is a cause that other cases share */
    GLenum stray_error; /* the case has failed because the driver raised this where none is due */
    char *message, *symptom, *note;
    struct case_details details;
    struct sp_picture picture;
};

/* A verdict in which nothing has been checked. */
struct verdict verdict_start(void);
void verdict_free(struct verdict *verdict);

/* Whether the case has failed, or the driver has crashed. */
bool verdict_failed(const struct verdict *verdict);

/* Closes the ledger of a case that has run to its end. Unless it `saw_stencil`, its checks do not
 * count towards a run's pass. */
void test_finish(struct test *test, bool saw_stencil);

/* Fills all of the result but its name, and frees the verdict. */
void verdict_conclude(struct verdict *verdict, struct sp_result *result);

#endif

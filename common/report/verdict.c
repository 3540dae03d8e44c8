/* The verdict of a whole run. */
#include "report/report.h"

#include <string.h>

/* A baseline can excuse a failure, but not a Missing result. */
static enum sp_answer answer_of(const struct sp_result *result)
{
    if (result->outcome == SP_MISSING)
        return SP_UNCHECKED;
    if (!sp_status_successful(result->status))
        return SP_WRONG;
    if (result->outcome == SP_SKIP)
        return SP_NOT_CLAIMED;
    return result->outcome == SP_PASS ? SP_AGREED : SP_AGREED_WITH_WARNING;
}

struct sp_ledger sp_report_ledger(const struct sp_report *report)
{
    struct sp_ledger ledger = {0};
    for (size_t i = 0; i < report->count; i++)
        sp_ledger_add(&ledger, &report->results[i].ledger);
    memset(ledger.counts[SP_ITEM_RESULT], 0, sizeof ledger.counts[SP_ITEM_RESULT]);
    /* `planned` is of all shards together. `merge` sees to it that they add up. */
    sp_ledger_open(&ledger, SP_ITEM_RESULT,
                   report->shard_count > 1 ? report->count : report->planned);
    for (size_t i = 0; i < report->count; i++)
        sp_ledger_close(&ledger, SP_ITEM_RESULT, answer_of(&report->results[i]), 1);
    return ledger;
}

enum sp_verdict sp_report_verdict(const struct sp_report *report)
{
    struct sp_ledger ledger = sp_report_ledger(report);
    const uint64_t *results = ledger.counts[SP_ITEM_RESULT];
    if (results[SP_WRONG] > 0)
        return SP_VERDICT_FAIL;
    if (results[SP_UNCHECKED] > 0 || ledger.unbalanced || report->interrupted)
        return SP_VERDICT_INCOMPLETE;
    if (sp_ledger_checked(&ledger, SP_ITEM_RESULT) == 0)
        return SP_VERDICT_NOTHING_CHECKED;
    /* A suite case can pass without looking at stencil, but a run of only those cannot. */
    if (sp_ledger_opened(&ledger, SP_ITEM_CHECK) > 0 &&
        sp_ledger_checked(&ledger, SP_ITEM_CHECK) == 0 &&
        sp_ledger_checked(&ledger, SP_ITEM_SWEEP_STATE) == 0)
        return SP_VERDICT_NOTHING_CHECKED;
    /* If every sweep was skipped, the other cases are not enough for a pass. */
    uint64_t skipped = ledger.counts[SP_ITEM_SWEEP_STATE][SP_NOT_CLAIMED];
    if (skipped > 0 && skipped == sp_ledger_opened(&ledger, SP_ITEM_SWEEP_STATE))
        return SP_VERDICT_NOTHING_CHECKED;
    return SP_VERDICT_PASS;
}

enum sp_exit sp_report_exit(const struct sp_report *report)
{
    return sp_report_verdict(report) == SP_VERDICT_PASS ? SP_EXIT_OK : SP_EXIT_FAILURES;
}

const char *sp_verdict_name(enum sp_verdict verdict)
{
    static const char *const names[] = {[SP_VERDICT_INCOMPLETE] = "incomplete",
                                        [SP_VERDICT_NOTHING_CHECKED] = "nothing checked",
                                        [SP_VERDICT_FAIL] = "fail",
                                        [SP_VERDICT_PASS] = "pass"};
    return names[verdict];
}

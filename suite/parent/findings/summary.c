#include "parent/findings/summary.h"

#include <stdlib.h>

bool is_unexpected_failure(const struct sp_result *result)
{
    return (result->outcome == SP_FAIL || result->outcome == SP_CRASH ||
            result->outcome == SP_TIMEOUT) &&
           !sp_status_successful(result->status);
}

const struct case_details *failure_details(const struct summary_input *input, size_t index)
{
    static const struct case_details none = {.cause = "", .symptom = ""};
    return is_unexpected_failure(&input->report->results[index]) ? &input->details[index] : &none;
}

void summary_start(struct sp_report *report, struct summary_input *input)
{
    *input = (struct summary_input){report,
                                    .details = sp_alloc(report->count + 1, sizeof *input->details)};
    for (size_t i = 0; i < report->count; i++) {
        details_from_json(&input->details[i], report->results[i].details);
        for (size_t k = 0; k < failure_details(input, i)->signatures.count; k++)
            signatures_add(&input->signatures, &input->details[i].signatures.items[k]);
    }
}

void summary_write(struct summary_input *input)
{
    input->report->summary.is_of_suite = true;
    summary_add_findings(input);
    summary_add_figures(input);
    summary_add_coverage(input);
    free(input->details);
}

/* `merge` and --resume sum up details that come from files. The input is those of one case. */
#include "fuzz_main.h"

#include "base/memory.h"
#include "parent/findings/summary.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct sp_report report = {0};
    json_t *details = json_loadb((const char *)data, size, 0, NULL);
    for (int i = 0; details && i < 2; i++)
        sp_report_add(&report, &(struct sp_result){.name = sp_format("stencil.%d", i),
                                                   .outcome = SP_FAIL,
                                                   .status = SP_FAIL,
                                                   .details = json_incref(details)});
    struct summary_input input;
    summary_start(&report, &input);
    summary_write(&input);
    json_decref(details);
    sp_report_free(&report);
    return 0;
}

/* The input as a baseline, and each of its first lines as a pattern. */
#include "fuzz_main.h"
#include "report/expectations.h"
#include "report/text_file.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct sp_expectations expectations = {0};
    struct sp_error error;
    if (sp_text_file_split("input", data, size, &expectations.lines, &error) &&
        sp_baseline_parse(&expectations, "input", &error)) {
        for (size_t i = 0; i < expectations.count; i++) {
            if (sp_baseline_find(&expectations, expectations.items[i].name) !=
                &expectations.items[i])
                abort();
        }
    }
    for (size_t i = 0; i < expectations.lines.count && i < 4; i++)
        sp_patterns_add(&expectations.flakes, expectations.lines.items[i], &error);
    char name[] = "stencil.sweep.mask_5a";
    sp_expectations_apply(&expectations, &(struct sp_result){.name = name, .outcome = SP_FAIL});
    sp_expectations_free(&expectations);
    return 0;
}

/* The input is both a dEQP command line, a word a line, and a case list. */
#include "fuzz_main.h"

#include "features/formats.h"
#include "parent/deqp/arguments.h"
#include "report/text_file.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct sp_strings lines = {0};
    struct deqp_arguments arguments = {0};
    struct surface_kind kind;
    struct sp_error error;
    if (sp_text_file_split("input", data, size, &lines, &error)) {
        deqp_arguments_parse(&arguments, (int)lines.count, lines.items, &error);
        deqp_caselist_parse(&lines, &arguments.patterns, &error);
    }
    for (size_t i = 0; i < arguments.patterns.count; i++) {
        const char *pattern = arguments.patterns.items[i];
        surface_kind_parse(&kind, pattern);
        deqp_pattern_matches(pattern, "stencil.sweep.two_sided.mask_00_ff");
        if (!deqp_pattern_matches(pattern, pattern))
            abort();
    }
    deqp_arguments_free(&arguments);
    sp_strings_free(&lines);
    return 0;
}

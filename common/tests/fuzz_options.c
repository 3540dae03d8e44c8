/* Each line of the input is a word of a command line, with a run's options and a target. */
#include "fuzz_main.h"
#include "run/run.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = memcpy(sp_alloc(size + 1, 1), data, size);
    char *words[32] = {text};
    int count = 1;
    for (char *rest = text; rest && count < (int)SP_COUNT(words);) {
        words[count] = strsep(&rest, "\n");
        count += strcmp(words[count], "-h") != 0 && strcmp(words[count], "--help") != 0;
    }

    struct sp_run_options options = {0};
    struct sp_option table[SP_RUN_OPTION_ROWS];
    sp_run_option_table(&options, table);
    const struct sp_option own[] = {{"target", "SPEC", "", .text = &options.target}, {0}};
    const struct sp_usage usage = {"fuzz", "", 0, 8, {own, table}};
    struct sp_strings names = {0};
    struct sp_spec spec = {0};
    struct sp_error error;
    if (sp_options_parse(&usage, count, words, &names, &error) &&
        sp_spec_parse(&spec, options.target, &error)) {
        struct sp_task tasks[8];
        size_t selected = names.count;
        for (size_t i = 0; i < selected; i++)
            tasks[i] = (struct sp_task){names.items[i], (double)i, (unsigned)i % 3, NULL};
        sp_run_select(&options, tasks, &selected, &error);
    }
    sp_spec_free(&spec);
    sp_strings_free(&names);
    sp_run_options_free(&options);
    free(text);
    return 0;
}

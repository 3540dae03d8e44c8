/* The options of a run, and the expectations that they name. */
#include "base/text.h"
#include "run/internal.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void sp_merge_option_table(struct sp_run_options *options,
                           struct sp_option table[SP_MERGE_OPTION_ROWS])
{
    const struct sp_option rows[SP_MERGE_OPTION_ROWS] = {
        {"out", "DIR",
         "write results.csv, failures.csv, results.json, junit.xml and report.html into DIR",
         .text = &options->out},
        {"json", NULL, "print the results as JSON, in the format of results.json",
         .flag = &options->json},
        {"baseline", "FILE", "accept the failures that FILE lists, one on each line as NAME,STATUS",
         .text = &options->baseline, .once = true},
        {"update-baseline", NULL,
         "rewrite the --baseline file so that it lists the failures of this run",
         .flag = &options->update_baseline},
        {"skips", "FILE",
         "do not run the names that match a regular expression in FILE (may be repeated)",
         .list = &options->skips},
        {"flakes", "FILE",
         "accept failures of the names that match a regular expression in FILE (may be repeated)",
         .list = &options->flakes},
    };
    memcpy(table, rows, sizeof rows);
}

void sp_run_option_table(struct sp_run_options *options, struct sp_option table[SP_RUN_OPTION_ROWS])
{
    const struct sp_option rows[] = {
        {"filter", "REGEX", "run only the names that contain a match for REGEX (may be repeated)",
         .list = &options->filters},
        {"jobs", "N", "run N worker processes at once (default: one for each CPU)",
         .number = &options->jobs, .minimum = 1, .maximum = 256, .letter = 'j'},
        {"timeout", "SECONDS",
         "report Timeout if the driver makes no progress for this long (default: 60)",
         .number = &options->timeout, .minimum = 1, .maximum = 1000000},
        {"fail-fast", NULL, "stop at the first failure", .flag = &options->fail_fast},
        {"retry", NULL, "run each failure a second time, and report Flake if it then passes",
         .flag = &options->retry},
        {"shard", "K/N",
         "split the run into N parts and run part K, as in 1/4; `merge` combines the parts",
         .text = &options->shard},
        {"resume", NULL, "continue an interrupted run, from the journal in its --out folder",
         .flag = &options->resume},
    };
    _Static_assert(SP_COUNT(rows) + SP_MERGE_OPTION_ROWS <= SP_RUN_OPTION_ROWS, "the table fits");
    memcpy(table, rows, sizeof rows);
    sp_merge_option_table(options, table + SP_COUNT(rows));
}

void sp_run_options_free(struct sp_run_options *options)
{
    sp_strings_free(&options->filters);
    sp_strings_free(&options->skips);
    sp_strings_free(&options->flakes);
}

static void print_warnings(const struct sp_strings *warnings)
{
    for (size_t i = 0; i < warnings->count; i++) {
        char *line = sp_text_line(warnings->items[i]);
        fprintf(stderr, "warning: %s\n", line);
        free(line);
    }
}

bool sp_run_read_expectations(const struct sp_run_plan *plan, const struct sp_run_options *options,
                              struct sp_expectations *expectations, struct sp_error *error)
{
    const char *baseline = options->baseline;
    if (options->update_baseline && !baseline)
        return sp_fail(error, SP_EXIT_USAGE, "--update-baseline needs --baseline FILE");
    if (options->update_baseline && options->fail_fast)
        return sp_fail(error, SP_EXIT_USAGE,
                       "--update-baseline needs a whole run: drop --fail-fast");
    bool is_new = options->update_baseline && access(baseline, F_OK) != 0;
    bool valid = !baseline || is_new || sp_baseline_read(expectations, baseline, error);
    struct sp_strings names = {0}, warnings = {0};
    if (valid && expectations->count > 0 && plan->list_names) {
        plan->list_names(&names);
        sp_baseline_check_names(expectations, baseline, &names, &warnings);
    }
    for (size_t i = 0; valid && i < options->skips.count; i++)
        valid =
            sp_pattern_list_read(&expectations->skips, options->skips.items[i], &warnings, error);
    for (size_t i = 0; valid && i < options->flakes.count; i++)
        valid =
            sp_pattern_list_read(&expectations->flakes, options->flakes.items[i], &warnings, error);
    print_warnings(&warnings);
    sp_strings_free(&warnings);
    sp_strings_free(&names);
    return valid;
}

/* The options of a run, and the expectations that they name. */
#include "report/text_file.h"
#include "run/internal.h"

#include <string.h>
#include <unistd.h>

void sp_gate_option_table(struct sp_run_options *options,
                          struct sp_option table[SP_GATE_OPTION_ROWS])
{
    const struct sp_option rows[SP_GATE_OPTION_ROWS] = {
        {"out", "DIR", "write results.csv, failures.csv, results.json, junit.xml and report.html",
         .text = &options->out},
        {"json", NULL, "print the result as JSON", .flag = &options->json},
        {"baseline", "FILE", "expected failures, as NAME,STATUS lines", .text = &options->baseline,
         .once = true},
        {"update-baseline", NULL, "rewrite the baseline to expect these results",
         .flag = &options->update_baseline},
        {"skips", "FILE", "patterns of names not to run (repeatable)", .list = &options->skips},
        {"flakes", "FILE", "patterns of names that may fail now and then (repeatable)",
         .list = &options->flakes},
    };
    memcpy(table, rows, sizeof rows);
}

void sp_run_option_table(struct sp_run_options *options, struct sp_option table[SP_RUN_OPTION_ROWS])
{
    const struct sp_option rows[] = {
        {"filter", "REGEX", "only the names that match (repeatable)", .list = &options->filters},
        {"jobs", "N", "worker processes (default: one for each CPU)", .number = &options->jobs,
         .minimum = 1, .maximum = 256, .letter = 'j'},
        {"timeout", "SECONDS", "give up on a driver that makes no progress (default: 60)",
         .number = &options->timeout, .minimum = 1, .maximum = 1000000},
        {"fail-fast", NULL, "stop at the first failure", .flag = &options->fail_fast},
        {"retry", NULL, "run each failure again, and call it Flake if it comes out otherwise",
         .flag = &options->retry},
        {"shard", "K/N", "run only part K, from 1, of N", .text = &options->shard},
        {"resume", NULL, "go on from where the run in --out was interrupted",
         .flag = &options->resume},
    };
    _Static_assert(SP_COUNT(rows) + SP_GATE_OPTION_ROWS <= SP_RUN_OPTION_ROWS, "the table fits");
    memcpy(table, rows, sizeof rows);
    sp_gate_option_table(options, table + SP_COUNT(rows));
}

void sp_run_options_free(struct sp_run_options *options)
{
    sp_strings_free(&options->filters);
    sp_strings_free(&options->skips);
    sp_strings_free(&options->flakes);
}

bool sp_run_read_expectations(const struct sp_run_options *options,
                              struct sp_expectations *expectations, struct sp_error *error)
{
    const char *baseline = options->baseline;
    if (options->update_baseline && !baseline)
        return sp_fail(error, SP_EXIT_USAGE, "--update-baseline needs --baseline FILE");
    if (options->update_baseline && options->fail_fast)
        return sp_fail(error, SP_EXIT_USAGE,
                       "--update-baseline needs a whole run: drop --fail-fast");
    bool is_new = options->update_baseline && access(baseline, F_OK) != 0;
    bool valid = !baseline || is_new ||
                 (sp_text_file_read(baseline, &expectations->lines, error) &&
                  sp_baseline_parse(expectations, baseline, error));
    for (size_t i = 0; valid && i < options->skips.count; i++)
        valid = sp_pattern_list_read(&expectations->skips, options->skips.items[i], error);
    for (size_t i = 0; valid && i < options->flakes.count; i++)
        valid = sp_pattern_list_read(&expectations->flakes, options->flakes.items[i], error);
    return valid;
}

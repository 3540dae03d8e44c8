/* The end of a run or a merge: applies the expectations, and writes the outputs. */
#include "base/file.h"
#include "report/writers.h"
#include "run/internal.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct {
    const char *name;
    void (*write)(FILE *out, const struct sp_report *report);
} outputs[] = {
    {"results.csv", sp_write_results_csv}, {"failures.csv", sp_write_failures_csv},
    {"results.json", sp_write_json},       {"junit.xml", sp_write_junit},
    {"report.html", sp_write_html},
};

static void apply_to_all(const struct sp_expectations *expectations, struct sp_report *report)
{
    for (size_t i = 0; i < report->count; i++)
        sp_expectations_apply(expectations, &report->results[i]);
}

bool sp_run_apply_expectations(const struct sp_run_options *options,
                               struct sp_expectations *expectations, struct sp_report *report,
                               struct sp_error *error)
{
    apply_to_all(expectations, report);
    if (!options->update_baseline)
        return true;
    if (report->interrupted) {
        fputs("The run did not finish, so the baseline is unchanged.\n", stderr);
        return true;
    }
    if (!sp_baseline_update(expectations, options->baseline, report, error))
        return false;
    apply_to_all(expectations, report);
    return true;
}

static bool is_same_file(const char *first, const char *second)
{
    struct stat one;
    struct stat other;
    return stat(first, &one) == 0 && stat(second, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}

bool sp_run_prepare_folder(const struct sp_run_options *options, struct sp_error *error)
{
    char *paths[SP_COUNT(outputs)];
    bool ready = sp_file_make_folders(options->out, error);
    for (size_t i = 0; i < SP_COUNT(outputs); i++) {
        paths[i] = sp_format("%s/%s", options->out, outputs[i].name);
        if (ready && options->baseline && is_same_file(paths[i], options->baseline))
            ready = sp_fail(error, SP_EXIT_USAGE,
                            "this run would overwrite its baseline %s; copy that out of %s first",
                            options->baseline, options->out);
    }
    for (size_t i = 0; i < SP_COUNT(outputs); i++) {
        if (ready)
            unlink(paths[i]);
        free(paths[i]);
    }
    return ready;
}

static bool write_files(const char *folder, const struct sp_report *report, struct sp_error *error)
{
    bool written = true;
    for (size_t i = 0; written && i < SP_COUNT(outputs); i++) {
        char *path = sp_format("%s/%s", folder, outputs[i].name);
        struct sp_output output;
        written = sp_output_open(&output, path, error);
        if (written) {
            outputs[i].write(output.stream, report);
            written = sp_output_commit(&output, error);
        }
        free(path);
    }
    return written;
}

int sp_run_publish(const struct sp_run_plan *plan, const struct sp_run_options *options,
                   struct sp_report *report)
{
    if (plan->summarise)
        plan->summarise(plan->user, report, options->out);
    struct sp_error error;
    bool written = !options->out || write_files(options->out, report, &error);
    if (options->json)
        sp_write_json(stdout, report);
    else
        sp_write_console(stdout, report, plan->print_all, options->out);
    return written ? (int)sp_report_exit(report) : sp_error_report(&error);
}

#include "parent/reproducer/reproduce.h"

#include "base/file.h"
#include "base/text.h"
#include "os/os.h"
#include "parent/reproducer/program.h"
#include "process/parent.h"
#include "protocol/jobs.h"
#include "report/text_file.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <unistd.h>

enum { MAX_REPRODUCERS = 8, MAX_SECONDS = 20 };

struct reproducing {
    const struct summary_input *input;
    const char *surface;
    struct sp_spec spec;
    double timeout;
    char *folder;
    size_t *attempts; /* for each result: how many findings it has been run again for */
    bool *explained;  /* for each result: whether a finding stands for it */
    int tries;
    bool stopped;
};

/* Runs the case again with a recorder. Returns whether it went wrong as before. */
static bool record(struct reproducing *state, const struct sp_result *result,
                   const struct point *point, struct sp_strings *call_log, struct sp_error *error)
{
    int file = sp_os_anonymous_file();
    char path[64];
    sp_os_descriptor_path(file, path, sizeof path);
    struct job job = {
        .surface = state->surface, .name = result->name, .call_log = path, .has_point = point};
    if (point)
        job.point = *point;
    json_t *encoded = job_to_json(&job);
    struct sp_worker *worker =
        sp_worker_start(&state->spec, ROLE_ONE_CASE, encoded, state->timeout, error);
    bool again = false;
    if (worker) {
        struct sp_event event;
        sp_worker_wait(&worker, 1, &event);
        state->stopped = event.kind == SP_EVENT_INTERRUPT;
        again =
            result->outcome == SP_FAIL
                ? case_answer_from_json(event.message.header).failed
                : event.kind == (result->outcome == SP_CRASH ? SP_EVENT_CRASH : SP_EVENT_TIMEOUT);
        sp_error_set(error, SP_EXIT_FAILURES, "%s",
                     point ? "the example fragment is correct when it is drawn by itself"
                           : "the case does not fail in the same way in a new context");
        sp_message_free(&event.message);
        sp_worker_stop(worker);
    }
    again = again && sp_text_file_read(path, call_log, error);
    json_decref(encoded);
    close(file);
    return again;
}

/* Appends a line for the user to `text`. */
static void reproduce(struct reproducing *state, const struct sp_result *result,
                      const struct point *point, const char *message, size_t number, char **text)
{
    struct sp_strings call_log = {0};
    struct sp_output output = {0};
    struct sp_error error;
    struct failure failure = {result->name, message, result->outcome == SP_FAIL};
    char *path = number ? sp_format("%s/%s.%zu.c", state->folder, result->name, number + 1)
                        : sp_format("%s/%s.c", state->folder, result->name);
    state->tries++;
    bool written = record(state, result, point, &call_log, &error) &&
                   sp_file_make_folders(state->folder, &error) &&
                   sp_output_open(&output, path, &error) &&
                   program_write(output.stream, &call_log, &failure, &state->spec, &error) &&
                   sp_output_commit(&output, &error);
    sp_text_append(text, written ? "\nReproducer: %s" : "\nNo reproducer: %s",
                   written ? path : error.message);
    sp_output_discard(&output);
    sp_strings_free(&call_log);
    free(path);
}

static bool has_room(const struct reproducing *state)
{
    return !state->stopped && state->tries < MAX_REPRODUCERS;
}

static void reproduce_finding(struct reproducing *state, size_t index)
{
    const struct summary_input *input = state->input;
    const struct sp_report *report = input->report;
    struct sp_finding *finding = &report->summary.findings.items[index];
    const struct point *point = index < input->example_count ? &input->examples[index] : NULL;
    size_t first = 0; /* the index of the result of the finding's first case */
    for (size_t i = finding->cases.count; i-- > 0;) {
        first = (size_t)(sp_report_find(report, finding->cases.items[i]) - report->results);
        state->explained[first] = true;
    }
    if (!has_room(state) || !(point || *input->details[first].symptom))
        return;
    char *message = sp_format("%s\n%s", finding->title, finding->text);
    /* One case can hold the examples of several findings, so its files are numbered. */
    reproduce(state, &report->results[first], point, message, state->attempts[first]++,
              &finding->text);
    free(message);
}

/* The programs of an earlier run into the same folder could be mistaken for this run's. */
static void remove_old_programs(const char *folder)
{
    DIR *listing = opendir(folder);
    for (const struct dirent *item; listing && (item = readdir(listing));)
        if (fnmatch("stencil.*.c", item->d_name, 0) == 0)
            unlinkat(dirfd(listing), item->d_name, 0);
    if (listing)
        closedir(listing);
}

void reproduce_failures(const struct summary_input *input, const char *target, const char *surface,
                        double timeout, const char *out)
{
    const struct sp_report *report = input->report;
    struct reproducing state = {.input = input,
                                .surface = surface,
                                .timeout =
                                    timeout > 0 && timeout < MAX_SECONDS ? timeout : MAX_SECONDS,
                                .folder = sp_format("%s/reproducers", out),
                                .attempts = sp_alloc(report->count + 1, sizeof *state.attempts),
                                .explained = sp_alloc(report->count + 1, sizeof *state.explained)};
    struct sp_error error;
    remove_old_programs(state.folder);
    state.stopped = report->interrupted || !sp_spec_parse(&state.spec, target, &error);
    for (size_t i = 0; i < report->summary.findings.count; i++)
        reproduce_finding(&state, i);
    for (size_t i = 0; i < report->count && has_room(&state); i++) {
        struct sp_result *result = &report->results[i];
        bool dead = result->outcome == SP_CRASH || result->outcome == SP_TIMEOUT;
        if (sp_status_successful(result->status) || (result->outcome != SP_FAIL && !dead) ||
            state.explained[i])
            continue;
        reproduce(&state, result, NULL, result->message, 0, &result->message);
        /* Each hang costs the time-out again. */
        state.stopped |= result->outcome == SP_TIMEOUT;
    }
    sp_spec_free(&state.spec);
    free(state.attempts);
    free(state.explained);
    free(state.folder);
}

#include "cli/reproduce.h"

#include "base/file.h"
#include "base/json.h"
#include "base/text.h"
#include "cli/cases.h"
#include "cli/commands.h"
#include "harness/session.h"
#include "os/os.h"
#include "process/parent.h"
#include "report/text_file.h"
#include "reproducer/program.h"
#include "sweep/point.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_REPRODUCERS = 8, MAX_SECONDS = 20 };

bool role_reproduce(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                    struct sp_error *error)
{
    struct recorder *recorder = recorder_open(sp_json_get_text(job, "journal"), error);
    struct session *session =
        recorder ? session_open(spec, sp_json_get_text(job, "surface"), error) : NULL;
    if (!session) {
        recorder_close(recorder);
        return false;
    }
    struct catalog catalog;
    struct point point;
    struct test_case row;
    struct entry single;
    struct sp_result result = {0};
    cases_gather(&catalog);
    const struct entry *entry = catalog_find(&catalog, sp_json_get_text(job, "name"));
    if (entry && point_from_json(&point, json_object_get(job, "point"))) {
        point_case(&point, &row, &single);
        single.context = entry->context;
        entry = &single;
    }
    session->recorder = recorder;
    if (entry)
        session_run(session, entry, &result);
    sp_channel_send(channel, json_pack("{sb}", "failed", result.outcome == SP_FAIL), NULL, 0);
    sp_result_free(&result);
    catalog_free(&catalog);
    recorder_close(recorder);
    session_close(session);
    return true;
}

struct reproducing {
    const struct sp_report *report;
    struct sp_spec spec;
    double timeout;
    char *folder;
    json_t *done; /* the names of the cases that have been tried, or that a finding stands for */
    int tries;
    bool stopped;
};

/* Runs the case again with a recorder. Returns whether it went wrong as before. */
static bool record(struct reproducing *state, const struct sp_result *result, const json_t *point,
                   struct sp_strings *journal, struct sp_error *error)
{
    int file = sp_os_anonymous_file();
    char path[64];
    sp_os_descriptor_path(file, path, sizeof path);
    json_t *job =
        json_pack("{ss ss ss sO*}", "name", result->name, "journal", path, "surface",
                  sp_json_get_text(state->report->settings, "surface"), "point", (json_t *)point);
    struct sp_worker *worker =
        sp_worker_start(&state->spec, "reproduce", job, state->timeout, error);
    bool again = false;
    if (worker) {
        struct sp_event event;
        sp_worker_wait(&worker, 1, &event);
        state->stopped = event.kind == SP_EVENT_INTERRUPT;
        again =
            result->outcome == SP_FAIL
                ? json_is_true(json_object_get(event.message.header, "failed"))
                : event.kind == (result->outcome == SP_CRASH ? SP_EVENT_CRASH : SP_EVENT_TIMEOUT);
        sp_error_set(error, SP_EXIT_FAILURES, "%s does not go wrong %s",
                     point ? "that fragment" : "the case",
                     point ? "when drawn alone" : "again in a new context");
        sp_message_free(&event.message);
        sp_worker_stop(worker);
    }
    again = again && sp_text_file_read(path, journal, error);
    json_decref(job);
    close(file);
    return again;
}

/* Returns a line for the user, which the caller frees. */
static char *reproduce(struct reproducing *state, const struct sp_result *result,
                       const json_t *point, const char *message, size_t number)
{
    struct sp_strings journal = {0};
    struct sp_output output = {0};
    struct sp_error error;
    struct failure failure = {result->name, message, result->outcome == SP_FAIL};
    char *path = number ? sp_format("%s/%s.%zu.c", state->folder, result->name, number + 1)
                        : sp_format("%s/%s.c", state->folder, result->name);
    state->tries++;
    bool written = record(state, result, point, &journal, &error) &&
                   sp_file_make_folders(state->folder, &error) &&
                   sp_output_open(&output, path, &error) &&
                   program_write(output.stream, &journal, &failure, &state->spec, &error) &&
                   sp_output_commit(&output, &error);
    char *line =
        written ? sp_format("Reproducer: %s", path) : sp_format("No reproducer: %s", error.message);
    sp_output_discard(&output);
    sp_strings_free(&journal);
    free(path);
    return line;
}

static bool has_room(const struct reproducing *state)
{
    return !state->stopped && state->tries < MAX_REPRODUCERS;
}

static void reproduce_finding(struct reproducing *state, struct sp_finding *finding)
{
    const char *name = finding->cases.items[0];
    const struct sp_result *result = sp_report_find(state->report, name);
    /* One case can hold the examples of several findings. */
    json_int_t earlier = json_integer_value(json_object_get(state->done, name));
    for (size_t i = 0; i < finding->cases.count; i++)
        if (!json_object_get(state->done, finding->cases.items[i]))
            json_object_set_new(state->done, finding->cases.items[i], json_null());
    const json_t *point = json_object_get(finding->details, "point");
    if (!has_room(state) || !result || !(point || json_object_get(result->details, "symptom")))
        return;
    json_object_set_new(state->done, name, json_integer(earlier + 1));
    char *message = sp_format("%s\n%s", finding->title, finding->text);
    char *line = reproduce(state, result, point, message, (size_t)earlier);
    sp_text_append(&finding->text, "\n%s", line);
    free(line);
    free(message);
}

/* Those of an earlier run into the same folder would pass for this one's. */
static void remove_old_programs(const char *folder)
{
    DIR *listing = opendir(folder);
    for (const struct dirent *item; listing && (item = readdir(listing));)
        if (fnmatch("stencil.*.c", item->d_name, 0) == 0)
            unlinkat(dirfd(listing), item->d_name, 0);
    if (listing)
        closedir(listing);
}

void reproduce_failures(struct sp_report *report, const char *target, double timeout,
                        const char *out)
{
    struct reproducing state = {.report = report,
                                .timeout =
                                    timeout > 0 && timeout < MAX_SECONDS ? timeout : MAX_SECONDS,
                                .folder = sp_format("%s/reproducers", out),
                                .done = json_object()};
    struct sp_error error;
    remove_old_programs(state.folder);
    state.stopped = report->interrupted || !sp_spec_parse(&state.spec, target, &error);
    for (size_t i = 0; i < report->summary.findings.count; i++)
        reproduce_finding(&state, &report->summary.findings.items[i]);
    for (size_t i = 0; i < report->count && has_room(&state); i++) {
        struct sp_result *result = &report->results[i];
        bool dead = result->outcome == SP_CRASH || result->outcome == SP_TIMEOUT;
        if (sp_status_successful(result->status) || (result->outcome != SP_FAIL && !dead) ||
            json_object_get(state.done, result->name))
            continue;
        char *line = reproduce(&state, result, NULL, result->message, 0);
        char *longer = sp_format("%s\n%s", result->message, line);
        free(result->message);
        result->message = longer;
        free(line);
        /* Each hang costs the time-out again. */
        state.stopped |= result->outcome == SP_TIMEOUT;
    }
    sp_spec_free(&state.spec);
    json_decref(state.done);
    free(state.folder);
}

/* `reduce`: checks its arguments, shows the progress of the reduction, and reports the result. */
#include "parent/commands/commands.h"

#include "base/file.h"
#include "base/text.h"
#include "parent/reduce/reduction.h"
#include "trace/reader.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DEFAULT_BUDGET = 1800, SECONDS_BETWEEN_LINES = 10, MAX_LISTED_CALLS = 10000 };

struct reduce_progress {
    double start, last_shown;
    const char *stage;
    bool terminal;
};

/* One line that is overwritten on a terminal. Otherwise a line for each stage, and some between. */
static void show_progress(struct reduction *reduction, const char *stage)
{
    struct reduce_progress *progress = reduction->user;
    if (!progress->terminal && stage == progress->stage &&
        sp_now() - progress->last_shown < SECONDS_BETWEEN_LINES)
        return;
    progress->stage = stage;
    progress->last_shown = sp_now();
    fprintf(stderr, "%s%.0f s: ", progress->terminal ? "\r" : "", sp_now() - progress->start);
    if (reduction->best.count)
        fprintf(stderr, "%zu calls left; ", reduction->best.count);
    fprintf(stderr, "dropping %s%s", stage, progress->terminal ? "\033[K" : "\n");
}

static bool check_paths(const char *input, const char *output, struct sp_error *error)
{
    struct stat read, written;
    struct sp_output trial;
    if (!output)
        return sp_fail(error, SP_EXIT_USAGE,
                       "name the reduced trace with -o, as in -o small.trace");
    FILE *file = open_input(input, error);
    if (!file)
        return false;
    fclose(file);
    bool exists = stat(output, &written) == 0;
    if (!*output || (exists && !S_ISREG(written.st_mode)))
        return sp_fail(error, SP_EXIT_USAGE,
                       "-o '%s': name a regular file, since the reduced trace is read back",
                       output);
    if (exists && stat(input, &read) == 0 && read.st_dev == written.st_dev &&
        read.st_ino == written.st_ino)
        return sp_fail(error, SP_EXIT_USAGE, "%s is the input; give the output another name",
                       output);
    bool writable = sp_output_open(&trial, output, error);
    sp_output_discard(&trial);
    return writable;
}

/* Sets the reduction's `end` and `error` in every case. */
static void reduce(struct command_line *line, struct reduction *reduction, struct sp_spec *against)
{
    struct trace_verdict *original = &reduction->original;
    struct sp_error *error = &reduction->error;
    reduction->end = REDUCTION_FAILED;
    if (!check_paths(line->job.path, line->output, error) ||
        (line->against && !sp_spec_parse(against, line->against, error)))
        return;
    fputs("Verifying the whole trace.\n", stderr);
    if (!trace_verdict_get(original, &line->job, error))
        return;
    char *text = sp_text_clean(original->text);
    if (original->kind) {
        fprintf(stderr, "The first fault: %.*s\n", (int)strcspn(text, "\n"), text);
        reduction->end = REDUCTION_FINISHED;
        reduction_run(reduction);
    } else {
        sp_error_set(error, SP_EXIT_FAILURES,
                     "there is nothing to reduce, since `verify` gives %s: %s",
                     sp_status_name(original->status), text);
    }
    free(text);
    if (reduction->end == REDUCTION_FAILED || !line->against || passes_against(reduction))
        return;
    const char *reason = reduction->verdict_against.text;
    reduction->end = REDUCTION_FAILED;
    sp_error_set(error, SP_EXIT_FAILURES, "the reduced trace does not pass on --against %s: %s",
                 line->against, reason);
}

/* What the output has inherited from the input, and may make it behave otherwise in glretrace. */
static void list_warnings(const struct reduction *reduction, struct sp_strings *warnings)
{
    static const struct {
        unsigned flaws;
        const char *text;
    } kinds[] = {{FLAW_ERROR, "raises a GL error, or cannot be replayed"},
                 {FLAW_EMPTY_ARRAY, "draws with an enabled array that has no data"},
                 {FLAW_STENCIL_PARTLY_UNDEFINED, "may use stencil values that no call has cleared"},
                 {FLAW_DEPTH_PARTLY_UNDEFINED, "may use depth values that no call has cleared"}};
    for (size_t kind = 0; kind < SP_COUNT(kinds); kind++) {
        for (size_t i = 0; i < reduction->best.count; i++) {
            const struct sp_map_entry *entry =
                sp_map_find(&reduction->flaws, reduction->best.items[i]);
            if (!entry || !(entry->value & kinds[kind].flaws))
                continue;
            *SP_APPEND(warnings) =
                sp_format("call %zu %s, as in the original", i, kinds[kind].text);
            break;
        }
    }
}

static json_t *fault_to_json(const struct trace_verdict *verdict)
{
    static const char *const kinds[] = {[FAULT_STENCIL] = "stencil",
                                        [FAULT_STENCIL_AFTER_READ_BACK] = "stencil-after-read-back",
                                        [FAULT_STENCIL_WITHOUT_READ_BACK] =
                                            "stencil-without-read-back",
                                        [FAULT_UNEXPECTED_WRITE] = "unexpected-write",
                                        [FAULT_TEST] = "test",
                                        [FAULT_FRAGMENT_COUNT] = "fragment-count",
                                        [FAULT_CRASH] = "crash",
                                        [FAULT_HANG] = "hang",
                                        [FAULT_DRIVER_FAILURE] = "driver-failure"};
    if (!verdict->text)
        return json_null();
    json_t *object = json_pack("{ss so}", "status", sp_status_name(verdict->status), "message",
                               sp_json_text(verdict->text));
    if (verdict->kind)
        json_object_update_new(object, json_pack("{ss sI}", "kind", kinds[verdict->kind], "call",
                                                 (json_int_t)verdict->call));
    return object;
}

static void print_as_json(const struct reduction *reduction, const struct sp_strings *warnings,
                          off_t bytes, double seconds)
{
    static const char *const endings[] = {"finished", "out-of-time", "error"};
    json_t *calls = json_array();
    for (size_t i = 0; i < reduction->best.count && reduction->best.count <= MAX_LISTED_CALLS;
         i++) {
        uint32_t call = reduction->best.items[i];
        json_int_t number = (json_int_t)reduction->graph.nodes.items[call].number;
        json_array_append_new(calls, call == ADDED_CALL ? json_null() : json_integer(number));
    }
    json_t *object = json_pack(
        "{so so ss sI sI sI sf so so so so}", "trace", sp_json_text(reduction->job.path), "output",
        reduction->best.count ? sp_json_text(reduction->output) : json_null(), "ending",
        sp_interrupted() ? "interrupted" : endings[reduction->end], "calls",
        (json_int_t)reduction->best.count, "bytes", (json_int_t)bytes, "candidates",
        (json_int_t)reduction->candidates, "seconds", sp_round_to_microseconds(seconds), "original",
        fault_to_json(&reduction->original), "reduced", fault_to_json(&reduction->verdict),
        "against", fault_to_json(&reduction->verdict_against), "original_calls", calls);
    json_object_set_new(object, "warnings",
                        sp_json_texts((const char *const *)warnings->items, warnings->count));
    if (reduction->end == REDUCTION_FAILED)
        json_object_set_new(object, "error", sp_json_text(reduction->error.message));
    damage_to_member(&reduction->original.damage, object);
    print_json(object);
}

static void print_as_text(const struct command_line *line, const struct reduction *reduction,
                          off_t bytes, double seconds)
{
    struct command_line verifying = *line;
    verifying.name = VERIFY_ROLE;
    verifying.against = NULL;
    char *path = sp_copy_text(line->output);
    char *command = command_to_repeat(&verifying, &(struct pair){.trace = path});
    char *text =
        sp_format("%s: %zu calls, %jd bytes, after %" PRIu64 " candidates in %.0f s\n%s\n"
                  "That is call %" PRIu64 " of %s.\nTo see it again: %s",
                  path, reduction->best.count, (intmax_t)bytes, reduction->candidates, seconds,
                  reduction->verdict.text, reduction->original.call, line->job.path, command);
    if (line->against)
        sp_text_append(&text, "\nOn %s: %s", line->against,
                       sp_status_name(reduction->verdict_against.status));
    char *clean = sp_text_clean(text);
    puts(clean);
    free(clean);
    free(text);
    free(command);
    free(path);
}

int command_reduce(struct command_line *line)
{
    struct sp_spec against = {0};
    struct reduce_progress progress = {sp_now(), .terminal = isatty(STDERR_FILENO)};
    struct reduction reduction = {line->job,
                                  line->output,
                                  line->against ? &against : NULL,
                                  line->budget ? (double)line->budget : DEFAULT_BUDGET,
                                  show_progress,
                                  .user = &progress};
    reduce(line, &reduction, &against);
    if (progress.terminal)
        fputs("\r\033[K", stderr);
    struct stat written = {0};
    if (reduction.best.count)
        stat(line->output, &written);
    struct sp_strings warnings = {0};
    list_warnings(&reduction, &warnings);
    for (size_t i = 0; i < warnings.count; i++)
        fprintf(stderr, "warning: %s\n", warnings.items[i]);
    if (line->run.json)
        print_as_json(&reduction, &warnings, written.st_size, sp_now() - progress.start);
    else if (reduction.best.count)
        print_as_text(line, &reduction, written.st_size, sp_now() - progress.start);
    fflush(stdout);

    int status = reduction.end == REDUCTION_FAILED ? sp_error_report(&reduction.error) : SP_EXIT_OK;
    if (reduction.original.damage.found)
        status = report_damage(&reduction.original.damage);
    if (reduction.end == REDUCTION_OUT_OF_TIME)
        fputs("The time budget (--budget) ran out.\n", stderr);
    if (reduction.best.count && (reduction.end == REDUCTION_OUT_OF_TIME || sp_interrupted()))
        fputs("The output is the best result so far. Reduce it in turn to go on.\n", stderr);
    else if (!reduction.best.count && reduction.original.text)
        fputs("No output was written.\n", stderr);
    sp_strings_free(&warnings);
    reduction_free(&reduction);
    sp_spec_free(&against);
    return status;
}

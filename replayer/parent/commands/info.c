#include "base/json.h"
#include "parent/commands/commands.h"

#include "base/text.h"
#include "protocol/when.h"
#include "recording/recording.h"
#include "worker/calls/dispatch.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct tally {
    const struct dispatch *dispatch;
    const char *name;
    uint64_t count;
    struct tally *next;
};

struct survey {
    struct arena arena;
    struct tally *tallies;
    struct sp_map threads;
    uint64_t thread;
};

static struct tally *tally_of(struct survey *survey, struct signature *signature)
{
    if (!signature->user) {
        struct tally *tally = sp_alloc(1, sizeof *tally);
        *tally = (struct tally){dispatch_resolve(signature, &survey->arena), signature->name, 0,
                                survey->tallies};
        signature->user = survey->tallies = tally;
    }
    return (struct tally *)signature->user;
}

static void add_count(json_t *object, const char *key, uint64_t count)
{
    json_int_t before = json_integer_value(json_object_get(object, key));
    json_object_set_new(object, key, json_integer(before + (json_int_t)count));
}

static void add_tally(json_t *facts, const struct tally *tally)
{
    static const char *const systems[][2] = {
        {"glX", "GLX"}, {"egl", "EGL"}, {"wgl", "WGL"}, {"CGL", "CGL"}};
    const struct dispatch *dispatch = tally->dispatch;
    uint64_t count = tally->count;
    bool foreign = dispatch->function < 0;
    add_count(facts, "frames", dispatch->flags & CALL_SWAP ? count : 0);
    add_count(facts, "contexts",
              foreign && strstr(tally->name, "Create") && strstr(tally->name, "Context") ? count
                                                                                         : 0);
    add_count(facts, "rendering_calls", dispatch->flags & CALL_RENDERS ? count : 0);
    add_count(facts, "stencil_calls", !foreign && strstr(tally->name, "Stencil") ? count : 0);
    for (size_t i = 0; i < SP_COUNT(systems); i++) {
        if (strncmp(tally->name, systems[i][0], 3) == 0 && strstr(tally->name, "Current"))
            json_object_set_new(facts, "window_system", json_string(systems[i][1]));
    }
    if (dispatch->treatment == TREAT_REFUSE) {
        char *name = sp_text_line(tally->name);
        add_count(json_object_get(facts, "not_replayable"), name, count);
        free(name);
    }
}

static json_t *summarise(const char *path, const struct trace *trace, const struct survey *survey)
{
    struct trace_facts known = trace_facts(trace);
    json_t *facts = json_pack(
        "{so ss si so ss sI sI si sI si si si sb s{}}", "trace", sp_json_text(path), "container",
        known.container, "version", known.version, "program", sp_json_text(known.program),
        "window_system", "", "bytes", (json_int_t)known.bytes, "calls", (json_int_t)known.calls,
        "frames", 0, "threads", (json_int_t)survey->threads.count, "contexts", 0, "rendering_calls",
        0, "stencil_calls", 0, "cut", known.cut, "not_replayable");
    for (const struct tally *tally = survey->tallies; tally; tally = tally->next)
        add_tally(facts, tally);
    return facts;
}

static bool count_call(struct survey *survey, const struct trace_call *call,
                       const struct limits *limits, struct sp_error *error)
{
    struct tally *tally = tally_of(survey, call->signature);
    tally->count++;
    if (tally->dispatch->treatment == TREAT_FOREIGN)
        return sp_fail(error, SP_EXIT_USAGE, "%s", tally->dispatch->reason);
    if (call->thread == survey->thread && survey->threads.count > 0)
        return true;
    survey->thread = call->thread;
    sp_map_put(&survey->threads, call->thread, 0);
    return limits_allow(limits, LIMIT_THREADS, survey->threads.count, "threads", error);
}

/* With `listed`, adds "listed" to the facts, or prints the calls if they are not to be JSON. */
static json_t *survey_trace(const char *path, const struct limits *limits,
                            const struct when *listed, bool json, struct sp_error *error)
{
    struct survey survey = {0};
    struct trace *trace = trace_open(path, limits, error);
    json_t *lines = json && listed ? json_array() : NULL;
    bool sound = trace != NULL;
    for (const struct trace_call *call;
         sound && !(listed && ferror(stdout)) && (call = trace_next(trace));) {
        if (!count_call(&survey, call, limits, error))
            sound = sp_fail(error, SP_EXIT_USAGE, "%s: %s", path, error->message);
        if (!sound || !listed ||
            !when_includes(listed, call->number,
                           tally_of(&survey, call->signature)->dispatch->flags))
            continue;
        if (lines) {
            char *text = trace_call_text(call);
            json_array_append_new(
                lines, json_pack("{sI ss}", "call", (json_int_t)call->number, "text", text));
            free(text);
        } else {
            printf("%" PRIu64 " ", call->number);
            trace_call_print(stdout, call);
            putchar('\n');
        }
    }
    json_t *facts = sound && trace_finish(trace, error) ? summarise(path, trace, &survey) : NULL;
    if (facts && lines)
        json_object_set(facts, "listed", lines);
    if (facts && trace_facts(trace).cut)
        fputs("warning: the file is cut off; it was read up to the cut\n", stderr);
    json_decref(lines);
    for (struct tally *next; survey.tallies; survey.tallies = next) {
        next = survey.tallies->next;
        free(survey.tallies);
    }
    arena_free(&survey.arena);
    sp_map_free(&survey.threads);
    trace_close(trace);
    return facts;
}

static json_t *survey_recording(const char *path, const struct limits *limits,
                                struct sp_error *error)
{
    struct recording recording;
    bool sound = recording_open(&recording, path, limits, error);
    while (sound && !recording.ended)
        sound = recording_next(&recording, error);
    json_t *facts = NULL;
    if (sound) {
        facts = json_pack("{so si sI}", "recording", sp_json_text(path), "version",
                          RECORDING_VERSION, "checkpoints", (json_int_t)recording.count);
        json_object_update_missing(facts, recording.header);
    }
    recording_close(&recording);
    return facts;
}

static void print_facts(json_t *facts, int indent)
{
    const char *key;
    json_t *value;
    json_object_foreach (facts, key, value) {
        char *label = sp_text_line(key);
        char *raw = json_is_string(value)    ? sp_copy_text(json_string_value(value))
                    : json_is_boolean(value) ? sp_copy_text(json_is_true(value) ? "yes" : "no")
                    : json_is_integer(value) ? sp_format("%lld", json_integer_value(value))
                                             : sp_copy_text("");
        char *text = sp_text_line(raw);
        for (char *at = label; !indent && (at = strchr(at, '_'));)
            *at = ' ';
        if (*text)
            printf("%*s%-*s %s\n", indent, "", 16 - indent, label, text);
        if (json_object_size(value) > 0 && indent == 0) {
            puts(label);
            print_facts(value, 2);
        }
        free(label);
        free(raw);
        free(text);
    }
}

int command_info(int argc, char **argv)
{
    struct replay_words words = {0};
    const char *calls = NULL;
    bool json = false;
    const struct sp_option options[] = {
        {"calls", "WHEN", "print these calls instead, such as 100-200, draws or '*'",
         .text = &calls},
        {"limit", "NAME=N", "change a limit: blob, count, nesting, id, threads, window or chunk",
         .list = &words.limits},
        {"json", NULL, "print the result as JSON", .flag = &json},
        {0},
    };
    const struct sp_usage usage = {
        .synopsis = "stencil-replay info TRACE|RECORDING [options]",
        .about =
            "Reads a trace or a recording to its end, and says what it holds. Loads no driver.",
        .min_operands = 1,
        .max_operands = 1,
        .tables = {options},
    };
    struct sp_strings operands = {0};
    struct replay_options parsed;
    struct when listed = {0};
    struct sp_error error;
    json_t *facts = NULL;
    char *at = NULL;
    if (sp_options_parse(&usage, argc, argv, &operands, &error) &&
        replay_options_parse(&parsed, &words, &error) &&
        (!calls || ((at = when_expand(calls, &error)) && when_parse(&listed, at, &error))))
        facts = recording_is_one(operands.items[0]) && !calls
                    ? survey_recording(operands.items[0], &parsed.limits, &error)
                    : survey_trace(operands.items[0], &parsed.limits, calls ? &listed : NULL, json,
                                   &error);
    int status = facts ? SP_EXIT_OK : sp_error_report(&error);
    if (facts && json)
        print_json(json_incref(facts));
    else if (facts && !calls)
        print_facts(facts, 0);
    json_decref(facts);
    free(at);
    when_free(&listed);
    sp_strings_free(&words.limits);
    sp_strings_free(&operands);
    return status;
}

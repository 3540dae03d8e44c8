#include "base/json.h"
#include "base/map.h"
#include "parent/commands/commands.h"
#include "trace/reader.h"

#include "base/text.h"
#include "functions/dispatch.h"
#include "protocol/when.h"
#include "recording/recording.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* How often the trace calls one function. */
struct function_count {
    const struct dispatch *dispatch;
    const char *name;
    uint64_t count;
    struct function_count *next;
};

struct trace_counts {
    struct arena arena;
    struct function_count *functions; /* the latest to appear comes first */
    struct sp_map threads;
    uint64_t thread;
};

static struct function_count *count_of(struct trace_counts *counts, struct signature *signature)
{
    if (!signature->user) {
        struct function_count *function = sp_alloc(1, sizeof *function);
        *function = (struct function_count){dispatch_resolve(signature, &counts->arena),
                                            signature->name, 0, counts->functions};
        signature->user = counts->functions = function;
    }
    return (struct function_count *)signature->user;
}

static json_t *summarise(const char *path, const struct trace *trace,
                         const struct trace_counts *counts)
{
    struct trace_facts known = trace_facts(trace);
    const char *system = "";
    uint64_t frames = 0, contexts = 0, rendering = 0, stencil = 0;
    json_t *refused = json_object();
    for (const struct function_count *each = counts->functions; each; each = each->next) {
        const struct dispatch *dispatch = each->dispatch;
        frames += dispatch->flags & CALL_SWAP ? each->count : 0;
        rendering += dispatch->flags & CALL_RENDERS ? each->count : 0;
        contexts += !dispatch->facts && dispatch->traits & TRAIT_CREATES_CONTEXT ? each->count : 0;
        stencil += dispatch->facts && dispatch->traits & TRAIT_STENCIL ? each->count : 0;
        system = dispatch->window_system ? dispatch->window_system : system;
        if (dispatch->action != ACTION_REFUSE)
            continue;
        /* Several signatures may have the same name. */
        char *name = sp_text_line(each->name);
        json_int_t before = json_integer_value(json_object_get(refused, name));
        json_object_set_new(refused, name, json_integer(before + (json_int_t)each->count));
        free(name);
    }
    return json_pack(
        "{so ss si so ss sI sI sI sI sI sI sI sb so}", "trace", sp_json_text(path), "container",
        known.container, "version", known.version, "program", sp_json_text(known.program),
        "window_system", system, "bytes", (json_int_t)known.bytes, "calls", (json_int_t)known.calls,
        "frames", (json_int_t)frames, "threads", (json_int_t)counts->threads.count, "contexts",
        (json_int_t)contexts, "rendering_calls", (json_int_t)rendering, "stencil_calls",
        (json_int_t)stencil, "cut", known.cut, "not_replayable", refused);
}

static bool count_call(struct trace_counts *counts, const struct trace_call *call,
                       const struct limits *limits, struct sp_error *error)
{
    struct function_count *function = count_of(counts, call->signature);
    function->count++;
    if (function->dispatch->action == ACTION_OTHER_API)
        return sp_fail(error, SP_EXIT_USAGE, "%s", function->dispatch->reason);
    if (call->thread == counts->thread && counts->threads.count > 0)
        return true;
    counts->thread = call->thread;
    sp_map_put(&counts->threads, call->thread, 0);
    return limits_allow(limits, LIMIT_THREADS, counts->threads.count, "threads", error);
}

/* With `listed`, adds "listed" to the facts, or prints the calls if they are not to be JSON. */
static json_t *describe_trace(const char *path, const struct limits *limits,
                              const struct when *listed, bool json, struct sp_error *error)
{
    struct trace_counts counts = {0};
    struct trace *trace = trace_open(path, limits, error);
    json_t *lines = json && listed ? json_array() : NULL;
    bool sound = trace != NULL;
    for (const struct trace_call *call;
         sound && !(listed && ferror(stdout)) && (call = trace_next(trace));) {
        if (!count_call(&counts, call, limits, error))
            sound = sp_fail(error, SP_EXIT_USAGE, "%s: %s", path, error->message);
        if (!sound || !listed ||
            !when_includes(listed, call->number,
                           count_of(&counts, call->signature)->dispatch->flags))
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
    json_t *facts = sound && trace_finish(trace, error) ? summarise(path, trace, &counts) : NULL;
    if (facts && lines)
        json_object_set(facts, "listed", lines);
    if (facts && trace_facts(trace).cut)
        fputs("warning: the file is cut off; it was read up to the cut\n", stderr);
    json_decref(lines);
    for (struct function_count *next; counts.functions; counts.functions = next) {
        next = counts.functions->next;
        free(counts.functions);
    }
    arena_free(&counts.arena);
    sp_map_free(&counts.threads);
    trace_close(trace);
    return facts;
}

static json_t *describe_recording(const char *path, const struct limits *limits,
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
    struct replay_arguments words = {0};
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
                    ? describe_recording(operands.items[0], &parsed.limits, &error)
                    : describe_trace(operands.items[0], &parsed.limits, calls ? &listed : NULL,
                                     json, &error);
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

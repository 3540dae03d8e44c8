/* `info`: describes a trace or a recording, or lists the calls of a trace. */
#include "parent/commands/commands.h"

#include "base/text.h"
#include "functions/dispatch.h"
#include "recording/recording.h"
#include "trace/reader.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct trace_description {
    const char *trace, *window_system;
    struct trace_info file;
    uint64_t frames, threads, contexts, rendering_calls, stencil_calls;
    struct named_counts not_replayable;
    struct sp_map thread_ids;
};

#define FIELD(member) SP_FIELD(struct trace_description, member)
#define OF_FILE(member) SP_FIELD_AS(#member, struct trace_description, file.member)
static const struct sp_field info_fields[] = {
    FIELD(trace),         OF_FILE(container), OF_FILE(wrappers),
    OF_FILE(version),     OF_FILE(program),   FIELD(window_system),
    OF_FILE(bytes),       OF_FILE(calls),     FIELD(frames),
    FIELD(threads),       FIELD(contexts),    FIELD(rendering_calls),
    FIELD(stencil_calls), OF_FILE(cut),       {0}};

static bool count_call(struct trace_description *info, const struct trace_call *call,
                       const struct dispatch *dispatch, const struct limits *limits,
                       struct sp_error *error)
{
    if (dispatch->action == ACTION_OTHER_API)
        return sp_fail(error, SP_EXIT_USAGE, "%s", dispatch->reason);
    info->frames += (dispatch->flags & CALL_SWAP) != 0;
    info->rendering_calls += (dispatch->flags & CALL_RENDERS) != 0;
    info->contexts += !dispatch->facts && dispatch->traits & TRAIT_CREATES_CONTEXT;
    info->stencil_calls += dispatch->facts && dispatch->traits & TRAIT_STENCIL;
    if (dispatch->window_system && !*info->window_system)
        info->window_system = dispatch->window_system;
    if (dispatch->action == ACTION_REFUSE) {
        char *name = sp_text_line(call->signature->name);
        named_counts_add(&info->not_replayable, name, 1);
        free(name);
    }
    if (sp_map_find(&info->thread_ids, call->thread))
        return true;
    sp_map_put(&info->thread_ids, call->thread, 0);
    return limits_allow(limits, LIMIT_THREADS, ++info->threads, "threads", error);
}

/* Adds the call to `lines` for --json, or prints it if that is NULL. */
static void list_call(const struct trace_call *call, json_t *lines)
{
    if (lines) {
        char *text = trace_call_text(call);
        json_array_append_new(lines,
                              json_pack("{sI ss}", "call", (json_int_t)call->number, "text", text));
        free(text);
    } else {
        printf("%" PRIu64 " ", call->number);
        trace_call_print(stdout, call);
        putchar('\n');
    }
}

/* If there is damage, this describes the calls before it. */
static json_t *describe_trace(const struct command_line *line, struct damage *damage,
                              struct sp_error *error)
{
    const struct limits *limits = &line->job.options.limits;
    struct trace_description info = {.trace = line->job.path, .window_system = ""};
    struct arena dispatches = {0};
    struct trace *trace = trace_open(info.trace, limits, error);
    json_t *facts = NULL, *lines = line->run.json && line->at ? json_array() : NULL;
    bool ok = trace != NULL;
    uint64_t last = 0;
    for (const struct trace_call *call;
         ok && !(line->at && ferror(stdout)) && (call = trace_next(trace));) {
        const struct dispatch *dispatch = dispatch_of(call, &dispatches);
        last = call->number;
        if (!count_call(&info, call, dispatch, limits, error))
            ok = sp_fail(error, SP_EXIT_USAGE, "%s: %s", info.trace, error->message);
        else if (when_includes(&line->when, call->number, dispatch->flags))
            list_call(call, lines);
    }
    bool whole = ok && trace_finish(trace, error);
    /* Until it has called a window system, nothing shows that the file is a capture of OpenGL. */
    if (!whole && *info.window_system)
        *damage = damage_at(ok ? trace_info(trace).calls : last, error);
    if (whole || damage->found) {
        info.file = trace_info(trace);
        facts = sp_json_encode(info_fields, &info);
        json_object_update_new(facts, json_pack("{so sO*}", "not_replayable",
                                                named_counts_to_json(&info.not_replayable),
                                                "listed", lines));
        damage_to_member(damage, facts);
    }
    if (info.file.cut)
        fputs("warning: the file is cut off; it was read up to the cut\n", stderr);
    json_decref(lines);
    named_counts_free(&info.not_replayable);
    sp_map_free(&info.thread_ids);
    arena_free(&dispatches);
    trace_close(trace);
    return facts;
}

static json_t *describe_recording(const char *path, const struct limits *limits,
                                  struct sp_error *error)
{
    struct recording recording;
    bool ok = recording_open(&recording, path, limits, error);
    while (ok && !recording.ended)
        ok = recording_next(&recording, error);
    json_t *facts = NULL;
    if (ok) {
        facts = json_pack("{so si sI}", "recording", sp_json_text(path), "version",
                          recording.version, "checkpoints", (json_int_t)recording.count);
        json_object_update_missing(facts, recording.header);
    }
    recording_close(&recording);
    return facts;
}

/* Prints what --json would, as a table. A recording's header can have any members. */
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

int command_info(struct command_line *line)
{
    struct sp_error error;
    struct damage damage = {0};
    json_t *facts = !line->at && recording_is_one(line->job.path)
                        ? describe_recording(line->job.path, &line->job.options.limits, &error)
                        : describe_trace(line, &damage, &error);
    int status = facts ? SP_EXIT_OK : sp_error_report(&error);
    if (facts && line->run.json)
        print_json(json_incref(facts));
    else if (facts && !line->at)
        print_facts(facts, 0);
    json_decref(facts);
    fflush(stdout);
    return damage.found ? report_damage(&damage) : status;
}

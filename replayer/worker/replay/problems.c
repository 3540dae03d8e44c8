/* What keeps a replay from being trusted. */
#include "base/json.h"
#include "worker/replay/engine.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* Past these, a problem is only counted, with the last that is like it or the last of all. */
enum { MAX_ALIKE = 3, MAX_PROBLEMS = 200 };

static json_t *problem_to_json(const struct problem *problem)
{
    static const char *const severities[] = {"note", "doubt", "breakdown"};
    return json_pack("{sI so ss so sI}", "call", (json_int_t)problem->call, "function",
                     sp_json_text(problem->function), "severity", severities[problem->severity],
                     "message", sp_json_text(problem->message), "count",
                     (json_int_t)problem->count);
}

static struct problem *problem_to_count_with(const struct replay *replay, const struct problem *new)
{
    size_t alike = 0;
    for (size_t i = 0; i < replay->problem_count; i++) {
        struct problem *old = &replay->problems[i];
        if (old->format == new->format &&
            old->severity == new->severity &&strcmp(old->function, new->function) == 0 &&
            (++alike == MAX_ALIKE || strcmp(old->message, new->message) == 0))
            return old;
    }
    bool full = replay->problem_count >= MAX_PROBLEMS && new->severity <= replay->trust.worst;
    return full ? &replay->problems[replay->problem_count - 1] : NULL;
}

static void add_problem(struct replay *replay, struct problem problem, const char *prefix,
                        va_list arguments)
{
    if (replay->repeating)
        return;
    char text[600];
    int length = snprintf(text, sizeof text, "%s", prefix);
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    vsnprintf(text + length, sizeof text - length, problem.format, arguments);
#pragma GCC diagnostic pop
    problem.message = text;
    problem.count = 1;
    struct problem *like = problem_to_count_with(replay, &problem);
    if (problem.severity > replay->trust.worst)
        replay->trust.worst = problem.severity;
    if (problem.severity > SEVERITY_NOTE && problem.call < replay->trust.doubted_from)
        replay->trust.doubted_from = problem.call;
    if (like) {
        like->count++;
        return;
    }
    problem.message = sp_copy_text(text);
    replay->problems = sp_grow(replay->problems, &replay->problem_capacity,
                               replay->problem_count + 1, sizeof problem);
    replay->problems[replay->problem_count++] = problem;
    if (replay->observer.problem) {
        json_t *object = problem_to_json(&problem);
        replay->observer.problem(replay->observer.user, object);
        json_decref(object);
    }
}

void replay_report(struct replay *replay, enum severity severity, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_problem(replay,
                (struct problem){.call = replay->call.number,
                                 .function = replay->call.name,
                                 .format = format,
                                 .severity = severity},
                "", arguments);
    va_end(arguments);
}

void replay_report_at(struct replay *replay, uint64_t call, const char *function,
                      enum severity severity, const char *format, ...)
{
    struct problem problem = {
        .call = call, .function = function, .format = format, .severity = severity};
    va_list arguments;
    va_start(arguments, format);
    add_problem(replay, problem, "", arguments);
    va_end(arguments);
}

bool call_refuse(struct replay *replay, struct replay_call *call, const char *format, ...)
{
    struct problem problem = {
        .call = call->number, .function = call->name, .format = format, .severity = SEVERITY_DOUBT};
    va_list arguments;
    va_start(arguments, format);
    if (!(call->flags & CALL_REFUSED))
        add_problem(replay, problem, "not replayed: ", arguments);
    va_end(arguments);
    call->flags |= CALL_REFUSED;
    return false;
}

struct replay_trust replay_trust(const struct replay *replay)
{
    return replay->trust;
}

enum severity replay_refusal(const struct replay *replay)
{
    return replay->observer.has_recording ? SEVERITY_NOTE : SEVERITY_DOUBT;
}

bool replay_trusted(const struct replay *replay)
{
    return replay->trust.worst == SEVERITY_NOTE;
}

json_t *replay_summary(const struct replay *replay)
{
    struct trace_facts facts = trace_facts(replay->trace);
    json_t *problems = json_array();
    for (size_t i = 0; i < replay->problem_count; i++)
        json_array_append_new(problems, problem_to_json(&replay->problems[i]));
    return json_pack("{sI sI sb sI sb sb sO? so}", "calls", (json_int_t)facts.calls, "frames",
                     (json_int_t)replay->frames, "cut", facts.cut, "read_backs",
                     (json_int_t)replay->read_backs, "trusted", replay_trusted(replay),
                     "broke_down", replay->trust.worst == SEVERITY_BREAKDOWN, "driver",
                     replay->driver, "problems", problems);
}

char *replay_problem_text(const json_t *problem)
{
    bool note = strcmp(sp_json_get_text(problem, "severity"), "note") == 0;
    long long others = json_integer_value(json_object_get(problem, "count")) - 1;
    const char *function = sp_json_get_text(problem, "function");
    char more[48] = "";
    if (others > 0)
        snprintf(more, sizeof more, " (and %lld more)", others);
    char *text =
        sp_format("%s: call %lld%s%.80s: %s%s", note ? "warning" : "error",
                  (long long)json_integer_value(json_object_get(problem, "call")),
                  *function ? " " : "", function, sp_json_get_text(problem, "message"), more);
    char *line = sp_text_line(text);
    free(text);
    return line;
}

char *replay_first_doubt(const struct replay *replay)
{
    for (size_t i = 0; i < replay->problem_count; i++) {
        if (replay->problems[i].severity == SEVERITY_NOTE)
            continue;
        json_t *problem = problem_to_json(&replay->problems[i]);
        char *text = replay_problem_text(problem);
        json_decref(problem);
        return text;
    }
    return sp_copy_text("");
}

/* Collects the problems of a replay. Any that is worse than a note makes it untrusted. */
#include "worker/replay/internal.h"

#include <string.h>

/* Past these, a problem is only counted, with the last that is like it or the last of all. */
enum { MAX_ALIKE = 3, MAX_PROBLEMS = 200 };

static struct problem *problem_to_count_with(const struct replay_summary *summary,
                                             const struct problem *new)
{
    const struct problem_list *list = &summary->problems;
    size_t alike = 0;
    for (size_t i = 0; i < list->count; i++) {
        struct problem *old = &list->items[i];
        if (old->format == new->format &&
            (old->severity == new->severity || old->reaches_stencil) &&
            !strcmp(old->function, new->function) &&
            (++alike == MAX_ALIKE || !strcmp(old->message, new->message)))
            return old;
    }
    bool full = list->count >= MAX_PROBLEMS && new->severity <= summary->trust.worst;
    return full ? &list->items[list->count - 1] : NULL;
}

size_t replay_report_list(struct replay *replay, uint64_t call, const char *function,
                          enum severity severity, const char *prefix, const char *format,
                          va_list arguments)
{
    if (replay->repeating)
        return NO_PROBLEM;
    struct replay_summary *summary = &replay->summary;
    char text[600];
    int length = snprintf(text, sizeof text, "%s", prefix);
    vsnprintf(text + length, sizeof text - length, format, arguments);
    struct problem problem = {call, 1, (char *)function, text, severity, .format = format};
    struct problem *like = problem_to_count_with(summary, &problem);
    if (severity > summary->trust.worst)
        summary->trust.worst = severity;
    if (severity > SEVERITY_NOTE && call < summary->trust.inconclusive_from)
        summary->trust.inconclusive_from = call;
    if (like) {
        like->count++;
        like->severity = severity > like->severity ? severity : like->severity;
        return (size_t)(like - summary->problems.items);
    }
    problem.function = sp_copy_text(function);
    problem.message = sp_copy_text(text);
    *SP_APPEND(&summary->problems) = problem;
    if (replay->setup.observer->problem)
        replay->setup.observer->problem(replay->setup.observer->user, &problem);
    return summary->problems.count - 1;
}

size_t replay_report_at(struct replay *replay, uint64_t call, const char *function,
                        enum severity severity, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t problem = replay_report_list(replay, call, function, severity, "", format, arguments);
    va_end(arguments);
    return problem;
}

void replay_problem_reaches(struct replay *replay, size_t index, uint64_t call,
                            struct consequences consequences)
{
    if (index == NO_PROBLEM)
        return;
    struct replay_trust *trust = &replay->summary.trust;
    struct problem *problem = &replay->summary.problems.items[index];
    if (!problem->reaches_stencil || call < problem->reaches)
        problem->reaches = call;
    problem->reaches_stencil = true;
    if (consequences.untrusted && problem->severity == SEVERITY_NOTE)
        problem->severity = SEVERITY_INCONCLUSIVE;
    if (consequences.untrusted && trust->worst == SEVERITY_NOTE)
        trust->worst = SEVERITY_INCONCLUSIVE;
    if (consequences.altered && (!trust->altered || call < trust->altered_from))
        trust->altered_from = call;
    trust->altered |= consequences.altered;
    trust->other_fragments |= consequences.other_fragments;
}

static const char *error_name(GLenum code)
{
    static const char *const names[] = {
        "GL_INVALID_ENUM",
        "GL_INVALID_VALUE",
        "GL_INVALID_OPERATION",
        "GL_STACK_OVERFLOW",
        "GL_STACK_UNDERFLOW",
        "GL_OUT_OF_MEMORY",
        "GL_INVALID_FRAMEBUFFER_OPERATION",
    };
    return code - GL_INVALID_ENUM < SP_COUNT(names) ? names[code - GL_INVALID_ENUM]
                                                    : "an unknown error";
}

size_t replay_report_error(struct replay *replay, const struct raised_error *error,
                           enum severity severity, const char *evidence)
{
    uint64_t inconclusive_from = replay->summary.trust.inconclusive_from;
    size_t problem = replay_report_at(replay, error->call, error->function, severity,
                                      "the target raises %s%s", error_name(error->code), evidence);
    /* The call did reach the driver, so the replay is inconclusive only from the next one. */
    if (replay->summary.trust.inconclusive_from < inconclusive_from)
        replay->summary.trust.inconclusive_from++;
    return problem;
}

bool errors_note_failure(struct replay *replay, GLenum code)
{
    struct raised_error *error = &replay->context->error;
    if (code == GL_CONTEXT_LOST && !replay->stopped) {
        replay_report(replay, SEVERITY_DRIVER_FAILURE, "the driver has lost the context");
        replay_stop(replay, NULL);
        return true;
    }
    if (code == GL_OUT_OF_MEMORY && error->code != code)
        *error = (struct raised_error){code, SEVERITY_DRIVER_FAILURE, replay->setup.call->number,
                                       .function = replay->setup.call->name};
    return code == GL_OUT_OF_MEMORY;
}

void replay_collect_errors(struct replay *replay)
{
    if (outside_begin_end(replay->context))
        errors_note_failure(replay, sp_gl_take_error(replay->context->gl));
}

enum severity rejection_severity(const struct replay *replay)
{
    return replay->setup.observer->has_recording ? SEVERITY_NOTE : SEVERITY_INCONCLUSIVE;
}

bool replay_for_verdict(const struct replay *replay)
{
    return replay->setup.options.for_verdict || replay->setup.observer->has_recording;
}

bool replay_trusted(const struct replay *replay)
{
    return replay->summary.trust.worst == SEVERITY_NOTE;
}

const struct replay_summary *replay_summary(const struct replay *replay)
{
    return &replay->summary;
}

void replay_complete_summary(struct replay *replay, const struct replay_counts *counts)
{
    replay->summary.counts = *counts;
    replay->summary.complete = true;
}

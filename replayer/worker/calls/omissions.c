#include "worker/calls/omissions.h"

#include <stdarg.h>

/* `run` and `dump` promise the application's own stencil, so there every omission that reaches it
 * counts. A verdict needs less. The model takes its fragments from the target, and two replays that
 * leave out the same call can be compared. But a target must not pass by doing less, so there is no
 * pass if it is the target that keeps stencil work, or the geometry for it, from being done. */
static struct consequences consequences_of(const struct replay *replay,
                                           const struct omission *omission)
{
    bool by_target = omission->cause == OMITTED_BY_TARGET;
    bool avoids_work = by_target && (omission->origin >= REACH_WRITES ||
                                     (omission->refused && omission->origin == REACH_FRAGMENTS));
    return (struct consequences){.untrusted = avoids_work || !replay_for_verdict(replay),
                                 .altered = by_target || omission->malformed,
                                 .other_fragments = omission->origin >= REACH_FRAGMENTS};
}

static void conclude(struct replay *replay, const struct omission *omission)
{
    replay_problem_reaches(replay, omission->problem, omission->reached,
                           consequences_of(replay, omission));
}

static void keep(struct replay *replay, struct omission omission)
{
    struct omissions *omissions = replay_setup(replay)->omissions;
    if (omission.problem == NO_PROBLEM || omission.reach == REACH_NOTHING)
        return;
    if (omission.reached_stencil) {
        conclude(replay, &omission);
        return;
    }
    for (size_t i = 0; i < omissions->count; i++) {
        const struct omission *other = &omissions->items[i];
        if (other->problem == omission.problem && other->origin == omission.origin &&
            other->cause == omission.cause)
            return;
    }
    *SP_APPEND(omissions) = omission;
}

void omission_add(struct replay *replay, struct omission omission)
{
    omission.reach = omission.origin;
    omission.reached_stencil = omission.origin == REACH_STENCIL;
    omission.reached = replay_setup(replay)->call->number;
    keep(replay, omission);
}

void omission_confirm(struct replay *replay, struct omission omission, size_t problem)
{
    omission.problem = problem;
    keep(replay, omission);
}

__attribute__((format(printf, 3, 0))) static void
leave_out(struct replay_call *call, struct omission omission, const char *format, va_list arguments)
{
    struct replay *replay = call->replay;
    struct context *context = current_context(replay);
    bool repeated = call->flags & (CALL_REFUSED | CALL_REPEATED);
    call->flags |= CALL_REFUSED;
    if (repeated)
        return;
    /* A call that raises an error does nothing (OpenGL 4.6, section 2.3.1). */
    if (call->flags & CALL_FAILED && context && !context->error.code)
        return;
    /* The format has no checksum, so malformed data may be all that shows of damage. */
    bool at_once = omission.malformed && !replay_for_verdict(replay);
    omission.problem = replay_report_list(replay, call->number, call->name,
                                          at_once ? SEVERITY_INCONCLUSIVE : SEVERITY_NOTE,
                                          "not replayed: ", format, arguments);
    omission.origin = reach_of_call(context, call);
    if (call_uses_stencil(context, call))
        call->unjudged = omission.cause;
    if (context && context->activity & ACTIVE_BEGIN_END &&
        omission.cause > context->wrong_primitive)
        context->wrong_primitive = omission.cause;
    struct omissions *omissions = replay_setup(replay)->omissions;
    bool of_images =
        call->dispatch->reach == REACH_SHADING || call->dispatch->reach == REACH_WRITES;
    if (of_images && omission.cause > omissions->storage)
        omissions->storage = omission.cause;
    enum reach *followed = call_is(call, TRAIT_BARRIER) ? &omissions->barriers
                           : call_is(call, TRAIT_FILLS) ? &omissions->uploads
                                                        : NULL;
    if (followed && omission.origin > *followed && omission.origin <= REACH_FRAGMENTS)
        *followed = omission.origin;
    omission_add(replay, omission);
}

bool call_omit(struct replay_call *call, enum omission_cause cause, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    leave_out(call, (struct omission){.cause = cause}, format, arguments);
    va_end(arguments);
    return false;
}

bool call_refuse(struct replay_call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    leave_out(call, (struct omission){OMITTED_BY_CAPTURE, .malformed = true}, format, arguments);
    va_end(arguments);
    return false;
}

/* What one call makes of each reach, worked out when it is first needed. */
struct step_of_reach {
    bool known, reaches_stencil;
    enum reach after;
};

static void carry_on(struct context *context, const struct replay_call *call,
                     struct step_of_reach steps[REACH_COUNT], struct omission *omission)
{
    if (!omission->cause || omission->reached_stencil)
        return;
    struct step_of_reach *step = &steps[omission->reach];
    if (!step->known) {
        step->known = true;
        step->after = reach_after(context, call, omission->reach);
        step->reaches_stencil = call->flags & (CALL_CAN_CHANGE_STENCIL | CALL_FILLS_STENCIL) &&
                                reach_affects(context, call, step->after);
    }
    omission->reach = step->after;
    omission->reached_stencil = step->reaches_stencil;
    omission->reached = call->number;
}

/* Carries on one of the reaches in struct omissions. Returns whether the call depends on it. */
static bool depends_on(struct context *context, const struct replay_call *call, enum reach *reach)
{
    if (*reach == REACH_NOTHING || call->flags & CALL_COMPILED)
        return false;
    *reach = reach_after(context, call, *reach);
    return call->flags & CALL_RENDERS && call_uses_stencil(context, call) &&
           reach_affects(context, call, *reach);
}

static void leave_unjudged(struct replay_call *call, enum omission_cause cause, const char *reason)
{
    if (cause <= call->unjudged || !replay_for_verdict(call->replay))
        return;
    call->unjudged = cause;
    size_t problem = replay_report(call->replay, SEVERITY_NOTE, "not judged: %s", reason);
    omission_add(call->replay, (struct omission){cause, REACH_STENCIL, .problem = problem});
}

/* A draw with another program or other vertices than the application's is not the one captured. */
static void mark_unjudged(struct context *context, struct replay_call *call)
{
    enum omission_cause cause = call->flags & CALL_END ? context->wrong_primitive : NOT_OMITTED;
    if (call->flags & CALL_END)
        context->wrong_primitive = NOT_OMITTED;
    if (call->flags & CALL_RENDERS && call->effects.draws > 0 && context->wrong_program > cause)
        cause = context->wrong_program;
    if (cause && call_uses_stencil(context, call))
        leave_unjudged(call, cause, "its program or some of its vertices could not be replayed");
}

void omissions_follow(struct context *context, struct replay_call *call)
{
    struct omissions *omissions = replay_setup(call->replay)->omissions;
    if (!outside_begin_end(context))
        return;
    if (context->wrong_program || context->wrong_primitive)
        mark_unjudged(context, call);
    if (depends_on(context, call, &omissions->barriers))
        leave_unjudged(call, OMITTED_BY_TARGET, "without the barrier, its fragments are undefined");
    if (depends_on(context, call, &omissions->uploads))
        call->flags |= CALL_READS_UNDEFINED;
    if ((omissions->count == 0 && !context->error.code) || call->flags & CALL_COMPILED ||
        (call->dispatch->action == ACTION_SKIP))
        return;
    struct step_of_reach steps[REACH_COUNT] = {0};
    for (int reach = 0; context->error.code && reach < REACH_COUNT; reach++)
        carry_on(context, call, steps, &context->suspected[reach].omission);
    for (size_t i = omissions->count; i-- > 0;) {
        struct omission *omission = &omissions->items[i];
        carry_on(context, call, steps, omission);
        if (omission->reached_stencil) {
            conclude(call->replay, omission);
            *omission = omissions->items[--omissions->count];
        }
    }
}

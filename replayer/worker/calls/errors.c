/* Decides what a GL error on the target means. Applications raise errors of their own, so one
 * counts as an omission only if the capture shows that there was none. An error that drops stencil
 * work counts unless the capture or the spec shows that there was one. */
#include "worker/calls/handlers/handlers.h"
#include "worker/readback/readback.h"

#include <string.h>

static bool is_negative(const struct replay_call *call, enum role role)
{
    int index = call_find(call, role);
    return index >= 0 && call->dispatch->facts->parameters[index].shape == SHAPE_VALUE &&
           call->arguments[index].integer < 0;
}

static bool is_invalid_mode(const struct context *context, int64_t mode)
{
    return mode > GL_PATCHES ||
           ((context->info->es || context->info->core) && mode >= GL_QUADS && mode <= GL_POLYGON);
}

bool call_must_raise_error(const struct replay *replay, const struct replay_call *call)
{
    const struct context *context = current_context(replay);
    const union gl_value *given = call->arguments;
    const GLbitfield buffers = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT |
                               (context->can.fixed_function ? GL_ACCUM_BUFFER_BIT : 0);
    if (call->flags & CALL_END)
        return context->misplaced_call;
    if (call->function == SP_GL_Clear)
        return (given[0].integer & ~(int64_t)buffers) != 0;
    if (call->flags & CALL_BLIT)
        return given[call->dispatch->facts->count - 1].integer != GL_NEAREST;
    if (call->dispatch->handler == HANDLER(replay_draw) &&
        (is_invalid_mode(context, given[0].integer) ||
         (context->info->core && !get_integer(context->gl, GL_VERTEX_ARRAY_BINDING))))
        return true;
    return is_negative(call, ROLE_COUNT) || is_negative(call, ROLE_FIRST) ||
           is_negative(call, ROLE_INSTANCES) || is_negative(call, ROLE_WIDTH) ||
           is_negative(call, ROLE_HEIGHT);
}

/* According to the reference model, which knows the features that the target claims. */
static bool validly_sets_stencil_state(const struct replay_call *call)
{
    enum step_kind step = call->dispatch->step;
    if (step == STEP_ENABLE || step == STEP_DISABLE)
        return call->arguments[0].integer == GL_STENCIL_TEST;
    return step >= STEP_FUNC && step <= STEP_CLEAR_VALUE && call->effects.sets_state;
}

/* Whether the error that the call has raised keeps it from writing or testing stencil, and is not
 * plainly the program's own mistake. */
static bool error_drops_stencil_work(struct context *context, const struct replay_call *call)
{
    if (validly_sets_stencil_state(call) || !call_has_taken_effect(call->replay, call))
        return true;
    /* Storage that is refused counts only where it is used: programs try out formats. */
    bool writes = call->flags & CALL_CAN_CHANGE_STENCIL && !(call->flags & CALL_STORAGE);
    bool tests = call->flags & CALL_RENDERS && call->effects.draws > 0 && call->state.enabled;
    bool named = call_writes_named_stencil(call);
    if (!(writes || tests || named) || call_must_raise_error(call->replay, call))
        return false;
    if (named)
        return true;
    /* The activity follows only after the call, and a call that has an error ends any primitive. */
    unsigned activity = context->activity;
    struct framebuffer framebuffer;
    context->activity &= ~(unsigned)ACTIVE_BEGIN_END;
    enum sp_attempt found = readback_describe(call->replay, &framebuffer);
    context->activity = activity;
    return found != SP_NONE_THERE;
}

static void note_dropped(struct context *context, struct raised_error error)
{
    const struct raised_error *first = &context->dropped_first;
    bool repeats = first->code == error.code && first->function == error.function;
    if (!context->error.code)
        context->dropped_first = error;
    else if (!context->dropped_later.code && !repeats)
        context->dropped_later = error;
}

/* Whether the call sets a uniform of the program in use. */
static bool sets_current_uniform(const struct replay_call *call)
{
    const struct gl_function *facts = call->dispatch->facts;
    return facts->count > 0 && facts->parameters[0].names == NAMES_LOCATION;
}

/* Leaves out a call that renders to a framebuffer whose storage was left out. */
static bool lacks_storage(struct context *context, struct replay_call *call)
{
    enum omission_cause cause = replay_setup(call->replay)->omissions->storage;
    if (!cause || call->error != GL_INVALID_FRAMEBUFFER_OPERATION ||
        !(call->flags & CALL_RENDERS) ||
        !framebuffer_lacks_storage(context, bound_framebuffer(context)))
        return false;
    unsigned activity = context->activity;
    context->activity &= ~(unsigned)ACTIVE_BEGIN_END;
    call_omit(call, cause, "its framebuffer needs an image that could not be replayed");
    context->activity = activity;
    return true;
}

static void suspect(struct context *context, const struct replay_call *call,
                    struct raised_error error)
{
    unsigned activity = context->activity;
    context->activity &= ~(unsigned)ACTIVE_BEGIN_END;
    enum reach reach = reach_of_call(context, call);
    context->activity = activity;
    /* The capture's glGetError says nothing of an upload that apitrace has made up. */
    bool fake = call->traced->fake && call->flags & CALL_UPLOAD;
    if (!context->suspected[reach].omission.cause)
        context->suspected[reach] = (struct suspected_omission){
            error,
            {fake ? OMITTED_BY_CAPTURE : OMITTED_BY_TARGET, reach, reach, .refused = !error.renders,
             .reached_stencil = reach == REACH_STENCIL, .reached = call->number + 1}};
}

void call_note_error(struct context *context, struct replay_call *call)
{
    if (errors_note_failure(call->replay, call->error) || lacks_storage(context, call))
        return;
    /* These follow from a program that has been reported. */
    if (context->wrong_program && (sets_current_uniform(call) || call->flags & CALL_RENDERS ||
                                   call->dispatch->handler == HANDLER(replay_use_program)))
        return;
    bool own = sets_current_uniform(call) && !context->has_program;
    bool harmless = own || call->dispatch->tolerant || call->dispatch->action == ACTION_HINT;
    struct raised_error error = {call->error,  harmless ? SEVERITY_NOTE : SEVERITY_INCONCLUSIVE,
                                 call->number, call->name,
                                 .own = own,   .renders = call->flags & CALL_RENDERS};
    if (error_drops_stencil_work(context, call))
        note_dropped(context, error);
    if (!harmless)
        suspect(context, call, error);
    if (!context->error.code || error.severity > context->error.severity)
        context->error = error;
}

/* After a rejected call that sets stencil state or makes a framebuffer, what we follow may not be
 * what the driver has, so no later call can be judged. After one that renders, they all can. */
static void report_stencil_work(struct replay *replay, const struct raised_error *error,
                                const char *evidence)
{
    if (!error->renders || !replay_for_verdict(replay)) {
        replay_report_error(replay, error, SEVERITY_INCONCLUSIVE, evidence);
        return;
    }
    replay_problem_reaches(replay, replay_report_error(replay, error, SEVERITY_NOTE, evidence),
                           error->call + 1, (struct consequences){true, .altered = true});
}

/* Returns the call that it reports, or UINT64_MAX. */
static uint64_t report_dropped(struct replay *replay, const struct context *context)
{
    static const char evidence[] =
        " at a call that affects stencil, and nothing shows that the captured driver did";
    const struct raised_error *error =
        context->dropped_first.code ? &context->dropped_first : &context->dropped_later;
    if (error->code && rejection_severity(replay) == SEVERITY_NOTE)
        replay_report_error(replay, error, SEVERITY_NOTE, evidence);
    else if (error->code)
        report_stencil_work(replay, error, evidence);
    /* The first may leave later calls to be judged, where the other does not. */
    const struct raised_error *later = &context->dropped_later;
    if (later != error && later->code && error->renders && !later->renders)
        replay_report_error(replay, later, rejection_severity(replay), evidence);
    return error->code ? error->call : UINT64_MAX;
}

static void confirm(struct replay *replay, const struct suspected_omission *suspected,
                    const char *evidence)
{
    if (suspected->omission.origin >= REACH_WRITES)
        report_stencil_work(replay, &suspected->error, evidence);
    else
        omission_confirm(replay, suspected->omission,
                         replay_report_error(replay, &suspected->error, SEVERITY_NOTE, evidence));
}

static void forget_errors(struct context *context)
{
    context->error = context->dropped_first = context->dropped_later = (struct raised_error){0};
    context->rejected = (struct rejected_call){0};
    memset(context->suspected, 0, sizeof context->suspected);
}

void errors_report_pending(struct replay *replay, struct context *context)
{
    const struct raised_error *error = &context->error;
    const struct suspected_omission *serious = &context->suspected[REACH_FRAGMENTS];
    bool reported = report_dropped(replay, context) == error->call;
    if (error->code == GL_OUT_OF_MEMORY)
        replay_report_error(replay, error, SEVERITY_DRIVER_FAILURE, "");
    else if (serious->error.serious)
        confirm(replay, serious, "");
    else if (error->code && !reported)
        replay_report_error(replay, error, SEVERITY_NOTE, ", as the captured driver may have");
    forget_errors(context);
}

void replay_get_error(struct context *context, struct replay_call *call)
{
    const struct raised_error *error = &context->error;
    int64_t captured = captured_result(call);
    if (context->activity & ACTIVE_BEGIN_END || call->traced->incomplete || !error->code)
        return;
    if (captured == GL_NO_ERROR) {
        static const char evidence[] = ", and the captured driver did not";
        if (error->severity != SEVERITY_INCONCLUSIVE)
            replay_report_error(call->replay, error, error->severity, evidence);
        for (int reach = REACH_COUNT; reach-- > 0;) {
            if (context->suspected[reach].omission.cause)
                confirm(call->replay, &context->suspected[reach], evidence);
        }
        /* Stencil work that only tests, or that sets the area, is not among the above. */
        const struct raised_error *dropped =
            context->dropped_first.code ? &context->dropped_first : &context->dropped_later;
        if (dropped->code && dropped->call != context->suspected[REACH_STENCIL].error.call &&
            dropped->call != context->suspected[REACH_WRITES].error.call)
            report_dropped(call->replay, context);
    } else {
        if (error->code == GL_OUT_OF_MEMORY && captured != GL_OUT_OF_MEMORY)
            replay_report_error(call->replay, error, SEVERITY_DRIVER_FAILURE, "");
        if (captured == context->dropped_first.code)
            context->dropped_first.code = GL_NO_ERROR;
        report_dropped(call->replay, context);
        attachments_undo_rejected(context);
    }
    forget_errors(context);
}

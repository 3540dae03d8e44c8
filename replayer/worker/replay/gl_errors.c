/* Programs raise GL errors of their own, so one that the target raises casts doubt only where the
 * capture shows that there was none. But one that costs stencil work casts doubt unless the capture
 * or the spec shows that there was one. */
#include "worker/replay/engine.h"

#include "worker/calls/handlers/handlers.h"

static const char *error_name(GLenum code)
{
    static const char *const names[] = {"GL_INVALID_ENUM",
                                        "GL_INVALID_VALUE",
                                        "GL_INVALID_OPERATION",
                                        "GL_STACK_OVERFLOW",
                                        "GL_STACK_UNDERFLOW",
                                        "GL_OUT_OF_MEMORY",
                                        "GL_INVALID_FRAMEBUFFER_OPERATION"};
    return code - GL_INVALID_ENUM < SP_COUNT(names) ? names[code - GL_INVALID_ENUM]
                                                    : "an unknown error";
}

static enum severity severity_of(const struct replay_call *call, GLenum code)
{
    return code == GL_OUT_OF_MEMORY ? SEVERITY_BREAKDOWN
           : call->dispatch->tolerant || call->dispatch->treatment == TREAT_HINT ? SEVERITY_NOTE
                                                                                 : SEVERITY_DOUBT;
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

GLenum errors_take(struct replay *replay, const struct replay_call *call)
{
    struct context *context = replay->context;
    GLenum code = sp_gl_take_error(context->gl);
    if (code == GL_CONTEXT_LOST && !replay->stopped) {
        replay_report(replay, SEVERITY_BREAKDOWN, "the driver has lost the context");
        replay_stop(replay, NULL);
    } else if (code == GL_OUT_OF_MEMORY || (code && call)) {
        call = call ? call : &replay->call;
        enum severity severity = severity_of(call, code);
        struct raised_error error = {code, severity, call->number, call->name, false};
        if (code != GL_OUT_OF_MEMORY && error_drops_stencil_work(replay, call))
            note_dropped(context, error);
        if (!context->error.code || severity > context->error.severity)
            context->error = error;
    }
    return code;
}

void replay_collect_errors(struct replay *replay)
{
    if (replay->context && !(replay->context->activity & ACTIVE_BEGIN_END))
        errors_take(replay, NULL);
}

static void report(struct replay *replay, const struct raised_error *error, enum severity severity,
                   const char *evidence)
{
    uint64_t doubted_from = replay->trust.doubted_from;
    replay_report_at(replay, error->call, error->function, severity, "the target raises %s%s",
                     error_name(error->code), evidence);
    /* The call did reach the driver, which answers for what it made of that one. */
    if (replay->trust.doubted_from < doubted_from)
        replay->trust.doubted_from++;
}

/* Returns whether that covers the context's error too. */
static bool report_dropped(struct replay *replay, const struct context *context)
{
    const struct raised_error *error =
        context->dropped_first.code ? &context->dropped_first : &context->dropped_later;
    if (error->code)
        report(replay, error, replay_refusal(replay),
               " at a call that bears on stencil, and nothing shows that the captured driver did");
    return error->code && error->call == context->error.call;
}

static void forget_errors(struct context *context)
{
    context->error = context->dropped_first = context->dropped_later = (struct raised_error){0};
    context->rejected = (struct rejected_call){0};
}

void errors_settle(struct replay *replay, struct context *context)
{
    const struct raised_error *error = &context->error;
    bool reported = report_dropped(replay, context);
    if (error->code == GL_OUT_OF_MEMORY)
        report(replay, error, SEVERITY_BREAKDOWN, "");
    else if (error->code && error->suspect)
        report(replay, error, SEVERITY_DOUBT, "");
    else if (error->code && !reported)
        report(replay, error, SEVERITY_NOTE, ", as the captured driver may have");
    forget_errors(context);
}

void replay_get_error(struct replay *replay, struct replay_call *call)
{
    struct context *context = replay->context;
    const struct raised_error *error = &context->error;
    int64_t captured = value_integer(&call->traced->result);
    if (context->activity & ACTIVE_BEGIN_END || call->traced->incomplete || !error->code)
        return;
    if (captured == GL_NO_ERROR) {
        report(replay, error, error->severity, ", and the captured driver did not");
    } else {
        if (error->code == GL_OUT_OF_MEMORY && captured != GL_OUT_OF_MEMORY)
            report(replay, error, SEVERITY_BREAKDOWN, "");
        if (captured == context->dropped_first.code)
            context->dropped_first.code = GL_NO_ERROR;
        report_dropped(replay, context);
        attachments_excuse(context);
    }
    forget_errors(context);
}

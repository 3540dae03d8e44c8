/* Programs raise GL errors of their own, so one that the target raises casts doubt only where the
 * capture shows that there was none. */
#include "engine/engine.h"

#include "calls/dispatch.h"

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
        if (!context->error.code || severity > context->error.severity)
            context->error = (struct raised_error){code, severity, call->number, call->name, false};
    }
    return code;
}

void replay_collect_errors(struct replay *replay)
{
    if (replay->context && !(replay->context->activity & ACTIVE_BEGIN_END))
        errors_take(replay, NULL);
}

static void report(struct replay *replay, struct context *context, enum severity severity,
                   const char *evidence)
{
    const struct raised_error *error = &context->error;
    replay_report_at(replay, error->call, error->function, severity, "the target raises %s%s",
                     error_name(error->code), evidence);
    context->error.code = GL_NO_ERROR;
}

void errors_settle(struct replay *replay, struct context *context)
{
    if (context->error.code == GL_OUT_OF_MEMORY)
        report(replay, context, SEVERITY_BREAKDOWN, "");
    else if (context->error.code && context->error.suspect)
        report(replay, context, SEVERITY_DOUBT, "");
    else if (context->error.code)
        report(replay, context, SEVERITY_NOTE, ", as the captured driver may have");
}

void replay_get_error(struct replay *replay, struct replay_call *call)
{
    struct context *context = replay->context;
    int64_t captured = value_integer(&call->traced->result);
    if (context->activity & ACTIVE_BEGIN_END || call->traced->incomplete || !context->error.code)
        return;
    if (captured == GL_NO_ERROR)
        report(replay, context, context->error.severity, ", and the captured driver did not");
    else if (context->error.code == GL_OUT_OF_MEMORY && captured != GL_OUT_OF_MEMORY)
        errors_settle(replay, context);
    context->error.code = GL_NO_ERROR;
}

/* Programs raise GL errors of their own, so one that the target raises casts doubt only where the
 * capture shows that there was none. */
#include "engine/engine.h"

#include <inttypes.h>

static const char *error_name(GLenum code)
{
    static const char *const names[] = {
        "GL_INVALID_ENUM",    "GL_INVALID_VALUE", "GL_INVALID_OPERATION",
        "GL_STACK_OVERFLOW",  "GL_STACK_UNDERFLOW", "GL_OUT_OF_MEMORY",
        "GL_INVALID_FRAMEBUFFER_OPERATION"};
    return code - GL_INVALID_ENUM < SP_COUNT(names) ? names[code - GL_INVALID_ENUM]
                                                    : "an unknown error";
}

GLenum errors_collect(struct replay *replay)
{
    struct context *context = replay->context;
    if (!context || context->activity & ACTIVE_BEGIN_END)
        return GL_NO_ERROR;
    GLenum code = sp_gl_take_error(context->gl);
    if (code == GL_CONTEXT_LOST && !replay->stopped) {
        replay_report(replay, SEVERITY_BREAKDOWN, "the driver has lost the context");
        replay_stop(replay, NULL);
    } else if (code && !replay->repeating && context->error.code != GL_OUT_OF_MEMORY &&
               (!context->error.code || code == GL_OUT_OF_MEMORY)) {
        context->error.code = code;
        context->error.after = context->error.clean_until;
        context->error.by = replay->call.number;
        context->error.function = replay->call.name;
    }
    context->error.clean_until = replay->call.number;
    return code;
}

void replay_collect_errors(struct replay *replay)
{
    errors_collect(replay);
}

static void report(struct replay *replay, struct context *context, enum severity severity,
                   const char *evidence)
{
    GLenum code = context->error.code;
    context->error.code = GL_NO_ERROR;
    if (code == GL_OUT_OF_MEMORY)
        severity = SEVERITY_BREAKDOWN;
    if (context->error.by - context->error.after <= 1)
        replay_report_at(replay, context->error.by, context->error.function, severity,
                         "the target raised %s%s", error_name(code), evidence);
    else
        replay_report_at(replay, context->error.by, context->error.function, severity,
                         "the target raised %s here or since call %" PRIu64
                         "%s; --exact-errors finds the call",
                         error_name(code), context->error.after, evidence);
}

void errors_settle(struct replay *replay, struct context *context)
{
    if (context->error.code)
        report(replay, context, SEVERITY_NOTE, ", as the captured driver may have");
}

void replay_get_error(struct replay *replay, struct replay_call *call)
{
    struct context *context = replay->context;
    if (context->activity & ACTIVE_BEGIN_END || call->traced->incomplete)
        return;
    errors_collect(replay);
    if (value_integer(&call->traced->result) != GL_NO_ERROR)
        context->error.code = GL_NO_ERROR;
    else if (context->error.code)
        report(replay, context, SEVERITY_DOUBT, ", and the captured driver raised no error");
}

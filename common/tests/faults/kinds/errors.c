/* Faults in how bad calls are refused. */
#include "fault.h"

#define KIND "error"

static bool is_func(GLenum value)
{
    enum sref_func func;
    return sref_func_from_gl(value, &func);
}

static bool is_op(GLenum value)
{
    enum sref_op op;
    return sref_op_from_gl(value, &op);
}

static bool is_face(GLenum value)
{
    return value == GL_FRONT || value == GL_BACK || value == GL_FRONT_AND_BACK;
}

static bool has_bad_func(const struct event *event)
{
    return event->setting.setter == SET_FUNC && !is_func(event->setting.enums[0]);
}

/* Whether the call takes effect at once, so that the state can be asked for. */
static bool is_immediate(const struct event *event)
{
    return !event->in_list && !event->in_begin_end;
}

FAULT(bad_func_silent, ON_SET, QUICK, "A bad func is ignored with no error")
{
    event->skip = has_bad_func(event);
}

FAULT(bad_func_wrong_error, ON_SET, FULL, "A bad func raises INVALID_VALUE")
{
    event->skip = has_bad_func(event) && is_immediate(event);
    if (event->skip)
        event->error = GL_INVALID_VALUE;
}

FAULT(bad_func_sets_ref, ON_SET, FULL, "glStencilFunc with a bad func still sets ref and mask")
{
    if (has_bad_func(event) && !event->setting.separate && is_immediate(event)) {
        event->setting.enums[0] = get_integer(event, GL_STENCIL_FUNC);
        event->error = GL_INVALID_ENUM;
    }
}

FAULT(func_past_always_accepted, ON_SET, FULL, "The enum value after ALWAYS is taken as a func")
{
    if (event->setting.setter == SET_FUNC && event->setting.enums[0] == GL_ALWAYS + 1)
        event->setting.enums[0] = GL_ALWAYS;
}

FAULT(bad_dpfail_unchecked, ON_SET, FULL, "glStencilOpSeparate takes a bad depth-fail op as KEEP")
{
    struct setting *setting = &event->setting;
    if (setting->setter == SET_OP && setting->separate && !is_op(setting->enums[SREF_DPFAIL]))
        setting->enums[SREF_DPFAIL] = GL_KEEP;
}

FAULT(bad_dppass_sets_others, ON_SET, FULL, "glStencilOp with a bad last op sets the first two")
{
    struct setting *setting = &event->setting;
    if (setting->setter == SET_OP && !setting->separate && !is_op(setting->enums[SREF_DPPASS]) &&
        is_immediate(event)) {
        setting->enums[SREF_DPPASS] = get_integer(event, GL_STENCIL_PASS_DEPTH_PASS);
        event->error = GL_INVALID_ENUM;
    }
}

FAULT(bad_face_sets_mask, ON_SET, FULL, "glStencilMaskSeparate with a bad face sets the back mask")
{
    if (event->setting.setter == SET_MASK && !is_face(event->setting.face) && is_immediate(event)) {
        event->setting.face = GL_BACK;
        event->error = GL_INVALID_ENUM;
    }
}

FAULT(mask_in_begin_end_silent, ON_SET, FULL, "glStencilMask after glBegin raises no error")
{
    event->skip = event->setting.setter == SET_MASK && event->in_begin_end;
}

FAULT(wrap_op_raises_error, ON_SET, FULL, "DECR_WRAP as the stencil-fail op works, with an error")
{
    if (event->setting.setter == SET_OP && event->setting.enums[SREF_SFAIL] == GL_DECR_WRAP)
        event->error = GL_INVALID_ENUM;
}

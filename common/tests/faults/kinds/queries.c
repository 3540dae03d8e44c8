/* Faults in the initial state and in what queries return. */
#include "fault.h"

#define KIND "query"

FAULT(initial_ref_one, ON_START, QUICK, "The initial ref is 1")
{
    event->gl->StencilFunc(GL_ALWAYS, 1, ~0U);
}

FAULT(initial_back_write_mask_zero, ON_START, FULL, "The initial back write mask is 0")
{
    event->gl->StencilMaskSeparate(GL_BACK, 0);
}

FAULT(initial_clear_value_one, ON_START, FULL, "The initial clear value is 1")
{
    event->gl->ClearStencil(1);
}

FAULT(initially_enabled, ON_START, FULL, "The stencil test starts enabled")
{
    event->gl->Enable(GL_STENCIL_TEST);
}

static void answer_with(struct event *event, GLenum asked, GLenum given)
{
    if (event->name == asked && event->getter != GET_BOOLEAN)
        event->value = get_integer(event, given);
}

FAULT(query_ops_exchanged, ON_GET, QUICK, "Queries give the depth-fail and depth-pass ops crossed")
{
    answer_with(event, GL_STENCIL_PASS_DEPTH_FAIL, GL_STENCIL_PASS_DEPTH_PASS);
    answer_with(event, GL_STENCIL_PASS_DEPTH_PASS, GL_STENCIL_PASS_DEPTH_FAIL);
}

FAULT(query_back_ref_is_front, ON_GET, FULL, "STENCIL_BACK_REF gives the front ref")
{
    answer_with(event, GL_STENCIL_BACK_REF, GL_STENCIL_REF);
}

FAULT(query_float_back_fail, ON_GET, FULL, "glGetFloatv of STENCIL_BACK_FAIL gives the front op")
{
    if (event->getter == GET_FLOAT)
        answer_with(event, GL_STENCIL_BACK_FAIL, GL_STENCIL_FAIL);
}

FAULT(query_double_value_mask, ON_GET, FULL, "glGetDoublev of the value mask gives the write mask")
{
    if (event->getter == GET_DOUBLE)
        answer_with(event, GL_STENCIL_VALUE_MASK, GL_STENCIL_WRITEMASK);
}

FAULT(query_integer64_clear_value, ON_GET, FULL, "glGetInteger64v of the clear value gives 0")
{
    if (event->getter == GET_INTEGER64 && event->name == GL_STENCIL_CLEAR_VALUE)
        event->value = 0;
}

FAULT(query_boolean_low_bit, ON_GET, FULL, "glGetBooleanv of the ref gives its lowest bit")
{
    if (event->getter == GET_BOOLEAN && event->name == GL_STENCIL_REF)
        event->value = get_integer(event, GL_STENCIL_REF) & 1;
}

FAULT(query_never_enabled, ON_GET, FULL, "glIsEnabled says that the stencil test is off")
{
    if (event->getter == GET_ENABLED)
        event->value = 0;
}

FAULT(query_write_mask_loses_bit_7, ON_GET, FULL, "Queries of the write mask lose bit 7")
{
    if (event->getter == GET_INTEGER && event->name == GL_STENCIL_WRITEMASK)
        event->value = (GLint)event->value & ~0x80;
}

FAULT(query_ref_not_clamped, ON_SET | ON_GET, FULL, "STENCIL_REF is given back without clamping")
{
    struct sref_face *given = &event->memory->asked.faces[FRONT];
    if (event->trigger == ON_SET && event->setting.setter == SET_FUNC &&
        event->setting.face != GL_BACK)
        given->ref = event->setting.ref;
    if (event->trigger == ON_GET && event->name == GL_STENCIL_REF && event->value == 0xff &&
        given->ref > 0xff)
        event->value = given->ref;
}

/* Faults with refs, masks and clear values that do not fit the buffer. */
#include "fault.h"

#include <string.h>

#define KIND "range"

FAULT(ref_masked, ON_DRAW, QUICK, "The ref is cut to its low bits, not clamped")
{
    for (EACH_FACE(face))
        face->ref &= 0xff;
}

FAULT(ref_masked_back, ON_DRAW, FULL, "The back ref is cut to its low bits, not clamped")
{
    event->used.faces[BACK].ref &= 0xff;
}

FAULT(ref_unsigned, ON_DRAW, QUICK, "A negative ref is clamped to the top, not to 0")
{
    for (EACH_FACE(face)) {
        if (face->ref < 0)
            face->ref = 0xff;
    }
}

FAULT(ref_16_bits, ON_DRAW, FULL, "The ref is cut to 16 bits with sign before it is clamped")
{
    for (EACH_FACE(face))
        face->ref = (int16_t)face->ref;
}

FAULT(ref_clamped_when_set, ON_SET, FULL, "The ref is clamped to the buffer bound when it is set")
{
    if (event->setting.setter != SET_FUNC || event->in_list || event->in_begin_end ||
        !sp_gl_is(event->info, 30, 30))
        return;
    GLint type = GL_NONE;
    GLenum point =
        get_integer(event, GL_DRAW_FRAMEBUFFER_BINDING) ? GL_STENCIL_ATTACHMENT : GL_STENCIL;
    event->gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, point,
                                                   GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &type);
    if (type == GL_NONE)
        event->setting.ref = 0;
}

FAULT(write_mask_clamped, ON_DRAW, FULL, "A write mask above 0xff acts as 0xff")
{
    for (EACH_FACE(face)) {
        if (face->write_mask > 0xff)
            face->write_mask = 0xff;
    }
}

FAULT(value_mask_clamped, ON_DRAW, FULL, "A value mask above 0xff acts as 0xff")
{
    for (EACH_FACE(face)) {
        if (face->value_mask > 0xff)
            face->value_mask = 0xff;
    }
}

static void clamp_clear_value(struct event *event, const char *function)
{
    if (!strcmp(event->function, function))
        event->used.clear_value = (GLint)sref_clamp_ref(8, event->used.clear_value);
}

FAULT(clear_value_clamped, ON_CLEAR, QUICK, "glClear clamps its value, and does not mask it")
{
    clamp_clear_value(event, "glClear");
}

FAULT(clear_bufferiv_clamped, ON_CLEAR, FULL, "glClearBufferiv clamps its value")
{
    clamp_clear_value(event, "glClearBufferiv");
}

FAULT(clear_bufferfi_clamped, ON_CLEAR, FULL, "glClearBufferfi clamps its value")
{
    clamp_clear_value(event, "glClearBufferfi");
}

FAULT(clear_high_mask_writes, ON_CLEAR, FULL, "A write mask of only high bits lets clears through")
{
    struct sref_face *front = &event->used.faces[FRONT];
    if (front->write_mask && !(front->write_mask & 0xff))
        front->write_mask = 0xff;
}

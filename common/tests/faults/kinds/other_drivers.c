/* Faults in extensions that llvmpipe lacks. zink has the first two, and ANGLE has the last. */
#include "fault.h"

#include <string.h>

#define KIND "other-driver"

FAULT(stencil_despite_demote, ON_SHADER, FULL, "A demoted fragment runs its op, and turns black")
{
    replace_text(event, " demote;", " result = vec4(0.0);");
}

/* The memory holds the framebuffer. */
FAULT(implicit_resolve_discards_early, ON_CALL, FULL,
      "With EXT_multisampled_render_to_texture, stencil is discarded before each draw")
{
    GLint *framebuffer = &event->memory->surface.framebuffer;
    if (!strcmp(event->function, "glFramebufferTexture2DMultisampleEXT"))
        *framebuffer = get_integer(event, GL_FRAMEBUFFER_BINDING);
    else if (*framebuffer && starts_with(event->function, "glDrawArrays") &&
             *framebuffer == get_integer(event, GL_FRAMEBUFFER_BINDING))
        overwrite(event, GL_STENCIL_BUFFER_BIT, (const GLint[]){0, 0, INT16_MAX, INT16_MAX}, 0);
}

FAULT(multiview_not_written, ON_DRAW | ON_CLEAR, FULL,
      "Nothing writes the stencil of several views")
{
    if (event->surface.texture && sp_gl_has(event->info, "GL_OVR_multiview") &&
        attachment_parameter(event, GL_DRAW_FRAMEBUFFER, GL_STENCIL_ATTACHMENT,
                             GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_NUM_VIEWS_OVR) > 1)
        set_write_masks(&event->used, 0);
}

/* What the specifications leave open about errors, queries and the compiler. */
#include "fault.h"

#include <stdlib.h>
#include <string.h>

#define KIND "permitted"

/* GL section 2.3.1 puts the errors of one call in no order. */
FAULT(other_error_of_two, ON_BLIT | ON_SET, HARMLESS,
      "Where INVALID_ENUM and INVALID_OPERATION both apply, the other is raised")
{
    enum sref_func func;
    enum sref_op op;
    const struct setting *setting = &event->setting;
    if (event->trigger == ON_BLIT) {
        if (event->name != GL_NEAREST && event->name != GL_LINEAR &&
            event->buffers & (GL_STENCIL_BUFFER_BIT | GL_DEPTH_BUFFER_BIT))
            refuse(event, GL_INVALID_OPERATION);
    } else if (event->in_begin_end && !event->in_list) {
        if ((setting->setter == SET_FUNC && !sref_func_from_gl(setting->enums[0], &func)) ||
            (setting->setter == SET_OP && !sref_op_from_gl(setting->enums[0], &op)))
            refuse(event, GL_INVALID_ENUM);
    }
}

/* GL section 17.3.3: the masks start as 2^s - 1, for any s that covers the deepest buffer. */
FAULT(initial_masks_32_bits, ON_START, HARMLESS, "The masks start with 32 bits set, not 8")
{
    event->gl->StencilFunc(GL_ALWAYS, 0, ~0U);
    event->gl->StencilMask(~0U);
    event->struck = true;
}

/* GL section 2.2.2 gives a bitmask as it is, from GL 4.2 and ES 3.1. Mesa clamps it. */
FAULT(mask_queries_unclamped, ON_GET, HARMLESS,
      "From GL 4.2 and ES 3.1, glGetIntegerv gives -1 for a mask of all ones")
{
    bool is_mask = event->name == GL_STENCIL_VALUE_MASK || event->name == GL_STENCIL_WRITEMASK ||
                   event->name == GL_STENCIL_BACK_VALUE_MASK ||
                   event->name == GL_STENCIL_BACK_WRITEMASK;
    if (!is_mask || event->getter != GET_INTEGER || !sp_gl_is(event->info, 42, 31))
        return;
    GLint64 mask = 0;
    event->gl->GetInteger64v(event->name, &mask);
    event->value = (GLint)(uint32_t)mask;
}

/* GL section 17.4.3: the value "is masked to the number of bitplanes", with no word of when. */
FAULT(clear_value_kept_masked, ON_GET, HARMLESS, "Queries give the low 8 bits of the clear value")
{
    if (event->name != GL_STENCIL_CLEAR_VALUE)
        return;
    GLint value = get_integer(event, GL_STENCIL_CLEAR_VALUE) & 0xff;
    event->value = event->getter == GET_BOOLEAN ? value != 0 : value;
}

static int glsl_version(const char *source)
{
    const char *line = strstr(source, "#version");
    return line ? (int)strtol(line + strlen("#version"), NULL, 10) : 110;
}

/* GLSL 1.30 and 1.50 section 4.5.2: floating-point and integer declarations take a precision. */
FAULT(sampler_precision_refused, ON_SHADER, HARMLESS,
      "Up to GLSL 1.50, a sampler with a precision qualifier does not compile")
{
    static const char *const texts[] = {"p sampler", "p usampler", "p isampler"};
    if (event->info->es || glsl_version(event->source) > 150 || glsl_version(event->source) == 100)
        return;
    for (int i = 0; i < 3; i++) {
        if (strstr(event->source, texts[i])) {
            refuse_shader(event);
            return;
        }
    }
}

/* GL 4.6 core profile section 1.3.1: the versions back to 1.40 are guaranteed. */
FAULT(core_refuses_old_glsl, ON_SHADER, HARMLESS,
      "In the core profile, GLSL before 1.40 does not compile")
{
    int version = glsl_version(event->source);
    if (event->info->core && event->info->version >= 32 && version > 100 && version < 140)
        refuse_shader(event);
}

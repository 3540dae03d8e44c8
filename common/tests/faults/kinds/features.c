/* Faults that show only while other features are in force. A driver has another path for each, in
 * which it may leave out part of the stencil state. */
#include "feature_conditions.h"

#include <stdlib.h>
#include <string.h>

#define KIND "feature"

static void use_front_if(struct event *event, bool condition)
{
    if (condition)
        event->used.faces[BACK] = event->used.faces[FRONT];
}

static void lose_op_if(struct event *event, enum sref_outcome outcome, bool condition)
{
    for (EACH_FACE(face))
        face->ops[outcome] = condition ? SREF_KEEP : face->ops[outcome];
}

static void ignore_value_masks_if(struct event *event, bool condition)
{
    for (EACH_FACE(face))
        face->value_mask = condition ? ~0U : face->value_mask;
}

static void ignore_write_masks_if(struct event *event, bool condition)
{
    if (condition)
        set_write_masks(&event->used, ~0U);
}

FAULT(geometry_shader_uses_front, ON_DRAW, QUICK,
      "With a geometry shader, back faces use the front state")
{
    use_front_if(event, has_shader(event, GL_GEOMETRY_SHADER, ""));
}

FAULT(feedback_drops_sfail, ON_DRAW, QUICK, "During transform feedback, sfail does nothing")
{
    lose_op_if(event, SREF_SFAIL, state_value(event, GL_TRANSFORM_FEEDBACK_ACTIVE));
}

FAULT(paused_feedback_drops_dppass, ON_DRAW, FULL,
      "While transform feedback is paused, dppass does nothing")
{
    lose_op_if(event, SREF_DPPASS, state_value(event, GL_TRANSFORM_FEEDBACK_PAUSED));
}

FAULT(patches_exchange_faces, ON_DRAW, FULL, "Tessellation exchanges the front and back states")
{
    if (event->mode == GL_PATCHES)
        swap_faces(&event->used);
}

FAULT(pipeline_ignores_value_mask, ON_DRAW, FULL,
      "With a program pipeline, value masks are ignored")
{
    ignore_value_masks_if(event, state_value(event, GL_PROGRAM_PIPELINE_BINDING));
}

FAULT(image_store_drops_dpfail, ON_DRAW, FULL,
      "If the shader stores to an image, dpfail does nothing")
{
    lose_op_if(event, SREF_DPFAIL, has_shader(event, GL_FRAGMENT_SHADER, "imageStore"));
}

FAULT(wide_pixels_ignore_write_mask, ON_DRAW, FULL, "With 128-bit colour, write masks are ignored")
{
    GLenum format = colour_format(event);
    ignore_write_masks_if(event,
                          format == GL_RGBA32F || format == GL_RGBA32I || format == GL_RGBA32UI);
}

FAULT(integer_colour_is_alpha_tested, ON_DRAW, FULL,
      "The alpha test rejects fragments for an integer colour buffer")
{
    GLint type = attachment_parameter(event, GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                                      GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE);
    event->skip = event->asked.alpha_test && (type == GL_INT || type == GL_UNSIGNED_INT) &&
                  get_integer(event, GL_ALPHA_TEST_FUNC) == GL_NEVER;
}

FAULT(timer_query_drops_sfail, ON_DRAW, FULL, "During a timer query, sfail does nothing")
{
    lose_op_if(event, SREF_SFAIL, query_is_active(event, GL_TIME_ELAPSED));
}

FAULT(conditional_draws_use_front, ON_DRAW | ON_CALL, FULL,
      "During conditional rendering, back faces use the front state")
{
    if (event->trigger == ON_DRAW)
        use_front_if(event, event->memory->valid);
    else if (strstr(event->function, "ConditionalRender"))
        event->memory->valid = starts_with(event->function, "glBegin");
}

FAULT(condition_ignored, ON_CALL, FULL, "Draws that conditional rendering discards still happen")
{
    event->skip = strstr(event->function, "ConditionalRender");
}

FAULT(blended_geometry_drops_dpfail, ON_DRAW, FULL,
      "With both blending and a geometry shader, dpfail does nothing")
{
    lose_op_if(event, SREF_DPFAIL,
               is_enabled(event, GL_BLEND, -1) && has_shader(event, GL_GEOMETRY_SHADER, ""));
}

FAULT(counted_float_colour_uses_front, ON_DRAW, FULL,
      "With both RGBA16F and an occlusion query, back faces use the front state")
{
    use_front_if(event,
                 colour_format(event) == GL_RGBA16F && query_is_active(event, GL_SAMPLES_PASSED));
}

/* Without the variable, the condition is that GL_DEPTH_CLAMP is enabled. */
static bool when(const struct event *event)
{
    const char *conditions = getenv("STENCIL_FAULT_WHEN");
    return conditions ? conditions_hold(event, conditions) : is_enabled(event, GL_DEPTH_CLAMP, -1);
}

FAULT(when_back_uses_front, ON_DRAW, FULL,
      "Under STENCIL_FAULT_WHEN, back faces use the front state")
{
    use_front_if(event, when(event));
}

FAULT(when_sfail_dropped, ON_DRAW, FULL, "Under STENCIL_FAULT_WHEN, sfail does nothing")
{
    lose_op_if(event, SREF_SFAIL, when(event));
}

FAULT(when_dpfail_dropped, ON_DRAW, FULL, "Under STENCIL_FAULT_WHEN, dpfail does nothing")
{
    lose_op_if(event, SREF_DPFAIL, when(event));
}

FAULT(when_dppass_dropped, ON_DRAW, FULL, "Under STENCIL_FAULT_WHEN, dppass does nothing")
{
    lose_op_if(event, SREF_DPPASS, when(event));
}

FAULT(when_value_mask_ignored, ON_DRAW, FULL, "Under STENCIL_FAULT_WHEN, value masks are ignored")
{
    ignore_value_masks_if(event, when(event));
}

FAULT(when_write_mask_ignored, ON_DRAW, FULL, "Under STENCIL_FAULT_WHEN, write masks are ignored")
{
    ignore_write_masks_if(event, when(event));
}

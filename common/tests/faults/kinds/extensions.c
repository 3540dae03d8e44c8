/* Faults that show only with one extension, or one feature of a later GL version. */
#include "fault.h"

#include <string.h>

#define KIND "extension"

static GLint stencil_parameter(const struct event *event, GLenum name)
{
    return attachment_parameter(event, GL_DRAW_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, name);
}

FAULT(layered_draw_not_written, ON_DRAW, FULL, "Draws write no stencil in a layered attachment")
{
    if (event->surface.texture && sp_gl_is(event->info, 32, 32) &&
        stencil_parameter(event, GL_FRAMEBUFFER_ATTACHMENT_LAYERED))
        set_write_masks(&event->used, 0);
}

FAULT(shader_layer_ignored, ON_SHADER, FULL, "Primitives go to layer 0, whatever gl_Layer says")
{
    replace_text(event, "gl_Layer = ", "gl_Layer = 0 * ");
}

FAULT(multisample_array_decr_lost, ON_DRAW | ON_CLEAR, FULL,
      "In a multisampled array texture that is bound, DECR and glClearBuffer do nothing")
{
    if (event->surface.samples <= 1 || !event->surface.texture || !sp_gl_is(event->info, 32, 32) ||
        event->surface.texture != get_integer(event, GL_TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY))
        return;
    change_op_on_both_faces(event, SREF_DECR, SREF_KEEP);
    event->skip = event->by_value;
}

/* Whether a shader of the current program, of either of these types, has the text. */
static bool program_has(const struct event *event, GLenum type, GLenum other_type, const char *text)
{
    GLint program = get_integer(event, GL_CURRENT_PROGRAM);
    GLuint shaders[8];
    GLsizei count = 0;
    if (program)
        event->gl->GetAttachedShaders((GLuint)program, 8, &count, shaders);
    for (GLsizei i = 0; i < count; i++) {
        char source[4096] = "";
        GLint found = 0;
        event->gl->GetShaderiv(shaders[i], GL_SHADER_TYPE, &found);
        event->gl->GetShaderSource(shaders[i], sizeof source, NULL, source);
        if (((GLenum)found == type || (GLenum)found == other_type) && strstr(source, text))
            return true;
    }
    return false;
}

static bool generator_has(const struct event *event, const char *text)
{
    return program_has(event, GL_GEOMETRY_SHADER, GL_TESS_EVALUATION_SHADER, text);
}

static bool fragment_shader_has(const struct event *event, const char *text)
{
    return program_has(event, GL_FRAGMENT_SHADER, GL_NONE, text);
}

FAULT(generated_faces_exchanged, ON_DRAW, FULL,
      "What a geometry or tessellation shader makes uses the state of the other face")
{
    if (generator_has(event, "main"))
        swap_faces(&event->used);
}

FAULT(generated_lines_use_back, ON_DRAW, FULL,
      "Lines and points that a shader makes of triangles or patches use the back state")
{
    if (generator_has(event, "line_strip") || generator_has(event, "layout(points, max") ||
        generator_has(event, "isolines") || generator_has(event, "point_mode"))
        event->used.faces[FRONT] = event->used.faces[BACK];
}

FAULT(viewport_index_ignored, ON_SHADER, FULL, "Primitives use viewport 0, whatever their index")
{
    replace_text(event, "gl_ViewportIndex = ", "gl_ViewportIndex = 0 * ");
}

FAULT(clear_uses_any_scissor, ON_CLEAR, FULL,
      "A stencil clear is scissored if the scissor test of viewport 1 is enabled")
{
    if (event->buffers & GL_STENCIL_BUFFER_BIT &&
        (sp_gl_has(event->info, "GL_ARB_viewport_array") ||
         sp_gl_has(event->info, "GL_OES_viewport_array")))
        event->used.scissor_test |= event->gl->IsEnabledi(GL_SCISSOR_TEST, 1);
}

FAULT(stores_after_early_tests, ON_SHADER, FULL,
      "A fragment shader with image stores does not run for fragments that fail the tests")
{
    if (event->target == GL_FRAGMENT_SHADER && strstr(event->source, "imageStore") &&
        !strstr(event->source, "early_fragment_tests"))
        replace_text(event, "void main", "layout(early_fragment_tests) in; void main");
}

FAULT(stores_despite_early_tests, ON_SHADER, FULL,
      "A fragment shader with image stores runs before the tests, though it asks for early tests")
{
    if (strstr(event->source, "imageStore") && !strstr(event->source, "post_depth_coverage)"))
        replace_text(event, "layout(early_fragment_tests) in;", "");
}

FAULT(coverage_before_stencil, ON_SHADER, FULL,
      "With post_depth_coverage, gl_SampleMaskIn still has the samples that failed")
{
    replace_text(event, "layout(post_depth_coverage) in;", "");
}

FAULT(conservative_depth_drops_dpfail, ON_DRAW, FULL,
      "With a layout on gl_FragDepth, fragments that fail the depth test run no op")
{
    for (EACH_FACE(face))
        if (fragment_shader_has(event, "layout(depth_"))
            face->ops[SREF_DPFAIL] = SREF_KEEP;
}

FAULT(no_attachments_tests_stencil, ON_DRAW, FULL,
      "GL_NEVER rejects fragments in a framebuffer that has no attachments")
{
    const struct surface *surface = &event->surface;
    event->skip = surface->framebuffer && !surface->stencil_bits && !surface->depth_bits &&
                  event->used.stencil_test && event->used.faces[FRONT].func == SREF_NEVER &&
                  !attachment_parameter(event, GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                                        GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE);
}

FAULT(fetched_stencil_loses_bits, ON_SHADER, FULL,
      "gl_LastFragStencilARM loses its top and bottom bits")
{
    replace_text(event, "gl_LastFragStencilARM", "(gl_LastFragStencilARM & 126)");
}

static bool is_flipped(const struct event *event, GLenum target, GLenum binding)
{
    GLint flipped = 0;
    if (sp_gl_has(event->info, "GL_MESA_framebuffer_flip_y") && sp_gl_is(event->info, 43, 31) &&
        get_integer(event, binding))
        event->gl->GetFramebufferParameteriv(target, GL_FRAMEBUFFER_FLIP_Y_MESA, &flipped);
    return flipped;
}

FAULT(flip_y_half_applied, ON_DRAW | ON_CLEAR | ON_BLIT, FULL,
      "GL_FRAMEBUFFER_FLIP_Y_MESA exchanges the faces, and does not flip clears or blits")
{
    bool draw = is_flipped(event, GL_DRAW_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER_BINDING);
    GLint viewport[4], bottom = event->to[1], *box = event->used.scissor;
    event->gl->GetIntegerv(GL_VIEWPORT, viewport);
    if (event->trigger == ON_DRAW && draw) {
        swap_faces(&event->used);
    } else if (event->trigger == ON_CLEAR && draw) {
        box[1] = viewport[3] - box[1] - box[3];
    } else if (event->trigger == ON_BLIT &&
               draw != is_flipped(event, GL_READ_FRAMEBUFFER, GL_READ_FRAMEBUFFER_BINDING)) {
        event->to[1] = event->to[3];
        event->to[3] = bottom;
    }
}

static void discard_stencil(struct event *event)
{
    overwrite(event, GL_STENCIL_BUFFER_BIT, (const GLint[]){0, 0, INT16_MAX, INT16_MAX}, 0);
}

FAULT(egl_image_loses_stencil, ON_CALL, FULL,
      "Once an EGL image is in use, glFinish does not store stencil")
{
    event->memory->valid |= starts_with(event->function, "glEGLImageTarget");
    if (event->memory->valid && !strcmp(event->function, "glFinish"))
        discard_stencil(event);
}

FAULT(shared_contexts_share_state, ON_CONTEXT | ON_DRAW, FULL,
      "Once contexts share objects, the first draw after a switch has the other's stencil state")
{
    /* These span contexts, so they cannot be in the memory of one. */
    static bool shared;
    static const struct memory *last_context;
    static struct pipeline last;
    if (event->trigger == ON_CONTEXT) {
        shared = event->request.shared;
        return;
    }
    if (shared && last_context && last_context != event->memory) {
        memcpy(event->used.faces, last.faces, sizeof last.faces);
        event->used.stencil_test = last.stencil_test;
    }
    last_context = event->memory;
    last = event->asked;
}

FAULT(shared_context_loses_stencil, ON_CONTEXT | ON_CALL, FULL,
      "Once contexts share objects, glFinish does not store stencil")
{
    static bool shared; /* it spans contexts, so it cannot be in the memory of one */
    if (event->trigger == ON_CONTEXT)
        shared = event->request.shared;
    else if (shared && !strcmp(event->function, "glFinish"))
        discard_stencil(event);
}

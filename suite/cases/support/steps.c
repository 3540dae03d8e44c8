/* Taking and describing the steps of a random sequence. */
#include "cases/support/steps.h"

#include "cases/support/clearing.h"
#include "cases/support/getters.h"

#include <stdio.h>

void push_attributes(struct test *test, struct sequence_state *playback, GLbitfield mask)
{
    if (playback->depth == ATTRIBUTE_DEPTH)
        return;
    playback->pushed[playback->depth].shadow = test->shadow;
    playback->pushed[playback->depth++].mask = mask;
    test->gl->PushAttrib(mask);
}

void pop_attributes(struct test *test, struct sequence_state *playback)
{
    if (!playback->depth)
        return;
    const struct shadow_state *saved = &playback->pushed[--playback->depth].shadow;
    GLbitfield mask = playback->pushed[playback->depth].mask;
    GLuint program = test->shadow.program;
    test->gl->PopAttrib();
    sref_pop_attrib(&test->shadow.stencil, &saved->stencil, mask);
    if (mask & GL_ENABLE_BIT)
        test->shadow.enabled = saved->enabled;
    if (mask == GL_ALL_ATTRIB_BITS) {
        test->shadow = *saved;
        test->shadow.program = program;
    }
}

static void set_other_state(struct test *test, const struct sequence_step *step)
{
    const struct sp_gl *gl = test->gl;
    if (step->action == ACTION_SCISSOR)
        use_scissor(test, step->rect);
    else if (step->action == ACTION_SWITCH)
        set_enabled(test, step->which, step->value);
    else if (step->action == ACTION_FRONT_FACE)
        gl->FrontFace(step->value ? GL_CW : GL_CCW);
    else if (step->action == ACTION_CULL_FACE)
        gl->CullFace(step->which);
    else if (step->action == ACTION_DEPTH_FUNC)
        gl->DepthFunc(step->which);
    else if (step->action == ACTION_DEPTH_MASK)
        gl->DepthMask((GLboolean)step->value);
    else
        set_colour_writes(test, step->value);
}

void step_take(struct test *test, struct sequence_state *playback, const struct sequence_step *step)
{
    GLubyte pixel[4];
    switch (step->action) {
    case ACTION_SET:
        setting_apply(test, step->setting);
        break;
    case ACTION_SET_BADLY:
        setting_apply(test, step->setting);
        check_error(test, GL_INVALID_ENUM, "%s", setting_text(step->setting).text);
        break;
    case ACTION_DRAW:
        test->colour = (enum colour)step->which;
        test->depth = (float)step->which / 8;
        draw_both_windings(test, step->rect);
        break;
    case ACTION_CLEAR:
        if (step->unmasked)
            test->gl->StencilMask(~0U);
        clear_through(test, (enum clear_call)step->which, step->value);
        break;
    case ACTION_FLUSH:
        (step->value ? test->gl->Finish : test->gl->Flush)();
        break;
    case ACTION_READ:
        test->gl->ReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        break;
    case ACTION_QUERY:
        check_state(test);
        break;
    case ACTION_SELECT:
        canvas_select(test, playback->canvases[step->value]);
        break;
    case ACTION_PUSH:
        push_attributes(test, playback, step->which);
        break;
    case ACTION_POP:
        pop_attributes(test, playback);
        break;
    default:
        set_other_state(test, step);
        break;
    }
}

struct short_text step_text(const struct sequence_step *step)
{
    static const char *const fixed[ACTION_COUNT][2] = {
        [ACTION_FRONT_FACE] = {"glFrontFace(GL_CCW)", "glFrontFace(GL_CW)"},
        [ACTION_DEPTH_MASK] = {"glDepthMask(GL_FALSE)", "glDepthMask(GL_TRUE)"},
        [ACTION_COLOUR_MASK] = {"glColorMask(0, 0, 0, 0)", "glColorMask(1, 1, 1, 1)"},
        [ACTION_FLUSH] = {"glFlush()", "glFinish()"},
        [ACTION_READ] = {"read a pixel's colour", "read a pixel's colour"},
        [ACTION_QUERY] = {"query all state", "query all state"},
        [ACTION_SELECT] = {"bind the first framebuffer", "bind the second framebuffer"},
        [ACTION_POP] = {"glPopAttrib()", "glPopAttrib()"}};
    static const char *const functions[ACTION_COUNT] = {
        [ACTION_CULL_FACE] = "glCullFace", [ACTION_DEPTH_FUNC] = "glDepthFunc"};
    const struct rect *rect = &step->rect;
    struct short_text call;
    char *text = call.text;
    size_t size = sizeof call.text;
    if (step->action <= ACTION_SET_BADLY)
        return setting_text(step->setting);
    if (fixed[step->action][0])
        snprintf(text, size, "%s", fixed[step->action][step->value]);
    else if (step->action == ACTION_DRAW)
        snprintf(text, size, "draw both windings over (%d, %d), %d by %d, at depth %g", rect->x,
                 rect->y, rect->width, rect->height, step->which / 8.0);
    else if (step->action == ACTION_CLEAR)
        snprintf(text, size, "%sclear (%s) to %d",
                 step->unmasked ? "glStencilMask(0xffffffff), and " : "",
                 clear_choices[step->which].name, step->value);
    else if (step->action == ACTION_SCISSOR)
        snprintf(text, size, "scissor to (%d, %d), %d by %d", rect->x, rect->y, rect->width,
                 rect->height);
    else if (step->action == ACTION_PUSH)
        snprintf(text, size, "glPushAttrib(0x%x)", step->which);
    else
        snprintf(text, size, "%s(%.40s)",
                 functions[step->action] ? functions[step->action]
                 : step->value           ? "glEnable"
                                         : "glDisable",
                 constant_name(step->which));
    return call;
}

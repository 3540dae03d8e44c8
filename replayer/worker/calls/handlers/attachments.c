/* The calls that bind framebuffer objects, attach images to them and check them. */
#include "worker/calls/handlers/handlers.h"

/* The framebuffer that a call's first argument names, by itself or as a target; 0 for none. */
static GLuint framebuffer_of(const struct context *context, const struct replay_call *call)
{
    int64_t first = call->arguments[0].integer;
    if (context->activity & ACTIVE_BEGIN_END)
        return 0;
    if (call->dispatch->facts->parameters[0].names == NAMES_FRAMEBUFFER)
        return (GLuint)first;
    if (first == GL_READ_FRAMEBUFFER)
        return bound_read_framebuffer(context);
    return first == GL_FRAMEBUFFER || first == GL_DRAW_FRAMEBUFFER ? bound_framebuffer(context) : 0;
}

void replay_bind_framebuffer(struct context *context, struct replay_call *call)
{
    int64_t target = call->arguments[0].integer;
    GLuint name = (GLuint)call->arguments[1].integer;
    if (target != GL_READ_FRAMEBUFFER && !replay_leave_image(call->replay))
        return;
    call_invoke(context, call);
    /* Only some contexts take a name that they have not generated. */
    if (call->error == GL_NO_ERROR)
        framebuffer_remember(context, name);
    bool valid = (name == 0 || framebuffer_find(context, name)) && outside_begin_end(context) &&
                 (target == GL_FRAMEBUFFER || target == GL_DRAW_FRAMEBUFFER ||
                  target == GL_READ_FRAMEBUFFER);
    if (valid && framebuffer_of(context, call) != name)
        replay_report(call->replay, rejection_severity(call->replay),
                      "the target does not bind the framebuffer");
}

void replay_attach(struct context *context, struct replay_call *call)
{
    GLint layer =
        call->dispatch->argument ? (GLint)call->arguments[call->dispatch->argument].integer : -1;
    GLuint name = framebuffer_of(context, call);
    if (name && name == bound_framebuffer(context) && !replay_leave_image(call->replay))
        return;
    call_invoke(context, call);
    if (call->error == GL_NO_ERROR)
        framebuffer_remember(context, name);
    struct framebuffer_record *record = framebuffer_find(context, name);
    if (!record)
        return;
    GLuint renderbuffer = (GLuint)call_integer(call, ROLE_RENDERBUFFER, 0);
    GLuint texture = (GLuint)call_integer(call, ROLE_TEXTURE, 0);
    GLenum type = texture ? GL_TEXTURE : renderbuffer ? GL_RENDERBUFFER : GL_NONE;
    struct attached_image image = {type, texture ? texture : renderbuffer,
                                   (GLint)call_integer(call, ROLE_LEVEL, 0), layer};
    unsigned points = attachment_points(call->arguments[1].integer);
    attachments_set(record, points, image);
    record->incomplete_when_captured = false;
    if (call->error != GL_NO_ERROR)
        context->rejected = (struct rejected_call){.framebuffer = name, .points = points};
}

void replay_check_framebuffer(struct context *context, struct replay_call *call)
{
    call_invoke(context, call);
    if (call->traced->incomplete)
        return;
    bool was_complete = captured_result(call) == GL_FRAMEBUFFER_COMPLETE;
    struct framebuffer_record *record = framebuffer_find(context, framebuffer_of(context, call));
    if (record)
        record->incomplete_when_captured = !was_complete;
    if (!was_complete || call->result.integer == GL_FRAMEBUFFER_COMPLETE)
        return;
    size_t problem =
        replay_report(call->replay, SEVERITY_NOTE,
                      "the framebuffer was complete when captured, and here has status 0x%04x",
                      (unsigned)call->result.integer);
    /* What is drawn to it will be lost. Calls that use its stencil are then reported themselves. */
    bool has_stencil = !record || record->images[POINT_STENCIL].type;
    bool explained = replay_setup(call->replay)->omissions->storage == OMITTED_BY_CAPTURE;
    omission_add(call->replay,
                 (struct omission){explained ? OMITTED_BY_CAPTURE : OMITTED_BY_TARGET,
                                   has_stencil ? REACH_WRITES : REACH_SHADING, .problem = problem});
}

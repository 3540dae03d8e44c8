/* What the trace attaches to each framebuffer object. A driver's own account of that cannot tell
 * whether it has dropped or refused something. */
#include "worker/calls/handlers/handlers.h"

#include <stdlib.h>

enum { POINT_STENCIL, POINT_DEPTH, POINT_COLOUR, POINT_COUNT = POINT_COLOUR + 16 };

struct framebuffer_record {
    struct attached_image {
        GLenum type; /* GL_NONE, GL_RENDERBUFFER or GL_TEXTURE */
        GLuint name;
        GLint level, layer;
    } images[POINT_COUNT];
    bool incomplete_when_captured; /* by the program's own check, since it last attached */
};

static struct framebuffer_record *find(const struct context *context, GLuint name)
{
    return sp_map_get_pointer(&context->framebuffers, name);
}

void framebuffer_remember(struct context *context, GLuint name)
{
    if (name && !find(context, name))
        sp_map_put_pointer(&context->framebuffers, name,
                           sp_alloc(1, sizeof(struct framebuffer_record)));
}

void framebuffer_forget(struct context *context, GLuint name)
{
    free(find(context, name));
    sp_map_remove(&context->framebuffers, name);
}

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

void replay_bind_framebuffer(struct replay *replay, struct replay_call *call)
{
    int64_t target = call->arguments[0].integer;
    GLuint name = (GLuint)call->arguments[1].integer;
    if (target != GL_READ_FRAMEBUFFER)
        replay_leave_image(replay);
    struct context *context = replay->context;
    if (!context)
        return;
    call_invoke(replay, call);
    /* Only some contexts take a name that they have not generated. */
    if (call->error == GL_NO_ERROR)
        framebuffer_remember(context, name);
    bool valid = (name == 0 || find(context, name)) && !(context->activity & ACTIVE_BEGIN_END) &&
                 (target == GL_FRAMEBUFFER || target == GL_DRAW_FRAMEBUFFER ||
                  target == GL_READ_FRAMEBUFFER);
    if (valid && framebuffer_of(context, call) != name)
        replay_report(replay, replay_refusal(replay), "the target does not bind the framebuffer");
}

static unsigned points_of(int64_t attachment)
{
    if (attachment == GL_STENCIL_ATTACHMENT)
        return 1U << POINT_STENCIL;
    if (attachment == GL_DEPTH_ATTACHMENT)
        return 1U << POINT_DEPTH;
    if (attachment == GL_DEPTH_STENCIL_ATTACHMENT)
        return 1U << POINT_STENCIL | 1U << POINT_DEPTH;
    int64_t colour = attachment - GL_COLOR_ATTACHMENT0;
    return colour >= 0 && colour < POINT_COUNT - POINT_COLOUR ? 1U << (POINT_COLOUR + colour) : 0;
}

static void attach(struct framebuffer_record *record, unsigned points, struct attached_image image)
{
    for (int point = 0; record && point < POINT_COUNT; point++) {
        if (points >> point & 1)
            record->images[point] = image;
    }
}

static void follow_attach(struct replay *replay, struct replay_call *call, GLint layer)
{
    GLuint name = framebuffer_of(replay->context, call);
    if (name && name == bound_framebuffer(replay->context))
        replay_leave_image(replay);
    struct context *context = replay->context;
    if (!context)
        return;
    call_invoke(replay, call);
    if (call->error == GL_NO_ERROR)
        framebuffer_remember(context, name);
    struct framebuffer_record *record = find(context, name);
    if (!record)
        return;
    GLuint renderbuffer = (GLuint)call_integer(call, ROLE_RENDERBUFFER, 0);
    GLuint texture = (GLuint)call_integer(call, ROLE_TEXTURE, 0);
    struct attached_image image = {0};
    if (renderbuffer || texture)
        image = (struct attached_image){texture ? GL_TEXTURE : GL_RENDERBUFFER,
                                        texture ? texture : renderbuffer,
                                        (GLint)call_integer(call, ROLE_LEVEL, 0), layer};
    unsigned points = points_of(call->arguments[1].integer);
    attach(record, points, image);
    record->incomplete_when_captured = false;
    if (call->error != GL_NO_ERROR)
        context->rejected = (struct rejected_call){.framebuffer = name, .points = points};
}

void replay_attach(struct replay *replay, struct replay_call *call)
{
    follow_attach(replay, call, -1);
}

void replay_attach_layer(struct replay *replay, struct replay_call *call)
{
    follow_attach(replay, call, (GLint)call->arguments[call->dispatch->facts->count - 1].integer);
}

GLint attachments_layer(const struct context *context, GLenum point, GLuint texture)
{
    const struct framebuffer_record *record = find(context, bound_framebuffer(context));
    for (int i = 0; record && i < POINT_COUNT; i++) {
        const struct attached_image *image = &record->images[i];
        if (points_of(point) >> i & 1 && image->type == GL_TEXTURE && image->name == texture)
            return image->layer;
    }
    return -1;
}

void replay_check_framebuffer(struct replay *replay, struct replay_call *call)
{
    call_invoke(replay, call);
    if (call->traced->incomplete)
        return;
    bool was_complete = value_integer(&call->traced->result) == GL_FRAMEBUFFER_COMPLETE;
    struct framebuffer_record *record =
        find(replay->context, framebuffer_of(replay->context, call));
    if (record)
        record->incomplete_when_captured = !was_complete;
    if (was_complete && call->result.integer != GL_FRAMEBUFFER_COMPLETE)
        replay_report(replay, SEVERITY_DOUBT,
                      "the framebuffer was complete when captured, and here has status 0x%04x",
                      (unsigned)call->result.integer);
}

void attachments_excuse(struct context *context)
{
    const struct rejected_call *rejected = &context->rejected;
    struct image_record *image = image_find(context, rejected->image_type, rejected->image);
    attach(find(context, rejected->framebuffer), rejected->points, (struct attached_image){0});
    if (image)
        image->refused_format = GL_NONE;
}

static unsigned points_with(const struct framebuffer_record *record, GLenum type, GLuint name)
{
    unsigned points = 0;
    for (int point = 0; record && point < POINT_COUNT; point++) {
        if (record->images[point].type == type && record->images[point].name == name)
            points |= 1U << point;
    }
    return points;
}

bool image_is_attached(const struct context *context, GLenum type, GLuint name)
{
    return context->framebuffers.count > 0 &&
           points_with(find(context, bound_framebuffer(context)), type, name) != 0;
}

void attachments_detach(const struct context *context, GLenum type, GLuint name)
{
    if (context->framebuffers.count == 0)
        return;
    const GLuint bound[] = {bound_framebuffer(context), bound_read_framebuffer(context)};
    for (size_t i = 0; i < SP_COUNT(bound); i++) {
        struct framebuffer_record *record = find(context, bound[i]);
        attach(record, points_with(record, type, name), (struct attached_image){0});
    }
}

/* The level that is attached, or level 0 where glGenerateMipmap may have made that one. */
static const struct image_level *storage_of(const struct image_record *image, GLint level)
{
    if (!image || level < 0 || level >= MAX_LEVELS)
        return NULL;
    const struct image_level *found = &image->levels[image->levels[level].format ? level : 0];
    return found->width > 0 && found->height > 0 ? found : NULL;
}

/* The rules of OpenGL 4.6, section 9.4.2, that the trace alone decides. */
static bool breaks_a_rule(const struct context *context, const struct framebuffer_record *record)
{
    const struct image_level *first = NULL;
    for (int point = 0; point < POINT_COUNT; point++) {
        const struct attached_image *attached = &record->images[point];
        const struct image_record *image = image_find(context, attached->type, attached->name);
        if (attached->type == GL_NONE || (image && image->refused_format))
            continue;
        const struct image_level *level = storage_of(image, attached->level);
        first = first ? first : level;
        /* A colour texture may be given samples as it is attached. */
        if (!level || (attached->type == GL_RENDERBUFFER && level->samples != first->samples))
            return true;
    }
    return false;
}

struct captured_stencil attachments_expect(const struct context *context, GLuint name)
{
    const struct framebuffer_record *record = find(context, name);
    if (!record)
        return (struct captured_stencil){0};
    const struct attached_image *attached = &record->images[POINT_STENCIL];
    const struct image_record *image = image_find(context, attached->type, attached->name);
    const struct image_level *level = storage_of(image, attached->level);
    bool refused = image && format_has_stencil(image->refused_format);
    if (!refused && !(level && format_has_stencil(level->format)))
        return (struct captured_stencil){0};
    return (struct captured_stencil){.attached = true,
                                     .complete = !record->incomplete_when_captured &&
                                                 !breaks_a_rule(context, record),
                                     .storage_refused = refused,
                                     .samples = level ? level->samples : 0};
}

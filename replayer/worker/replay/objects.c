#include "worker/replay/objects.h"

#include <stdlib.h>

struct framebuffer_record *framebuffer_find(const struct context *context, GLuint name)
{
    return sp_map_get_pointer(&context->framebuffers, name);
}

void framebuffer_remember(struct context *context, GLuint name)
{
    if (name)
        record_get(&context->framebuffers, name, sizeof(struct framebuffer_record));
}

void framebuffer_forget(struct context *context, GLuint name)
{
    free(framebuffer_find(context, name));
    sp_map_remove(&context->framebuffers, name);
}

bool call_names_framebuffer(const struct context *context, const struct replay_call *call,
                            GLuint *name)
{
    if (!(call->flags & (CALL_CLEAR | CALL_BLIT | CALL_INVALIDATE)) || call->flags & CALL_REFUSED ||
        call_find(call, ROLE_FRAMEBUFFER) < 0 || !outside_begin_end(context) ||
        !context->can.two_framebuffers)
        return false;
    *name = (GLuint)call_integer(call, ROLE_FRAMEBUFFER, 0);
    /* A name that has only been generated is no object yet, and binding it would make it one. */
    return *name == 0 || (framebuffer_find(context, *name) && context->gl->IsFramebuffer &&
                          context->gl->IsFramebuffer(*name));
}

unsigned attachment_points(int64_t attachment)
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

void attachments_set(struct framebuffer_record *record, unsigned points,
                     struct attached_image image)
{
    for (int point = 0; record && point < POINT_COUNT; point++) {
        if (points >> point & 1)
            record->images[point] = image;
    }
}

GLint attachments_layer(const struct context *context, GLenum point, GLuint texture)
{
    const struct framebuffer_record *record = framebuffer_find(context, bound_framebuffer(context));
    for (int i = 0; record && i < POINT_COUNT; i++) {
        const struct attached_image *image = &record->images[i];
        if (attachment_points(point) >> i & 1 && image->type == GL_TEXTURE &&
            image->name == texture)
            return image->layer;
    }
    return -1;
}

void attachments_undo_rejected(struct context *context)
{
    const struct rejected_call *rejected = &context->rejected;
    struct image_record *image = image_find(context, rejected->image_type, rejected->image);
    attachments_set(framebuffer_find(context, rejected->framebuffer), rejected->points,
                    (struct attached_image){0});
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
           points_with(framebuffer_find(context, bound_framebuffer(context)), type, name) != 0;
}

/* Deleting an image detaches it from the bound framebuffers. */
static void detach(const struct context *context, GLenum type, GLuint name)
{
    if (context->framebuffers.count == 0)
        return;
    const GLuint bound[] = {bound_framebuffer(context), bound_read_framebuffer(context)};
    for (size_t i = 0; i < SP_COUNT(bound); i++) {
        struct framebuffer_record *record = framebuffer_find(context, bound[i]);
        attachments_set(record, points_with(record, type, name), (struct attached_image){0});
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
static bool must_be_incomplete(const struct context *context,
                               const struct framebuffer_record *record)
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

bool framebuffer_lacks_storage(const struct context *context, GLuint name)
{
    const struct framebuffer_record *record = framebuffer_find(context, name);
    return record && must_be_incomplete(context, record);
}

struct captured_stencil captured_stencil_of(const struct context *context, GLuint name)
{
    const struct framebuffer_record *record = framebuffer_find(context, name);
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
                                                 !must_be_incomplete(context, record),
                                     .storage_refused = refused,
                                     .samples = level ? level->samples : 0};
}

static uint64_t image_key(GLenum type, GLuint name)
{
    return (uint64_t)type << 32 | name;
}

struct image_record *image_find(const struct context *context, GLenum type, GLuint name)
{
    return sp_map_get_pointer(&context->group->images, image_key(type, name));
}

struct image_record *image_get(const struct context *context, GLenum type, GLuint name)
{
    struct image_record *record =
        record_get(&context->group->images, image_key(type, name), sizeof *record);
    if (record->deleted)
        *record = (struct image_record){0};
    return record;
}

bool is_stencil_image(const struct image_record *record)
{
    for (int level = 0; record && level < MAX_LEVELS; level++) {
        if (format_has_stencil(record->levels[level].format))
            return true;
    }
    return false;
}

void image_forget(const struct context *context, GLenum type, GLuint name)
{
    struct share_group *group = context->group;
    uint64_t key = image_key(type, name);
    struct image_record *record = sp_map_get_pointer(&group->images, key);
    detach(context, type, name);
    if (!record || record->deleted)
        return;
    /* A framebuffer that is not bound keeps a deleted image attached, and usable. So the records of
     * the last few stay, and it is an older one that goes. */
    record->deleted = true;
    if (is_stencil_image(record)) {
        uint64_t *slot =
            &group->deleted_images[group->deletions++ % SP_COUNT(group->deleted_images)];
        uint64_t older = *slot;
        *slot = key;
        record = older == key ? NULL : sp_map_get_pointer(&group->images, older);
        key = older;
    }
    if (record && record->deleted) {
        free(record);
        sp_map_remove(&group->images, key);
    }
}

bool format_is_depth_stencil(GLenum format)
{
    return format == GL_DEPTH_STENCIL || format == GL_DEPTH24_STENCIL8 ||
           format == GL_DEPTH32F_STENCIL8 || format == GL_DEPTH32F_STENCIL8_NV;
}

bool format_has_stencil(GLenum format)
{
    return format_is_depth_stencil(format) || format == GL_STENCIL_INDEX ||
           format == GL_STENCIL_INDEX1 || format == GL_STENCIL_INDEX4 ||
           format == GL_STENCIL_INDEX8 || format == GL_STENCIL_INDEX16;
}

bool is_cube_face(GLenum target)
{
    return target >= GL_TEXTURE_CUBE_MAP_POSITIVE_X && target <= GL_TEXTURE_CUBE_MAP_NEGATIVE_Z;
}

/* The storage that the trace has given to each texture and renderbuffer. */
#include "worker/replay/objects.h"

#include <stdlib.h>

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
    attachments_detach(context, type, name);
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

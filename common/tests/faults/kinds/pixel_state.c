/* Faults in how a transfer uses pixel state, levels and layers, and in its errors and queries. */
#include "fault.h"

#define KIND "transfer"

static bool is_among(const struct event *event, const char *start)
{
    return starts_with(event->function, start);
}

static bool is_desktop_3(const struct event *event)
{
    return sp_gl_is(event->info, 30, 0) && !event->in_begin_end;
}

/* Gives a parameter of the pixel store or transfer state another value during one call. */
static void replace_parameter(struct event *event, GLenum name, bool store, GLint value)
{
    GLint given = (GLint)event->memory->count;
    if (!is_desktop_3(event) || (!store && event->info->core))
        return;
    if (event->trigger == ON_CALL)
        event->memory->count = (unsigned)(given = get_integer(event, name));
    if (given == value)
        return;
    (store ? event->gl->PixelStorei
           : event->gl->PixelTransferi)(name, event->trigger == ON_CALL ? value : given);
    event->struck = true;
}

#define AROUND (ON_CALL | ON_RETURN)

FAULT(upload_ignores_skip_images, AROUND, FULL,
      "Uploads of a 3D sub-image ignore UNPACK_SKIP_IMAGES")
{
    if (is_among(event, "glTexSubImage3D") || is_among(event, "glTextureSubImage3D") ||
        is_among(event, "glMultiTexSubImage3D"))
        replace_parameter(event, GL_UNPACK_SKIP_IMAGES, true, 0);
}

FAULT(download_ignores_image_height, AROUND, FULL,
      "Downloads of a texture ignore PACK_IMAGE_HEIGHT")
{
    if (is_among(event, "glGetTexImage") || is_among(event, "glGetTextureImage") ||
        is_among(event, "glGetTextureSubImage"))
        replace_parameter(event, GL_PACK_IMAGE_HEIGHT, true, 0);
}

FAULT(download_ignores_swap_bytes, AROUND, FULL, "glGetTextureSubImage ignores PACK_SWAP_BYTES")
{
    if (is_among(event, "glGetTextureSubImage"))
        replace_parameter(event, GL_PACK_SWAP_BYTES, true, 0);
}

FAULT(upload_ignores_stencil_map, AROUND, FULL, "Uploads to a texture ignore MAP_STENCIL")
{
    if (is_among(event, "glTexSubImage"))
        replace_parameter(event, GL_MAP_STENCIL, false, 0);
}

FAULT(read_ignores_shift_of_one, AROUND, FULL, "glReadPixels takes an INDEX_SHIFT of 1 for 0")
{
    if (!is_among(event, "glReadPixels") || !is_desktop_3(event) || event->info->core)
        return;
    if (event->trigger == ON_CALL)
        event->memory->valid = get_integer(event, GL_INDEX_SHIFT) == 1;
    if (event->memory->valid)
        replace_parameter(event, GL_INDEX_SHIFT, false, 0);
}

/* Attaches another level or layer of the draw framebuffer's stencil array texture during a blit. */
static void redirect_blit(struct event *event, bool to_level_0)
{
    struct surface *saved = &event->memory->surface;
    GLint *layer = &event->memory->asked.layer;
    GLenum target = GL_DRAW_FRAMEBUFFER, point = GL_STENCIL_ATTACHMENT;
    if (!is_among(event, "glBlitFramebuffer") || !is_desktop_3(event))
        return;
    if (event->trigger == ON_RETURN) {
        if (saved->texture)
            event->gl->FramebufferTextureLayer(target, point, saved->texture, saved->level, *layer);
        return;
    }
    saved->texture = 0;
    if (attachment_parameter(event, target, point, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) !=
            GL_TEXTURE ||
        attachment_parameter(event, target, point, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE))
        return;
    *layer = attachment_parameter(event, target, point, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER);
    if (!*layer)
        return;
    saved->level =
        attachment_parameter(event, target, point, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL);
    saved->texture =
        attachment_parameter(event, target, point, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME);
    event->gl->FramebufferTextureLayer(target, point, saved->texture, to_level_0 ? 0 : saved->level,
                                       to_level_0 ? *layer : 0);
    event->struck = true;
}

FAULT(blit_to_level_0, AROUND, FULL, "A blit to a layer of a stencil-only array goes to level 0")
{
    redirect_blit(event, true);
}

FAULT(blit_to_layer_0, AROUND, FULL, "A blit to a layer of a stencil-only array goes to layer 0")
{
    redirect_blit(event, false);
}

static bool is_transfer(const struct event *event)
{
    static const char *const starts[] = {"glTex",        "glCopy",           "glGetTexImage",
                                         "glClearTex",   "glRead",           "glBlit",
                                         "glDrawPixels", "glGenerateMipmap", "glPixelMap"};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
        if (is_among(event, starts[i]))
            return !event->in_begin_end;
    return false;
}

FAULT(transfer_errors_lost, AROUND, FULL, "A transfer that is invalid raises no error")
{
    if (is_transfer(event) && event->trigger == ON_CALL)
        keep_real_error();
    else if (is_transfer(event))
        event->struck = event->gl->GetError() != GL_NO_ERROR;
}

FAULT(texture_bits_always_8, ON_QUERY, FULL, "TEXTURE_STENCIL_SIZE is 8 for every texture")
{
    if (event->name == GL_TEXTURE_STENCIL_SIZE)
        event->value = 8;
}

FAULT(format_answers_inverted, ON_QUERY, FULL,
      "glGetInternalformativ inverts its answers about stencil and depth")
{
    if (is_among(event, "glGetInternalformat") && event->name != GL_SAMPLES &&
        event->name != GL_NUM_SAMPLE_COUNTS)
        event->value = event->value == 0;
}

FAULT(attachment_level_unreported, ON_QUERY, FULL, "Every attachment is reported to be of level 0")
{
    if (event->name == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL)
        event->value = 0;
}

FAULT(window_stencil_unreported, ON_QUERY, FULL, "The window's GL_STENCIL is called a renderbuffer")
{
    if (event->name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE &&
        event->value == GL_FRAMEBUFFER_DEFAULT)
        event->value = GL_RENDERBUFFER;
}

FAULT(attachment_answers_wrong, ON_QUERY, FULL,
      "An attachment is reported to have no name, or else the name 1, and signed components")
{
    if (event->name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME)
        event->value = event->value == 0;
    else if (event->name == GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE)
        event->value = GL_INT;
}

FAULT(any_attachment_complete, ON_STATUS, FULL, "An image is complete at any attachment point")
{
    if (event->value == GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT)
        event->value = GL_FRAMEBUFFER_COMPLETE;
}

FAULT(stencil_texel_replicated, ON_DRAW, FULL,
      "A sampled stencil index is in green, whatever the swizzle")
{
    GLint bits = 0;
    if (!sp_gl_is(event->info, 33, 31) || event->in_list)
        return;
    event->gl->GetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_STENCIL_SIZE, &bits);
    if (bits)
        event->gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_G, GL_RED);
    event->struck = bits > 0;
}

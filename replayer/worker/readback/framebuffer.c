#include "worker/readback/framebuffer.h"

#include "target/stencil_io.h"

/* GL_FRAMEBUFFER stands for the draw framebuffer, and is all that older versions know. */
static GLint get_attachment(const struct sp_gl *gl, GLenum point, GLenum name)
{
    GLint value = 0;
    gl->GetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, point, name, &value);
    return value;
}

bool is_multisampled(GLenum target)
{
    return target == GL_TEXTURE_2D_MULTISAMPLE || target == GL_TEXTURE_2D_MULTISAMPLE_ARRAY;
}

struct framebuffer framebuffer_of_layer(const struct framebuffer *framebuffer, int layer)
{
    struct framebuffer one = *framebuffer;
    struct attachment *images[] = {&one.stencil, &one.depth};
    for (size_t i = 0; i < SP_COUNT(images); i++) {
        if (is_cube_face(images[i]->target))
            images[i]->target += layer;
        else
            images[i]->layer += layer;
    }
    one.only_in_aux = layer > 0;
    return one;
}

bool has_layers(GLenum target)
{
    return target == GL_TEXTURE_3D || target == GL_TEXTURE_1D_ARRAY ||
           target == GL_TEXTURE_2D_ARRAY || target == GL_TEXTURE_CUBE_MAP_ARRAY ||
           target == GL_TEXTURE_2D_MULTISAMPLE_ARRAY;
}

static const struct image_level *level_of(const struct context *context,
                                          const struct attachment *image)
{
    const struct image_record *record = image_find(context, image->type, image->name);
    return record && image->level >= 0 && image->level < MAX_LEVELS ? &record->levels[image->level]
                                                                    : NULL;
}

/* Counts the layers of a layered or multiview attachment. */
static void describe_layers(const struct sp_gl *gl, GLenum point, const struct image_level *level,
                            struct attachment *image)
{
    if (gl->FramebufferTexture && get_attachment(gl, point, GL_FRAMEBUFFER_ATTACHMENT_LAYERED)) {
        image->layers = is_cube_face(image->target) ? 6 : level->layers;
    } else if (gl->FramebufferTextureMultiviewOVR && has_layers(image->target)) {
        GLint views = get_attachment(gl, point, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_NUM_VIEWS_OVR);
        image->layers = views > 1 && views <= level->layers ? views : 0;
        if (image->layers)
            image->layer =
                get_attachment(gl, point, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_BASE_VIEW_INDEX_OVR);
    }
}

struct attachment attachment_describe(const struct context *context, GLenum point)
{
    const struct sp_gl *gl = context->gl;
    struct attachment image = {
        .type = get_attachment(gl, point, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE)};
    if (image.type == GL_NONE)
        return image;
    image.name = get_attachment(gl, point, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME);
    const struct image_record *record = image_find(context, image.type, image.name);
    image.target = record ? record->target : GL_NONE;
    if (image.type == GL_TEXTURE)
        image.level = get_attachment(gl, point, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL);
    /* Mesa's query gives 0 for any layer of a multisampled array. */
    if (has_layers(image.target) &&
        (image.layer = attachments_layer(context, point, image.name)) < 0)
        image.layer = get_attachment(gl, point, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER);
    if (image.target == GL_TEXTURE_CUBE_MAP) {
        /* glFramebufferTextureLayer names a face by its number. */
        GLint layer = attachments_layer(context, point, image.name);
        GLenum face =
            layer >= 0 && layer < 6
                ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + layer
                : get_attachment(gl, point, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE);
        image.target = face ? face : GL_TEXTURE_CUBE_MAP_POSITIVE_X;
    }
    const struct image_level *level = level_of(context, &image);
    if (level) {
        GLenum face = image.target - GL_TEXTURE_CUBE_MAP_POSITIVE_X;
        int side = face < SP_COUNT(level->face_sides) ? level->face_sides[face] : 0;
        image.width = side ? side : level->width;
        image.height = side ? side : level->height;
        image.format = level->format;
        if (has_layers(image.target) || is_cube_face(image.target))
            describe_layers(gl, point, level, &image);
    }
    return image;
}

void attachment_attach(const struct sp_gl *gl, GLenum point, const struct attachment *image)
{
    if (image->type == GL_RENDERBUFFER)
        gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, image->name);
    else if (has_layers(image->target) && gl->FramebufferTextureLayer)
        gl->FramebufferTextureLayer(GL_FRAMEBUFFER, point, image->name, image->level, image->layer);
    else if (image->target == GL_TEXTURE_1D && gl->FramebufferTexture1D)
        gl->FramebufferTexture1D(GL_FRAMEBUFFER, point, image->target, image->name, image->level);
    else if (image->type == GL_TEXTURE)
        gl->FramebufferTexture2D(GL_FRAMEBUFFER, point, image->target, image->name, image->level);
}

GLuint renderbuffer_create(const struct sp_gl *gl, GLenum format, const struct framebuffer *shape)
{
    void (*const multisampled[])(GLenum, GLsizei, GLenum, GLsizei, GLsizei) = {
        gl->RenderbufferStorageMultisample, gl->RenderbufferStorageMultisampleEXT,
        gl->RenderbufferStorageMultisampleANGLE, gl->RenderbufferStorageMultisampleAPPLE,
        gl->RenderbufferStorageMultisampleIMG};
    GLuint name = 0;
    gl->GenRenderbuffers(1, &name);
    gl->BindRenderbuffer(GL_RENDERBUFFER, name);
    if (shape->samples == 0)
        gl->RenderbufferStorage(GL_RENDERBUFFER, format, shape->width, shape->height);
    for (size_t i = 0; shape->samples > 0 && i < SP_COUNT(multisampled); i++) {
        if (multisampled[i]) {
            multisampled[i](GL_RENDERBUFFER, shape->samples, format, shape->width, shape->height);
            break;
        }
    }
    return name;
}

GLuint framebuffer_create(const struct sp_context *context, const struct attachment *stencil,
                          const struct attachment *depth)
{
    const struct sp_gl *gl = &context->gl;
    GLuint name = 0;
    gl->GenFramebuffers(1, &name);
    gl->BindFramebuffer(GL_FRAMEBUFFER, name);
    if (!context->info.es) {
        gl->DrawBuffer(GL_NONE);
        gl->ReadBuffer(GL_NONE);
    }
    attachment_attach(gl, GL_STENCIL_ATTACHMENT, stencil);
    /* Some drivers take a packed image only as both halves. */
    if (gl->CheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        attachment_attach(gl, GL_DEPTH_ATTACHMENT, depth);
    if (gl->CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE)
        return name;
    gl->DeleteFramebuffers(1, &name);
    return 0;
}

struct framebuffer_bindings bindings_save(const struct context *context)
{
    return (struct framebuffer_bindings){bound_framebuffer(context),
                                         bound_read_framebuffer(context)};
}

void bindings_restore(const struct context *context, const struct framebuffer_bindings *bindings)
{
    if (context->can.framebuffers)
        context->gl->BindFramebuffer(GL_FRAMEBUFFER, bindings->draw);
    if (bindings->read != bindings->draw)
        context->gl->BindFramebuffer(GL_READ_FRAMEBUFFER, bindings->read);
}

struct displaced_framebuffer readback_bind_named(struct replay *replay,
                                                 const struct replay_call *call)
{
    const struct context *context = current_context(replay);
    GLuint named;
    if (!call_names_framebuffer(context, call, &named) || named == bound_framebuffer(context))
        return (struct displaced_framebuffer){0};
    struct displaced_framebuffer bound = {true, bound_framebuffer(context)};
    context->gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, named);
    return bound;
}

void readback_unbind_named(struct replay *replay, struct displaced_framebuffer bound)
{
    if (bound.displaced && current_context(replay))
        current_context(replay)->gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, bound.name);
}

static bool is_smaller(const struct attachment *image, const struct framebuffer *framebuffer)
{
    return image->width > 0 &&
           (image->width < framebuffer->width || image->height < framebuffer->height ||
            image->layers < framebuffer->stencil.layers);
}

bool framebuffers_overlap(const struct framebuffer *first, const struct framebuffer *second)
{
    return first->base_storage == second->base_storage &&
           first->first_layer < second->first_layer + second->layers &&
           second->first_layer < first->first_layer + first->layers;
}

static enum sp_attempt refuse(struct framebuffer *framebuffer, const char *refusal)
{
    framebuffer->refusal = refusal;
    return SP_REFUSED;
}

/* The formats that every driver must give as they are (OpenGL 4.6, section 9.2.5). */
static bool has_eight_bits(GLenum format)
{
    return format == GL_DEPTH24_STENCIL8 || format == GL_DEPTH32F_STENCIL8 ||
           format == GL_STENCIL_INDEX8;
}

static void describe_attachments(const struct context *context, struct framebuffer *framebuffer,
                                 const struct image_level *level)
{
    const struct sp_gl *gl = context->gl;
    const struct attachment *stencil = &framebuffer->stencil;
    framebuffer->rewrites = image_find(context, stencil->type, stencil->name)->rewrites;
    framebuffer->depth = attachment_describe(context, GL_DEPTH_ATTACHMENT);
    framebuffer->width = stencil->width;
    framebuffer->height = stencil->height;
    GLenum face = stencil->target - GL_TEXTURE_CUBE_MAP_POSITIVE_X;
    int layer = face < 6 ? (int)face : stencil->layer;
    framebuffer->layered = stencil->layers > 0;
    framebuffer->layers = framebuffer->layered ? stencil->layers : 1;
    framebuffer->first_layer = level->base_layer + layer;
    framebuffer->storage = level->made << 24 | (uint64_t)framebuffer->layered << 23 |
                           (uint64_t)stencil->level << 16 | (uint16_t)layer;
    framebuffer->base_storage = level->base_made << 24 | (uint64_t)level->base_level << 16;
    framebuffer->clipped = is_smaller(&framebuffer->depth, framebuffer);
    GLint colours = gl->DrawBuffers ? get_integer(gl, GL_MAX_COLOR_ATTACHMENTS) : 1;
    for (GLint i = 0; i < colours && i < 32; i++) {
        struct attachment colour = attachment_describe(context, GL_COLOR_ATTACHMENT0 + i);
        framebuffer->clipped |= is_smaller(&colour, framebuffer);
    }
}

static void describe_format(const struct context *context, struct framebuffer *framebuffer)
{
    framebuffer->bits = sp_stencil_bits(context->gl, context->info);
    framebuffer->samples = get_integer(context->gl, GL_SAMPLES);
}

struct framebuffer window_format(const struct context *context)
{
    struct framebuffer window = {0};
    struct framebuffer_bindings bindings = bindings_save(context);
    if (bindings.draw)
        context->gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
    describe_format(context, &window);
    bindings_restore(context, &bindings);
    return window;
}

static enum sp_attempt describe_object(const struct context *context,
                                       struct framebuffer *framebuffer)
{
    struct captured_stencil captured = captured_stencil_of(context, framebuffer->name);
    framebuffer->stencil = attachment_describe(context, GL_STENCIL_ATTACHMENT);
    if (captured.storage_refused && captured.complete)
        return refuse(framebuffer, "the target has refused the storage of its stencil image");
    if (framebuffer->stencil.type == GL_NONE)
        return captured.attached && captured.complete
                   ? refuse(framebuffer, "the target has not attached its stencil image")
                   : SP_NONE_THERE;
    if (context->gl->CheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return captured.complete ? refuse(framebuffer, "the target finds it incomplete or "
                                                       "unsupported, and nothing shows that the "
                                                       "captured driver did")
                                 : SP_NONE_THERE;
    const struct image_level *level = level_of(context, &framebuffer->stencil);
    if (!level || level->width == 0)
        return refuse(framebuffer, "the size of the stencil attachment is not known");
    describe_attachments(context, framebuffer, level);
    describe_format(context, framebuffer);
    if (framebuffer->bits < (has_eight_bits(level->format) ? 8 : 1))
        return format_has_stencil(level->format)
                   ? refuse(framebuffer, "the target gives fewer stencil bits than its format has")
                   : SP_NONE_THERE;
    if (captured.samples > 1 && framebuffer->samples < captured.samples)
        return refuse(framebuffer, "the target gives fewer samples than it accepted");
    return SP_DONE;
}

static enum sp_attempt describe_drawable(const struct context *context,
                                         const struct drawable *drawable,
                                         struct framebuffer *framebuffer)
{
    if (drawable->kind == DRAWABLE_NONE)
        return SP_NONE_THERE;
    framebuffer->width = drawable->width;
    framebuffer->height = drawable->height;
    framebuffer->storage = framebuffer->base_storage = drawable->made << 24 | 0xffffff;
    framebuffer->layers = 1;
    framebuffer->rewrites = drawable->rewrites;
    describe_format(context, framebuffer);
    if (framebuffer->bits > 0)
        return SP_DONE;
    return drawable->config.stencil_bits > 0
               ? refuse(framebuffer, "the target gives the drawable no stencil")
               : SP_NONE_THERE;
}

enum sp_attempt readback_describe(struct replay *replay, struct framebuffer *framebuffer)
{
    const struct context *context = current_context(replay);
    *framebuffer = (struct framebuffer){0};
    if (context->activity & ACTIVE_BEGIN_END)
        return SP_NONE_THERE;
    framebuffer->name = bound_framebuffer(context);
    enum sp_attempt found =
        framebuffer->name ? describe_object(context, framebuffer)
                          : describe_drawable(context, current_thread(replay)->draw, framebuffer);
    replay_collect_errors(replay);
    if (found == SP_DONE && framebuffer->bits > SREF_MAX_BITS)
        return refuse(framebuffer, "the target reports more than 16 stencil bits");
    return found;
}

enum sp_attempt readback_require(struct replay *replay, struct framebuffer *framebuffer)
{
    enum sp_attempt found = readback_describe(replay, framebuffer);
    if (found == SP_REFUSED)
        replay_report(replay, rejection_severity(replay), "its framebuffer cannot be checked: %s",
                      framebuffer->refusal);
    return found;
}

/* The storage of textures and renderbuffers. OpenGL ES has no query for a texture's size, so sizes
 * are taken from the calls. */
#include "worker/calls/handlers/handlers.h"
#include "worker/readback/framebuffer.h"
#include "worker/readback/zero.h"

/* 0 for a proxy. */
static GLenum binding_of(GLenum target)
{
    static const GLenum bindings[][2] = {
        {GL_TEXTURE_2D, GL_TEXTURE_BINDING_2D},
        {GL_RENDERBUFFER, GL_RENDERBUFFER_BINDING},
        {GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BINDING_CUBE_MAP},
        {GL_TEXTURE_RECTANGLE, GL_TEXTURE_BINDING_RECTANGLE},
        {GL_TEXTURE_1D, GL_TEXTURE_BINDING_1D},
        {GL_TEXTURE_3D, GL_TEXTURE_BINDING_3D},
        {GL_TEXTURE_1D_ARRAY, GL_TEXTURE_BINDING_1D_ARRAY},
        {GL_TEXTURE_2D_ARRAY, GL_TEXTURE_BINDING_2D_ARRAY},
        {GL_TEXTURE_CUBE_MAP_ARRAY, GL_TEXTURE_BINDING_CUBE_MAP_ARRAY},
        {GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_BINDING_2D_MULTISAMPLE},
        {GL_TEXTURE_2D_MULTISAMPLE_ARRAY, GL_TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY},
    };
    for (size_t i = 0; i < SP_COUNT(bindings); i++) {
        if (bindings[i][0] == (is_cube_face(target) ? GL_TEXTURE_CUBE_MAP : target))
            return bindings[i][1];
    }
    return GL_NONE;
}

/* The image that a call works on. Its name is 0 if there is none. */
static struct attachment image_of(const struct context *context, const struct replay_call *call)
{
    const struct sp_gl *gl = context->gl;
    GLuint renderbuffer = (GLuint)call_integer(call, ROLE_RENDERBUFFER, 0);
    struct attachment image = {
        .name = (GLuint)call_integer(call, ROLE_TEXTURE, renderbuffer),
        .target = (GLenum)call_integer(call, ROLE_TARGET, renderbuffer ? GL_RENDERBUFFER : 0),
        .level = (GLint)call_integer(call, ROLE_LEVEL, 0),
    };
    image.type = image.target == GL_RENDERBUFFER ? GL_RENDERBUFFER : GL_TEXTURE;
    GLenum unit = (GLenum)call_integer(call, ROLE_TEXTURE_UNIT, 0);
    if (image.name || call_find(call, ROLE_TEXTURE) >= 0 || !binding_of(image.target))
        return image;
    GLint name = 0;
    if (unit && gl->GetIntegerIndexedvEXT)
        gl->GetIntegerIndexedvEXT(binding_of(image.target), unit - GL_TEXTURE0, &name);
    else
        name = get_integer(gl, binding_of(image.target));
    image.name = name;
    return image;
}

/* A texture cannot be bound to any target but its own. */
static bool has_target(const struct sp_gl *gl, GLuint texture, GLenum target)
{
    GLuint bound = (GLuint)get_integer(gl, binding_of(target));
    if (sp_gl_take_error(gl) != GL_NO_ERROR)
        return false;
    gl->BindTexture(target, texture);
    if (sp_gl_take_error(gl) != GL_NO_ERROR)
        return false;
    gl->BindTexture(target, bound);
    return true;
}

/* The target of a texture that glTextureStorage* has just given storage. The call does not name it,
 * and Mesa answers a query of it only in core contexts. */
static GLenum target_of_named(const struct context *context, const struct replay_call *call,
                              GLuint texture)
{
    static const GLenum others[2][3] = {
        {GL_TEXTURE_CUBE_MAP, GL_TEXTURE_RECTANGLE, GL_TEXTURE_1D_ARRAY},
        {GL_TEXTURE_CUBE_MAP_ARRAY, GL_TEXTURE_3D}};
    bool has_depth = call_find(call, ROLE_DEPTH) >= 0;
    if (call_find(call, ROLE_SAMPLES) >= 0)
        return has_depth ? GL_TEXTURE_2D_MULTISAMPLE_ARRAY : GL_TEXTURE_2D_MULTISAMPLE;
    if (call_find(call, ROLE_HEIGHT) < 0)
        return GL_TEXTURE_1D;
    GLint target = GL_NONE;
    if (context->gl->GetTextureParameteriv)
        context->gl->GetTextureParameteriv(texture, GL_TEXTURE_TARGET, &target);
    if (sp_gl_take_error(context->gl) == GL_NO_ERROR && binding_of(target))
        return target;
    /* A display list would record glBindTexture. */
    for (size_t i = 0; i < SP_COUNT(others[0]) && !(context->activity & ACTIVE_LIST); i++) {
        if (others[has_depth][i] && has_target(context->gl, texture, others[has_depth][i]))
            return others[has_depth][i];
    }
    return has_depth ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D;
}

static int halved(int size, int times)
{
    return size >> times ? size >> times : size > 0;
}

static void record_level(struct context *context, const struct replay_call *call,
                         struct attachment *image, int halvings)
{
    struct image_record *record = image_get(context, image->type, image->name);
    struct image_level *level = &record->levels[image->level];
    int height = (int)call_integer(call, ROLE_HEIGHT, 1);
    int depth = (int)call_integer(call, ROLE_DEPTH, 1);
    bool rows_are_layers = image->target == GL_TEXTURE_1D_ARRAY;
    record->target = is_cube_face(image->target) ? GL_TEXTURE_CUBE_MAP : image->target;
    if (!is_cube_face(image->target))
        *level = (struct image_level){0};
    level->width = halved((int)call_integer(call, ROLE_WIDTH, 1), halvings);
    level->height = rows_are_layers ? 1 : halved(height, halvings);
    level->layers =
        rows_are_layers ? height : halved(depth, image->target == GL_TEXTURE_3D ? halvings : 0);
    level->format = (GLenum)call_integer(call, ROLE_INTERNAL_FORMAT, GL_NONE);
    level->samples = (int)call_integer(call, ROLE_SAMPLES, 0);
    level->made = level->base_made = call->number;
    level->base_level = image->level;
    record->refused_format = GL_NONE;
    context->group->has_stencil_texture |=
        image->type == GL_TEXTURE && format_has_stencil(level->format);
    if (is_cube_face(image->target))
        level->face_sides[image->target - GL_TEXTURE_CUBE_MAP_POSITIVE_X] = (uint16_t)level->width;
}

static void limit_samples(struct context *context, struct replay_call *call)
{
    int index = call_find(call, ROLE_SAMPLES);
    if (index < 0 || call->arguments[index].integer <= 1)
        return;
    GLint max = get_integer(context->gl, GL_MAX_SAMPLES);
    if (max > 0 && call->arguments[index].integer > max) {
        replay_report(call->replay, SEVERITY_NOTE, "the target has only %d samples, not %d", max,
                      (int)call->arguments[index].integer);
        call->arguments[index].integer = max;
    }
}

static bool supplies_pixels(const struct context *context, const struct replay_call *call)
{
    const struct gl_function *facts = call->dispatch->facts;
    if (facts->parameters[facts->count - 1].shape != SHAPE_PIXELS)
        return call_is(call, TRAIT_COPIES);
    return call->arguments[facts->count - 1].pointer ||
           buffer_bound_at(context, GL_PIXEL_UNPACK_BUFFER_BINDING);
}

/* Desktop GL lacks a few of the formats and types of OpenGL ES, and gets their equivalents. */
static void invoke(struct context *context, struct replay_call *call)
{
    int64_t format = context->es_on_desktop ? call_integer(call, ROLE_INTERNAL_FORMAT, 0) : 0;
    if (format == GL_BGRA || format == GL_BGRA8_EXT)
        call->arguments[call_find(call, ROLE_INTERNAL_FORMAT)].integer = GL_RGBA8;
    if (context->es_on_desktop && call_integer(call, ROLE_TYPE, GL_NONE) == GL_HALF_FLOAT_OES)
        call->arguments[call_find(call, ROLE_TYPE)].integer = GL_HALF_FLOAT;
    call_invoke(context, call);
}

/* The call has stored values in the image. */
static void note_upload(const struct context *context, struct replay_call *call,
                        struct attachment image)
{
    struct image_record *record = image_find(context, image.type, image.name);
    if (is_stencil_image(record) && !(call->flags & CALL_COMPILED)) {
        record->rewrites++;
        call->flags |= CALL_FILLS_STENCIL;
    }
}

void replay_image_upload(struct context *context, struct replay_call *call)
{
    invoke(context, call);
    if (context->group->has_stencil_texture && outside_begin_end(context))
        note_upload(context, call, image_of(context, call));
}

static void note_refused_storage(struct context *context, const struct replay_call *call,
                                 const struct attachment *image)
{
    if (!image->name || call_integer(call, ROLE_WIDTH, 1) <= 0 ||
        call_integer(call, ROLE_HEIGHT, 1) <= 0)
        return;
    image_get(context, image->type, image->name)->refused_format =
        (GLenum)call_integer(call, ROLE_INTERNAL_FORMAT, GL_NONE);
    context->rejected = (struct rejected_call){.image = image->name, .image_type = image->type};
}

/* The sizes of checkpoints come from the trace, so they have to be what the driver made. */
static void check_renderbuffer_size(struct context *context, const struct replay_call *call)
{
    const struct sp_gl *gl = context->gl;
    GLint width = 0, height = 0;
    if (call_find(call, ROLE_RENDERBUFFER) >= 0 || !gl->GetRenderbufferParameteriv ||
        !format_has_stencil((GLenum)call_integer(call, ROLE_INTERNAL_FORMAT, GL_NONE)))
        return;
    gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH, &width);
    gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_HEIGHT, &height);
    int64_t wanted[] = {call_integer(call, ROLE_WIDTH, 0), call_integer(call, ROLE_HEIGHT, 0)};
    if (wanted[0] > 0 && wanted[1] > 0 && (width != wanted[0] || height != wanted[1]))
        replay_report(call->replay, rejection_severity(call->replay),
                      "the target makes a renderbuffer of %dx%d instead", width, height);
}

void replay_image_storage(struct context *context, struct replay_call *call)
{
    bool tracked = outside_begin_end(context) && context->can.framebuffers;
    struct attachment image = tracked ? image_of(context, call) : (struct attachment){0};
    if (tracked && replay_setup(call->replay)->observer->image_ends &&
        image_is_attached(context, image.type, image.name) && !replay_leave_image(call->replay))
        return;
    limit_samples(context, call);
    invoke(context, call);
    if (call->error != GL_NO_ERROR)
        note_refused_storage(context, call, &image);
    if (call->error != GL_NO_ERROR || !tracked)
        return;
    if (image.type == GL_RENDERBUFFER)
        check_renderbuffer_size(context, call);
    if (image.name && !image.target)
        image.target = target_of_named(context, call, image.name);
    sp_gl_take_error(context->gl);
    /* Unlike the rest, the glTexImage calls go into a list that is being compiled. */
    bool deferred = call->flags & CALL_COMPILED && call->flags & CALL_UPLOAD;
    for (int i = 0; i < call_integer(call, ROLE_LEVELS, 1); i++, image.level++) {
        if (!image.name || image.level < 0 || image.level >= MAX_LEVELS)
            return;
        record_level(context, call, &image, i);
        if (supplies_pixels(context, call))
            note_upload(context, call, image);
        else if (!deferred)
            zero_image(call->replay, &image, NULL);
    }
}

void replay_texture_view(struct context *context, struct replay_call *call)
{
    const union gl_value *given = call->arguments;
    call_invoke(context, call);
    const struct image_record *original = image_find(context, GL_TEXTURE, (GLuint)given[2].integer);
    if (call->error != GL_NO_ERROR || !original)
        return;
    struct image_record view = {.target = (GLenum)given[1].integer};
    for (int64_t level = given[4].integer; level < MAX_LEVELS; level++) {
        struct image_level *same = &view.levels[level - given[4].integer];
        *same = original->levels[level];
        /* The view may ask for more layers than there are (OpenGL 4.6, section 8.18). */
        int64_t left =
            (original->target == GL_TEXTURE_CUBE_MAP ? 6 : same->layers) - given[6].integer;
        same->layers = view.target == GL_TEXTURE_CUBE_MAP ? 1
                       : left < given[7].integer          ? (int)left
                                                          : (int)given[7].integer;
        same->base_layer += (int)given[6].integer;
        same->made = call->number;
    }
    *image_get(context, GL_TEXTURE, (GLuint)given[0].integer) = view;
}

void replay_generate_mipmap(struct context *context, struct replay_call *call)
{
    call_invoke(context, call);
    if (call->error != GL_NO_ERROR || !outside_begin_end(context))
        return;
    struct attachment image = image_of(context, call);
    struct image_record *record = image_find(context, image.type, image.name);
    for (int index = 1; record && index < MAX_LEVELS; index++) {
        const struct image_level *larger = &record->levels[index - 1];
        if (record->levels[index].width > 0 || (larger->width <= 1 && larger->height <= 1))
            continue;
        record->levels[index] =
            (struct image_level){halved(larger->width, 1),
                                 halved(larger->height, 1),
                                 halved(larger->layers, record->target == GL_TEXTURE_3D),
                                 .format = larger->format,
                                 .made = call->number,
                                 .base_made = call->number,
                                 .base_level = index};
    }
    note_upload(context, call, image);
}

/* Its source and its destination each are a name and then a target. */
enum { COPY_SOURCE = 0, COPY_DESTINATION = 6 };

static struct attachment copied_image(struct context *context, const struct replay_call *call,
                                      int index)
{
    bool renderbuffer = call->arguments[index + 1].integer == GL_RENDERBUFFER;
    return (struct attachment){
        .type = renderbuffer ? GL_RENDERBUFFER : GL_TEXTURE,
        .name = (GLuint)name_translate(context, renderbuffer ? NAMES_RENDERBUFFER : NAMES_TEXTURE,
                                       (GLuint)captured_integer(call, index)),
    };
}

void replay_copy_image(struct context *context, struct replay_call *call)
{
    call->arguments[COPY_SOURCE].integer = copied_image(context, call, COPY_SOURCE).name;
    struct attachment destination = copied_image(context, call, COPY_DESTINATION);
    call->arguments[COPY_DESTINATION].integer = destination.name;
    call_invoke(context, call);
    note_upload(context, call, destination);
}

bool upload_reaches_framebuffer(struct context *context, const struct replay_call *call)
{
    if (context->activity & ACTIVE_BEGIN_END || call->flags & CALL_COMPILED)
        return false;
    if (call_is(call, TRAIT_STENCILS_PATH))
        return true;
    if (!bound_framebuffer(context))
        return false;
    struct attachment image = call->dispatch->handler == HANDLER(replay_copy_image)
                                  ? copied_image(context, call, COPY_DESTINATION)
                                  : image_of(context, call);
    struct attachment bound = attachment_describe(context, GL_STENCIL_ATTACHMENT);
    sp_gl_take_error(context->gl);
    return image.name && image.type == bound.type && image.name == bound.name;
}

void replay_invalidate_image(struct context *context, struct replay_call *call)
{
    const union gl_value *given = call->arguments;
    struct attachment image = image_of(context, call);
    const struct image_record *record = image_find(context, GL_TEXTURE, image.name);
    call_invoke(context, call);
    if (call->error != GL_NO_ERROR || !record || image.level < 0 || image.level >= MAX_LEVELS)
        return;
    image.target = record->target;
    struct image_region box = {(int)given[2].integer, (int)given[3].integer, (int)given[4].integer,
                               (int)given[5].integer, (int)given[6].integer, (int)given[7].integer};
    zero_image(call->replay, &image, call->function == SP_GL_InvalidateTexImage ? NULL : &box);
}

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
    if (image.name || !binding_of(image.target))
        return image;
    GLint name = 0;
    if (unit && gl->GetIntegerIndexedvEXT)
        gl->GetIntegerIndexedvEXT(binding_of(image.target), unit - GL_TEXTURE0, &name);
    else
        name = get_integer(gl, binding_of(image.target));
    image.name = name;
    return image;
}

static int halved(int size, int times)
{
    return size >> times ? size >> times : size > 0;
}

static void record_level(struct replay *replay, const struct replay_call *call,
                         struct attachment *image, int shrinks)
{
    struct image_record *record = image_get(current_context(replay), image->type, image->name);
    struct image_level *level = &record->levels[image->level];
    int height = (int)call_integer(call, ROLE_HEIGHT, 1);
    int depth = (int)call_integer(call, ROLE_DEPTH, 1);
    bool rows_are_layers = image->target == GL_TEXTURE_1D_ARRAY;
    record->target = is_cube_face(image->target) ? GL_TEXTURE_CUBE_MAP : image->target;
    if (!is_cube_face(image->target))
        *level = (struct image_level){0};
    level->width = halved((int)call_integer(call, ROLE_WIDTH, 1), shrinks);
    level->height = rows_are_layers ? 1 : halved(height, shrinks);
    level->layers = rows_are_layers ? height : depth;
    level->format = (GLenum)call_integer(call, ROLE_INTERNAL_FORMAT, GL_NONE);
    level->samples = (int)call_integer(call, ROLE_SAMPLES, 0);
    level->made = call->number;
    record->refused_format = GL_NONE;
    current_context(replay)->group->has_stencil_texture |=
        image->type == GL_TEXTURE && format_has_stencil(level->format);
    if (is_cube_face(image->target))
        level->face_sides[image->target - GL_TEXTURE_CUBE_MAP_POSITIVE_X] = (uint16_t)level->width;
}

static void limit_samples(struct replay *replay, struct replay_call *call)
{
    int index = call_find(call, ROLE_SAMPLES);
    if (index < 0 || call->arguments[index].integer <= 1)
        return;
    GLint max = get_integer(current_context(replay)->gl, GL_MAX_SAMPLES);
    if (max > 0 && call->arguments[index].integer > max) {
        replay_report(replay, SEVERITY_NOTE, "the target has only %d samples, not %d", max,
                      (int)call->arguments[index].integer);
        call->arguments[index].integer = max;
    }
}

static bool comes_filled(const struct context *context, const struct replay_call *call)
{
    const struct gl_function *facts = call->dispatch->facts;
    if (facts->parameters[facts->count - 1].shape != SHAPE_PIXELS)
        return call_is(call, TRAIT_COPIES);
    return call->arguments[facts->count - 1].pointer ||
           buffer_bound_at(context, GL_PIXEL_UNPACK_BUFFER_BINDING);
}

/* OpenGL ES has a few formats and types of its own. */
static void spell_for_desktop(struct replay_call *call)
{
    int format = call_find(call, ROLE_INTERNAL_FORMAT), type = call_find(call, ROLE_TYPE);
    int64_t given = call_integer(call, ROLE_INTERNAL_FORMAT, GL_NONE);
    if (given == GL_BGRA || given == GL_BGRA8_EXT)
        call->arguments[format].integer = GL_RGBA8;
    if (call_integer(call, ROLE_TYPE, GL_NONE) == GL_HALF_FLOAT_OES)
        call->arguments[type].integer = GL_HALF_FLOAT;
}

static void invoke(struct replay *replay, struct replay_call *call)
{
    if (current_context(replay)->es_on_desktop)
        spell_for_desktop(call);
    call_invoke(replay, call);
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

void replay_image_upload(struct replay *replay, struct replay_call *call)
{
    const struct context *context = current_context(replay);
    invoke(replay, call);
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
static void check_renderbuffer_size(struct replay *replay, const struct replay_call *call)
{
    const struct sp_gl *gl = current_context(replay)->gl;
    GLint width = 0, height = 0;
    if (call_find(call, ROLE_RENDERBUFFER) >= 0 || !gl->GetRenderbufferParameteriv ||
        !format_has_stencil((GLenum)call_integer(call, ROLE_INTERNAL_FORMAT, GL_NONE)))
        return;
    gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH, &width);
    gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_HEIGHT, &height);
    int64_t wanted[] = {call_integer(call, ROLE_WIDTH, 0), call_integer(call, ROLE_HEIGHT, 0)};
    if (wanted[0] > 0 && wanted[1] > 0 && (width != wanted[0] || height != wanted[1]))
        replay_report(replay, rejection_severity(replay),
                      "the target makes a renderbuffer of %dx%d", width, height);
}

void replay_image_storage(struct replay *replay, struct replay_call *call)
{
    struct context *context = current_context(replay);
    bool followed = outside_begin_end(context) && context->can.framebuffers;
    struct attachment image = followed ? image_of(context, call) : (struct attachment){0};
    if (followed && replay_setup(replay)->observer->leaving &&
        image_is_attached(context, image.type, image.name))
        replay_leave_image(replay);
    if (!current_context(replay))
        return;
    limit_samples(replay, call);
    invoke(replay, call);
    if (call->error != GL_NO_ERROR)
        note_refused_storage(context, call, &image);
    if (call->error != GL_NO_ERROR || !followed)
        return;
    if (image.type == GL_RENDERBUFFER)
        check_renderbuffer_size(replay, call);
    if (image.name && !image.target && context->gl->GetTextureParameteriv) {
        GLint target = GL_TEXTURE_2D;
        context->gl->GetTextureParameteriv(image.name, GL_TEXTURE_TARGET, &target);
        image.target = target;
    }
    sp_gl_take_error(context->gl);
    /* Unlike the rest, the glTexImage calls go into a list that is being compiled. */
    bool deferred = call->flags & CALL_COMPILED && call->flags & CALL_UPLOAD;
    for (int i = 0; i < call_integer(call, ROLE_LEVELS, 1); i++, image.level++) {
        if (!image.name || image.level < 0 || image.level >= MAX_LEVELS)
            return;
        record_level(replay, call, &image, i);
        if (comes_filled(context, call))
            note_upload(context, call, image);
        else if (!deferred)
            zero_image(replay, &image, NULL);
    }
}

void replay_texture_view(struct replay *replay, struct replay_call *call)
{
    const struct context *context = current_context(replay);
    const union gl_value *given = call->arguments;
    call_invoke(replay, call);
    const struct image_record *original = image_find(context, GL_TEXTURE, (GLuint)given[2].integer);
    if (call->error != GL_NO_ERROR || !original)
        return;
    struct image_record view = {.target = (GLenum)given[1].integer};
    for (int64_t level = given[4].integer; level < MAX_LEVELS; level++) {
        struct image_level *same = &view.levels[level - given[4].integer];
        *same = original->levels[level];
        same->layers = view.target == GL_TEXTURE_CUBE_MAP ? 1 : (int)given[7].integer;
        same->made = call->number;
    }
    *image_get(context, GL_TEXTURE, (GLuint)given[0].integer) = view;
}

/* Its source and its destination each are a name and then a target. */
enum { COPY_SOURCE = 0, COPY_DESTINATION = 6 };

static struct attachment copied_image(struct replay *replay, const struct replay_call *call,
                                      int index)
{
    bool renderbuffer = call->arguments[index + 1].integer == GL_RENDERBUFFER;
    return (struct attachment){
        .type = renderbuffer ? GL_RENDERBUFFER : GL_TEXTURE,
        .name = (GLuint)name_translate(replay, renderbuffer ? NAMES_RENDERBUFFER : NAMES_TEXTURE,
                                       (GLuint)trace_integer(call->traced, index)),
    };
}

void replay_copy_image(struct replay *replay, struct replay_call *call)
{
    call->arguments[COPY_SOURCE].integer = copied_image(replay, call, COPY_SOURCE).name;
    struct attachment destination = copied_image(replay, call, COPY_DESTINATION);
    call->arguments[COPY_DESTINATION].integer = destination.name;
    call_invoke(replay, call);
    note_upload(current_context(replay), call, destination);
}

bool upload_reaches_framebuffer(struct replay *replay, const struct replay_call *call)
{
    const struct context *context = current_context(replay);
    if (context->activity & ACTIVE_BEGIN_END || call->flags & CALL_COMPILED)
        return false;
    if (call_is(call, TRAIT_STENCILS_PATH))
        return true;
    if (!bound_framebuffer(context))
        return false;
    struct attachment image = call->dispatch->handler == HANDLER(replay_copy_image)
                                  ? copied_image(replay, call, COPY_DESTINATION)
                                  : image_of(context, call);
    struct attachment bound = attachment_describe(context, GL_STENCIL_ATTACHMENT);
    sp_gl_take_error(context->gl);
    return image.name && image.type == bound.type && image.name == bound.name;
}

void replay_invalidate_image(struct replay *replay, struct replay_call *call)
{
    const union gl_value *given = call->arguments;
    struct attachment image = image_of(current_context(replay), call);
    const struct image_record *record = image_find(current_context(replay), GL_TEXTURE, image.name);
    call_invoke(replay, call);
    if (call->error != GL_NO_ERROR || !record || image.level < 0 || image.level >= MAX_LEVELS)
        return;
    image.target = record->target;
    if (call->function == SP_GL_InvalidateTexImage)
        zero_image(replay, &image, NULL);
    else
        zero_image(replay, &image,
                   &(struct image_region){(int)given[2].integer, (int)given[3].integer,
                                          (int)given[4].integer, (int)given[5].integer,
                                          (int)given[6].integer, (int)given[7].integer});
}

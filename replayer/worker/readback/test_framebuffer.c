#include "worker/readback/test_framebuffer.h"

#include "worker/readback/framebuffer.h"

/* Enough for a cube map array. */
enum { LAYERS = 6 };

static int dimensions_of(GLenum target)
{
    if (target == GL_TEXTURE_2D_ARRAY || target == GL_TEXTURE_CUBE_MAP_ARRAY ||
        target == GL_TEXTURE_2D_MULTISAMPLE_ARRAY)
        return 3;
    return target == GL_TEXTURE_1D ? 1 : 2;
}

static bool shares_depth(const struct framebuffer *framebuffer)
{
    return framebuffer->depth.type == framebuffer->stencil.type &&
           framebuffer->depth.name == framebuffer->stencil.name;
}

uint64_t test_framebuffer_kind(const struct replay *replay, const struct framebuffer *like)
{
    const struct context *context = current_context(replay);
    const struct attachment *stencil = &like->stencil;
    const struct sp_config *config = &current_thread(replay)->draw->config;
    uint64_t kind = (uint64_t)context->native->api << 8 | (uint8_t)context->info->version;
    kind = kind << 8 | (uint8_t)like->samples;
    if (!like->name)
        return (kind << 36 | (uint64_t)(uint8_t)config->alpha_bits << 16 |
                (uint64_t)(uint8_t)config->depth_bits << 8 | (uint8_t)config->stencil_bits)
               << 1;
    kind = (kind << 16 | (uint16_t)stencil->target) << 16 | (uint16_t)stencil->format;
    return kind << 5 | (unsigned)((stencil->level > 0) << 2 | shares_depth(like) << 1 | 1);
}

static void allocate_samples(const struct sp_gl *gl, const struct attachment *image, int samples)
{
    bool flat = dimensions_of(image->target) == 2;
    if (flat && (gl->TexImage2DMultisample || gl->TexStorage2DMultisample))
        (gl->TexImage2DMultisample ? gl->TexImage2DMultisample : gl->TexStorage2DMultisample)(
            image->target, samples, image->format, image->width, image->height, GL_TRUE);
    else if (!flat && (gl->TexImage3DMultisample || gl->TexStorage3DMultisample))
        (gl->TexImage3DMultisample ? gl->TexImage3DMultisample : gl->TexStorage3DMultisample)(
            image->target, samples, image->format, image->width, image->height, LAYERS, GL_TRUE);
}

static void allocate_level(const struct sp_gl *gl, const struct attachment *image, GLenum target,
                           int level)
{
    bool floating =
        image->format == GL_DEPTH32F_STENCIL8 || image->format == GL_DEPTH32F_STENCIL8_NV;
    bool packed = format_is_depth_stencil(image->format);
    GLenum format = packed ? GL_DEPTH_STENCIL : GL_STENCIL_INDEX;
    GLenum type = floating ? GL_FLOAT_32_UNSIGNED_INT_24_8_REV
                  : packed ? GL_UNSIGNED_INT_24_8
                           : GL_UNSIGNED_BYTE;
    GLint internal = (GLint)image->format;
    int width = image->width << (image->level - level);
    int height = target == GL_TEXTURE_1D_ARRAY ? LAYERS : image->height << (image->level - level);
    int dimensions = dimensions_of(target);
    if (dimensions == 1 && gl->TexImage1D)
        gl->TexImage1D(target, level, internal, width, 0, format, type, NULL);
    else if (dimensions == 2 && gl->TexImage2D)
        gl->TexImage2D(target, level, internal, width, height, 0, format, type, NULL);
    else if (dimensions == 3 && gl->TexImage3D)
        gl->TexImage3D(target, level, internal, width, height, LAYERS, 0, format, type, NULL);
}

static void allocate_levels(const struct sp_gl *gl, const struct attachment *image, GLenum bound)
{
    bool cube = bound == GL_TEXTURE_CUBE_MAP;
    sp_gl_take_error(gl);
    for (int level = 0; level <= image->level; level++) {
        for (GLenum face = 0; face < (cube ? 6U : 1U); face++)
            allocate_level(gl, image, cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + face : bound, level);
    }
    /* OpenGL ES 2 has sized formats only through EXT_texture_storage. */
    if (sp_gl_take_error(gl) != GL_NO_ERROR && gl->TexStorage2D && dimensions_of(bound) == 2)
        gl->TexStorage2D(bound, image->level + 1, image->format, image->width << image->level,
                         image->height << image->level);
    gl->TexParameteri(bound, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    /* A level above the base can be attached only if the texture is mipmap complete. */
    if (image->level > 0)
        gl->TexParameteri(bound, GL_TEXTURE_MAX_LEVEL, image->level);
}

static bool make_stencil(struct test_framebuffer *test, struct sp_error *error)
{
    const struct sp_gl *gl = test->context.gl;
    struct attachment *image = &test->framebuffer.stencil;
    if (image->type == GL_RENDERBUFFER) {
        image->name = renderbuffer_create(gl, image->format, &test->framebuffer);
        return true;
    }
    if (!require_functions(test->context.native, error, SP_GL_BindTexture, SP_GL_DeleteTextures,
                           SP_GL_GenTextures, SP_GL_TexParameteri))
        return false;
    GLenum bound = is_cube_face(image->target) ? GL_TEXTURE_CUBE_MAP : image->target;
    gl->GenTextures(1, &image->name);
    gl->BindTexture(bound, image->name);
    if (is_multisampled(bound))
        allocate_samples(gl, image, test->framebuffer.samples);
    else
        allocate_levels(gl, image, bound);
    gl->BindTexture(bound, 0);
    return true;
}

static void attach(const struct sp_gl *gl, GLenum point, const struct framebuffer *framebuffer)
{
    const struct attachment *image = &framebuffer->stencil;
    /* EXT_multisampled_render_to_texture attaches single-sampled images as multisampled. */
    if (image->type == GL_TEXTURE && framebuffer->samples > 0 && !is_multisampled(image->target) &&
        gl->FramebufferTexture2DMultisampleEXT)
        gl->FramebufferTexture2DMultisampleEXT(GL_FRAMEBUFFER, point, image->target, image->name,
                                               image->level, framebuffer->samples);
    else
        attachment_attach(gl, point, image);
}

static bool is_complete(const struct sp_gl *gl)
{
    return gl->CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

static bool make_object(struct test_framebuffer *test, const struct framebuffer *like,
                        struct sp_error *error)
{
    const struct sp_gl *gl = test->context.gl;
    struct framebuffer *framebuffer = &test->framebuffer;
    GLenum target = like->stencil.target;
    if (is_cube_face(target) || target == GL_TEXTURE_CUBE_MAP_ARRAY)
        framebuffer->height = framebuffer->width;
    else if (target == GL_TEXTURE_1D || target == GL_TEXTURE_1D_ARRAY)
        framebuffer->height = 1;
    framebuffer->samples = like->samples;
    framebuffer->stencil = (struct attachment){.type = like->stencil.type,
                                               .target = target,
                                               .format = like->stencil.format,
                                               .level = like->stencil.level > 0,
                                               .layer = has_layers(target),
                                               .width = framebuffer->width,
                                               .height = framebuffer->height};
    if (!require_framebuffers(test->context.native, error) || !make_stencil(test, error))
        return false;
    gl->GenFramebuffers(1, &framebuffer->name);
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer->name);
    attach(gl, GL_STENCIL_ATTACHMENT, framebuffer);
    if (shares_depth(like)) {
        attach(gl, GL_DEPTH_ATTACHMENT, framebuffer);
        framebuffer->depth = framebuffer->stencil;
    }
    /* Older drivers take no framebuffer without colour. */
    if (!is_complete(gl)) {
        test->colour = renderbuffer_create(gl, aux_colour_format(test->context.info), framebuffer);
        gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                    test->colour);
    }
    return is_complete(gl) ||
           sp_fail(error, SP_EXIT_TARGET, "the framebuffer for the self-test is incomplete");
}

bool test_framebuffer_open(struct test_framebuffer *test, struct replay *replay,
                           const struct framebuffer *like, struct sp_error *error)
{
    const struct context *original = current_context(replay);
    struct framebuffer *framebuffer = &test->framebuffer;
    *test = (struct test_framebuffer){
        .job = {replay, &test->context, .framebuffer = framebuffer},
        .framebuffer = {.width = SP_SELF_TEST_WIDTH, .height = SP_SELF_TEST_HEIGHT}};
    if (!like->name) {
        test->job.surface = sp_surface_create(replay_setup(replay)->target, original->native->api,
                                              &current_thread(replay)->draw->config,
                                              framebuffer->width, framebuffer->height, error);
        if (!test->job.surface)
            return false;
    }
    test->test_context = aux_enter_test_context(replay, test->job.surface, error);
    if (!test->test_context)
        return false;
    struct sp_context *native = test->test_context->context;
    test->context = (struct context){
        .gl = &native->gl, .info = &native->info, .native = native, .can = original->can};
    if (like->name && !make_object(test, like, error))
        return false;
    framebuffer->bits = sp_stencil_bits(&native->gl, &native->info);
    framebuffer->samples = get_integer(&native->gl, GL_SAMPLES);
    sp_gl_take_error(&native->gl);
    if (framebuffer->bits != like->bits)
        return sp_fail(error, SP_EXIT_TARGET,
                       "a framebuffer of the same kind has %d stencil bits, not %d",
                       framebuffer->bits, like->bits);
    return true;
}

void test_framebuffer_close(struct test_framebuffer *test)
{
    struct replay *replay = test->job.replay;
    const struct framebuffer *framebuffer = &test->framebuffer;
    const struct sp_gl *gl = test->context.gl;
    if (gl && target_binding(replay)->context == test->context.native) {
        if (framebuffer->name) {
            gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
            gl->DeleteFramebuffers(1, &framebuffer->name);
        }
        if (framebuffer->stencil.name)
            (framebuffer->stencil.type == GL_TEXTURE
                 ? gl->DeleteTextures
                 : gl->DeleteRenderbuffers)(1, &framebuffer->stencil.name);
        if (test->colour)
            gl->DeleteRenderbuffers(1, &test->colour);
    }
    aux_leave(replay);
    sp_surface_destroy(replay_setup(replay)->target, test->job.surface);
}

void test_pattern_make(struct sp_image *image, unsigned run, unsigned round)
{
    for (unsigned i = 0; i < sp_image_count(image); i++) {
        unsigned value = (i / run * 0x9e37U + (round + 1) * 0x3d55U) & 0xffff;
        sp_image_set(image, i,
                     (image->bits < 8 ? value ^ value >> 8 : value) & sref_max(image->bits));
    }
}

/* What GL says of the stencil in textures, renderbuffers and internal formats (GL 4.6
 * sections 8.11, 8.22, 9.2.6 and 22.3). */
#include "cases/support/objects.h"
#include "cases/support/transfer_plan.h"

#include "calls/prototype.h"

enum { UNWRITTEN = -77, SIZE = 8 };

/* clang-format off */
static const struct internal_format {
    GLenum name, format, type;
    int min_bits; /* of stencil */
    struct needs texture, renderbuffer;
} formats[] = {
    {GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, 8},
    {GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, 8},
    {GL_STENCIL_INDEX8, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, 8, NEEDS_STENCIL_TEXTURES, {43, 30}},
    {GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, 0},
    {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 0},
    /* The rest are not required to work in a framebuffer. */
    {GL_DEPTH_STENCIL, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, 1, NEEDS_DESKTOP, NEEDS_DESKTOP},
    {GL_STENCIL_INDEX, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, 1, {44}, NEEDS_DESKTOP},
    {GL_STENCIL_INDEX1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, 1, {44}, NEEDS_DESKTOP},
    {GL_STENCIL_INDEX4, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, 1, {44}, NEEDS_DESKTOP},
    {GL_STENCIL_INDEX16, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, 1, {44}, NEEDS_DESKTOP},
};
enum { REQUIRED_FORMATS = 5 };

static const struct texture_target {
    GLenum name, proxy;
    int dimensions;
    struct needs needs;
} targets[] = {
    {GL_TEXTURE_1D, GL_PROXY_TEXTURE_1D, 1, NEEDS_DESKTOP},
    {GL_TEXTURE_1D_ARRAY, GL_PROXY_TEXTURE_1D_ARRAY, 2, NEEDS_DESKTOP},
    {GL_TEXTURE_2D, GL_PROXY_TEXTURE_2D, 2},
    {GL_TEXTURE_2D_ARRAY, GL_PROXY_TEXTURE_2D_ARRAY, 3},
    {GL_TEXTURE_RECTANGLE, GL_PROXY_TEXTURE_RECTANGLE, 2, {31, 0, "GL_ARB_texture_rectangle"}},
    {GL_TEXTURE_CUBE_MAP, GL_PROXY_TEXTURE_CUBE_MAP, 2},
    {GL_TEXTURE_CUBE_MAP_ARRAY, GL_PROXY_TEXTURE_CUBE_MAP_ARRAY, 3,
     {40, 32, "GL_ARB_texture_cube_map_array"}},
    {GL_TEXTURE_2D_MULTISAMPLE, GL_PROXY_TEXTURE_2D_MULTISAMPLE, 2, {32}},
    {GL_TEXTURE_2D_MULTISAMPLE_ARRAY, GL_PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY, 3, {32}},
};
/* clang-format on */

enum allocation { BY_IMAGE, BY_STORAGE, BY_PROXY };

static bool is_multisampled(const struct texture_target *target)
{
    return target->name == GL_TEXTURE_2D_MULTISAMPLE ||
           target->name == GL_TEXTURE_2D_MULTISAMPLE_ARRAY;
}

static GLuint bind_new_texture(struct test *test, GLenum target)
{
    GLuint texture = 0;
    test->gl->GenTextures(1, &texture);
    test->gl->BindTexture(target, texture);
    return texture;
}

/* Returns the target through which its first image is queried. */
static GLenum allocate(struct test *test, const struct texture_target *target,
                       const struct internal_format *format, enum allocation how)
{
    const struct sp_gl *gl = test->gl;
    GLenum face =
        target->name == GL_TEXTURE_CUBE_MAP ? GL_TEXTURE_CUBE_MAP_POSITIVE_X : target->name;
    GLenum image = how == BY_PROXY ? target->proxy : face;
    GLint name = (GLint)format->name;
    bind_new_texture(test, target->name);
    if (is_multisampled(target) && target->dimensions == 2)
        gl->TexImage2DMultisample(image, 1, format->name, SIZE, SIZE, GL_TRUE);
    else if (is_multisampled(target))
        gl->TexImage3DMultisample(image, 1, format->name, SIZE, SIZE, 6, GL_TRUE);
    else if (how == BY_STORAGE && target->dimensions == 1)
        gl->TexStorage1D(target->name, 1, format->name, SIZE);
    else if (how == BY_STORAGE && target->dimensions == 2)
        gl->TexStorage2D(target->name, 1, format->name, SIZE, SIZE);
    else if (how == BY_STORAGE)
        gl->TexStorage3D(target->name, 1, format->name, SIZE, SIZE, 6);
    else if (target->dimensions == 1)
        gl->TexImage1D(image, 0, name, SIZE, 0, format->format, format->type, NULL);
    else if (target->dimensions == 2)
        gl->TexImage2D(image, 0, name, SIZE, SIZE, 0, format->format, format->type, NULL);
    else
        gl->TexImage3D(image, 0, name, SIZE, SIZE, 6, 0, format->format, format->type, NULL);
    return image;
}

static void check_bits(struct test *test, const struct internal_format *format, GLint bits)
{
    bool right = format->min_bits ? bits >= format->min_bits && bits <= 32 : bits == 0;
    check_allowed(test, right || bits == format->min_bits, bits, format->min_bits,
                  "the number of stencil bits");
}

static GLint level_parameter(struct test *test, GLenum target, GLenum name)
{
    GLint value = UNWRITTEN;
    test->gl->GetTexLevelParameteriv(target, 0, name, &value);
    return value;
}

/* Whether the context has this pair, which the test's note then names. */
static bool use_pair(struct test *test, const struct texture_target *target,
                     const struct internal_format *format)
{
    test_note(test, "with a %s of %s", enum_text(target->name).text, enum_text(format->name).text);
    return test_running(test) && needs_met(target->needs, test->info) &&
           needs_met(format->texture, test->info);
}

static void query_texture_sizes(struct test *test)
{
    enum allocation how = (enum allocation)test->choices[0];
    size_t count = how == BY_STORAGE ? REQUIRED_FORMATS : SP_COUNT(formats);
    for (size_t i = 0; i < SP_COUNT(targets) * count; i++) {
        const struct texture_target *target = &targets[i / count];
        const struct internal_format *format = &formats[i % count];
        GLfloat real = UNWRITTEN;
        if (!use_pair(test, target, format) ||
            (is_multisampled(target) && i % count >= REQUIRED_FORMATS))
            continue;
        GLenum image = allocate(test, target, format, how);
        check_error(test, GL_NO_ERROR, "making the image");
        GLint bits = level_parameter(test, image, GL_TEXTURE_STENCIL_SIZE);
        check_bits(test, format, bits);
        test->gl->GetTexLevelParameterfv(image, 0, GL_TEXTURE_STENCIL_SIZE, &real);
        check_equal(test, (int64_t)real, bits, "GL_TEXTURE_STENCIL_SIZE as a float");
        if (format->format == GL_STENCIL_INDEX)
            check_equal(test, level_parameter(test, image, GL_TEXTURE_DEPTH_SIZE), 0,
                        "GL_TEXTURE_DEPTH_SIZE");
        if (format->min_bits)
            check_equal(test, level_parameter(test, image, GL_TEXTURE_RED_SIZE), 0,
                        "GL_TEXTURE_RED_SIZE");
    }
}

/* An image that does not exist has no stencil: a new one, a buffer's, or too large a proxy. */
static void query_absent_images(struct test *test)
{
    GLint largest = 0;
    bind_new_texture(test, GL_TEXTURE_2D);
    check_equal(test, level_parameter(test, GL_TEXTURE_2D, GL_TEXTURE_STENCIL_SIZE), 0,
                "GL_TEXTURE_STENCIL_SIZE of a new texture");
    if (OFFERS(test, {31, 32})) {
        GLuint buffer = 0;
        bind_new_texture(test, GL_TEXTURE_BUFFER);
        test->gl->GenBuffers(1, &buffer);
        test->gl->BindBuffer(GL_TEXTURE_BUFFER, buffer);
        test->gl->BufferData(GL_TEXTURE_BUFFER, 64, NULL, GL_STATIC_DRAW);
        test->gl->TexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, buffer);
        check_equal(test, level_parameter(test, GL_TEXTURE_BUFFER, GL_TEXTURE_STENCIL_SIZE), 0,
                    "GL_TEXTURE_STENCIL_SIZE of a buffer texture");
    }
    if (test->info->es)
        return;
    test->gl->GetIntegerv(GL_MAX_TEXTURE_SIZE, &largest);
    allocate(test, &targets[2], &formats[0], BY_PROXY);
    test->gl->TexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_DEPTH24_STENCIL8, 4 * largest, 4 * largest, 0,
                         GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, NULL);
    check_equal(test, level_parameter(test, GL_PROXY_TEXTURE_2D, GL_TEXTURE_STENCIL_SIZE), 0,
                "GL_TEXTURE_STENCIL_SIZE of a proxy that is too large");
}

static GLint renderbuffer_bits(struct test *test, const struct internal_format *format)
{
    GLint bits = UNWRITTEN;
    make_renderbuffer(test, format->name, SIZE, SIZE);
    test->gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_STENCIL_SIZE, &bits);
    return bits;
}

static void query_renderbuffer_sizes(struct test *test)
{
    for (size_t i = 0; i < SP_COUNT(formats) && test_running(test); i++) {
        test_note(test, "with a renderbuffer of %s", enum_text(formats[i].name).text);
        if (needs_met(formats[i].renderbuffer, test->info))
            check_bits(test, &formats[i], renderbuffer_bits(test, &formats[i]));
    }
}

/* The right answer to a query, which is `answer` itself if the driver may choose that one. `bits`
 * is the size that a real image of the format has. */
static GLint right_answer(GLenum name, const struct internal_format *format, GLint bits,
                          GLint answer)
{
    bool depth = format->format == GL_DEPTH_STENCIL || format->format == GL_DEPTH_COMPONENT;
    bool supported = answer == GL_FULL_SUPPORT || answer == GL_CAVEAT_SUPPORT;
    switch (name) {
    case GL_INTERNALFORMAT_SUPPORTED:
        return GL_TRUE;
    case GL_INTERNALFORMAT_PREFERRED:
        return answer > GL_TRUE ? answer : (GLint)format->name;
    case GL_INTERNALFORMAT_STENCIL_SIZE:
        return bits;
    case GL_INTERNALFORMAT_STENCIL_TYPE:
        return bits ? GL_UNSIGNED_INT : GL_NONE;
    case GL_STENCIL_COMPONENTS:
    case GL_STENCIL_RENDERABLE:
        return bits > 0;
    case GL_DEPTH_COMPONENTS:
    case GL_DEPTH_RENDERABLE:
        return depth;
    case GL_READ_PIXELS_FORMAT:
        return answer == GL_NONE || (answer > GL_TRUE && !bits) ? answer : (GLint)format->format;
    case GL_TEXTURE_SHADOW:
        return supported && depth ? answer : GL_NONE;
    default:
        return supported ? answer : GL_NONE;
    }
}

static void check_format_answer(struct test *test, GLenum target,
                                const struct internal_format *format, GLint bits)
{
    GLenum name = (GLenum)test->choices[0];
    GLint answer = UNWRITTEN;
    test->gl->GetInternalformativ(target, format->name, name, 1, &answer);
    check_equal(test, answer, right_answer(name, format, bits, answer), "%s", enum_text(name).text);
}

static void query_internal_formats(struct test *test)
{
    for (const struct internal_format *format = formats; format < formats + REQUIRED_FORMATS;
         format++) {
        if ((format->format == GL_DEPTH_STENCIL) != test->choices[1])
            continue;
        for (const struct texture_target *target = targets; target < targets + SP_COUNT(targets);
             target++) {
            if (!use_pair(test, target, format) || is_multisampled(target))
                continue;
            GLenum image = allocate(test, target, format, BY_IMAGE);
            check_format_answer(test, target->name, format,
                                level_parameter(test, image, GL_TEXTURE_STENCIL_SIZE));
        }
        test_note(test, "with a renderbuffer of %s", enum_text(format->name).text);
        if (needs_met(format->renderbuffer, test->info))
            check_format_answer(test, GL_RENDERBUFFER, format, renderbuffer_bits(test, format));
        test_note(test, "with a GL_TEXTURE_3D of %s", enum_text(format->name).text);
        if (test->choices[0] == GL_INTERNALFORMAT_STENCIL_SIZE)
            check_format_answer(test, GL_TEXTURE_3D, format, 0);
    }
}

static const struct choice allocations[] = {
    {"image", BY_IMAGE},
    {"storage", BY_STORAGE, {42, 30, "GL_ARB_texture_storage"}},
    {"proxy", BY_PROXY, NEEDS_DESKTOP},
    {0}};
static const struct choice format_names[] = {
    {"supported", GL_INTERNALFORMAT_SUPPORTED},
    {"preferred", GL_INTERNALFORMAT_PREFERRED},
    {"read_pixels_format", GL_READ_PIXELS_FORMAT},
    {"texture_shadow", GL_TEXTURE_SHADOW},
    {"stencil_size", GL_INTERNALFORMAT_STENCIL_SIZE},
    {"stencil_type", GL_INTERNALFORMAT_STENCIL_TYPE},
    {"stencil_components", GL_STENCIL_COMPONENTS},
    {"stencil_renderable", GL_STENCIL_RENDERABLE},
    {"depth_components", GL_DEPTH_COMPONENTS},
    {"depth_renderable", GL_DEPTH_RENDERABLE},
    {"texture_and_stencil_test", GL_SIMULTANEOUS_TEXTURE_AND_STENCIL_TEST},
    {"texture_and_stencil_write", GL_SIMULTANEOUS_TEXTURE_AND_STENCIL_WRITE},
    {0}};
static const struct choice packings[] = {{"packed", true}, {"other", false}, {0}};

#define LEVEL_QUERIES .needs = {30, 31, NULL}, .unseeded = true

const struct test_case format_queries_cases[] = {
    {"query.texture_bits", query_texture_sizes, .axes = {allocations}, LEVEL_QUERIES},
    {"query.texture_bits.no_image", query_absent_images, LEVEL_QUERIES},
    {"query.renderbuffer_bits", query_renderbuffer_sizes, .needs = NEEDS_GL3, .unseeded = true},
    {"query.internal_format", query_internal_formats, .axes = {format_names, packings},
     .unseeded = true, .needs = {43, 0, "GL_ARB_internalformat_query2"}},
    {0},
};

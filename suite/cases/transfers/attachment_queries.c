/* What glGetFramebufferAttachmentParameteriv says of a stencil buffer (GL 4.6 section 9.2.3). */
#include "cases/support/image_set.h"
#include "cases/support/objects.h"

#include "calls/prototype.h"

enum { UNWRITTEN = -77 };

static GLint query(struct test *test, GLenum point, GLenum name)
{
    GLint value = UNWRITTEN;
    GLuint framebuffer = test->canvas->surface.framebuffer;
    test_note(test, "querying %s of %s", enum_text(name).text, enum_text(point).text);
    if (test->choices[0] == FORM_NAMED)
        test->gl->GetNamedFramebufferAttachmentParameteriv(framebuffer, point, name, &value);
    else
        test->gl->GetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, point, name, &value);
    return value;
}

static void check_query(struct test *test, GLenum point, GLenum name, GLint expected)
{
    check_equal(test, query(test, point, name), expected, "the answer");
}

static void check_query_refused(struct test *test, GLenum point, GLenum name, GLenum error)
{
    GLint value = query(test, point, name);
    check_error(test, error, "the error of the query");
    check_equal(test, value, UNWRITTEN, "the output of a query that raised an error");
}

static void check_point(struct test *test, GLenum point, bool attached)
{
    const struct surface *surface = &test->canvas->surface;
    GLint type = surface->kind.texture ? GL_TEXTURE : GL_RENDERBUFFER;
    check_query(test, point, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, attached ? type : GL_NONE);
    check_query(test, point, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
                attached ? (GLint)surface->image : 0);
    if (!attached) {
        check_query_refused(test, point, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE,
                            GL_INVALID_OPERATION);
        return;
    }
    check_query(test, point, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, surface->bits);
    check_query(test, point, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE, surface->depth_bits);
    check_query(test, point, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE, 0);
}

static void query_object(struct test *test)
{
    const struct surface *surface = &test->canvas->surface;
    const struct surface_format *format = surface->kind.format;
    check_point(test, GL_STENCIL_ATTACHMENT, format->stencil);
    check_point(test, GL_DEPTH_ATTACHMENT, format->depth);
    if (format->stencil && format->depth)
        check_point(test, GL_DEPTH_STENCIL_ATTACHMENT, true);
    else if (format->stencil || format->depth)
        check_query_refused(test, GL_DEPTH_STENCIL_ATTACHMENT,
                            GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, GL_INVALID_OPERATION);
    if (!test->info->es)
        check_query_refused(test, GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE,
                            GL_INVALID_ENUM);
}

/* GL_DEPTH_STENCIL_ATTACHMENT stands for both points, and answers only while they agree. */
static void query_both_points(struct test *test)
{
    const struct surface *surface = &test->canvas->surface;
    struct canvas *canvas = test->canvas, *other = open_source(test, 32, 16);
    if (!other)
        return;
    attach_surface_image(test, GL_STENCIL_ATTACHMENT, &other->surface);
    check_query_refused(test, GL_DEPTH_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
                        GL_INVALID_OPERATION);
    attach_surface_image(test, GL_DEPTH_STENCIL_ATTACHMENT, &(struct surface){surface->kind});
    for (int attached = 0; attached < 2; attached++) {
        if (attached)
            attach_surface_image(test, GL_DEPTH_STENCIL_ATTACHMENT, surface);
        check_point(test, GL_STENCIL_ATTACHMENT, attached);
        check_point(test, GL_DEPTH_ATTACHMENT, attached);
    }
    check_point(test, GL_DEPTH_STENCIL_ATTACHMENT, true);
    if (sp_gl_is(test->info, 44, 30))
        check_query_refused(test, GL_DEPTH_STENCIL_ATTACHMENT,
                            GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, GL_INVALID_OPERATION);
    check_other_canvas(test, canvas);
}

/* Of a packed image, some drivers give the type of its depth at either point. */
static void query_component_type(struct test *test)
{
    bool packed = test->canvas->surface.kind.format->depth;
    GLenum format = test->canvas->surface.kind.format->internal_format;
    if (packed)
        check_query(test, GL_DEPTH_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE,
                    format == GL_DEPTH32F_STENCIL8 ? GL_FLOAT : GL_UNSIGNED_NORMALIZED);
    GLint type = query(test, GL_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE);
    bool of_depth = packed && (type == GL_UNSIGNED_NORMALIZED || type == GL_FLOAT);
    if (type == GL_INDEX)
        test_warn(test, "the component type of a stencil attachment is GL_INDEX, which only colour "
                        "buffers may have (GL 4.6 compatibility profile, section 9.2.3)");
    else
        check_allowed(test, of_depth || type == GL_UNSIGNED_INT, type, GL_UNSIGNED_INT,
                      "the answer");
}

/* Only from GL 4.4 and ES 3.1 on must a window's buffer of no bits have the type GL_NONE. */
static void query_window(struct test *test)
{
    int bits = test->canvas->surface.bits;
    GLint type = query(test, GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE);
    bool exists = bits || (type == GL_FRAMEBUFFER_DEFAULT && !sp_gl_is(test->info, 44, 31));
    check_equal(test, type, exists ? GL_FRAMEBUFFER_DEFAULT : GL_NONE, "the answer");
    if (exists && !bits)
        test_warn(test, "a window's stencil buffer of no bits has the type GL_FRAMEBUFFER_DEFAULT, "
                        "where GL 4.4 and ES 3.1 ask for GL_NONE (GL 4.6 section 9.2.3)");
    if (exists)
        check_query(test, GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, bits);
    else
        check_query_refused(test, GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE,
                            GL_INVALID_OPERATION);
    /* ES 3.0 does not say which error these raise. */
    for (int both = 0; both < 2 && !test->info->es; both++)
        check_query_refused(test, both ? GL_DEPTH_STENCIL_ATTACHMENT : GL_STENCIL_ATTACHMENT,
                            GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, GL_INVALID_ENUM);
}

static void query_images_of(struct test *test, const struct image_set *set, GLenum point)
{
    bool cube = set->target == GL_TEXTURE_CUBE_MAP;
    for (int i = 0; i < set->levels * set->layers && test_running(test); i++) {
        int level = i / set->layers, layer = i % set->layers;
        image_select(test, set, level, layer);
        check_query(test, point, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL, level);
        check_query(test, point, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE,
                    cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + layer : 0);
        if (!cube)
            check_query(test, point, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER, layer);
    }
}

static void query_images(struct test *test)
{
    const struct surface_format *format = test->canvas->surface.kind.format;
    struct image_set set;
    if (image_set_open(test, &set, format, (GLenum)test->choices[1], LEVEL_COUNT, 1)) {
        query_images_of(test, &set, GL_STENCIL_ATTACHMENT);
        query_images_of(test, &set, GL_DEPTH_STENCIL_ATTACHMENT);
    }
    image_set_free(&set);
}

static const struct choice forms[] = {{"bound", FORM_BOUND}, {"named", FORM_NAMED, NEEDS_DSA}, {0}};
static const struct choice targets[] = {{"2d", GL_TEXTURE_2D},
                                        {"1d_array", GL_TEXTURE_1D_ARRAY, {30}},
                                        {"2d_array", GL_TEXTURE_2D_ARRAY, NEEDS_GL3},
                                        {"cube", GL_TEXTURE_CUBE_MAP, NEEDS_GL3},
                                        {0}};

#define QUERIES .needs = {30, 30, "GL_ARB_framebuffer_object"}, .any_bits = true

const struct test_case attachment_queries_cases[] = {
    {"query.attachment.object", query_object, .axes = {forms}, QUERIES,
     .surfaces = "d24s8 d24s8_texture d32fs8 d32fs8_texture s8 s8_texture d24 colour"},
    {"query.attachment.both_points", query_both_points, .axes = {forms}, QUERIES,
     .surfaces = "d24s8 d32fs8_texture"},
    {"query.attachment.component_type", query_component_type, QUERIES,
     .surfaces = "d24s8 d32fs8 s8 s8_texture"},
    {"query.attachment.default", query_window, .axes = {forms}, QUERIES,
     .surfaces = "window window_no_stencil"},
    {"query.attachment.default.es", query_window, .contexts = CONTEXT_ES, .needs = NEEDS_GL3,
     .surfaces = "window"},
    {"query.attachment.image", query_images, .axes = {forms, targets}, QUERIES,
     .surfaces = "d24s8_texture"},
    {0},
};

/* The kind of framebuffer, and which of its colour buffers are drawn to. */
#include "cases/features/support/feature.h"

enum { MAX_COLOUR_BUFFERS = 4 };

void attach_new_image(struct test *test, GLenum attachment, GLenum format, int samples)
{
    const struct sp_gl *gl = test->gl;
    struct rect whole = test->canvas->whole;
    GLuint renderbuffer = 0;
    gl->GenRenderbuffers(1, &renderbuffer);
    gl->BindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    if (samples > 1)
        gl->RenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, whole.width,
                                           whole.height);
    else
        gl->RenderbufferStorage(GL_RENDERBUFFER, format, whole.width, whole.height);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

/* The feature's value has a bit for each attachment that is drawn to. */
static void set_draw_buffers(struct feature_setup *setup, const struct feature *feature,
                             enum feature_step step)
{
    struct test *test = setup->test;
    const struct surface *surface = &test->canvas->surface;
    unsigned drawn = step == FEATURE_START ? feature->value : 1;
    GLenum buffers[MAX_COLOUR_BUFFERS] = {GL_NONE};
    GLsizei count = 1;
    if (step == FEATURE_PREPARE)
        return;
    for (int i = 0; i < MAX_COLOUR_BUFFERS; i++) {
        GLenum attachment = GL_COLOR_ATTACHMENT0 + (GLenum)i;
        if (drawn >> i & 1) {
            buffers[i] = attachment;
            count = i + 1;
        }
        if (i && drawn >> i & 1)
            attach_new_image(test, attachment, GL_RGBA8, surface->samples);
        else if (i && feature->value >> i & 1)
            test->gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, 0);
    }
    test->gl->DrawBuffers(count, buffers);
}

/* It is for windows too, whose draw buffer has several names. */
static void set_no_draw_buffer(struct feature_setup *setup, const struct feature *feature,
                               enum feature_step step)
{
    const struct test *test = setup->test;
    GLenum buffer = step == FEATURE_START ? feature->value : (GLenum)setup->draw_buffer;
    if (step == FEATURE_PREPARE)
        test->gl->GetIntegerv(test->info->es ? GL_DRAW_BUFFER0 : GL_DRAW_BUFFER,
                              &setup->draw_buffer);
    else if (test->info->es)
        test->gl->DrawBuffers(1, &buffer);
    else
        test->gl->DrawBuffer(buffer);
}

/* Before GL 4.1, a framebuffer is incomplete if it draws to or reads an absent attachment. */
static void set_no_colour_buffer(struct feature_setup *setup, const struct feature *feature,
                                 enum feature_step step)
{
    const struct test *test = setup->test;
    bool absent = step == FEATURE_START;
    if (step == FEATURE_PREPARE)
        return;
    test->gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, feature->value, GL_RENDERBUFFER,
                                      absent ? 0 : test->canvas->surface.colour_image);
    if (!test->info->es) {
        test->gl->DrawBuffer(absent ? GL_NONE : feature->value);
        test->gl->ReadBuffer(absent ? GL_NONE : feature->value);
    }
}

/* The limit family reports a driver that has too few. */
static bool has_samples(struct test *test, const struct feature *feature, unsigned traits)
{
    GLint samples = 0;
    (void)feature;
    (void)traits;
    test->gl->GetIntegerv(GL_MAX_SAMPLES, &samples);
    return samples >= FEATURE_SAMPLES;
}

/* clang-format off */
#define OUTPUT(n) "layout(location = " #n ") out vec4 output_" #n ";"
#define WRITE(n) "output_" #n " = vec4(0.5);"
#define SEVERAL(...) \
    {33, 30, NULL}, .excludes = TRAIT_WINDOW, .group = GROUP_DRAW_BUFFERS, \
    .shader = {STAGE_FRAGMENT, __VA_ARGS__}
#define NOT_DRAWN (TRAIT_FIRST_BUFFER_NONE | TRAIT_KEEPS_COLOUR)

const struct feature surface_features[] = {
    {"surface.window", .traits = TRAIT_WINDOW, .group = GROUP_SURFACE},
    {"surface.float_depth", .needs = NEEDS_GL3, .traits = TRAIT_FLOAT_DEPTH,
     .group = GROUP_SURFACE},
    {"surface.multisampled", .needs = NEEDS_GL3, .works = has_samples,
     .traits = TRAIT_MULTISAMPLED, .group = GROUP_SURFACE},

    {"colour_buffers.two", set_draw_buffers, 0x3, SEVERAL(OUTPUT(1), WRITE(1)),
     .traits = TRAIT_SEVERAL_BUFFERS},
    {"colour_buffers.four", set_draw_buffers, 0xf,
     SEVERAL(OUTPUT(1) OUTPUT(2) OUTPUT(3), WRITE(1) WRITE(2) WRITE(3)),
     .traits = TRAIT_SEVERAL_BUFFERS},
    {"colour_buffers.second_only", set_draw_buffers, 0x2, SEVERAL(OUTPUT(1), WRITE(1)),
     .traits = TRAIT_SEVERAL_BUFFERS | NOT_DRAWN},
    {"colour_buffers.none_drawn", set_no_draw_buffer, GL_NONE, {10, 30, NULL}, .traits = NOT_DRAWN,
     .group = GROUP_DRAW_BUFFERS},
    {"colour_buffers.none_attached", set_no_colour_buffer, GL_COLOR_ATTACHMENT0, NEEDS_GL3,
     .traits = NOT_DRAWN, .excludes = TRAIT_WINDOW | TRAIT_OTHER_FORMAT,
     .group = GROUP_DRAW_BUFFERS},
    {0},
};
/* clang-format on */

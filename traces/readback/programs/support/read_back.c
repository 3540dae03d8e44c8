/* Reads stencil through the real GL library, so that the capture does not give the size away.
 *
 * A read-back prints "whole WIDTH HEIGHT VALUES", "lower-left WIDTH HEIGHT VALUES" or "no-stencil".
 * "part LAYER SAMPLE VALUES" follows for each layer and sample, with "-" for whichever the
 * framebuffer does not have. VALUES are in hexadecimal, top row first. */
#include "program.h"

#include <stdio.h>
#include <string.h>

enum { MAX_SIDE = 256, UNWRITTEN = 0xee };

/* The stencil buffer of a framebuffer. */
struct source {
    GLuint framebuffer;
    int width, height, layers, samples;
    GLint type, name, level; /* of the attachment, for a framebuffer object */
    GLenum format;
};

/* Bottom row first. Threads take turns, so one image is enough. */
static GLubyte pixels[MAX_SIDE][MAX_SIDE];
static bool marked;

void mark_call(void)
{
    if (!marked)
        glIsEnabled(GL_DITHER);
    marked = true;
}

void require_untraced_error(GLenum error)
{
    REQUIRE(UNTRACED(glGetError)() == error);
}

static GLint get(GLenum name)
{
    GLint value = 0;
    UNTRACED(glGetIntegerv)(name, &value);
    return value;
}

static GLint get_attachment(GLenum attachment, GLenum name)
{
    GLint value = 0;
    UNTRACED(glGetFramebufferAttachmentParameteriv)(GL_READ_FRAMEBUFFER, attachment, name, &value);
    return value;
}

static void print_pixels(const struct source *source)
{
    for (int y = source->height - 1; y >= 0; y--) {
        for (int x = 0; x < source->width; x++)
            printf("%02x", pixels[y][x]);
    }
    putchar('\n');
}

/* Mesa leaves alone what lies outside the framebuffer, which confirms the size. */
static void read_pixels(const struct source *source, bool whole)
{
    memset(pixels, UNWRITTEN, sizeof pixels);
    UNTRACED(glReadPixels)(0, 0, MAX_SIDE, MAX_SIDE, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, pixels);
    require_untraced_error(GL_NO_ERROR);
    REQUIRE(pixels[source->height - 1][source->width - 1] != UNWRITTEN);
    if (!whole)
        return;
    REQUIRE(pixels[0][source->width] == UNWRITTEN);
    /* It takes the other layers of a 1D array texture for more rows. */
    REQUIRE(source->height == 1 || pixels[source->height][0] == UNWRITTEN);
}

static GLuint bind_scratch_framebuffer(GLenum target)
{
    GLuint framebuffer;
    UNTRACED(glGenFramebuffers)(1, &framebuffer);
    UNTRACED(glBindFramebuffer)(target, framebuffer);
    return framebuffer;
}

/* Blits the source to a texture, and returns a new framebuffer that holds the texture. */
static GLuint blit_to_texture(const struct source *source, GLenum target, GLuint texture)
{
    int width = source->width, height = source->height;
    GLuint framebuffer = bind_scratch_framebuffer(GL_DRAW_FRAMEBUFFER);
    UNTRACED(glFramebufferTexture2D)
    (GL_DRAW_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, target, texture, 0);
    UNTRACED(glBindFramebuffer)(GL_READ_FRAMEBUFFER, source->framebuffer);
    REQUIRE(!UNTRACED(glIsEnabled)(GL_SCISSOR_TEST));
    UNTRACED(glBlitFramebuffer)
    (0, 0, width, height, 0, 0, width, height, GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    return framebuffer;
}

static void read_resolved(const struct source *source)
{
    GLuint texture, bound = get(GL_TEXTURE_BINDING_2D);
    UNTRACED(glGenTextures)(1, &texture);
    UNTRACED(glBindTexture)(GL_TEXTURE_2D, texture);
    UNTRACED(glTexStorage2D)(GL_TEXTURE_2D, 1, source->format, source->width, source->height);
    GLuint framebuffer = blit_to_texture(source, GL_TEXTURE_2D, texture);
    UNTRACED(glBindFramebuffer)(GL_READ_FRAMEBUFFER, framebuffer);
    read_pixels(source, true);
    UNTRACED(glDeleteFramebuffers)(1, &framebuffer);
    UNTRACED(glDeleteTextures)(1, &texture);
    UNTRACED(glBindTexture)(GL_TEXTURE_2D, bound);
}

/* Fetches one sample of each texel of the bound multisample texture, in a compute shader. */
static void fetch_sample(const struct source *source, int sample)
{
    char text[512];
    const char *lines = text;
    snprintf(text, sizeof text,
             "#version 310 es\nlayout(local_size_x = 1) in;\n"
             "uniform highp usampler2DMS image;\n"
             "layout(std430, binding = 0) buffer Result { uint values[]; };\n"
             "void main() { ivec2 at = ivec2(gl_GlobalInvocationID);\n"
             "values[at.y * %d + at.x] = texelFetch(image, at, %d).r; }\n",
             source->width, sample);
    GLuint buffer, used = get(GL_CURRENT_PROGRAM);
    GLuint shader = UNTRACED(glCreateShaderProgramv)(GL_COMPUTE_SHADER, 1, &lines);
    GLsizeiptr size = source->width * source->height * (GLsizeiptr)sizeof(GLuint);
    UNTRACED(glUseProgram)(shader);
    UNTRACED(glGenBuffers)(1, &buffer);
    UNTRACED(glBindBufferBase)(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    UNTRACED(glBufferData)(GL_SHADER_STORAGE_BUFFER, size, NULL, GL_STREAM_READ);
    UNTRACED(glDispatchCompute)(source->width, source->height, 1);
    UNTRACED(glMemoryBarrier)(GL_BUFFER_UPDATE_BARRIER_BIT);
    const GLuint *values =
        UNTRACED(glMapBufferRange)(GL_SHADER_STORAGE_BUFFER, 0, size, GL_MAP_READ_BIT);
    REQUIRE(values);
    for (int i = 0; i < source->width * source->height; i++)
        pixels[i / source->width][i % source->width] = (GLubyte)values[i];
    UNTRACED(glDeleteBuffers)(1, &buffer);
    UNTRACED(glUseProgram)(used);
    UNTRACED(glDeleteProgram)(shader);
}

/* Copies a layer to a texture, since renderbuffers and windows cannot be sampled. */
static void print_samples(const struct source *source, int layer, const char *layer_name)
{
    const GLenum target = GL_TEXTURE_2D_MULTISAMPLE;
    GLuint texture, bound = get(GL_TEXTURE_BINDING_2D_MULTISAMPLE);
    UNTRACED(glGenTextures)(1, &texture);
    UNTRACED(glBindTexture)(target, texture);
    UNTRACED(glTexStorage2DMultisample)
    (target, source->samples, source->format, source->width, source->height, GL_TRUE);
    UNTRACED(glTexParameteri)(target, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
    if (source->layers || source->type == GL_RENDERBUFFER) {
        /* ES cannot blit to a multisampled framebuffer, and a blit reads only the first layer. */
        UNTRACED(glCopyImageSubData)
        (source->name, source->layers ? GL_TEXTURE_2D_MULTISAMPLE_ARRAY : GL_RENDERBUFFER, 0, 0, 0,
         layer, texture, target, 0, 0, 0, 0, source->width, source->height, 1);
    } else {
        GLuint framebuffer = blit_to_texture(source, target, texture);
        UNTRACED(glDeleteFramebuffers)(1, &framebuffer);
    }
    UNTRACED(glFinish)();
    for (int sample = 0; sample < source->samples; sample++) {
        fetch_sample(source, sample);
        printf("part %s %d ", layer_name, sample);
        print_pixels(source);
    }
    UNTRACED(glDeleteTextures)(1, &texture);
    UNTRACED(glBindTexture)(target, bound);
}

static void print_layer(const struct source *source, int layer)
{
    char name[16];
    snprintf(name, sizeof name, "%d", layer);
    if (source->samples) {
        print_samples(source, layer, name);
        return;
    }
    GLuint framebuffer = bind_scratch_framebuffer(GL_READ_FRAMEBUFFER);
    UNTRACED(glFramebufferTextureLayer)
    (GL_READ_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, source->name, source->level, layer);
    read_pixels(source, true);
    UNTRACED(glDeleteFramebuffers)(1, &framebuffer);
    printf("part %s - ", name);
    print_pixels(source);
}

/* Binds the source's framebuffer, and fills in what GL can tell about it. */
static void inspect(struct source *source)
{
    UNTRACED(glBindFramebuffer)(GL_FRAMEBUFFER, source->framebuffer);
    source->samples = get(GL_SAMPLES);
    source->format = GL_DEPTH24_STENCIL8;
    if (!source->framebuffer)
        return;
    const GLenum point = GL_STENCIL_ATTACHMENT;
    source->type = get_attachment(point, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE);
    source->name = get_attachment(point, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME);
    if (source->type == GL_TEXTURE)
        source->level = get_attachment(point, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL);
    GLint depth = get_attachment(point, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE);
    if (depth != 24)
        source->format = depth ? GL_DEPTH32F_STENCIL8 : GL_STENCIL_INDEX8;
}

static void print_source(struct source source, bool whole)
{
    mark_call();
    marked = false;
    require_untraced_error(GL_NO_ERROR);
    REQUIRE(source.width < MAX_SIDE && source.height < MAX_SIDE);
    GLuint draw = get(GL_DRAW_FRAMEBUFFER_BINDING), read = get(GL_READ_FRAMEBUFFER_BINDING);
    inspect(&source);
    if (source.samples)
        read_resolved(&source);
    else
        read_pixels(&source, whole);
    printf("%s %d %d ", whole ? "whole" : "lower-left", source.width, source.height);
    print_pixels(&source);
    for (int layer = 0; layer < source.layers; layer++)
        print_layer(&source, layer);
    if (source.samples && !source.layers)
        print_samples(&source, 0, "-");
    UNTRACED(glBindFramebuffer)(GL_DRAW_FRAMEBUFFER, draw);
    UNTRACED(glBindFramebuffer)(GL_READ_FRAMEBUFFER, read);
    require_untraced_error(GL_NO_ERROR);
}

void read_back_framebuffer(GLuint framebuffer, int width, int height, int layers)
{
    print_source(
        (struct source){
            .framebuffer = framebuffer, .width = width, .height = height, .layers = layers},
        true);
}

void read_back(int width, int height)
{
    read_back_framebuffer(get(GL_DRAW_FRAMEBUFFER_BINDING), width, height, 0);
}

void read_back_corner(int width, int height)
{
    GLuint framebuffer = get(GL_DRAW_FRAMEBUFFER_BINDING);
    print_source((struct source){.framebuffer = framebuffer, .width = width, .height = height},
                 false);
}

void read_back_no_stencil(void)
{
    mark_call();
    marked = false;
    require_untraced_error(GL_NO_ERROR);
    UNTRACED(glReadPixels)(0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, pixels);
    require_untraced_error(GL_INVALID_OPERATION);
    puts("no-stencil");
}

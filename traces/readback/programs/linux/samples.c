/* Framebuffers whose samples or layers hold different stencil values. */
#include "../support/program.h"

#include <stdio.h>

enum { SAMPLES = 4, SIDE = 40 };

static void start_multisampled(void)
{
    start();
    bind_complete_framebuffer(SAMPLES, WIDTH, HEIGHT);
}

/* Ends with the program's own resolve. */
static void multisampled_renderbuffer(void)
{
    start_multisampled();
    draw_scene(1);
    read_back(WIDTH, HEIGHT);
    GLuint multisampled = 0;
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, (GLint *)&multisampled);
    bind_complete_framebuffer(0, WIDTH, HEIGHT);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, multisampled);
    glBlitFramebuffer(0, 0, WIDTH, HEIGHT, 0, 0, WIDTH, HEIGHT, GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    read_back(WIDTH, HEIGHT);
}

static void multisampled_stencil_only(void)
{
    start();
    GLuint stencil = new_renderbuffer(GL_STENCIL_INDEX8, SAMPLES, WIDTH, HEIGHT);
    bind_new_framebuffer();
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER, stencil);
    draw_scene(2);
    read_back(WIDTH, HEIGHT);
}

/* Each sample passes or fails the test by its own value. */
static void multisampled_texture(void)
{
    GLuint texture;
    start();
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, SAMPLES, GL_DEPTH24_STENCIL8, WIDTH, HEIGHT,
                            GL_TRUE);
    bind_new_framebuffer();
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D_MULTISAMPLE,
                           texture, 0);
    draw_scene(3);
    glStencilFunc(GL_LESS, 0x20, 0xff);
    glStencilOp(GL_INVERT, GL_KEEP, GL_DECR);
    draw_everywhere();
    read_back(WIDTH, HEIGHT);
}

/* The first sample is never drawn, so a resolve shows none of it. */
static void sample_masks(void)
{
    start_multisampled();
    clear(1);
    glEnable(GL_SAMPLE_MASK);
    for (int i = 0; i < 3; i++) {
        glSampleMaski(0, (0xe << i) & 0xe);
        increment(i);
    }
    read_back(WIDTH, HEIGHT);
    glDisable(GL_SAMPLE_MASK);
    glEnable(GL_SAMPLE_COVERAGE);
    glSampleCoverage(0.5F, GL_TRUE);
    increment(3);
    read_back(WIDTH, HEIGHT);
}

static void alpha_to_coverage(void)
{
    start_multisampled();
    clear(2);
    use_fragment_shader("colour = vec4(1, 1, 1, place.x);");
    glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    increment(0);
    read_back(WIDTH, HEIGHT);
}

/* With GL_MULTISAMPLE off, a draw covers all the samples of a pixel or none. */
static void multisampling_disabled(void)
{
    start_multisampled();
    draw_scene(4);
    glDisable(GL_MULTISAMPLE);
    increment(1);
    read_back(WIDTH, HEIGHT);
}

/* Clears every layer, and then draws a triangle to each, turned by the layer's number. */
static void draw_layers(GLuint texture, int level, int layers)
{
    char geometry[512];
    snprintf(geometry, sizeof geometry,
             "#version 150\nlayout(triangles) in;\nlayout(triangle_strip, max_vertices = 36) out;\n"
             "void main() { for (int layer = 0; layer < %d; layer++) {\n"
             "float c = cos(float(layer)), s = sin(float(layer));\n"
             "for (int i = 0; i < 3; i++) { gl_Layer = layer;\n"
             "gl_Position = vec4(mat2(c, s, -s, c) * gl_in[i].gl_Position.xy * 0.7, 0, 1);\n"
             "EmitVertex(); }\nEndPrimitive(); } }\n",
             layers);
    use_shaders("#version 150\nin vec2 position;\n"
                "void main() { gl_Position = vec4(position, 0, 1); }\n",
                geometry, "#version 150\nvoid main() {}\n");
    GLuint framebuffer = bind_new_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, texture, level);
    glViewport(0, 0, SIDE, SIDE);
    draw_scene(1);
    read_back_framebuffer(framebuffer, SIDE, SIDE, layers);
}

static GLuint start_with_texture(GLenum target)
{
    GLuint texture;
    start();
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    return texture;
}

static void layered_array(void)
{
    GLuint texture = start_with_texture(GL_TEXTURE_2D_ARRAY);
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 2, GL_DEPTH24_STENCIL8, 2 * SIDE, 2 * SIDE, 3);
    draw_layers(texture, 1, 3);
}

static void layered_cube(void)
{
    GLuint texture = start_with_texture(GL_TEXTURE_CUBE_MAP);
    glTexStorage2D(GL_TEXTURE_CUBE_MAP, 1, GL_DEPTH32F_STENCIL8, SIDE, SIDE);
    draw_layers(texture, 0, 6);
}

static void layered_multisampled(void)
{
    GLuint texture = start_with_texture(GL_TEXTURE_2D_MULTISAMPLE_ARRAY);
    glTexImage3DMultisample(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, SAMPLES, GL_DEPTH24_STENCIL8, SIDE,
                            SIDE, 2, GL_TRUE);
    draw_layers(texture, 0, 2);
}

const struct program sample_programs[] = {
    {"glx-multisampled-renderbuffer", ON_GLX_VISUAL, API_LEGACY, multisampled_renderbuffer},
    {"egl-multisampled-renderbuffer", ON_EGL_PBUFFER, API_ES3, multisampled_renderbuffer},
    {"egl-multisampled-stencil-only", ON_EGL_WINDOW, API_ES3, multisampled_stencil_only},
    {"glx-multisampled-texture", ON_GLX_CONFIG, API_CORE, multisampled_texture},
    {"egl-sample-masks", ON_EGL_PBUFFER, API_CORE, sample_masks},
    {"egl-alpha-to-coverage", ON_EGL_PBUFFER, API_ES3, alpha_to_coverage},
    {"glx-multisampling-disabled", ON_GLX_CONFIG, API_CORE, multisampling_disabled},
    {"glx-layered-array", ON_GLX_CONFIG, API_CORE, layered_array},
    {"egl-layered-cube", ON_EGL_PBUFFER, API_CORE, layered_cube},
    {"egl-layered-multisampled", ON_EGL_PBUFFER, API_CORE, layered_multisampled},
    {0}};

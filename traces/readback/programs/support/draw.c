/* Draws the same shapes in every API: in immediate mode, from client arrays, or from a buffer. */
#include "program.h"

#include <stdio.h>

const float shapes[SHAPE_COUNT][6] = {
    {-0.93F, -0.81F, 0.71F, -0.57F, 0.13F, 0.94F},  {-0.66F, 0.87F, -0.31F, -0.95F, 0.97F, 0.42F},
    {0.95F, -0.91F, 0.83F, 0.96F, -0.77F, 0.11F},   {-0.97F, 0.95F, -0.85F, -0.43F, 0.58F, 0.69F},
    {-0.49F, -0.88F, 0.92F, -0.23F, -0.18F, 0.53F}, {0.37F, 0.91F, -0.91F, -0.17F, 0.64F, -0.79F}};

static const float everywhere[6] = {-1, -1, 3, -1, -1, 3};

static void attach_shader(GLuint linked, GLenum stage, const char *source)
{
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(linked, shader);
}

GLuint use_shaders(const char *vertex, const char *geometry, const char *fragment)
{
    GLuint linked = glCreateProgram();
    attach_shader(linked, GL_VERTEX_SHADER, vertex);
    if (geometry)
        attach_shader(linked, GL_GEOMETRY_SHADER, geometry);
    attach_shader(linked, GL_FRAGMENT_SHADER, fragment);
    glBindAttribLocation(linked, 0, "position");
    glLinkProgram(linked);
    GLint status = 0;
    glGetProgramiv(linked, GL_LINK_STATUS, &status);
    REQUIRE(status);
    glUseProgram(linked);
    return linked;
}

GLuint use_fragment_shader(const char *body)
{
    bool es2 = program->api == API_ES2;
    const char *version = es2 ? "100" : program->api == API_ES3 ? "300 es" : "150";
    char vertex[256], fragment[512];
    snprintf(vertex, sizeof vertex,
             "#version %s\n%s vec2 position;\n%s vec2 place;\n"
             "void main() { place = position * 0.5 + 0.5; gl_Position = vec4(position, 0, 1); }\n",
             version, es2 ? "attribute" : "in", es2 ? "varying" : "out");
    snprintf(fragment, sizeof fragment,
             "#version %s\nprecision highp float;\n%s\nuniform sampler2D image;\n"
             "void main() { %s }\n",
             version,
             es2 ? "varying vec2 place;\n#define colour gl_FragColor\n#define texture texture2D"
                 : "in vec2 place;\nout vec4 colour;",
             body);
    return use_shaders(vertex, NULL, fragment);
}

void prepare_drawing(void)
{
    glEnable(GL_STENCIL_TEST);
    if (program->api == API_LEGACY)
        return;
    use_fragment_shader("colour = vec4(1);");
    if (program->api != API_ES2) {
        GLuint array, buffer;
        glGenVertexArrays(1, &array);
        glBindVertexArray(array);
        glGenBuffers(1, &buffer);
        glBindBuffer(GL_ARRAY_BUFFER, buffer);
        glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    }
    glEnableVertexAttribArray(0);
}

static void draw_triangle(const float *corners)
{
    if (program->api == API_LEGACY) {
        glBegin(GL_TRIANGLES);
        for (int i = 0; i < 6; i += 2)
            glVertex2f(corners[i], corners[i + 1]);
        glEnd();
        return;
    }
    if (program->api == API_ES2)
        glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
    else
        glBufferData(GL_ARRAY_BUFFER, sizeof shapes[0], corners, GL_STREAM_DRAW);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

void draw_shape(int shape)
{
    draw_triangle(shapes[shape % SHAPE_COUNT]);
}

void draw_everywhere(void)
{
    draw_triangle(everywhere);
}

void clear(int stencil)
{
    glClearStencil(stencil);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

void increment(int shape)
{
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
    draw_shape(shape);
}

void draw_scene(int seed)
{
    clear(seed);
    glStencilFunc(GL_ALWAYS, 0x40 + seed, 0xff);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    draw_shape(seed);
    increment(seed + 1);
}

GLuint bind_new_texture(void)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    return texture;
}

void upload_stripes(int period)
{
    enum { SIDE = 16 };
    uint32_t texels[SIDE * SIDE];
    for (int i = 0; i < SIDE * SIDE; i++)
        texels[i] = (i % SIDE + i / SIDE) % period ? 0 : UINT32_MAX;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIDE, SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

void increment_through_texture(void)
{
    glStencilFunc(GL_ALWAYS, 0, 0xff);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
    if (program->api != API_LEGACY) {
        use_fragment_shader("colour = texture(image, place); if (colour.r < 0.5) discard;");
        draw_everywhere();
        return;
    }
    glEnable(GL_TEXTURE_2D);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.5F);
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 6; i += 2) {
        glTexCoord2f((everywhere[i] + 1) / 2, (everywhere[i + 1] + 1) / 2);
        glVertex2f(everywhere[i], everywhere[i + 1]);
    }
    glEnd();
}

void copy_colour_to_texture(void)
{
    bind_new_texture();
    /* An intensity texture gives its red to the alpha test. */
    GLenum format = program->api == API_LEGACY ? GL_INTENSITY8 : GL_RGB;
    glCopyTexImage2D(GL_TEXTURE_2D, 0, format, 0, 0, WIDTH, HEIGHT, 0);
}

GLuint new_renderbuffer(GLenum format, int samples, int width, int height)
{
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    if (samples)
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
    else
        glRenderbufferStorage(GL_RENDERBUFFER, format, width, height);
    return renderbuffer;
}

GLuint bind_new_framebuffer(void)
{
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    return framebuffer;
}

GLuint bind_complete_framebuffer(int samples, int width, int height)
{
    GLuint colour = new_renderbuffer(GL_RGBA8, samples, width, height);
    GLuint packed = new_renderbuffer(GL_DEPTH24_STENCIL8, samples, width, height);
    GLuint framebuffer = bind_new_framebuffer();
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, colour);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, packed);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER, packed);
    REQUIRE(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE);
    return framebuffer;
}

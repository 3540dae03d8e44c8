#include "scene.h"

static void attach_shader(GLuint program, GLenum type, const char *preamble, const char *body)
{
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 2, (const char *const[]){preamble, body}, 0);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

struct brush brush_create(enum api api)
{
    bool core = api == API_CORE;
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER,
                  core ? "#version 150\n#define attribute in\n#define varying out\n" : "",
                  "attribute vec4 position; uniform mat4 transform; varying float light;\n"
                  "void main() { gl_Position = transform * position;\n"
                  "              light = 0.75 + 0.25 * position.y; }\n");
    attach_shader(program, GL_FRAGMENT_SHADER,
                  core ? "#version 150\nin float light; out vec4 result;\n"
                       : "precision mediump float; varying float light;\n"
                         "#define result gl_FragColor\n",
                  "uniform vec3 colour; void main() { result = vec4(colour * light, 1.0); }\n");
    glBindAttribLocation(program, 0, "position");
    glLinkProgram(program);
    glUseProgram(program);

    struct brush brush = {glGetUniformLocation(program, "transform"),
                          glGetUniformLocation(program, "colour"), api != API_ES2};
    if (brush.has_buffer) {
        GLuint array = 0, buffer = 0;
        glGenVertexArrays(1, &array);
        glBindVertexArray(array);
        glGenBuffers(1, &buffer);
        glBindBuffer(GL_ARRAY_BUFFER, buffer);
    }
    glEnableVertexAttribArray(0);
    return brush;
}

void brush_draw(const struct brush *brush, const struct mesh *mesh, struct matrix transform,
                struct vector colour)
{
    glUniformMatrix4fv(brush->transform, 1, GL_FALSE, transform.at);
    glUniform3f(brush->colour, colour.x, colour.y, colour.z);
    if (brush->has_buffer)
        glBufferData(GL_ARRAY_BUFFER, mesh->count * (GLsizeiptr)sizeof *mesh->vertices,
                     mesh->vertices, GL_STREAM_DRAW);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, brush->has_buffer ? 0 : mesh->vertices);
    glDrawArrays(GL_TRIANGLES, 0, mesh->count);
}

static void attach_renderbuffer(GLenum format, GLenum attachment)
{
    GLuint renderbuffer = 0;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, WIDTH, HEIGHT);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

GLuint bind_new_framebuffer(GLenum format, GLenum attachment)
{
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach_renderbuffer(GL_RGBA8, GL_COLOR_ATTACHMENT0);
    attach_renderbuffer(format, attachment);
    return framebuffer;
}

void present(GLuint framebuffer)
{
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, WIDTH, HEIGHT, 0, 0, WIDTH, HEIGHT, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    window_swap();
}

/* Vertices and stencil values that are written through mapped buffers. apitrace records each such
 * write as a memcpy to the address that the program saw. */
#include "../support/program.h"

#include <string.h>

enum { SHAPE_SIZE = sizeof shapes[0], BUFFER_SIZE = 3 * 4096 };

static void start_incrementing(void)
{
    start();
    clear(1);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
}

/* Binds a new buffer, whose storage is immutable if there are `flags`. */
static GLuint bind_new_buffer(GLenum target, GLbitfield flags)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    if (flags)
        glBufferStorage(target, BUFFER_SIZE, NULL, flags);
    else
        glBufferData(target, BUFFER_SIZE, NULL, GL_DYNAMIC_DRAW);
    return buffer;
}

static void write_shape(void *mapping, int offset, int shape)
{
    REQUIRE(mapping);
    memcpy((char *)mapping + offset, shapes[shape], SHAPE_SIZE);
}

static void draw_from(GLuint buffer, uintptr_t offset)
{
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, (const void *)offset);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    read_back(WIDTH, HEIGHT);
}

/* Vertices and indices are mapped together, and unmapped in the order in which they were mapped. */
static void two_mappings(void)
{
    static const GLushort order[] = {0, 4, 2, 3, 1, 5};
    start_incrementing();
    bind_new_buffer(GL_ARRAY_BUFFER, 0);
    bind_new_buffer(GL_ELEMENT_ARRAY_BUFFER, 0);
    void *vertices = glMapBufferRange(GL_ARRAY_BUFFER, 0, 2 * SHAPE_SIZE, GL_MAP_WRITE_BIT);
    void *indices = glMapBufferRange(GL_ELEMENT_ARRAY_BUFFER, 64, sizeof order, GL_MAP_WRITE_BIT);
    REQUIRE(indices);
    memcpy(indices, order, sizeof order);
    write_shape(vertices, 0, 0);
    write_shape(vertices, SHAPE_SIZE, 2);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    glUnmapBuffer(GL_ELEMENT_ARRAY_BUFFER);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_SHORT, (const void *)64);
    read_back(WIDTH, HEIGHT);
}

/* Two buffers stay mapped, from different offsets, while they are written and drawn in turn. */
static void stream_persistently(GLbitfield extra)
{
    const GLbitfield access = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | extra;
    GLuint buffers[2];
    void *mappings[2];
    start_incrementing();
    for (int i = 0; i < 2; i++) {
        buffers[i] = bind_new_buffer(GL_ARRAY_BUFFER, access & ~GL_MAP_FLUSH_EXPLICIT_BIT);
        mappings[i] = glMapBufferRange(GL_ARRAY_BUFFER, 256 * i, BUFFER_SIZE - 256, access);
    }
    for (int step = 0; step < 4; step++) {
        int i = step % 2, offset = 2040 * step;
        write_shape(mappings[i], offset, step);
        glBindBuffer(GL_ARRAY_BUFFER, buffers[i]);
        if (access & GL_MAP_FLUSH_EXPLICIT_BIT)
            glFlushMappedBufferRange(GL_ARRAY_BUFFER, offset, SHAPE_SIZE);
        draw_from(buffers[i], 256 * i + offset);
    }
    glUnmapBuffer(GL_ARRAY_BUFFER);
    glDeleteBuffers(2, buffers);
}

static void persistent_mapping(void)
{
    stream_persistently(GL_MAP_FLUSH_EXPLICIT_BIT);
}

static void coherent_mapping(void)
{
    stream_persistently(GL_MAP_COHERENT_BIT);
}

static void coherent_flushed_mapping(void)
{
    stream_persistently(GL_MAP_COHERENT_BIT | GL_MAP_FLUSH_EXPLICIT_BIT);
}

static void explicit_flush(void)
{
    start_incrementing();
    GLuint buffer = bind_new_buffer(GL_ARRAY_BUFFER, 0);
    void *mapping =
        glMapBufferRange(GL_ARRAY_BUFFER, 1000, 600, GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT);
    write_shape(mapping, 400, 1);
    write_shape(mapping, 40, 4);
    glFlushMappedBufferRange(GL_ARRAY_BUFFER, 400, SHAPE_SIZE);
    glFlushMappedBufferRange(GL_ARRAY_BUFFER, 40, SHAPE_SIZE);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    draw_from(buffer, 1400);
    draw_from(buffer, 1040);
}

/* It reads one buffer to fill another. */
static void read_only_mapping(void)
{
    start_incrementing();
    GLuint source = bind_new_buffer(GL_COPY_READ_BUFFER, 0);
    glBufferSubData(GL_COPY_READ_BUFFER, 0, sizeof shapes, shapes);
    GLuint copy = bind_new_buffer(GL_ARRAY_BUFFER, 0);
    void *from = glMapBufferRange(GL_COPY_READ_BUFFER, 2 * SHAPE_SIZE, SHAPE_SIZE, GL_MAP_READ_BIT);
    void *to = glMapBufferRange(GL_ARRAY_BUFFER, 0, SHAPE_SIZE, GL_MAP_WRITE_BIT);
    REQUIRE(from && to);
    memcpy(to, from, SHAPE_SIZE);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    glUnmapBuffer(GL_COPY_READ_BUFFER);
    draw_from(copy, 0);
    draw_from(source, 3 * SHAPE_SIZE);
}

/* A streaming buffer: appended to without waiting, orphaned, and deleted while it is mapped. */
static void remapping(void)
{
    start_incrementing();
    GLuint buffer = bind_new_buffer(GL_ARRAY_BUFFER, 0);
    for (int step = 0; step < 4; step++) {
        GLbitfield access = step == 2 ? GL_MAP_INVALIDATE_BUFFER_BIT : GL_MAP_UNSYNCHRONIZED_BIT;
        int offset = step % 2 * SHAPE_SIZE;
        write_shape(
            glMapBufferRange(GL_ARRAY_BUFFER, offset, SHAPE_SIZE, GL_MAP_WRITE_BIT | access), 0,
            step);
        glUnmapBuffer(GL_ARRAY_BUFFER);
        draw_from(buffer, offset);
    }
    glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY);
    glDeleteBuffers(1, &buffer);
    buffer = bind_new_buffer(GL_ARRAY_BUFFER, 0);
    glBufferData(GL_ARRAY_BUFFER, SHAPE_SIZE, NULL, GL_STREAM_DRAW);
    write_shape(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), 0, 5);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    draw_from(buffer, 0);
}

static void named_mappings(void)
{
    const GLbitfield persistent = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT;
    GLuint buffers[2];
    start_incrementing();
    glCreateBuffers(2, buffers);
    glNamedBufferData(buffers[0], SHAPE_SIZE, NULL, GL_STATIC_DRAW);
    glNamedBufferStorage(buffers[1], BUFFER_SIZE, NULL, persistent);
    void *whole = glMapNamedBuffer(buffers[0], GL_WRITE_ONLY);
    void *part =
        glMapNamedBufferRange(buffers[1], 128, 512, persistent | GL_MAP_FLUSH_EXPLICIT_BIT);
    write_shape(whole, 0, 3);
    write_shape(part, 64, 5);
    glFlushMappedNamedBufferRange(buffers[1], 64, SHAPE_SIZE);
    glUnmapNamedBuffer(buffers[0]);
    draw_from(buffers[0], 0);
    draw_from(buffers[1], 192);
}

/* Stencil values are drawn from a pixel buffer, which is mapped by name. */
static void mapped_stencil_pixels(void)
{
    enum { SIDE = 32 };
    start_incrementing();
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glNamedBufferDataEXT(buffer, SIDE * SIDE, NULL, GL_STREAM_DRAW);
    GLubyte *values = glMapNamedBufferRangeEXT(buffer, 0, SIDE * SIDE, GL_MAP_WRITE_BIT);
    REQUIRE(values);
    for (int i = 0; i < SIDE * SIDE; i++)
        values[i] = (GLubyte)(i % 61);
    glUnmapNamedBufferEXT(buffer);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
    glWindowPos2i(20, 9);
    glDrawPixels(SIDE, SIDE, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, NULL);
    read_back(WIDTH, HEIGHT);
    increment(1);
    read_back(WIDTH, HEIGHT);
}

const struct program mapping_programs[] = {
    {"egl-two-mappings", ON_EGL_PBUFFER, API_ES3, two_mappings},
    {"glx-persistent-mapping", ON_GLX_CONFIG, API_CORE, persistent_mapping},
    {"glx-coherent-mapping", ON_GLX_CONFIG, API_CORE, coherent_mapping},
    {"egl-coherent-flushed-mapping", ON_EGL_PBUFFER, API_CORE, coherent_flushed_mapping},
    {"egl-explicit-flush", ON_EGL_WINDOW, API_ES3, explicit_flush},
    {"egl-read-only-mapping", ON_EGL_PBUFFER, API_ES3, read_only_mapping},
    {"glx-remapping", ON_GLX_CONFIG, API_CORE, remapping},
    {"egl-named-mappings", ON_EGL_PBUFFER, API_CORE, named_mappings},
    {"glx-mapped-stencil-pixels", ON_GLX_VISUAL, API_LEGACY, mapped_stencil_pixels},
    {0}};

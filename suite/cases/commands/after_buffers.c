/* GPUs copy and clear buffer objects with draws or compute shaders, and move them to and from the
 * memory in which they can be mapped. The stencil state bears on none of that. */
#include "cases/support/between_draws.h"

#include <string.h>

/* clang-format off */
#define WRITES(X) \
    X(buffer_data, BufferData, (target, size, data, GL_STATIC_DRAW)) \
    X(named_buffer_data, NamedBufferData, (name, size, data, GL_STATIC_DRAW)) \
    X(named_buffer_data_ext, NamedBufferDataEXT, (name, size, data, GL_STATIC_DRAW)) \
    X(buffer_sub_data, BufferSubData, (target, 0, size, data)) \
    X(named_buffer_sub_data, NamedBufferSubData, (name, 0, size, data)) \
    X(buffer_storage, BufferStorage, (target, size, data, GL_MAP_READ_BIT)) \
    X(named_buffer_storage, NamedBufferStorage, (name, size, data, GL_MAP_READ_BIT)) \
    X(copy_buffer_sub_data, CopyBufferSubData, (GL_COPY_READ_BUFFER, target, 0, 0, size)) \
    X(copy_named_buffer_sub_data, CopyNamedBufferSubData, (source, name, 0, 0, size)) \
    X(named_copy_buffer_sub_data_ext, NamedCopyBufferSubDataEXT, (source, name, 0, 0, size)) \
    X(clear_buffer_data, ClearBufferData, (target, GL_RGBA8, GL_RGBA, type, data)) \
    X(clear_named_buffer_data, ClearNamedBufferData, (name, GL_RGBA8, GL_RGBA, type, data)) \
    X(clear_named_buffer_data_ext, ClearNamedBufferDataEXT, (name, GL_RGBA8, GL_RGBA, type, data)) \
    X(clear_buffer_sub_data, ClearBufferSubData, (target, GL_RGBA8, 0, size, GL_RGBA, type, data)) \
    X(clear_named_buffer_sub_data, ClearNamedBufferSubData, \
      (name, GL_RGBA8, 0, size, GL_RGBA, type, data)) \
    X(clear_named_buffer_sub_data_ext, ClearNamedBufferSubDataEXT, \
      (name, GL_RGBA8, 0, size, GL_RGBA, type, data)) \
    X(unmap_buffer, UnmapBuffer, (target)) \
    X(unmap_named_buffer, UnmapNamedBuffer, (name)) \
    X(unmap_named_buffer_ext, UnmapNamedBufferEXT, (name)) \
    X(flush_mapped_buffer_range, FlushMappedBufferRange, (target, 0, size)) \
    X(flush_mapped_named_buffer_range, FlushMappedNamedBufferRange, (name, 0, size)) \
    X(flush_mapped_named_buffer_range_ext, FlushMappedNamedBufferRangeEXT, (name, 0, size))

#define READS(X) \
    X(get_buffer_sub_data, GetBufferSubData, (target, 0, size, data)) \
    X(get_named_buffer_sub_data, GetNamedBufferSubData, (name, 0, size, data)) \
    X(get_named_buffer_sub_data_ext, GetNamedBufferSubDataEXT, (name, 0, size, data))

#define MAPS(X) \
    X(map_buffer, MapBuffer, (target, access)) \
    X(map_named_buffer, MapNamedBuffer, (name, access)) \
    X(map_named_buffer_ext, MapNamedBufferEXT, (name, access)) \
    X(map_buffer_range, MapBufferRange, (target, 0, size, GL_MAP_READ_BIT)) \
    X(map_named_buffer_range, MapNamedBufferRange, (name, 0, size, GL_MAP_READ_BIT)) \
    X(map_named_buffer_range_ext, MapNamedBufferRangeEXT, (name, 0, size, GL_MAP_READ_BIT))

#define INVALIDATIONS(X) \
    X(invalidate_buffer_data, InvalidateBufferData, (name)) \
    X(invalidate_buffer_sub_data, InvalidateBufferSubData, (name, 0, size))
/* clang-format on */

enum { BUFFER_SIZE = 256, TARGET = GL_COPY_WRITE_BUFFER };

struct buffers {
    GLuint name, source;
    GLubyte bytes[BUFFER_SIZE];
    const void *mapped;
};

/* A clear repeats four bytes. */
static GLubyte byte_at(int index)
{
    return (GLubyte)(0x11 * (1 + index % 4));
}

static void prepare_read(struct test *test, struct command_run *run)
{
    struct buffers *buffers = run->user;
    for (int i = 0; i < BUFFER_SIZE; i++)
        buffers->bytes[i] = byte_at(i);
    buffers->name = make_buffer_with(test, TARGET, buffers->bytes, BUFFER_SIZE);
    memset(buffers->bytes, 0, BUFFER_SIZE);
}

static void prepare_write(struct test *test, struct command_run *run)
{
    struct buffers *buffers = run->user;
    bool flushes = function_is_named(run->function, "Flush");
    memset(buffers->bytes, 0, BUFFER_SIZE);
    buffers->name = make_buffer_with(test, TARGET, buffers->bytes, BUFFER_SIZE);
    for (int i = 0; i < BUFFER_SIZE; i++)
        buffers->bytes[i] = byte_at(i);
    if (function_is_named(run->function, "Copy"))
        buffers->source = make_buffer_with(test, GL_COPY_READ_BUFFER, buffers->bytes, BUFFER_SIZE);
    if (!flushes && !function_is_named(run->function, "Unmap"))
        return;
    void *mapped = test->gl->MapBufferRange(
        TARGET, 0, BUFFER_SIZE, GL_MAP_WRITE_BIT | (flushes ? GL_MAP_FLUSH_EXPLICIT_BIT : 0));
    check_that(test, mapped != NULL, "glMapBufferRange maps the buffer");
    if (mapped)
        memcpy(mapped, buffers->bytes, BUFFER_SIZE);
}

#define MAP_CALL(name, function, arguments)                                                        \
    case SP_GL_##function:                                                                         \
        buffers->mapped = gl->function arguments;                                                  \
        break;

static void issue(struct test *test, struct command_run *run)
{
    const struct sp_gl *gl = test->gl;
    struct buffers *buffers = run->user;
    const GLenum target = TARGET, type = GL_UNSIGNED_BYTE;
    const GLenum access = test->info->es ? GL_WRITE_ONLY : GL_READ_ONLY;
    const GLuint name = buffers->name, source = buffers->source;
    const GLsizeiptr size = BUFFER_SIZE;
    void *data = buffers->bytes;
    switch (run->function) {
        WRITES(COMMAND_CALL)
        READS(COMMAND_CALL)
        MAPS(MAP_CALL)
        INVALIDATIONS(COMMAND_CALL)
    default:
        break;
    }
}

static void check_read(struct test *test, struct command_run *run)
{
    const struct buffers *buffers = run->user;
    for (int i = 0; i < BUFFER_SIZE; i++)
        check_equal(test, buffers->bytes[i], byte_at(i), "byte %d of the buffer", i);
}

static void check_write(struct test *test, struct command_run *run)
{
    struct buffers *buffers = run->user;
    if (function_is_named(run->function, "Flush"))
        test->gl->UnmapBuffer(TARGET);
    memset(buffers->bytes, 0, BUFFER_SIZE);
    fetch_buffer(test, TARGET, buffers->bytes, BUFFER_SIZE);
    check_read(test, run);
}

/* The glMapBuffer of ES maps only for writing. */
static void check_map(struct test *test, struct command_run *run)
{
    struct buffers *buffers = run->user;
    bool readable = !test->info->es || function_is_named(run->function, "Range");
    check_that(test, buffers->mapped != NULL, "the buffer is mapped");
    if (buffers->mapped && readable) {
        memcpy(buffers->bytes, buffers->mapped, BUFFER_SIZE);
        check_read(test, run);
    }
    test->gl->UnmapBuffer(TARGET);
}

static void use_buffer_between_draws(struct test *test)
{
    struct buffers buffers = {0};
    check_between_draws(test, (enum sp_gl_function)test->choices[0],
                        *(const struct command_steps *)test->data, &buffers);
}

#define ROW(list, prepare, finish)                                                                 \
    "after.buffer", use_buffer_between_draws,                                                      \
        &(const struct command_steps){prepare, issue, finish},                                     \
        .axes = {list}, .needs = {31, 30, "GL_ARB_copy_buffer"}, BETWEEN_DRAWS

const struct test_case after_buffers_cases[] = {
    {ROW(COMMAND_AXIS(WRITES), prepare_write, check_write)},
    {ROW(COMMAND_AXIS(READS), prepare_read, check_read)},
    {ROW(COMMAND_AXIS(MAPS), prepare_read, check_map)},
    {ROW(COMMAND_AXIS(INVALIDATIONS), prepare_read, NULL)},
    {0},
};

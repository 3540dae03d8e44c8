/* Wrappers of the calls that draw. */
#include "layer.h"

#define DRAW(name, parameters, arguments)                                                          \
    static void wrap##name parameters                                                              \
    {                                                                                              \
        struct call call = {.event = {.trigger = ON_DRAW, .function = "gl" #name, .mode = mode}};  \
        for (call_start(&call); call_next_pass(&call);)                                            \
            real.name arguments;                                                                   \
    }

#define RECT(name, type)                                                                           \
    static void wrap##name(type left, type bottom, type right, type top)                           \
    {                                                                                              \
        struct call call = {                                                                       \
            .event = {.trigger = ON_DRAW, .function = "gl" #name, .mode = GL_POLYGON}};            \
        for (call_start(&call); call_next_pass(&call);)                                            \
            real.name(left, bottom, right, top);                                                   \
    }

/* clang-format off */
#define ARRAYS GLenum mode, GLint first, GLsizei count
#define ELEMENTS GLenum mode, GLsizei count, GLenum type, const void *indices
#define RANGE GLenum mode, GLuint start, GLuint end, GLsizei count, GLenum type, const void *indices
#define LISTS GLenum mode, const GLsizei *counts, GLenum type, const void *const *indices, GLsizei n
#define DRAWS(X)                                                                                   \
    X(DrawArrays, (ARRAYS), (mode, first, count))                                                  \
    X(DrawArraysInstanced, (ARRAYS, GLsizei n), (mode, first, count, n))                           \
    X(DrawArraysInstancedBaseInstance, (ARRAYS, GLsizei n, GLuint base),                           \
      (mode, first, count, n, base))                                                               \
    X(DrawElements, (ELEMENTS), (mode, count, type, indices))                                      \
    X(DrawElementsBaseVertex, (ELEMENTS, GLint vertex), (mode, count, type, indices, vertex))      \
    X(DrawElementsInstanced, (ELEMENTS, GLsizei n), (mode, count, type, indices, n))               \
    X(DrawElementsInstancedBaseVertex, (ELEMENTS, GLsizei n, GLint vertex),                        \
      (mode, count, type, indices, n, vertex))                                                     \
    X(DrawElementsInstancedBaseInstance, (ELEMENTS, GLsizei n, GLuint base),                       \
      (mode, count, type, indices, n, base))                                                       \
    X(DrawElementsInstancedBaseVertexBaseInstance,                                                 \
      (ELEMENTS, GLsizei n, GLint vertex, GLuint base),                                            \
      (mode, count, type, indices, n, vertex, base))                                               \
    X(DrawRangeElements, (RANGE), (mode, start, end, count, type, indices))                        \
    X(DrawRangeElementsBaseVertex, (RANGE, GLint vertex),                                          \
      (mode, start, end, count, type, indices, vertex))                                            \
    X(MultiDrawArrays, (GLenum mode, const GLint *firsts, const GLsizei *counts, GLsizei n),       \
      (mode, firsts, counts, n))                                                                   \
    X(MultiDrawElements, (LISTS), (mode, counts, type, indices, n))                                \
    X(MultiDrawElementsBaseVertex, (LISTS, const GLint *vertices),                                 \
      (mode, counts, type, indices, n, vertices))                                                  \
    X(DrawArraysIndirect, (GLenum mode, const void *at), (mode, at))                               \
    X(DrawElementsIndirect, (GLenum mode, GLenum type, const void *at), (mode, type, at))          \
    X(MultiDrawArraysIndirect, (GLenum mode, const void *at, GLsizei n, GLsizei stride),           \
      (mode, at, n, stride))                                                                       \
    X(MultiDrawElementsIndirect,                                                                   \
      (GLenum mode, GLenum type, const void *at, GLsizei n, GLsizei stride),                       \
      (mode, type, at, n, stride))                                                                 \
    X(DrawTransformFeedback, (GLenum mode, GLuint object), (mode, object))

DRAWS(DRAW)
RECT(Rectf, GLfloat)
RECT(Rectd, GLdouble)
RECT(Recti, GLint)
RECT(Rects, GLshort)
/* clang-format on */

static bool has_passes(const struct call *call)
{
    return call->event.repeat || (call->event.next_pass && !call->event.one_pass);
}

static void wrap_begin(GLenum mode)
{
    struct context *context = current_context();
    if (context->in_begin_end || mode > GL_PATCHES || !context->compatibility) {
        real.Begin(mode); /* for its error */
        return;
    }
    struct call *call = &context->immediate;
    *call = (struct call){.event = {.trigger = ON_DRAW, .function = "glBegin", .mode = mode}};
    call_start(call);
    if (call->event.skip) {
        /* The vertices still have to be taken. */
        call->event.skip = false;
        call->event.used.scissor_test = true;
        call->event.used.scissor[2] = 0;
    }
    call_next_pass(call);
    if (has_passes(call)) {
        call->list = list_private_name();
        real.NewList(call->list, GL_COMPILE_AND_EXECUTE);
    }
    real.Begin(mode);
    context->in_begin_end = true;
}

static void wrap_end(void)
{
    struct context *context = current_context();
    struct call *call = &context->immediate;
    real.End();
    if (!context->in_begin_end)
        return;
    context->in_begin_end = false;
    if (has_passes(call))
        real.EndList();
    while (call_next_pass(call))
        issue_list(call);
    if (has_passes(call))
        real.DeleteLists(call->list, 1);
}

void wrap_draws(struct sp_gl *wrappers)
{
#define INSTALL(name, parameters, arguments) wrappers->name = wrap##name;
    DRAWS(INSTALL)
    wrappers->Rectf = wrapRectf;
    wrappers->Rectd = wrapRectd;
    wrappers->Recti = wrapRecti;
    wrappers->Rects = wrapRects;
    wrappers->Begin = wrap_begin;
    wrappers->End = wrap_end;
}

/* The calls with which each sender covers a tile. */
#include "cases/support/senders.h"

#include <string.h>

enum { HALF = TILE_VERTICES / 2, INSTANCES = 2, MAX_TILE_PIXELS = TILE_WIDTH * TILE_HEIGHT };

static void send_vertex(const struct sp_gl *gl, const struct sender *sender, int index)
{
    const float *vertex = sender->tiles->vertices[index];
    if (sender->function == SP_GL_VertexAttrib3fv)
        gl->VertexAttrib3fv(0, vertex);
    else if (sender->function == SP_GL_ArrayElement)
        gl->ArrayElement(index);
    else if (sender->function == SP_GL_EvalCoord2f)
        gl->EvalCoord2f(vertex[0], vertex[1]);
    else if (sender->function == SP_GL_EvalPoint2)
        gl->EvalPoint2((GLint)vertex[0], (GLint)vertex[1]);
    else
        gl->Vertex3fv(vertex);
}

static void send_immediately(const struct sp_gl *gl, const struct sender *sender, int first)
{
    /* The corners among the vertices of each half's two triangles. */
    static const int strip[] = {0, 1, 5, 2}, polygon[] = {6, 7, 10, 8};
    if (sender->flags & SENDER_STRIPS) {
        for (int half = 0; half < 2; half++) {
            gl->Begin(half ? GL_POLYGON : GL_TRIANGLE_STRIP);
            for (int i = 0; i < 4; i++)
                send_vertex(gl, sender, first + (half ? polygon : strip)[i]);
            gl->End();
        }
        return;
    }
    gl->Begin(GL_TRIANGLES);
    for (int i = 0; i < TILE_VERTICES; i++) {
        if (i == HALF && sender->function == SP_GL_PrimitiveRestartNV)
            gl->PrimitiveRestartNV();
        send_vertex(gl, sender, first + i);
    }
    gl->End();
}

/* The order of the corners gives the winding. */
static void send_rect(const struct sp_gl *gl, const struct sender *sender, struct rect rect,
                      enum winding winding)
{
    int from = rect.x + (winding == CLOCKWISE ? rect.width : 0);
    int to = rect.x + (winding == CLOCKWISE ? 0 : rect.width);
    switch (sender->function) {
#define RECT(function, type)                                                                       \
    case SP_GL_##function:                                                                         \
        gl->function((type)from, 0, (type)to, TILE_HEIGHT);                                        \
        break;                                                                                     \
    case SP_GL_##function##v:                                                                      \
        gl->function##v((const type[]){(type)from, 0}, (const type[]){(type)to, TILE_HEIGHT});     \
        break
        RECT(Rectd, GLdouble);
        RECT(Rectf, GLfloat);
        RECT(Recti, GLint);
        RECT(Rects, GLshort);
#undef RECT
    default:
        /* The quads of a mesh are clockwise if u and v grow with x and y. */
        gl->MapGrid2f(1, (float)to, (float)from, 1, 0, TILE_HEIGHT);
        gl->EvalMesh2(GL_FILL, 0, 1, 0, 1);
    }
}

static void send_points(const struct sp_gl *gl, const struct sender *sender, struct rect rect)
{
    if (sender->function == SP_GL_EvalMesh1) {
        gl->EvalMesh1(GL_POINT, rect.x, rect.x + rect.width - 1);
        return;
    }
    gl->Begin(GL_POINTS);
    for (int x = rect.x; x < rect.x + rect.width; x++) {
        if (sender->function == SP_GL_EvalPoint1)
            gl->EvalPoint1(x);
        else
            gl->EvalCoord1f((float)x);
    }
    gl->End();
}

static void send_image(struct test *test, const struct sender *sender, struct rect rect)
{
    const struct sp_gl *gl = test->gl;
    GLubyte ones[MAX_TILE_PIXELS * 4];
    memset(ones, 0xff, sizeof ones);
    gl->RasterPos2f((float)rect.x + 0.25F, 0.25F);
    if (sender->function == SP_GL_Bitmap) {
        gl->Bitmap(rect.width, rect.height, 0, 0, 0, 0, ones);
    } else if (sender->function == SP_GL_DrawPixels) {
        gl->DrawPixels(rect.width, rect.height, GL_RGBA, GL_UNSIGNED_BYTE, ones);
    } else {
        /* The source is the last tile, which is still black. */
        gl->CopyPixels(tiles_rect(sender->tiles, sender->tiles->count - 1).x, 0, rect.width,
                       rect.height, GL_COLOR);
        test->colour = BLACK;
    }
    expect_fragments(test, rect, FACING_FRONT);
    test->colour = WHITE;
}

#define SEND(function, times, arguments)                                                           \
    case SP_GL_##function:                                                                         \
        gl->function arguments;                                                                    \
        return times

/* These return how many times they cover the tile, or 0 if the function is not one of theirs. */
static int send_arrays(const struct sp_gl *gl, const struct sender *sender, int tile)
{
    const GLenum mode = GL_TRIANGLES, modes[] = {mode, mode}, type = GL_UNSIGNED_SHORT;
    const GLint first = tile * TILE_VERTICES, firsts[] = {first, first + HALF};
    const GLsizei count = TILE_VERTICES, counts[] = {HALF, HALF};
    const GLuint list = sender->lists + (GLuint)tile, last = (GLuint)(first + count - 1);
    const uintptr_t base = sender->flags & SENDER_CLIENT ? (uintptr_t)sender->indices : 0;
    const void *indices = (const void *)(base + (size_t)first * sizeof(GLushort));
    const void *const halves[] = {indices,
                                  (const void *)((uintptr_t)indices + sizeof(GLushort[HALF]))};
    const void *const starts[] = {(const void *)base, (const void *)base};
    const GLsizei stride = sizeof(GLuint[INDIRECT_WORDS]);
    const void *command = (const void *)((size_t)tile * 3 * stride);
    const void *commands = (const void *)((uintptr_t)command + stride);
    switch (sender->function) {
        SEND(CallList, 1, (list));
        SEND(CallLists, 1, (1, GL_UNSIGNED_INT, &list));
        SEND(DrawArrays, 1, (mode, first, count));
        SEND(DrawElements, 1, (mode, count, type, indices));
        SEND(DrawRangeElements, 1, (mode, (GLuint)first, last, count, type, indices));
        SEND(MultiDrawArrays, 1, (mode, firsts, counts, 2));
        SEND(MultiDrawElements, 1, (mode, counts, type, halves, 2));
        SEND(DrawElementsBaseVertex, 1, (mode, count, type, *starts, first));
        SEND(DrawRangeElementsBaseVertex, 1, (mode, 0, count - 1, count, type, *starts, first));
        SEND(MultiDrawElementsBaseVertex, 1, (mode, counts, type, starts, 2, firsts));
        SEND(MultiModeDrawArraysIBM, 1, (modes, firsts, counts, 2, sizeof *modes));
        SEND(MultiModeDrawElementsIBM, 1, (modes, counts, type, halves, 2, sizeof *modes));
        SEND(DrawArraysInstanced, INSTANCES, (mode, first, count, INSTANCES));
        SEND(DrawArraysInstancedBaseInstance, INSTANCES, (mode, first, count, INSTANCES, 1));
        SEND(DrawElementsInstanced, INSTANCES, (mode, count, type, indices, INSTANCES));
        SEND(DrawElementsInstancedBaseInstance, INSTANCES,
             (mode, count, type, indices, INSTANCES, 1));
        SEND(DrawElementsInstancedBaseVertex, INSTANCES,
             (mode, count, type, *starts, INSTANCES, first));
        SEND(DrawElementsInstancedBaseVertexBaseInstance, INSTANCES,
             (mode, count, type, *starts, INSTANCES, first, 1));
        SEND(DrawArraysIndirect, 1, (mode, command));
        SEND(DrawElementsIndirect, 1, (mode, type, command));
        SEND(MultiDrawArraysIndirect, 1, (mode, commands, 2, stride));
        SEND(MultiDrawElementsIndirect, 1, (mode, type, commands, 2, stride));
        SEND(MultiDrawArraysIndirectCount, 1, (mode, commands, 0, 2, stride));
        SEND(MultiDrawElementsIndirectCount, 1, (mode, type, commands, 0, 2, stride));
    default:
        return 0;
    }
}

static int send_feedback(const struct sp_gl *gl, const struct sender *sender, int tile)
{
    const GLuint object = sender->feedback;
    gl->VertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0,
                            (const void *)((size_t)tile * sizeof(float[TILE_VERTICES][3])));
    switch (sender->function) {
        SEND(DrawTransformFeedback, 1, (GL_TRIANGLES, object));
        SEND(DrawTransformFeedbackInstanced, INSTANCES, (GL_TRIANGLES, object, INSTANCES));
        SEND(DrawTransformFeedbackStream, 1, (GL_TRIANGLES, object, 0));
        SEND(DrawTransformFeedbackStreamInstanced, INSTANCES, (GL_TRIANGLES, object, 0, INSTANCES));
    default:
        return 0;
    }
}

void sender_send(struct test *test, const struct sender *sender, int tile)
{
    const struct sp_gl *gl = test->gl;
    enum sp_gl_function function = sender->function;
    struct rect rect = tiles_rect(sender->tiles, tile);
    int times = 1;
    if (function == SP_GL_Bitmap || function == SP_GL_DrawPixels || function == SP_GL_CopyPixels) {
        send_image(test, sender, rect);
        return;
    }
    if (function == SP_GL_EvalCoord1f || function == SP_GL_EvalPoint1 ||
        function == SP_GL_EvalMesh1) {
        send_points(gl, sender, rect);
        expect_fragments(test, (struct rect){rect.x, SENDER_ROW, rect.width, 1}, FACING_FRONT);
        return;
    }
    if (function == SP_GL_EvalMesh2 || strstr(sp_gl_function_name((int)function), "glRect")) {
        for (enum winding winding = COUNTER_CLOCKWISE; winding <= CLOCKWISE; winding++)
            send_rect(gl, sender, tiles_half(sender->tiles, tile, winding), winding);
    } else if (sender->feedback) {
        times = send_feedback(gl, sender, tile);
    } else if (!(times = send_arrays(gl, sender, tile))) {
        send_immediately(gl, sender, tile * TILE_VERTICES);
        times = 1;
    }
    while (times--)
        tiles_expect(test, sender->tiles, tile);
}

#include "cases/support/tile_draws.h"

#include "base/memory.h"
#include "target/painter.h"

#include <stdlib.h>
#include <string.h>

struct rect tiles_rect(const struct tile_draws *tiles, int tile)
{
    return (struct rect){tile * tiles->width, 0, tiles->width, TILE_HEIGHT};
}

struct rect tiles_half(const struct tile_draws *tiles, int tile, enum winding winding)
{
    int half = tiles->width / 2;
    return (struct rect){tile * tiles->width + (winding == CLOCKWISE ? half : 0), 0, half,
                         TILE_HEIGHT};
}

void tiles_load(struct test *test, struct tile_draws *tiles, int width)
{
    float points[MAX_TILES * TILE_VERTICES * 2], *next = points;
    int count = test->canvas->whole.width / width;
    tiles->width = width;
    tiles->count = count < MAX_TILES ? count : MAX_TILES;
    for (int tile = 0; tile < tiles->count; tile++)
        for (enum winding winding = COUNTER_CLOCKWISE; winding <= CLOCKWISE; winding++)
            next = rect_points(next, tiles_half(tiles, tile, winding), winding);
    load_vertices(test, points, tiles->count * TILE_VERTICES, &tiles->vertices[0][0]);
}

void tiles_expect(struct test *test, const struct tile_draws *tiles, int tile)
{
    for (enum winding winding = COUNTER_CLOCKWISE; winding <= CLOCKWISE; winding++)
        expect_rect(test, tiles_half(tiles, tile, winding), winding);
}

void tiles_draw(struct test *test, const struct tile_draws *tiles, int tile)
{
    test->gl->DrawArrays(GL_TRIANGLES, tile * TILE_VERTICES, TILE_VERTICES);
    tiles_expect(test, tiles, tile);
}

GLuint make_buffer_with(struct test *test, GLenum target, const void *data, size_t size)
{
    GLuint buffer = 0;
    test->gl->GenBuffers(1, &buffer);
    test->gl->BindBuffer(target, buffer);
    test->gl->BufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
    return buffer;
}

void use_position_capture(struct test *test, int tiles)
{
    const struct sp_gl *gl = test->gl;
    static const char start[] = "void main() {";
    char *vertex, *fragment;
    GLint outputs = 0;
    sp_painter_sources(test->info, SP_COLOUR_WHITE, &vertex, &fragment);
    /* Three floats, like a vertex of the array: Mesa finds the number of vertices that a draw from
     * transform feedback has by dividing by the array's stride. */
    const char *body = strstr(vertex, start);
    char *capturing =
        sp_format("%.*s%s vec3 captured;\n%s captured = position.xyz;%s", (int)(body - vertex),
                  vertex, test->info->core ? "out" : "varying", start, body + strlen(start));
    GLuint program = use_program(test, capturing, fragment);
    free(capturing);
    free(vertex);
    free(fragment);
    if (!program)
        return;
    gl->GetProgramiv(program, GL_TRANSFORM_FEEDBACK_VARYINGS, &outputs);
    if (!outputs) {
        gl->TransformFeedbackVaryings(program, 1, (const GLchar *const[]){"captured"},
                                      GL_INTERLEAVED_ATTRIBS);
        gl->LinkProgram(program);
    }
    gl->BindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                       make_buffer_with(test, GL_TRANSFORM_FEEDBACK_BUFFER, NULL,
                                        (size_t)tiles * sizeof(float[TILE_VERTICES][3])));
}

bool require_function(struct test *test, enum sp_gl_function function)
{
    return test_offers(test, function)
               ? test_running(test)
               : test_skip(test, "needs %s", sp_gl_function_name((int)function));
}

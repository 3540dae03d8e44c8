/* Every way of drawing goes through the stencil test with the current state, and primitives
 * take effect one after the other, in order (GL 4.6 section 2.1). */
#include "cases/support/scene.h"
#include "cases/support/tile_draws.h"

#include "base/memory.h"

#include <stdlib.h>

enum draw_call {
    ARRAYS,
    ELEMENTS,
    RANGE_ELEMENTS,
    MULTI_ARRAYS,
    MULTI_ELEMENTS,
    ARRAYS_INSTANCED,
    ELEMENTS_INSTANCED,
    BASE_VERTEX,
    BASE_INSTANCE,
    ARRAYS_INDIRECT,
    ELEMENTS_INDIRECT,
    MULTI_INDIRECT,
    BEGIN_END,
    RECT,
};

enum { INSTANCES = 3 };

static void bind_new_buffer(const struct sp_gl *gl, GLenum target, const void *data, size_t size)
{
    GLuint buffer = 0;
    gl->GenBuffers(1, &buffer);
    gl->BindBuffer(target, buffer);
    gl->BufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
}

/* Each of these draws the six vertices that are loaded, and returns how many times. */
static int draw_indexed(struct test *test, enum draw_call call)
{
    static const GLushort order[] = {3, 4, 5, 0, 1, 2};
    const struct sp_gl *gl = test->gl;
    bool buffered = sp_gl_is(test->info, 20, 20);
    const void *indices = buffered ? NULL : order;
    if (buffered)
        bind_new_buffer(gl, GL_ELEMENT_ARRAY_BUFFER, order, sizeof order);
    if (call == ELEMENTS) {
        gl->DrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_SHORT, indices);
    } else if (call == RANGE_ELEMENTS) {
        gl->DrawRangeElements(GL_TRIANGLES, 0, 5, 6, GL_UNSIGNED_SHORT, indices);
    } else if (call == MULTI_ELEMENTS) {
        gl->MultiDrawElements(GL_TRIANGLES, (const GLsizei[]){6, 6}, GL_UNSIGNED_SHORT,
                              (const void *const[]){indices, indices}, 2);
        return 2;
    } else if (call == ELEMENTS_INSTANCED) {
        gl->DrawElementsInstanced(GL_TRIANGLES, 6, GL_UNSIGNED_SHORT, indices, INSTANCES);
        return INSTANCES;
    } else if (call == BASE_VERTEX) {
        gl->DrawElementsBaseVertex(GL_TRIANGLES, 6, GL_UNSIGNED_SHORT, indices, 0);
    } else {
        bind_new_buffer(gl, GL_DRAW_INDIRECT_BUFFER, (const GLuint[]){6, 1, 0, 0, 0}, 20);
        gl->DrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_SHORT, NULL);
    }
    return 1;
}

static int draw_through(struct test *test, enum draw_call call, const float *vertices)
{
    static const GLuint commands[] = {6, 1, 0, 0, 6, 1, 0, 0};
    const struct sp_gl *gl = test->gl;
    switch (call) {
    case ARRAYS:
        gl->DrawArrays(GL_TRIANGLES, 3, 3);
        gl->DrawArrays(GL_TRIANGLES, 0, 3);
        return 1;
    case MULTI_ARRAYS:
        gl->MultiDrawArrays(GL_TRIANGLES, (const GLint[]){0, 0}, (const GLsizei[]){6, 6}, 2);
        return 2;
    case ARRAYS_INSTANCED:
        gl->DrawArraysInstanced(GL_TRIANGLES, 0, 6, INSTANCES);
        return INSTANCES;
    case BASE_INSTANCE:
        gl->DrawArraysInstancedBaseInstance(GL_TRIANGLES, 0, 6, INSTANCES, 1);
        return INSTANCES;
    case ARRAYS_INDIRECT:
        bind_new_buffer(gl, GL_DRAW_INDIRECT_BUFFER, commands, sizeof commands);
        gl->DrawArraysIndirect(GL_TRIANGLES, NULL);
        return 1;
    case MULTI_INDIRECT:
        bind_new_buffer(gl, GL_DRAW_INDIRECT_BUFFER, commands, sizeof commands);
        gl->MultiDrawArraysIndirect(GL_TRIANGLES, NULL, 2, 0);
        return 2;
    case BEGIN_END:
        gl->Begin(GL_TRIANGLES);
        for (int i = 0; i < 6; i++)
            gl->Vertex3f(vertices[3 * i], vertices[3 * i + 1], vertices[3 * i + 2]);
        gl->End();
        return 1;
    case RECT:
        gl->Rectf(vertices[0], vertices[1], vertices[3], vertices[4] + vertices[7] - vertices[1]);
        return 1;
    default:
        return draw_indexed(test, call);
    }
}

/* glRect takes two opposite corners, whose order gives the winding. */
static void draw_half(struct test *test, enum draw_call call, struct rect rect,
                      enum winding winding)
{
    float points[12], vertices[18];
    if (call == RECT && winding == CLOCKWISE)
        rect_points(points, (struct rect){rect.x + rect.width, rect.y, -rect.width, rect.height},
                    COUNTER_CLOCKWISE);
    else
        rect_points(points, rect, winding);
    load_vertices(test, points, 6, vertices);
    for (int times = draw_through(test, call, vertices); times > 0; times--)
        expect_rect(test, rect, winding);
}

static void draw_with_call(struct test *test)
{
    enum draw_call call = (enum draw_call)test->choices[0];
    int state = 0;

    for (bool more = true; more; state++) {
        struct rect half = {state * TILE_WIDTH, 0, TILE_WIDTH / 2, TILE_HEIGHT};
        more = use_typical_state(test, state);
        set_enabled(test, GL_STENCIL_TEST, more);
        draw_half(test, call, half, COUNTER_CLOCKWISE);
        half.x += half.width;
        draw_half(test, call, half, CLOCKWISE);
    }
    check_canvas(test);
}

/* Draws `count` rectangles over one another in one call, with windings from a seeded sequence. */
static void draw_stack(struct test *test, int count, bool mixed)
{
    float *points = sp_alloc((size_t)count, sizeof(float[12])), *next = points;
    uint64_t seed = 1;
    for (int i = 0; i < count; i++) {
        enum winding winding = mixed && random_next(&seed) % 2 ? CLOCKWISE : COUNTER_CLOCKWISE;
        struct rect rect = {i % 5, 0, test->canvas->whole.width - i % 7, TILE_HEIGHT};
        next = rect_points(next, rect, winding);
        expect_rect(test, rect, winding);
    }
    paint_vertices(test, GL_TRIANGLES, points, 6 * count);
    free(points);
    check_and_seed(test);
}

static void overlap_in_one_call(struct test *test)
{
    use_busy_state(test);
    draw_stack(test, 9, true);
    for (enum sref_op op = SREF_INCR; (int)op < op_count(test); op++) {
        test_note(test, "with many rectangles over one another, in one call");
        use_face(test, simple_face(test, SREF_ALWAYS, SREF_KEEP, op, op));
        draw_stack(test, 40, false);
        draw_stack(test, 301, false);
    }
}

/* Shadow volumes: the order matters only because the counts saturate. */
static void count_faces_in_one_call(struct test *test)
{
    enum sref_op up = (enum sref_op)test->choices[0], down = up + 1;
    use_faces(test, simple_face(test, SREF_ALWAYS, SREF_KEEP, down, up),
              simple_face(test, SREF_ALWAYS, SREF_KEEP, up, down));
    test->gl->DepthMask(GL_FALSE);
    set_colour_writes(test, false);
    draw_stack(test, 200, true);
}

static void draw_many_times(struct test *test)
{
    struct sref_face face = simple_face(test, SREF_NOTEQUAL, SREF_DECR, SREF_INCR, SREF_INCR);
    use_face(test, face);
    for (int i = 0; i < 5000; i++) {
        if (i % 3 == 0) {
            face.ref = (int32_t)((unsigned)i * 7 & test->canvas->max);
            test->gl->StencilFunc(GL_NOTEQUAL, face.ref, face.value_mask);
        }
        draw_rect(test, (struct rect){i % 64, i / 64 % 16, 1, 1}, (enum winding)(i / 5 % 2));
    }
    check_canvas(test);
}

/* A driver keeps an object for each combination of depth, stencil and alpha state, and throws some
 * away once it has thousands. Every fragment passes these alpha tests, and no driver needs to
 * compile anything for a new alpha ref. */
static void draw_with_many_states(struct test *test)
{
    enum { STATES = 5000, ROUNDS = 2 };
    struct tile_draws tiles;
    use_face(test, simple_face(test, SREF_NOTEQUAL, SREF_DECR, SREF_INVERT, SREF_INCR));
    tiles_load(test, &tiles, 2);
    test->gl->DepthMask(GL_FALSE);
    test->gl->Enable(GL_ALPHA_TEST);
    for (int i = 0; i < STATES * ROUNDS; i++) {
        test->gl->AlphaFunc(GL_GREATER, (float)(i % STATES) / (2 * STATES));
        tiles_draw(test, &tiles, i % tiles.count);
    }
    test->gl->Disable(GL_ALPHA_TEST);
    check_canvas(test);
}

#define INSTANCING "GL_ARB_draw_instanced GL_EXT_draw_instanced GL_EXT_instanced_arrays"

static const struct choice calls[] = {
    {"elements", ELEMENTS},
    {"arrays", ARRAYS},
    {"range_elements", RANGE_ELEMENTS, {12, 30, "GL_EXT_draw_range_elements"}},
    {"multi_arrays", MULTI_ARRAYS, {14, 0, "GL_EXT_multi_draw_arrays"}},
    {"multi_elements", MULTI_ELEMENTS, {14, 0, "GL_EXT_multi_draw_arrays"}},
    {"arrays_instanced", ARRAYS_INSTANCED, {31, 30, INSTANCING}},
    {"elements_instanced", ELEMENTS_INSTANCED, {31, 30, INSTANCING}},
    {"base_vertex",
     BASE_VERTEX,
     {32, 32,
      "GL_ARB_draw_elements_base_vertex GL_EXT_draw_elements_base_vertex "
      "GL_OES_draw_elements_base_vertex"}},
    {"base_instance", BASE_INSTANCE, {42, 0, "GL_ARB_base_instance GL_EXT_base_instance"}},
    {"arrays_indirect", ARRAYS_INDIRECT, {40, 31, "GL_ARB_draw_indirect"}},
    {"elements_indirect", ELEMENTS_INDIRECT, {40, 31, "GL_ARB_draw_indirect"}},
    {"multi_indirect",
     MULTI_INDIRECT,
     {43, 0, "GL_ARB_multi_draw_indirect GL_EXT_multi_draw_indirect"}},
    {0}};
static const struct choice old_calls[] = {{"begin_end", BEGIN_END}, {"rect", RECT}, {0}};
static const struct choice counts[] = {
    {"saturating", SREF_INCR}, {"wrapping", SREF_INCR_WRAP}, {0}};

const struct test_case draws_cases[] = {
    {"draw.call", draw_with_call, .axes = {calls}, .width = 5 * TILE_WIDTH, .quick = QUICK_ALL},
    {"draw.call", draw_with_call, .axes = {old_calls}, .contexts = CONTEXT_COMPAT,
     .width = 5 * TILE_WIDTH, .quick = QUICK_ALL},
    {"draw.overlap", overlap_in_one_call, .states = 6},
    {"draw.volume", count_faces_in_one_call, .axes = {counts}, .needs = NEEDS_SEPARATE,
     .quick = QUICK_FIRST},
    {"draw.many", draw_many_times, .width = TILE_WIDTH},
    {"draw.many_states", draw_with_many_states, .contexts = CONTEXT_COMPAT, .width = TILE_WIDTH,
     .states = 20},
    {0},
};

/* The list of senders, and the state that each needs. sender_calls.c has their calls. */
#include "cases/support/senders.h"

#include "target/painter.h"

#include <string.h>

#define FIXED(function) (SP_GL_##function | SENDER_FIXED)
/* The reference driver is a GL 1.1 without evaluators, or the glRect functions that take arrays. */
#define FROM_1_2(function) FIXED(function), .needs = {12}

const struct choice listable_senders[] = {
    {"begin_end", FIXED(End)},
    {"begin_end_strips", FIXED(End) | SENDER_STRIPS},
    {"vertex_attrib", SP_GL_VertexAttrib3fv},
    {"primitive_restart_nv", FIXED(PrimitiveRestartNV)},
    {"array_element", FIXED(ArrayElement)},
    {"rectd", FIXED(Rectd)},
    {"rectdv", FROM_1_2(Rectdv)},
    {"rectf", FIXED(Rectf)},
    {"rectfv", FROM_1_2(Rectfv)},
    {"recti", FIXED(Recti)},
    {"rectiv", FROM_1_2(Rectiv)},
    {"rects", FIXED(Rects)},
    {"rectsv", FROM_1_2(Rectsv)},
    {"eval_coord1f", FROM_1_2(EvalCoord1f)},
    {"eval_coord2f", FROM_1_2(EvalCoord2f)},
    {"eval_point1", FROM_1_2(EvalPoint1)},
    {"eval_point2", FROM_1_2(EvalPoint2)},
    {"eval_mesh1", FROM_1_2(EvalMesh1)},
    {"eval_mesh2", FROM_1_2(EvalMesh2)},
    {"call_list", FIXED(CallList)},
    {"call_lists", FIXED(CallLists)},
    {"draw_arrays", SP_GL_DrawArrays},
    {"draw_arrays_client", SP_GL_DrawArrays | SENDER_CLIENT},
    {"draw_arrays_fixed", FIXED(DrawArrays) | SENDER_CLIENT},
    {"draw_elements", SP_GL_DrawElements},
    {"draw_elements_client", SP_GL_DrawElements | SENDER_CLIENT},
    {"draw_elements_fixed", FIXED(DrawElements) | SENDER_CLIENT},
    {"draw_range_elements", SP_GL_DrawRangeElements},
    {"multi_draw_arrays", SP_GL_MultiDrawArrays},
    {"multi_draw_elements", SP_GL_MultiDrawElements},
    {0}};

const struct choice image_senders[] = {{"bitmap", FIXED(Bitmap)},
                                       {"draw_pixels", FIXED(DrawPixels)},
                                       {"copy_pixels", FIXED(CopyPixels)},
                                       {0}};

const struct choice unlistable_senders[] = {
    {"draw_elements_base_vertex", SP_GL_DrawElementsBaseVertex},
    {"draw_range_elements_base_vertex", SP_GL_DrawRangeElementsBaseVertex},
    {"multi_draw_elements_base_vertex", SP_GL_MultiDrawElementsBaseVertex},
    {"multi_mode_draw_arrays_ibm", SP_GL_MultiModeDrawArraysIBM},
    {"multi_mode_draw_elements_ibm", SP_GL_MultiModeDrawElementsIBM},
    {"draw_arrays_instanced", SP_GL_DrawArraysInstanced},
    {"draw_arrays_instanced_base_instance", SP_GL_DrawArraysInstancedBaseInstance},
    {"draw_elements_instanced", SP_GL_DrawElementsInstanced},
    {"draw_elements_instanced_base_instance", SP_GL_DrawElementsInstancedBaseInstance},
    {"draw_elements_instanced_base_vertex", SP_GL_DrawElementsInstancedBaseVertex},
    {"draw_elements_instanced_base_vertex_base_instance",
     SP_GL_DrawElementsInstancedBaseVertexBaseInstance},
    {"draw_arrays_indirect", SP_GL_DrawArraysIndirect},
    {"draw_elements_indirect", SP_GL_DrawElementsIndirect},
    {"multi_draw_arrays_indirect", SP_GL_MultiDrawArraysIndirect},
    {"multi_draw_elements_indirect", SP_GL_MultiDrawElementsIndirect},
    {"multi_draw_arrays_indirect_count", SP_GL_MultiDrawArraysIndirectCount},
    {"multi_draw_elements_indirect_count", SP_GL_MultiDrawElementsIndirectCount},
    {"draw_transform_feedback", SP_GL_DrawTransformFeedback},
    {"draw_transform_feedback_instanced", SP_GL_DrawTransformFeedbackInstanced},
    {"draw_transform_feedback_stream", SP_GL_DrawTransformFeedbackStream},
    {"draw_transform_feedback_stream_instanced", SP_GL_DrawTransformFeedbackStreamInstanced},
    {0}};

static bool is_named(const struct sender *sender, const char *part)
{
    return strstr(sp_gl_function_name((int)sender->function), part);
}

bool sender_require(struct test *test, int value)
{
    enum sp_gl_function function = (enum sp_gl_function)(value & SENDER_FUNCTION);
    bool compatibility = !test->info->es && !test->info->core;
    if ((value & SENDER_FIXED || function == SP_GL_VertexAttrib3fv) && !compatibility)
        return test_skip(test, "needs a compatibility context");
    if (value & SENDER_CLIENT && test->info->core)
        return test_skip(test, "needs a compatibility or ES context");
    if (!(value & SENDER_FIXED) && (value & SENDER_CLIENT || function == SP_GL_VertexAttrib3fv))
        REQUIRE(test, NEEDS_SHADERS);
    /* In ES, the extensions for a base vertex extend only the draws that the context has. */
    if (function == SP_GL_DrawRangeElementsBaseVertex ||
        function == SP_GL_DrawElementsInstancedBaseVertex)
        REQUIRE(test, {12, 30, NULL});
    if (function == SP_GL_MultiDrawElementsBaseVertex && test->info->es)
        REQUIRE(test, {0, 0, "GL_EXT_multi_draw_arrays"});
    return require_function(test, function);
}

/* Some commands take only integers, so fixed function has its vertices in pixels. */
static void use_pixel_coordinates(struct test *test, struct tile_draws *tiles)
{
    const struct rect *whole = &test->canvas->whole;
    for (int half = 0; half < 2 * tiles->count; half++) {
        enum winding winding = (enum winding)(half % 2);
        float points[12];
        rect_points(points, tiles_half(tiles, half / 2, winding), winding);
        for (int i = 0; i < 6; i++)
            memcpy(tiles->vertices[half * 6 + i], &points[2 * i], sizeof(float[2]));
    }
    sp_painter_vertices(test->painter, &tiles->vertices[0][0], tiles->count * TILE_VERTICES);
    use_fixed_function(test);
    test->gl->Color4f(1, 1, 1, 1);
    test->gl->Ortho(0, whole->width, 0, whole->height, -1, 1);
}

static void set_arrays(struct test *test, const struct sender *sender)
{
    const struct sp_gl *gl = test->gl;
    const void *pointer = sender->flags & SENDER_CLIENT ? sender->tiles->vertices : NULL;
    if (sender->flags & SENDER_CLIENT) {
        if (test->painter->vertex_array)
            gl->BindVertexArray(0);
        gl->BindBuffer(GL_ARRAY_BUFFER, 0);
    }
    if (sender->flags & SENDER_FIXED) {
        gl->DisableVertexAttribArray(0);
        gl->VertexPointer(3, GL_FLOAT, 0, pointer);
        gl->EnableClientState(GL_VERTEX_ARRAY);
    } else if (sender->flags & SENDER_CLIENT) {
        gl->VertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, pointer);
        gl->EnableVertexAttribArray(0);
    }
}

/* Each maps its parameters to the same numbers in pixels. The curve runs through pixel centres. */
static void set_evaluator(struct test *test, bool surface)
{
    const struct sp_gl *gl = test->gl;
    int width = test->canvas->whole.width;
    const float w = (float)width, h = TILE_HEIGHT, y = SENDER_ROW + 0.5F;
    if (surface) {
        gl->Map2f(GL_MAP2_VERTEX_3, 0, w, 3, 2, 0, h, 6, 2,
                  (const float[]){0, 0, 0, w, 0, 0, 0, h, 0, w, h, 0});
        gl->MapGrid2f(width, 0, w, TILE_HEIGHT, 0, h);
    } else {
        gl->Map1f(GL_MAP1_VERTEX_3, 0, w, 3, 2, (const float[]){0.5F, y, 0, w + 0.5F, y, 0});
        gl->MapGrid1f(width, 0, w);
    }
    gl->Enable(surface ? GL_MAP2_VERTEX_3 : GL_MAP1_VERTEX_3);
}

static void compile_lists(struct test *test, struct sender *sender)
{
    const struct sp_gl *gl = test->gl;
    sender->lists = gl->GenLists(sender->tiles->count);
    for (int tile = 0; tile < sender->tiles->count; tile++) {
        gl->NewList(sender->lists + (GLuint)tile, GL_COMPILE);
        gl->Begin(GL_TRIANGLES);
        for (int i = 0; i < TILE_VERTICES; i++)
            gl->Vertex3fv(sender->tiles->vertices[tile * TILE_VERTICES + i]);
        gl->End();
        gl->EndList();
    }
}

/* A command for each half of a tile, and one for the whole. The last two words are 0, so they suit
 * draws both with and without indices. */
static void store_commands(struct test *test, const struct sender *sender)
{
    GLuint commands[MAX_TILES][3][INDIRECT_WORDS] = {0};
    for (int i = 0; i < 3 * sender->tiles->count; i++) {
        GLuint *command = commands[i / 3][i % 3];
        command[0] = i % 3 ? TILE_VERTICES / 2 : TILE_VERTICES;
        command[1] = 1;
        command[2] = (GLuint)(i / 3 * TILE_VERTICES + (i % 3 == 2 ? TILE_VERTICES / 2 : 0));
    }
    make_buffer_with(test, GL_DRAW_INDIRECT_BUFFER, commands,
                     (size_t)sender->tiles->count * sizeof *commands);
    if (is_named(sender, "Count"))
        make_buffer_with(test, GL_PARAMETER_BUFFER, &(GLuint){2}, sizeof(GLuint));
}

/* Only the number of vertices that are captured matters. */
static void capture_one_tile(struct test *test, struct sender *sender)
{
    const struct sp_gl *gl = test->gl;
    GLuint program = test->shadow.program;
    gl->GenTransformFeedbacks(1, &sender->feedback);
    gl->BindTransformFeedback(GL_TRANSFORM_FEEDBACK, sender->feedback);
    use_position_capture(test, 1);
    gl->Enable(GL_RASTERIZER_DISCARD);
    gl->BeginTransformFeedback(GL_TRIANGLES);
    gl->DrawArrays(GL_TRIANGLES, 0, TILE_VERTICES);
    gl->EndTransformFeedback();
    gl->Disable(GL_RASTERIZER_DISCARD);
    gl->BindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0);
    gl->UseProgram(program);
}

void sender_open(struct test *test, struct sender *sender, int value, struct tile_draws *tiles)
{
    *sender = (struct sender){(enum sp_gl_function)(value & SENDER_FUNCTION), value, tiles};
    if (!test->painter->program)
        sender->flags |= SENDER_CLIENT;
    for (int i = 0; i < tiles->count * TILE_VERTICES; i++)
        sender->indices[i] = (GLushort)i;
    if (value & SENDER_FIXED)
        use_pixel_coordinates(test, tiles);
    if (test->painter->program)
        set_arrays(test, sender);
    if (is_named(sender, "Elements") && !(sender->flags & SENDER_CLIENT))
        make_buffer_with(test, GL_ELEMENT_ARRAY_BUFFER, sender->indices,
                         (size_t)tiles->count * sizeof(GLushort[TILE_VERTICES]));
    if (is_named(sender, "Eval"))
        set_evaluator(test, is_named(sender, "2"));
    if (is_named(sender, "CallList"))
        compile_lists(test, sender);
    if (is_named(sender, "Indirect"))
        store_commands(test, sender);
    if (is_named(sender, "TransformFeedback"))
        capture_one_tile(test, sender);
}

void sender_close(struct test *test, const struct sender *sender)
{
    const struct sp_gl *gl = test->gl;
    if (sender->lists)
        gl->DeleteLists(sender->lists, sender->tiles->count);
    if (sender->feedback)
        gl->DeleteTransformFeedbacks(1, &sender->feedback);
    if (sender->flags & SENDER_FIXED) {
        gl->LoadIdentity();
        gl->DisableClientState(GL_VERTEX_ARRAY);
    } else if (sender->flags & SENDER_CLIENT && test->painter->program) {
        gl->DisableVertexAttribArray(0);
    }
    if (is_named(sender, "Elements") && !(sender->flags & SENDER_CLIENT))
        gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
    use_plain_program(test);
}

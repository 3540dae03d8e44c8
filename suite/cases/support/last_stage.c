#include "cases/support/last_stage.h"

#include "base/text.h"
#include "surface/access.h"

#include <stdlib.h>

const char passing_control_shader[] =
    "layout(vertices = 3) out;\nvoid main()\n{\n"
    "    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;\n"
    "    gl_TessLevelOuter[0] = gl_TessLevelOuter[1] = 2.0;\n"
    "    gl_TessLevelOuter[2] = gl_TessLevelOuter[3] = 2.0;\n"
    "    gl_TessLevelInner[0] = gl_TessLevelInner[1] = 2.0;\n}";

/* The index travels as the z of the position. */
GLuint use_indexing_program(struct test *test, enum last_stage stage, const char *output)
{
    static const struct {
        struct needs needs;
        const char *layout, *body;
    } stages[] = {
        {{0}, "", "put(position);"},
        {NEEDS_TESSELLATION_SHADERS, "layout(triangles, ccw) in;",
         "put(gl_TessCoord.x * gl_in[0].gl_Position + gl_TessCoord.y * gl_in[1].gl_Position +\n"
         "        gl_TessCoord.z * gl_in[2].gl_Position);"},
        {NEEDS_GEOMETRY_SHADERS,
         "layout(triangles) in;\nlayout(triangle_strip, max_vertices = 3) out;",
         "for (int i = 0; i < 3; i++) { put(gl_in[i].gl_Position); EmitVertex(); }"},
    };
    if (!test_require(test, stages[stage].needs))
        return 0;
    char *source = sp_format("%s\nvoid put(vec4 p)\n{\n    gl_Position = vec4(p.xy, 0.0, 1.0);\n"
                             "    %s = int(p.z + 0.5);\n}\nvoid main()\n{\n    %s\n}",
                             stages[stage].layout, output, stages[stage].body);
    GLuint program = glsl_use(
        test, (struct glsl_program){
                  STAGE_EXTENSIONS " GL_ARB_viewport_array GL_OES_viewport_array "
                                   "GL_ARB_shader_viewport_layer_array GL_AMD_vertex_shader_layer "
                                   "GL_AMD_vertex_shader_viewport_index",
                  .vertex = stage == LAST_IS_VERTEX ? source : NULL,
                  .control = stage == LAST_IS_EVALUATION ? passing_control_shader : NULL,
                  .evaluation = stage == LAST_IS_EVALUATION ? source : NULL,
                  .geometry = stage == LAST_IS_GEOMETRY ? source : NULL});
    free(source);
    return program;
}

void paint_indexed_halves(struct test *test, enum last_stage stage, int first, int end)
{
    static const struct surface halves = {.width = 2, .height = 1};
    int count = 2 * (end - first);
    float *vertices = sp_alloc((size_t)count, sizeof(float[6][3]));
    for (int i = 0; i < count; i++) {
        int index = first + i / 2;
        surface_corners(&halves, (struct rect){i % 2, 0, 1, 1}, (float)(index + 1) / 2,
                        (index + i) % 2, &vertices[i * 6 * 3]);
    }
    set_draw_colour(test, test->colour);
    sp_painter_vertices(test->painter, vertices, count * 6);
    test->gl->DrawArrays(stage == LAST_IS_EVALUATION ? GL_PATCHES : GL_TRIANGLES, 0, count * 6);
    free(vertices);
}

void expect_indexed_halves(struct test *test, struct rect viewport, int index)
{
    viewport.width /= 2;
    for (int half = 0; half < 2; half++, viewport.x += viewport.width)
        expect_rect(test, viewport, (index + half) % 2 ? CLOCKWISE : COUNTER_CLOCKWISE);
}

/* Facing belongs to the primitive that reaches the rasteriser, not to the one that the application
 * drew (GL 4.6 sections 11.2.2, 11.3.2 and 17.3.3). */
#include "cases/support/coverage.h"
#include "cases/support/last_stage.h"

#include "base/text.h"

#include <stdlib.h>

/* What a stage makes of a primitive whose first three vertices are a, b and c. */
struct generator {
    GLenum mode;   /* that it takes */
    int vertices;  /* of each primitive of that mode */
    bool polygons; /* it makes polygons, and not lines or points */
    bool reverses; /* they are wound as a, c, b */
    const char *layout, *body;
};

#define STRIP(input) "layout(" input ") in;\nlayout(triangle_strip, max_vertices = 4) out;"
#define ON_PATCH "gl_Position = a + gl_TessCoord.x * (b - a) + gl_TessCoord.y * (c - a);"
#define ON_TRIANGLE "gl_Position = gl_TessCoord.x * a + gl_TessCoord.y * b + gl_TessCoord.z * c;"

enum generator_name {
    GEOMETRY_KEEPS,
    GEOMETRY_REVERSES,
    GEOMETRY_FROM_LINES,
    GEOMETRY_TO_LINES,
    GEOMETRY_TO_POINTS,
    QUADS_CCW,
    QUADS_CW,
    TRIANGLES_CCW,
    TRIANGLES_CW,
    ISOLINES,
    POINT_MODE
};

static const struct generator generators[] = {
    [GEOMETRY_KEEPS] = {GL_TRIANGLES, 3, true, false, STRIP("triangles"),
                        "PUT(a) PUT(b) PUT(c) PUT(b + c - a)"},
    [GEOMETRY_REVERSES] = {GL_TRIANGLES, 3, true, true, STRIP("triangles"),
                           "PUT(a) PUT(c) PUT(b) PUT(b + c - a)"},
    [GEOMETRY_FROM_LINES] = {GL_LINES_ADJACENCY, 4, true, false, STRIP("lines_adjacency"),
                             "PUT(a) PUT(b) PUT(c) PUT(b + c - a)"},
    [GEOMETRY_TO_LINES] = {GL_TRIANGLES, 3, false, false,
                           "layout(triangles) in;\nlayout(line_strip, max_vertices = 2) out;",
                           "PUT(b) PUT(c)"},
    [GEOMETRY_TO_POINTS] = {GL_TRIANGLES, 3, false, false,
                            "layout(triangles) in;\nlayout(points, max_vertices = 3) out;",
                            "PUT(a) PUT(b) PUT(c)"},
    [QUADS_CCW] = {GL_PATCHES, 3, true, false, "layout(quads, ccw) in;", ON_PATCH},
    [QUADS_CW] = {GL_PATCHES, 3, true, true, "layout(quads, cw) in;", ON_PATCH},
    [TRIANGLES_CCW] = {GL_PATCHES, 3, true, false, "layout(triangles, ccw) in;", ON_TRIANGLE},
    [TRIANGLES_CW] = {GL_PATCHES, 3, true, true, "layout(triangles, cw) in;", ON_TRIANGLE},
    [ISOLINES] = {GL_PATCHES, 3, false, false, "layout(isolines, cw) in;", ON_PATCH},
    [POINT_MODE] = {GL_PATCHES, 3, false, false, "layout(quads, cw, point_mode) in;", ON_PATCH},
};

static GLuint use_generator(struct test *test, const struct generator *generator)
{
    bool tessellates = generator->mode == GL_PATCHES;
    char *source = sp_format("%s\n#define PUT(p) gl_Position = p; EmitVertex();\nvoid main()\n{\n"
                             "    vec4 a = gl_in[0].gl_Position, b = gl_in[1].gl_Position;\n"
                             "    vec4 c = gl_in[2].gl_Position;\n    %s\n}",
                             generator->layout, generator->body);
    GLuint program =
        glsl_use(test, (struct glsl_program){STAGE_EXTENSIONS,
                                             .control = tessellates ? passing_control_shader : NULL,
                                             .evaluation = tessellates ? source : NULL,
                                             .geometry = tessellates ? NULL : source});
    free(source);
    return program;
}

/* The vertices lie at the centres of pixels, and the left primitive is counter-clockwise. Which
 * pixels each covers is measured. */
static void draw_generated(struct test *test)
{
    static const float points[2][8] = {{1.5F, 1.5F, 29.5F, 1.5F, 1.5F, 13.5F, 29.5F, 13.5F},
                                       {61.5F, 1.5F, 33.5F, 1.5F, 61.5F, 13.5F, 33.5F, 13.5F}};
    const struct generator *generator = &generators[test->choices[0]];
    GLuint program = use_generator(test, generator);
    use_busy_state(test);
    for (int step = 0; step < 4 && test_running(test); step++) {
        bool clockwise = step % 2, front_is_clockwise = step / 2;
        bool back = generator->polygons && (clockwise != generator->reverses) != front_is_clockwise;
        test_note(test, "from a %s primitive, with glFrontFace(%s)",
                  clockwise ? "clockwise" : "counter-clockwise",
                  front_is_clockwise ? "GL_CW" : "GL_CCW");
        test->gl->FrontFace(front_is_clockwise ? GL_CW : GL_CCW);
        draw_measured(test, generator->mode, points[clockwise], generator->vertices,
                      back ? FACING_BACK : FACING_FRONT);
        check_and_seed(test);
    }
    glsl_delete(test, program);
}

static const struct choice geometries[] = {{"kept", GEOMETRY_KEEPS},
                                           {"reversed", GEOMETRY_REVERSES},
                                           {"from_lines", GEOMETRY_FROM_LINES},
                                           {"to_lines", GEOMETRY_TO_LINES},
                                           {"to_points", GEOMETRY_TO_POINTS},
                                           {0}};
static const struct choice domains[] = {{"quads_ccw", QUADS_CCW},
                                        {"quads_cw", QUADS_CW},
                                        {"triangles_ccw", TRIANGLES_CCW},
                                        {"triangles_cw", TRIANGLES_CW},
                                        {"isolines", ISOLINES},
                                        {"point_mode", POINT_MODE},
                                        {0}};

#define BOTH_KINDS .surfaces = "default window", .width = TILE_WIDTH

const struct test_case generated_cases[] = {
    {"face.geometry", draw_generated, .axes = {geometries}, .needs = NEEDS_GEOMETRY_SHADERS,
     BOTH_KINDS},
    {"face.tessellation", draw_generated, .axes = {domains}, .needs = NEEDS_TESSELLATION_SHADERS,
     BOTH_KINDS},
    {0},
};

/* Which op a fragment runs depends on the depth test, which passes if it is disabled or there is no
 * depth buffer. A fragment that fails either test writes no colour and no depth (GL 4.6 sections
 * 17.3.3 and 17.3.4). Drivers that test depth early must give the same results. */
#include "cases/support/clearing.h"
#include "cases/support/large.h"
#include "cases/support/shaders.h"

enum { DEPTH_WRITES = 1, COLOUR_WRITES = 2 };

static void set_writes(struct test *test, int writes)
{
    test->gl->DepthMask((writes & DEPTH_WRITES) != 0);
    set_colour_writes(test, writes & COLOUR_WRITES);
}

/* Fragments lie in front of the stored depths, behind them, and exactly on them. */
static void draw_at_three_depths(struct test *test)
{
    static const float depths[] = {DEPTH_MIDDLE, DEPTH_NEAR, DEPTH_FAR};
    for (size_t i = 0; i < SP_COUNT(depths); i++) {
        test->depth = depths[i];
        draw_both_windings(test, canvas_tile(test, (int)i));
    }
    test->depth = DEPTH_MIDDLE;
    check_and_seed(test);
}

static void draw_with_depth_func(struct test *test)
{
    use_busy_state(test);
    set_writes(test, test->choices[1]);
    test->gl->DepthFunc((GLenum)test->choices[0]);
    draw_at_three_depths(test);
}

static void draw_under_each_depth_func(struct test *test)
{
    set_writes(test, test->choices[0]);
    for (int state = 0; state < 2 && use_typical_state(test, state); state++) {
        set_enabled(test, GL_DEPTH_TEST, test->data);
        for (GLenum func = GL_NEVER; func <= GL_ALWAYS; func++) {
            test->gl->DepthFunc(func);
            draw_next_tile(test);
        }
        check_and_seed(test);
    }
}

static void draw_with_writes(struct test *test)
{
    if (test->data && !use_long_shader(test))
        return;
    set_writes(test, test->choices[0]);
    draw_typical_states(test);
    check_canvas(test);
}

/* A driver that asks whether stencil can change at all must look at every slot of both faces. */
static void draw_with_a_lone_op(struct test *test)
{
    enum sref_outcome slot = (enum sref_outcome)test->choices[0];
    GLenum face = (GLenum)test->choices[1];

    for (int step = 0; step < 6; step++) {
        enum sref_func plain = slot == SREF_SFAIL ? SREF_NEVER : SREF_ALWAYS;
        struct sref_face idle =
            simple_face(test, step % 2 ? SREF_GEQUAL : plain, SREF_KEEP, SREF_KEEP, SREF_KEEP);
        struct sref_face active = idle;
        active.ops[slot] = step % 2 ? SREF_REPLACE : SREF_INCR;
        use_face(test, idle);
        set_stencil_face(test->gl, face, &active);
        set_writes(test, step < 2 ? DEPTH_WRITES | COLOUR_WRITES : step < 4 ? 0 : COLOUR_WRITES);
        if (step == 4 && OFFERS(test, NEEDS_SHADERS))
            use_long_shader(test);
        draw_next_tile(test);
    }
    check_canvas(test);
}

enum rejection { REJECT_BY_DEPTH, REJECT_BY_NEVER, REJECT_BY_STENCIL };

/* Hierarchical tests drop whole blocks, and know most about a buffer that was just cleared. */
static void reject_whole_blocks(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    enum rejection rejection = (enum rejection)test->choices[0];
    for (int step = 0; step < 4 && test_running(test); step++) {
        struct sref_face face =
            simple_face(test, rejection == REJECT_BY_STENCIL ? SREF_LESS : SREF_EQUAL, SREF_INVERT,
                        SREF_DECR, SREF_ZERO);
        gl->DepthMask(GL_TRUE);
        set_clear_depth(test, rejection == REJECT_BY_DEPTH ? DEPTH_NEAR : 1);
        gl->ClearStencil(face.ref);
        gl->Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        use_face(test, face);
        gl->DepthFunc(rejection == REJECT_BY_NEVER ? GL_NEVER : GL_LESS);
        gl->DepthMask(step % 2 == 1);
        if (step == 2 && OFFERS(test, NEEDS_SHADERS))
            use_long_shader(test);
        draw_both_windings(test, test->canvas->whole);
        check_canvas(test);
    }
}

/* The depth that counts is the shader's, not the polygon's. */
static void write_depth_in_shader(struct test *test)
{
    bool old = test->info->es && test->info->version < 30;
    struct shader shader = {old ? "gl_FragDepthEXT = 0.5;" : "gl_FragDepth = 0.5;",
                            .es = old ? 100 : 300, .extension = old ? "GL_EXT_frag_depth" : NULL};
    if (!use_shader(test, shader))
        return;
    use_busy_state(test);
    set_writes(test, test->choices[0]);
    for (int i = 0; i < 2; i++) {
        struct rect half = i ? test->canvas->left : test->canvas->right;
        test->depth = i ? 0.125F : 0.875F;
        paint_rect(test, half, (enum winding)i);
        test->depth = DEPTH_MIDDLE;
        expect_rect(test, half, (enum winding)i);
    }
    check_canvas(test);
}

enum shift { SHIFT_RANGE, SHIFT_OFFSET, SHIFT_CLAMP, SHIFT_CLIP };

/* Each draws at one depth, and has the fragments tested at another or not at all. */
static void move_depth(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    enum shift shift = (enum shift)test->choices[0];
    static const float drawn[] = {0.875F, DEPTH_FAR, -1, -1}, tested[] = {0.125F, 0.7F, 0, 0};
    use_busy_state(test);
    gl->DepthMask(GL_FALSE);
    if (shift == SHIFT_RANGE && test->info->es)
        gl->DepthRangef(1, 0);
    else if (shift == SHIFT_RANGE)
        gl->DepthRange(1, 0);
    if (shift == SHIFT_OFFSET) {
        gl->PolygonOffset(0, -16);
        gl->Enable(GL_POLYGON_OFFSET_FILL);
    }
    if (shift == SHIFT_CLAMP)
        gl->Enable(GL_DEPTH_CLAMP);
    test->depth = drawn[shift];
    paint_rect(test, test->canvas->whole, CLOCKWISE);
    test->depth = tested[shift];
    if (shift != SHIFT_CLIP)
        expect_fragments(test, test->canvas->whole, FACING_BACK);
    if (shift == SHIFT_RANGE && test->info->es)
        gl->DepthRangef(0, 1);
    else if (shift == SHIFT_RANGE)
        gl->DepthRange(0, 1);
    check_canvas(test);
}

/* EXT_depth_bounds_test comes before the stencil test, so what it discards runs no op. */
static void bound_depth(struct test *test)
{
    use_busy_state(test);
    test->gl->Enable(GL_DEPTH_BOUNDS_TEST_EXT);
    for (int i = 0; i < 2; i++) {
        struct rect half = i ? test->canvas->left : test->canvas->right;
        test->gl->DepthBoundsEXT(i ? 0.125 : 0.625, i ? 0.375 : 0.875);
        paint_rect(test, half, COUNTER_CLOCKWISE);
        expect_fragments(test, rect_overlap(half, i ? test->canvas->top : test->canvas->bottom),
                         FACING_FRONT);
    }
    check_canvas(test);
}

static const struct choice funcs[] = {
    {"less", GL_LESS},     {"never", GL_NEVER},     {"equal", GL_EQUAL},
    {"lequal", GL_LEQUAL}, {"greater", GL_GREATER}, {"notequal", GL_NOTEQUAL},
    {"gequal", GL_GEQUAL}, {"always", GL_ALWAYS},   {0}};
static const struct choice writes[] = {{"both_written", DEPTH_WRITES | COLOUR_WRITES},
                                       {"depth_written", DEPTH_WRITES},
                                       {"colour_written", COLOUR_WRITES},
                                       {"neither_written", 0},
                                       {0}};
static const struct choice both_written[] = {{"both_written", DEPTH_WRITES | COLOUR_WRITES}, {0}};
static const struct choice both_faces[] = {{"both", GL_FRONT_AND_BACK}, {0}};
static const struct choice slots[] = {
    {"dpfail", SREF_DPFAIL}, {"sfail", SREF_SFAIL}, {"dppass", SREF_DPPASS}, {0}};
static const struct choice faces[] = {{"back", GL_BACK, NEEDS_SEPARATE},
                                      {"front", GL_FRONT, NEEDS_SEPARATE},
                                      {"both", GL_FRONT_AND_BACK},
                                      {0}};
static const struct choice rejections[] = {{"by_depth", REJECT_BY_DEPTH},
                                           {"by_never", REJECT_BY_NEVER},
                                           {"by_stencil", REJECT_BY_STENCIL},
                                           {0}};
static const struct choice shifts[] = {{"range", SHIFT_RANGE},
                                       {"offset", SHIFT_OFFSET},
                                       {"clamp", SHIFT_CLAMP, NEEDS_DEPTH_CLAMP},
                                       {"clipped", SHIFT_CLIP},
                                       {0}};
static const struct choice kept_shifts[] = {{"range", SHIFT_RANGE},
                                            {"offset", SHIFT_OFFSET},
                                            {"clamp", SHIFT_CLAMP, NEEDS_DEPTH_CLAMP},
                                            {0}};

const struct test_case depth_cases[] = {
    {"depth.on", draw_with_depth_func, .axes = {funcs, writes}, .width = 3 * TILE_WIDTH,
     .quick = QUICK_FIRST},
    {"depth.off", draw_under_each_depth_func, .axes = {writes}, .width = 8 * TILE_WIDTH,
     .quick = QUICK_FIRST},
    {"depth.absent", draw_under_each_depth_func, "depth test enabled", .axes = {writes},
     .surfaces = "s8_texture s8 s8_msaa window_no_depth", .width = 8 * TILE_WIDTH,
     .quick = QUICK_FIRST},
    {"depth.writes", draw_with_writes, .axes = {writes}, .width = 4 * TILE_WIDTH, .states = 4,
     .quick = QUICK_ALL},
    {"depth.writes_on", draw_with_writes, .axes = {writes}, .surfaces = "window d32fs8",
     .width = 4 * TILE_WIDTH, .states = 4},
    {"depth.long_shader", draw_with_writes, "long shader", .axes = {writes}, .needs = NEEDS_SHADERS,
     .width = 4 * TILE_WIDTH, .states = 4},
    {"depth.lone_op", draw_with_a_lone_op, .axes = {slots, faces}, .width = 6 * TILE_WIDTH,
     .states = 6, .quick = QUICK_FIRST},
    {"depth.blocks_killed", reject_whole_blocks, .axes = {rejections}, .width = 256, .height = 128,
     .unseeded = true, .states = 4, .quick = QUICK_FIRST},
    {"depth.from_shader", write_depth_in_shader, .axes = {writes},
     .needs = {20, 30, "GL_EXT_frag_depth"}, .width = TILE_WIDTH, .quick = QUICK_FIRST},
    {"depth.moved", move_depth, .axes = {shifts}},
    {"depth.bounds", bound_depth, .needs = {0, 0, "GL_EXT_depth_bounds_test"}, .width = TILE_WIDTH},
    {"large.depth.on", draw_with_depth_func, .axes = {funcs, both_written}, LARGE_EXHAUSTIVE},
    {"large.depth.off", draw_under_each_depth_func, .axes = {both_written}, LARGE_EXHAUSTIVE},
    {"large.depth.absent", draw_under_each_depth_func, "depth test enabled", .axes = {both_written},
     .surfaces = "s8", LARGE_EXHAUSTIVE},
    {"large.depth.writes", draw_with_writes, .axes = {writes}, LARGE},
    {"large.depth.writes_on", draw_with_writes, .axes = {both_written}, LARGE_EXHAUSTIVE,
     .surfaces = "window d32fs8 d24s8_msaa"},
    {"large.depth.lone_op", draw_with_a_lone_op, .axes = {slots, both_faces}, LARGE},
    {"large.depth.blocks_killed", reject_whole_blocks, .axes = {rejections}, LARGE,
     .unseeded = true},
    {"large.depth.from_shader", write_depth_in_shader, .axes = {both_written}, LARGE,
     .needs = {20, 30, "GL_EXT_frag_depth"}},
    {"large.depth.moved", move_depth, .axes = {kept_shifts}, LARGE_EXHAUSTIVE},
    {"unsized.draw", draw_with_writes, .axes = {writes}, UNSIZED, .width = 4 * TILE_WIDTH,
     .states = 4, .quick = QUICK_FIRST},
    {0},
};

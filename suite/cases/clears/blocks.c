/* A GPU keeps a summary of each block of a large buffer: that it is cleared, or the range of its
 * values. Every write must keep the summary true, whether it covers the block or one pixel of it.
 * A read-back resolves the summaries, so these cases test the stencil with draws before they read
 * it. */
#include "cases/support/clearing.h"
#include "cases/support/large.h"

enum block_write { BY_CLEAR, BY_MASKED_CLEAR, BY_DPPASS, BY_DPFAIL, BY_SFAIL };

/* No two overlap. */
static const struct rect regions[] = {
    {0, 0, 256, 256},                          /* whole blocks of every size */
    {320, 64, 64, 64},                         /* one block of 64 */
    {392, 8, 8, 8},                            /* one of 8 */
    {416, 32, 32, 16},                         /* a part of one of 64 */
    {257, 129, 126, 126},                      /* one of 128, less a pixel all round */
    {63, 319, 130, 130},                       /* four of 64, and a pixel all round */
    {256, 256, 1, 1},                          /* single pixels: the first of a block, */
    {383, 383, 1, 1},                          /* the last, */
    {300, 470, 1, 1},                          /* one inside, */
    {530, 520, 1, 1},                          /* and one beyond 512 each way */
    {448, 384, 130, 128},                      /* blocks on both sides of column 512 */
    {512, 0, 64, 192},                         /* blocks beyond it */
    {0, 500, 200, 29},                         /* rows on both sides of row 512 */
    {LARGE_WIDTH - 1, 0, 1, LARGE_HEIGHT - 1}, /* the last column */
    {0, LARGE_HEIGHT - 1, LARGE_WIDTH, 1},     /* the last row */
};

static void write_region(struct test *test, enum block_write write, struct rect rect, int32_t value)
{
    if (write == BY_CLEAR || write == BY_MASKED_CLEAR) {
        test->gl->StencilMask(write == BY_CLEAR ? ~0U : fitted(test, 0x5b));
        use_scissor(test, rect);
        clear_through(test, CLEAR_ALONE, value);
        test->gl->Disable(GL_SCISSOR_TEST);
        return;
    }
    struct sref_face face = simple_face(test, write == BY_SFAIL ? SREF_NEVER : SREF_ALWAYS,
                                        SREF_KEEP, SREF_KEEP, SREF_KEEP);
    face.ops[write == BY_SFAIL    ? SREF_SFAIL
             : write == BY_DPFAIL ? SREF_DPFAIL
                                  : SREF_DPPASS] = SREF_REPLACE;
    face.ref = value;
    use_face(test, face);
    test->depth = write == BY_DPFAIL ? DEPTH_FAR : DEPTH_MIDDLE;
    draw_rect(test, rect, COUNTER_CLOCKWISE);
    test->depth = DEPTH_MIDDLE;
}

/* Colours the pixels that hold a value. One triangle covers every block whole. */
static void show_value(struct test *test, int32_t value, enum colour colour)
{
    static const float triangle[] = {0, 0, 2 * LARGE_WIDTH, 0, 0, 2 * LARGE_HEIGHT};
    struct sref_face face = simple_face(test, SREF_EQUAL, SREF_KEEP, SREF_KEEP, SREF_KEEP);
    face.ref = value;
    use_face(test, face);
    test->colour = colour;
    paint_vertices(test, GL_TRIANGLES, triangle, 3);
    expect_fragments(test, test->canvas->whole, FACING_FRONT);
}

static void write_over_a_clear(struct test *test, enum block_write write, unsigned byte)
{
    int32_t cleared = scaled(test, byte), written = cleared ^ (int32_t)test->canvas->max;
    test->gl->DepthMask(GL_TRUE);
    test->gl->StencilMask(~0U);
    clear_through(test, CLEAR_WITH_BOTH, cleared);
    test->gl->DepthMask(GL_FALSE);
    test->colour = WHITE;
    for (size_t i = 0; i < SP_COUNT(regions); i++)
        write_region(test, write, regions[i], written);
    show_value(test, canvas_sample(test->canvas, 0, 0, 0)->stencil, RED);
    show_value(test, cleared, BLUE);
    check_canvas(test);
}

/* A clear to 0 has a path of its own on some GPUs. */
static void write_blocks(struct test *test)
{
    enum block_write write = (enum block_write)test->choices[0];
    write_over_a_clear(test, write, 0xb1);
    if (test->canvas->surface.samples == 1 && test_running(test))
        write_over_a_clear(test, write, 0);
}

/* Both faces, all three ops and both masks, and then a masked clear, over every seeded value. */
static void draw_and_clear_seeded_blocks(struct test *test)
{
    draw_in_busy_state(test, test->canvas->whole);
    test->gl->StencilMask(fitted(test, 0x5b));
    clear_through(test, CLEAR_ALONE, scaled(test, 0xc9));
    check_canvas(test);
}

static const struct choice block_writes[] = {{"dppass", BY_DPPASS},
                                             {"dpfail", BY_DPFAIL},
                                             {"sfail", BY_SFAIL},
                                             {"clear", BY_CLEAR},
                                             {"masked_clear", BY_MASKED_CLEAR},
                                             {0}};
static const struct choice two_writes[] = {
    {"dppass", BY_DPPASS}, {"masked_clear", BY_MASKED_CLEAR}, {0}};

const struct test_case blocks_cases[] = {
    {"large.blocks", write_blocks, .axes = {block_writes}, .surfaces = "default window", LARGE,
     .unseeded = true, .states = 6, .quick = QUICK_FIRST},
    {"large.blocks.d24s8_msaa", write_blocks, .axes = {two_writes}, .surfaces = "d24s8_msaa", LARGE,
     .unseeded = true, .states = 20},
    {"large.blocks_on", write_blocks, .axes = {block_writes}, LARGE_EXHAUSTIVE, .unseeded = true,
     .surfaces = "d24s8_texture d32fs8 window_msaa"},
    {"large.seeded", draw_and_clear_seeded_blocks, LARGE, .states = 6,
     .surfaces = "default window d24s8_texture d32fs8 s8 d24s8_msaa"},
    {0},
};

#include "sweep/atlas.h"

#include "surface/access.h"

#include <stdlib.h>
#include <string.h>

enum { CELL_VERTICES = 6 * FACES };

/* Halfway through the range that has this top byte. */
static float depth_of(int top_byte)
{
    return ((float)top_byte + 0.5F) / 256;
}

static struct rect tile_rect(const struct atlas *atlas, size_t cell, int face)
{
    size_t tile = cell * FACES + (size_t)face, across = (size_t)(ATLAS_WIDTH / atlas->tile_width);
    return (struct rect){(int)(tile % across) * atlas->tile_width,
                         (int)(tile / across) * atlas->tile_height, atlas->tile_width,
                         atlas->tile_height};
}

static struct rect tile_shape(const struct plan *plan)
{
    int width = plan->value_count == MAX_VALUES ? WIDE_TILE : NARROW_TILE;
    return (struct rect){0, 0, width, 2 * plan->value_count / width};
}

size_t atlas_cell_count(const struct plan *plan)
{
    struct rect tile = tile_shape(plan);
    size_t across = (size_t)(ATLAS_WIDTH / tile.width / FACES),
           max_rows = (size_t)(ATLAS_WIDTH / tile.height);
    size_t rows = (plan_draw_count(plan) + across - 1) / across;
    return (rows < max_rows ? rows : max_rows) * across;
}

bool atlas_open(struct atlas *atlas, struct test *test, struct surface_kind kind,
                const struct plan *plan)
{
    struct rect tile = tile_shape(plan);
    *atlas = (struct atlas){.test = test,
                            .tile_width = tile.width,
                            .tile_height = tile.height,
                            .cells = atlas_cell_count(plan)};
    int height = (int)atlas->cells * FACES * tile.width / ATLAS_WIDTH * tile.height;
    return surface_create(test, &atlas->surface, kind, ATLAS_WIDTH, height) &&
           surface_self_test(test, &atlas->surface);
}

void atlas_close(struct atlas *atlas)
{
    free(atlas->vertices);
    free(atlas->words);
    sp_image_free(&atlas->seed);
    sp_image_free(&atlas->stencil);
}

static bool make_seed(struct atlas *atlas, int height)
{
    const struct tile_start *start = atlas->start;
    if (!sp_image_shape(&atlas->seed, ATLAS_WIDTH, height, (int)start->bits))
        return false;
    size_t item = start->bits > 8 ? 2 : 1, run = (size_t)atlas->tile_width * item;
    uint8_t *next = atlas->seed.pixels;
    for (int y = 0; y < height; y++)
        for (int x = 0; x < ATLAS_WIDTH; x += atlas->tile_width, next += run)
            memcpy(next, (const uint8_t *)start->tile.wide + (size_t)(y % atlas->tile_height) * run,
                   run);
    return true;
}

/* With values in order, the low bits go by the column and the high bits by the row. So stripes
 * write them, where a plain write by draws needs a quad for each pixel. */
static void write_stripes(struct atlas *atlas)
{
    enum { ROWS = MAX_VALUES / WIDE_TILE };
    struct test *test = atlas->test;
    const struct sp_gl *gl = test->gl;
    const struct surface *surface = &atlas->surface;
    float vertices[ATLAS_WIDTH / ROWS][6 * 3];
    gl->Viewport(0, 0, ATLAS_WIDTH, surface->height);
    gl->Disable(GL_DEPTH_TEST);
    gl->Enable(GL_STENCIL_TEST);
    gl->StencilOp(GL_REPLACE, GL_REPLACE, GL_REPLACE);
    gl->ColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    for (int stripe = 0; stripe < WIDE_TILE + ROWS; stripe++) {
        int count = 0, row = stripe - WIDE_TILE;
        for (int x = stripe; row < 0 && x < ATLAS_WIDTH; x += WIDE_TILE)
            surface_corners(surface, (struct rect){x, 0, 1, surface->height}, 0.5F, false,
                            vertices[count++]);
        for (int y = row; row >= 0 && y < surface->height; y += ROWS)
            surface_corners(surface, (struct rect){0, y, ATLAS_WIDTH, 1}, 0.5F, false,
                            vertices[count++]);
        gl->StencilMask(row < 0 ? WIDE_TILE - 1 : MAX_VALUES - WIDE_TILE);
        gl->StencilFunc(GL_ALWAYS, row < 0 ? stripe : row * WIDE_TILE, ~0U);
        sp_painter_vertices(test->painter, vertices[0], count * 6);
        gl->DrawArrays(GL_TRIANGLES, 0, count * 6);
    }
}

static void write_depth(struct atlas *atlas, int height)
{
    int half = atlas->tile_height / 2;
    for (int y = 0; y < height && atlas->surface.depth_bits; y += half)
        surface_paint_depth(atlas->test, &atlas->surface, (struct rect){0, y, ATLAS_WIDTH, half},
                            depth_of(y % atlas->tile_height ? NEAR : FAR));
}

static GLbitfield buffers_of(const struct surface *surface)
{
    return GL_STENCIL_BUFFER_BIT | (surface->depth_bits ? GL_DEPTH_BUFFER_BIT : 0);
}

/* Copies the lowest rows of one surface into another, from row `y` up. */
static void copy_rows(const struct atlas *atlas, const struct surface *from,
                      const struct surface *to, int y, int height)
{
    const struct sp_gl *gl = atlas->test->gl;
    gl->StencilMask(~0U);
    gl->DepthMask(GL_TRUE);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, from->framebuffer);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, to->framebuffer);
    gl->BlitFramebuffer(0, 0, ATLAS_WIDTH, height, 0, y, ATLAS_WIDTH, y + height, buffers_of(from),
                        GL_NEAREST);
    gl->BindFramebuffer(GL_FRAMEBUFFER, atlas->surface.framebuffer);
}

static bool make_seed_source(struct atlas *atlas)
{
    struct test *test = atlas->test;
    const struct surface *surface = &atlas->surface;
    /* ES has no blit into a multisampled buffer (ES 3.0 section 4.3.3). */
    if (!surface->framebuffer || sp_gl_lacks(test->info, SP_GL_BlitFramebuffer) ||
        !sp_gl_is(test->info, 30, surface->samples > 1 ? 0 : 30) ||
        !make_seed(atlas, atlas->tile_height))
        return false;
    write_depth(atlas, atlas->tile_height);
    surface_write(test, surface, &atlas->seed);
    if (!surface_create(test, &atlas->seed_source, surface->kind, ATLAS_WIDTH, surface->height))
        return false;
    for (int y = 0; y < surface->height; y += atlas->tile_height)
        copy_rows(atlas, surface, &atlas->seed_source, y, atlas->tile_height);
    return true;
}

void atlas_begin(struct atlas *atlas)
{
    struct test *test = atlas->test;
    const struct sp_gl *gl = test->gl;
    const struct sp_painter *painter = test->painter;
    const struct surface *surface = &atlas->surface;
    bool by_depth = atlas->indicator == INDICATOR_DEPTH;
    sp_painter_bind(painter);
    if (atlas->seed_source.framebuffer)
        copy_rows(atlas, &atlas->seed_source, surface, 0, surface->height);
    else if (atlas->striped)
        write_stripes(atlas);
    else
        surface_write(test, surface, &atlas->seed);
    if (!by_depth)
        surface_clear_colour(test);
    gl->Viewport(0, 0, ATLAS_WIDTH, surface->height);
    (atlas->depth_test ? gl->Enable : gl->Disable)(GL_DEPTH_TEST);
    gl->DepthFunc(GL_LESS);
    gl->DepthMask(by_depth);
    gl->Enable(GL_STENCIL_TEST);
    use_fixed_program(test, by_depth ? SP_COLOUR_NONE : SP_COLOUR_WHITE);
    sp_painter_vertices(painter, atlas->vertices, (int)atlas->cells * CELL_VERTICES);
}

void atlas_draw(const struct atlas *atlas, size_t cell)
{
    atlas->test->gl->DrawArrays(GL_TRIANGLES, (GLint)cell * CELL_VERTICES, CELL_VERTICES);
}

void atlas_read(struct atlas *atlas)
{
    const struct surface *surface = &atlas->surface;
    const struct sp_gl *gl = atlas->test->gl;
    atlas->mixed = SIZE_MAX;
    atlas->tiles_y = -1;
    if (atlas->indicator == INDICATOR_DEPTH) {
        gl->ReadPixels(0, 0, ATLAS_WIDTH, surface->height, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8,
                       atlas->words);
        return;
    }
    if (atlas->indicator == INDICATOR_FLOAT) {
        /* Neither 0 nor 1, so that a read that returns nothing shows. */
        memset(atlas->words, 0x55, (size_t)surface->height * ATLAS_WIDTH * sizeof *atlas->words);
        gl->ReadPixels(0, 0, ATLAS_WIDTH, surface->height, GL_RED, GL_FLOAT, atlas->words);
    } else {
        surface_read_colour(atlas->test, surface, (struct rect){0, 0, ATLAS_WIDTH, surface->height},
                            (uint8_t *)atlas->words);
    }
    atlas->mixed = surface_read(atlas->test, surface, ALL_SAMPLES, &atlas->stencil);
}

const struct tile *atlas_tile(struct atlas *atlas, size_t cell, int face)
{
    struct rect rect = tile_rect(atlas, cell, face);
    size_t first = (size_t)rect.y * ATLAS_WIDTH, item = atlas->start->bits > 8 ? 2 : 1;
    if (atlas->tiles_y != rect.y) {
        struct tile_row source = {.words = &atlas->words[first],
                                  .stencil = atlas->stencil.pixels + first * item,
                                  .item = item,
                                  .tile_width = rect.width,
                                  .tile_height = rect.height,
                                  .mixed = atlas->mixed - first};
        tile_row_unpack(&source, atlas->indicator, atlas->tiles);
        atlas->tiles_y = rect.y;
    }
    return &atlas->tiles[rect.x / rect.width];
}

/* Whether seeding undoes a clear, and a draw with the stencil test off shows where it should. */
static bool works(struct atlas *atlas)
{
    const struct sp_gl *gl = atlas->test->gl;
    struct sref_face initial = sref_face_initial();
    struct tile drawn;
    tile_expect(atlas->start, &initial, &drawn);
    gl->StencilMask(~0U);
    gl->DepthMask(GL_TRUE);
    gl->Clear(atlas->seed_source.framebuffer ? buffers_of(&atlas->surface) : GL_STENCIL_BUFFER_BIT);
    atlas_begin(atlas);
    set_stencil_face(gl, GL_FRONT_AND_BACK, &initial);
    gl->Disable(GL_STENCIL_TEST);
    atlas_draw(atlas, atlas->cells - 1);
    atlas_read(atlas);
    bool correct = sp_gl_take_error(gl) == GL_NO_ERROR;
    for (size_t i = 0; correct && i < atlas->cells * FACES; i++)
        correct = tile_equal(atlas->start, atlas_tile(atlas, i / FACES, (int)(i % FACES)),
                             i / FACES == atlas->cells - 1 ? &drawn : &atlas->start->tile);
    return correct;
}

static void change_indicator(struct atlas *atlas, enum pass_indicator indicator)
{
    const struct sp_gl *gl = atlas->test->gl;
    GLenum buffer = indicator == INDICATOR_DEPTH ? GL_NONE : GL_COLOR_ATTACHMENT0;
    if (indicator == INDICATOR_FLOAT || atlas->indicator == INDICATOR_FLOAT) {
        gl->BindRenderbuffer(GL_RENDERBUFFER, atlas->surface.colour_image);
        gl->RenderbufferStorage(GL_RENDERBUFFER, indicator == INDICATOR_FLOAT ? GL_R32F : GL_RGBA8,
                                ATLAS_WIDTH, atlas->surface.height);
    }
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                buffer ? atlas->surface.colour_image : 0);
    gl->DrawBuffer(buffer);
    gl->ReadBuffer(buffer);
    atlas->indicator = indicator;
}

static bool works_with_indicator(struct atlas *atlas, enum pass_indicator indicator)
{
    const struct surface *surface = &atlas->surface;
    if (sp_gl_lacks(atlas->test->info, SP_GL_DrawBuffer) ||
        sp_gl_lacks(atlas->test->info, SP_GL_ReadBuffer))
        return false;
    if (indicator == INDICATOR_COLOUR || atlas->test->info->es || surface->samples > 1 ||
        !surface_reads_directly(surface) ||
        (indicator == INDICATOR_DEPTH && (surface->bits != 8 || !atlas->start->depth_decides)))
        return false;
    change_indicator(atlas, indicator);
    if (works(atlas))
        return true;
    change_indicator(atlas, INDICATOR_COLOUR);
    return false;
}

/* A read that passed the self-test may still go wrong at this size. It has a case of its own. */
static bool works_with_some_read(struct atlas *atlas)
{
    enum sp_read_method first_read = atlas->surface.read;
    for (int read = (int)first_read; read < SP_READ_METHOD_COUNT && test_running(atlas->test);
         read++) {
        atlas->surface.read = (enum sp_read_method)read;
        if (works(atlas))
            return true;
    }
    atlas->surface.read = first_read;
    return false;
}

bool atlas_prepare(struct atlas *atlas, const struct plan *plan, const struct tile_start *start)
{
    struct test *test = atlas->test;
    struct surface *surface = &atlas->surface;
    atlas->start = start;
    atlas->depth_test = plan->depth_test;
    atlas->words = sp_alloc((size_t)surface->height * ATLAS_WIDTH, sizeof *atlas->words);
    atlas->vertices = sp_alloc(atlas->cells * CELL_VERTICES, sizeof(float[3]));
    for (size_t i = 0; i < atlas->cells * FACES; i++)
        surface_corners(surface, tile_rect(atlas, i / FACES, (int)(i % FACES)), depth_of(MIDDLE),
                        i % FACES, &atlas->vertices[i * 6 * 3]);
    if (!sp_image_shape(&atlas->stencil, ATLAS_WIDTH, surface->height, surface->bits))
        return test_inconclusive(test, "out of memory");
    if (make_seed_source(atlas) &&
        (works_with_indicator(atlas, plan->indicator) || works_with_some_read(atlas)))
        return test_running(test);

    atlas->seed_source.framebuffer = 0;
    surface_bind(test, surface);
    sp_gl_take_error(test->gl);
    use_plain_program(test);
    write_depth(atlas, surface->height);
    atlas->striped =
        surface->write != SP_WRITE_PIXELS && surface->bits == 8 && atlas->tile_width == WIDE_TILE;
    if (atlas->striped && works_with_some_read(atlas))
        return test_running(test);
    atlas->striped = false;
    int last = surface->write > SP_WRITE_DRAWS ? (int)surface->write : SP_WRITE_DRAWS;
    for (int write = (int)surface->write; write <= last && test_running(test); write++) {
        surface->write = (enum sp_write_method)write;
        if (!make_seed(atlas, surface->height))
            return test_inconclusive(test, "out of memory");
        if (works_with_some_read(atlas))
            return test_running(test);
    }
    if (surface_drops_draws(test, surface))
        return test_fail_shared(test, DRAW_WAS_DROPPED);
    return test_fail_shared(test, "with the stencil test off, a %s surface " NOT_READ_BACK,
                            surface->name);
}

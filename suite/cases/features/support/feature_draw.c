#include "cases/features/support/feature_draw.h"

#include "base/text.h"
#include "cases/features/support/feature_program.h"

#include <stdlib.h>

enum { FACE_VERTICES = DRAWN_VERTICES / 2 };

static bool select_canvas(const struct feature_setup *setup, struct feature_canvases *canvases)
{
    struct test *test = setup->test;
    struct canvas *canvas = canvases->plain;
    int width = canvas->whole.width, height = canvas->whole.height;
    if (setup->traits & (TRAIT_MULTISAMPLED | TRAIT_FLOAT_DEPTH))
        return canvas_open(test, setup->traits & TRAIT_FLOAT_DEPTH ? "d32fs8" : "d24s8_msaa", width,
                           height);
    if (setup->traits & TRAIT_WINDOW && !canvas->surface.window) {
        if (!canvases->window)
            return (canvases->window = canvas_open(test, "window", width, height));
        canvas = canvases->window;
    }
    canvas_select(test, canvas);
    seed_canvas(test);
    return test_running(test);
}

/* Takes one step for each feature that has TRAIT_HIDES and a bit in `hiding`, which has one for
 * each such feature in turn. With `others`, it takes it for all the other features too. */
static void take_step(struct feature_setup *setup, enum feature_step step, unsigned hiding,
                      bool others)
{
    const struct feature_list *features = setup->features;
    for (size_t i = 0; i < features->count; i++) {
        const struct feature *feature =
            features->items[step == FEATURE_STOP && others ? features->count - 1 - i : i];
        bool hides = feature->traits & TRAIT_HIDES;
        if (hides ? hiding & 1 : others) {
            if (feature->set)
                feature->set(setup, feature, step);
            if (hides && step != FEATURE_PREPARE)
                setup->traits ^= feature->traits;
        }
        hiding >>= hides;
    }
}

/* A vertex of one half of a tile, in pixels. The right half is the mirror image of the left, so it
 * has the other winding, and in both the vertices 0, 1, 2 and 5 go round the rectangle. */
static struct rect vertex_of(const struct feature_setup *setup, struct rect tile, int vertex)
{
    static const int corners[][2] = {{0, 0}, {8, 0}, {8, 4}, {0, 0}, {8, 4}, {0, 4}};
    static const int points[][2] = {{1, 1}, {3, 1}, {1, 3}, {7, 1}, {7, 3}, {5, 3}};
    bool as_points = setup->traits & TRAIT_VERTICES_AS_POINTS, right = vertex >= FACE_VERTICES;
    const int *place = (as_points ? points : corners)[vertex % FACE_VERTICES];
    int x = place[0] * TILE_WIDTH / 16;
    if (right)
        x = as_points ? x + TILE_WIDTH / 2 : TILE_WIDTH - x;
    return (struct rect){tile.x + x, place[1] * TILE_HEIGHT / 4, 0, 0};
}

static void paint_tile(const struct feature_setup *setup, struct rect tile)
{
    struct test *test = setup->test;
    struct rect whole = test->canvas->whole;
    GLenum mode = setup->traits & TRAIT_TESSELLATION ? GL_PATCHES : GL_TRIANGLES;
    float vertices[DRAWN_VERTICES][3];
    for (int i = 0; i < DRAWN_VERTICES; i++) {
        struct rect vertex = vertex_of(setup, tile, i);
        vertices[i][0] = 2.0F * (float)vertex.x / (float)whole.width - 1;
        vertices[i][1] = 2.0F * (float)vertex.y / (float)whole.height - 1;
        vertices[i][2] =
            setup->traits & TRAIT_DEPTH_ZERO_TO_ONE ? test->depth : 2 * test->depth - 1;
    }
    sp_painter_vertices(test->painter, &vertices[0][0], DRAWN_VERTICES);
    /* The search for dropped draws cannot set these features aside, so it must not see the draw. */
    test->tracking = false;
    if (setup->draw)
        setup->draw(setup, mode, &vertices[0][0]);
    else if (setup->traits & TRAIT_INSTANCED)
        test->gl->DrawArraysInstanced(mode, 0, DRAWN_VERTICES, 2);
    else
        test->gl->DrawArrays(mode, 0, DRAWN_VERTICES);
    test->tracking = true;
}

/* An antialiased polygon has fragments wherever it touches a pixel, so those along the sides and
 * either diagonal of the rectangle may get none, one or two (GL 4.6 section 14.6.3). */
static void forget_edges(struct canvas *canvas, struct rect rect)
{
    for (int x = -1; x <= rect.width; x++) {
        int y = x * rect.height / rect.width;
        forget_rect(canvas, (struct rect){rect.x + x, y - 1, 1, 3});
        forget_rect(canvas, (struct rect){rect.x + x, rect.height - y - 2, 1, 3});
    }
    forget_rect(canvas, (struct rect){rect.x - 1, 0, 2, rect.height});
    forget_rect(canvas, (struct rect){rect.x + rect.width - 1, 0, 2, rect.height});
    forget_rect(canvas, (struct rect){rect.x, 0, rect.width, 1});
    forget_rect(canvas, (struct rect){rect.x, rect.height - 1, rect.width, 1});
}

static void expect_points(const struct feature_setup *setup, struct rect tile)
{
    for (int i = 0; i < DRAWN_VERTICES; i++) {
        struct rect vertex = vertex_of(setup, tile, i);
        int y = setup->flipped ? TILE_HEIGHT - vertex.y : vertex.y;
        expect_rect(setup->test,
                    (struct rect){vertex.x - DRAWN_POINT_SIZE / 2, y - DRAWN_POINT_SIZE / 2,
                                  DRAWN_POINT_SIZE, DRAWN_POINT_SIZE},
                    COUNTER_CLOCKWISE);
    }
}

static void expect_tile(const struct feature_setup *setup, struct rect tile)
{
    struct test *test = setup->test;
    unsigned colour_mask = test->shadow.colour_mask;
    if (setup->traits & TRAIT_DROPS_DRAW)
        return;
    if (setup->traits & TRAIT_KEEPS_COLOUR)
        test->shadow.colour_mask = 0;
    if (setup->traits & TRAIT_VERTICES_AS_POINTS) {
        expect_points(setup, tile);
    } else {
        for (int right = 0; right < 2; right++) {
            struct rect half = {tile.x + right * tile.width / 2, 0, tile.width / 2, tile.height};
            expect_rect(test, half, right ? CLOCKWISE : COUNTER_CLOCKWISE);
            if (setup->traits & TRAIT_SMOOTH_EDGES)
                forget_edges(test->canvas, half);
        }
    }
    test->shadow.colour_mask = colour_mask;
}

/* Draws a tile for each subset of the hiding features, and returns the next free tile. */
static int draw_tiles(struct feature_setup *setup, int tile, unsigned hiding_count)
{
    for (unsigned hiding = 0; hiding < 1U << hiding_count; hiding++, tile++) {
        take_step(setup, FEATURE_START, hiding, false);
        paint_tile(setup, tile_at(tile));
        expect_tile(setup, tile_at(tile));
        take_step(setup, FEATURE_STOP, hiding, false);
    }
    return tile;
}

/* The ops that the busy state lacks, with the masks of all ones for which drivers have short cuts.
 * Between them, the faces take 0 through DECR_WRAP and the largest value through INCR_WRAP. */
static void use_wrapping_state(struct test *test)
{
    use_faces(test, simple_face(test, SREF_NOTEQUAL, SREF_ZERO, SREF_INCR_WRAP, SREF_DECR_WRAP),
              simple_face(test, SREF_GREATER, SREF_INCR_WRAP, SREF_DECR_WRAP, SREF_REPLACE));
}

/* virgl keeps dual-source factors until a draw blends with others, and meanwhile drops its
 * connection at any draw to several buffers, even in a later case. This draw changes no pixel. */
static void blend_once_more(struct test *test)
{
    test->tracking = false;
    test->gl->BlendFunc(GL_ZERO, GL_ONE);
    test->gl->Enable(GL_BLEND);
    sp_painter_fill(test->painter);
    test->gl->Disable(GL_BLEND);
    test->gl->BlendFunc(GL_ONE, GL_ZERO);
    test->tracking = true;
}

static bool colour_is_undefined(unsigned traits)
{
    bool fixed_stage = traits & (TRAIT_NO_VERTEX_SHADER | TRAIT_NO_FRAGMENT_SHADER);
    return !(traits & TRAIT_KEEPS_COLOUR) &&
           (traits & TRAIT_NO_COLOUR_OUTPUT || (fixed_stage && traits & TRAIT_ALTERS_FIXED_COLOUR));
}

void draw_beside_features(struct test *test, struct feature_canvases *canvases,
                          const struct feature_list *features, bool wrapping_ops)
{
    struct feature_setup setup = {.test = test, .features = features};
    unsigned hiding_count = 0;
    for (size_t i = 0; i < features->count; i++) {
        unsigned traits = features->items[i]->traits;
        hiding_count += (traits & TRAIT_HIDES) != 0;
        setup.traits |= traits & TRAIT_HIDES ? 0 : traits;
    }
    if (setup.traits & TRAIT_FIRST_BUFFER_NONE)
        setup.traits &= ~(unsigned)TRAITS_INTEGER;
    char *names = feature_names(features);
    test_note(test, "drawing with %s", names);
    free(names);
    if (!select_canvas(&setup, canvases))
        return;

    take_step(&setup, FEATURE_PREPARE, ~0U, true);
    if (bind_feature_program(&setup)) {
        use_busy_state(test);
        take_step(&setup, FEATURE_START, 0, true);
        int tile = draw_tiles(&setup, 0, hiding_count);
        if (wrapping_ops && has_separate_state(test)) {
            use_wrapping_state(test);
            draw_tiles(&setup, tile, hiding_count);
        }
        take_step(&setup, FEATURE_STOP, 0, true);
    }
    release_feature_program(&setup);
    test->gl->Disable(GL_STENCIL_TEST);
    test->gl->Disable(GL_DEPTH_TEST);
    if (setup.traits & TRAIT_DUAL_SOURCE)
        blend_once_more(test);
    if (colour_is_undefined(setup.traits))
        expect_colour(test->canvas, UNKNOWN);
}

void check_offered_features(struct test *test, struct feature_list *features, const char *required,
                            bool wrapping_ops)
{
    size_t kept = 0;
    for (size_t i = 0; i < features->count; i++) {
        const struct feature *feature = features->items[i];
        struct sp_error why;
        if (feature_offered(test, feature, &why))
            features->items[kept++] = feature;
        else if (sp_text_has_word(required, feature->name))
            test_skip(test, "%s", why.message);
    }
    features->count = 0;
    for (size_t i = 0; i < kept; i++) {
        const struct feature *feature = features->items[i];
        bool stays = true;
        for (size_t j = i + 1; j < kept && !sp_text_has_word(required, feature->name); j++)
            stays &= features_work_together(test, feature, features->items[j]);
        if (stays)
            features->items[features->count++] = feature;
    }
    if (test_running(test))
        draw_beside_features(test, &(struct feature_canvases){test->canvas, NULL}, features,
                             wrapping_ops);
    check_canvas(test);
}

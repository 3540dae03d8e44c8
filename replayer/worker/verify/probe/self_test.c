/* The probes' self-test. Each row of the scene is a staircase of quads, so that column x gets
 * x + 1 fragments and every count is seen. The rows are the four kinds of fragment. */
#include "target/stencil_io.h"
#include "worker/replay/context.h"
#include "worker/replay/stubs.h"
#include "worker/verify/probe/probe.h"

#include <stdlib.h>
#include <string.h>

enum { WIDTH = 272, HEIGHT = SP_SELF_TEST_HEIGHT, ROWS = 4, VERTICES = 6 * ROWS * WIDTH };

struct probe_scene {
    struct sp_painter painter;
    enum sp_read_method read;
    int bits;
    float (*vertices)[3];
};

static bool row_is_back(int row)
{
    return row / 2;
}

static bool row_passes(int row)
{
    return row % 2;
}

static void build_scene(struct probe_scene *scene)
{
    static const int corners[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    scene->vertices = sp_alloc(VERTICES, sizeof *scene->vertices);
    for (int i = 0; i < VERTICES; i++) {
        int row = i / (6 * WIDTH);
        const int *corner = corners[row_is_back(row) ? 5 - i % 6 : i % 6];
        int x = corner[0] ? WIDTH : i / 6 % WIDTH;
        scene->vertices[i][0] = 2 * (float)x / WIDTH - 1;
        scene->vertices[i][1] = 2 * (float)(row + corner[1]) / HEIGHT - 1;
        scene->vertices[i][2] = row_passes(row) ? -0.5F : 0.5F;
    }
}

static void draw_scene(void *user)
{
    const struct probe_scene *scene = user;
    scene->painter.gl->Viewport(0, 0, WIDTH, HEIGHT);
    sp_painter_bind(&scene->painter);
    sp_painter_vertices(&scene->painter, scene->vertices[0], VERTICES);
    scene->painter.gl->DrawArrays(GL_TRIANGLES, 0, VERTICES);
}

static bool read_scene(void *user, struct sp_image *image)
{
    const struct probe_scene *scene = user;
    scene->painter.gl->Disable(GL_CULL_FACE);
    return sp_image_shape(image, WIDTH, HEIGHT, scene->bits) &&
           sp_stencil_read(&scene->painter, scene->read, image);
}

static uint8_t *read_scene_colour(void *user, struct sp_image *shape)
{
    const struct probe_scene *scene = user;
    if (!sp_image_shape(shape, WIDTH, HEIGHT, scene->bits))
        return NULL;
    uint8_t *colours = sp_alloc(sp_image_count(shape), 4);
    scene->painter.gl->ReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, colours);
    for (size_t i = 0; i < sp_image_count(shape); i++)
        memmove(colours + 3 * i, colours + 4 * i, 3);
    return colours;
}

static bool counts_are_right(const struct probe *probe, enum count_plane plane,
                             const struct sp_image *counts)
{
    bool front_only = plane == PLANE_FRONT_PASSING || plane == PLANE_FRONT_ALL;
    bool passing_only =
        probe->settings->depth_test && (plane == PLANE_PASSING || plane == PLANE_FRONT_PASSING);
    bool saturates = probe->counter.op != SREF_INCR_WRAP;
    unsigned max = sref_max((unsigned)probe->bits);
    for (size_t i = 0; i < sp_image_count(counts); i++) {
        int row = (int)(i / WIDTH);
        bool drawn =
            row < ROWS && !(front_only && row_is_back(row)) && (!passing_only || row_passes(row));
        unsigned count = drawn ? (unsigned)(i % WIDTH) + 1 : 0;
        if (probe->counter.method == COUNT_BY_BLENDING && count >= MAX_BLENDED_COUNT)
            count = max;
        if (sp_image_get(counts, i) != (saturates && count > max ? max : count & max))
            return false;
    }
    return true;
}

/* These two planes try the counter with and without both the depth test and culling. */
static bool counter_works(const struct probe *probe, struct probe_support *support)
{
    static const enum count_plane planes[] = {PLANE_PASSING, PLANE_FRONT_ALL};
    struct sp_image counts = {0};
    bool works = true;
    settings_restore(probe->context, probe->settings);
    probe->context->gl.Clear(GL_DEPTH_BUFFER_BIT);
    for (size_t i = 0; works && i < SP_COUNT(planes); i++) {
        struct query_check query_check = {0};
        works = probe_count(probe, planes[i], &counts, &query_check) &&
                sp_gl_take_error(&probe->context->gl) == GL_NO_ERROR &&
                counts_are_right(probe, planes[i], &counts);
        if (works && query_check.mismatch)
            support->query = false;
    }
    sp_image_free(&counts);
    return works;
}

static void draw_out_of_sight(void *user)
{
    static const float vertices[] = {2, 2, 0, 3, 2, 0, 2, 3, 0};
    const struct probe_scene *scene = user;
    sp_painter_bind(&scene->painter);
    sp_painter_vertices(&scene->painter, vertices, 3);
    scene->painter.gl->DrawArrays(GL_TRIANGLES, 0, 3);
}

/* A driver may well skip a draw that is clipped, culled and scissored away, and that must not
 * look like one that it has dropped. */
static bool counts_primitives(struct probe probe, GLenum target)
{
    struct draw_settings settings = *probe.settings;
    GLuint query = 0;
    if (!probe_has_query(probe.context, target))
        return false;
    settings.culling = settings.scissoring = true;
    settings.cull_face = GL_FRONT_AND_BACK;
    memset(settings.scissor, 0, sizeof settings.scissor);
    probe.settings = &settings;
    probe.draw = draw_out_of_sight;
    probe.context->gl.GenQueries(1, &query);
    return probe_count_primitives(&probe, target, query) == 1 &&
           sp_gl_take_error(&probe.context->gl) == GL_NO_ERROR;
}

static void try_counters(const struct sp_context *context, struct probe_scene *scene,
                         struct probe_support *support)
{
    static const enum sref_op ops[] = {SREF_INCR, SREF_DECR, SREF_INCR_WRAP};
    const struct sp_gl *gl = &context->gl;
    gl->Disable(GL_SCISSOR_TEST);
    if (gl->ClearDepth)
        gl->ClearDepth(0.5);
    else
        gl->ClearDepthf(0.5F);
    gl->Enable(GL_DEPTH_TEST);
    struct sref_state initial = sref_state_initial(0);
    struct draw_settings settings;
    settings_get(context, &initial, context->info.core || get_integer(gl, GL_DEPTH_BITS) > 0,
                 &settings);
    struct probe probe = {context,
                          &settings,
                          scene->bits,
                          .user = scene,
                          .draw = draw_scene,
                          .read = read_scene,
                          .read_colour = read_scene_colour};
    support->query = sp_gl_is(&context->info, 15, 0);
    if (support->query)
        gl->GenQueries(1, &probe.query);
    for (size_t op = 0; op < SP_COUNT(ops); op++) {
        for (int method = 0; method < COUNT_BY_BLENDING; method++) {
            probe.counter = (struct fragment_counter){method, ops[op]};
            if (counter_works(&probe, support)) {
                support->working[support->count++] = probe.counter;
                break;
            }
        }
    }
    /* A wrapping counter needs an occlusion query, which not every draw can have. */
    probe.counter = (struct fragment_counter){COUNT_BY_BLENDING, SREF_KEEP};
    if ((support->count == 0 || support->working[0].op == SREF_INCR_WRAP) &&
        counter_works(&probe, support))
        support->working[support->count++] = probe.counter;
    support->primitives =
        counts_primitives(probe, GL_PRIMITIVES_GENERATED)   ? GL_PRIMITIVES_GENERATED
        : counts_primitives(probe, GL_PRIMITIVES_SUBMITTED) ? GL_PRIMITIVES_SUBMITTED
                                                            : GL_NONE;
}

bool probe_self_test(struct sp_target *target, struct probe_support *support,
                     struct sp_error *error)
{
    *support = (struct probe_support){0};
    struct sp_window window;
    struct probe_scene scene = {0};
    struct sp_stencil_methods access;
    bool opened =
        sp_window_open(&window, target, SP_API_AUTO, &SP_CONFIG_DEFAULT, WIDTH, HEIGHT, error);
    if (opened)
        stubs_install(window.context);
    opened = opened && sp_painter_init(&scene.painter, window.context, error);
    if (opened)
        scene.bits = sp_stencil_bits(&window.context->gl, &window.context->info);
    if (opened && sp_stencil_self_test(&scene.painter, scene.bits, false, &access)) {
        scene.read = access.best_read;
        build_scene(&scene);
        try_counters(window.context, &scene, support);
    }
    free(scene.vertices);
    /* Without glEndQuery a query is still active, and llvmpipe corrupts its heap if the context is
     * then destroyed. The worker is about to end anyway. */
    if (stubs_were_called(error))
        return false;
    sp_painter_release(&scene.painter);
    sp_window_close(&window, target);
    return !stubs_were_called(error) && opened;
}

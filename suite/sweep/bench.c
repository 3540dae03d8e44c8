#include "sweep/bench.h"

#include "harness/session.h"

#include <stdlib.h>
#include <string.h>

struct bench {
    struct atlas atlas;
    struct tile_start start;
    struct objects objects;
    /* What it was made for. */
    struct surface_kind kind;
    enum family family;
    size_t places;
    bool reusable;
};

static void bench_free(void *keepsake)
{
    struct bench *bench = keepsake;
    atlas_close(&bench->atlas);
    free(bench->objects.items);
    free(bench);
}

static bool applies(struct test *test, struct plan_request request)
{
    struct sref_face state;
    triple_set(&state, request.index % TRIPLES);
    if (!request.bits && !test->session->wants_no_stencil)
        return test_skip(test, "the target has no window with stencil");
    if (request.family == FAMILY_WIDE && request.bits <= 8)
        return test_skip(test, "needs more than 8 stencil bits; the other sweeps are whole");
    for (int slot = 0; request.family == FAMILY_CROSS && slot < SREF_OUTCOME_COUNT; slot++)
        if (state.ops[slot] >= SREF_INCR_WRAP && !(request.features & SREF_FEATURE_WRAP))
            return test_skip(test, "needs GL 1.4 or GL_EXT_stencil_wrap");
    return true;
}

static bool is_fit(const struct bench *bench, struct surface_kind kind, const struct plan *plan,
                   size_t places)
{
    return bench->reusable && bench->family == plan->request.family && bench->places == places &&
           bench->kind.format == kind.format && bench->kind.texture == kind.texture &&
           bench->kind.samples == kind.samples;
}

static void replan(struct plan *plan, int bits)
{
    struct plan_request request = plan->request;
    if (request.bits == (unsigned)bits)
        return;
    request.bits = (unsigned)bits;
    plan_free(plan);
    plan_make(plan, request);
}

struct atlas *bench_set_up(struct test *test, struct plan_request request, struct plan *plan)
{
    struct session *session = test->session;
    struct stage *stage = session->stage;
    struct bench *bench = stage->keepsake;
    /* The atlas is sized before its depth is known, which only decides how often it is read. */
    request.bits = 8;
    plan_make(plan, request);
    size_t places = atlas_places(plan);
    if (bench && is_fit(bench, session->kind, plan, places)) {
        surface_bind(test, &bench->atlas.surface);
        replan(plan, bench->atlas.surface.bits);
        return applies(test, plan->request) ? &bench->atlas : NULL;
    }
    struct objects old = {0};
    if (bench) {
        objects_move(&old, &bench->objects);
        bench_free(bench);
    }
    bench = stage->keepsake = sp_alloc(1, sizeof *bench);
    stage->free_keepsake = bench_free;
    *bench = (struct bench){.kind = session->kind, .family = request.family, .places = places};
    const struct surface *surface = &bench->atlas.surface;
    bool ready = atlas_open(&bench->atlas, test, session->kind, plan);
    if (ready) {
        replan(plan, surface->bits);
        tile_start_make(&bench->start, plan, surface->depth_bits > 0);
        ready = applies(test, plan->request) && atlas_prepare(&bench->atlas, plan, &bench->start);
    }
    /* A window ends with its case, and above 8 bits each case has stored values of its own. */
    bench->reusable = ready && surface->framebuffer && surface->bits <= 8;
    if (bench->reusable)
        objects_move(&bench->objects, &session->footprint.objects);
    objects_move(&session->footprint.objects, &old);
    return ready ? &bench->atlas : NULL;
}

/* Making and self-testing an atlas costs as much as a whole batch of draws, so the latest one is
 * cached with its context, for the next case that needs the same. */
#include "runtime/services.h"
#include "sweep/atlas.h"

#include <stdlib.h>

struct cached_atlas {
    struct atlas atlas;
    struct tile_start start;

    /* What it was made for. */
    struct surface_kind kind;
    enum sweep_family family;
    size_t cells;
    bool reusable;
};

static void cached_atlas_free(void *fixture)
{
    struct cached_atlas *cached = fixture;
    atlas_close(&cached->atlas);

    free(cached);
}

static bool applies(struct test *test, struct plan_request request)
{
    struct sref_face state;
    triple_set(&state, request.index % TRIPLES);
    if (!request.bits && !test_wants_no_stencil(test))
        return test_skip(test, "the target has no window with stencil");
    if (request.family == FAMILY_WIDE && request.bits <= 8)
        return test_skip(
            test,
            "needs more than 8 stencil bits; the other sweeps cover every input up to 8 bits");
    for (int slot = 0; request.family == FAMILY_CROSS && slot < SREF_OUTCOME_COUNT; slot++)
        if (state.ops[slot] >= SREF_INCR_WRAP && !(request.features & SREF_FEATURE_WRAP))
            return test_skip(test, "needs GL 1.4 or GL_EXT_stencil_wrap");
    return true;
}

static bool is_reusable_for(const struct cached_atlas *cached, struct surface_kind kind,
                            const struct plan *plan, size_t cells)
{
    return cached->reusable && cached->family == plan->request.family && cached->cells == cells &&
           cached->kind.format == kind.format && cached->kind.texture == kind.texture &&
           cached->kind.samples == kind.samples;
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

struct atlas *atlas_for_case(struct test *test, struct plan_request request, struct plan *plan)
{
    struct cached_atlas *cached = test_fixture(test);
    /* The atlas is sized before its depth is known, which only decides how often it is read. */
    request.bits = 8;
    plan_make(plan, request);
    size_t cells = atlas_cell_count(plan);
    if (cached && is_reusable_for(cached, test->surface_kind, plan, cells)) {
        cached->atlas.test = test;
        surface_bind(test, &cached->atlas.surface);
        replan(plan, cached->atlas.surface.bits);
        return applies(test, plan->request) ? &cached->atlas : NULL;
    }
    cached = sp_alloc(1, sizeof *cached);
    *cached =
        (struct cached_atlas){.kind = test->surface_kind, .family = request.family, .cells = cells};
    const struct surface *surface = &cached->atlas.surface;
    bool ready = atlas_open(&cached->atlas, test, test->surface_kind, plan);
    if (ready) {
        replan(plan, surface->bits);
        tile_start_make(&cached->start, plan, surface->depth_bits > 0);
        ready = applies(test, plan->request) && atlas_prepare(&cached->atlas, plan, &cached->start);
    }
    /* A window ends with its case, and above 8 bits each case has stored values of its own. */
    cached->reusable = ready && surface->framebuffer && surface->bits <= 8;
    test_set_fixture(test, cached, cached_atlas_free, cached->reusable);
    return ready ? &cached->atlas : NULL;
}

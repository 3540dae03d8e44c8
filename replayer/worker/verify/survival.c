/* Checks which fragments got through the stencil test. Those that must fail may change neither
 * colour nor depth. For those that must pass, unchanged colour would prove nothing, so they are
 * counted by an occlusion query; where there is none, the test itself is probed. */
#include "worker/verify/verifier.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static bool is_blocked(const struct stencil_rule *rule, const struct stretch *stretch)
{
    return stretch->planes[PLANE_PASSING] && rule_fate(rule, stretch)->most_survivors == 0;
}

static void predict_stretch(void *user, const struct stretch *stretch)
{
    struct check *check = user;
    struct survival *survival = &check->survival;
    if (!(stretch->planes[PLANE_PASSING] | stretch->planes[PLANE_ALL]))
        return;
    if (!survival->where.length || (!survival->least && stretch->planes[PLANE_PASSING]))
        survival->where = *stretch;
    survival->any_blocked |= is_blocked(&check->rule, stretch);
    const struct fate *fate = rule_fate(&check->rule, stretch);
    survival->least += (uint64_t)fate->least_survivors * (uint64_t)stretch->length;
    survival->most += (uint64_t)fate->most_survivors * (uint64_t)stretch->length;
}

/* `after` is what probe_test() marked. */
static void check_mark(void *user, const struct stretch *stretch)
{
    struct check *check = user;
    const struct draw_state *state = &check->state;
    bool markable = sref_update(state->bits, check->probe.recipe.op, 0, ~0U, stretch->before) !=
                    stretch->before;
    if (check->survival.problem || !stretch->planes[PLANE_PASSING] || !markable)
        return;
    struct fragments fragments;
    bool known = rule_fragments(&check->rule, stretch, &fragments);
    bool may_pass = false;
    bool must_pass = false;
    for (int back = 0; back < 2; back++) {
        const struct sref_face *face = &state->faces[back];
        bool passes =
            sref_compare(state->bits, face->func, face->ref, face->value_mask, stretch->before);
        may_pass = may_pass || passes;
        must_pass = must_pass || (passes && known && fragments.counts[back][true]);
    }
    bool passed = stretch->after != stretch->before;
    if (passed ? may_pass : !must_pass)
        return;
    check->survival.problem =
        sp_copy_text(passed ? "a fragment that must fail the test passed"
                            : "a fragment that must pass the test was dropped");
    check->survival.where = *stretch;
}

/* Marks need the test, and have to saturate, or later fragments could undo the first's. */
static bool can_mark(const struct check *check)
{
    return check->settings.stencil.enabled &&
           (check->probe.recipe.op == SREF_INCR || check->probe.recipe.op == SREF_DECR);
}

/* The buffer must hold `before`, and is left overwritten. */
static void probe_the_test(struct check *check)
{
    if (probe_test(&check->probe, &check->survival.marked))
        rule_walk(&check->rule, &check->before, &check->survival.marked, check_mark, check);
}

bool survival_predict(struct verifier *verifier)
{
    struct check *check = verifier->check;
    fates_set_state(&verifier->fates, &check->state);
    rule_walk(&check->rule, &check->before, &check->before, predict_stretch, check);
    check->survival.known = check->probe.query || can_mark(check);
    bool always =
        check->state.faces[0].func == SREF_ALWAYS && check->state.faces[1].func == SREF_ALWAYS;
    /* Under ALWAYS the counting has already run this very test. */
    if (check->probe.query || !check->survival.where.length || !can_mark(check) ||
        (always && check->probe.recipe.route == ROUTE_ALWAYS))
        return false;
    probe_the_test(check);
    return true;
}

static bool writes_colour(const struct settings *settings)
{
    const GLboolean *mask = settings->colour_masks[0];
    return mask[0] || mask[1] || mask[2];
}

void survival_begin(struct verifier *verifier)
{
    struct check *check = verifier->check;
    struct survival *survival = &check->survival;
    /* Of a multisampled pixel, samples that were not read may rightly pass. */
    if (survival->known && survival->any_blocked && check->framebuffer.samples == 0) {
        if (writes_colour(&check->settings))
            survival->colour = check->probe.read_colour(verifier, NULL);
        if (check->settings.depth_test && check->settings.depth_writes)
            survival->depth = readback_depth(verifier->replay, &check->framebuffer);
    }
    survival->querying = survival->known && check->probe.query;
    if (survival->querying)
        check->probe.context->gl.BeginQuery(GL_SAMPLES_PASSED, check->probe.query);
}

/* One buffer, from before and after the draw. */
struct untouched {
    struct check *check;
    const char *name;
    const uint8_t *before, *after;
    size_t pixel_size;
};

static void check_untouched(void *user, const struct stretch *stretch)
{
    const struct untouched *buffer = user;
    struct survival *survival = &buffer->check->survival;
    size_t start =
        ((size_t)stretch->y * buffer->check->before.width + stretch->x) * buffer->pixel_size;
    if (survival->problem || !is_blocked(&buffer->check->rule, stretch) ||
        !memcmp(buffer->before + start, buffer->after + start,
                stretch->length * buffer->pixel_size))
        return;
    size_t offset = 0;
    while (buffer->before[start + offset] == buffer->after[start + offset])
        offset++;
    survival->problem = sp_format("a fragment that must fail the test wrote %s", buffer->name);
    survival->where = *stretch;
    survival->where.x += (int)(offset / buffer->pixel_size);
}

/* Frees both. */
static void compare(struct check *check, const char *name, void *before, void *after,
                    size_t pixel_size)
{
    struct untouched buffer = {check, name, before, after, pixel_size};
    if (before && after)
        rule_walk(&check->rule, &check->before, &check->before, check_untouched, &buffer);
    free(before);
    free(after);
}

/* The query says that something is wrong, but not where. */
static void locate(struct verifier *verifier, uint64_t survivors)
{
    struct check *check = verifier->check;
    struct survival *survival = &check->survival;
    const struct sp_context *context = check->probe.context;
    if (verifier_is_clean(verifier) && can_mark(check) &&
        readback_stencil(verifier->replay, &check->framebuffer, &verifier->own)) {
        probe_store(context, &check->settings, &check->before);
        probe_the_test(check);
        probe_store(context, &check->settings, &verifier->own);
        settings_restore(context, &check->settings);
    }
    bool too_few = survivors < survival->least;
    char *located = survival->problem;
    survival->problem =
        sp_format("%s: %" PRIu64 " of the draw's fragments got through, but %s %" PRIu64 " %s",
                  located   ? located
                  : too_few ? "fragments that must pass were dropped, here or elsewhere"
                            : "fragments that must fail passed, here or elsewhere",
                  survivors, too_few ? "at least" : "at most",
                  too_few ? survival->least : survival->most, too_few ? "must" : "may");
    free(located);
}

void survival_end(struct verifier *verifier)
{
    struct check *check = verifier->check;
    struct survival *survival = &check->survival;
    if (!survival->known)
        return;
    const struct sp_gl *gl = &check->probe.context->gl;
    GLuint survivors = 0;
    if (survival->querying) {
        gl->EndQuery(GL_SAMPLES_PASSED);
        gl->GetQueryObjectuiv(check->probe.query, GL_QUERY_RESULT, &survivors);
    }
    if (survival->colour)
        compare(check, "colour", survival->colour, check->probe.read_colour(verifier, NULL), 3);
    if (survival->depth)
        compare(check, "depth", survival->depth,
                readback_depth(verifier->replay, &check->framebuffer), sizeof(uint32_t));
    survival->colour = NULL;
    survival->depth = NULL;
    if (survival->querying && !survival->problem && survival->least <= UINT_MAX &&
        (survivors < survival->least || survivors > survival->most))
        locate(verifier, survivors);
}

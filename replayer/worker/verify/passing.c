/* Checks which fragments passed the stencil test. Those that must fail may change neither colour
 * nor depth. Those that must pass may leave the colour unchanged, so an occlusion query counts them
 * instead. Where there is no such query, the test itself is probed. */
#include "worker/verify/verifier.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static bool is_blocked(const struct stencil_rule *rule, const struct pixel_span *span)
{
    return span->planes[PLANE_PASSING] && rule_allowed_values(rule, span)->max_passing == 0;
}

static void predict_span(void *user, const struct pixel_span *span)
{
    struct call_check *check = user;
    struct passing_check *passing = &check->passing;
    if (!(span->planes[PLANE_PASSING] | span->planes[PLANE_ALL]))
        return;
    if (!passing->where.length || (!passing->min && span->planes[PLANE_PASSING]))
        passing->where = *span;
    passing->any_blocked |= is_blocked(&check->rule, span);
    const struct allowed_values *possible = rule_allowed_values(&check->rule, span);
    passing->min += (uint64_t)possible->min_passing * (uint64_t)span->length;
    passing->max += (uint64_t)possible->max_passing * (uint64_t)span->length;
}

/* `after` is what probe_test() marked. */
static void check_mark(void *user, const struct pixel_span *span)
{
    struct call_check *check = user;
    const struct draw_state *state = &check->state;
    bool markable =
        sref_update(state->bits, check->probe.counter.op, 0, ~0U, span->before) != span->before;
    if (check->passing.problem || !span->planes[PLANE_PASSING] || !markable)
        return;
    struct fragments fragments;
    bool known = rule_fragments(&check->rule, span, &fragments);
    bool may_pass = false;
    bool must_pass = false;
    for (int back = 0; back < 2; back++) {
        const struct sref_face *face = &state->faces[back];
        bool passes =
            sref_compare(state->bits, face->func, face->ref, face->value_mask, span->before);
        may_pass = may_pass || passes;
        must_pass = must_pass || (passes && known && fragments.counts[back][true]);
    }
    bool passed = span->after != span->before;
    if (passed ? may_pass : !must_pass)
        return;
    check->passing.problem =
        sp_copy_text(passed ? "a fragment that must fail the test passed"
                            : "a fragment that must pass the test was dropped");
    check->passing.where = *span;
}

/* Marking needs the stencil test, and an op that saturates, or a later fragment could undo it. */
static bool can_mark(const struct call_check *check)
{
    return check->settings.stencil.enabled &&
           (check->probe.counter.op == SREF_INCR || check->probe.counter.op == SREF_DECR);
}

/* The buffer must hold `before`, and is left overwritten. */
static void probe_the_test(struct call_check *check)
{
    if (probe_test(&check->probe, &check->passing.marked))
        rule_walk(&check->rule, &check->before, &check->passing.marked, check_mark, check);
}

bool passing_predict(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    allowed_cache_set_state(&verifier->allowed_cache, &check->state);
    rule_walk(&check->rule, &check->before, &check->before, predict_span, check);
    check->passing.known = check->probe.query || can_mark(check);
    bool always =
        check->state.faces[0].func == SREF_ALWAYS && check->state.faces[1].func == SREF_ALWAYS;
    /* Under ALWAYS the counting has already run this very test. */
    if (check->probe.query || !check->passing.where.length || !can_mark(check) ||
        (always && check->probe.counter.method == COUNT_BY_ALWAYS))
        return false;
    /* The test of one sample may then stand for the others: see multisample.c. */
    if (check->settings.multisample_off && samples_differ(&check->before))
        return false;
    probe_the_test(check);
    return true;
}

void passing_begin(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    struct passing_check *passing = &check->passing;
    /* The colour and depth of a multisampled pixel change with any of its samples. */
    if (passing->known && passing->any_blocked && check->framebuffer.samples == 0) {
        const GLboolean *colour_mask = check->settings.colour_masks[0];
        if (colour_mask[0] || colour_mask[1] || colour_mask[2])
            passing->colour = check->probe.read_colour(verifier, NULL);
        if (check->settings.depth_test && check->settings.depth_writes)
            passing->depth = readback_depth(verifier->replay, &check->framebuffer);
    }
    passing->querying = passing->known && check->probe.query;
    if (passing->querying)
        check->probe.context->gl.BeginQuery(GL_SAMPLES_PASSED, check->probe.query);
}

/* One buffer, from before and after the draw. */
struct buffer_pair {
    struct call_check *check;
    const char *name;
    const uint8_t *before, *after;
    size_t pixel_size;
};

static void check_untouched(void *user, const struct pixel_span *span)
{
    const struct buffer_pair *buffer = user;
    struct passing_check *passing = &buffer->check->passing;
    size_t start = ((size_t)span->y * buffer->check->before.width + span->x) * buffer->pixel_size;
    /* Only those of the first layer are read. */
    if (passing->problem || span->y != span->row || !is_blocked(&buffer->check->rule, span) ||
        !memcmp(buffer->before + start, buffer->after + start, span->length * buffer->pixel_size))
        return;
    size_t offset = 0;
    while (buffer->before[start + offset] == buffer->after[start + offset])
        offset++;
    passing->problem = sp_format("a fragment that must fail the test wrote %s", buffer->name);
    passing->where = *span;
    passing->where.x += (int)(offset / buffer->pixel_size);
}

/* Frees both. */
static void compare(struct call_check *check, const char *name, void *before, void *after,
                    size_t pixel_size)
{
    struct buffer_pair buffer = {check, name, before, after, pixel_size};
    if (before && after)
        rule_walk(&check->rule, &check->before, &check->before, check_untouched, &buffer);
    free(before);
    free(after);
}

/* The query says that something is wrong, but not where. */
static void locate(struct verifier *verifier, uint64_t passed_count)
{
    struct call_check *check = verifier->check;
    struct passing_check *passing = &check->passing;
    const struct sp_context *context = check->probe.context;
    if (verifier_is_clean(verifier) && can_mark(check) &&
        buffers_read_again(verifier, &verifier->probed_stencil)) {
        if (restore_image(verifier, &check->settings, &check->before))
            probe_the_test(check);
        restore_image(verifier, &check->settings, &verifier->probed_stencil);
        settings_restore(context, &check->settings);
    }
    bool too_few = passed_count < passing->min;
    char *located = passing->problem;
    passing->problem =
        sp_format("%s: %" PRIu64 " of the draw's fragments passed, but %s %" PRIu64 " %s",
                  located   ? located
                  : too_few ? "fragments that must pass were dropped, here or elsewhere"
                            : "fragments that must fail passed, here or elsewhere",
                  passed_count, too_few ? "at least" : "at most",
                  too_few ? passing->min : passing->max, too_few ? "must" : "may");
    free(located);
}

void passing_end(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    struct passing_check *passing = &check->passing;
    if (!passing->known)
        return;
    const struct sp_gl *gl = &check->probe.context->gl;
    GLuint passed_count = 0;
    if (passing->querying) {
        gl->EndQuery(GL_SAMPLES_PASSED);
        gl->GetQueryObjectuiv(check->probe.query, GL_QUERY_RESULT, &passed_count);
    }
    if (passing->colour)
        compare(check, "colour", passing->colour, check->probe.read_colour(verifier, NULL), 3);
    if (passing->depth)
        compare(check, "depth", passing->depth,
                readback_depth(verifier->replay, &check->framebuffer), sizeof(uint32_t));
    passing->colour = NULL;
    passing->depth = NULL;
    if (passing->querying && !passing->problem && passing->min <= UINT_MAX &&
        (passed_count < passing->min || passed_count > passing->max))
        locate(verifier, passed_count);
}

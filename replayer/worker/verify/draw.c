/* Makes the rule for a draw: decides whether it can be probed, and runs the probes. */
#include "worker/verify/verifier.h"

#include <stdlib.h>

/* A second run must start from the same current values, such as the colour, as the first. */
static const GLbitfield vertex_state = GL_CURRENT_BIT | GL_LIGHTING_BIT | GL_EVAL_BIT;

static enum depth_order depth_order_of(const struct draw_settings *settings)
{
    GLint func = settings->depth_func;
    if (!settings->depth_test || !settings->depth_writes || func == GL_NEVER || func == GL_EQUAL ||
        func == GL_ALWAYS)
        return DEPTH_FIXED;
    return func == GL_NOTEQUAL ? DEPTH_EITHER_WAY : DEPTH_TIGHTENS;
}

static bool query_results_are_used(struct verifier *verifier)
{
    const struct job *job = verifier->job;
    if (verifier->query_results == QUERIES_UNKNOWN)
        verifier->query_results = trace_uses_query_results(job->path, &job->options.limits)
                                      ? QUERIES_USED
                                      : QUERIES_UNUSED;
    return verifier->query_results == QUERIES_USED;
}

static bool has_room_to_save(const struct sp_gl *gl, const struct side_effects *side_effects)
{
    if (side_effects->attributes &&
        get_integer(gl, GL_ATTRIB_STACK_DEPTH) + 1 >= get_integer(gl, GL_MAX_ATTRIB_STACK_DEPTH))
        return false;
    /* The other stacks may be only two deep. */
    return !side_effects->moves_matrix || (get_integer(gl, GL_MATRIX_MODE) == GL_MODELVIEW &&
                                           get_integer(gl, GL_MODELVIEW_STACK_DEPTH) + 4 <
                                               get_integer(gl, GL_MAX_MODELVIEW_STACK_DEPTH));
}

/* Smaller than any version of OpenGL allows. */
static bool has_small_stacks(const struct sp_gl *gl)
{
    return get_integer(gl, GL_MAX_ATTRIB_STACK_DEPTH) < 16 ||
           get_integer(gl, GL_MAX_MODELVIEW_STACK_DEPTH) < 32;
}

/* Why the draw cannot run twice, or NULL. */
static const char *find_weak_reason(struct verifier *verifier, unsigned traits)
{
    const struct call_check *check = verifier->check;
    unsigned activity = replay_activity(verifier->replay);
    if (activity & ACTIVE_FEEDBACK)
        return "transform feedback is active";
    if (activity & ACTIVE_LIST)
        return "a display list is being compiled";
    if (activity & ACTIVE_CONDITION)
        return "rendering is conditional";
    if (activity & ACTIVE_QUERY && query_results_are_used(verifier))
        return "a query is active whose result may steer rendering";
    if (traits & SHADER_STORES)
        return "the program stores to images or buffers";
    if (traits & SHADER_READS_BACK ||
        (traits & SHADER_SAMPLES_INTEGERS && check->framebuffer.stencil.type == GL_TEXTURE))
        return "the program may read the framebuffer";
    if (sp_image_layers(&check->before) < check->framebuffer.layers || check->framebuffer.clipped ||
        check->settings.window_rectangles)
        return "part of the stencil image is out of reach of the probes";
    return NULL;
}

static bool can_use_query(const struct verifier *verifier)
{
    return verifier->support.query && sp_gl_is(&replay_context(verifier->replay)->info, 15, 0) &&
           !(replay_activity(verifier->replay) & ACTIVE_QUERY) &&
           verifier->check->framebuffer.samples == 0;
}

static bool can_use_sample_query(const struct verifier *verifier)
{
    const struct sp_context *context = replay_context(verifier->replay);
    const struct call_check *check = verifier->check;
    return check->before.samples > 1 && !check->settings.multisample_off &&
           sp_gl_is(&context->info, 32, 31) && (context->info.es || verifier->support.query) &&
           !(replay_activity(verifier->replay) & ACTIVE_QUERY);
}

/* Finds what a second run must save, and how it is to count. Returns why that fails, or NULL. */
static const char *plan_probe(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    const struct replay_call *call = verifier->call;
    if (call->flags & (CALL_BEGIN | CALL_LIST | CALL_PIXELS) &&
        call->function != SP_GL_DrawPixels) {
        if (call->flags & CALL_LIST)
            check->side_effects = lists_side_effects(&verifier->lists, verifier->replay, call);
        check->side_effects.attributes |= vertex_state;
    }
    const struct sp_gl *gl = &replay_context(verifier->replay)->gl;
    if (check->side_effects.unsafe || (check->side_effects.attributes && !gl->PushAttrib) ||
        !has_room_to_save(gl, &check->side_effects)) {
        check->inconclusive = !check->side_effects.unsafe && gl->PushAttrib && has_small_stacks(gl);
        return check->inconclusive ? "the target reports smaller stacks than OpenGL requires"
                                   : "a display list changes state that a second run could not "
                                     "start from";
    }
    bool has_query = can_use_query(verifier);
    bool has_sample_query = can_use_sample_query(verifier);
    if ((has_query || has_sample_query) && !check->query)
        gl->GenQueries(1, &check->query);
    check->probe.query = has_query ? check->query : 0;
    check->probe.sample_query = has_sample_query ? check->query : 0;
    check->inconclusive =
        !probe_choose(&verifier->support, &check->state, has_query, &check->probe.counter);
    return check->inconclusive ? "no way to count fragments passes its self-test" : NULL;
}

static void set_faces(struct call_check *check, const struct replay_call *call)
{
    struct draw_state *state = &check->state;
    *state = (struct draw_state){
        .bits = (unsigned)check->framebuffer.bits,
        .faces = {sref_state_face(&call->state, false), sref_state_face(&call->state, true)},
        .face_count = 2,
        .depth_order = depth_order_of(&check->settings)};
    if (!call->effects.sets_state)
        return;
    state->face_count = call->effects.face_count < MAX_FACES ? call->effects.face_count : MAX_FACES;
    for (unsigned i = 0; i < state->face_count; i++)
        state->faces[i] = call->effects.faces[i];
}

/* Most draws have the test disabled, and to probe each would cost more than all the rest. A driver
 * that misses the disabling shows it in the next draws, if their func can fail. */
bool draw_checks_test(struct verifier *verifier)
{
    enum { MAX_IN_A_ROW = 2, MAX_IN_ALL = 16 };
    struct call_check *check = verifier->check;
    struct sref_state state = verifier->call->state;
    if (state.enabled) {
        check->disabled_draws = 0;
        return true;
    }
    state.enabled = true;
    bool can_fail = sref_state_face(&state, false).func != SREF_ALWAYS ||
                    sref_state_face(&state, true).func != SREF_ALWAYS;
    if (!can_fail || verifier->call->effects.sets_state || !can_use_query(verifier) ||
        check->disabled_draws == MAX_IN_A_ROW || verifier->disabled_draws == MAX_IN_ALL)
        return false;
    check->disabled_draws++;
    verifier->disabled_draws++;
    return true;
}

void draw_plan(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    const struct replay_call *call = verifier->call;
    const struct sp_context *context = replay_context(verifier->replay);
    unsigned traits = programs_current_traits(&verifier->program_traits, context);
    set_faces(check, call);
    check->is_draw = true;
    check->shader_traits = traits;
    check->rule.cache = &verifier->allowed_cache;
    bool no_fragments =
        check->settings.discarding || replay_activity(verifier->replay) & ACTIVE_RENDER_MODE;
    if (!(call->flags & CALL_LIST) && no_fragments)
        return;

    check->weak_reason = find_weak_reason(verifier, traits);
    if (!check->weak_reason)
        check->weak_reason = plan_probe(verifier);
    if (!check->weak_reason && no_fragments)
        return;
    /* A list may set the scissor. */
    if (check->side_effects.unsafe || (call->flags & CALL_LIST && check->weak_reason) ||
        traits & SHADER_PICKS_VIEWPORT)
        check->rule.box = (struct box){0, 0, check->framebuffer.width, check->framebuffer.height};
    check->rule.kind = check->writes ? RULE_UNCOUNTED_DRAW : RULE_UNCHANGED;
    if (traits & SHADER_EXPORTS_REF) {
        check->weak_reason = "the program chooses the reference value";
        check->rule.write_mask =
            check->state.faces[0].write_mask | check->state.faces[1].write_mask;
    }
    if (call->effects.writes > 0 || call->effects.face_count > MAX_FACES ||
        (traits & SHADER_EXPORTS_REF && call->effects.sets_state))
        check->rule.write_mask = ~0U;
    if (check->writes && check->rule.write_mask)
        check->rule.kind = RULE_ANY_VALUE;
    check->is_probed = !check->weak_reason;
}

static void draw_again(void *user)
{
    struct verifier *verifier = user;
    struct call_check *check = verifier->check;
    const struct sp_gl *gl = &check->probe.context->gl;
    if (check->side_effects.attributes)
        gl->PushAttrib(check->side_effects.attributes);
    if (check->side_effects.moves_matrix)
        gl->PushMatrix();
    if (check->kept.count > 0)
        saved_calls_execute(verifier->replay, &check->kept);
    else
        check->second_run_failed |= !replay_execute_again(verifier->replay, verifier->call);
    if (check->side_effects.moves_matrix)
        gl->PopMatrix();
    if (check->side_effects.attributes)
        gl->PopAttrib();
    /* Errors of the draw itself will come again when it runs for real. */
    check->second_run_failed |= sp_gl_take_error(gl) != GL_NO_ERROR;
}

static bool read_counts(void *user, struct sp_image *image)
{
    return buffers_read_again(user, image);
}

static bool fill_by_draws(void *user, unsigned value)
{
    struct verifier *verifier = user;
    struct sp_image *image = &verifier->probed_stencil;
    if (!sp_image_shape_like(image, &verifier->check->before, verifier->check->before.bits))
        return false;
    for (size_t i = 0, count = sp_image_count(image); i < count; i++)
        sp_image_set(image, i, value);
    return readback_store(verifier->replay, &verifier->check->framebuffer, image);
}

static uint8_t *read_colour(void *user, struct sp_image *shape)
{
    struct verifier *verifier = user;
    const struct sp_image *stencil = &verifier->check->before;
    int width = 0, height = 0;
    uint8_t *colour = readback_colour(verifier->replay, &width, &height);
    if (width == stencil->width && height == sp_image_slice_height(stencil) &&
        (!shape ||
         (sp_image_slices(stencil) == 1 && sp_image_shape(shape, width, height, stencil->bits))))
        return colour;
    free(colour);
    return NULL;
}

/* Whether a fragment that fails the depth test can change anything. */
static bool depth_failures_matter(const struct call_check *check)
{
    bool matter = check->state.depth_order == DEPTH_EITHER_WAY;
    for (int back = 0; back < 2; back++) {
        const struct sref_face *face = &check->state.faces[back];
        matter = matter || (face->func != SREF_ALWAYS && face->ops[SREF_SFAIL] != SREF_KEEP) ||
                 face->ops[SREF_DPFAIL] != SREF_KEEP;
    }
    return matter && check->settings.depth_test;
}

static bool count_planes(struct call_check *check, const bool wanted[PLANE_COUNT])
{
    struct probe probe = check->probe;
    if (probe.counter.method >= COUNT_BY_FAILURES)
        probe.sample_query = 0;
    for (int plane = 0; plane < PLANE_COUNT; plane++) {
        if (wanted[plane] &&
            !probe_count(&probe, plane, &check->planes[plane], &check->query_check))
            return false;
    }
    return true;
}

/* Where no occlusion query can confirm the counts in each layer, a second op has to. */
static bool finds_more_fragments(struct verifier *verifier, struct fragment_counter other)
{
    struct call_check *check = verifier->check;
    struct probe probe = check->probe;
    bool confirmed = !probe.context->info.es && (probe.query || probe.sample_query);
    probe.counter = other;
    probe.query = probe.sample_query = 0;
    return check->before.layers > 1 && !confirmed &&
           probe_count(&probe, PLANE_PASSING, &verifier->probed_stencil,
                       &(struct query_check){0}) &&
           image_count_nonzero(&verifier->probed_stencil) >
               image_count_nonzero(&check->planes[PLANE_PASSING]);
}

/* The counters were self-tested on one sample and one layer. If the op of this one goes wrong in
 * another, that is no fault of the draw, and a different op may count. */
static bool count_with_any_op(struct verifier *verifier, const bool wanted[PLANE_COUNT])
{
    struct call_check *check = verifier->check;
    enum sref_op first = check->probe.counter.op;
    bool counted = count_planes(check, wanted);
    for (size_t i = 0; i < verifier->support.count && sp_image_slices(&check->before) > 1; i++) {
        struct fragment_counter other = verifier->support.working[i];
        if (!counted || other.op == first || other.op == SREF_INCR_WRAP ||
            other.method >= COUNT_BY_FAILURES ||
            !(check->query_check.mismatch || finds_more_fragments(verifier, other)))
            continue;
        check->probe.counter = other;
        check->query_check = (struct query_check){0};
        counted = count_planes(check, wanted);
    }
    return counted;
}

void draw_probe(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    const struct sp_context *context = replay_context(verifier->replay);
    struct probe *probe = &check->probe;
    *probe = (struct probe){context,
                            &check->settings,
                            check->framebuffer.bits,
                            probe->counter,
                            probe->query,
                            verifier,
                            draw_again,
                            read_counts,
                            read_colour,
                            .sample_query = probe->sample_query};
    bool two_faces =
        !faces_equal(check->state.bits, &check->state.faces[0], &check->state.faces[1]);
    bool failures = depth_failures_matter(check);
    const bool wanted[PLANE_COUNT] = {true, failures, two_faces, failures && two_faces};

    bool by_blending = probe->counter.method == COUNT_BY_BLENDING;
    bool by_blit = !by_blending && restore_prepare(verifier);
    if (!by_blending && !restore_clears_work(verifier))
        probe->fill = fill_by_draws;
    bool counted = count_with_any_op(verifier, wanted);
    if (counted)
        dropped_draws_check(verifier);
    if (counted && check->writes && verifier->job->content == CONTENT_VERIFIED)
        ambiguity_probe(verifier);
    if (!by_blending)
        restore_stencil(verifier, by_blit);
    if (counted && !check->query_check.unsure && !check->query_check.mismatch) {
        check->rule.kind = RULE_COUNTED_DRAW;
        for (int plane = 0; plane < PLANE_COUNT; plane++)
            check->rule.planes[plane] = wanted[plane] ? &check->planes[plane] : NULL;
        if (!check->not_restored && passing_predict(verifier))
            restore_stencil(verifier, by_blit);
    } else {
        check->weak_reason = "the count of fragments could not be confirmed";
        check->inconclusive = !counted || by_blending || check->query_check.mismatch;
    }
    settings_restore(context, &check->settings);
    passing_begin(verifier);
    sp_gl_take_error(&context->gl);
}

/* The calls up to glEnd are not known yet, so they first run under an empty scissor. */
void draw_defer(struct verifier *verifier)
{
    const struct sp_gl *gl = &replay_context(verifier->replay)->gl;
    gl->PushAttrib(vertex_state | GL_SCISSOR_BIT);
    gl->Enable(GL_SCISSOR_TEST);
    gl->Scissor(0, 0, 0, 0);
    verifier->check->deferred = true;
}

void draw_undefer(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    replay_collect_errors(verifier->replay);
    replay_context(verifier->replay)->gl.PopAttrib();
    check->deferred = false;
    if (verifier->call->flags & CALL_END)
        draw_probe(verifier);
    else
        check->weak_reason = "glBegin and glEnd are not a plain pair";
    saved_calls_execute(verifier->replay, &check->kept);
}

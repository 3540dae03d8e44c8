#include "worker/verify/probe/probe.h"

#include <string.h>

static bool uses(const struct draw_state *state, enum sref_op op)
{
    for (unsigned i = 0; i < SREF_OUTCOME_COUNT * state->face_count; i++) {
        if (state->faces[i / SREF_OUTCOME_COUNT].ops[i % SREF_OUTCOME_COUNT] == op)
            return true;
    }
    return false;
}

bool probe_choose(const struct probe_support *support, const struct draw_state *state,
                  bool has_query, struct fragment_counter *counter)
{
    /* Only an occlusion query can tell that a wrapping counter has overflowed. */
    const struct fragment_counter *best = NULL;
    for (size_t i = 0; i < support->count; i++) {
        const struct fragment_counter *candidate = &support->working[i];
        if (candidate->op == SREF_INCR_WRAP &&
            (!has_query || candidate->method == COUNT_BY_FAILURES))
            continue;
        if (!best || (uses(state, best->op) && !uses(state, candidate->op)))
            best = candidate;
    }
    if (best)
        *counter = *best;
    return best != NULL;
}

static void clear(const struct sp_context *context, const struct box *box, unsigned value)
{
    settings_set_scissor(context, box);
    context->gl.ClearStencil((GLint)value);
    context->gl.Clear(GL_STENCIL_BUFFER_BIT);
}

/* Also leaves the stencil state ready for further clears. */
void probe_clear(const struct sp_context *context, const struct draw_settings *settings,
                 unsigned value)
{
    const struct sref_face initial = sref_face_initial();
    settings_set_one_face(context, settings, &initial);
    context->gl.Disable(GL_STENCIL_TEST);
    clear(context, NULL, value);
}

/* Counts the rectangles that differ from the first pixel, up to `max`. With a context, it also
 * clears each of them to its value. */
static size_t visit_rectangles(const struct sp_image *image, const struct sp_context *context,
                               size_t max)
{
    size_t row_size = sp_image_bytes(image) / (size_t)image->height, count = 0;
    for (int y = 0, top = 0; y < image->height && count < max; y = top) {
        const uint8_t *row = image->pixels + y * row_size;
        for (top = y + 1;
             top < image->height && !memcmp(row, image->pixels + top * row_size, row_size);)
            top++;
        for (int x = 0, right = 0; x < image->width && count < max; x = right) {
            size_t start = (size_t)y * image->width;
            unsigned value = sp_image_get(image, start + x);
            for (right = x + 1;
                 right < image->width && sp_image_get(image, start + right) == value;)
                right++;
            count += value != sp_image_get(image, 0);
            if (context && value != sp_image_get(image, 0))
                clear(context, &(struct box){x, y, right, top}, value);
        }
    }
    return count;
}

void probe_store(const struct sp_context *context, const struct draw_settings *settings,
                 const struct sp_image *image)
{
    probe_clear(context, settings, sp_image_get(image, 0));
    visit_rectangles(image, context, SIZE_MAX);
}

size_t probe_store_cost(const struct sp_image *image, size_t max)
{
    return 1 + visit_rectangles(image, NULL, max - 1);
}

/* Sets the application's state, except that only stencil can be written. */
static void prepare_draw(const struct probe *probe, bool depth_test)
{
    const struct sp_gl *gl = &probe->context->gl;
    settings_restore(probe->context, probe->settings);
    gl->ColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    gl->DepthMask(GL_FALSE);
    if (!depth_test)
        gl->Disable(GL_DEPTH_TEST);
}

static void set_counter(const struct probe *probe, bool depth_test)
{
    struct sref_face face = sref_face_initial();
    enum sref_outcome slot = SREF_DPPASS;
    if (probe->counter.method == COUNT_BY_FAILURES && !depth_test) {
        face.func = SREF_NEVER;
        slot = SREF_SFAIL;
    } else if (probe->counter.method != COUNT_BY_ALWAYS) {
        face.func = SREF_GEQUAL;
        face.value_mask = 0;
    }
    if (probe->counter.method == COUNT_BY_FAILURES && depth_test) {
        /* The low three bits of a func stand for less, equal and greater. */
        probe->context->gl.DepthFunc((GLenum)probe->settings->depth_func ^ 7U);
        slot = SREF_DPFAIL;
    }
    face.ops[slot] = probe->counter.op;
    settings_set_one_face(probe->context, probe->settings, &face);
}

static void cull_back_faces(const struct probe *probe)
{
    bool front_too = probe->settings->culling && probe->settings->cull_face != GL_BACK;
    probe->context->gl.Enable(GL_CULL_FACE);
    probe->context->gl.CullFace(front_too ? GL_FRONT_AND_BACK : GL_BACK);
}

/* Turns what was read into counts, and returns their sum. */
static uint64_t total_counts(struct sp_image *counts, unsigned start, bool *full)
{
    uint64_t sum = 0;
    unsigned max = 0;
    size_t count = sp_image_count(counts);
    if (counts->bits > 8) {
        for (size_t i = 0; i < count; i++) {
            unsigned value = sp_image_get(counts, i) ^ start;
            sp_image_set(counts, i, value);
            sum += value;
            max = value > max ? value : max;
        }
    }
    /* In blocks with narrow sums, which compilers vectorise. */
    for (size_t first = 0; counts->bits <= 8 && first < count; first += 65536) {
        uint8_t *pixels = counts->pixels + first;
        size_t length = count - first < 65536 ? count - first : 65536;
        uint32_t block_sum = 0;
        uint8_t block_max = 0;
        for (size_t i = 0; i < length; i++) {
            uint8_t value = pixels[i] ^= (uint8_t)start;
            block_sum += value;
            block_max = value > block_max ? value : block_max;
        }
        sum += block_sum;
        max = block_max > max ? block_max : max;
    }
    *full = max == sref_max((unsigned)counts->bits);
    return sum;
}

static bool uses_query(const struct probe *probe)
{
    return probe->query && probe->counter.method != COUNT_BY_FAILURES;
}

static void draw_with_query(const struct probe *probe)
{
    if (uses_query(probe))
        probe->context->gl.BeginQuery(GL_SAMPLES_PASSED, probe->query);
    if (probe->sample_query)
        probe_draw_samples(probe);
    else
        probe->draw(probe->user);
    if (uses_query(probe))
        probe->context->gl.EndQuery(GL_SAMPLES_PASSED);
}

bool probe_count(const struct probe *probe, enum count_plane plane, struct sp_image *counts,
                 struct query_check *query_check)
{
    bool by_blending = probe->counter.method == COUNT_BY_BLENDING;
    unsigned max = sref_max((unsigned)probe->bits);
    unsigned start = probe->counter.op == SREF_DECR ? max : 0;
    if (!by_blending)
        probe_clear(probe->context, probe->settings, start);
    if (probe->fill && !probe->fill(probe->user, start))
        return false;
    bool depth_test =
        probe->settings->depth_test && (plane == PLANE_PASSING || plane == PLANE_FRONT_PASSING);
    prepare_draw(probe, depth_test);
    if (plane == PLANE_FRONT_PASSING || plane == PLANE_FRONT_ALL)
        cull_back_faces(probe);
    if (!by_blending) {
        set_counter(probe, depth_test);
        draw_with_query(probe);
    }
    if (by_blending ? !probe_count_by_blending(probe, draw_with_query, counts)
                    : !probe->read(probe->user, counts))
        return false;

    bool full = false;
    uint64_t counted = total_counts(counts, start, &full);
    query_check->any_fragments |= counted > 0;
    if (probe->sample_query && !full)
        probe_confirm_samples(probe, counts, counted, query_check);
    GLuint queried = 0;
    if (uses_query(probe))
        probe->context->gl.GetQueryObjectuiv(probe->query, GL_QUERY_RESULT, &queried);
    if (!uses_query(probe) || queried == counted)
        return true;
    if (by_blending || (queried > counted && probe->counter.op == SREF_INCR_WRAP &&
                        (queried - counted) % (max + 1) == 0))
        query_check->unsure = query_check->any_fragments = true;
    else if (queried < counted || !full)
        *query_check =
            (struct query_check){counted, queried, .any_fragments = true, .mismatch = true};
    return true;
}

bool probe_test(const struct probe *probe, struct sp_image *marked)
{
    struct sref_state state = probe->settings->stencil;
    for (int back = 0; back < 2; back++) {
        struct sref_face face = sref_state_face(&probe->settings->stencil, back);
        face.write_mask = ~0U;
        face.ops[SREF_SFAIL] = face.ops[SREF_DPFAIL] = SREF_KEEP;
        face.ops[SREF_DPPASS] = probe->counter.op;
        state.sets[back ? SREF_BACK : SREF_FRONT] = face;
    }
    prepare_draw(probe, false);
    settings_set_stencil(probe->context, &state);
    if (state.two_side_enabled)
        probe->context->gl.Disable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    probe->draw(probe->user);
    return probe->read(probe->user, marked);
}

bool probe_has_query(const struct sp_context *context, GLenum target)
{
    const struct sp_gl_info *info = &context->info;
    if (target == GL_PRIMITIVES_SUBMITTED)
        return sp_gl_is(info, 46, 0) || sp_gl_has(info, "GL_ARB_pipeline_statistics_query");
    return target == GL_PRIMITIVES_GENERATED && sp_gl_is(info, 30, 32);
}

GLuint probe_count_primitives(const struct probe *probe, GLenum target, GLuint query)
{
    const struct sp_gl *gl = &probe->context->gl;
    GLuint count = 0;
    prepare_draw(probe, false);
    gl->BeginQuery(target, query);
    probe->draw(probe->user);
    gl->EndQuery(target);
    gl->GetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
    return count;
}

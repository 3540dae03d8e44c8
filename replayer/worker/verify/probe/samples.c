/* Confirms the counts of a multisampled buffer with an occlusion query. Otherwise a driver that
 * never writes the stencil of some sample would count no fragments there, and agree with itself. */
#include "worker/verify/probe/probe.h"

enum { MASK_BITS = 32 };

/* OpenGL ES tells only whether any sample passes. */
static GLenum query_target(const struct probe *probe)
{
    return probe->context->info.es ? GL_ANY_SAMPLES_PASSED : GL_SAMPLES_PASSED;
}

void probe_draw_samples(const struct probe *probe)
{
    probe->context->gl.BeginQuery(query_target(probe), probe->sample_query);
    probe->draw(probe->user);
    probe->context->gl.EndQuery(query_target(probe));
}

static uint64_t query_result(const struct probe *probe)
{
    GLuint result = 0;
    probe->context->gl.GetQueryObjectuiv(probe->sample_query, GL_QUERY_RESULT, &result);
    return result;
}

static uint64_t query_one_sample(const struct probe *probe, int sample)
{
    const struct sp_gl *gl = &probe->context->gl;
    bool masking = gl->IsEnabled(GL_SAMPLE_MASK);
    GLint mask = -1;
    gl->GetIntegeri_v(GL_SAMPLE_MASK_VALUE, 0, &mask);
    gl->Enable(GL_SAMPLE_MASK);
    gl->SampleMaski(0, (masking ? (GLbitfield)mask : ~0U) & 1U << sample);
    probe_draw_samples(probe);
    gl->SampleMaski(0, (GLbitfield)mask);
    if (!masking)
        gl->Disable(GL_SAMPLE_MASK);
    return query_result(probe);
}

static uint64_t count_in_sample(const struct sp_image *counts, int sample)
{
    uint64_t sum = 0;
    for (int index = sample; index < sp_image_slices(counts); index += counts->samples) {
        const struct sp_image slice = sp_image_slice(counts, index);
        for (size_t i = 0, count = sp_image_count(&slice); i < count; i++)
            sum += sp_image_get(&slice, i);
    }
    return sum;
}

void probe_confirm_samples(const struct probe *probe, const struct sp_image *counts, uint64_t total,
                           struct query_check *query_check)
{
    bool es = probe->context->info.es;
    int samples = counts->samples;
    if (query_result(probe) == (es ? 0 : total) || samples > MASK_BITS ||
        total > UINT32_MAX / MASK_BITS)
        return;
    uint64_t counted[MASK_BITS], queried[MASK_BITS];
    /* A driver may count every sample of a fragment of which any passes (OpenGL 4.6, section
     * 17.3.5). One that does cannot give the exact count for any sample. */
    uint64_t most = (uint64_t)samples;
    for (int sample = 0; sample < samples; sample++) {
        counted[sample] = count_in_sample(counts, sample);
        queried[sample] = es && counted[sample] ? counted[sample] : query_one_sample(probe, sample);
        most = queried[sample] > 0 && queried[sample] == counted[sample] ? 1 : most;
    }
    for (int sample = 0; sample < samples && !query_check->mismatch; sample++) {
        if (queried[sample] < counted[sample] || queried[sample] > most * counted[sample])
            *query_check =
                (struct query_check){counted[sample],  queried[sample],       .any_fragments = true,
                                     .mismatch = true, .in_one_sample = true, .sample = sample};
    }
}

/* For `diff`: finds where two correct drivers may differ although they cover the same pixels. That
 * is at depth ties, where the driver chooses the samples, and where the result depends on the order
 * of fragments or on rounding. */
#include "worker/verify/verifier.h"

#include <string.h>

struct polygon_offset {
    bool enabled;
    GLfloat factor, units, clamp;
};

static void set_offset(const struct sp_gl *gl, struct polygon_offset offset)
{
    (offset.enabled ? gl->Enable : gl->Disable)(GL_POLYGON_OFFSET_FILL);
    if (offset.clamp != 0)
        gl->PolygonOffsetClamp(offset.factor, offset.units, offset.clamp);
    else
        gl->PolygonOffset(offset.factor, offset.units);
}

static struct polygon_offset get_offset(const struct sp_gl *gl)
{
    struct polygon_offset offset = {.enabled = gl->IsEnabled(GL_POLYGON_OFFSET_FILL)};
    gl->GetFloatv(GL_POLYGON_OFFSET_FACTOR, &offset.factor);
    gl->GetFloatv(GL_POLYGON_OFFSET_UNITS, &offset.units);
    if (gl->PolygonOffsetClamp)
        gl->GetFloatv(GL_POLYGON_OFFSET_CLAMP, &offset.clamp);
    return offset;
}

static bool clear_marks(struct call_check *check)
{
    if (!sp_image_shape_like(&check->ambiguous, &check->before, 8))
        return false;
    memset(check->ambiguous.pixels, 0, sp_image_bytes(&check->ambiguous));
    return true;
}

/* A fragment is in a tie if a small step in depth changes the outcome of its test. The step is
 * 2^-15, since depth is right to about 1 in 10^5 (OpenGL 4.6, section 2.3.4.1) and may have 16
 * bits, plus the depth's change over half a pixel, since samples lie at different places. */
static void mark_depth_ties(struct call_check *check)
{
    const struct sp_gl *gl = &check->probe.context->gl;
    if (!check->settings.depth_test || check->settings.depth_func == GL_NEVER ||
        check->settings.depth_func == GL_ALWAYS || !gl->PolygonOffset)
        return;
    struct draw_settings settings = check->settings;
    struct probe probe = check->probe;
    settings.depth_func = GL_LEQUAL;
    probe.settings = &settings;
    probe.query = probe.sample_query = 0;
    int extra_bits = check->depth_bits > 24 ? 8 : check->depth_bits - 16;
    float units = (float)(2 << (extra_bits > 0 ? extra_bits : 0));
    struct polygon_offset own = get_offset(gl);
    struct sp_image counts[2] = {{0}};
    bool counted = true;
    for (int i = 0; counted && i < 2; i++) {
        float sign = i ? 1 : -1;
        struct query_check unused = {0};
        set_offset(gl, (struct polygon_offset){true, (own.enabled ? own.factor : 0) + sign / 2,
                                               (own.enabled ? own.units : 0) + sign * units, 0});
        counted = probe_count(&probe, PLANE_PASSING, &counts[i], &unused);
    }
    set_offset(gl, own);
    check->has_ambiguous = counted && clear_marks(check);
    for (size_t i = 0; check->has_ambiguous && i < sp_image_count(&counts[0]); i++)
        check->ambiguous.pixels[i] = sp_image_get(&counts[0], i) != sp_image_get(&counts[1], i);
    sp_image_free(&counts[0]);
    sp_image_free(&counts[1]);
}

/* Which samples a coverage value or an alpha stands for is the driver's choice (OpenGL 4.6,
 * sections 14.9.3 and 17.3.1), and the effect of a sample mask depends on how many there are. This
 * marks the pixels that the draw would reach without them. */
static void mark_chosen_samples(struct call_check *check)
{
    static const GLenum names[] = {GL_SAMPLE_ALPHA_TO_COVERAGE, GL_SAMPLE_COVERAGE, GL_SAMPLE_MASK};
    const struct sp_gl *gl = &check->probe.context->gl;
    bool enabled[] = {gl->SampleCoverage && gl->IsEnabled(names[0]),
                      gl->SampleCoverage && gl->IsEnabled(names[1]),
                      gl->SampleMaski && gl->IsEnabled(names[2])};
    if (!enabled[0] && !enabled[1] && !enabled[2])
        return;
    struct probe probe = check->probe;
    struct sp_image counts = {0};
    probe.query = probe.sample_query = 0;
    for (size_t i = 0; i < SP_COUNT(names); i++) {
        if (enabled[i])
            gl->Disable(names[i]);
    }
    bool counted = probe_count(&probe, PLANE_ALL, &counts, &(struct query_check){0});
    for (size_t i = 0; i < SP_COUNT(names); i++) {
        if (enabled[i])
            gl->Enable(names[i]);
    }
    uint8_t mark = check->framebuffer.samples > 1 && (enabled[0] || enabled[1])
                       ? AMBIGUOUS
                       : AMBIGUOUS_IF_SAMPLE_COUNTS_DIFFER;
    check->has_ambiguous = check->has_ambiguous || (counted && clear_marks(check));
    for (size_t i = 0; counted && check->has_ambiguous && i < sp_image_count(&counts); i++) {
        if (sp_image_get(&counts, i) > 0 && check->ambiguous.pixels[i] == UNAMBIGUOUS)
            check->ambiguous.pixels[i] = mark;
    }
    sp_image_free(&counts);
}

void ambiguity_probe(struct verifier *verifier)
{
    mark_depth_ties(verifier->check);
    mark_chosen_samples(verifier->check);
}

struct sp_image ambiguity_marks(struct call_check *check, const struct rule_result *result)
{
    if (result->pixels[STRENGTH_BOUNDED] > 0 && (check->has_ambiguous || clear_marks(check))) {
        check->has_ambiguous = true;
        rule_mark_bounded(&check->rule, &check->before, &check->ambiguous);
    }
    return check->has_ambiguous ? check->ambiguous : (struct sp_image){0};
}

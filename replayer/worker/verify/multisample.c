/* With GL_MULTISAMPLE disabled, a driver may test only the centremost sample of a pixel, and give
 * the result to all of them (OpenGL 4.6, "Additional Multisample Fragment Operations"). */
#include "worker/verify/verifier.h"

bool samples_differ(const struct sp_image *image)
{
    for (int index = 0; index < sp_image_slices(image); index++) {
        const struct sp_image first =
            sp_image_slice(image, index - index % sp_image_samples(image));
        const struct sp_image slice = sp_image_slice(image, index);
        if (slice.pixels != first.pixels && !sp_image_equal(&first, &slice))
            return true;
    }
    return false;
}

static bool has_fragments(const struct stencil_rule *rule, size_t index)
{
    const struct sp_image *counts =
        rule->planes[PLANE_ALL] ? rule->planes[PLANE_ALL] : rule->planes[PLANE_PASSING];
    return rule->kind != RULE_COUNTED_DRAW || sp_image_get(counts, index) > 0;
}

/* `first` is the index of the pixel's first sample, and `step` leads to the next. */
static bool is_right(const struct stencil_rule *rule, const struct sp_image *expected,
                     const struct sp_image *after, size_t first, size_t step)
{
    bool all_right = true, any_right = false, uniform = true;
    for (size_t i = first; i < first + after->samples * step; i += step) {
        bool right = sp_image_get(after, i) == sp_image_get(expected, i);
        all_right &= right;
        any_right |= right && has_fragments(rule, i);
        uniform &= sp_image_get(after, i) == sp_image_get(after, first);
    }
    return all_right || (any_right && uniform);
}

bool tested_one_sample_for_all(const struct call_check *check, const struct sp_image *after)
{
    struct sp_image expected = {0};
    bool right = check->is_draw && check->writes && check->settings.multisample_off &&
                 after->samples > 1 && rule_expect(&check->rule, &check->before, after, &expected);
    size_t step = sp_image_count(after) / sp_image_slices(after);
    for (size_t pixel = 0; right && pixel < sp_image_layers(after) * step; pixel++)
        right = is_right(&check->rule, &expected, after,
                         pixel / step * step * after->samples + pixel % step, step);
    sp_image_free(&expected);
    return right;
}

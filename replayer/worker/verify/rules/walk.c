/* Cuts images into spans, so that the cost of a check follows edges rather than pixels. */
#include "worker/verify/rules/rule.h"

#include <string.h>

enum { BEFORE = PLANE_COUNT, AFTER, UNKNOWN, IMAGE_COUNT };

struct box box_intersect(struct box first, struct box second)
{
    struct box both = {first.left > second.left ? first.left : second.left,
                       first.bottom > second.bottom ? first.bottom : second.bottom,
                       first.right < second.right ? first.right : second.right,
                       first.top < second.top ? first.top : second.top};
    return both.left < both.right && both.bottom < both.top ? both : (struct box){0};
}

void box_include(struct box *box, const struct pixel_span *span)
{
    struct box more = {span->x, span->row, span->x + span->length, span->row + 1};
    if (box->left < box->right)
        more = (struct box){box->left < more.left ? box->left : more.left,
                            box->bottom < more.bottom ? box->bottom : more.bottom,
                            box->right > more.right ? box->right : more.right,
                            box->top > more.top ? box->top : more.top};
    *box = more;
}

/* The first column after `x` with another value. */
static int run_end(const struct sp_image *image, size_t row, int x)
{
    size_t size = image->bits > 8 ? 2 : 1;
    const uint8_t *start = image->pixels + row * size;
    const uint8_t *end = start + image->width * size - size;
    const uint8_t *at = start + x * size;
    if (!memcmp(at, at + size, (size_t)(end - at)))
        return image->width;
    while (end - at >= 8 && !memcmp(at, at + size, 8))
        at += 8;
    while (at[0] == at[size])
        at++;
    return (int)((size_t)(at - start) / size) + 1;
}

void rule_walk(const struct stencil_rule *rule, const struct sp_image *before,
               const struct sp_image *after,
               void (*visit)(void *user, const struct pixel_span *span), void *user)
{
    const struct sp_image *images[IMAGE_COUNT] = {
        [BEFORE] = before, [AFTER] = after, [UNKNOWN] = rule->unknown};
    memcpy(images, rule->planes, sizeof rule->planes);
    const struct box *box = &rule->box;
    int height = sp_image_slice_height(before);
    int reach = rule->first_layer_only ? height * sp_image_samples(before) : before->height;
    for (int y = 0; y < before->height; y++) {
        int in_slice = y % height;
        size_t row = (size_t)y * before->width;
        int ends[IMAGE_COUNT] = {0};
        unsigned values[IMAGE_COUNT] = {0};
        for (int x = 0, end = 0; x < before->width; x = end) {
            bool ahead =
                y < reach && in_slice >= box->bottom && in_slice < box->top && x < box->right;
            end = !ahead ? before->width : x < box->left ? box->left : box->right;
            end = end < before->width ? end : before->width;
            for (int i = 0; i < IMAGE_COUNT; i++) {
                if (images[i] && ends[i] <= x) {
                    ends[i] = run_end(images[i], row, x);
                    values[i] = sp_image_get(images[i], row + x);
                }
                end = images[i] && ends[i] < end ? ends[i] : end;
            }
            struct pixel_span span = {.x = x,
                                      .y = y,
                                      .length = end - x,
                                      .row = in_slice,
                                      .before = values[BEFORE],
                                      .after = values[AFTER],
                                      .inside = ahead && x >= box->left,
                                      .unknown = values[UNKNOWN] != 0};
            memcpy(span.planes, values, sizeof span.planes);
            visit(user, &span);
        }
    }
}

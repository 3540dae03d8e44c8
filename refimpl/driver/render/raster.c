/* Rasterisation (3.3 to 3.5). Colours change linearly in the window, which 3.5.1 allows. */
#include "render.h"

#include <math.h>

enum { ONE = 1 << SUBPIXEL_BITS, HALF = ONE / 2 };

static double attribute(const struct vertex *vertex, int which)
{
    return which == DEPTH ? vertex->position[2] : vertex->colour[which];
}

/* Far outside any surface, one place is as good as another. */
static double near_window(double coordinate)
{
    return fmax(fmin(coordinate, 4 * MAX_SIZE), -4 * MAX_SIZE);
}

static int whole_width(GLfloat width)
{
    return (int)lrint(fmax(fmin(width, MAX_POINT_SIZE), 1));
}

/* The first of `width` pixels that lie about a coordinate. */
static int first_pixel(double coordinate, int width)
{
    return (int)floor(near_window(coordinate) - (width - 1) / 2.0);
}

static void draw_block(struct context *context, struct span span, int rows)
{
    for (; rows > 0; rows--, span.y++)
        draw_span(context, span);
}

void rasterise_point(struct context *context, const struct vertex *point, bool back_facing,
                     double offset)
{
    int size = whole_width(context->state.point_size);
    struct span span = {first_pixel(point->position[0], size),
                        first_pixel(point->position[1], size), size, .back_facing = back_facing};
    for (int i = 0; i < ATTRIBUTE_COUNT; i++)
        span.first[i] = attribute(point, i);
    span.first[DEPTH] += offset;
    draw_block(context, span, size);
}

/* A fragment for each pixel centre that the line passes on its longer axis, but not the last. */
void rasterise_line(struct context *context, const struct vertex *from, const struct vertex *to,
                    bool back_facing, double offset)
{
    const double *a = from->position, *b = to->position;
    int major = fabs(b[1] - a[1]) > fabs(b[0] - a[0]), minor = !major;
    int width = whole_width(context->state.line_width);
    double start = near_window(a[major]) - 0.5, end = near_window(b[major]) - 0.5;
    int first = (int)(start < end ? ceil(start) : floor(end) + 1);
    int stop = (int)(start < end ? ceil(end) : floor(start) + 1);
    for (int along = first; along < stop; along++) {
        double share = (along + 0.5 - a[major]) / (b[major] - a[major]);
        int across = first_pixel(a[minor] + share * (b[minor] - a[minor]), width);
        struct span span = {major ? across : along, major ? along : across, major ? width : 1,
                            .back_facing = back_facing};
        for (int i = 0; i < ATTRIBUTE_COUNT; i++)
            span.first[i] = attribute(from, i) + share * (attribute(to, i) - attribute(from, i));
        span.first[DEPTH] += offset;
        draw_block(context, span, major ? 1 : width);
    }
}

struct slopes {
    double x[ATTRIBUTE_COUNT], y[ATTRIBUTE_COUNT];
};

/* Taken from the largest triangle of a fan over the polygon. */
static struct slopes find_slopes(const struct vertex *vertices, int count)
{
    struct slopes slopes = {{0}, {0}};
    double largest = 0;
    for (int corner = 2; corner < count; corner++) {
        const struct vertex *a = vertices, *b = &vertices[corner - 1], *c = &vertices[corner];
        double bx = b->position[0] - a->position[0], by = b->position[1] - a->position[1];
        double cx = c->position[0] - a->position[0], cy = c->position[1] - a->position[1];
        double area = bx * cy - cx * by;
        for (int i = 0; fabs(area) > largest && i < ATTRIBUTE_COUNT; i++) {
            double to_b = attribute(b, i) - attribute(a, i),
                   to_c = attribute(c, i) - attribute(a, i);
            slopes.x[i] = (to_b * cy - to_c * by) / area;
            slopes.y[i] = (to_c * bx - to_b * cx) / area;
        }
        largest = fmax(largest, fabs(area));
    }
    return slopes;
}

double polygon_offset(const struct context *context, const struct vertex *vertices, int count)
{
    struct slopes slopes = find_slopes(vertices, count);
    return context->state.offset_factor * fmax(fabs(slopes.x[DEPTH]), fabs(slopes.y[DEPTH])) +
           context->state.offset_units / (double)DEPTH_MAX;
}

/* In subpixels, from the centre of pixel (0, 0). */
struct corner {
    int64_t x, y;
};

static int64_t divide_up(int64_t dividend, int64_t divisor)
{
    return dividend / divisor + (dividend % divisor > 0);
}

/* Widens the span's range to where each edge crosses its row. A pixel centre on a left or a bottom
 * edge is inside, and the arithmetic is exact, so polygons that share an edge share no pixel. */
static void find_row(const struct corner *corners, int count, struct span *span)
{
    int64_t y = (int64_t)span->y * ONE, left = INT32_MAX, right = INT32_MIN;
    for (int i = 0, previous = count - 1; i < count; previous = i++) {
        bool rises = corners[previous].y < corners[i].y;
        const struct corner *low = &corners[rises ? previous : i];
        const struct corner *high = &corners[rises ? i : previous];
        if (y < low->y || y >= high->y)
            continue;
        int64_t height = high->y - low->y;
        int64_t x =
            low->x == high->x
                ? divide_up(low->x, ONE)
                : divide_up(low->x * height + (y - low->y) * (high->x - low->x), height * ONE);
        left = x < left ? x : left;
        right = x > right ? x : right;
    }
    span->x = (int)left;
    span->count = right > left ? (int)(right - left) : 0;
}

void rasterise_polygon(struct context *context, const struct vertex *vertices, int count,
                       bool back_facing, double offset)
{
    struct corner corners[MAX_CORNERS];
    int64_t bottom = INT32_MAX, top = INT32_MIN;
    for (int i = 0; i < count; i++) {
        corners[i].x = llrint(near_window(vertices[i].position[0]) * ONE) - HALF;
        corners[i].y = llrint(near_window(vertices[i].position[1]) * ONE) - HALF;
        bottom = corners[i].y < bottom ? corners[i].y : bottom;
        top = corners[i].y > top ? corners[i].y : top;
    }
    struct box box = writable_box(context);
    struct slopes slopes = find_slopes(vertices, count);
    struct span span = {.y = (int)divide_up(bottom, ONE), .back_facing = back_facing};
    span.stippled = context->state.polygon_stipple;
    span.y = span.y > box.bottom ? span.y : box.bottom;
    for (; span.y < box.top && (int64_t)span.y * ONE < top; span.y++) {
        find_row(corners, count, &span);
        double x = span.x + 0.5 - vertices->position[0], y = span.y + 0.5 - vertices->position[1];
        for (int i = 0; i < ATTRIBUTE_COUNT; i++) {
            span.first[i] = attribute(vertices, i) + x * slopes.x[i] + y * slopes.y[i];
            span.step[i] = slopes.x[i];
        }
        span.first[DEPTH] += offset;
        draw_span(context, span);
    }
}

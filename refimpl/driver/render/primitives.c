/* Primitive assembly (2.6), clipping (2.11), facing and polygon modes (3.5). */
#include "render.h"

#include <math.h>
#include <string.h>

/* Those of the view volume, then the application's. */
enum { PLANE_COUNT = 6 + CLIP_PLANE_COUNT };

/* Not negative on the inner side. */
static double distance(const struct vertex *vertex, int plane)
{
    if (plane >= 6)
        return vertex->plane_distances[plane - 6];
    return vertex->position[3] + (plane % 2 ? -1 : 1) * vertex->position[plane / 2];
}

bool is_in_view(const struct vertex *vertex)
{
    bool inside = vertex->position[3] > 0 && isfinite(vertex->position[3]);
    for (int plane = 0; plane < PLANE_COUNT; plane++)
        inside &= distance(vertex, plane) >= 0;
    return inside;
}

struct vertex to_window(const struct context *context, struct vertex vertex)
{
    const GLint *viewport = context->state.viewport;
    const GLfloat *range = context->state.depth_range;
    const double starts[] = {viewport[0], viewport[1], range[0]};
    const double sizes[] = {viewport[2], viewport[3], (double)range[1] - range[0]};
    /* The clamp takes up rounding from the clipper, and anything that is not a number. */
    for (int i = 0; i < 3; i++)
        vertex.position[i] =
            starts[i] + sizes[i] * clamp_unit((vertex.position[i] / vertex.position[3] + 1) / 2);
    return vertex;
}

/* It goes from the inner vertex, so that two polygons cut a shared edge at the same point. */
static struct vertex cut(const struct vertex *inner, const struct vertex *outer, int plane)
{
    double share = distance(inner, plane) / (distance(inner, plane) - distance(outer, plane));
    struct vertex vertex;
    for (int i = 0; i < 4; i++) {
        vertex.position[i] = inner->position[i] + share * (outer->position[i] - inner->position[i]);
        vertex.colour[i] = inner->colour[i] + share * (outer->colour[i] - inner->colour[i]);
    }
    for (int i = 0; i < CLIP_PLANE_COUNT; i++)
        vertex.plane_distances[i] =
            inner->plane_distances[i] * (1 - share) + outer->plane_distances[i] * share;
    return vertex;
}

/* Clips a triangle in place, moves it to the window, and returns its new number of vertices. */
static int clip_triangle(const struct context *context, struct vertex *vertices)
{
    int count = 3;
    for (int plane = 0; plane < PLANE_COUNT; plane++) {
        bool is_cut = false;
        for (int i = 0; i < count; i++)
            is_cut |= !(distance(&vertices[i], plane) >= 0);
        if (!is_cut)
            continue;
        struct vertex kept[MAX_CORNERS];
        int kept_count = 0;
        for (int i = 0; i < count && kept_count + 2 <= MAX_CORNERS; i++) {
            const struct vertex *here = &vertices[i], *next = &vertices[(i + 1) % count];
            bool inside = distance(here, plane) >= 0;
            if (inside)
                kept[kept_count++] = *here;
            if (inside != (distance(next, plane) >= 0))
                kept[kept_count++] = inside ? cut(here, next, plane) : cut(next, here, plane);
        }
        count = kept_count;
        memcpy(vertices, kept, count * sizeof *kept);
    }
    for (int i = 0; i < count; i++)
        vertices[i] = to_window(context, vertices[i]);
    return count;
}

/* What the pieces of one primitive share. */
struct primitive {
    struct context *context;
    const struct vertex *provoking; /* gives the colour under flat shading */
    bool back_facing;
    double offset;
};

static struct vertex shaded(const struct primitive *primitive, struct vertex vertex)
{
    if (primitive->context->state.shade_model == GL_FLAT)
        memcpy(vertex.colour, primitive->provoking->colour, sizeof vertex.colour);
    return vertex;
}

static void draw_point(const struct primitive *primitive, const struct vertex *vertex)
{
    struct vertex point = to_window(primitive->context, shaded(primitive, *vertex));
    if (is_in_view(vertex) && !report_primitive(primitive->context, GL_POINT_TOKEN, &point, 1))
        rasterise_point(primitive->context, &point, primitive->back_facing, primitive->offset);
}

static void draw_line(const struct primitive *primitive, const struct vertex *from,
                      const struct vertex *to)
{
    struct vertex ends[2] = {shaded(primitive, *from), shaded(primitive, *to)};
    for (int plane = 0; plane < PLANE_COUNT; plane++) {
        bool inside[2] = {distance(&ends[0], plane) >= 0, distance(&ends[1], plane) >= 0};
        if (!inside[0] && !inside[1])
            return;
        if (inside[0] != inside[1])
            ends[inside[0]] = cut(&ends[inside[1]], &ends[inside[0]], plane);
    }
    ends[0] = to_window(primitive->context, ends[0]);
    ends[1] = to_window(primitive->context, ends[1]);
    if (!report_primitive(primitive->context, GL_LINE_TOKEN, ends, 2))
        rasterise_line(primitive->context, &ends[0], &ends[1], primitive->back_facing,
                       primitive->offset);
}

/* It has the sign of the window area of whatever part of the polygon is in view. */
static double orientation(const struct vertex *vertices, size_t count)
{
    double sum = 0;
    for (size_t i = 2; i < count; i++) {
        const double *a = vertices[0].position, *b = vertices[i - 1].position;
        const double *c = vertices[i].position;
        sum += a[0] * (b[1] * c[3] - c[1] * b[3]) - b[0] * (a[1] * c[3] - c[1] * a[3]) +
               c[0] * (a[1] * b[3] - b[1] * a[3]);
    }
    return sum;
}

static void draw_polygon(struct context *context, const struct vertex *vertices, size_t count,
                         const struct vertex *provoking)
{
    const struct state *state = &context->state;
    double area = orientation(vertices, count) * (state->front_face == GL_CCW ? 1 : -1);
    struct primitive primitive = {context, provoking, !(area > 0), 0};
    if (state->cull_face && state->cull_mode != (primitive.back_facing ? GL_FRONT : GL_BACK))
        return;

    GLint mode = state->polygon_mode[primitive.back_facing];
    bool is_offset = mode == GL_FILL   ? state->offset_fill
                     : mode == GL_LINE ? state->offset_line
                                       : state->offset_point;
    for (size_t i = 2; i < count; i++) {
        struct vertex clipped[MAX_CORNERS];
        clipped[0] = shaded(&primitive, vertices[0]);
        clipped[1] = shaded(&primitive, vertices[i - 1]);
        clipped[2] = shaded(&primitive, vertices[i]);
        int corners = clip_triangle(context, clipped);
        if (corners >= 3 && is_offset)
            primitive.offset = polygon_offset(context, clipped, corners);
        if (corners >= 3 && mode == GL_FILL &&
            !report_primitive(context, GL_POLYGON_TOKEN, clipped, corners))
            rasterise_polygon(context, clipped, corners, primitive.back_facing, primitive.offset);
    }
    for (size_t i = 0; i < count; i++) {
        if (mode == GL_POINT)
            draw_point(&primitive, &vertices[i]);
        else if (mode == GL_LINE)
            draw_line(&primitive, &vertices[i], &vertices[(i + 1) % count]);
    }
}

/* Draws the primitive, if there is one, that the vertex `last` completes. */
static void complete(struct context *context, GLenum mode, const struct vertex *vertices,
                     size_t last)
{
    const struct vertex *end = &vertices[last];
    struct primitive primitive = {.context = context, .provoking = end};
    size_t odd = last % 2;
    if (mode == GL_POINTS)
        draw_point(&primitive, end);
    else if (mode <= GL_LINE_STRIP && (mode == GL_LINES ? odd : last > 0))
        draw_line(&primitive, end - 1, end);
    else if (mode == GL_TRIANGLES && last % 3 == 2)
        draw_polygon(context, end - 2, 3, end);
    else if (mode == GL_TRIANGLE_STRIP && last >= 2)
        draw_polygon(context, (struct vertex[]){*(end - 2 + odd), *(end - 1 - odd), *end}, 3, end);
    else if (mode == GL_TRIANGLE_FAN && last >= 2)
        draw_polygon(context, (struct vertex[]){*vertices, end[-1], *end}, 3, end);
    else if (mode == GL_QUADS && last % 4 == 3)
        draw_polygon(context, end - 3, 4, end);
    else if (mode == GL_QUAD_STRIP && last >= 3 && odd)
        draw_polygon(context, (struct vertex[]){end[-3], end[-2], *end, end[-1]}, 4, end);
}

void draw_primitives(struct context *context, GLenum mode, const struct vertex *vertices,
                     size_t count)
{
    for (size_t last = 0; last < count; last++)
        complete(context, mode, vertices, last);
    if (mode == GL_LINE_LOOP && count >= 2)
        draw_line(&(struct primitive){.context = context, .provoking = vertices},
                  &vertices[count - 1], vertices);
    if (mode == GL_POLYGON && count >= 3)
        draw_polygon(context, vertices, count, vertices);
}

/* From vertices to pixels. */
#ifndef DRIVER_RENDER_H
#define DRIVER_RENDER_H

#include "driver.h"

/* The pixels from left and bottom, up to but not including right and top. */
struct box {
    int left, bottom, right, top;
};

/* The draw surface, cut to the scissor box. */
struct box writable_box(const struct context *context);

enum { RED, GREEN, BLUE, ALPHA, DEPTH, ATTRIBUTE_COUNT };

/* A row of fragments, whose attributes change linearly along it. */
struct span {
    int x, y, count;
    bool back_facing, stippled;
    double first[ATTRIBUTE_COUNT], step[ATTRIBUTE_COUNT];
};

/* Runs the per-fragment operations (4.1). The span may reach outside the surface. */
void draw_span(struct context *context, struct span span);

uint32_t pack_colour(const double *colour);
void unpack_colour(uint32_t packed, double *colour);
uint32_t pack_depth(double depth);

/* The bits that a clear or a pixel rectangle writes, and those that it keeps. */
struct stencil_masks {
    uint16_t written, kept;
};
struct stencil_masks stencil_write_masks(const struct context *context);

/* Takes clip coordinates. */
void draw_primitives(struct context *context, GLenum mode, const struct vertex *vertices,
                     size_t count);
bool is_in_view(const struct vertex *vertex);
struct vertex to_window(const struct context *context, struct vertex vertex);

/* Under selection or feedback, takes a primitive in window coordinates and returns true. */
bool report_primitive(struct context *context, GLenum token, const struct vertex *vertices,
                      int count);

/* Room for a clipped triangle, which has at most 15 but for rounding. */
enum { MAX_CORNERS = 24 };

/* These take window coordinates. `offset` is added to depth. A polygon is convex and flat. */
void rasterise_point(struct context *context, const struct vertex *point, bool back_facing,
                     double offset);
void rasterise_line(struct context *context, const struct vertex *from, const struct vertex *to,
                    bool back_facing, double offset);
void rasterise_polygon(struct context *context, const struct vertex *vertices, int count,
                       bool back_facing, double offset);
/* That of glPolygonOffset (3.5.5). */
double polygon_offset(const struct context *context, const struct vertex *vertices, int count);

#endif

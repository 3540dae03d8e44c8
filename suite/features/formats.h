/* The kinds of surface (framebuffer) that the suite tests on, and their names.
 *
 * A name is FORMAT[_texture][_msaa[N]]. Without _texture the image is a renderbuffer. _msaa alone
 * means 4 samples. The formats are:
 *   default                  d24s8, or the window if the context has no such framebuffer object
 *   window                   the default framebuffer, with depth and stencil
 *   window_no_depth, window_no_stencil
 *   window_accum             a window with an accumulation buffer too, if any config has one
 *   d24s8, d32fs8            packed depth and stencil
 *   s1, s4, s8, s16          stencil alone; a driver may give more bits than it was asked for
 *   separate                 d16 and s8, as two images
 *   d16, d24, d32f, colour   no stencil */
#ifndef SUITE_FEATURES_FORMATS_H
#define SUITE_FEATURES_FORMATS_H

#include "features/needs.h"

/* MAX_SAMPLES is as many as one word of the sample mask can select from. */
enum { SURFACE_NAME_SIZE = 40, MAX_SAMPLES = 32 };

#define ACCUMULATION_WINDOW "window_accum"

struct surface_format {
    const char *name;
    bool window, stencil, depth;
    GLenum internal_format, transfer_format, transfer_type; /* 0 unless it is a single image */
    /* Which contexts advertise the format. surface/required.c says in which it must work. */
    struct needs renderbuffer, texture;
};

struct surface_kind {
    const struct surface_format *format; /* NULL for "default" */
    bool texture;
    int samples; /* as asked for; 0 for none */
};

/* The surfaces that each get a sweep, grouped by pixel format. Ends with NULL. */
extern const char *const stencil_surface_names[];

const struct surface_format *surface_format_find(const char *name);
bool surface_kind_parse(struct surface_kind *kind, const char *name);

/* These need a kind whose format is not NULL. No two kinds have the same number. */
void surface_kind_name(struct surface_kind kind, char name[SURFACE_NAME_SIZE]);
unsigned surface_kind_number(struct surface_kind kind);

#endif

/* Private to the library and its tests: the span forms, for each instruction set. */
#ifndef SREF_SPAN_H
#define SREF_SPAN_H

#include "stencilref.h"

enum sref_vectors { SREF_PORTABLE, SREF_AVX2, SREF_AVX512 };

/* The widest that this processor runs. It runs the narrower ones too. */
enum sref_vectors sref_widest_vectors(void);

/* One request to a span form. Stencil arrays hold two bytes a pixel if `wide`, or else one. */
struct sref_span {
    bool wide;
    size_t count;
    const uint8_t *depth_passes;
    /* To update: */
    void *stencil;
    uint8_t *survivors;
    /* To check, where `stencil` is NULL: */
    const void *before, *after;
    const uint8_t *survived;
};

/* Returns the index of the first pixel that fails a check, or the count. */
size_t sref_span_run(enum sref_vectors vectors, unsigned bits, const struct sref_face *face,
                     const struct sref_span *span);

#endif

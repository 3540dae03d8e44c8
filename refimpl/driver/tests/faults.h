/* Faults of the reference driver that show only at some bit depths. */
#ifndef DRIVER_TESTS_FAULTS_H
#define DRIVER_TESTS_FAULTS_H

#include <stencilref.h>

/* A fault has one of the three functions. Each stands in for the model's. */
struct depth_fault {
    const char *name;
    const char *depths; /* at which to try it, separated by commas */
    const char *level;  /* the lowest of the suite's that has to catch it there */
    const char *description;
    struct sref_result (*fragment)(unsigned bits, struct sref_face face, uint32_t stored,
                                   bool depth_passes);
    uint32_t (*clear)(unsigned bits, int32_t value, uint32_t write_mask, uint32_t stored);
    unsigned (*query_bits)(unsigned bits); /* by which a query clamps the ref */
};

/* It ends with a zeroed row. */
extern const struct depth_fault depth_faults[];

#endif

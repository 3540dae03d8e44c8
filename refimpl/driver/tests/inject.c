/* Stands between the driver and the model, by the linker's --wrap.
 * STENCILREF_FAULT names the fault. */
#include "faults.h"

#include <GL/gl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

__typeof__(sref_span16) __real_sref_span16, __wrap_sref_span16;
__typeof__(sref_clear) __real_sref_clear, __wrap_sref_clear;
__typeof__(sref_get) __real_sref_get, __wrap_sref_get;

/* The model's functions have no argument to carry it. */
static const struct depth_fault *fault = depth_faults;

/* A mistyped name must not look like a driver that passes. */
__attribute__((constructor)) static void choose_fault(void)
{
    const char *name = getenv("STENCILREF_FAULT");
    while (name && fault->name && strcmp(fault->name, name) != 0)
        fault++;
    if (!name || !fault->name) {
        fputs("STENCILREF_FAULT is not a name that list-reference-faults prints\n", stderr);
        abort();
    }
}

void __wrap_sref_span16(unsigned bits, const struct sref_face *face, size_t count,
                        uint16_t *stencil, const uint8_t *depth_passes, uint8_t *survived)
{
    if (!fault->fragment) {
        __real_sref_span16(bits, face, count, stencil, depth_passes, survived);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        struct sref_result result = fault->fragment(bits, *face, stencil[i], depth_passes[i]);
        stencil[i] = (uint16_t)result.stencil;
        survived[i] = result.outcome == SREF_DPPASS;
    }
}

uint32_t __wrap_sref_clear(unsigned bits, int32_t value, uint32_t write_mask, uint32_t stored)
{
    return (fault->clear ? fault->clear : __real_sref_clear)(bits, value, write_mask, stored);
}

enum sref_error __wrap_sref_get(struct sref_state *state, unsigned bits, uint32_t name,
                                int64_t *value)
{
    bool is_wrong = fault->query_bits && name == GL_STENCIL_REF;
    return __real_sref_get(state, is_wrong ? fault->query_bits(bits) : bits, name, value);
}

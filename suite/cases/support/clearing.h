/* Each call that clears stencil. */
#ifndef SUITE_CASES_CLEARING_H
#define SUITE_CASES_CLEARING_H

#include "cases/support/scene.h"

enum clear_call {
    CLEAR_ALONE,
    CLEAR_WITH_DEPTH,
    CLEAR_WITH_COLOUR,
    CLEAR_WITH_BOTH,
    CLEAR_BUFFER_IV,
    CLEAR_BUFFER_FI,
    CLEAR_NAMED_IV,
    CLEAR_NAMED_FI,
    CLEAR_CALL_COUNT
};

extern const struct choice clear_choices[];

struct needs clear_needs(enum clear_call call);

/* Clears the selected canvas's stencil to `value`, and expects the result. The calls that also
 * clear depth use 0.625, and those that also clear colour use green. Those that name their
 * framebuffer are made with another bound, where there is another. */
void clear_through(struct test *test, enum clear_call call, int32_t value);

#endif

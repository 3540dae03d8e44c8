/* Checks what glGet returns against the shadow state, wherever the spec leaves no choice. */
#ifndef SUITE_CASES_GETTERS_H
#define SUITE_CASES_GETTERS_H

#include "harness/case.h"

enum getter { GET_INTEGER, GET_BOOLEAN, GET_FLOAT, GET_DOUBLE, GET_INTEGER64 };

extern const struct choice getter_choices[];

/* Fails the case if the query writes nothing. */
double get_value(struct test *test, enum getter getter, GLenum name);

/* Checks every stencil query that the context has. These variations pass here, and are checked by
 * cases of their own: a ref as it was given or clamped; a mask whole, cut to a buffer's width or
 * clamped to 2^31 - 1; a clear value as it was given or masked. */
bool check_state_through(struct test *test, enum getter getter);

/* The same through glGetIntegerv and glIsEnabled. */
bool check_state(struct test *test);

#endif

/* The cases that report a broken way of reading or writing stencil. Every other case goes round
 * such a way, so that it is one finding. */
#ifndef SUITE_SURFACE_METHODS_H
#define SUITE_SURFACE_METHODS_H

#include "harness/case.h"

extern const struct test_case method_cases[];

#endif

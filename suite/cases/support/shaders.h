/* Fragment shaders, written once for every dialect of GLSL. */
#ifndef SUITE_CASES_SHADERS_H
#define SUITE_CASES_SHADERS_H

#include "harness/case.h"

/* The body runs after `result` has been set to the colour of the draw. */
struct shader {
    const char *body;
    const char *declarations;                 /* or NULL */
    int gl, es;                               /* the minimum GLSL versions, or 0 for the first */
    const char *extension, *second_extension; /* each required if the context has it, or NULL */
};

/* Binds it. Returns the program, or skips or fails the case and returns 0. */
GLuint use_shader(struct test *test, struct shader shader);

/* One that computes its colour at length, so that no path for simple shaders is taken. */
GLuint use_long_shader(struct test *test);

/* One that discards fragments left of `x`, in pixels. `declarations` may add to it. */
GLuint use_discarding_shader(struct test *test, struct shader base, int x);

void set_integer_uniform(struct test *test, const char *name, int value);

#endif

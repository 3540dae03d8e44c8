/* Programs in which a chosen stage is the last before rasterisation. */
#ifndef SUITE_CASES_LAST_STAGE_H
#define SUITE_CASES_LAST_STAGE_H

#include "cases/support/glsl.h"

enum last_stage { LAST_IS_VERTEX, LAST_IS_EVALUATION, LAST_IS_GEOMETRY };

/* Binds a program whose last stage passes triangles on at DEPTH_MIDDLE, and writes each one's index
 * to the built-in variable `output`. Returns it as glsl_use() does, or skips the case. */
GLuint use_indexing_program(struct test *test, enum last_stage stage, const char *output);

/* One draw call with such a program. For each index from `first` up to `end`, it draws over the
 * viewport a counter-clockwise left half and a clockwise right half, or the other way round if the
 * index is odd. */
void paint_indexed_halves(struct test *test, enum last_stage stage, int first, int end);

/* Expects the fragments of one of those indices, whose viewport is `viewport`. */
void expect_indexed_halves(struct test *test, struct rect viewport, int index);

/* A control shader that passes patches of three vertices on, with every level 2. */
extern const char passing_control_shader[];

/* The extensions that give ES geometry shaders, and any context tessellation. */
#define STAGE_EXTENSIONS                                                                           \
    "GL_EXT_geometry_shader GL_OES_geometry_shader GL_ARB_tessellation_shader "                    \
    "GL_EXT_tessellation_shader GL_OES_tessellation_shader"

#endif

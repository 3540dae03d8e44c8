/* The program of a draw, made to suit its features. It passes positions through, and draws white.
 */
#ifndef SUITE_CASES_FEATURE_PROGRAM_H
#define SUITE_CASES_FEATURE_PROGRAM_H

#include "cases/features/support/feature.h"

/* Returns false if the case has ended. Call the second either way: it deletes what the first made,
 * and binds the harness's program. */
bool bind_feature_program(struct feature_setup *setup);
void release_feature_program(struct feature_setup *setup);

/* ---- glsl.c ---- */

/* The GLSL of one enum shader_stage. `last` is for the last stage before the rasteriser. The caller
 * frees the result. */
char *feature_shader_source(const struct feature_setup *setup, unsigned stage, bool last);

/* ---- spirv.c ---- */

/* Loads a vertex or fragment shader from SPIR-V, and specialises it. */
void load_spirv_shader(struct test *test, GLuint shader, bool fragment);

#endif

/* What a GL_RENDERER string says about a driver. */
#ifndef SP_TARGET_RENDERER_H
#define SP_TARGET_RENDERER_H

#include "target/spec.h"

/* Whether it names a known software rasteriser, alone or below a layer such as zink, virgl or
 * ANGLE. */
bool sp_renderer_is_software(const char *renderer);

/* Whether it is the one that the spec's preset names, and matches each of its renderer= settings.
 */
bool sp_renderer_check(const struct sp_spec *spec, const char *renderer, struct sp_error *error);

#endif

/* Reads the stencil of a window through its colour, which is saved and put back. This is the last
 * resort, for drivers that can neither read a window's stencil nor copy it. */
#ifndef REPLAYER_WORKER_READBACK_WINDOW_COLOUR_H
#define REPLAYER_WORKER_READBACK_WINDOW_COLOUR_H

#include "worker/readback/read_path.h"

/* Either may leave the auxiliary context current. */
bool window_colour_read_in_aux(const struct read_source *source, enum sp_read_method method,
                               struct sp_image *image, struct sp_error *error);
bool window_colour_read_in_place(const struct read_source *source, enum sp_read_method method,
                                 struct sp_image *image, struct sp_error *error);

#endif

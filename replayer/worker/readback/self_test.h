/* No path of reading stencil is believed before it has passed a self-test that goes the same way:
 * drivers advertise a direct read and return zeros, ignore stencil in blits, and give each context
 * its own stencil in a window. */
#ifndef REPLAYER_WORKER_READBACK_SELF_TEST_H
#define REPLAYER_WORKER_READBACK_SELF_TEST_H

#include "worker/readback/readback.h"

/* The first path from `first` on that passes for such a framebuffer, or -1. Each is tested when it
 * is first asked about. The application's context must be current.
 *
 * If there is none at all, the error says why, and if no path has passed for any other framebuffer
 * either, the replay is stopped. */
int first_working_path(struct replay *replay, const struct framebuffer *framebuffer, int first,
                       struct sp_error *error);

#endif

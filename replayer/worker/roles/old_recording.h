/* Recordings of version 1 were written by a replayer that could get a window wrong. This keeps
 * `check` from blaming the driver for that. See also lookahead/version_1.c. */
#ifndef REPLAYER_WORKER_ROLES_OLD_RECORDING_H
#define REPLAYER_WORKER_ROLES_OLD_RECORDING_H

#include "base/image.h"
#include "protocol/job.h"
#include "protocol/recording_header.h"

/* Whether a window that was recorded at another size holds the same all the same: the pixels that
 * both have agree, and the recording has missed no stencil beyond them. */
bool old_window_matches(const struct sp_image *recorded, const struct sp_image *actual);

/* The command that makes the recording again, with its options. The caller frees it. */
char *old_recording_command(const struct job *job, const struct recording_header *header);

#endif

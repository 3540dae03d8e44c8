/* Starts this program again as a worker. Private to this folder. */
#ifndef SP_PROCESS_SPAWN_H
#define SP_PROCESS_SPAWN_H

#include "base/memory.h"

#include <sys/types.h>

/* The child leads a process group of its own. `output` becomes its stdout and stderr. Returns -1,
 * with errno set, on failure. A new program image is needed, not just a fork, because the dynamic
 * loader reads variables such as LD_LIBRARY_PATH only at start-up. */
pid_t sp_spawn(const struct sp_strings *environment, int socket, int progress, int output);

#endif

/* Everything that needs more than POSIX and the BSD additions to the C library. A port to another
 * system replaces linux.c. The rest of common/, the suite and the replayer are compiled without
 * _GNU_SOURCE, so a call that is particular to glibc does not build there. */
#ifndef SP_OS_OS_H
#define SP_OS_OS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Compiles a function for several instruction sets, of which the loader picks the best. */
#if defined(__x86_64__) && defined(__GLIBC__)
#define SP_WIDEST_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define SP_WIDEST_VECTORS
#endif

/* The name that this program was started under, without its folder. */
const char *sp_os_program_name(void);

/* A path to this program's executable, which holds even if the file has been replaced. */
const char *sp_os_program_path(void);

/* The file that dlopen() loaded for this handle, or "". */
const char *sp_os_library_path(void *library);

/* How many processors this process may run on. */
size_t sp_os_processor_count(void);

/* Returns the descriptor of a new file that has no name and is closed on exec, or -1. */
int sp_os_anonymous_file(void);

/* Writes a path by which another process can open one of this process's descriptors. */
void sp_os_descriptor_path(int descriptor, char *path, size_t size);

/* A pipe, and a pair of stream sockets. Both are closed on exec. On false, errno is set. */
bool sp_os_pipe(int ends[2]);
bool sp_os_socket_pair(int ends[2]);

/* Has this process killed when its parent ends. */
void sp_os_die_with_parent(void);

/* Keeps freed memory in the process. Drivers allocate and free megabytes at each flush, and each
 * page that went back to the system would have to be faulted in again. */
void sp_os_keep_freed_memory(void);

#endif

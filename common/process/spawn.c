#include "process/spawn.h"

#include "os/os.h"
#include "process/wire.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

extern char **environ; // NOLINT(readability-redundant-declaration): POSIX has it in no header

/* The caller frees the array, but not its strings. */
static char **merge_environment(const struct sp_strings *changes)
{
    size_t count = 0;
    while (environ[count])
        count++;
    char **merged = sp_alloc(count + changes->count + 1, sizeof(char *));
    memcpy(merged, environ, count * sizeof(char *));
    for (size_t i = 0; i < changes->count; i++) {
        size_t name_length = strcspn(changes->items[i], "=") + 1;
        size_t slot = 0;
        while (merged[slot] && strncmp(merged[slot], changes->items[i], name_length) != 0)
            slot++;
        merged[slot] = changes->items[i];
    }
    return merged;
}

pid_t sp_spawn(const struct sp_strings *environment, int socket, int progress, int output)
{
    char **merged = merge_environment(environment);
    char argument[] = SP_WORKER_ARGUMENT;
    char *argv[] = {(char *)sp_os_program_name(), argument, NULL};
    pid_t parent = getpid();
    pid_t child = fork();
    if (child != 0) {
        if (child > 0)
            setpgid(child, child);
        free(merged);
        return child;
    }

    setpgid(0, 0);
    sp_os_die_with_parent();
    int sources[] = {open("/dev/null", O_RDONLY | O_CLOEXEC), output,
                     output, [SP_WIRE_SOCKET] = socket, [SP_WIRE_PROGRESS] = progress};
    /* Out of the way first, as a source may have another's place. */
    for (size_t i = 0; i < SP_COUNT(sources); i++)
        sources[i] = fcntl(sources[i], F_DUPFD_CLOEXEC, SP_COUNT(sources));
    for (size_t i = 0; i < SP_COUNT(sources); i++)
        dup2(sources[i], (int)i);
    if (getppid() == parent)
        execve(sp_os_program_path(), argv, merged);
    _exit(127);
}

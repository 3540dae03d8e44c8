#include "base/file.h"

#include "base/memory.h"
#include "os/os.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *sp_file_read(const char *path, size_t limit, size_t *size, struct sp_error *error)
{
    enum { STEP = 65536 };
    FILE *file = fopen(path, "rbe");
    if (!file) {
        sp_error_set(error, SP_EXIT_USAGE, "cannot open %s: %s", path, strerror(errno));
        return NULL;
    }
    char *bytes = NULL;
    size_t capacity = 0;
    size_t got = 0;
    *size = 0;
    do {
        bytes = sp_grow(bytes, &capacity, *size + STEP + 1, 1);
        got = fread(bytes + *size, 1, STEP, file);
        *size += got;
    } while (got == STEP && *size <= limit);

    bool failed = ferror(file) || *size > limit;
    if (ferror(file))
        sp_error_set(error, SP_EXIT_USAGE, "cannot read %s: %s", path, strerror(errno));
    else if (failed)
        sp_error_set(error, SP_EXIT_USAGE, "%s is over the limit of %zu bytes", path, limit);
    fclose(file);
    if (failed) {
        free(bytes);
        return NULL;
    }
    return bytes;
}

bool sp_file_make_folders(const char *path, struct sp_error *error)
{
    char *partial = sp_format("%s%s", path, *path ? "/" : "");
    int cause = ENOENT;
    for (char *slash = strchr(partial, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        cause = mkdir(partial, 0777) == 0 ? 0 : errno;
        *slash = '/';
    }
    free(partial);
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return true;
    return sp_fail(error, SP_EXIT_USAGE, "cannot make the folder '%s': %s", path, strerror(cause));
}

/* Replacing a device or a pipe would destroy it, so those are written in place. */
static FILE *open_stream(struct sp_output *output)
{
    struct stat status;
    bool exists = stat(output->path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode))
        return fopen(output->path, "wbe");

    char *resolved = exists ? realpath(output->path, NULL) : NULL;
    if (resolved) {
        free(output->path);
        output->path = resolved;
    }
    output->temporary = sp_format("%s.%ld.tmp", output->path, (long)getpid());
    unlink(output->temporary);
    FILE *stream = fopen(output->temporary, "wbxe");
    if (stream && exists)
        fchmod(fileno(stream), status.st_mode & 0777);
    return stream;
}

bool sp_output_open(struct sp_output *output, const char *path, struct sp_error *error)
{
    *output = (struct sp_output){.path = sp_copy_text(path)};
    output->stream = open_stream(output);
    if (output->stream)
        return true;
    sp_error_set(error, SP_EXIT_USAGE, "cannot write %s: %s", path, strerror(errno));
    sp_output_discard(output);
    return false;
}

bool sp_output_commit(struct sp_output *output, struct sp_error *error)
{
    bool done = fflush(output->stream) == 0 && !ferror(output->stream);
    if (done && output->temporary)
        done = fsync(fileno(output->stream)) == 0 && rename(output->temporary, output->path) == 0;
    if (!done)
        sp_error_set(error, SP_EXIT_USAGE, "cannot write %s: %s", output->path, strerror(errno));
    sp_output_discard(output);
    return done;
}

void sp_output_discard(struct sp_output *output)
{
    if (output->stream)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    free(output->temporary);
    free(output->path);
    *output = (struct sp_output){0};
}

char *sp_file_beside_program(const char *relative)
{
    char *program = realpath(sp_os_program_path(), NULL);
    if (!program)
        return NULL;
    *strrchr(program, '/') = '\0';
    char *path = sp_format("%s/../%s", program, relative);
    char *found = realpath(path, NULL);
    free(path);
    free(program);
    return found;
}

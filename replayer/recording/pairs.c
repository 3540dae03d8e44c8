#include "recording/pairs.h"

#include "base/text.h"
#include "recording/recording.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define TRACE_SUFFIX ".trace"

bool path_is_folder(const char *path)
{
    struct stat status;
    return (*path && path[strlen(path) - 1] == '/') ||
           (stat(path, &status) == 0 && S_ISDIR(status.st_mode));
}

static int stem_length(const char *path)
{
    const char *dot = strrchr(path, '.');
    return (int)(dot && strcmp(dot, TRACE_SUFFIX) == 0 ? (size_t)(dot - path) : strlen(path));
}

static const char *separator_after(const char *folder)
{
    return folder[strlen(folder) - 1] == '/' ? "" : "/";
}

/* `relative` is the end of `path`. */
static void add_pair(struct pairs *pairs, const char *path, const char *relative,
                     const char *folder)
{
    char *stem = sp_format("%.*s", stem_length(relative), relative);
    struct pair pair = {.name = sp_text_line(*stem ? stem : relative), .trace = sp_copy_text(path)};
    for (char *comma = pair.name; (comma = strchr(comma, ','));)
        *comma = '_';
    if (folder)
        pair.recording =
            sp_format("%s%s%s" RECORDING_SUFFIX, folder, separator_after(folder), stem);
    else
        pair.recording = sp_format("%.*s" RECORDING_SUFFIX, stem_length(path), path);
    free(stem);
    *SP_APPEND(pairs) = pair;
}

/* A folder on the way down to a file. A link may lead back to one of them. */
struct ancestor {
    struct stat status;
    const struct ancestor *parent;
};

/* Adds the traces at or below `path`, which starts with the operand, `root` bytes long. */
static bool add_below(struct pairs *pairs, const char *path, size_t root, const char *folder,
                      const struct ancestor *parent, struct sp_error *error)
{
    struct ancestor here = {.parent = parent};
    const char *relative = path + root + strspn(path + root, "/");
    /* A link that leads nowhere counts as a file, so that a missing trace is reported. */
    if (stat(path, &here.status) != 0 && lstat(path, &here.status) != 0)
        return sp_fail(error, SP_EXIT_USAGE, "cannot read %s: %s", path, strerror(errno));
    if ((S_ISREG(here.status.st_mode) || S_ISLNK(here.status.st_mode)) &&
        relative[stem_length(relative)])
        add_pair(pairs, path, relative, folder);
    while (parent && (parent->status.st_dev != here.status.st_dev ||
                      parent->status.st_ino != here.status.st_ino))
        parent = parent->parent;
    if (parent || !S_ISDIR(here.status.st_mode))
        return true;
    DIR *entries = opendir(path);
    if (!entries)
        return sp_fail(error, SP_EXIT_USAGE, "cannot read %s: %s", path, strerror(errno));
    bool readable = true;
    for (const struct dirent *entry; readable && (entry = readdir(entries));) {
        char *below = sp_format("%s%s%s", path, separator_after(path), entry->d_name);
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            readable = add_below(pairs, below, root, folder, &here, error);
        free(below);
    }
    closedir(entries);
    return readable;
}

static int compare_names(const void *first, const void *second)
{
    return strcmp(((const struct pair *)first)->name, ((const struct pair *)second)->name);
}

bool pairs_find(struct pairs *pairs, const struct sp_strings *operands, const char *place,
                struct sp_error *error)
{
    *pairs = (struct pairs){0};
    if (place && !*place)
        return sp_fail(error, SP_EXIT_USAGE, "the path for the recordings is empty");
    for (size_t i = 0; i < operands->count; i++) {
        char *path = operands->items[i];
        const char *slash = strrchr(path, '/');
        size_t before = pairs->count;
        if (!path_is_folder(path))
            add_pair(pairs, path, slash ? slash + 1 : path, place);
        else if (!add_below(pairs, path, strlen(path), place, NULL, error))
            return false;
        if (pairs->count == before)
            return sp_fail(error, SP_EXIT_USAGE, "the folder %s holds no *.trace file", path);
    }
    if (pairs->count == 0)
        return sp_fail(error, SP_EXIT_USAGE, "name a trace, or a folder of traces");
    struct stat status;
    if (place && !path_is_folder(place)) {
        if (operands->count == 1 && !path_is_folder(operands->items[0])) {
            free(pairs->items[0].recording);
            pairs->items[0].recording = sp_copy_text(place);
        } else if (stat(place, &status) == 0) {
            return sp_fail(error, SP_EXIT_USAGE,
                           "%s is a file; for more than one trace, name a folder", place);
        }
    }
    qsort(pairs->items, pairs->count, sizeof *pairs->items, compare_names);
    for (size_t i = 1; i < pairs->count; i++) {
        if (compare_names(&pairs->items[i - 1], &pairs->items[i]) == 0)
            return sp_fail(error, SP_EXIT_USAGE,
                           "%s and %s would both have the name %s; name the folder that holds both",
                           pairs->items[i - 1].trace, pairs->items[i].trace, pairs->items[i].name);
    }
    return true;
}

void pairs_free(struct pairs *pairs)
{
    for (size_t i = 0; i < pairs->count; i++) {
        free(pairs->items[i].name);
        free(pairs->items[i].trace);
        free(pairs->items[i].recording);
    }
    free(pairs->items);
    *pairs = (struct pairs){0};
}

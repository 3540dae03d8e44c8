#include "recording/pairs.h"

#include "base/text.h"
#include "recording/recording.h"
#include "report/name.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define TRACE_SUFFIX ".trace"

bool path_is_folder(const char *path)
{
    struct stat status;
    return (*path && path[strlen(path) - 1] == '/') ||
           (stat(path, &status) == 0 && S_ISDIR(status.st_mode));
}

/* The length of `text`, which is `length` bytes long, without the suffix if it has that. */
static size_t without(const char *suffix, const char *text, size_t length)
{
    size_t size = strlen(suffix);
    return length >= size && memcmp(text + length - size, suffix, size) == 0 ? length - size
                                                                             : length;
}

/* The length without .trace. */
static int plain_stem_length(const char *path)
{
    return (int)without(TRACE_SUFFIX, path, strlen(path));
}

/* The length without .trace and any .gz and .zst after that. */
static int stem_length(const char *path)
{
    size_t length = strlen(path);
    for (size_t before = length + 1; length < before;) {
        before = length;
        length = without(".gz", path, without(".zst", path, length));
    }
    size_t stem = without(TRACE_SUFFIX, path, length);
    return (int)(stem < length ? stem : strlen(path));
}

static const char *separator_after(const char *folder)
{
    return folder[strlen(folder) - 1] == '/' ? "" : "/";
}

static char *recording_path(const char *path, const char *relative, const char *folder,
                            int (*length_of)(const char *path))
{
    if (!folder)
        return sp_format("%.*s" RECORDING_SUFFIX, length_of(path), path);
    return sp_format("%s%s%.*s" RECORDING_SUFFIX, folder, separator_after(folder),
                     length_of(relative), relative);
}

/* `relative` is the end of `path`. `searched` says that the trace was found in a folder. */
static void add_pair(struct pairs *pairs, const char *path, const char *relative,
                     const char *folder, bool searched)
{
    int length = searched ? stem_length(relative) : plain_stem_length(relative);
    struct pair pair = {.trace = sp_copy_text(path),
                        .recording = recording_path(path, relative, folder, plain_stem_length),
                        .stem =
                            length ? sp_format("%.*s", length, relative) : sp_copy_text(relative),
                        .found_wrapped = length < plain_stem_length(relative)};
    /* NAME.trace.gz shares NAME.recording, unless it has a NAME.trace.gz.recording of its own. */
    if (access(pair.recording, F_OK) != 0) {
        free(pair.recording);
        pair.recording = recording_path(path, relative, folder, stem_length);
    }
    *SP_APPEND(pairs) = pair;
}

static void pair_free(struct pair *pair)
{
    free(pair->name);
    free(pair->stem);
    free(pair->trace);
    free(pair->recording);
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
        add_pair(pairs, path, relative, folder, true);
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

/* NAME.trace comes before NAME.trace.gz, and that before NAME.trace.zst. */
static int compare_stems(const void *first_pair, const void *second_pair)
{
    const struct pair *first = first_pair, *second = second_pair;
    int order = strcmp(first->stem, second->stem);
    order = order ? order : first->found_wrapped - second->found_wrapped;
    return order ? order : strcmp(first->trace, second->trace);
}

/* Whether `later` is taken for a compressed copy of `kept`. They have the same stem. */
static bool is_copy(const struct pair *kept, const struct pair *later)
{
    int length = stem_length(later->trace);
    return later->found_wrapped &&
           (!kept->found_wrapped || (stem_length(kept->trace) == length &&
                                     strncmp(kept->trace, later->trace, length) == 0));
}

/* Leaves one pair for each stem, in their order. */
static bool drop_copies(struct pairs *pairs, struct sp_error *error)
{
    qsort(pairs->items, pairs->count, sizeof *pairs->items, compare_stems);
    for (size_t i = 1; i < pairs->count;) {
        struct pair *kept = &pairs->items[i - 1], *later = &pairs->items[i];
        if (strcmp(kept->stem, later->stem) != 0) {
            i++;
            continue;
        }
        if (!is_copy(kept, later))
            return sp_fail(error, SP_EXIT_USAGE,
                           "%s and %s would both have the name %s; name the folder that holds both",
                           kept->trace, later->trace, later->stem);
        char *text =
            sp_format("%s is left out, because %s has the same name", later->trace, kept->trace);
        char *line = sp_text_line(text);
        fprintf(stderr, "warning: %s; rename it if it is another capture\n", line);
        free(line);
        free(text);
        pair_free(later);
        memmove(later, later + 1, (--pairs->count - i) * sizeof *later);
    }
    return true;
}

static bool is_taken(const struct pairs *pairs, const char *name)
{
    for (size_t i = 0; i < pairs->count; i++) {
        if (pairs->items[i].name && strcmp(pairs->items[i].name, name) == 0)
            return true;
    }
    return false;
}

/* Names the pair with its stem as a line of text, with _ for each comma, if that name is valid and
 * free. With `unchanged`, only if that is the stem itself. */
static void try_simple_name(const struct pairs *pairs, struct pair *pair, bool unchanged)
{
    char *name = sp_text_line(pair->stem);
    for (char *comma = name; (comma = strchr(comma, ','));)
        *comma = '_';
    if ((!unchanged || strcmp(name, pair->stem) == 0) && sp_name_is_valid(name) &&
        !is_taken(pairs, name))
        pair->name = name;
    else
        free(name);
}

static void give_escaped_name(const struct pairs *pairs, struct pair *pair)
{
    char *escaped = sp_name_escape(pair->stem), *name = sp_copy_text(escaped);
    for (unsigned number = 2; is_taken(pairs, name); number++) {
        free(name);
        name = sp_format("%s~%u", escaped, number);
    }
    pair->name = name;
    free(escaped);
}

/* Where two traces would have one name, it goes to a *.trace rather than a wrapped one, and then to
 * one that is really called that. */
static void give_names(struct pairs *pairs)
{
    struct pair *end = pairs->items + pairs->count;
    for (int round = 0; round < 4; round++) {
        for (struct pair *pair = pairs->items; pair < end; pair++) {
            if (!pair->name && pair->found_wrapped == (round >= 2))
                try_simple_name(pairs, pair, round % 2 == 0);
        }
    }
    for (struct pair *pair = pairs->items; pair < end; pair++) {
        if (!pair->name)
            give_escaped_name(pairs, pair);
    }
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
            add_pair(pairs, path, slash ? slash + 1 : path, place, false);
        else if (!add_below(pairs, path, strlen(path), place, NULL, error))
            return false;
        if (pairs->count == before)
            return sp_fail(error, SP_EXIT_USAGE,
                           "the folder %s holds no *.trace file, nor any *.trace.gz or *.trace.zst",
                           path);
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
    if (!drop_copies(pairs, error))
        return false;
    give_names(pairs);
    qsort(pairs->items, pairs->count, sizeof *pairs->items, compare_names);
    return true;
}

void pairs_free(struct pairs *pairs)
{
    for (size_t i = 0; i < pairs->count; i++)
        pair_free(&pairs->items[i]);
    free(pairs->items);
    *pairs = (struct pairs){0};
}

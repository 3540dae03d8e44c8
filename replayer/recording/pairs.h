/* The traces that a command line names, each with the place of its recording. */
#ifndef REPLAYER_RECORDING_PAIRS_H
#define REPLAYER_RECORDING_PAIRS_H

#include "base/memory.h"

/* Owns its strings. */
struct pair {
    char *name; /* the stem, made valid for a report and unique among the pairs */
    char *trace, *recording;
    char *stem;         /* the trace's path below the folder named, without its suffix */
    bool found_wrapped; /* a search found it, with .gz or .zst after .trace */
};

struct pairs {
    struct pair *items;
    size_t count, capacity;
};

/* Each operand is a trace, or a folder to search for *.trace, *.trace.gz and *.trace.zst. Of those
 * that differ only in that suffix the first is taken, with a warning on stderr. `place` is a folder
 * of recordings, or the recording of a lone trace, or NULL for beside each. Free the pairs either
 * way. */
bool pairs_find(struct pairs *pairs, const struct sp_strings *operands, const char *place,
                struct sp_error *error);
void pairs_free(struct pairs *pairs);

/* Whether the path is a folder, or ends in a slash. */
bool path_is_folder(const char *path);

#endif

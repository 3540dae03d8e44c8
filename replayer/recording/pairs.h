/* The traces that a command line names, each with the place of its recording. */
#ifndef REPLAYER_RECORDING_PAIRS_H
#define REPLAYER_RECORDING_PAIRS_H

#include "base/memory.h"

/* Owns its strings. */
struct pair {
    char *name; /* the trace's path below the folder named, without its suffix, fit for a report */
    char *trace, *recording;
};

struct pairs {
    struct pair *items;
    size_t count, capacity;
};

/* Each operand is a trace, or a folder to search for *.trace. `place` is a folder of recordings, or
 * the recording of a lone trace, or NULL for beside each. Free the pairs either way. */
bool pairs_find(struct pairs *pairs, const struct sp_strings *operands, const char *place,
                struct sp_error *error);
void pairs_free(struct pairs *pairs);

/* Whether the path is a folder, or ends in a slash. */
bool path_is_folder(const char *path);

#endif

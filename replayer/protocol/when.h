/* The value of --at: at which calls to take a checkpoint. */
#ifndef REPLAYER_PROTOCOL_WHEN_H
#define REPLAYER_PROTOCOL_WHEN_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

struct when_range {
    uint64_t first, last, step;
    unsigned flags; /* a call must have one of these call_flags; 0 for any call */
};

/* Owns its ranges. All zeros is "none". */
struct when {
    struct when_range *items;
    size_t count, capacity;
};

/* Returns the text itself, or that of the file for "@FILE", or NULL. The caller frees it. */
char *when_expand(const char *text, struct sp_error *error);

/* Takes "writes", "frames", "none" and apitrace's call sets, joined by commas or spaces. Free the
 * result whether or not this succeeds. */
bool when_parse(struct when *when, const char *text, struct sp_error *error);
void when_free(struct when *when);

bool when_includes(const struct when *when, uint64_t call, unsigned flags);

/* Whether the call is named by its own number, and not just as part of a longer range. */
bool when_names(const struct when *when, uint64_t call);

/* The highest call that can be included; UINT64_MAX if there is no bound, and for "none". */
uint64_t when_last(const struct when *when);

#endif

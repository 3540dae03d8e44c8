/* Reduces the failures of a run, each to the few calls that it needs. */
#ifndef SUITE_PARENT_REDUCER_REDUCE_H
#define SUITE_PARENT_REDUCER_REDUCE_H

#include "harness/catalog.h"
#include "parent/findings/summary.h"

enum { DEFAULT_REDUCE_SECONDS = 60 };

struct reduce_options {
    const struct catalog *catalog;
    const char *target, *surface;
    double timeout; /* of the run; 0 for the default */
    double seconds; /* after which no further attempt starts */
};

/* Adds reductions to the details of each result that is a failure which no baseline expects. */
void reduce_failures(const struct summary_input *input, const struct reduce_options *options);

#endif

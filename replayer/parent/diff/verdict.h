/* Turns a finished comparison into a result. */
#ifndef REPLAYER_PARENT_DIFF_VERDICT_H
#define REPLAYER_PARENT_DIFF_VERDICT_H

#include "parent/diff/compare.h"
#include "report/result.h"

/* The images of the first call that the message names. They are borrowed from the comparison. */
struct image_pair {
    const struct sp_image *expected, *actual; /* NULL if nothing differs */
};

/* Sets the result's outcome, message, picture and details, and moves the timeline into it. */
struct image_pair verdict_conclude(struct comparison *comparison, bool exact,
                                   struct sp_result *result);

#endif

/* Turns a finished comparison into a result. */
#ifndef REPLAYER_PARENT_DIFF_VERDICT_H
#define REPLAYER_PARENT_DIFF_VERDICT_H

#include "parent/diff/compare.h"
#include "report/report.h"

/* What a verdict shows. Borrowed from the sides or the comparison. */
struct exhibit {
    const struct sp_image *expected, *actual; /* NULL if nothing differs */
};

/* Makes undecided the differences that were put down to a fault, if a doubt has turned out to come
 * before it. Returns whether it did. */
bool diff_withdraw(const struct side *sides, struct comparison *comparison);

/* There are two sides. `mismatch`, if not NULL, says why the comparison stopped short. The result
 * has its name and an object for its details already. */
struct exhibit diff_judge(const struct side *sides, const struct comparison *comparison,
                          const char *mismatch, bool exact, struct sp_result *result);

#endif

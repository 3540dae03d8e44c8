/* Baselines, skips and flakes, in deqp-runner's formats. */
#ifndef SP_REPORT_EXPECTATIONS_H
#define SP_REPORT_EXPECTATIONS_H

#include "base/memory.h"
#include "base/pattern.h"
#include "report/report.h"

struct sp_baseline_entry {
    char *name;
    enum sp_status status;
    size_t line; /* from 0 */
};

/* Owns its members. All zeros expects everything to pass. */
struct sp_expectations {
    struct sp_strings lines; /* of the baseline, kept so that an update preserves comments */
    struct sp_baseline_entry *items;
    size_t count, capacity;
    struct sp_patterns skips, flakes;
};

/* Fills `lines` from a file, and makes the entries. */
bool sp_baseline_read(struct sp_expectations *expectations, const char *path,
                      struct sp_error *error);

/* Makes the entries from `lines`, which are already there. `path` is for messages. */
bool sp_baseline_parse(struct sp_expectations *expectations, const char *path,
                       struct sp_error *error);

/* Adds warnings about the entries that have none of the names, which this sorts. */
void sp_baseline_check_names(const struct sp_expectations *expectations, const char *path,
                             struct sp_strings *names, struct sp_strings *warnings);

/* Matches any letter case if there is no exact match. The expectations own the result. */
const struct sp_baseline_entry *sp_baseline_find(const struct sp_expectations *expectations,
                                                 const char *name);

/* Rewrites the baseline so that the report's outcomes are the expected ones, and reloads it.
 * Comments stay, and so do the entries of tasks that did not run or are known flakes. */
bool sp_baseline_update(struct sp_expectations *expectations, const char *path,
                        const struct sp_report *report, struct sp_error *error);

/* Adds a file of patterns, and the files that it includes. Adds a warning for each line that may
 * not mean what it seems to. */
bool sp_pattern_list_read(struct sp_patterns *patterns, const char *path,
                          struct sp_strings *warnings, struct sp_error *error);

/* Sets the result's status from its outcome. */
void sp_expectations_apply(const struct sp_expectations *expectations, struct sp_result *result);

void sp_expectations_free(struct sp_expectations *expectations);

#endif

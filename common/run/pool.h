/* Workers that take tasks until there are none left. Private to this folder. */
#ifndef SP_RUN_POOL_H
#define SP_RUN_POOL_H

#include "run/run.h"

/* Everything is borrowed. Either callback stops the pool by returning false. */
struct sp_pool {
    const struct sp_run_plan *plan;
    const struct sp_spec *spec;
    size_t jobs;
    double timeout;
    void *user;
    /* Once, before any task starts. */
    bool (*ready)(void *user, json_t *driver, struct sp_error *error);
    /* Takes over the result's members. */
    bool (*finished)(void *user, const struct sp_task *task, struct sp_result *result,
                     struct sp_error *error);
    /* With this set, a result for which it is true is checked by a second try in a new worker. */
    bool (*wants_retry)(void *user, struct sp_result *result);
};

/* Returns false, with the reason, if it stopped early. An interrupt has the code SP_EXIT_FAILURES.
 */
bool sp_pool_run(const struct sp_pool *pool, const struct sp_task *tasks, size_t count,
                 struct sp_error *error);

#endif

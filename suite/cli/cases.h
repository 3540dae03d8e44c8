/* The whole catalog, and the tasks that a level makes of it. */
#ifndef SUITE_CLI_CASES_H
#define SUITE_CLI_CASES_H

#include "harness/catalog.h"
#include "run/run.h"

/* The caller frees the catalog. */
void cases_gather(struct catalog *catalog);

/* The tasks borrow the catalog's names. The caller frees the array. */
struct sp_task *cases_tasks(const struct catalog *catalog, enum level level, size_t *count);

/* NULL is the default level. */
bool cases_level(const char *name, enum level *level, struct sp_error *error);

/* Refuses a name that is no surface with stencil. */
bool cases_check_surface(const char *name, struct sp_error *error);

/* The shell command that runs just that case. `target` may be NULL. The caller frees it. */
char *cases_command(const struct entry *entry, const char *target, const char *surface);

#endif

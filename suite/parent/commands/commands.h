/* The commands of stencil-suite, and what they share. All of parent/ runs in the parent process. */
#ifndef SUITE_PARENT_COMMANDS_COMMANDS_H
#define SUITE_PARENT_COMMANDS_COMMANDS_H

#include "cases/all.h"
#include "protocol/jobs.h"
#include "run/run.h"

#define TOOL_NAME "stencil-suite"
#define TARGET_HELP                                                                                \
    "test this driver, such as llvmpipe,api=gles3, lib=PATH or system,renderer=REGEX (default: "   \
    "system)"
#define SURFACE_HELP                                                                               \
    "run the sweeps that name no surface on this one, as in s8_texture (default: d24s8)"
#define LEVEL_HELP "include the cases of this level: quick, full or exhaustive (default: full)"

/* Each returns the exit status. */
int command_list(int argc, char **argv);
int command_info(int argc, char **argv);
int command_run(int argc, char **argv);
int command_merge(int argc, char **argv);
int command_deqp(int argc, char **argv); /* takes all of main()'s arguments */

/* ---- shared.c ---- */

const char *level_name(enum level level);

/* NULL is the default level. */
bool level_parse(const char *name, enum level *level, struct sp_error *error);

/* Fails unless the name is that of a surface with stencil. */
bool check_surface_option(const char *name, struct sp_error *error);

/* The tasks borrow the catalog's names. The caller frees the array. */
struct sp_task *tasks_of_level(const struct catalog *catalog, enum level level, size_t *count);

/* The shell command that runs just that case. `target` may be NULL. The caller frees it. */
char *repeat_command(const struct case_entry *entry, const char *target, const char *surface);

/* sp_worker_ask(), for the text of --target. The caller owns the answer. */
json_t *ask_worker(const char *target, const char *role, const struct job *job, double timeout,
                   struct sp_error *error);

/* ---- estimate.c ---- */

/* The cross cases take from minutes to days, depending on the driver. If the tasks include enough
 * of them, this times a few states and prints an estimate to stderr. A driver that fails here is
 * left for the run to report. */
void estimate_print(const struct sp_run_options *options, const char *surface,
                    const struct sp_task *tasks, size_t count);

#endif

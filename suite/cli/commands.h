/* The commands of stencil-suite, and the roles of its workers. */
#ifndef SUITE_CLI_COMMANDS_H
#define SUITE_CLI_COMMANDS_H

#include "process/worker.h"

#define TOOL_NAME "stencil-suite"
#define TARGET_HELP "the driver: a preset or a library, and settings such as renderer=REGEX"
#define SURFACE_HELP "run the whole sweep on this surface (see `" TOOL_NAME " info`)"
#define LEVEL_HELP "quick, full (the default) or exhaustive"

/* Each returns the exit status. */
int command_list(int argc, char **argv);
int command_info(int argc, char **argv);
int command_run(int argc, char **argv);
int command_merge(int argc, char **argv);
int command_deqp(int argc, char **argv); /* takes all of main()'s arguments */

/* Runs cases. The job is {surface}. */
bool role_cases(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                struct sp_error *error);

/* Runs one case, or one point of it, with a recorder. The job is {surface, name, point, journal}.
 */
bool role_reproduce(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                    struct sp_error *error);

/* Times a cross case. The job is {surface, name}. */
bool role_estimate(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                   struct sp_error *error);

/* Sends what `info` prints; or, if the job has "brief", only its "driver". */
bool role_info(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
               struct sp_error *error);

#endif

/* stencil-suite is both the parent process (parent/), which never loads a driver, and the workers
 * that the parent starts (worker/). */
#include "parent/commands/commands.h"
#include "parent/deqp/arguments.h"
#include "worker/roles.h"

#include <unistd.h>

static const struct sp_command commands[] = {
    {"list", "print the names of the cases", command_list},
    {"run", "run cases on a driver", command_run},
    {"merge", "join the results of several shards into one report", command_merge},
    {"info", "describe a driver, its surfaces, and how its stencil can be read", command_info},
    {0},
};

int main(int argc, char **argv)
{
    if (sp_is_worker(argc, argv))
        _exit(sp_worker_main(worker_roles));
    if (deqp_has_options(argc, argv))
        return command_deqp(argc, argv);
    return sp_commands_run(
        "Checks an OpenGL driver's stencil logic against a reference model.\nGiven "
        "any --deqp-* option, it acts as a dEQP program instead.",
        commands, argc, argv);
}

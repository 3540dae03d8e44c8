#include "cli/commands.h"

#include "base/options.h"
#include "deqp/arguments.h"

#include <unistd.h>

static const struct sp_command commands[] = {
    {"list", "print the names of the cases", command_list},
    {"run", "run cases on a driver", command_run},
    {"merge", "join the results of shards", command_merge},
    {"info", "describe a driver, its surfaces, and how its stencil can be read", command_info},
    {0},
};

static const struct sp_role roles[] = {{"cases", role_cases},
                                       {"info", role_info},
                                       {"reproduce", role_reproduce},
                                       {"estimate", role_estimate},
                                       {0}};

int main(int argc, char **argv)
{
    if (sp_is_worker(argc, argv))
        _exit(sp_worker_main(roles));
    if (deqp_is_spoken(argc, argv))
        return command_deqp(argc, argv);
    return sp_commands_run("Holds an OpenGL driver's stencil logic to a reference model.\nGiven "
                           "any --deqp-* option, it acts as a dEQP program instead.",
                           commands, argc, argv);
}

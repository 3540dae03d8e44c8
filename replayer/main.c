#include "commands/commands.h"

#include <unistd.h>

static const struct sp_command commands[] = {
    {"run", "replay a trace, and print a checksum of the stencil at each checkpoint", command_run},
    {0},
};

static const struct sp_role roles[] = {
    {STREAM_ROLE, stream_serve},
    {0},
};

int main(int argc, char **argv)
{
    if (sp_is_worker(argc, argv))
        _exit(sp_worker_main(roles));
    return sp_commands_run("Replays apitrace captures on any GL library, and names the first call "
                           "that leaves the stencil buffer wrong.",
                           commands, argc, argv);
}

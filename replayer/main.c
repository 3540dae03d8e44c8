#include "parent/commands/batch.h"
#include "parent/commands/commands.h"
#include "parent/diff/side.h"
#include "worker/check/check.h"
#include "worker/checkpoints/role.h"
#include "worker/verify/role.h"

#include <unistd.h>

static const struct sp_command commands[] = {
    {"info", "say what a trace or a recording holds", command_info},
    {"run", "replay a trace, and print a checksum of the stencil at each checkpoint", command_run},
    {"dump", "write the stencil after a call as a picture or as values", command_dump},
    {"record", "store the stencil at each checkpoint of traces", command_record},
    {"check", "hold traces to their recordings", command_check},
    {"diff", "compare two drivers on a trace, and tell faults from rasterisation", command_diff},
    {"verify", "hold each clear and draw of traces to the model", command_verify},
    {"merge", "join the results of the shards of a check", gate_merge},
    {0},
};

static const struct sp_role roles[] = {
    {STREAM_ROLE, stream_serve},
    {VERIFY_ROLE, verify_serve},
    {SIDE_ROLE, side_serve},
    {CHECK_ROLE, check_serve},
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

#include "parent/commands/commands.h"

#include "parent/commands/batch.h"
#include "worker/check/check.h"

int command_check(int argc, char **argv)
{
    struct gate gate = {.role = CHECK_ROLE, .argument = check_argument};
    const struct sp_option own[] = {
        {"expected", "PATH", "the recording, or a folder of many (default: beside each trace)",
         .text = &gate.expected},
        {0},
    };
    const struct sp_usage usage = {
        .synopsis = GATE_TOOL " check TRACE|FOLDER... [--expected PATH] [options]",
        .about = "Replays each trace as it was recorded, and names the first call after which the\n"
                 "stencil differs from the recording.",
        .tables = {own},
    };
    return gate_run(&gate, &usage, argc, argv);
}

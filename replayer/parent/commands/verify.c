#include "parent/commands/commands.h"

#include "parent/commands/batch.h"
#include "worker/verify/role.h"

int command_verify(int argc, char **argv)
{
    struct gate gate = {.role = VERIFY_ROLE};
    const struct sp_usage usage = {
        .synopsis = GATE_TOOL " verify TRACE|FOLDER... [options]",
        .about = "Holds each clear and draw to the stencil model, with no recording and no second\n"
                 "driver, and names the first call that goes wrong.",
    };
    return gate_run(&gate, &usage, argc, argv);
}

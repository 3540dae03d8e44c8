/* stencil-replay. The process that the user starts runs the code in parent/, and never loads a
 * driver. It starts this same program again as its workers, which run the code in worker/. */
#include "parent/commands/commands.h"
#include "worker/roles/roles.h"

#include <unistd.h>

static const struct sp_role roles[] = {
    {CHECKPOINTS_ROLE, checkpoints_role},
    {CHECK_ROLE, check_role},
    {VERIFY_ROLE, verify_role},
    {VALIDITY_ROLE, validity_role},
    {0},
};

int main(int argc, char **argv)
{
    if (sp_is_worker(argc, argv))
        _exit(sp_worker_main(roles));
    return commands_main(argc, argv);
}

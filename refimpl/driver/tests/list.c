/* list-reference-faults: each fault's name, depths, level and description, separated by tabs. */
#include "faults.h"

#include <stdio.h>

int main(void)
{
    for (const struct depth_fault *fault = depth_faults; fault->name; fault++)
        printf("%s\t%s\t%s\t%s\n", fault->name, fault->depths, fault->level, fault->description);
    return fflush(stdout) != 0;
}

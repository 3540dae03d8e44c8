/* list-faults: prints each fault's name, kind, level and description, separated by tabs. */
#include "fault.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int compare_rows(const void *left, const void *right)
{
    const struct fault *a = fault_at(*(const size_t *)left), *b = fault_at(*(const size_t *)right);
    int order = strcmp(a->kind, b->kind);
    return order ? order : strcmp(a->name, b->name);
}

int main(void)
{
    static const char *const levels[] = {"quick", "full", "exhaustive", "harmless"};
    size_t order[1024], count = 0;
    for (; fault_at(count); count++) {
        if (count == sizeof order / sizeof *order)
            return EXIT_FAILURE;
        order[count] = count;
    }
    qsort(order, count, sizeof *order, compare_rows);
    for (size_t i = 0; i < count; i++) {
        const struct fault *fault = fault_at(order[i]);
        for (const char *letter = fault->name; *letter; letter++)
            putchar(*letter == '_' ? '-' : *letter);
        printf("\t%s\t%s\t%s\n", fault->kind, levels[fault->level], fault->description);
    }
    return fflush(stdout) ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* stencil-readback NAME runs a program, which prints its read-backs. With no name it lists them. */
#include "program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern const struct program config_programs[], resize_programs[], sharing_programs[],
    thread_programs[], window_programs[];

static const struct program *const portable_tables[] = {
    config_programs, resize_programs, sharing_programs, thread_programs, window_programs, NULL};

const struct program *program;
const struct window_system *winsys;

void fail(const char *file, int line, const char *condition)
{
    fprintf(stderr, "stencil-readback: %s: %s:%d requires %s\n", program->name, file, line,
            condition);
    exit(1);
}

/* Finds a program that can run on this operating system. With no name, prints each. */
static const struct program *find(const struct program *const *tables, const char *name)
{
    for (; *tables; tables++) {
        for (const struct program *row = *tables; row->name; row++) {
            if (!window_systems[row->system])
                continue;
            if (!name)
                puts(row->name);
            else if (!strcmp(name, row->name))
                return row;
        }
    }
    return NULL;
}

int main(int argc, char **argv)
{
    const char *name = argc > 1 ? argv[1] : NULL;
    program = find(portable_tables, name);
    if (!program)
        program = find(native_tables, name);
    if (!name)
        return 0;
    if (!program) {
        fprintf(stderr, "stencil-readback: there is no program '%s'\n", name);
        return 2;
    }
    winsys = window_systems[program->system];
    program->run();
    return 0;
}

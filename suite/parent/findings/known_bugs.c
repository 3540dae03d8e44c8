#include "parent/findings/known_bugs.h"

#include <stdlib.h>
#include <string.h>

/* Generated: the text of the table, as known_bugs_table. */
#include "known_bugs.inc"

static bool has_just(const struct sp_strings *conditions, char *listed)
{
    size_t count = 0;
    for (const char *condition; (condition = strsep(&listed, "\t")); count++)
        if (sp_strings_find(conditions, condition) == conditions->count)
            return false;
    return count == conditions->count;
}

char *known_bug_name(const char *renderer, const struct reduction *reduction)
{
    char *table = sp_copy_text(known_bugs_table), *rest = table, *found = NULL;
    for (char *line; !found && (line = strsep(&rest, "\n"));) {
        const char *start = strsep(&line, "\t"), *name = strsep(&line, "\t");
        if (line && *start != '#' && strncmp(renderer, start, strlen(start)) == 0 &&
            has_just(&reduction->conditions, line))
            found = sp_copy_text(name);
    }
    free(table);
    return found;
}

#include "cli/cases.h"

#include "base/text.h"
#include "cli/commands.h"
#include "surface/methods.h"
#include "sweep/sweep.h"

#include <stdlib.h>
#include <string.h>

/* Generated: case_tables[], which has the table of each file under cases/. */
#include "case_tables.inc"

void cases_gather(struct catalog *catalog)
{
    *catalog = (struct catalog){0};
    catalog_add_rows(catalog, method_cases);
    for (size_t i = 0; i < SP_COUNT(case_tables); i++)
        catalog_add_rows(catalog, case_tables[i]);
    sweep_add_cases(catalog);
}

struct sp_task *cases_tasks(const struct catalog *catalog, enum level level, size_t *count)
{
    struct sp_task *tasks = sp_alloc(catalog->count, sizeof *tasks);
    *count = 0;
    for (size_t i = 0; i < catalog->count; i++) {
        const struct entry *entry = &catalog->entries[i];
        if (entry->level <= level)
            tasks[(*count)++] = (struct sp_task){entry->name, entry->cost, entry->group, NULL};
    }
    return tasks;
}

bool cases_level(const char *name, enum level *level, struct sp_error *error)
{
    *level = LEVEL_FULL;
    return !name || level_parse(name, level) ||
           sp_fail(error, SP_EXIT_USAGE, "there is no level \"%s\": use quick, full or exhaustive",
                   name);
}

bool cases_check_surface(const char *name, struct sp_error *error)
{
    struct surface_kind kind;
    return (surface_kind_parse(&kind, name) && (!kind.format || kind.format->stencil)) ||
           sp_fail(error, SP_EXIT_USAGE,
                   "there is no surface \"%s\" with stencil: use window, d24s8, d32fs8, s1, s4, "
                   "s8, s16 or separate, then _texture or _msaa if you like, as in s8_texture_msaa",
                   name);
}

static void append_option(char **command, const char *option, const char *value)
{
    char *word = sp_text_shell(value), *longer = sp_format("%s %s %s", *command, option, word);
    free(word);
    free(*command);
    *command = longer;
}

char *cases_command(const struct entry *entry, const char *target, const char *surface)
{
    char *command = sp_copy_text(TOOL_NAME " run"), *filter = sp_format("^%s$", entry->name);
    if (target)
        append_option(&command, "--target", target);
    if (entry->level == LEVEL_EXHAUSTIVE)
        append_option(&command, "--level", level_name(entry->level));
    if (!*entry->surface && strcmp(surface, "default") != 0)
        append_option(&command, "--surface", surface);
    append_option(&command, "--filter", filter);
    free(filter);
    return command;
}

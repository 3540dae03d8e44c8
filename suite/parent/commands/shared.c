/* Options, tasks and workers, as more than one command needs them. */
#include "parent/commands/commands.h"

#include "base/text.h"
#include "process/parent.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct sp_task *tasks_of_level(const struct catalog *catalog, enum level level, size_t *count)
{
    struct sp_task *tasks = sp_alloc(catalog->count, sizeof *tasks);
    *count = 0;
    for (size_t i = 0; i < catalog->count; i++) {
        const struct case_entry *entry = &catalog->items[i];
        if (entry->level <= level)
            tasks[(*count)++] = (struct sp_task){entry->name, entry->cost, entry->group, NULL};
    }
    return tasks;
}

const char *level_name(enum level level)
{
    static const char *const names[] = {"quick", "full", "exhaustive"};
    return names[level];
}

bool level_parse(const char *name, enum level *level, struct sp_error *error)
{
    for (*level = LEVEL_QUICK; *level <= LEVEL_EXHAUSTIVE; ++*level)
        if (strcasecmp(name ? name : "full", level_name(*level)) == 0)
            return true;
    return sp_fail(error, SP_EXIT_USAGE, "there is no level \"%s\": use quick, full or exhaustive",
                   name);
}

bool check_surface_option(const char *name, struct sp_error *error)
{
    struct surface_kind kind;
    return (surface_kind_parse(&kind, name) && (!kind.format || kind.format->stencil)) ||
           sp_fail(error, SP_EXIT_USAGE,
                   "there is no surface \"%s\" with stencil: use window, d24s8, d32fs8, s1, s4, "
                   "s8, s16 or separate, optionally followed by _texture and _msaa, as in "
                   "s8_texture_msaa",
                   name);
}

static void append_option(char **command, const char *option, const char *value)
{
    char *word = sp_text_shell(value);
    sp_text_append(command, " %s %s", option, word);
    free(word);
}

char *repeat_command(const struct case_entry *entry, const char *target, const char *surface)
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

json_t *ask_worker(const char *target, const char *role, const struct job *job, double timeout,
                   struct sp_error *error)
{
    struct sp_spec spec = {0};
    json_t *encoded = job_to_json(job);
    json_t *answer = sp_spec_parse(&spec, target, error)
                         ? sp_worker_ask(&spec, role, encoded, timeout, error)
                         : NULL;
    json_decref(encoded);
    sp_spec_free(&spec);
    return answer;
}

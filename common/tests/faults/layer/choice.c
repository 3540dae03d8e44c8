/* Which faults the environment asks for, and the log of where they strike. */
#include "layer.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_FAULTS = 4 };

/* Set once, before any wrapper is given. */
static struct {
    const struct fault *faults[MAX_FAULTS];
    size_t count;
    unsigned triggers;
    const char *function, *log;
} chosen;

/* A mistyped name must not look like a driver that passes, and EGL has no way to say why. */
void give_up(const char *problem, const char *detail)
{
    fprintf(stderr, "libstencilfaults: %s: %s\n", problem, detail);
    abort();
}

bool choose_faults(void)
{
    const char *setting = getenv("STENCIL_FAULT");
    if (setting && !strcmp(setting, "none"))
        return false;
    char *names = sp_copy_text(setting && *setting ? setting : "(not set)"), *rest = names;
    for (const char *name; (name = strsep(&rest, "+"));) {
        const struct fault *fault = fault_named(name);
        if (!fault)
            give_up("STENCIL_FAULT is neither none nor a name that list-faults prints", name);
        if (chosen.count == MAX_FAULTS)
            give_up("STENCIL_FAULT names too many faults", setting);
        chosen.faults[chosen.count++] = fault;
        chosen.triggers |= fault->triggers;
    }
    free(names);
    chosen.log = getenv("STENCIL_FAULT_LOG");
    chosen.function = getenv("STENCIL_FAULT_FUNCTION");
    if (chosen.function && sp_gl_function_find(chosen.function) < 0)
        give_up("STENCIL_FAULT_FUNCTION is not a GL function", chosen.function);
    return true;
}

bool is_chosen_function(const struct event *event)
{
    if (!chosen.function)
        give_up("this fault needs the name of a GL function in", "STENCIL_FAULT_FUNCTION");
    return is_alias(event->function, chosen.function);
}

bool fault_has_trigger(unsigned triggers)
{
    return chosen.triggers & triggers;
}

static const char *effect_of(const struct event *event)
{
    unsigned refusals = ON_LOOKUP | ON_CONTEXT | ON_WINDOW;
    if (event->error || event->trigger == ON_STATUS || (event->skip && event->trigger & refusals))
        return "refused";
    /* The vertices after a dropped glBegin are still taken, under an empty scissor. */
    bool drops_begin = event->skip && event->function && !strcmp(event->function, "glBegin");
    if (event->trigger == ON_DRAW && (event->next_pass || drops_begin))
        return "coverage";
    unsigned answers = ON_GET | ON_QUERY | ON_STRING | ON_READ | ON_BEFORE_READ;
    return event->trigger & answers ? "answered" : "changed";
}

/* A process writes each line once. */
static void log_strike(const struct fault *fault, const struct event *event)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static struct sp_strings written;
    /* What a list holds runs in the application's call of that list. */
    bool called = event->in_list && event->trigger != ON_SET;
    const char *function = called ? "glCallList" : event->function ? event->function : "-";
    char *line = sp_format("%s\t%s\t%s\n", fault->name, effect_of(event), function);
    for (char *letter = line; *letter != '\t'; letter++)
        *letter = *letter == '_' ? '-' : *letter;
    pthread_mutex_lock(&lock);
    size_t index = 0;
    while (index < written.count && strcmp(written.items[index], line) != 0)
        index++;
    if (index == written.count) {
        sp_strings_add(&written, line);
        int file = open(chosen.log, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
        if (file < 0 || write(file, line, strlen(line)) < 0)
            give_up("cannot write to STENCIL_FAULT_LOG", chosen.log);
        close(file);
    }
    pthread_mutex_unlock(&lock);
    free(line);
}

void fault_show(struct event *event)
{
    for (size_t i = 0; i < chosen.count; i++) {
        const struct fault *fault = chosen.faults[i];
        if (!(fault->triggers & event->trigger))
            continue;
        unsigned char before[sizeof *event];
        event->struck = false;
        if (chosen.log)
            memcpy(before, event, sizeof before);
        fault->apply(event);
        if (chosen.log && memcmp(before, (const unsigned char *)event, sizeof before) != 0)
            log_strike(fault, event);
    }
}

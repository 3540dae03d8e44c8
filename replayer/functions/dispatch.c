#include "functions/dispatch.h"

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

enum { MAX_NAME_LENGTH = 96 };

static bool matches(const char *patterns, const char *name)
{
    char pattern[MAX_NAME_LENGTH];
    for (const char *at = patterns; *at;) {
        size_t same = 0;
        while (name[same] && name[same] != ' ' && at[same] == name[same])
            same++;
        size_t length = same;
        while (at[length] && at[length] != ' ')
            length++;
        /* Nearly all differ in a plain letter, which is much quicker to see. */
        if ((same == length ? !name[same] : !isalnum((unsigned char)at[same])) &&
            length < sizeof pattern) {
            memcpy(pattern, at, length);
            pattern[length] = '\0';
            if (fnmatch(pattern, name, 0) == 0)
                return true;
        }
        at += length + (at[length] == ' ');
    }
    return false;
}

static const struct rule *find_rule(const struct rule *table, const char *name, const char *stem)
{
    while (table->names && !matches(table->names, name) && !(stem && matches(table->names, stem)))
        table++;
    return table;
}

/* apitrace knows a few vendors' copies of core functions that gl.xml does not. */
static int find_function(const char *name)
{
    int function = sp_gl_function_find(name);
    char stem[MAX_NAME_LENGTH];
    size_t length = (size_t)snprintf(stem, sizeof stem, "%s", name);
    if (function >= 0 || length >= sizeof stem || !matches("gl*ANGLE gl*ATI", name))
        return function;
    while (isupper((unsigned char)stem[length - 1]))
        stem[--length] = '\0';
    return sp_gl_function_find(stem);
}

static struct dispatch classify_gl(int function, const struct signature *signature)
{
    const struct gl_function *facts = &gl_functions[function];
    const char *name = sp_gl_function_name(function) + strlen("gl");
    char stem[MAX_NAME_LENGTH];
    snprintf(stem, sizeof stem, "%.*s", (int)strlen(name) - facts->suffix_length, name);
    const char *other_name = facts->suffix_length ? stem : NULL;
    struct dispatch dispatch = find_rule(gl_rules, name, other_name)->is;
    if (signature->count != facts->count && dispatch.action != ACTION_SKIP)
        return (struct dispatch){.function = -1,
                                 .reason = "it has the wrong number of arguments",
                                 .reach = REACH_STENCIL};
    const struct dispatch *in_list = &find_rule(list_rules, name, NULL)->is;
    dispatch.function = function;
    dispatch.facts = facts;
    dispatch.evidence = find_rule(evidence_rules, name, other_name)->is.evidence;
    dispatch.reach = find_rule(reach_rules, name, other_name)->is.reach;
    dispatch.dependency = find_rule(dependency_rules, name, other_name)->is.dependency;
    dispatch.list_effect = in_list->list_effect;
    dispatch.attribute_groups = in_list->attribute_groups;
    return dispatch;
}

const struct dispatch *dispatch_resolve(const struct signature *signature, struct arena *arena)
{
    static const struct dispatch unknown = {.action = ACTION_REFUSE,
                                            .reason = "the function is not known",
                                            .function = -1,
                                            .reach = REACH_STENCIL};
    struct dispatch *dispatch = arena_take(arena, sizeof *dispatch);
    if (!dispatch)
        return &unknown;
    int function = find_function(signature->name);
    if (function >= 0) {
        *dispatch = classify_gl(function, signature);
    } else {
        const struct rule *rule = find_rule(other_rules, signature->name, NULL);
        *dispatch = rule->names ? rule->is : unknown;
        dispatch->function = -1;
        dispatch->action = dispatch->handler ? ACTION_WINDOW_SYSTEM : dispatch->action;
    }
    if (dispatch->reason && dispatch->action == ACTION_INVOKE)
        dispatch->action = ACTION_REFUSE;
    for (const struct rule *rule = trait_rules; rule->names; rule++) {
        if (!matches(rule->names, signature->name))
            continue;
        dispatch->traits |= rule->is.traits;
        if (rule->is.window_system)
            dispatch->window_system = rule->is.window_system;
    }
    return dispatch;
}

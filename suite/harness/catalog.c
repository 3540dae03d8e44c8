#include "harness/catalog.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct case_entry *catalog_add(struct catalog *catalog, const struct test_case *row,
                               const char *name)
{
    struct case_entry *entry = SP_APPEND(catalog);
    unsigned states =
        (row->states > 2 ? row->states : 2) + (row->fresh_context || row->no_error ? 10 : 0);
    *entry = (struct case_entry){.name = sp_format("stencil.%s", name),
                                 .row = row,
                                 .level = LEVEL_FULL,
                                 .cost = states * STATE_SECONDS};
    return entry;
}

const char *context_kind_name(unsigned context)
{
    return context == CONTEXT_ES ? "es" : context == CONTEXT_CORE ? "core" : "compat";
}

static size_t axis_length(const struct choice *axis)
{
    size_t length = 0;
    while (axis[length].name)
        length++;
    return length;
}

unsigned catalog_group(const struct catalog *catalog, unsigned context, const char *surface)
{
    enum { CORE = 1, ES, FIRST_FORMAT, FORMATS = 4, FIRST_TABLE = FIRST_FORMAT + 2 * FORMATS };
    if (context == CONTEXT_CORE || context == CONTEXT_ES)
        return context == CONTEXT_CORE ? CORE : ES;
    /* Drivers tend to give all stencil-only formats 8 bits, and textures the same code. */
    unsigned format = *surface == 's'             ? 1
                      : strstr(surface, "d32f")   ? 2
                      : strstr(surface, "window") ? 3
                                                  : 0;
    format += strstr(surface, "_msaa") ? FORMATS : 0;
    return format ? FIRST_FORMAT + format : FIRST_TABLE + catalog->tables;
}

static void add_choices(struct catalog *catalog, const struct test_case *row, unsigned context,
                        const char *surface)
{
    size_t axes = 0, combinations = 1;
    while (axes < MAX_AXES && row->axes[axes])
        combinations *= axis_length(row->axes[axes++]);
    for (size_t index = 0; index < combinations; index++) {
        struct case_entry *entry = catalog_add(catalog, row, row->name);
        entry->context = context;
        entry->group = catalog_group(catalog, context, surface);
        entry->level = row->exhaustive           ? LEVEL_EXHAUSTIVE
                       : row->quick == QUICK_ALL ? LEVEL_QUICK
                                                 : LEVEL_FULL;
        snprintf(entry->surface, sizeof entry->surface, "%s", surface);
        if (context != row->contexts)
            sp_text_append(&entry->name, ".%s", context_kind_name(context));
        if (row->surfaces && strchr(row->surfaces, ' '))
            sp_text_append(&entry->name, ".%s", surface);
        size_t stride = combinations;
        for (size_t axis = 0; axis < axes; axis++) {
            size_t length = axis_length(row->axes[axis]);
            stride /= length;
            const struct choice *choice = &row->axes[axis][index / stride % length];
            entry->choices[axis] = choice->value;
            entry->choice_needs[axis] = choice->needs;
            sp_text_append(&entry->name, ".%s", choice->name);
        }
    }
}

static void add_surfaces(struct catalog *catalog, const struct test_case *row, unsigned context)
{
    char *names = sp_copy_text(row->surfaces ? row->surfaces : "default"), *rest = NULL;
    for (char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest))
        add_choices(catalog, row, context, name);
    free(names);
}

void catalog_add_rows(struct catalog *catalog, const struct test_case *rows)
{
    catalog->tables++;
    for (const struct test_case *row = rows; row->name; row++) {
        size_t first = catalog->count;
        if (row->add_cases)
            row->add_cases(catalog, row);
        else if (!row->contexts)
            add_surfaces(catalog, row, 0);
        for (unsigned context = 1; context <= CONTEXT_ES; context *= 2)
            if (row->contexts & context)
                add_surfaces(catalog, row, context);
        if (row->quick == QUICK_FIRST && first < catalog->count)
            catalog->items[first].level = LEVEL_QUICK;
    }
}

const struct case_entry *catalog_find(const struct catalog *catalog, const char *name)
{
    for (size_t i = 0; i < catalog->count; i++)
        if (strcmp(catalog->items[i].name, name) == 0)
            return &catalog->items[i];
    return NULL;
}

void catalog_free(struct catalog *catalog)
{
    for (size_t i = 0; i < catalog->count; i++)
        free(catalog->items[i].name);
    free(catalog->items);
    *catalog = (struct catalog){0};
}

/* A list of named cases, expanded from the rows of tables. Making the catalog touches no driver. */
#ifndef SUITE_HARNESS_CATALOG_H
#define SUITE_HARNESS_CATALOG_H

#include "harness/case.h"

enum level { LEVEL_QUICK, LEVEL_FULL, LEVEL_EXHAUSTIVE };

/* Rough seconds that llvmpipe takes to compile a state. */
#define STATE_SECONDS 0.012

struct case_entry {
    char *name;
    const struct test_case *row;
    int choices[MAX_AXES];
    struct needs choice_needs[MAX_AXES];
    unsigned context;                /* one of enum context_kind, or 0 */
    char surface[SURFACE_NAME_SIZE]; /* empty for the one that the user chose for the sweep */
    bool no_canvas;                  /* it starts with no canvas, and makes that surface itself */
    enum level level;                /* the lowest level that includes it */
    unsigned group;
    double cost;
};

/* Owns the entries and their names. */
struct catalog {
    struct case_entry *items;
    size_t count, capacity;
    unsigned tables;
};

/* Adds the cases of a table that ends with a zeroed row. */
void catalog_add_rows(struct catalog *catalog, const struct test_case *rows);

/* Adds one, named "stencil." and then `name`. The result lasts until the next addition. */
struct case_entry *catalog_add(struct catalog *catalog, const struct test_case *row,
                               const char *name);

/* Cases that share compiled code: those of a rarer context or surface, or else of one table. */
unsigned catalog_group(const struct catalog *catalog, unsigned context, const char *surface);

const struct case_entry *catalog_find(const struct catalog *catalog, const char *name);
void catalog_free(struct catalog *catalog);

/* Of one enum context_kind, as in the names of cases. */
const char *context_kind_name(unsigned context);

#endif

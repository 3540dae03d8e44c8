/* What a tool says about a run as a whole. The reports show it ahead of the single results. */
#ifndef SP_REPORT_SUMMARY_H
#define SP_REPORT_SUMMARY_H

#include "base/memory.h"

#include <jansson.h>
#include <stdint.h>

enum { SP_COVERAGE_SIDE = 8 }; /* the number of stencil funcs, and of stencil ops */

struct sp_figure {
    char *label, *value;
};

/* One cause of several failures. The console leaves out the messages of the cases that it names. */
struct sp_finding {
    char *title, *text, *command;
    struct sp_strings cases;
    /* Each of these four is NULL if the finding has none. */
    char *calls;      /* the GL calls that show the bug, one a line */
    char *program;    /* a C program that makes them */
    char *reproducer; /* the file that holds the program, relative to the folder of the reports */
    char *known;      /* the name of the bug in docs/driver-findings.md */
    bool position_matters; /* so that the picture of its first case explains something */
    json_t *details;       /* the tool's own members for results.json; may be NULL */
};

/* How many points the sweeps of one surface checked, indexed [func][op]. */
struct sp_coverage {
    char *surface;
    unsigned bits;
    const char *funcs[SP_COVERAGE_SIDE], *ops[SP_COVERAGE_SIDE]; /* static names */
    uint64_t points[SP_COVERAGE_SIDE][SP_COVERAGE_SIDE], wrong[SP_COVERAGE_SIDE][SP_COVERAGE_SIDE];
};

/* Owns its members. All zeros is the empty summary. Add to a list with SP_APPEND(). */
struct sp_summary {
    struct {
        struct sp_figure *items;
        size_t count, capacity;
    } figures;
    bool is_of_suite; /* only the suite has the next two lists */
    struct sp_findings {
        struct sp_finding *items;
        size_t count, capacity;
    } findings;
    struct {
        struct sp_coverage *items;
        size_t count, capacity;
    } coverage;
};

/* Adds a figure whose value is the formatted text. */
void sp_summary_add_figure(struct sp_summary *summary, const char *label, const char *format, ...)
    SP_PRINTF(3);
void sp_finding_free(struct sp_finding *finding);
void sp_summary_free(struct sp_summary *summary);

/* Returns NULL for the empty summary. */
json_t *sp_summary_to_json(const struct sp_summary *summary);

#endif

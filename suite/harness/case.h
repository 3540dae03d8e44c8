/* Everything that the writer of a case needs. docs/suite.md has a worked example.
 *
 * A file suite/cases/.../NAME.c defines `const struct test_case NAME_cases[]`, which ends with a
 * zeroed row, and the build finds it. Files under suite/cases/support/ define no table.
 *
 * A case is plain GL, called through test->gl. The harness watches those calls:
 *   - It mirrors them in the model (mirror.h), so that it knows what the canvas must hold after
 *     each draw and clear (canvas.h). Most cases set state, draw, and call check_canvas().
 *   - It undoes them afterwards, and deletes the objects that they generated (reset.c).
 *   - It writes them out as a C program if the case fails.
 * A case starts with GL's initial state, but that dithering is off, the harness's program and
 * vertex array are bound, the viewport and scissor box are the canvas, and it has been seeded.
 *
 * A case fails if a check fails, if it leaves a GL error unclaimed, or if it calls a function that
 * is advertised but missing. It is Missing if it checks nothing, or calls a function that the
 * context does not advertise. */
#ifndef SUITE_HARNESS_CASE_H
#define SUITE_HARNESS_CASE_H

#include "harness/canvas.h"

/* One value of an axis. An axis is an array of these that ends with a zeroed one. */
struct choice {
    const char *name; /* lower case, digits and '_' */
    int value;
    struct needs needs; /* optional: the case is skipped if its context does not meet them */
};

/* Which of the cases that a row stands for belong to the quick level too. */
enum quick { QUICK_NONE, QUICK_FIRST, QUICK_ALL };

/* A row stands for a case for each combination of its contexts, surfaces and axes, named
 * stencil.NAME[.CONTEXT][.SURFACE][.CHOICE]..., the context and surface appearing where the row has
 * more than one. Only `name` and `run` are required. */
struct test_case {
    const char *name;
    void (*run)(struct test *test);
    const void *data;                    /* becomes test->data */
    const struct choice *axes[MAX_AXES]; /* their values become test->choices[] */
    struct needs needs;                  /* a target that cannot meet them skips the case */
    /* Names from surface.h, separated by spaces; NULL for "default". The case starts with a seeded
     * canvas on each. A window's kind also decides the context's config. */
    const char *surfaces;
    int width, height; /* of that canvas; 0 for 32 by 16 */
    bool unseeded;     /* leave the canvas as it was allocated, and make no stencil call */
    bool any_bits;     /* run even on a window that has no stencil, where others are skipped */
    /* A context of its own, which nothing has touched but to make the canvas. It costs about ten
     * states, and may call any function. */
    bool fresh_context;
    bool exhaustive; /* its cases belong to that level alone */
    /* It never looks at stencil, so a run in which only such cases pass has checked nothing. */
    bool ignores_stencil;
    /* For a sweep: how many states the case with these choices plans to draw with. */
    size_t (*planned_states)(const int *choices);
    enum quick quick;
    /* Roughly how many distinct states each case draws with, if more than 2. To llvmpipe, each
     * combination of funcs, ops, masks, depth state, colour mask, shader and surface format is a
     * new one, which takes 10 to 30 ms to compile, once a process. Refs are free. */
    unsigned states;
    unsigned contexts; /* of enum context_kind; 0 for the first context that meets the needs */
};

#endif

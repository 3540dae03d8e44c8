/* Everything that the writer of a case needs. docs/contributing/adding-a-case.md has an example.
 *
 * A file suite/cases/.../NAME.c defines `const struct test_case NAME_cases[]`, which ends with a
 * zeroed row, and the build finds it. Files under suite/cases/support/ hold shared code instead.
 *
 * A case is plain GL, called through test->gl. It draws on a canvas: a framebuffer together with
 * the values expected in it (canvas.h). Most cases set state, draw, and call check_canvas(). The
 * harness intercepts every GL call, in order to:
 *   - keep a shadow copy of the state (calls/shadow_state.h), from which the reference model works
 *     out what each draw and clear must leave in the canvas;
 *   - undo the call when the case ends, and delete any object that it made (calls/undo_log.h);
 *   - write it into a standalone C program, the reproducer, if the case fails.
 * A case starts in GL's initial state, except that dithering is off, the harness's program and
 * vertex array are bound, and the viewport and scissor box cover a canvas that is seeded with known
 * values.
 *
 * A case fails if a check fails, if it causes a GL error that it does not pass to check_error(), or
 * if it calls a function that the driver advertises but lacks. It is Missing (inconclusive) if it
 * checks nothing, or calls a function that the context does not advertise. */
#ifndef SUITE_HARNESS_CASE_H
#define SUITE_HARNESS_CASE_H

#include "harness/canvas.h"

struct catalog;

/* An axis is a parameter of a case: an array of its values, which ends with a zeroed one. */
struct choice {
    const char *name; /* lower case, digits and '_' */
    int value;
    struct needs needs; /* optional: the case is skipped if its context does not meet them */
};

/* Which of a row's cases belong to the quick level as well as to the full level. */
enum quick { QUICK_NONE, QUICK_FIRST, QUICK_ALL };

/* A row generates one case for each combination of its contexts, surfaces and axes. The name is
 * stencil.NAME[.CONTEXT][.SURFACE][.CHOICE]..., with the context and the surface only if the row
 * has more than one. Only `name` and `run` are required. */
struct test_case {
    const char *name;
    void (*run)(struct test *test);
    const void *data;                    /* becomes test->data */
    const struct choice *axes[MAX_AXES]; /* their values become test->choices[] */
    struct needs needs;                  /* a target that cannot meet them skips the case */
    /* Names from features/formats.h, separated by spaces; NULL for "default". The case starts with
     * a seeded canvas on each. A window's kind also decides the context's config. */
    const char *surfaces;
    int width, height; /* of that canvas; 0 for 32 by 16 */
    bool unseeded;     /* leave the canvas as it was allocated, and make no stencil call */
    bool any_bits;     /* run even if the surface turns out to have no stencil bits */
    /* Use a new context, untouched except to make the canvas. It costs as much as ten `states`, and
     * the case may then call functions that the harness cannot undo. */
    bool fresh_context;
    bool no_error; /* use a new context of KHR_no_error, in which the case must cause no error */
    bool restores_state; /* it may call such functions too, because it undoes them itself */
    bool exhaustive;     /* its cases belong to that level alone */
    /* It never looks at stencil, so a run in which only such cases pass has checked nothing. */
    bool ignores_stencil;
    /* For a sweep: how many states the case with these choices plans to draw with. */
    size_t (*planned_states)(const int *choices);
    enum quick quick;
    /* Roughly how many distinct states each case draws with, if more than 2. To llvmpipe, each
     * combination of funcs, ops, masks, depth state, colour mask, shader and surface format is a
     * new one, which takes 10 to 30 ms to compile, once a process. A new ref costs nothing. */
    unsigned states;
    unsigned contexts; /* of enum context_kind; 0 for the first context that meets the needs */
    /* For cases that are no product of axes: lists them with catalog_add() (harness/catalog.h). */
    void (*add_cases)(struct catalog *catalog, const struct test_case *row);
};

#endif

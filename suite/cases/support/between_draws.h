/* Puts a command between two draws that have no stencil call between them. Drivers carry out many
 * commands with draws of their own, and must then send the application's stencil state again,
 * although it has not changed. Nor may that state bear on the command, unless the spec says so. */
#ifndef SUITE_CASES_BETWEEN_DRAWS_H
#define SUITE_CASES_BETWEEN_DRAWS_H

#include "cases/support/tile_draws.h"

/* The tiles of the canvas: one that the command may draw on, those of the two draws, and one that
 * stays as it was seeded. */
enum { COMMAND_TILE, TILE_BEFORE, TILE_AFTER, SEEDED_TILE, COMMAND_TILE_COUNT };
enum { COMMAND_TILE_WIDTH = 32 };

/* For the row of such a case. */
#define BETWEEN_DRAWS .width = (COMMAND_TILE_COUNT * COMMAND_TILE_WIDTH), .states = 3

/* What the steps of a command are given. */
struct command_run {
    enum sp_gl_function function;
    struct tile_draws tiles;
    void *user;
};

/* Only `issue` is required. It makes as few calls as it can, none of them a stencil call, and tells
 * the model of whatever it writes to the canvas. */
struct command_steps {
    void (*prepare)(struct test *test, struct command_run *run); /* before the state is set */
    void (*issue)(struct test *test, struct command_run *run);
    /* After the second draw, with the stencil test disabled: checks the command's own result, and
     * puts back any state that would disturb the check of the canvas. */
    void (*finish)(struct test *test, struct command_run *run);
};

/* Skips the case unless the context has the function. Runs the steps three times: with a state that
 * shows every op and mask of both faces, with one that rejects every fragment, and with the test
 * disabled. */
void check_between_draws(struct test *test, enum sp_gl_function function,
                         struct command_steps steps, void *user);

/* The same for a function of the window system. */
void check_switch_between_draws(struct test *test, const char *name, struct command_steps steps,
                                void *user);

/* A list of commands is a macro with a row X(name, Function, (arguments)) for each. These make an
 * axis of it, and the body of a switch that makes the calls through `gl`. */
#define COMMAND_CHOICE(name, function, arguments) {#name, SP_GL_##function},
#define COMMAND_CALL(name, function, arguments)                                                    \
    case SP_GL_##function:                                                                         \
        gl->function arguments;                                                                    \
        break;
#define COMMAND_AXIS(list) ((const struct choice[]){list(COMMAND_CHOICE){0}})

/* A `finish` for a command whose `user` is another canvas, or NULL. It checks that canvas and seeds
 * it again, so that no run can pass on the result of the one before. */
void check_user_canvas(struct test *test, struct command_run *run);

/* Copies the start of the buffer that is bound to `target`. */
void fetch_buffer(struct test *test, GLenum target, void *bytes, size_t size);

/* Whether the function's name contains `part`. */
bool function_is_named(enum sp_gl_function function, const char *part);

#endif

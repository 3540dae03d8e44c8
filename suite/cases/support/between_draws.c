#include "cases/support/between_draws.h"

#include "cases/support/getters.h"

#include <string.h>

enum state { BUSY, REJECTING, DISABLED, STATE_COUNT };

static void use_state(struct test *test, enum state state)
{
    struct sref_face rejecting = first_face(test);
    rejecting.func = SREF_NEVER;
    if (state == BUSY)
        use_busy_state(test);
    else
        use_face(test, rejecting);
    set_enabled(test, GL_STENCIL_TEST, state != DISABLED);
}

static void run_steps(struct test *test, const char *name, struct command_steps steps,
                      struct command_run *run)
{
    static const char *const states[] = {"that passes some fragments", "that passes no fragment",
                                         "that is disabled"};
    for (enum state state = BUSY; state < STATE_COUNT && test_running(test); state++) {
        if (state != BUSY)
            seed_canvas(test);
        tiles_load(test, &run->tiles, COMMAND_TILE_WIDTH);
        test_note(test, "%s is called between two draws, with a stencil test %s", name,
                  states[state]);
        note_rect(test, tiles_rect(&run->tiles, TILE_AFTER),
                  "drawing after %s, with a stencil test %s and no stencil call since the draw "
                  "before it",
                  name, states[state]);
        if (steps.prepare)
            steps.prepare(test, run);
        if (!test_running(test))
            return;
        use_state(test, state);
        tiles_draw(test, &run->tiles, TILE_BEFORE);
        steps.issue(test, run);
        tiles_draw(test, &run->tiles, TILE_AFTER);
        check_state(test);
        test->gl->Disable(GL_STENCIL_TEST);
        if (steps.finish)
            steps.finish(test, run);
        check_canvas(test);
    }
}

void check_between_draws(struct test *test, enum sp_gl_function function,
                         struct command_steps steps, void *user)
{
    if (require_function(test, function))
        run_steps(test, sp_gl_function_name((int)function), steps,
                  &(struct command_run){.function = function, .user = user});
}

void check_switch_between_draws(struct test *test, const char *name, struct command_steps steps,
                                void *user)
{
    run_steps(test, name, steps, &(struct command_run){.user = user});
}

void check_user_canvas(struct test *test, struct command_run *run)
{
    struct canvas *selected = test->canvas;
    if (!run->user)
        return;
    canvas_select(test, run->user);
    check_and_seed(test);
    canvas_select(test, selected);
}

void fetch_buffer(struct test *test, GLenum target, void *bytes, size_t size)
{
    if (!test->info->es) {
        test->gl->GetBufferSubData(target, 0, (GLsizeiptr)size, bytes);
        return;
    }
    const void *mapped = test->gl->MapBufferRange(target, 0, (GLsizeiptr)size, GL_MAP_READ_BIT);
    check_that(test, mapped != NULL, "glMapBufferRange maps the buffer");
    if (mapped) {
        memcpy(bytes, mapped, size);
        test->gl->UnmapBuffer(target);
    }
}

bool function_is_named(enum sp_gl_function function, const char *part)
{
    return strstr(sp_gl_function_name((int)function), part);
}

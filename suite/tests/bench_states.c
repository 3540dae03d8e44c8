/* The floor under the suite's time on llvmpipe: a bare loop that draws once with each of so many
 * new stencil states, in a constant colour. Usage: bench-states COUNT */
#include "base/text.h"
#include "target/painter.h"

#include <stdlib.h>

enum { MASKS = 200, FUNCS = 6 };

static bool draw_states(const struct sp_context *context, uint64_t count, struct sp_error *error)
{
    static const GLenum ops[] = {GL_INCR, GL_DECR, GL_INCR_WRAP, GL_DECR_WRAP};
    const struct sp_gl *gl = &context->gl;
    char *vertex, *fragment;
    sp_painter_sources(&context->info, SP_COLOUR_WHITE, &vertex, &fragment);
    GLuint program = sp_program_build(gl, vertex, fragment, error);
    free(vertex);
    free(fragment);
    if (!program)
        return false;
    gl->UseProgram(program);
    gl->Enable(GL_STENCIL_TEST);
    gl->Enable(GL_DEPTH_TEST);
    for (unsigned i = 0; i < count; i++) {
        gl->StencilOp(ops[i / MASKS / FUNCS], GL_DECR, GL_REPLACE);
        gl->StencilFunc(GL_LESS + i / MASKS % FUNCS, 1, 1 + i % MASKS);
        gl->Recti(-1, -1, 1, 1);
    }
    gl->Finish();
    return sp_gl_take_error(gl) == GL_NO_ERROR || sp_fail(error, SP_EXIT_TARGET, "a GL error");
}

int main(int argc, char **argv)
{
    struct sp_error error;
    struct sp_spec spec = {0};
    struct sp_window window = {0};
    uint64_t count = 0;
    if (argc != 2 || !sp_text_to_number(argv[1], &count) || count > 4 * MASKS * FUNCS) {
        sp_error_set(&error, SP_EXIT_USAGE, "give a number of states, up to %d", 4 * MASKS * FUNCS);
        return sp_error_report(&error);
    }
    setenv("GALLIUM_DRIVER", "llvmpipe", 1);
    setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
    setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
    struct sp_target *target =
        sp_spec_parse(&spec, "llvmpipe", &error) ? sp_target_open(&spec, &error) : NULL;
    bool done = target &&
                sp_window_open(&window, target, SP_API_GL, &SP_CONFIG_DEFAULT, 32, 16, &error) &&
                draw_states(window.context, count, &error);
    /* Freeing what the driver compiled is no part of the loop. */
    _Exit(done ? 0 : sp_error_report(&error));
}

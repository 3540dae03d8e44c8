/* The shader programs that a context keeps compiled from case to case. */
#include "runtime/driver.h"

#include <stdlib.h>
#include <string.h>

GLuint use_program(struct test *test, const char *vertex_source, const char *fragment_source)
{
    struct cached_context *context = test->context;
    char *sources = sp_format("%s\f%s", vertex_source, fragment_source);
    struct sp_error error;
    GLuint name = 0;
    for (size_t i = 0; i < context->programs.count; i++)
        if (strcmp(context->programs.items[i].sources, sources) == 0)
            name = context->programs.items[i].name;
    if (!name && (name = sp_program_build(test->gl, vertex_source, fragment_source, &error)))
        *SP_APPEND(&context->programs) = (struct program){sources, name};
    else
        free(sources);
    if (!name)
        return test_fail(test, "%s", error.message);
    test->gl->UseProgram(name);
    return name;
}

GLuint use_fixed_program(struct test *test, enum sp_colour_source source)
{
    const struct sp_painter *painter = test->painter;
    char *vertex, *fragment;
    if (!painter->program) {
        sp_painter_colour(painter, 1, 1, 1, 1);
        return 0;
    }
    sp_painter_sources(test->info, source, &vertex, &fragment);
    GLuint program = use_program(test, vertex, fragment);
    free(vertex);
    free(fragment);
    return program;
}

void use_plain_program(struct test *test)
{
    struct cached_context *context = test->context;
    sp_painter_bind(&context->painter);
    /* A reproducer is shorter with one program. */
    if (test->recorder)
        return;
    if (context->white_program)
        test->gl->UseProgram(context->white_program);
    else
        context->white_program = use_fixed_program(test, SP_COLOUR_WHITE);
}

void set_draw_colour(struct test *test, enum colour colour)
{
    const struct cached_context *context = test->context;
    GLuint program = test->shadow.program;
    float red = colour & RED ? 1.0F : 0.0F, green = colour & GREEN ? 1.0F : 0.0F;
    float blue = colour & BLUE ? 1.0F : 0.0F;
    if (program && program == context->white_program) {
        if (colour == WHITE)
            return;
        test->gl->UseProgram(program = context->painter.program);
    }
    if (program == context->painter.program) {
        sp_painter_colour(&context->painter, red, green, blue, 1);
    } else if (!program) {
        test->gl->Color4f(red, green, blue, 1);
    } else {
        GLint location = test->gl->GetUniformLocation(program, "colour");
        if (location >= 0)
            test->gl->Uniform4f(location, red, green, blue, 1);
    }
}

/* A shader of the case's own may rightly drop its fragments, or give them no colour. */
bool test_program_shows_fragments(const struct test *test)
{
    const struct cached_context *context = test->context;
    for (size_t i = 0; i < context->programs.count; i++) {
        const char *sources = context->programs.items[i].sources;
        if (context->programs.items[i].name == test->shadow.program)
            return strstr(sources, "colour") && !strstr(sources, "discard") &&
                   !strstr(sources, "gl_SampleMask");
    }
    return !test->shadow.program || test->shadow.program == context->painter.program;
}

/* The self-test of the ways to read and write stencil. */
#include "target/stencil_io.h"

#include <string.h>

enum { PIXELS = SP_SELF_TEST_WIDTH * SP_SELF_TEST_HEIGHT };

/* Each round differs from the last, so that a write that does nothing shows. The first half holds
 * every 8-bit value, and the second half's other stride leaves no symmetry. */
static void make_pattern(struct sp_image *image, unsigned round)
{
    for (unsigned i = 0; i < PIXELS; i++) {
        unsigned value = i * (i < PIXELS / 2 ? 0x9e37U : 0x4f1bU) + round * 0x3d55U;
        if (image->bits < 8)
            value ^= value >> 8;
        sp_image_set(image, i, value & ((1U << image->bits) - 1));
    }
}

/* An error says that the framebuffer does not offer the method, but every desktop framebuffer with
 * stencil must offer a direct read. */
static enum sp_method_status try_read(const struct sp_painter *painter, enum sp_read_method method,
                                      const struct sp_image *pattern, struct sp_image *actual)
{
    for (size_t i = 0; i < sp_image_bytes(actual); i++)
        actual->pixels[i] = (uint8_t)~pattern->pixels[i];
    if (!sp_stencil_read(painter, method, actual))
        return SP_METHOD_ABSENT;
    if (sp_gl_take_error(painter->gl) != GL_NO_ERROR)
        return method == SP_READ_DIRECT && !painter->info->es ? SP_METHOD_BROKEN : SP_METHOD_ABSENT;
    return sp_image_equal(pattern, actual) ? SP_METHOD_WORKS : SP_METHOD_BROKEN;
}

/* What each read made of each write. */
struct sp_trials {
    enum sp_method_status seen[SP_WRITE_METHOD_COUNT][SP_READ_METHOD_COUNT];
    int agreements[SP_WRITE_METHOD_COUNT];
    int max_agreements;
};

static void run_trials(const struct sp_painter *painter, int bits, bool thorough,
                       struct sp_trials *trials, struct sp_stencil_methods *methods)
{
    uint16_t pixels[2][PIXELS] = {{0}};
    struct sp_image pattern = {SP_SELF_TEST_WIDTH, SP_SELF_TEST_HEIGHT, bits, (uint8_t *)pixels[0],
                               .capacity = sizeof pixels[0]};
    struct sp_image actual = pattern;
    actual.pixels = (uint8_t *)pixels[1];
    sp_gl_take_error(painter->gl);
    for (int write = 0; write < SP_WRITE_METHOD_COUNT; write++) {
        make_pattern(&pattern, (unsigned)write);
        if (!sp_stencil_write(painter, write, &pattern))
            continue;
        methods->write[write] = SP_METHOD_BROKEN;
        if (sp_gl_take_error(painter->gl) != GL_NO_ERROR)
            continue;
        for (int read = 0; read < SP_READ_METHOD_COUNT; read++) {
            enum sp_method_status seen = try_read(painter, read, &pattern, &actual);
            trials->seen[write][read] = seen;
            trials->agreements[write] += seen == SP_METHOD_WORKS;
            if (trials->agreements[write] > trials->max_agreements)
                trials->max_agreements = trials->agreements[write];
            if (seen == SP_METHOD_WORKS && !thorough)
                return;
            /* A broken probe may have changed what it read. */
            if (seen == SP_METHOD_BROKEN && read >= SP_READ_COLOUR_EQUAL)
                sp_stencil_write(painter, write, &pattern);
        }
    }
}

/* Reads are checked on the writes that most reads confirm. So a write and a read whose faults
 * cancel are outvoted, and a read that is right only once is broken. */
static enum sp_method_status judge_read(const struct sp_trials *trials, int read)
{
    enum sp_method_status verdict = SP_METHOD_ABSENT;
    for (int write = 0; write < SP_WRITE_METHOD_COUNT && verdict != SP_METHOD_BROKEN; write++) {
        if (trials->agreements[write] == trials->max_agreements && trials->seen[write][read])
            verdict = trials->seen[write][read];
    }
    return verdict;
}

/* glDrawPixels and glReadPixels may share a fault that cancels, such as a flip. A clear does not.
 */
static bool sees_a_clear(const struct sp_painter *painter, int bits, enum sp_read_method read)
{
    const struct sp_gl *gl = painter->gl;
    uint16_t pixels[PIXELS] = {0};
    struct sp_image image = {SP_SELF_TEST_WIDTH, SP_SELF_TEST_HEIGHT, bits, (uint8_t *)pixels,
                             .capacity = sizeof pixels};
    unsigned value = 0x4c1dU & ((1U << bits) - 1);
    gl->StencilMask(~0U);
    gl->ClearStencil(0);
    gl->Clear(GL_STENCIL_BUFFER_BIT);
    gl->Enable(GL_SCISSOR_TEST);
    gl->Scissor(1, 0, 2, 1);
    gl->ClearStencil((GLint)value);
    gl->Clear(GL_STENCIL_BUFFER_BIT);
    gl->Disable(GL_SCISSOR_TEST);
    sp_stencil_read(painter, read, &image);
    for (size_t i = 0; i < PIXELS; i++)
        if (sp_image_get(&image, i) != (i == 1 || i == 2 ? value : 0))
            return false;
    return true;
}

static bool errors_may_cancel(const struct sp_painter *painter, int bits,
                              const struct sp_trials *trials)
{
    for (int read = SP_READ_DIRECT; read <= SP_READ_PACKED; read++)
        if (trials->seen[SP_WRITE_PIXELS][read] == SP_METHOD_WORKS)
            return !sees_a_clear(painter, bits, read);
    return false;
}

bool sp_stencil_self_test(const struct sp_painter *painter, int bits, bool thorough,
                          struct sp_stencil_methods *methods)
{
    struct sp_trials trials = {0};
    *methods = (struct sp_stencil_methods){0};
    if (bits < 1 || bits > 16)
        return false;
    run_trials(painter, bits, thorough, &trials, methods);
    if (!thorough && errors_may_cancel(painter, bits, &trials)) {
        trials = (struct sp_trials){0};
        run_trials(painter, bits, true, &trials, methods);
    }
    for (int read = SP_READ_METHOD_COUNT - 1; read >= 0; read--) {
        methods->read[read] = judge_read(&trials, read);
        if (methods->read[read] == SP_METHOD_WORKS)
            methods->best_read = read;
    }
    if (methods->read[methods->best_read] != SP_METHOD_WORKS)
        return false;
    for (int write = SP_WRITE_METHOD_COUNT - 1; write >= 0; write--) {
        if (trials.seen[write][methods->best_read] == SP_METHOD_WORKS) {
            methods->write[write] = SP_METHOD_WORKS;
            methods->best_write = write;
        }
    }
    return true;
}

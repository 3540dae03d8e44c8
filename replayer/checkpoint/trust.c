/* No way of reading stencil is believed before it has passed a self-test: one driver in wide use
 * advertises a direct read, and returns zeros. */
#include "checkpoint/helper.h"

#include "engine/engine.h"

#include <string.h>

enum { WIDTH = SP_SELF_TEST_WIDTH, HEIGHT = SP_SELF_TEST_HEIGHT };

/* Clears need no shaders, so this settles the usual case far sooner than the whole self-test. */
static bool direct_read_is_sound(const struct sp_painter *painter, int bits)
{
    uint16_t pixels[2][WIDTH * HEIGHT];
    struct sp_image pattern = {WIDTH, HEIGHT, bits, (uint8_t *)pixels[0], sizeof pixels[0]};
    struct sp_image actual = {WIDTH, HEIGHT, bits, (uint8_t *)pixels[1], sizeof pixels[1]};
    /* Each bit is seen set and clear, and the boxes have no symmetry. */
    static const struct {
        int x, y, width, height;
        unsigned value;
    } boxes[] = {{0, 0, WIDTH, HEIGHT, 0x3c5a}, {1, 2, 20, 9, 0xc3a5}, {14, 5, 17, 3, 0x0196}};
    const struct sp_gl *gl = painter->gl;
    gl->StencilMask(~0U);
    gl->Enable(GL_SCISSOR_TEST);
    for (size_t i = 0; i < SP_COUNT(boxes); i++) {
        unsigned value = boxes[i].value & sref_max(bits);
        gl->Scissor(boxes[i].x, boxes[i].y, boxes[i].width, boxes[i].height);
        gl->ClearStencil((GLint)value);
        gl->Clear(GL_STENCIL_BUFFER_BIT);
        for (int at = 0; at < boxes[i].width * boxes[i].height; at++)
            sp_image_set(&pattern,
                         (boxes[i].y + at / boxes[i].width) * WIDTH + boxes[i].x +
                             at % boxes[i].width,
                         value);
    }
    gl->Disable(GL_SCISSOR_TEST);
    memset(pixels[1], 0, sizeof pixels[1]);
    return sp_stencil_read(painter, SP_READ_DIRECT, &actual) &&
           sp_gl_take_error(painter->gl) == GL_NO_ERROR && sp_image_equal(&pattern, &actual);
}

static bool choose_method(struct helper *helper, enum sp_read_method *method,
                          struct sp_error *error)
{
    const struct sp_context *context = helper->context;
    int bits = sp_stencil_bits(&context->gl, &context->info);
    struct sp_stencil_trust trust;
    if (bits < 1 || bits > SREF_MAX_BITS)
        return sp_fail(error, SP_EXIT_TARGET, "it reports %d stencil bits", bits);
    sp_gl_take_error(&context->gl);
    *method = SP_READ_DIRECT;
    if (direct_read_is_sound(&helper->painter, bits))
        return true;
    const struct sp_painter *painter = helper_painter(helper, error);
    if (!painter)
        return false;
    if (!sp_stencil_self_test(painter, bits, false, &trust))
        return sp_fail(error, SP_EXIT_TARGET,
                       "no way of reading stencil gives back what was written; `stencil-suite run "
                       "--level quick` shows more");
    *method = trust.best_read;
    return true;
}

/* Runs a test in the helper, with a small framebuffer like the given one bound. */
static bool test_like(struct replay *replay, const struct framebuffer *framebuffer,
                      bool (*test)(struct helper *, enum sp_read_method *, struct sp_error *),
                      enum sp_read_method *method)
{
    struct sp_error error;
    struct sp_surface *surface = NULL;
    if (!framebuffer->name)
        surface = sp_surface_create(replay->target, replay->context->native->api,
                                    &replay->thread->draw->config, WIDTH, HEIGHT, &error);
    bool passed = false;
    if (framebuffer->name || surface) {
        struct helper *helper = helper_enter(replay, surface, &error);
        passed =
            helper &&
            (surface || helper_bind_scratch(helper, framebuffer->stencil.format, WIDTH, HEIGHT) ||
             sp_fail(&error, SP_EXIT_TARGET, "it gives no framebuffer to test reading on")) &&
            test(helper, method, &error);
        helper_leave(replay);
    }
    sp_surface_destroy(replay->target, surface);
    if (!passed) {
        sp_error_set(&error, SP_EXIT_TARGET, "target '%s' is unusable: %s", replay->spec->text,
                     error.message);
        replay_stop(replay, &error);
    }
    return passed && !replay->stopped;
}

bool trusted_read_method(struct replay *replay, const struct framebuffer *framebuffer,
                         enum sp_read_method *method)
{
    uint64_t key = (uint64_t)replay->context->info->es << 32 | framebuffer->stencil.format;
    const struct map_entry *known = map_find(&replay->read_methods, key);
    if (known) {
        *method = (enum sp_read_method)known->value;
        return true;
    }
    if (!test_like(replay, framebuffer, choose_method, method))
        return false;
    map_put(&replay->read_methods, key, *method);
    return true;
}

/* Any change will do: whether it is the right one is for the caller's own checks to say. */
static bool draws_something(struct helper *helper, enum sp_read_method *method,
                            struct sp_error *error)
{
    static const GLenum ops[] = {GL_REPLACE, GL_INVERT, GL_INCR};
    const struct sp_gl *gl = &helper->context->gl;
    const struct sp_painter *painter = helper_painter(helper, error);
    uint16_t pixels[WIDTH * HEIGHT];
    struct sp_image image = {WIDTH, HEIGHT, sp_stencil_bits(gl, &helper->context->info),
                             (uint8_t *)pixels, sizeof pixels};
    for (size_t i = 0; painter && i < SP_COUNT(ops); i++) {
        sp_painter_bind(painter);
        gl->Viewport(0, 0, WIDTH, HEIGHT);
        gl->StencilMask(~0U);
        gl->ClearStencil(0);
        gl->Clear(GL_STENCIL_BUFFER_BIT);
        gl->Enable(GL_STENCIL_TEST);
        gl->StencilFunc(GL_ALWAYS, 1, ~0U);
        gl->StencilOp(ops[i], ops[i], ops[i]);
        sp_painter_fill(painter);
        if (sp_stencil_read(painter, *method, &image) && checkpoint_nonzero(&image) > 0)
            return true;
    }
    return painter && sp_fail(error, SP_EXIT_TARGET, "its draws leave stencil as it was");
}

bool checkpoint_prove_drawing(struct replay *replay)
{
    struct framebuffer framebuffer;
    enum sp_read_method method;
    if (replay->drawing_proven || checkpoint_describe(replay, &framebuffer) != SP_DONE)
        return true;
    replay->drawing_proven = trusted_read_method(replay, &framebuffer, &method) &&
                             test_like(replay, &framebuffer, draws_something, &method);
    return replay->drawing_proven;
}

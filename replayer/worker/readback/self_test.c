/* Tests each read-back path on a pattern before its first use. Drivers advertise a direct read and
 * return zeros, ignore stencil in blits, or give each context its own stencil in a window. */
#include "worker/readback/framebuffer.h"
#include "worker/readback/saved_state.h"
#include "worker/readback/test_framebuffer.h"

#include <string.h>

/* An entry of `self_tests` has a bit for each path that was tested, and above those a bit for
 * each that passed. */
enum { PASSED_SHIFT = 32 };
_Static_assert((int)READ_PATH_COUNT <= (int)PASSED_SHIFT, "a bit for each path");

struct small_image {
    struct sp_image image;
    uint16_t pixels[MAX_TEST_PIXELS];
};

static struct sp_image *shape_like(struct small_image *small, const struct framebuffer *framebuffer)
{
    small->image = (struct sp_image){framebuffer->width, framebuffer->height, framebuffer->bits,
                                     (uint8_t *)small->pixels, .capacity = sizeof small->pixels};
    return &small->image;
}

static void paint_colours(const struct sp_gl *gl)
{
    gl->ColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    gl->ClearColor(0.2F, 0.4F, 0.6F, 0.8F);
    gl->Clear(GL_COLOR_BUFFER_BIT);
    gl->Enable(GL_SCISSOR_TEST);
    gl->Scissor(1, 2, 20, 9);
    gl->ClearColor(1, 0, 0.4F, 0.2F);
    gl->Clear(GL_COLOR_BUFFER_BIT);
    gl->Disable(GL_SCISSOR_TEST);
}

static void read_colours(const struct test_framebuffer *test, uint8_t *colours)
{
    test->context.gl->ReadPixels(0, 0, test->framebuffer.width, test->framebuffer.height, GL_RGBA,
                                 GL_UNSIGNED_BYTE, colours);
}

/* The result of reading a pattern back by one path. */
enum trial { TRIAL_FAILED, TRIAL_DIFFERS, TRIAL_AGREES };

/* Reads with a scissor box in the way, and twice, since the first read must leave stencil alone. */
static enum trial compare(const struct test_framebuffer *test, int path,
                          const struct sp_image *pattern)
{
    const struct sp_gl *gl = test->context.gl;
    struct small_image actual;
    struct sp_error ignored;
    gl->Enable(GL_SCISSOR_TEST);
    gl->Scissor(4, 3, 2, 1);
    for (int pass = 0; pass < 2; pass++) {
        if (!read_path_read(path, test->job, shape_like(&actual, &test->framebuffer), &ignored))
            return TRIAL_FAILED;
        if (!sp_image_equal(pattern, &actual.image))
            return TRIAL_DIFFERS;
    }
    return TRIAL_AGREES;
}

/* A read through a window's colour must leave that as it was, and the context's state too. */
static enum trial compare_through_window(const struct test_framebuffer *test, int path,
                                         const struct sp_image *pattern)
{
    const struct context *context = &test->context;
    bool in_place = read_path_site(path) == READ_WINDOW_COLOUR_IN_PLACE;
    uint8_t before[4 * MAX_TEST_PIXELS] = {0}, after[4 * MAX_TEST_PIXELS] = {0};
    struct sp_error ignored;
    if (!context->gl->ClearColor || !context->gl->ColorMask ||
        (in_place && !draw_state_can_be_saved(context, &ignored)))
        return TRIAL_FAILED;
    paint_colours(context->gl);
    read_colours(test, before);
    struct saved_draw_state original = {0}, unusual = {0};
    if (in_place) {
        original = draw_state_get(context);
        unusual = draw_state_unusual(context);
        draw_state_set(context, &unusual);
    }
    enum trial trial = compare(test, path, pattern);
    if (in_place) {
        struct saved_draw_state left = draw_state_get(context);
        /* The pattern was written with a write mask of all ones. */
        bool knows_mask = original.integers.faces[0].write_mask & 1;
        trial = knows_mask && draw_state_equal(&left, &unusual) ? trial : TRIAL_FAILED;
        draw_state_set(context, &original);
    }
    read_colours(test, after);
    return memcmp(before, after, sizeof before) == 0 ? trial : TRIAL_FAILED;
}

static enum trial try_path(const struct test_framebuffer *test, int path,
                           enum sp_write_method write)
{
    const struct sp_painter *painter = &test->test_context->painter;
    /* A read through colour relies on the stencil test, which may be wrong for a single value. */
    bool every_value = read_path_method(path) >= SP_READ_COLOUR_EQUAL;
    enum trial trial = TRIAL_AGREES;
    for (unsigned round = 0; round < 2 && trial == TRIAL_AGREES; round++) {
        struct small_image pattern;
        test_pattern_make(shape_like(&pattern, &test->framebuffer), every_value && round ? 2 : 27,
                          round);
        sp_stencil_write(painter, write, &pattern.image);
        sp_gl_take_error(painter->gl);
        trial = read_path_site(path) >= READ_WINDOW_COLOUR_IN_AUX
                    ? compare_through_window(test, path, &pattern.image)
                    : compare(test, path, &pattern.image);
    }
    return trial;
}

/* Clears need no shaders, so they come first; draws are for drivers whose clears are wrong.
 * glDrawPixels is left out: it may share a fault with glReadPixels that cancels, such as a flip. */
static bool passes(struct test_framebuffer *test, int path)
{
    struct sp_error ignored;
    enum trial trial = try_path(test, path, SP_WRITE_CLEARS);
    if (trial == TRIAL_DIFFERS && aux_painter(test->test_context, &ignored))
        trial = try_path(test, path, SP_WRITE_DRAWS);
    return trial == TRIAL_AGREES;
}

static void stop_as_unusable(struct replay *replay, struct sp_error *error)
{
    sp_error_set(error, SP_EXIT_TARGET, "target '%s' is unusable: %s",
                 replay_setup(replay)->spec->text, error->message);
    replay_stop(replay, error);
}

static bool uses_aux_on_window(enum read_site site)
{
    return site == READ_IN_AUX || site == READ_COPIED_BY_AUX || site == READ_WINDOW_COLOUR_IN_AUX;
}

/* Tests the paths of one site up to the first that passes, and notes the outcomes. The error is set
 * only if no test framebuffer can be made. */
static void test_site(struct replay *replay, const struct framebuffer *framebuffer, int first,
                      uint64_t *outcomes, struct sp_error *error)
{
    const struct context *context = current_context(replay);
    enum read_site site = read_path_site(first);
    struct test_framebuffer test;
    bool usable = test_framebuffer_open(&test, replay, framebuffer, error), passed = false;
    for (int path = first; read_path_site(path) == site && !passed; path++) {
        passed = usable && target_binding(replay)->context == test.context.native &&
                 read_path_applies(path, context, framebuffer) && passes(&test, path);
        *outcomes |= (1 | (uint64_t)passed << PASSED_SHIFT) << path;
    }
    test_framebuffer_close(&test);
    replay_setup(replay)->readback->any_path_works |= passed;
    /* Where two contexts on one window do not work, they may have mixed up their state. */
    if (!passed && !framebuffer->name && uses_aux_on_window(site)) {
        aux_destroy(replay, context->group->aux);
        context->group->aux = NULL;
    }
}

/* The first path from `first` on that passes, or -1. With `aux_only`, only the paths that make the
 * auxiliary context current on the window are tried. */
static int first_to_pass(struct replay *replay, const struct framebuffer *framebuffer, int first,
                         bool aux_only, struct sp_error *error)
{
    struct sp_map *results = &replay_setup(replay)->readback->self_tests;
    uint64_t kind = test_framebuffer_kind(replay, framebuffer);
    const struct sp_map_entry *entry = sp_map_find(results, kind);
    uint64_t outcomes = entry ? entry->value : 0;
    for (int path = first; path < READ_PATH_COUNT && !replay_stopped(replay); path++) {
        if (!read_path_applies(path, current_context(replay), framebuffer) ||
            (aux_only && !uses_aux_on_window(read_path_site(path))))
            continue;
        if (!(outcomes >> path & 1)) {
            test_site(replay, framebuffer, path, &outcomes, error);
            sp_map_put(results, kind, outcomes);
        }
        if (outcomes >> PASSED_SHIFT >> path & 1 && !replay_stopped(replay))
            return path;
    }
    return -1;
}

int first_working_path(struct replay *replay, const struct framebuffer *framebuffer, int first,
                       struct sp_error *error)
{
    struct sp_error cause;
    cause.code = SP_EXIT_OK;
    int path = first_to_pass(replay, framebuffer, first, false, &cause);
    if (path >= 0 || first > 0 || replay_stopped(replay))
        return path;
    sp_error_set(error, SP_EXIT_TARGET, "%s",
                 cause.code ? cause.message
                            : "no way of reading stencil gives back what was written; "
                              "`stencil-suite run --level quick` shows more");
    if (!replay_setup(replay)->readback->any_path_works)
        stop_as_unusable(replay, error);
    return -1;
}

bool aux_sees_window(struct replay *replay)
{
    const struct framebuffer window = window_format(current_context(replay));
    struct sp_error ignored;
    return window.bits > 0 && window.bits <= SREF_MAX_BITS &&
           first_to_pass(replay, &window, 0, true, &ignored) >= 0;
}

/* Any change will do: the checks of the trace itself decide whether the values are right. */
static bool draws_something(struct test_framebuffer *test, int path, struct sp_error *error)
{
    static const GLenum ops[] = {GL_REPLACE, GL_INVERT, GL_INCR};
    const struct sp_gl *gl = test->context.gl;
    const struct sp_painter *painter = aux_painter(test->test_context, error);
    struct small_image small;
    struct sp_image *image = shape_like(&small, &test->framebuffer);
    for (size_t i = 0; painter && i < SP_COUNT(ops); i++) {
        sp_painter_bind(painter);
        gl->Viewport(0, 0, image->width, image->height);
        gl->Disable(GL_SCISSOR_TEST);
        gl->StencilMask(~0U);
        gl->ClearStencil(0);
        gl->Clear(GL_STENCIL_BUFFER_BIT);
        gl->Enable(GL_STENCIL_TEST);
        gl->StencilFunc(GL_ALWAYS, 1, ~0U);
        gl->StencilOp(ops[i], ops[i], ops[i]);
        sp_painter_fill(painter);
        if (!read_path_read(path, test->job, image, error))
            return false;
        if (image_count_nonzero(image) > 0)
            return true;
    }
    return painter && sp_fail(error, SP_EXIT_TARGET, "its draws leave stencil as it was");
}

bool readback_test_drawing(struct replay *replay)
{
    struct readback_cache *cache = replay_setup(replay)->readback;
    struct framebuffer framebuffer;
    struct test_framebuffer test;
    struct sp_error error;
    if (cache->drawing_proven || readback_describe(replay, &framebuffer) != SP_DONE)
        return true;
    /* With no path, the read that follows says that the stencil cannot be read. */
    int path = first_working_path(replay, &framebuffer, 0, &error);
    if (path < 0)
        return !replay_stopped(replay);
    cache->drawing_proven = test_framebuffer_open(&test, replay, &framebuffer, &error) &&
                            draws_something(&test, path, &error);
    test_framebuffer_close(&test);
    if (!cache->drawing_proven)
        stop_as_unusable(replay, &error);
    return !replay_stopped(replay);
}

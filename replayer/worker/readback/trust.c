#include "worker/readback/trust.h"

#include "worker/readback/framebuffer.h"
#include "worker/readback/replica.h"
#include "worker/readback/saved_state.h"
#include "worker/replay/engine.h"

#include <string.h>

/* An entry of `read_methods` has a bit for each route that was tested, and above those a bit for
 * each that passed. */
enum { PASSED_SHIFT = 32 };
_Static_assert((int)READ_ROUTE_COUNT <= (int)PASSED_SHIFT, "a bit for each route");

struct small_image {
    struct sp_image image;
    uint16_t pixels[REPLICA_MAX_PIXELS];
};

static struct sp_image *shape_like(struct small_image *small, const struct framebuffer *framebuffer)
{
    small->image = (struct sp_image){framebuffer->width, framebuffer->height, framebuffer->bits,
                                     (uint8_t *)small->pixels, sizeof small->pixels};
    return &small->image;
}

/* Runs of equal values, which have no symmetry and show each bit set and clear. With runs of 2
 * there is every 8-bit value. Each round has other values than the last. */
static void make_pattern(struct sp_image *image, unsigned run, unsigned round)
{
    for (unsigned i = 0; i < sp_image_count(image); i++) {
        unsigned value = (i / run * 0x9e37U + (round + 1) * 0x3d55U) & 0xffff;
        sp_image_set(image, i,
                     (image->bits < 8 ? value ^ value >> 8 : value) & sref_max(image->bits));
    }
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

static void read_colours(const struct replica *replica, uint8_t colours[REPLICA_MAX_PIXELS][4])
{
    memset(colours, 0, sizeof(uint8_t[REPLICA_MAX_PIXELS][4]));
    replica->context.gl->ReadPixels(0, 0, replica->framebuffer.width, replica->framebuffer.height,
                                    GL_RGBA, GL_UNSIGNED_BYTE, colours);
}

/* What a route made of a pattern. */
enum trial { TRIAL_FAILED, TRIAL_DIFFERS, TRIAL_AGREES };

/* Reads with a scissor box in the way, and twice, since the first read must leave stencil alone. */
static enum trial compare(const struct replica *replica, int route, const struct sp_image *pattern)
{
    const struct sp_gl *gl = replica->context.gl;
    struct small_image actual;
    struct sp_error ignored;
    gl->Enable(GL_SCISSOR_TEST);
    gl->Scissor(4, 3, 2, 1);
    for (int pass = 0; pass < 2; pass++) {
        if (!route_read(route, &replica->source, shape_like(&actual, &replica->framebuffer),
                        &ignored))
            return TRIAL_FAILED;
        if (!sp_image_equal(pattern, &actual.image))
            return TRIAL_DIFFERS;
    }
    return TRIAL_AGREES;
}

/* A read through a window's colour must leave that as it was, and the context's state too. */
static enum trial compare_through_window(const struct replica *replica, int route,
                                         const struct sp_image *pattern)
{
    const struct context *context = &replica->context;
    bool in_place = route_site(route) == READ_WINDOW_COLOUR_IN_PLACE;
    uint8_t before[REPLICA_MAX_PIXELS][4], after[REPLICA_MAX_PIXELS][4];
    struct sp_error ignored;
    if (!context->gl->ClearColor || !context->gl->ColorMask ||
        (in_place && !draw_state_can_be_saved(context, &ignored)))
        return TRIAL_FAILED;
    paint_colours(context->gl);
    read_colours(replica, before);
    struct draw_state usual = {0}, unusual = {0};
    if (in_place) {
        usual = draw_state_get(context);
        unusual = draw_state_unusual(context);
        draw_state_set(context, &unusual);
    }
    enum trial trial = compare(replica, route, pattern);
    if (in_place) {
        struct draw_state left = draw_state_get(context);
        /* The pattern was written with a write mask of all ones. */
        bool knows_mask = usual.integers.faces[0].write_mask & 1;
        trial = knows_mask && draw_state_equal(&left, &unusual) ? trial : TRIAL_FAILED;
        draw_state_set(context, &usual);
    }
    read_colours(replica, after);
    return memcmp(before, after, sizeof before) == 0 ? trial : TRIAL_FAILED;
}

static enum trial try_route(const struct replica *replica, int route, enum sp_write_method write)
{
    const struct sp_painter *painter = &replica->stand_in->painter;
    /* A read through colour relies on the stencil test, which may be wrong for a single value. */
    bool every_value = route_method(route) >= SP_READ_COLOUR_EQUAL;
    enum trial trial = TRIAL_AGREES;
    for (unsigned round = 0; round < 2 && trial == TRIAL_AGREES; round++) {
        struct small_image pattern;
        make_pattern(shape_like(&pattern, &replica->framebuffer), every_value && round ? 2 : 27,
                     round);
        sp_stencil_write(painter, write, &pattern.image);
        sp_gl_take_error(painter->gl);
        trial = route_site(route) >= READ_WINDOW_COLOUR_IN_HELPER
                    ? compare_through_window(replica, route, &pattern.image)
                    : compare(replica, route, &pattern.image);
    }
    return trial;
}

/* Clears need no shaders, so they come first; draws are for drivers whose clears are wrong.
 * glDrawPixels is left out: it may share a fault with glReadPixels that cancels, such as a flip. */
static bool passes(struct replica *replica, int route)
{
    struct sp_error ignored;
    enum trial trial = try_route(replica, route, SP_WRITE_CLEARS);
    if (trial == TRIAL_DIFFERS && helper_painter(replica->stand_in, &ignored))
        trial = try_route(replica, route, SP_WRITE_DRAWS);
    return trial == TRIAL_AGREES;
}

static void give_up(struct replay *replay, struct sp_error *error)
{
    sp_error_set(error, SP_EXIT_TARGET, "target '%s' is unusable: %s", replay->spec->text,
                 error->message);
    replay_stop(replay, error);
}

static bool has_helper_on_window(enum read_site site)
{
    return site == READ_IN_HELPER || site == READ_COPIED_BY_HELPER ||
           site == READ_WINDOW_COLOUR_IN_HELPER;
}

/* Tests the routes of one site in order, up to the first that passes, and notes them in `known`.
 * The error is set only if there is nothing to test them on. */
static void test_site(struct replay *replay, const struct framebuffer *framebuffer, int first,
                      uint64_t *known, struct sp_error *error)
{
    const struct context *context = replay->context;
    enum read_site site = route_site(first);
    struct replica replica;
    bool usable = replica_open(&replica, replay, framebuffer, error), passed = false;
    for (int route = first; route_site(route) == site && !passed; route++) {
        passed = usable && replay->bound.context == replica.context.native &&
                 route_applies(route, context, framebuffer) && passes(&replica, route);
        *known |= (1 | (uint64_t)passed << PASSED_SHIFT) << route;
    }
    replica_close(&replica);
    /* Where two contexts on one window do not work, they may have mixed up their state. */
    if (!passed && !framebuffer->name && has_helper_on_window(site)) {
        helper_destroy(replay, context->group->helper);
        context->group->helper = NULL;
    }
}

/* The first route from `first` on that passes, or -1. With `helper_only`, of those that take the
 * helper to the window. */
static int first_to_pass(struct replay *replay, const struct framebuffer *framebuffer, int first,
                         bool helper_only, struct sp_error *error)
{
    uint64_t kind = replica_kind(replay, framebuffer);
    const struct sp_map_entry *entry = sp_map_find(&replay->read_methods, kind);
    uint64_t known = entry ? entry->value : 0;
    for (int route = first; route < READ_ROUTE_COUNT && !replay->stopped; route++) {
        if (!route_applies(route, replay->context, framebuffer) ||
            (helper_only && !has_helper_on_window(route_site(route))))
            continue;
        if (!(known >> route & 1)) {
            test_site(replay, framebuffer, route, &known, error);
            sp_map_put(&replay->read_methods, kind, known);
        }
        if (known >> PASSED_SHIFT >> route & 1 && !replay->stopped)
            return route;
    }
    return -1;
}

static bool any_has_passed(const struct replay *replay)
{
    size_t position = 0;
    for (const struct sp_map_entry *entry;
         (entry = sp_map_next(&replay->read_methods, &position));) {
        if (entry->value >> PASSED_SHIFT)
            return true;
    }
    return false;
}

int trusted_route(struct replay *replay, const struct framebuffer *framebuffer, int first,
                  struct sp_error *error)
{
    struct sp_error cause;
    cause.code = SP_EXIT_OK;
    int route = first_to_pass(replay, framebuffer, first, false, &cause);
    if (route >= 0 || first > 0 || replay->stopped)
        return route;
    sp_error_set(error, SP_EXIT_TARGET, "%s",
                 cause.code ? cause.message
                            : "no way of reading stencil gives back what was written; "
                              "`stencil-suite run --level quick` shows more");
    if (!any_has_passed(replay))
        give_up(replay, error);
    return -1;
}

bool helper_sees_window(struct replay *replay)
{
    const struct context *context = replay->context;
    struct framebuffer_bindings bindings = bindings_save(context);
    if (bindings.draw)
        context->gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
    const struct framebuffer window = {.bits = sp_stencil_bits(context->gl, context->info),
                                       .samples = get_integer(context->gl, GL_SAMPLES)};
    bindings_restore(context, &bindings);
    struct sp_error ignored;
    return window.bits > 0 && window.bits <= SREF_MAX_BITS &&
           first_to_pass(replay, &window, 0, true, &ignored) >= 0;
}

/* Any change will do: whether it is the right one is for the caller's own checks to say. */
static bool draws_something(struct replica *replica, int route, struct sp_error *error)
{
    static const GLenum ops[] = {GL_REPLACE, GL_INVERT, GL_INCR};
    const struct sp_gl *gl = replica->context.gl;
    const struct sp_painter *painter = helper_painter(replica->stand_in, error);
    struct small_image small;
    struct sp_image *image = shape_like(&small, &replica->framebuffer);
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
        if (!route_read(route, &replica->source, image, error))
            return false;
        if (checkpoint_nonzero(image) > 0)
            return true;
    }
    return painter && sp_fail(error, SP_EXIT_TARGET, "its draws leave stencil as it was");
}

bool checkpoint_prove_drawing(struct replay *replay)
{
    struct framebuffer framebuffer;
    struct replica replica;
    struct sp_error error;
    if (replay->drawing_proven || checkpoint_describe(replay, &framebuffer) != SP_DONE)
        return true;
    /* With no route, the read that follows says that the stencil cannot be read. */
    int route = trusted_route(replay, &framebuffer, 0, &error);
    if (route < 0)
        return !replay->stopped;
    replay->drawing_proven = replica_open(&replica, replay, &framebuffer, &error) &&
                             draws_something(&replica, route, &error);
    replica_close(&replica);
    if (!replay->drawing_proven)
        give_up(replay, &error);
    return !replay->stopped;
}

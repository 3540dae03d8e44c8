/* How a running case uses its context: entering and leaving it, windows, and the fixture. */
#include "runtime/driver.h"
#include "runtime/intercept.h"
#include "runtime/verdict.h"

static struct sp_config config_for(struct surface_kind kind)
{
    struct sp_config config = SP_CONFIG_DEFAULT;
    if (kind.format && kind.format->window) {
        config.depth_bits = kind.format->depth ? config.depth_bits : 0;
        config.stencil_bits = kind.format->stencil ? config.stencil_bits : 0;
        config.samples = kind.samples;
        config.accumulation = kind.format == surface_format_find(ACCUMULATION_WINDOW);
    }
    return config;
}

bool test_enter_context(struct test *test, unsigned kind, struct needs needs, enum context_use use)
{
    struct cached_context *context = NULL;
    struct sp_error error;
    enum sp_attempt attempt = driver_choose_context(
        test->driver, kind, needs, config_for(test->surface_kind), &context, &error);
    if (attempt != SP_DONE)
        return test_accept(test, attempt, &error);
    bool no_error = use == CONTEXT_NO_ERROR;
    if (no_error && !(sp_target_claims_no_error(test->driver->target) &&
                      needs_met((struct needs){0, 0, "GL_KHR_no_error"}, &context->observed.info)))
        return test_skip(test, "needs GL_KHR_no_error and EGL_KHR_create_context_no_error");
    if (use != CONTEXT_CACHED)
        context = context_create(test->driver, context->api, context->config, no_error);
    context->single_use = use != CONTEXT_CACHED;
    test->context = context;
    if (context->refusal && no_error)
        return test_fail_shared(test, "a context without error checks is refused: %s",
                                context->refusal);
    if (context->refusal)
        return test_fail_shared(test, "no more contexts can be made: %s", context->refusal);
    recorder_context(test->recorder, test->driver->target, context->window.context);
    test_make_current(test, context->window.surface);
    if (!test_running(test))
        return false;
    intercept_calls(test);
    test->gl = &context->observed.gl;
    test->info = &context->observed.info;
    test->painter = &context->painter;
    test->shadow = shadow_initial(test->info);
    test->tracking = true;
    /* A core context has no other way to list its extensions, so cases would skip for no reason. */
    if (test->info->core && sp_gl_lacks(test->info, SP_GL_GetStringi))
        return test_fail_shared(test, SP_ABSENT_FUNCTION, "glGetStringi");
    if (!context->painter.gl) {
        if (!sp_painter_init(&context->painter, &context->observed, &error))
            return test_fail_shared(test, "%s", error.message);
        test->gl->Disable(GL_DITHER);
        undo_log_clear(&test->interceptor->undo_log);
    }
    use_plain_program(test);
    return test_running(test);
}

/* A case that was neither passed nor skipped may have stopped in any state. */
static bool context_can_be_kept(const struct test *test)
{
    const struct verdict *verdict = test->verdict;
    return !test->context->single_use && !test->driver->lost && !test->interceptor->stopped &&
           (!verdict->ended || sp_status_successful(sp_ledger_status(&verdict->ledger))) &&
           !undo_log_irreversible(&test->interceptor->undo_log);
}

void test_leave_context(struct test *test)
{
    if (!test->context)
        return;
    test_end_sharing(test);
    struct cached_context *context = test->context;
    bool undoes = context_can_be_kept(test);
    if (!context->refusal && !test->driver->lost)
        test_make_current(test, context->window.surface);
    test->interceptor->undoing = true;
    if (undoes)
        undo_log_apply(&test->interceptor->undo_log, test->gl, test->info);
    while (context->window_count)
        sp_surface_destroy(test->driver->target, context->windows[--context->window_count]);
    context->current_window = NULL;
    if (!context_can_be_kept(test))
        context_destroy(test->driver, context);
    undo_log_clear(&test->interceptor->undo_log);
}

struct sp_surface *test_open_window(struct test *test, struct surface_kind kind, int width,
                                    int height)
{
    struct cached_context *context = test->context;
    struct sp_config config = config_for(kind);
    struct sp_error error;
    if (!sp_config_equal(config, context->config) || context->window_count == MAX_WINDOWS) {
        test_inconclusive(test, CASE_BUG "it opens too many windows, or one of another kind");
        return NULL;
    }
    struct sp_surface *window =
        sp_surface_create(test->driver->target, context->api, &config, width, height, &error);
    if (window)
        context->windows[context->window_count++] = window;
    else
        test_fail_shared(test, "%s", error.message);
    return window;
}

void test_make_current(struct test *test, struct sp_surface *window)
{
    struct sp_error error;
    if (test->context->current_window == window)
        return;
    test->context->current_window = window;
    recorder_window(test->recorder, window);
    if (!sp_make_current(test->driver->target, test->context->window.context, window, window,
                         &error)) {
        test->driver->lost = true;
        test_fail_shared(test, "%s", error.message);
    }
}

bool test_require_egl(struct test *test)
{
    return sp_target_platform(test->driver->target) == SP_PLATFORM_EGL
               ? test_running(test)
               : test_skip(test, "needs EGL");
}

void test_swap_buffers(struct test *test)
{
    struct sp_error error;
    recorder_setup(test->recorder, ENTRY_SWAP, 0);
    if (!sp_swap_buffers(test->driver->target, test->context->current_window, &error))
        test_fail_shared(test, "%s", error.message);
}

void test_release_and_return(struct test *test)
{
    struct sp_surface *window = test->context->current_window;
    struct sp_error error;
    recorder_setup(test->recorder, ENTRY_RELEASE, 0);
    if (!sp_make_current(test->driver->target, NULL, NULL, NULL, &error))
        test_fail_shared(test, "%s", error.message);
    test->context->current_window = NULL;
    test_make_current(test, window);
}

bool test_windows_share_stencil(const struct test *test)
{
    return sp_target_platform(test->driver->target) == SP_PLATFORM_OSMESA;
}

bool test_wants_no_stencil(const struct test *test)
{
    return test->driver->wants_no_stencil;
}

void *test_surface_record(struct test *test, struct surface_kind kind, size_t size)
{
    struct sp_map *records = &test->driver->surface_records;
    uint64_t key = (uint64_t)surface_kind_number(kind) << 32 | test->context->api;
    if (!sp_map_find(records, key))
        sp_map_put_pointer(records, key, sp_alloc(1, size));
    return sp_map_get_pointer(records, key);
}

void *test_fixture(const struct test *test)
{
    return test->context->fixture;
}

void test_set_fixture(struct test *test, void *fixture, void (*release)(void *fixture),
                      bool keeps_objects)
{
    struct cached_context *context = test->context;
    struct objects *of_case = &test->interceptor->undo_log.objects, old = context->fixture_objects;
    if (context->fixture)
        context->release_fixture(context->fixture);
    context->fixture = fixture;
    context->release_fixture = release;
    context->fixture_objects = (struct objects){0};
    if (keeps_objects)
        objects_move(&context->fixture_objects, of_case);
    objects_move(of_case, &old);
}

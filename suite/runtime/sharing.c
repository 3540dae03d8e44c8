/* A case's second context, and its EGL image. */
#include "runtime/driver.h"
#include "runtime/intercept.h"

#include <stdlib.h>

enum { SECOND_WINDOW_SIZE = 16 };

struct sharing {
    struct cached_context *first, *second;
    struct shadow_state shadow; /* these two are of the context that is not current */
    struct canvas *canvas;
    GLeglImageOES image;
};

static struct sharing *sharing_of(struct test *test)
{
    struct cached_context *context = test->context;
    if (!context->single_use) {
        test_inconclusive(test, CASE_BUG "it needs a fresh context to share objects");
    } else if (!context->sharing) {
        context->sharing = sp_alloc(1, sizeof *context->sharing);
        context->sharing->first = context;
    }
    return test_running(test) ? context->sharing : NULL;
}

static bool make_second_context(struct test *test, struct sharing *sharing)
{
    struct sp_target *target = test->driver->target;
    struct sp_context *first = sharing->first->window.context;
    struct sp_context_request request = {
        .api = first->api, .config = first->config, .share = first};
    struct sp_error error;
    struct cached_context *second = sharing->second = sp_alloc(1, sizeof *second);
    struct sp_window *window = &second->window;
    *second = (struct cached_context){first->api, first->config, .single_use = true,
                                      .sharing = sharing, .next = test->driver->contexts};
    test->driver->contexts = second;
    window->context = sp_context_create(target, &request, &error);
    if (window->context)
        window->surface = sp_surface_create(target, first->api, &first->config, SECOND_WINDOW_SIZE,
                                            SECOND_WINDOW_SIZE, &error);
    if (!window->surface ||
        !sp_make_current(target, window->context, window->surface, window->surface, &error))
        return test_fail_shared(test, "no shared context can be made: %s", error.message);
    second->observed = *window->context;
    calls_wrap(&second->observed.gl, &window->context->gl);
    sharing->shadow = shadow_initial(&second->observed.info);
    return true;
}

static void enter(struct test *test, struct cached_context *context)
{
    test->context = context;
    test->gl = &context->observed.gl;
    test->info = &context->observed.info;
    test->painter = &context->painter;
    context->current_window = NULL;
    intercept_calls(test);
}

bool test_switch_context(struct test *test)
{
    struct sharing *sharing = sharing_of(test);
    struct sp_error error;
    if (!sharing || (!sharing->second && !make_second_context(test, sharing)))
        return false;
    struct cached_context *other =
        test->context == sharing->first ? sharing->second : sharing->first;
    struct sp_surface *window =
        other->current_window ? other->current_window : other->window.surface;
    struct sharing before = *sharing;
    sharing->shadow = test->shadow;
    sharing->canvas = test->canvas;
    test->shadow = before.shadow;
    test->canvas = before.canvas;
    enter(test, other);
    recorder_setup(test->recorder, ENTRY_CONTEXT, other != sharing->first);
    test_make_current(test, window);
    if (test_running(test) && !other->painter.gl) {
        if (!sp_painter_init(&other->painter, &other->observed, &error))
            return test_fail_shared(test, "%s", error.message);
        test->gl->Disable(GL_DITHER);
        use_plain_program(test);
    }
    return test_running(test);
}

GLeglImageOES test_make_egl_image(struct test *test, GLenum target)
{
    struct sharing *sharing = sharing_of(test);
    struct sp_error error;
    bool texture = target == GL_TEXTURE_2D;
    GLint name = 0;
    if (!sharing || !test_expect_no_error(test))
        return NULL;
    test->gl->GetIntegerv(texture ? GL_TEXTURE_BINDING_2D : GL_RENDERBUFFER_BINDING, &name);
    recorder_setup(test->recorder, ENTRY_IMAGE, texture);
    sharing->image = sp_egl_image_create(test->driver->target, test->context->window.context,
                                         target, (GLuint)name, &error);
    if (!sharing->image)
        test_skip(test, "needs an EGL image of this format: %s", error.message);
    return sharing->image;
}

void test_end_sharing(struct test *test)
{
    struct sharing *sharing = test->context->sharing;
    if (!sharing)
        return;
    sp_egl_image_destroy(test->driver->target, sharing->image);
    enter(test, sharing->first);
    if (sharing->second)
        context_destroy(test->driver, sharing->second);
    test->context->sharing = NULL;
    free(sharing);
}

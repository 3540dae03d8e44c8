/* Pbuffers and their configs. */
#include "egl.h"

#include <pthread.h>
#include <stdlib.h>

struct pbuffer {
    struct pbuffer *next;
    EGLSurface handle; /* the application's */
    EGLSurface real;   /* differs from it for each further context, with `per_context` */
    EGLConfig config;
    struct window window;
    const struct context *owner;
    bool has_colour; /* of those with this handle, it was current last */
    bool was_current;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct pbuffer *pbuffers;

EGLint find_attribute(const EGLint *attributes, EGLint name, EGLint otherwise)
{
    for (; attributes && attributes[0] != EGL_NONE; attributes += 2) {
        if (attributes[0] == name)
            return attributes[1];
    }
    return otherwise;
}

static EGLint config_value(EGLDisplay display, EGLConfig config, EGLint name)
{
    EGLint value = 0;
    if (config != EGL_NO_CONFIG_KHR)
        egl.GetConfigAttrib(display, config, name, &value);
    return value;
}

struct window describe_config(EGLDisplay display, EGLConfig config)
{
    return (struct window){.depth_bits = config_value(display, config, EGL_DEPTH_SIZE),
                           .stencil_bits = config_value(display, config, EGL_STENCIL_SIZE),
                           .samples = config_value(display, config, EGL_SAMPLES)};
}

static bool has_buffers(EGLDisplay display, EGLConfig config, const struct window *wanted)
{
    struct window offer = describe_config(display, config);
    return offer.depth_bits == wanted->depth_bits && offer.stencil_bits == wanted->stencil_bits &&
           offer.samples == wanted->samples;
}

EGLConfig change_config(EGLDisplay display, EGLConfig config, const struct window *wanted)
{
    static const EGLint kept[] = {EGL_RED_SIZE, EGL_ALPHA_SIZE, EGL_SURFACE_TYPE};
    EGLConfig all[1024];
    EGLint count = 0;
    if (!has_buffers(display, config, wanted))
        egl.GetConfigs(display, all, SP_COUNT(all), &count);
    for (EGLint i = 0; i < count; i++) {
        bool fits = has_buffers(display, all[i], wanted);
        for (size_t k = 0; k < SP_COUNT(kept); k++)
            fits &=
                config_value(display, all[i], kept[k]) == config_value(display, config, kept[k]);
        if (fits)
            return all[i];
    }
    return config;
}

/* Call it under the lock. Returns NULL on failure. */
static struct pbuffer *add_pbuffer(EGLDisplay display, EGLConfig config, struct window window)
{
    const EGLint size[] = {EGL_WIDTH, window.width, EGL_HEIGHT, window.height, EGL_NONE};
    EGLSurface surface = egl.CreatePbufferSurface(display, config, size);
    if (!surface)
        return NULL;
    struct pbuffer *pbuffer = sp_alloc(1, sizeof *pbuffer);
    *pbuffer = (struct pbuffer){pbuffers, surface, surface, config, .window = window};
    return pbuffers = pbuffer;
}

EGLSurface window_create(EGLDisplay display, EGLConfig config, const EGLint *attributes,
                         bool *refused)
{
    struct event event = {.trigger = ON_WINDOW,
                          .function = "eglCreatePbufferSurface",
                          .window = describe_config(display, config)};
    event.window.width = find_attribute(attributes, EGL_WIDTH, 0);
    event.window.height = find_attribute(attributes, EGL_HEIGHT, 0);
    fault_show(&event);
    *refused = event.skip;
    if (event.skip)
        return EGL_NO_SURFACE;
    pthread_mutex_lock(&lock);
    const struct pbuffer *pbuffer =
        add_pbuffer(display, change_config(display, config, &event.window), event.window);
    pthread_mutex_unlock(&lock);
    return pbuffer ? pbuffer->handle : EGL_NO_SURFACE;
}

EGLBoolean window_destroy(EGLDisplay display, EGLSurface handle)
{
    pthread_mutex_lock(&lock);
    for (struct pbuffer **link = &pbuffers; *link;) {
        struct pbuffer *pbuffer = *link;
        if (pbuffer->handle != handle) {
            link = &pbuffer->next;
            continue;
        }
        if (pbuffer->real != handle)
            egl.DestroySurface(display, pbuffer->real);
        *link = pbuffer->next;
        free(pbuffer);
    }
    pthread_mutex_unlock(&lock);
    return egl.DestroySurface(display, handle);
}

static void copy_colour(EGLDisplay display, const struct pbuffer *from, const struct pbuffer *to)
{
    EGLenum api = egl.QueryAPI();
    if (egl.GetCurrentContext())
        real.Finish();
    egl.BindAPI(EGL_OPENGL_API);
    EGLContext context = egl.CreateContext(display, to->config, EGL_NO_CONTEXT, NULL);
    if (!context || !egl.MakeCurrent(display, to->real, from->real, context))
        give_up("cannot copy a window's colour", "no desktop context");
    int width = to->window.width, height = to->window.height;
    real.BlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    real.Finish();
    egl.MakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    egl.DestroyContext(display, context);
    egl.BindAPI(api);
}

/* Gives each context a pbuffer of its own, and moves the colour along. */
static EGLSurface hand_over(EGLDisplay display, struct pbuffer *last, const struct context *context)
{
    struct pbuffer *own = pbuffers;
    while (own && !(own->handle == last->handle && own->owner == context))
        own = own->next;
    if (!own) {
        own = add_pbuffer(display, last->config, last->window);
        if (!own)
            give_up("cannot give a context its own stencil", "no pbuffer");
        own->handle = last->handle;
        own->owner = context;
    }
    copy_colour(display, last, own);
    last->has_colour = false;
    own->has_colour = true;
    return own->real;
}

EGLSurface window_for_context(EGLDisplay display, EGLSurface handle, const struct context *context)
{
    pthread_mutex_lock(&lock);
    struct pbuffer *last = pbuffers;
    while (last && !(last->handle == handle && (last->has_colour || !last->owner)))
        last = last->next;
    EGLSurface surface = last ? last->real : handle;
    if (last && !last->owner) {
        last->owner = context;
        last->has_colour = true;
    } else if (last && last->owner != context) {
        struct event event = {
            .trigger = ON_SECOND_CONTEXT, .function = "eglMakeCurrent", .window = last->window};
        fault_show(&event);
        if (event.window.per_context)
            surface = hand_over(display, last, context);
    }
    pthread_mutex_unlock(&lock);
    return surface;
}

void window_made_current(EGLSurface surface)
{
    struct event event = {.trigger = ON_NEW_WINDOW, .function = "eglMakeCurrent"};
    pthread_mutex_lock(&lock);
    struct pbuffer *pbuffer = pbuffers;
    while (pbuffer && pbuffer->real != surface)
        pbuffer = pbuffer->next;
    bool is_new = pbuffer && !pbuffer->was_current;
    if (is_new) {
        pbuffer->was_current = true;
        event.window = pbuffer->window;
    }
    pthread_mutex_unlock(&lock);
    if (is_new)
        fault_apply(&event);
}

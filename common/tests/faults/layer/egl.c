/* The EGL functions that the layer exports. Every other comes from the real libEGL, which this
 * library links, because dlsym() also searches a library's dependencies. */
#include "egl.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define EXPORT __attribute__((visibility("default")))

EXPORT sp_proc eglGetProcAddress(const char *name);
EXPORT EGLint eglGetError(void);
EXPORT EGLContext eglCreateContext(EGLDisplay display, EGLConfig config, EGLContext share,
                                   const EGLint *attributes);
EXPORT EGLSurface eglCreatePbufferSurface(EGLDisplay display, EGLConfig config,
                                          const EGLint *attributes);
EXPORT EGLBoolean eglDestroySurface(EGLDisplay display, EGLSurface surface);
EXPORT EGLBoolean eglMakeCurrent(EGLDisplay display, EGLSurface draw, EGLSurface read,
                                 EGLContext handle);
EXPORT EGLBoolean eglSwapBuffers(EGLDisplay display, EGLSurface surface);

/* EGL passes no pointer of ours to its functions, so their state has to be global. */
struct real_egl egl;
static bool has_fault;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_mutex_t contexts_lock = PTHREAD_MUTEX_INITIALIZER;
static struct context *contexts; /* newest first, as EGL may use a handle again */
static _Thread_local struct context *current;
static _Thread_local struct context no_context;
static _Thread_local bool refused; /* the last creation, by the fault */

struct context *current_context(void)
{
    return current ? current : &no_context;
}

static void load(void)
{
    static const char *const names[] = {
        "eglGetProcAddress",    "eglGetError",         "eglBindAPI",
        "eglQueryAPI",          "eglGetConfigs",       "eglGetConfigAttrib",
        "eglCreateContext",     "eglDestroyContext",   "eglCreatePbufferSurface",
        "eglDestroySurface",    "eglMakeCurrent",      "eglGetCurrentDisplay",
        "eglGetCurrentContext", "eglGetCurrentSurface"};
    _Static_assert(sizeof names == sizeof egl, "a name for each member");
    void *library = dlopen("libEGL.so.1", RTLD_NOW);
    for (size_t i = 0; i < SP_COUNT(names); i++) {
        void *address = library ? dlsym(library, names[i]) : NULL;
        if (!address)
            give_up("the real libEGL.so.1 lacks", names[i]);
        memcpy((char *)&egl + i * sizeof address, &address, sizeof address);
    }
    has_fault = choose_faults();
    if (has_fault)
        load_wrappers(egl.GetProcAddress);
}

sp_proc eglGetProcAddress(const char *name)
{
    static const struct {
        const char *name;
        sp_proc address;
    } exported[] = {
        {"eglGetProcAddress", (sp_proc)eglGetProcAddress},
        {"eglGetError", (sp_proc)eglGetError},
        {"eglCreateContext", (sp_proc)eglCreateContext},
        {"eglCreatePbufferSurface", (sp_proc)eglCreatePbufferSurface},
        {"eglDestroySurface", (sp_proc)eglDestroySurface},
        {"eglMakeCurrent", (sp_proc)eglMakeCurrent},
    };
    pthread_once(&once, load);
    for (size_t i = 0; i < SP_COUNT(exported); i++) {
        if (!strcmp(name, exported[i].name))
            return exported[i].address;
    }
    sp_proc address = egl.GetProcAddress(name);
    return has_fault ? find_function(name, address) : address;
}

EGLint eglGetError(void)
{
    pthread_once(&once, load);
    EGLint error = egl.GetError();
    if (refused && error == EGL_SUCCESS)
        error = EGL_BAD_ALLOC;
    refused = false;
    return error;
}

static struct context *find_context(const void *handle)
{
    pthread_mutex_lock(&contexts_lock);
    struct context *context = contexts;
    while (context && context->handle != handle)
        context = context->next;
    pthread_mutex_unlock(&contexts_lock);
    return context;
}

static struct context_request describe_request(EGLContext share, const EGLint *attributes)
{
    struct context_request request = {
        .es = egl.QueryAPI() == EGL_OPENGL_ES_API,
        .shared = share != EGL_NO_CONTEXT,
        .version = 10 * find_attribute(attributes, EGL_CONTEXT_MAJOR_VERSION, 1) +
                   find_attribute(attributes, EGL_CONTEXT_MINOR_VERSION, 0),
    };
    request.core = !request.es && request.version >= 32 &&
                   find_attribute(attributes, EGL_CONTEXT_OPENGL_PROFILE_MASK, 0) !=
                       EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT;
    request.core |= find_attribute(attributes, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_FALSE);
    return request;
}

static EGLContext create_other_context(EGLDisplay display, EGLConfig config, EGLContext share,
                                       const struct context_request *request)
{
    const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION,
                                 request->version / 10,
                                 EGL_CONTEXT_MINOR_VERSION,
                                 request->version % 10,
                                 request->es ? EGL_NONE : EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                 request->core ? EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT
                                               : EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT,
                                 EGL_NONE};
    EGLenum api = egl.QueryAPI();
    egl.BindAPI(request->es ? EGL_OPENGL_ES_API : EGL_OPENGL_API);
    EGLContext handle = egl.CreateContext(display, config, share, attributes);
    egl.BindAPI(api);
    return handle;
}

EGLContext eglCreateContext(EGLDisplay display, EGLConfig config, EGLContext share,
                            const EGLint *attributes)
{
    pthread_once(&once, load);
    if (!has_fault)
        return egl.CreateContext(display, config, share, attributes);
    struct context_request asked = describe_request(share, attributes);
    struct event event = {.trigger = ON_CONTEXT,
                          .function = "eglCreateContext",
                          .request = asked,
                          .window = describe_config(display, config)};
    fault_show(&event);
    refused = event.skip;
    if (refused)
        return EGL_NO_CONTEXT;
    const struct context_request *used = &event.request;
    config = change_config(display, config, &event.window);
    share = used->shared ? share : EGL_NO_CONTEXT;
    bool as_asked =
        used->es == asked.es && used->core == asked.core && used->version == asked.version;
    EGLContext handle = as_asked ? egl.CreateContext(display, config, share, attributes)
                                 : create_other_context(display, config, share, used);
    if (!handle)
        return handle;

    /* It lasts as long as the process: a destroyed context may still be current somewhere. */
    struct context *context = sp_alloc(1, sizeof *context);
    const struct context *partner = find_context(share);
    context->handle = handle;
    context->lists = partner ? partner->lists : lists_create();
    pthread_mutex_lock(&contexts_lock);
    context->next = contexts;
    contexts = context;
    pthread_mutex_unlock(&contexts_lock);
    return handle;
}

EGLSurface eglCreatePbufferSurface(EGLDisplay display, EGLConfig config, const EGLint *attributes)
{
    pthread_once(&once, load);
    return has_fault ? window_create(display, config, attributes, &refused)
                     : egl.CreatePbufferSurface(display, config, attributes);
}

EGLBoolean eglDestroySurface(EGLDisplay display, EGLSurface surface)
{
    pthread_once(&once, load);
    return window_destroy(display, surface);
}

static sp_proc find_real(void *user, const char *name)
{
    (void)user;
    return sp_gl_function_get(&real, sp_gl_function_find(name));
}

static void start(struct context *context)
{
    struct sp_gl *offered = sp_alloc(1, sizeof *offered);
    context->started = true;
    context->active =
        sp_gl_load(offered, &context->info, find_real, NULL) && sp_gl_is(&context->info, 20, 20);
    free(offered);
    context->compatibility = !context->info.es && !context->info.core;
    context->has_two_side = sp_gl_has(&context->info, "GL_EXT_stencil_two_side");
    fault_apply(&(struct event){.trigger = ON_START, .function = "eglMakeCurrent"});
}

EGLBoolean eglMakeCurrent(EGLDisplay display, EGLSurface draw, EGLSurface read, EGLContext handle)
{
    pthread_once(&once, load);
    struct context *context = find_context(handle);
    if (context) {
        draw = window_for_context(display, draw, context);
        read = window_for_context(display, read, context);
    }
    if (!egl.MakeCurrent(display, draw, read, handle))
        return EGL_FALSE;
    current = context;
    if (context && !context->started)
        start(context);
    window_made_current(draw);
    fault_apply(&(struct event){.trigger = ON_RETURN, .function = "eglMakeCurrent"});
    return EGL_TRUE;
}

EGLBoolean eglSwapBuffers(EGLDisplay display, EGLSurface surface)
{
    pthread_once(&once, load);
    if (current)
        surface = window_for_context(display, surface, current);
    EGLBoolean swapped =
        ((PFNEGLSWAPBUFFERSPROC)egl.GetProcAddress("eglSwapBuffers"))(display, surface);
    fault_apply(&(struct event){.trigger = ON_RETURN, .function = "eglSwapBuffers"});
    return swapped;
}

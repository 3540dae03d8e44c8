/* The EGL functions that the layer exports. Every other comes from the real libEGL, which this
 * library links, because dlsym() also searches a library's dependencies. */
#include "layer.h"

#include "base/memory.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPORT __attribute__((visibility("default")))

EXPORT sp_proc eglGetProcAddress(const char *name);
EXPORT void *eglCreateContext(void *display, void *config, void *share, const int32_t *attributes);
EXPORT unsigned eglMakeCurrent(void *display, void *draw, void *read, void *handle);

/* EGL passes no pointer of ours to its functions, so their state has to be global. */
struct sp_gl real;
const struct fault *chosen_fault;
static struct sp_gl wrappers;
static struct {
    sp_proc (*get_proc_address)(const char *);
    void *(*create_context)(void *, void *, void *, const int32_t *);
    unsigned (*make_current)(void *, void *, void *, void *);
} egl;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_mutex_t contexts_lock = PTHREAD_MUTEX_INITIALIZER;
static struct context *contexts; /* newest first, as EGL may use a handle again */
static _Thread_local struct context *current;
static _Thread_local struct context no_context;

struct context *current_context(void)
{
    return current ? current : &no_context;
}

/* A mistyped name must not look like a driver that passes, and EGL has no way to say why. */
static void give_up(const char *problem, const char *detail)
{
    fprintf(stderr, "libstencilfaults: %s: %s\n", problem, detail);
    abort();
}

static void find_in(void *library, const char *name, void *function)
{
    void *address = library ? dlsym(library, name) : NULL;
    if (!address)
        give_up("the real libEGL.so.1 lacks", name);
    memcpy(function, &address, sizeof address);
}

static void load(void)
{
    void *library = dlopen("libEGL.so.1", RTLD_NOW);
    find_in(library, "eglGetProcAddress", &egl.get_proc_address);
    find_in(library, "eglCreateContext", &egl.create_context);
    find_in(library, "eglMakeCurrent", &egl.make_current);

    const char *name = getenv("STENCIL_FAULT");
    if (name && !strcmp(name, "none"))
        return;
    chosen_fault = name ? fault_named(name) : NULL;
    if (!chosen_fault)
        give_up("STENCIL_FAULT is neither none nor a name that list-faults prints",
                name ? name : "(not set)");
    for (int i = 0; i < SP_GL_FUNCTION_COUNT; i++)
        sp_gl_function_set(&real, i, egl.get_proc_address(sp_gl_function_name(i)));
    wrap_draws(&wrappers);
    wrap_lists(&wrappers);
    wrap_transfers(&wrappers);
    wrap_pixels(&wrappers);
    wrap_state(&wrappers);
}

static sp_proc find_wrapper(const char *name)
{
    int function = sp_gl_function_find(name);
    return function < 0 ? NULL : sp_gl_function_get(&wrappers, function);
}

/* Mesa gives a function and its aliases one implementation, so they share a wrapper too. */
static sp_proc find_wrapper_or_alias(const char *name)
{
    static const char *const suffixes[] = {"ARB", "EXT", "OES", "KHR", "ATI", "NV"};
    sp_proc wrapper = find_wrapper(name);
    for (size_t i = 0; !wrapper && i < SP_COUNT(suffixes); i++) {
        int length = (int)strlen(name) - (int)strlen(suffixes[i]);
        /* EXT_direct_state_access has other arguments under the same names. */
        if (length > 0 && !strcmp(name + length, suffixes[i]) &&
            strncmp(name, "glTexture", strlen("glTexture")) != 0) {
            char *plain = sp_format("%.*s", length, name);
            wrapper = find_wrapper(plain);
            free(plain);
        }
    }
    return wrapper;
}

sp_proc eglGetProcAddress(const char *name)
{
    pthread_once(&once, load);
    if (!strcmp(name, "eglGetProcAddress"))
        return (sp_proc)eglGetProcAddress;
    if (!strcmp(name, "eglCreateContext"))
        return (sp_proc)eglCreateContext;
    if (!strcmp(name, "eglMakeCurrent"))
        return (sp_proc)eglMakeCurrent;

    struct event event = {.trigger = ON_LOOKUP, .function = name};
    if (chosen_fault && chosen_fault->triggers & ON_LOOKUP)
        chosen_fault->apply(&event);
    if (event.skip)
        return NULL;
    sp_proc wrapper = find_wrapper_or_alias(name);
    return wrapper ? wrapper : egl.get_proc_address(name);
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

void *eglCreateContext(void *display, void *config, void *share, const int32_t *attributes)
{
    pthread_once(&once, load);
    void *handle = egl.create_context(display, config, share, attributes);
    if (!handle || !chosen_fault)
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

unsigned eglMakeCurrent(void *display, void *draw, void *read, void *handle)
{
    pthread_once(&once, load);
    if (!egl.make_current(display, draw, read, handle))
        return 0;
    current = find_context(handle);
    if (current && !current->started)
        start(current);
    return 1;
}

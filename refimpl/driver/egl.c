/* The part of EGL 1.4 that a headless client needs: one display, pbuffers, and desktop contexts. */
#include "driver.h"

#pragma GCC visibility push(default)
#include <EGL/egl.h>
#pragma GCC visibility pop

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct config {
    bool depth, stencil;
};

static const struct config all_configs[] = {
    {true, true}, {false, true}, {true, false}, {false, false}};
enum { CONFIG_COUNT = sizeof all_configs / sizeof *all_configs };

/* A context or a surface. It lives while its handle is valid or it is current. */
struct object {
    struct object *next;
    int references;
    bool has_been_current;
    struct context *context; /* NULL for a surface */
    struct surface surface;
};

/* EGL's functions carry no state of their own, so the display and each thread's are global. */
static struct {
    pthread_mutex_t lock;
    bool initialised;
    unsigned stencil_bits;
    struct object *objects;
} display = {.lock = PTHREAD_MUTEX_INITIALIZER};

enum { CONTEXT, DRAW, READ, BINDING_COUNT };
static _Thread_local struct {
    struct object *current[BINDING_COUNT];
    EGLint error;
} thread;

struct context *current_context(void)
{
    return thread.current[CONTEXT] ? thread.current[CONTEXT]->context : NULL;
}

static bool check(bool condition, EGLint error)
{
    thread.error = condition ? EGL_SUCCESS : error;
    return condition;
}

static bool check_display(EGLDisplay handle)
{
    return check(handle == &display, EGL_BAD_DISPLAY) &&
           check(display.initialised, EGL_NOT_INITIALIZED);
}

static bool check_config(EGLDisplay handle, const struct config *config)
{
    bool known = false;
    for (int i = 0; i < CONFIG_COUNT; i++)
        known |= config == &all_configs[i];
    return check_display(handle) && check(known, EGL_BAD_CONFIG);
}

static bool check_object(EGLDisplay handle, const struct object *object, bool is_context)
{
    pthread_mutex_lock(&display.lock);
    const struct object *found = display.objects;
    while (found && found != object)
        found = found->next;
    bool valid = found && (found->context != NULL) == is_context;
    pthread_mutex_unlock(&display.lock);
    return check_display(handle) && check(valid, is_context ? EGL_BAD_CONTEXT : EGL_BAD_SURFACE);
}

/* The display must be locked. */
static void release(struct object *object)
{
    if (!object || --object->references > 0)
        return;
    if (object->context)
        context_destroy(object->context);
    free(object->surface.colour);
    free(object->surface.depth);
    free(object->surface.stencil);
    free(object);
}

/* Takes the object, and returns its handle if it is complete. */
static void *publish(struct object *object, bool complete)
{
    pthread_mutex_lock(&display.lock);
    object->references = 1;
    if (check(complete, EGL_BAD_ALLOC)) {
        object->next = display.objects;
        display.objects = object;
    } else {
        release(object);
        object = NULL;
    }
    pthread_mutex_unlock(&display.lock);
    return object;
}

/* NULL means all. */
static EGLBoolean withdraw(const struct object *object)
{
    pthread_mutex_lock(&display.lock);
    for (struct object **link = &display.objects; *link;) {
        struct object *found = *link;
        if (object && found != object) {
            link = &found->next;
            continue;
        }
        *link = found->next;
        release(found);
    }
    pthread_mutex_unlock(&display.lock);
    return EGL_TRUE;
}

EGLint eglGetError(void)
{
    EGLint error = thread.error ? thread.error : EGL_SUCCESS;
    thread.error = EGL_SUCCESS;
    return error;
}

EGLDisplay eglGetDisplay(EGLNativeDisplayType display_id)
{
    return display_id == EGL_DEFAULT_DISPLAY ? &display : EGL_NO_DISPLAY;
}

EGLBoolean eglInitialize(EGLDisplay dpy, EGLint *major, EGLint *minor)
{
    const char *text = getenv("STENCILREF_BITS");
    char *end = NULL;
    unsigned long bits = text ? strtoul(text, &end, 10) : 8;
    if (!check(dpy == &display, EGL_BAD_DISPLAY))
        return EGL_FALSE;
    if (!check(!text || (*text && !*end && bits <= SREF_MAX_BITS), EGL_NOT_INITIALIZED)) {
        fprintf(stderr, "reference driver: STENCILREF_BITS takes 0 to 16, not '%s'\n", text);
        return EGL_FALSE;
    }
    if (!display.initialised)
        display.stencil_bits = (unsigned)bits;
    display.initialised = true;
    if (major)
        *major = 1;
    if (minor)
        *minor = 4;
    return EGL_TRUE;
}

EGLBoolean eglTerminate(EGLDisplay dpy)
{
    if (!check(dpy == &display, EGL_BAD_DISPLAY))
        return EGL_FALSE;
    display.initialised = false;
    return withdraw(NULL);
}

const char *eglQueryString(EGLDisplay dpy, EGLint name)
{
    if (!check_display(dpy))
        return NULL;
    const char *text = name == EGL_VENDOR        ? "stencilproof"
                       : name == EGL_VERSION     ? "1.4 stencilproof"
                       : name == EGL_CLIENT_APIS ? "OpenGL"
                       : name == EGL_EXTENSIONS  ? "EGL_KHR_get_all_proc_addresses"
                                                 : NULL;
    check(text, EGL_BAD_PARAMETER);
    return text;
}

EGLBoolean eglBindAPI(EGLenum api)
{
    return check(api == EGL_OPENGL_API, EGL_BAD_PARAMETER);
}

static bool describe(const struct config *config, EGLint name, EGLint *value)
{
    const EGLint attributes[][2] = {
        {EGL_CONFIG_ID, (EGLint)(config - all_configs) + 1},
        {EGL_BUFFER_SIZE, 32},
        {EGL_RED_SIZE, 8},
        {EGL_GREEN_SIZE, 8},
        {EGL_BLUE_SIZE, 8},
        {EGL_ALPHA_SIZE, 8},
        {EGL_DEPTH_SIZE, config->depth ? DEPTH_BITS : 0},
        {EGL_STENCIL_SIZE, config->stencil ? (EGLint)display.stencil_bits : 0},
        {EGL_SAMPLE_BUFFERS, 0},
        {EGL_SAMPLES, 0},
        {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT},
        {EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT},
        {EGL_COLOR_BUFFER_TYPE, EGL_RGB_BUFFER},
        {EGL_CONFIG_CAVEAT, EGL_NONE},
        {EGL_MAX_PBUFFER_WIDTH, MAX_SIZE},
        {EGL_MAX_PBUFFER_HEIGHT, MAX_SIZE},
    };
    for (size_t i = 0; i < sizeof attributes / sizeof *attributes; i++) {
        *value = attributes[i][1];
        if (attributes[i][0] == name)
            return true;
    }
    return check(false, EGL_BAD_ATTRIBUTE);
}

EGLBoolean eglGetConfigAttrib(EGLDisplay dpy, EGLConfig config, EGLint attribute, EGLint *value)
{
    return check_config(dpy, config) && describe(config, attribute, value);
}

static bool satisfies(EGLint name, EGLint offered, EGLint wanted)
{
    if (name == EGL_SURFACE_TYPE || name == EGL_RENDERABLE_TYPE)
        return (offered & wanted) == wanted;
    if (name == EGL_CONFIG_ID || name == EGL_COLOR_BUFFER_TYPE || name == EGL_CONFIG_CAVEAT)
        return offered == wanted;
    return offered >= wanted;
}

/* An attribute that is not listed does not matter. The configs with most buffers come first. */
EGLBoolean eglChooseConfig(EGLDisplay dpy, const EGLint *attrib_list, EGLConfig *configs,
                           EGLint config_size, EGLint *num_config)
{
    if (!check_display(dpy) || !check(num_config, EGL_BAD_PARAMETER))
        return EGL_FALSE;
    *num_config = 0;
    for (int i = 0; i < CONFIG_COUNT && (!configs || *num_config < config_size); i++) {
        bool matches = true;
        for (const EGLint *attribute = attrib_list; attribute && *attribute != EGL_NONE;
             attribute += 2) {
            EGLint offered = 0;
            if (!describe(&all_configs[i], attribute[0], &offered))
                return EGL_FALSE;
            matches &=
                attribute[1] == EGL_DONT_CARE || satisfies(attribute[0], offered, attribute[1]);
        }
        if (matches && configs)
            configs[*num_config] = (EGLConfig)&all_configs[i];
        *num_config += matches;
    }
    return EGL_TRUE;
}

EGLBoolean eglGetConfigs(EGLDisplay dpy, EGLConfig *configs, EGLint config_size, EGLint *num_config)
{
    return eglChooseConfig(dpy, NULL, configs, config_size, num_config);
}

EGLSurface eglCreatePbufferSurface(EGLDisplay dpy, EGLConfig config, const EGLint *attrib_list)
{
    EGLint size[2] = {0, 0};
    if (!check_config(dpy, config))
        return EGL_NO_SURFACE;
    for (const EGLint *attribute = attrib_list; attribute && *attribute != EGL_NONE;
         attribute += 2) {
        if (!check(*attribute == EGL_WIDTH || *attribute == EGL_HEIGHT, EGL_BAD_ATTRIBUTE) ||
            !check(attribute[1] >= 0, EGL_BAD_PARAMETER) ||
            !check(attribute[1] <= MAX_SIZE, EGL_BAD_ALLOC))
            return EGL_NO_SURFACE;
        size[*attribute == EGL_HEIGHT] = attribute[1];
    }
    struct object *object = calloc(1, sizeof *object);
    if (!check(object, EGL_BAD_ALLOC))
        return EGL_NO_SURFACE;

    const struct config *buffers = config;
    unsigned bits = buffers->stencil ? display.stencil_bits : 0;
    size_t count = (size_t)size[0] * (size_t)size[1] + 1;
    struct surface surface = {size[0],
                              size[1],
                              bits,
                              calloc(count, sizeof *surface.colour),
                              buffers->depth ? calloc(count, sizeof *surface.depth) : NULL,
                              bits ? calloc(count, sizeof *surface.stencil) : NULL};
    object->surface = surface;
    return publish(object, surface.colour && (surface.depth || !buffers->depth) &&
                               (surface.stencil || !bits));
}

EGLContext eglCreateContext(EGLDisplay dpy, EGLConfig config, EGLContext share_context,
                            const EGLint *attrib_list)
{
    const struct object *share = share_context;
    if (!check_config(dpy, config) || (share && !check_object(dpy, share, true)) ||
        !check(!attrib_list || *attrib_list == EGL_NONE, EGL_BAD_ATTRIBUTE))
        return EGL_NO_CONTEXT;
    struct object *object = calloc(1, sizeof *object);
    if (!check(object, EGL_BAD_ALLOC))
        return EGL_NO_CONTEXT;
    object->context = context_create(share ? share->context : NULL);
    return publish(object, object->context);
}

EGLBoolean eglDestroySurface(EGLDisplay dpy, EGLSurface surface)
{
    return check_object(dpy, surface, false) && withdraw(surface);
}

EGLBoolean eglDestroyContext(EGLDisplay dpy, EGLContext ctx)
{
    return check_object(dpy, ctx, true) && withdraw(ctx);
}

static void attach(struct object *object, struct surface *draw, struct surface *read)
{
    struct context *context = object->context;
    context->draw = draw;
    context->read = read;
    if (!object->has_been_current) {
        context->state.viewport[2] = context->state.scissor[2] = draw->width;
        context->state.viewport[3] = context->state.scissor[3] = draw->height;
    }
    object->has_been_current = true;
}

EGLBoolean eglMakeCurrent(EGLDisplay dpy, EGLSurface draw, EGLSurface read, EGLContext ctx)
{
    struct object *wanted[BINDING_COUNT] = {ctx, draw, read};
    if (!check(dpy == &display, EGL_BAD_DISPLAY) ||
        !check(ctx ? draw && read : !draw && !read, EGL_BAD_MATCH))
        return EGL_FALSE;
    for (int i = 0; ctx && i < BINDING_COUNT; i++) {
        if (!check_object(dpy, wanted[i], i == CONTEXT))
            return EGL_FALSE;
    }
    if (ctx)
        attach(ctx, &wanted[DRAW]->surface, &wanted[READ]->surface);
    pthread_mutex_lock(&display.lock);
    for (int i = 0; i < BINDING_COUNT; i++) {
        if (wanted[i])
            wanted[i]->references++;
        release(thread.current[i]);
        thread.current[i] = wanted[i];
    }
    pthread_mutex_unlock(&display.lock);
    return EGL_TRUE;
}

/* It does nothing to a pbuffer. */
EGLBoolean eglSwapBuffers(EGLDisplay dpy, EGLSurface surface)
{
    return check_object(dpy, surface, false);
}

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char *procname)
{
    Dl_info self;
    bool is_ours = !strncmp(procname, "gl", 2) || !strncmp(procname, "egl", 3);
    void *library = is_ours && dladdr(all_configs, &self)
                        ? dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD)
                        : NULL;
    void *address = library ? dlsym(library, procname) : NULL;
    if (library)
        dlclose(library);
    __eglMustCastToProperFunctionPointerType function;
    memcpy(&function, &address, sizeof function);
    return function;
}

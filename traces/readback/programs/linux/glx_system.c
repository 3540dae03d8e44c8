/* Windows and contexts through GLX: with visuals, or with the GLXFBConfigs of GLX 1.3. */
#include "native.h"

XVisualInfo *glx_visual;
GLXFBConfig glx_config;

static int get_attribute(int name)
{
    int value = 0;
    if (glx_config)
        REQUIRE(glXGetFBConfigAttrib(x_display(), glx_config, name, &value) == Success);
    else
        REQUIRE(glXGetConfig(x_display(), glx_visual, name, &value) == Success);
    return value;
}

static int *ask(int *end, int name, int value)
{
    if (value) {
        *end++ = name;
        *end++ = value;
    }
    return end;
}

static void choose(struct config config)
{
    Display *display = x_display();
    bool by_visual = program->system == ON_GLX_VISUAL;
    int attributes[32] = {GLX_DOUBLEBUFFER, by_visual ? GLX_RGBA : True};
    int *end = ask(attributes + 2, GLX_RED_SIZE, 8);
    end = ask(end, GLX_DEPTH_SIZE, config.depth);
    end = ask(end, GLX_STENCIL_SIZE, config.stencil);
    end = ask(end, GLX_SAMPLE_BUFFERS, config.samples > 0);
    end = ask(end, GLX_SAMPLES, config.samples);
    end = ask(end, GLX_ACCUM_RED_SIZE, config.accumulation ? 16 : 0);
    ask(end, GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, config.srgb);
    if (by_visual) {
        glx_visual = glXChooseVisual(display, DefaultScreen(display), attributes);
    } else {
        int count = 0;
        GLXFBConfig *configs =
            glXChooseFBConfig(display, DefaultScreen(display), attributes, &count);
        REQUIRE(count);
        glx_config = configs[0];
        for (int i = 1; config.unasked_stencil && !get_attribute(GLX_STENCIL_SIZE); i++) {
            REQUIRE(i < count);
            glx_config = configs[i];
        }
        XFree(configs);
        glx_visual = glXGetVisualFromFBConfig(display, glx_config);
    }
    REQUIRE(glx_visual);
}

static struct config describe(void)
{
    struct config config = {.depth = get_attribute(GLX_DEPTH_SIZE)};
    config.stencil = get_attribute(GLX_STENCIL_SIZE);
    config.samples = get_attribute(GLX_SAMPLES);
    return config;
}

static struct drawable open_window(int width, int height)
{
    Window window = x_open_window(glx_visual->visualid, width, height);
    return (struct drawable){
        window, glx_config ? glXCreateWindow(x_display(), glx_config, window, NULL) : window};
}

static void query_size(struct drawable drawable, int *width, int *height)
{
    glXQueryDrawable(x_display(), drawable.handle, GLX_WIDTH, (unsigned *)width);
    glXQueryDrawable(x_display(), drawable.handle, GLX_HEIGHT, (unsigned *)height);
}

static void swap(struct drawable drawable)
{
    glXSwapBuffers(x_display(), drawable.handle);
}

static void close_window(struct drawable drawable)
{
    if (drawable.handle != drawable.window)
        glXDestroyWindow(x_display(), drawable.handle);
    XDestroyWindow(x_display(), drawable.window);
}

static void *create(void *share)
{
    if (!glx_config)
        return glXCreateContext(x_display(), glx_visual, share, True);
    if (program->api == API_LEGACY)
        return glXCreateNewContext(x_display(), glx_config, GLX_RGBA_TYPE, share, True);
    int attributes[7] = {0};
    int *end = ask(attributes, GLX_CONTEXT_MAJOR_VERSION_ARB, 4);
    end = ask(end, GLX_CONTEXT_MINOR_VERSION_ARB, 5);
    ask(end, GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_CORE_PROFILE_BIT_ARB);
    PFNGLXCREATECONTEXTATTRIBSARBPROC create_with_attributes =
        (PFNGLXCREATECONTEXTATTRIBSARBPROC)glXGetProcAddress(
            (const GLubyte *)"glXCreateContextAttribsARB");
    return create_with_attributes(x_display(), glx_config, share, True, attributes);
}

static void destroy(void *context)
{
    glXDestroyContext(x_display(), context);
}

static bool bind(uintptr_t draw, uintptr_t read, void *context)
{
    if (glx_config)
        return glXMakeContextCurrent(x_display(), draw, read, context);
    return draw == read && glXMakeCurrent(x_display(), draw, context);
}

const struct window_system glx_system = {choose, describe,     open_window, x_resize, query_size,
                                         swap,   close_window, create,      destroy,  bind};

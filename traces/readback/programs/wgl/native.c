/* What the programs need of Windows: windows and contexts through WGL, and the real opengl32.dll.
 */
#include "native.h"

#include <stdio.h>

#define DEFINE_FUNCTION(type, name) type name;
LOADED_FUNCTIONS(DEFINE_FUNCTION)

int pixel_format;
static PIXELFORMATDESCRIPTOR descriptor;

/* Under ON_WGL_ARB, the dummy window gives these. */
static PFNWGLCHOOSEPIXELFORMATARBPROC choose_format;
static PFNWGLGETPIXELFORMATATTRIBIVARBPROC get_format_attributes;
static PFNWGLCREATECONTEXTATTRIBSARBPROC create_with_attributes;

/* That of the window that was opened last. WGL needs one to create a context. */
static HDC latest;

void (*find_untraced(const char *name))(void)
{
    char folder[MAX_PATH], path[MAX_PATH + 16];
    GetSystemDirectoryA(folder, sizeof folder);
    snprintf(path, sizeof path, "%s\\opengl32.dll", folder);
    HMODULE library = LoadLibraryA(path);
    REQUIRE(library);
    void (*exported)(void) = (void (*)(void))GetProcAddress(library, name);
    if (exported)
        return exported;
    return (void (*)(void))UNTRACED(wglGetProcAddress)(name);
}

/* With CS_OWNDC in `style`, GetDC always gives the same handle. */
static HWND open_bare_window(UINT style, int width, int height)
{
    WNDCLASSA class = {.style = style,
                       .lpfnWndProc = DefWindowProcA,
                       .lpszClassName = style & CS_OWNDC ? "own" : "common"};
    RegisterClassA(&class); /* which fails harmlessly the second time */
    HWND window = CreateWindowA(class.lpszClassName, "", WS_POPUP | WS_VISIBLE, 0, 0, width, height,
                                NULL, NULL, NULL, NULL);
    REQUIRE(window);
    return window;
}

struct drawable get_device_context(HWND window)
{
    latest = GetDC(window);
    REQUIRE(latest);
    return (struct drawable){(uintptr_t)window, (uintptr_t)latest};
}

void set_pixel_format(struct drawable drawable)
{
    REQUIRE(SetPixelFormat((HDC)drawable.handle, pixel_format, &descriptor));
}

static struct drawable open_window(int width, int height)
{
    UINT style = program->system == ON_WGL_ARB ? CS_OWNDC : 0;
    struct drawable drawable = get_device_context(open_bare_window(style, width, height));
    set_pixel_format(drawable);
    return drawable;
}

static void close_window(struct drawable drawable)
{
    ReleaseDC((HWND)drawable.window, (HDC)drawable.handle);
    DestroyWindow((HWND)drawable.window);
}

static void choose_by_descriptor(HDC device, struct config config)
{
    descriptor = (PIXELFORMATDESCRIPTOR){.nSize = sizeof descriptor,
                                         .nVersion = 1,
                                         .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL |
                                                    PFD_DOUBLEBUFFER,
                                         .cColorBits = 32,
                                         .cAccumBits = config.accumulation ? 64 : 0,
                                         .cDepthBits = (BYTE)config.depth,
                                         .cStencilBits = (BYTE)config.stencil};
    pixel_format = ChoosePixelFormat(device, &descriptor);
    REQUIRE(pixel_format);
    if (!config.accumulation && !config.unasked_stencil)
        return;
    /* Wine pays no heed to cAccumBits, so this goes on through the formats, as SDL can. */
    for (PIXELFORMATDESCRIPTOR offered;; pixel_format++) {
        REQUIRE(DescribePixelFormat(device, pixel_format, sizeof offered, &offered));
        if (offered.cStencilBits && !offered.cAccumBits == !config.accumulation)
            return;
    }
}

/* WGL's extensions can be found only with a context, and a window's format can be set only once. */
static void load_extensions_with_dummy_window(HDC screen)
{
    choose_by_descriptor(screen, (struct config){.depth = 16});
    struct drawable dummy = open_window(8, 8);
    HGLRC context = wglCreateContext(latest);
    REQUIRE(wglMakeCurrent(latest, context));
    choose_format = WGL_EXTENSION(PFNWGLCHOOSEPIXELFORMATARBPROC, wglChoosePixelFormatARB);
    get_format_attributes =
        WGL_EXTENSION(PFNWGLGETPIXELFORMATATTRIBIVARBPROC, wglGetPixelFormatAttribivARB);
    create_with_attributes =
        WGL_EXTENSION(PFNWGLCREATECONTEXTATTRIBSARBPROC, wglCreateContextAttribsARB);
    wglMakeCurrent(NULL, NULL);
    wglDeleteContext(context);
    close_window(dummy);
}

static void choose(struct config config)
{
    HDC screen = GetDC(NULL);
    if (program->system == ON_WGL) {
        choose_by_descriptor(screen, config);
        return;
    }
    if (!choose_format)
        load_extensions_with_dummy_window(screen);
    /* clang-format off */
    const int attributes[] = {
        WGL_DRAW_TO_WINDOW_ARB, TRUE, WGL_DOUBLE_BUFFER_ARB, TRUE, WGL_RED_BITS_ARB, 8,
        WGL_DEPTH_BITS_ARB, config.depth, WGL_STENCIL_BITS_ARB, config.stencil,
        WGL_SAMPLE_BUFFERS_ARB, config.samples > 0, WGL_SAMPLES_ARB, config.samples,
        config.srgb ? WGL_FRAMEBUFFER_SRGB_CAPABLE_ARB : 0, TRUE, 0};
    /* clang-format on */
    UINT count = 0;
    REQUIRE(choose_format(screen, attributes, NULL, 1, &pixel_format, &count) && count);
}

static struct config describe(void)
{
    if (program->system == ON_WGL) {
        PIXELFORMATDESCRIPTOR given;
        REQUIRE(DescribePixelFormat(latest, GetPixelFormat(latest), sizeof given, &given));
        return (struct config){.depth = given.cDepthBits, .stencil = given.cStencilBits};
    }
    const int names[] = {WGL_DEPTH_BITS_ARB, WGL_STENCIL_BITS_ARB, WGL_SAMPLES_ARB};
    int values[3];
    REQUIRE(get_format_attributes(latest, pixel_format, 0, 3, names, values));
    return (struct config){.depth = values[0], .stencil = values[1], .samples = values[2]};
}

static void resize(struct drawable drawable, int width, int height)
{
    REQUIRE(MoveWindow((HWND)drawable.window, 0, 0, width, height, FALSE));
}

static void swap(struct drawable drawable)
{
    REQUIRE(SwapBuffers((HDC)drawable.handle));
}

static void *create(void *share)
{
    if (program->system == ON_WGL) {
        HGLRC context = wglCreateContext(latest);
        REQUIRE(!share || wglShareLists(share, context));
        return context;
    }
    /* clang-format off */
    const int core[] = {WGL_CONTEXT_MAJOR_VERSION_ARB, 4, WGL_CONTEXT_MINOR_VERSION_ARB, 5,
                        WGL_CONTEXT_PROFILE_MASK_ARB, WGL_CONTEXT_CORE_PROFILE_BIT_ARB, 0};
    /* clang-format on */
    return create_with_attributes(latest, share, program->api == API_CORE ? core : NULL);
}

static void destroy(void *context)
{
    REQUIRE(wglDeleteContext(context));
}

static bool make_current_on(uintptr_t draw, uintptr_t read, void *context)
{
    static bool loaded;
    if (draw != read)
        return WGL_EXTENSION(PFNWGLMAKECONTEXTCURRENTARBPROC,
                             wglMakeContextCurrentARB)((HDC)draw, (HDC)read, context);
    if (!wglMakeCurrent((HDC)draw, context))
        return false;
    if (!loaded) {
#define LOAD_FUNCTION(type, name) name = WGL_EXTENSION(type, name);
        LOADED_FUNCTIONS(LOAD_FUNCTION)
    }
    loaded = true;
    return true;
}

static const struct window_system wgl_system = {choose,  describe,       open_window,  resize,
                                                NULL,    swap,           close_window, create,
                                                destroy, make_current_on};

const struct window_system *const window_systems[SYSTEM_COUNT] = {
    [ON_WGL] = &wgl_system,
    [ON_WGL_ARB] = &wgl_system,
};

extern const struct program wgl_programs[];
const struct program *const native_tables[] = {wgl_programs, NULL};

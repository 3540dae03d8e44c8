/* What only EGL has: contexts with no surface, reused surface handles, and EGL images. */
#include "native.h"

static struct context start_without_surface(void)
{
    winsys->choose(default_config);
    struct context context = create_context(NULL);
    make_current((struct drawable){0}, &context);
    return context;
}

static void no_surface(void)
{
    start_without_surface();
    bind_complete_framebuffer(0, 70, 45);
    glViewport(0, 0, 70, 45);
    draw_scene(1);
    read_back(70, 45);
}

/* As a browser does: it renders with no surface, and gets a window only to show the result. Mesa
 * sets the viewport when the context gets its first surface, and apitrace records it then. */
static void no_surface_then_window(void)
{
    struct context context = start_without_surface();
    bind_complete_framebuffer(0, 40, 30);
    glViewport(0, 0, 40, 30);
    glScissor(0, 0, 40, 30);
    draw_scene(2);
    struct drawable window = winsys->open(90, 70);
    make_current(window, &context);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    clear(1);
    glBlitFramebuffer(0, 0, 40, 30, 50, 40, 90, 70, GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    read_back(90, 70);
    winsys->swap(window);
}

static void pbuffer_after_window(void)
{
    struct view view = start();
    draw_scene(1);
    make_current(egl_open_pbuffer(100, 33), &view.context);
    draw_scene(2);
    read_back(100, 33);
    make_current(view.window, &view.context);
    increment(0);
    read_back(WIDTH, HEIGHT);
}

/* A surface is made again at another size, until one has had the handle of an earlier one. */
static void reused_surface_handle(void)
{
    enum { MAX_SURFACES = 24 };
    uintptr_t handles[MAX_SURFACES];
    bool reused = false;
    winsys->choose(default_config);
    struct context context = create_context(NULL);
    for (int count = 0; !reused; count++) {
        REQUIRE(count < MAX_SURFACES);
        int width = 100 - 3 * count, height = 40 + 2 * count;
        struct drawable surface = winsys->open(width, height);
        handles[count] = surface.handle;
        for (int i = 0; i < count; i++)
            reused |= handles[i] == surface.handle;
        make_current(surface, &context);
        require_size(surface, width, height);
        glViewport(0, 0, width, height);
        draw_scene(count);
        read_back(width, height);
        release_current();
        winsys->close(surface);
    }
}

/* Makes an image of a striped texture, and binds a texture of a context that shares nothing. */
static void import_stripes(void)
{
    struct view view = start();
    GLuint texture = bind_new_texture();
    upload_stripes(4);
    PFNEGLCREATEIMAGEKHRPROC create_image =
        (PFNEGLCREATEIMAGEKHRPROC)eglGetProcAddress("eglCreateImageKHR");
    EGLImageKHR image = create_image(egl_display, view.context.handle, EGL_GL_TEXTURE_2D_KHR,
                                     (EGLClientBuffer)(uintptr_t)texture, NULL);
    REQUIRE(image);
    glFinish();
    struct context consumer = create_context(NULL);
    make_current(view.window, &consumer);
    bind_new_texture();
    typedef void (*import_function)(GLenum target, void *image);
    ((import_function)eglGetProcAddress("glEGLImageTargetTexture2DOES"))(GL_TEXTURE_2D, image);
}

static void image_gives_colour(void)
{
    import_stripes();
    use_fragment_shader("colour = texture(image, place);");
    draw_scene(1);
    read_back(WIDTH, HEIGHT);
}

static void image_decides_stencil(void)
{
    import_stripes();
    clear(1);
    increment_through_texture();
    read_back(WIDTH, HEIGHT);
}

const struct program egl_programs[] = {
    {"egl-no-surface", ON_EGL_PBUFFER, API_CORE, no_surface},
    {"egl-no-surface-then-window", ON_EGL_WINDOW, API_ES3, no_surface_then_window},
    {"egl-pbuffer-after-window", ON_EGL_WINDOW, API_ES2, pbuffer_after_window},
    {"egl-reused-pbuffer-handle", ON_EGL_PBUFFER, API_ES2, reused_surface_handle},
    {"egl-reused-window-handle", ON_EGL_WINDOW, API_ES2, reused_surface_handle},
    {"egl-image-gives-colour", ON_EGL_WINDOW, API_ES2, image_gives_colour},
    {"egl-image-decides-stencil", ON_EGL_PBUFFER, API_ES3, image_decides_stencil},
    {0}};

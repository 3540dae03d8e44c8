/* Configs that lack a buffer or have one more, and the ways in which a program learns of it. */
#include "../support/program.h"

/* Many drivers add 8 bits of stencil to 24 of depth, so the request alone proves nothing. */
static const struct config no_stencil = {.depth = 24};

static void require_integer(GLenum name, GLint expected)
{
    GLint value = -1;
    glGetIntegerv(name, &value);
    REQUIRE(value == expected);
}

static void draw_without_stencil(struct drawable window)
{
    draw_scene(1);
    read_back_no_stencil();
    winsys->swap(window);
}

static void no_stencil_by_bits(void)
{
    struct view view = start_with(no_stencil);
    require_integer(GL_STENCIL_BITS, 0);
    draw_without_stencil(view.window);
}

static void no_stencil_by_config(void)
{
    struct view view = start_with(no_stencil);
    REQUIRE(winsys->describe().stencil == 0);
    draw_without_stencil(view.window);
}

static void no_stencil_by_attachment(void)
{
    struct view view = start_with(no_stencil);
    GLint type = -1;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_STENCIL,
                                          GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &type);
    REQUIRE(type == GL_NONE);
    draw_without_stencil(view.window);
}

/* The program asks only after its first frame. */
static void no_stencil_told_late(void)
{
    struct view view = start_with(no_stencil);
    draw_without_stencil(view.window);
    require_integer(GL_STENCIL_BITS, 0);
    draw_without_stencil(view.window);
}

/* Shows the window's colour in the stencil of a framebuffer object. */
static void read_back_colour(void)
{
    copy_colour_to_texture();
    bind_complete_framebuffer(0, WIDTH, HEIGHT);
    clear(0);
    increment_through_texture();
    read_back(WIDTH, HEIGHT);
}

/* With no stencil buffer the stencil test passes, even under GL_NEVER. The 8 bits that the program
 * is told of later are those of the framebuffer object. */
static void no_stencil_passes_the_test(void)
{
    start_with(no_stencil);
    require_integer(GL_STENCIL_BITS, 0);
    clear(0);
    glStencilFunc(GL_NEVER, 0, 0xff);
    draw_shape(0);
    read_back_no_stencil();
    read_back_colour();
    require_integer(GL_STENCIL_BITS, 8);
}

/* Likewise the depth test, with no depth buffer. */
static void no_depth_passes_the_test(void)
{
    start_with((struct config){0});
    REQUIRE(winsys->describe().depth == 0);
    clear(0);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_NEVER);
    draw_shape(1);
    glDisable(GL_DEPTH_TEST);
    read_back_colour();
}

/* The 0 bits that the program is told of are those of a framebuffer object, not of the window. */
static void no_stencil_in_framebuffer_only(void)
{
    start();
    GLuint colour = new_renderbuffer(GL_RGBA4, 0, WIDTH, HEIGHT);
    bind_new_framebuffer();
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, colour);
    require_integer(GL_STENCIL_BITS, 0);
    draw_scene(1);
    read_back_no_stencil();
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    draw_scene(2);
    read_back(WIDTH, HEIGHT);
}

static void unasked_stencil(void)
{
    struct view view = start_with((struct config){.depth = 24, .unasked_stencil = true});
    require_integer(GL_STENCIL_BITS, 8);
    draw_scene(3);
    read_back(WIDTH, HEIGHT);
    winsys->swap(view.window);
}

static void windows_with_and_without_stencil(void)
{
    struct view with = start();
    REQUIRE(winsys->describe().stencil == 8);
    draw_scene(2);
    struct view without = start_with(no_stencil);
    REQUIRE(winsys->describe().stencil == 0);
    draw_without_stencil(without.window);
    make_current(with.window, &with.context);
    increment(5);
    read_back(WIDTH, HEIGHT);
    winsys->swap(with.window);
}

/* Averages two pictures, so that only their overlap stays lighter than mid grey. */
static void accumulate(void)
{
    start_with((struct config){.depth = 24, .stencil = 8, .accumulation = true});
    require_integer(GL_ACCUM_RED_BITS, 16);
    glClear(GL_ACCUM_BUFFER_BIT);
    for (int pass = 0; pass < 2; pass++) {
        clear(pass);
        increment(pass);
        glAccum(GL_ACCUM, 0.4F);
    }
    glAccum(GL_RETURN, 1);
}

static void accumulation_beside_stencil(void)
{
    accumulate();
    increment(3);
    read_back(WIDTH, HEIGHT);
}

static void accumulation_decides_stencil(void)
{
    accumulate();
    copy_colour_to_texture();
    increment_through_texture();
    read_back(WIDTH, HEIGHT);
}

/* A grey of 0.3 is stored as 0.58 in an sRGB buffer, and then passes the alpha test. */
static void srgb_decides_stencil(void)
{
    start_with((struct config){.depth = 24, .stencil = 8, .srgb = true});
    clear(0);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glColor3f(0.3F, 0.3F, 0.3F);
    draw_shape(0);
    glColor3f(1, 1, 1);
    draw_shape(3);
    glDisable(GL_FRAMEBUFFER_SRGB);
    copy_colour_to_texture();
    increment_through_texture();
    read_back(WIDTH, HEIGHT);
}

/* ES encodes whenever the surface is sRGB, and copies from it only to an sRGB texture. */
static void srgb_surface_in_es(void)
{
    start_with((struct config){.depth = 24, .stencil = 8, .srgb = true});
    clear(0);
    use_fragment_shader("colour = vec4(place.x * 0.5);");
    draw_shape(0);
    bind_new_texture();
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, 0, 0, WIDTH, HEIGHT, 0);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    increment_through_texture();
    read_back(WIDTH, HEIGHT);
}

static void multisampled_window(void)
{
    struct view view = start_with((struct config){.depth = 24, .stencil = 8, .samples = 4});
    draw_scene(1);
    read_back(WIDTH, HEIGHT);
    winsys->swap(view.window);
}

/* It asks for two samples, and is told that it has four. */
static void more_samples_than_asked(void)
{
    struct view view = start_with((struct config){.depth = 24, .stencil = 8, .samples = 2});
    require_integer(GL_SAMPLES, 4);
    draw_scene(4);
    read_back(WIDTH, HEIGHT);
    winsys->swap(view.window);
}

const struct program config_programs[] = {
    {"glx-no-stencil-by-bits", ON_GLX_VISUAL, API_LEGACY, no_stencil_by_bits},
    {"egl-no-stencil-by-bits", ON_EGL_WINDOW, API_ES2, no_stencil_by_bits},
    {"glx-no-stencil-by-visual", ON_GLX_VISUAL, API_LEGACY, no_stencil_by_config},
    {"glx-no-stencil-by-config", ON_GLX_CONFIG, API_CORE, no_stencil_by_config},
    {"egl-no-stencil-by-config", ON_EGL_PBUFFER, API_ES3, no_stencil_by_config},
    {"wgl-no-stencil-by-descriptor", ON_WGL, API_LEGACY, no_stencil_by_config},
    {"wgl-no-stencil-by-attribute", ON_WGL_ARB, API_CORE, no_stencil_by_config},
    {"glx-no-stencil-by-attachment", ON_GLX_CONFIG, API_CORE, no_stencil_by_attachment},
    {"glx-no-stencil-told-late", ON_GLX_CONFIG, API_LEGACY, no_stencil_told_late},
    {"egl-no-stencil-passes-the-test", ON_EGL_WINDOW, API_ES2, no_stencil_passes_the_test},
    {"wgl-no-stencil-passes-the-test", ON_WGL, API_LEGACY, no_stencil_passes_the_test},
    {"glx-no-depth-passes-the-test", ON_GLX_CONFIG, API_LEGACY, no_depth_passes_the_test},
    {"egl-no-stencil-in-framebuffer-only", ON_EGL_WINDOW, API_ES2, no_stencil_in_framebuffer_only},
    {"glx-unasked-stencil", ON_GLX_CONFIG, API_LEGACY, unasked_stencil},
    {"egl-unasked-stencil", ON_EGL_WINDOW, API_ES2, unasked_stencil},
    {"wgl-unasked-stencil", ON_WGL, API_LEGACY, unasked_stencil},
    {"glx-with-and-without-stencil", ON_GLX_VISUAL, API_LEGACY, windows_with_and_without_stencil},
    {"wgl-with-and-without-stencil", ON_WGL, API_LEGACY, windows_with_and_without_stencil},
    {"glx-accumulation-beside-stencil", ON_GLX_VISUAL, API_LEGACY, accumulation_beside_stencil},
    {"wgl-accumulation-beside-stencil", ON_WGL, API_LEGACY, accumulation_beside_stencil},
    {"glx-accumulation-decides-stencil", ON_GLX_CONFIG, API_LEGACY, accumulation_decides_stencil},
    {"glx-srgb-decides-stencil", ON_GLX_CONFIG, API_LEGACY, srgb_decides_stencil},
    {"egl-srgb-decides-stencil", ON_EGL_WINDOW, API_LEGACY, srgb_decides_stencil},
    {"wgl-srgb-decides-stencil", ON_WGL_ARB, API_LEGACY, srgb_decides_stencil},
    {"egl-srgb-surface-in-es", ON_EGL_PBUFFER, API_ES3, srgb_surface_in_es},
    {"glx-multisampled-window", ON_GLX_VISUAL, API_LEGACY, multisampled_window},
    {"egl-multisampled-window", ON_EGL_WINDOW, API_CORE, multisampled_window},
    {"wgl-multisampled-window", ON_WGL_ARB, API_CORE, multisampled_window},
    {"glx-more-samples-than-asked", ON_GLX_CONFIG, API_CORE, more_samples_than_asked},
    {0}};

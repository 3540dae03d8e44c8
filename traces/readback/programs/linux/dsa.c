/* Direct state access: calls that write a framebuffer other than the bound one. */
#include "../support/program.h"

static GLuint create_framebuffer(GLenum format, int samples, int width, int height)
{
    GLuint framebuffer, renderbuffer;
    glCreateRenderbuffers(1, &renderbuffer);
    if (samples)
        glNamedRenderbufferStorageMultisample(renderbuffer, samples, format, width, height);
    else
        glNamedRenderbufferStorage(renderbuffer, format, width, height);
    glCreateFramebuffers(1, &framebuffer);
    GLenum point =
        format == GL_STENCIL_INDEX8 ? GL_STENCIL_ATTACHMENT : GL_DEPTH_STENCIL_ATTACHMENT;
    glNamedFramebufferRenderbuffer(framebuffer, point, GL_RENDERBUFFER, renderbuffer);
    return framebuffer;
}

static void clear_named(GLuint framebuffer, GLint value)
{
    glClearNamedFramebufferiv(framebuffer, GL_STENCIL, 0, &value);
}

static void named_clears(void)
{
    start();
    draw_scene(1);
    GLuint packed = create_framebuffer(GL_DEPTH32F_STENCIL8, 0, 40, 70);
    GLuint separate = create_framebuffer(GL_STENCIL_INDEX8, 0, 33, 21);
    glClearNamedFramebufferfi(packed, GL_DEPTH_STENCIL, 0, 1, 0x35);
    read_back_framebuffer(packed, 40, 70, 0);
    clear_named(separate, 6);
    read_back_framebuffer(separate, 33, 21, 0);
    glEnable(GL_SCISSOR_TEST);
    glScissor(5, 8, 20, 50);
    glStencilMask(0x0f);
    clear_named(packed, 0xca);
    read_back_framebuffer(packed, 40, 70, 0);
    glDisable(GL_SCISSOR_TEST);
    increment(3);
    read_back(WIDTH, HEIGHT);
}

/* Framebuffer 0 is written while a framebuffer object is bound. */
static void named_window(void)
{
    start();
    GLuint framebuffer = create_framebuffer(GL_DEPTH24_STENCIL8, 0, 100, 90);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glViewport(0, 0, 100, 90);
    draw_scene(2);
    clear_named(0, 17);
    read_back_framebuffer(0, WIDTH, HEIGHT, 0);
    glBlitNamedFramebuffer(framebuffer, 0, 30, 30, 80, 70, 4, 3, 54, 43, GL_STENCIL_BUFFER_BIT,
                           GL_NEAREST);
    read_back_framebuffer(0, WIDTH, HEIGHT, 0);
    increment(0);
    read_back(100, 90);
}

/* From the window to one framebuffer, and from that to another, mirrored. */
static void named_blits(void)
{
    start();
    draw_scene(3);
    GLuint first = create_framebuffer(GL_DEPTH24_STENCIL8, 0, WIDTH, HEIGHT);
    GLuint second = create_framebuffer(GL_DEPTH24_STENCIL8, 0, 90, 60);
    glBlitNamedFramebuffer(0, first, 0, 0, WIDTH, HEIGHT, 0, 0, WIDTH, HEIGHT,
                           GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    read_back_framebuffer(first, WIDTH, HEIGHT, 0);
    clear_named(second, 1);
    glBlitNamedFramebuffer(first, second, 0, 0, WIDTH, HEIGHT, 90, 60, 90 - WIDTH, 60 - HEIGHT,
                           GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    read_back_framebuffer(second, 90, 60, 0);
    increment(0);
    read_back(WIDTH, HEIGHT);
}

static void named_resolve(void)
{
    start();
    GLuint multisampled = create_framebuffer(GL_DEPTH24_STENCIL8, 4, WIDTH, HEIGHT);
    GLuint resolved = create_framebuffer(GL_DEPTH24_STENCIL8, 0, WIDTH, HEIGHT);
    clear_named(multisampled, 3);
    read_back_framebuffer(multisampled, WIDTH, HEIGHT, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, multisampled);
    increment(1);
    read_back(WIDTH, HEIGHT);
    glBlitNamedFramebuffer(multisampled, resolved, 0, 0, WIDTH, HEIGHT, 0, 0, WIDTH, HEIGHT,
                           GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    read_back_framebuffer(resolved, WIDTH, HEIGHT, 0);
}

/* Invalidating another framebuffer leaves the bound one as it was. */
static void named_invalidation(void)
{
    start();
    GLuint bound = create_framebuffer(GL_DEPTH24_STENCIL8, 0, WIDTH, HEIGHT);
    GLuint other = create_framebuffer(GL_DEPTH24_STENCIL8, 0, 30, 30);
    clear_named(other, 4);
    clear(2);
    glBindFramebuffer(GL_FRAMEBUFFER, bound);
    draw_scene(4);
    glInvalidateNamedFramebufferData(other, 1, &(GLenum){GL_DEPTH_STENCIL_ATTACHMENT});
    glInvalidateNamedFramebufferSubData(0, 1, &(GLenum){GL_STENCIL}, 0, 0, 20, 20);
    increment(1);
    read_back(WIDTH, HEIGHT);
    clear_named(other, 5);
    read_back_framebuffer(other, 30, 30, 0);
}

/* The EXT functions create an object when they first meet its name. */
static void ext_named_renderbuffers(void)
{
    GLuint framebuffers[2], renderbuffers[2];
    start();
    glGenFramebuffers(2, framebuffers);
    glGenRenderbuffers(2, renderbuffers);
    glNamedRenderbufferStorageEXT(renderbuffers[0], GL_DEPTH24_STENCIL8, 50, 35);
    glNamedRenderbufferStorageMultisampleEXT(renderbuffers[1], 4, GL_DEPTH24_STENCIL8, 50, 35);
    glViewport(0, 0, 50, 35);
    for (int i = 0; i < 2; i++) {
        glNamedFramebufferRenderbufferEXT(framebuffers[i], GL_DEPTH_STENCIL_ATTACHMENT,
                                          GL_RENDERBUFFER, renderbuffers[i]);
        glBindFramebufferEXT(GL_FRAMEBUFFER, framebuffers[i]);
        draw_scene(i + 1);
        read_back(50, 35);
    }
}

const struct program dsa_programs[] = {
    {"glx-dsa-named-clears", ON_GLX_CONFIG, API_CORE, named_clears},
    {"glx-dsa-named-window", ON_GLX_CONFIG, API_CORE, named_window},
    {"egl-dsa-named-blits", ON_EGL_WINDOW, API_CORE, named_blits},
    {"egl-dsa-named-resolve", ON_EGL_PBUFFER, API_CORE, named_resolve},
    {"egl-dsa-named-invalidation", ON_EGL_PBUFFER, API_CORE, named_invalidation},
    {"glx-dsa-ext-renderbuffers", ON_GLX_VISUAL, API_LEGACY, ext_named_renderbuffers},
    {0}};

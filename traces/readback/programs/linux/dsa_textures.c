/* Every way of making a texture that holds stencil, mostly without binding it. */
#include "../support/program.h"

enum { PACKED = GL_DEPTH24_STENCIL8, POINT = GL_STENCIL_ATTACHMENT, WHOLE_TEXTURE = -1 };

static GLuint create_texture(GLenum target)
{
    GLuint texture;
    glCreateTextures(target, 1, &texture);
    return texture;
}

static GLuint generate_texture(void)
{
    GLuint texture;
    glGenTextures(1, &texture);
    return texture;
}

/* Draws a different scene each time. */
static void draw_to(GLuint framebuffer, int width, int height)
{
    static int seed;
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glViewport(0, 0, width, height);
    draw_scene(++seed);
    read_back(width, height);
}

static GLuint attach(GLuint texture, int level, int layer)
{
    GLuint framebuffer;
    glCreateFramebuffers(1, &framebuffer);
    if (layer == WHOLE_TEXTURE)
        glNamedFramebufferTexture(framebuffer, POINT, texture, level);
    else
        glNamedFramebufferTextureLayer(framebuffer, POINT, texture, level, layer);
    return framebuffer;
}

static void storage_1d(void)
{
    start();
    GLuint line = create_texture(GL_TEXTURE_1D), lines = create_texture(GL_TEXTURE_1D_ARRAY);
    glTextureStorage1D(line, 2, PACKED, 90);
    draw_to(attach(line, 1, WHOLE_TEXTURE), 45, 1);
    glTextureStorage2D(lines, 1, PACKED, 70, 5);
    draw_to(attach(lines, 0, 3), 70, 1);
}

static void storage_2d(void)
{
    static const GLenum formats[] = {PACKED, GL_DEPTH32F_STENCIL8, GL_STENCIL_INDEX8};
    start();
    for (int level = 0; level < 3; level++) {
        GLuint texture = create_texture(GL_TEXTURE_2D);
        glTextureStorage2D(texture, 3, formats[level], 101, 75);
        draw_to(attach(texture, level, WHOLE_TEXTURE), 101 >> level, 75 >> level);
    }
    GLuint rectangle = create_texture(GL_TEXTURE_RECTANGLE);
    glTextureStorage2D(rectangle, 1, PACKED, 57, 31);
    draw_to(attach(rectangle, 0, WHOLE_TEXTURE), 57, 31);
}

static void storage_cube(void)
{
    start();
    GLuint cube = create_texture(GL_TEXTURE_CUBE_MAP);
    glTextureStorage2D(cube, 2, PACKED, 40, 40);
    draw_to(attach(cube, 0, 3), 40, 40);
    draw_to(attach(cube, 1, 5), 20, 20);
    GLuint cubes = create_texture(GL_TEXTURE_CUBE_MAP_ARRAY);
    glTextureStorage3D(cubes, 2, PACKED, 50, 50, 12);
    draw_to(attach(cubes, 1, 8), 25, 25);
}

static void storage_array(void)
{
    start();
    GLuint array = create_texture(GL_TEXTURE_2D_ARRAY);
    glTextureStorage3D(array, 2, PACKED, 70, 50, 3);
    GLuint first = attach(array, 0, 2);
    draw_to(first, 70, 50);
    draw_to(attach(array, 1, 1), 35, 25);
    glBindFramebuffer(GL_FRAMEBUFFER, first);
    increment(5);
    read_back(70, 50);
}

static void storage_multisample(void)
{
    start();
    GLuint plain = create_texture(GL_TEXTURE_2D_MULTISAMPLE);
    glTextureStorage2DMultisample(plain, 4, GL_DEPTH32F_STENCIL8, 45, 35, GL_TRUE);
    draw_to(attach(plain, 0, WHOLE_TEXTURE), 45, 35);
    GLuint array = create_texture(GL_TEXTURE_2D_MULTISAMPLE_ARRAY);
    glTextureStorage3DMultisample(array, 4, PACKED, 38, 52, 3, GL_TRUE);
    draw_to(attach(array, 0, 2), 38, 52);
}

/* What is drawn through a view is in the original too. */
static void views(void)
{
    start();
    GLuint array = create_texture(GL_TEXTURE_2D_ARRAY), view = generate_texture();
    glTextureStorage3D(array, 3, PACKED, 96, 72, 4);
    glTextureView(view, GL_TEXTURE_2D, array, PACKED, 1, 2, 2, 1);
    draw_to(attach(view, 0, WHOLE_TEXTURE), 48, 36);
    glBindFramebuffer(GL_FRAMEBUFFER, attach(array, 1, 2));
    increment(4);
    read_back(48, 36);
    draw_to(attach(view, 1, WHOLE_TEXTURE), 24, 18);
}

static GLuint attach_ext(GLenum target, GLuint texture, int level)
{
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    if (target == GL_TEXTURE_1D)
        glNamedFramebufferTexture1DEXT(framebuffer, POINT, target, texture, level);
    else
        glNamedFramebufferTexture2DEXT(framebuffer, POINT, target, texture, level);
    return framebuffer;
}

static void ext_texture_image(void)
{
    const GLenum format = GL_DEPTH_STENCIL, type = GL_UNSIGNED_INT_24_8;
    start();
    GLuint plain = generate_texture(), line = generate_texture(), array = generate_texture();
    glTextureImage2DEXT(plain, GL_TEXTURE_2D, 0, PACKED, 55, 41, 0, format, type, NULL);
    draw_to(attach_ext(GL_TEXTURE_2D, plain, 0), 55, 41);
    glTextureImage1DEXT(line, GL_TEXTURE_1D, 0, PACKED, 77, 0, format, type, NULL);
    draw_to(attach_ext(GL_TEXTURE_1D, line, 0), 77, 1);
    glTextureImage3DEXT(array, GL_TEXTURE_2D_ARRAY, 0, PACKED, 30, 44, 2, 0, format, type, NULL);
    draw_to(attach(array, 0, 1), 30, 44);
}

static void ext_texture_storage(void)
{
    start();
    GLuint plain = generate_texture(), array = generate_texture();
    glTextureStorage2DEXT(plain, GL_TEXTURE_2D, 2, PACKED, 86, 62);
    draw_to(attach_ext(GL_TEXTURE_2D, plain, 1), 43, 31);
    glTextureStorage3DEXT(array, GL_TEXTURE_2D_ARRAY, 1, PACKED, 29, 47, 2);
    draw_to(attach(array, 0, 1), 29, 47);
}

/* The textures are bound to a unit other than the active one. */
static void ext_multi_tex_image(void)
{
    const GLenum format = GL_DEPTH_STENCIL, type = GL_UNSIGNED_INT_24_8;
    start();
    bind_new_texture();
    upload_stripes(2);
    GLuint plain = generate_texture(), array = generate_texture();
    glBindMultiTextureEXT(GL_TEXTURE3, GL_TEXTURE_2D, plain);
    glMultiTexImage2DEXT(GL_TEXTURE3, GL_TEXTURE_2D, 0, PACKED, 47, 39, 0, format, type, NULL);
    draw_to(attach_ext(GL_TEXTURE_2D, plain, 0), 47, 39);
    glBindMultiTextureEXT(GL_TEXTURE2, GL_TEXTURE_2D_ARRAY, array);
    glMultiTexImage3DEXT(GL_TEXTURE2, GL_TEXTURE_2D_ARRAY, 0, PACKED, 36, 27, 3, 0, format, type,
                         NULL);
    draw_to(attach(array, 0, 2), 36, 27);
}

/* Each texture gets its size, format and first contents from the window. */
static void copied_textures(void)
{
    start();
    draw_scene(1);
    GLuint bound = bind_new_texture(), named = generate_texture();
    glCopyTexImage2D(GL_TEXTURE_2D, 0, PACKED, 5, 4, 50, 40, 0);
    glCopyTextureImage2DEXT(named, GL_TEXTURE_2D, 0, GL_DEPTH_STENCIL, 20, 10, 41, 33, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, attach(bound, 0, WHOLE_TEXTURE));
    increment(3);
    read_back(50, 40);
    glBindFramebuffer(GL_FRAMEBUFFER, attach(named, 0, WHOLE_TEXTURE));
    increment(4);
    read_back(41, 33);
}

/* An attached texture is written with no framebuffer call, and is then given another size. */
static void texture_written_directly(void)
{
    const GLenum format = GL_DEPTH_STENCIL, type = GL_UNSIGNED_INT_24_8;
    GLuint texels[8 * 8];
    for (int i = 0; i < 8 * 8; i++)
        texels[i] = i;
    start();
    GLuint texture = bind_new_texture();
    glTexImage2D(GL_TEXTURE_2D, 0, PACKED, WIDTH, HEIGHT, 0, format, type, NULL);
    GLuint framebuffer = attach(texture, 0, WHOLE_TEXTURE);
    draw_to(framebuffer, WIDTH, HEIGHT);
    glClearTexSubImage(texture, 0, 30, 20, 0, 25, 20, 1, format, type, &texels[21]);
    glTextureSubImage2D(texture, 0, 12, 9, 8, 8, format, type, texels);
    increment(4);
    read_back(WIDTH, HEIGHT);
    glTexImage2D(GL_TEXTURE_2D, 0, PACKED, 81, 27, 0, format, type, NULL);
    draw_to(framebuffer, 81, 27);
}

const struct program dsa_texture_programs[] = {
    {"egl-dsa-storage-1d", ON_EGL_PBUFFER, API_CORE, storage_1d},
    {"glx-dsa-storage-2d", ON_GLX_CONFIG, API_CORE, storage_2d},
    {"egl-dsa-storage-cube", ON_EGL_PBUFFER, API_CORE, storage_cube},
    {"egl-dsa-storage-array", ON_EGL_PBUFFER, API_CORE, storage_array},
    {"glx-dsa-storage-multisample", ON_GLX_CONFIG, API_CORE, storage_multisample},
    {"egl-dsa-views", ON_EGL_PBUFFER, API_CORE, views},
    {"glx-dsa-ext-texture-image", ON_GLX_VISUAL, API_LEGACY, ext_texture_image},
    {"glx-dsa-ext-texture-storage", ON_GLX_VISUAL, API_LEGACY, ext_texture_storage},
    {"glx-dsa-ext-multi-tex-image", ON_GLX_VISUAL, API_LEGACY, ext_multi_tex_image},
    {"glx-dsa-copied-textures", ON_GLX_VISUAL, API_LEGACY, copied_textures},
    {"egl-dsa-texture-written-directly", ON_EGL_PBUFFER, API_CORE, texture_written_directly},
    {0}};

/* Faults in the sampling of stencil. They work by changing parameters of the bound texture. */
#include "fault.h"

#include <string.h>

#define KIND "texturing"

static const struct {
    GLenum target, binding, first_image;
    int gl, es;
    const char *extension;
} targets[] = {
    {GL_TEXTURE_2D, GL_TEXTURE_BINDING_2D, GL_TEXTURE_2D, 33, 31, NULL},
    {GL_TEXTURE_2D_ARRAY, GL_TEXTURE_BINDING_2D_ARRAY, GL_TEXTURE_2D_ARRAY, 33, 31, NULL},
    {GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BINDING_CUBE_MAP, GL_TEXTURE_CUBE_MAP_POSITIVE_X, 33, 31,
     NULL},
    {GL_TEXTURE_CUBE_MAP_ARRAY, GL_TEXTURE_BINDING_CUBE_MAP_ARRAY, GL_TEXTURE_CUBE_MAP_ARRAY, 40,
     32, "GL_ARB_texture_cube_map_array"},
    {GL_TEXTURE_2D_MULTISAMPLE_ARRAY, GL_TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY,
     GL_TEXTURE_2D_MULTISAMPLE_ARRAY, 33, 32, NULL},
};

/* The texture that is bound to the target in this row, if it has stencil. */
static GLint bound_stencil_texture(const struct event *event, size_t row)
{
    GLint bits = 0;
    if (!sp_gl_is(event->info, targets[row].gl, targets[row].es) &&
        !(targets[row].extension && sp_gl_has(event->info, targets[row].extension)))
        return 0;
    GLint texture = get_integer(event, targets[row].binding);
    if (texture)
        event->gl->GetTexLevelParameteriv(targets[row].first_image, 0, GL_TEXTURE_STENCIL_SIZE,
                                          &bits);
    return bits ? texture : 0;
}

static GLint parameter(const struct event *event, GLenum target, GLenum name)
{
    GLint value = 0;
    event->gl->GetTexParameteriv(target, name, &value);
    return value;
}

static void set_swizzle(struct event *event, size_t row, GLenum component, GLint source)
{
    if (!bound_stencil_texture(event, row))
        return;
    event->gl->TexParameteri(targets[row].target, component, source);
    event->struck = true;
}

FAULT(layered_stencil_samples_zero, ON_DRAW, FULL,
      "The stencil of array and cube map textures is sampled as 0")
{
    for (size_t row = 1; row < sizeof targets / sizeof *targets; row++)
        set_swizzle(event, row, GL_TEXTURE_SWIZZLE_R, GL_ZERO);
}

FAULT(stencil_samples_level_0, ON_DRAW, FULL,
      "Stencil is sampled from level 0, whichever level is asked for")
{
    for (size_t row = 0; row < 2; row++) {
        if (!bound_stencil_texture(event, row))
            continue;
        event->gl->TexParameteri(targets[row].target, GL_TEXTURE_BASE_LEVEL, 0);
        event->gl->TexParameteri(targets[row].target, GL_TEXTURE_MAX_LEVEL, 0);
    }
}

FAULT(compute_samples_zero_stencil, ON_CALL, FULL, "A compute shader samples stencil as 0")
{
    if (!strcmp(event->function, "glDispatchCompute"))
        for (size_t row = 0; row < sizeof targets / sizeof *targets; row++)
            set_swizzle(event, row, GL_TEXTURE_SWIZZLE_R, GL_ZERO);
}

FAULT(sampled_stencil_replicated, ON_DRAW, FULL,
      "Sampled stencil is in green, whatever the swizzle")
{
    set_swizzle(event, 0, GL_TEXTURE_SWIZZLE_G, GL_RED);
}

FAULT(stencil_swizzle_ignored, ON_PARAMETER, FULL, "The swizzle of a stencil texture is ignored")
{
    event->skip = event->name >= GL_TEXTURE_SWIZZLE_R && event->name <= GL_TEXTURE_SWIZZLE_A &&
                  bound_stencil_texture(event, 0);
}

static bool is_view_of_a_later_image(const struct event *event)
{
    return (sp_gl_has(event->info, "GL_ARB_texture_view") ||
            sp_gl_has(event->info, "GL_OES_texture_view")) &&
           bound_stencil_texture(event, 0) &&
           (parameter(event, GL_TEXTURE_2D, GL_TEXTURE_VIEW_MIN_LEVEL) ||
            parameter(event, GL_TEXTURE_2D, GL_TEXTURE_VIEW_MIN_LAYER));
}

FAULT(view_loses_stencil, ON_DRAW, FULL,
      "A view of a later level or layer has no stencil, for sampling or for drawing")
{
    if (!is_view_of_a_later_image(event))
        return;
    set_swizzle(event, 0, GL_TEXTURE_SWIZZLE_R, GL_ZERO);
    if (event->surface.texture == bound_stencil_texture(event, 0))
        event->used.stencil_test = false;
}

FAULT(attached_stencil_samples_zero, ON_DRAW, FULL,
      "Stencil is sampled as 0 while its texture is attached")
{
    if (event->surface.texture && event->surface.texture == bound_stencil_texture(event, 0))
        set_swizzle(event, 0, GL_TEXTURE_SWIZZLE_R, GL_ZERO);
}

FAULT(stencil_border_is_zero, ON_DRAW, FULL, "The border of a stencil texture is always 0")
{
    if (bound_stencil_texture(event, 0) &&
        parameter(event, GL_TEXTURE_2D, GL_TEXTURE_WRAP_S) == GL_CLAMP_TO_BORDER)
        event->gl->TexParameterIuiv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (const GLuint[4]){0});
}

FAULT(stencil_ignores_sampler_object, ON_DRAW, FULL,
      "A stencil texture is sampled with its own filter, though a sampler object is bound")
{
    if (bound_stencil_texture(event, 0))
        event->gl->BindSampler(0, 0);
}

FAULT(stencil_always_mipmapped, ON_DRAW, FULL,
      "Stencil is sampled from mipmaps, though the minification filter is GL_NEAREST")
{
    if (bound_stencil_texture(event, 0))
        event->gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
}

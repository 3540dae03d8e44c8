/* The GL versions and extensions that a case or a surface depends on. */
#ifndef SUITE_FEATURES_NEEDS_H
#define SUITE_FEATURES_NEEDS_H

#include "base/error.h"
#include "target/gl.h"

/* A context meets the needs if it has any one of the three. Every context meets all zeros. */
struct needs {
    int gl, es;             /* minimum versions, as 10 * major + minor; 0 if no version will do */
    const char *extensions; /* any of these, separated by spaces */
};

/* clang-format off */
#define NEEDS_SHADERS {20, 20, NULL}
#define NEEDS_SEPARATE {20, 20, NULL}
#define NEEDS_TWO_SIDE {0, 0, "GL_EXT_stencil_two_side"}
#define NEEDS_ATI_SEPARATE {0, 0, "GL_ATI_separate_stencil"}
#define NEEDS_FRAMEBUFFERS {30, 20, "GL_ARB_framebuffer_object GL_EXT_framebuffer_object"}
#define NEEDS_EXT_FRAMEBUFFERS {0, 0, "GL_EXT_framebuffer_object"}
#define NEEDS_BLIT {30, 30, "GL_ARB_framebuffer_object GL_EXT_framebuffer_blit GL_NV_framebuffer_blit"}
#define NEEDS_GL3 {30, 30, NULL}
#define NEEDS_DSA {45, 0, "GL_ARB_direct_state_access"}
#define NEEDS_EXT_DSA {0, 0, "GL_EXT_direct_state_access"}
#define NEEDS_PIXEL_BUFFERS {21, 30, "GL_ARB_pixel_buffer_object GL_EXT_pixel_buffer_object"}
#define NEEDS_SAMPLE_MASK {32, 31, "GL_ARB_texture_multisample"}
#define NEEDS_DEPTH_CLAMP {32, 0, "GL_ARB_depth_clamp GL_EXT_depth_clamp GL_NV_depth_clamp"}
#define NEEDS_RASTERISER_DISCARD {30, 30, "GL_EXT_transform_feedback"}
#define NEEDS_SAMPLE_VARIABLES {40, 32, "GL_ARB_sample_shading GL_OES_sample_variables"}
#define NEEDS_DESKTOP {10, 0, NULL}
#define NEEDS_RGBA8 {11, 30, "GL_OES_rgb8_rgba8"}
#define NEEDS_FLOAT_DEPTH {30, 30, "GL_ARB_depth_buffer_float"}
#define NEEDS_STENCIL_TEXTURES {44, 32, "GL_ARB_texture_stencil8 GL_OES_texture_stencil8"}
#define NEEDS_STENCIL_TEXTURING {43, 31, "GL_ARB_stencil_texturing GL_ANGLE_stencil_texturing"}
#define NEEDS_CUBE_ARRAYS {40, 32, "GL_ARB_texture_cube_map_array GL_EXT_texture_cube_map_array GL_OES_texture_cube_map_array"}
#define NEEDS_MULTISAMPLE_ARRAYS {32, 32, "GL_ARB_texture_multisample GL_OES_texture_storage_multisample_2d_array"}
#define NEEDS_TEXTURE_STORAGE {42, 30, "GL_ARB_texture_storage"}
#define NEEDS_TEXTURE_VIEWS {43, 0, "GL_ARB_texture_view GL_EXT_texture_view GL_OES_texture_view"}
#define NEEDS_GEOMETRY_SHADERS {32, 32, "GL_EXT_geometry_shader GL_OES_geometry_shader"}
#define NEEDS_TESSELLATION_SHADERS {40, 32, "GL_ARB_tessellation_shader GL_EXT_tessellation_shader GL_OES_tessellation_shader"}
#define NEEDS_SHADER_IMAGES {42, 31, "GL_ARB_shader_image_load_store"}
/* clang-format on */

bool needs_met(struct needs needs, const struct sp_gl_info *info);

/* The same, but on false it fills `why`, as in "needs GL 3.0 or ES 3.0 or GL_ARB_sync". */
bool needs_check(struct needs needs, const struct sp_gl_info *info, struct sp_error *why);

#endif

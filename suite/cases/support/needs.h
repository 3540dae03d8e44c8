/* The versions and extensions that give each feature: initialisers of struct needs. */
#ifndef SUITE_CASES_NEEDS_H
#define SUITE_CASES_NEEDS_H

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
#define NEEDS_PIXEL_BUFFERS {21, 30, "GL_ARB_pixel_buffer_object"}
#define NEEDS_SAMPLE_MASK {32, 31, "GL_ARB_texture_multisample"}
/* clang-format on */

/* Skips the case unless the context has the feature, and says whether it may go on. */
#define REQUIRE(test, ...) test_require(test, (struct needs)__VA_ARGS__)
#define OFFERS(test, ...) needs_met((struct needs)__VA_ARGS__, (test)->info)

#endif

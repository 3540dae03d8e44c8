/* Each colour-renderable internal format, as the first colour buffer. Each is named after its enum.
 * One format of each class and size of pixel is paired with other features. The colour is not read:
 * it is the depth buffer that shows which fragments passed. */
#include "cases/features/support/feature.h"

static void set_format(struct feature_setup *setup, const struct feature *feature,
                       enum feature_step step)
{
    struct test *test = setup->test;
    const struct surface *surface = &test->canvas->surface;
    if (step == FEATURE_START) {
        attach_new_image(test, GL_COLOR_ATTACHMENT0, feature->value, surface->samples);
        GLenum status = test->gl->CheckFramebufferStatus(GL_FRAMEBUFFER);
        if (status != GL_FRAMEBUFFER_COMPLETE)
            check_equal(test, status, GL_FRAMEBUFFER_COMPLETE, "the framebuffer's status");
    } else if (step == FEATURE_STOP) {
        test->gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                          surface->colour_image);
    }
}

static bool is_renderable(struct test *test, GLenum format, unsigned traits)
{
    const struct sp_gl *gl = test->gl;
    int samples = traits & TRAIT_MULTISAMPLED ? FEATURE_SAMPLES : 1;
    GLuint framebuffer = 0;
    if (!test_expect_no_error(test))
        return false;
    bool paused = recorder_pause(test->recorder, true);
    gl->GenFramebuffers(1, &framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach_new_image(test, GL_COLOR_ATTACHMENT0, format, samples);
    attach_new_image(test, GL_DEPTH_STENCIL_ATTACHMENT,
                     traits & TRAIT_FLOAT_DEPTH ? GL_DEPTH32F_STENCIL8 : GL_DEPTH24_STENCIL8,
                     samples);
    bool complete = gl->CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
    complete &= sp_gl_take_error(gl) == GL_NO_ERROR;
    surface_bind(test, &test->canvas->surface);
    recorder_pause(test->recorder, paused);
    return complete;
}

/* A format that must be renderable may still have fewer samples than others, and on ES a format of
 * 32-bit floats need not blend. */
static bool works_if_required(struct test *test, const struct feature *feature, unsigned traits)
{
    bool has_32_bit_floats =
        feature->value == GL_R32F || feature->value == GL_RG32F || feature->value == GL_RGBA32F;
    if (traits & TRAIT_BLENDS)
        return !has_32_bit_floats || OFFERS(test, {10, 0, "GL_EXT_float_blend"});
    return !(traits & TRAIT_MULTISAMPLED) || is_renderable(test, feature->value, traits);
}

static bool works_if_optional(struct test *test, const struct feature *feature, unsigned traits)
{
    return traits & TRAIT_BLENDS || is_renderable(test, feature->value, traits);
}

static bool works_if_required_on_es(struct test *test, const struct feature *feature,
                                    unsigned traits)
{
    return (test->info->es ? works_if_required : works_if_optional)(test, feature, traits);
}

/* clang-format off */
#define FORMAT(name, format, class, rule, ...) \
    "format." name, set_format, GL_##format, __VA_ARGS__, NEEDS_GL3, .works = works_if_##rule, \
    .sensitive_to = TRAIT_MULTISAMPLED | TRAIT_FLOAT_DEPTH | TRAIT_BLENDS, \
    .traits = TRAIT_OTHER_FORMAT | TRAIT_KEEPS_COLOUR | (class), .excludes = TRAIT_WINDOW, \
    .group = GROUP_COLOUR_FORMAT
#define UNPAIRED .unpaired = true

/* GL 4.6 section 9.2.5 and ES 3.2 table 8.10 say which formats are required. */
#define FIXED(name, format) FORMAT(name, format, 0, required, NEEDS_GL3)
#define NORM16(name, format) FORMAT(name, format, 0, required, {30, 0, "GL_EXT_texture_norm16"})
#define FLOAT(name, format) FORMAT(name, format, 0, required, {30, 32, "GL_EXT_color_buffer_float"})
#define SIGNED(name, format) FORMAT(name, format, TRAIT_SIGNED_COLOUR, required, NEEDS_GL3)
#define UNSIGNED(name, format) FORMAT(name, format, TRAIT_UNSIGNED_COLOUR, required, NEEDS_GL3)
#define FROM_ES(name, format) FORMAT(name, format, 0, required_on_es, NEEDS_GL3)
#define SNORM(name, format) FORMAT(name, format, 0, required_on_es, {31, 0, "GL_EXT_render_snorm"})
#define SNORM16(name, format) FORMAT(name, format, 0, optional, {31, 0, "GL_EXT_render_snorm"})

#define OPTIONAL(name, format, class, where) \
    {FORMAT(name, format, class, optional, NEEDS_DESKTOP), .contexts = CONTEXT_##where, UNPAIRED}
#define DESKTOP(name, format) OPTIONAL(name, format, 0, DESKTOP)
#define LEGACY(name, format) OPTIONAL(name, format, 0, COMPAT)
#define INTEGERS(name, format, suffix, where) \
    OPTIONAL(name "i", format##I##suffix, TRAIT_SIGNED_COLOUR, where), \
    OPTIONAL(name "ui", format##UI##suffix, TRAIT_UNSIGNED_COLOUR, where)
/* The sizes of a base format of the compatibility profile that extensions add. */
#define EXTENDED(name, base) \
    LEGACY(name "16f", base##16F_ARB), LEGACY(name "32f", base##32F_ARB), \
    INTEGERS(name "8", base##8, _EXT, COMPAT), INTEGERS(name "16", base##16, _EXT, COMPAT), \
    INTEGERS(name "32", base##32, _EXT, COMPAT)
#define ONE_CHANNEL(name, base) \
    LEGACY(name, base), LEGACY(name "4", base##4), LEGACY(name "8", base##8), \
    LEGACY(name "12", base##12), LEGACY(name "16", base##16), \
    LEGACY(name "8_snorm", base##8_SNORM), LEGACY(name "16_snorm", base##16_SNORM), \
    EXTENDED(name, base)

const struct feature format_features[] = {
    {FIXED("r8", R8)},
    {FIXED("rg8", RG8), UNPAIRED},
    {FIXED("rgba8", RGBA8), UNPAIRED},
    {FIXED("rgb10_a2", RGB10_A2)},
    {FIXED("srgb8_alpha8", SRGB8_ALPHA8)},
    {FROM_ES("rgb8", RGB8), UNPAIRED},
    {FROM_ES("rgb565", RGB565)},
    {FROM_ES("rgba4", RGBA4), UNPAIRED},
    {FROM_ES("rgb5_a1", RGB5_A1), UNPAIRED},
    {NORM16("r16", R16), UNPAIRED},
    {NORM16("rg16", RG16), UNPAIRED},
    {NORM16("rgba16", RGBA16), UNPAIRED},
    {SNORM("r8_snorm", R8_SNORM), UNPAIRED},
    {SNORM("rg8_snorm", RG8_SNORM), UNPAIRED},
    {SNORM("rgba8_snorm", RGBA8_SNORM)},
    {SNORM16("r16_snorm", R16_SNORM), UNPAIRED},
    {SNORM16("rg16_snorm", RG16_SNORM), UNPAIRED},
    {SNORM16("rgba16_snorm", RGBA16_SNORM), UNPAIRED},
    {FLOAT("r16f", R16F), UNPAIRED},
    {FLOAT("rg16f", RG16F), UNPAIRED},
    {FLOAT("rgba16f", RGBA16F)},
    {FLOAT("r32f", R32F), UNPAIRED},
    {FLOAT("rg32f", RG32F), UNPAIRED},
    {FLOAT("rgba32f", RGBA32F)},
    {FLOAT("r11f_g11f_b10f", R11F_G11F_B10F)},
    {SIGNED("r8i", R8I), UNPAIRED}, {UNSIGNED("r8ui", R8UI), UNPAIRED},
    {SIGNED("r16i", R16I), UNPAIRED}, {UNSIGNED("r16ui", R16UI), UNPAIRED},
    {SIGNED("r32i", R32I), UNPAIRED}, {UNSIGNED("r32ui", R32UI), UNPAIRED},
    {SIGNED("rg8i", RG8I), UNPAIRED}, {UNSIGNED("rg8ui", RG8UI), UNPAIRED},
    {SIGNED("rg16i", RG16I), UNPAIRED}, {UNSIGNED("rg16ui", RG16UI), UNPAIRED},
    {SIGNED("rg32i", RG32I), UNPAIRED}, {UNSIGNED("rg32ui", RG32UI), UNPAIRED},
    {SIGNED("rgba8i", RGBA8I), UNPAIRED}, {UNSIGNED("rgba8ui", RGBA8UI)},
    {SIGNED("rgba16i", RGBA16I), UNPAIRED}, {UNSIGNED("rgba16ui", RGBA16UI), UNPAIRED},
    {SIGNED("rgba32i", RGBA32I)}, {UNSIGNED("rgba32ui", RGBA32UI), UNPAIRED},
    {FORMAT("rgb10_a2ui", RGB10_A2UI, TRAIT_UNSIGNED_COLOUR, required,
            {33, 30, "GL_ARB_texture_rgb10_a2ui"}), UNPAIRED},

    {FORMAT("rgb16f", RGB16F, 0, optional, {30, 0, "GL_EXT_color_buffer_half_float"}), UNPAIRED},
    {FORMAT("bgra8", BGRA8_EXT, 0, optional, {0, 0, "GL_EXT_texture_format_BGRA8888"}),
     .contexts = CONTEXT_ES, UNPAIRED},
    DESKTOP("red", RED), DESKTOP("rg", RG), DESKTOP("rgb", RGB), DESKTOP("rgba", RGBA),
    DESKTOP("srgb8", SRGB8), DESKTOP("r3_g3_b2", R3_G3_B2), DESKTOP("rgb4", RGB4),
    DESKTOP("rgb5", RGB5),
    DESKTOP("rgb10", RGB10), DESKTOP("rgb12", RGB12), DESKTOP("rgb16", RGB16),
    DESKTOP("rgba2", RGBA2), DESKTOP("rgba12", RGBA12), DESKTOP("rgb32f", RGB32F),
    DESKTOP("rgb8_snorm", RGB8_SNORM), DESKTOP("rgb16_snorm", RGB16_SNORM),
    INTEGERS("rgb8", RGB8, , DESKTOP), INTEGERS("rgb16", RGB16, , DESKTOP),
    INTEGERS("rgb32", RGB32, , DESKTOP),

    ONE_CHANNEL("alpha", ALPHA), ONE_CHANNEL("luminance", LUMINANCE),
    ONE_CHANNEL("intensity", INTENSITY), EXTENDED("luminance_alpha", LUMINANCE_ALPHA),
    LEGACY("luminance_alpha", LUMINANCE_ALPHA), LEGACY("luminance4_alpha4", LUMINANCE4_ALPHA4),
    LEGACY("luminance6_alpha2", LUMINANCE6_ALPHA2), LEGACY("luminance8_alpha8", LUMINANCE8_ALPHA8),
    LEGACY("luminance12_alpha4", LUMINANCE12_ALPHA4),
    LEGACY("luminance12_alpha12", LUMINANCE12_ALPHA12),
    LEGACY("luminance16_alpha16", LUMINANCE16_ALPHA16),
    LEGACY("luminance8_alpha8_snorm", LUMINANCE8_ALPHA8_SNORM),
    LEGACY("luminance16_alpha16_snorm", LUMINANCE16_ALPHA16_SNORM),
    {0},
};
/* clang-format on */

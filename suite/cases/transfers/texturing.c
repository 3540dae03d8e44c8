/* A shader reads the stencil of a texture as an unsigned integer: from a stencil texture, and from
 * a packed one in the mode GL_STENCIL_INDEX (GL 4.6 section 8.23.1). */
#include "cases/support/scene.h"
#include "cases/support/shaders.h"

enum lookup { FETCH, FILTER };

/* The shader shows three bits of the index, from `shift` on, as red, green and blue. */
static bool use_reading_shader(struct test *test, bool multisampled, enum lookup lookup)
{
#define SHOW(texel)                                                                                \
    "uint index = " texel ".r >> uint(shift);\n"                                                   \
    "    result = vec4(uvec4(index, index >> 1u, index >> 2u, 1u) & 1u);"
#define DECLARE(sampler) "uniform " sampler " image;\nuniform int shift, place;"
    /* ES has no default precision for these samplers, and GLSL 1.30 and 1.50 allow them none. */
    bool es = test->info->es;
    struct shader shader = {SHOW("texelFetch(image, ivec2(gl_FragCoord.xy), place)"),
                            es ? DECLARE("highp usampler2D") : DECLARE("usampler2D"), 130, 300,
                            NULL};
    if (lookup == FILTER)
        shader.body = SHOW("texture(image, gl_FragCoord.xy / vec2(textureSize(image, 0)))");
    if (multisampled) {
        shader.declarations = es ? DECLARE("highp usampler2DMS") : DECLARE("usampler2DMS");
        shader.gl = 150;
        shader.es = 310;
    }
    return use_shader(test, shader);
#undef DECLARE
#undef SHOW
}

/* Nine bits are shown, so that a ninth that is set shows too. */
static void show_indices(struct test *test, struct canvas *textured, struct canvas *screen)
{
    int samples = textured->surface.samples;
    canvas_select(test, screen);
    if (!use_reading_shader(test, samples > 1, (enum lookup)test->choices[0]))
        return;
    for (int step = 0; step < 3 * samples && test_running(test); step++) {
        int shift = step % 3 * 3, sample = step / 3;
        test_note(test, "bits %d to %d of sample %d of the texture, shown as red, green and blue",
                  shift, shift + 2, sample);
        set_integer_uniform(test, "shift", shift);
        set_integer_uniform(test, "place", sample);
        paint_rect(test, screen->whole, COUNTER_CLOCKWISE);
        for (size_t i = 0; i < canvas_sample_count(screen); i++)
            screen->samples[i].colour =
                (int8_t)(canvas_sample(textured, 0, 0, sample)[i].stencil >> shift & WHITE);
        check_canvas(test);
    }
    use_plain_program(test);
}

static void sample_stencil(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    struct canvas *textured = test->canvas;
    bool packed = textured->surface.depth_bits, multisampled = textured->surface.samples > 1;
    GLenum target = multisampled ? GL_TEXTURE_2D_MULTISAMPLE : GL_TEXTURE_2D;
    if (packed && !REQUIRE(test, NEEDS_STENCIL_TEXTURING))
        return;
    if (multisampled)
        seed_each_sample(test);
    struct canvas *screen = canvas_open(test, "colour", 32, 16);
    for (int round = 0; screen && round < 2 && test_running(test); round++) {
        /* The second round shows what a draw has written since the first. */
        canvas_select(test, textured);
        draw_in_busy_state(test, textured->whole);
        gl->BindTexture(target, textured->surface.image);
        if (packed)
            gl->TexParameteri(target, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
        show_indices(test, textured, screen);
        gl->BindTexture(target, 0);
    }
    check_other_canvas(test, textured);
}

static void check_all_white(struct test *test, void *unused)
{
    (void)unused;
    expect_colour(test->canvas, WHITE);
    check_canvas(test);
}

/* The spec defines only red (section 11.1.3.5). It expands depth to 0, 0 and 1, and programs expect
 * the same of stencil. The shader shows whether green and blue are 0, and whether alpha is 1. */
static void sample_other_components(struct test *test)
{
    const struct surface *surface = &test->canvas->surface;
    struct shader shader = {
        "uvec4 texel = texelFetch(image, ivec2(gl_FragCoord.xy), 0);\n"
        "    result = vec4(equal(texel.gbaa, uvec4(0u, 0u, 1u, 1u)));",
        test->info->es ? "uniform highp usampler2D image;" : "uniform usampler2D image;", 130, 300};
    if (surface->depth_bits && !REQUIRE(test, NEEDS_STENCIL_TEXTURING))
        return;
    if (!canvas_open(test, "colour", 32, 16) || !use_shader(test, shader))
        return;
    test->gl->BindTexture(GL_TEXTURE_2D, surface->image);
    if (surface->depth_bits)
        test->gl->TexParameteri(GL_TEXTURE_2D, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
    test_note(test, "red, green and blue show whether the texel has green 0, blue 0 and alpha 1");
    paint_rect(test, test->canvas->whole, COUNTER_CLOCKWISE);
    if (check_error(test, GL_NO_ERROR, "sampling the texture") &&
        !test_try(test, check_all_white, NULL))
        test_warn(test, "green, blue and alpha of a sampled stencil texel are not 0, 0 and 1; "
                        "GL 4.6 section 11.1.3.5 defines only red");
}

static void query_mode(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    GLint mode = 0;
    gl->BindTexture(GL_TEXTURE_2D, test->canvas->surface.image);
    gl->GetTexParameteriv(GL_TEXTURE_2D, GL_DEPTH_STENCIL_TEXTURE_MODE, &mode);
    check_equal(test, mode, GL_DEPTH_COMPONENT, "the initial GL_DEPTH_STENCIL_TEXTURE_MODE");
    gl->TexParameteri(GL_TEXTURE_2D, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
    gl->TexParameteri(GL_TEXTURE_2D, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_DEPTH_STENCIL);
    check_error(test, GL_INVALID_ENUM, "the texture mode GL_DEPTH_STENCIL");
    gl->GetTexParameteriv(GL_TEXTURE_2D, GL_DEPTH_STENCIL_TEXTURE_MODE, &mode);
    check_equal(test, mode, GL_STENCIL_INDEX, "GL_DEPTH_STENCIL_TEXTURE_MODE");
}

static const struct choice lookups[] = {{"fetch", FETCH}, {"filter", FILTER}, {0}};

const struct test_case texturing_cases[] = {
    {"texture.sample", sample_stencil, .axes = {lookups}, .needs = NEEDS_GL3,
     .surfaces = "d24s8_texture d32fs8_texture s8_texture", .quick = QUICK_FIRST},
    {"texture.sample", sample_stencil, .needs = {32, 31, NULL},
     .surfaces = "d24s8_texture_msaa s8_texture_msaa"},
    {"texture.components", sample_other_components, .needs = NEEDS_GL3,
     .contexts = CONTEXT_CORE | CONTEXT_ES, .surfaces = "d24s8_texture d32fs8_texture s8_texture"},
    {"texture.mode", query_mode, .needs = NEEDS_STENCIL_TEXTURING, .surfaces = "d24s8_texture"},
    {"unsized.sample", sample_stencil, .axes = {lookups}, .needs = NEEDS_GL3, UNSIZED},
    {0},
};

/* A shader reads the stencil buffer that its own draw is tested against: as a texture, where that
 * is no feedback loop (GL 4.6 section 9.3.1), or through
 * ARM_shader_framebuffer_fetch_depth_stencil. It shows three bits at a time as its colour. */
#include "cases/support/glsl.h"
#include "cases/support/shaders.h"
#include "cases/support/six_images.h"

#define SHOW_BITS(index)                                                                           \
    "uniform int shift, offset;\n"                                                                 \
    "void main()\n{\n    int bits = int(" index ") >> shift;\n"                                    \
    "    result = vec4(ivec4(bits, bits >> 1, bits >> 2, 1) & 1);\n}"

static const char sampling[] = "uniform HIGHP usampler2D image;\n" SHOW_BITS(
    "texelFetch(image, ivec2(gl_FragCoord.xy) + ivec2(offset, 0), 0).r");

/* Each fragment shows what `source` held before the draw, `offset` pixels to its right. */
static void show_bits(struct test *test, struct rect rect, const struct canvas *source, int offset,
                      int shift)
{
    enum winding winding = shift % 2 ? CLOCKWISE : COUNTER_CLOCKWISE;
    test_note(test, "with bits %d to %d shown as red, green and blue", shift, shift + 2);
    set_integer_uniform(test, "shift", shift);
    set_integer_uniform(test, "offset", offset);
    paint_rect(test, rect, winding);
    for (int i = 0; i < rect.width * rect.height; i++) {
        int x = rect.x + i % rect.width, y = rect.y + i / rect.width;
        test->colour = (enum colour)(canvas_sample(source, x + offset, y, 0)->stencil >> shift & 7);
        expect_rect(test, (struct rect){x, y, 1, 1}, winding);
    }
    test->colour = WHITE;
}

/* A draw that changes stencil and leaves depth alone, and then back to `program`. */
static void write_stencil_first(struct test *test, GLuint program)
{
    use_plain_program(test);
    test->gl->DepthMask(GL_FALSE);
    draw_in_busy_state(test, test->canvas->whole);
    test->gl->UseProgram(program);
}

static GLuint sample_texture(struct test *test, const struct surface *like, GLuint texture)
{
    if (like->depth_bits && !REQUIRE(test, NEEDS_STENCIL_TEXTURING))
        return 0;
    test->gl->BindTexture(GL_TEXTURE_2D, texture);
    if (like->depth_bits)
        test->gl->TexParameteri(GL_TEXTURE_2D, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
    return glsl_use(test, (struct glsl_program){.fragment = sampling});
}

/* The draw either writes nothing, or writes the left half and samples the right. */
static void sample_while_attached(struct test *test)
{
    struct canvas *canvas = test->canvas;
    bool writes = test->data;
    GLuint program = sample_texture(test, &canvas->surface, canvas->surface.image);
    for (int shift = 0; shift < 8 && test_running(test); shift += 3) {
        write_stencil_first(test, program);
        if (test_offers(test, SP_GL_TextureBarrier))
            test->gl->TextureBarrier();
        else if (test_offers(test, SP_GL_TextureBarrierNV))
            test->gl->TextureBarrierNV();
        if (!writes)
            test->gl->StencilMask(0);
        show_bits(test, writes ? canvas->left : canvas->whole, canvas, writes ? canvas->right.x : 0,
                  shift);
        check_canvas(test);
    }
    glsl_delete(test, program);
}

/* Level 0 is sampled while level 1 is written. */
static void sample_another_level(struct test *test)
{
    struct six_images images = {.kind = LEVELS};
    if (!six_images_open(test, &images))
        return;
    GLuint program = sample_texture(test, images.like, images.texture);
    for (int shift = 0; shift < 8 && test_running(test); shift += 3) {
        canvas_select(test, images.canvases[0]);
        write_stencil_first(test, program);
        canvas_select(test, images.canvases[1]);
        show_bits(test, test->canvas->whole, images.canvases[0], 0, shift);
        check_canvas(test);
    }
    glsl_delete(test, program);
    six_images_check(test, &images);
}

/* The shader sees the value that the fragment is tested against, which earlier draws have written
 * and its own op has not. */
static void fetch_stencil(struct test *test)
{
    GLuint program =
        glsl_use(test, (struct glsl_program){"GL_ARM_shader_framebuffer_fetch_depth_stencil",
                                             .fragment = SHOW_BITS("gl_LastFragStencilARM")});
    for (int shift = 0; shift < 8 && test_running(test); shift += 3) {
        write_stencil_first(test, program);
        set_enabled(test, GL_STENCIL_TEST, test->choices[0]);
        show_bits(test, test->canvas->whole, test->canvas, 0, shift);
        check_canvas(test);
    }
    glsl_delete(test, program);
}

static const struct choice enables[] = {{"tested", true}, {"untested", false}, {0}};
static const struct choice enabled[] = {{"tested", true}, {0}};

#define BARRIERS "GL_ARB_texture_barrier GL_NV_texture_barrier"
#define FETCH                                                                                      \
    .needs = {0, 0, "GL_ARM_shader_framebuffer_fetch_depth_stencil"}, .contexts = CONTEXT_ES
#define TEXTURES .surfaces = "d24s8_texture d32fs8_texture s8_texture"

const struct test_case feedback_cases[] = {
    {"texture.attached.read_only", sample_while_attached, TEXTURES,
     .needs = {45, 0, BARRIERS " GL_ANGLE_read_only_depth_stencil_feedback_loops"}},
    {"texture.attached.other_texels", sample_while_attached, "writes", TEXTURES,
     .needs = {45, 0, BARRIERS}},
    {"texture.attached.other_level", sample_another_level, TEXTURES, .needs = NEEDS_GL3},
    {"shader.fetch", fetch_stencil, .axes = {enables}, .surfaces = "d24s8 d32fs8 window", FETCH},
    {"shader.fetch.s8", fetch_stencil, .axes = {enabled}, .surfaces = "s8", FETCH},
    {0},
};

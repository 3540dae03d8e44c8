#include "cases/support/texel_reader.h"

#include "base/text.h"
#include "cases/support/shaders.h"

#include <stdlib.h>

/* `uv` lies in the texel `at`, a quarter of a texel from the corner about which a gather reads. */
static const char coordinates[] =
    "uniform int width, height, level, layer, place;\n"
    "vec3 direction(vec2 uv)\n{\n"
    "    float s = uv.x * 2.0 - 1.0, t = uv.y * 2.0 - 1.0;\n"
    "    return layer == 0 ? vec3(1.0, -t, -s) : layer == 1 ? vec3(-1.0, -t, s)\n"
    "         : layer == 2 ? vec3(s, 1.0, t) : layer == 3 ? vec3(s, -1.0, -t)\n"
    "         : layer == 4 ? vec3(s, -t, 1.0) : vec3(-s, -t, -1.0);\n}\n"
    "vec4 texel(ivec2 at)\n{\n"
    "    vec2 uv = (vec2(at) + 0.75) / vec2(width, height);\n";

static const struct {
    const char *sampler, *coordinate, *integer_coordinate;
} samplers[] = {
    [LEVELS] = {"usampler2D", "uv", "at"},
    [LAYERS] = {"usampler2DArray", "vec3(uv, layer)", "ivec3(at, layer)"},
    [FACES] = {"usamplerCube", "direction(uv)"},
    [LAYERS_OF_LEVELS] = {"usampler2DArray", "vec3(uv, layer)", "ivec3(at, layer)"},
    [CUBE_ARRAY] = {"usamplerCubeArray", "vec4(direction(uv), 0.0)"},
    [MULTISAMPLE_LAYERS] = {"usampler2DMSArray", NULL, "ivec3(at, layer)"},
};

/* The caller frees it. */
static char *lookup_text(enum image_kind kind, enum image_lookup lookup)
{
    if (lookup == BY_FETCH)
        return sp_format("texelFetch(image, %s, place)", samplers[kind].integer_coordinate);
    return sp_format(lookup == BY_FILTER   ? "texture(image, %s)"
                     : lookup == BY_GATHER ? "textureGather(image, %s).wwww"
                                           : "textureLod(image, %s, float(level))",
                     samplers[kind].coordinate);
}

bool open_texel_reader(struct test *test, struct texel_reader *reader, enum image_kind kind)
{
    bool computes = reader->lookup == BY_COMPUTE;
    if (test->canvas->surface.depth_bits && !REQUIRE(test, NEEDS_STENCIL_TEXTURING))
        return false;
    if (computes && !REQUIRE(test, NEEDS_SHADER_IMAGES))
        return false;
    reader->output = open_colour_texture(test, IMAGE_WIDTH, IMAGE_HEIGHT);
    char *lookup = lookup_text(kind, reader->lookup);
    char *source =
        sp_format("uniform HIGHP %s image;\n%s    return vec4(%s) / 255.0;\n}\n%s",
                  samplers[kind].sampler, coordinates, lookup,
                  computes ? "layout(local_size_x = 1) in;\n"
                             "layout(rgba8) writeonly uniform HIGHP image2D texels;\n"
                             "void main()\n{\n    ivec2 at = ivec2(gl_GlobalInvocationID.xy);\n"
                             "    imageStore(texels, at, texel(at));\n}"
                           : "void main() { result = texel(ivec2(gl_FragCoord.xy)); }");
    reader->program = glsl_use(
        test, (struct glsl_program){
                  "GL_ARB_texture_cube_map_array GL_EXT_texture_cube_map_array "
                  "GL_OES_texture_cube_map_array GL_OES_texture_storage_multisample_2d_array "
                  "GL_ARB_texture_multisample GL_ARB_texture_gather GL_ARB_compute_shader "
                  "GL_ARB_shader_image_load_store",
                  .fragment = computes ? NULL : source, .compute = computes ? source : NULL});
    free(lookup);
    free(source);
    return test_running(test);
}

void use_stencil_mode(struct test *test, const struct six_images *images, GLenum target,
                      GLuint texture)
{
    test->gl->BindTexture(target, texture);
    if (images->like->depth_bits)
        test->gl->TexParameteri(target, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
}

void check_texels(struct test *test, const struct texel_reader *reader, const struct canvas *image,
                  int sample, const int components[4])
{
    const struct sp_gl *gl = test->gl;
    int width = image->whole.width, height = image->whole.height;
    canvas_select(test, reader->output);
    set_integer_uniform(test, "width", reader->outside ? -width : width);
    set_integer_uniform(test, "height", height);
    set_integer_uniform(test, "place", sample);
    if (reader->lookup == BY_COMPUTE) {
        gl->BindImageTexture(0, reader->output->surface.colour_image, 0, GL_FALSE, 0, GL_WRITE_ONLY,
                             GL_RGBA8);
        gl->DispatchCompute((GLuint)width, (GLuint)height, 1);
        gl->MemoryBarrier(GL_ALL_BARRIER_BITS);
    } else {
        paint_rect(test, image->whole, COUNTER_CLOCKWISE);
    }
    check_error(test, GL_NO_ERROR, "sampling the texture");
    uint8_t *rgba = read_colour_bytes(test, reader->output);
    for (int i = 0; i < width * height * 4 && test_running(test); i++) {
        int x = i / 4 % width, y = i / 4 / width, expected = components[i % 4];
        int actual = rgba[(y * IMAGE_WIDTH + x) * 4 + i % 4];
        if (expected == THE_INDEX)
            expected = canvas_sample(image, x, y, sample)->stencil;
        if (expected != UNCHECKED && actual != expected)
            test_fail(test,
                      "component %c of texel (%d, %d), sample %d: expected 0x%02x, got 0x%02x",
                      "rgba"[i % 4], x, y, sample, expected, actual);
    }
    free(rgba);
}

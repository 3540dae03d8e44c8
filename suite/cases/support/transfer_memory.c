/* The planned transfers that have client memory, or a pixel buffer, at one end. */
#include "cases/support/transfer_run.h"

#include "runtime/services.h"

#include <math.h>
#include <string.h>

static uint32_t max_index(const struct transfer_run *run)
{
    return run->images->canvases[0]->max;
}

static struct client_box client_box_for(const struct transfer_run *run)
{
    return client_box_create(run->type, box_of(&run->call), run->store,
                             packs_pixels(run->operation), has_images(&run->call, run->operation));
}

/* An index that uses all of its type, unless the result would then depend on how wide the driver's
 * arithmetic is. */
static int64_t choose_index(struct transfer_run *run, const struct pixels *pixels)
{
    uint32_t noise = random_next(&run->seed);
    if (is_float_type(run->type))
        return run->obeyed & STATE_ARITHMETIC ? 3 + (noise & pixels->max_float_index >> 3)
                                              : noise & pixels->max_float_index;
    uint32_t mask = index_mask(pixels);
    bool is_signed = run->type == GL_BYTE || run->type == GL_SHORT || run->type == GL_INT;
    if (run->obeyed & (STATE_SHIFT_RIGHT_1 | STATE_SHIFT_RIGHT_3))
        return noise & mask & max_index(run);
    return (int64_t)(noise & mask) - (is_signed && noise >> 31 ? (int64_t)mask + 1 : 0);
}

static float choose_depth(struct transfer_run *run)
{
    return random_next(&run->seed) % 2 ? 0.375F : 0.875F;
}

void run_unpack(struct test *test, struct transfer_run *run)
{
    struct region region = run->call.region;
    struct client_box client = client_box_for(run);
    struct pixels *pixels = &client.pixels;
    pixels->max_float_index = is_float_type(run->type) ? max_float_index(test, run->type) : 0;
    for (int i = 0; i < pixels->width * region.rect.height * region.layers; i++) {
        int x = i % pixels->width, y = i / pixels->width;
        int64_t index = choose_index(run, pixels);
        float depth = choose_depth(run);
        pixels_put(pixels, x, client_row(&client, y), (uint32_t)index, depth);
        expect_pixel_group(run, run->images, region, x, y, index, depth);
    }
    if (run->operation == DRAW_PIXELS) {
        image_select(test, run->images, region.level, region.layer);
        prepare_to_rasterise(test, run, region);
    }
    set_pixel_state(test, run->state, max_index(run));
    const void *data = client_box_begin(test, &client);
    if (run->operation == DRAW_PIXELS)
        test->gl->DrawPixels(pixels->width, region.rect.height, pixels_format(pixels), run->type,
                             data);
    else if (run->operation == TEX_IMAGE)
        call_tex_image(test, &run->call, run->type, data);
    else
        call_tex_sub_image(test, &run->call, run->type, data);
    client_box_end(test, &client);
    reset_pixel_state(test, run->state);
    pixels_free(pixels);
    image_set_written(run->images);
    check_region(test, run->images, region, run->text);
}

void run_clear(struct test *test, struct transfer_run *run)
{
    struct region region = run->call.region;
    struct box box = box_of(&run->call);
    struct pixels texel = {.type = run->type, 1, 1};
    texel.max_float_index = is_float_type(run->type) ? max_float_index(test, run->type) : 0;
    int64_t index = choose_index(run, &texel);
    float depth = choose_depth(run);
    pixels_allocate(&texel);
    pixels_put(&texel, 0, 0, (uint32_t)index, depth);
    for (int i = 0; i < box.width * box.height * box.depth; i++)
        expect_pixel_group(run, run->images, region, i % box.width, i / box.width, index, depth);
    if (run->operation == CLEAR_TEX_IMAGE)
        test->gl->ClearTexImage(run->images->object, region.level, pixels_format(&texel),
                                texel.type, texel.bytes);
    else
        test->gl->ClearTexSubImage(run->images->object, region.level, box.x, box.y, box.z,
                                   box.width, box.height, box.depth, pixels_format(&texel),
                                   texel.type, texel.bytes);
    pixels_free(&texel);
    image_set_written(run->images);
    check_region(test, run->images, region, run->text);
}

static void pack(struct test *test, const struct transfer_run *run, GLsizei size, void *data)
{
    const struct sp_gl *gl = test->gl;
    struct region region = run->call.region;
    struct rect rect = region.rect;
    struct box box = box_of(&run->call);
    GLenum format = format_for_type(run->type);
    if (run->operation == GET_TEX_IMAGE)
        call_get_tex_image(test, &run->call, run->type, size, data);
    else if (run->operation == GET_TEX_SUB_IMAGE)
        gl->GetTextureSubImage(run->images->object, region.level, box.x, box.y, box.z, box.width,
                               box.height, box.depth, format, run->type, size, data);
    else if (run->call.form >= FORM_BOUNDED)
        (run->call.form == FORM_BOUNDED ? gl->ReadnPixels : gl->ReadnPixelsARB)(
            rect.x, rect.y, rect.width, rect.height, format, run->type, size, data);
    else
        gl->ReadPixels(rect.x, rect.y, rect.width, rect.height, format, run->type, data);
}

/* The spec does not say how wide the arithmetic on indices is, nor whether a download of a texture
 * masks a signed byte to 7 bits as glReadPixels does. */
static bool is_right_index(const struct transfer_run *run, const struct pixels *pixels,
                           int64_t index, double actual)
{
    if (run->type == GL_HALF_FLOAT && index > 0x7ff)
        return true; /* it is rounded */
    if (is_float_type(run->type) && index < 0)
        return true;
    if (run->operation != READ_PIXELS && run->type == GL_BYTE && actual == (double)index)
        return true;
    return actual == (double)(index & index_mask(pixels)) ||
           actual == (double)(index & (max_index(run) | 0xff) & index_mask(pixels));
}

/* Checks one pixel, and then turns it into padding. */
static bool take_pixel(struct test *test, const struct transfer_run *run, struct client_box *client,
                       int x, int y)
{
    struct pixels *pixels = &client->pixels;
    struct region from = run->call.region;
    int row = client_row(client, y), layer = from.layer + y / from.rect.height;
    int texel_x = from.rect.x + x, texel_y = from.rect.y + y % from.rect.height;
    const struct sample *texel = image_texel(run->images, from.level, texel_x, texel_y, layer);
    int64_t index = transfer_index(run->obeyed, max_index(run), texel->stencil);
    double expected_depth = transfer_depth(run->obeyed, texel->depth), depth = expected_depth;
    double actual = pixels_get(pixels, x, row, &depth);
    if (!is_right_index(run, pixels, index, actual)) {
        uint32_t expected = (uint32_t)index & index_mask(pixels);
        record_right_index(test, pixels, x, row, expected);
        return test_fail(test, "the index read from (%d, %d) of layer %d: expected %u, got %.10g",
                         texel_x, texel_y, layer, expected, actual);
    }
    if (!(fabs(depth - expected_depth) <= 1e-4))
        return test_fail(test, "the depth read from (%d, %d) of layer %d: expected %g, got %g",
                         texel_x, texel_y, layer, expected_depth, depth);
    size_t at = pixels_byte_offset(pixels, x, row);
    memset(pixels->bytes + at, PADDING, pixels_byte_offset(pixels, x + 1, row) - at);
    return true;
}

void run_pack(struct test *test, struct transfer_run *run)
{
    struct region region = run->call.region;
    struct client_box client = client_box_for(run);
    struct pixels *pixels = &client.pixels;
    if (run->operation == READ_PIXELS)
        image_select(test, run->images, region.level, region.layer);
    set_pixel_state(test, run->state, max_index(run));
    pack(test, run, (GLsizei)pixels->size, client_box_begin(test, &client));
    client_box_end(test, &client);
    reset_pixel_state(test, run->state);
    bool right = test_expect_no_error(test);
    for (int i = 0; right && i < pixels->width * region.rect.height * region.layers; i++)
        right = take_pixel(test, run, &client, i % pixels->width, i / pixels->width);
    size_t at = 0;
    while (at + 1 < pixels->size && pixels->bytes[at] == PADDING)
        at++;
    check_padding_byte(test, pixels, at);
    pixels_free(pixels);
}

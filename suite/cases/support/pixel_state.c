#include "cases/support/pixel_state.h"

enum { SKIPPED_IMAGES = 2, EXTRA_ROWS = 3, BUFFER_OFFSET = 24, MAP_SIZE = 32 };

static int image_height(const struct client_box *client)
{
    return client->box.height + (client->store & STORE_IMAGE_HEIGHT ? EXTRA_ROWS : 0);
}

int client_row(const struct client_box *client, int row)
{
    int height = client->box.height, y = row % height;
    int skipped = client->store & STORE_SKIP_IMAGES && client->has_images ? SKIPPED_IMAGES : 0;
    return (skipped + row / height) * image_height(client) +
           (client->store & STORE_INVERT ? height - 1 - y : y);
}

struct client_box client_box_create(GLenum type, struct box box, unsigned store, bool pack,
                                    bool has_images)
{
    struct client_box client = {{.type = type, .width = box.width}, box, store, pack, has_images};
    struct pixels *pixels = &client.pixels;
    /* There is room for a driver that skips images where it must not, or that takes each layer of a
     * 1D array for an image. */
    int images =
        store & STORE_IMAGE_HEIGHT && !has_images ? layer_count(GL_TEXTURE_1D_ARRAY) : box.depth;
    pixels->height =
        (images + (store & STORE_SKIP_IMAGES ? SKIPPED_IMAGES : 0)) * image_height(&client);
    pixels->alignment = store & STORE_ALIGN_1   ? 1
                        : store & STORE_ALIGN_2 ? 2
                        : store & STORE_ALIGN_8 ? 8
                                                : 4;
    pixels->row_length = store & STORE_ROW_LENGTH ? (box.width + 6) | 1 : 0;
    pixels->skip_pixels = store & STORE_SKIP_PIXELS ? 5 : 0;
    pixels->skip_rows = store & STORE_SKIP_ROWS ? 2 : 0;
    pixels->swap_bytes = store & STORE_SWAP_BYTES;
    pixels->lsb_first = store & STORE_LSB_FIRST;
    pixels_allocate(pixels);
    return client;
}

static void store_images(struct test *test, const struct client_box *client, bool set)
{
    const struct sp_gl *gl = test->gl;
    if (client->store & STORE_INVERT)
        gl->PixelStorei(client->store & STORE_BY_ANGLE ? GL_PACK_REVERSE_ROW_ORDER_ANGLE
                                                       : GL_PACK_INVERT_MESA,
                        set);
    if (client->pack && test->info->es)
        return;
    if (client->store & STORE_IMAGE_HEIGHT)
        gl->PixelStorei(client->pack ? GL_PACK_IMAGE_HEIGHT : GL_UNPACK_IMAGE_HEIGHT,
                        set ? image_height(client) : 0);
    if (client->store & STORE_SKIP_IMAGES)
        gl->PixelStorei(client->pack ? GL_PACK_SKIP_IMAGES : GL_UNPACK_SKIP_IMAGES,
                        set ? SKIPPED_IMAGES : 0);
}

void *client_box_begin(struct test *test, const struct client_box *client)
{
    pixels_set_store(test, &client->pixels, client->pack);
    store_images(test, client, true);
    if (!(client->store & STORE_BUFFER))
        return client->pixels.bytes;
    return pixels_bind_buffer(test, &client->pixels,
                              client->pack ? GL_PIXEL_PACK_BUFFER : GL_PIXEL_UNPACK_BUFFER,
                              BUFFER_OFFSET);
}

void client_box_end(struct test *test, struct client_box *client)
{
    pixels_reset_store(test, &client->pixels, client->pack);
    store_images(test, client, false);
    if (client->store & STORE_BUFFER && client->pack)
        pixels_fetch_buffer(test, &client->pixels, BUFFER_OFFSET);
    else if (client->store & STORE_BUFFER)
        test->gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

static int index_shift(unsigned state)
{
    if (state & (STATE_SHIFT_1 | STATE_SHIFT_2))
        return state & STATE_SHIFT_1 ? 1 : 2;
    return state & STATE_SHIFT_RIGHT_1 ? -1 : state & STATE_SHIFT_RIGHT_3 ? -3 : 0;
}

static int index_offset(unsigned state)
{
    return state & STATE_ADD ? 5 : state & STATE_SUBTRACT ? -3 : 0;
}

static uint32_t map_entry(uint32_t max, uint32_t index)
{
    return (index % MAP_SIZE * 57 + 3) & max & 0xff;
}

int64_t transfer_index(unsigned state, uint32_t max, int64_t index)
{
    int shift = index_shift(state);
    index = (shift < 0 ? index / (1 << -shift) : index * (1 << shift)) + index_offset(state);
    return state & STATE_MAP ? map_entry(max, (uint32_t)index) : index;
}

float transfer_depth(unsigned state, float depth)
{
    return depth * (state & STATE_SCALE ? 0.5F : 1) + (state & STATE_BIAS ? 0.0625F : 0);
}

struct zoom zoom_of(unsigned state)
{
    if (state & STATE_MAGNIFY)
        return (struct zoom){2, 3};
    return state & STATE_MIRROR ? (struct zoom){-1, -1} : (struct zoom){1, 1};
}

static void set_parts(struct test *test, unsigned parts, unsigned state)
{
    const struct sp_gl *gl = test->gl;
    if (parts & (STATE_ARITHMETIC | STATE_MAP)) {
        gl->PixelTransferi(GL_INDEX_SHIFT, index_shift(state));
        gl->PixelTransferi(GL_INDEX_OFFSET, index_offset(state));
        gl->PixelTransferi(GL_MAP_STENCIL, (state & STATE_MAP) != 0);
    }
    if (parts & STATE_DEPTH) {
        gl->PixelTransferf(GL_DEPTH_SCALE, transfer_depth(state & STATE_SCALE, 1));
        gl->PixelTransferf(GL_DEPTH_BIAS, transfer_depth(state, 0));
    }
    if (parts & STATE_ZOOM)
        gl->PixelZoom((float)zoom_of(state).x, (float)zoom_of(state).y);
}

void set_pixel_state(struct test *test, unsigned state, uint32_t max)
{
    GLuint map[MAP_SIZE];
    for (uint32_t i = 0; i < MAP_SIZE; i++)
        map[i] = map_entry(max, i);
    /* The map is loaded even where it must not be used. */
    if (state)
        test->gl->PixelMapuiv(GL_PIXEL_MAP_S_TO_S, MAP_SIZE, map);
    set_parts(test, state, state);
}

void reset_pixel_state(struct test *test, unsigned state)
{
    set_parts(test, state, 0);
}

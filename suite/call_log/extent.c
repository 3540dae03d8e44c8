#include "call_log/extent.h"

#include "calls/prototype.h"

#include <stdlib.h>
#include <string.h>

static void follow_store(struct client_state *client, GLenum name, size_t value)
{
    if (name == GL_UNPACK_IMAGE_HEIGHT || name == GL_PACK_IMAGE_HEIGHT)
        (name == GL_PACK_IMAGE_HEIGHT ? &client->pack : &client->unpack)->image_height = value;
    if (name == GL_UNPACK_SKIP_IMAGES || name == GL_PACK_SKIP_IMAGES)
        (name == GL_PACK_SKIP_IMAGES ? &client->pack : &client->unpack)->skip_images = value;
    /* GL numbers the other pack parameters 16 above the unpack ones. */
    bool pack = name >= GL_PACK_SWAP_BYTES && name <= GL_PACK_ALIGNMENT;
    struct pixel_store *store = pack ? &client->pack : &client->unpack;
    name -= pack ? GL_PACK_ALIGNMENT - GL_UNPACK_ALIGNMENT : 0;
    if (name == GL_UNPACK_ROW_LENGTH)
        store->row_length = value;
    else if (name == GL_UNPACK_SKIP_ROWS)
        store->skip_rows = value;
    else if (name == GL_UNPACK_SKIP_PIXELS)
        store->skip_pixels = value;
    else if (name == GL_UNPACK_ALIGNMENT && value)
        store->alignment = value;
}

void client_state_follow(struct client_state *client, const struct call *call)
{
    const union value *arguments = call->arguments;
    bool attribute = call->function == SP_GL_VertexAttribPointer;
    if (call->function == SP_GL_PixelStorei) {
        follow_store(client, (GLenum)arguments[0].integer, (size_t)arguments[1].integer);
    } else if (call->function == SP_GL_BindBuffer) {
        bool bound = arguments[1].integer != 0;
        if (arguments[0].integer == GL_PIXEL_PACK_BUFFER)
            client->pack.buffer_bound = bound;
        else if (arguments[0].integer == GL_PIXEL_UNPACK_BUFFER)
            client->unpack.buffer_bound = bound;
        else if (arguments[0].integer == GL_ARRAY_BUFFER)
            client->array_buffer_bound = bound;
        else if (arguments[0].integer == GL_ELEMENT_ARRAY_BUFFER)
            client->element_buffer_bound = bound;
    } else if (attribute || call->function == SP_GL_VertexPointer) {
        client->positions =
            client->array_buffer_bound ? NULL : arguments[attribute ? 5 : 3].pointer;
        client->position_size = (int)arguments[attribute ? 1 : 0].integer;
        client->positions_are_attribute = attribute;
    }
}

/* The argument of that name, or else `otherwise`. The name ends at a NUL or an operator. */
static int64_t named(const struct call *call, const char *name, int64_t otherwise)
{
    struct prototype prototype = prototype_of(call->function);
    size_t length = strcspn(name, "*/");
    for (int i = 0; i < prototype.count; i++)
        if (strlen(prototype.parameters[i].name) == length &&
            strncmp(prototype.parameters[i].name, name, length) == 0)
            return call->arguments[i].integer;
    return otherwise;
}

static size_t type_size(int64_t type)
{
    if (type == GL_BYTE || type == GL_UNSIGNED_BYTE || type == GL_BITMAP)
        return 1;
    return type == GL_SHORT || type == GL_UNSIGNED_SHORT || type == GL_HALF_FLOAT ? 2 : 4;
}

static size_t pixel_items(int64_t format, int64_t type)
{
    if (format == GL_RGBA || format == GL_BGRA || format == GL_RGBA_INTEGER)
        return 4;
    return format == GL_RGB ? 3 : type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV ? 2 : 1;
}

static struct extent pixel_extent(const struct pixel_store *store, const struct call *call)
{
    int64_t format = named(call, "format", 0), type = named(call, "type", GL_BITMAP);
    int64_t width = named(call, "width", -1), height = named(call, "height", 1);
    int64_t images = named(call, "depth", -1), rows = images ? height : 0;
    if (images > 0 && height > 0)
        rows += ((int64_t)store->skip_images + images - 1) *
                (store->image_height ? (int64_t)store->image_height : height);
    struct extent extent = {store->buffer_bound ? EXTENT_OFFSET : EXTENT_MEMORY,
                            .item = type_size(type)};
    if (width <= 0 || rows <= 0)
        return extent;
    size_t bits = type == GL_BITMAP ? 1 : pixel_items(format, type) * extent.item * 8;
    size_t stride = ((store->row_length ? store->row_length : (size_t)width) * bits + 7) / 8;
    stride = (stride + store->alignment - 1) / store->alignment * store->alignment;
    extent.size = (store->skip_rows + (size_t)rows - 1) * stride +
                  ((store->skip_pixels + (size_t)width) * bits + 7) / 8;
    extent.has_gaps = extent.size * 8 != (size_t)(width * height * llabs(images)) * bits;
    /* A texture with no layers ignores the images that are to be skipped. */
    int64_t room = named(call, "bufSize", -1);
    if (room >= 0 && (size_t)room < extent.size)
        extent.size = (size_t)room;
    return extent;
}

static struct extent texel_extent(const struct call *call)
{
    int64_t type = named(call, "type", 0);
    return (struct extent){EXTENT_MEMORY,
                           pixel_items(named(call, "format", 0), type) * type_size(type),
                           .item = type_size(type)};
}

static struct extent item_extent(const char *type)
{
    struct extent extent = {EXTENT_MEMORY, .item = 4};
    extent.real = strstr(type, "float") || strstr(type, "double");
    if (strstr(type, "double") || strstr(type, "64"))
        extent.item = 8;
    else if (strstr(type, "short"))
        extent.item = 2;
    else if (strstr(type, "void") || strstr(type, "byte") || strstr(type, "boolean") ||
             strstr(type, "char"))
        extent.item = 1;
    return extent;
}

/* The number of items in an input for which gl.xml names no single argument, or -1. */
static int64_t implied_count(const struct call *call, const char *name)
{
    if (strcmp(name, "data") == 0)
        return named(call, "imageSize", named(call, "size", -1));
    if (strcmp(name, "attachments") == 0)
        return named(call, "numAttachments", -1);
    if (strcmp(name, "mode") == 0 && named(call, "modestride", 0) == sizeof(GLenum))
        return named(call, "primcount", -1);
    if (call->function == SP_GL_Map1f)
        return named(call, "stride", 0) * named(call, "order", 0);
    if (call->function == SP_GL_Map2f && named(call, "vstride", 0) > named(call, "ustride", 0))
        return named(call, "vstride", 0) * named(call, "vorder", 0);
    return -1;
}

/* The number of items, or -1. */
static int64_t item_count(const struct call *call, const struct parameter *parameter)
{
    const char *length = parameter->length, *times = strchr(length, '*');
    if (strcmp(length, "COMPSIZE(buffer)") == 0 || strcmp(parameter->name, "value") == 0)
        if (named(call, "drawbuffer", -1) >= 0)
            return named(call, "buffer", 0) == GL_COLOR ? 4 : 1;
    if (call->function == SP_GL_PolygonStipple)
        return 32 * 32 / 8;
    if (*length >= '1' && *length <= '9')
        return strtol(length, NULL, 10);
    int64_t count = *length ? named(call, length, -1) : named(call, "n", -1);
    if (count >= 0)
        return count * (times ? strtol(times + 1, NULL, 10) : 1);
    if (named(call, "pname", -1) == GL_TEXTURE_BORDER_COLOR)
        return 4;
    /* All the state that bears on stencil has one value. */
    if (named(call, "pname", -1) >= 0)
        return 1;
    return strstr(parameter->type, "const") ? implied_count(call, parameter->name) : 0;
}

struct extent extent_of(const struct client_state *client, const struct call *call, int argument)
{
    const struct parameter *parameter = &prototype_of(call->function).parameters[argument];
    bool input = strstr(parameter->type, "const") != NULL;
    if (!call->arguments[argument].pointer || strcmp(parameter->name, "pointer") == 0)
        return (struct extent){.kind = EXTENT_OFFSET};
    if (strcmp(parameter->name, "pixels") == 0 || strcmp(parameter->name, "bitmap") == 0 ||
        call->function == SP_GL_ReadnPixels || call->function == SP_GL_ReadnPixelsARB)
        return pixel_extent(input ? &client->unpack : &client->pack, call);
    if (strcmp(parameter->name, "data") == 0 && named(call, "type", 0))
        return texel_extent(call); /* the value to which a texture or a buffer is cleared */
    if (strcmp(parameter->name, "indirect") == 0)
        return (struct extent){.kind = EXTENT_OFFSET};
    struct extent extent = item_extent(parameter->type);
    int64_t count = item_count(call, parameter);
    /* A multi-draw has an array of offsets. */
    if (strcmp(parameter->name, "indices") == 0 && strstr(parameter->type, "*const*"))
        return (struct extent){client->element_buffer_bound ? EXTENT_MEMORY : EXTENT_UNKNOWN,
                               (size_t)count * sizeof(void *), .item = sizeof(void *)};
    if (strcmp(parameter->name, "indices") == 0 || strcmp(parameter->name, "lists") == 0) {
        extent.item = type_size(named(call, "type", 0));
        count = named(call, "count", named(call, "n", -1));
        if (client->element_buffer_bound && call->function != SP_GL_CallLists)
            return (struct extent){.kind = EXTENT_OFFSET};
    }
    if (count < 0 || strchr(parameter->type, '*') != strrchr(parameter->type, '*'))
        return (struct extent){.kind = EXTENT_UNKNOWN};
    extent.size = (size_t)count * extent.item;
    /* A buffer's data has no type. Ours hold floats, which read better so. */
    if (call->function == SP_GL_BufferData && named(call, "target", 0) == GL_ARRAY_BUFFER &&
        extent.size % sizeof(float) == 0)
        return (struct extent){EXTENT_MEMORY, extent.size, sizeof(float), true, false};
    return extent;
}

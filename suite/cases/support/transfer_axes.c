/* The values of each axis, and the rules for which of them go together. */
#include "cases/support/transfer_plan.h"

#include "cases/support/pixels.h"

/* clang-format off */
#define DESKTOP_OR_ES_3 {10, 30, NULL}
#define PACKED \
    {30, 30, "GL_ARB_framebuffer_object GL_EXT_packed_depth_stencil GL_OES_packed_depth_stencil"}
#define EXT_ARRAYS "GL_EXT_texture_array"
#define STORE_LAYOUT (STORE_ALIGN_8 | STORE_ROW_LENGTH | STORE_SKIP_PIXELS | STORE_SKIP_ROWS)
#define STORE_IMAGES (STORE_IMAGE_HEIGHT | STORE_SKIP_IMAGES)

static const struct choice types[] = {
    {"GL_UNSIGNED_BYTE", GL_UNSIGNED_BYTE},
    {"GL_BYTE", GL_BYTE, NEEDS_DESKTOP},
    {"GL_UNSIGNED_SHORT", GL_UNSIGNED_SHORT, NEEDS_DESKTOP},
    {"GL_SHORT", GL_SHORT, NEEDS_DESKTOP},
    {"GL_UNSIGNED_INT", GL_UNSIGNED_INT, NEEDS_DESKTOP},
    {"GL_INT", GL_INT, NEEDS_DESKTOP},
    {"GL_FLOAT", GL_FLOAT, NEEDS_DESKTOP},
    {"GL_HALF_FLOAT", GL_HALF_FLOAT, NEEDS_HALF_FLOAT},
    {"GL_UNSIGNED_INT_24_8", GL_UNSIGNED_INT_24_8, PACKED},
    {"GL_FLOAT_32_UNSIGNED_INT_24_8_REV", GL_FLOAT_32_UNSIGNED_INT_24_8_REV, NEEDS_FLOAT_DEPTH},
    {0}};
static const struct choice forms[] = {
    {"the plain call", FORM_BOUND},
    {"direct state access", FORM_NAMED, NEEDS_DSA},
    {"EXT_direct_state_access, by name", FORM_NAMED_EXT, NEEDS_EXT_DSA},
    {"EXT_direct_state_access, by unit", FORM_MULTI_TEX, NEEDS_EXT_DSA},
    {"the call that takes a buffer size", FORM_BOUNDED, {45, 32}},
    {"ARB_robustness", FORM_BOUNDED_ARB, {0, 0, "GL_ARB_robustness"}},
    {0}};
static const struct choice targets[] = {
    {"GL_TEXTURE_1D", GL_TEXTURE_1D, NEEDS_DESKTOP},
    {"GL_TEXTURE_1D_ARRAY", GL_TEXTURE_1D_ARRAY, {30, 0, EXT_ARRAYS}},
    {"GL_TEXTURE_2D", GL_TEXTURE_2D},
    {"GL_TEXTURE_2D_ARRAY", GL_TEXTURE_2D_ARRAY, {30, 30, EXT_ARRAYS}},
    {"GL_TEXTURE_RECTANGLE", GL_TEXTURE_RECTANGLE, {31, 0, "GL_ARB_texture_rectangle"}},
    {"GL_TEXTURE_CUBE_MAP", GL_TEXTURE_CUBE_MAP, {30, 30, "GL_EXT_gpu_shader4"}},
    {"GL_TEXTURE_CUBE_MAP_ARRAY", GL_TEXTURE_CUBE_MAP_ARRAY,
     {40, 32, "GL_ARB_texture_cube_map_array GL_EXT_texture_cube_map_array "
              "GL_OES_texture_cube_map_array"}},
    {"a renderbuffer", GL_RENDERBUFFER},
    {"the window", TARGET_WINDOW},
    {0}};
static const struct choice levels[] = {{"level 0", 0}, {"level 1", 1}, {"level 2", 2}, {0}};
static const struct choice layers[] = {
    {"the first layer", FIRST_LAYER}, {"the second layer", SECOND_LAYER},
    {"the last layer", LAST_LAYER}, {"several layers", SEVERAL_LAYERS}, {0}};
static const struct choice extents[] = {{"all", true}, {"a part", false}, {0}};
static const struct choice stores[] = {
    {"the initial pixel store state", 0},
    {"ALIGNMENT 1", STORE_ALIGN_1},
    {"ALIGNMENT 2", STORE_ALIGN_2},
    {"ALIGNMENT 8", STORE_ALIGN_8},
    {"ROW_LENGTH", STORE_ROW_LENGTH, DESKTOP_OR_ES_3},
    {"SKIP_PIXELS and ROW_LENGTH", STORE_SKIP_PIXELS | STORE_ROW_LENGTH, DESKTOP_OR_ES_3},
    {"SKIP_ROWS", STORE_SKIP_ROWS, DESKTOP_OR_ES_3},
    {"IMAGE_HEIGHT", STORE_IMAGE_HEIGHT, {12, 30}},
    {"SKIP_IMAGES", STORE_SKIP_IMAGES, {12, 30}},
    {"SWAP_BYTES", STORE_SWAP_BYTES, NEEDS_DESKTOP},
    {"LSB_FIRST", STORE_LSB_FIRST, NEEDS_DESKTOP},
    {"a pixel buffer", STORE_BUFFER, NEEDS_PIXEL_BUFFERS},
    {"PACK_INVERT_MESA", STORE_INVERT, {0, 0, "GL_MESA_pack_invert"}},
    {"PACK_REVERSE_ROW_ORDER_ANGLE", STORE_INVERT | STORE_BY_ANGLE,
     {0, 0, "GL_ANGLE_pack_reverse_row_order"}},
    {"a pixel buffer and every length and skip", STORE_BUFFER | STORE_LAYOUT | STORE_IMAGES,
     NEEDS_PIXEL_BUFFERS},
    {0}};
static const struct choice pixel_states[] = {
    {"the initial pixel transfer state", 0},
    {"INDEX_SHIFT 1", STATE_SHIFT_1},
    {"INDEX_SHIFT 2", STATE_SHIFT_2},
    {"INDEX_SHIFT -1", STATE_SHIFT_RIGHT_1},
    {"INDEX_SHIFT -3 and a positive INDEX_OFFSET", STATE_SHIFT_RIGHT_3 | STATE_ADD},
    {"a positive INDEX_OFFSET", STATE_ADD},
    {"a negative INDEX_OFFSET", STATE_SUBTRACT},
    {"MAP_STENCIL", STATE_MAP},
    {"INDEX_SHIFT 2 and MAP_STENCIL", STATE_SHIFT_2 | STATE_MAP},
    {"DEPTH_SCALE", STATE_SCALE, PACKED},
    {"DEPTH_BIAS", STATE_BIAS, PACKED},
    {"a zoom of 2 by 3", STATE_MAGNIFY},
    {"a zoom of -1 by -1", STATE_MIRROR},
    {"INDEX_SHIFT 1, INDEX_OFFSET, MAP_STENCIL, DEPTH_SCALE and DEPTH_BIAS",
     STATE_SHIFT_1 | STATE_ADD | STATE_MAP | STATE_DEPTH, PACKED},
    {0}};
/* clang-format on */

const struct choice *const transfer_axes[] = {types,  forms,   targets, levels,
                                              layers, extents, stores,  pixel_states};

#define ONE_OF(set) ((1U << operation & (set)) != 0)
#define BIT(operation) (1U << (operation))

enum {
    UPLOADS = BIT(TEX_IMAGE) | BIT(TEX_SUB_IMAGE),
    TEXTURE_COPIES = BIT(COPY_TEX_IMAGE) | BIT(COPY_TEX_SUB_IMAGE),
    DOWNLOADS = BIT(GET_TEX_IMAGE) | BIT(GET_TEX_SUB_IMAGE),
    CLEARS = BIT(CLEAR_TEX_IMAGE) | BIT(CLEAR_TEX_SUB_IMAGE),
    IMAGE_COPIES = BIT(COPY_IMAGE_TO) | BIT(COPY_IMAGE_FROM),
    BLITS = BIT(BLIT_TO) | BIT(BLIT_FROM),
    PIXEL_COPIES = BIT(COPY_PIXELS_TO) | BIT(COPY_PIXELS_FROM),
    WHOLE_IMAGES = BIT(TEX_IMAGE) | BIT(COPY_TEX_IMAGE) | BIT(GET_TEX_IMAGE) | BIT(CLEAR_TEX_IMAGE),
    OF_FRAMEBUFFERS = BLITS | PIXEL_COPIES | BIT(READ_PIXELS) | BIT(DRAW_PIXELS),
};

bool obeys_pixel_state(enum operation operation)
{
    return ONE_OF(UPLOADS | TEXTURE_COPIES | (OF_FRAMEBUFFERS & ~BLITS));
}

bool packs_pixels(enum operation operation)
{
    return ONE_OF(DOWNLOADS | BIT(READ_PIXELS));
}

bool unpacks_pixels(enum operation operation)
{
    return ONE_OF(UPLOADS | BIT(DRAW_PIXELS));
}

bool is_texture_target(GLenum target)
{
    return target != GL_RENDERBUFFER && target != TARGET_WINDOW;
}

bool is_packed_type(GLenum type)
{
    return type == GL_UNSIGNED_INT_24_8 || type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV;
}

int layer_count(GLenum target)
{
    if (target == GL_TEXTURE_1D_ARRAY || target == GL_TEXTURE_2D_ARRAY)
        return 4;
    return target == GL_TEXTURE_CUBE_MAP ? 6 : target == GL_TEXTURE_CUBE_MAP_ARRAY ? 12 : 1;
}

static bool allows_type(const struct transfer_scope *scope, GLenum type)
{
    enum operation operation = scope->operation;
    const struct sp_gl_info *info = scope->info;
    bool packed = is_packed_type(type), depth = scope->format->depth;
    if (packed && !depth)
        return false;
    if (ONE_OF(TEXTURE_COPIES | IMAGE_COPIES))
        return type == (depth ? GL_UNSIGNED_INT_24_8 : GL_UNSIGNED_BYTE);
    if (ONE_OF(BLITS | PIXEL_COPIES))
        return type == GL_UNSIGNED_INT_24_8 || type == GL_UNSIGNED_BYTE;
    if (info->es && operation == READ_PIXELS && !packed)
        return sp_gl_has(info, "GL_NV_read_stencil");
    if (info->es)
        return type == scope->format->transfer_type &&
               (operation != READ_PIXELS || sp_gl_has(info, "GL_NV_read_depth_stencil"));
    if (ONE_OF(DOWNLOADS) && !packed)
        return needs_met((struct needs)NEEDS_STENCIL_TEXTURES, info);
    return !ONE_OF(UPLOADS | CLEARS) || packed == depth;
}

static bool allows_form(enum operation operation, enum form form)
{
    if (form == FORM_NAMED)
        return ONE_OF(BIT(TEX_SUB_IMAGE) | BIT(COPY_TEX_SUB_IMAGE) | BIT(GET_TEX_IMAGE) | BLITS);
    if (form >= FORM_BOUNDED)
        return ONE_OF(BIT(GET_TEX_IMAGE) | BIT(READ_PIXELS));
    return form == FORM_BOUND || ONE_OF(UPLOADS | TEXTURE_COPIES | BIT(GET_TEX_IMAGE));
}

static bool allows_target(const struct transfer_scope *scope, GLenum target)
{
    static const struct needs attachable = {30, 30, "GL_ARB_framebuffer_object"};
    enum operation operation = scope->operation;
    if (scope->format->window || target == TARGET_WINDOW)
        return scope->format->window && target == TARGET_WINDOW;
    if (target == GL_RENDERBUFFER)
        return ONE_OF(OF_FRAMEBUFFERS | IMAGE_COPIES);
    if (operation == COPY_TEX_IMAGE &&
        (target == GL_TEXTURE_2D_ARRAY || target == GL_TEXTURE_CUBE_MAP_ARRAY))
        return false;
    return needs_met(attachable, scope->info) && needs_met(scope->format->texture, scope->info);
}

/* The spec does not say whether a clear of a texture obeys pixel store and transfer state. */
bool allows_value(const struct transfer_scope *scope, enum transfer_axis axis,
                  const struct choice *choice)
{
    enum operation operation = scope->operation;
    const struct sp_gl_info *info = scope->info;
    int value = choice->value;
    if (!needs_met(choice->needs, info))
        return false;
    switch (axis) {
    case AXIS_TYPE:
        return allows_type(scope, (GLenum)value) &&
               (scope->part <= PART_WITH_STATE ||
                is_packed_type((GLenum)value) == scope->format->depth);
    case AXIS_FORM:
        return allows_form(operation, (enum form)value);
    case AXIS_TARGET:
        return allows_target(scope, (GLenum)value);
    case AXIS_EXTENT:
        return value || !ONE_OF(WHOLE_IMAGES);
    case AXIS_STORE:
        if (value & STORE_INVERT)
            return operation == READ_PIXELS;
        if (info->es && operation == READ_PIXELS && value & STORE_IMAGES)
            return value & STORE_LAYOUT;
        return !value || packs_pixels(operation) || unpacks_pixels(operation);
    case AXIS_PIXEL_STATE:
        if (value && (info->es || info->core || ONE_OF(CLEARS)))
            return false;
        if (scope->part == PART_WITH_STATE)
            return value && obeys_pixel_state(operation);
        return !value || !obeys_pixel_state(operation);
    default:
        return true;
    }
}

static bool allows_layers(enum operation operation, enum form form, GLenum target,
                          enum layers which)
{
    bool several = which == SEVERAL_LAYERS;
    if (layer_count(target) == 1)
        return which == FIRST_LAYER;
    if (ONE_OF(OF_FRAMEBUFFERS | BIT(COPY_IMAGE_FROM)))
        return !several;
    if (operation == COPY_TEX_SUB_IMAGE)
        return !several || target == GL_TEXTURE_1D_ARRAY;
    bool by_face = target == GL_TEXTURE_CUBE_MAP && form != FORM_NAMED &&
                   ONE_OF(UPLOADS | TEXTURE_COPIES | BIT(GET_TEX_IMAGE));
    return by_face ? !several : several || !ONE_OF(WHOLE_IMAGES);
}

/* Whether a transfer with all the values that it has so far could, or must, belong to a part. */
static bool fits_part(enum operation operation, const struct transfer *transfer,
                      enum plan_part part, bool surely)
{
#define HAS(axis, condition) (transfer->on[axis] ? transfer->on[axis]->value condition : !surely)
    switch (part) {
    case PART_FACE_BY_EXT:
        return HAS(AXIS_TARGET, == GL_TEXTURE_CUBE_MAP) &&
               (HAS(AXIS_FORM, == FORM_NAMED_EXT) || HAS(AXIS_FORM, == FORM_MULTI_TEX));
    case PART_SWAPPED_PACKED:
        return unpacks_pixels(operation) && HAS(AXIS_TYPE, == GL_UNSIGNED_INT_24_8) &&
               HAS(AXIS_STORE, == STORE_SWAP_BYTES);
    case PART_1D_ARRAY_IMAGE_HEIGHT:
        return ONE_OF(DOWNLOADS) && HAS(AXIS_TARGET, == GL_TEXTURE_1D_ARRAY) &&
               HAS(AXIS_STORE, &STORE_IMAGE_HEIGHT);
    case PART_CUBE_SKIP_IMAGES:
        return ONE_OF(DOWNLOADS | BIT(TEX_SUB_IMAGE)) && HAS(AXIS_TARGET, == GL_TEXTURE_CUBE_MAP) &&
               HAS(AXIS_STORE, &STORE_SKIP_IMAGES);
    case PART_1D_ARRAY_CLEAR:
        return ONE_OF(CLEARS) && HAS(AXIS_TARGET, == GL_TEXTURE_1D_ARRAY);
    case PART_BOUNDED_DOWNLOAD:
        return operation == GET_TEX_IMAGE && HAS(AXIS_FORM, == FORM_BOUNDED);
    default:
        return false;
    }
#undef HAS
}

bool values_agree(const struct transfer_scope *scope, const struct transfer *transfer)
{
    enum operation operation = scope->operation;
    const struct choice *const *on = transfer->on;
    for (enum plan_part part = PART_WITH_STATE + 1; part < PART_COUNT; part++)
        if (fits_part(operation, transfer, part, part != scope->part) != (part == scope->part))
            return false;
    GLenum target = on[AXIS_TARGET] ? (GLenum)on[AXIS_TARGET]->value : GL_NONE;
    if (target && on[AXIS_LEVEL] && on[AXIS_LEVEL]->value &&
        (!is_texture_target(target) || target == GL_TEXTURE_RECTANGLE))
        return false;
    if (target && on[AXIS_LAYERS] && on[AXIS_FORM] &&
        !allows_layers(operation, (enum form)on[AXIS_FORM]->value, target,
                       (enum layers)on[AXIS_LAYERS]->value))
        return false;
    /* The height of an image shows only where there is a second image. */
    if ((target == GL_TEXTURE_2D_ARRAY || target == GL_TEXTURE_CUBE_MAP_ARRAY) &&
        ONE_OF(UPLOADS | DOWNLOADS) && on[AXIS_STORE] &&
        on[AXIS_STORE]->value == STORE_IMAGE_HEIGHT && on[AXIS_LAYERS] &&
        on[AXIS_LAYERS]->value != SEVERAL_LAYERS)
        return false;
    /* Swapping is defined only for types of up to 32 bits (GL 4.6 section 8.4.4.1). */
    return !on[AXIS_TYPE] || !on[AXIS_STORE] || !(on[AXIS_STORE]->value & STORE_SWAP_BYTES) ||
           on[AXIS_TYPE]->value != GL_FLOAT_32_UNSIGNED_INT_24_8_REV;
}

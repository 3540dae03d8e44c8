/* Which transfers of stencil the suite makes. A transfer has a value on each of several axes. For
 * each operation and format, the plan has every pair of values that GL allows together. */
#ifndef SUITE_CASES_TRANSFER_PLAN_H
#define SUITE_CASES_TRANSFER_PLAN_H

#include "harness/case.h"

/* The _TO and _FROM operations have a second framebuffer at their other end. */
enum operation {
    TEX_IMAGE,
    TEX_SUB_IMAGE,
    COPY_TEX_IMAGE,
    COPY_TEX_SUB_IMAGE,
    GET_TEX_IMAGE,
    GET_TEX_SUB_IMAGE,
    CLEAR_TEX_IMAGE,
    CLEAR_TEX_SUB_IMAGE,
    COPY_IMAGE_TO,
    COPY_IMAGE_FROM,
    BLIT_TO,
    BLIT_FROM,
    READ_PIXELS,
    DRAW_PIXELS,
    COPY_PIXELS_TO,
    COPY_PIXELS_FROM,
    OPERATION_COUNT
};

enum transfer_axis {
    AXIS_TYPE,
    AXIS_FORM,
    AXIS_TARGET,
    AXIS_LEVEL,
    AXIS_LAYERS,
    AXIS_EXTENT,
    AXIS_STORE,
    AXIS_PIXEL_STATE,
    TRANSFER_AXIS_COUNT
};

/* How the call names its image. The last two are reads that are told the size of their buffer. */
enum form {
    FORM_BOUND,
    FORM_NAMED,
    FORM_NAMED_EXT,
    FORM_MULTI_TEX,
    FORM_BOUNDED,
    FORM_BOUNDED_ARB
};

/* The target of a window's buffers. The others are texture targets and GL_RENDERBUFFER. */
enum { TARGET_WINDOW = GL_FRAMEBUFFER_DEFAULT };

enum { LEVEL_COUNT = 3 };
enum layers { FIRST_LAYER, SECOND_LAYER, LAST_LAYER, SEVERAL_LAYERS };

/* The bits of the pixel store state, and of the pixel transfer state, that are not initial. */
enum store {
    STORE_ALIGN_1 = 1 << 0,
    STORE_ALIGN_2 = 1 << 1,
    STORE_ALIGN_8 = 1 << 2,
    STORE_ROW_LENGTH = 1 << 3,
    STORE_SKIP_PIXELS = 1 << 4,
    STORE_SKIP_ROWS = 1 << 5,
    STORE_IMAGE_HEIGHT = 1 << 6,
    STORE_SKIP_IMAGES = 1 << 7,
    STORE_SWAP_BYTES = 1 << 8,
    STORE_LSB_FIRST = 1 << 9,
    STORE_BUFFER = 1 << 10,
    STORE_INVERT = 1 << 11,
    STORE_BY_ANGLE = 1 << 12, /* with STORE_INVERT: through ANGLE_pack_reverse_row_order */
};
enum pixel_state {
    STATE_SHIFT_1 = 1 << 0,
    STATE_SHIFT_2 = 1 << 1,
    STATE_SHIFT_RIGHT_1 = 1 << 2,
    STATE_SHIFT_RIGHT_3 = 1 << 3,
    STATE_ADD = 1 << 4,
    STATE_SUBTRACT = 1 << 5,
    STATE_MAP = 1 << 6,
    STATE_SCALE = 1 << 7,
    STATE_BIAS = 1 << 8,
    STATE_MAGNIFY = 1 << 9,
    STATE_MIRROR = 1 << 10,

    STATE_ARITHMETIC = STATE_MAP - 1,
    STATE_DEPTH = STATE_SCALE | STATE_BIAS,
    STATE_ZOOM = STATE_MAGNIFY | STATE_MIRROR,
};

/* The values of each axis. An operation that uses no client memory has GL_UNSIGNED_BYTE as its type
 * if it moves stencil alone, and GL_UNSIGNED_INT_24_8 if it moves depth too. */
extern const struct choice *const transfer_axes[TRANSFER_AXIS_COUNT];

struct transfer {
    const struct choice *on[TRANSFER_AXIS_COUNT]; /* NULL while it is being planned */
};

/* The parts of an operation's plan. Those after the first two each hold the transfers with some
 * pairs of values that are known to break real drivers, so that they hide no other pair. */
enum plan_part {
    PART_PLAIN,      /* with no pixel transfer state that the operation obeys */
    PART_WITH_STATE, /* with some */
    PART_FACE_BY_EXT,
    PART_SWAPPED_PACKED,
    PART_1D_ARRAY_IMAGE_HEIGHT,
    PART_CUBE_SKIP_IMAGES,
    PART_BOUNDED_DOWNLOAD, /* no case: see "GetnTexImage does nothing" in the driver findings */
    PART_1D_ARRAY_CLEAR,
    PART_COUNT
};

/* What a plan is for. */
struct transfer_scope {
    const struct sp_gl_info *info;
    enum operation operation;
    const struct surface_format *format; /* of the image, which may be the window's */
    enum plan_part part;
};

struct transfer_plan {
    struct transfer *items; /* the caller frees it */
    size_t count, capacity;
};

struct transfer_plan plan_transfers(const struct transfer_scope *scope);

/* A transfer is valid if the context allows it, GL defines its result, and it belongs to the part.
 * The first checks one value. The second checks each rule whose axes all have values. */
bool allows_value(const struct transfer_scope *scope, enum transfer_axis axis,
                  const struct choice *choice);
bool values_agree(const struct transfer_scope *scope, const struct transfer *transfer);

bool obeys_pixel_state(enum operation operation);
bool packs_pixels(enum operation operation);
bool unpacks_pixels(enum operation operation);
bool is_texture_target(GLenum target);
bool is_packed_type(GLenum type);
int layer_count(GLenum target); /* of the suite's textures */

#endif

/* The state tables (6.2), and the calls that work from them: enables, queries and the attribute
 * stacks. The model does the same for stencil state. */
#include "driver.h"

#include <math.h>
#include <string.h>

/* A UNIT is a float that integer queries scale to their whole range (6.1.2). */
enum type { CAPABILITY, BOOLEAN, INTEGER, FLOAT, UNIT };

/* Client state has its groups in the high word. */
#define CLIENT(bit) ((uint64_t)(bit) << 32)

struct variable {
    GLenum name;
    enum type type;
    uint64_t groups;
    size_t offset, size;
};

#define ROW(name, type, member, groups)                                                            \
    {                                                                                              \
        name, type, groups, offsetof(struct state, member), sizeof((struct state *)0)->member      \
    }
#define ENABLE(name, member, group) ROW(name, CAPABILITY, member, (group) | GL_ENABLE_BIT)
#define STORE(name, member)                                                                        \
    ROW(GL_PACK_##name, INTEGER, pack.member, CLIENT(GL_CLIENT_PIXEL_STORE_BIT)),                  \
        ROW(GL_UNPACK_##name, INTEGER, unpack.member, CLIENT(GL_CLIENT_PIXEL_STORE_BIT))
#define ARRAYS CLIENT(GL_CLIENT_VERTEX_ARRAY_BIT)

static const struct variable variables[] = {
    ENABLE(GL_DEPTH_TEST, depth_test, GL_DEPTH_BUFFER_BIT),
    ENABLE(GL_SCISSOR_TEST, scissor_test, GL_SCISSOR_BIT),
    ENABLE(GL_CULL_FACE, cull_face, GL_POLYGON_BIT),
    ENABLE(GL_ALPHA_TEST, alpha_test, GL_COLOR_BUFFER_BIT),
    ENABLE(GL_BLEND, blend, GL_COLOR_BUFFER_BIT),
    ENABLE(GL_COLOR_LOGIC_OP, logic_op_on, GL_COLOR_BUFFER_BIT),
    ENABLE(GL_DITHER, dither, GL_COLOR_BUFFER_BIT),
    ENABLE(GL_POLYGON_OFFSET_FILL, offset_fill, GL_POLYGON_BIT),
    ENABLE(GL_POLYGON_OFFSET_LINE, offset_line, GL_POLYGON_BIT),
    ENABLE(GL_POLYGON_OFFSET_POINT, offset_point, GL_POLYGON_BIT),
    ENABLE(GL_POLYGON_SMOOTH, polygon_smooth, GL_POLYGON_BIT),
    ENABLE(GL_POLYGON_STIPPLE, polygon_stipple, GL_POLYGON_BIT),
    ENABLE(GL_LINE_SMOOTH, line_smooth, GL_LINE_BIT),
    ENABLE(GL_LINE_STIPPLE, line_stipple, GL_LINE_BIT),
    ENABLE(GL_POINT_SMOOTH, point_smooth, GL_POINT_BIT),
    ENABLE(GL_LIGHTING, lighting, GL_LIGHTING_BIT),
    ENABLE(GL_FOG, fog, GL_FOG_BIT),
    ENABLE(GL_TEXTURE_1D, texture_1d, GL_TEXTURE_BIT),
    ENABLE(GL_TEXTURE_2D, texture_2d, GL_TEXTURE_BIT),
    ENABLE(GL_NORMALIZE, normalize, GL_TRANSFORM_BIT),
    ENABLE(GL_CLIP_PLANE0, clip_plane_on[0], GL_TRANSFORM_BIT),
    ENABLE(GL_CLIP_PLANE1, clip_plane_on[1], GL_TRANSFORM_BIT),
    ENABLE(GL_CLIP_PLANE2, clip_plane_on[2], GL_TRANSFORM_BIT),
    ENABLE(GL_CLIP_PLANE3, clip_plane_on[3], GL_TRANSFORM_BIT),
    ENABLE(GL_CLIP_PLANE4, clip_plane_on[4], GL_TRANSFORM_BIT),
    ENABLE(GL_CLIP_PLANE5, clip_plane_on[5], GL_TRANSFORM_BIT),
    ROW(GL_CURRENT_COLOR, UNIT, colour, GL_CURRENT_BIT),
    ROW(GL_CURRENT_RASTER_POSITION, FLOAT, raster_position, GL_CURRENT_BIT),
    ROW(GL_CURRENT_RASTER_COLOR, UNIT, raster_colour, GL_CURRENT_BIT),
    ROW(GL_CURRENT_RASTER_POSITION_VALID, BOOLEAN, raster_valid, GL_CURRENT_BIT),
    ROW(GL_COLOR_WRITEMASK, BOOLEAN, colour_mask, GL_COLOR_BUFFER_BIT),
    ROW(GL_COLOR_CLEAR_VALUE, UNIT, clear_colour, GL_COLOR_BUFFER_BIT),
    ROW(GL_ALPHA_TEST_FUNC, INTEGER, alpha_func, GL_COLOR_BUFFER_BIT),
    ROW(GL_ALPHA_TEST_REF, UNIT, alpha_ref, GL_COLOR_BUFFER_BIT),
    ROW(GL_BLEND_SRC, INTEGER, blend_source, GL_COLOR_BUFFER_BIT),
    ROW(GL_BLEND_DST, INTEGER, blend_destination, GL_COLOR_BUFFER_BIT),
    ROW(GL_LOGIC_OP_MODE, INTEGER, logic_op, GL_COLOR_BUFFER_BIT),
    ROW(GL_DRAW_BUFFER, INTEGER, draw_buffer, GL_COLOR_BUFFER_BIT),
    ROW(GL_DEPTH_FUNC, INTEGER, depth_func, GL_DEPTH_BUFFER_BIT),
    ROW(GL_DEPTH_WRITEMASK, BOOLEAN, depth_mask, GL_DEPTH_BUFFER_BIT),
    ROW(GL_DEPTH_CLEAR_VALUE, UNIT, clear_depth, GL_DEPTH_BUFFER_BIT),
    ROW(GL_DEPTH_RANGE, UNIT, depth_range, GL_VIEWPORT_BIT),
    ROW(GL_VIEWPORT, INTEGER, viewport, GL_VIEWPORT_BIT),
    ROW(GL_SCISSOR_BOX, INTEGER, scissor, GL_SCISSOR_BIT),
    ROW(GL_POINT_SIZE, FLOAT, point_size, GL_POINT_BIT),
    ROW(GL_LINE_WIDTH, FLOAT, line_width, GL_LINE_BIT),
    ROW(GL_CULL_FACE_MODE, INTEGER, cull_mode, GL_POLYGON_BIT),
    ROW(GL_FRONT_FACE, INTEGER, front_face, GL_POLYGON_BIT),
    ROW(GL_POLYGON_MODE, INTEGER, polygon_mode, GL_POLYGON_BIT),
    ROW(GL_POLYGON_OFFSET_FACTOR, FLOAT, offset_factor, GL_POLYGON_BIT),
    ROW(GL_POLYGON_OFFSET_UNITS, FLOAT, offset_units, GL_POLYGON_BIT),
    ROW(GL_SHADE_MODEL, INTEGER, shade_model, GL_LIGHTING_BIT),
    ROW(GL_MATRIX_MODE, INTEGER, matrix_mode, GL_TRANSFORM_BIT),
    ROW(GL_LIST_BASE, INTEGER, list_base, GL_LIST_BIT),
    ROW(GL_READ_BUFFER, INTEGER, read_buffer, GL_PIXEL_MODE_BIT),
    ROW(GL_ZOOM_X, FLOAT, zoom_x, GL_PIXEL_MODE_BIT),
    ROW(GL_ZOOM_Y, FLOAT, zoom_y, GL_PIXEL_MODE_BIT),
    ROW(GL_INDEX_SHIFT, INTEGER, index_shift, GL_PIXEL_MODE_BIT),
    ROW(GL_INDEX_OFFSET, INTEGER, index_offset, GL_PIXEL_MODE_BIT),
    ROW(GL_MAP_STENCIL, INTEGER, map_stencil, GL_PIXEL_MODE_BIT),
    STORE(SWAP_BYTES, swap_bytes),
    STORE(LSB_FIRST, lsb_first),
    STORE(ROW_LENGTH, row_length),
    STORE(SKIP_ROWS, skip_rows),
    STORE(SKIP_PIXELS, skip_pixels),
    STORE(ALIGNMENT, alignment),
    ROW(GL_VERTEX_ARRAY, CAPABILITY, vertex_array.enabled, ARRAYS),
    ROW(GL_VERTEX_ARRAY_SIZE, INTEGER, vertex_array.size, ARRAYS),
    ROW(GL_VERTEX_ARRAY_TYPE, INTEGER, vertex_array.type, ARRAYS),
    ROW(GL_VERTEX_ARRAY_STRIDE, INTEGER, vertex_array.stride, ARRAYS),
    ROW(GL_COLOR_ARRAY, CAPABILITY, colour_array.enabled, ARRAYS),
    ROW(GL_COLOR_ARRAY_SIZE, INTEGER, colour_array.size, ARRAYS),
    ROW(GL_COLOR_ARRAY_TYPE, INTEGER, colour_array.type, ARRAYS),
    ROW(GL_COLOR_ARRAY_STRIDE, INTEGER, colour_array.stride, ARRAYS),
};

static const struct variable *const variables_end =
    variables + sizeof variables / sizeof *variables;

static const struct variable *find_variable(GLenum name)
{
    for (const struct variable *variable = variables; variable < variables_end; variable++) {
        if (variable->name == name)
            return variable;
    }
    return NULL;
}

static void set_enabled(struct context *context, const struct command *command)
{
    const struct variable *variable = find_variable(command->words[0].u);
    if (variable && variable->groups & GL_ENABLE_BIT)
        *((GLboolean *)&context->state + variable->offset) = command->words[1].i != 0;
    else
        sref_set_enabled(&context->state.stencil, command->words[0].u, command->words[1].i);
}

void glEnable(GLenum cap)
{
    SUBMIT(set_enabled, {.u = cap}, {true});
}

void glDisable(GLenum cap)
{
    SUBMIT(set_enabled, {.u = cap}, {false});
}

struct answer {
    enum type type;
    int count;
    double values[16];
};

static bool answer_constant(const struct context *context, GLenum name, struct answer *answer)
{
    const struct {
        GLenum name;
        GLint first, second; /* a second of 0 is none */
    } constants[] = {
        {GL_RED_BITS, 8, 0},
        {GL_GREEN_BITS, 8, 0},
        {GL_BLUE_BITS, 8, 0},
        {GL_ALPHA_BITS, 8, 0},
        {GL_DEPTH_BITS, context->draw->depth ? DEPTH_BITS : 0, 0},
        {GL_RGBA_MODE, GL_TRUE, 0},
        {GL_DOUBLEBUFFER, GL_FALSE, 0},
        {GL_SUBPIXEL_BITS, SUBPIXEL_BITS, 0},
        {GL_MAX_VIEWPORT_DIMS, MAX_SIZE, MAX_SIZE},
        {GL_POINT_SIZE_RANGE, 1, MAX_POINT_SIZE},
        {GL_LINE_WIDTH_RANGE, 1, MAX_POINT_SIZE},
        {GL_MAX_LIST_NESTING, MAX_LIST_NESTING, 0},
        {GL_MAX_ATTRIB_STACK_DEPTH, ATTRIB_STACK_DEPTH, 0},
        {GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, ATTRIB_STACK_DEPTH, 0},
        {GL_MAX_MODELVIEW_STACK_DEPTH, MATRIX_STACK_DEPTH, 0},
        {GL_MAX_PROJECTION_STACK_DEPTH, MATRIX_STACK_DEPTH, 0},
        {GL_MAX_PIXEL_MAP_TABLE, MAX_PIXEL_MAP, 0},
        {GL_PIXEL_MAP_S_TO_S_SIZE, context->stencil_map_size, 0},
        {GL_ATTRIB_STACK_DEPTH, context->attribs.depth, 0},
        {GL_CLIENT_ATTRIB_STACK_DEPTH, context->client_attribs.depth, 0},
        {GL_MODELVIEW_STACK_DEPTH, context->matrices[0].top + 1, 0},
        {GL_PROJECTION_STACK_DEPTH, context->matrices[1].top + 1, 0},
        {GL_LIST_INDEX, context->list_index, 0},
        {GL_LIST_MODE, context->list_mode, 0},
        {GL_RENDER_MODE, context->reports.mode, 0},
        {GL_NAME_STACK_DEPTH, context->reports.name_count, 0},
        {GL_MAX_NAME_STACK_DEPTH, NAME_STACK_DEPTH, 0},
        {GL_MAX_CLIP_PLANES, CLIP_PLANE_COUNT, 0},
    };
    for (size_t i = 0; i < sizeof constants / sizeof *constants; i++) {
        if (constants[i].name == name) {
            *answer = (struct answer){
                INTEGER, constants[i].second ? 2 : 1, {constants[i].first, constants[i].second}};
            return true;
        }
    }
    return false;
}

static struct answer load_answer(enum type type, const void *from, size_t size)
{
    GLenum stored = type <= BOOLEAN ? GL_UNSIGNED_BYTE : type == INTEGER ? GL_INT : GL_FLOAT;
    struct answer answer = {.type = type};
    for (size_t at = 0; at < size; at += type_size(stored))
        answer.values[answer.count++] = load_number(stored, (const char *)from + at);
    return answer;
}

/* It has no values if the query raises an error. */
static struct answer query(GLenum name)
{
    struct context *context = context_outside_begin();
    const struct variable *variable = find_variable(name);
    struct answer answer = {.count = 0};
    int64_t value = 0;
    if (!context || answer_constant(context, name, &answer))
        return answer;
    if (variable)
        return load_answer(variable->type, (char *)&context->state + variable->offset,
                           variable->size);
    if (name >= GL_MODELVIEW_MATRIX && name <= GL_TEXTURE_MATRIX) {
        const struct matrix_stack *stack = &context->matrices[name - GL_MODELVIEW_MATRIX];
        return load_answer(FLOAT, stack->matrices[stack->top], sizeof *stack->matrices);
    }
    if (sref_get(&context->state.stencil, context->draw->stencil_bits, name, &value))
        return answer;
    bool is_enable = name == GL_STENCIL_TEST || name == GL_STENCIL_TEST_TWO_SIDE_EXT;
    return (struct answer){is_enable ? CAPABILITY : INTEGER, 1, {(double)value}};
}

GLboolean glIsEnabled(GLenum cap)
{
    struct answer answer = query(cap);
    return answer.count && require(current_context(), answer.type == CAPABILITY, GL_INVALID_ENUM) &&
           answer.values[0] != 0;
}

void glGetBooleanv(GLenum pname, GLboolean *params)
{
    struct answer answer = query(pname);
    for (int i = 0; i < answer.count; i++)
        params[i] = answer.values[i] != 0;
}

void glGetIntegerv(GLenum pname, GLint *params)
{
    struct answer answer = query(pname);
    for (int i = 0; i < answer.count; i++) {
        double value = answer.values[i] * (answer.type == UNIT ? INT32_MAX : 1);
        /* A mask keeps its bits, as later versions spell out. */
        params[i] = answer.type == INTEGER ? (GLint)(GLuint)(int64_t)value
                                           : (GLint)lrint(fmax(fmin(value, INT32_MAX), INT32_MIN));
    }
}

void glGetFloatv(GLenum pname, GLfloat *params)
{
    struct answer answer = query(pname);
    for (int i = 0; i < answer.count; i++)
        params[i] = (GLfloat)answer.values[i];
}

void glGetDoublev(GLenum pname, GLdouble *params)
{
    struct answer answer = query(pname);
    for (int i = 0; i < answer.count; i++)
        params[i] = answer.values[i];
}

static void push(struct context *context, struct attrib_stack *stack, GLbitfield mask)
{
    if (!require(context, stack->depth < ATTRIB_STACK_DEPTH, GL_STACK_OVERFLOW))
        return;
    stack->entries[stack->depth].mask = mask;
    stack->entries[stack->depth++].state = context->state;
}

static void pop(struct context *context, struct attrib_stack *stack)
{
    if (!require(context, stack->depth > 0, GL_STACK_UNDERFLOW))
        return;
    GLbitfield mask = stack->entries[--stack->depth].mask;
    const struct state *saved = &stack->entries[stack->depth].state;
    uint64_t groups = stack == &context->client_attribs ? CLIENT(mask) : mask;
    for (const struct variable *variable = variables; variable < variables_end; variable++) {
        if (variable->groups & groups)
            memcpy((char *)&context->state + variable->offset,
                   (const char *)saved + variable->offset, variable->size);
    }
    if (groups & GL_POLYGON_STIPPLE_BIT)
        memcpy(context->state.stipple, saved->stipple, sizeof saved->stipple);
    if (groups & GL_TRANSFORM_BIT)
        memcpy(context->state.clip_planes, saved->clip_planes, sizeof saved->clip_planes);
    if (groups & ARRAYS) {
        context->state.vertex_array.pointer = saved->vertex_array.pointer;
        context->state.colour_array.pointer = saved->colour_array.pointer;
    }
    sref_pop_attrib(&context->state.stencil, &saved->stencil, (uint32_t)groups);
}

static void push_attrib(struct context *context, const struct command *command)
{
    push(context, &context->attribs, command->words[0].u);
}

static void pop_attrib(struct context *context, const struct command *command)
{
    (void)command;
    pop(context, &context->attribs);
}

void glPushAttrib(GLbitfield mask)
{
    SUBMIT(push_attrib, {.u = mask});
}

void glPopAttrib(void)
{
    SUBMIT(pop_attrib, {0});
}

void glPushClientAttrib(GLbitfield mask)
{
    struct context *context = context_outside_begin();
    if (context)
        push(context, &context->client_attribs, mask);
}

void glPopClientAttrib(void)
{
    struct context *context = context_outside_begin();
    if (context)
        pop(context, &context->client_attribs);
}

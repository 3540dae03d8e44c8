/* The calls that do no more than check their arguments and store them. */
#include "driver.h"

#include <math.h>
#include <string.h>

static void run_store(struct context *context, const struct command *command)
{
    memcpy((char *)&context->state + command->words[0].u, command->data, command->data_size);
}

static void store(size_t offset, const void *value, size_t size)
{
    submit(&(struct command){run_store, {{.u = (GLuint)offset}}, value, size, false});
}

/* Stores values of a type in a member of the state. */
#define STORE(type, member, ...)                                                                   \
    store(offsetof(struct state, member), (const type[]){__VA_ARGS__},                             \
          sizeof(const type[]){__VA_ARGS__})

static bool accept(bool valid, GLenum error)
{
    if (!valid)
        submit_error(error);
    return valid;
}

static bool accept_range(GLenum value, GLenum first, GLenum last)
{
    return accept(value >= first && value <= last, GL_INVALID_ENUM);
}

static bool accept_face(GLenum face)
{
    return accept(face == GL_FRONT || face == GL_BACK || face == GL_FRONT_AND_BACK,
                  GL_INVALID_ENUM);
}

/* A pbuffer has one colour buffer, which answers to each of these names. */
static bool accept_buffer(GLenum buffer)
{
    return accept(buffer == GL_FRONT_LEFT || buffer == GL_BACK_LEFT || buffer == GL_LEFT ||
                      buffer == GL_FRONT || buffer == GL_BACK || buffer == GL_FRONT_AND_BACK,
                  GL_INVALID_ENUM);
}

static GLfloat unit(double value)
{
    return (GLfloat)clamp_unit(value);
}

void glAlphaFunc(GLenum func, GLclampf ref)
{
    if (accept_range(func, GL_NEVER, GL_ALWAYS)) {
        STORE(GLenum, alpha_func, func);
        STORE(GLfloat, alpha_ref, unit(ref));
    }
}

static bool is_factor(GLenum factor)
{
    return factor <= GL_ONE || (factor >= GL_SRC_COLOR && factor <= GL_SRC_ALPHA_SATURATE);
}

void glBlendFunc(GLenum sfactor, GLenum dfactor)
{
    if (accept(is_factor(sfactor) && is_factor(dfactor), GL_INVALID_ENUM)) {
        STORE(GLenum, blend_source, sfactor);
        STORE(GLenum, blend_destination, dfactor);
    }
}

void glLogicOp(GLenum opcode)
{
    if (accept_range(opcode, GL_CLEAR, GL_SET))
        STORE(GLenum, logic_op, opcode);
}

void glColorMask(GLboolean red, GLboolean green, GLboolean blue, GLboolean alpha)
{
    STORE(GLboolean, colour_mask, red != 0, green != 0, blue != 0, alpha != 0);
}

void glClearColor(GLclampf red, GLclampf green, GLclampf blue, GLclampf alpha)
{
    STORE(GLfloat, clear_colour, unit(red), unit(green), unit(blue), unit(alpha));
}

void glDrawBuffer(GLenum mode)
{
    if (mode == GL_NONE || accept_buffer(mode))
        STORE(GLenum, draw_buffer, mode);
}

void glReadBuffer(GLenum mode)
{
    if (accept_buffer(mode))
        STORE(GLenum, read_buffer, mode);
}

void glDepthFunc(GLenum func)
{
    if (accept_range(func, GL_NEVER, GL_ALWAYS))
        STORE(GLenum, depth_func, func);
}

void glDepthMask(GLboolean flag)
{
    STORE(GLboolean, depth_mask, flag != 0);
}

void glClearDepth(GLclampd depth)
{
    STORE(GLfloat, clear_depth, unit(depth));
}

void glDepthRange(GLclampd near_val, GLclampd far_val)
{
    STORE(GLfloat, depth_range, unit(near_val), unit(far_val));
}

void glViewport(GLint x, GLint y, GLsizei width, GLsizei height)
{
    if (accept(width >= 0 && height >= 0, GL_INVALID_VALUE))
        STORE(GLint, viewport, x, y, width < MAX_SIZE ? width : MAX_SIZE,
              height < MAX_SIZE ? height : MAX_SIZE);
}

void glScissor(GLint x, GLint y, GLsizei width, GLsizei height)
{
    if (accept(width >= 0 && height >= 0, GL_INVALID_VALUE))
        STORE(GLint, scissor, x, y, width, height);
}

void glPointSize(GLfloat size)
{
    if (accept(size > 0, GL_INVALID_VALUE))
        STORE(GLfloat, point_size, size);
}

void glLineWidth(GLfloat width)
{
    if (accept(width > 0, GL_INVALID_VALUE))
        STORE(GLfloat, line_width, width);
}

void glCullFace(GLenum mode)
{
    if (accept_face(mode))
        STORE(GLenum, cull_mode, mode);
}

void glFrontFace(GLenum mode)
{
    if (accept_range(mode, GL_CW, GL_CCW))
        STORE(GLenum, front_face, mode);
}

void glPolygonMode(GLenum face, GLenum mode)
{
    if (!accept_face(face) || !accept_range(mode, GL_POINT, GL_FILL))
        return;
    if (face != GL_BACK)
        STORE(GLenum, polygon_mode[0], mode);
    if (face != GL_FRONT)
        STORE(GLenum, polygon_mode[1], mode);
}

void glPolygonOffset(GLfloat factor, GLfloat units)
{
    STORE(GLfloat, offset_factor, factor);
    STORE(GLfloat, offset_units, units);
}

void glShadeModel(GLenum mode)
{
    if (accept_range(mode, GL_FLAT, GL_SMOOTH))
        STORE(GLenum, shade_model, mode);
}

void glMatrixMode(GLenum mode)
{
    if (accept_range(mode, GL_MODELVIEW, GL_TEXTURE))
        STORE(GLenum, matrix_mode, mode);
}

void glListBase(GLuint base)
{
    STORE(GLuint, list_base, base);
}

void glPixelZoom(GLfloat xfactor, GLfloat yfactor)
{
    STORE(GLfloat, zoom_x, xfactor);
    STORE(GLfloat, zoom_y, yfactor);
}

/* Only what acts on stencil indices is offered. */
void glPixelTransferi(GLenum pname, GLint param)
{
    if (pname == GL_INDEX_SHIFT)
        STORE(GLint, index_shift, param);
    else if (pname == GL_INDEX_OFFSET)
        STORE(GLint, index_offset, param);
    else if (accept(pname == GL_MAP_STENCIL, GL_INVALID_ENUM))
        STORE(GLint, map_stencil, param != 0);
}

void glPixelTransferf(GLenum pname, GLfloat param)
{
    glPixelTransferi(pname, pname == GL_MAP_STENCIL ? param != 0 : (GLint)lrintf(param));
}

void glPixelStorei(GLenum pname, GLint param)
{
    struct context *context = context_outside_begin();
    bool pack = pname >= GL_PACK_SWAP_BYTES;
    GLenum index = pname - (pack ? GL_PACK_SWAP_BYTES : GL_UNPACK_SWAP_BYTES);
    if (!context || !require(context, index < 6, GL_INVALID_ENUM))
        return;
    struct pixel_store *to = pack ? &context->state.pack : &context->state.unpack;
    GLint *const members[] = {&to->swap_bytes, &to->lsb_first,   &to->row_length,
                              &to->skip_rows,  &to->skip_pixels, &to->alignment};
    bool is_flag = index < 2, is_alignment = param == 1 || param == 2 || param == 4 || param == 8;
    if (require(context, members[index] == &to->alignment ? is_alignment : is_flag || param >= 0,
                GL_INVALID_VALUE))
        *members[index] = is_flag ? param != 0 : param;
}

static void set_stencil_map(struct context *context, const struct command *command)
{
    context->stencil_map_size = (GLint)(command->data_size / sizeof(GLuint));
    memcpy(context->stencil_map, command->data, command->data_size);
}

static void pixel_map(GLenum map, GLsizei size, GLenum type, const void *values)
{
    GLuint entries[MAX_PIXEL_MAP];
    if (!accept(map == GL_PIXEL_MAP_S_TO_S, GL_INVALID_ENUM) ||
        !accept(size > 0 && size <= MAX_PIXEL_MAP && !(size & (size - 1)), GL_INVALID_VALUE))
        return;
    for (GLsizei i = 0; i < size; i++)
        entries[i] = (GLuint)llrint(load_number(type, (const char *)values + i * type_size(type)));
    submit(&(struct command){set_stencil_map, .data = entries, .data_size = size * sizeof(GLuint)});
}

void glPixelMapuiv(GLenum map, GLsizei mapsize, const GLuint *values)
{
    pixel_map(map, mapsize, GL_UNSIGNED_INT, values);
}

void glPixelMapusv(GLenum map, GLsizei mapsize, const GLushort *values)
{
    pixel_map(map, mapsize, GL_UNSIGNED_SHORT, values);
}

void glPixelMapfv(GLenum map, GLsizei mapsize, const GLfloat *values)
{
    pixel_map(map, mapsize, GL_FLOAT, values);
}

/* Vertices, one by one (2.7) and from arrays (2.8), and the raster position (2.12). */
#include "render/render.h"

static void begin(struct context *context, const struct command *command)
{
    if (!require(context, command->words[0].u <= GL_POLYGON, GL_INVALID_ENUM))
        return;
    sref_begin(&context->state.stencil);
    context->primitive = command->words[0].u;
    context->vertex_count = 0;
}

static void end(struct context *context, const struct command *command)
{
    (void)command;
    if (sref_end(&context->state.stencil) == SREF_NO_ERROR)
        draw_primitives(context, context->primitive, context->vertices, context->vertex_count);
}

void glBegin(GLenum mode)
{
    SUBMIT(begin, {.u = mode});
}

void glEnd(void)
{
    submit(&(struct command){end, .inside_begin = true});
}

static void add_vertex(struct context *context, const struct command *command)
{
    if (!context->state.stencil.in_begin_end)
        return;
    struct vertex *vertices = make_room(context, context->vertices, context->vertex_count,
                                        &context->vertex_capacity, sizeof *vertices);
    if (!vertices)
        return;
    context->vertices = vertices;
    vertices[context->vertex_count++] = transform_vertex(context, command->words);
}

static void set_colour(struct context *context, const struct command *command)
{
    for (int i = 0; i < 4; i++)
        context->state.colour[i] = command->words[i].f;
}

static void set_raster_position(struct context *context, const struct command *command)
{
    struct state *state = &context->state;
    struct vertex vertex = transform_vertex(context, command->words);
    state->raster_valid = is_in_view(&vertex);
    if (!state->raster_valid)
        return;
    vertex = to_window(context, vertex);
    for (int i = 0; i < 4; i++) {
        state->raster_position[i] = (GLfloat)vertex.position[i];
        state->raster_colour[i] = (GLfloat)vertex.colour[i];
    }
}

/* Submits `size` numbers, made up to four with 0, 0 and 1. */
static void submit_vector(void (*run)(struct context *, const struct command *), int size,
                          GLenum type, const void *numbers)
{
    struct command command = {run, {[3].f = 1}, .inside_begin = run != set_raster_position};
    for (int i = 0; i < size; i++) {
        double number = load_number(type, (const char *)numbers + i * type_size(type));
        command.words[i].f = (GLfloat)(run == set_colour ? normalise(type, number) : number);
    }
    submit(&command);
}

/* clang-format off */
#define VECTOR_CALL(name, run, size, type, enum_type, parameters, ...)                             \
    void name parameters { submit_vector(run, size, enum_type, (const type[]){__VA_ARGS__}); }     \
    void name##v(const type v[]) { submit_vector(run, size, enum_type, v); }
#define POSITIONS(name, run, suffix, type, enum_type)                                              \
    VECTOR_CALL(name##2##suffix, run, 2, type, enum_type, (type x, type y), x, y)                  \
    VECTOR_CALL(name##3##suffix, run, 3, type, enum_type, (type x, type y, type z), x, y, z)       \
    VECTOR_CALL(name##4##suffix, run, 4, type, enum_type, (type x, type y, type z, type w),        \
                x, y, z, w)
#define COLOURS(suffix, type, enum_type)                                                           \
    VECTOR_CALL(glColor3##suffix, set_colour, 3, type, enum_type,                                  \
                (type red, type green, type blue), red, green, blue)                               \
    VECTOR_CALL(glColor4##suffix, set_colour, 4, type, enum_type,                                  \
                (type red, type green, type blue, type alpha), red, green, blue, alpha)
#define EVERY_CALL(suffix, type, enum_type)                                                        \
    POSITIONS(glVertex, add_vertex, suffix, type, enum_type)                                       \
    POSITIONS(glRasterPos, set_raster_position, suffix, type, enum_type)                           \
    COLOURS(suffix, type, enum_type)                                                               \
    void glRect##suffix(type x1, type y1, type x2, type y2)                                        \
    { SUBMIT(rectangle, {.f = (GLfloat)x1}, {.f = (GLfloat)y1}, {.f = (GLfloat)x2},                \
             {.f = (GLfloat)y2}); }
/* clang-format on */

static void rectangle(struct context *context, const struct command *command)
{
    struct vertex corners[4];
    for (int i = 0; i < 4; i++) {
        const union word corner[4] = {command->words[i == 1 || i == 2 ? 2 : 0],
                                      command->words[i < 2 ? 1 : 3],
                                      {.f = 0},
                                      {.f = 1}};
        corners[i] = transform_vertex(context, corner);
    }
    draw_primitives(context, GL_POLYGON, corners, 4);
}

EVERY_CALL(s, GLshort, GL_SHORT)
EVERY_CALL(i, GLint, GL_INT)
EVERY_CALL(f, GLfloat, GL_FLOAT)
EVERY_CALL(d, GLdouble, GL_DOUBLE)
COLOURS(b, GLbyte, GL_BYTE)
COLOURS(ub, GLubyte, GL_UNSIGNED_BYTE)
COLOURS(us, GLushort, GL_UNSIGNED_SHORT)
COLOURS(ui, GLuint, GL_UNSIGNED_INT)

static struct array *find_array(GLenum name)
{
    struct context *context = context_outside_begin();
    if (!context ||
        !require(context, name == GL_VERTEX_ARRAY || name == GL_COLOR_ARRAY, GL_INVALID_ENUM))
        return NULL;
    return name == GL_VERTEX_ARRAY ? &context->state.vertex_array : &context->state.colour_array;
}

void glEnableClientState(GLenum cap)
{
    struct array *array = find_array(cap);
    if (array)
        array->enabled = GL_TRUE;
}

void glDisableClientState(GLenum cap)
{
    /* The arrays that this driver lacks are off already. */
    bool lacking = cap >= GL_NORMAL_ARRAY && cap <= GL_EDGE_FLAG_ARRAY && cap != GL_COLOR_ARRAY;
    struct array *array = lacking ? NULL : find_array(cap);
    if (array)
        array->enabled = GL_FALSE;
}

static void set_pointer(GLenum name, GLint size, GLenum type, GLsizei stride, const void *pointer)
{
    struct array *array = find_array(name);
    if (array && require(current_context(), type_size(type), GL_INVALID_ENUM) &&
        require(current_context(),
                size >= (name == GL_COLOR_ARRAY ? 3 : 2) && size <= 4 && stride >= 0,
                GL_INVALID_VALUE))
        *array = (struct array){size, (GLint)type, stride, array->enabled, pointer};
}

void glVertexPointer(GLint size, GLenum type, GLsizei stride, const GLvoid *ptr)
{
    set_pointer(GL_VERTEX_ARRAY, size, type, stride, ptr);
}

void glColorPointer(GLint size, GLenum type, GLsizei stride, const GLvoid *ptr)
{
    set_pointer(GL_COLOR_ARRAY, size, type, stride, ptr);
}

void glGetPointerv(GLenum pname, GLvoid **params)
{
    const struct array *array = find_array(pname == GL_VERTEX_ARRAY_POINTER  ? GL_VERTEX_ARRAY
                                           : pname == GL_COLOR_ARRAY_POINTER ? GL_COLOR_ARRAY
                                                                             : GL_NONE);
    if (array)
        *params = (void *)array->pointer;
}

static void submit_element(void (*run)(struct context *, const struct command *),
                           const struct array *array, size_t index)
{
    size_t stride = array->stride ? (size_t)array->stride : array->size * type_size(array->type);
    if (array->enabled)
        submit_vector(run, array->size, array->type, (const char *)array->pointer + index * stride);
}

void glArrayElement(GLint i)
{
    const struct context *context = current_context();
    if (context) {
        submit_element(set_colour, &context->state.colour_array, (GLuint)i);
        submit_element(add_vertex, &context->state.vertex_array, (GLuint)i);
    }
}

static bool begin_arrays(GLenum mode, GLsizei count)
{
    if (!context_outside_begin())
        return false;
    if (mode > GL_POLYGON || count < 0) {
        submit_error(count < 0 ? GL_INVALID_VALUE : GL_INVALID_ENUM);
        return false;
    }
    glBegin(mode);
    return true;
}

void glDrawArrays(GLenum mode, GLint first, GLsizei count)
{
    if (!begin_arrays(mode, first < 0 ? -1 : count))
        return;
    for (GLsizei i = 0; i < count; i++)
        glArrayElement(first + i);
    glEnd();
}

void glDrawElements(GLenum mode, GLsizei count, GLenum type, const GLvoid *indices)
{
    if (type != GL_UNSIGNED_BYTE && type != GL_UNSIGNED_SHORT && type != GL_UNSIGNED_INT) {
        submit_error(GL_INVALID_ENUM);
        return;
    }
    if (!begin_arrays(mode, count))
        return;
    for (GLsizei i = 0; i < count; i++)
        glArrayElement(
            (GLint)(GLuint)load_number(type, (const char *)indices + i * type_size(type)));
    glEnd();
}

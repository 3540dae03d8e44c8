/* Contexts, errors, and small things that the whole driver uses. */
#include "driver.h"

#include <stdlib.h>
#include <string.h>

static const struct state initial_state = {
    .colour_mask = {GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE},
    .depth_mask = GL_TRUE,
    .raster_valid = GL_TRUE,
    .colour = {1, 1, 1, 1},
    .raster_position = {0, 0, 0, 1},
    .raster_colour = {1, 1, 1, 1},
    .clear_depth = 1,
    .depth_range = {0, 1},
    .point_size = 1,
    .line_width = 1,
    .zoom_x = 1,
    .zoom_y = 1,
    .alpha_func = GL_ALWAYS,
    .blend_source = GL_ONE,
    .blend_destination = GL_ZERO,
    .logic_op = GL_COPY,
    .depth_func = GL_LESS,
    .cull_mode = GL_BACK,
    .front_face = GL_CCW,
    .polygon_mode = {GL_FILL, GL_FILL},
    .shade_model = GL_SMOOTH,
    .matrix_mode = GL_MODELVIEW,
    .draw_buffer = GL_BACK,
    .read_buffer = GL_BACK,
    .pack.alignment = 4,
    .unpack.alignment = 4,
    .vertex_array = {.size = 4, .type = GL_FLOAT},
    .colour_array = {.size = 4, .type = GL_FLOAT},
    .dither = GL_TRUE,
};

struct context *context_create(struct context *share)
{
    struct context *context = calloc(1, sizeof *context);
    struct lists *lists = context ? lists_share(share ? share->lists : NULL) : NULL;
    if (!lists) {
        free(context);
        return NULL;
    }
    context->lists = lists;
    context->state = initial_state;
    context->state.stencil =
        sref_state_initial(SREF_FEATURE_WRAP | SREF_FEATURE_TWO_SIDE | SREF_FEATURE_ATI_SEPARATE);
    memset(context->state.stipple, 0xff, sizeof context->state.stipple);
    context->reports.mode = GL_RENDER;
    context->stencil_map_size = 1;
    for (int mode = 0; mode < 3; mode++) {
        for (int i = 0; i < 4; i++)
            context->matrices[mode].matrices[0][5 * i] = 1;
    }
    return context;
}

void context_destroy(struct context *context)
{
    lists_release(context);
    free(context->vertices);
    free(context);
}

void raise_error(struct context *context, GLenum error)
{
    if (context->state.stencil.error == SREF_NO_ERROR)
        context->state.stencil.error = (enum sref_error)error;
}

bool require(struct context *context, bool condition, GLenum error)
{
    if (!condition)
        raise_error(context, error);
    return condition;
}

struct context *context_outside_begin(void)
{
    struct context *context = current_context();
    if (!context || !require(context, !context->state.stencil.in_begin_end, GL_INVALID_OPERATION))
        return NULL;
    return context;
}

void *make_room(struct context *context, void *array, size_t count, size_t *capacity, size_t size)
{
    if (count < *capacity)
        return array;
    size_t more = 2 * count + 16;
    void *larger = realloc(array, more * size);
    if (require(context, larger, GL_OUT_OF_MEMORY))
        *capacity = more;
    return larger;
}

double clamp_unit(double value)
{
    return value > 1 ? 1 : value > 0 ? value : 0;
}

size_t type_size(GLenum type)
{
    static const size_t sizes[] = {1, 1, 2, 2, 4, 4, 4};
    return type == GL_DOUBLE ? 8 : type >= GL_BYTE && type <= GL_FLOAT ? sizes[type - GL_BYTE] : 0;
}

double load_number(GLenum type, const void *from)
{
    union {
        GLbyte b;
        GLubyte ub;
        GLshort s;
        GLushort us;
        GLint i;
        GLuint ui;
        GLfloat f;
        GLdouble d;
    } number = {.d = 0};
    memcpy(&number, from, type_size(type));
    const double values[] = {number.b, number.ub, number.s, number.us,
                             number.i, number.ui, number.f};
    return type == GL_DOUBLE ? number.d : values[type - GL_BYTE];
}

double normalise(GLenum type, double number)
{
    if (type == GL_FLOAT || type == GL_DOUBLE)
        return number;
    bool is_signed = type == GL_BYTE || type == GL_SHORT || type == GL_INT;
    return (is_signed ? 2 * number + 1 : number) / (double)((1ULL << 8 * type_size(type)) - 1);
}

GLenum glGetError(void)
{
    struct context *context = current_context();
    return context ? sref_get_error(&context->state.stencil) : GL_NO_ERROR;
}

const GLubyte *glGetString(GLenum name)
{
    static const char *const strings[] = {
        "stencilproof", "stencilproof reference", ("1.1 stencilproof " STENCILPROOF_VERSION),
        "GL_ATI_separate_stencil GL_EXT_stencil_two_side GL_EXT_stencil_wrap"};
    struct context *context = context_outside_begin();
    if (!context || !require(context, name >= GL_VENDOR && name <= GL_EXTENSIONS, GL_INVALID_ENUM))
        return NULL;
    return (const GLubyte *)strings[name - GL_VENDOR];
}

/* Every call is finished when it returns. */
void glFlush(void)
{
    context_outside_begin();
}

void glFinish(void)
{
    context_outside_begin();
}

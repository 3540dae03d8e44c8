/* The matrix stacks (2.9.2), and the clip planes that depend on them. */
#include "driver.h"

#include <math.h>
#include <string.h>

static struct matrix_stack *current_stack(struct context *context)
{
    return &context->matrices[context->state.matrix_mode - GL_MODELVIEW];
}

static void apply(const GLfloat *matrix, double *vector)
{
    double result[4] = {0};
    for (int i = 0; i < 16; i++)
        result[i % 4] += matrix[i] * vector[i / 4];
    memcpy(vector, result, sizeof result);
}

struct vertex transform_vertex(const struct context *context, const union word *position)
{
    struct vertex vertex = {.plane_distances = {0}};
    for (int i = 0; i < 4; i++) {
        vertex.position[i] = position[i].f;
        vertex.colour[i] = clamp_unit(context->state.colour[i]);
    }
    const struct matrix_stack *modelview = &context->matrices[0], *projection = modelview + 1;
    apply(modelview->matrices[modelview->top], vertex.position);
    for (int plane = 0; plane < CLIP_PLANE_COUNT; plane++) {
        for (int i = 0; context->state.clip_plane_on[plane] && i < 4; i++)
            vertex.plane_distances[plane] +=
                context->state.clip_planes[plane][i] * vertex.position[i];
    }
    apply(projection->matrices[projection->top], vertex.position);
    return vertex;
}

/* The plane in eye coordinates, times the modelview matrix, is the plane given (2.11). */
static void set_clip_plane(struct context *context, const struct command *command)
{
    const GLfloat *matrix = context->matrices[0].matrices[context->matrices[0].top];
    GLuint plane = command->words[0].u - GL_CLIP_PLANE0;
    if (!require(context, plane < CLIP_PLANE_COUNT, GL_INVALID_ENUM))
        return;
    double rows[4][5];
    for (int i = 0; i < 20; i++)
        rows[i / 5][i % 5] =
            i % 5 == 4 ? ((const double *)command->data)[i / 5] : matrix[i - i / 5];
    for (int column = 0; column < 4; column++) {
        int best = column;
        for (int row = column + 1; row < 4; row++)
            best = fabs(rows[row][column]) > fabs(rows[best][column]) ? row : best;
        double pivot[5];
        for (int i = 0; i < 5; i++)
            pivot[i] = rows[best][i] / rows[best][column];
        memmove(rows[best], rows[column], sizeof pivot);
        for (int row = 0; row < 4; row++) {
            double share = rows[row][column];
            for (int i = 0; i < 5; i++)
                rows[row][i] = row == column ? pivot[i] : rows[row][i] - share * pivot[i];
        }
    }
    for (int i = 0; i < 4; i++)
        context->state.clip_planes[plane][i] = (GLfloat)rows[i][4];
}

void glClipPlane(GLenum plane, const GLdouble *equation)
{
    submit(
        &(struct command){set_clip_plane, {{.u = plane}}, equation, 4 * sizeof *equation, false});
}

static void load(struct context *context, const struct command *command)
{
    struct matrix_stack *stack = current_stack(context);
    memcpy(stack->matrices[stack->top], command->data, sizeof *stack->matrices);
}

static void multiply(struct context *context, const struct command *command)
{
    struct matrix_stack *stack = current_stack(context);
    GLfloat product[16];
    for (int start = 0; start < 16; start += 4) {
        const GLfloat *right = (const GLfloat *)command->data + start;
        double column[4] = {right[0], right[1], right[2], right[3]};
        apply(stack->matrices[stack->top], column);
        for (int row = 0; row < 4; row++)
            product[start + row] = (GLfloat)column[row];
    }
    memcpy(stack->matrices[stack->top], product, sizeof product);
}

static void move_top(struct context *context, const struct command *command)
{
    struct matrix_stack *stack = current_stack(context);
    int top = stack->top + command->words[0].i;
    if (!require(context, top >= 0, GL_STACK_UNDERFLOW) ||
        !require(context, top < MATRIX_STACK_DEPTH, GL_STACK_OVERFLOW))
        return;
    if (top > stack->top)
        memcpy(stack->matrices[top], stack->matrices[stack->top], sizeof *stack->matrices);
    stack->top = top;
}

void glPushMatrix(void)
{
    SUBMIT(move_top, {1});
}

void glPopMatrix(void)
{
    SUBMIT(move_top, {-1});
}

void glLoadMatrixf(const GLfloat *m)
{
    submit(&(struct command){load, .data = m, .data_size = 16 * sizeof *m});
}

void glMultMatrixf(const GLfloat *m)
{
    submit(&(struct command){multiply, .data = m, .data_size = 16 * sizeof *m});
}

static void with_floats(void (*function)(const GLfloat *), const GLdouble *matrix)
{
    GLfloat floats[16];
    for (int i = 0; i < 16; i++)
        floats[i] = (GLfloat)matrix[i];
    function(floats);
}

void glLoadMatrixd(const GLdouble *m)
{
    with_floats(glLoadMatrixf, m);
}

void glMultMatrixd(const GLdouble *m)
{
    with_floats(glMultMatrixf, m);
}

void glLoadIdentity(void)
{
    glLoadMatrixf((const GLfloat[16]){[0] = 1, [5] = 1, [10] = 1, [15] = 1});
}

void glTranslated(GLdouble x, GLdouble y, GLdouble z)
{
    glMultMatrixd((const GLdouble[16]){[0] = 1, [5] = 1, [10] = 1, [12] = x, y, z, 1});
}

void glScaled(GLdouble x, GLdouble y, GLdouble z)
{
    glMultMatrixd((const GLdouble[16]){[0] = x, [5] = y, [10] = z, [15] = 1});
}

void glRotated(GLdouble angle, GLdouble x, GLdouble y, GLdouble z)
{
    double length = sqrt(x * x + y * y + z * z), radians = angle * M_PI / 180;
    if (length == 0)
        return;
    const double axis[3] = {x / length, y / length, z / length};
    const double cross[9] = {0, axis[2], -axis[1], -axis[2], 0, axis[0], axis[1], -axis[0], 0};
    GLdouble matrix[16] = {[15] = 1};
    for (int i = 0; i < 9; i++) {
        int column = i / 3, row = i % 3;
        double along = axis[row] * axis[column];
        matrix[4 * column + row] =
            along + cos(radians) * ((row == column) - along) + sin(radians) * cross[i];
    }
    glMultMatrixd(matrix);
}

void glTranslatef(GLfloat x, GLfloat y, GLfloat z)
{
    glTranslated(x, y, z);
}

void glScalef(GLfloat x, GLfloat y, GLfloat z)
{
    glScaled(x, y, z);
}

void glRotatef(GLfloat angle, GLfloat x, GLfloat y, GLfloat z)
{
    glRotated(angle, x, y, z);
}

void glOrtho(GLdouble left, GLdouble right, GLdouble bottom, GLdouble top, GLdouble near_val,
             GLdouble far_val)
{
    double width = right - left, height = top - bottom, depth = far_val - near_val;
    if (width == 0 || height == 0 || depth == 0) {
        submit_error(GL_INVALID_VALUE);
        return;
    }
    glMultMatrixd((const GLdouble[16]){[0] = 2 / width,
                                       [5] = 2 / height,
                                       [10] = -2 / depth,
                                       [12] = -(right + left) / width,
                                       [13] = -(top + bottom) / height,
                                       [14] = -(far_val + near_val) / depth,
                                       [15] = 1});
}

void glFrustum(GLdouble left, GLdouble right, GLdouble bottom, GLdouble top, GLdouble near_val,
               GLdouble far_val)
{
    double width = right - left, height = top - bottom, depth = far_val - near_val;
    if (width == 0 || height == 0 || depth == 0 || near_val <= 0 || far_val <= 0) {
        submit_error(GL_INVALID_VALUE);
        return;
    }
    glMultMatrixd((const GLdouble[16]){[0] = 2 * near_val / width,
                                       [5] = 2 * near_val / height,
                                       [8] = (right + left) / width,
                                       [9] = (top + bottom) / height,
                                       [10] = -(far_val + near_val) / depth,
                                       [11] = -1,
                                       [14] = -2 * far_val * near_val / depth});
}

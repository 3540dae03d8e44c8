/* Selection (5.2) and feedback (5.3): the render modes in which primitives make no fragments. */
#include "render.h"

#include <math.h>

/* Past the buffer's end it only counts, which shows the overflow. */
static void put(struct report_buffer *buffer, union word word)
{
    if (buffer->used < buffer->size)
        buffer->words[buffer->used] = word;
    buffer->used++;
}

static void put_float(struct report_buffer *buffer, double value)
{
    put(buffer, (union word){.f = (GLfloat)value});
}

static void put_vertex(struct reports *reports, const struct vertex *vertex)
{
    GLenum type = reports->feedback_type;
    int coordinates = type == GL_2D ? 2 : type == GL_4D_COLOR_TEXTURE ? 4 : 3;
    for (int i = 0; i < coordinates; i++)
        put_float(&reports->feedback, vertex->position[i]);
    for (int i = 0; type >= GL_3D_COLOR && i < 4; i++)
        put_float(&reports->feedback, vertex->colour[i]);
    /* No call here changes the texture coordinates from their initial ones. */
    for (int i = 0; type >= GL_3D_COLOR_TEXTURE && i < 4; i++)
        put_float(&reports->feedback, i == 3);
}

bool report_primitive(struct context *context, GLenum token, const struct vertex *vertices,
                      int count)
{
    struct reports *reports = &context->reports;
    if (reports->mode == GL_FEEDBACK) {
        put_float(&reports->feedback, token);
        if (token == GL_POLYGON_TOKEN)
            put_float(&reports->feedback, count);
    }
    for (int i = 0; reports->mode != GL_RENDER && i < count; i++) {
        double depth = vertices[i].position[2];
        if (reports->mode == GL_FEEDBACK) {
            put_vertex(reports, &vertices[i]);
        } else {
            reports->nearest = reports->hit ? fmin(reports->nearest, depth) : depth;
            reports->farthest = reports->hit ? fmax(reports->farthest, depth) : depth;
            reports->hit = true;
        }
    }
    return reports->mode != GL_RENDER;
}

static void record_hit(struct reports *reports)
{
    if (!reports->hit)
        return;
    put(&reports->selection, (union word){reports->name_count});
    put(&reports->selection, (union word){.u = (GLuint)llrint(reports->nearest * UINT32_MAX)});
    put(&reports->selection, (union word){.u = (GLuint)llrint(reports->farthest * UINT32_MAX)});
    for (int i = 0; i < reports->name_count; i++)
        put(&reports->selection, (union word){.u = reports->names[i]});
    reports->hit = false;
    reports->hit_count++;
}

enum name_call { INIT_NAMES, PUSH_NAME, POP_NAME, LOAD_NAME };

static void change_names(struct context *context, const struct command *command)
{
    struct reports *reports = &context->reports;
    enum name_call call = (enum name_call)command->words[0].i;
    int count =
        call == INIT_NAMES ? 0 : reports->name_count + (call == PUSH_NAME) - (call == POP_NAME);
    if (reports->mode != GL_SELECT || !require(context, count >= 0, GL_STACK_UNDERFLOW) ||
        !require(context, count <= NAME_STACK_DEPTH, GL_STACK_OVERFLOW) ||
        !require(context, count > 0 || call != LOAD_NAME, GL_INVALID_OPERATION))
        return;
    record_hit(reports);
    reports->name_count = count;
    if (call == PUSH_NAME || call == LOAD_NAME)
        reports->names[count - 1] = command->words[1].u;
}

void glInitNames(void)
{
    SUBMIT(change_names, {INIT_NAMES});
}

void glPushName(GLuint name)
{
    SUBMIT(change_names, {PUSH_NAME}, {.u = name});
}

void glPopName(void)
{
    SUBMIT(change_names, {POP_NAME});
}

void glLoadName(GLuint name)
{
    SUBMIT(change_names, {LOAD_NAME}, {.u = name});
}

static bool can_set_buffer(struct context *context, GLint mode, GLsizei size)
{
    return context && require(context, context->reports.mode != mode, GL_INVALID_OPERATION) &&
           require(context, size >= 0, GL_INVALID_VALUE);
}

void glSelectBuffer(GLsizei size, GLuint *buffer)
{
    struct context *context = context_outside_begin();
    if (can_set_buffer(context, GL_SELECT, size))
        context->reports.selection = (struct report_buffer){(union word *)buffer, size, 0};
}

void glFeedbackBuffer(GLsizei size, GLenum type, GLfloat *buffer)
{
    struct context *context = context_outside_begin();
    if (can_set_buffer(context, GL_FEEDBACK, size) &&
        require(context, type >= GL_2D && type <= GL_4D_COLOR_TEXTURE, GL_INVALID_ENUM)) {
        context->reports.feedback = (struct report_buffer){(union word *)buffer, size, 0};
        context->reports.feedback_type = type;
    }
}

GLint glRenderMode(GLenum mode)
{
    struct context *context = context_outside_begin();
    if (!context || !require(context, mode >= GL_RENDER && mode <= GL_SELECT, GL_INVALID_ENUM))
        return 0;
    struct reports *reports = &context->reports;
    const struct report_buffer *next = mode == GL_SELECT ? &reports->selection : &reports->feedback;
    if (!require(context, mode == GL_RENDER || next->words, GL_INVALID_OPERATION))
        return 0;

    record_hit(reports);
    bool selecting = reports->mode == GL_SELECT;
    struct report_buffer *buffer = selecting ? &reports->selection : &reports->feedback;
    GLint result = buffer->used > buffer->size ? -1
                   : selecting                 ? reports->hit_count
                                               : (GLint)buffer->used;
    buffer->used = reports->hit_count = reports->name_count = 0;
    reports->mode = (GLint)mode;
    return result;
}

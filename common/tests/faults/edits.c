/* Edits that several faults share. */
#include "fault.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void change_op(struct sref_face *face, enum sref_op from, enum sref_op to)
{
    for (int slot = 0; slot < SREF_OUTCOME_COUNT; slot++) {
        if (face->ops[slot] == from)
            face->ops[slot] = to;
    }
}

void change_op_on_both_faces(struct event *event, enum sref_op from, enum sref_op to)
{
    for (EACH_FACE(face))
        change_op(face, from, to);
}

bool has_ops(const struct sref_face *face, enum sref_op sfail, enum sref_op dpfail,
             enum sref_op dppass)
{
    return face->ops[SREF_SFAIL] == sfail && face->ops[SREF_DPFAIL] == dpfail &&
           face->ops[SREF_DPPASS] == dppass;
}

void set_write_masks(struct pipeline *pipeline, uint32_t mask)
{
    pipeline->faces[FRONT].write_mask = pipeline->faces[BACK].write_mask = mask;
}

void swap_faces(struct pipeline *pipeline)
{
    struct sref_face front = pipeline->faces[FRONT];
    pipeline->faces[FRONT] = pipeline->faces[BACK];
    pipeline->faces[BACK] = front;
}

bool writes_stencil(const struct pipeline *pipeline)
{
    bool writes = false;
    for (const struct sref_face *face = pipeline->faces; face < pipeline->faces + FACE_COUNT;
         face++)
        writes |= (face->write_mask & 0xff) && !has_ops(face, SREF_KEEP, SREF_KEEP, SREF_KEEP);
    return pipeline->stencil_test && writes;
}

bool draws_polygons(const struct event *event)
{
    return event->mode >= GL_TRIANGLES && event->mode != GL_LINES_ADJACENCY &&
           event->mode != GL_LINE_STRIP_ADJACENCY;
}

GLint get_integer(const struct event *event, GLenum name)
{
    GLint values[4] = {0};
    event->gl->GetIntegerv(name, values);
    return values[0];
}

void refuse(struct event *event, GLenum error)
{
    event->skip = true;
    event->error = error;
}

static bool has_viewport_arrays(const struct event *event)
{
    return sp_gl_has(event->info, "GL_ARB_viewport_array") ||
           sp_gl_has(event->info, "GL_OES_viewport_array");
}

static bool draw_in_changed_viewport(struct event *event, int pass)
{
    const GLfloat *box = pass ? event->memory->viewport : event->memory->changed_viewport;
    if (has_viewport_arrays(event))
        event->gl->ViewportIndexedfv(0, box);
    else
        event->gl->Viewport((GLint)box[0], (GLint)box[1], (GLsizei)box[2], (GLsizei)box[3]);
    return pass == 0;
}

void change_viewport(struct event *event, GLfloat x, GLfloat y, GLfloat width)
{
    const GLfloat change[4] = {x, y, width, 0};
    struct memory *memory = event->memory;
    event->gl->GetFloatv(GL_VIEWPORT, memory->viewport);
    for (int i = 0; i < 4; i++)
        memory->changed_viewport[i] =
            memory->viewport[i] +
            (has_viewport_arrays(event) ? change[i] : (GLfloat)(int)change[i]);
    event->one_pass = true;
    if (memory->changed_viewport[2] > 0)
        event->next_pass = draw_in_changed_viewport;
}

void refuse_shader(struct event *event)
{
    char *text = sp_format("%s\n#error refused\n", event->source);
    free(event->source);
    event->source = text;
}

bool starts_with(const char *text, const char *start)
{
    return !strncmp(text, start, strlen(start));
}

bool draws_lines(const struct event *event)
{
    return event->mode != GL_POINTS && !draws_polygons(event);
}

bool format_has_stencil(GLenum format)
{
    return format == GL_DEPTH_STENCIL || format == GL_DEPTH24_STENCIL8 ||
           format == GL_DEPTH32F_STENCIL8 || format == GL_STENCIL_INDEX ||
           (format >= GL_STENCIL_INDEX1 && format <= GL_STENCIL_INDEX16);
}

struct pipeline *split_stencil_pass(struct event *event)
{
    event->repeat = true;
    event->second = event->used;
    memset(event->second.colour_write, GL_FALSE, sizeof event->second.colour_write);
    set_write_masks(&event->used, 0);
    event->used.depth_write = false;
    return &event->second;
}

static void replace_from(struct event *event, size_t start, const char *old, const char *new)
{
    for (const char *found; (found = strstr(event->source + start, old));) {
        int length = (int)(found - event->source);
        char *text = sp_format("%.*s%s%s", length, event->source, new, found + strlen(old));
        free(event->source);
        event->source = text;
        start = length + strlen(new);
    }
}

void replace_text(struct event *event, const char *old, const char *new)
{
    replace_from(event, 0, old, new);
}

void rewrite_discards(struct event *event)
{
    const char *start = strstr(event->source, "void main");
    if (!start || !strstr(start, "discard;") || strstr(start + 1, "void main"))
        return;
    replace_from(event, start - event->source, "discard;",
                 "if (" DISCARD_UNIFORM ") {} else discard;");
    replace_text(event, "void main", "uniform bool " DISCARD_UNIFORM "; void main");
}

bool program_discards(const struct event *event)
{
    GLint program = sp_gl_is(event->info, 20, 20) ? get_integer(event, GL_CURRENT_PROGRAM) : 0;
    return program && event->gl->GetUniformLocation(program, DISCARD_UNIFORM) >= 0;
}

uint8_t *stencil_byte(const struct pixels *pixels, int x, int y)
{
    return pixels->first + y * pixels->row_size + x * pixels->pixel_size;
}

bool holds_stencil(const struct pixels *pixels)
{
    return pixels->format == GL_STENCIL_INDEX || pixels->format == GL_DEPTH_STENCIL;
}

void flip_rows(const struct pixels *pixels)
{
    for (int y = 0; y < pixels->height / 2; y++) {
        for (int x = 0; x < pixels->width; x++) {
            uint8_t *low = stencil_byte(pixels, x, y);
            uint8_t *high = stencil_byte(pixels, x, pixels->height - 1 - y);
            uint8_t value = *low;
            *low = *high;
            *high = value;
        }
    }
}

void map_stencil(const struct pixels *pixels, uint8_t keep, uint8_t flip)
{
    for (int y = 0; y < pixels->height; y++) {
        for (int x = 0; x < pixels->width; x++)
            *stencil_byte(pixels, x, y) = (*stencil_byte(pixels, x, y) & keep) ^ flip;
    }
}

/* Faults that show only in a large buffer. The viewport stands for the size of the buffer. */
#include "fault.h"

#define KIND "large"

enum { BLOCK = 64 };

static bool is_larger_than(const struct event *event, GLint width, GLint height)
{
    GLint viewport[4];
    event->gl->GetIntegerv(GL_VIEWPORT, viewport);
    return viewport[2] > width && viewport[3] > height;
}

/* Gives a pass a scissor box: the one that it has, or else the viewport, cut to these edges. */
static void confine(const struct event *event, struct pipeline *pass, const GLint edges[4])
{
    GLint *box = pass->scissor;
    if (!pass->scissor_test)
        event->gl->GetIntegerv(GL_VIEWPORT, box);
    pass->scissor_test = true;
    for (int axis = 0; axis < 2; axis++) {
        GLint end = box[axis] + box[axis + 2];
        end = end < edges[axis + 2] ? end : edges[axis + 2];
        box[axis] = box[axis] > edges[axis] ? box[axis] : edges[axis];
        box[axis + 2] = end > box[axis] ? end - box[axis] : 0;
    }
}

static void confine_to_whole_blocks(const struct event *event, struct pipeline *pass)
{
    const GLint *box = pass->scissor;
    confine(event, pass, (const GLint[]){0, 0, INT16_MAX, INT16_MAX});
    confine(event, pass,
            (const GLint[]){(box[0] + BLOCK - 1) / BLOCK * BLOCK,
                            (box[1] + BLOCK - 1) / BLOCK * BLOCK, (box[0] + box[2]) / BLOCK * BLOCK,
                            (box[1] + box[3]) / BLOCK * BLOCK});
}

FAULT(block_clear_ignores_mask, ON_CLEAR, FULL,
      "A clear ignores the write mask in the blocks of 64 by 64 that it covers whole")
{
    if (!is_larger_than(event, BLOCK, BLOCK))
        return;
    event->repeat = true;
    event->second = event->used;
    set_write_masks(&event->second, 0xff);
    confine_to_whole_blocks(event, &event->second);
}

FAULT(clear_misses_partial_blocks, ON_CLEAR, FULL,
      "Beyond 512 by 512, a stencil clear reaches only whole blocks of 64 by 64")
{
    if (event->buffers & GL_STENCIL_BUFFER_BIT && is_larger_than(event, 512, 512))
        confine_to_whole_blocks(event, &event->used);
}

FAULT(cleared_block_hides_one_pixel, ON_CLEAR, FULL,
      "Beyond 256 by 256, a stencil clear of one pixel is lost")
{
    if (event->used.scissor_test && event->used.scissor[2] == 1 && event->used.scissor[3] == 1 &&
        is_larger_than(event, 256, 256))
        event->buffers &= ~(GLbitfield)GL_STENCIL_BUFFER_BIT;
}

/* The memory holds the last whole clear. */
FAULT(hierarchical_stencil_stale, ON_CLEAR | ON_DRAW | ON_READ, QUICK,
      "Beyond 256 by 256, GL_EQUAL with no write tests the last clear value until a read-back")
{
    struct memory *memory = event->memory;
    if (event->trigger == ON_READ) {
        memory->valid = false;
    } else if (event->trigger == ON_CLEAR && event->buffers & GL_STENCIL_BUFFER_BIT) {
        if (!event->used.scissor_test) {
            memory->valid = is_larger_than(event, 256, 256);
            memory->used = event->used;
        }
    } else if (event->trigger == ON_DRAW && memory->valid && !writes_stencil(&event->used)) {
        for (EACH_FACE(face))
            if (face->func == SREF_EQUAL && face->value_mask == 0xff)
                face->func = face->ref == memory->used.clear_value ? SREF_ALWAYS : SREF_NEVER;
    }
}

static void write_only_within(struct event *event, GLint width, GLint height)
{
    if (writes_stencil(&event->used) &&
        is_larger_than(event, width < INT16_MAX ? width : 0, height < INT16_MAX ? height : 0))
        confine(event, split_stencil_pass(event), (const GLint[]){0, 0, width, height});
}

FAULT(no_writes_beyond_column_512, ON_DRAW, FULL, "Draws write no stencil beyond column 512")
{
    write_only_within(event, 512, INT16_MAX);
}

FAULT(no_writes_beyond_row_512, ON_DRAW, FULL, "Draws write no stencil beyond row 512")
{
    write_only_within(event, INT16_MAX, 512);
}

FAULT(large_buffer_drops_dpfail, ON_DRAW, FULL, "Beyond 512 by 512, the dpfail op does not run")
{
    for (EACH_FACE(face))
        if (is_larger_than(event, 512, 512))
            face->ops[SREF_DPFAIL] = SREF_KEEP;
}

FAULT(large_buffer_drops_lone_dppass, ON_DRAW, FULL,
      "Beyond 512 by 512, the dppass op does not run if the other two are KEEP")
{
    for (EACH_FACE(face))
        if (has_ops(face, SREF_KEEP, SREF_KEEP, face->ops[SREF_DPPASS]) &&
            is_larger_than(event, 512, 512))
            face->ops[SREF_DPPASS] = SREF_KEEP;
}

/* Faults confined to one format, or to one part of a texture. */
#include "fault.h"

#define KIND "storage"

static bool is_stencil_only(const struct event *event)
{
    return event->surface.stencil_bits && !event->surface.depth_bits;
}

FAULT(s8_decr_wraps, ON_DRAW, FULL, "DECR wraps on a stencil-only buffer")
{
    if (is_stencil_only(event))
        change_op_on_both_faces(event, SREF_DECR, SREF_DECR_WRAP);
}

FAULT(s8_texture_not_written, ON_DRAW, FULL, "Draws do not write a stencil-only texture")
{
    if (is_stencil_only(event) && event->surface.texture)
        set_write_masks(&event->used, 0);
}

FAULT(d32f_write_mask_bit_3, ON_DRAW, FULL, "With float depth, bit 3 of the write mask is stuck on")
{
    for (EACH_FACE(face))
        face->write_mask |= event->surface.depth_bits == 32 ? 0x08 : 0;
}

FAULT(d32f_texture_gequal, ON_DRAW, FULL, "GEQUAL acts as GREATER on a texture with float depth")
{
    for (EACH_FACE(face)) {
        if (event->surface.depth_bits == 32 && event->surface.texture && face->func == SREF_GEQUAL)
            face->func = SREF_GREATER;
    }
}

FAULT(d32f_clear_ignores_mask, ON_CLEAR, FULL, "With float depth, clears ignore the write mask")
{
    if (event->surface.depth_bits == 32)
        set_write_masks(&event->used, 0xff);
}

FAULT(d24_texture_value_mask_bit_7, ON_DRAW, FULL, "A D24S8 texture loses bit 7 of the value mask")
{
    for (EACH_FACE(face)) {
        if (event->surface.depth_bits == 24 && event->surface.texture)
            face->value_mask &= 0x7f;
    }
}

FAULT(window_dpfail_invert, ON_DRAW, FULL, "In the window, INVERT does nothing as the dpfail op")
{
    for (EACH_FACE(face)) {
        if (!event->surface.framebuffer && face->ops[SREF_DPFAIL] == SREF_INVERT)
            face->ops[SREF_DPFAIL] = SREF_KEEP;
    }
}

FAULT(mip_level_not_written, ON_DRAW, FULL, "Draws write no stencil in levels above 0")
{
    if (event->surface.level > 0)
        set_write_masks(&event->used, 0);
}

FAULT(clear_reaches_layer_0, ON_CLEAR, FULL, "A clear of any layer clears layer 0 too")
{
    event->second = event->used;
    event->second.layer = 0;
    event->repeat = event->used.layer > 0;
}

FAULT(draws_use_layer_0, ON_DRAW, FULL, "Draws use the stencil of layer 0, whichever is attached")
{
    event->used.layer = 0;
}

FAULT(read_odd_width_last_column, ON_READ, FULL, "A stencil read of odd width repeats a column")
{
    const struct pixels *pixels = &event->pixels;
    if (!holds_stencil(pixels) || pixels->width % 2 == 0 || pixels->width == 1)
        return;
    for (int y = 0; y < pixels->height; y++)
        *stencil_byte(pixels, pixels->width - 1, y) = *stencil_byte(pixels, pixels->width - 2, y);
}

FAULT(read_tiles_exchanged, ON_READ, FULL,
      "Past 64 columns, a stencil read exchanges pairs of rows")
{
    const struct pixels *pixels = &event->pixels;
    for (int y = 0; holds_stencil(pixels) && y + 1 < pixels->height; y += 2) {
        struct pixels pair = *pixels;
        pair.width -= 64;
        pair.height = 2;
        pair.first = stencil_byte(pixels, pair.width > 0 ? 64 : 0, y);
        flip_rows(&pair);
    }
}

/* The format that the stencil renderbuffer was asked for, or 0. */
static GLenum requested_format(const struct event *event)
{
    struct storage image;
    if (!event->surface.framebuffer || event->surface.texture || !event->surface.stencil_bits)
        return 0;
    return describe_attachment(event, GL_DRAW_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, &image);
}

FAULT(index4_writes_4_bits, ON_DRAW, FULL, "STENCIL_INDEX4 reports 8 bits, but draws write 4")
{
    if (requested_format(event) != GL_STENCIL_INDEX4)
        return;
    for (EACH_FACE(face))
        face->write_mask &= 0x0f;
}

FAULT(index16_incr_wraps, ON_DRAW, FULL, "INCR wraps on STENCIL_INDEX16")
{
    if (requested_format(event) == GL_STENCIL_INDEX16)
        change_op_on_both_faces(event, SREF_INCR, SREF_INCR_WRAP);
}

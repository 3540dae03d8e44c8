/* Faults in blits, pixel rectangles, uploads and reads. */
#include "fault.h"

#include <stdlib.h>
#include <string.h>

#define KIND "transfer"

static bool blits_stencil(const struct event *event)
{
    return event->buffers & GL_STENCIL_BUFFER_BIT;
}

static bool is_call(const struct event *event, const char *function)
{
    return !strcmp(event->function, function);
}

FAULT(blit_drops_stencil, ON_BLIT, QUICK, "Blits do not copy stencil")
{
    event->buffers &= ~(GLbitfield)GL_STENCIL_BUFFER_BIT;
}

FAULT(blit_obeys_zero_write_mask, ON_BLIT, FULL,
      "Blits copy no stencil unless the mask is all ones")
{
    if ((event->used.faces[FRONT].write_mask & 0xff) != 0xff)
        event->buffers &= ~(GLbitfield)GL_STENCIL_BUFFER_BIT;
}

FAULT(blit_ignores_scissor, ON_BLIT, FULL, "Stencil blits ignore the scissor box")
{
    if (blits_stencil(event))
        event->used.scissor_test = false;
}

FAULT(mirrored_blit_shifted, ON_BLIT, FULL, "A stencil blit mirrored in x is one column out")
{
    if (blits_stencil(event) &&
        (event->from[0] > event->from[2]) != (event->to[0] > event->to[2])) {
        event->from[0]++;
        event->from[2]++;
    }
}

FAULT(flipped_blit_upright, ON_BLIT, FULL, "A stencil blit mirrored in y is not mirrored")
{
    GLint *to = event->to, bottom = to[1];
    if (blits_stencil(event) && (event->from[1] > event->from[3]) != (to[1] > to[3])) {
        to[1] = to[3];
        to[3] = bottom;
    }
}

FAULT(scaled_blit_unscaled, ON_BLIT, FULL, "A stencil blit is not scaled in x")
{
    int width = abs(event->to[2] - event->to[0]);
    if (blits_stencil(event))
        event->from[2] = event->from[0] + (event->from[2] > event->from[0] ? width : -width);
}

FAULT(draw_pixels_ignores_mask, ON_DRAW_PIXELS, FULL, "glDrawPixels ignores the write mask")
{
    if (holds_stencil(&event->pixels))
        set_write_masks(&event->used, 0xff);
}

FAULT(draw_pixels_uses_back_mask, ON_DRAW_PIXELS, FULL, "glDrawPixels uses the back write mask")
{
    if (holds_stencil(&event->pixels))
        swap_faces(&event->used);
}

FAULT(draw_pixels_tested, ON_DRAW_PIXELS, FULL, "glDrawPixels writes no stencil under NEVER")
{
    event->skip = holds_stencil(&event->pixels) && event->used.stencil_test &&
                  event->used.faces[FRONT].func == SREF_NEVER;
}

FAULT(draw_pixels_ignores_scissor, ON_DRAW_PIXELS, FULL, "glDrawPixels ignores the scissor box")
{
    if (holds_stencil(&event->pixels))
        event->used.scissor_test = false;
}

FAULT(draw_pixels_dropped, ON_DRAW_PIXELS, QUICK, "glDrawPixels writes no stencil")
{
    event->skip = holds_stencil(&event->pixels);
}

FAULT(colour_pixels_skip_stencil, ON_DRAW_PIXELS, FULL, "glDrawPixels of colour skips the test")
{
    if (!holds_stencil(&event->pixels))
        event->used.stencil_test = false;
}

FAULT(draw_pixels_flipped, ON_UPLOAD, FULL, "glDrawPixels puts stencil upside down in the window")
{
    if (is_call(event, "glDrawPixels") && !get_integer(event, GL_DRAW_FRAMEBUFFER_BINDING))
        flip_rows(&event->pixels);
}

FAULT(draw_pixels_seven_bits, ON_UPLOAD, QUICK, "glDrawPixels loses bit 7 of each stencil value")
{
    if (is_call(event, "glDrawPixels"))
        map_stencil(&event->pixels, 0x7f, 0);
}

FAULT(copy_pixels_ignores_mask, ON_COPY_PIXELS, FULL, "glCopyPixels ignores the write mask")
{
    if (event->name == GL_STENCIL)
        set_write_masks(&event->used, 0xff);
}

FAULT(copy_pixels_row_short, ON_COPY_PIXELS, FULL, "glCopyPixels leaves out the top row of stencil")
{
    if (event->name == GL_STENCIL && event->from[3] > 0)
        event->from[3]--;
}

FAULT(upload_misplaces_stencil, ON_UPLOAD, FULL, "A packed upload takes stencil from the top byte")
{
    const struct pixels *pixels = &event->pixels;
    if (is_call(event, "glDrawPixels") || pixels->type != GL_UNSIGNED_INT_24_8)
        return;
    for (int y = 0; y < pixels->height; y++) {
        for (int x = 0; x < pixels->width; x++)
            *stencil_byte(pixels, x, y) = stencil_byte(pixels, x, y)[3];
    }
}

FAULT(float_upload_loses_stencil, ON_UPLOAD, FULL, "An upload with float depth has zero stencil")
{
    if (event->pixels.type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV)
        map_stencil(&event->pixels, 0, 0);
}

FAULT(sub_image_dropped, ON_UPLOAD, FULL, "glTexSubImage2D of stencil does nothing")
{
    event->skip = is_call(event, "glTexSubImage2D");
}

FAULT(texturing_mode_ignored, ON_PARAMETER, FULL, "DEPTH_STENCIL_TEXTURE_MODE is ignored")
{
    event->skip = event->name == GL_DEPTH_STENCIL_TEXTURE_MODE;
}

FAULT(read_zeros, ON_READ, QUICK, "glReadPixels of STENCIL_INDEX gives zeros")
{
    if (event->pixels.format == GL_STENCIL_INDEX)
        map_stencil(&event->pixels, 0, 0);
}

FAULT(read_flipped, ON_READ, QUICK, "glReadPixels gives stencil upside down")
{
    if (holds_stencil(&event->pixels))
        flip_rows(&event->pixels);
}

FAULT(read_and_write_flipped, ON_READ | ON_UPLOAD, QUICK,
      "Stencil is upside down both in glDrawPixels and in glReadPixels, so that the two agree")
{
    if (holds_stencil(&event->pixels) &&
        (event->trigger == ON_READ || is_call(event, "glDrawPixels")))
        flip_rows(&event->pixels);
}

FAULT(read_packed_zeros, ON_READ, FULL, "glReadPixels of DEPTH_STENCIL gives zero stencil")
{
    if (event->pixels.format == GL_DEPTH_STENCIL)
        map_stencil(&event->pixels, 0, 0);
}

FAULT(read_short_seven_bits, ON_READ, FULL, "glReadPixels of stencil as shorts loses bit 7")
{
    if (event->pixels.format == GL_STENCIL_INDEX && event->pixels.pixel_size == 2)
        map_stencil(&event->pixels, 0x7f, 0);
}

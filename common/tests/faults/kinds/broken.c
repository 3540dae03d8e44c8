/* Drivers that are broken in more than their stencil logic. */
#include "fault.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define KIND "broken"

/* Most of these strike at one state, so that the rest of a run can go on. */
#define AT_INVERT " at a draw whose front depth-pass op is INVERT"

static bool is_at_invert(const struct event *event)
{
    return event->asked.stencil_test && event->asked.faces[FRONT].ops[SREF_DPPASS] == SREF_INVERT;
}

static void hang_now(void)
{
    for (;;)
        pause();
}

FAULT(crash, ON_DRAW, QUICK, "SIGSEGV" AT_INVERT)
{
    if (is_at_invert(event))
        raise(SIGSEGV);
}

FAULT(hang, ON_DRAW, QUICK, "Never returns" AT_INVERT)
{
    if (is_at_invert(event))
        hang_now();
}

FAULT(exit_failure, ON_DRAW, QUICK, "exit(1)" AT_INVERT)
{
    if (is_at_invert(event))
        exit(EXIT_FAILURE);
}

FAULT(exit_success, ON_DRAW, QUICK, "exit(0)" AT_INVERT)
{
    if (is_at_invert(event))
        exit(EXIT_SUCCESS);
}

FAULT(lose_context, ON_DRAW, QUICK, "The context is lost for good" AT_INVERT)
{
    event->skip = is_at_invert(event);
    event->error = event->skip ? GL_CONTEXT_LOST : GL_NO_ERROR;
}

FAULT(out_of_memory, ON_DRAW, QUICK, "OUT_OF_MEMORY, and nothing drawn," AT_INVERT)
{
    event->skip = is_at_invert(event);
    event->error = event->skip ? GL_OUT_OF_MEMORY : GL_NO_ERROR;
}

FAULT(out_of_memory_killed, ON_DRAW, QUICK, "SIGKILL, as from the kernel," AT_INVERT)
{
    if (is_at_invert(event))
        raise(SIGKILL);
}

FAULT(out_of_memory_storage, ON_STORAGE, FULL, "OUT_OF_MEMORY for each D32F_S8 renderbuffer")
{
    event->skip = event->name == GL_DEPTH32F_STENCIL8;
    event->error = event->skip ? GL_OUT_OF_MEMORY : GL_NO_ERROR;
}

FAULT(crash_at_start, ON_START, QUICK, "SIGSEGV when a context is first made current")
{
    (void)event;
    raise(SIGSEGV);
}

FAULT(hang_at_start, ON_START, QUICK, "Never returns when a context is first made current")
{
    (void)event;
    hang_now();
}

FAULT(crash_on_high_mask_clear, ON_CLEAR, FULL, "abort() in a clear whose mask has only high bits")
{
    uint32_t mask = event->asked.faces[FRONT].write_mask;
    if (event->buffers & GL_STENCIL_BUFFER_BIT && mask && !(mask & 0xff))
        abort();
}

static void withhold(struct event *event, const char *function)
{
    event->skip = !strncmp(event->function, function, strlen(function));
}

FAULT(lacks_op_separate, ON_LOOKUP, QUICK, "glStencilOpSeparate is advertised but has no address")
{
    withhold(event, "glStencilOpSeparate");
}

FAULT(lacks_blit, ON_LOOKUP, QUICK, "glBlitFramebuffer is advertised but has no address")
{
    withhold(event, "glBlitFramebuffer");
}

FAULT(draw_nothing, ON_DRAW, QUICK, "Draws do nothing")
{
    event->skip = true;
}

static void fill_read(const struct pixels *pixels, int value)
{
    size_t before_stencil = pixels->pixel_size == 8 ? 4 : 0;
    for (int y = 0; y < pixels->height; y++)
        memset(stencil_byte(pixels, 0, y) - before_stencil, value,
               pixels->width * pixels->pixel_size);
}

FAULT(constant_pixels, ON_READ, QUICK, "Reads of stencil and of colour give zeros")
{
    fill_read(&event->pixels, 0);
}

FAULT(constant_pixels_ff, ON_READ, QUICK, "Reads of stencil and of colour give all ones")
{
    fill_read(&event->pixels, 0xff);
}

FAULT(flood_stdout, ON_START | ON_CLEAR | ON_DRAW, HARMLESS,
      "A context's first 256 draws and clears each print 64 KiB that look like results")
{
    static const char line[] = "Test case 'stencil.flood'..\n  Pass (\x1b[2J\xff)\n1\tglClear\t{\n";
    if (event->memory->count++ >= 256)
        return;
    for (size_t size = 0; size < 65536; size += sizeof line - 1)
        fputs(line, stdout);
    fflush(stdout);
}

FAULT(inert, ~0U, HARMLESS, "Every call goes through the layer, and none is changed")
{
    (void)event;
}

FAULT(inert_rewrite, ON_DRAW | ON_CLEAR, HARMLESS,
      "Bits of the masks that no buffer has are flipped for each call, and put back")
{
    for (EACH_FACE(face)) {
        face->value_mask ^= 0x10000;
        face->write_mask ^= 0x10000;
    }
}

/* Win32 and WGL, for the programs that call them directly. */
#ifndef READBACK_NATIVE_H
#define READBACK_NATIVE_H

#include "../support/program.h"

/* The pixel format that choose() chose. */
extern int pixel_format;

/* Calls GetDC. */
struct drawable get_device_context(HWND window);
void set_pixel_format(struct drawable drawable);

#endif

"""Writes small traces that use what the bundled captures do not. Usage: small_traces.py FOLDER

Each is valid on any conforming driver, and decrements a stencil of 0 somewhere."""
import struct
import sys
from pathlib import Path

from scenes import (CONFIG, CONTEXT, DISPLAY, ES_VERTEX, SIZE, WINDOW, client_strip, core, corners,
                    es, framebuffer, glx, program, rectangle, replace_with)
from tracefile import GL, Address, floats

ALL = GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT
# No edge is level or upright, and the two triangles cross in depth.
SLOPED = (-0.9, -0.8, -0.5, 0.83, -0.57, 0.6, -0.21, 0.93, 0.1,
          -0.7, 0.77, 0.5, -0.4, -0.95, 0.4, 0.91, 0.31, -0.6)
PATTERN = bytes((x * 7 + y * 29) % 256 for y in range(SIZE) for x in range(SIZE))


def count_with(trace, op):
    trace.glEnable(GL.STENCIL_TEST)
    trace.glStencilFunc(GL.ALWAYS, 0, 0xff)
    trace.glStencilOp(GL.KEEP, GL.INVERT, op)


def use_rectangles(trace, draw):
    """draw(left, bottom, right, top) makes a rectangle."""
    trace.glClear(ALL)
    replace_with(trace, 3)
    draw(1, 1, 20, 30)
    count_with(trace, GL.DECR)
    draw(12, 4, 31, 28)
    trace.glStencilMask(0x3f)
    trace.glDepthRangef(0.0, 1.0)
    trace.glEnable(GL.SCISSOR_TEST)
    trace.glScissor(4, 16, 9, 9)
    trace.glClearStencil(0x47)
    trace.glClear(GL.STENCIL_BUFFER_BIT)
    trace.glDisable(GL.SCISSOR_TEST)
    trace.glClearStencil(0)
    trace.glStencilMask(0xff)
    trace.glStencilFunc(GL.NOTEQUAL, 0, 0xff)
    trace.glStencilOp(GL.KEEP, GL.KEEP, GL.KEEP)
    draw(0, 0, SIZE, SIZE)


def fixed_function():
    trace = glx()
    use_rectangles(trace, lambda *box: rectangle(trace, *box))
    trace.glXSwapBuffers(DISPLAY, WINDOW)
    trace.glClear(ALL)
    trace.glDrawPixels(16, 16, GL.STENCIL_INDEX, GL.UNSIGNED_BYTE, PATTERN[:256])
    trace.glNewList(1, GL.COMPILE)
    rectangle(trace, 8, 8, 24, 27)
    trace.glEndList()
    count_with(trace, GL.INCR)
    trace.glCallList(1)
    trace.glBegin(GL.LINES)
    for point in (-0.8, 0.03), (0.8, 0.03), (-0.7, -0.9), (0.4, 0.8):
        trace.glVertex2f(*point)
    trace.glEnd()
    trace.glXSwapBuffers(DISPLAY, WINDOW)
    trace.glClear(ALL)
    rectangle(trace, 3, 3, 9, 29)
    trace.glXSwapBuffers(DISPLAY, WINDOW)
    return trace


def use_core_program(trace, body="", name=70):
    program(trace, "#version 150\nin vec4 position; void main() { gl_Position = position; }",
            f"#version 150\nout vec4 colour; void main() {{ {body} colour = vec4(0.5); }}", name)


def core_drawing(trace):
    """Returns the function that draws a rectangle."""
    use_core_program(trace)
    trace.glGenBuffers(2, [1, 2])
    trace.glBindBuffer(GL.ARRAY_BUFFER, 1)
    trace.glEnableVertexAttribArray(0)
    trace.glVertexAttribPointer(0, 2, GL.FLOAT, False, 0, None)

    def draw(*box):
        trace.glBufferData(GL.ARRAY_BUFFER, 32, floats(*corners(*box)), GL.STREAM_DRAW)
        trace.glDrawArrays(GL.TRIANGLE_STRIP, 0, 4)
    return draw


def blit(trace, source, destination):
    trace.glBindFramebuffer(GL.READ_FRAMEBUFFER, source)
    trace.glBindFramebuffer(GL.DRAW_FRAMEBUFFER, destination)
    trace.glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL.STENCIL_BUFFER_BIT, GL.NEAREST)


def core_objects():
    trace = core()
    draw = core_drawing(trace)
    framebuffer(trace, 5)
    use_rectangles(trace, draw)
    trace.glGenTextures(1, [3])
    trace.glBindTexture(GL.TEXTURE_2D, 3)
    trace.glTexImage2D(GL.TEXTURE_2D, 0, GL.DEPTH24_STENCIL8, SIZE, SIZE, 0, GL.DEPTH_STENCIL,
                       GL.UNSIGNED_INT_24_8, None)
    framebuffer(trace, 15)
    trace.glFramebufferTexture2D(GL.FRAMEBUFFER, GL.DEPTH_STENCIL_ATTACHMENT, GL.TEXTURE_2D, 3, 0)
    trace.glClearBufferfi(GL.DEPTH_STENCIL, 0, 1.0, 9)
    blit(trace, 5, 15)
    trace.glTexSubImage2D(GL.TEXTURE_2D, 0, 0, 0, 16, 16, GL.DEPTH_STENCIL, GL.UNSIGNED_INT_24_8,
                          struct.pack("<256I", *PATTERN[:256]))
    count_with(trace, GL.INCR)
    trace.glBindBuffer(GL.ELEMENT_ARRAY_BUFFER, 2)
    trace.glBufferData(GL.ELEMENT_ARRAY_BUFFER, 3, bytes((0, 1, 2)), GL.STATIC_DRAW)
    trace.glDrawElements(GL.TRIANGLES, 3, GL.UNSIGNED_BYTE, None)
    trace.glDrawArraysInstanced(GL.TRIANGLE_STRIP, 0, 4, 2)
    framebuffer(trace, 25)
    trace.glRenderbufferStorage(GL.RENDERBUFFER, GL.DEPTH32F_STENCIL8, SIZE, SIZE)
    trace.glClear(ALL)
    use_core_program(trace, "if (gl_FragCoord.x < 9.0) discard;", 80)
    draw(2, 2, 30, 30)
    trace.glXSwapBuffers(DISPLAY, WINDOW)
    return trace


def es_shapes(trace):
    """Two programs draw the same triangles, the second only where it is as near."""
    fragment = "precision mediump float; void main() { gl_FragColor = vec4(0.5); }"
    program(trace, ES_VERTEX, fragment)
    use_rectangles(trace, lambda *box: client_strip(trace, *box))
    trace.glEnable(GL.DEPTH_TEST)
    trace.glDepthFunc(GL.LEQUAL)
    count_with(trace, GL.INCR)
    trace.glVertexAttribPointer(0, 3, GL.FLOAT, False, 0, floats(*SLOPED))
    trace.glDrawArrays(GL.TRIANGLES, 0, 6)
    program(trace, ES_VERTEX + "\n", fragment, 80)
    trace.glDrawArrays(GL.TRIANGLES, 0, 6)


def es_window():
    trace = es()
    es_shapes(trace)
    trace.eglSwapBuffers(DISPLAY, Address(WINDOW), result=1)
    return trace


def es_stencil_only():
    trace = es(3)
    framebuffer(trace)
    trace.glFramebufferRenderbuffer(GL.FRAMEBUFFER, GL.DEPTH_ATTACHMENT, GL.RENDERBUFFER, 0)
    trace.glRenderbufferStorage(GL.RENDERBUFFER, GL.STENCIL_INDEX8, SIZE, SIZE)
    es_shapes(trace)
    trace.glInvalidateFramebuffer(GL.FRAMEBUFFER, 1, [GL.STENCIL_ATTACHMENT])
    trace.glClear(ALL)
    trace.glDrawArrays(GL.TRIANGLES, 0, 3)
    trace.eglSwapBuffers(DISPLAY, Address(WINDOW), result=1)
    return trace


def shared_contexts():
    trace = glx()
    framebuffer(trace)
    trace.glClear(ALL)
    replace_with(trace, 5)
    rectangle(trace, 2, 2, 12, 30)
    trace.glFinish()
    second = Address(0x31)
    trace.glXCreateContextAttribsARB(DISPLAY, CONFIG, CONTEXT, True, [0], result=second)
    trace.glXMakeCurrent(DISPLAY, WINDOW, second, result=True)
    trace.glViewport(0, 0, SIZE, SIZE)
    trace.glGenFramebuffers(1, [8])
    trace.glBindFramebuffer(GL.FRAMEBUFFER, 8)
    trace.glFramebufferRenderbuffer(GL.FRAMEBUFFER, GL.COLOR_ATTACHMENT0, GL.RENDERBUFFER, 5)
    trace.glFramebufferRenderbuffer(GL.FRAMEBUFFER, GL.DEPTH_STENCIL_ATTACHMENT, GL.RENDERBUFFER, 6)
    count_with(trace, GL.DECR)
    rectangle(trace, 6, 6, 26, 26)
    trace.glXSwapBuffers(DISPLAY, WINDOW)
    return trace


def samples():
    trace = es(3, samples=4)
    es_shapes(trace)
    framebuffer(trace, 15)
    trace.glClear(ALL)
    framebuffer(trace, 5, samples=4)
    trace.glClear(ALL)
    trace.glDrawArrays(GL.TRIANGLES, 0, 6)
    blit(trace, 5, 15)
    trace.eglSwapBuffers(DISPLAY, Address(WINDOW), result=1)
    return trace


if __name__ == "__main__":
    for write in fixed_function, core_objects, es_window, es_stencil_only, shared_contexts, samples:
        write().save(Path(sys.argv[1]) / f"{write.__name__.replace('_', '-')}.trace")

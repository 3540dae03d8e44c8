"""Contexts and drawables of each window system, on each platform."""
import os
import subprocess

from scenes import (CONFIG, CONTEXT, DISPLAY, EGL_NONE, WINDOW, ReplayTest, clear_to, client_strip,
                    es, es_program, filled, glx, picture, rectangle, replace_with)
from tracefile import GL, Address, Trace

BOX = (4, 8, 20, 16)


def shared_scene(trace, switch):
    """Draws in one context with a list from another, then clears a pbuffer of 12 x 10."""
    trace.glViewport(0, 0, 32, 32)
    trace.glNewList(4, GL.COMPILE)
    replace_with(trace, 3)
    rectangle(trace, *BOX)
    trace.glEndList()
    switch("second context")
    trace.glViewport(0, 0, 32, 32)
    pictures = {trace.glCallList(4): picture((3, *BOX))}
    switch("pbuffer")
    trace.glViewport(0, 0, 64, 64)
    pictures[clear_to(trace, 9)] = filled(9, 12, 10)
    return trace, pictures


def in_glx():
    trace = glx()
    trace.glXCreateNewContext(DISPLAY, CONFIG, 0x8014, CONTEXT, True, result=Address(2))
    trace.glXCreatePbuffer(DISPLAY, CONFIG, [0x8041, 12, 0x8040, 10, 0], result=77)
    return shared_scene(trace, lambda to: trace.glXMakeCurrent(
        DISPLAY, 77 if to == "pbuffer" else WINDOW, Address(2), result=True))


def in_egl():
    trace = Trace()
    trace.eglBindAPI(0x30a2, result=1)
    trace.eglCreateContext(DISPLAY, None, None, None, result=Address(1))
    trace.eglCreateContext(DISPLAY, None, Address(1), None, result=Address(2))
    trace.eglCreatePbufferSurface(DISPLAY, CONFIG, [0x3057, 12, 0x3056, 10, EGL_NONE], result=77)
    trace.eglMakeCurrent(DISPLAY, None, None, Address(1), result=1)

    def switch(to):
        surface = 77 if to == "pbuffer" else WINDOW
        trace.eglMakeCurrent(DISPLAY, surface, surface, Address(2), result=1)
        trace.eglDestroyContext(DISPLAY, Address(1), result=1)
    return shared_scene(trace, switch)


def in_wgl():
    trace = Trace()
    descriptor = {"cAlphaBits": 0, "cDepthBits": 24, "cStencilBits": 8}
    trace.wglChoosePixelFormat(WINDOW, [descriptor], result=7)
    trace.wglSetPixelFormat(WINDOW, 7, [descriptor], result=1)
    trace.wglCreateContext(WINDOW, result=1)
    trace.wglCreateContext(WINDOW, result=2)
    trace.wglMakeCurrent(WINDOW, 2, result=1)
    trace.wglShareLists(1, 2, result=1)
    trace.wglCreatePbufferARB(WINDOW, 7, 12, 10, [0], result=76)
    trace.wglGetPbufferDCARB(76, result=77)
    trace.wglMakeCurrent(WINDOW, 1, result=1)
    return shared_scene(trace, lambda to: trace.wglMakeCurrent(
        77 if to == "pbuffer" else WINDOW, 2, result=1))


def in_cgl():
    trace = Trace()
    trace.CGLChoosePixelFormat([5, 73, 12, 24, 13, 8, 0], [CONFIG], [1], result=0)
    trace.CGLCreateContext(CONFIG, None, [1], result=0)
    trace.CGLCreateContext(CONFIG, 1, [2], result=0)
    trace.CGLCreatePBuffer(12, 10, GL.TEXTURE_2D, GL.RGBA, 0, [77], result=0)
    trace.CGLSetCurrentContext(1, result=0)

    def switch(to):
        if to == "pbuffer":
            trace.CGLSetPBuffer(2, 77, 0, 0, 0, result=0)
        else:
            trace.CGLSetSurface(2, 1, 1, WINDOW, result=0)
            trace.CGLSetCurrentContext(2, result=0)
    return shared_scene(trace, switch)


def in_es():
    trace = es()
    es_program(trace)
    replace_with(trace, 3)
    return trace, {client_strip(trace, *BOX): picture((3, *BOX))}


class Platforms(ReplayTest):
    def replay_each(self, target):
        for build in (in_glx, in_egl, in_wgl, in_cgl, in_es):
            with self.subTest(build.__name__):
                trace, pictures = build()
                self.assertEqual(self.replay(trace, target=target)["stencil"], pictures)

    def test_on_egl(self):
        self.replay_each("llvmpipe")

    def test_on_osmesa(self):
        self.replay_each("llvmpipe,platform=osmesa")

    def test_stencil_that_osmesa_cannot_keep_is_inconclusive(self):
        osmesa = "llvmpipe,platform=osmesa"
        for drawable, context in (77, CONTEXT), (WINDOW, Address(2)):
            with self.subTest(drawable=drawable):
                trace = glx()
                trace.glXCreateNewContext(DISPLAY, CONFIG, 0x8014, None, True, result=Address(2))
                trace.glXCreatePbuffer(DISPLAY, CONFIG, [0x8041, 32, 0x8040, 32, 0], result=77)
                trace.glXMakeCurrent(DISPLAY, drawable, context, result=True)
                clear_to(trace, 9)
                trace.glXMakeCurrent(DISPLAY, 0, None, result=True)
                back = trace.glXMakeCurrent(DISPLAY, drawable, context, result=True)
                self.expect(trace, {back: filled(9)}, target=osmesa)
                moved = trace.glXMakeCurrent(DISPLAY, WINDOW, CONTEXT, result=True)
                if drawable == 77:
                    self.expect(trace, {moved: filled(0)}, target=osmesa)
                    moved = trace.glXMakeCurrent(DISPLAY, 77, CONTEXT, result=True)
                self.expect(trace, {moved: filled(9)})
                self.expect_errors(trace, {moved: "OSMesa"}, target=osmesa)

    def test_on_glx(self):
        read, write = os.pipe()
        with subprocess.Popen(["Xvfb", "-displayfd", str(write), "-noreset", "-screen", "0",
                               "64x64x24"], pass_fds=[write], stderr=subprocess.DEVNULL) as server:
            os.close(write)
            try:
                with os.fdopen(read) as pipe:
                    self.replay_each(
                        f"llvmpipe,platform=glx,env:DISPLAY=:{pipe.readline().strip()}")
            finally:
                server.terminate()


class Drawables(ReplayTest):
    def test_options_override_size_samples_and_stencil_bits(self):
        trace = glx(config=(13, 0))
        trace.glViewport(0, 0, 100, 100)
        cleared = clear_to(trace, 1)
        self.assertEqual(self.replay(trace)["stencil"], {})
        result = self.expect(trace, {cleared: filled(1, 20, 9)}, "--size", "20x9", "--samples", 4,
                             "--stencil-bits", 8)
        self.assertEqual(result["checkpoints"][0]["samples"], 4)

    def test_each_thread_has_its_own_context_even_in_the_middle_of_a_primitive(self):
        trace = glx()
        replace_with(trace, 1)
        trace.glBegin(GL.QUADS)
        trace.glVertex2f(-1.0, -1.0)
        trace.thread = 1
        trace.glClear(GL.STENCIL_BUFFER_BIT)
        trace.glXCreateNewContext(DISPLAY, CONFIG, 0x8014, None, True, result=Address(2))
        trace.glXMakeCurrent(DISPLAY, WINDOW + 1, Address(2), result=True)
        pictures = {clear_to(trace, 2): filled(2)}
        trace.thread = 0
        for x, y in ((0.0, -1.0), (0.0, 0.0), (-1.0, 0.0)):
            trace.glVertex2f(x, y)
        pictures[trace.glEnd()] = picture((1, 0, 0, 16, 16))
        trace.glXMakeCurrent(DISPLAY, 0, None, result=True)
        trace.thread = 1
        trace.glXMakeCurrent(DISPLAY, WINDOW, CONTEXT, result=True)
        pictures[rectangle(trace, 0, 0, 32, 20)] = picture((1, 0, 0, 32, 20))
        result = self.replay(trace)
        self.assertEqual(result["stencil"], pictures)
        self.assertIn("no context", result["problems"][0]["message"])

    def test_a_pbuffer_bound_as_a_texture(self):
        trace, _ = in_wgl()
        trace.glClearColor(0.0, 0.0, 0.0, 0.0)
        trace.glClear(GL.COLOR_BUFFER_BIT)
        trace.wglMakeCurrent(WINDOW, 2, result=1)
        trace.wglBindTexImageARB(76, 0x2083, result=1)
        # Only a texture that has storage can be written to.
        trace.glTexSubImage2D(GL.TEXTURE_2D, 0, 11, 9, 1, 1, GL.RGB, GL.UNSIGNED_BYTE, bytes(3))
        trace.glGetError(result=0)
        self.assertEqual(self.replay(trace)["problems"], [])

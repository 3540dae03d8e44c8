"""The sizes and configs of windows, where a capture leaves them open or shows them late.
test_readback.py has the real captures."""
from scenes import (CONFIG, CONTEXT, DISPLAY, EGL_NONE, WINDOW, ReplayTest, clear_to, client_strip,
                    es, es_program, filled, framebuffer, glx, picture, rectangle, replace_with)
from support import faulty
from tracefile import GL, Address, Trace

BOX = (4, 8, 20, 16)
GLX_WIDTH, GLX_HEIGHT = 0x801d, 0x801e
# More calls than the look-ahead keeps ahead of the replay.
FAR = (1 << 20) + (1 << 14)


def sized(width=32, height=32, config=(12, 24, 13, 8)):
    """A window whose size apitrace has added to the capture."""
    trace = Trace()
    trace.glXChooseFBConfig(DISPLAY, 0, [*config, 0], [1], result=[CONFIG])
    trace.glXCreateContextAttribsARB(DISPLAY, CONFIG, None, True, [0], result=CONTEXT)
    trace.glXMakeCurrent(DISPLAY, WINDOW, CONTEXT, result=True)
    trace.glViewport(0, 0, width, height)
    trace.glScissor(0, 0, width, height)
    return trace


def swap(trace, window=WINDOW):
    return trace.glXSwapBuffers(DISPLAY, window)


def whole_viewport(trace):
    return trace.glRectf(-1.0, -1.0, 1.0, 1.0)


def pad(trace, count):
    """Adds calls that are not replayed."""
    trace.glIsList(1)
    start, first = len(trace.data), trace.calls
    trace.enter("glIsList", 1)
    enter = bytes(trace.data[start:])
    trace.leave(first)
    for call in range(first + 1, first + count):
        trace.data += enter
        trace.leave(call)
    trace.calls = first + count


class Sizes(ReplayTest):
    def notes(self, trace, *options):
        return [problem["message"] for problem in self.replay(trace, *options)["problems"]]

    def test_a_resize_counts_from_the_start_of_its_frame(self):
        trace = sized(20, 10)
        pictures = {clear_to(trace, 1): filled(1, 20, 10), swap(trace): filled(1, 20, 10),
                    clear_to(trace, 2): filled(2, 50, 40)}
        trace.glViewport(0, 0, 50, 40)
        whole_viewport(trace)
        swap(trace)
        trace.glViewport(0, 0, 8, 8)
        pictures[clear_to(trace, 3)] = filled(3, 50, 40)
        self.expect(trace, pictures)

    def test_it_shrinks_when_the_application_is_told_so(self):
        trace = sized()
        pictures = {clear_to(trace, 1): filled(1)}
        trace.glXQueryDrawable(DISPLAY, WINDOW, GLX_WIDTH, [12])
        trace.glXQueryDrawable(DISPLAY, WINDOW, GLX_HEIGHT, [9])
        pictures[swap(trace)] = filled(1)
        pictures[whole_viewport(trace)] = filled(1, 12, 9)
        self.expect(trace, pictures)

    def test_boxes_that_are_not_meant_for_the_window_do_not_size_it(self):
        def for_framebuffer(trace):
            trace.glViewport(0, 0, 500, 500)
            framebuffer(trace)
            whole_viewport(trace)
            trace.glBindFramebuffer(GL.FRAMEBUFFER, 0)

        def popped(trace):
            trace.glPushAttrib(GL.VIEWPORT_BIT)
            for_framebuffer(trace)
            trace.glPopAttrib()
            whole_viewport(trace)

        def wide_scissor(trace):
            trace.glEnable(GL.SCISSOR_TEST)
            trace.glScissor(0, 0, 4000, 4000)

        def guard_band(trace):
            whole_viewport(trace)
            trace.glViewport(0, 0, 16384, 16384)
            whole_viewport(trace)

        def copy(trace):
            trace.glCopyTexImage2D(GL.TEXTURE_2D, 0, GL.RGB, 0, 0, 64, 64, 0)

        for steps in for_framebuffer, popped, wide_scissor, guard_band, copy:
            with self.subTest(steps.__name__):
                trace = sized()
                steps(trace)
                self.expect(trace, {clear_to(trace, 1): filled(1)})

    def test_each_way_of_reaching_beyond_it_does(self):
        def second_half(trace):
            whole_viewport(trace)
            trace.glViewport(32, 0, 32, 32)
            whole_viewport(trace)

        def indexed(trace):
            trace.glViewportIndexedfv(1, [40.0, 0.0, 24.0, 8.0])
            whole_viewport(trace)

        def in_list(trace):
            trace.glNewList(1, GL.COMPILE)
            trace.glViewport(0, 0, 64, 32)
            trace.glEndList()

        def named_blit(trace):
            framebuffer(trace)
            trace.glBlitNamedFramebuffer(5, 0, 0, 0, 1, 1, 64, 1, 63, 0, GL.COLOR_BUFFER_BIT,
                                         GL.NEAREST)

        def read(trace):
            trace.glReadPixels(63, 0, 1, 1, GL.RGBA, GL.UNSIGNED_BYTE, Address(1))

        for steps in second_half, indexed, in_list, named_blit, read:
            with self.subTest(steps.__name__):
                trace = sized()
                cleared = clear_to(trace, 1)
                steps(trace)
                self.expect(trace, {cleared: filled(1, 64, 32)})

    def test_growing_keeps_stencil_depth_and_state(self):
        for target in "llvmpipe", "softpipe", "zink":
            trace = sized()
            trace.glClear(GL.DEPTH_BUFFER_BIT)
            replace_with(trace, 3)
            trace.glEnable(GL.DEPTH_TEST)
            rectangle(trace, *BOX)
            trace.glEnable(GL.SCISSOR_TEST)
            trace.glScissor(0, 0, 30, 12)
            swap(trace)
            trace.glViewport(0, 0, 64, 64)
            trace.glStencilOp(GL.KEEP, GL.INCR, GL.KEEP)
            drawn = trace.glRectf(-1.0, -1.0, 0.0, 0.0)
            self.expect(trace, {drawn: picture((3, *BOX), (4, 4, 8, 20, 12), width=64, height=64)},
                        target=target)

    def test_stencil_is_kept_where_a_blit_cannot_do_it(self):
        for target in ("llvmpipe,platform=osmesa", "reference",
                       faulty("call-dropped", "llvmpipe")
                       + ",env:STENCIL_FAULT_FUNCTION=glBlitFramebuffer"):
            with self.subTest(target):
                trace = sized()
                trace.glEnable(GL.SCISSOR_TEST)
                trace.glScissor(4, 8, 16, 8)
                clear_to(trace, 3)
                trace.glScissor(40, 0, 2, 2)
                trace.glStencilMask(1)
                trace.glClearStencil(7)
                swap(trace)
                trace.glViewport(0, 0, 64, 64)
                cleared = trace.glClear(GL.STENCIL_BUFFER_BIT)
                self.expect(trace,
                            {cleared: picture((3, *BOX), (1, 40, 0, 42, 2), width=64, height=64)},
                            target=target)

    def test_a_multisampled_es_window_keeps_its_stencil(self):
        trace = es(3, samples=4)
        es_program(trace)
        replace_with(trace, 3)
        client_strip(trace, *BOX)
        trace.eglSwapBuffers(DISPLAY, Address(WINDOW), result=1)
        trace.glViewport(0, 0, 40, 40)
        self.expect(trace, {client_strip(trace, 0, 0, 0, 0): picture((3, *BOX), width=40,
                                                                     height=40)})

    def test_verify_finds_a_fault_anywhere_in_a_second_window(self):
        trace = sized(64, 64)
        swap(trace)
        trace.glXMakeCurrent(DISPLAY, WINDOW + 1, CONTEXT, result=True)
        replace_with(trace, 5)
        wrong = trace.glRectf(0.5, 0.5, 1.0, 1.0)
        done = self.replay_program("verify", trace.save(self.tmp / "a.trace"), "--target",
                                   faulty("replace-is-incr", "llvmpipe"), status=1)
        self.assertIn(f"call {wrong} glRectf, frame 1: wrong stencil", done.stdout)

    def test_a_guess_that_could_matter_is_reported(self):
        second = sized(40, 40)
        second.glXMakeCurrent(DISPLAY, WINDOW + 1, CONTEXT, result=True)
        whole_viewport(second)
        self.assertEqual(self.notes(second), [])
        clear_to(second, 1)
        self.assertRegex("".join(self.notes(second)), "40x40 is a guess.*--size")
        self.assertEqual(self.notes(second, "--size", "50x50"), [])
        zoomed = sized()
        zoomed.glViewport(-10, -10, 80, 80)
        clear_to(zoomed, 1)
        self.assertRegex("".join(self.notes(zoomed)), "32x32 is a guess")

    def test_what_lies_beyond_the_look_ahead(self):
        trace = sized()
        replace_with(trace, 3)
        pictures = {rectangle(trace, *BOX): picture((3, *BOX))}
        pad(trace, FAR)
        trace.glViewport(0, 0, 48, 48)
        pictures[rectangle(trace, 0, 0, 0, 0)] = picture((3, *BOX), width=48, height=48)
        trace.glGetFramebufferAttachmentParameteriv(
            GL.FRAMEBUFFER, GL.STENCIL, GL.FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, [8])
        trace.glGetIntegerv(GL.SAMPLES, [4])
        result = self.replay(trace, "--at", ",".join(map(str, [*pictures, trace.calls - 1])))
        self.assertLessEqual(pictures.items(), result["stencil"].items())
        self.assertRegex(result["problems"][0]["message"], "only much later.* 4 samples")


class Configs(ReplayTest):
    def formats(self, trace, **options):
        return [(each["bits"], each["samples"]) for each in
                self.replay(trace, **options)["checkpoints"]]

    def test_the_config_that_was_asked_for(self):
        trace = glx(config=(13, 1, 100000, 1, 100001, 4))
        clear_to(trace, 1)
        self.assertEqual(self.formats(trace), [(8, 4)])

    def test_stencil_that_the_program_learns_of_after_it_has_drawn(self):
        def read(trace):
            trace.glReadPixels(0, 0, 1, 1, GL.STENCIL_INDEX, GL.UNSIGNED_BYTE, Address(1))
            trace.glGetError(result=0)

        for name, ask in dict(
                integer=lambda trace: trace.glGetIntegerv(GL.STENCIL_BITS, [8]),
                real=lambda trace: trace.glGetFloatv(GL.STENCIL_BITS, [8.0]),
                config=lambda trace: trace.glXGetFBConfigAttrib(DISPLAY, CONFIG, 13, [8], result=0),
                attachment=lambda trace: trace.glGetNamedFramebufferAttachmentParameteriv(
                    0, GL.STENCIL, GL.FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, [8]),
                read=read).items():
            with self.subTest(name):
                trace = glx(config=(12, 24))
                cleared = clear_to(trace, 1)
                swap(trace)
                self.assertEqual(self.formats(trace), [])
                ask(trace)
                self.expect(trace, {cleared: filled(1)})

    def test_answers_that_are_not_about_the_window(self):
        in_core = glx(attributes=(0x2091, 3, 0x2092, 3))
        in_core.glGetIntegerv(GL.STENCIL_BITS, [0])
        promised = glx()
        promised.glGetIntegerv(GL.STENCIL_BITS, [0])
        of_object = glx()
        framebuffer(of_object, samples=4)
        of_object.glGetIntegerv(GL.SAMPLES, [4])
        of_object.glBindFramebuffer(GL.FRAMEBUFFER, 0)
        for trace in in_core, promised, of_object:
            clear_to(trace, 1)
            self.assertEqual(self.formats(trace), [(8, 0)])

    def test_an_accumulation_buffer_on_osmesa(self):
        trace = glx(config=(12, 24, 13, 8, 14, 1))
        trace.glAccum(GL.LOAD, 1.0)
        trace.glGetError(result=0)
        self.expect(trace, {clear_to(trace, 1): filled(1)}, target="llvmpipe,platform=osmesa")

    def test_a_surface_has_its_own_config_whatever_its_context_has(self):
        trace = es()
        other = Address(0x21)
        trace.eglChooseConfig(DISPLAY, [0x3025, 16, EGL_NONE], [other], 1, [1], result=1)
        trace.eglCreateWindowSurface(DISPLAY, other, Address(2), None, result=Address(0x41))
        cleared = clear_to(trace, 1)
        trace.eglMakeCurrent(DISPLAY, Address(0x41), Address(0x41), CONTEXT, result=1)
        clear_to(trace, 1)
        self.assertEqual(list(self.replay(trace)["stencil"]), [cleared])

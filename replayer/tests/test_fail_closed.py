"""A driver cannot pass by taking work away, and no call or driver is blamed without cause."""
import json

from scenes import (CONFIG, CONTEXT, DISPLAY, WINDOW, ReplayTest, clear_to, client_strip, core,
                    corners, es, framebuffer, glx, rectangle, replace_with, white_program)
from support import faulty
from tracefile import GL, Address, Double, floats

CORRECT = "llvmpipe"


def broken(fault, function=None):
    return faulty(fault, CORRECT) + (f",env:STENCIL_FAULT_FUNCTION={function}" if function else "")


def depth_range(trace):
    return trace.glDepthRange(Double(0), Double(1))


def polygon(trace, *box, mode=GL.QUADS, depth=0.0):
    strip = corners(*box)
    trace.glBegin(mode)
    for corner in 0, 1, 3, 2:
        trace.glVertex3f(*strip[2 * corner:2 * corner + 2], depth)
    return trace.glEnd()


class Verdicts(ReplayTest):
    def result_of(self, command, trace, expected, target=CORRECT, *options):
        path = trace.save(self.tmp / "test.trace")
        if command == "check":
            self.replay_program("record", path, "--target", CORRECT)
        if command == "diff" and "--against" not in options:
            options = ("--against", CORRECT, *options)
        done = self.replay_program(command, path, "--json", "--target", target, *options,
                                   status=0 if expected in ("Pass", "Warn") else 1)
        result = json.loads(done.stdout)["results"][0]
        self.assertEqual(result["status"], expected, result["message"])
        return result

    def no_verdict(self, command, trace, target, words, *options):
        result = self.result_of(command, trace, "Missing", target, *options)
        self.assertIn(words, result["message"])
        self.assertEqual(result["details"].get("findings", []), [])
        self.assertNotIn("stencil fault of", result["message"])
        self.assertNotIn("fault", [entry["verdict"] for entry in result["details"]["timeline"]])
        return result

    def call_at_fault(self, command, trace, target):
        details = self.result_of(command, trace, "Fail", target)["details"]
        return details["difference"]["call"] if command == "check" else (
            details["findings"][0]["call"])


class UnexpectedWrites(Verdicts):
    """A call that is no draw overwrites stencil."""
    fault = broken("depth-range-overwrites-stencil")

    def scene(self):
        trace = glx()
        clear_to(trace, 3)
        replace_with(trace, 5)
        rectangle(trace, 20, 20, 28, 28)
        trace.glColor4f(1.0, 0.0, 0.0, 1.0)
        return trace

    def test_it_is_named_whatever_comes_next(self):
        def tested_draw(trace):
            trace.glStencilOp(GL.KEEP, GL.KEEP, GL.KEEP)
            rectangle(trace, 0, 0, 32, 32)
            clear_to(trace, 0)

        def quiet_draw(trace):
            trace.glDisable(GL.STENCIL_TEST)
            rectangle(trace, 0, 0, 32, 32)

        for name, follow in dict(
                nothing=lambda trace: None, tested_draw=tested_draw, quiet_draw=quiet_draw,
                draw=lambda trace: polygon(trace, 30, 30, 32, 32),
                clear=lambda trace: clear_to(trace, 0), unbinding=framebuffer,
                release=lambda trace: trace.glXMakeCurrent(DISPLAY, 0, None, result=True),
                growth=lambda trace: trace.glViewport(0, 0, 64, 64)).items():
            with self.subTest(name):
                trace = self.scene()
                culprit = depth_range(trace)
                trace.glLineWidth(1.0)
                follow(trace)
                self.assertEqual(self.call_at_fault("verify", trace, self.fault), culprit)

    def test_check_and_diff_name_it_too(self):
        trace = self.scene()
        culprit = depth_range(trace)
        rectangle(trace, 30, 30, 32, 32)
        for command in "check", "diff":
            self.assertEqual(self.call_at_fault(command, trace, self.fault), culprit)

    def test_an_upload_or_invalidation_of_colour_does_not_excuse_it(self):
        trace = glx()
        texture_framebuffer(trace)
        clear_to(trace, 3)
        trace.glBindTexture(GL.TEXTURE_2D, 9)
        trace.glTexImage2D(GL.TEXTURE_2D, 0, GL.RGBA8, 1, 1, 0, GL.RGBA, GL.UNSIGNED_BYTE, bytes(4))
        trace.glInvalidateFramebuffer(GL.FRAMEBUFFER, 1, [GL.COLOR_ATTACHMENT0])
        culprit = depth_range(trace)
        self.assertEqual(self.call_at_fault("verify", trace, self.fault), culprit)

    def test_what_may_change_an_image_that_is_not_bound_is_no_fault(self):
        for change, expected in (
                (lambda trace: trace.glInvalidateTexImage(8, 0), "Pass"),
                (lambda trace: trace.glTexSubImage2D(GL.TEXTURE_2D, 0, 0, 0, 1, 1, GL.DEPTH_STENCIL,
                                                     GL.UNSIGNED_INT_24_8, b"\7\7\7\7"), "Warn")):
            trace = glx()
            texture_framebuffer(trace)
            clear_to(trace, 3)
            trace.glBindFramebuffer(GL.FRAMEBUFFER, 0)
            change(trace)
            trace.glBindFramebuffer(GL.FRAMEBUFFER, 5)
            replace_with(trace, 5)
            rectangle(trace, 4, 4, 8, 8)
            self.result_of("verify", trace, expected)

    def test_each_context_may_have_its_own_stencil_in_a_window(self):
        trace = self.scene()
        trace.glXCreateContextAttribsARB(DISPLAY, CONFIG, None, True, [0], result=Address(0x31))
        for context in Address(0x31), CONTEXT:
            trace.glXMakeCurrent(DISPLAY, WINDOW, context, result=True)
            replace_with(trace, 9)
            rectangle(trace, 0, 0, 4, 4)
        self.result_of("verify", trace, "Pass", broken("unshared-window-stencil"))

    def test_the_layers_of_an_array_are_images_of_their_own(self):
        trace = core(4, 3)
        trace.glGenTextures(1, [8])
        trace.glBindTexture(GL.TEXTURE_2D_MULTISAMPLE_ARRAY, 8)
        trace.glTexImage3DMultisample(GL.TEXTURE_2D_MULTISAMPLE_ARRAY, 4, GL.DEPTH24_STENCIL8, 32,
                                      32, 3, True)
        trace.glGenFramebuffers(1, [5])
        trace.glBindFramebuffer(GL.FRAMEBUFFER, 5)
        for layer in 1, 2, 1:
            trace.glFramebufferTextureLayer(GL.FRAMEBUFFER, GL.DEPTH_STENCIL_ATTACHMENT, 8, 0,
                                            layer)
            clear_to(trace, layer)
        self.assertEqual(self.result_of("verify", trace, "Pass")["details"]["stores"]["exact"], 3)

    def test_draws_before_a_change_of_thread_or_a_cut_are_checked(self):
        trace = glx()
        rectangle(trace, 0, 0, 4, 4)
        trace.thread = 1
        trace.glXGetCurrentContext(result=None)
        self.assertEqual(self.result_of("verify", trace, "Pass")["details"]["others"],
                         {"checked": 1, "unchecked": 0})
        trace.thread = 0
        rectangle(trace, 0, 0, 4, 4)
        trace.glBegin(GL.TRIANGLES)
        self.assertEqual(self.result_of("verify", trace, "Pass")["details"]["others"]["unchecked"],
                         0)


def texture_framebuffer(trace):
    """Binds framebuffer 5, whose stencil is texture 8."""
    framebuffer(trace)
    trace.glBindTexture(GL.TEXTURE_2D, 8)
    trace.glTexImage2D(GL.TEXTURE_2D, 0, GL.DEPTH24_STENCIL8, 32, 32, 0, GL.DEPTH_STENCIL,
                       GL.UNSIGNED_INT_24_8, None)
    trace.glFramebufferTexture2D(GL.FRAMEBUFFER, GL.DEPTH_STENCIL_ATTACHMENT, GL.TEXTURE_2D, 8, 0)


class RefusedFramebuffers(Verdicts):
    def scene(self, status=None, samples=0):
        trace = glx()
        clear_to(trace, 1)
        framebuffer(trace, samples=samples)
        if status:
            trace.glCheckFramebufferStatus(GL.FRAMEBUFFER, result=status)
        clear_to(trace, 2)
        replace_with(trace, 5)
        rectangle(trace, 4, 4, 8, 8)
        return trace

    def test_their_calls_stay_unchecked(self):
        for fault in "stencil-framebuffers-unsupported", "drops-stencil-attachments":
            with self.subTest(fault):
                trace = self.scene()
                details = self.no_verdict("verify", trace, broken(fault),
                                          "cannot be checked")["details"]
                self.assertEqual((details["stores"], details["draws"]["unchecked"]),
                                 ({"exact": 1, "bounded": 0, "unchecked": 1}, 1))
                self.no_verdict("diff", trace, broken(fault), "cannot be checked", "--against",
                                broken(fault))
                self.result_of("check", trace, "Fail", broken(fault))
                for command in "run", "record":
                    self.replay_program(command, self.tmp / "test.trace", "--target", broken(fault),
                                        status=1)

    def test_one_that_the_program_found_incomplete_is_none_to_check(self):
        self.result_of("verify", self.scene(GL.FRAMEBUFFER_UNSUPPORTED), "Pass",
                       broken("stencil-framebuffers-unsupported"))

    def test_so_is_one_that_the_trace_leaves_incomplete(self):
        trace = self.scene()
        trace.glBindRenderbuffer(GL.RENDERBUFFER, 5)
        trace.glRenderbufferStorage(GL.RENDERBUFFER, GL.RGBA8, 0, 0)
        rectangle(trace, 4, 4, 8, 8)
        trace.glDeleteRenderbuffers(1, [6])
        rectangle(trace, 4, 4, 8, 8)
        self.assertEqual(self.result_of("verify", trace, "Pass")["details"]["draws"]["exact"], 1)

    def test_storage_without_its_samples(self):
        self.no_verdict("verify", self.scene(samples=4), faulty("storage-without-samples"),
                        "fewer samples")

    def test_a_window_with_less_than_its_config_claims(self):
        for fault in "window-without-samples", "reports-4-stencil-bits":
            trace = es(samples=4)
            clear_to(trace, 1)
            self.no_verdict("verify", trace, broken(fault), "config claims")

    def test_the_probed_replay_is_not_checked_without_a_plain_checkpoint(self):
        trace = glx()
        clear_to(trace, 1)
        result = self.no_verdict("verify", trace, broken("first-context-without-stencil"),
                                 "no verdict")
        self.assertEqual(result["ledger"]["transfers"], {"unchecked": 1})


class DroppedDraws(Verdicts):
    def scene(self):
        trace = glx()
        clear_to(trace, 0)
        replace_with(trace, 5)
        polygon(trace, 20, 20, 28, 28, mode=GL.POLYGON)
        self.dropped = rectangle(trace, 4, 4, 12, 12)
        white_program(trace)
        client_strip(trace, 14, 14, 18, 18)
        return trace

    def test_with_an_error(self):
        trace, fault = self.scene(), broken("call-refused", "glRectf")
        for command in "verify", "diff":
            self.no_verdict(command, trace, fault,
                            f"call {self.dropped} glRectf: the target raises")
        self.assertEqual(self.call_at_fault("check", trace, fault), self.dropped)
        self.replay_program("record", self.tmp / "test.trace", "--target", fault, status=1)

    def test_without_one(self):
        trace, fault = self.scene(), broken("call-dropped", "glRectf")
        for command in "verify", "diff":
            result = self.no_verdict(command, trace, fault,
                                     f"call {self.dropped}: the target drops")
        self.assertEqual(result["details"]["first"], {"undecided": self.dropped})
        self.no_verdict("verify", trace, fault.replace(CORRECT, "softpipe", 1), "the target drops")

    def test_each_way_of_drawing(self):
        def in_list(trace):
            trace.glNewList(1, GL.COMPILE)
            polygon(trace, 0, 0, 4, 4)
            trace.glEndList()
            return trace.glCallList(1)

        for function, draw in (
                ("glCallList", in_list),
                ("glDrawElements",
                 lambda trace: trace.glDrawElements(GL.LINES, 2, GL.UNSIGNED_BYTE, b"\0\1")),
                ("glMultiDrawArrays",
                 lambda trace: trace.glMultiDrawArrays(GL.POINTS, [0], [1], 1))):
            trace = self.scene()
            dropped = draw(trace)
            self.no_verdict("verify", trace, broken("call-dropped", function),
                            f"call {dropped}: the target drops")

    def test_draws_that_come_to_nothing_for_an_earlier_call(self):
        trace = glx()
        clear_to(trace, 0)
        replace_with(trace, 5)
        white_program(trace)
        client_strip(trace, 4, 4, 12, 12)
        self.no_verdict("verify", trace, broken("call-dropped", "glEnableVertexAttribArray"),
                        "no verdict")
        trace = self.scene()
        trace.glDisableVertexAttribArray(0)
        trace.glUseProgram(0)
        trace.glVertexPointer(2, GL.FLOAT, 0, floats(*corners(0, 0, 4, 4)))
        enabled = trace.glEnableClientState(GL.VERTEX_ARRAY)
        trace.glDrawArrays(GL.TRIANGLE_STRIP, 0, 4)
        self.result_of("verify", trace, "Pass")
        self.no_verdict("verify", trace, broken("call-refused", "glEnableClientState"),
                        f"raised at call {enabled}")

    def test_only_those_with_the_ops_that_the_probes_count_with(self):
        trace = self.scene()
        trace.glStencilOp(GL.KEEP, GL.KEEP, GL.INCR)
        dropped = client_strip(trace, 0, 0, 4, 4)
        for fault in "draw-refused", "draw-dropped":
            self.assertEqual(self.call_at_fault("verify", trace, broken(fault)), dropped)

    def test_a_missing_shape_is_not_rasterisation_though_both_sides_follow_the_model(self):
        trace = self.scene()
        trace.glUseProgram(0)
        trace.glTranslatef(0.5, 0.0, 0.0)
        moved = rectangle(trace, 0, 0, 8, 8)
        result = self.no_verdict("diff", trace, broken("call-dropped", "glTranslatef"), "neither")
        self.assertEqual(result["details"]["first"], {"undecided": moved})

    def test_a_draw_that_rightly_makes_no_fragment(self):
        for target in CORRECT, "softpipe", "zink":
            trace = self.scene()
            client_strip(trace, 40, 40, 50, 50)
            client_strip(trace, 4, 4, 4, 4)
            trace.glDrawArrays(GL.TRIANGLES, 0, 2)
            trace.glDrawElements(GL.TRIANGLES, 3, GL.FLOAT, bytes(12))
            trace.glEnable(GL.CULL_FACE)
            trace.glCullFace(GL.FRONT_AND_BACK)
            polygon(trace, 4, 4, 8, 8)
            self.result_of("verify", trace, "Pass", target)

    def test_an_error_that_is_the_programs_own(self):
        def misplaced_call(trace):
            trace.glBegin(GL.TRIANGLES)
            trace.glStencilMask(0)
            trace.glEnd()

        def confirmed(trace):
            trace.glDrawArraysInstanced(GL.PATCHES, 0, 3, 1)
            trace.glGetError(result=GL.INVALID_OPERATION)

        for mistake in (misplaced_call, confirmed, lambda trace: trace.glClear(0xffffffff),
                        lambda trace: trace.glDrawArrays(GL.TRIANGLES, 0, -1),
                        lambda trace: trace.glDrawArrays(0x1234, 0, 3)):
            trace = self.scene()
            mistake(trace)
            self.result_of("verify", trace, "Pass")

    def test_another_error_of_the_program_does_not_excuse_the_draw(self):
        trace = self.scene()
        trace.glEnable(0x1234)
        refused = trace.glDrawArraysInstanced(GL.PATCHES, 0, 3, 1)
        trace.glGetError(result=GL.INVALID_ENUM)
        self.no_verdict("verify", trace, CORRECT, f"call {refused} glDrawArraysInstanced")

    def test_a_refused_clear_is_wrong(self):
        trace = glx()
        trace.glClearStencil(7)
        cleared = trace.glClear(GL.STENCIL_BUFFER_BIT | GL.DEPTH_BUFFER_BIT)
        self.assertEqual(self.call_at_fault("verify", trace, broken("clear-refused")), cleared)


class IgnoredState(Verdicts):
    def test_state_that_the_rules_take_from_the_driver(self):
        trace = glx()
        calls = {"glScissor": trace.glScissor(2, 2, 9, 9),
                 "glDepthMask": trace.glDepthMask(False),
                 "glFrontFace": trace.glFrontFace(GL.CW)}
        trace.glEnable(GL.SCISSOR_TEST)
        clear_to(trace, 1)
        trace.glScissor(0, 0, -1, 4)
        trace.glViewport(-100000, 0, 100001, 4)
        trace.glDepthFunc(0x1234)
        self.result_of("verify", trace, "Pass")
        for function, call in calls.items():
            self.no_verdict("verify", trace, broken("call-dropped", function),
                            f"call {call}: the target ignores this {function}")

    def test_an_error_at_a_valid_call_that_sets_state(self):
        trace = glx()
        calls = {"glScissor": trace.glScissor(2, 2, 9, 9),
                 "glStencilFuncSeparate": trace.glStencilFuncSeparate(GL.BACK, GL.LESS, 3, 3)}
        clear_to(trace, 7)
        for function, call in calls.items():
            self.expect_errors(trace, {call: "raises"}, target=broken("call-refused", function))


class Inconclusive(Verdicts):
    fault = broken("replace-is-incr")

    def scene(self, doubt_first):
        """The replay turns out to be inconclusive only at the end."""
        trace = glx()
        replace_with(trace, 5)
        if doubt_first:
            trace.glStencilMaskSeparate(0x1234, 0)
        self.corrupted = rectangle(trace, 0, 0, 8, 8)
        trace.glStencilMaskSeparate(0x1234, 0)
        rectangle(trace, 8, 8, 16, 16)
        trace.glGetError(result=0)
        return trace

    def test_no_call_is_blamed_once_the_replay_is_inconclusive(self):
        for command in "verify", "diff":
            self.no_verdict(command, self.scene(True), self.fault, "cannot be trusted")

    def test_a_fault_before_it_stands(self):
        for command in "verify", "diff":
            self.assertEqual(self.call_at_fault(command, self.scene(False), self.fault),
                             self.corrupted)
        self.assertEqual(self.result_of("verify", self.scene(False), "Fail",
                                        self.fault)["details"]["wrong"], 1)

    def test_check_blames_no_call_that_the_target_lacks(self):
        trace = core()
        framebuffer(trace)
        trace.glClearNamedFramebufferiv(5, GL.STENCIL, 0, [7])
        lacking = (f"{CORRECT},env:MESA_GL_VERSION_OVERRIDE=3.3,"
                   "env:MESA_EXTENSION_OVERRIDE=-GL_ARB_direct_state_access")
        result = self.no_verdict("check", trace, lacking, "does not have this function")
        self.assertNotIn("difference", result["details"])

    def test_a_capture_that_the_target_has_no_context_for_is_missing(self):
        es().save(self.tmp / "a.trace")
        plain = glx()
        clear_to(plain, 1)
        plain.save(self.tmp / "b.trace")
        done = self.replay_program("verify", self.tmp, "--target", "reference", "--json", status=1)
        self.assertEqual([result["status"] for result in json.loads(done.stdout)["results"]],
                         ["Missing", "Pass"])

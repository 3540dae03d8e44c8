"""A call that is left out counts only as far as it can reach stencil."""
import json

from scenes import (ES_VERTEX, ReplayTest, clear_to, client_strip, core, es, es_program, filled,
                    framebuffer, glx, picture, program, rectangle, replace_with, white_program)
from support import faulty
from tracefile import GL, Address

BOX = (4, 8, 20, 16)
FAULTY = faulty("replace-is-incr", "llvmpipe")
NO_BARRIER = "llvmpipe,env:MESA_GL_VERSION_OVERRIDE=3.3COMPAT,env:MESA_EXTENSION_OVERRIDE=" \
    "-GL_ARB_texture_barrier -GL_NV_texture_barrier"
DISCARDING = "uniform sampler2D image; void main() { if (texture2D(image, vec2(0)).r > 2.0) " \
    "discard; gl_FragColor = vec4(1.0); }"


def lost_texture(trace):
    return trace.glEGLImageTargetTexture2DOES(GL.TEXTURE_2D, Address(1))


def lost_colour(trace):
    rejected = trace.glBlendEquation(0x1234)
    trace.glGetError(result=0)
    return rejected


def lost_geometry(trace):
    return trace.glBufferAddressRangeNV(0, 0, 0, 0)


def lost_draw(trace):
    return trace.glDrawArraysIndirect(GL.TRIANGLES, Address(0x1000))


def stencil_draw(trace):
    replace_with(trace, 5)
    drawn = rectangle(trace, *BOX)
    trace.glDisable(GL.STENCIL_TEST)
    return drawn


def alpha_tested_draw(trace):
    trace.glEnable(GL.ALPHA_TEST)
    return stencil_draw(trace)


def discarding_draw(trace):
    program(trace, ES_VERTEX, DISCARDING)
    return stencil_draw(trace)


def draw_with_other_program(trace):
    program(trace, ES_VERTEX, DISCARDING, name=80)
    white_program(trace)
    return stencil_draw(trace)


def vertex_texture_draw(trace):
    program(trace, "uniform sampler2D image; attribute vec4 position; void main() { gl_Position = "
            "position + 0.0 * texture2DLod(image, vec2(0), 0.0); }",
            "void main() { gl_FragColor = vec4(1.0); }")
    return stencil_draw(trace)


def through_depth(trace):
    trace.glEnable(GL.ALPHA_TEST)
    trace.glEnable(GL.DEPTH_TEST)
    rectangle(trace, *BOX)
    trace.glDisable(GL.ALPHA_TEST)
    return stencil_draw(trace)


def through_copy(trace):
    trace.glCopyTexImage2D(GL.TEXTURE_2D, 0, GL.RGBA, 0, 0, 4, 4, 0)
    return alpha_tested_draw(trace)


def through_framebuffer(trace):
    framebuffer(trace)
    rectangle(trace, *BOX)
    return alpha_tested_draw(trace)


def through_list(trace):
    trace.glNewList(1, GL.COMPILE)
    trace.glEnable(GL.ALPHA_TEST)
    rectangle(trace, *BOX)
    trace.glDisable(GL.ALPHA_TEST)
    trace.glEndList()
    replace_with(trace, 5)
    return trace.glCallList(1)


def clear(trace):
    return clear_to(trace, 1)


class Omissions(ReplayTest):
    def judge(self, command, trace, expected, *options, target="llvmpipe"):
        done = self.replay_program(command, trace.save(self.tmp / "test.trace"), "--json",
                                   "--target", target, *options,
                                   status=0 if expected in ("Pass", "Warn") else 1)
        result = json.loads(done.stdout)["results"][0]
        self.assertEqual(result["status"], expected, result["message"])
        return result

    def record(self, trace, target="llvmpipe", status=0):
        self.replay_program("record", trace.save(self.tmp / "test.trace"), "--target", target,
                            status=status)


class Reach(Omissions):
    def test_what_does_not_reach_stencil_is_only_a_warning(self):
        for lose, follow in ((lost_texture, stencil_draw), (lost_texture, draw_with_other_program),
                             (lost_colour, alpha_tested_draw), (lost_draw, stencil_draw),
                             (lost_geometry, clear)):
            with self.subTest(f"{lose.__name__}, {follow.__name__}"):
                trace = glx()
                lost = lose(trace)
                follow(trace)
                problem, = self.replay(trace)["problems"]
                self.assertEqual((problem["call"], problem["severity"]), (lost, "note"))
                self.assertNotIn("reaches", problem)

    def test_what_does_names_the_first_call_that_it_may_change(self):
        for lose, follow in ((lost_texture, alpha_tested_draw), (lost_texture, discarding_draw),
                             (lost_texture, vertex_texture_draw), (lost_texture, through_depth),
                             (lost_texture, through_list), (lost_colour, through_copy),
                             (lost_colour, through_framebuffer), (lost_geometry, stencil_draw)):
            with self.subTest(f"{lose.__name__}, {follow.__name__}"):
                trace = glx()
                stencil_draw(trace)
                lost = lose(trace)
                reached = follow(trace)
                problem, = self.replay(trace, status=1)["problems"]
                self.assertEqual((problem["call"], problem["reaches"]), (lost, reached))

    def test_an_error_is_followed_before_the_capture_shows_that_it_is_one(self):
        for follow, status in (stencil_draw, 0), (alpha_tested_draw, 1):
            trace = glx()
            trace.glTexImage2D(GL.TEXTURE_2D, 0, 0x1234, 1, 1, 0, GL.RGBA, GL.UNSIGNED_BYTE, None)
            follow(trace)
            trace.glGetError(result=0)
            self.assertIn("raises", self.replay(trace, status=status)["problems"][0]["message"])

    def test_a_call_that_was_an_error_when_captured_does_nothing(self):
        trace = core()
        white_program(trace)
        replace_with(trace, 5)
        trace.glDrawElements(GL.TRIANGLES, 3, GL.UNSIGNED_INT, Address(16))
        trace.glGetError(result=GL.INVALID_OPERATION)
        trace.glBindVertexArray(0)
        drawn = trace.glDrawElements(GL.TRIANGLES, 3, GL.UNSIGNED_INT, None)
        self.expect(trace, {drawn: filled(0)})

    def test_the_error_of_another_call_excuses_none(self):
        trace = glx()
        replace_with(trace, 5)
        trace.glEnable(0x1234)
        lost = lost_draw(trace)
        trace.glGetError(result=GL.INVALID_ENUM)
        self.expect_errors(trace, {lost: "address"})


class Verify(Omissions):
    def test_the_other_calls_get_their_verdict(self):
        def lost_stencil_draw(trace):
            replace_with(trace, 1)
            return lost_draw(trace)

        for lose, expected in ((lost_texture, "Pass"), (lost_geometry, "Warn"),
                               (lambda trace: trace.glNoSuchFunction(), "Warn"),
                               (lambda trace: trace.glLoadMatrixf([1.0]), "Warn"),
                               (lost_stencil_draw, "Warn")):
            trace = glx()
            lost = lose(trace)
            drawn = alpha_tested_draw(trace)
            for command, options in ("verify", ()), ("diff", ("--against", "softpipe")):
                result = self.judge(command, trace, "Pass" if command == "diff" else expected,
                                    *options)
                self.assertIn(f"call {lost} ", result["message"])
            result = self.judge("verify", trace, "Fail", target=FAULTY)
            self.assertEqual(result["details"]["findings"][0]["call"], drawn)
        self.assertEqual(result["details"]["draws"], {"exact": 1, "bounded": 0, "unchecked": 1})

    def test_a_target_cannot_pass_by_leaving_out_stencil_work(self):
        def lacking(trace):
            return trace.glStencilFillPathNV(1, 0, 0xff)

        def broken_program(trace):
            program(trace, ES_VERTEX, "this is no shader")
            drawn = stencil_draw(trace)
            trace.glUseProgram(0)
            return drawn

        def rejected_geometry(trace):
            rejected = trace.glPolygonMode(0x1234, GL.FILL)
            trace.glGetError(result=0)
            return rejected

        for lose in lacking, broken_program, rejected_geometry:
            with self.subTest(lose.__name__):
                trace = glx()
                lost = lose(trace)
                clear_to(trace, 0)
                drawn = stencil_draw(trace)
                self.assertIn(f"error: call {lost} ",
                              self.judge("verify", trace, "Missing")["message"])
                result = self.judge("verify", trace, "Fail", target=FAULTY)
                self.assertEqual([each["call"] for each in result["details"]["findings"]], [drawn])

    def test_draws_to_a_framebuffer_with_a_lost_image_are_named(self):
        trace = es()
        es_program(trace)
        replace_with(trace, 5)
        client_strip(trace, *BOX)
        framebuffer(trace)
        trace.glBindRenderbuffer(GL.RENDERBUFFER, 9)
        trace.glEGLImageTargetRenderbufferStorageOES(GL.RENDERBUFFER, Address(1))
        trace.glFramebufferRenderbuffer(GL.FRAMEBUFFER, GL.COLOR_ATTACHMENT0, GL.RENDERBUFFER, 9)
        trace.glCheckFramebufferStatus(GL.FRAMEBUFFER, result=GL.FRAMEBUFFER_COMPLETE)
        lost = client_strip(trace, *BOX)
        trace.glGetError(result=0)
        result = self.judge("verify", trace, "Warn")
        self.assertIn(f"call {lost} glDrawArrays: not replayed", result["message"])
        self.assertEqual(result["details"]["draws"], {"exact": 1, "bounded": 0, "unchecked": 1})

    def test_a_draw_that_needs_a_barrier_is_not_judged_and_nobody_is_blamed(self):
        trace = glx()
        trace.glTextureBarrier()
        stencil_draw(trace)
        self.judge("verify", trace, "Pass", target=NO_BARRIER)
        drawn = discarding_draw(trace)
        self.assertIn(f"call {drawn} glRectf: not judged",
                      self.judge("verify", trace, "Missing", target=NO_BARRIER)["message"])
        self.judge("diff", trace, "Missing", "--against", NO_BARRIER)


class Recordings(Omissions):
    def test_what_every_target_leaves_out_does_not_keep_check_from_a_verdict(self):
        trace = glx()
        lost_geometry(trace)
        drawn = stencil_draw(trace)
        self.record(trace)
        self.judge("check", trace, "Pass")
        result = self.judge("check", trace, "Fail", target=FAULTY)
        self.assertEqual(result["details"]["difference"]["call"], drawn)

    def test_a_difference_that_a_missing_function_can_explain_is_not_blamed(self):
        lacking = "llvmpipe,env:MESA_GL_VERSION_OVERRIDE=3.3COMPAT,env:MESA_EXTENSION_OVERRIDE=" \
            "-GL_ARB_clip_control"
        trace = glx()
        trace.glClipControl(GL.UPPER_LEFT, GL.NEGATIVE_ONE_TO_ONE)
        drawn = stencil_draw(trace)
        self.assertEqual(self.replay(trace, target=lacking, status=1)["stencil"],
                         {drawn: picture((5, *BOX))})
        self.record(trace)
        self.assertIn(f"call {drawn} glRectf is the first to differ",
                      self.judge("check", trace, "Missing", target=lacking)["message"])
        self.judge("diff", trace, "Missing", "--against", lacking, "--exact")
        self.record(trace, lacking)
        self.judge("check", trace, "Pass", target=lacking)
        self.judge("check", trace, "Fail", target=lacking.replace("llvmpipe", FAULTY, 1))

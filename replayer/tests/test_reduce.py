"""`reduce` keeps what the first fault needs and what makes the result defined, and nothing else."""
import json
import os
import shutil
import signal
import subprocess

from scenes import (CONTEXT, DISPLAY, WINDOW, ReplayTest, clear_to, core, corners, framebuffer, glx,
                    rectangle, white_program)
from support import BUILD, ROOT, faulty, long_run
from tracefile import GL, Address, floats, snappy

WRAPS = faulty("incr-wraps")
CONTEXT_CALLS = ["glXCreateContextAttribsARB", "glXMakeCurrent", "glViewport"]


def faulty_reference(fault, bits):
    """Far quicker to start than Mesa."""
    return (f"reference,bits={bits},lib={BUILD}/lib/libstencilref-gl-faulty.so,"
            f"env:STENCILREF_FAULT={fault}")


OVERFLOWS = faulty_reference("saturate-at-255", 4)


def use_op(trace, op):
    trace.glEnable(GL.STENCIL_TEST)
    trace.glStencilOp(GL.KEEP, GL.KEEP, op)


def game(op=GL.INCR):
    """Gives a trace, and the draw in its last frame but one that applies the op to 255."""
    trace = glx()
    for frame in range(6):
        trace.glColor3f(frame / 8, 0.0, 0.0)
        trace.glLoadIdentity()
        clear_to(trace, 255 if frame >= 4 else 0)
        use_op(trace, GL.ZERO)
        rectangle(trace, 0, 0, 4, 4)
        use_op(trace, op if frame >= 4 else GL.INCR)
        call = rectangle(trace, 8, 8, 16, 16)
        trace.glXSwapBuffers(DISPLAY, WINDOW)
        if frame == 4:
            first = call
    return trace, first


class ReduceTest(ReplayTest):
    def setUp(self):
        super().setUp()
        self.input, self.output = self.tmp / "game.trace", self.tmp / "small.trace"

    def reduce(self, trace, target, *options, status=0):
        if trace:
            trace.save(self.input)
        done = self.replay_program("reduce", self.input, "-o", self.output, "--target", target,
                                   "--json", *options, status=status)
        self.assertEqual(list(self.tmp.glob("*.tmp")), [])
        return json.loads(done.stdout)

    def verify(self, target, *options):
        done = self.replay_program("verify", self.output, "--target", target, "--json", *options,
                                   status=None)
        return json.loads(done.stdout)["results"][0]["status"]

    def functions(self):
        """Of the output, as apitrace itself reads it."""
        dump = self.run_program(shutil.which("apitrace"), "dump", "-v", "--multiline=no",
                                self.output)
        return [line.split("(")[0].split()[-1] for line in dump.stdout.splitlines()
                if line[:1].isdigit()]

    def expect_reduced(self, trace, target, call, kind, *options, correct="llvmpipe"):
        result = self.reduce(trace, target, *options)
        self.assertEqual((result["original"]["call"], result["original"]["kind"]), (call, kind))
        self.assertEqual(result["original_calls"][result["reduced"]["call"]], call)
        self.assertEqual((result["ending"], result["warnings"]), ("finished", []))
        self.assertEqual(self.verify(target, *options), result["original"]["status"])
        self.assertEqual(self.verify(correct), "Pass")
        return self.functions()


class Results(ReduceTest):
    def test_only_the_calls_that_the_first_fault_needs_are_left(self):
        trace, call = game()
        functions = self.expect_reduced(trace, OVERFLOWS, call, "stencil",
                                        correct="reference,bits=4")
        self.assertEqual(functions, CONTEXT_CALLS + [
            "glClearStencil", "glClear", "glEnable", "glStencilOp", "glRectf"])

    def test_a_clear_stays_although_the_replayer_would_zero_the_buffer(self):
        trace = glx()
        trace.glClear(GL.STENCIL_BUFFER_BIT)
        use_op(trace, GL.INVERT)
        call = rectangle(trace, 8, 8, 16, 16)
        self.assertIn("glClear", self.expect_reduced(trace, faulty_reference("invert-8-bits", 16),
                                                     call, "stencil", correct="reference,bits=16"))

    def test_a_clear_takes_the_place_of_many_draws(self):
        trace = glx()
        clear_to(trace, 0)
        use_op(trace, GL.INCR)
        calls = [rectangle(trace, 8, 8, 16, 16) for _ in range(16)]
        functions = self.expect_reduced(trace, OVERFLOWS, calls[15], "stencil",
                                        correct="reference,bits=4")
        self.assertEqual(functions[3:],
                         ["glClearStencil", "glClear", "glEnable", "glStencilOp", "glRectf"])

    def test_an_interrupt_leaves_the_best_result_so_far(self):
        game()[0].save(self.input)
        with subprocess.Popen([BUILD / "bin" / "stencil-replay", "reduce", self.input, "-o",
                               self.output, "--target", WRAPS, "--json"], text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            next(line for line in process.stderr if "calls left" in line)
            process.send_signal(signal.SIGINT)
            result = json.loads(process.communicate()[0])
        self.assertEqual((process.returncode, result["ending"]), (1, "interrupted"))
        self.assertEqual(len(self.functions()), result["calls"])
        self.assertEqual(self.verify(WRAPS), "Fail")
        self.assertEqual(sorted(self.tmp.iterdir()), [self.input, self.output])

    @long_run
    def test_a_crash_a_hang_and_a_lost_context_are_reduced(self):
        for fault, kind in ("crash", "crash"), ("hang", "hang"), ("lose-context", "driver-failure"):
            with self.subTest(fault):
                trace, call = game(GL.INVERT)
                self.assertEqual(
                    self.expect_reduced(trace, faulty(fault), call, kind, "--timeout", 4),
                    CONTEXT_CALLS + ["glClear", "glEnable", "glStencilOp", "glRectf"])

    @long_run
    def test_the_budget_ends_the_search(self):
        result = self.reduce(game(GL.INVERT)[0], faulty("hang"), "--timeout", 2,
                             "--budget", 1)
        self.assertEqual((result["ending"], result["reduced"]["kind"]), ("out-of-time", "hang"))

    @long_run
    def test_a_call_that_should_have_no_effect_stays_if_the_fault_needs_it(self):
        trace = glx()
        trace.glClearStencil(7)
        trace.glClear(GL.STENCIL_BUFFER_BIT)
        trace.glPushAttrib(GL.STENCIL_BUFFER_BIT)
        trace.glStencilMask(0x0f)
        trace.glPopAttrib()
        trace.glLineWidth(1.0)
        call = clear_to(trace, 255)
        functions = self.expect_reduced(trace, faulty("pop-keeps-write-mask"), call,
                                        "stencil")
        self.assertEqual(functions[-5:], ["glPushAttrib", "glStencilMask", "glPopAttrib",
                                          "glClearStencil", "glClear"])

    @long_run
    def test_a_display_list_keeps_only_what_the_fault_needs(self):
        trace = glx()
        for name in 1, 2:
            trace.glNewList(name, GL.COMPILE)
            trace.glBegin(GL.TRIANGLES)
            for x, y in [(-1.0, -1.0), (1.0, -1.0), (0.0, 1.0)] * 20:
                trace.glColor3f(x, y, 0.0)
                trace.glVertex2f(x, y)
            trace.glEnd()
            trace.glEndList()
        clear_to(trace, 255)
        use_op(trace, GL.INCR)
        call = trace.glCallList(2)
        functions = self.expect_reduced(trace, OVERFLOWS, call, "stencil",
                                        correct="reference,bits=4")
        self.assertEqual(functions[3:10],
                         ["glNewList", "glBegin", *["glVertex2f"] * 3, "glEnd", "glEndList"])

    @long_run
    def test_a_draw_keeps_its_program_its_mapped_data_and_its_thread(self):
        trace = core()
        white_program(trace)
        framebuffer(trace)
        trace.glGenBuffers(1, [3])
        trace.glBindBuffer(GL.ARRAY_BUFFER, 3)
        trace.glBufferData(GL.ARRAY_BUFFER, 640, None, GL.STREAM_DRAW)
        for offset in range(0, 640, 32):
            trace.glMapBufferRange(GL.ARRAY_BUFFER, offset, 32, GL.MAP_WRITE_BIT,
                                   result=Address(0x1000))
            trace.memcpy(Address(0x1000), floats(*corners(8, 8, 16, 16)), 32)
            trace.glUnmapBuffer(GL.ARRAY_BUFFER, result=True)
        trace.glXMakeCurrent(DISPLAY, 0, None, result=True)
        trace.thread = 1
        trace.glXMakeCurrent(DISPLAY, WINDOW, CONTEXT, result=True)
        trace.glEnableVertexAttribArray(0)
        trace.glVertexAttribPointer(0, 2, GL.FLOAT, False, 0, None)
        clear_to(trace, 255)
        use_op(trace, GL.INCR)
        call = trace.glDrawArrays(GL.TRIANGLE_STRIP, 40, 4)
        functions = self.expect_reduced(trace, WRAPS, call, "stencil")
        counts = {"memcpy": 1, "glUnmapBuffer": 1, "glLinkProgram": 1, "glXMakeCurrent": 3,
                  "glGenFramebuffers": 0}
        self.assertEqual({name: functions.count(name) for name in counts}, counts)

    @long_run
    def test_calls_that_cancel_out_are_dropped_together(self):
        trace = glx()
        clear_to(trace, 255)
        use_op(trace, GL.INCR)
        for distance in [-5.0] + [10.0, -10.0] * 16:
            trace.glTranslatef(distance, 0.0, 0.0)
        call = rectangle(trace, 88, 8, 96, 16)
        functions = self.expect_reduced(trace, OVERFLOWS, call, "stencil",
                                        correct="reference,bits=4")
        self.assertLess(functions.count("glTranslatef"), 16)

    @long_run
    def test_against_must_pass(self):
        result = self.reduce(game()[0], OVERFLOWS, "--against", "reference,bits=4")
        self.assertEqual(result["against"]["status"], "Pass")
        result = self.reduce(None, OVERFLOWS, "--against", OVERFLOWS, status=1)
        self.assertIn("does not pass on --against", result["error"])
        result = self.reduce(None, OVERFLOWS, "--against", "lib=/absent.so", status=3)
        self.assertIn("--against: ", result["error"])

    def test_undefined_stencil_in_the_original_gives_a_warning(self):
        trace = glx()
        use_op(trace, GL.INVERT)
        rectangle(trace, 8, 8, 16, 16)
        self.assertEqual(self.reduce(trace, faulty_reference("invert-8-bits", 16))["warnings"], [
            "call 5 may use stencil values that no call has cleared, as in the original"])

    @long_run
    def test_a_fault_before_damage_is_reduced(self):
        self.input.write_bytes(snappy(bytes(game()[0].data) + b"\x7f"))
        self.assertIn("damage", self.reduce(None, OVERFLOWS, status=2))
        self.assertEqual(self.verify(OVERFLOWS), "Fail")

    @long_run
    def test_the_bundled_captures_play_in_glretrace_when_reduced(self):
        captures = ROOT / "traces" / "captures"
        done = self.run_program(shutil.which("xvfb-run"), "-a", ROOT / "ci" / "reduce-matrix",
                                f"{captures}/shadow-volumes.trace=wraps-saturate",
                                f"{captures}/mirror.trace=replace-is-incr")
        self.assertIn("2 of 2 reductions are right", done.stdout)


class Refusals(ReduceTest):
    def test_a_trace_with_no_fault_leaves_the_output_alone(self):
        self.output.write_text("earlier")
        for bits, words in (8, "gives Pass"), (0, "gives Missing: no verdict"):
            result = self.reduce(game()[0], f"reference,bits={bits}", status=1)
            self.assertIn(words, result["error"])
            self.assertIsNone(result["output"])
        self.assertEqual(self.output.read_text(), "earlier")

    def test_bad_input_and_an_unusable_target(self):
        self.assertIn("cannot open", self.reduce(None, WRAPS, status=2)["error"])
        self.input.write_text("some text, which is no capture")
        self.assertIn("not an apitrace capture", self.reduce(None, WRAPS, status=2)["error"])
        self.reduce(game()[0], "lib=/absent.so", status=3)
        self.assertFalse(self.output.exists())

    def test_the_output_must_be_another_file(self):
        before = game()[0].save(self.input).read_bytes()
        os.link(self.input, self.tmp / "hard")
        os.symlink(self.input, self.tmp / "soft")
        for options, words in (((), "with -o"), (("-o", self.input), "is the input"),
                               (("-o", self.tmp / "hard"), "is the input"),
                               (("-o", self.tmp / "soft"), "is the input"),
                               (("-o", self.tmp), "regular file"),
                               (("-o", self.tmp / "absent" / "x"), "cannot write")):
            done = self.replay_program("reduce", self.input, "--target", WRAPS, *options, status=2)
            self.assertIn(words, done.stderr)
        self.assertEqual(self.input.read_bytes(), before)

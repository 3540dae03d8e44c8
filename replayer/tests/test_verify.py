"""`verify` passes correct drivers, names the first wrong call, and says what it skipped."""
import json
import shlex

from scenes import (ReplayTest, clear_to, client_strip, core, corners, es, framebuffer, glx,
                    program, rectangle, replace_with, white_program)
from support import BUILD, ROOT, SHARED_TRACES, faulty, needs_shared_traces
from tracefile import GL, Trace, floats

CAPTURES = ROOT / "traces" / "captures"


def count_up(trace):
    trace.glEnable(GL.STENCIL_TEST)
    trace.glStencilOp(GL.KEEP, GL.KEEP, GL.INCR)


def immediate(trace, *quads):
    """Each quad is a box and a depth."""
    trace.glBegin(GL.TRIANGLES)
    for *box, depth in quads:
        strip = corners(*box)
        for corner in 0, 1, 2, 2, 1, 3:
            trace.glVertex3f(*strip[2 * corner:2 * corner + 2], depth)
    return trace.glEnd()


def core_triangle(trace, fragment="out vec4 colour; void main() { colour = vec4(1); }",
                  version=330, name=70):
    program(trace, f"#version {version}\nvoid main() {{ gl_Position = "
            "vec4(gl_VertexID % 2, gl_VertexID / 2, 0, 1); }", f"#version {version}\n{fragment}",
            name)


class VerifyTest(ReplayTest):
    def verify(self, trace, expected, target="llvmpipe"):
        path = trace.save(self.tmp / "test.trace") if isinstance(trace, Trace) else trace
        done = self.replay_program("verify", path, "--json", "--target", target,
                                   status=0 if expected in ("Pass", "Warn") else 1)
        result = json.loads(done.stdout)["results"][0]
        self.assertEqual(result["status"], expected, result["message"])
        return {**result["details"], "message": result["message"]}

    def named(self, trace, fault, call, words="wrong stencil"):
        finding = self.verify(trace, "Fail", faulty(fault))["findings"][0]
        self.assertEqual(finding["call"], call, finding["text"])
        self.assertIn(words, finding["title"])
        return finding


class SoundDrivers(VerifyTest):
    def test_our_captures_are_checked_whole(self):
        for target in "llvmpipe", "softpipe", "zink":
            done = self.replay_program("verify", CAPTURES, "--json", "--target", target)
            for result in json.loads(done.stdout)["results"]:
                self.assertEqual(result["status"], "Pass", result)
                self.assertGreater(result["details"]["draws"]["exact"], 0)

    @needs_shared_traces
    def test_real_programs(self):
        for name in "love-gles2", "osgreflect", "qmlscene-glx-threaded", "xscreensaver-queens":
            self.verify(SHARED_TRACES / "apps" / f"{name}.trace", "Pass")

    def test_other_bit_depths(self):
        for bits in 4, 16:
            self.verify(CAPTURES / "decals.trace", "Pass", f"reference,bits={bits}")

    def test_a_disabled_test_must_let_every_fragment_through(self):
        trace = glx()
        trace.glStencilFunc(GL.EQUAL, 1, 0xff)
        drawn = rectangle(trace, 0, 0, 8, 8)
        self.verify(trace, "Pass")
        finding = self.named(trace, "tests-while-disabled", drawn, "must pass were dropped")
        self.assertEqual(finding["case"], "stencil.disabled.")

    def test_depth_writes_make_the_order_matter(self):
        trace = glx()
        trace.glClear(GL.DEPTH_BUFFER_BIT)
        trace.glEnable(GL.DEPTH_TEST)
        count_up(trace)
        immediate(trace, (0, 0, 8, 8, 0.0), (4, 0, 12, 8, 0.5))
        self.assertEqual(self.verify(trace, "Pass")["pixels"],
                         {"exact": 64, "bounded": 32, "unchecked": 0})

    def test_a_second_run_starts_from_the_same_state(self):
        trace = glx()
        trace.glNewList(1, GL.COMPILE)
        rectangle(trace, 0, 0, 4, 4)
        trace.glTranslatef(0.5, 0.0, 0.0)
        trace.glColor4f(1.0, 1.0, 1.0, 0.0)
        trace.glEndList()
        trace.glEnable(GL.ALPHA_TEST)
        trace.glAlphaFunc(GL.GREATER, 0.5)
        count_up(trace)
        trace.glCallList(1)
        self.assertEqual(self.verify(trace, "Pass")["pixels"]["exact"], 16)

    def test_multisampling(self):
        for trace in glx(), es(3):
            framebuffer(trace, samples=4)
            white_program(trace)
            count_up(trace)
            for shift in range(3):
                client_strip(trace, 1.3 + shift, 2.5, 9.6 + shift, 20.4)
            self.assertEqual(self.verify(trace, "Pass")["draws"]["exact"], 3)

    def test_a_full_counter_is_unchecked_rather_than_wrong(self):
        trace = glx()
        trace.glEnable(GL.STENCIL_TEST)
        trace.glStencilOp(GL.KEEP, GL.KEEP, GL.INCR_WRAP)
        immediate(trace, *[(0, 0, 2, 2, 0.0)] * 300, (8, 8, 10, 10, 0.0))
        self.assertEqual(self.verify(trace, "Warn")["pixels"],
                         {"exact": 4, "bounded": 0, "unchecked": 4})

    def test_no_stencil_buffer_is_no_pass(self):
        trace = glx(config=())
        rectangle(trace, 0, 0, 4, 4)
        self.verify(trace, "Skip", "reference,bits=0")


class Faults(VerifyTest):
    def test_a_finding_leads_to_the_suite_case(self):
        trace = glx()
        clear_to(trace, 255)
        count_up(trace)
        finding = self.named(trace, "incr-wraps", rectangle(trace, 3, 5, 8, 8))
        self.assertEqual(finding["pixel"], {"x": 3, "y": 5, "before": 255, "expected": "255",
                                            "fragments": "1 passing depth", "actual": "0"})
        self.assertIn("KEEP KEEP INCR", finding["state"])
        suite, *arguments = shlex.split(finding["text"].split("suite case: ")[1])
        arguments[arguments.index("--target") + 1] = faulty("incr-wraps", "softpipe")
        self.run_program(suite, *arguments, status=1)

    def test_every_family_of_case_that_a_finding_can_name_exists(self):
        names = self.run_program("stencil-suite", "list").stdout
        for family in "clear", "blit", "pixels", "disabled", "change", "sample", "image.layered":
            self.assertIn(f"\nstencil.{family}.", names)

    def test_faults_that_break_the_probes_cannot_hide(self):
        self.run_program(ROOT / "ci" / "verify-matrix", CAPTURES / "shadow-volumes.trace",
                         "--faults", "^(back-uses-front|early-z-drops-dpfail|depth-ops-exchanged)$",
                         env={"STENCILPROOF_BUILD": str(BUILD)})

    def test_a_masked_clear(self):
        trace = glx()
        trace.glStencilMask(0x0f)
        self.named(trace, "clear-ignores-mask", clear_to(trace, 0x55))

    def test_a_clear_of_a_framebuffer_that_is_not_bound(self):
        trace = core(4, 5)
        framebuffer(trace)
        trace.glBindFramebuffer(GL.FRAMEBUFFER, 0)
        trace.glClearNamedFramebufferiv(5, GL.STENCIL, 0, [7])
        self.assertEqual(self.verify(trace, "Pass")["stores"]["exact"], 1)

    def test_a_mirrored_blit(self):
        trace = glx()
        framebuffer(trace)
        replace_with(trace, 9)
        rectangle(trace, 0, 0, 5, 7)
        framebuffer(trace, 7)
        trace.glBindFramebuffer(GL.READ_FRAMEBUFFER, 5)
        trace.glStencilMask(0x01)
        blit = trace.glBlitFramebuffer(0, 0, 32, 32, 32, 0, 0, 32, GL.STENCIL_BUFFER_BIT,
                                       GL.NEAREST)
        self.assertEqual(self.verify(trace, "Pass")["stores"]["exact"], 1)
        self.named(trace, "mirrored-blit-shifted", blit)

    def test_writes_with_the_test_disabled(self):
        trace = glx()
        count_up(trace)
        rectangle(trace, 0, 0, 4, 4)
        trace.glDisable(GL.STENCIL_TEST)
        trace.glClear(GL.COLOR_BUFFER_BIT)
        corrupted = rectangle(trace, 0, 0, 4, 4)
        rectangle(trace, 0, 0, 8, 8)
        self.named(trace, "writes-while-disabled", corrupted)

    def test_a_fault_that_a_read_back_would_hide(self):
        trace = glx()
        replace_with(trace, 1)
        rectangle(trace, 0, 0, 4, 4)
        trace.glStencilFuncSeparate(GL.FRONT, GL.ALWAYS, 2, 0xff)
        corrupted = rectangle(trace, 0, 0, 8, 8)
        rectangle(trace, 9, 9, 12, 12)
        clear_to(trace, 0)
        self.named(trace, "stale-front-ref", corrupted, "unless it is read back")

    def test_a_wrong_test_that_changes_no_stencil(self):
        for trace in glx(), es():
            white_program(trace)
            clear_to(trace, 5)
            trace.glEnable(GL.STENCIL_TEST)
            trace.glStencilFunc(GL.LESS, 3, 0xff)
            self.named(trace, "compare-reversed", client_strip(trace, 0, 0, 8, 8), "was dropped")
        for trace in glx(), es():
            white_program(trace)
            clear_to(trace, 1)
            trace.glEnable(GL.STENCIL_TEST)
            trace.glStencilFunc(GL.LESS, 3, 0xff)
            self.named(trace, "compare-reversed", client_strip(trace, 0, 0, 8, 8), "must fail")

    def test_broken_drivers_never_pass(self):
        trace = CAPTURES / "path-even-odd.trace"
        self.assertIn("at call ", self.verify(trace, "Crash", faulty("crash"))["message"])
        self.verify(trace, "Missing", faulty("draw-nothing"))
        done = self.replay_program("verify", trace, "--target", faulty("constant-pixels"),
                                   status=None)
        self.assertNotEqual(done.returncode, 0)


class WeakChecks(VerifyTest):
    def weak(self, trace, words):
        """The only draw so far gets the weak check: no verdict, until another gets a full one."""
        for status, exact in ("Missing", 0), ("Warn", 1):
            details = self.verify(trace, status)
            self.assertEqual((details["draws"]["unchecked"], details["draws"]["exact"]), (1, exact))
            self.assertIn(words, details["message"])
            core_triangle(trace, name=80 + 10 * exact)
            trace.glDrawArrays(GL.TRIANGLES, 0, 3)

    def test_a_list_that_changes_state(self):
        trace = glx()
        trace.glNewList(1, GL.COMPILE)
        replace_with(trace, 4)
        rectangle(trace, 0, 0, 8, 8)
        trace.glStencilFunc(GL.EQUAL, 4, 0xff)
        trace.glStencilOp(GL.KEEP, GL.KEEP, GL.INCR)
        rectangle(trace, 0, 0, 4, 4)
        trace.glEndList()
        call = trace.glCallList(1)
        self.weak(trace, "display list")
        self.named(trace, "incr-is-decr", call)

    def test_transform_feedback(self):
        trace = core()
        core_triangle(trace)
        trace.glTransformFeedbackVaryings(70, 1, ["gl_Position"], GL.INTERLEAVED_ATTRIBS)
        trace.glLinkProgram(70)
        trace.glGenBuffers(1, [3])
        trace.glBindBufferBase(GL.TRANSFORM_FEEDBACK_BUFFER, 0, 3)
        trace.glBufferData(GL.TRANSFORM_FEEDBACK_BUFFER, 48, floats(*[0] * 12), GL.STREAM_READ)
        count_up(trace)
        trace.glBeginTransformFeedback(GL.TRIANGLES)
        trace.glDrawArrays(GL.TRIANGLES, 0, 3)
        trace.glEndTransformFeedback()
        self.weak(trace, "transform feedback")

    def test_buffer_stores(self):
        trace = core(4, 3)
        core_triangle(trace, "layout(binding = 0) buffer Count { uint n; };"
                      "void main() { if (atomicAdd(n, 1u) >= 50u) discard; }", 430)
        trace.glGenBuffers(1, [3])
        trace.glBindBufferBase(GL.SHADER_STORAGE_BUFFER, 0, 3)
        trace.glBufferData(GL.SHADER_STORAGE_BUFFER, 4, bytes(4), GL.DYNAMIC_COPY)
        count_up(trace)
        trace.glDrawArrays(GL.TRIANGLES, 0, 3)
        self.weak(trace, "stores to images or buffers")

    def test_a_query_matters_only_if_it_steers(self):
        trace = core()
        core_triangle(trace)
        count_up(trace)
        trace.glGenQueries(1, [4])
        trace.glBeginQuery(GL.SAMPLES_PASSED, 4)
        trace.glDrawArrays(GL.TRIANGLES, 0, 3)
        trace.glEndQuery(GL.SAMPLES_PASSED)
        self.verify(trace, "Pass")
        trace.glBeginConditionalRender(4, GL.QUERY_WAIT)
        trace.glEndConditionalRender()
        self.weak(trace, "query")

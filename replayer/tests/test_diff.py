"""`diff` lets rasterisation through, and blames the right side for a fault at the right call."""
import json

from scenes import ReplayTest, glx, replace_with
from support import ROOT, SHARED_TRACES, faulty, needs_shared_traces
from tracefile import GL

CAPTURES = ROOT / "traces" / "captures"
TRACE = CAPTURES / "shadow-volumes.trace"


class Diff(ReplayTest):
    def diff(self, trace, target, against, *options, status):
        done = self.replay_program("diff", trace, "--target", target, "--against", against,
                                   "--json", *options, status=status)
        return json.loads(done.stdout)["results"][0]

    def first_difference(self, trace, target, against):
        runs = [self.replay(trace, target=each)["stencil"] for each in (target, against)]
        return next(call for call in runs[0] if runs[0][call] != runs[1][call])

    def test_one_wrong_op_fails_the_suite_and_is_named_at_its_first_call(self):
        wrong = faulty("incr-is-decr")
        self.run_program("stencil-suite", "run", "--level", "quick", "--filter", "sweep",
                         "--fail-fast", "--target", wrong, status=1)
        corrupted = self.first_difference(TRACE, wrong, "llvmpipe")
        for side, targets in ("target", (wrong, "llvmpipe")), ("against", ("softpipe", wrong)):
            result = self.diff(TRACE, *targets, "--out", self.tmp, status=1)
            findings = result["details"]["findings"]
            self.assertEqual([(each["side"], each["call"]) for each in findings],
                             [(side, corrupted)])
        pictures = [(self.tmp / f"{name}.png").read_bytes()
                    for name in ("expected", "actual", "difference")]
        self.assertEqual(len(set(pictures)), 3)

    def rasterisation_fails_only_when_exact(self, trace):
        details = self.diff(trace, "llvmpipe", "softpipe", status=0)["details"]
        self.assertEqual(details["first"],
                         {"rasterisation": self.first_difference(trace, "llvmpipe", "softpipe")})
        self.diff(trace, "llvmpipe", "softpipe", "--exact", status=1)

    def test_rasterisation_in_our_capture(self):
        self.rasterisation_fails_only_when_exact(TRACE)

    @needs_shared_traces
    def test_rasterisation_in_a_real_program(self):
        self.rasterisation_fails_only_when_exact(SHARED_TRACES / "apps" / "osgreflect.trace")

    def test_a_depth_tie_may_go_either_way_over_an_area(self):
        trace = glx()
        trace.glViewport(0, 0, 96, 96)
        trace.glClear(GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT)
        trace.glEnable(GL.DEPTH_TEST)
        for size in 0.9, 0.77:
            trace.glBegin(GL.QUADS)
            for x, y in (-size, -size), (size, -size), (size, size), (-size, size):
                trace.glVertex3f(x, y, 0.3 * x + 0.01 * y + 0.1)
            trace.glEnd()
            replace_with(trace, 1)
        path = trace.save(self.tmp / "tie.trace")
        result = self.diff(path, "llvmpipe", "softpipe", status=0)
        self.assertRegex(result["message"], r"differ by rasterisation: \d{4} pixels")

    def test_a_driver_is_the_same_as_itself(self):
        self.assertEqual(self.diff(TRACE, "zink", "zink", "--exact", status=0)["status"], "Pass")
        wrong = faulty("incr-is-decr")
        self.assertEqual(self.diff(TRACE, wrong, wrong, status=0)["status"], "Warn")

    def test_what_cannot_be_compared_is_no_pass(self):
        result = self.diff(CAPTURES / "csg.trace", "llvmpipe", "reference,bits=4", status=1)
        self.assertIn("of 4", result["message"])
        nothing = faulty("draw-nothing")
        self.assertNotEqual(self.replay_program("diff", TRACE, "--target", nothing, "--against",
                                                nothing, status=None).returncode, 0)

    def test_a_crash_names_the_side_and_the_call(self):
        result = self.diff(CAPTURES / "path-even-odd.trace", "llvmpipe", faulty("crash"), status=1)
        self.assertEqual(result["status"], "Crash")
        self.assertRegex(result["message"], r"--against: .*at call \d+ gl")

    def test_mistakes(self):
        for arguments, status, words in (
                ((TRACE,), 2, "--against"), ((CAPTURES, "--against", "softpipe"), 2, "folder"),
                ((self.tmp / "absent", "--against", "softpipe"), 2, "absent"),
                ((TRACE, "--against", "libz.so.1"), 3, "--against")):
            self.assertIn(words, self.replay_program("diff", *arguments, status=status).stderr)

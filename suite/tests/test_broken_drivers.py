"""Drivers that crash, hang, lie or flood: each is a result by name, and the run goes on."""
import csv
import json
import os
import signal
import subprocess
import time
from pathlib import Path

from suite_support import SuiteTest
from support import faulty

# The faults fire at a draw whose front dppass op is INVERT, which only the first of these has.
BROKEN, SPARED = "sweep.cross.less.keep.keep.invert", "sweep.cross.less.keep.keep.incr_wrap"


class BrokenDriverTest(SuiteTest):
    def run_pair(self, fault, *args, status=1):
        return self.results(faulty(fault, "softpipe"), f"({BROKEN}|{SPARED})$", "--level",
                            "exhaustive", *args, status=status)

    def test_the_case_is_named_and_the_next_runs(self):
        for fault, status, text in (("crash", "Crash", "signal"),
                                    ("exit-failure", "Crash", "exit"),
                                    ("exit-success", "Crash", "exit"),
                                    ("out-of-memory-killed", "Crash", "signal"),
                                    ("hang", "Timeout", "10"),
                                    ("lose-context", "Crash", "context was lost"),
                                    ("out-of-memory", "Crash", "out of memory")):
            with self.subTest(fault):
                report = self.run_pair(fault, "--timeout", 10 if fault == "hang" else 60)
                self.assertEqual(self.statuses(report), {BROKEN: status, SPARED: "Pass"})
                result, = (r for r in report["results"] if r["status"] == status)
                self.assertIn(text, result["message"].lower())
                if fault not in ("lose-context", "out-of-memory"):
                    self.assertIn(" in glDrawArrays", result["message"].splitlines()[0])
                self.assertIn(BROKEN, result["details"]["command"])

    def test_a_missing_function_is_named(self):
        report = self.results(faulty("lacks-op-separate", "softpipe"), "access.functions|mask_5a",
                              status=1)
        self.assertEqual(self.statuses(report), {"access.functions": "Fail",
                                                 "sweep.two_sided.mask_5a_a5": "Fail",
                                                 "sweep.one_sided.mask_5a_a5": "Pass"})
        finding, = report["summary"]["findings"]
        self.assertIn("glStencilOpSeparate is advertised", finding["title"])

    def test_a_flood_leaves_the_output_whole(self):
        report = self.run_pair("flood-stdout", status=0)
        self.assertEqual(set(self.statuses(report).values()), {"Pass"})

    def test_nothing_that_draws_passes_without_true_pixels(self):
        for fault in "draw-nothing", "constant-pixels", "constant-pixels-ff":
            with self.subTest(fault):
                report = self.results(faulty(fault, "softpipe"),
                                      "sample$|mask_5a|surface.(window|s8|d24)$|disabled", status=1)
                self.assertNotIn("Pass", self.statuses(report).values())
                self.assertEqual(report["summary"]["coverage"], [])

    def test_with_no_working_method_each_says_what_it_gave(self):
        report = self.results(faulty("constant-pixels-ff", "softpipe"),
                              r"access\.write\.clears|sweep\.surface\.(s8|window)$", status=1)
        self.assertEqual(len(report["results"]), 3)
        for result in report["results"]:
            with self.subTest(result["name"]):
                self.assertRegex(result["details"]["cause"], "^no method .* the self-test$")
                for method in "glDrawPixels", "REPLACE draws", "scissored clears":
                    self.assertRegex(result["message"],
                                     rf"by {method}.*:\n  read by glReadPixels.*LESS tests: "
                                     r"\(\d+, 0\) should be 0x[0-9a-f]{2} and is 0xff")

    def test_a_driver_that_dies_at_the_start_is_unusable(self):
        self.suite("run", "--target", faulty("crash-at-start", "softpipe"), status=3)

    def test_a_signal_leaves_partial_results_that_resume(self):
        out = self.tmp / "out"
        args = ["--target", "softpipe", "--filter", "two_sided.mask_1", "--jobs", "1", "--out", out]
        with subprocess.Popen([self.program, "run", *args], stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE) as run:
            while run.poll() is None and not any("mask_10" in journal.read_text()
                                                 for journal in out.glob("*.jsonl")):
                time.sleep(0.01)
            workers = Path(f"/proc/{run.pid}/task/{run.pid}/children").read_text().split()
            run.send_signal(signal.SIGTERM)
            run.communicate()
        self.assertEqual(run.returncode, 1)
        self.assertFalse([pid for pid in workers if os.path.exists(f"/proc/{pid}")])
        with open(out / "results.csv") as results:
            self.assertIn("Pass", [row[1] for row in csv.reader(results)])
        report = json.loads(self.suite("run", *args, "--resume", "--json").stdout)
        self.assertRegex(self.figures(report)["compare"], f"^{32 * 8 * 256 * 256:,} of")

"""The cases that draw beside other features find faults that need one or two, and name them."""
import re
import subprocess
import unittest

from suite_support import SuiteTest
from support import faulty

PAIRS = r"^stencil\.beside\.pairs\."


def when(conditions):
    return f"{faulty('when-sfail-dropped', 'softpipe')},env:STENCIL_FAULT_WHEN={conditions}"


class Features(SuiteTest):
    def named_features(self, target):
        report = self.results(target, PAIRS, "--fail-fast", status=1)
        [failure] = [result for result in report["results"] if result["status"] == "Fail"]
        return re.search(r"^while: drawing with (.*)$", failure["message"], re.M)[1].split(", ")

    def test_a_correct_driver_passes_every_pair(self):
        self.assertEqual(set(self.statuses(self.results("softpipe", PAIRS)).values()), {"Pass"})

    def test_only_the_case_of_the_feature_fails(self):
        report = self.results(faulty("geometry-shader-uses-front", "softpipe"),
                              r"beside\.(stage\.geometry|feedback\.active)\.", status=1)
        for name, status in self.statuses(report).items():
            self.assertEqual(status, "Fail" if "geometry" in name else "Pass", name)

    def test_a_failure_names_just_the_two_features(self):
        # GL_RGBA16F, and an active GL_TIME_ELAPSED
        self.assertEqual(self.named_features(when("format:0x881a+query:0x88bf")),
                         ["format.rgba16f", "query.time_elapsed"])

    def test_pairs_are_covered_on_a_driver_that_lacks_other_features(self):
        # GL_FOG and GL_DEPTH_CLAMP
        target = when("enabled:0xb60+enabled:0x864f") + ",env:MESA_GL_VERSION_OVERRIDE=2.1"
        self.assertEqual(self.named_features(target), ["enable.depth_clamp", "enable.fog"])

    def test_the_reproducer_of_a_pair_shows_the_fault(self):
        # A program pipeline, and active transform feedback
        self.results(when("state:0x825a+state:0x8e24"), PAIRS, "--fail-fast", "--out",
                     self.tmp / "out", status=1)
        [source] = (self.tmp / "out").rglob("*.c")
        subprocess.run(["cc", "-o", self.tmp / "bug", source, "-ldl"], check=True)
        self.assertEqual(subprocess.run([self.tmp / "bug"], capture_output=True).returncode, 1)
        correct = subprocess.run([self.tmp / "bug", "libEGL.so.1"], capture_output=True)
        self.assertEqual(correct.returncode, 0)


if __name__ == "__main__":
    unittest.main()

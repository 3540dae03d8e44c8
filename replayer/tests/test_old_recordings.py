"""Recordings of version 1, which the release that wrote them made of traces/readback/captures."""
import json
import shlex
import shutil

from scenes import ReplayTest
from support import ROOT, faulty

CAPTURES = ROOT / "traces" / "readback" / "captures"
RECORDINGS = ROOT / "replayer" / "tests" / "data" / "version-1"


class OldRecordings(ReplayTest):
    def check(self, name, status, target="llvmpipe", folder=RECORDINGS):
        done = self.replay_program("check", CAPTURES / f"{name}.trace", "--expected",
                                   folder / f"{name}.recording", "--target", target, "--json",
                                   status=status)
        return json.loads(done.stdout)["results"][0]

    def test_those_that_were_right_are_checked_as_before(self):
        # The second was recorded in a window that never shrank.
        for name in "glx-resize-often", "glx-resize-often-with-query":
            self.assertEqual(self.check(name, 0)["status"], "Pass")
            self.assertEqual(self.check(name, 1, faulty("replace-is-incr", "llvmpipe"))["status"],
                             "Fail")

    def test_the_driver_is_not_blamed_for_one_that_was_wrong(self):
        for name, cause in {"glx-framebuffer-viewport": "wrong size",
                            "glx-second-window-late-viewport": "wrong size",
                            "wgl-device-context-with-own-context": "lost the contents",
                            "wgl-no-stencil-by-descriptor": "another config",
                            "egl-srgb-surface-in-es": "another config"}.items():
            with self.subTest(name):
                result = self.check(name, 2)
                self.assertEqual(result["status"], "Missing")
                self.assertRegex(result["message"], f"version 1.*{cause}.*\nrecord it again")
                self.assertNotIn("difference", result["details"])

    def test_the_command_that_it_gives_puts_that_right(self):
        name = "glx-framebuffer-viewport"
        folder = self.tmp / "it's here"
        folder.mkdir()
        shutil.copy(RECORDINGS / f"{name}.recording", folder)
        command = self.check(name, 2, folder=folder)["message"].partition("trust: ")[2]
        self.run_program(*shlex.split(command))
        self.assertEqual(self.check(name, 0, folder=folder)["status"], "Pass")

"""The scripts that give verdicts do not pass what they have not checked."""
import json
import os
import shutil
import sys

from support import BUILD, ROOT, ProgramTest, stand_in

CI = ROOT / "ci"
REPLAY = BUILD / "bin" / "stencil-replay"
EVERY_CAPTURE = sorted(path.stem for path in (ROOT / "traces" / "captures").glob("*.trace"))
ES2 = "env:MESA_GLES_VERSION_OVERRIDE=2.0"


class Modules(ProgramTest):
    def test_the_status_tells_failures_and_empty_modules_from_skips(self):
        head = "import unittest\nclass T(unittest.TestCase):\n    def test_a(self): "
        set_up = "pass\n    @classmethod\n    def setUpClass(cls): raise "
        for source, status in (
                (head + "pass", 0), (head + "self.fail()", 1), (head + "self.skipTest('')", 77),
                (head + "self.skipTest('')\n    def test_b(self): pass", 0),
                (head + set_up + "OSError", 1), (head + set_up + "unittest.SkipTest", 77),
                ("", 1), ("import absent", 1)):
            with self.subTest(source):
                (self.tmp / "test_it.py").write_text(source)
                self.run_program(sys.executable, "-B", CI / "testing" / "run_module.py", "test_it",
                                 cwd=self.tmp, status=status)

    def test_ctest_fails_a_module_whose_browser_does_not_start(self):
        shutil.copy(BUILD / "common" / "tests" / "CTestTestfile.cmake", self.tmp)
        done = self.run_program(shutil.which("ctest"), "-R", "test_html", cwd=self.tmp, status=8,
                                env={"CHROMIUM": "/bin/false"})
        self.assertIn("1 tests failed out of 1", done.stdout)


class CheckDriver(ProgramTest):
    def script(self, name, text):
        path = self.tmp / "bin" / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(f"#!/bin/sh\n{text}\n")
        path.chmod(0o755)
        return path

    def check(self, target, suite="", replay="", status=0):
        """Runs it on the programs as they are built, each after some lines of shell."""
        self.script("cmake", "")
        for name, lines in ("stencil-suite", suite), ("stencil-replay", replay):
            self.script(name, f'{lines}\nexec "{BUILD}/bin/{name}" "$@"')
        return self.run_program(
            CI / "check-driver", "--target", target, "--strict", "--out", self.tmp / "out",
            "--filter", "stencil.clear.again_after.default.draw$", status=status,
            env={"STENCILPROOF_BUILD": str(self.tmp),
                 "PATH": f"{self.tmp}/bin:{os.environ['PATH']}"}).stdout

    def statuses(self):
        lines = (self.tmp / "out" / "captures" / "results.csv").read_text().splitlines()
        return dict(line.split(",")[:2] for line in lines)

    def test_an_es_2_driver_is_judged_by_the_captures_of_es_2(self):
        output = self.check(f"softpipe,api=gles2,{ES2}",
                            replay='[ "$1" != verify ] || set -- "$@" --filter "mirror|outline"')
        self.assertIn("Verdict:  PASS (software renderer)\n", output)
        self.assertEqual(self.statuses(), {"mirror": "Pass", "outline": "Skip"})

    def test_a_driver_that_claims_desktop_gl_and_gives_none_is_not_excused(self):
        target = stand_in(surfaceless="x", context="es") + f",{ES2}"
        info = self.run_program("stencil-suite", "info", "--json", "--target", target).stdout
        done = self.run_program(CI / "skipped-captures", REPLAY, target, input=info)
        self.assertEqual(done.stdout, "^path-non-zero$\n")

    def test_there_is_no_pass_if_every_capture_is_skipped(self):
        info = {"driver": {"renderer": "Mali", "version": "1", "software": False},
                "contexts": [{"name": name, "unavailable": "no"}
                             for name in ("compat", "core", "es")]}
        output = self.check("softpipe", suite=f"echo '{json.dumps(info)}'; exit",
                            replay='[ "$1" != run ] || exit 3', status=1)
        self.assertIn("Verdict:  FAIL\n", output)
        self.assertEqual(self.statuses(), dict.fromkeys(EVERY_CAPTURE, "Skip"))

    def test_a_context_that_is_offered_excuses_nothing(self):
        replay = self.script("unusable", f'[ "$1" != run ] || exit 3\nexec "{REPLAY}" "$@"')
        contexts = [{"name": "compat", "unavailable": "refused", "outcome": "Fail"},
                    {"name": "core", "version": "3.2 Core"},
                    {"name": "es", "version": "OpenGL ES 2.0"}]
        done = self.run_program(CI / "skipped-captures", replay, "softpipe",
                                input=json.dumps({"contexts": contexts}))
        self.assertEqual(done.stdout, "^path-non-zero$\n")


class NothingToDo(ProgramTest):
    def test_it_is_no_pass(self):
        self.assertIn("no capture",
                      self.run_program(CI / "diff-captures", self.tmp, status=1).stderr)
        self.assertIn("no file", self.run_program(CI / "lint", "absent", status=2).stderr)

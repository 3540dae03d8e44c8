"""stencil-suite as a dEQP program: as deqp-runner calls one, and under piglit's own runner."""
import json
import re
import shutil
import tomllib
from xml.etree import ElementTree

from suite_support import SuiteTest
from support import FAULT_LAYER, ROOT, faulty

PASSING = "stencil.sweep.cross.less.keep.keep.zero"
CRASHING = "stencil.sweep.cross.less.keep.keep.invert"
SKIPPED = "stencil.sweep.wide.mask_00_ff"


class ProtocolTest(SuiteTest):
    def results_of(self, stdout):
        """Each case's status. No other line may be printed."""
        pairs = re.findall(r"\nTest case '(.*)'\.\.\n  (\w+) \(.+\)\n", stdout)
        self.assertEqual(stdout.count("\n"), 3 * len(pairs), stdout)
        return dict(pairs)

    def sections(self):
        log = (self.tmp / "log.qpa").read_text()
        self.assertIn("#beginSession\n", log)
        found = re.findall(r"^#beginTestCaseResult (.*?)\n(.*?)^#endTestCaseResult$", log,
                           re.M | re.S)
        return {name: ElementTree.fromstring(xml) for name, xml in found}

    def batch(self, target, names, status, encoding="utf-8"):
        (self.tmp / "list").write_text("\r\n".join(names), encoding)
        return self.suite(f"--target={target}", "--deqp-surface-width=256", "--deqp-visibility",
                          "hidden", f"--deqp-caselist-file={self.tmp}/list",
                          f"--deqp-log-filename={self.tmp}/log.qpa", "--deqp-log-flush=disable",
                          f"--deqp-shadercache-filename={self.tmp}/cache",
                          "--deqp-shadercache-truncate=disable", status=status)

    def test_the_probe(self):
        names = [f"stencil.info.{field}" for field in ("renderer", "version", "extensions")]
        done = self.suite("--target", "softpipe", "--deqp-case=" + ",".join(names),
                          f"--deqp-log-filename={self.tmp}/log.qpa")
        self.assertEqual(self.results_of(done.stdout), dict.fromkeys(names, "Pass"))
        renderer, version, extensions = (self.sections()[name].findtext("Text") for name in names)
        self.assertEqual(renderer, "softpipe")
        self.assertIn("Mesa", version)
        self.assertIn("GL_EXT_stencil_wrap", extensions.split())

    def test_a_batch_goes_on_after_a_crash(self):
        done = self.batch(faulty("crash", "softpipe"), [CRASHING, PASSING, SKIPPED], 1, "utf-16")
        self.assertEqual(self.results_of(done.stdout),
                         {CRASHING: "Crash", PASSING: "Pass", SKIPPED: "NotSupported"})
        self.assertEqual(done.stderr, "")

    def test_a_failure_is_in_the_log(self):
        done = self.batch(faulty("invert-is-incr", "softpipe"), [CRASHING], 1)
        self.assertEqual(self.results_of(done.stdout), {CRASHING: "Fail"})
        section = self.sections()[CRASHING]
        self.assertEqual(section.find("Result").get("StatusCode"), "Fail")
        self.assertRegex(section.findtext("Text"), r"(?s)expected:.*Repeat: stencil-suite run")

    def test_a_flood_does_not_reach_the_runner(self):
        done = self.batch(faulty("flood-stdout", "softpipe"), [CRASHING], 0)
        self.assertEqual((self.results_of(done.stdout), done.stderr), ({CRASHING: "Pass"}, ""))

    def test_unknown_names_get_no_result(self):
        done = self.batch("softpipe", ["stencil.nonesuch", PASSING], 0)
        self.assertEqual(self.results_of(done.stdout), {PASSING: "Pass"})
        self.assertIn("stencil.nonesuch", done.stderr)
        self.batch("softpipe", ["stencil.nonesuch"], 2)
        self.assertIn("empty", self.batch("softpipe", [], 2).stderr)

    def test_a_list_on_stdin_and_stars(self):
        done = self.suite("--deqp-stdin-caselist", "--deqp-runmode=stdout-caselist",
                          input="{stencil{sweep{*.mask_5a_a5}}}\n")
        self.assertEqual(done.stdout.split("\n"), ["TEST: stencil.sweep.two_sided.mask_5a_a5",
                                                   "TEST: stencil.sweep.one_sided.mask_5a_a5", ""])


class ShippedFilesTest(SuiteTest):
    folder = ROOT / "ci" / "deqp-runner"

    def test_the_case_lists_are_current(self):
        for level in "quick", "full":
            self.assertEqual((self.folder / f"{level}.txt").read_text().split(),
                             self.suite("list", "--level", level).stdout.split(),
                             "run ci/deqp-runner/update-lists")

    def test_the_suite_file_names_files_that_exist_and_arguments_that_work(self):
        table, = tomllib.loads((self.folder / "suite.toml").read_text())["deqp"]
        for path in table["caselists"]:
            self.assertTrue((ROOT / path).is_file())
        self.suite(*table["deqp_args"], "--deqp-case=stencil.info.renderer")


class PiglitTest(SuiteTest):
    def test_piglit_lists_and_runs_the_cases(self):
        # piglit has the list written beside the program, under a name of its own choosing.
        shutil.copy(self.program, self.tmp)
        # It also splits the arguments at spaces, which the build's path may hold.
        target = f"softpipe,lib={shutil.copy(FAULT_LAYER, self.tmp)},env:STENCIL_FAULT=incr-wraps"
        environment = {
            "PIGLIT_DEQP_GLES2_BIN": str(self.tmp / "stencil-suite"),
            "PIGLIT_DEQP_GLES2_EXTRA_ARGS":
                f"--target={target} --deqp-caselist-export-file=dEQP-GLES2-cases.txt"}
        self.run_program(shutil.which("piglit"), "run", "deqp_gles2", "-t", "access.functions",
                         "-t", "sweep.sample$", "-t", "surface.separate", self.tmp / "results",
                         env={**environment, "PIGLIT_COMPRESSION": "none"})
        tests = json.loads((self.tmp / "results" / "results.json").read_text())["tests"]
        self.assertEqual({name: test["result"] for name, test in tests.items()},
                         {"stencil@access@functions": "pass", "stencil@sweep@sample": "fail",
                          "stencil@sweep@surface@separate": "skip"})

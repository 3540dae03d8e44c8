"""Withholds, in turn, each GL function that the harness names. That takes minutes, so CTest runs
only a few of them, in test_absent_functions.py. docs/contributing/suite-internals.md says how to
run them all."""
import json
import os
import re
from concurrent.futures import ThreadPoolExecutor

from suite_support import SuiteTest
from support import BUILD, ROOT, faulty

PAINTER = ["common/target/gl.c", "common/target/painter.c", "common/target/stencil_*.c"]
HARNESS = [*PAINTER, "suite/calls/*.c", "suite/runtime/*.c", "suite/surface/*.c",
           "suite/harness/*.c", "suite/sweep/*.c"]
CASES = (r"^stencil\.(access\.(functions|write\.draw_pixels)|beside\.context\..*default|"
         r"sweep\.(one_sided\.mask_5a_a5|surface\.(window|s8_texture)))$")
GL_1_3 = ",api=gl,env:MESA_GL_VERSION_OVERRIDE=1.3"
FIXED_FUNCTION = {"glColor4f", "glEnableClientState", "glLoadIdentity", "glMatrixMode",
                  "glRasterPos2f", "glVertexPointer"}


def functions_named_in(patterns):
    text = "".join(path.read_text() for pattern in patterns for path in ROOT.glob(pattern))
    return {"gl" + name for name in re.findall(r"\bgl->([A-Z]\w+)", text)}


def without(function):
    return (faulty("lacks-function", "softpipe") + f",env:STENCIL_FAULT_FUNCTION={function}"
            + (GL_1_3 if function in FIXED_FUNCTION else ""))


def for_each(action, functions):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return dict(zip(sorted(functions), pool.map(action, sorted(functions))))


class WithholdEach(SuiteTest):
    of_harness = functions_named_in(HARNESS)
    of_painter = functions_named_in(PAINTER)

    def test_each_function_of_the_harness_is_named_or_done_without(self):
        def run(function):
            return self.suite("run", "--target", without(function), "--filter", CASES, "--jobs", 1,
                              "--json", status=None)

        named = set()
        for function, done in for_each(run, self.of_harness).items():
            with self.subTest(function):
                if done.returncode == 3:
                    self.assertIn(function, done.stderr)
                    continue
                report = json.loads(done.stdout)
                self.assertLessEqual(set(report["counts"]), {"Pass", "Skip", "Fail"})
                for result in report["results"]:
                    if result["status"] == "Fail":
                        self.assertRegex(result["message"], rf"^{function}[A-Z]* is advertised")
                        named.add(function)
                self.assertEqual(len(report["summary"]["findings"]), function in named)
        self.assertLess({"glClear", "glBindBuffer", "glDrawPixels", "glVertexPointer"}, named)
        self.assertNotIn("glBlendFunc", named)

    def test_the_painter_and_the_self_test_by_themselves(self):
        """The replayer calls them with no harness in between."""
        def probe(function):
            return self.run_program(BUILD / "tests" / "probe_target", without(function),
                                    status=None)

        for function, done in for_each(probe, self.of_painter).items():
            with self.subTest(function):
                if done.returncode:
                    self.assertIn(function, done.stderr)

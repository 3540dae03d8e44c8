"""The cases of transfers pass on a real driver, and catch faults that need one level, layer or
pixel state."""
import json
import unittest

from support import ProgramTest, faulty

CATCHES = [
    ("blit-to-level-0", "transfer.blit_to.s8.stencil", "layer of level . of GL_TEXTURE_.*ARRAY"),
    ("blit-to-layer-0", "transfer.blit_to.s8.stencil", "layer of level . of GL_TEXTURE_.*ARRAY"),
    ("upload-ignores-skip-images", "transfer.tex_sub_image.d24s8.(24|32f)_8",
     "SKIP_IMAGES|every length"),
    ("read-ignores-shift-of-one", "transfer.read_pixels.d24s8.arithmetic", "INDEX_SHIFT 1"),
    ("transfer-errors-lost", "transfer.error.absent_buffer.s8.draw_pixels", "GL_DEPTH_STENCIL"),
]


class Transfers(ProgramTest):
    def results(self, target, cases, status):
        pattern = rf"^stencil\.({'|'.join(cases)})$"
        done = self.run_program("stencil-suite", "run", "--target", target, "--filter", pattern,
                                "--jobs", 1, "--json", "--reduce-time", 0, status=status)
        return json.loads(done.stdout)["results"]

    def test_the_cases_pass_without_a_fault(self):
        results = self.results("softpipe", [case for _, case, _ in CATCHES], 0)
        self.assertEqual({result["status"] for result in results}, {"Pass"})

    def test_a_failure_names_what_the_fault_needs(self):
        for fault, case, named in CATCHES:
            with self.subTest(fault=fault):
                results = self.results(faulty(fault, "softpipe"), [case], 1)
                failed = [result for result in results if result["status"] == "Fail"]
                self.assertRegex(failed[0]["message"], named)


if __name__ == "__main__":
    unittest.main()

"""The cases on large buffers and on extensions find their faults, and their reproducers work."""
import json
import subprocess
import unittest

from support import ProgramTest, faulty


class LargeBuffersAndExtensions(ProgramTest):
    def statuses(self, target, case, *options, status):
        done = self.run_program("stencil-suite", "run", "--target", target, "--json", "--filter",
                                rf"^stencil\.{case}$", "--reduce-time", 0, *options, status=status)
        return [result["status"] for result in json.loads(done.stdout)["results"]]

    def test_each_case_passes_until_its_fault_is_injected(self):
        faults = {"hierarchical-stencil-stale": "large.blocks.default.dppass",
                  "stencil-samples-level-0": "image.sampled.d24s8_texture.fetch.levels",
                  "shader-layer-ignored": "image.layer_from.geometry.layers",
                  "generated-faces-exchanged": "face.geometry.default.reversed"}
        cases = f"({'|'.join(faults.values())})"
        self.assertEqual(self.statuses("softpipe", cases, status=0), ["Pass"] * len(faults))
        self.assertEqual(self.statuses(faulty("+".join(faults), "softpipe"), cases, status=1),
                         ["Fail"] * len(faults))

    def test_a_reproducer_makes_its_second_context_or_egl_image(self):
        for fault, case in [("shared-contexts-share-state", "interrupted.shared_context"),
                            ("egl-image-loses-stencil", "attachment.egl_image.d24s8_texture")]:
            with self.subTest(fault=fault):
                out = self.tmp / fault
                target = faulty(fault, "llvmpipe")
                self.assertEqual(self.statuses(target, case, "--out", out, "--reduce-time", 60,
                                               status=1), ["Fail"])
                source, program = out / "reproducers" / f"stencil.{case}.c", out / "bug"
                subprocess.check_call(["cc", "-Wall", "-Werror", "-o", program, source, "-ldl"])
                statuses = [subprocess.run(command, capture_output=True).returncode
                            for command in ([program], [program, "libEGL.so.1"])]
                self.assertEqual(statuses, [1, 0])


if __name__ == "__main__":
    unittest.main()

"""The bundled captures are those of today's scenes, and say nothing of the machine."""
import gzip
import re
import unittest

from support import BUILD, ROOT, ProgramTest

CAPTURES = ROOT / "traces" / "captures"


class Captures(ProgramTest):
    def apitrace(self, *args):
        return self.run_program("/usr/bin/env", "apitrace", *args).stdout

    def captures(self):
        paths = sorted(CAPTURES.glob("*.trace"))
        self.assertTrue(paths)
        return paths

    def stencil_calls(self, trace):
        dump = self.apitrace("dump", "--color=never", "--call-nos=no", trace)
        return re.findall(r"^gl(?:Stencil|Clear|DrawArrays|CallList|Begin).*", dump, re.M)

    def test_each_scene_has_a_capture(self):
        names = [line.split()[0] for line in self.run_program("stencil-scene").stdout.splitlines()]
        self.assertEqual(sorted(names), sorted(path.stem for path in self.captures()))

    def test_captures_hold_no_path(self):
        for trace in self.captures():
            self.apitrace("repack", "--zlib", trace, self.tmp / "packed")
            stream = gzip.decompress((self.tmp / "packed").read_bytes())
            self.assertIn(b"glStencilFunc", stream)
            self.assertNotRegex(stream, rb"/[a-z]{3,}/|process\.name|stencil-scene", trace.name)

    def test_capturing_again_gives_the_same_stencil_calls(self):
        self.run_program(ROOT / "ci" / "capture-traces", "--build", BUILD, "--out", self.tmp)
        for trace in self.captures():
            calls = self.stencil_calls(trace)
            self.assertGreater(len(calls), 10)
            self.assertEqual(calls, self.stencil_calls(self.tmp / trace.name), trace.name)


if __name__ == "__main__":
    unittest.main()

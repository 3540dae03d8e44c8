"""The warning about a baseline line that names no case."""
import re

from suite_support import SAMPLE, SuiteTest


class BaselineNamesTest(SuiteTest):
    def test_only_a_name_that_no_level_has_gets_a_warning(self):
        base, skips = self.tmp / "base", self.tmp / "skips"
        base.write_text("# why\nstencil.zz,Fail\nSTENCIL.sweep.sample,Fail\n"
                        "stencil.sweep.cross.less.keep.keep.invert,Crash\nstencil.access,Fail\n")
        skips.write_text("sample\n")
        run = self.suite("run", "--target", "softpipe", "--level", "quick", "--filter",
                         rf"{SAMPLE}|clear\.masks\.", "--skips", skips,
                         "--baseline", base, "--out", self.tmp / "out")
        merge = self.suite("merge", self.tmp / "out", "--baseline", base, "--skips", skips)
        for done in run, merge:
            self.assertEqual(re.findall(r"warning: (\S+) .*'(.*)'", done.stderr),
                             [(f"{base}:2:", "stencil.zz"), (f"{base}:5:", "stencil.access")])

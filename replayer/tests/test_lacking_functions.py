"""Whichever function a driver advertises and lacks, the replayer's own code does not call NULL."""
import os
import re
from concurrent.futures import ThreadPoolExecutor

from scenes import ReplayTest, clear_to, framebuffer, glx, rectangle, replace_with
from support import ROOT, faulty, long_run
from tracefile import GL


def functions_used():
    sources = [*(ROOT / "replayer").rglob("*.c"), *(ROOT / "common" / "target").glob("*.c")]
    return sorted({f"gl{name}" for source in sources
                   for name in re.findall(r"\bgl(?:->|\.)([A-Z]\w*)", source.read_text())})


class LackingFunctions(ReplayTest):
    @long_run
    def test_each_in_turn(self):
        trace = glx()
        trace.glEnable(GL.DEPTH_TEST)
        for _ in range(2):
            clear_to(trace, 1)
            replace_with(trace, 2)
            for start in range(0, 24, 4):
                rectangle(trace, start, start, start + 3, start + 3)
            trace.glStencilFuncSeparate(GL.BACK, GL.EQUAL, 3, 0xff)
            trace.glBegin(GL.POINTS)
            trace.glVertex2f(0.3, 0.3)
            trace.glEnd()
            trace.glRectf(2.0, 2.0, 3.0, 3.0)
            framebuffer(trace, samples=1)
        path = trace.save(self.tmp / "test.trace")

        def verify_without(function):
            target = faulty("lacks-function") + f",env:STENCIL_FAULT_FUNCTION={function}"
            done = self.replay_program("verify", path, "--target", target, status=None)
            return function, done.returncode, done.stdout + done.stderr

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            runs = list(pool.map(verify_without, functions_used()))
        self.assertGreater(len(runs), 100)
        self.assertEqual([function for function, _, text in runs if "signal" in text], [])
        self.assertEqual([function for function, _, text in runs if "\nFail: " in text], [])
        status, text = next(run[1:] for run in runs if run[0] == "glGetQueryObjectuiv")
        self.assertEqual(status, 3)
        self.assertIn("advertises glGetQueryObjectuiv", text)

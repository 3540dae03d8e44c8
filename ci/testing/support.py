"""What the system tests share: where things are, and how to run a program."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("STENCILPROOF_BUILD", ROOT / "build"))
SHARED_TRACES = Path(os.environ.get("STENCILPROOF_SHARED", ROOT.parent / "shared")) / "traces"
FAULT_LAYER = BUILD / "lib" / "libstencilfaults.so"

needs_shared_traces = unittest.skipUnless(
    SHARED_TRACES.is_dir(), "the folder of third-party captures is absent")
long_run = unittest.skipUnless(
    os.environ.get("STENCILPROOF_LONG_TESTS"), "too long for ci/test; ci/test-long runs it")


def faulty(fault, preset="llvmpipe"):
    """The target that is the preset's driver with one injected fault."""
    return f"{preset},lib={FAULT_LAYER},env:STENCIL_FAULT={fault}"


def stand_in(**variables):
    """The target that is softpipe behind stand_in_egl.c, with its STAND_IN_ variables."""
    return (f"lib={BUILD}/lib/libstand_in_egl.so,env:GALLIUM_DRIVER=softpipe"
            + "".join(f",env:STAND_IN_{name.upper()}={value}" for name, value in variables.items()))


class ProgramTest(unittest.TestCase):
    """A test with a scratch folder, self.tmp."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="stencilproof-")
        self.addCleanup(folder.cleanup)
        self.tmp = Path(folder.name)

    def run_program(self, name, *args, status=0, env=None, **options):
        """Runs one of our programs, or any by absolute path, and asserts its exit status."""
        command = [str(BUILD / "bin" / name), *map(str, args)]
        options.setdefault("timeout", 600)
        options.setdefault("text", True)
        done = subprocess.run(command, capture_output=True, env={**os.environ, **(env or {})},
                              **options)
        if status is not None:
            self.assertEqual(done.returncode, status,
                             f"{command}\n{done.stdout[-4000:]}\n{done.stderr[-4000:]}")
        return done

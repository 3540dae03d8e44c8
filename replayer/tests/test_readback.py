"""Replays must give what the programs of traces/readback read back while they were captured."""
import collections
import csv
import json
import os
import subprocess
import zlib
from concurrent.futures import ThreadPoolExecutor

from support import ROOT, ProgramTest, long_run

READBACK = ROOT / "traces" / "readback"
CAPTURES = READBACK / "captures"

# Their stencil depends on an accumulation buffer, which EGL does not have.
NEED_GLX = {"glx-accumulation-decides-stencil.trace"}

# The captures that `verify` cannot check in full, each with its result and its reason.
WEAKLY_CHECKED = {
    **dict.fromkeys(["egl-dsa-texture-written-directly.trace", "glx-dsa-copied-textures.trace",
                     "glx-mapped-stencil-pixels.trace", "egl-separate-read-drawable.trace",
                     "glx-separate-read-drawable.trace", "wgl-separate-read-drawable.trace"],
                    ("Warn", "the values stored are not modelled")),
    **dict.fromkeys(["glx-shared-display-list.trace", "wgl-shared-display-list.trace"],
                    ("Missing", "a display list changes state"))}

# To verify them all takes minutes, so by default only every sixth is.
VERIFY_STRIDE = 1 if os.environ.get("STENCILPROOF_VERIFY_ALL") else 6


def rows_by_capture(table):
    rows = collections.defaultdict(list)
    with open(READBACK / table) as lines:
        for row in csv.DictReader(lines, delimiter="\t"):
            rows[row["file"]].append(row)
    return rows


EXPECTED = rows_by_capture("expected.tsv")
SAMPLES = rows_by_capture("expected-samples.tsv")


def with_stencil(rows):
    return [row for row in rows if row["compare"] != "no-stencil"]


def crc32(values):
    return f"{zlib.crc32(values):08x}"


class TheSet(ProgramTest):
    def test_every_capture_has_read_backs(self):
        self.assertEqual(sorted(EXPECTED), sorted(path.name for path in CAPTURES.iterdir()))
        self.assertLessEqual({*SAMPLES, *NEED_GLX, *WEAKLY_CHECKED}, set(EXPECTED))

    def test_every_glx_and_egl_program_has_a_capture(self):
        programs = self.run_program("stencil-readback").stdout.split()
        self.assertEqual(sorted(f"{name}.trace" for name in programs),
                         sorted(name for name in EXPECTED if not name.startswith("wgl-")))

    def test_it_covers_three_window_systems(self):
        self.assertGreaterEqual(len(EXPECTED), 48)
        for system in "glx", "egl", "wgl":
            names = [name for name in EXPECTED if name.startswith(system)]
            self.assertGreaterEqual(len(names), 8, system)
            for name in names:
                calls = self.run_program("stencil-replay", "info", CAPTURES / name, "--calls", "*")
                self.assertRegex(calls.stdout, rf"(?mi)^\d+ {system}Make(Context)?Current", name)

    def test_it_covers_each_subject(self):
        for subject in "window", "resize", "thread", "shared", "mapping", "dsa", "sample", "layer":
            self.assertGreaterEqual(sum(subject in name for name in EXPECTED), 3, subject)

    def test_the_samples_or_layers_of_a_capture_differ(self):
        for name, rows in SAMPLES.items():
            self.assertGreater(len({row["crc32"] for row in rows}),
                               len({row["call"] for row in rows}), name)


class Replays(ProgramTest):
    @classmethod
    def setUpClass(cls):
        read, write = os.pipe()
        server = subprocess.Popen(["Xvfb", "-displayfd", str(write), "-noreset", "-screen", "0",
                                   "256x256x24"], pass_fds=[write], stderr=subprocess.DEVNULL)
        cls.addClassCleanup(server.wait)
        cls.addClassCleanup(server.terminate)
        os.close(write)
        with os.fdopen(read) as pipe:
            cls.glx = f"llvmpipe,platform=glx,env:DISPLAY=:{pipe.readline().strip()}"

    def target(self, name):
        return self.glx if name in NEED_GLX else "llvmpipe"

    def replay(self, command, name, *options, **keywords):
        return self.run_program("stencil-replay", command, CAPTURES / name, "--target",
                                self.target(name), *options, **keywords)

    def for_each(self, captures, check):
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            results = {name: pool.submit(check, name, rows) for name, rows in captures.items()}
        for name, result in results.items():
            with self.subTest(name):
                result.result()

    def dump(self, name, call, *options):
        """The stencil values after a call, top row first."""
        path = self.tmp / f"{name}.raw"
        self.replay("dump", name, "--at", call, "--output", path, *options)
        return path.read_bytes()

    def lower_left(self, name, checkpoint, width, height):
        """What the checkpoint would be if the stencil buffer had just this size."""
        pitch, rows = checkpoint["width"], checkpoint["height"]
        if (pitch, rows) == (width, height) or pitch < width or rows < height:
            return checkpoint
        values = self.dump(name, checkpoint["call"])
        corner = b"".join(values[y * pitch:][:width] for y in range(rows - height, rows))
        return dict(checkpoint, width=width, height=height, crc32=crc32(corner),
                    nonzero=len(corner) - corner.count(0))

    def check_stencil(self, name, rows):
        stencil_rows = with_stencil(rows)
        done = self.replay("run", name, "--json", "--at", ",".join(row["call"] for row in rows),
                           status=None)
        self.assertTrue(done.stdout, done.stderr)
        found = {str(each["call"]): each for each in json.loads(done.stdout)["checkpoints"]}
        self.assertEqual(list(found), [row["call"] for row in stencil_rows], done.stderr)
        columns = "call", "function", "width", "height", "crc32", "nonzero"
        for row in stencil_rows:
            checkpoint = found[row["call"]]
            if row["compare"] == "lower-left":
                checkpoint = self.lower_left(name, checkpoint, int(row["width"]),
                                             int(row["height"]))
            self.assertEqual([str(checkpoint[column]) for column in columns],
                             [row[column] for column in columns], done.stderr)
        if stencil_rows:
            self.assertEqual(done.returncode, 0, done.stderr)
        else:  # a run that finds none of the checkpoints asked for does not exit with 0
            self.replay("run", name, "--at", "none")

    def check_samples(self, name, rows):
        for row in rows:
            options = [word for column in ("layer", "sample") if row[column] != "-"
                       for word in (f"--{column}", row[column])]
            self.assertEqual(crc32(self.dump(name, row["call"], *options)), row["crc32"], row)

    def test_the_replay_is_trusted_and_equals_the_read_back(self):
        self.for_each(EXPECTED, self.check_stencil)

    def test_every_sample_and_layer_equals_the_read_back(self):
        self.for_each(SAMPLES, self.check_samples)

    @long_run
    def test_verify_finds_no_fault(self):
        names = sorted(EXPECTED)[::VERIFY_STRIDE]
        results = {}
        for target in {self.target(name) for name in names}:
            paths = [CAPTURES / name for name in names if self.target(name) == target]
            done = self.run_program("stencil-replay", "verify", *paths, "--target", target,
                                    "--json", status=None)
            results.update({f"{result['name']}.trace": result
                            for result in json.loads(done.stdout)["results"]})
        for name in names:
            with self.subTest(name):
                status, reason = WEAKLY_CHECKED.get(
                    name, ("Pass" if with_stencil(EXPECTED[name]) else "Skip", ""))
                self.assertEqual(results[name]["status"], status, results[name]["message"])
                self.assertIn(reason, results[name]["message"])

"""record, check, merge and dump, with correct drivers and broken ones."""
import gzip
import json
import os
import resource
import signal
import struct
import subprocess
import zlib
from pathlib import Path
from xml.etree import ElementTree

from scenes import (DISPLAY, WINDOW, ReplayTest, clear_to, glx, rectangle, replace_with)
from support import BUILD, faulty
from tracefile import GL, zstd_frame

CORPUS = Path(__file__).parent / "corpus"


class Gating(ReplayTest):
    def setUp(self):
        super().setUp()
        self.scene = trace = glx()
        clear_to(trace, 0)
        trace.glXSwapBuffers(DISPLAY, WINDOW)
        replace_with(trace, 5)
        self.replaces = rectangle(trace, 4, 8, 20, 16)
        trace.glDisable(GL.STENCIL_TEST)
        self.disabled = rectangle(trace, 0, 0, 2, 2)
        trace.glEnable(GL.STENCIL_TEST)
        trace.glStencilOp(GL.KEEP, GL.KEEP, GL.INVERT)
        trace.glBegin(GL.TRIANGLES)
        for x, y in ((0.5, 0.5), (1.0, 0.5), (1.0, 1.0)):
            trace.glVertex2f(x, y)
        self.inverts = trace.glEnd()
        self.folder = self.tmp / "my cäptures"
        (self.folder / "more").mkdir(parents=True)
        self.trace = trace.save(self.folder / "a scène.trace")
        self.recording = self.folder / "a scène.recording"

    def record(self, *arguments, **options):
        return self.replay_program("record", *(arguments or [self.trace]), "--target", "llvmpipe",
                                   **options)

    def check(self, *arguments, target="llvmpipe", status=0):
        done = self.replay_program("check", *(arguments or [self.trace]), "--target", target,
                                   "--json", status=status)
        return {result["name"]: result for result in json.loads(done.stdout)["results"]}

    def add_plain_trace(self):
        plain = glx()
        clear_to(plain, 1)
        return plain.save(self.folder / "more" / "plain.trace")


class Check(Gating):
    def test_the_first_wrong_call_is_described(self):
        self.record()
        done = self.replay_program("check", self.trace, "--expected", self.recording, "--target",
                                   faulty("replace-is-incr"), "--out", self.tmp / "out", status=1)
        for words in (f"call {self.replaces} glRectf (frame 1)", "ref 5", "KEEP KEEP REPLACE",
                      "128 of 32x32 pixels", "x 4-19 and y 8-15", "expected 5, actual 1"):
            self.assertIn(words, done.stdout)
        details = json.loads((self.tmp / "out/results.json").read_text())["results"][0]["details"]
        self.assertEqual([entry["verdict"] for entry in details["timeline"]],
                         ["same", "same", "fault", "fault"])
        self.assertEqual(len(details["pictures"]), 1)

    def test_a_call_that_must_not_write_is_blamed_though_it_has_no_checkpoint(self):
        self.record()
        result = self.check(target=faulty("writes-while-disabled"), status=1)["a scène"]
        self.assertEqual(result["details"]["difference"]["call"], self.disabled)

    def test_a_folder_in_shards_with_a_baseline(self):
        self.add_plain_trace()
        self.record(self.folder, "-o", self.tmp / "new")
        self.assertTrue((self.tmp / "new/more/plain.recording").exists())
        for shard in (1, 2):
            self.replay_program("check", self.folder, "--expected", self.tmp / "new", "--target",
                                faulty("replace-is-incr"), "--shard", f"{shard}/2", "--out",
                                self.tmp / str(shard), status=None)
        self.replay_program("merge", self.tmp / "1", status=2)
        self.replay_program("merge", self.tmp / "1", self.tmp / "2", "--out", self.tmp / "all",
                            status=1)
        self.assertEqual((self.tmp / "all/failures.csv").read_text(), "a scène,Fail\n")
        results = self.check(self.folder, "--expected", self.tmp / "new", "--baseline",
                             self.tmp / "all/failures.csv", target=faulty("replace-is-incr"))
        self.assertEqual({name: result["status"] for name, result in results.items()},
                         {"a scène": "ExpectedFail", "more/plain": "Pass"})

    def test_a_recording_of_another_trace_is_refused_but_repacking_is_not(self):
        self.record()
        self.scene.save(self.trace, "gzip")
        self.check()
        done = self.replay_program("check", self.add_plain_trace(), "--expected", self.recording,
                                   status=2)
        self.assertIn("another trace", done.stderr)
        results = self.check(self.folder, status=2)
        self.assertEqual([result["status"] for result in results.values()], ["Pass", "Missing"])

    def test_the_options_of_the_recording_are_used(self):
        self.record(self.trace, "--size", "20x9", "--at", self.replaces)
        self.assertEqual(self.check()["a scène"]["details"]["checkpoints"], 1)

    def test_a_replay_that_cannot_be_trusted_never_passes(self):
        self.scene.glGetError(result=0)
        self.scene.glBlitFramebuffer(0, 0, 1, 1, 2, 2, 3, 3, GL.COLOR_BUFFER_BIT, GL.NEAREST)
        self.scene.save(self.trace)
        self.record()
        result = self.check(target=faulty("lacks-blit"), status=1)["a scène"]
        self.assertEqual(result["status"], "Crash")
        self.assertIn("glBlitFramebuffer", result["message"])

    def test_damaged_and_newer_recordings_are_bad_input(self):
        self.record()
        valid = self.recording.read_bytes()
        for content, words in ((valid[:-3], "damaged"), (valid[:-1] + b"\xee", "damaged"),
                               (valid + b"more", "damaged"), (b"text", "not a recording"),
                               (valid[:8] + struct.pack("<I", 3) + valid[12:], "newer")):
            with self.subTest(words):
                self.recording.write_bytes(content)
                self.assertIn(words, self.replay_program("check", self.trace, status=2).stderr)

    def test_a_recording_of_version_1_is_still_read(self):
        done = self.replay_program("info", CORPUS / "recording/version-1", "--json")
        facts = json.loads(done.stdout)
        self.assertEqual((facts["checkpoints"], facts["driver"]["renderer"][:8]), (3, "llvmpipe"))


class Names(Gating):
    def test_a_wrapped_capture_has_the_name_and_the_recording_of_the_plain_one(self):
        self.record()
        plain = self.trace.read_bytes()
        wrapped = [Path(f"{self.trace}.gz"), Path(f"{self.trace}.gz.zst")]
        wrapped[0].write_bytes(gzip.compress(plain))
        wrapped[1].write_bytes(zstd_frame(gzip.compress(plain)))
        self.assertEqual(self.check(wrapped[1])[wrapped[1].name]["status"], "Pass")
        for taken, left_out in ((self.trace, wrapped), (wrapped[0], wrapped[1:]), (wrapped[1], [])):
            done = self.replay_program("check", self.folder, "--target", "llvmpipe", "--json")
            self.assertEqual([(result["name"], result["status"])
                              for result in json.loads(done.stdout)["results"]],
                             [("a scène", "Pass")])
            self.assertEqual([line.split(" has the same name")[0]
                              for line in done.stderr.splitlines() if "left out" in line],
                             [f"warning: {path} is left out, because {taken}" for path in left_out])
            taken.unlink()

    def test_a_recording_named_after_the_whole_file_name_is_preferred(self):
        self.record()
        other = self.add_plain_trace().rename(f"{self.trace}.gz")
        self.record(other, "-o", f"{other}.recording")
        self.assertEqual(self.check(other)[other.name]["details"]["checkpoints"], 1)

    def test_any_file_name_gives_a_name_that_every_file_takes(self):
        names = {"a scène": "a scène", "a,b": "a_b", "c_d": "c_d", "c,d": "c%2Cd",
                 "=1+(é)": "%3D1%2B%28é%29", "%3Dx": "%3Dx", "=x": "%3Dx~2", "-x": "%2Dx",
                 "#x": "%23x", '"x"': "%22x%22", " x ": "%20x%20", "x\u00a0": "x%C2%A0",
                 "x\ny": "x y", "x\n": "x%0A", "more/@x": "more/@x", "x\udcff": "x\\xff",
                 "@\udcff\r": "%40%FF%0D"}
        for stem in names:
            self.scene.save(self.folder / f"{stem}.trace")
        self.record(self.folder)
        self.assertEqual({str(path.relative_to(self.folder).with_suffix(""))
                          for path in self.folder.rglob("*.recording")}, set(names))
        broken = faulty("replace-is-incr")
        for shard in (1, 2):
            self.check(self.folder, "--shard", f"{shard}/2", "--out", self.tmp / str(shard),
                       target=broken, status=1)
        baseline = self.tmp / "baseline"
        self.replay_program("merge", self.tmp / "1", self.tmp / "2", "--baseline", baseline,
                            "--update-baseline", "--out", self.tmp / "all")
        self.assertEqual([line.split(",")[:2] for line in
                          (self.tmp / "all/results.csv").read_text().splitlines()],
                         [[name, "ExpectedFail"] for name in sorted(names.values())])
        self.assertEqual({case.get("name") for case in
                          ElementTree.parse(self.tmp / "all/junit.xml").iter("testcase")},
                         set(names.values()))
        chosen = {names["=1+(é)"], names["=x"], names["@\udcff\r"]}
        done = self.replay_program("verify", self.folder, "--target", broken, "--json",
                                   "--baseline", baseline, "--filter", "|".join(chosen))
        self.assertEqual({result["name"] for result in json.loads(done.stdout)["results"]}, chosen)


class Record(Gating):
    def test_only_a_valid_recording_replaces_one(self):
        self.record()
        valid = self.recording.read_bytes()
        for fault, status in (("crash", 1), ("draw-nothing", 3), ("constant-pixels", 3),
                              ("lose-context", 1)):
            with self.subTest(fault):
                self.replay_program("record", self.trace, "--target", faulty(fault), status=status)
                self.assertEqual(self.recording.read_bytes(), valid)
        self.record()
        self.assertEqual(self.recording.read_bytes(), valid)

    def test_a_full_disk_leaves_the_old_recording(self):
        def fill_disk():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, resource.RLIM_INFINITY))
        self.recording.write_bytes(b"old")
        self.record(status=None, preexec_fn=fill_disk)
        self.assertEqual(self.recording.read_bytes(), b"old")
        self.assertEqual(len(list(self.folder.iterdir())), 3)

    def test_nothing_to_record_and_a_trace_as_the_output(self):
        self.assertIn("no checkpoint", self.record(glx().save(self.tmp / "t"), status=1).stderr)
        self.assertIn("is a trace", self.record(self.trace, "-o", self.trace, status=2).stderr)


class BrokenDrivers(Gating):
    def test_check_names_the_call_and_goes_on(self):
        self.add_plain_trace()
        self.record(self.folder)
        for fault, status in (("crash", "Crash"), ("exit-success", "Crash"), ("hang", "Timeout"),
                              ("lose-context", "Crash"), ("out-of-memory", "Crash"),
                              ("out-of-memory-killed", "Crash")):
            with self.subTest(fault):
                results = self.check(self.folder, "--timeout", 5 if fault == "hang" else 60,
                                     target=faulty(fault), status=1)
                self.assertEqual([result["status"] for result in results.values()],
                                 [status, "Pass"])
                self.assertRegex(results["a scène"]["message"], r"call \d+ gl(Begin|End)")

    def test_run_keeps_its_output_parseable(self):
        valid = self.replay(self.trace)["stencil"]
        self.assertEqual(self.replay(self.trace, target=faulty("flood-stdout"))["stencil"], valid)
        crashed = self.replay(self.trace, target=faulty("crash"), status=1)
        self.assertEqual((crashed["verdict"], list(crashed["stencil"])), ("Crash", list(valid)[:2]))
        self.assertRegex(crashed["error"], r"call \d+ gl(Begin|End)")

    def test_one_that_draws_nothing_or_gives_constant_pixels_never_passes(self):
        self.record()
        self.check(target=faulty("draw-nothing"), status=1)
        self.check(target=faulty("constant-pixels"), status=3)

    def test_an_interrupt_leaves_whole_results_and_no_process(self):
        with subprocess.Popen([BUILD / "bin/stencil-replay", "run", self.trace, "--json",
                               "--target",
                               faulty(
                                   "hang")], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
            children = Path(f"/proc/{run.pid}/task/{run.pid}/children")
            while not (workers := children.read_text().split()):
                os.sched_yield()
            run.terminate()
            self.assertEqual(json.loads(run.communicate()[0])["verdict"], "interrupted")
        self.assertEqual(run.returncode, 1)
        self.assertFalse(Path(f"/proc/{workers[0]}").exists())


class Dump(Gating):
    def dump(self, *options, **keywords):
        return self.replay_program("dump", self.trace, "--at", self.replaces, *options, **keywords)

    def test_raw_and_text_hold_the_values_that_run_sums_up(self):
        self.dump("-o", self.tmp / "values")
        raw = (self.tmp / "values").read_bytes()
        self.assertEqual(f"{zlib.crc32(raw):08x}",
                         self.replay(self.trace)["stencil"][self.replaces][2])
        self.assertEqual(bytes(map(int, self.dump().stdout.split())), raw)
        rows = json.loads(self.dump("--json").stdout)["checkpoints"][0]["rows"]
        self.assertEqual(bytes(sum(rows, [])), raw)

    def test_pictures_of_one_checkpoint_or_many(self):
        self.dump("-o", self.tmp / "one.png")
        self.replay_program("dump", self.trace, "--at", "writes", "-o", f"{self.tmp}/all/")
        self.assertEqual((self.tmp / f"all/{self.replaces:010}.png").read_bytes(),
                         (self.tmp / "one.png").read_bytes())
        self.assertEqual((self.tmp / "one.png").read_bytes()[:4], b"\x89PNG")
        self.assertIn("folder", self.replay_program("dump", self.trace, "--at", "writes", "-o",
                                                    self.tmp / "one.png", status=2).stderr)

    def test_the_colour_buffer(self):
        self.dump("-o", self.tmp / "colour.ppm")
        pixels = (self.tmp / "colour.ppm").read_bytes().removeprefix(b"P6\n32 32\n255\n")
        self.assertEqual((len(pixels), pixels.count(255)), (3 * 32 * 32, 3 * 128))

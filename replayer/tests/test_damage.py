"""The calls before damage in a trace are judged, and the exit status is 2 whatever they show."""
import gzip
import json
import struct
import zlib

from scenes import ReplayTest, clear_to, filled, glx, rectangle, replace_with
from support import faulty
from tracefile import CONTAINERS, GL, brotli, number, snappy, zstd_frame

WRONG = "replace-is-incr"


class DamageTest(ReplayTest):
    def scene(self, ref=5):
        """Returns the bytes of a trace, and sets the offsets in them at which tests damage it."""
        trace = glx()
        self.cleared = clear_to(trace, 0)
        replace_with(trace, ref)
        self.replaces = rectangle(trace, 4, 8, 20, 16)
        trace.glDisable(GL.STENCIL_TEST)
        self.disabled = rectangle(trace, 0, 0, 2, 2)
        self.between = len(trace.data), trace.calls
        trace.glEnable(GL.STENCIL_TEST)
        trace.glStencilOp(GL.KEEP, GL.KEEP, GL.INVERT)
        trace.glBegin(GL.TRIANGLES)
        trace.glVertex2f(0.5, 0.5)
        self.in_primitive = len(trace.data), trace.calls
        trace.glVertex2f(1.0, 0.5)
        trace.glVertex2f(1.0, 1.0)
        trace.glEnd()
        self.after_invert = len(trace.data), trace.calls
        clear_to(trace, 9)
        return bytes(trace.data)

    def setUp(self):
        super().setUp()
        self.data = self.scene()
        self.folder = self.tmp / "captures"
        self.folder.mkdir()
        self.path = self.folder / "game.trace"
        self.path.write_bytes(snappy(self.data))
        self.replay_program("record", self.path, "--target", "llvmpipe")

    def damage(self, place, data=None, container="snappy"):
        """Puts an event of no known type there. Returns the call at which reading stops."""
        data, (offset, call) = data or self.data, place
        self.path.write_bytes(CONTAINERS[container](data[:offset] + b"\x09" + data[offset + 1:]))
        return call

    def judge(self, command, expected, call, *options, fault=None):
        against = ("--against", "llvmpipe") if command == "diff" else ()
        done = self.replay_program(command, self.path, "--json", *against, *options, "--target",
                                   faulty(fault) if fault else "llvmpipe", status=2)
        result = json.loads(done.stdout)["results"][0]
        self.assertEqual(result["status"], expected, result["message"])
        self.assertEqual(result["details"]["damage"]["call"], call)
        for text in (done.stderr, result["message"]):
            self.assertIn(f"game.trace, at call {call}: ", text)
        return result

    def named(self, command, wrong_call, *arguments, **options):
        details = self.judge(command, "Fail", *arguments, **options)["details"]
        fault = details["difference"] if command == "check" else details["findings"][0]
        self.assertEqual(fault["call"], wrong_call)
        self.assertEqual(len(details["pictures"]), 1)


class Verdicts(DamageTest):
    def test_a_fault_before_the_damage_is_named(self):
        for place in (self.between, self.in_primitive):
            call = self.damage(place)
            for command in ("verify", "check", "diff"):
                with self.subTest(command, call=call):
                    self.named(command, self.replaces, call, fault=WRONG)

    def test_without_a_fault_the_calls_that_agree_are_counted(self):
        call = self.damage(self.between)
        for command, words in (("verify", f"3 calls before call {call} were checked and agree"),
                               ("check", f"2 checkpoints before call {call} match"),
                               ("diff", "2 checkpoints: 2 the same")):
            with self.subTest(command):
                self.assertIn(words, self.judge(command, "Missing", call)["message"])
                self.judge(command, "Missing", self.damage(self.in_primitive))
                self.damage(self.between)

    def test_an_unexpected_write_just_before_the_damage_is_named(self):
        for place in (self.between, self.in_primitive):
            with self.subTest(place):
                self.named("verify", self.disabled, self.damage(place),
                           fault="writes-while-disabled")

    def test_a_limit_is_like_damage(self):
        for limit, exceed in (("blob=4K", add_long_marker), ("count=1K", multiply_lists)):
            trace = glx()
            clear_to(trace, 0)
            replace_with(trace, 5)
            replaces = rectangle(trace, 4, 8, 20, 16)
            call = exceed(trace)
            clear_to(trace, 1)
            self.replay_program("record", trace.save(self.path), "--target", "llvmpipe")
            for command in ("verify", "check", "diff"):
                with self.subTest(command, limit=limit):
                    self.named(command, replaces, call, "--limit", limit, fault=WRONG)
                    self.judge(command, "Missing", call, "--limit", limit)

    def test_a_crash_before_the_damage_is_reported_with_it(self):
        call = self.damage(self.after_invert)
        for command in ("verify", "check", "diff"):
            with self.subTest(command):
                self.judge(command, "Crash", call, fault="crash")
        result = self.replay(self.path, target=faulty("crash"), status=2)
        self.assertEqual((result["verdict"], result["damage"]["call"]), ("Crash", call))

    def test_check_does_not_blame_the_driver_for_other_calls_than_were_recorded(self):
        other = self.scene(ref=6)
        result = self.judge("check", "Missing", self.damage(self.between, other))
        self.assertIn(f"call {self.replaces} glRectf is the first to differ, but",
                      result["message"])
        self.assertNotIn("difference", result["details"])
        self.assertNotIn("fault", [entry["verdict"] for entry in result["details"]["timeline"]])

    def test_check_compares_what_is_left_of_a_trace_that_was_cut_off(self):
        offset, call = self.between
        self.path.write_bytes(snappy(self.data[:offset + 1]))
        self.named("check", self.replaces, call, fault=WRONG)
        self.assertIn("cut off", self.judge("check", "Missing", call)["message"])

    def test_no_baseline_or_merge_changes_the_status(self):
        call = self.damage(self.between)
        (self.folder / "whole.trace").write_bytes(snappy(self.data))
        baseline = self.tmp / "baseline"
        baseline.write_text("game,Fail\nwhole,Fail\n")
        for shard in (1, 2):
            self.replay_program("verify", self.folder, "--target", faulty(WRONG), "--baseline",
                                baseline, "--shard", f"{shard}/2", "--out", self.tmp / str(shard),
                                status=None)
        for options in ((), ("--baseline", baseline)):
            done = self.replay_program("merge", self.tmp / "1", self.tmp / "2", "--out",
                                       self.tmp / "all", *options, status=2)
            self.assertIn("Verdict: fail", done.stdout)
            self.assertEqual((self.tmp / "all/failures.csv").read_text(), "game,Fail\n")
        for report in ("junit.xml", "report.html"):
            self.assertIn(f"at call {call}: it is damaged", (self.tmp / "all" / report).read_text())
        self.judge("verify", "Fail", call, "--baseline", baseline, fault=WRONG)


def add_long_marker(trace):
    return trace.glStringMarkerGREMEDY(1, bytes(5000))


def multiply_lists(trace):
    trace.glNewList(1, GL.COMPILE)
    for _ in range(100):
        trace.glStencilMask(0xff)
    trace.glEndList()
    return trace.glCallLists(100, GL.UNSIGNED_BYTE, b"\1" * 100)


class Containers(DamageTest):
    """The damage is in the compressed data, just where the calls in `rest` begin."""

    def test_the_calls_before_it_are_kept_and_it_is_not_taken_for_the_end(self):
        offset, call = self.between
        start, rest = self.data[:offset], self.data[offset:]
        first, second = snappy(start), snappy(rest)[2:]
        block = number(len(self.data)) + b"\xf4" + struct.pack("<H", offset - 1) + start
        block += b"\xff" * 40
        deflate = zlib.compressobj(wbits=31)
        deflated = deflate.compress(start) + deflate.flush(zlib.Z_FULL_FLUSH)
        open_frame = bytearray(zstd_frame(start))
        open_frame[6] &= 0xfe
        for name, content in {
                "snappy zeros": first + bytes(8) + second[8:],
                "snappy length": b"at" + struct.pack("<I", 1 << 20) + first[6:] + second,
                "snappy block": b"at" + struct.pack("<I", len(block)) + block,
                "gzip block": deflated + b"\xff" * 40,
                "gzip member": gzip.compress(start) + b"\0" + gzip.compress(rest)[1:],
                "zstd block": open_frame + b"\xff" * 40,
                "zstd frame": zstd_frame(start) + b"\0" + zstd_frame(rest)[1:],
                "brotli": brotli(start)[:-1] + b"\xff" * 40,
                "wrapper": gzip.compress(first) + b"\0" + gzip.compress(second)[1:]}.items():
            with self.subTest(name):
                self.path.write_bytes(content)
                self.named("verify", self.replaces, call, fault=WRONG)

    def test_zeros_at_the_end_are_only_a_cut(self):
        self.path.write_bytes(snappy(self.data) + bytes(100000))
        self.assertTrue(self.replay(self.path)["cut"])


class OtherCommands(DamageTest):
    def test_run_gives_the_checkpoints_before_it_in_every_container(self):
        for container in CONTAINERS:
            with self.subTest(container):
                call = self.damage(self.in_primitive, container=container)
                result = self.replay(self.path, status=2)
                self.assertEqual(list(result["stencil"]), [self.cleared, self.replaces])
                self.assertEqual(result["stencil"][self.cleared], filled(0))
                self.assertEqual((result["verdict"], result["trusted"], result["damage"]["call"]),
                                 ("error", False, call))

    def test_dump_and_info(self):
        call = self.damage(self.between)
        done = self.replay_program("dump", self.path, "--at", "writes", "-o", f"{self.tmp}/all/",
                                   status=2)
        self.assertIn(f"2 checkpoints were read before call {call}", done.stderr)
        self.assertEqual(len(list((self.tmp / "all").iterdir())), 2)
        facts = json.loads(self.replay_program("info", self.path, "--json", "--calls", "*",
                                               status=2).stdout)
        self.assertEqual((facts["calls"], len(facts["listed"]), facts["damage"]["call"]),
                         (call, call, call))

    def test_record_leaves_the_old_recording(self):
        recording = self.folder / "game.recording"
        valid = recording.read_bytes()
        call = self.damage(self.between)
        for at in ("writes", self.cleared):
            done = self.replay_program("record", self.path, "--at", at, status=2)
            self.assertIn(f"at call {call}: it is damaged", done.stderr)
            self.assertEqual(recording.read_bytes(), valid)

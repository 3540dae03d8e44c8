"""The trace format and its containers, and what is said of files that are wrong."""
import gzip
import json
import os
import random
import resource
import struct
import tarfile
from itertools import product

from scenes import ReplayTest, clear_to, filled, glx
from support import ROOT
from tracefile import CONTAINERS, Address, Double, Raw, Trace, number, snappy, string, zstd_seekable

MEBIBYTE = 1 << 20


def cap_memory_and_time():
    resource.setrlimit(resource.RLIMIT_AS, (100 * MEBIBYTE, 100 * MEBIBYTE))
    resource.setrlimit(resource.RLIMIT_CPU, (5, 5))


class Reading(ReplayTest):
    def calls(self, path, *options):
        return self.replay_program("info", path, "--calls", "*", *options).stdout.splitlines()

    def test_every_kind_of_value_in_every_version(self):
        for version in range(7):
            with self.subTest(version):
                trace = Trace(version)
                for _ in range(2):
                    trace.f(None, True, -5, 1 << 40, 1.5, Double(0.1), 'a"\n\x1b', b"blob",
                            trace.enum("GL_KEEP", 0x1e00), [1, [2]], {"x": 1}, Address(255),
                            Raw(b"\x0e\x07\1a\4\2"), Raw(b"\x0f\2a\x80\2"), result=[7])
                line = ('f(a0 = NULL, a1 = true, a2 = -5, a3 = 1099511627776, a4 = 1.5, a5 = 0.1, '
                        r'a6 = "a\"\n\033", a7 = blob(4), a8 = GL_KEEP, a9 = {1, &2}, '
                        'a10 = {x = 1}, a11 = 0xff, a12 = 2, a13 = L"a?") = &7')
                self.assertEqual(self.calls(trace.save(self.tmp / "t")), [f"0 {line}", f"1 {line}"])

    def test_backtraces_threads_and_calls_that_never_return(self):
        trace = Trace()
        frame = b"\1" + string("module") + b"\2" + string("f") + b"\4\7\5\x08\0"
        trace.enter("never", 1, details=b"\4\2\0" + frame + b"\0")
        trace.thread = 1
        slow = trace.enter("slow")
        trace.thread = 2
        trace.quick(details=b"\4\1\0\5\1")
        trace.leave(slow, result=3)
        path = trace.save(self.tmp / "t")
        self.assertEqual(self.calls(path), ["2 quick() // fake", "1 slow() = 3",
                                            "0 never(a0 = 1) // incomplete"])
        self.assertEqual(json.loads(self.replay_program("info", path, "--json").stdout)["threads"],
                         3)

    def test_containers_are_told_by_content_and_give_the_same_calls(self):
        trace = Trace()
        for i in range(3):
            trace.f(i, bytes(150000))
        for name in CONTAINERS:
            with self.subTest(name):
                path = trace.save(self.tmp / "capture.gz", name)
                facts = json.loads(self.replay_program("info", path, "--json").stdout)
                self.assertEqual(facts["container"], "zstd" if name == "seekable" else name)
                self.assertEqual((facts["calls"], facts["bytes"], facts["cut"]),
                                 (3, len(trace.data), False))

    def test_a_cut_file_is_replayed_up_to_the_cut_with_a_warning(self):
        trace = glx()
        cleared = clear_to(trace, 7)
        trace.glBufferData(0, 9000, bytes(range(250)) * 36, 0)
        for name, pack in CONTAINERS.items():
            with self.subTest(name):
                whole = pack(bytes(trace.data))
                (self.tmp / "cut").write_bytes(whole[:-30 if name == "gzip" else -4000])
                result = self.replay(self.tmp / "cut", target="softpipe")
                self.assertEqual(result["stencil"], {cleared: filled(7)})
                self.assertIn("cut off", result["problems"][0]["message"])

    def test_a_cut_snappy_block_gives_what_it_holds(self):
        whole = (ROOT / "traces/captures/csg.trace").read_bytes()
        (self.tmp / "cut").write_bytes(whole[:-300])
        calls, every = self.calls(self.tmp / "cut"), self.calls(ROOT / "traces/captures/csg.trace")
        self.assertTrue(len(every) / 2 < len(calls) < len(every))
        self.assertEqual(calls[:-1], every[:len(calls) - 1])

    def test_memory_does_not_grow_with_length(self):
        trace = Trace()
        for _ in range(1200):
            trace.f(bytes(100000), [1.0] * 4)
        self.assertGreater(len(trace.data), 110 * MEBIBYTE)
        done = self.replay_program("info", trace.save(self.tmp / "long"), "--json",
                                   preexec_fn=cap_memory_and_time)
        self.assertEqual(json.loads(done.stdout)["calls"], 1200)


def gzip_members(data):
    return b"".join(gzip.compress(piece, 1) for piece in (data[:1], data[1:999], data[999:]))


WRAPPERS = {"gzip": gzip_members, "zstd": lambda data: zstd_seekable(data, 70001)}


class Wrappers(ReplayTest):
    def facts(self, content, status=0, **options):
        (self.tmp / "t").write_bytes(content)
        return json.loads(self.replay_program("info", self.tmp / "t", "--json", status=status,
                                              **options).stdout)

    def long_trace(self, version=6, blobs=8):
        trace = glx(version)
        for i in range(blobs):
            trace.f(i, random.Random(i % 8).randbytes(100000))
        return trace

    def test_every_container_opens_in_every_wrapper(self):
        for version, name, wrappers in product((0, 5, 6), CONTAINERS,
                                               (["gzip"], ["zstd"], ["zstd", "gzip"])):
            with self.subTest(name, version=version, wrappers=wrappers):
                trace = self.long_trace(version)
                content = CONTAINERS[name](bytes(trace.data))
                self.assertNotIn("wrappers", self.facts(content))
                for wrapper in wrappers:
                    content = WRAPPERS[wrapper](content)
                facts = self.facts(content)
                self.assertEqual(
                    [facts[key] for key in ("container", "wrappers", "calls", "bytes", "cut")],
                    [name.replace("seekable", "zstd"), " in ".join(wrappers), trace.calls,
                     len(trace.data), False])

    def test_a_wrapper_that_is_cut_off_is_a_cut_even_between_two_chunks(self):
        trace = self.long_trace()
        for name, wrap in WRAPPERS.items():
            with self.subTest(name):
                whole = wrap(snappy(bytes(trace.data)))
                half, nearly = self.facts(whole[:len(whole) * 9 // 16]), self.facts(whole[:-2])
                self.assertEqual((half["cut"], half["calls"]), (True, trace.calls - 4))
                self.assertEqual((nearly["cut"], nearly["calls"]), (True, trace.calls))

    def test_the_checksum_of_a_wrapper_counts(self):
        trace = self.long_trace()
        for name, pack in CONTAINERS.items():
            with self.subTest(name):
                content = bytearray(gzip.compress(pack(bytes(trace.data)), 1))
                content[-6] ^= 1
                damage = self.facts(content, status=2)["damage"]
                self.assertEqual(damage["call"], trace.calls)
                self.assertIn("gzip data is damaged", damage["message"])

    def test_memory_does_not_grow_with_length(self):
        trace = self.long_trace(blobs=0)
        for _ in range(1200):
            trace.f(bytes(100000))
        facts = self.facts(zstd_seekable(gzip.compress(snappy(bytes(trace.data)), 1)),
                           preexec_fn=cap_memory_and_time)
        self.assertEqual(facts["calls"], trace.calls)

    def test_the_nesting_is_bounded(self):
        content = snappy(bytes(glx().data))
        for _ in range(4):
            content = gzip.compress(content)
        self.assertEqual(self.facts(content)["calls"], 4)
        (self.tmp / "t").write_bytes(gzip.compress(content))
        self.assertIn("more than 4 times",
                      self.replay_program("info", self.tmp / "t", status=2).stderr)


class Mistakes(ReplayTest):
    def refused(self, content, words, *options, command="info"):
        path = self.tmp / "a café.trace"
        path.write_bytes(content)
        done = self.replay_program(command, path, *options, status=2,
                                   preexec_fn=cap_memory_and_time if command == "info" else None)
        self.assertIn(words, done.stderr)
        self.assertIn("a café.trace", done.stderr)
        self.assertEqual(done.stdout, "")

    def test_files_that_are_no_traces(self):
        direct3d = Trace()
        direct3d.Direct3DCreate9(32, result=Address(1))
        no_gl = Trace()
        no_gl.glXQueryVersion(0, [1], [4], result=True)
        for command in ("info", "run"):
            for content, words in (
                    (b"", "empty"),
                    (b"Hello, this is a letter.\n" * 9, "not an apitrace capture"),
                    (b"attention, all hands\n" * 9, "not an apitrace capture"),
                    (b"\x7fELF" + bytes(300), "not an apitrace capture"),
                    (CONTAINERS["gzip"](b"some text"), "not an apitrace capture"),
                    (b"version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "git lfs pull"),
                    (gzip.compress(tarfile.TarInfo("attic.trace").tobuf()), "archive"),
                    (gzip.compress(number(7) + bytes(9)), "version 7"),
                    (snappy(number(7) + bytes(9)), "version 7"),
                    (snappy(bytes(direct3d.data)), "Direct3D")):
                with self.subTest(command=command, words=words):
                    self.refused(content, words, command=command)
        self.refused(snappy(bytes(no_gl.data)), "--api", command="run")

    def test_a_folder_and_a_missing_file(self):
        self.assertIn("folder", self.replay_program("run", self.tmp, status=2).stderr)
        self.assertIn("No such file", self.replay_program("run", self.tmp / "x", status=2).stderr)

    def test_a_pipe_is_refused_without_waiting_for_a_writer(self):
        os.mkfifo(self.tmp / "pipe")
        for command in ("info", "run", "record", "verify"):
            with self.subTest(command):
                done = self.replay_program(command, self.tmp / "pipe", status=2)
                self.assertIn("save it to a file first", done.stderr)

    def test_damage_is_not_taken_for_the_end(self):
        trace = Trace()
        trace.f(1)
        self.refused(snappy(bytes(trace.data) + b"\x09"), "at call 1: it is damaged")
        packed = bytearray(CONTAINERS["gzip"](bytes(trace.data)))
        packed[-6] ^= 1
        self.refused(bytes(packed), "gzip data is damaged")

    def test_each_limit_refuses_quickly_and_names_its_option(self):
        def with_argument(value):
            trace = Trace()
            trace.f(Raw(value))
            return snappy(bytes(trace.data))
        unfinished = Trace()
        for _ in range(20000):
            unfinished.enter("f")
        for limit, content in (
                ("blob", with_argument(b"\x08" + number(3 << 30))),
                ("blob", with_argument(b"\x07" + number(1 << 62))),
                ("count", with_argument(b"\x0b" + number(1 << 30))),
                ("nesting", with_argument(b"\x0b\1" * 100000)),
                ("nesting", with_argument(b"\x0e" * 100000)),
                ("id", snappy(bytes(Trace().data) + b"\0\0" + number(1 << 27) + string("f"))),
                ("threads", snappy(bytes(unfinished.data))),
                ("chunk", b"at" + struct.pack("<I", 6) + number(1 << 29) + b"\0"),
                ("chunk", snappy(bytes(Trace().data)) + struct.pack("<I", 1 << 29)),
                ("chunk", b"\x28\xb5\x2f\xfd\x00\xa0" + bytes(9))):
            with self.subTest(limit):
                self.refused(content, f"--limit {limit}")

    def test_a_claim_within_the_limits_needs_no_more_memory_than_there_is(self):
        trace = Trace()
        trace.f(Raw(b"\x08" + number(900 * MEBIBYTE)))
        self.refused(snappy(bytes(trace.data)), "not enough memory")

    def test_a_limit_can_be_changed(self):
        trace = Trace()
        trace.f(Raw(b"\x0b\1" * 40 + b"\0"), bytes(5000))
        self.refused(snappy(bytes(trace.data)), "--limit nesting=33")
        self.replay_program("info", self.tmp / "a café.trace", "--limit", "nesting=40")
        self.refused(snappy(bytes(trace.data)), "--limit blob=5000", "--limit", "nesting=40",
                     "--limit", "blob=4K")

    def test_a_window_past_the_limit(self):
        trace = glx()
        trace.glViewport(0, 0, 100000, 8)
        self.refused(snappy(bytes(trace.data)), "--limit window", command="run")

    def test_display_lists_that_multiply_without_end(self):
        trace = glx()
        trace.glNewList(1, 0x1300)
        trace.glCallLists(2, 0x1401, b"\1\1")
        trace.glEndList()
        trace.glCallList(1)
        self.refused(snappy(bytes(trace.data)), "--limit count", command="run")

    def test_bad_options(self):
        path = ROOT / "traces/captures/csg.trace"
        for options, words in ((("--at", "sometimes"), "writes"), (("--at", "9-3"), "9-3"),
                               (("--at", "99999999"), "calls"), (("--size", "big"), "640x480"),
                               (("--samples", "-1"), "number"), (("--limit", "speed=1"), "blob")):
            with self.subTest(options):
                self.assertIn(words, self.replay_program("run", path, *options, status=2).stderr)

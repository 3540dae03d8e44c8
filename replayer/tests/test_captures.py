"""Captures of real programs: our own, and the third-party ones where those are at hand."""
import collections
import csv
import re
import subprocess

from scenes import ReplayTest
from support import ROOT, SHARED_TRACES, needs_shared_traces

CAPTURES = ROOT / "traces" / "captures"
COLUMNS = ("call", "function", "width", "height", "crc32", "nonzero")
# glretrace grows these windows to hold a viewport that nothing is drawn with.
TRUE_SIZES = {"apps/osgreflect.trace": ("320", "240")}


def plain(dump):
    """apitrace prints line breaks within strings as they are, and other bytes inexactly."""
    calls = re.split(r"\n(?=\d+ \w+\()", re.sub(r"\A(//.*\n)*", "", dump))
    return [re.sub(r"\\n|\\t|\\\d+|\s", "", re.sub(r"\nBacktrace:.*", "", call, flags=re.S))
            for call in calls]


class AgainstApitrace(ReplayTest):
    def compare(self, paths):
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                theirs = subprocess.run(["apitrace", "dump", "--verbose", "--color=never", path],
                                        capture_output=True, text=True, check=True).stdout
                mine = plain(self.replay_program("info", path, "--calls", "*").stdout)
                theirs = plain(theirs)
                self.assertEqual(len(mine), len(theirs))
                for one, other in zip(mine, theirs):
                    self.assertEqual(one, other)

    def test_our_captures_read_as_apitrace_reads_them(self):
        self.compare(sorted(CAPTURES.glob("*.trace")))

    @needs_shared_traces
    def test_third_party_captures_read_as_apitrace_reads_them(self):
        self.compare(sorted(SHARED_TRACES.glob("*/*.trace")))


class Replays(ReplayTest):
    def test_the_bundled_recordings_are_of_the_bundled_captures_on_llvmpipe(self):
        done = self.replay_program("check", CAPTURES, "--expected", ROOT / "traces" / "recordings",
                                   "--target", "llvmpipe")
        self.assertEqual(done.stdout.count("Pass: "), len(list(CAPTURES.glob("*.trace"))))

    def test_a_lone_checkpoint_agrees_with_the_same_one_among_all(self):
        for name in ("csg", "outline", "path-non-zero"):
            with self.subTest(name):
                path = CAPTURES / f"{name}.trace"
                every = self.replay(path)["stencil"]
                last = max(every)
                self.assertEqual(self.replay(path, "--at", last)["stencil"], {last: every[last]})

    @needs_shared_traces
    def test_stencil_is_what_glretrace_gives(self):
        truth = collections.defaultdict(list)
        with open(SHARED_TRACES / "truth.tsv") as table:
            for row in csv.DictReader(table, delimiter="\t"):
                truth[row["file"]].append([row[column] for column in COLUMNS])
        self.assertTrue(truth)
        for name, rows in truth.items():
            with self.subTest(name):
                def replay(*options):
                    done = self.replay_program("run", SHARED_TRACES / name, "--target", "llvmpipe",
                                               "--at", ",".join(row[0] for row in rows), *options)
                    return [line.split("\t") for line in done.stdout.splitlines()]

                if name in TRUE_SIZES:
                    self.assertEqual([(*row[2:4], row[5]) for row in replay()],
                                     [(*TRUE_SIZES[name], row[5]) for row in rows])
                    self.assertEqual(replay("--size", "x".join(rows[0][2:4])), rows)
                else:
                    self.assertEqual(replay(), rows)

    @needs_shared_traces
    def test_old_threaded_and_cut_captures_replay(self):
        paths = sorted(SHARED_TRACES.glob("public/*.trace"))
        self.assertIn("zlib-no-eof", [path.stem for path in paths])
        for path in paths:
            with self.subTest(path.name):
                result = self.replay(path, "--at", "none", target="softpipe")
                self.assertEqual(result["cut"], path.stem == "zlib-no-eof")

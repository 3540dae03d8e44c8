"""Baselines, skips, flakes, shards and merging."""
import re
import resource
import shutil
from pathlib import Path

from toy import ToyTest

DATA = Path(__file__).parent / "data"


class Expectations(ToyTest):
    def test_only_the_expected_results_pass(self):
        self.write("base", "fail,Fail\n")
        self.toy("fail", "pass", "--baseline", "base")
        self.toy("fail", "fail2", "--baseline", "base", status=1)
        self.assertEqual((self.tmp / "out" / "failures.csv").read_text(), "fail2,Fail\n")
        self.write("base", "pass,Fail\n")
        self.toy("pass", "--baseline", "base", status=1)
        self.assertEqual(self.statuses(), {"pass": "UnexpectedImprovement(Pass)"})

    def test_files_as_people_save_them(self):
        text = '# note\n\n  FAIL , fail ,why\u00a0\n,,\n"fail2";"Fail"'
        for encoding in "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be":
            for ending in "\n", "\r\n", "\r":
                self.write("base", text.replace("\n", ending).encode(encoding))
                self.toy("fail", "fail2", "--baseline", "base")

    def test_mistakes_name_the_file_and_line(self):
        for option, content in (("--baseline", b"a,Fail\nb,Broken\n"), ("--baseline", b"\nb Fail"),
                                ("--baseline", b"a,Fail\r\na,Crash"), ("--skips", b"a\n(b"),
                                ("--baseline", b"#\n\xe9,Fail"), ("--flakes", b"a\nb,Fail"),
                                ("--skips", b"a\nb\0c"), ("--skips", b"a\n\xe9 # \xe9"),
                                ("--flakes", b"a\n\xe9"), ("--baseline", b"\na,Fail\xe9,b")):
            self.write("list", content)
            self.assertIn("list:2:", self.toy("a", option, "list", status=2).stderr)

    def test_skips_flakes_and_includes(self):
        (self.tmp / "lists").mkdir()
        self.write("lists/skips.txt", "# why\nmore.txt\n")
        self.write("lists/more.txt", "^cra\\w+$\n")
        self.write("flakes", "fail\\d\n")
        self.write("base", "crash,Crash\n")
        self.toy("crash", "fail1", "--skips", "lists/skips.txt", "--flakes", "flakes",
                 "--baseline", "base")
        self.assertEqual(self.statuses(), {"crash": "Skip", "fail1": "KnownFlake"})
        self.write("loop.txt", "loop.txt\n")
        self.assertIn("include itself", self.toy("a", "--skips", "loop.txt", status=2).stderr)

    def test_retry_tells_a_flake_from_a_failure(self):
        self.toy("flaky", "fail", "--retry", status=1)
        self.assertEqual(self.statuses(), {"flaky": "Flake", "fail": "Fail"})

    def test_a_second_try_that_skips_makes_no_flake(self):
        self.toy("flaky-skip", "pass", "--retry", status=1)
        self.assertEqual(self.statuses()["flaky-skip"], "Fail")

    def test_an_update_keeps_comments_and_other_entries(self):
        base = self.write("base", "# why\ncrash,Fail,bug 7\npass,Fail\nother,Timeout\n")
        names = "crash", "fail", "pass", "--baseline", "base"
        self.toy(*names, "--update-baseline")
        self.assertEqual(base.read_text(), "# why\ncrash,Crash,bug 7\nother,Timeout\nfail,Fail\n")
        self.toy(*names)

    def test_remarks_in_any_code_page_survive_an_update(self):
        remark = b"caf\xe9, \x83| \xc2\xa0"
        for before, after in ((b",Fail,", b",Crash,"), (b";Fail;", b",Crash,"),
                              (b"\tFail\t", b",Crash,"), (b",Fail # ", b",Crash # ")):
            with self.subTest(before):
                rest = b'\n# %s\n"# a, \xe9"\nfail%s%s\n' % (remark, before, remark)
                base = self.write("base", b"exit" + before + remark + rest)
                self.toy("exit", "fail", "--baseline", "base", "--update-baseline")
                self.assertEqual(base.read_bytes(), b"exit" + after + remark + rest)
                self.assertEqual(set(self.statuses().values()), {"ExpectedFail"})

    def test_a_remark_after_a_pattern_gets_a_warning_and_excuses_nothing(self):
        for remark in b"why", b"caf\xe9", b"\x83|":
            self.write("flakes", b"# caf\xe9\nfail1|fail2 # " + remark + b"\nfail \\#3\n")
            done = self.toy("fail1", "fail2", "fail #3", "--flakes", "flakes", status=1)
            self.assertEqual(self.statuses(),
                             {"fail1": "KnownFlake", "fail2": "Fail", "fail #3": "KnownFlake"})
            self.assertEqual(re.findall(r"warning: (\S+)", done.stderr), ["flakes:2:"])

    def test_absent_names_are_normal_where_the_user_chooses_the_names(self):
        self.write("base", "other,Fail\n")
        self.assertNotIn("warning", self.toy("pass", "--baseline", "base").stderr)

    def test_a_full_disk_leaves_the_baseline_whole(self):
        base = self.write("base", "# " + "x" * 9000 + "\n")
        before = base.read_bytes()
        done = self.toy("fail", "--baseline", "base", "--update-baseline", status=2,
                        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000)))
        self.assertIn("cannot write", done.stderr)
        self.assertEqual(base.read_bytes(), before)
        self.assertEqual(list(self.tmp.glob("*.tmp")), [])

    def test_a_run_never_overwrites_its_baseline(self):
        self.toy("fail", status=1)
        self.toy("pass", "--baseline", "out/failures.csv", status=2)
        self.assertEqual((self.tmp / "out" / "failures.csv").read_text(), "fail,Fail\n")


class Shards(ToyTest):
    NAMES = ["big@0:6", "a@1:3", "b@1:3", *(f"small{i}@0:1" for i in range(6))]

    def shard(self, number, *extra, out=None, **options):
        self.toy(*self.NAMES, *extra, "--shard", f"{number}/3", out=out or str(number), **options)
        return sorted(self.statuses(out or str(number)))

    def merge(self, *folders, **options):
        return self.toy(*folders, command="merge", **options)

    def test_shards_are_balanced_keep_groups_and_merge(self):
        self.assertEqual([self.shard(number) for number in (1, 2, 3)],
                         [self.NAMES[:1], self.NAMES[1:3], self.NAMES[3:]])
        self.merge("3", "1/results.json", "2")
        self.assertEqual(list(self.statuses()), sorted(self.NAMES))
        self.write("base", "big@0:6,Fail\n")
        self.merge("1", "2", "3", "--baseline", "base", status=1)

    def test_merge_refuses_what_is_not_one_whole_run(self):
        for number in 1, 2, 3:
            self.shard(number)
        self.shard(3, "extra", out="list")
        self.shard(3, out="driver", env={"TOY_RENDERER": "other"})
        self.write("junk", "{}")
        for last, cause in (((), "shard 3 of 3 is missing"), (("3", "2"), "given twice"),
                            (("list",), "another list"), (("driver",), "another driver"),
                            (("junk",), "not a results file"), (("absent",), "absent")):
            self.assertIn(cause, self.merge("1", "2", *last, status=2).stderr)

    def test_bad_selections(self):
        for shard in "0/2", "3/2", "1", "a/b":
            self.assertIn("K/N", self.toy("a", "--shard", shard, status=2).stderr)
        self.assertIn("matches none", self.toy("a", "--filter", "b", status=2).stderr)


class StoredFormats(ToyTest):
    def test_results_of_version_1_open(self):
        self.toy(DATA / "results-v1.json", command="merge", status=1)
        self.assertEqual(self.statuses(), {"pass": "Pass", "picture-fail": "Fail", "skip": "Skip"})

    def test_so_do_those_that_have_ledgers(self):
        self.toy(DATA / "results-v1-ledger.json", command="merge", status=1)
        self.assertEqual(self.statuses(),
                         {"crash": "Crash", "fail": "Fail", "pass": "Pass", "skip": "Skip"})

    def test_a_journal_of_version_1_resumes(self):
        (self.tmp / "out").mkdir()
        shutil.copy(DATA / "journal-v1.jsonl", self.tmp / "out" / "journal.jsonl")
        self.write("flag", "")
        self.toy("flaky", "hang", "--resume", status=1)
        self.assertEqual(self.statuses(), {"flaky": "Fail", "hang": "Pass"})

    def test_a_newer_version_is_named(self):
        text = (DATA / "results-v1.json").read_text()
        self.write("new.json", text.replace('"version": 1', '"version": 2'))
        self.assertIn("upgrade", self.toy("new.json", command="merge", status=2).stderr)

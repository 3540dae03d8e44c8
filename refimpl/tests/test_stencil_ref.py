"""stencil-ref, as a user runs it."""
import csv
import json
import re
import resource
import subprocess
import unittest

from support import BUILD, ROOT, ProgramTest

HEADER = "bits,func,op,value_mask,write_mask,ref,stored,passes,result"
FUNCS = "NEVER LESS EQUAL LEQUAL GREATER NOTEQUAL GEQUAL ALWAYS".split()
OPS = "KEEP ZERO REPLACE INCR DECR INVERT INCR_WRAP DECR_WRAP".split()


class RefTest(ProgramTest):
    def ref(self, line, *more, **options):
        return self.run_program("stencil-ref", *line.split(), *more, **options)


class Eval(RefTest):
    def test_each_step_is_shown(self):
        text = self.ref("eval --func gl_Less --ref 300 --value-mask 0b1111 --stored 0x5f "
                        "--sfail incr --write-mask 0x0f").stdout
        for step in (r"300, which is clamped", r"LESS, 15 < 15: fails", r"INCR, the sfail op",
                     r"op gives +96 ", r"result +80 +0x50 +0b01010000", r"is discarded"):
            self.assertRegex(text, step)

    def test_json(self):
        for options, outcome, result in (("--op incr --bits 16", "dppass", 256),
                                         ("--op incr --dpfail zero --depth fail", "dpfail", 0),
                                         ("--op zero --func never --disabled", "dppass", 255)):
            answer = json.loads(self.ref(f"eval --stored 255 --json {options}").stdout)
            self.assertEqual((answer["outcome"], answer["result"]), (outcome, result))

    def test_no_buffer(self):
        self.assertRegex(self.ref("eval --bits 0 --func never").stdout,
                         r"(?s)no stencil buffer.*survives")


class Table(RefTest):
    def test_values_lists_and_ranges(self):
        text = self.ref("table --bits 12 --func less --op replace,DECR --value-mask 0xfff "
                        "--write-mask 0b11 --ref -1,5000 --stored 7-8").stdout
        self.assertEqual(text.splitlines(), [HEADER] + [f"12,LESS,{row}" for row in (
            "REPLACE,4095,3,-1,7,1,4", "REPLACE,4095,3,-1,8,1,8", "REPLACE,4095,3,5000,7,0,7",
            "REPLACE,4095,3,5000,8,0,11", "DECR,4095,3,-1,7,1,6", "DECR,4095,3,-1,8,1,11",
            "DECR,4095,3,5000,7,0,6", "DECR,4095,3,5000,8,0,11")])

    def test_a_column_not_named_takes_every_value(self):
        rows = self.ref("table --bits 1-2").stdout.splitlines()[1:]
        self.assertEqual(len(set(rows)), 64 * (2 ** 4 + 4 ** 4))
        rows = self.ref("table --func never --op incr --value-mask 0 --write-mask 65535 --ref 0 "
                        "--stored 255").stdout.splitlines()[1:]
        self.assertEqual([row.split(",")[0] for row in rows], [str(n) for n in range(8, 17)])

    def test_json_is_the_same_table(self):
        rows = csv.DictReader(self.ref("table --bits 1").stdout.splitlines())
        self.assertEqual(json.loads(self.ref("table --bits 1 --json").stdout),
                         [{key: int(value) if value.isdigit() else value
                           for key, value in row.items()} for row in rows])

    def test_a_huge_slice_is_refused_with_its_size_unless_forced(self):
        done = self.ref("table --bits 8", status=2)
        self.assertRegex(done.stderr, r"274877906944 rows, about .* TB.*--force")
        self.assertEqual(done.stdout, "")
        done = self.run_program("/bin/sh", "-c", '"$0" table --bits 16 --force | head -n 2',
                                BUILD / "bin" / "stencil-ref")
        self.assertEqual(done.stdout, f"{HEADER}\n16,NEVER,KEEP,0,0,0,0,0,0\n")

    def test_a_full_disk_ends_the_stream(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([BUILD / "bin" / "stencil-ref", "table", "--force"], stdout=full,
                                  stderr=subprocess.PIPE, text=True, timeout=60)
        self.assertEqual(done.returncode, 2)
        self.assertIn("No space left", done.stderr)


class Generate(RefTest):
    def test_the_documented_reader_agrees_with_the_model(self):
        folder = self.tmp / "new" / "tábles here"
        listed = json.loads(self.ref("generate --json --out", folder).stdout)
        self.assertEqual({entry["file"]: entry["bytes"] for entry in listed},
                         {path.name: path.stat().st_size for path in folder.iterdir()})
        self.assertEqual(len(listed), 16)

        page = (ROOT / "docs" / "table-format.md").read_text()
        reader = {}
        exec(re.search(r"```python\n(.*?)```", page, re.S)[1], reader)
        for bits, columns in ((1, ""), (3, "--write-mask 5"),
                              (8, "--value-mask 0xb6 --write-mask 0x5a,255 --ref 0,157,255")):
            compare, update = (reader["load"](folder / f"{kind}-{bits}.table")
                               for kind in ("compare", "update"))
            text = self.ref(f"table --bits {bits} {columns}").stdout
            self.assertEqual(text, self.ref(f"table --bits {bits} {columns} --from", folder).stdout)
            for _, func, op, *numbers in csv.reader(text.splitlines()[1:]):
                value_mask, write_mask, ref, stored, passes, result = map(int, numbers)
                self.assertEqual(
                    (reader["passes"](compare, FUNCS.index(func), value_mask, ref, stored),
                     reader["result"](update, OPS.index(op), write_mask, ref, stored)),
                    (passes, result))

    def test_wide_tables_are_refused_with_their_size(self):
        done = self.ref("generate --bits 8-16 --out", self.tmp / "out", status=2)
        self.assertRegex(done.stderr, r"\d+ TB.*--force")
        self.assertFalse((self.tmp / "out").exists())

    def test_a_failed_write_keeps_the_old_file(self):
        (self.tmp / "compare-6.table").write_text("old")
        done = self.ref("generate --bits 6 --out", self.tmp, status=2,
                        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        self.assertIn("cannot write", done.stderr)
        self.assertEqual([path.read_text() for path in self.tmp.iterdir()], ["old"])

    def test_a_wrong_file_is_named(self):
        self.ref("generate --bits 1 --out", self.tmp)
        (self.tmp / "compare-1.table").replace(self.tmp / "compare-2.table")
        (self.tmp / "compare-3.table").mkdir()
        for bits, cause in ((1, "No such file"), (2, "another table"), (3, "a folder")):
            done = self.ref(f"table --bits {bits} --from", self.tmp, status=2)
            self.assertRegex(done.stderr, f"compare-{bits}.table: .*{cause}")
            self.assertEqual(done.stdout, "")


class Mistakes(RefTest):
    def test_each_names_its_cause(self):
        for line, cause in (
                ("", "Commands:"), ("evaluate", "unknown command"), ("eval --bit 8", "'--bit'"),
                ("eval --bits 17", "0 to 16"), ("eval --stored 256", "does not fit in 8"),
                ("eval --func KEEP", "none of NEVER"), ("eval --ref", "needs a value"),
                ("eval --ref 1 --ref 2", "only once"), ("eval --ref 0x", "not a whole number"),
                ("eval --ref 99999999999999999999999", "not a whole number"),
                ("eval --depth maybe", "pass nor fail"), ("eval --json=1", "takes no value"),
                ("table --bits 2 --ref 3-1", "backwards"), ("table --bits 2,", "'' is not"),
                ("table --bits 2 --stored 4", "does not fit"), ("generate", "--out"),
                ("generate --bits 0-2", "no stencil buffer")):
            with self.subTest(line):
                self.assertIn(cause, self.ref(line, status=2).stderr)


if __name__ == "__main__":
    unittest.main()

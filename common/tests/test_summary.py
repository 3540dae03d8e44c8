"""The summary on the console."""
import json

from toy import ToyTest, finding


class Summary(ToyTest):
    def test_missing_results_are_grouped_by_reason(self):
        lines = self.toy("pass", "skip", "a-forget", "b-forget", status=1).stdout.splitlines()
        self.assertIn("Skipped 1: as named", lines)
        self.assertEqual([line[:11] for line in lines if line.startswith("Missing")],
                         ["Missing 2: "])
        self.assertEqual(lines[-1], "Verdict: incomplete")


class Findings(ToyTest):
    def lines(self, findings, *args, **options):
        return self.toy_with_findings(findings, *args, **options).stdout.splitlines()

    def test_a_finding_stands_for_its_cases(self):
        cases = [f"fail{i}" for i in range(5)]
        whole = finding("one", *cases, calls="glClear();\nglFinish();\n", known="Lost clear",
                        reproducer="reproducers/one.c", program="int x;")
        lines = self.lines([whole, finding("two", "fail0")], *cases, "pass")
        self.assertEqual(lines[2:lines.index("Toy figure: 6")], [
            "2 bugs in 5 failing cases", "",
            "Finding: one", "  Known bug: Lost clear", "  text of one",
            "  Calls:", "    glClear();", "    glFinish();",
            "  In 5 cases, such as:", "    fail0", "    fail1", "    fail2",
            "  Reproducer: out/reproducers/one.c", "  Repeat: repeat one", "",
            "Finding: two", "  text of two", "  In 1 case:", "    fail0", "  Repeat: repeat two",
            ""])
        self.assertEqual(len((self.tmp / "out" / "failures.csv").read_text().splitlines()), 5)
        first, second = json.loads(
            (self.tmp / "out" / "results.json").read_text())["summary"]["findings"]
        del whole["program"]
        self.assertEqual(first, {**whole, "cases": cases})
        self.assertEqual(set(second), {"title", "text", "command", "cases"})

    def test_the_headline_admits_the_failures_in_no_finding(self):
        self.write("base", "fail-known,Fail\npass,Fail\n")
        names = "fail", "crash", "fail-known", "pass", "forget", "--baseline", "base"
        lines = self.lines([finding("one", "fail")], *names)
        self.assertEqual(lines[2], "At least 1 bug in 2 failing cases, of which 1 is in no finding")
        self.assertIn("Crash: crash", lines)
        self.assertIn("UnexpectedImprovement(Pass): pass", lines)
        self.assertNotIn("Fail: fail", lines)
        self.assertEqual(self.lines([], *names)[2], "2 failing cases, not grouped into findings")
        self.assertNotIn("failing", " ".join(self.lines([], "pass", status=0)))
        self.assertNotIn("failing", self.toy("fail", status=1).stdout)

    def test_long_sequences_and_lines_are_cut(self):
        calls = [f"call{i}" for i in range(99)] + ["\u00e9" * 200]
        lines = self.lines([finding("one", "fail", calls="\n".join(calls))], "fail")
        shown = [line.strip() for line in lines[lines.index("  Calls:") + 1:]][:41]
        self.assertEqual(shown[:10] + shown[11:],
                         calls[:10] + calls[70:99] + ["\u00e9" * 58 + "..."])
        self.assertIn("60 more lines", shown[10])

    def test_every_one_of_many_findings_is_named(self):
        lines = self.lines([finding(f"bug {i}", "fail") for i in range(100)], "fail")
        self.assertEqual([line for line in lines if line.startswith("Finding: ")],
                         [f"Finding: bug {i}" for i in range(100)])

    def test_no_text_can_pass_for_a_line_of_ours(self):
        text = "\x1b[2J\nVerdict: pass"
        lines = self.lines([finding(text, "fail", calls=text, known=text, reproducer=text)], "fail")
        self.assertEqual([line for line in lines if line.startswith("Verdict")], ["Verdict: fail"])
        self.assertNotIn("\x1b", "".join(lines))

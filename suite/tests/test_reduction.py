"""Failures are reduced to a few calls, and grouped into one finding for each bug."""
import json
import re
import subprocess
import sys

from suite_support import SAMPLE, SuiteTest
from support import BUILD, ROOT, faulty, long_run

MASKED_CLEARS = r"stencil\.(clear\.(masks\.(alone|buffer_iv)|each_bit\.alone)|list\.write\.clear)$"


def gl_calls(finding):
    return re.findall(r"^(?:\S+ = )?(gl\w+)", finding["calls"], re.M)


class ReductionTest(SuiteTest):
    def findings(self, fault, pattern, *args, preset="softpipe"):
        """Checks that each failure is in a finding, and that each reproducer tells the truth."""
        out = self.tmp / "out"
        report = self.results(faulty(fault, preset), pattern, "--out", out, *args, status=1)
        findings = report["summary"]["findings"]
        self.assertEqual({name for finding in findings for name in finding["cases"]},
                         {result["name"] for result in report["results"]
                          if result["status"] not in ("Pass", "Skip", "Warn")})
        for finding in findings:
            program = out / "bug"
            subprocess.run(["cc", "-Wall", "-Werror", "-o", program, out / finding["reproducer"],
                            "-ldl"], check=True)
            self.assertRegex(self.run_program(program, status=1).stdout, "FAIL\n$")
            self.assertRegex(self.run_program(program, "libEGL.so.1").stdout, "PASS\n$")
        return findings

    def test_the_cases_of_one_bug_come_down_to_its_few_calls(self):
        finding, = self.findings("clear-ignores-mask", MASKED_CLEARS)
        self.assertEqual(len(finding["cases"]), 4)
        self.assertCountEqual(gl_calls(finding),
                              ["glClearStencil", "glClear", "glStencilMask", "glClearStencil",
                               "glClear", "glPixelStorei", "glReadPixels"])
        self.assertRegex(finding["title"], r"^glClear with write mask 0x\w\w: expected 0x\w\w, got")
        self.assertIn("Does not happen without write mask", finding["text"])
        source = (self.tmp / "out" / finding["reproducer"]).read_text()
        self.assertRegex(source.split("*/")[0], r"(?s)expected 0x.*section 17\.4\.3")
        self.assertNotIn("checksum", source)

    def test_a_bug_in_draws_is_found_under_shaders_lists_and_transfers(self):
        finding, = self.findings("decr-wraps", SAMPLE + r"|draw\.call\.(multi_arrays|begin_end)"
                                 r"|list\.draw|blit\.between_draws|random\.short")
        self.assertGreater(len(finding["cases"]), 2)
        self.assertEqual(finding["conditions"], ["a draw", "a dppass op", "op DECR"])

    def test_two_bugs_are_two_findings(self):
        findings = self.findings("clear-ignores-mask+no-ops-without-depth-writes",
                                 MASKED_CLEARS + r"|stencil\.depth\.writes\.")
        self.assertEqual(sorted(finding["conditions"][0] for finding in findings),
                         ["a draw", "glClear"])
        self.assertTrue(any("depth writes off" in finding["title"] for finding in findings))

    def test_the_first_bug_of_a_case_does_not_hide_the_next(self):
        findings = self.findings("clear-ignores-mask+clear-ignores-scissor",
                                 r"stencil\.clear\.masks\.alone$")
        self.assertCountEqual([finding["conditions"] for finding in findings],
                              [["glClear", "a write mask"], ["glClear", "GL_SCISSOR_TEST"]])

    def test_a_stale_ref_keeps_the_earlier_draw(self):
        finding, = self.findings("ref-late-by-one-draw", SAMPLE + r"|random\.short")
        self.assertEqual(gl_calls(finding).count("glRectf"), 2)

    def test_a_transfer_keeps_only_the_state_that_it_needs(self):
        finding, = self.findings("download-ignores-swap-bytes",
                                 r"transfer\.get_texture_sub_image\.d24s8\.24_8")
        self.assertIn("GL_PACK_SWAP_BYTES", finding["conditions"])
        self.assertEqual(gl_calls(finding).count("glGetTextureSubImage"), 1)
        self.assertLessEqual(len(gl_calls(finding)), 40)

    def test_a_query_and_an_error(self):
        findings = self.findings("query-ops-exchanged+bad-func-silent",
                                 r"stencil\.(separate\.call\.op|error\.enum\.es\.func)$")
        self.assertIn(["glStencilOp", "glGetIntegerv"], map(gl_calls, findings))
        self.assertEqual(sorted(finding["conditions"][0] for finding in findings),
                         ["a query of stencil state", "a stencil call"])

    def test_a_failure_that_needs_earlier_cases_keeps_their_calls(self):
        finding, = self.findings("worn-context-drops-dppass", r"stencil\.draw\.call\.[a-e]")
        self.assertGreater(gl_calls(finding).count("glRenderbufferStorage"), 11)

    def test_with_no_time_nothing_is_reduced(self):
        out = self.tmp / "out"
        report = self.results(faulty("clear-ignores-mask", "softpipe"), MASKED_CLEARS, "--out", out,
                              "--reduce-time", 0, status=1)
        self.assertEqual(report["summary"]["findings"], [])
        self.assertEqual(set(self.statuses(report).values()), {"Fail"})
        self.assertEqual(list(out.rglob("*.c")), [])

    def test_a_merge_joins_the_findings_of_the_shards(self):
        pattern = MASKED_CLEARS + r"|range\.clear|random\.clears\.seed_1"
        shards = [self.tmp / name for name in "ab"]
        for number, out in enumerate(shards, 1):
            self.results(faulty("clear-ignores-mask", "softpipe"), pattern, "--out", out, "--shard",
                         f"{number}/2", status=1)
        out = self.tmp / "merged"
        merged = self.suite("merge", *shards, "--out", out, "--json", status=1)
        finding, = json.loads(merged.stdout)["summary"]["findings"]
        self.assertIn("glStencilMask(", (out / finding["reproducer"]).read_text())

    def test_a_stray_error_names_its_call(self):
        target = faulty("call-refused", "softpipe") + ",env:STENCIL_FAULT_FUNCTION=glScissor"
        result, = self.results(target, r"random\.short", status=1)["results"]
        self.assertRegex(result["message"], r"was raised where no error is due, by glScissor\b")


class KnownBugsTest(SuiteTest):
    def test_a_known_bug_is_named_on_any_version_of_its_driver(self):
        target = "softpipe,env:MESA_GL_VERSION_OVERRIDE=3.1"
        report = self.results(target, r"attributes\.nested_other_group", "--reduce-time", 60,
                              status=1)
        self.assertEqual([finding.get("known") for finding in report["summary"]["findings"]],
                         ["Nested pop"])

    def test_another_bug_in_the_same_case_has_no_name(self):
        report = self.results(faulty("query-ops-exchanged", "softpipe"),
                              r"attributes\.nested_other_group", "--reduce-time", 60, status=1)
        self.assertEqual([finding.get("known") for finding in report["summary"]["findings"]
                          if "glGetIntegerv" in gl_calls(finding)], [None])

    def test_each_name_is_on_the_page_of_findings(self):
        page = (ROOT / "docs" / "driver-findings.md").read_text().replace("`", "")
        lines = (ROOT / "ci" / "known-failures" / "findings.tsv").read_text().splitlines()
        names = {line.split("\t")[1] for line in lines if not line.startswith("#")}
        self.assertTrue(names)
        self.assertEqual([name for name in names if f"| {name} |" not in page], [])

    def test_the_calls_of_each_listed_bug_can_be_printed(self):
        out, lists = self.tmp / "out", self.tmp / "softpipe-fails.txt"
        lists.write_text("stencil.attributes.nested_other_group,Fail,Lost mask: section 21.6\n")
        (self.tmp / "findings.tsv").write_text("# Heading\nzink\tOther\ta blit\nsoftpipe\tOld\tx\n")
        self.results("softpipe", r"attributes\.nested_other_group", "--out", out, status=1)
        text = self.run_program(ROOT / "ci" / "compare-findings", out / "results.json", lists,
                                "--update").stdout
        self.assertRegex(text, r"(?s)^== Lost mask\n.*glPushAttrib.*glPopAttrib")
        lines = (self.tmp / "findings.tsv").read_text().splitlines()
        rows = [line.split("\t")[:2] for line in lines]
        self.assertEqual(rows, [["# Heading"], ["softpipe", "Lost mask"], ["zink", "Other"]])


class ScriptsTest(SuiteTest):
    def script(self, name, *args):
        return self.run_program(sys.executable, ROOT / "ci" / name, "--build", BUILD, *args).stdout

    @long_run
    def test_the_finding_matrix(self):
        self.assertRegex(self.script("finding-matrix", "blit-drops-stencil"),
                         r"blit-drops-stencil\tok\t")

    @long_run
    def test_the_case_matrix(self):
        self.assertRegex(self.script("case-matrix", "--filter", r"list\.draw$"),
                         r"stencil\.list\.draw\t[a-z]")

"""The cases pass on correct drivers of every depth and API, and each family finds its faults."""
import json
import re
import unittest

from support import ROOT, ProgramTest, faulty

FAMILY_TABLE = (ROOT / "docs" / "cases.md").read_text().split("## Families")[1].split("\n## ")[0]
FAMILIES = re.findall(r"^\| `(\w+)` \|", FAMILY_TABLE, re.MULTILINE)
EVERY_FAMILY = rf"^stencil\.({'|'.join(FAMILIES)})\."
ES_2 = "softpipe,api=gles2,env:MESA_GLES_VERSION_OVERRIDE=2.0"


class CaseTest(ProgramTest):
    def run_cases(self, target, pattern, *options, status=0):
        done = self.run_program("stencil-suite", "run", "--target", target, "--filter", pattern,
                                "--json", "--reduce-time", 0, *options, status=status)
        return json.loads(done.stdout)["results"]

    def statuses(self, target, pattern, status=0):
        results = self.run_cases(target, pattern, "--jobs", 1, status=status)
        return {result["status"] for result in results}

    def families_listed(self, level):
        names = self.run_program("stencil-suite", "list", "--level", level).stdout.split()
        return {name.split(".")[1] for name in names} - {"sweep", "access"}

    def assert_correct(self, results, min_passed):
        self.assertGreaterEqual(sum(result["status"] == "Pass" for result in results), min_passed)
        for result in results:
            if result["status"] == "Skip":
                self.assertTrue(result["message"], f"{result['name']} is skipped with no reason")


class SoundDrivers(CaseTest):
    def test_every_family_is_documented_and_has_quick_cases(self):
        self.assertEqual(self.families_listed("exhaustive"), set(FAMILIES))
        self.assertEqual(self.families_listed("quick"), set(FAMILIES))

    def test_gl_1_1_at_other_depths(self):
        for bits in (1, 5, 16):
            with self.subTest(bits=bits):
                self.assert_correct(self.run_cases(f"reference,bits={bits}", EVERY_FAMILY), 450)

    def test_bitmap_images(self):
        results = self.run_cases("reference,bits=3", r"\.type\.bitmap$", "--level", "exhaustive")
        self.assert_correct(results, 2)

    def test_es_2(self):
        target = f"{ES_2},env:MESA_EXTENSION_OVERRIDE=-GL_NV_read_stencil"
        # softpipe gives the points of ES a facing.
        skips = self.tmp / "skips.txt"
        skips.write_text(r"^stencil\.primitive\.([a-z]+\.points|clockwise\.default)$" "\n")
        results = self.run_cases(target, EVERY_FAMILY, "--level", "quick", "--skips", skips)
        self.assert_correct([each for each in results if ".primitive." not in each["name"]], 150)


class WhatTheSpecAllows(CaseTest):
    def test_each_variation_passes_the_cases_that_meet_it(self):
        for variation, preset, cases in [
            ("offers-extended-ops", "softpipe", r"error\.enum\.compat\.op"),
            ("offers-separate-depth-stencil", "softpipe", r"attachment\.two_images"),
            ("other-error-of-two", "softpipe", r"blit\.errors"),
            ("sampler-precision-refused", "softpipe", r"texture\.sample\.d24s8_texture\."),
            ("lines-shifted", "llvmpipe", r"primitive\.(after_back_face|default\.line)"),
            ("edges-follow-stencil-test", "llvmpipe", r"(discard\.uncovered|sample\.partly)\.d"),
            ("counts-whole-fragments", "llvmpipe", r"occlusion\.count_on\.d24s8_msaa\.masked"),
            ("depth-varies-by-shader", "softpipe", r"depth\.on\.equal"),
        ]:
            with self.subTest(variation=variation):
                self.assertEqual(self.statuses(faulty(variation, preset), rf"^stencil\.{cases}"),
                                 {"Pass"})

    def test_undefined_byte_swapping_is_a_warning(self):
        self.assertEqual(self.statuses("softpipe", r"\.two_words_swapped$"), {"Warn"})

    def test_stencil_in_green_is_a_warning_unless_it_defies_a_swizzle(self):
        target = faulty("sampled-stencil-replicated", "llvmpipe")
        self.assertEqual(self.statuses(target, r"\.texture\.components\.core\."), {"Warn"})
        self.assertEqual(self.statuses(target, r"\.texture\.swizzle\.", 1), {"Fail"})


class Refusals(CaseTest):
    def test_an_advertised_read_that_is_refused_fails(self):
        # On ES 2, Mesa 22.3 advertises NV_read_stencil and refuses GL_STENCIL_INDEX.
        self.assertEqual(self.statuses(ES_2, r"^stencil\.pixels\.read\.(parts\.default|under)", 1),
                         {"Fail"})

    def test_a_refusal_is_never_a_skip(self):
        for fault, cases in [
            ("stencil-reads-refused", r"pixels\.read\.parts|interrupted\.read_stencil"),
            ("draw-pixels-refused", r"pixels\.draw\.placed|interrupted\.draw_pixels"),
        ]:
            with self.subTest(fault=fault):
                self.assertEqual(self.statuses(faulty(fault, "softpipe"), cases, 1), {"Fail"})


class Faults(CaseTest):
    def test_each_kind_is_found_by_its_family(self):
        for family, fault in [
            ("initial", "initial-ref-one"),
            ("query", "query-double-value-mask"),
            ("error", "bad-dppass-sets-others"),
            ("range", "ref-clamped-when-set"),
            ("disabled", "writes-while-disabled"),
            ("depth", "early-z-checks-front-only"),
            ("discard", "stencil-before-discard"),
            ("face", "faces-exchanged-on-window"),
            ("primitive", "lines-use-back"),
            ("change", "stale-back-value-mask"),
            ("attributes", "pop-keeps-write-mask"),
            ("list", "list-func-separate-is-mask"),
            ("clear", "repeated-clear-dropped"),
            ("packed", "depth-clear-clears-stencil"),
            ("blit", "mirrored-blit-shifted"),
            ("pixels", "draw-pixels-ignores-mask"),
            ("image", "draws-use-layer-0"),
            ("sample", "stencil-ignores-sample-mask"),
        ]:
            with self.subTest(fault=fault):
                target = faulty(fault, "llvmpipe" if family == "sample" else "softpipe")
                results = self.run_cases(target, rf"^stencil\.{family}\.", "--level", "quick",
                                         "--fail-fast", "--jobs", 1, status=1)
                self.assertIn("Fail", [result["status"] for result in results])

    def shrunk_steps(self, fault):
        [result] = self.run_cases(faulty(fault, "softpipe"), r"^stencil\.random\.anything\.seed_1$",
                                  status=1)
        self.assertIn("shrunk from 56", result["message"])
        return re.findall(r"^  (.*)$", result["message"], re.MULTILINE)

    def test_a_random_sequence_is_shrunk_to_the_one_call_at_fault(self):
        [step] = self.shrunk_steps("plain-mask-sets-front-only")
        self.assertRegex(step, r"^glStencilMask\(")

    def test_a_random_sequence_is_shrunk_to_the_op_and_the_draw(self):
        op, draw = self.shrunk_steps("depth-ops-exchanged")
        self.assertRegex(op, r"^glStencilOp")
        self.assertRegex(draw, r"^draw ")


if __name__ == "__main__":
    unittest.main()

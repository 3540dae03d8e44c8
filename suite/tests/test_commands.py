"""list, info, run and merge, on correct drivers."""
import json
import shutil

from suite_support import ONE_MASK, SAMPLE, SuiteTest


class ListTest(SuiteTest):
    def names(self, *args):
        return self.suite("list", *args).stdout.split()

    def test_each_level_holds_the_one_before(self):
        quick, full, exhaustive = (set(self.names("--level", level))
                                   for level in ("quick", "FULL", "exhaustive"))
        self.assertLess(quick, full)
        self.assertLess(full, exhaustive)
        self.assertEqual(full, set(self.names()))
        self.assertEqual(sum(".cross." in name for name in exhaustive - full), 8 * 8 ** 3)

    def test_shards_part_the_cases_evenly_by_cost(self):
        shards = [json.loads(self.suite("list", "--json", "--shard", f"{k}/4").stdout)["cases"]
                  for k in range(1, 5)]
        self.assertEqual(sorted(case["name"] for shard in shards for case in shard), self.names())
        costs = [sum(case["cost"] for case in shard) for shard in shards]
        self.assertLess(max(costs), 1.05 * min(costs))
        homes = {case["name"]: k for k, shard in enumerate(shards) for case in shard}
        self.assertEqual(homes["stencil.sweep.surface.s8"],
                         homes["stencil.sweep.surface.s4_texture"])

    def test_mistakes_are_named(self):
        for args, text in ((["list", "--level", "most"], "quick, full or exhaustive"),
                           (["list", "--filter", "nonesuch"], "matches none"),
                           (["run", "--surface", "d24"], "no surface \"d24\" with stencil"),
                           (["run", "--surface", "window_texture"], "no surface")):
            with self.subTest(args):
                self.assertIn(text, self.suite(*args, status=2).stderr)


class InfoTest(SuiteTest):
    def surfaces(self, target):
        info = json.loads(self.suite("info", "--json", "--target", target).stdout)
        return {surface["name"]: surface for surface in info["surfaces"]}

    def test_bits_are_those_that_the_driver_reports(self):
        self.assertEqual(self.surfaces("softpipe")["s4"]["stencil_bits"], 8)
        surfaces = self.surfaces("reference,bits=5")
        self.assertEqual(surfaces["window"]["stencil_bits"], 5)
        self.assertIn("framebuffer_object", surfaces["s8"]["unavailable"])

    def test_api_rules_out_other_contexts(self):
        text = self.suite("info", "--target", "softpipe,api=gles3").stdout
        self.assertRegex(text, r"compat +none .*api=")
        self.assertRegex(text, r"es +OpenGL ES")

    def test_an_unusable_target_is_status_3(self):
        self.suite("info", "--target", self.tmp / "libEGL.so", status=3)


class SweepTest(SuiteTest):
    def test_three_spaces_are_whole_on_a_real_driver(self):
        figures = self.figures(self.results("softpipe", "two_sided"))
        self.assertEqual(figures["compare"], "134,217,728 of 134,217,728 points, on each face")
        self.assertEqual(figures["update"], "17,235,968 of 17,235,968 points, on each face")
        self.assertEqual(figures["routing"], "512 of 512 triples, on each face")

    def test_coverage_is_of_what_ran(self):
        report = self.results("softpipe", "two_sided.mask_5a")
        self.assertRegex(self.figures(report)["compare"], f"^{2 * 8 * 256 * 256:,} of")
        coverage, = report["summary"]["coverage"]
        self.assertEqual((coverage["surface"], coverage["bits"]), ("d24s8", 8))
        self.assertEqual(sum(map(sum, coverage["points"])), 16 * 2 * 256 * 512)
        self.assertEqual(sum(map(sum, coverage["wrong"])), 0)
        # One read a state, and a few for the self-tests.
        self.assertLess(int(self.figures(report)["Read-backs"]), 16 + 4)

    def test_a_surface_sweep_fills_its_map(self):
        coverage, = self.results("softpipe", "surface.s4$")["summary"]["coverage"]
        self.assertEqual((coverage["surface"], coverage["bits"]), ("s4", 8))
        self.assertGreater(min(map(min, coverage["points"])), 0)

    def test_the_sweep_moves_onto_any_surface(self):
        for target, surface in (("softpipe", "window"), ("softpipe", "s8_texture"),
                                ("softpipe", "d32fs8"), ("llvmpipe", "d24s8_msaa")):
            with self.subTest(surface):
                report = self.results(target, ONE_MASK, "--surface", surface)
                self.assertEqual(self.figures(report)["Sweep one_sided"], f"{surface}, 8 bits")

    def test_each_api_and_platform(self):
        for target in ("softpipe,api=glcore", "softpipe,api=gles3", "softpipe,platform=osmesa",
                       "softpipe,api=gles2,env:MESA_GLES_VERSION_OVERRIDE=2.0",
                       "softpipe,env:MESA_GL_VERSION_OVERRIDE=1.4", "zink"):
            with self.subTest(target):
                report = self.results(target, ONE_MASK + "|two_sided.mask_5a")
                self.assertEqual(list(self.statuses(report).values()), ["Pass"] * 2)

    def test_glx(self):
        done = self.run_program(shutil.which("xvfb-run"), "-a", self.program, "run", "--target",
                                "softpipe,lib=libGL.so.1", "--filter", "surface.(window|d24s8)$")
        self.assertIn("2 Pass", done.stdout)

    def test_every_bit_depth(self):
        cases = r"sample$|sided.mask_0[01]|surface.window$|cross.less.incr.zero.decr$"
        for bits in range(17):
            with self.subTest(bits):
                report = self.results(f"reference,bits={bits}", cases, "--level", "exhaustive")
                self.assertRegex(self.figures(report)["Sweep two_sided"], f"^window, {bits} bit")

    def test_above_8_bits_every_func_meets_every_op_and_mask(self):
        figures = self.figures(self.results("reference,bits=9", "wide", "--level", "exhaustive"))
        self.assertEqual(figures["func x op x mask"], "32,768 of 32,768 states, on each face")

    def test_the_cross_is_estimated_first(self):
        done = self.suite("run", "--target", "softpipe", "--level", "exhaustive", "--jobs", 1,
                          "--filter", "cross.equal.keep.incr\\.")
        self.assertRegex(done.stderr, r"Estimate: the 8 cross cases will take about [\d.]+ ")
        self.assertIn("cross: 4,096 of 2,097,152 states", done.stdout)

    def test_merged_shards_count_as_one_run(self):
        pattern = SAMPLE + "|one_sided.mask_0"
        for k in 1, 2:
            self.results("softpipe", pattern, "--shard", f"{k}/2", "--out", self.tmp / str(k))
        merged = json.loads(self.suite("merge", "--json", self.tmp / "1", self.tmp / "2").stdout)
        whole = self.results("softpipe", pattern)
        self.assertEqual(merged["summary"]["coverage"], whole["summary"]["coverage"])
        self.assertEqual(self.figures(merged)["update"], self.figures(whole)["update"])


class OrderTest(SuiteTest):
    def test_a_case_comes_to_the_same_in_other_company(self):
        """Each shard gives most cases other predecessors than the whole run does."""
        args = ["softpipe", r"^stencil\.([^s]|s[^w])", "--level", "quick"]
        whole = self.statuses(self.results(*args, status=None))
        parts = {}
        for k in range(1, 4):
            parts |= self.statuses(self.results(*args, "--shard", f"{k}/3", status=None))
        self.assertEqual(parts, whole)

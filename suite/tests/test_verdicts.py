"""A driver that takes work away does not pass, and one that only differs is not blamed."""
import json

from suite_support import SAMPLE, SuiteTest
from support import faulty

ES_2 = ",api=gles2,env:MESA_GLES_VERSION_OVERRIDE=2.0"
NO_CORE = ",env:MESA_GL_VERSION_OVERRIDE=3.3COMPAT"
SOFT, SAMPLED = "softpipe", "llvmpipe"


class LedgerTest(SuiteTest):
    def test_a_sweep_accounts_for_each_state_of_its_plan(self):
        for target, status, answer in ((SOFT, 0, "agreed"),
                                       (faulty("drops-stencil-attachments", SOFT), 1, "unchecked")):
            report = self.results(target, "two_sided.mask_5a", status=status)
            self.assertEqual(report["ledger"]["sweep_states"], {answer: 16})

    def test_skipped_sweeps_make_no_pass(self):
        report = self.results("reference", r"sweep\.surface\.s8$|initial\.queries", status=1)
        self.assertEqual(set(report["counts"]), {"Pass", "Skip"})
        self.assertEqual(list(report["ledger"]["sweep_states"]), ["not_claimed"])
        self.assertEqual(report["verdict"], "nothing checked")

    def test_a_case_that_never_looks_at_stencil_makes_no_pass(self):
        for pattern in "access.functions", r"access.functions|stencil\.blit\.":
            report = self.results("reference", pattern, status=1)
            self.assertEqual(self.statuses(report)["access.functions"], "Pass")
            self.assertEqual(report["verdict"], "nothing checked")

    def test_missing_is_no_success_for_a_deqp_runner(self):
        target = faulty("stencil-framebuffers-unsupported", SOFT) + ES_2
        self.assertEqual(self.results(target, SAMPLE, status=1)["counts"], {"Missing": 1})
        done = self.suite(f"--target={target}", "--deqp-case=stencil.sweep.sample", status=1)
        self.assertIn("  InternalError (", done.stdout)


class RefusalTest(SuiteTest):
    def test_what_is_required_fails_when_it_is_refused(self):
        for fault, preset, case, text in (
                ("drops-stencil-attachments", SOFT, "surface.d24s8", "0 stencil bits"),
                ("drops-stencil-attachments", SOFT + ES_2, "surface.s8", "0 stencil bits"),
                ("drops-stencil-attachments", SOFT, "surface.s16", "0 stencil bits"),
                ("stencil-framebuffers-unsupported", SOFT, "surface.d32fs8", "must support"),
                ("stencil-only-unsupported", SOFT + ",api=gles3", "surface.s8", "must support"),
                ("stencil-textures-unsupported", SOFT, "surface.s8_texture", "must support"),
                ("reports-4-stencil-bits", SOFT, "surface.d24s8", "4 stencil bits"),
                ("reports-no-depth-bits", SOFT, "surface.d24s8", "0 depth bits"),
                ("storage-shorter", SOFT, "sample", "smaller than was asked"),
                ("max-size-16", SOFT, "sample", "GL_MAX_RENDERBUFFER_SIZE is 16"),
                ("window-without-stencil", SOFT, "surface.window", "config claims 8"),
                ("window-without-samples", SAMPLED, "surface.window_msaa", "config claims 4"),
                ("storage-without-samples", SAMPLED, "surface.d24s8_msaa", "1 samples"),
                ("max-samples-zero", SAMPLED, "surface.d24s8_msaa", "GL_MAX_SAMPLES is 0"),
                ("multisampled-stencil-unsupported", SAMPLED, "surface.s8_msaa", "must support"),
                ("none", SOFT + NO_CORE, "context.core", "context that it claims"),
                ("es-gives-desktop", SOFT, "context.es", "context that it claims")):
            with self.subTest(fault=fault, case=case):
                result, = self.results(faulty(fault, preset), rf"sweep\.{case}$",
                                       status=1)["results"]
                self.assertEqual(result["status"], "Fail")
                self.assertIn(text, result["message"])

    def test_a_driver_without_multisampling_fails_once_for_it(self):
        cases = r"limit\.|sweep\.(surface\.d24s8_msaa|sample)$"
        self.assertEqual(self.statuses(self.results(SOFT, cases, status=1)),
                         {"limit.multisampling": "Fail", "sweep.surface.d24s8_msaa": "Skip",
                          "sweep.sample": "Pass"})
        self.assertEqual(self.results(SAMPLED, cases)["counts"], {"Pass": 3})

    def test_what_is_optional_is_skipped(self):
        for target, case in (
                (faulty("optional-formats-unsupported", SOFT), "surface.s16"),
                (faulty("stencil-only-unsupported", SOFT), "surface.s8"),  # before GL 4.3
                (SOFT, "surface.separate"), (SOFT, "surface.window_msaa"),
                (SOFT, "surface.d24s8_texture_msaa"), ("reference", "context.(core|es)")):
            with self.subTest(target=target, case=case):
                report = self.results(target, rf"sweep\.({case}|sample)$")
                self.assertEqual(set(report["counts"]), {"Pass", "Skip"})


class BlameTest(SuiteTest):
    def test_osmesa_fails_no_case_that_egl_passes(self):
        through = {platform: self.statuses(self.results(
            f"softpipe,platform={platform}", r"interrupted\.window|size\.small", status=None))
            for platform in ("egl", "osmesa")}
        self.assertEqual(set(through["egl"].values()), {"Pass"})
        self.assertEqual(through["osmesa"]["interrupted.window.flush"], "Skip")
        self.assertEqual(through["osmesa"]["size.small.window"], "Pass")
        self.assertNotIn("Fail", through["osmesa"].values())

    def test_coarse_depth_is_permitted(self):
        self.results(faulty("coarser-depth", SOFT), r"stencil\.(packed|depth)\.",
                     "--level", "quick")

    def test_a_multisampled_window_that_cannot_be_read_is_not_called_wrong_stencil(self):
        target = faulty("call-refused", SAMPLED) + ",env:STENCIL_FAULT_FUNCTION=glReadPixels"
        result, = self.results(target, r"sweep\.surface\.window_msaa", status=1)["results"]
        self.assertEqual(result["status"], "Fail")
        self.assertIn("neither read nor blitted", result["message"])

    def test_a_draw_that_covers_nothing_is_not_called_wrong_stencil(self):
        for fault, cases in (("draw-nothing", r"sweep\.sample$|clear\.masks\.|write\.draws"),
                             ("instanced-draws-dropped", r"draw\.call\.")):
            with self.subTest(fault):
                report = self.results(faulty(fault, SOFT), cases, status=1)
                finding, = report["summary"]["findings"]
                self.assertIn("a draw did not arrive", finding["title"])

    def test_wrong_stencil_is_not_called_a_lost_draw(self):
        for fault, cases in (("stencil-before-discard", r"stencil\.discard\."),
                             ("writes-while-disabled", r"stencil\.disabled\.")):
            with self.subTest(fault):
                report = self.results(faulty(fault, SOFT), cases, "--level", "quick", status=1)
                self.assertNotIn("did not arrive", json.dumps(report))

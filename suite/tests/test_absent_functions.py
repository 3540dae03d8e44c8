"""No function is called that the driver lacks, or that its version does not have."""
import withhold_functions
from withhold_functions import CASES, without


class AbsentFunctionTest(withhold_functions.WithholdEach):
    of_painter = {"glBindBuffer", "glBlendFunc", "glClear", "glDrawPixels", "glGetError",
                  "glVertexPointer", "glWindowPos2i"}
    of_harness = of_painter | {"glBlitFramebuffer", "glDeleteTextures", "glGetStringi"}

    def test_the_sweeps_go_round_a_way_of_seeding_that_is_absent(self):
        report = self.results(without("glDrawPixels"), CASES, status=1)
        failed = [name for name, status in self.statuses(report).items() if status != "Pass"]
        self.assertEqual(failed, ["access.write.draw_pixels"])

    def test_info_and_reproducers(self):
        text = self.suite("info", "--target", without("glGenRenderbuffers")).stdout
        self.assertRegex(text, r"d24s8 +Fail \(glGenRenderbuffers is advertised")
        self.assertRegex(text, r"window +8 stencil bits")
        report = self.results(without("glClear"), CASES, "--out", self.tmp / "out", status=1)
        self.assertEqual(set(report["counts"]), {"Fail"})

    def test_old_versions(self):
        bare = ("env:MESA_EXTENSION_OVERRIDE=-GL_ARB_framebuffer_object "
                "-GL_EXT_framebuffer_blit -GL_ARB_texture_multisample")
        for settings in ("api=gl,env:MESA_GL_VERSION_OVERRIDE=1.4",
                         f"api=gl,env:MESA_GL_VERSION_OVERRIDE=2.1,{bare}",
                         "api=gl,env:MESA_EXTENSION_MAX_YEAR=2001,env:MESA_GL_VERSION_OVERRIDE=1.2",
                         "api=gles2,env:MESA_GLES_VERSION_OVERRIDE=2.0"):
            with self.subTest(settings):
                report = self.results(f"softpipe,{settings}", r"^stencil\.([^s]|s[^w]|sweep\.s)",
                                      "--level", "quick", status=None)
                self.assertGreater(report["counts"]["Pass"], 100)
                self.assertFalse({"Crash", "Missing"} & set(report["counts"]))

"""Which display and context a target gives, and what is said of its renderer."""
import json

from support import BUILD, ROOT, ProgramTest, stand_in

PROBE = BUILD / "tests" / "probe_target"
CAPTURE = ROOT / "traces" / "captures" / "decals.trace"
ONE_CASE = ("--level", "quick", "--filter", "access.read.direct", "--jobs", "1")
LLVMPIPE = "llvmpipe (LLVM 15.0.6)"


class Probing(ProgramTest):
    def probe(self, spec):
        return json.loads(self.run_program(PROBE, spec).stdout)

    def refusal(self, spec, status=3):
        return self.run_program(PROBE, spec, status=status).stderr


class Displays(Probing):
    def test_hardware_is_preferred(self):
        for renderers, settings, display in (
                (dict(surfaceless="Mali", device1="Adreno"), "", "surfaceless"),
                (dict(surfaceless=LLVMPIPE, device0=LLVMPIPE, device2="Mali"), "", "device:2"),
                (dict(device0=LLVMPIPE, device1=f"zink ({LLVMPIPE})", device2="Mali"), "",
                 "device:2"),
                (dict(swiftshader="ANGLE (SwiftShader)", vulkan="ANGLE (RADV)"), "",
                 "angle-vulkan"),
                (dict(swiftshader="ANGLE (SwiftShader)", vulkan=f"ANGLE ({LLVMPIPE})"), "",
                 "angle-swiftshader"),
                (dict(surfaceless=LLVMPIPE, device0=LLVMPIPE), "", "surfaceless"),
                (dict(device0=LLVMPIPE), "", "device:0"),
                (dict(surfaceless="Mali", device1="Adreno"), ",renderer=adreno", "device:1"),
                (dict(surfaceless="Mali", device0=LLVMPIPE), ",renderer=llvm", "device:0"),
                (dict(surfaceless=LLVMPIPE, device1="Mali"), ",env:LIBGL_ALWAYS_SOFTWARE=1",
                 "surfaceless"),
                (dict(device0=LLVMPIPE, device1="Mali"), ",env:STENCILPROOF_EGL_DISPLAY=device",
                 "device:1"),
                (dict(device0=LLVMPIPE, device1="Mali"), ",env:STENCILPROOF_EGL_DISPLAY=device:0",
                 "device:0")):
            with self.subTest(renderers=renderers, settings=settings):
                self.assertEqual(self.probe(stand_in(**renderers) + settings)["display"], display)


class RendererSetting(Probing):
    def test_it_works_beside_a_preset_and_each_must_match(self):
        self.assertEqual(self.probe(r"softpipe,renderer=^SOFT,renderer=p{1\,2}e$")["renderer"],
                         "softpipe")
        self.assertIn("failed to load", self.refusal("softpipe,renderer=soft,renderer=radeon"))
        self.assertIn("not llvmpipe",
                      self.refusal("llvmpipe,env:GALLIUM_DRIVER=softpipe,renderer=soft"))

    def test_every_command_refuses_another_renderer_and_a_bad_pattern(self):
        recording = ROOT / "traces" / "recordings" / "decals.recording"
        for command in (
                ("stencil-suite", "info", "--target"),
                ("stencil-suite", "run", *ONE_CASE, "--target"),
                ("stencil-replay", "run", CAPTURE, "--target"),
                ("stencil-replay", "dump", CAPTURE, "--at", "11", "-o", "dump", "--target"),
                ("stencil-replay", "record", CAPTURE, "-o", "recording", "--target"),
                ("stencil-replay", "check", CAPTURE, "--expected", recording, "--target"),
                ("stencil-replay", "verify", CAPTURE, "--target"),
                ("stencil-replay", "diff", CAPTURE, "--against", "softpipe", "--target"),
                ("stencil-replay", "diff", CAPTURE, "--target", "softpipe", "--against")):
            for pattern, status, words in (("radeon", 3, "the renderer is 'softpipe'"),
                                           ("(", 2, "renderer="), ("", 2, "needs a regular")):
                with self.subTest(command=command[:2], pattern=pattern):
                    done = self.run_program(*command, f"softpipe,renderer={pattern}",
                                            status=status, cwd=self.tmp)
                    self.assertIn(words, done.stderr + done.stdout)

    def test_the_command_that_repeats_a_result_keeps_it(self):
        done = self.run_program("stencil-replay", "verify", CAPTURE, "--json", "--target",
                                "softpipe,renderer=a|soft")
        self.assertIn("--target 'softpipe,renderer=a|soft'",
                      json.loads(done.stdout)["results"][0]["details"]["command"])


class Software(Probing):
    def test_layers_over_software_are_software(self):
        for renderer, software in (
                (f"zink ({LLVMPIPE})", True), ("virgl (LLVMPIPE (LLVM 15.0.6))", True),
                ("ANGLE (Vulkan 1.3.0 (SwiftShader Device))", True), ("Software Rasterizer", True),
                ("zink (AMD RADV NAVI21)", False), ("virgl (Mali-G52)", False)):
            with self.subTest(renderer):
                self.assertIs(self.probe(stand_in(surfaceless=renderer))["software"], software)

    def test_the_verdict_line_says_so_and_the_json_verdict_does_not(self):
        for renderer, line in (LLVMPIPE, "pass (software renderer)"), ("Mali", "pass"):
            done = self.run_program("stencil-suite", "run", *ONE_CASE, "--out", self.tmp / line,
                                    "--target", stand_in(surfaceless=renderer))
            self.assertEqual(done.stdout.splitlines()[-1], f"Verdict: {line}")
            results = json.loads((self.tmp / line / "results.json").read_text())
            self.assertEqual((results["verdict"], results["driver"]["software"]),
                             ("pass", renderer == LLVMPIPE))


class ContextKinds(Probing):
    ES2 = ",env:MESA_GLES_VERSION_OVERRIDE=2.0"
    GL21 = ",env:MESA_GL_VERSION_OVERRIDE=2.1"

    def test_another_kind_or_a_lower_version_is_refused(self):
        for kind, settings, words in (
                ("gl", ",api=gles2", "is desktop OpenGL"), ("es", ",api=gl", "is OpenGL ES"),
                ("gl", ",api=glcore", "is no core profile"),
                ("core", ",api=gl", "lacks the deprecated features"),
                ("gl", ",api=glcore" + self.GL21, "has a lower version ('2.1"),
                ("es", ",api=gles3" + self.ES2, "has a lower version ('OpenGL ES 2.0")):
            with self.subTest(kind=kind, settings=settings):
                self.assertIn(words,
                              self.refusal(stand_in(surfaceless="x", context=kind) + settings))

    def test_a_later_version_is_accepted_and_the_search_goes_past_a_refusal(self):
        for kind, settings, api, version in (
                ("es", ",api=gles2", "gles2", "OpenGL ES 3"), ("core", "", "glcore", "3.3 (Core"),
                ("es", "", "gles3", "OpenGL ES 3"), ("es", self.ES2, "gles2", "OpenGL ES 2.0")):
            with self.subTest(kind=kind, settings=settings):
                found = self.probe(stand_in(surfaceless="x", context=kind) + settings)
                self.assertEqual((found["api"], found["version"][:len(version)]), (api, version))

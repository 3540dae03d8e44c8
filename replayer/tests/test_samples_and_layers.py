"""`dump`, `check`, `diff` and `verify` see every sample and every layer."""
from scenes import (SIZE, clear_to, client_strip, es, framebuffer, glx, program, replace_with,
                    white_program)
from support import ROOT, faulty, long_run
from test_checkpoints import NO_DIRECT_READ
from tracefile import GL
from verdicts import VerdictTest

CORPUS = ROOT / "replayer" / "tests" / "corpus" / "recording"
MULTISAMPLING = "llvmpipe", "zink"
WITHOUT_STENCIL_TEXTURES = ("llvmpipe,env:MESA_EXTENSION_OVERRIDE=-GL_ARB_stencil_texturing "
                            "-GL_OES_copy_image -GL_EXT_copy_image")
ES_WITHOUT_SAMPLE_MASK = (f"llvmpipe,env:MESA_EXTENSION_OVERRIDE={NO_DIRECT_READ} "
                          "-GL_ARB_texture_multisample,env:MESA_GLES_VERSION_OVERRIDE=3.0")


def multisampled(api, surface):
    in_window = 4 * (surface == "window")
    config = 12, 24, 13, 8, 100000, int(in_window > 0), 100001, in_window
    trace = es(3, in_window) if api == "es" else glx(config=config)
    if not in_window:
        framebuffer(trace, samples=4)
    white_program(trace)
    return trace


def number_samples(trace):
    """Gives sample N the value 0x51 + N in the left half."""
    trace.glEnable(GL.SAMPLE_MASK)
    for sample in range(4):
        trace.glSampleMaski(0, 1 << sample)
        replace_with(trace, 0x51 + sample)
        last = client_strip(trace, 0, 0, SIZE // 2, SIZE)
    trace.glDisable(GL.SAMPLE_MASK)
    return last


def left_half(value):
    return (bytes([value]) * (SIZE // 2) + bytes(SIZE // 2)) * SIZE


def layered(api="gl", samples=0):
    """A draw of one triangle covers more of each later layer, of three."""
    trace = es(3) if api == "es" else glx()
    target = GL.TEXTURE_2D_MULTISAMPLE_ARRAY if samples else GL.TEXTURE_2D_ARRAY
    trace.glGenTextures(1, [7])
    trace.glBindTexture(target, 7)
    if samples:
        trace.glTexStorage3DMultisample(target, samples, GL.DEPTH24_STENCIL8, SIZE, SIZE, 3, True)
    else:
        trace.glTexStorage3D(target, 1, GL.DEPTH24_STENCIL8, SIZE, SIZE, 3)
    trace.glGenFramebuffers(1, [2])
    trace.glBindFramebuffer(GL.FRAMEBUFFER, 2)
    trace.glFramebufferTexture(GL.FRAMEBUFFER, GL.DEPTH_STENCIL_ATTACHMENT, 7, 0)
    version = "#version 320 es\n" if api == "es" else "#version 150\n"
    program(trace, version + "void main() { gl_Position = vec4(0); }", version + "void main() {}")
    trace.glCreateShader(GL.GEOMETRY_SHADER, result=75)
    trace.glShaderSource(75, 1, [version + """
        layout(triangles) in;
        layout(triangle_strip, max_vertices = 12) out;
        void main() {
            for (int layer = 0; layer < 3; layer++) {
                for (int i = 0; i < 4; i++) {
                    vec2 corner = vec2(i % 2 * (layer + 1), i / 2 * 4) / 2.0 - 1.0;
                    gl_Layer = layer;
                    gl_Position = vec4(corner, 0, 1) + gl_in[0].gl_Position;
                    EmitVertex();
                }
                EndPrimitive();
            }
        }"""], None)
    trace.glCompileShader(75)
    trace.glAttachShader(70, 75)
    trace.glUseProgram(0)
    trace.glLinkProgram(70)
    trace.glUseProgram(70)
    return trace


def triangle(trace):
    trace.glEnableVertexAttribArray(0)
    trace.glVertexAttribPointer(0, 2, GL.FLOAT, False, 0, bytes(24))
    return trace.glDrawArrays(GL.TRIANGLES, 0, 3)


class Scene:
    """A call for each kind of fault. None of them shows at an earlier call."""

    def __init__(self, trace, draw):
        self.trace = trace
        replace_with(trace, 0x30)
        self.replaced = draw(0)
        trace.glStencilOp(GL.KEEP, GL.KEEP, GL.INCR)
        self.incremented = draw(1)
        trace.glStencilOp(GL.KEEP, GL.KEEP, GL.INVERT)
        trace.glStencilMask(0x0f)
        self.masked = draw(2)
        trace.glStencilMask(0xff)
        trace.glStencilFunc(GL.EQUAL, 0x3e, 0xff)
        trace.glStencilOp(GL.KEEP, GL.KEEP, GL.KEEP)
        draw(3)
        self.cleared = clear_to(trace, 5)


def strips(trace):
    return Scene(trace, lambda shift: client_strip(trace, 1.3 + shift, 2.5, 9.6 + shift, 20.4))


class Dump(VerdictTest):
    def dump(self, trace, call, *options, target="llvmpipe"):
        self.replay_program("dump", trace.save(self.tmp / "t"), "--at", call, "-o",
                            self.tmp / "raw", "--target", target, *options)
        return (self.tmp / "raw").read_bytes()

    @long_run
    def test_each_sample_by_each_path(self):
        for api, surface, target in (
                ("gl", "fbo", "llvmpipe"), ("gl", "window", "llvmpipe"), ("es", "fbo", "llvmpipe"),
                ("es", "window", "llvmpipe"), ("gl", "fbo", WITHOUT_STENCIL_TEXTURES),
                ("gl", "window", faulty("unshared-window-stencil")), ("gl", "window", "zink")):
            trace = multisampled(api, surface)
            call = number_samples(trace)
            for sample in 1, 3:
                with self.subTest(api=api, surface=surface, target=target, sample=sample):
                    self.assertEqual(self.dump(trace, call, "--sample", sample, target=target),
                                     left_half(0x51 + sample))

    def test_sample_coverage_stands_in_for_the_sample_mask(self):
        target = ES_WITHOUT_SAMPLE_MASK
        for surface in "fbo", "window":
            trace = multisampled("es", surface)
            replace_with(trace, 9)
            trace.glEnable(GL.SAMPLE_COVERAGE)
            trace.glSampleCoverage(0.5, False)
            call = client_strip(trace, 0, 0, SIZE // 2, SIZE)
            self.assertEqual([self.dump(trace, call, "--sample", sample, target=target)
                              for sample in (1, 2)], [left_half(9), left_half(0)])

    def test_each_layer(self):
        for samples, options in (0, ()), (4, ("--sample", 2)):
            trace = layered(samples=samples)
            replace_with(trace, 6)
            call = triangle(trace)
            self.assertEqual(self.dump(trace, call, "--layer", 1, *options), left_half(6))
            self.assertEqual(self.dump(trace, call, "--layer", 2, *options).count(6), 24 * SIZE)

    def test_mistakes(self):
        trace = multisampled("gl", "fbo")
        arguments = "--at", clear_to(trace, 1), trace.save(self.tmp / "t"), "--target", "llvmpipe"
        for options, status, words in ((("--sample", 4), 1, "its last is sample 3"),
                                       (("--layer", 1), 1, "its last is layer 0"),
                                       (("--sample", "x"), 2, "--sample"),
                                       (("--layer", 0, "--format", "ppm"), 2, "for colour")):
            done = self.replay_program("dump", *arguments, *options, status=status)
            self.assertIn(words, done.stderr)
            self.assertEqual(done.stdout, "")


class Samples(VerdictTest):
    def test_a_fault_in_one_sample_is_named(self):
        scene = strips(multisampled("gl", "fbo"))
        self.all_name(scene.trace, {"sample-2-loses-incr": (scene.incremented, "sample 2")})

    @long_run
    def test_correct_drivers_pass(self):
        for api, surface in ("gl", "window"), ("es", "fbo"):
            self.all_pass(strips(multisampled(api, surface)).trace, MULTISAMPLING)
        self.all_pass(strips(multisampled("gl", "fbo")).trace,
                      ("softpipe", faulty("counts-whole-fragments")))

    @long_run
    def test_a_fault_in_another_sample_is_named(self):
        for api, surface, samples in (("gl", "fbo", "123"), ("gl", "window", "2"),
                                      ("es", "fbo", "3"), ("es", "window", "1")):
            scene = strips(multisampled(api, surface))
            faults = {"sample-3-not-written": (scene.replaced, "sample 3"),
                      "sample-2-loses-incr": (scene.incremented, "sample 2"),
                      "sample-1-ignores-write-mask": (scene.masked, "sample 1"),
                      "clear-misses-sample-3": (scene.cleared, "sample 3")}
            with self.subTest(api=api, surface=surface):
                self.all_name(scene.trace, {name: wrong for name, wrong in faults.items()
                                            if wrong[1][-1] in samples})

    def test_diff_allows_for_other_sample_counts_and_for_the_choice_of_samples(self):
        trace = multisampled("gl", "fbo")
        trace.glEnable(GL.STENCIL_TEST)
        trace.glStencilOp(GL.KEEP, GL.KEEP, GL.INCR)
        client_strip(trace, 20, 20, 24, 24)
        trace.glEnable(GL.SAMPLE_MASK)
        trace.glSampleMaski(0, 0x10)
        client_strip(trace, 0, 0, 8, 8)
        trace.glDisable(GL.SAMPLE_MASK)
        trace.glEnable(GL.SAMPLE_COVERAGE)
        trace.glSampleCoverage(0.1, False)
        client_strip(trace, 8, 8, 16, 16)
        result = self.result("diff", trace.save(self.tmp / "t.trace"), "--target", "llvmpipe",
                             "--against", "softpipe")
        self.assertEqual(result["status"], "Pass", result["message"])
        self.assertEqual(result["details"]["checkpoints"]["rasterisation"], 2)

    def test_run_still_gives_the_resolved_sample(self):
        trace = strips(multisampled("gl", "fbo")).trace
        self.assertEqual(self.replay(trace, target=faulty("sample-2-loses-incr"))["stencil"],
                         self.replay(trace)["stencil"])

    def test_blits_keep_pick_or_replicate_samples(self):
        trace = multisampled("gl", "fbo")
        number_samples(trace)
        blits = []
        for name, samples in (7, 4), (9, 0), (11, 4):
            framebuffer(trace, name, samples=samples)
            trace.glBindFramebuffer(GL.READ_FRAMEBUFFER, name - 2)
            blits.append(trace.glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE,
                                                 GL.STENCIL_BUFFER_BIT, GL.NEAREST))
        self.all_pass(trace, ("llvmpipe", faulty("resolve-takes-last-sample")))
        self.assertEqual(self.result("verify", self.tmp / "test.trace", "--target",
                                     "llvmpipe")["details"]["stores"],
                         {"exact": 2, "bounded": 1, "unchecked": 0})
        self.all_name(trace, {"multisample-copy-drops-stencil": (blits[0], "sample 0")})

    @long_run
    def test_samples_that_cannot_be_told_apart_are_no_pass(self):
        path = self.record(strips(multisampled("es", "window")).trace)
        unable = faulty("unshared-window-stencil")
        results = self.results(path, unable)
        self.assertEqual({command: result["status"] for command, result in results.items()},
                         {"check": "Missing", "verify": "Warn", "diff": "Warn"})
        for result in results.values():
            self.assertIn("only the resolved one is read", result["message"])
        self.replay_program("record", path, "--target", unable)
        result = self.result("check", path, "--target", "llvmpipe")
        self.assertEqual(result["status"], "Warn")
        self.assertIn("does not hold every sample", result["message"])

    def test_a_driver_that_mixes_up_samples_gets_no_verdict(self):
        path = strips(multisampled("es", "fbo")).trace.save(self.tmp / "t.trace")
        result = self.result("verify", path, "--target", faulty("stencil-ignores-sample-mask"))
        self.assertEqual(result["status"], "Missing")
        self.assertIn("self-test", result["message"])


class Layers(VerdictTest):
    def scene(self, *arguments):
        trace = layered(*arguments)
        return Scene(trace, lambda shift: triangle(trace))

    @long_run
    def test_correct_drivers_pass_with_the_exact_check(self):
        self.all_pass(self.scene().trace)
        self.all_pass(self.scene("gl", 4).trace, MULTISAMPLING)
        result = self.result("verify", self.tmp / "test.trace", "--target", "llvmpipe")
        self.assertEqual(result["details"]["draws"], {"exact": 3, "bounded": 0, "unchecked": 0})

    @long_run
    def test_a_fault_in_another_layer_is_named(self):
        for api in "gl", "es":
            scene = self.scene(api)
            self.all_name(scene.trace, {"later-layers-lose-incr": (scene.incremented, "layer 1"),
                                        "later-layers-ignore-write-mask": (scene.masked, "layer 1"),
                                        "clear-misses-later-layers": (scene.cleared, "layer 1")})

    def test_transfers_write_the_first_layer_and_single_layers_show_in_the_whole(self):
        trace = layered()
        clear_to(trace, 3)
        trace.glDrawPixels(2, 1, GL.STENCIL_INDEX, GL.UNSIGNED_BYTE, b"\5\6")
        trace.glCreateFramebuffers(1, [4])
        trace.glNamedFramebufferTextureLayer(4, GL.DEPTH_STENCIL_ATTACHMENT, 7, 0, 2)
        trace.glClearNamedFramebufferiv(4, GL.STENCIL, 0, [8])
        trace.glBlitNamedFramebuffer(4, 2, 0, 0, 4, 4, 4, 4, 8, 8, GL.STENCIL_BUFFER_BIT,
                                     GL.NEAREST)
        replace_with(trace, 1)
        triangle(trace)
        self.all_pass(trace, ["llvmpipe"])

    def test_layers_past_the_limit_are_not_held_and_are_no_pass(self):
        path = self.record(self.scene().trace)
        limited = path, "--target", "llvmpipe", "--limit", "window=40"
        result = self.result("verify", *limited)
        self.assertEqual(result["status"], "Missing")
        self.assertIn("--limit window=56", result["message"])
        self.assertIn("--limit window=56", self.replay_program("check", *limited, status=2).stderr)


class StoredRecordings(VerdictTest):
    """One trace, with a recording of each version."""

    def check(self, version, target):
        return self.result("check", CORPUS / "samples-trace", "--expected",
                           CORPUS / f"samples-version-{version}", "--target", target)["status"]

    def test_version_1_holds_the_resolved_sample_and_the_bound_framebuffer(self):
        self.assertEqual(self.check(1, "llvmpipe"), "Pass")
        self.assertEqual(self.check(1, faulty("sample-2-loses-incr")), "Pass")
        self.assertEqual(self.check(1, faulty("incr-is-decr")), "Fail")

    def test_version_2_holds_them_all(self):
        self.assertEqual(self.check(2, "llvmpipe"), "Pass")
        self.assertEqual(self.check(2, faulty("sample-2-loses-incr")), "Fail")

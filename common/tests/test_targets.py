"""Real drivers load by every route, and mistakes in --target get their remedy."""
import json

from support import BUILD, FAULT_LAYER, ProgramTest, faulty

PROBE = BUILD / "tests" / "probe_target"


class Targets(ProgramTest):
    def probe(self, spec):
        return json.loads(self.run_program(PROBE, spec).stdout)

    def test_every_read_and_write_works_on_mesa(self):
        for spec, renderer in (("llvmpipe", "llvmpipe"), ("zink", "zink"),
                               ("softpipe,api=glcore", "softpipe"),
                               ("SoftPipe, api=GLES2", "softpipe"),
                               ("softpipe,libOSMesa.so.8", "softpipe"),
                               ("softpipe,env:STENCILPROOF_EGL_DISPLAY=device", "softpipe"),
                               ("softpipe,env:MESA_GL_VERSION_OVERRIDE=1.1", "softpipe")):
            with self.subTest(spec):
                found = self.probe(spec)
                self.assertTrue(found["renderer"].startswith(renderer))
                self.assertEqual((found["bits"], found["colour-less"]), (8, "sound"))
                self.assertNotIn("broken", found.values())
                self.assertEqual(found["glBegin"], "api=" not in spec)

    def test_egl_1_5_with_no_platform_extension(self):
        found = self.probe(f"softpipe,lib={BUILD}/lib/libplain_egl.so,"
                           "env:STENCILPROOF_EGL_DISPLAY=surfaceless")
        self.assertTrue(found["usable"])

    def test_glx(self):
        done = self.run_program("/usr/bin/xvfb-run", "-a", PROBE, "softpipe,libGL.so.1")
        self.assertEqual(json.loads(done.stdout)["platform"], "glx")

    def test_the_self_test_blames_the_right_method(self):
        found = self.probe(faulty("read-zeros", "softpipe"))
        self.assertEqual((found["direct"], found["colour-equal"]), ("broken", "sound"))
        found = self.probe(faulty("read-and-write-flipped", "softpipe"))
        self.assertEqual((found["direct"], found["draw-pixels"], found["draws"]),
                         ("broken", "broken", "sound"))
        self.assertFalse(self.probe(faulty("constant-pixels", "softpipe"))["usable"])

    def test_a_path_with_spaces_accents_and_a_comma(self):
        link = self.tmp / "mon pilote, é.so"
        link.symlink_to(FAULT_LAYER)
        spec = "softpipe,env:STENCIL_FAULT=none," + str(link).replace(",", "\\,")
        self.assertTrue(self.probe(spec)["usable"])

    def test_mistakes(self):
        library = bytearray(FAULT_LAYER.read_bytes())
        library[4] = 1  # ELFCLASS32
        (self.tmp / "32.so").write_bytes(library)
        for spec, status, words in (
                (self.tmp / "32.so", 3, "32-bit"), ("libz.so.1", 3, "not a GL library"),
                (self.tmp / "absent.so", 3, "No such file"), ("platform=glx", 3, "xvfb-run"),
                ("llvmpipe,env:GALLIUM_DRIVER=softpipe", 3, "the renderer is 'softpipe'"),
                ("platform=osmesa,api=gles2", 3, "only desktop GL"), ("lvmpipe", 2, "no preset"),
                ("bits=4", 2, "reference"), ("reference,bits=17", 2, "0 to 16"),
                ("api=vulkan", 2, "gles3"), ("env:X", 2, "NAME=VALUE"),
                ("api=gl,zink", 2, "first")):
            done = self.run_program(PROBE, spec, status=status, env={"DISPLAY": ""})
            self.assertIn(words, done.stderr)

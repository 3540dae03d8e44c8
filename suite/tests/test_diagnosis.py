"""What a failure says, and the program that shows it, on injected faults."""
import re
import shlex
import shutil
import subprocess

from suite_support import ONE_MASK, SAMPLE, SuiteTest
from support import BUILD, faulty, long_run


def broken(fault):
    return faulty(fault, "softpipe")


def broken_reference(fault, bits):
    library = BUILD / "lib" / "libstencilref-gl-faulty.so"
    return f"reference,bits={bits},lib={library},env:STENCILREF_FAULT={fault}"


class FindingTest(SuiteTest):
    def failed(self, report):
        return {name for name, status in self.statuses(report).items() if status != "Pass"}

    def test_one_bug_is_one_finding_that_says_what_the_driver_does(self):
        for fault, pattern, title in TITLES:
            with self.subTest(fault):
                report = self.results(broken(fault), pattern, status=1)
                finding, = report["summary"]["findings"]
                self.assertEqual(finding["title"], title)
                self.assertEqual(len(finding["cases"]), len(self.failed(report)))

    def test_a_fault_of_one_bit_depth(self):
        report = self.results(broken_reference("saturate-at-255", 16), SAMPLE, status=1)
        self.assertRegex(report["summary"]["findings"][0]["title"], "^INCR.*: saturates at 255")

    def test_a_failure_prints_the_point_and_a_command_that_repeats_it(self):
        text = self.suite("run", "--target", broken("incr-wraps"), "--surface", "s8", "--filter",
                          ONE_MASK, status=1).stdout
        self.assertRegex(text, r"state: +\w+ face, \w+ ref \d+ value mask 0x\w\w, ops .*INCR")
        self.assertRegex(text, r"stored: +0xff\n +expected: 0xff .*\n +actual: +0x(5a|a5)")
        program, *words = shlex.split(re.search(r"Repeat: (.*)", text)[1])
        self.assertEqual(self.run_program(program, *words, status=1).stdout.split("Results")[0],
                         text.split("Results")[0])

    def test_wrong_pixels_are_on_the_map(self):
        coverage, = self.results(broken("decr-wraps"), SAMPLE, status=1)["summary"]["coverage"]
        wrong_ops = {op for row in coverage["wrong"] for op, n in zip(coverage["ops"], row) if n}
        self.assertEqual(wrong_ops, {"DECR"})

    def test_a_known_failure_is_no_finding(self):
        baseline = self.tmp / "fails.txt"
        baseline.write_text("stencil.sweep.sample,Fail\n")
        report = self.results(broken("decr-wraps"), SAMPLE, "--baseline", baseline)
        self.assertEqual(report["summary"]["findings"], [])

    def test_a_broken_read_or_seed_fails_only_its_own_case(self):
        direct, packed = {"access.read.direct"}, {"access.read.packed"}
        pixels = {"access.write.draw_pixels"}
        for fault, cases, bugs in (("read-zeros", direct, 1), ("read-packed-zeros", packed, 1),
                                   ("read-tiles-exchanged", direct | packed, 1),
                                   ("draw-pixels-dropped", pixels, 1),
                                   ("read-and-write-flipped", direct | packed | pixels, 2)):
            with self.subTest(fault):
                report = self.results(broken(fault), "access|mask_5a|surface.window$", status=1)
                self.assertEqual(self.failed(report), cases)
                self.assertEqual(len(report["summary"]["findings"]), bugs)


TITLES = (
    ("decr-mask-0f-back", "mask_0f_f0",
     "DECR with write mask 0x0f, back faces only: behaves as DECR_WRAP"),
    ("incr-wraps", SAMPLE + "|access.write.draws", "INCR: behaves as INCR_WRAP"),
    ("replace-is-incr", SAMPLE + "|access.write.draws", "REPLACE: behaves as INCR"),
    ("incr-is-decr", SAMPLE, "INCR and INCR_WRAP: they behave as DECR and DECR_WRAP"),
    ("wraps-saturate", SAMPLE, "INCR_WRAP and DECR_WRAP: they saturate, as INCR and DECR do"),
    ("sfail-zero-keeps", SAMPLE + "|" + ONE_MASK, "ZERO as the sfail op: behaves as KEEP"),
    ("depth-ops-exchanged", SAMPLE, "updates: the dpfail and dppass ops are exchanged"),
    ("write-mask-bit-6-stuck", SAMPLE, "updates: bit 6 of the write mask acts as 1"),
    ("value-mask-ignored", SAMPLE, "comparisons: the value mask is ignored"),
    ("compare-reversed", SAMPLE,
     "LESS, LEQUAL, GREATER and GEQUAL: ref and stored value change places"),
    ("back-ref-is-front", SAMPLE, "draws, back faces only: the other face's ref is used"),
    ("less-ref-9d", "mask_00", "LESS at ref 157: behaves as LEQUAL"),
    ("equal-value-mask-e5-front", "mask_1a",
     "EQUAL with value mask 0xe5, front faces only: bit 0 of the value mask acts as 0"),
    ("update-one-point", "mask_3a", "REPLACE with write mask 0x3a at ref 201: behaves as ZERO"),
    ("s8-decr-wraps", "surface.(s8|window)$", "DECR, on s8: behaves as DECR_WRAP"),
)


KINDS = (
    ("query-ops-exchanged", r"stencil\.query\."),
    ("bad-func-silent", r"stencil\.error\."),
    ("clear-ignores-mask", r"stencil\.clear\."),
    ("stencil-before-discard", r"stencil\.discard\."),
    ("failed-fragment-writes-depth", r"stencil\.depth\."),
    ("failed-fragment-writes-colour", r"stencil\.depth\."),
    ("occlusion-counts-failed", r"stencil\.occlusion\."),
    ("list-drops-mask", r"stencil\.list\."),
    ("draw-pixels-ignores-mask", r"stencil\.pixels\..*mask"),
    ("mirrored-blit-shifted", r"stencil\.blit\."),
    ("sub-image-dropped", r"stencil\.texture\."),
    ("faces-exchanged-on-window", r"stencil\.face\."),
    ("ref-late-by-one-draw", r"stencil\.random\."),
)


class ReproducerTest(SuiteTest):
    def build(self, target, pattern, *args):
        """Compiles the programs of a failing run."""
        out = self.tmp / "out dir"
        report = self.results(target, pattern, "--out", out, *args, status=1)
        sources = sorted((out / "reproducers").glob("*.c"))
        self.assertTrue(sources, report)
        for source in sources:
            self.run_program(shutil.which("cc"), "-Wall", "-Werror", "-o", source.with_suffix(""),
                             source, "-ldl")
        return [source.with_suffix("") for source in sources]

    def check(self, target, pattern, *args, correct="libEGL.so.1"):
        programs = self.build(target, pattern, *args)
        for program in programs:
            self.assertRegex(self.run_program(program, status=1).stdout, "FAIL\n$")
            self.assertRegex(self.run_program(program, correct).stdout, "PASS\n$")
        return programs

    def test_a_sweep_gives_one_short_draw(self):
        program, = self.check(broken("decr-mask-0f-back"), "mask_0f_f0")
        source = program.with_name(program.name + ".c").read_text()
        self.assertEqual(len(re.findall(r"^    gl(DrawArrays|Rectf|Begin)\(", source, re.M)), 1)
        self.assertLess(source.count("\n"), 320)

    def test_on_each_api_and_surface(self):
        for api, surface in ("glcore", "s8_texture"), ("gles3", "window"), ("gl", "d32fs8"):
            with self.subTest(api):
                self.check(broken("lequal-is-less") + f",api={api}", SAMPLE, "--surface", surface)

    def test_multisampled(self):
        self.check(faulty("multisample-incr-wraps"), ONE_MASK, "--surface", "d24s8_msaa")

    def test_without_shaders_at_16_bits(self):
        self.check(broken_reference("saturate-at-255", 16), SAMPLE,
                   correct=BUILD / "lib" / "libstencilref-gl.so")

    @long_run
    def test_cases_of_other_kinds(self):
        for fault, pattern in KINDS:
            with self.subTest(fault):
                self.check(broken(fault), pattern, "--fail-fast")

    def test_a_broken_read(self):
        self.check(broken("read-zeros"), "access.read.direct")

    def test_a_crash(self):
        program, = self.build(broken("crash"), "sweep.sample$")
        self.assertEqual(program.with_name(program.name + ".c").read_text().count("GL_INVERT)"), 1)
        self.assertLess(subprocess.run([program], capture_output=True).returncode, 0)
        self.run_program(program, "libEGL.so.1")

    def test_a_later_run_removes_programs_that_no_longer_apply(self):
        self.build(broken("incr-wraps"), SAMPLE)
        self.results("softpipe", SAMPLE, "--out", self.tmp / "out dir")
        self.assertEqual(list((self.tmp / "out dir" / "reproducers").glob("*.c")), [])

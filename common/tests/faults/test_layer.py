"""The fault layer changes what its fault says, and nothing else."""
import unittest
from concurrent.futures.process import BrokenProcessPool

from raw_gl import SIZE, run_on
from support import BUILD, FAULT_LAYER, ROOT, ProgramTest, faulty, long_run


def under(fault, function):
    return run_on(FAULT_LAYER, {"STENCIL_FAULT": fault}, function)


def increment_255_in_each_way(gl):
    def immediate():
        gl.Begin(gl.TRIANGLES)
        for corner in ((0, 0), (SIZE, 0), (0, SIZE)):
            gl.Vertex2i(*corner)
        gl.End()

    def compile_list(name, mode, body):
        gl.NewList(name, mode)
        assert gl.get(gl.LIST_INDEX) == name
        body()
        gl.EndList()

    def set_op_and_draw():
        gl.StencilOp(gl.KEEP, gl.KEEP, gl.INCR)
        immediate()

    corners = gl.ints(0, 0, SIZE, 0, 0, SIZE)
    gl.VertexPointer(2, gl.INT, 0, corners)
    gl.EnableClientState(gl.VERTEX_ARRAY)
    gl.Enable(gl.STENCIL_TEST)
    gl.ClearStencil(255)
    compile_list(1, gl.COMPILE, set_op_and_draw)
    compile_list(2, gl.COMPILE, lambda: gl.CallList(1))
    results = []
    for way in (lambda: gl.CallList(2), lambda: gl.CallLists(1, gl.UNSIGNED_BYTE, b"\1"), immediate,
                lambda: gl.Recti(0, 0, 4, 4), lambda: gl.DrawArrays(gl.TRIANGLES, 0, 3),
                lambda: gl.DrawArraysEXT(gl.TRIANGLES, 0, 3),
                lambda: gl.DrawArraysInstancedARB(gl.TRIANGLES, 0, 3, 1),
                lambda: compile_list(3, gl.COMPILE_AND_EXECUTE, immediate)):
        gl.Clear(gl.STENCIL_BUFFER_BIT)
        way()
        results.append(gl.read(gl.STENCIL_INDEX)[0])
    return set(results), gl.get(gl.STENCIL_PASS_DEPTH_PASS) == gl.INCR, gl.GetError()


def clear_under_a_mask(gl):
    gl.StencilMask(0x0f)
    results = []
    for clear in (lambda: gl.ClearBufferiv(gl.STENCIL, 0, gl.ints(0x11)),
                  lambda: gl.ClearNamedFramebufferiv(0, gl.STENCIL, 0, gl.ints(0x22))):
        clear()
        results.append(gl.read(gl.STENCIL_INDEX)[0])
    return results, gl.get(gl.STENCIL_WRITEMASK), gl.get(gl.STENCIL_CLEAR_VALUE), gl.GetError()


class Layer(ProgramTest):
    def test_a_fault_reaches_every_way_to_draw_and_no_query(self):
        self.assertEqual(under("incr-wraps", increment_255_in_each_way), ({0}, True, 0))
        for fault in ("none", "inert", "inert-rewrite"):
            self.assertEqual(under(fault, increment_255_in_each_way), ({255}, True, 0))

    def test_a_fault_reaches_direct_state_access(self):
        self.assertEqual(under("clear-ignores-mask", clear_under_a_mask), ([17, 34], 15, 0, 0))
        self.assertEqual(under("inert", clear_under_a_mask), ([1, 2], 15, 0, 0))

    def test_faults_combine_and_the_log_says_where_they_strike(self):
        log = self.tmp / "strikes"
        environment = {"STENCIL_FAULT": "clear-ignores-mask+call-refused+draw-dropped",
                       "STENCIL_FAULT_FUNCTION": "glClearNamedFramebufferiv",
                       "STENCIL_FAULT_LOG": str(log)}
        self.assertEqual(run_on(FAULT_LAYER, environment, clear_under_a_mask),
                         ([17, 17], 15, 0, 0x502))
        self.assertEqual(log.read_text().splitlines()[-2:],
                         ["clear-ignores-mask\tchanged\tglClearBufferiv",
                          "call-refused\trefused\tglClearNamedFramebufferiv"])

    def test_an_unknown_fault_is_fatal(self):
        with self.assertRaises(BrokenProcessPool):
            under("incr-warps", clear_under_a_mask)
        with self.assertRaises(BrokenProcessPool):
            under("call-dropped", clear_under_a_mask)  # with no function named

    def test_harmless_faults_leave_replays_as_they_are(self):
        for name in ("csg", "decals", "outline", "path-non-zero"):
            trace = ROOT / "traces" / "captures" / f"{name}.trace"
            plain, *layered = (
                self.run_program("stencil-replay", "run", trace, "--target", target).stdout
                for target in ("softpipe", faulty("none", "softpipe"),
                               faulty("inert-rewrite", "softpipe")))
            self.assertEqual(layered, [plain, plain], trace.name)


class Matrix(ProgramTest):
    def matrix(self, *words, status=0):
        done = self.run_program(ROOT / "ci" / "fault-matrix", "--build", BUILD, "--level", "quick",
                                "--jobs", "1", *words, status=status)
        return {row[0]: row[3:5] for row in (line.split("\t") for line in done.stdout.splitlines())}

    @long_run
    def test_quick_catches_a_fault_of_each_kind(self):
        names = ["incr-wraps", "ref-masked", "query-ops-exchanged", "bad-func-silent",
                 "early-z-drops-dpfail", "stencil-before-discard", "back-uses-front",
                 "clear-ignores-mask", "depth-clear-clears-stencil", "writes-while-disabled",
                 "blit-drops-stencil", "s8-decr-wraps", "only-sample-0-written",
                 "draw-nothing", "saturate-at-255@4", "ref-clamped-to-8-bits@16"]
        rows = self.matrix(*names)
        self.assertEqual({name: rows[name] for name in names},
                         {name: ["quick", "ok"] for name in names})

    def test_a_fault_that_gets_through_fails_the_matrix(self):
        rows = self.matrix("--preset", "softpipe", "--filter", r"\.initial\.", "blit-drops-stencil",
                           "inert", status=1)
        self.assertEqual((rows["blit-drops-stencil"], rows["inert"]),
                         (["-", "MISSED"], ["-", "ok"]))


class VerdictMatrix(ProgramTest):
    def verdicts(self, *words, status=0):
        """For each fault, the verdict of each command."""
        done = self.run_program(ROOT / "ci" / "verdict-matrix", "--build", BUILD, "--jobs", "1",
                                "--level", "quick", *words, status=status)
        table = {}
        for fault, _, command, _, verdict, _ in (
                line.split("\t") for line in done.stdout.splitlines()[1:]):
            table.setdefault(fault, {})[command] = verdict
        return table

    def test_no_command_passes_an_evasive_fault(self):
        names = ["draw-dropped", "reads-ignored", "stencil-framebuffers-unsupported"]
        commands = "suite", "run", "record", "check", "verify", "diff --target", "diff --against"
        self.assertEqual(self.verdicts("--traces", "shared-contexts", *names),
                         dict.fromkeys(names, dict.fromkeys(commands, "ok")))

    @long_run
    def test_no_command_is_alarmed_by_a_permitted_variation(self):
        commands = ("suite", "record", "check", "verify", "diff --target", "diff --against",
                    "verify +decr-wraps")
        names = ["garbage-in-new-window", "lines-shifted"]
        self.assertEqual(self.verdicts("--traces", "fixed-function", *names),
                         dict.fromkeys(names, dict.fromkeys(commands, "ok")))

    def test_a_fault_that_gets_through_fails_the_matrix(self):
        # The self-test reads stencil directly, and then these cases use another way.
        self.assertEqual(self.verdicts("--only", "suite", "--filter", r"\.disabled\.",
                                       "stencil-reads-refused", status=1),
                         {"stencil-reads-refused": {"suite": "PASSED"}})


if __name__ == "__main__":
    unittest.main()

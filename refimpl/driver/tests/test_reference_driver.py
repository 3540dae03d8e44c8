"""The reference driver does as Mesa does with the same seeded calls, wherever GL is exact."""
import ctypes
import random
import unittest

from raw_gl import SIZE, run_on
from support import BUILD

DRIVER = BUILD / "lib" / "libstencilref-gl.so"
FUNCS = range(0x200, 0x208)
OPS = (0, 0x1E00, 0x1E01, 0x1E02, 0x1E03, 0x150A, 0x8507, 0x8508)


def corners(dice):
    """A rectangle on pixel edges, of either winding, that may reach past the window."""
    (x0, x1), (y0, y1) = (dice.sample(range(-4, SIZE + 5), 2) for _ in range(2))
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def draw_polygon(gl, dice):
    mode, order = dice.choice([
        (gl.QUADS, "0123"), (gl.POLYGON, "0123"), (gl.TRIANGLE_FAN, "0123"),
        (gl.TRIANGLE_STRIP, "0132"), (gl.QUAD_STRIP, "0132"), (gl.TRIANGLES, "012023")])
    box, depth = corners(dice), dice.randrange(-5, 6) / 4.5
    numbers = [float(n) for i in order for n in (*box[int(i)], depth)]
    gl.Color4ub(*dice.choices((0, 16, 100, 255), k=4))
    vertices = (ctypes.c_float * len(numbers))(*numbers)
    gl.VertexPointer(3, gl.FLOAT, 0, vertices)
    gl.EnableClientState(gl.VERTEX_ARRAY)
    way = dice.randrange(3)
    if way == 0:
        gl.DrawArrays(mode, 0, len(order))
    elif way == 1:
        gl.DrawElements(mode, len(order), gl.UNSIGNED_BYTE, bytes(range(len(order))))
    else:
        gl.Begin(mode)
        for i in range(0, len(numbers), 3):
            gl.Vertex3f(*numbers[i:i + 3])
        gl.End()


def set_state(gl, dice):
    mask, face = dice.choice((255, dice.getrandbits(9))), dice.choice((gl.FRONT, gl.BACK))
    dice.choice([
        lambda: gl.StencilFunc(dice.choice(FUNCS), dice.randrange(-3, 270), mask),
        lambda: gl.StencilOp(*dice.choices(OPS, k=3)),
        lambda: gl.StencilOpSeparateATI(face, *dice.choices(OPS, k=3)),
        lambda: gl.StencilMask(mask),
        lambda: gl.ClearStencil(dice.randrange(-300, 300)),
        lambda: gl.DepthFunc(dice.choice((gl.LESS, gl.GEQUAL, gl.ALWAYS))),
        lambda: gl.DepthMask(dice.randrange(2)),
        lambda: gl.ColorMask(*dice.choices((0, 1, 1), k=4)),
        lambda: gl.AlphaFunc(dice.choice(FUNCS), 0.25),
        lambda: gl.LogicOp(gl.CLEAR + dice.randrange(16)),
        lambda: gl.BlendFunc(*dice.choices((gl.ZERO, gl.ONE), k=2)),
        lambda: gl.CullFace(face),
        lambda: gl.FrontFace(dice.choice((gl.CW, gl.CCW))),
        lambda: gl.Scissor(*(dice.randrange(-2, SIZE) for _ in range(4))),
        lambda: gl.PolygonStipple(dice.randbytes(128)),
        lambda: gl.ClipPlane(gl.CLIP_PLANE1, (ctypes.c_double * 4)(0, 1, 0, -dice.randrange(SIZE))),
        lambda: gl.Enable(gl.STENCIL_TEST),
        *[lambda: dice.choice((gl.Enable, gl.Disable, gl.Disable))(dice.choice((
            gl.STENCIL_TEST, gl.DEPTH_TEST, gl.SCISSOR_TEST, gl.CULL_FACE, gl.ALPHA_TEST, gl.BLEND,
            gl.COLOR_LOGIC_OP, gl.POLYGON_STIPPLE, gl.CLIP_PLANE1)))] * 6,
    ])()


def draws(gl, seed):
    dice = random.Random(seed)
    gl.Disable(gl.DITHER)
    for _ in range(150):
        in_list = dice.randrange(4) == 0
        if in_list:
            gl.NewList(7, dice.choice((gl.COMPILE, gl.COMPILE_AND_EXECUTE)))
        # Pushes are not nested: Mesa 22.3 forgets changes made under an inner one.
        pushed = dice.choice((0, 0, 0, gl.STENCIL_BUFFER_BIT, gl.ENABLE_BIT | gl.SCISSOR_BIT,
                              gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT))
        gl.PushAttrib(pushed)
        for _ in range(4):
            set_state(gl, dice)
        if dice.randrange(8) == 0:
            gl.Clear(dice.choice((gl.STENCIL_BUFFER_BIT, gl.DEPTH_BUFFER_BIT, gl.COLOR_BUFFER_BIT)))
        draw_polygon(gl, dice)
        gl.PopAttrib()
        if in_list:
            gl.EndList()
            gl.CallList(7)
        yield gl.GetError(), gl.read(gl.STENCIL_INDEX), gl.read(gl.RGBA, 4)


def transfers(gl, seed):
    dice = random.Random(seed)
    types = (gl.UNSIGNED_BYTE, gl.UNSIGNED_SHORT, gl.SHORT, gl.UNSIGNED_INT, gl.INT)
    for _ in range(100):
        gl.PushClientAttrib(gl.CLIENT_PIXEL_STORE_BIT)
        for side in ("PACK_", "UNPACK_"):
            for name, values in (("ALIGNMENT", (1, 2, 4, 8)), ("ROW_LENGTH", (0, 19)),
                                 ("SKIP_ROWS", (0, 2)), ("SWAP_BYTES", (0, 1))):
                gl.PixelStorei(getattr(gl, side + name), dice.choice(values))
        gl.StencilMask(dice.choice((255, 0x3c)))
        gl.RasterPos2i(dice.randrange(1, SIZE), dice.randrange(1, SIZE))
        size = dice.randrange(1, 12), dice.randrange(1, 12)
        if dice.randrange(3):
            gl.DrawPixels(*size, gl.STENCIL_INDEX, dice.choice(types), dice.randbytes(2000))
        else:
            gl.CopyPixels(3, 4, *size, gl.STENCIL)
        # Only for reads, and within 8 bits: Mesa 22.3 ignores these in glDrawPixels.
        gl.PushAttrib(gl.PIXEL_MODE_BIT)
        for name, value in dice.choice(([], [(gl.INDEX_SHIFT, -2), (gl.INDEX_OFFSET, 5)])):
            gl.PixelTransferi(name, value)
        memory = ctypes.create_string_buffer(2000)
        gl.ReadPixels(9, 8, *size, gl.STENCIL_INDEX, dice.choice(types), memory)
        gl.PopAttrib()
        gl.PopClientAttrib()
        yield gl.GetError(), memory.raw, gl.read(gl.STENCIL_INDEX)


def render_modes(gl, _):
    hits, values = gl.ints(*[0] * 16), (ctypes.c_float * 16)()
    gl.SelectBuffer(16, hits)
    gl.FeedbackBuffer(16, getattr(gl, "2D"), values)
    for mode in (gl.SELECT, gl.FEEDBACK):
        gl.RenderMode(mode)
        for name, x in ((5, 4), (6, -9), (7, 8)):
            gl.PushName(name)
            gl.Begin(gl.POINTS)
            gl.Vertex2i(x, 16)
            gl.End()
        # Depths are left out, since their rounding is open.
        yield gl.RenderMode(gl.RENDER), hits[0], hits[3:5], hits[7:10], values[:]
    yield gl.GetError(), gl.read(gl.RGBA, 4)


def collect(gl, steps, seed):
    return list(steps(gl, seed))


def stencil_bits(gl):
    return gl.get(gl.STENCIL_BITS)


class AgainstMesa(unittest.TestCase):
    def compare(self, steps, seeds):
        for seed in seeds:
            ours, mesa = (run_on(library, {}, collect, steps, seed)
                          for library in (DRIVER, "libEGL.so.1"))
            self.assertGreater(len({repr(step) for step in mesa}), len(mesa) / 5)
            for index, (left, right) in enumerate(zip(ours, mesa, strict=True)):
                self.assertEqual([a == b for a, b in zip(left, right)], [True] * len(right),
                                 f"seed {seed}, step {index}")

    def test_draws(self):
        self.compare(draws, range(6))

    def test_pixel_transfers(self):
        self.compare(transfers, range(3))

    def test_selection_and_feedback(self):
        self.compare(render_modes, [0])


class Depth(unittest.TestCase):
    def test_the_environment_sets_the_bits(self):
        for bits in (1, 11, 16):
            self.assertEqual(run_on(DRIVER, {"STENCILREF_BITS": str(bits)}, stencil_bits), bits)

    def test_a_bad_depth_is_refused(self):
        for bits in ("17", "-1", "eight", ""):
            with self.assertRaises(AssertionError):
                run_on(DRIVER, {"STENCILREF_BITS": bits}, stencil_bits)


if __name__ == "__main__":
    unittest.main()

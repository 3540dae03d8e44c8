"""Each permitted variation changes what an application sees, in the way that it says."""
import ctypes
import unittest

from raw_gl import SIZE, run_on
from support import FAULT_LAYER, ProgramTest

VERTEX = "void main() { gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex; }"


def pointer(function):
    function.restype = ctypes.c_void_p
    return lambda *values: ctypes.c_void_p(function(*values))


def switch_context(gl, api, *attributes):
    """Makes a new context current on the same window. Returns a function that switches back."""
    egl = gl.egl
    display, old = pointer(egl.eglGetCurrentDisplay)(), pointer(egl.eglGetCurrentContext)()
    surface = pointer(egl.eglGetCurrentSurface)(gl.EGL_DRAW)
    assert egl.eglBindAPI(api)
    new = pointer(egl.eglCreateContext)(display, None, None, gl.ints(*attributes, gl.EGL_NONE))
    assert egl.eglMakeCurrent(display, surface, surface, new)
    return lambda: egl.eglMakeCurrent(display, surface, surface, old)


def use_es3(gl):
    switch_context(gl, gl.EGL_OPENGL_ES_API, gl.EGL_CONTEXT_MAJOR_VERSION, 3)


def answer(gl, function, *arguments):
    value = gl.ints(0)
    function(*arguments, value)
    return value[0]


def attach(gl, point, layout, samples=0):
    image = answer(gl, gl.GenRenderbuffers, 1)
    gl.BindRenderbuffer(gl.RENDERBUFFER, image)
    gl.RenderbufferStorageMultisample(gl.RENDERBUFFER, samples, layout, SIZE, SIZE)
    gl.FramebufferRenderbuffer(gl.FRAMEBUFFER, point, gl.RENDERBUFFER, image)
    return image


def framebuffer(gl, layout=None, samples=0):
    name = answer(gl, gl.GenFramebuffers, 1)
    gl.BindFramebuffer(gl.FRAMEBUFFER, name)
    attach(gl, gl.COLOR_ATTACHMENT0, gl.RGBA8, samples)
    attach(gl, gl.STENCIL_ATTACHMENT, layout or gl.DEPTH24_STENCIL8, samples)
    return name


def stencil(gl):
    return set(gl.read(gl.STENCIL_INDEX))


def replace_with(gl, value):
    gl.Enable(gl.STENCIL_TEST)
    gl.StencilFunc(gl.ALWAYS, value, 0xff)
    gl.StencilOp(gl.KEEP, gl.KEEP, gl.REPLACE)


def compile_shader(gl, kind, source):
    shader = gl.CreateShader(kind)
    gl.ShaderSource(shader, 1, (ctypes.c_char_p * 1)(source.encode()), None)
    gl.CompileShader(shader)
    return shader


def compiles(gl, source):
    shader = compile_shader(gl, gl.FRAGMENT_SHADER, source + " void main() {}")
    return answer(gl, gl.GetShaderiv, shader, gl.COMPILE_STATUS)


def depth_drawn(gl, source, z):
    program = gl.CreateProgram()
    gl.AttachShader(program, compile_shader(gl, gl.VERTEX_SHADER, source))
    gl.LinkProgram(program)
    gl.UseProgram(program)
    gl.Enable(gl.DEPTH_TEST)
    gl.DepthFunc(gl.ALWAYS)
    gl.Begin(gl.TRIANGLES)
    for x, y in (0.0, 0.0), (30.0, 0.0), (0.0, 30.0):
        gl.Vertex3f(x, y, z)
    gl.End()
    depth = ctypes.c_float()
    gl.ReadPixels(1, 1, 1, 1, gl.DEPTH_COMPONENT, gl.FLOAT, ctypes.byref(depth))
    assert abs(depth.value - (z + 1) / 2) < 1e-5
    return depth.value


def count(gl, target):
    query = answer(gl, gl.GenQueries, 1)
    gl.BeginQuery(target, query)
    gl.Recti(0, 0, 4, 4)
    gl.EndQuery(target)
    return answer(gl, gl.GetQueryObjectiv, query, gl.QUERY_RESULT)


def offers(gl, extension):
    get = ctypes.CFUNCTYPE(ctypes.c_char_p)(gl.egl.eglGetProcAddress(b"glGetStringi"))
    return extension.encode() in [get(gl.EXTENSIONS, i) for i in range(gl.get(gl.NUM_EXTENSIONS))]


def columns_past_a_centre(gl):
    gl.Clear(gl.COLOR_BUFFER_BIT)
    gl.Rectf(0.0, 0.0, 4.49, 1.0)
    return gl.read(gl.RED).count(255)


VARIATIONS = {}


def gives(sound, varied):
    """The function is named after its variation."""
    def register(function):
        VARIATIONS[function.__name__.replace("_", "-")] = function, sound, varied
        return function
    return register


@gives(({7}, {255}, {9}), ({0}, {255}, {7}))
def unshared_window_stencil(gl):
    gl.ClearStencil(7)
    gl.ClearColor(1.0, 0.0, 0.0, 0.0)
    gl.Clear(gl.STENCIL_BUFFER_BIT | gl.COLOR_BUFFER_BIT)
    switch_back = switch_context(gl, gl.EGL_OPENGL_API)
    seen = stencil(gl), set(gl.read(gl.RED))
    gl.ClearStencil(9)
    gl.Clear(gl.STENCIL_BUFFER_BIT)
    switch_back()
    return *seen, stencil(gl)


GARBAGE = {0xa7, 0x3c, 0xd1}


@gives({0}, GARBAGE)
def garbage_in_new_storage(gl):
    framebuffer(gl)
    return stencil(gl)


@gives({0}, GARBAGE)
def garbage_in_new_window(gl):
    egl, config = gl.egl, ctypes.c_void_p()
    display = pointer(egl.eglGetCurrentDisplay)()
    egl.eglChooseConfig(display, gl.ints(gl.EGL_SURFACE_TYPE, gl.EGL_PBUFFER_BIT,
                                         gl.EGL_STENCIL_SIZE, 8, gl.EGL_NONE),
                        ctypes.byref(config), 1, gl.ints(0))
    surface = pointer(egl.eglCreatePbufferSurface)(
        display, config, gl.ints(gl.EGL_WIDTH, SIZE, gl.EGL_HEIGHT, SIZE, gl.EGL_NONE))
    context = pointer(egl.eglCreateContext)(display, None, None, None)
    assert egl.eglMakeCurrent(display, surface, surface, context)
    return stencil(gl)


@gives({0}, GARBAGE)
def garbage_after_invalidation(gl):
    gl.InvalidateFramebuffer(gl.FRAMEBUFFER, 2, gl.ints(gl.DEPTH, gl.STENCIL))
    return stencil(gl)


@gives([True, True], [False, True])
def optional_formats_unsupported(gl):
    return [framebuffer(gl, layout) and
            gl.CheckFramebufferStatus(gl.FRAMEBUFFER) == gl.FRAMEBUFFER_COMPLETE
            for layout in (gl.STENCIL_INDEX4, gl.STENCIL_INDEX8)]


@gives([{1}, {1}], [{4}, {4}])
def resolve_takes_last_sample(gl):
    resolved = []
    gl.Enable(gl.SAMPLE_MASK)
    for layout in gl.DEPTH24_STENCIL8, gl.STENCIL_INDEX8:
        single = framebuffer(gl, layout)
        framebuffer(gl, layout, 4)
        for sample in range(4):
            gl.SampleMaski(0, 1 << sample)
            replace_with(gl, sample + 1)
            gl.Recti(0, 0, SIZE, SIZE)
        gl.BindFramebuffer(gl.DRAW_FRAMEBUFFER, single)
        gl.BlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, gl.STENCIL_BUFFER_BIT, gl.NEAREST)
        gl.BindFramebuffer(gl.FRAMEBUFFER, single)
        resolved.append(stencil(gl))
    return resolved


@gives((5, 8), (6, 8))
def lines_shifted(gl):
    gl.Begin(gl.LINES)
    gl.Vertex2f(2.0, 5.5)
    gl.Vertex2f(10.0, 5.5)
    gl.End()
    return gl.read(gl.RED).index(255) // SIZE, gl.read(gl.RED).count(255)


@gives(4, 5)
def edges_shifted(gl):
    return columns_past_a_centre(gl)


@gives((4, 4), (4, 5))
def edges_follow_stencil_test(gl):
    without = columns_past_a_centre(gl)
    gl.Enable(gl.STENCIL_TEST)
    return without, columns_past_a_centre(gl)


@gives(False, True)
def coarser_depth(gl):
    return depth_drawn(gl, VERTEX, 0.25) == depth_drawn(gl, VERTEX, 0.25 + 2 ** -17)


@gives([True, True], [False, True])
def depth_varies_by_shader(gl):
    return [depth_drawn(gl, source, 0.25) == depth_drawn(gl, source + " ", 0.25)
            for source in (VERTEX, "#version 120\ninvariant gl_Position; " + VERTEX)]


@gives(0x500, 0x502)
def other_error_of_two(gl):
    framebuffer(gl)
    gl.BindFramebuffer(gl.READ_FRAMEBUFFER, 0)
    gl.BlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, gl.STENCIL_BUFFER_BIT, gl.KEEP)
    return gl.GetError()


@gives(True, False)
def initial_masks_32_bits(gl):
    return gl.get(gl.STENCIL_WRITEMASK) == 0xff


@gives(0x7fffffff, -1)
def mask_queries_unclamped(gl):
    gl.StencilMask(-1)
    return gl.get(gl.STENCIL_WRITEMASK)


@gives(0x1234, 0x34)
def clear_value_kept_masked(gl):
    gl.ClearStencil(0x1234)
    return gl.get(gl.STENCIL_CLEAR_VALUE)


@gives([1, 1], [0, 1])
def sampler_precision_refused(gl):
    return [compiles(gl, f"#version 150\nuniform highp {kind} a;") for kind in ("sampler2D", "int")]


@gives([1, 1], [0, 1])
def core_refuses_old_glsl(gl):
    switch_context(gl, gl.EGL_OPENGL_API, gl.EGL_CONTEXT_MAJOR_VERSION, 3,
                   gl.EGL_CONTEXT_MINOR_VERSION, 3)
    return [compiles(gl, f"#version {version}\n") for version in (130, 140)]


@gives((True, 16, 1), (False, 0, 1))
def no_occlusion_counter_bits(gl):
    return (answer(gl, gl.GetQueryiv, gl.SAMPLES_PASSED, gl.QUERY_COUNTER_BITS) > 0,
            count(gl, gl.SAMPLES_PASSED), count(gl, gl.ANY_SAMPLES_PASSED))


@gives((0, 0), (1, 0))
def conservative_queries_pass(gl):
    gl.Enable(gl.STENCIL_TEST)
    gl.StencilFunc(gl.NEVER, 0, 0)
    return count(gl, gl.ANY_SAMPLES_PASSED_CONSERVATIVE), count(gl, gl.ANY_SAMPLES_PASSED)


@gives([32, 0], [64, 0])
def counts_whole_fragments(gl):
    framebuffer(gl, samples=4)
    gl.Enable(gl.SAMPLE_MASK)
    counts = []
    for mask in 0b0110, 0:
        gl.SampleMaski(0, mask)
        counts.append(count(gl, gl.SAMPLES_PASSED))
    return counts


@gives((True, 0), (False, 0x500))
def es_cannot_read_stencil(gl):
    use_es3(gl)
    stencil(gl)
    return offers(gl, "GL_NV_read_stencil"), gl.GetError()


@gives((False, 0x500, False), (True, 0, True))
def offers_extended_ops(gl):
    gl.StencilOp(gl.KEEP, gl.KEEP, gl.EQUIV)
    return (offers(gl, "GL_AMD_stencil_operation_extended"), gl.GetError(),
            gl.get(gl.STENCIL_BACK_PASS_DEPTH_PASS) == gl.EQUIV)


@gives((False, False, {0}), (True, True, {5}))
def offers_separate_depth_stencil(gl):
    use_es3(gl)
    framebuffer(gl, gl.STENCIL_INDEX8)
    attach(gl, gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT16)
    complete = gl.CheckFramebufferStatus(gl.FRAMEBUFFER) == gl.FRAMEBUFFER_COMPLETE
    gl.ClearStencil(5)
    gl.Clear(gl.STENCIL_BUFFER_BIT)
    gl.FramebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, 0)
    return offers(gl, "GL_EXT_separate_depth_stencil"), complete, stencil(gl)


def under(fault, function):
    return run_on(FAULT_LAYER, {"STENCIL_FAULT": fault, "GALLIUM_DRIVER": "llvmpipe"}, function)


class Permitted(ProgramTest):
    def test_each_variation_changes_what_it_says(self):
        rows = [line.split("\t") for line in self.run_program("list-faults").stdout.splitlines()]
        self.assertEqual({row[0] for row in rows if row[1] == "permitted"}, set(VARIATIONS))
        for name, (function, *expected) in VARIATIONS.items():
            with self.subTest(name):
                self.assertEqual([under(fault, function) for fault in ("none", name)], expected)


if __name__ == "__main__":
    unittest.main()

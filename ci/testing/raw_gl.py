"""Plain GL 1.x calls on any EGL library, for tests of the drivers that we build ourselves."""
import ctypes
import multiprocessing
import os
import re
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

SIZE = 32
HEADERS = "".join(Path("/usr/include", name).read_text(errors="replace")
                  for name in ("GL/gl.h", "GL/glext.h", "EGL/egl.h", "EGL/eglext.h"))
CONSTANTS = {name: int(value, 0) for name, value in
             re.findall(r"#define\s+(E?GL_\w+)\s+(0x[0-9A-Fa-f]+|[1-9]\d*|0)\b", HEADERS)}


class Gl:
    """gl.Name(...) calls glName, and gl.NAME is GL_NAME. A float is passed as a GLfloat."""

    def __init__(self, library):
        egl = self.egl = ctypes.CDLL(str(library))
        for name in ("GetProcAddress", "GetDisplay", "CreateContext", "CreatePbufferSurface"):
            getattr(egl, "egl" + name).restype = ctypes.c_void_p
        display, config = ctypes.c_void_p(egl.eglGetDisplay(None)), ctypes.c_void_p()
        assert egl.eglInitialize(display, None, None) and egl.eglBindAPI(self.EGL_OPENGL_API)
        wanted = self.ints(self.EGL_SURFACE_TYPE, self.EGL_PBUFFER_BIT, self.EGL_RENDERABLE_TYPE,
                           self.EGL_OPENGL_BIT, self.EGL_DEPTH_SIZE, 24, self.EGL_STENCIL_SIZE, 1,
                           self.EGL_ALPHA_SIZE, 8, self.EGL_NONE)
        assert egl.eglChooseConfig(display, wanted, ctypes.byref(config), 1, self.ints(0))
        size = self.ints(self.EGL_WIDTH, SIZE, self.EGL_HEIGHT, SIZE, self.EGL_NONE)
        surface = ctypes.c_void_p(egl.eglCreatePbufferSurface(display, config, size))
        context = ctypes.c_void_p(egl.eglCreateContext(display, config, None, None))
        assert egl.eglMakeCurrent(display, surface, surface, context)
        self.Translatef(-1.0, -1.0, 0.0)
        self.Scalef(2 / SIZE, 2 / SIZE, 1.0)
        self.Clear(self.COLOR_BUFFER_BIT | self.DEPTH_BUFFER_BIT | self.STENCIL_BUFFER_BIT)

    def __getattr__(self, name):
        for constant in (name, "GL_" + name):
            if constant in CONSTANTS:
                return CONSTANTS[constant]
        function = ctypes.CFUNCTYPE(ctypes.c_int)(self.egl.eglGetProcAddress(b"gl" + name.encode()))
        return lambda *values: function(
            *(ctypes.c_float(value) if isinstance(value, float) else value for value in values))

    @staticmethod
    def ints(*values):
        return (ctypes.c_int * len(values))(*values)

    def get(self, name):
        values = self.ints(*[0] * 16)
        self.GetIntegerv(name, values)
        return values[0]

    def read(self, layout, size=1):
        """The whole window, in unsigned bytes."""
        pixels = ctypes.create_string_buffer(SIZE * SIZE * size)
        self.ReadPixels(0, 0, SIZE, SIZE, layout, self.UNSIGNED_BYTE, pixels)
        return pixels.raw


def _run(library, environment, function, arguments):
    os.environ.update(EGL_PLATFORM="surfaceless", LIBGL_ALWAYS_SOFTWARE="1",
                      GALLIUM_DRIVER="softpipe")
    os.environ.update(environment)
    return function(Gl(library), *arguments)


def run_on(library, environment, function, *arguments):
    """function(gl, *arguments) in a new process, with window coordinates. Mesa is softpipe."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(_run, library, environment, function, arguments).result()

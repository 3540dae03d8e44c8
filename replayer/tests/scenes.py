"""Pieces of traces, and a test class that replays them. Rectangles are in pixels, on 32 x 32."""
import json
import zlib

from support import ProgramTest
from tracefile import GL, Address, Trace, floats

SIZE = 32
DISPLAY, CONFIG, CONTEXT, WINDOW = Address(0x10), Address(0x20), Address(0x30), 0x40
EGL_NONE = 0x3038
ES_VERTEX = "attribute vec4 position; void main() { gl_Position = position; }"


def glx(version=6, attributes=(), config=(12, 24, 13, 8)):
    """A trace with a desktop context current on a window."""
    trace = Trace(version)
    trace.glXChooseFBConfig(DISPLAY, 0, [*config, 0], [1], result=[CONFIG])
    trace.glXCreateContextAttribsARB(DISPLAY, CONFIG, None, True, [*attributes, 0], result=CONTEXT)
    trace.glXMakeCurrent(DISPLAY, WINDOW, CONTEXT, result=True)
    trace.glViewport(0, 0, SIZE, SIZE)
    return trace


def core(major=3, minor=3):
    trace = glx(attributes=(0x2091, major, 0x2092, minor))
    trace.glGenVertexArrays(1, [9])
    trace.glBindVertexArray(9)
    return trace


def es(major=2, samples=0):
    trace = Trace()
    trace.eglChooseConfig(DISPLAY, [0x3025, 16, 0x3026, 1, 0x3031, samples, EGL_NONE], [CONFIG], 1,
                          [1], result=1)
    trace.eglCreateContext(DISPLAY, CONFIG, None, [0x3098, major, EGL_NONE], result=CONTEXT)
    trace.eglCreateWindowSurface(DISPLAY, CONFIG, Address(1), None, result=Address(WINDOW))
    trace.eglMakeCurrent(DISPLAY, Address(WINDOW), Address(WINDOW), CONTEXT, result=1)
    trace.glViewport(0, 0, SIZE, SIZE)
    return trace


def corners(left, bottom, right, top):
    """A triangle strip in clip space."""
    return [2 * value / SIZE - 1 for y in (bottom, top) for x in (left, right) for value in (x, y)]


def replace_with(trace, value):
    trace.glEnable(GL.STENCIL_TEST)
    trace.glStencilFunc(GL.ALWAYS, value, 0xff)
    trace.glStencilOp(GL.KEEP, GL.KEEP, GL.REPLACE)


def rectangle(trace, *box):
    strip = corners(*box)
    return trace.glRectf(*strip[:2], *strip[6:])


def client_strip(trace, *box):
    """Draws through attribute 0, from the program's own memory."""
    trace.glEnableVertexAttribArray(0)
    trace.glVertexAttribPointer(0, 2, GL.FLOAT, False, 0, floats(*corners(*box)))
    return trace.glDrawArrays(GL.TRIANGLE_STRIP, 0, 4)


def clear_to(trace, value):
    trace.glClearStencil(value)
    return trace.glClear(GL.STENCIL_BUFFER_BIT)


def program(trace, vertex, fragment, name=70):
    """Builds and uses one. Returns the call that compiles the fragment shader."""
    trace.glCreateProgram(result=name)
    for shader, kind, source in ((name + 1, GL.VERTEX_SHADER, vertex),
                                 (name + 2, GL.FRAGMENT_SHADER, fragment)):
        trace.glCreateShader(kind, result=shader)
        trace.glShaderSource(shader, 1, [source], None)
        compiled = trace.glCompileShader(shader)
        trace.glAttachShader(name, shader)
    trace.glBindAttribLocation(name, 0, "position")
    trace.glLinkProgram(name)
    trace.glUseProgram(name)
    return compiled


def es_program(trace):
    program(trace, ES_VERTEX,
            "precision mediump float; void main() { gl_FragColor = vec4(0.2, 0.4, 0.6, 1.0); }")


def white_program(trace):
    """Builds on desktop GL and on ES."""
    program(trace, ES_VERTEX, "void main() { gl_FragColor = vec4(1.0); }")


def framebuffer(trace, name=5, size=SIZE, samples=0, colour_size=None):
    """Binds a new one. Its stencil is the renderbuffer name + 1."""
    trace.glGenFramebuffers(1, [name])
    trace.glBindFramebuffer(GL.FRAMEBUFFER, name)
    trace.glGenRenderbuffers(2, [name, name + 1])
    for image, kind, side, points in (
            (name, GL.RGBA8, colour_size or size, [GL.COLOR_ATTACHMENT0]),
            (name + 1, GL.DEPTH24_STENCIL8, size, [GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT])):
        trace.glBindRenderbuffer(GL.RENDERBUFFER, image)
        if samples:
            trace.glRenderbufferStorageMultisample(GL.RENDERBUFFER, samples, kind, side, side)
        else:
            trace.glRenderbufferStorage(GL.RENDERBUFFER, kind, side, side)
        for point in points:
            last = trace.glFramebufferRenderbuffer(GL.FRAMEBUFFER, point, GL.RENDERBUFFER, image)
    return last


def picture(*layers, width=SIZE, height=SIZE):
    """What `run` must report for (value, left, bottom, right, top) painted in turn over zeros."""
    rows = [bytearray(width) for _ in range(height)]
    for value, left, bottom, right, top in layers:
        for row in rows[bottom:top]:
            row[left:right] = bytes([value]) * (right - left)
    pixels = b"".join(reversed(rows))
    return width, height, f"{zlib.crc32(pixels):08x}", len(pixels) - pixels.count(0)


def filled(value, width=SIZE, height=SIZE):
    return picture((value, 0, 0, width, height), width=width, height=height)


class ReplayTest(ProgramTest):
    def replay_program(self, *arguments, **options):
        return self.run_program("stencil-replay", *arguments, **options)

    def replay(self, trace, *options, status=0, target="llvmpipe"):
        """The JSON of `run`, with "stencil" added: from each call to what picture() gives."""
        path = trace.save(self.tmp / "test.trace") if isinstance(trace, Trace) else trace
        result = json.loads(self.replay_program("run", path, "--json", "--target", target, *options,
                                                status=status).stdout)
        result["stencil"] = {c["call"]: (c["width"], c["height"], c["crc32"], c["nonzero"])
                             for c in result["checkpoints"]}
        return result

    def expect(self, trace, pictures, *options, **keywords):
        """Asserts the stencil after some calls, in a replay with no problem at all."""
        result = self.replay(trace, "--at", ",".join(map(str, pictures)), *options, **keywords)
        self.assertEqual(result["problems"], [])
        self.assertEqual(result["stencil"], pictures)
        return result

    def expect_errors(self, trace, errors, *options, **keywords):
        """Asserts a replay that cannot be trusted, for just these calls and words."""
        result = self.replay(trace, *options, status=1, **keywords)
        found = {p["call"]: p["message"] for p in result["problems"] if p["severity"] != "note"}
        self.assertEqual(sorted(found), sorted(errors), found)
        for call, words in errors.items():
            self.assertIn(words, found[call])
        self.assertFalse(result["trusted"])
        return result

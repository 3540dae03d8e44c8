"""Calls that name their framebuffer or texture, rather than using the bound one."""
from scenes import (DISPLAY, SIZE, WINDOW, clear_to, filled, framebuffer, glx, picture, rectangle,
                    replace_with)
from tracefile import GL
from verdicts import VerdictTest

PACKED, POINT = GL.DEPTH24_STENCIL8, GL.DEPTH_STENCIL_ATTACHMENT


def named_clear(trace, name, value):
    return trace.glClearNamedFramebufferiv(name, GL.STENCIL, 0, [value])


class NamedFramebuffers(VerdictTest):
    def scene(self):
        trace = glx()
        framebuffer(trace, size=40)
        framebuffer(trace, name=8, size=16)
        trace.glBindFramebuffer(GL.FRAMEBUFFER, 0)
        self.pictures = {clear_to(trace, 1): filled(1)}
        self.cleared = named_clear(trace, 5, 9)
        trace.glClearNamedFramebufferfv(5, GL.DEPTH, 0, [0.5])
        self.blitted = trace.glBlitNamedFramebuffer(5, 8, 0, 0, 4, 4, 2, 2, 6, 6,
                                                    GL.STENCIL_BUFFER_BIT, GL.NEAREST)
        self.pictures[self.cleared] = filled(9, 40, 40)
        self.pictures[self.blitted] = picture((9, 2, 2, 6, 6), width=16, height=16)
        replace_with(trace, 3)
        self.pictures[rectangle(trace, 0, 0, 4, 4)] = picture((1, 0, 0, SIZE, SIZE),
                                                              (3, 0, 0, 4, 4))
        trace.glBindFramebuffer(GL.FRAMEBUFFER, 8)
        self.pictures[trace.glClearNamedFramebufferfi(0, GL.DEPTH_STENCIL, 0, 1.0, 7)] = filled(7)
        self.pictures[clear_to(trace, 2)] = filled(2, 16, 16)
        trace.glXSwapBuffers(DISPLAY, WINDOW)
        return trace

    def test_a_checkpoint_is_of_the_framebuffer_that_the_call_wrote(self):
        self.assertEqual(self.replay(self.scene())["stencil"], self.pictures)

    def test_correct_drivers_pass(self):
        self.all_pass(self.scene())

    def test_a_write_to_the_bound_framebuffer_is_named(self):
        also = "call-overwrites-stencil,env:STENCIL_FAULT_FUNCTION=glClearNamedFramebufferiv"
        self.all_name(self.scene(), {"named-clear-goes-to-bound": (self.cleared, "ClearNamed"),
                                     also: (self.cleared, "ClearNamed"),
                                     "named-blit-goes-to-bound": (self.blitted, "BlitNamed")})

    def test_two_framebuffers_may_share_their_stencil(self):
        trace = glx()
        framebuffer(trace)
        trace.glCreateFramebuffers(1, [9])
        trace.glNamedFramebufferRenderbuffer(9, POINT, GL.RENDERBUFFER, 6)
        trace.glClear(GL.COLOR_BUFFER_BIT)
        named_clear(trace, 9, 4)
        replace_with(trace, 3)
        rectangle(trace, 0, 0, 4, 4)
        self.all_pass(trace, ["llvmpipe"])


class Storage(VerdictTest):
    """Each image is attached to a framebuffer that is never bound, and cleared."""

    def setUp(self):
        super().setUp()
        self.trace, self.pictures, self.name = glx(), {}, 10

    def new_name(self):
        self.name += 1
        return self.name

    def clear(self, attach, *arguments, size=(8, 4)):
        name = self.new_name()
        self.trace.glCreateFramebuffers(1, [name])
        self.trace.call(attach, name, POINT, *arguments)
        self.pictures[named_clear(self.trace, name, name)] = filled(name, *size)

    def check(self):
        self.assertEqual(self.replay(self.trace)["stencil"], self.pictures)
        self.all_pass(self.trace, ["llvmpipe"])

    def test_texture_storage_for_every_target(self):
        for target, kind, sizes, level, layer, size in (
                (GL.TEXTURE_1D, "1D", (2, PACKED, 16), 1, None, (8, 1)),
                (GL.TEXTURE_1D_ARRAY, "2D", (2, PACKED, 16, 3), 1, 2, (8, 1)),
                (GL.TEXTURE_2D, "2D", (2, GL.DEPTH32F_STENCIL8, 16, 8), 1, None, (8, 4)),
                (GL.TEXTURE_RECTANGLE, "2D", (1, PACKED, 8, 4), 0, None, (8, 4)),
                (GL.TEXTURE_CUBE_MAP, "2D", (2, PACKED, 16, 16), 1, 3, (8, 8)),
                (GL.TEXTURE_2D_ARRAY, "3D", (2, PACKED, 16, 8, 3), 1, 2, (8, 4)),
                (GL.TEXTURE_CUBE_MAP_ARRAY, "3D", (1, PACKED, 8, 8, 12), 0, 7, (8, 8)),
                (GL.TEXTURE_2D_MULTISAMPLE, "2DMultisample", (4, PACKED, 8, 4, True), 0, None,
                 (8, 4)),
                (GL.TEXTURE_2D_MULTISAMPLE_ARRAY, "3DMultisample", (4, PACKED, 8, 4, 3, True), 0, 2,
                 (8, 4))):
            for way in "created", "bound", "EXT":
                name = self.new_name()
                if way == "created":
                    self.trace.glCreateTextures(target, 1, [name])
                    self.trace.glBindTextureUnit(2, name)
                else:
                    self.trace.glGenTextures(1, [name])
                    self.trace.glBindMultiTextureEXT(GL.TEXTURE1, target, name)
                if way == "EXT":
                    self.trace.call(f"glTextureStorage{kind}EXT", name, target, *sizes)
                else:
                    self.trace.call(f"glTextureStorage{kind}", name, *sizes)
                if layer is not None:
                    self.clear("glNamedFramebufferTextureLayer", name, level, layer, size=size)
                if way == "created" or layer is None:
                    self.clear("glNamedFramebufferTexture", name, level, size=size)
        self.check()

    def test_mutable_textures_and_renderbuffers(self):
        data = 0, GL.DEPTH_STENCIL, GL.UNSIGNED_INT_24_8, None
        trace = self.trace
        trace.glGenTextures(4, [1, 2, 3, 4])
        trace.glTextureImage2DEXT(1, GL.TEXTURE_2D, 0, PACKED, 8, 4, *data)
        self.clear("glNamedFramebufferTexture2DEXT", GL.TEXTURE_2D, 1, 0)
        trace.glBindMultiTextureEXT(GL.TEXTURE3, GL.TEXTURE_2D_ARRAY, 2)
        trace.glMultiTexImage3DEXT(GL.TEXTURE3, GL.TEXTURE_2D_ARRAY, 0, PACKED, 8, 4, 2, *data)
        self.clear("glNamedFramebufferTextureLayer", 2, 0, 1)
        for face in range(6):
            trace.glTextureImage2DEXT(3, GL.TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, PACKED, 8, 8,
                                      *data)
        self.clear("glNamedFramebufferTexture2DEXT", GL.TEXTURE_CUBE_MAP_NEGATIVE_Y, 3, 0,
                   size=(8, 8))
        trace.glCopyTextureImage2DEXT(4, GL.TEXTURE_2D, 0, PACKED, 0, 0, 8, 4, 0)
        self.clear("glNamedFramebufferTexture", 4, 0)
        for suffix in "", "EXT":
            for kind, samples in ("", ()), ("Multisample", (4,)):
                name = self.new_name()
                trace.glCreateRenderbuffers(1, [name])
                trace.call(f"glNamedRenderbufferStorage{kind}{suffix}", name, *samples, PACKED,
                           8, 4)
                self.clear(f"glNamedFramebufferRenderbuffer{suffix}", GL.RENDERBUFFER, name)
        self.expect(trace, self.pictures)

    def test_views(self):
        trace = self.trace
        trace.glCreateTextures(GL.TEXTURE_2D_ARRAY, 1, [1])
        trace.glTextureStorage3D(1, 2, PACKED, 16, 16, 8)
        trace.glGenTextures(3, [2, 3, 4])
        trace.glTextureView(2, GL.TEXTURE_2D, 1, PACKED, 1, 1, 5, 1)
        trace.glTextureView(3, GL.TEXTURE_CUBE_MAP, 1, PACKED, 1, 1, 2, 6)
        trace.glTextureView(4, GL.TEXTURE_2D_ARRAY, 3, PACKED, 0, 1, 2, 100)
        for _ in range(2):
            self.clear("glNamedFramebufferTexture", 2, 0, size=(8, 8))
            self.clear("glNamedFramebufferTextureLayer", 3, 0, 3, size=(8, 8))
            self.clear("glNamedFramebufferTexture", 4, 0, size=(8, 8))
        self.check()

    def test_a_generated_level_has_a_size(self):
        trace = self.trace
        framebuffer(trace)
        clear_to(trace, 6)
        trace.glGenTextures(1, [1])
        trace.glTextureImage2DEXT(1, GL.TEXTURE_2D, 0, GL.RGBA8, SIZE, SIZE, 0, GL.RGBA,
                                  GL.UNSIGNED_BYTE, None)
        trace.glGenerateTextureMipmap(1)
        # The smaller colour buffer hides part of the stencil from glReadPixels.
        attached = trace.glNamedFramebufferTexture(5, GL.COLOR_ATTACHMENT0, 1, 2)
        self.expect(trace, {attached: filled(6)})
        replace_with(trace, 3)
        rectangle(trace, 0, 0, 4, 4)
        self.assertIn("out of reach", self.result("verify", trace.save(self.tmp / "t.trace"),
                                                  "--target", "llvmpipe")["message"])

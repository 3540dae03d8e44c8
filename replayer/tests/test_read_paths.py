"""Checkpoints are right, or absent, on drivers where the usual routes of reading stencil fail."""
from scenes import (ES_VERTEX, SIZE, ReplayTest, clear_to, client_strip, es, es_program, filled,
                    framebuffer, glx, picture, program, rectangle, replace_with)
from support import faulty, stand_in
from test_checkpoints import BOX, NO_DIRECT_READ, WHERE_BLUE
from tracefile import GL, floats

ES3 = f",env:MESA_EXTENSION_OVERRIDE={NO_DIRECT_READ}"
ES2 = (f"{ES3} -GL_NV_framebuffer_blit -GL_ANGLE_framebuffer_blit,"
       "env:MESA_GLES_VERSION_OVERRIDE=2.0")
ES2_WITHOUT_ARRAY_OBJECTS = ES2.replace("-GL_NV_read_stencil",
                                        "-GL_NV_read_stencil -GL_OES_vertex_array_object")
GL2 = (",env:MESA_GL_VERSION_OVERRIDE=2.1,"
       "env:MESA_EXTENSION_OVERRIDE=-GL_ARB_viewport_array -GL_ARB_shader_subroutine")
UNSHARED = "unshared-window-stencil"
NO_READ = "read-zeros+read-packed-zeros"


def on_softpipe(fault):
    return faulty(fault, "softpipe")


class UnsharedWindows(ReplayTest):
    """No second context sees the window's stencil."""

    def test_es_keeps_its_state_objects_and_colour(self):
        for settings in ES3, ES2, ES2_WITHOUT_ARRAY_OBJECTS:
            with self.subTest(settings):
                trace = es()
                es_program(trace)
                trace.glDeleteProgram(70)
                replace_with(trace, 0xa5)
                trace.glEnable(GL.SCISSOR_TEST)
                trace.glScissor(0, 0, 16, SIZE)
                trace.glEnable(GL.CULL_FACE)
                trace.glStencilMask(0xffffff7f)
                pictures = {client_strip(trace, *BOX): picture((0x25, 4, 8, 16, 16))}
                # Each of these draws shows the state that the checkpoint before it has left.
                trace.glStencilFunc(GL.EQUAL, 0x25, 0xff)
                trace.glStencilOp(GL.KEEP, GL.KEEP, GL.INVERT)
                for value in 0x5a, 0x5a:
                    pictures[trace.glDrawArrays(GL.TRIANGLE_STRIP, 0, 4)] = picture(
                        (value, 4, 8, 16, 16))
                # The colour of the window becomes stencil, if reading has left it alone.
                trace.glTexImage2D(GL.TEXTURE_2D, 0, GL.RGB, SIZE, SIZE, 0, GL.RGB,
                                   GL.UNSIGNED_BYTE, None)
                trace.glCopyTexSubImage2D(GL.TEXTURE_2D, 0, 0, 0, 0, 0, SIZE, SIZE)
                trace.glTexParameteri(GL.TEXTURE_2D, GL.TEXTURE_MIN_FILTER, GL.NEAREST)
                program(trace, ES_VERTEX, WHERE_BLUE, name=80)
                replace_with(trace, 3)
                pictures[clear_to(trace, 0)] = filled(0)
                pictures[client_strip(trace, 0, 0, SIZE, SIZE)] = picture((3, 4, 8, 16, 16))
                trace.glGetError(result=0)
                self.expect(trace, pictures, target=on_softpipe(UNSHARED) + settings)

    def test_desktop_gl_that_can_neither_read_nor_blit(self):
        trace = glx()
        replace_with(trace, 9)
        trace.glEnable(GL.ALPHA_TEST)
        trace.glAlphaFunc(GL.LESS, 0.5)
        trace.glColor4f(1.0, 1.0, 1.0, 0.25)
        pictures = {rectangle(trace, *BOX): picture((9, *BOX))}
        trace.glColor4f(1.0, 1.0, 1.0, 0.75)
        pictures[rectangle(trace, 0, 0, SIZE, SIZE)] = picture((9, *BOX))
        self.expect(trace, pictures,
                    target=on_softpipe(f"{UNSHARED}+{NO_READ}+blit-drops-stencil") + GL2)

    def test_a_read_that_no_path_can_make_is_inconclusive(self):
        trace = glx()
        trace.glNewList(1, GL.COMPILE_AND_EXECUTE)
        cleared = clear_to(trace, 1)
        trace.glEndList()
        result = self.expect_errors(trace, {cleared: "cannot be read"},
                                    target=on_softpipe(f"{UNSHARED}+{NO_READ}"))
        self.assertEqual(result["stencil"], {})


class FailingReads(ReplayTest):
    def test_a_blit_that_drops_stencil_is_not_read(self):
        trace = es()
        es_program(trace)
        replace_with(trace, 5)
        self.expect(trace, {client_strip(trace, *BOX): picture((5, *BOX))},
                    target=on_softpipe("blit-drops-stencil") + ES3)

    def test_a_resolve_that_does_nothing_gives_no_checkpoint(self):
        trace = glx()
        first = clear_to(trace, 2)
        framebuffer(trace, samples=4)
        cleared = clear_to(trace, 1)
        result = self.expect_errors(trace, {cleared: "cannot be read"},
                                    target=faulty("resolve-dropped"))
        self.assertEqual(result["stencil"], {first: filled(2)})

    def test_reads_that_pass_the_self_test_and_then_leave_pixels_unfilled(self):
        for fault in "stencil-reads-partial", "late-stencil-reads-ignored":
            with self.subTest(fault):
                trace = glx()
                pictures = {clear_to(trace, value): filled(value) for value in range(0x90, 0xb8)}
                self.expect(trace, pictures, target=on_softpipe(fault))

    def test_a_target_that_reads_nothing_is_unusable(self):
        trace = glx()
        clear_to(trace, 0)
        done = self.replay_program("run", trace.save(self.tmp / "t"), "--target",
                                   on_softpipe("reads-ignored"), status=3)
        self.assertEqual(done.stdout, "")
        self.assertIn("no way of reading stencil", done.stderr)

    def test_a_multisampled_window_read_through_colour_gives_one_sample(self):
        trace = es(samples=4)
        es_program(trace)
        clear_to(trace, 0x0f)
        replace_with(trace, 0xf0)
        trace.glEnableVertexAttribArray(0)
        trace.glVertexAttribPointer(0, 2, GL.FLOAT, False, 0, floats(-1, -1, 1, -1, -1, 0.7))
        drawn = trace.glDrawArrays(GL.TRIANGLES, 0, 3)
        self.replay_program("dump", trace.save(self.tmp / "t"), "--at", drawn, "-o",
                            self.tmp / "raw", "--target", "llvmpipe" + ES2)
        self.assertEqual(set((self.tmp / "raw").read_bytes()), {0x0f, 0xf0})


class Attachments(ReplayTest):
    def test_each_kind_of_texture_has_a_self_test_of_its_own(self):
        trace = glx()
        trace.glBindFramebuffer(GL.FRAMEBUFFER, 2)
        point, kind, pictures = GL.DEPTH_STENCIL_ATTACHMENT, GL.DEPTH24_STENCIL8, {}
        for name, (target, height, storage, size) in enumerate((
                (GL.TEXTURE_1D, 1, "glTexStorage1D", (2, kind, 16)),
                (GL.TEXTURE_1D_ARRAY, 1, "glTexStorage2D", (2, kind, 16, 3)),
                (GL.TEXTURE_2D, 8, "glTexStorage2D", (2, GL.DEPTH32F_STENCIL8, 16, 16)),
                (GL.TEXTURE_RECTANGLE, 8, "glTexStorage2D", (1, kind, 8, 8)),
                (GL.TEXTURE_CUBE_MAP, 8, "glTexStorage2D", (2, kind, 16, 16)),
                (GL.TEXTURE_CUBE_MAP_ARRAY, 8, "glTexStorage3D", (2, kind, 16, 16, 6)),
                (GL.TEXTURE_2D_MULTISAMPLE, 8, "glTexImage2DMultisample", (4, kind, 8, 8, True)),
                (GL.TEXTURE_2D_MULTISAMPLE_ARRAY, 8, "glTexImage3DMultisample",
                 (4, kind, 8, 8, 3, True))), start=1):
            trace.glBindTexture(target, name)
            getattr(trace, storage)(target, *size)
            level = int(size[0] == 2)
            if target in (GL.TEXTURE_1D_ARRAY, GL.TEXTURE_CUBE_MAP_ARRAY,
                          GL.TEXTURE_2D_MULTISAMPLE_ARRAY):
                trace.glFramebufferTextureLayer(GL.FRAMEBUFFER, point, name, level, 2)
            elif target == GL.TEXTURE_CUBE_MAP:
                trace.glFramebufferTexture2D(GL.FRAMEBUFFER, point, GL.TEXTURE_CUBE_MAP_NEGATIVE_Y,
                                             name, level)
            else:
                trace.glFramebufferTexture(GL.FRAMEBUFFER, point, name, level)
            pictures[clear_to(trace, name)] = filled(name, 8, height)
        self.expect(trace, pictures)


class OtherContexts(ReplayTest):
    def test_the_replay_goes_on_to_the_next_context_after_one_of_another_kind(self):
        trace = es()
        result = self.replay(trace, "--at", clear_to(trace, 4),
                             target=stand_in(surfaceless="x", context="gl"))
        self.assertEqual(list(result["stencil"].values()), [filled(4)])
        self.assertEqual(result["driver"]["api"], "gl")

"""When checkpoints are taken, what they read, and that taking one changes nothing."""
import struct

from scenes import (DISPLAY, ES_VERTEX, SIZE, WINDOW, ReplayTest, clear_to, client_strip, es,
                    es_program, filled, framebuffer, glx, picture, program, rectangle, replace_with)
from support import faulty
from tracefile import GL

BOX = (4, 8, 20, 16)
NO_DIRECT_READ = "-GL_NV_read_stencil -GL_NV_read_depth_stencil"
PLAIN_ES3 = f"llvmpipe,env:MESA_EXTENSION_OVERRIDE={NO_DIRECT_READ}"
PLAIN_ES2 = (f"{PLAIN_ES3} -GL_NV_framebuffer_blit -GL_ANGLE_framebuffer_blit,"
             "env:MESA_GLES_VERSION_OVERRIDE=2.0")

WHERE_BLUE = """precision mediump float;
uniform sampler2D colours;
void main() { if (texture2D(colours, gl_FragCoord.xy / 32.0).b < 0.5) discard; }"""


class When(ReplayTest):
    def test_writes_are_the_calls_that_can_change_stencil(self):
        trace = glx()
        writes = [clear_to(trace, 1)]
        trace.glClear(GL.COLOR_BUFFER_BIT)
        trace.glStencilOp(GL.KEEP, GL.KEEP, GL.INCR)
        rectangle(trace, *BOX)
        trace.glEnable(GL.STENCIL_TEST)
        trace.glBegin(GL.POINTS)
        trace.glDisable(GL.STENCIL_TEST)
        writes.append(trace.glEnd())
        trace.glPushAttrib(GL.STENCIL_BUFFER_BIT)
        trace.glStencilMask(0)
        rectangle(trace, *BOX)
        trace.glStencilMaskSeparate(GL.BACK, 1)
        writes.append(rectangle(trace, *BOX))
        trace.glStencilOp(GL.KEEP, GL.KEEP, GL.KEEP)
        trace.glNewList(1, GL.COMPILE)
        rectangle(trace, *BOX)
        trace.glEndList()
        trace.glCallList(1)
        trace.glPopAttrib()
        writes.append(trace.glCallLists(1, GL.UNSIGNED_BYTE, b"\1"))
        writes.append(trace.glClearBufferfi(GL.DEPTH_STENCIL, 0, 1.0, 2))
        trace.glClearBufferfv(GL.DEPTH, 0, [1.0])
        trace.glDisable(GL.STENCIL_TEST)
        writes.append(trace.glDrawPixels(1, 1, GL.STENCIL_INDEX, GL.UNSIGNED_BYTE, b"\5"))
        trace.glDrawPixels(1, 1, GL.RED, GL.UNSIGNED_BYTE, b"\5")
        self.assertEqual(list(self.replay(trace)["stencil"]), writes)

    def test_frames_ranges_and_files_of_calls(self):
        trace = glx()
        clears, swaps = [], []
        for value in range(1, 4):
            clears.append(clear_to(trace, value))
            swaps.append(trace.glXSwapBuffers(DISPLAY, WINDOW))
        (self.tmp / "calls").write_text(f"{clears[0]}\n{swaps[2]}\n")
        for at, calls in (("frames", swaps), ("none", []), (f"{swaps[0]}-/draw", clears[1:]),
                          (f"{clears[0]}-{clears[2]}/6", clears[::2]),
                          (f"@{self.tmp}/calls", [clears[0], swaps[2]])):
            with self.subTest(at):
                self.assertEqual(list(self.replay(trace, "--at", at)["stencil"]), calls)

    def test_a_named_call_with_no_stencil_to_read_is_no_success(self):
        trace = glx()
        trace.glBegin(GL.POINTS)
        inside = trace.glVertex2f(0.0, 0.0)
        trace.glEnd()
        self.assertIn("glBegin",
                      self.replay(trace, "--at", inside, status=1)["problems"][0]["message"])

    def test_sixteen_bits_count_as_two_bytes(self):
        trace = glx()
        cleared = clear_to(trace, 0x1234)
        path = trace.save(self.tmp / "t")
        self.replay_program("dump", path, "--at", cleared, "-o", self.tmp / "raw", "--target",
                            "reference,bits=16")
        self.assertEqual((self.tmp / "raw").read_bytes(), b"\x34\x12" * SIZE * SIZE)


class Surfaces(ReplayTest):
    def test_multisampled_and_clipped_framebuffers(self):
        trace = glx()
        replace_with(trace, 3)
        framebuffer(trace, samples=4)
        pictures = {rectangle(trace, *BOX): picture((3, *BOX))}
        framebuffer(trace, name=8, colour_size=8)
        pictures[clear_to(trace, 0)] = filled(0)
        self.expect(trace, pictures)

    def test_a_driver_whose_framebuffers_come_only_from_an_extension(self):
        trace = glx()
        replace_with(trace, 3)
        framebuffer(trace, size=40)
        self.expect(trace, {rectangle(trace, *BOX): picture((3, *BOX), width=40, height=40)},
                    target="softpipe,env:MESA_GL_VERSION_OVERRIDE=2.1,"
                    "env:MESA_EXTENSION_OVERRIDE=-GL_ARB_framebuffer_object")

    def test_levels_layers_and_uploads_of_textures(self):
        trace = glx()
        trace.glGenTextures(1, [7])
        trace.glBindTexture(GL.TEXTURE_2D_ARRAY, 7)
        trace.glTexStorage3D(GL.TEXTURE_2D_ARRAY, 2, GL.DEPTH24_STENCIL8, 10, 6, 3)
        trace.glBindFramebuffer(GL.FRAMEBUFFER, 2)
        trace.glFramebufferTextureLayer(GL.FRAMEBUFFER, GL.DEPTH_STENCIL_ATTACHMENT, 7, 1, 2)
        cleared = clear_to(trace, 4)
        uploaded = trace.glTexSubImage3D(GL.TEXTURE_2D_ARRAY, 1, 1, 2, 2, 1, 1, 1, GL.DEPTH_STENCIL,
                                         GL.UNSIGNED_INT_24_8, struct.pack("<I", 9))
        self.assertEqual(self.replay(trace)["stencil"], {
            cleared: filled(4, 5, 3),
            uploaded: picture((4, 0, 0, 5, 3), (9, 1, 2, 2, 3), width=5, height=3)})

    def test_es_with_no_way_to_read_stencil_keeps_its_colour(self):
        for target, samples in ((PLAIN_ES3, 0), (PLAIN_ES3, 4), (PLAIN_ES2, 0),
                                (faulty("read-zeros"), 0)):
            with self.subTest(target=target, samples=samples):
                trace = es(samples=samples)
                es_program(trace)
                replace_with(trace, 0xa5)
                pictures = {client_strip(trace, *BOX): picture((0xa5, *BOX))}
                # The colour of the window becomes stencil, if reading has left it alone.
                trace.glTexImage2D(GL.TEXTURE_2D, 0, GL.RGB, SIZE, SIZE, 0, GL.RGB,
                                   GL.UNSIGNED_BYTE, None)
                trace.glCopyTexSubImage2D(GL.TEXTURE_2D, 0, 0, 0, 0, 0, SIZE, SIZE)
                trace.glTexParameteri(GL.TEXTURE_2D, GL.TEXTURE_MIN_FILTER, GL.NEAREST)
                program(trace, ES_VERTEX, WHERE_BLUE, name=80)
                framebuffer(trace)
                pictures[client_strip(trace, 0, 0, SIZE, SIZE)] = picture((0xa5, *BOX))
                self.assertEqual(self.replay(trace, target=target)["stencil"], pictures)

    def test_invalidated_stencil_is_zero_whatever_the_driver_makes_of_it(self):
        trace = es(3)
        clear_to(trace, 7)
        trace.glStencilMask(0x0f)
        trace.glInvalidateFramebuffer(GL.FRAMEBUFFER, 1, [GL.DEPTH])
        pictures = {trace.glInvalidateSubFramebuffer(GL.FRAMEBUFFER, 1, [GL.STENCIL], 0, 0, 8, 32):
                    picture((7, 8, 0, 32, 32))}
        framebuffer(trace)
        pictures[clear_to(trace, 0x35)] = filled(5)
        pictures[trace.glDiscardFramebufferEXT(GL.FRAMEBUFFER, 1,
                                               [GL.STENCIL_ATTACHMENT])] = filled(0)
        pictures[trace.glClear(GL.STENCIL_BUFFER_BIT)] = filled(5)
        self.expect(trace, pictures)


class Undisturbed(ReplayTest):
    """Each scene ends in stencil that shows whether earlier checkpoints changed anything."""

    def check(self, trace, last, expected, target="llvmpipe"):
        for at in ("*", last):
            result = self.replay(trace, "--at", at, target=target)
            self.assertEqual((result["stencil"][last], result["problems"]), (expected, []))

    def test_pack_transfer_and_read_bindings(self):
        trace = glx()
        framebuffer(trace)
        clear_to(trace, 3)
        trace.glBindFramebuffer(GL.DRAW_FRAMEBUFFER, 0)
        trace.glBindBuffer(GL.PIXEL_PACK_BUFFER, 4)
        trace.glBufferData(GL.PIXEL_PACK_BUFFER, 16, bytes(16), GL.STREAM_COPY)
        trace.glPixelStorei(GL.PACK_SKIP_PIXELS, 2)
        trace.glPixelStorei(GL.PACK_ALIGNMENT, 8)
        trace.glPixelTransferi(GL.INDEX_SHIFT, 1)
        trace.glReadPixels(0, 0, 1, 2, GL.STENCIL_INDEX, GL.UNSIGNED_BYTE, None)
        trace.glBindBuffer(GL.PIXEL_UNPACK_BUFFER, 4)
        trace.glPixelTransferi(GL.INDEX_SHIFT, 0)
        trace.glWindowPos2i(0, 0)
        last = trace.glDrawPixels(16, 1, GL.STENCIL_INDEX, GL.UNSIGNED_BYTE, None)
        trace.glGetError(result=0)
        self.check(trace, last, picture((6, 2, 0, 3, 1), (6, 10, 0, 11, 1)))

    def test_a_list_being_compiled_while_storage_is_made_and_read(self):
        trace = glx()
        replace_with(trace, 2)
        trace.glPixelTransferi(GL.INDEX_OFFSET, 1)
        trace.glNewList(1, GL.COMPILE_AND_EXECUTE)
        framebuffer(trace, samples=4)
        rectangle(trace, *BOX)
        trace.glBindFramebuffer(GL.FRAMEBUFFER, 0)
        trace.glEndList()
        clear_to(trace, 1)
        self.check(trace, trace.glCallList(1), picture((1, 0, 0, SIZE, SIZE), (2, *BOX)))

    def test_a_query_does_not_count_the_draws_that_read_stencil(self):
        trace = glx()
        clear_to(trace, 0xff)
        trace.glBeginQuery(GL.SAMPLES_PASSED, 3)
        trace.glFlush()
        trace.glEndQuery(GL.SAMPLES_PASSED)
        trace.glBeginConditionalRender(3, GL.QUERY_WAIT)
        self.check(trace, clear_to(trace, 1), filled(0xff), target=faulty("read-zeros"))

    def test_transform_feedback_stays_active(self):
        trace = es(3)
        es_program(trace)
        trace.glTransformFeedbackVaryings(70, 1, ["gl_Position"], GL.INTERLEAVED_ATTRIBS)
        trace.glLinkProgram(70)
        trace.glBindBufferBase(GL.TRANSFORM_FEEDBACK_BUFFER, 0, 6)
        trace.glBufferData(GL.TRANSFORM_FEEDBACK_BUFFER, 256, None, GL.STREAM_COPY)
        replace_with(trace, 2)
        trace.glBeginTransformFeedback(GL.TRIANGLES)
        last = client_strip(trace, *BOX)
        trace.glEndTransformFeedback()
        trace.glGetError(result=0)
        self.check(trace, last, picture((2, *BOX)), target=PLAIN_ES3)

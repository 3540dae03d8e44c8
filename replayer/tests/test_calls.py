"""Calls that need more than passing on. Captured names and locations here are never the driver's,
so stencil comes out right only if they are remapped."""
import struct

from scenes import (ReplayTest, clear_to, client_strip, core, corners, es, es_program, filled,
                    framebuffer, glx, picture, program, rectangle, replace_with)
from tracefile import GL, Address, floats

BOX = (4, 8, 20, 16)
PASS_THROUGH = "#version 330\nin vec4 position; void main() { gl_Position = position; }"


def strip_in_buffer(trace, *box, name=50):
    trace.glGenBuffers(1, [name])
    trace.glBindBuffer(GL.ARRAY_BUFFER, name)
    trace.glBufferData(GL.ARRAY_BUFFER, 32, floats(*corners(*box)), GL.STATIC_DRAW)
    trace.glVertexAttribPointer(0, 2, GL.FLOAT, False, 0, None)
    trace.glEnableVertexAttribArray(0)


def guarded_draw(trace, declarations, condition):
    """Readies a draw that marks BOX with 1 only if the shader finds the condition true."""
    program(trace, PASS_THROUGH, f"#version 430\n{declarations}\nout vec4 colour;\n"
            f"void main() {{ if (!({condition})) discard; colour = vec4(1); }}")
    strip_in_buffer(trace, *BOX)
    replace_with(trace, 1)
    return lambda: {trace.glDrawArrays(GL.TRIANGLE_STRIP, 0, 4): picture((1, *BOX))}


class Names(ReplayTest):
    def test_a_name_that_was_never_generated_does_not_take_another_object(self):
        trace = glx()
        framebuffer(trace, name=30, size=8)
        clear_to(trace, 3)
        # The driver has probably given the names 1 and 2 to the objects above.
        trace.glBindFramebufferEXT(GL.FRAMEBUFFER, 1)
        trace.glBindRenderbufferEXT(GL.RENDERBUFFER, 2)
        trace.glRenderbufferStorageEXT(GL.RENDERBUFFER, GL.STENCIL_INDEX8, 4, 4)
        trace.glFramebufferRenderbufferEXT(GL.FRAMEBUFFER, GL.STENCIL_ATTACHMENT, GL.RENDERBUFFER,
                                           2)
        self.expect(trace, {clear_to(trace, 9): filled(9, 4, 4),
                            trace.glBindFramebuffer(GL.FRAMEBUFFER, 30): filled(3, 8, 8)})

    def test_uniform_locations_and_elements_counted_from_them(self):
        trace = core(4, 3)
        draw = guarded_draw(trace, "uniform float one; uniform float row[4];"
                            "layout(location = 9) uniform float fixed_place;",
                            "one == 1 && row[0] == 2 && row[3] == 3 && fixed_place == 4")
        trace.glGetUniformLocation(70, "one", result=700)
        trace.glGetUniformLocation(70, "row", result=500)
        for location, value in ((700, 1.0), (500, 2.0), (9, 4.0)):
            trace.glUniform1f(location, value)
        trace.glProgramUniform1fv(70, 503, 1, [3.0])
        self.expect(trace, draw())

    def test_locations_from_the_program_interface_and_block_indices(self):
        trace = core(4, 3)
        draw = guarded_draw(trace, "uniform float one; uniform Block { float two; };"
                            "buffer Store { float three; };", "one == 1 && two == 2 && three == 3")
        trace.glGetProgramResourceiv(70, GL.UNIFORM, 6, 2, [GL.TYPE, GL.LOCATION], 2, None, [0, 44])
        trace.glGetProgramResourceName(70, GL.UNIFORM, 6, 99, None, "one")
        trace.glUniform1f(44, 1.0)
        trace.glGetUniformBlockIndex(70, "Block", result=12)
        trace.glUniformBlockBinding(70, 12, 3)
        trace.glGetProgramResourceIndex(70, GL.SHADER_STORAGE_BLOCK, "Store", result=13)
        trace.glShaderStorageBlockBinding(70, 13, 3)
        trace.glCreateBuffers(2, [61, 62])
        for name, target, value in ((61, GL.UNIFORM_BUFFER, 2), (62, GL.SHADER_STORAGE_BUFFER, 3)):
            trace.glNamedBufferData(name, 16, floats(value, 0, 0, 0), GL.STATIC_DRAW)
            trace.glBindBuffersBase(target, 3, 1, [name])
        self.expect(trace, draw())

    def test_subroutines(self):
        trace = core(4, 3)
        draw = guarded_draw(trace, "subroutine bool test(); subroutine uniform test chosen;"
                            "subroutine(test) bool no() { return false; }"
                            "subroutine(test) bool yes() { return true; }", "chosen()")
        trace.glGetSubroutineIndex(70, GL.FRAGMENT_SHADER, "yes", result=17)
        trace.glUniformSubroutinesuiv(GL.FRAGMENT_SHADER, 1, [17])
        self.expect(trace, draw())

    def test_syncs_queries_and_conditional_rendering(self):
        trace = glx()
        trace.glGenQueries(1, [33])
        trace.glBeginQuery(GL.SAMPLES_PASSED, 33)
        trace.glEndQuery(GL.SAMPLES_PASSED)
        trace.glFenceSync(GL.SYNC_GPU_COMMANDS_COMPLETE, 0, result=Address(0xdead0))
        trace.glWaitSync(Address(0xdead0), 0, 2**64 - 1)
        trace.glClientWaitSync(Address(0xdead0), 0, 0, result=GL.CONDITION_SATISFIED)
        trace.glDeleteSync(Address(0xdead0))
        trace.glBeginConditionalRender(33, GL.QUERY_NO_WAIT)
        skipped = clear_to(trace, 5)
        trace.glEndConditionalRender()
        self.expect(trace, {skipped: filled(0), clear_to(trace, 6): filled(6)})

    def test_assembly_programs(self):
        trace = glx()
        text = "!!ARBfp1.0\nKIL program.local[0];\nMOV result.color, 1;\nEND"
        trace.glGenProgramsARB(1, [21])
        trace.glBindProgramARB(GL.FRAGMENT_PROGRAM_ARB, 21)
        trace.glProgramStringARB(GL.FRAGMENT_PROGRAM_ARB, GL.PROGRAM_FORMAT_ASCII_ARB, len(text),
                                 text)
        trace.glNamedProgramLocalParameter4fvEXT(21, GL.FRAGMENT_PROGRAM_ARB, 0, [-1.0] * 4)
        trace.glEnable(GL.FRAGMENT_PROGRAM_ARB)
        replace_with(trace, 1)
        self.expect(trace, {rectangle(trace, *BOX): filled(0)})

    def test_a_function_that_the_target_has_under_another_name(self):
        trace = core()
        trace.glGenVertexArraysAPPLE(1, [3])
        trace.glBindVertexArrayAPPLE(3)
        trace.glBlendEquationSeparateATI(GL.FUNC_ADD, GL.FUNC_ADD)
        trace.glGenQueriesANGLE(1, [4])
        trace.glStencilMask(0x0f)
        self.expect(trace, {clear_to(trace, 0xff): filled(0x0f)})


class Memory(ReplayTest):
    def test_client_arrays_outlive_their_calls_and_go_into_lists(self):
        trace = glx()
        replace_with(trace, 2)
        trace.glEnableClientState(GL.VERTEX_ARRAY)
        trace.glNewList(8, GL.COMPILE)
        trace.glVertexPointer(2, GL.FLOAT, 0, floats(*corners(*BOX)))
        trace.glColor3f(1.0, 1.0, 1.0)
        trace.glDrawRangeElements(GL.TRIANGLE_STRIP, 0, 9999, 4, GL.UNSIGNED_BYTE, b"\0\1\2\3")
        trace.glEndList()
        trace.glVertexPointer(2, GL.FLOAT, 0, floats(*corners(0, 0, 1, 1)))
        self.expect(trace, {trace.glCallList(8): picture((2, *BOX))})

    def test_an_enabled_array_with_no_data_is_harmless_if_unused(self):
        trace = es()
        es_program(trace)
        replace_with(trace, 2)
        trace.glEnableVertexAttribArray(3)
        self.expect(trace, {client_strip(trace, *BOX): picture((2, *BOX))})

    def test_writes_to_mapped_and_persistent_buffers(self):
        trace = core(4, 4)
        draw = guarded_draw(trace, "", "true")
        data = floats(*corners(*BOX))
        access = GL.MAP_WRITE_BIT | GL.MAP_PERSISTENT_BIT | GL.MAP_COHERENT_BIT
        trace.glBufferStorage(GL.ARRAY_BUFFER, 32, bytes(32), access)
        trace.glMapBuffer(GL.ARRAY_BUFFER, GL.WRITE_ONLY, result=Address(0x7000))
        trace.memcpy(Address(0x7000), data[:16], 16)
        trace.glUnmapBuffer(GL.ARRAY_BUFFER, result=True)
        trace.glMapNamedBufferRange(50, 8, 24, access, result=Address(0x9000))
        trace.memcpy(Address(0x9008), data[16:], 16)
        self.expect(trace, draw())

    def test_stencil_goes_out_and_back_through_a_pixel_buffer(self):
        trace = glx()
        clear_to(trace, 6)
        trace.glGenBuffers(1, [40])
        trace.glBindBuffer(GL.PIXEL_PACK_BUFFER, 40)
        trace.glBufferData(GL.PIXEL_PACK_BUFFER, 64, None, GL.STREAM_COPY)
        trace.glReadPixels(0, 0, 4, 4, GL.STENCIL_INDEX, GL.UNSIGNED_BYTE, Address(16))
        cleared = clear_to(trace, 0)
        trace.glBindBuffer(GL.PIXEL_UNPACK_BUFFER, 40)
        trace.glWindowPos2i(2, 2)
        drawn = trace.glDrawPixels(4, 4, GL.STENCIL_INDEX, GL.UNSIGNED_BYTE, Address(16))
        self.expect(trace, {cleared: filled(0), drawn: picture((6, 2, 2, 6, 6))})

    def test_outputs_get_room_of_their_own(self):
        trace = glx()
        trace.glPixelStorei(GL.PACK_ROW_LENGTH, 50000)
        trace.glPixelStorei(GL.PACK_SKIP_ROWS, 9)
        trace.glReadPixels(0, 0, 32, 32, GL.RGBA, GL.FLOAT, Address(0x1000))
        trace.glGetTexImage(GL.TEXTURE_2D, 0, GL.RGBA, GL.FLOAT, Address(0x1000))
        trace.glGetIntegerv(GL.VIEWPORT, Address(0x1000))
        trace.glDebugMessageCallback(Address(0x2000), Address(0x3000))
        trace.glEnable(GL.DEBUG_OUTPUT)
        trace.glDebugMessageInsert(GL.DEBUG_SOURCE_APPLICATION, GL.DEBUG_TYPE_ERROR, 1,
                                   GL.DEBUG_SEVERITY_HIGH, -1, "call it")
        trace.glFeedbackBuffer(4096, 0x600, Address(0x4000))
        trace.glRenderMode(GL.FEEDBACK)
        rectangle(trace, *BOX)
        trace.glRenderMode(GL.RENDER)
        self.expect(trace, {clear_to(trace, 1): filled(1)})


class Refusals(ReplayTest):
    """Each of these would have the driver touch memory that the trace does not hold."""

    def test_short_data_and_addresses(self):
        trace = glx()
        pixels = (GL.RGBA, GL.UNSIGNED_BYTE)
        trace.glBindBuffer(GL.COPY_READ_BUFFER, 3)
        errors = {
            trace.glBufferData(GL.COPY_READ_BUFFER, 1 << 24, bytes(8), GL.STATIC_DRAW): "holds 8",
            trace.glBufferSubData(GL.COPY_READ_BUFFER, 0, 8, Address(0x1000)): "address",
            trace.glTexImage2D(GL.TEXTURE_2D, 0, GL.RGBA, 3, 3, 0, *pixels, bytes(35)): "reads 36",
            trace.glTexSubImage2D(GL.TEXTURE_2D, 0, 0, 0, 3, 3, *pixels, Address(64)): "address",
            trace.glCompressedTexImage2D(GL.TEXTURE_2D, 0, 0x83f0, 8, 8, 0, 32,
                                         bytes(8)): "reads 32",
            trace.glLoadMatrixf([1.0] * 15): "reads 64",
            trace.glUniformMatrix4fv(0, 1000, False, [1.0] * 16): "reads 64000",
            trace.glVertex3fv(None): "NULL",
            trace.glCallLists(100, GL.UNSIGNED_INT, bytes(100)): "reads 400",
            trace.glMap1f(GL.MAP1_VERTEX_3, 0.0, 1.0, 1000, 2, [0.0] * 6): "reads 4012",
            trace.glShaderSource(1, 5, ["one"], None): "fewer strings",
            trace.glVertexPointer(2, GL.FLOAT, 0, Address(0x1000)): "address",
            trace.glDrawElements(GL.TRIANGLES, 3, GL.UNSIGNED_INT, Address(0x1000)): "indices",
            trace.glVertexArrayVertexOffsetEXT(1, 0, 2, GL.FLOAT, 0, 0x1000): "address",
            trace.glFlush(1, 2, 3): "number of arguments",
            trace.glNoSuchFunction(): "not known",
        }
        trace.glPixelStorei(GL.UNPACK_SKIP_ROWS, 1 << 30)
        errors[trace.glDrawPixels(1, 1, *pixels, bytes(4))] = "holds 4"
        notes = {trace.glDrawArraysIndirect(GL.TRIANGLES, Address(0x1000)): "address",
                 trace.glImportMemoryFdEXT(1, 64, 0x9586, 1): "outside the program",
                 trace.glPathCommandsNV(1, 0, None, 0, GL.FLOAT, None): "does not have"}
        cleared = clear_to(trace, 1)
        result = self.expect_errors(trace, errors)
        self.assertEqual(result["stencil"], {cleared: filled(1)})
        messages = {problem["call"]: problem["message"] for problem in result["problems"]}
        for call, words in notes.items():
            self.assertIn(words, messages[call])

    def test_draws_past_the_end_of_a_client_array(self):
        trace = glx()
        replace_with(trace, 1)
        client_strip(trace, *BOX)
        far = struct.pack("<3I", 0, 1, 1 << 28)
        errors = {
            trace.glDrawArrays(GL.TRIANGLES, 2, 3): "element 4",
            trace.glMultiDrawArrays(GL.TRIANGLES, [0, 1 << 28], [3, 3], 2): "of which",
            trace.glDrawElementsBaseVertex(GL.POINTS, 1, GL.UNSIGNED_BYTE, b"\0", -5): "element -5",
            trace.glMultiDrawElements(GL.TRIANGLES, [3], GL.UNSIGNED_INT, [far], 1): "of which",
        }
        trace.glBegin(GL.POINTS)
        errors[trace.glArrayElement(1 << 28)] = "client arrays"
        trace.glEnd()
        trace.glBindBuffer(GL.ELEMENT_ARRAY_BUFFER, 4)
        trace.glBufferData(GL.ELEMENT_ARRAY_BUFFER, 12, far, GL.STATIC_DRAW)
        errors[trace.glDrawElements(GL.TRIANGLES, 3, GL.UNSIGNED_INT, None)] = "of which"
        trace.glEnable(GL.PRIMITIVE_RESTART)
        trace.glPrimitiveRestartIndex(1 << 28)
        trace.glDrawElements(GL.TRIANGLES, 3, GL.UNSIGNED_INT, None)
        trace.glVertexAttribDivisor(0, 2)
        trace.glDrawArraysInstanced(GL.POINTS, 0, 1, 8)
        errors[trace.glDrawArraysInstanced(GL.POINTS, 0, 1, 9)] = "element 4"
        self.expect_errors(trace, errors)

    def test_an_offset_into_a_buffer_that_is_gone(self):
        trace = glx()
        strip_in_buffer(trace, *BOX)
        trace.glVertexAttribPointer(0, 2, GL.FLOAT, False, 0, Address(8))
        trace.glDeleteBuffers(1, [50])
        self.expect_errors(trace, {trace.glDrawArrays(GL.POINTS, 0, 1): "holds 0"})

    def test_memcpy_outside_a_live_mapping(self):
        def mapped(trace, access=GL.WRITE_ONLY):
            strip_in_buffer(trace, *BOX)
            trace.glMapBuffer(GL.ARRAY_BUFFER, access, result=Address(0x7000))
        for name, corrupt, address, size in (
                ("past the end", lambda trace: None, 0x7010, 17),
                ("before the start", lambda trace: None, 0x6fff, 2),
                ("unmapped", lambda trace: trace.glUnmapBuffer(GL.ARRAY_BUFFER), 0x7000, 4),
                ("deleted", lambda trace: trace.glDeleteBuffers(1, [50]), 0x7000, 4),
                ("replaced", lambda trace: trace.glNamedBufferData(50, 4, None, GL.STATIC_DRAW),
                 0x7000, 4)):
            with self.subTest(name):
                trace = glx()
                mapped(trace)
                corrupt(trace)
                copied = trace.memcpy(Address(address), bytes(size), size)
                problem, = self.replay(trace)["problems"]
                self.assertEqual((problem["call"], problem["severity"]), (copied, "note"))
                self.assertIn("mapped", problem["message"])
        trace = glx()
        mapped(trace, GL.READ_ONLY)
        trace.memcpy(Address(0x7000), bytes(4), 4)
        self.expect_errors(trace, {trace.memcpy(Address(0x7000), bytes(4), 8): "fewer bytes"})

    def test_the_part_of_a_memcpy_that_lies_within_a_mapping_is_copied(self):
        trace = glx()
        strip_in_buffer(trace, 0, 0, 1, 1)
        trace.glMapBuffer(GL.ARRAY_BUFFER, GL.WRITE_ONLY, result=Address(0x7000))
        trace.memcpy(Address(0x7000), floats(*corners(*BOX)) + bytes(4096), 4128)
        trace.glUnmapBuffer(GL.ARRAY_BUFFER, result=True)
        replace_with(trace, 2)
        drawn = trace.glDrawArrays(GL.TRIANGLE_STRIP, 0, 4)
        self.assertEqual(self.replay(trace)["stencil"], {drawn: picture((2, *BOX))})


class Trust(ReplayTest):
    BROKEN = "#version 330\nthis is no shader"

    def test_a_shader_that_fails_only_here_is_reported_at_its_call(self):
        trace = core()
        compiled = program(trace, PASS_THROUGH, self.BROKEN)
        linked = trace.calls - 2
        trace.glGetShaderiv(72, GL.COMPILE_STATUS, [1])
        replace_with(trace, 1)
        trace.glDrawArrays(GL.POINTS, 0, 1)
        result = self.expect_errors(trace, {linked: "does not link"})
        self.assertIn((compiled, "glCompileShader"),
                      [(problem["call"], problem["function"]) for problem in result["problems"]])

    def test_a_shader_that_failed_when_captured_too_is_not(self):
        trace = core()
        trace.glCreateShader(GL.FRAGMENT_SHADER, result=8)
        trace.glShaderSource(8, 1, [self.BROKEN], None)
        trace.glCompileShader(8)
        trace.glGetShaderiv(8, GL.COMPILE_STATUS, [0])
        self.expect(trace, {clear_to(trace, 1): filled(1)})

    def test_a_gl_error_makes_it_inconclusive_only_if_the_capture_had_none(self):
        trace = glx()
        trace.glStencilOp(0x1234, GL.KEEP, GL.KEEP)
        trace.glGetError(result=GL.INVALID_ENUM)
        trace.glActiveTexture(GL.TEXTURE0 + 5000)
        trace.glGetError(result=0)
        rejected = trace.glStencilFunc(0x1234, 0, 0)
        trace.glGetError(result=0)
        self.expect_errors(trace, {rejected: "GL_INVALID_ENUM"})

    def test_a_framebuffer_that_is_incomplete_only_here(self):
        trace = glx()
        trace.glBindFramebuffer(GL.FRAMEBUFFER, 3)
        trace.glBindRenderbuffer(GL.RENDERBUFFER, 4)
        trace.glFramebufferRenderbuffer(GL.FRAMEBUFFER, GL.STENCIL_ATTACHMENT, GL.RENDERBUFFER, 4)
        checked = trace.glCheckFramebufferStatus(GL.FRAMEBUFFER, result=GL.FRAMEBUFFER_COMPLETE)
        clear_to(trace, 1)
        self.expect_errors(trace, {checked: "was complete"})

    def test_a_context_that_cannot_be_had(self):
        self.expect_errors(core(4, 5), {1: "asked for a context of OpenGL 4.5"}, target="softpipe")
        self.expect_errors(es(), {1: "asked for a context of OpenGL ES 2.0"}, target="reference")
        # The renderer is not the one that the preset names.
        result = self.replay(es(), status=3, target="llvmpipe,env:GALLIUM_DRIVER=softpipe")
        self.assertIn("call 1", result["error"])

/* Cases share a context, so they are independent of order only if all that they do is undone.
 * Every function that a case calls must therefore be known here, unless its context is fresh. */
#include "calls/undo_log.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* The functions that need no undoing of their own, by how their names start. */
/* clang-format off */
static const char *const harmless[] = {
    /* The shadow state covers these. */
    "ActiveStencilFace", "Begin", "Clear", "ColorMask", "CullFace", "DepthFunc", "DepthMask",
    "Disable", "Enable", "End", "FrontFace", "SampleMaski", "Scissor", "Stencil", "UseProgram",
    "Viewport",
    /* Whoever relies on this state sets it first, or the case itself sets it back. */
    "BindBuffer", "BindFramebuffer", "BindImageTexture", "BindRenderbuffer", "BindTexture",
    "BindVertexArray", "ClipPlane", "Color3", "Color4", "FeedbackBuffer", "LoadIdentity",
    "MatrixMode", "PolygonStipple", "PopAttrib", "PopClientAttrib", "PushAttrib",
    "PushClientAttrib", "RasterPos", "RenderMode", "SelectBuffer", "Vertex", "WindowPos",
    "InitNames", "Map1", "Map2", "MapGrid", "Ortho", "PauseTransformFeedback", "PushName",
    "ResumeTransformFeedback",
    /* These draw, wait or transfer. */
    "Accum", "ArrayElement", "BlendBarrier", "Compressed", "Dispatch", "DrawTransformFeedback",
    "Eval", "MapNamedBuffer", "MultiModeDraw", "MultiTexImage", "MultiTexSubImage",
    "PrimitiveRestartNV", "QueryCounter", "SetFence", "TestFence", "UnmapNamedBuffer", "WaitSync",
    /* These change nothing, or only objects and pixels. */
    "BindTransformFeedback", "ProgramBinary", "ProgramParameter", "ReleaseShaderCompiler",
    "TransformFeedbackVaryings", "ValidateProgram",
    "AttachShader", "BindAttribLocation", "Bitmap", "Blit", "Buffer", "CallList", "Check",
    "ClientWaitSync", "CompileShader", "Copy", "CreateBuffers", "CreateFramebuffers",
    "CreateProgram", "CreateRenderbuffers", "CreateShader", "CreateTextures", "Delete",
    "DetachShader", "Discard", "DrawArrays", "DrawElements", "DrawPixels", "DrawRange", "FenceSync",
    "Finish", "Flush", "Framebuffer", "Gen", "Get", "Invalidate", "Is", "LinkProgram", "MapBuffer",
    "MemoryBarrier", "MultiDraw", "Named", "NewList", "Read", "Rect", "Renderbuffer",
    "ShaderSource", "TexImage", "TexParameter", "TexStorage", "TexSubImage", "Texture", "Uniform",
    "UnmapBuffer", "MultiTexImage", "MultiTexSubImage", "TexBuffer",
};
/* clang-format on */

static void reset_pixel_store(const struct sp_gl *gl)
{
    static const GLenum zeroed[] = {
        GL_PACK_ROW_LENGTH,   GL_PACK_SKIP_ROWS,    GL_PACK_SKIP_PIXELS,    GL_PACK_SWAP_BYTES,
        GL_PACK_LSB_FIRST,    GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_ROWS,    GL_UNPACK_SKIP_PIXELS,
        GL_UNPACK_SWAP_BYTES, GL_UNPACK_LSB_FIRST,  GL_UNPACK_IMAGE_HEIGHT, GL_UNPACK_SKIP_IMAGES,
        GL_PACK_IMAGE_HEIGHT, GL_PACK_SKIP_IMAGES};
    for (size_t i = 0; i < SP_COUNT(zeroed); i++)
        gl->PixelStorei(zeroed[i], 0);
    gl->PixelStorei(GL_PACK_ALIGNMENT, 4);
    gl->PixelStorei(GL_UNPACK_ALIGNMENT, 4);
}

/* Returns whether the function is one that it can undo. With no `gl`, it undoes nothing. */
static bool undo_function(enum sp_gl_function function, const struct sp_gl *gl)
{
#define UNDO(statement)                                                                            \
    if (gl)                                                                                        \
        (statement);                                                                               \
    return true
    switch (function) {
    case SP_GL_ActiveTexture:
        UNDO(gl->ActiveTexture(GL_TEXTURE0));
    case SP_GL_AlphaFunc:
        UNDO(gl->AlphaFunc(GL_ALWAYS, 0));
    case SP_GL_BlendFunc:
        UNDO(gl->BlendFunc(GL_ONE, GL_ZERO));
    case SP_GL_DepthBoundsEXT:
        UNDO(gl->DepthBoundsEXT(0, 1));
    case SP_GL_DepthRange:
        UNDO(gl->DepthRange(0, 1));
    case SP_GL_DepthRangef:
        UNDO(gl->DepthRangef(0, 1));
    case SP_GL_ClipControl:
        UNDO(gl->ClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE));
    case SP_GL_LineWidth:
        UNDO(gl->LineWidth(1));
    case SP_GL_LogicOp:
        UNDO(gl->LogicOp(GL_COPY));
    case SP_GL_MinSampleShading:
        UNDO(gl->MinSampleShading(0));
    case SP_GL_PixelMapuiv:
    case SP_GL_PixelMapusv:
    case SP_GL_PixelMapfv:
        UNDO(gl->PixelMapuiv(GL_PIXEL_MAP_S_TO_S, 1, (const GLuint[]){0}));
    case SP_GL_PixelStorei:
        UNDO(reset_pixel_store(gl));
    case SP_GL_PixelTransferi:
        UNDO((gl->PixelTransferi(GL_INDEX_SHIFT, 0), gl->PixelTransferi(GL_INDEX_OFFSET, 0),
              gl->PixelTransferi(GL_MAP_STENCIL, GL_FALSE)));
    case SP_GL_PixelTransferf:
        UNDO((gl->PixelTransferf(GL_DEPTH_SCALE, 1), gl->PixelTransferf(GL_DEPTH_BIAS, 0)));
    case SP_GL_PixelZoom:
        UNDO(gl->PixelZoom(1, 1));
    case SP_GL_PointSize:
        UNDO(gl->PointSize(1));
    case SP_GL_PolygonMode:
        UNDO(gl->PolygonMode(GL_FRONT_AND_BACK, GL_FILL));
    case SP_GL_PolygonModeNV:
        UNDO(gl->PolygonModeNV(GL_FRONT_AND_BACK, GL_FILL));
    case SP_GL_PolygonOffset:
        UNDO(gl->PolygonOffset(0, 0));
    case SP_GL_SampleCoverage:
        UNDO(gl->SampleCoverage(1, GL_FALSE));
    case SP_GL_DrawBuffer:  /* of a framebuffer object */
    case SP_GL_DrawBuffers: /* likewise */
        return true;
    default:
        return false;
    }
#undef UNDO
}

static const struct {
    enum sp_gl_function make, destroy;
    int count_argument; /* the names follow it */
} makers[] = {
    {SP_GL_GenTextures, SP_GL_DeleteTextures, 0},
    {SP_GL_CreateTextures, SP_GL_DeleteTextures, 1},
    {SP_GL_GenRenderbuffers, SP_GL_DeleteRenderbuffers, 0},
    {SP_GL_CreateRenderbuffers, SP_GL_DeleteRenderbuffers, 0},
    {SP_GL_GenFramebuffers, SP_GL_DeleteFramebuffers, 0},
    {SP_GL_CreateFramebuffers, SP_GL_DeleteFramebuffers, 0},
    {SP_GL_GenBuffers, SP_GL_DeleteBuffers, 0},
    {SP_GL_CreateBuffers, SP_GL_DeleteBuffers, 0},
    {SP_GL_GenQueries, SP_GL_DeleteQueries, 0},
    {SP_GL_GenQueriesEXT, SP_GL_DeleteQueriesEXT, 0},
    {SP_GL_GenVertexArrays, SP_GL_DeleteVertexArrays, 0},
};

void objects_move(struct objects *to, struct objects *from)
{
    for (size_t i = 0; i < from->count; i++)
        *SP_APPEND(to) = from->items[i];
    free(from->items);
    *from = (struct objects){0};
}

void undo_log_record(struct undo_log *log, const struct call *call)
{
    log->called[call->function] = true;
    if (call->function == SP_GL_Enable || call->function == SP_GL_Disable)
        capabilities_set(&log->capabilities, (GLenum)call->arguments[0].integer, true);
    for (size_t i = 0; i < SP_COUNT(makers); i++) {
        if (makers[i].make != call->function)
            continue;
        const union value *count = &call->arguments[makers[i].count_argument];
        const GLuint *names = count[1].pointer;
        for (int64_t n = 0; n < count->integer; n++)
            *SP_APPEND(&log->objects) = (struct object){makers[i].destroy, names[n]};
    }
}

static bool is_harmless(const char *name)
{
    for (size_t i = 0; i < SP_COUNT(harmless); i++)
        if (strncmp(name + strlen("gl"), harmless[i], strlen(harmless[i])) == 0)
            return true;
    return false;
}

const char *undo_log_irreversible(const struct undo_log *log)
{
    for (int function = 0; function < SP_GL_FUNCTION_COUNT && !log->case_restores; function++)
        if (log->called[function] && !is_harmless(sp_gl_function_name(function)) &&
            !undo_function((enum sp_gl_function)function, NULL))
            return sp_gl_function_name(function);
    return NULL;
}

/* A state that differs from the initial one wherever the case may have made it differ. */
static struct shadow_state worst_case_state(const struct undo_log *log,
                                            const struct shadow_state *initial)
{
    const bool *called = log->called;
    struct shadow_state shadow = *initial;
    shadow.enabled = log->capabilities;
    for (int i = 0; i < initial->enabled.count; i++)
        capabilities_set(&shadow.enabled, initial->enabled.items[i], false);
    shadow.depth_func = called[SP_GL_DepthFunc] ? GL_NONE : shadow.depth_func;
    shadow.front_face = called[SP_GL_FrontFace] ? GL_NONE : shadow.front_face;
    shadow.cull_face = called[SP_GL_CullFace] ? GL_NONE : shadow.cull_face;
    shadow.depth_mask = !called[SP_GL_DepthMask];
    shadow.colour_mask = 0;
    shadow.sample_mask = called[SP_GL_SampleMaski] ? 0 : shadow.sample_mask;
    shadow.clear_colour[0] = 1;
    shadow.clear_depth = called[SP_GL_ClearDepth] || called[SP_GL_ClearDepthf] ? 0 : 1;
    shadow.program = called[SP_GL_UseProgram];
    return shadow;
}

void undo_log_apply(const struct undo_log *log, const struct sp_gl *gl,
                    const struct sp_gl_info *info)
{
    for (size_t i = 0; i < log->objects.count; i++) {
        const struct object *object = &log->objects.items[i];
        sp_proc destroy = sp_gl_function_get(gl, (int)object->delete_function);
        ((void (*)(GLsizei, const GLuint *))destroy)(1, &object->name);
    }
    for (int function = 0; function < SP_GL_FUNCTION_COUNT; function++)
        if (log->called[function])
            undo_function((enum sp_gl_function)function, gl);

    struct shadow_state initial = shadow_initial(info), present = worst_case_state(log, &initial);
    if (log->called[SP_GL_ActiveStencilFaceEXT]) {
        gl->ActiveStencilFaceEXT(GL_BACK);
        set_stencil_face(gl, GL_FRONT_AND_BACK, &initial.stencil.sets[SREF_TWO_SIDE_BACK]);
        gl->ActiveStencilFaceEXT(GL_FRONT);
    }
    shadow_restore(&initial, &present, gl, info);
    /* Not every context has each thing that was reset. */
    sp_gl_take_error(gl);
}

void undo_log_clear(struct undo_log *log)
{
    free(log->objects.items);
    memset(log, 0, sizeof *log);
}

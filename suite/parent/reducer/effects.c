#include "parent/reducer/effects.h"

#include "calls/prototype.h"

#include <string.h>

#define FRAMEBUFFERS (IN(DRAW_FRAMEBUFFER) | IN(READ_FRAMEBUFFER))
#define UPLOAD (IN(TEXTURE) | IN(UNPACK) | IN(PIXEL_TRANSFER))
#define COPY (IN(TEXTURE) | IN(READ_FRAMEBUFFER) | IN(PIXEL_TRANSFER))
#define DOWNLOAD (IN(PACK) | IN(PIXEL_TRANSFER))

/* The first row that fits counts. */
/* clang-format off */
static const struct function_effects table[] = {
    {"PopAttrib PopClientAttrib CallList EndList", EFFECT_RESTORE, .needs = ALL_GROUPS},
    {"GenerateMipmap GenerateTextureMipmap GenerateMultiTexMipmap GenFences TextureBarrier "
     "TextureView GetProgramBinary DeleteLists DeleteSync DeleteFences DeleteFragmentShader "
     "ClearBufferData ClearBufferSubData", EFFECT_UNKNOWN, .needs = ALL_GROUPS},
    {"BeginTransformFeedback EndTransformFeedback PauseTransformFeedback ResumeTransformFeedback", EFFECT_UNKNOWN, .needs = IN(PROGRAM)},
    {"BufferData", EFFECT_UNKNOWN, .needs = IN(VERTICES) | IN(PACK) | IN(UNPACK)},
    {"PixelMap", EFFECT_UNKNOWN, .needs = IN(UNPACK)},
    {"BindBufferBase BindBufferRange BlendEquation ClipControl DepthRange LogicOp MinSampleShading "
     "PatchParameter PolygonMode ProvokingVertex SampleCoverage", .effect = EFFECT_UNKNOWN},
    {"ReadPixels ReadnPixels", EFFECT_NONE, DOWNLOAD | IN(READ_FRAMEBUFFER), true, "glReadPixels", "18.2"},
    {"GetTexImage GetnTexImage GetTextureImage GetTextureSubImage GetMultiTexImage", EFFECT_NONE,
     DOWNLOAD | IN(TEXTURE), true, "a download of a texture", "8.11.4"},
    {"TexImage2DMultisample TexImage3DMultisample TexStorage TexParameter", EFFECT_BUILD, .needs = IN(TEXTURE)},
    {"TexImage TextureImage MultiTexImage", EFFECT_BUILD, UPLOAD, false, "an upload to a texture", "8.5"},
    {"TexSubImage TextureSubImage MultiTexSubImage", EFFECT_TRANSFER, UPLOAD, false, "an upload to a texture", "8.6"},
    {"CopyTexImage CopyTextureImage CopyMultiTexImage", EFFECT_BUILD, COPY, true, "a copy into a texture", "8.6"},
    {"CopyTexSubImage CopyTextureSubImage CopyMultiTexSubImage", EFFECT_TRANSFER, COPY, true, "a copy into a texture", "8.6"},
    {"ClearTex", EFFECT_TRANSFER, IN(UNPACK) | IN(PIXEL_TRANSFER), false, "a clear of a texture", "8.21"},
    {"CopyImageSubData", EFFECT_TRANSFER, 0, true, "glCopyImageSubData", "18.3.3"},
    {"Blit", EFFECT_TRANSFER, FRAMEBUFFERS | IN(OWNERSHIP) | IN(SCISSOR_BOX), true, "a blit", "18.3.2"},
    {"DrawPixels", EFFECT_TRANSFER, ALL_GROUPS, false, "glDrawPixels", "18.1"},
    {"CopyPixels", EFFECT_TRANSFER, ALL_GROUPS, true, "glCopyPixels", "18.3.1"},
    {"DrawArrays DrawElements DrawRangeElements MultiDraw Rect", EFFECT_DRAW, .section = "17.3.3"},
    {"ClearBuffer ClearNamedFramebuffer", EFFECT_CLEAR, .section = "17.4.3.1"},
    {"GetUniformLocation Gen Create ShaderSource CompileShader AttachShader BindAttribLocation "
     "TransformFeedbackVaryings ProgramParameter LinkProgram TextureParameter TextureStorage NamedRenderbuffer NamedFramebuffer", .effect = EFFECT_BUILD},
    {"Framebuffer DrawBuffer ReadBuffer", EFFECT_BUILD, .needs = FRAMEBUFFERS},
    {"Renderbuffer", EFFECT_BUILD, .needs = IN(RENDERBUFFER)},
    {"Finish Flush DeleteShader GetShader GetProgram GetError GetInternalformat GetString", EFFECT_NONE, .section = "22"},
    {"Delete", .effect = EFFECT_BUILD},
    {"CheckFramebufferStatus GetFramebufferAttachment", EFFECT_NONE, FRAMEBUFFERS, .section = "9"},
    {"GetTexLevelParameter GetTexParameter", EFFECT_NONE, IN(TEXTURE), .section = "8.11"},
    {"Get Is", EFFECT_NONE, ALL_GROUPS, .section = "22.1"},
};
/* clang-format on */

static bool starts_with_one(const char *name, const char *starts)
{
    for (size_t length; (length = strcspn(starts, " ")); starts += length + !!starts[length])
        if (strncmp(name, starts, length) == 0)
            return true;
    return false;
}

static const struct function_effects *look_up(enum sp_gl_function function)
{
    static const struct function_effects unknown = {.needs = ALL_GROUPS};
    static const struct function_effects clear = {.effect = EFFECT_CLEAR, .section = "17.4.3"};
    for (size_t i = 0; i < SP_COUNT(table); i++)
        if (starts_with_one(sp_gl_function_name((int)function) + strlen("gl"), table[i].starts))
            return &table[i];
    return function == SP_GL_Clear ? &clear : &unknown;
}

const struct function_effects *effects_of(enum sp_gl_function function)
{
    /* Every attempt at a shorter list asks again for each call. */
    static const struct function_effects *found[SP_GL_FUNCTION_COUNT];
    if (!found[function])
        found[function] = look_up(function);
    return found[function];
}

bool may_read_pixels(enum sp_gl_function function)
{
    return !starts_with_one(
               sp_gl_function_name((int)function) + strlen("gl"),
               "Active AlphaFunc ArrayElement BeginTransformFeedback BindBuffer BindVertex Bitmap "
               "Blend Buffer CallList "
               "Clip Color Cull Delete Depth Disable DrawTransformFeedback EdgeFlag Enable End "
               "Eval Fence FrontFace Line "
               "LoadIdentity LogicOp Map1 Map2 MapGrid MatrixMode MinSampleShading MultiModeDraw "
               "NewList Ortho Patch "
               "PauseTransformFeedback Pixel Point Polygon Pop Primitive Provoking Push RasterPos "
               "ResumeTransformFeedback Sample Scissor Shade Stencil Uniform UseProgram Vertex "
               "Viewport "
               "WindowPos") &&
           function != SP_GL_Begin && !effects_of(function)->effect;
}

bool name_has(const struct entry *entry, const char *words)
{
    for (const char *name = sp_gl_function_name((int)entry->function);
         entry->kind == ENTRY_CALL && *name; name++)
        if (starts_with_one(name, words))
            return true;
    return false;
}

int argument_index(const struct entry *entry, const char *name)
{
    struct prototype prototype = prototype_of(entry->function);
    for (int i = 0; entry->kind == ENTRY_CALL && i < prototype.count; i++)
        if (strcmp(prototype.parameters[i].name, name) == 0)
            return i;
    return -1;
}

int64_t argument_named(const struct entry *entry, const char *name)
{
    int index = argument_index(entry, name);
    return index < 0 ? 0 : entry_integer(entry, index);
}

bool has_input(const struct entry *entry)
{
    for (int i = 0; i < MAX_ARGUMENTS; i++)
        if (entry->arguments[i].form == ARGUMENT_INPUT)
            return true;
    return false;
}

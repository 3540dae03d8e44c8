/* The dependencies of each GL function. The patterns are like those of gl_rules in rules.c. */
#include "functions/dispatch.h"

#define IS(what) .is.dependency.purpose = PURPOSE_##what
#define IN(what) .is.dependency.holder = IN_##what
#define SETS(what) .is.dependency.state = STATE_##what
#define SUPPLIES(what) .is.dependency.supply = SUPPLIES_##what
#define SELECTORS(count) .is.dependency.selectors = ((count) ? (count) : NO_SELECTORS)
#define PARTIAL .is.dependency.partial = true
#define PUSH .is.dependency.stack_change = 1, PARTIAL
#define POP .is.dependency.stack_change = -1, IS(NONE)
#define ARRAY IN(VERTEX_ARRAY), SUPPLIES(REPLACEMENT)
#define PER_CLIENT_TEXTURE .is.dependency.per_client_texture = true
#define MAPS .is.dependency.maps = true, IS(NONE)
#define FILLS SETS(CONTENTS), SUPPLIES(DATA), PARTIAL

/* A function that renders is a command, and one that is skipped has no purpose, whatever its row.
 */
const struct rule dependency_rules[] = {
    {"Get* Delete* Detach* Check*FramebufferStatus Begin NewList EndList Create* Gen[A-Z]*",
     IS(NONE), IN(CLIENT)},
    {"Copy*BufferSubData CopyImageSubData Dispatch*", IS(COMMAND), SUPPLIES(DATA)},
    {"Flush Finish *WaitSync Read*Pixels Begin* End* Invalidate* Discard* Accum "
     "RenderMode",
     IS(COMMAND)},
    {"*Barrier*", IS(BUILDS), SELECTORS(1)},

    /* The context */
    {"Enable Disable", SETS(ENABLE), SELECTORS(1)},
    {"StencilFunc StencilOp BlendFunc BlendFuncSeparate BlendEquationSeparate AlphaFunc",
     SELECTORS(0)},
    {"StencilFuncSeparateATI", SELECTORS(0)},
    {"StencilFuncSeparate StencilOpSeparate", SELECTORS(1)},
    {"PushAttrib", PUSH},
    {"PopAttrib", POP},
    {"PushClientAttrib", IN(CLIENT), PUSH},
    {"PopClientAttrib", IN(CLIENT), POP},
    {"PixelStore[if]", IN(CLIENT), SETS(PIXEL_STORE)},

    /* Matrices */
    {"MatrixMode", SETS(MATRIX_MODE)},
    {"PushMatrix", IN(MATRIX_STACK), PUSH},
    {"PopMatrix", IN(MATRIX_STACK), POP},
    {"LoadIdentity Load*Matrix[dfx]", IN(MATRIX_STACK), SETS(MATRIX)},
    {"Mult*Matrix[dfx] Translate[dfx] Rotate[dfx] Scale[dfx] Ortho* Frustum*", IN(MATRIX_STACK),
     SETS(MATRIX), PARTIAL},
    {"Matrix*EXT", PARTIAL},

    /* Vertex arrays */
    {"BindVertexArray", IN(CLIENT), SETS(VERTEX_ARRAY), SUPPLIES(REPLACEMENT)},
    {"ClientActiveTexture", IN(CLIENT), SETS(CLIENT_TEXTURE)},
    {"EnableClientState DisableClientState", ARRAY, SETS(ARRAY_ENABLE), SELECTORS(1),
     PER_CLIENT_TEXTURE},
    {"EnableVertexAttribArray DisableVertexAttribArray", ARRAY, SETS(ARRAY_ENABLE), SELECTORS(1)},
    {"TexCoordPointer", ARRAY, PER_CLIENT_TEXTURE},
    {"*Pointer InterleavedArrays VertexAttrib*Format VertexAttribBinding Vertex*Divisor "
     "BindVertexBuffer*",
     ARRAY},
    {"EnableVertexArray* DisableVertexArray*", SETS(ARRAY_ENABLE), SELECTORS(1),
     SUPPLIES(REPLACEMENT)},
    {"VertexArray*", SUPPLIES(REPLACEMENT)},

    /* Buffers */
    {"BindBuffer", IN(CLIENT), SETS(BUFFER), SUPPLIES(REPLACEMENT)},
    {"BindBufferBase BindBufferRange", IN(CLIENT), SETS(BUFFER), SUPPLIES(DATA)},
    {"BindBuffers* BindImageTexture* UniformBlockBinding ShaderStorageBlockBinding",
     SUPPLIES(DATA)},
    {"BufferData BufferStorage", IN(BUFFER), SETS(CONTENTS), SELECTORS(0), IS(BUILDS)},
    {"NamedBufferData NamedBufferStorage", SETS(CONTENTS), SELECTORS(0), IS(BUILDS)},
    {"BufferSubData ClearBuffer*Data", IN(BUFFER), FILLS, SELECTORS(0)},
    {"NamedBufferSubData ClearNamedBuffer*Data", FILLS, SELECTORS(0)},
    {"MapBuffer* UnmapBuffer FlushMappedBufferRange", IN(BUFFER), MAPS},
    {"MapNamedBuffer* UnmapNamedBuffer FlushMappedNamedBufferRange", MAPS},

    /* Textures */
    {"ActiveTexture", SETS(ACTIVE_TEXTURE)},
    {"BindTexture", IN(TEXTURE_UNIT), SETS(TEXTURE)},
    {"TexEnv* TexGen*", IN(TEXTURE_UNIT)},
    {"TexImage* CompressedTexImage* CopyTexImage*", IN(TEXTURE), SETS(CONTENTS), SELECTORS(2),
     SUPPLIES(REPLACEMENT)},
    {"TexSubImage* CompressedTexSubImage* CopyTexSubImage* GenerateMipmap", IN(TEXTURE), FILLS,
     SELECTORS(2)},
    {"TexParameter* TexStorage* TexBuffer* EGLImageTargetTex*", IN(TEXTURE)},
    {"*TextureSubImage* *TextureImage* ClearTex*Image GenerateTextureMipmap", FILLS},

    /* Framebuffers */
    {"BindRenderbuffer", IN(CLIENT), SETS(RENDERBUFFER), IS(NONE)},
    {"RenderbufferStorage*", IN(RENDERBUFFER), SELECTORS(0)},
    {"BindFramebuffer", IN(CLIENT), SETS(FRAMEBUFFER)},
    {"FramebufferRenderbuffer FramebufferTexture* FramebufferParameteri", IN(FRAMEBUFFER),
     SELECTORS(2)},
    {"DrawBuffer DrawBuffers ReadBuffer", IN(FRAMEBUFFER)},

    /* Programs */
    {"UseProgram UseProgramObject", IN(CONTEXT), SETS(PROGRAM)},
    {"BindProgramPipeline BindTransformFeedback", IN(CONTEXT)},
    {"BindProgramARB", SETS(ASSEMBLY_PROGRAM)},
    {"ProgramStringARB", IN(ASSEMBLY_PROGRAM), IS(BUILDS), SELECTORS(0)},
    {"ProgramLocalParameter*", IN(ASSEMBLY_PROGRAM)},
    {"BindAttribLocation", IS(BUILDS), SELECTORS(2)},
    {"ShaderSource ShaderBinary CompileShader* SpecializeShader Attach* LinkProgram ProgramBinary "
     "ProgramParameteri BindFragDataLocation* TransformFeedbackVaryings",
     IS(BUILDS), PARTIAL},
    {"Uniform*", IN(PROGRAM)},
    {0},
};

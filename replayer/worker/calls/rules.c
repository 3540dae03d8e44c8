/* Every GL function that is not simply handed to the driver. */
#include "worker/calls/handlers/handlers.h"

#define BY_HAND .treatment = TREAT_BY_HAND
#define HINT .treatment = TREAT_HINT
#define SKIP .treatment = TREAT_SKIP

const struct rule gl_rules[] = {
    /* Stencil state */
    {"StencilFunc", .step = STEP_FUNC},
    {"StencilFuncSeparateATI", .step = STEP_FUNC_SEPARATE_ATI},
    {"StencilFuncSeparate", .step = STEP_FUNC_SEPARATE},
    {"StencilOp", .step = STEP_OP},
    {"StencilOpSeparate", .step = STEP_OP_SEPARATE},
    {"StencilMask", .step = STEP_MASK},
    {"StencilMaskSeparate", .step = STEP_MASK_SEPARATE},
    {"ActiveStencilFace", .step = STEP_ACTIVE_FACE},
    {"ClearStencil", .step = STEP_CLEAR_VALUE},
    {"Enable", replay_enable, .step = STEP_ENABLE},
    {"Disable", replay_enable, .step = STEP_DISABLE, .tolerant = true},
    {"PushAttrib", .step = STEP_PUSH_ATTRIB},
    {"PopAttrib", .step = STEP_POP_ATTRIB},

    /* Display lists. Their names are used as captured, so none need be set aside. */
    {"GenLists", SKIP},
    {"NewList", .step = STEP_NEW_LIST},
    {"EndList", .step = STEP_END_LIST},
    {"DeleteLists", .step = STEP_DELETE_LISTS},
    {"ListBase", .step = STEP_LIST_BASE},
    {"CallList", .flags = CALL_LIST, .step = STEP_CALL_LIST},
    {"CallLists", .flags = CALL_LIST, .step = STEP_CALL_OFFSET},

    /* What reaches beyond the capture */
    {"Import* EGLImageTarget* VDPAU* *StorageExternal CreateSyncFromCLevent *Vk*NV *KeyedMutex* "
     "*VideoCapture* MapTexture2DINTEL PathGlyph* PathMemoryGlyph*",
     .reason = "it uses something outside the program, which the capture does not hold"},
    {"BufferAddressRange DrawCommands*Address ListDrawCommandsStatesClient *IndirectBindless* "
     "Uniformui64*NV ProgramUniformui64*NV",
     .reason = "it holds addresses in the captured GPU's memory"},
    {"*Draw*ElementArray DrawMeshArrays MultiModeDraw* *PointerList *PointervINTEL "
     "ExtGet*QCOM",
     .reason = "how much memory the driver would use for it is not known"},

    /* Rendering */
    {"Begin", replay_begin, .flags = CALL_BEGIN, .step = STEP_BEGIN},
    {"End", .flags = CALL_END, .step = STEP_END},
    {"ArrayElement", .handler = replay_array_element},
    {"DrawArrays* DrawElements* DrawRangeElements* MultiDrawArrays* MultiDrawElements* "
     "DrawTransformFeedback*",
     replay_draw, .flags = CALL_DRAW, .step = STEP_DRAW},
    {"Rect[dfisx] Rect[dfisx]v EvalMesh? *DrawMeshTasks* DrawCommands* CallCommandList "
     "Cover*Path*",
     .flags = CALL_DRAW, .step = STEP_DRAW},
    {"Bitmap Bitmapx DrawTex*", .flags = CALL_PIXELS, .step = STEP_DRAW},
    {"DrawPixels CopyPixels", .flags = CALL_PIXELS, .step = STEP_WRITE},
    {"Clear ClearBuffer[fi]v ClearBufferuiv ClearBufferfi ClearNamedFramebuffer*",
     .flags = CALL_CLEAR, .step = STEP_WRITE},
    {"BlitFramebuffer BlitNamedFramebuffer", replay_blit, .flags = CALL_BLIT, .step = STEP_WRITE},
    {"Stencil*Path*", .flags = CALL_UPLOAD},

    /* Vertex arrays */
    {"VertexPointer NormalPointer ColorPointer SecondaryColorPointer IndexPointer FogCoordPointer "
     "EdgeFlagPointer TexCoordPointer MultiTexCoordPointer VertexAttrib[IL]Pointer "
     "PointSizePointer InterleavedArrays",
     .handler = replay_array_pointer},
    {"VertexAttribPointerNV MatrixIndexPointer WeightPointer", .handler = replay_array_offset},
    {"VertexAttribPointer", .handler = replay_array_pointer},
    {"VertexArray*Offset", .handler = replay_array_offset},
    {"BindVertexBuffer* VertexArrayVertexBuffer* VertexArrayBindVertexBuffer",
     .handler = replay_vertex_buffers},
    {"EnableClientState* EnableVertexAttribArray EnableVertexArray*",
     .handler = replay_enable_array},

    /* Framebuffers and their images */
    {"Viewport ViewportArrayv ViewportIndexedf*", replay_viewport, .flags = CALL_STORAGE},
    {"Scissor ScissorArrayv ScissorIndexed*", .handler = replay_scissor},
    {"BindFramebuffer", replay_bind_framebuffer, .flags = CALL_BIND_FRAMEBUFFER},
    {"*FramebufferTextureLayer", .handler = replay_attach_layer},
    {"FramebufferRenderbuffer FramebufferTexture* NamedFramebufferRenderbuffer "
     "NamedFramebufferTexture*",
     .handler = replay_attach},
    {"Check*FramebufferStatus", .handler = replay_check_framebuffer},
    {"Invalidate*Framebuffer* DiscardFramebuffer", replay_invalidate_framebuffer, CALL_INVALIDATE,
     HINT},
    {"InvalidateTex*Image", replay_invalidate_image, CALL_INVALIDATE, HINT},
    {"FrameTerminator", replay_swap, CALL_SWAP, .treatment = TREAT_WINDOW_SYSTEM},
    {"TexImage[123]D* TextureImage[123]D* MultiTexImage[123]D Copy*TexImage[12]D "
     "CopyTextureImage[12]D",
     replay_image_storage, .flags = CALL_STORAGE | CALL_UPLOAD},
    {"TexStorage[123]D* TextureStorage[123]D* *RenderbufferStorage*", replay_image_storage,
     .flags = CALL_STORAGE},
    {"TextureView", replay_texture_view, .flags = CALL_STORAGE},
    {"CopyImageSubData", replay_copy_image, .flags = CALL_UPLOAD},
    {"TexSubImage[123]D TextureSubImage[123]D MultiTexSubImage[123]D Copy*Tex*SubImage[123]D "
     "ClearTex*Image",
     replay_image_upload, .flags = CALL_UPLOAD},

    /* Buffers and pixel transfers */
    {"BufferData NamedBufferData BufferStorage NamedBufferStorage", .handler = replay_buffer_data},
    {"MapBuffer* MapNamedBuffer* MapObjectBuffer", .handler = replay_map_buffer},
    {"UnmapBuffer UnmapNamedBuffer UnmapObjectBuffer", .handler = replay_unmap_buffer},
    {"ReadPixels ReadnPixels", .handler = replay_read_pixels},
    {"Get*TexImage Get*TextureImage Get*TextureSubImage Get*PixelMap*v Get*PolygonStipple "
     "Get*Histogram Get*Minmax Get*ConvolutionFilter Get*ColorTable GetQueryObject*",
     replay_get_into_buffer, BY_HAND},
    {"PixelStore[if]", .handler = replay_pixel_store},

    /* Programs */
    {"ShaderSource", .handler = replay_shader_source},
    {"CompileShader CompileShaderInclude SpecializeShader", .handler = replay_compile_shader},
    {"LinkProgram CreateShaderProgram*", .handler = replay_link_program},
    {"ProgramBinary", replay_program_binary, BY_HAND},
    {"GetProgramivARB GetProgramivNV", SKIP},
    {"GetShaderiv GetProgramiv GetObjectParameterivARB", replay_get_build_status, BY_HAND},
    {"UseProgram* UseShaderProgram BindProgramPipeline ActiveShaderProgram ActiveProgram",
     .handler = replay_use_program},
    {"DeleteProgram DeleteShader DeleteObject", .handler = replay_delete_program},
    {"ProgramString NamedProgramString LoadProgram", .handler = replay_program_string},
    {"GetUniformLocation GetUniformBlockIndex GetSubroutineIndex GetSubroutineUniformLocation "
     "GetProgramResourceLocation GetProgramResourceIndex",
     replay_get_location, BY_HAND},
    {"GetActiveUniformBlockName GetActiveSubroutineName GetProgramResourceName",
     replay_get_resource_name, BY_HAND},
    {"GetProgramResourceiv", replay_get_resource, BY_HAND},
    {"GetAttribLocation", replay_get_attribute_location, BY_HAND},
    {"UniformSubroutinesuiv", .handler = replay_uniform_subroutines},

    /* Queries, feedback and fences */
    {"BeginQuery BeginQueryIndexed BeginOcclusionQuery", .handler = replay_begin_query},
    {"EndQuery EndQueryIndexed EndOcclusionQuery", .handler = replay_end_query},
    {"BeginTransformFeedback", .handler = replay_begin_feedback},
    {"EndTransformFeedback", .handler = replay_end_feedback},
    {"BeginConditionalRender", .handler = replay_begin_condition},
    {"EndConditionalRender", .handler = replay_end_condition},
    {"SelectBuffer FeedbackBuffer", .handler = replay_render_buffer},
    {"RenderMode", .handler = replay_render_mode},
    {"ClientWaitSync", .handler = replay_client_wait},
    {"GetSynciv", replay_get_sync, BY_HAND},
    {"GetError", replay_get_error, BY_HAND},
    {"GetIntegerv", replay_get_integer, BY_HAND},

    /* Labels, messages, counters, and hints that hold on to the program's memory */
    {"Debug* *DebugGroup *Label LabelObject *GroupMarker InsertEventMarker StringMarker "
     "*PerfMonitor* *PerfQuery* LockArrays UnlockArrays *VertexArrayRange *PixelDataRange "
     "TextureRange FeedbackBufferx ValidateProgram* MaxShaderCompilerThreads",
     SKIP},
    {"Hint PrioritizeTextures ReleaseShaderCompiler InvalidateBuffer* QueryCounter *TilingQCOM "
     "BufferParameteriAPPLE FlushMappedBufferRangeAPPLE Object*urgeable *FenceAPPLE *FenceNV "
     "Gen*FencesAPPLE Gen*FencesNV TestObject FinishObject",
     HINT},
    {"ActiveTexture ClientActiveTexture Disable* TexParameter* TextureParameter* SamplerParameter* "
     "BindSampler LineWidth",
     .tolerant = true},
    {"Delete*", .handler = replay_delete},
    {"GetTexture*Handle GetImageHandle GetQueryBufferObject*", .treatment = TREAT_INVOKE},
    {"Get* Is* Are*Resident PointAlongPath", SKIP},
    {0},
};

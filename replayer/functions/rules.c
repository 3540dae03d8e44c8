/* How each function of a trace is replayed. Only dependency.c also looks at functions' names.
 *
 * A row has patterns for fnmatch(), separated by spaces, and then members of struct dispatch. For
 * example, {"PixelStore[if]", BY(replay_pixel_store)} sends glPixelStorei and glPixelStoref to that
 * handler. The first row that matches counts, so put a new one above any wider pattern. A GL
 * function with no row goes straight to the driver. handlers.h says how to write a handler. */
#include "functions/dispatch.h"

#define BY(function) .is.handler = HANDLER(function)
#define ARGUMENT(index) .is.argument = (index)
#define FLAGS(bits) .is.flags = (bits)
#define REFUSE(why) .is.reason = (why)
#define IN_LIST(effect, groups) .is.list_effect = LIST_##effect, .is.attribute_groups = (groups)
#define SHOWS(what) .is.evidence = EVIDENCE_##what
#define REACHES(what) .is.reach = REACH_##what
#define IF_NONZERO .is.success = SUCCESS_IF_NONZERO
#define IF_ZERO .is.success = SUCCESS_IF_ZERO
#define UNDECODED .is.action = ACTION_UNDECODED
#define HINT .is.action = ACTION_HINT
#define SKIP .is.action = ACTION_SKIP
#define HAS_ADDRESSES "it holds addresses in the captured GPU's memory"
#define SIZE_UNKNOWN "how much memory the driver would use for it is not known"

/* These patterns leave out "gl", and match with or without a vendor's suffix such as EXT. */
const struct rule gl_rules[] = {
    /* Stencil state */
    {"StencilFunc", .is.step = STEP_FUNC},
    {"StencilFuncSeparateATI", .is.step = STEP_FUNC_SEPARATE_ATI},
    {"StencilFuncSeparate", .is.step = STEP_FUNC_SEPARATE},
    {"StencilOp", .is.step = STEP_OP},
    {"StencilOpSeparate", .is.step = STEP_OP_SEPARATE},
    {"StencilMask", .is.step = STEP_MASK},
    {"StencilMaskSeparate", .is.step = STEP_MASK_SEPARATE},
    {"ActiveStencilFace", .is.step = STEP_ACTIVE_FACE},
    {"ClearStencil", .is.step = STEP_CLEAR_VALUE},
    {"Enable", BY(replay_enable), .is.step = STEP_ENABLE},
    {"Disable", BY(replay_enable), .is.step = STEP_DISABLE, .is.tolerant = true},
    {"PushAttrib", .is.step = STEP_PUSH_ATTRIB},
    {"PopAttrib", .is.step = STEP_POP_ATTRIB},

    /* Display lists. Their names are used as captured, so none need be set aside. */
    {"GenLists", SKIP},
    {"NewList", .is.step = STEP_NEW_LIST},
    {"EndList", .is.step = STEP_END_LIST},
    {"DeleteLists", .is.step = STEP_DELETE_LISTS},
    {"ListBase", .is.step = STEP_LIST_BASE},
    {"CallList", FLAGS(CALL_LIST), .is.step = STEP_CALL_LIST},
    {"CallLists", FLAGS(CALL_LIST), .is.step = STEP_CALL_OFFSET},

    /* Calls that depend on something that the capture does not hold */
    {"EGLImageTargetTexture2DOES", BY(replay_image_target), UNDECODED},
    {"Import* EGLImageTarget* VDPAU* *StorageExternal CreateSyncFromCLevent *Vk*NV *KeyedMutex* "
     "*VideoCapture* MapTexture2DINTEL PathGlyph* PathMemoryGlyph*",
     REFUSE("it uses something outside the program, which the capture does not hold")},
    {"BufferAddressRange ListDrawCommandsStatesClient Uniformui64*NV ProgramUniformui64*NV",
     REFUSE(HAS_ADDRESSES)},
    {"DrawCommands*Address *IndirectBindless*", REFUSE(HAS_ADDRESSES), FLAGS(CALL_DRAW)},
    {"*Draw*ElementArray DrawMeshArrays MultiModeDraw*", REFUSE(SIZE_UNKNOWN), FLAGS(CALL_DRAW)},
    {"*PointerList *PointervINTEL ExtGet*QCOM", REFUSE(SIZE_UNKNOWN)},

    /* Rendering */
    {"Begin", BY(replay_begin), FLAGS(CALL_BEGIN), .is.step = STEP_BEGIN},
    {"End", FLAGS(CALL_END), .is.step = STEP_END},
    {"ArrayElement", BY(replay_array_element)},
    {"DrawArrays* DrawElements* DrawRangeElements* MultiDrawArrays* MultiDrawElements* "
     "DrawTransformFeedback*",
     BY(replay_draw), FLAGS(CALL_DRAW), .is.step = STEP_DRAW},
    {"Rect[dfisx] Rect[dfisx]v EvalMesh? *DrawMeshTasks* DrawCommands* CallCommandList "
     "Cover*Path*",
     FLAGS(CALL_DRAW), .is.step = STEP_DRAW},
    {"Bitmap Bitmapx DrawTex*", FLAGS(CALL_PIXELS), .is.step = STEP_DRAW},
    {"DrawPixels CopyPixels", FLAGS(CALL_PIXELS), .is.step = STEP_WRITE},
    {"Clear ClearBuffer[fi]v ClearBufferuiv ClearBufferfi ClearNamedFramebuffer*",
     FLAGS(CALL_CLEAR), .is.step = STEP_WRITE},
    {"BlitFramebuffer BlitNamedFramebuffer", FLAGS(CALL_BLIT), .is.step = STEP_WRITE},
    {"Stencil*Path*", FLAGS(CALL_UPLOAD)},

    /* Vertex arrays */
    {"VertexAttribPointerNV MatrixIndexPointer WeightPointer VertexArray*Offset",
     BY(replay_array_offset)},
    {"VertexPointer NormalPointer ColorPointer SecondaryColorPointer IndexPointer FogCoordPointer "
     "EdgeFlagPointer TexCoordPointer MultiTexCoordPointer VertexAttrib[IL]Pointer "
     "VertexAttribPointer PointSizePointer InterleavedArrays",
     BY(replay_array_pointer)},
    {"BindVertexBuffer* VertexArrayVertexBuffer* VertexArrayBindVertexBuffer",
     BY(replay_vertex_buffers)},
    {"BindVertexArray", BY(replay_bind_vertex_array)},
    {"EnableClientState* EnableVertexAttribArray EnableVertexArray*", BY(replay_enable_array)},

    /* Framebuffers and their images */
    {"Scissor ScissorArrayv ScissorIndexed*", BY(replay_scissor)},
    {"BindFramebuffer", BY(replay_bind_framebuffer), FLAGS(CALL_BIND_FRAMEBUFFER)},
    {"*FramebufferTextureLayer", BY(replay_attach), ARGUMENT(4)}, /* the layer */
    {"FramebufferRenderbuffer FramebufferTexture* NamedFramebufferRenderbuffer "
     "NamedFramebufferTexture*",
     BY(replay_attach)},
    {"Check*FramebufferStatus", BY(replay_check_framebuffer)},
    {"Invalidate*Framebuffer* DiscardFramebuffer", BY(replay_invalidate_framebuffer),
     FLAGS(CALL_INVALIDATE), HINT},
    {"InvalidateTex*Image", BY(replay_invalidate_image), FLAGS(CALL_INVALIDATE), HINT},
    {"FrameTerminator", BY(replay_swap), FLAGS(CALL_SWAP), .is.action = ACTION_WINDOW_SYSTEM},
    {"TexImage[123]D* TextureImage[123]D* MultiTexImage[123]D Copy*TexImage[12]D "
     "CopyTextureImage[12]D",
     BY(replay_image_storage), FLAGS(CALL_STORAGE | CALL_UPLOAD)},
    {"TexStorage* TextureStorage* *RenderbufferStorage*", BY(replay_image_storage),
     FLAGS(CALL_STORAGE)},
    {"TextureView", BY(replay_texture_view), FLAGS(CALL_STORAGE)},
    {"Generate*Mipmap", BY(replay_generate_mipmap), FLAGS(CALL_UPLOAD)},
    {"CopyImageSubData", BY(replay_copy_image), FLAGS(CALL_UPLOAD)},
    {"TexSubImage[123]D TextureSubImage[123]D MultiTexSubImage[123]D Copy*Tex*SubImage[123]D "
     "ClearTex*Image",
     BY(replay_image_upload), FLAGS(CALL_UPLOAD)},

    /* Buffers and pixel transfers */
    {"BufferData NamedBufferData BufferStorage NamedBufferStorage", BY(replay_buffer_data)},
    {"MapBuffer* MapNamedBuffer* MapObjectBuffer", BY(replay_map_buffer)},
    {"UnmapBuffer UnmapNamedBuffer UnmapObjectBuffer", BY(replay_unmap_buffer)},
    {"ReadPixels ReadnPixels", BY(replay_read_pixels)},
    {"Get*TexImage Get*TextureImage Get*TextureSubImage Get*PixelMap*v Get*PolygonStipple "
     "Get*Histogram Get*Minmax Get*ConvolutionFilter Get*ColorTable GetQueryObject*",
     BY(replay_get_into_buffer), UNDECODED},
    {"PixelStore[if]", BY(replay_pixel_store)},
    {"Accum Accumx", BY(replay_accumulate)},

    /* Programs */
    {"ShaderSource", BY(replay_shader_source)},
    {"CompileShader CompileShaderInclude SpecializeShader", BY(replay_compile_shader)},
    {"LinkProgram CreateShaderProgram*", BY(replay_link_program)},
    {"ProgramBinary", BY(replay_program_binary), UNDECODED},
    {"GetProgramivARB GetProgramivNV", SKIP},
    {"GetShaderiv GetProgramiv GetObjectParameterivARB", BY(replay_get_build_status), UNDECODED},
    {"UseProgram* UseShaderProgram BindProgramPipeline ActiveShaderProgram ActiveProgram",
     BY(replay_use_program)},
    {"DeleteProgram DeleteShader DeleteObject", BY(replay_delete_program)},
    {"ProgramString NamedProgramString LoadProgram", BY(replay_program_string)},
    {"GetUniformLocation GetUniformBlockIndex GetSubroutineIndex GetSubroutineUniformLocation "
     "GetProgramResourceLocation GetProgramResourceIndex",
     BY(replay_get_location), UNDECODED},
    {"GetActiveUniformBlockName GetActiveSubroutineName GetProgramResourceName",
     BY(replay_get_resource_name), UNDECODED},
    {"GetProgramResourceiv", BY(replay_get_resource), UNDECODED},
    {"GetAttribLocation", BY(replay_get_attribute_location), UNDECODED},
    {"UniformSubroutinesuiv", BY(replay_uniform_subroutines)},

    /* Queries, feedback and fences */
    {"BeginQuery BeginQueryIndexed BeginOcclusionQuery EndQuery EndQueryIndexed EndOcclusionQuery",
     BY(replay_query)},
    {"BeginTransformFeedback EndTransformFeedback", BY(replay_feedback)},
    {"BeginConditionalRender EndConditionalRender", BY(replay_condition)},
    {"SelectBuffer FeedbackBuffer", BY(replay_render_buffer)},
    {"RenderMode", BY(replay_render_mode)},
    {"ClientWaitSync", BY(replay_client_wait)},
    {"GetSynciv", BY(replay_get_sync), UNDECODED},
    {"GetError", BY(replay_get_error), UNDECODED},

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
     .is.tolerant = true},
    {"Delete*", BY(replay_delete)},
    {"GetTexture*Handle GetImageHandle GetQueryBufferObject*", .is.action = ACTION_INVOKE},
    {"Get* Is* Are*Resident PointAlongPath", SKIP},
    {0},
};

/* The functions that gl.xml lacks: window systems, and calls that apitrace makes up. */
const struct rule other_rules[] = {
    {"glXSwapBuffers*", BY(replay_swap), FLAGS(CALL_SWAP), ARGUMENT(1)},
    {"glXQueryDrawable", SKIP, SHOWS(QUERY_DRAWABLE)},
    {"glXMakeCurrent glXMakeContextCurrent glXMakeCurrentReadSGI", BY(glx_make_current), IF_NONZERO,
     FLAGS(CALL_STORAGE)},
    {"glXChooseVisual", BY(glx_choose_visual)},
    {"glXChooseFBConfig*", BY(glx_choose_config)},
    {"glXGetConfig glXGetFBConfigAttrib*", BY(glx_get_attribute), IF_ZERO},
    {"glXGetVisualFromFBConfig*", BY(glx_get_visual)},
    {"glXCreateContext* glXCreateNewContext", BY(glx_create_context)},
    {"glXDestroyContext glXFreeContextEXT", BY(winsys_destroy_context), ARGUMENT(1)},
    {"glXCreateWindow glXCreatePixmap glXCreateGLXPixmap*", BY(glx_create_window)},
    {"glXCreatePbuffer glXCreateGLXPbufferSGIX", BY(glx_create_pbuffer), IF_NONZERO},
    {"glXDestroyWindow glXDestroy*Pixmap glXDestroy*Pbuffer*", BY(winsys_destroy_drawable),
     ARGUMENT(1)},
    {"glXCopyContext glXCopy*SubDataNV glXNamedCopyBufferSubDataNV glXBlitContextFramebufferAMD",
     REFUSE("copying from one context to another is not supported"), REACHES(STENCIL)},
    /* apitrace follows glXBindTexImageEXT and glXUseXFont with GL calls that do the same. */
    {"glX*", SKIP},

    {"eglSwapBuffers* eglPostSubBufferNV", BY(replay_swap), FLAGS(CALL_SWAP), ARGUMENT(1)},
    {"eglQuerySurface", SKIP, SHOWS(QUERY_DRAWABLE), IF_NONZERO},
    {"eglMakeCurrent", BY(egl_make_current), IF_NONZERO, FLAGS(CALL_STORAGE)},
    {"eglReleaseThread", BY(egl_release_thread)},
    {"eglChooseConfig", BY(egl_choose_config), IF_NONZERO},
    {"eglGetConfigAttrib", BY(egl_get_attribute), IF_NONZERO},
    {"eglBindAPI", BY(egl_bind_api), IF_NONZERO},
    {"eglCreateContext", BY(egl_create_context)},
    {"eglDestroyContext", BY(winsys_destroy_context), ARGUMENT(1), IF_NONZERO},
    {"eglCreate*WindowSurface* eglCreate*PixmapSurface*", BY(egl_create_window)},
    {"eglCreatePbufferSurface", BY(egl_create_pbuffer), IF_NONZERO},
    {"eglDestroySurface", BY(winsys_destroy_drawable), ARGUMENT(1), IF_NONZERO},
    {"eglCreateSync* eglCreateFenceSyncNV eglWaitClient eglWaitGL", BY(egl_finish)},
    {"eglBindTexImage", BY(winsys_bind_texture), ARGUMENT(1), IF_NONZERO, REACHES(SHADING)},
    {"egl*", SKIP},

    {"wglSwapBuffers* wglSwapLayerBuffers* wglSwapMultipleBuffers", BY(replay_swap),
     FLAGS(CALL_SWAP)},
    {"wglMakeCurrent wglMakeContextCurrent*", BY(wgl_make_current), FLAGS(CALL_STORAGE)},
    {"wglChoosePixelFormat", BY(wgl_choose_format)},
    {"wglChoosePixelFormat???", BY(wgl_choose_formats), IF_NONZERO},
    {"wglDescribePixelFormat", BY(wgl_describe_format), IF_NONZERO},
    {"wglGetPixelFormatAttribiv*", BY(wgl_get_attributes), IF_NONZERO},
    {"wglSetPixelFormat", BY(wgl_set_format), IF_NONZERO},
    {"wglCreateContext* wglCreateLayerContext", BY(wgl_create_context)},
    {"wglDeleteContext", BY(winsys_delete_context), IF_NONZERO},
    {"wglShareLists", BY(wgl_share_lists)},
    {"wglCreatePbuffer*", BY(wgl_create_pbuffer), IF_NONZERO},
    {"wglGetPbufferDC*", BY(wgl_get_pbuffer_device)},
    {"wglReleasePbufferDC*", BY(winsys_destroy_drawable), ARGUMENT(1)},
    {"wglDestroyPbuffer*", BY(winsys_destroy_drawable)},
    {"wglBindTexImageARB", BY(winsys_bind_texture), IF_NONZERO, REACHES(SHADING)},
    {"wglUseFont*", BY(wgl_use_font), IF_NONZERO},
    {"wglCopyContext wglCopyImageSubDataNV wglBlitContextFramebufferAMD wglRestoreBufferRegionARB",
     REFUSE("it takes pixels or state from outside the current context"), REACHES(STENCIL)},
    {"wglDXLockObjectsNV", REFUSE("the capture does not hold the pixels that Direct3D gives it"),
     REACHES(SHADING)},
    {"wgl*", SKIP},

    {"CGLFlushDrawable", BY(replay_swap), FLAGS(CALL_SWAP)},
    {"CGLSetCurrentContext", BY(cgl_set_current), IF_ZERO, FLAGS(CALL_STORAGE)},
    {"CGLChoosePixelFormat", BY(cgl_choose_format), IF_ZERO},
    {"CGLDescribePixelFormat", BY(cgl_describe_format), IF_ZERO},
    {"CGLCreateContext", BY(cgl_create_context), IF_ZERO},
    {"CGLDestroyContext", BY(winsys_delete_context)},
    {"CGLSetSurface", BY(cgl_set_drawable), ARGUMENT(3), FLAGS(CALL_STORAGE)},
    {"CGLSetPBuffer", BY(cgl_set_drawable), ARGUMENT(1), FLAGS(CALL_STORAGE)},
    {"CGLSetOffScreen", BY(cgl_set_off_screen), FLAGS(CALL_STORAGE)},
    {"CGLClearDrawable", BY(cgl_set_drawable), ARGUMENT(1)}, /* absent, so no drawable */
    {"CGLCreatePBuffer", BY(cgl_create_pbuffer), IF_ZERO},
    {"CGLDestroyPBuffer", BY(winsys_destroy_drawable)},
    {"CGLTexImagePBuffer", BY(winsys_bind_texture), ARGUMENT(1), IF_ZERO, REACHES(SHADING)},
    {"CGLTexImageIOSurface2D", BY(cgl_texture_from_surface), IF_ZERO, REACHES(SHADING)},
    {"CGLCopyContext", REFUSE("copying from one context to another is not supported"),
     REACHES(STENCIL)},
    {"CGL*", SKIP},

    {"memcpy", BY(replay_memcpy), REACHES(FRAGMENTS)},
    {"malloc free glAddSwapHintRectWIN glFlushRenderAPPLE glFinishRenderAPPLE", SKIP},
    {"glSwapAPPLE", BY(replay_swap), FLAGS(CALL_SWAP)},
    {"Direct* D3D* CreateDXGI* IDirect* ID3D* IDXGI* D2D* DWrite* DXVA* DComposition*",
     .is.action = ACTION_OTHER_API,
     REFUSE("it is a Direct3D trace, and only OpenGL can be replayed; use apitrace's d3dretrace")},
    {0},
};

/* What the look-ahead learns from. These patterns are like those of gl_rules. */
const struct rule evidence_rules[] = {
    {"Viewport ViewportArrayv ViewportIndexedf ViewportIndexedfv", SHOWS(VIEWPORT)},
    {"Scissor ScissorArrayv ScissorIndexed ScissorIndexedv", SHOWS(SCISSOR)},
    {"Enable Enablei EnableIndexed", SHOWS(ENABLE)},
    {"Disable Disablei DisableIndexed", SHOWS(DISABLE)},
    {"DeleteFramebuffers", SHOWS(DELETE_FRAMEBUFFERS)},
    {"ReadPixels ReadnPixels", SHOWS(READ)},
    {"CopyPixels Copy*Tex*Image[123]D", SHOWS(COPY)},
    {"GetIntegerv GetInteger64v GetFloatv GetDoublev", SHOWS(GET)},
    {"Get*FramebufferAttachmentParameteriv", SHOWS(GET_ATTACHMENT)},
    {"GetError", SHOWS(GET_ERROR)},
    {"Accum Accumx", SHOWS(ACCUMULATION)},
    {0},
};

/* What may be wrong if a call is left out or rejected. These patterns are like those of gl_rules.
 * worker/calls/reach.c refines this by the arguments, and decides for the calls that render. */
const struct rule reach_rules[] = {
    {"*Semaphore* *MemoryObject* ImportMemory* ImportSync *KeyedMutex* *Vk*NV GenQueries "
     "CreateQueries BeginQuery* EndQuery* Delete[!F]*",
     REACHES(NOTHING)},
    {"Accum* ClearAccum* ClearColor* ClearIndex Blend* LogicOp ColorMask* IndexMask ClampColor "
     "DrawBuffer* *FramebufferDrawBuffer* *ReadBuffer ResolveMultisampleFramebuffer",
     REACHES(COLOUR)},
    {"*Stencil* *Framebuffer* *Renderbuffer* *Scissor* WindowRectangles *ConditionalRender* "
     "Push*Attrib* Pop*Attrib *List ListBase",
     REACHES(WRITES)},
    {"*TexCoord* *TransformFeedback* TexGen* Program*", REACHES(FRAGMENTS)},
    {"*Tex* *Sampler* *Mipmap CopyImageSubData VDPAU* *VideoCapture* Light* *Material* ShadeModel "
     "Fog[fix]* *ColorTable* *ColorSubTable *Convolution* SeparableFilter2D",
     REACHES(SHADING)},
    {0, REACHES(FRAGMENTS)},
};

/* How verify undoes a call in a display list. It always saves current values, materials and
 * evaluators. These patterns leave out "gl" too. */
const struct rule list_rules[] = {
    {"ColorMask* ColorTable* ColorSubTable* IndexMask* DrawBuffer* DrawPixels* BeginQuery* "
     "BeginConditional* BeginTransform* BeginOcclusion* EndQuery* EndConditional* EndTransform* "
     "EndOcclusion*",
     IN_LIST(UNSAFE, 0)},
    {"Begin* End* Vertex* Color* SecondaryColor* Index* Normal* TexCoord* MultiTexCoord* "
     "FogCoord* EdgeFlag* Material* Eval* MapGrid* ArrayElement* Rect* Draw* MultiDraw* Bitmap* "
     "RasterPos* WindowPos* Light* ShadeModel* EnableClientState* DisableClientState* "
     "ClientActiveTexture* InterleavedArrays* EnableVertexAttribArray* DisableVertexAttribArray* "
     "BindBuffer* BindVertexArray* Get* Is* Gen* PixelStore* Flush* Finish*",
     IN_LIST(ATTRIBUTES, 0)},
    {"BindTexture* TexEnv* TexGen*", IN_LIST(ATTRIBUTES, GL_TEXTURE_BIT)},
    {"FrontFace* PolygonMode* PolygonOffset*", IN_LIST(ATTRIBUTES, GL_POLYGON_BIT)},
    {"LineWidth* LineStipple* PointSize*", IN_LIST(ATTRIBUTES, GL_LINE_BIT | GL_POINT_BIT)},
    {"Blend* AlphaFunc*", IN_LIST(ATTRIBUTES, GL_COLOR_BUFFER_BIT)},
    {"Enable* Disable*", IN_LIST(ENABLE, GL_ENABLE_BIT)},
    {"Translate* Rotate* Scale* MultMatrix* LoadMatrix* LoadIdentity*", IN_LIST(MATRIX, 0)},
    {"PushMatrix*", IN_LIST(PUSH, 0)},
    {"PopMatrix*", IN_LIST(POP, 0)},
    {0},
};

/* Here every row that matches counts. */
const struct rule trait_rules[] = {
    /* OpenGL 4.6 compatibility, section 10.7.5. */
    {"glEnd glVertex[234]* glVertexP[234]* glVertexAttrib[1234]* glVertexAttrib[ILP][1234]* "
     "glColor[34]* glColorP[34]* glSecondaryColor3* glIndex[dfisu]* glNormal3* glTexCoord[1234]* "
     "glMultiTexCoord[1234]* glFogCoord[dfh]* glEdgeFlag glEdgeFlagv glMaterial* glEvalCoord* "
     "glEvalPoint* glArrayElement* glCallList*",
     .is.traits = TRAIT_VALID_IN_BEGIN_END},
    {"glVertex[234]*", .is.traits = TRAIT_VERTEX},
    {"glRect[dfisx]*", .is.traits = TRAIT_RECTANGLE},
    {"glEnableVertex*Attrib*", .is.traits = TRAIT_ENABLES_ATTRIBUTE},
    {"glBegin*", .is.traits = TRAIT_BEGINS},
    {"glDispatchCompute*", .is.traits = TRAIT_DISPATCHES},
    {"gl*Barrier*", .is.traits = TRAIT_BARRIER},
    {"gl*SubImage* gl*SubData* glClear*Data* glClearTex* glMap*Buffer* memcpy",
     .is.traits = TRAIT_FILLS},
    {"glCopy*", .is.traits = TRAIT_COPIES},
    {"glStencil*Path*", .is.traits = TRAIT_STENCILS_PATH},
    {"glGetQueryObject*", .is.traits = TRAIT_GETS_QUERY},
    {"glBeginConditionalRender* glGetQueryBufferObject*", .is.traits = TRAIT_USES_QUERY},
    {"glBindBuffer*", .is.traits = TRAIT_BINDS_BUFFER},
    {"*Stencil*", .is.traits = TRAIT_STENCIL},
    {"*Create*Context* *Context*Create*", .is.traits = TRAIT_CREATES_CONTEXT},
    {"*CreateContext*Attribs*", .is.traits = TRAIT_CONTEXT_ATTRIBUTES},
    {"glX*Current*", .is.window_system = "GLX"},
    {"egl*Current*", .is.window_system = "EGL"},
    {"wgl*Current*", .is.window_system = "WGL"},
    {"CGL*Current*", .is.window_system = "CGL"},
    {0},
};

"""What gl.xml leaves unsaid, or has wrong, about parameters.

Each table is searched in order. A row holds a pattern for the function, one for the parameter, and
the fact; both patterns must match whole, and the function's name has no "gl" in front.
"""

# The machine type of each of GL's types that is not a pointer in disguise.
TYPES = {
    "VOID": "void GLvoid",
    "I8": "GLbyte GLchar GLcharARB",
    "U8": "GLubyte GLboolean",
    "I16": "GLshort",
    "U16": "GLushort GLhalfNV",
    "I32": "GLint GLsizei GLfixed GLclampx",
    "U32": "GLuint GLenum GLbitfield GLhandleARB",
    "I64": "GLint64 GLint64EXT",
    "U64": "GLuint64 GLuint64EXT",
    "INTPTR": "GLintptr GLsizeiptr GLintptrARB GLsizeiptrARB GLvdpauSurfaceNV",
    "FLOAT": "GLfloat GLclampf",
    "DOUBLE": "GLdouble GLclampd",
}

# enum names for each of gl.xml's classes.
CLASSES = {
    "texture": "TEXTURE", "buffer": "BUFFER", "renderbuffer": "RENDERBUFFER", "sampler": "SAMPLER",
    "program": "PROGRAM", "shader": "PROGRAM", "sync": "SYNC", "framebuffer": "FRAMEBUFFER",
    "vertex array": "VERTEX_ARRAY", "query": "QUERY", "program pipeline": "PIPELINE",
    "transform feedback": "FEEDBACK",
}

# The result goes by the name "result".
NAMES = [
    (r"(Bind|Delete|Gen|Load|Execute|RequestResident)Programs?(ARB|NV)|NamedProgram.*EXT"
     r"|ProgramNamedParameter.*", r"ids?|programs?", "ASSEMBLY_PROGRAM"),
    (r".*ConditionalRender.*|.*OcclusionQuer.*", r"ids?", "QUERY"),
    (r".*Fences?(NV|APPLE)", r"fences?", "FENCE"),
    (r"Get(Texture|TextureSampler|Image)Handle.*", r"result", "HANDLE"),
    (r".*Handle.*", r"handle|values?", "HANDLE"),
    (r"(Program)?Uniform.*|ProgramPathFragmentInputGenNV", r"location", "LOCATION"),
    (r"UniformBlockBinding", r"uniformBlockIndex", "UNIFORM_BLOCK"),
    (r"ShaderStorageBlockBinding", r"storageBlockIndex", "STORAGE_BLOCK"),
    (r"CopyTextureLevelsAPPLE", r".*Texture", "TEXTURE"),
    (r"NewObjectBufferATI", r"result", "BUFFER"),
]

# enum role for parameter names, in lower case.
ROLES = {
    "ACCESS": "access", "BASE_INSTANCE": "baseinstance", "BASE_VERTEX": "basevertex",
    "BUFFER": "buffer", "COUNT": "count", "DEPTH": "depth", "DRAW_COUNT": "drawcount", "END": "end",
    "FIRST": "first", "FORMAT": "format", "FRAMEBUFFER": "framebuffer drawframebuffer",
    "HEIGHT": "height", "INDEX": "index", "INDICES": "indices", "INDIRECT": "indirect",
    "INSTANCES": "instancecount primcount", "INTERNAL_FORMAT": "internalformat", "LENGTH": "length",
    "LEVEL": "level", "LEVELS": "levels", "OFFSET": "offset", "PROGRAM": "program programobj",
    "RENDERBUFFER": "renderbuffer", "SAMPLES": "samples", "TARGET": "target",
    "TEXTURE": "texture", "TEXTURE_UNIT": "texunit", "TYPE": "type", "WIDTH": "width",
}

ROLE_EXCEPTIONS = [
    (r"MultiDraw.*", r"primcount", "DRAW_COUNT"),
    (r"DrawArraysInstancedEXT", r"start", "FIRST"),
]

_IMAGE = r"(Multi)?Tex(ture)?(Sub)?Image[123]D.*"
_ARRAYS = (r"(Vertex|Normal|Color|SecondaryColor|Index|FogCoord|EdgeFlag|(Multi)?TexCoord"
           r"|VertexAttrib[IL]?|PointSize|MatrixIndex|Weight)Pointer(ARB|EXT|NV|OES)?"
           r"|InterleavedArrays")
_PACKS = (r"Readn?Pixels.*|Getn?(Compressed)?(Multi)?Tex(ture)?(Sub)?Image.*"
          r"|Getn?(PixelMap|PolygonStipple|Histogram|Minmax|ConvolutionFilter|ColorTable)"
          r"((f|ui|us)v)?(ARB|EXT|SGI)?|GetQueryObject.*")

# "SHAPE", or "SHAPE LENGTH" where the length is a number, a parameter or "parameter*number".
SHAPES = [
    (_ARRAYS, r"pointer", "HANDLED"),
    (_PACKS, r".*", "HANDLED"),
    (r"(Multi)?Draw(Range)?(Arrays|Elements).*", r"indices|indirect", "HANDLED"),
    (r"FeedbackBuffer|SelectBuffer", r"buffer", "HANDLED"),
    (r"MultiDraw(Arrays|Elements).*", r"first|count|basevertex", "COUNTED drawcount|primcount"),
    (r"Compressed" + _IMAGE, r"data|bits", "COMPRESSED imageSize"),
    (_IMAGE + r"|DrawPixels|Bitmap|ColorTable(EXT|SGI)?|ConvolutionFilter[12]D.*",
     r"pixels|bitmap|table|image", "PIXELS width"),
    (r"PolygonStipple", r"mask", "PIXELS"),
    (r"ColorSubTable.*", r"data", "PIXELS count"),
    (r"SeparableFilter2D.*", r"row", "PIXELS width"),
    (r"SeparableFilter2D.*", r"column", "PIXELS height"),
    (r"Clear(Named)?Buffer(Sub)?Data.*|ClearTex(Sub)?Image.*", r"data", "TEXEL"),
    (r"NamedBuffer(Sub)?Data.*", r"data", "COUNTED size"),
    (r"CallLists", r"lists", "TYPED n"),
    (r"Path(Sub)?(Commands|Coords)NV", r"coords", "TYPED numCoords"),
    (r".*PathInstancedNV", r"paths", "TYPED numPaths"),
    (r".*PathInstancedNV", r"transformValues", "PADDED numPaths*16"),
    (r"TransformPathNV|Path(Color|Tex)GenNV|ProgramPathFragmentInputGenNV", r".*", "PADDED 16"),
    (r"Map[12][fd]", r"points", "EVALUATOR"),
    (r"ClearBuffer.*|ClearNamedFramebuffer.*", r"value", "PADDED 4"),
    (r"TextureParameter.*", r"params?", "PADDED 16"),
    (r"ShaderSource.*|CompileShaderIncludeARB", r"length", "LENGTHS count"),
    (r"CreateShaderProgramv.*", r"strings", "STRINGS count"),
    (r"(Viewport|Scissor|ScissorExclusive)Arrayv.*", r"v", "COUNTED count*4"),
    (r"DepthRangeArray.*|.*SampleLocationsfv.*", r"v", "COUNTED count*2"),
    (r"(Viewport|Scissor)Indexed.*", r"v", "COUNTED 4"),
    (r"WindowRectanglesEXT", r"box", "COUNTED count*4"),
    (r"TransformFeedbackAttribsNV", r"attribs", "COUNTED count*3"),
    (r"InvalidateNamedFramebuffer.*", r"attachments", "COUNTED numAttachments"),
    (r"NamedFramebufferDrawBuffers", r"bufs", "COUNTED n"),
    (r"VertexArrayVertexBuffers", r".*", "COUNTED count"),
    (r"SpecializeShader.*", r"pConstant.*", "COUNTED numSpecializationConstants"),
    (r"Matrix.*3x2fNV", r"m", "COUNTED 6"),
    (r"Matrix.*3x3fNV", r"m", "COUNTED 9"),
    (r"VertexAttribL1ui64vARB|ReplacementCodeu[bis]vSUN", r".*", "COUNTED 1"),
    (r"ProgramNamedParameter.*", r"name", "COUNTED len"),
    (r"PixelTransformParameter.*|CullParameter.*|DrawTex.*", r"params|coords", "PADDED 16"),
    (r"IglooInterfaceSGIX|InstrumentsBufferSGIX", r".*", "UNKNOWN"),
]

# Flags. A pointer is optional if it may be NULL though the call has a length for it.
FLAGS = [
    (r"PixelMap(f|ui|us)v", r"values", "UNPACKED"),
    (r"Bind(Buffers|Textures|Samplers|ImageTextures|VertexBuffers).*|VertexArrayVertexBuffers"
     r"|Bitmap|(Named)?Buffer(Data|Storage).*|NewObjectBufferATI|ColorTable(EXT|SGI)?"
     r"|(Compressed)?(Multi)?Tex(ture)?Image[123]D.*|Clear.*(Data|Image).*", r".*", "OPTIONAL"),
]

# gl.xml gives no alias where two functions differ at all, if only in which names they accept.
# In these families, and for OES, any function with the same stem and prototype will do.
INTERCHANGEABLE = (r".*(Framebuffer|Renderbuffer|Quer|ProgramPipeline).*|.*VertexArrays|MapBuffer.*"
                   r"|BindVertexArray|UseProgramStages|TexStorage.D|CreateShaderProgramv"
                   r"|DrawBuffers|ReadBuffer")
SUBSTITUTE_SUFFIXES = ["", "ARB", "EXT", "OES", "APPLE", "ANGLE", "NV"]

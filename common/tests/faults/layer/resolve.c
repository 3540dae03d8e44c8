/* Resolves stencil to another sample than Mesa does. That takes a shader, so it is done in a
 * context of the layer's own, where the application's state is not in the way. */
#include "egl.h"

static GLuint build_program(void)
{
    static const char *const vertex = "#version 150\n"
                                      "void main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1,"
                                      " gl_VertexID / 2 * 4 - 1, 0, 1); }";
    static const char *const fragment =
        "#version 450\n#extension GL_ARB_shader_stencil_export : require\n"
        "uniform usampler2DMS image;\n"
        "void main() { gl_FragStencilRefARB ="
        " int(texelFetch(image, ivec2(gl_FragCoord.xy), textureSamples(image) - 1).r); }";
    GLuint program = real.CreateProgram();
    for (int stage = 0; stage < 2; stage++) {
        GLuint shader = real.CreateShader(stage ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        real.ShaderSource(shader, 1, stage ? &fragment : &vertex, NULL);
        real.CompileShader(shader);
        real.AttachShader(program, shader);
        real.DeleteShader(shader);
    }
    real.LinkProgram(program);
    return program;
}

/* Returns a renderbuffer that holds the last samples of the source. */
static GLuint pick_samples(struct context *context, const struct storage *source, GLenum format)
{
    GLsizei width = source->width, height = source->height;
    GLuint framebuffers[2], copy, result;
    real.GenFramebuffers(2, framebuffers);
    real.BindFramebuffer(GL_READ_FRAMEBUFFER, framebuffers[0]);
    real.BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffers[1]);
    if (source->target == GL_RENDERBUFFER)
        real.FramebufferRenderbuffer(GL_READ_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                                     source->object);
    else
        real.FramebufferTexture(GL_READ_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, source->object, 0);
    real.GenTextures(1, &copy);
    real.BindTexture(GL_TEXTURE_2D_MULTISAMPLE, copy);
    real.TexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, source->samples, format, width, height,
                               GL_TRUE);
    real.TexParameteri(GL_TEXTURE_2D_MULTISAMPLE, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
    real.FramebufferTexture(GL_DRAW_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, copy, 0);
    real.BlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_STENCIL_BUFFER_BIT,
                         GL_NEAREST);

    real.GenRenderbuffers(1, &result);
    real.BindRenderbuffer(GL_RENDERBUFFER, result);
    real.RenderbufferStorage(GL_RENDERBUFFER, format, width, height);
    real.BindRenderbuffer(GL_RENDERBUFFER, 0);
    real.FramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                                 result);
    if (!context->resolve_program)
        context->resolve_program = build_program();
    real.UseProgram(context->resolve_program);
    real.Viewport(0, 0, width, height);
    real.Enable(GL_STENCIL_TEST);
    real.StencilOp(GL_REPLACE, GL_REPLACE, GL_REPLACE);
    real.DrawArrays(GL_TRIANGLES, 0, 3);
    real.Finish();
    real.DeleteFramebuffers(2, framebuffers);
    real.DeleteTextures(1, &copy);
    if (real.GetError())
        give_up("cannot resolve to the last sample", "GL error");
    return result;
}

static GLuint pick_samples_aside(const struct storage *source, GLenum format)
{
    struct context *context = current_context();
    EGLDisplay display = egl.GetCurrentDisplay();
    EGLSurface draw = egl.GetCurrentSurface(EGL_DRAW), read = egl.GetCurrentSurface(EGL_READ);
    EGLenum api = egl.QueryAPI();
    real.Finish();
    egl.BindAPI(EGL_OPENGL_API);
    if (!context->resolver)
        context->resolver = egl.CreateContext(display, EGL_NO_CONFIG_KHR, context->handle, NULL);
    if (!context->resolver ||
        !egl.MakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context->resolver))
        give_up("cannot resolve to the last sample", "no desktop context");
    GLuint result = pick_samples(context, source, format);
    egl.BindAPI(api);
    egl.MakeCurrent(display, draw, read, context->handle);
    return result;
}

static GLint of_source(const struct event *event, GLenum name)
{
    return attachment_parameter(event, GL_READ_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, name);
}

void resolve_last_sample(const struct event *event)
{
    struct storage source;
    GLenum format = describe_attachment(event, GL_READ_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, &source);
    if (!format || source.samples < 2 || !keep_real_error())
        return;
    if (!of_source(event, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE))
        format = GL_STENCIL_INDEX8;
    GLuint samples = pick_samples_aside(&source, format), framebuffer;
    real.GenFramebuffers(1, &framebuffer);
    GLuint bound = bind_framebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    real.FramebufferRenderbuffer(GL_READ_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                                 samples);
    const GLint *from = event->from, *to = event->to;
    real.BlitFramebuffer(from[0], from[1], from[2], from[3], to[0], to[1], to[2], to[3],
                         GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    bind_framebuffer(GL_READ_FRAMEBUFFER, bound);
    real.DeleteFramebuffers(1, &framebuffer);
    real.DeleteRenderbuffers(1, &samples);
}

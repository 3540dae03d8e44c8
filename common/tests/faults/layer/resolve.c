/* Resolves stencil to another sample than Mesa does, and clears only some samples. Those take a
 * draw, so they are done in a context of the layer's own, where the application's state is not in
 * the way. */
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

/* What was current before the layer's own context. */
struct application_binding {
    EGLDisplay display;
    EGLSurface draw, read;
    EGLenum api;
};

static struct application_binding step_aside(bool on_window)
{
    struct context *context = current_context();
    struct application_binding left = {egl.GetCurrentDisplay(), egl.GetCurrentSurface(EGL_DRAW),
                                       egl.GetCurrentSurface(EGL_READ), egl.QueryAPI()};
    EGLSurface surface = on_window ? left.draw : EGL_NO_SURFACE;
    real.Finish();
    egl.BindAPI(EGL_OPENGL_API);
    if (!context->resolver)
        context->resolver =
            egl.CreateContext(left.display, EGL_NO_CONFIG_KHR, context->handle, NULL);
    if (!context->resolver || !egl.MakeCurrent(left.display, surface, surface, context->resolver))
        give_up("cannot work on single samples", "no desktop context");
    return left;
}

static void step_back(struct application_binding left)
{
    egl.BindAPI(left.api);
    egl.MakeCurrent(left.display, left.draw, left.read, current_context()->handle);
}

void clear_samples(const struct event *event, GLbitfield samples)
{
    const struct pipeline *used = &event->used;
    struct storage image = {0};
    GLuint framebuffer = 0;
    if (event->surface.framebuffer)
        describe_attachment(event, GL_DRAW_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, &image);
    struct application_binding left = step_aside(!event->surface.framebuffer);
    if (image.object)
        real.GenFramebuffers(1, &framebuffer);
    real.BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    if (image.object)
        attach_image(event, GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, &image);
    real.PushAttrib(GL_ALL_ATTRIB_BITS);
    real.UseProgram(0);
    real.Viewport(0, 0, 4096, 4096);
    (used->scissor_test ? real.Enable : real.Disable)(GL_SCISSOR_TEST);
    real.Scissor(used->scissor[0], used->scissor[1], used->scissor[2], used->scissor[3]);
    real.ColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    real.Enable(GL_SAMPLE_MASK);
    real.SampleMaski(0, samples);
    real.Enable(GL_STENCIL_TEST);
    real.StencilFunc(GL_ALWAYS, used->clear_value & 0xff, 0xff);
    real.StencilOp(GL_REPLACE, GL_REPLACE, GL_REPLACE);
    real.StencilMask(used->faces[FRONT].write_mask);
    real.Recti(-1, -1, 1, 1);
    real.PopAttrib();
    real.Disable(GL_SAMPLE_MASK);
    real.Finish();
    real.DeleteFramebuffers(1, &framebuffer);
    if (real.GetError())
        give_up("cannot clear single samples", "GL error");
    step_back(left);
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
    struct application_binding left = step_aside(false);
    GLuint samples = pick_samples(current_context(), &source, format), framebuffer;
    step_back(left);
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

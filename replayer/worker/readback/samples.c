#include "worker/readback/samples.h"

#include "worker/readback/framebuffer.h"

#include <stdlib.h>
#include <string.h>

/* A fetch gives a sample in each of red, green, blue and alpha. A window may have no alpha. */
enum { SAMPLES_IN_FETCH = 4, BITS_IN_RESOLVE = 3 };

/* gl_FragCoord is not used: on virgl it goes on being flipped by a framebuffer's earlier height. */
static const char vertex_source[] = "in vec4 position;\n"
                                    "out vec2 place;\n"
                                    "void main() { gl_Position = position;\n"
                                    "              place = position.xy * 0.5 + 0.5; }\n";
static const char fragment_source[] =
    "precision highp float;\n"
    "precision highp int;\n"
    "uniform highp usampler2DMS image;\n"
    "uniform int first, last;\n"
    "in vec2 place;\n"
    "out vec4 result;\n"
    "float fetch(int offset) {\n"
    "    ivec2 pixel = ivec2(place * vec2(textureSize(image)));\n"
    "    return float(texelFetch(image, pixel, min(first + offset, last)).r);\n"
    "}\n"
    "void main() { result = vec4(fetch(0), fetch(1), fetch(2), fetch(3)) / 255.0; }\n";

bool sample_path_applies(enum sample_path path, struct replay *replay,
                         const struct framebuffer *framebuffer)
{
    const struct context *context = current_context(replay);
    const struct sp_gl_info *info = context->info;
    bool fetches = framebuffer->bits == 8 && sp_gl_is(info, 32, 31) &&
                   (sp_gl_is(info, 43, 31) || sp_gl_has(info, "GL_ARB_stencil_texturing"));
    switch (path) {
    case SAMPLES_COPIED:
        return fetches && framebuffer->name && context->gl->CopyImageSubData;
    case SAMPLES_BLITTED_BY_AUX:
        return fetches && !info->es && (framebuffer->name || aux_sees_window(replay));
    case SAMPLES_BLITTED_IN_PLACE:
        return fetches && !info->es && !framebuffer->only_in_aux;
    case SAMPLES_THROUGH_COLOUR_TEXTURE:
        return !framebuffer->name && context->can.framebuffers && sp_gl_is(info, 20, 20) &&
               aux_sees_window(replay);
    default:
        return framebuffer->name ? context->can.two_framebuffers : aux_sees_window(replay);
    }
}

/* With no sample mask this selects the earlier samples too, since a larger coverage value has all
 * the samples of a smaller one on most drivers. The self-test shows whether it has on this one. */
static void select_sample(const struct sp_gl *gl, int sample, int samples)
{
    gl->Enable(gl->SampleMaski ? GL_SAMPLE_MASK : GL_SAMPLE_COVERAGE);
    if (gl->SampleMaski)
        gl->SampleMaski(0, 1U << sample);
    else
        gl->SampleCoverage((GLfloat)(sample + 1) / (GLfloat)samples, GL_FALSE);
}

static void select_all_samples(const struct sp_gl *gl)
{
    gl->Disable(gl->SampleMaski ? GL_SAMPLE_MASK : GL_SAMPLE_COVERAGE);
}

void samples_write(const struct sp_painter *painter, const struct sp_image *image)
{
    for (int sample = image->samples - 1; sample >= 0; sample--) {
        const struct sp_image slice = sp_image_slice(image, sample);
        select_sample(painter->gl, sample, image->samples);
        sp_stencil_write(painter, SP_WRITE_DRAWS, &slice);
    }
    select_all_samples(painter->gl);
}

/* ---- By a shader that fetches from a copy ---- */

static bool build_fetch_program(struct aux_context *aux, struct sp_error *error)
{
    if (aux->fetch_program)
        return true;
    const char *version = aux->context->info.es ? "310 es" : "150";
    char *vertex = sp_format("#version %s\n%s", version, vertex_source);
    char *fragment = sp_format("#version %s\n%s", version, fragment_source);
    aux->fetch_program = sp_program_build(&aux->context->gl, vertex, fragment, error);
    free(vertex);
    free(fragment);
    return aux->fetch_program != 0;
}

static bool has_shape(const struct attachment *image, GLenum format,
                      const struct framebuffer *framebuffer)
{
    return image->format == format && image->width == framebuffer->width &&
           image->height == framebuffer->height;
}

static void shape_texture(struct aux_context *aux, const struct framebuffer *framebuffer)
{
    const struct sp_gl *gl = &aux->context->gl;
    struct attachment *texture = &aux->sample_texture;
    GLenum format =
        framebuffer->name ? sized_stencil_format(framebuffer->stencil.format) : GL_DEPTH24_STENCIL8;
    if (has_shape(texture, format, framebuffer) && aux->texture_samples == framebuffer->samples)
        return;
    gl->DeleteTextures(1, &texture->name);
    *texture = (struct attachment){GL_TEXTURE,
                                   0,
                                   GL_TEXTURE_2D_MULTISAMPLE,
                                   format,
                                   .width = framebuffer->width,
                                   .height = framebuffer->height};
    aux->texture_samples = framebuffer->samples;
    gl->GenTextures(1, &texture->name);
    gl->BindTexture(texture->target, texture->name);
    (aux->context->info.es ? gl->TexStorage2DMultisample : gl->TexImage2DMultisample)(
        texture->target, framebuffer->samples, format, texture->width, texture->height, GL_TRUE);
    gl->TexParameteri(texture->target, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
}

static bool copy_image(const struct read_job *job, const struct aux_context *aux)
{
    const struct attachment *from = &job->framebuffer->stencil, *to = &aux->sample_texture;
    aux->context->gl.CopyImageSubData(from->name, from->target, 0, 0, 0, from->layer, to->name,
                                      to->target, 0, 0, 0, 0, to->width, to->height, 1);
    return job_check_errors(job);
}

static bool copy_to_texture(enum sample_path path, const struct read_job *job,
                            struct aux_context *aux, unsigned poison)
{
    const struct sp_gl *gl = &aux->context->gl;
    shape_texture(aux, job->framebuffer);
    GLuint copy = framebuffer_create(aux->context, &aux->sample_texture, &aux->sample_texture);
    sp_gl_take_error(gl);
    if (!copy)
        return job_fail(job, "there is no multisampled texture to copy it to");
    clear_all_stencil(gl, poison);
    bool done = path == SAMPLES_COPIED           ? copy_image(job, aux)
                : path == SAMPLES_BLITTED_BY_AUX ? job_blit_in_aux(job, aux, copy)
                                                 : true;
    gl->DeleteFramebuffers(1, &copy);
    return path == SAMPLES_BLITTED_IN_PLACE ? job_blit_in_place(job, &aux->sample_texture) : done;
}

/* Binds the scratch framebuffer, and sets up for draws that fill the colour of one like it. */
static bool prepare_colour(const struct read_job *job, struct aux_context *aux)
{
    const struct sp_gl *gl = &aux->context->gl;
    int width = job->framebuffer->width, height = job->framebuffer->height;
    if (!aux_bind_scratch(aux, GL_DEPTH24_STENCIL8, width, height))
        return job_fail(job, "there is no framebuffer to read its samples through");
    sp_painter_bind(&aux->painter);
    gl->Viewport(0, 0, width, height);
    gl->Disable(GL_DITHER);
    gl->Disable(GL_SCISSOR_TEST);
    gl->Disable(GL_STENCIL_TEST);
    gl->ColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    gl->PixelStorei(GL_PACK_ALIGNMENT, 1);
    return true;
}

static bool fetch_samples(const struct read_job *job, struct aux_context *aux, unsigned poison)
{
    const struct sp_gl *gl = &aux->context->gl;
    const struct framebuffer *framebuffer = job->framebuffer;
    size_t count = (size_t)framebuffer->width * framebuffer->height;
    int samples = job->image->samples;
    if (!prepare_colour(job, aux))
        return false;
    GLfloat grey = (GLfloat)poison / 255;
    gl->ClearColor(grey, grey, grey, grey);
    gl->BindTexture(GL_TEXTURE_2D_MULTISAMPLE, aux->sample_texture.name);
    gl->UseProgram(aux->fetch_program);
    gl->Uniform1i(gl->GetUniformLocation(aux->fetch_program, "last"), samples - 1);
    uint8_t *colours = sp_alloc(count, SAMPLES_IN_FETCH);
    for (int first = 0; first < samples; first += SAMPLES_IN_FETCH) {
        gl->Uniform1i(gl->GetUniformLocation(aux->fetch_program, "first"), first);
        gl->Clear(GL_COLOR_BUFFER_BIT);
        sp_painter_fill(&aux->painter);
        memset(colours, (int)poison, count * SAMPLES_IN_FETCH);
        gl->ReadPixels(0, 0, framebuffer->width, framebuffer->height, GL_RGBA, GL_UNSIGNED_BYTE,
                       colours);
        for (int channel = 0; channel < SAMPLES_IN_FETCH && first + channel < samples; channel++) {
            uint8_t *slice = sp_image_slice(job->image, first + channel).pixels;
            for (size_t i = 0; i < count; i++)
                slice[i] = colours[SAMPLES_IN_FETCH * i + channel];
        }
    }
    free(colours);
    return job_check_errors(job);
}

static bool read_copy(enum sample_path path, const struct read_job *job, unsigned poison)
{
    struct aux_context *aux = job_enter_aux(job, path == SAMPLES_BLITTED_BY_AUX);
    return aux && require_framebuffers(aux->context, job->error) &&
           require_functions(aux->context, job->error, SP_GL_BindTexture, SP_GL_DeleteTextures,
                             SP_GL_GenTextures, SP_GL_TexParameteri, SP_GL_Uniform1i,
                             aux->context->info.es ? SP_GL_TexStorage2DMultisample
                                                   : SP_GL_TexImage2DMultisample) &&
           aux_painter(aux, job->error) && build_fetch_program(aux, job->error) &&
           copy_to_texture(path, job, aux, poison) && fetch_samples(job, aux, poison);
}

/* ---- Through colour ---- */

/* Leaves a channel white in one sample where a bit of its stencil is set, and all else black. */
static void paint_bits(const struct sp_painter *painter, const struct sp_image *image, int sample,
                       int first)
{
    const struct sp_gl *gl = painter->gl;
    gl->Clear(GL_COLOR_BUFFER_BIT);
    select_sample(gl, sample, image->samples);
    gl->Enable(GL_STENCIL_TEST);
    sp_painter_colour(painter, 1, 1, 1, 1);
    for (int channel = 0; channel < BITS_IN_RESOLVE && first + channel < image->bits; channel++) {
        gl->ColorMask(channel == 0, channel == 1, channel == 2, GL_FALSE);
        gl->StencilFunc(GL_EQUAL, 1 << (first + channel), 1U << (first + channel));
        sp_painter_fill(painter);
    }
    gl->Disable(GL_STENCIL_TEST);
    gl->ColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    if (!gl->SampleMaski && sample > 0) {
        select_sample(gl, sample - 1, image->samples);
        sp_painter_colour(painter, 0, 0, 0, 0);
        sp_painter_fill(painter);
    }
    select_all_samples(gl);
}

/* A pixel that is not filled keeps its value, as stencil_io.h has it. */
static void read_bits(const struct sp_gl *gl, struct sp_image *slice, int first, uint8_t *colours)
{
    size_t count = sp_image_count(slice);
    unsigned mask = ((1U << BITS_IN_RESOLVE) - 1) << first & sref_max((unsigned)slice->bits);
    for (size_t i = 0; i < count; i++) {
        for (int channel = 0; channel < BITS_IN_RESOLVE; channel++)
            colours[4 * i + channel] = sp_image_get(slice, i) >> (first + channel) & 1;
    }
    gl->ReadPixels(0, 0, slice->width, slice->height, GL_RGBA, GL_UNSIGNED_BYTE, colours);
    for (size_t i = 0; i < count; i++) {
        unsigned bits = 0;
        for (int channel = 0; channel < BITS_IN_RESOLVE; channel++)
            bits |= (unsigned)(colours[4 * i + channel] != 0) << (first + channel);
        sp_image_set(slice, i, (sp_image_get(slice, i) & ~mask) | (bits & mask));
    }
}

/* Resolves the colour of the bound framebuffer to that of another, which is left bound. A window's
 * is copied to the bound texture, since a blit would have to know its format. */
static void resolve(const struct read_job *job, const struct sp_gl *gl, GLuint resolved)
{
    int width = job->framebuffer->width, height = job->framebuffer->height;
    if (job->framebuffer->name) {
        gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved);
        gl->BlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                            GL_NEAREST);
    } else {
        gl->CopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, width, height, 0);
    }
    gl->BindFramebuffer(GL_FRAMEBUFFER, resolved);
}

/* Draws to the bound framebuffer, which is `multisampled`, and reads its colour. It resolves that
 * to the framebuffer `resolved` first, unless that is 0. */
static bool read_through_colour(const struct read_job *job, const struct sp_painter *painter,
                                GLuint multisampled, GLuint resolved)
{
    const struct sp_gl *gl = painter->gl;
    int width = job->framebuffer->width, height = job->framebuffer->height;
    uint8_t *colours = sp_alloc((size_t)width * height, 4);
    gl->StencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    gl->ClearColor(0, 0, 0, 0);
    for (int sample = 0; sample < job->image->samples; sample++) {
        struct sp_image slice = sp_image_slice(job->image, sample);
        for (int first = 0; first < slice.bits; first += BITS_IN_RESOLVE) {
            paint_bits(painter, job->image, sample, first);
            if (resolved)
                resolve(job, gl, resolved);
            read_bits(gl, &slice, first, colours);
            if (resolved)
                gl->BindFramebuffer(GL_FRAMEBUFFER, multisampled);
        }
    }
    free(colours);
    return job_check_errors(job);
}

bool samples_read_through_window(const struct read_job *job, const struct sp_painter *painter)
{
    const struct sp_gl *gl = painter->gl;
    if (job->sample_path == SAMPLES_THROUGH_COLOUR)
        return read_through_colour(job, painter, 0, 0);
    if (!require_framebuffers(target_binding(job->replay)->context, job->error))
        return false;
    GLuint bound = (GLuint)get_integer(gl, GL_TEXTURE_BINDING_2D), texture, resolved;
    gl->GenTextures(1, &texture);
    gl->GenFramebuffers(1, &resolved);
    gl->BindTexture(GL_TEXTURE_2D, texture);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    resolve(job, gl, resolved);
    gl->FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
    bool done = read_through_colour(job, painter, 0, resolved);
    gl->DeleteFramebuffers(1, &resolved);
    gl->DeleteTextures(1, &texture);
    gl->BindTexture(GL_TEXTURE_2D, bound);
    return done;
}

/* Attaches colour with the samples of the stencil to the bound framebuffer. */
static bool add_multisampled_colour(struct aux_context *aux, const struct framebuffer *framebuffer)
{
    const struct sp_gl *gl = &aux->context->gl;
    struct attachment *colour = &aux->sample_colour;
    GLenum format = aux_colour_format(&aux->context->info);
    if (!has_shape(colour, format, framebuffer) || aux->colour_samples != framebuffer->samples) {
        gl->DeleteRenderbuffers(1, &colour->name);
        *colour = (struct attachment){GL_RENDERBUFFER, renderbuffer_create(gl, format, framebuffer),
                                      .format = format, .width = framebuffer->width,
                                      .height = framebuffer->height};
        aux->colour_samples = framebuffer->samples;
    }
    attachment_attach(gl, GL_COLOR_ATTACHMENT0, colour);
    if (!aux->context->info.es) {
        gl->DrawBuffer(GL_COLOR_ATTACHMENT0);
        gl->ReadBuffer(GL_COLOR_ATTACHMENT0);
    }
    return gl->CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

static bool read_beside_colour(const struct read_job *job)
{
    struct aux_context *aux = job_enter_aux(job, false);
    if (!aux || !require_framebuffers(aux->context, job->error) || !aux_painter(aux, job->error) ||
        !prepare_colour(job, aux))
        return false;
    GLuint own = job_attach_in_aux(job, aux);
    if (!own)
        return false;
    bool done = (add_multisampled_colour(aux, job->framebuffer) ||
                 job_fail(job, "no colour can be attached beside its stencil")) &&
                read_through_colour(job, &aux->painter, own, aux->framebuffer);
    aux->context->gl.DeleteFramebuffers(1, &own);
    return done;
}

static bool read_by_path(const struct read_job *job, unsigned poison)
{
    if (job->sample_path < SAMPLES_THROUGH_COLOUR)
        return read_copy(job->sample_path, job, poison);
    return job->framebuffer->name ? read_beside_colour(job) : window_colour_read_in_aux(job);
}

bool sample_path_read(enum sample_path path, struct read_job job, struct sp_image *image,
                      struct sp_error *error)
{
    job.sample_path = path;
    return job_read(read_by_path, job, image, error);
}

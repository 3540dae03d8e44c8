/* Reads a window's stencil by drawing it into the window's colour, which is saved and put back.
 * This is the last resort, for drivers that can neither read nor copy a window's stencil. */
#include "worker/readback/framebuffer.h"
#include "worker/readback/read_path.h"
#include "worker/readback/samples.h"
#include "worker/readback/saved_state.h"

#include <stdlib.h>
#include <string.h>

static const char vertex_source[] = "attribute vec4 position;\n"
                                    "varying vec2 place;\n"
                                    "void main() { gl_Position = position;\n"
                                    "              place = position.xy * 0.5 + 0.5; }\n";
static const char fragment_source[] = "#ifdef GL_ES\n"
                                      "#ifdef GL_FRAGMENT_PRECISION_HIGH\n"
                                      "precision highp float;\n"
                                      "#else\n"
                                      "precision mediump float;\n"
                                      "#endif\n"
                                      "#endif\n"
                                      "uniform sampler2D saved;\n"
                                      "varying vec2 place;\n"
                                      "void main() { gl_FragColor = texture2D(saved, place); }\n";

/* Builds the programs. The auxiliary context must be current. */
static bool prepare(struct aux_context *aux, struct sp_error *error)
{
    const struct sp_context *context = aux->context;
    if (context->info.core)
        return sp_fail(error, SP_EXIT_TARGET, "this context has no way to copy a window's stencil");
    if (!aux_painter(aux, error))
        return false;
    if (!aux->painter.program)
        return require_functions(context, error, SP_GL_DrawPixels, SP_GL_RasterPos2f);
    if (!aux->texture_program &&
        require_functions(context, error, SP_GL_BindTexture, SP_GL_CopyTexImage2D,
                          SP_GL_DeleteTextures, SP_GL_GenTextures, SP_GL_TexParameteri,
                          SP_GL_Uniform1i))
        aux->texture_program =
            sp_program_build(&context->gl, vertex_source, fragment_source, error);
    return aux->texture_program != 0;
}

/* One of the two holds the window's colour. */
struct saved_colour {
    GLuint texture;
    uint8_t *pixels;
};

static struct saved_colour save_colour(const struct sp_painter *painter, int width, int height)
{
    const struct sp_gl *gl = painter->gl;
    struct saved_colour saved = {0};
    if (!painter->program) {
        saved.pixels = sp_alloc((size_t)width * height, 4);
        gl->ReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, saved.pixels);
        return saved;
    }
    gl->GenTextures(1, &saved.texture);
    gl->BindTexture(GL_TEXTURE_2D, saved.texture);
    gl->CopyTexImage2D(GL_TEXTURE_2D, 0, get_integer(gl, GL_ALPHA_BITS) ? GL_RGBA : GL_RGB, 0, 0,
                       width, height, 0);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    return saved;
}

static void restore_colour(const struct sp_painter *painter, GLuint program,
                           const struct saved_colour *saved, int width, int height)
{
    const struct sp_gl *gl = painter->gl;
    gl->Disable(GL_STENCIL_TEST);
    if (saved->pixels) {
        gl->RasterPos2f(-1, -1);
        gl->DrawPixels(width, height, GL_RGBA, GL_UNSIGNED_BYTE, saved->pixels);
        return;
    }
    gl->UseProgram(program);
    gl->Uniform1i(gl->GetUniformLocation(program, "saved"),
                  get_integer(gl, GL_ACTIVE_TEXTURE) - GL_TEXTURE0);
    sp_painter_fill(painter);
}

/* Sets up for draws that write colour alone, on the whole window. */
static void start_painting(const struct sp_painter *painter, const struct sp_image *image)
{
    const struct sp_gl *gl = painter->gl;
    sp_painter_bind(painter);
    gl->Viewport(0, 0, image->width, image->height);
    gl->Disable(GL_DITHER);
    gl->Disable(GL_SCISSOR_TEST);
    gl->Disable(GL_STENCIL_TEST);
    gl->StencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    gl->ColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    gl->ClearColor(0, 0, 0, 0);
    sp_painter_colour(painter, 1, 1, 1, 1);
}

/* A pixel that the draws do not reach would read as a stencil value of 0. */
static bool draws_reach_every_pixel(const struct read_job *job, const struct sp_painter *painter,
                                    const struct sp_image *image)
{
    size_t count = sp_image_count(image), white = 0;
    uint8_t *colours = sp_alloc(count, 4);
    painter->gl->Clear(GL_COLOR_BUFFER_BIT);
    sp_painter_fill(painter);
    painter->gl->ReadPixels(0, 0, image->width, image->height, GL_RGBA, GL_UNSIGNED_BYTE, colours);
    while (white < count && !memcmp(colours + 4 * white, "\xff\xff\xff", 3))
        white++;
    free(colours);
    return white == count || job_fail(job, "the draws that read it do not reach every pixel");
}

/* A read averages the colours of a pixel's samples, which would mix the bits of different values.
 * So only one sample is drawn to, and any colour but black is a set bit. */
static bool read_one_sample(const struct read_job *job, const struct sp_painter *painter)
{
    struct sp_image *image = job->image;
    const struct sp_gl *gl = painter->gl;
    if (!gl->SampleCoverage)
        return job_fail(job, "the context has no glSampleCoverage");
    GLfloat coverage = 1;
    GLint inverted = get_integer(gl, GL_SAMPLE_COVERAGE_INVERT);
    if (gl->GetFloatv)
        gl->GetFloatv(GL_SAMPLE_COVERAGE_VALUE, &coverage);
    GLenum func = job->method == SP_READ_COLOUR_EQUAL  ? GL_EQUAL
                  : job->method == SP_READ_COLOUR_LESS ? GL_LESS
                                                       : GL_NOTEQUAL;
    size_t count = sp_image_count(image);
    uint8_t *colours = sp_alloc(count, 4);
    gl->Enable(GL_STENCIL_TEST);
    gl->Enable(GL_SAMPLE_COVERAGE);
    gl->SampleCoverage(1.0F / (float)job->framebuffer->samples, GL_FALSE);
    for (int bit = 0; bit < image->bits; bit++) {
        unsigned mask = 1U << bit;
        gl->Clear(GL_COLOR_BUFFER_BIT);
        gl->StencilFunc(func, func == GL_EQUAL ? (GLint)mask : 0, mask);
        sp_painter_fill(painter);
        /* A pixel that is not filled keeps its value, as stencil_io.h has it. */
        for (size_t i = 0; i < count; i++)
            colours[4 * i + 1] = (sp_image_get(image, i) & mask) != 0;
        gl->ReadPixels(0, 0, image->width, image->height, GL_RGBA, GL_UNSIGNED_BYTE, colours);
        for (size_t i = 0; i < count; i++)
            sp_image_set(image, i,
                         (sp_image_get(image, i) & ~mask) | (colours[4 * i + 1] ? mask : 0));
    }
    gl->SampleCoverage(coverage, inverted != 0);
    gl->Disable(GL_SAMPLE_COVERAGE);
    free(colours);
    return true;
}

static bool read_and_restore(const struct read_job *job, const struct sp_painter *painter,
                             GLuint texture_program)
{
    const struct sp_gl *gl = painter->gl;
    struct sp_image *image = job->image;
    const struct sp_image first = sp_image_slice(image, 0);
    sp_gl_take_error(gl);
    struct saved_colour saved = save_colour(painter, first.width, first.height);
    bool done = job_check_errors(job);
    if (done) {
        start_painting(painter, &first);
        done = draws_reach_every_pixel(job, painter, &first) &&
               (image->samples > 1              ? samples_read_through_window(job, painter)
                : job->framebuffer->samples > 1 ? read_one_sample(job, painter)
                                                : sp_stencil_read(painter, job->method, image));
        restore_colour(painter, texture_program, &saved, first.width, first.height);
        done = job_check_errors(job) && done;
    }
    if (saved.texture)
        gl->DeleteTextures(1, &saved.texture);
    free(saved.pixels);
    return done;
}

bool window_colour_read_in_aux(const struct read_job *job)
{
    struct aux_context *aux = job_enter_aux(job, true);
    return aux && prepare(aux, job->error) &&
           read_and_restore(job, &aux->painter, aux->texture_program);
}

/* The objects that the draws bind. */
struct draw_bindings {
    GLuint program, buffer, texture, sampler;
    GLenum read_buffer;
    GLuint vertex_array, own_vertex_array;
    /* Attribute 0, where the context has no vertex array objects. */
    GLint enabled, size, type, normalised, stride, source, divisor;
    void *pointer;
};

static void save_attribute(const struct sp_gl *gl, struct draw_bindings *saved)
{
    gl->GetVertexAttribiv(0, GL_VERTEX_ATTRIB_ARRAY_ENABLED, &saved->enabled);
    gl->GetVertexAttribiv(0, GL_VERTEX_ATTRIB_ARRAY_SIZE, &saved->size);
    gl->GetVertexAttribiv(0, GL_VERTEX_ATTRIB_ARRAY_TYPE, &saved->type);
    gl->GetVertexAttribiv(0, GL_VERTEX_ATTRIB_ARRAY_NORMALIZED, &saved->normalised);
    gl->GetVertexAttribiv(0, GL_VERTEX_ATTRIB_ARRAY_STRIDE, &saved->stride);
    gl->GetVertexAttribiv(0, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, &saved->source);
    gl->GetVertexAttribPointerv(0, GL_VERTEX_ATTRIB_ARRAY_POINTER, &saved->pointer);
    if (gl->VertexAttribDivisor) {
        gl->GetVertexAttribiv(0, GL_VERTEX_ATTRIB_ARRAY_DIVISOR, &saved->divisor);
        gl->VertexAttribDivisor(0, 0);
    }
}

static void restore_attribute(const struct sp_gl *gl, const struct draw_bindings *saved)
{
    gl->BindBuffer(GL_ARRAY_BUFFER, saved->source);
    gl->VertexAttribPointer(0, saved->size, saved->type, saved->normalised != 0, saved->stride,
                            saved->pointer);
    if (!saved->enabled)
        gl->DisableVertexAttribArray(0);
    if (saved->divisor)
        gl->VertexAttribDivisor(0, saved->divisor);
}

static struct draw_bindings take_over_bindings(const struct context *context)
{
    const struct sp_gl *gl = context->gl;
    struct draw_bindings saved = {.program = get_integer(gl, GL_CURRENT_PROGRAM),
                                  .buffer = get_integer(gl, GL_ARRAY_BUFFER_BINDING),
                                  .texture = get_integer(gl, GL_TEXTURE_BINDING_2D)};
    saved.sampler = gl->BindSampler ? get_integer(gl, GL_SAMPLER_BINDING) : 0;
    if (saved.sampler)
        gl->BindSampler(get_integer(gl, GL_ACTIVE_TEXTURE) - GL_TEXTURE0, 0);
    if (!context->info->es) {
        saved.read_buffer = get_integer(gl, GL_READ_BUFFER);
        gl->ReadBuffer(get_integer(gl, GL_DRAW_BUFFER));
    }
    if (gl->GenVertexArrays && gl->BindVertexArray && gl->DeleteVertexArrays) {
        saved.vertex_array = get_integer(gl, GL_VERTEX_ARRAY_BINDING);
        gl->GenVertexArrays(1, &saved.own_vertex_array);
    }
    if (!saved.own_vertex_array)
        save_attribute(gl, &saved);
    return saved;
}

static void restore_bindings(const struct context *context, const struct draw_bindings *saved)
{
    const struct sp_gl *gl = context->gl;
    if (saved->own_vertex_array) {
        gl->BindVertexArray(saved->vertex_array);
        gl->DeleteVertexArrays(1, &saved->own_vertex_array);
    } else {
        restore_attribute(gl, saved);
    }
    if (!context->info->es)
        gl->ReadBuffer(saved->read_buffer);
    if (saved->sampler)
        gl->BindSampler(get_integer(gl, GL_ACTIVE_TEXTURE) - GL_TEXTURE0, saved->sampler);
    gl->BindTexture(GL_TEXTURE_2D, saved->texture);
    gl->BindBuffer(GL_ARRAY_BUFFER, saved->buffer);
    gl->UseProgram(saved->program);
}

static bool can_draw_in_place(const struct context *context, struct sp_error *error)
{
    if (context->activity)
        return sp_fail(error, SP_EXIT_TARGET,
                       "a query, display list or the like is active, which draws would disturb");
    if (!draw_state_can_be_saved(context, error) ||
        !require_functions(context->native, error, SP_GL_DisableVertexAttribArray,
                           SP_GL_GetProgramiv, SP_GL_GetVertexAttribiv,
                           SP_GL_GetVertexAttribPointerv))
        return false;
    GLint program = get_integer(context->gl, GL_CURRENT_PROGRAM), linked = GL_TRUE;
    if (program)
        context->gl->GetProgramiv(program, GL_LINK_STATUS, &linked);
    return linked || sp_fail(error, SP_EXIT_TARGET, "the program in use is not linked");
}

bool window_colour_read_in_place(const struct read_job *job)
{
    const struct context *context = job->context;
    if (!can_draw_in_place(context, job->error))
        return false;
    GLuint program = get_integer(context->gl, GL_CURRENT_PROGRAM);
    struct aux_context *aux = job_enter_aux(job, false);
    if (!aux || !prepare(aux, job->error))
        return false;
    /* If the program has been deleted, it lasts only while some context uses it. */
    aux->context->gl.UseProgram(program);
    if (!job_resume(job) || !job_bind_for_reading(job))
        return false;

    struct framebuffer_bindings framebuffers = bindings_save(context);
    struct pack_state pack = pack_state_reset(context);
    struct saved_draw_state state = draw_state_get(context), plain = draw_state_plain(state);
    if (framebuffers.read)
        context->gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
    struct draw_bindings bindings = take_over_bindings(context);
    struct sp_painter painter = aux->painter;
    painter.gl = context->gl;
    painter.vertex_array = bindings.own_vertex_array;
    draw_state_set(context, &plain);

    bool done = read_and_restore(job, &painter, aux->texture_program);

    draw_state_set(context, &state);
    restore_bindings(context, &bindings);
    bindings_restore(context, &framebuffers);
    pack_state_restore(context->gl, &pack);
    sp_gl_take_error(context->gl);
    return done;
}

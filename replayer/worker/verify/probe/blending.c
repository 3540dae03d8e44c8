/* Counting in colour, for a driver whose stencil cannot count. Each fragment darkens a white pixel
 * by one step, whatever its own colour. The colour buffer is not put back. */
#include "worker/replay/context.h"
#include "worker/verify/probe/probe.h"

#include <stdlib.h>

struct blending {
    bool enabled, dithering;
    GLint factors[4], equations[2];
    GLfloat constant[4], clear_colour[4];
};

static struct blending get_blending(const struct sp_gl *gl)
{
    struct blending now = {
        .enabled = gl->IsEnabled(GL_BLEND),
        .dithering = gl->IsEnabled(GL_DITHER),
        .factors = {get_integer(gl, GL_BLEND_SRC_RGB), get_integer(gl, GL_BLEND_DST_RGB),
                    get_integer(gl, GL_BLEND_SRC_ALPHA), get_integer(gl, GL_BLEND_DST_ALPHA)},
        .equations = {get_integer(gl, GL_BLEND_EQUATION_RGB),
                      get_integer(gl, GL_BLEND_EQUATION_ALPHA)}};
    gl->GetFloatv(GL_BLEND_COLOR, now.constant);
    gl->GetFloatv(GL_COLOR_CLEAR_VALUE, now.clear_colour);
    return now;
}

static void set_blending(const struct sp_gl *gl, const struct blending *wanted)
{
    const GLfloat *constant = wanted->constant;
    const GLfloat *clear = wanted->clear_colour;
    (wanted->enabled ? gl->Enable : gl->Disable)(GL_BLEND);
    (wanted->dithering ? gl->Enable : gl->Disable)(GL_DITHER);
    gl->BlendFuncSeparate(wanted->factors[0], wanted->factors[1], wanted->factors[2],
                          wanted->factors[3]);
    gl->BlendEquationSeparate(wanted->equations[0], wanted->equations[1]);
    gl->BlendColor(constant[0], constant[1], constant[2], constant[3]);
    gl->ClearColor(clear[0], clear[1], clear[2], clear[3]);
}

bool probe_count_by_blending(const struct probe *probe, void (*draw)(const struct probe *probe),
                             struct sp_image *counts)
{
    static const struct blending darken = {.enabled = true,
                                           .factors = {GL_ZERO, GL_CONSTANT_COLOR, GL_ZERO, GL_ONE},
                                           .equations = {GL_FUNC_ADD, GL_FUNC_ADD},
                                           .constant = {254.0F / 255},
                                           .clear_colour = {1}};
    const struct sp_gl *gl = &probe->context->gl;
    if (!sp_gl_is(&probe->context->info, 20, 20))
        return false;
    struct blending saved = get_blending(gl);
    set_blending(gl, &darken);
    gl->Disable(GL_STENCIL_TEST);
    gl->ColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    gl->Clear(GL_COLOR_BUFFER_BIT);
    draw(probe);
    set_blending(gl, &saved);

    uint8_t *colours = probe->read_colour(probe->user, counts);
    unsigned full = sref_max((unsigned)probe->bits);
    for (size_t i = 0; colours && i < sp_image_count(counts); i++) {
        unsigned count = 255U - colours[3 * i];
        sp_image_set(counts, i, count < MAX_BLENDED_COUNT && count < full ? count : full);
    }
    bool read = colours != NULL;
    free(colours);
    return read;
}

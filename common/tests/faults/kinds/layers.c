/* Faults in all but the first layer of a texture. Where a whole 2D array texture is attached, the
 * call is made twice, wrongly and rightly, and each layer gets the result of one of the two. */
#include "fault.h"

#define KIND "storage"

/* Returns false if the stencil is no such attachment. */
static bool make_copies(struct event *event)
{
    const struct sp_gl *gl = event->gl;
    struct layer_copies *copies = &event->memory->copies;
    GLint format = 0, level = event->surface.level;
    if (!event->surface.texture || !sp_gl_is(event->info, 43, 32) ||
        !attachment_parameter(event, GL_DRAW_FRAMEBUFFER, GL_STENCIL_ATTACHMENT,
                              GL_FRAMEBUFFER_ATTACHMENT_LAYERED))
        return false;
    keep_real_error();
    GLint bound = get_integer(event, GL_TEXTURE_BINDING_2D_ARRAY);
    gl->BindTexture(GL_TEXTURE_2D_ARRAY, event->surface.texture);
    if (gl->GetError())
        return false;
    gl->GetTexLevelParameteriv(GL_TEXTURE_2D_ARRAY, level, GL_TEXTURE_INTERNAL_FORMAT, &format);
    gl->GetTexLevelParameteriv(GL_TEXTURE_2D_ARRAY, level, GL_TEXTURE_WIDTH, &copies->width);
    gl->GetTexLevelParameteriv(GL_TEXTURE_2D_ARRAY, level, GL_TEXTURE_HEIGHT, &copies->height);
    gl->GetTexLevelParameteriv(GL_TEXTURE_2D_ARRAY, level, GL_TEXTURE_DEPTH, &copies->layers);
    GLuint *names[] = {&copies->before, &copies->wrong};
    for (int i = 0; i < 2; i++) {
        gl->GenTextures(1, names[i]);
        gl->BindTexture(GL_TEXTURE_2D_ARRAY, *names[i]);
        gl->TexStorage3D(GL_TEXTURE_2D_ARRAY, 1, format, copies->width, copies->height,
                         copies->layers);
    }
    gl->BindTexture(GL_TEXTURE_2D_ARRAY, bound);
    return true;
}

static void copy_layers(const struct event *event, GLuint from, GLuint to, GLint first)
{
    const struct layer_copies *copies = &event->memory->copies;
    GLuint attached = (GLuint)event->surface.texture;
    event->gl->CopyImageSubData(from, GL_TEXTURE_2D_ARRAY,
                                from == attached ? event->surface.level : 0, 0, 0, first, to,
                                GL_TEXTURE_2D_ARRAY, to == attached ? event->surface.level : 0, 0,
                                0, first, copies->width, copies->height, copies->layers - first);
}

static bool spare_first_layer(struct event *event, int pass)
{
    const struct layer_copies *copies = &event->memory->copies;
    GLuint attached = (GLuint)event->surface.texture;
    if (pass == 0) {
        copy_layers(event, attached, copies->before, 0);
        for (int i = 0; i < 4; i++)
            event->used.colour_write[i] = GL_FALSE;
    } else if (pass == 1) {
        copy_layers(event, attached, copies->wrong, 0);
        copy_layers(event, copies->before, attached, 0);
        event->used = event->asked;
    } else {
        copy_layers(event, copies->wrong, attached, 1);
        event->gl->DeleteTextures(2, (const GLuint[]){copies->before, copies->wrong});
    }
    return pass < 2;
}

/* After this, a change to the state that is used applies only to the later layers. */
static bool confine_to_later_layers(struct event *event)
{
    if (make_copies(event))
        event->next_pass = spare_first_layer;
    return event->next_pass == spare_first_layer || event->used.layer > 0;
}

static bool uses_op(const struct pipeline *pipeline, enum sref_op op)
{
    bool uses = false;
    for (int slot = 0; slot < FACE_COUNT * SREF_OUTCOME_COUNT; slot++)
        uses |= pipeline->faces[slot / SREF_OUTCOME_COUNT].ops[slot % SREF_OUTCOME_COUNT] == op;
    return uses && writes_stencil(pipeline);
}

FAULT(later_layers_lose_incr, ON_DRAW, FULL, "INCR works only in layer 0")
{
    if (uses_op(&event->used, SREF_INCR) && confine_to_later_layers(event))
        change_op_on_both_faces(event, SREF_INCR, SREF_KEEP);
}

FAULT(later_layers_ignore_write_mask, ON_DRAW, FULL, "Draws obey the write mask only in layer 0")
{
    if (writes_stencil(&event->used) && (event->used.faces[FRONT].write_mask & 0xff) != 0xff &&
        confine_to_later_layers(event))
        set_write_masks(&event->used, 0xff);
}

FAULT(clear_misses_later_layers, ON_CLEAR, FULL, "Clears reach the stencil of layer 0 alone")
{
    if (event->buffers & GL_STENCIL_BUFFER_BIT && confine_to_later_layers(event))
        set_write_masks(&event->used, 0);
}

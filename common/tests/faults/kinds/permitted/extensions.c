/* Extensions that Mesa lacks, and the lack of some that it has. */
#include "fault.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#define KIND "permitted"

static void advertise(struct event *event, const char *extension)
{
    if (event->trigger != ON_STRING || event->name != GL_EXTENSIONS)
        return;
    char *list = sp_format("%s %s", extension, event->source);
    free(event->source);
    event->source = list;
}

/* ES 3.0 section 4.3.2 reads only colour. */
FAULT(es_cannot_read_stencil, ON_STRING | ON_BEFORE_READ, HARMLESS,
      "OpenGL ES lacks NV_read_stencil and NV_read_depth_stencil")
{
    if (event->info->es && event->trigger == ON_STRING) {
        replace_text(event, "GL_NV_read_stencil ", "");
        replace_text(event, "GL_NV_read_depth_stencil ", "");
    } else if (event->info->es && holds_stencil(&event->pixels)) {
        refuse(event, GL_INVALID_ENUM);
    }
}

static bool is_extended_op(GLenum op)
{
    return op == GL_SET_AMD || op == GL_REPLACE_VALUE_AMD || op == GL_AND || op == GL_XOR ||
           op == GL_OR || op == GL_NOR || op == GL_EQUIV || op == GL_NAND;
}

static void set_extended_ops(struct event *event)
{
    struct setting *setting = &event->setting;
    GLenum extended[SREF_OUTCOME_COUNT];
    enum sref_op op;
    for (int slot = 0; slot < SREF_OUTCOME_COUNT; slot++) {
        extended[slot] = is_extended_op(setting->enums[slot]) ? setting->enums[slot] : 0;
        if (!extended[slot] && !sref_op_from_gl(setting->enums[slot], &op))
            return;
    }
    for (int slot = 0; slot < SREF_OUTCOME_COUNT; slot++) {
        if (extended[slot] && event->in_list)
            give_up("an extended op is not emulated", "in a display list");
        if (extended[slot])
            setting->enums[slot] = GL_KEEP;
    }
    if (setting->face == GL_FRONT || setting->face == GL_FRONT_AND_BACK)
        memcpy(event->memory->extended_ops[FRONT], extended, sizeof extended);
    if (setting->face == GL_BACK || setting->face == GL_FRONT_AND_BACK)
        memcpy(event->memory->extended_ops[BACK], extended, sizeof extended);
}

/* The new ops can be set and queried. Drawing with one ends the process with a message. */
FAULT(offers_extended_ops, ON_STRING | ON_SET | ON_GET | ON_DRAW, HARMLESS,
      "Desktop GL offers AMD_stencil_operation_extended, so that eight more ops are valid")
{
    static const GLenum names[FACE_COUNT][SREF_OUTCOME_COUNT] = {
        {GL_STENCIL_FAIL, GL_STENCIL_PASS_DEPTH_FAIL, GL_STENCIL_PASS_DEPTH_PASS},
        {GL_STENCIL_BACK_FAIL, GL_STENCIL_BACK_PASS_DEPTH_FAIL, GL_STENCIL_BACK_PASS_DEPTH_PASS}};
    if (event->info->es || event->in_begin_end)
        return;
    advertise(event, "GL_AMD_stencil_operation_extended");
    if (event->trigger == ON_SET && event->setting.setter == SET_OP)
        set_extended_ops(event);
    for (int face = 0; face < FACE_COUNT; face++) {
        for (int slot = 0; slot < SREF_OUTCOME_COUNT; slot++) {
            GLenum op = event->memory->extended_ops[face][slot];
            if (op && event->trigger == ON_GET && event->name == names[face][slot])
                event->value = event->getter == GET_BOOLEAN ? GL_TRUE : op;
            if (op && event->trigger == ON_DRAW && event->asked.stencil_test)
                give_up("an extended op is not emulated", "in a draw");
        }
    }
}

/* Mesa wants depth and stencil in one image. So two are copied into a packed one while their
 * framebuffer is in use, and back before any call that could tell. */
static void move_images(const struct event *event, const struct merged *merged, bool inwards)
{
    const struct sp_gl *gl = event->gl;
    const struct storage packed = {GL_RENDERBUFFER, .object = merged->packed};
    GLuint draw = get_integer(event, GL_DRAW_FRAMEBUFFER_BINDING);
    GLuint read = get_integer(event, GL_READ_FRAMEBUFFER_BINDING);
    bool scissor = gl->IsEnabled(GL_SCISSOR_TEST);
    gl->Disable(GL_SCISSOR_TEST);
    for (int half = 0; half < 2; half++) {
        const struct storage *image = half ? &merged->stencil : &merged->depth;
        GLenum point = half ? GL_STENCIL_ATTACHMENT : GL_DEPTH_ATTACHMENT;
        GLuint scratch[2];
        gl->GenFramebuffers(2, scratch);
        gl->BindFramebuffer(GL_READ_FRAMEBUFFER, scratch[0]);
        gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, scratch[1]);
        attach_image(event, GL_READ_FRAMEBUFFER, point, inwards ? image : &packed);
        attach_image(event, GL_DRAW_FRAMEBUFFER, point, inwards ? &packed : image);
        gl->BlitFramebuffer(0, 0, image->width, image->height, 0, 0, image->width, image->height,
                            half ? GL_STENCIL_BUFFER_BIT : GL_DEPTH_BUFFER_BIT, GL_NEAREST);
        gl->DeleteFramebuffers(2, scratch);
        gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, merged->framebuffer);
        attach_image(event, GL_DRAW_FRAMEBUFFER, point, inwards ? &packed : image);
    }
    if (scissor)
        gl->Enable(GL_SCISSOR_TEST);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, draw);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, read);
    if (gl->GetError())
        give_up("separate depth and stencil are not emulated", "for these images");
}

static void merge(struct event *event, GLenum target, struct merged *merged)
{
    const struct sp_gl *gl = event->gl;
    if (merged->packed || gl->CheckFramebufferStatus(target) != GL_FRAMEBUFFER_UNSUPPORTED)
        return;
    GLenum depth = describe_attachment(event, target, GL_DEPTH_ATTACHMENT, &merged->depth);
    GLenum stencil = describe_attachment(event, target, GL_STENCIL_ATTACHMENT, &merged->stencil);
    if (stencil != GL_STENCIL_INDEX8 || !depth || format_has_stencil(depth))
        return;
    keep_real_error();
    GLuint bound = get_integer(event, GL_RENDERBUFFER_BINDING);
    merged->framebuffer =
        get_integer(event, target == GL_READ_FRAMEBUFFER ? GL_READ_FRAMEBUFFER_BINDING
                                                         : GL_DRAW_FRAMEBUFFER_BINDING);
    gl->GenRenderbuffers(1, &merged->packed);
    gl->BindRenderbuffer(GL_RENDERBUFFER, merged->packed);
    gl->RenderbufferStorage(GL_RENDERBUFFER,
                            depth == GL_DEPTH_COMPONENT32F ? GL_DEPTH32F_STENCIL8
                                                           : GL_DEPTH24_STENCIL8,
                            merged->stencil.width, merged->stencil.height);
    gl->BindRenderbuffer(GL_RENDERBUFFER, bound);
    move_images(event, merged, true);
    event->struck = true;
}

static void part(const struct event *event, struct merged *merged)
{
    if (!merged->packed)
        return;
    keep_real_error();
    move_images(event, merged, false);
    event->gl->DeleteRenderbuffers(1, &merged->packed);
    merged->packed = 0;
}

static bool has_any(const char *function, const char *const *words)
{
    while (*words && !strstr(function, *words))
        words++;
    return *words;
}

/* A 16-bit depth renderbuffer gets 24 bits (ES 3.0 section 4.4.2.2), so that it can be copied. */
FAULT(
    offers_separate_depth_stencil, ON_STRING | ON_STORAGE | ON_CALL, HARMLESS,
    "OpenGL ES 3 offers EXT_separate_depth_stencil, so that two images make a complete framebuffer")
{
    static const char *const uses[] = {"glDraw",        "glClear", "glRead",
                                       "glBlit",        "glCopy",  "glCheckFramebuffer",
                                       "glGetIntegerv", NULL};
    static const char *const tells[] = {"Framebuffer", "Renderbuffer", "glTex",
                                        "glFinish",    "glFlush",      NULL};
    struct merged *merged = event->memory->merged;
    if (!sp_gl_is(event->info, 0, 30))
        return;
    advertise(event, "GL_EXT_separate_depth_stencil");
    if (event->trigger == ON_STORAGE && event->name == GL_DEPTH_COMPONENT16)
        event->name = GL_DEPTH_COMPONENT24;
    if (event->trigger == ON_CALL && has_any(event->function, uses)) {
        merge(event, GL_DRAW_FRAMEBUFFER, &merged[0]);
        merge(event, GL_READ_FRAMEBUFFER, &merged[1]);
    } else if (event->trigger == ON_CALL && has_any(event->function, tells)) {
        part(event, &merged[0]);
        part(event, &merged[1]);
    }
}

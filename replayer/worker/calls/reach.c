/* What may be wrong when a call is left out, and how later calls carry that on towards stencil.
 * Objects are not told apart: one wrong texture counts as if all were wrong. */
#include "worker/calls/handlers/handlers.h"

#include <ctype.h>
#include <string.h>

/* The arguments of a call that is left out may never have been decoded. */
static GLenum captured_enum(const struct replay_call *call, enum role role)
{
    int index = call_find(call, role);
    return index < 0 ? GL_NONE : (GLenum)captured_integer(call, index);
}

/* The buffers that a clear, a blit or a pixel rectangle is of. */
static GLbitfield buffers_of(const struct replay_call *call)
{
    if (call->flags & CALL_BLIT)
        return (GLbitfield)captured_integer(call, call->dispatch->facts->count - 2);
    if (call->function == SP_GL_Clear)
        return (GLbitfield)captured_integer(call, 0);
    GLenum what = captured_enum(call, call->flags & CALL_CLEAR             ? ROLE_BUFFER
                                      : call->function == SP_GL_DrawPixels ? ROLE_FORMAT
                                                                           : ROLE_TYPE);
    return what == GL_STENCIL || format_has_stencil(what)   ? GL_STENCIL_BUFFER_BIT
           : what == GL_DEPTH || what == GL_DEPTH_COMPONENT ? GL_DEPTH_BUFFER_BIT
                                                            : GL_COLOR_BUFFER_BIT;
}

static bool has_depth(GLenum format)
{
    return format == GL_DEPTH_COMPONENT || format == GL_DEPTH_COMPONENT32F ||
           (format >= GL_DEPTH_COMPONENT16 && format <= GL_DEPTH_COMPONENT32);
}

/* Whether a call may put values into an image with stencil. A copy names no format, and the eighth
 * argument of glCopyImageSubData is the kind of its destination. */
static bool uploads_stencil(const struct context *context, const struct replay_call *call)
{
    if (!(call->flags & CALL_UPLOAD))
        return false;
    GLenum format = captured_enum(call, ROLE_FORMAT);
    format = format ? format : captured_enum(call, ROLE_INTERNAL_FORMAT);
    return call_is(call, TRAIT_STENCILS_PATH) || format_has_stencil(format) ||
           (!format && (!context || context->group->has_stencil_texture ||
                        captured_integer(call, 7) == GL_RENDERBUFFER));
}

static bool makes_fragments(const struct replay_call *call)
{
    return call->flags & (CALL_DRAW | CALL_END | CALL_LIST | CALL_PIXELS);
}

static bool writes_stencil(const struct context *context, const struct replay_call *call)
{
    if (!call->dispatch->facts || call->flags & CALL_COMPILED)
        return false;
    if (call->flags & CALL_CAN_CHANGE_STENCIL || uploads_stencil(context, call))
        return true;
    /* Which lists it would have called is not known. */
    if (call->flags & CALL_LIST)
        return call->flags & CALL_REFUSED;
    if (call->dispatch->step == STEP_WRITE && buffers_of(call) & GL_STENCIL_BUFFER_BIT)
        return true;
    return makes_fragments(call) && context && stencil_state_writes(&context->tracker.state);
}

bool call_uses_stencil(const struct context *context, const struct replay_call *call)
{
    return writes_stencil(context, call) ||
           (makes_fragments(call) && !(call->flags & CALL_COMPILED) && context &&
            context->tracker.state.enabled);
}

/* Whether a draw leaves anything behind but colour. */
static bool draw_has_lasting_effect(const struct context *context, const struct replay_call *call)
{
    if (!outside_begin_end(context) || call->flags & (CALL_LIST | CALL_COMPILED) ||
        context->queries || context->feedbacks)
        return true;
    return context->gl->IsEnabled(GL_DEPTH_TEST) && get_integer(context->gl, GL_DEPTH_WRITEMASK);
}

static enum reach reach_of_capability(int64_t capability)
{
    switch (capability) {
    case GL_DEBUG_OUTPUT:
    case GL_DEBUG_OUTPUT_SYNCHRONOUS:
        return REACH_NOTHING;
    case GL_BLEND:
    case GL_COLOR_LOGIC_OP:
    case GL_DITHER:
    case GL_FRAMEBUFFER_SRGB:
        return REACH_COLOUR;
    case GL_FOG:
    case GL_LIGHTING:
    case GL_TEXTURE_1D:
    case GL_TEXTURE_2D:
    case GL_TEXTURE_3D:
    case GL_TEXTURE_CUBE_MAP:
    case GL_TEXTURE_CUBE_MAP_SEAMLESS:
    case GL_TEXTURE_EXTERNAL_OES:
    case GL_TEXTURE_RECTANGLE:
        return REACH_SHADING;
    case GL_RASTERIZER_DISCARD:
    case GL_SCISSOR_TEST:
    case GL_STENCIL_TEST:
    case GL_STENCIL_TEST_TWO_SIDE_EXT:
        return REACH_WRITES;
    default:
        return REACH_FRAGMENTS;
    }
}

static enum reach reach_of_image(GLenum format)
{
    return format_has_stencil(format) ? REACH_WRITES
           : has_depth(format)        ? REACH_FRAGMENTS
                                      : REACH_SHADING;
}

static bool reads_into_buffer(const struct context *context, const struct replay_call *call)
{
    enum handler handler = call->dispatch->handler;
    return (handler == HANDLER(replay_read_pixels) || handler == HANDLER(replay_get_into_buffer)) &&
           (call_is(call, TRAIT_GETS_QUERY)
                ? buffer_bound_at(context, GL_QUERY_BUFFER_BINDING)
                : buffer_bound_at(context, GL_PIXEL_PACK_BUFFER_BINDING));
}

enum reach reach_of_call(const struct context *context, const struct replay_call *call)
{
    const struct dispatch *dispatch = call->dispatch;
    if (!dispatch->facts)
        return dispatch->reach;
    if (writes_stencil(context, call))
        return REACH_STENCIL;
    if (call->flags & (CALL_CLEAR | CALL_BLIT))
        return call->flags & CALL_COMPILED              ? REACH_WRITES
               : buffers_of(call) & GL_DEPTH_BUFFER_BIT ? REACH_FRAGMENTS
                                                        : REACH_COLOUR;
    if (makes_fragments(call))
        return draw_has_lasting_effect(context, call) ||
                       program_spread(context) == SPREADS_TO_MEMORY
                   ? REACH_FRAGMENTS
                   : REACH_COLOUR;
    if (dispatch->evidence == EVIDENCE_ENABLE || dispatch->evidence == EVIDENCE_DISABLE)
        return reach_of_capability(captured_integer(call, 0));
    if (dispatch->handler == HANDLER(replay_attach)) {
        unsigned points = attachment_points(captured_integer(call, 1));
        return points >> POINT_STENCIL & 1 ? REACH_WRITES
               : points >> POINT_DEPTH & 1 ? REACH_FRAGMENTS
                                           : REACH_SHADING;
    }
    if (dispatch->handler == HANDLER(replay_read_pixels) ||
        dispatch->handler == HANDLER(replay_get_into_buffer))
        return !outside_begin_end(context) || reads_into_buffer(context, call) ? REACH_FRAGMENTS
                                                                               : REACH_NOTHING;
    GLenum format = captured_enum(call, ROLE_INTERNAL_FORMAT);
    format = format || !(call->flags & CALL_UPLOAD) ? format : captured_enum(call, ROLE_FORMAT);
    bool of_image = dispatch->reach == REACH_SHADING || call->flags & CALL_STORAGE;
    return format && of_image ? reach_of_image(format) : dispatch->reach;
}

static bool has_word(const char *source, const char *word)
{
    size_t length = strlen(word);
    for (const char *at = source; (at = strstr(at, word)); at++) {
        if ((at == source || !(isalnum((unsigned char)at[-1]) || at[-1] == '_')) &&
            !(isalnum((unsigned char)at[length]) || at[length] == '_'))
            return true;
    }
    return false;
}

enum spread shader_spread(const char *source, bool fragment_stage)
{
    /* Before the fragment stage, anything that is read may move a vertex. */
    static const char *const parts[] = {"discard", "demote", "gl_FragDepth", "gl_SampleMask",
                                        "StencilRef"};
    static const char *const inputs[] = {"sampler", "imageLoad", "gl_Light", "gl_Texture"};
    if (strstr(source, "tomic") || strstr(source, "imageStore") || strstr(source, "#include") ||
        has_word(source, "buffer"))
        return SPREADS_TO_MEMORY;
    for (size_t i = 0; i < (fragment_stage ? SP_COUNT(parts) : SP_COUNT(inputs)); i++) {
        if (strstr(source, (fragment_stage ? parts : inputs)[i]))
            return SPREADS_TO_FRAGMENTS;
    }
    return SPREADS_NOWHERE;
}

/* Whether the colours that a draw computes decide which of its fragments survive. */
static bool shading_decides(struct context *context, const struct replay_call *call)
{
    const struct sp_gl *gl = context->gl;
    if (!(call->flags & CALL_RENDERS) || call->effects.draws == 0)
        return false;
    if ((call->flags & CALL_LIST && context->has_alpha_test) || program_spread(context))
        return true;
    return (context->can.fixed_function && gl->IsEnabled(GL_ALPHA_TEST)) ||
           (sp_gl_is(context->info, 13, 10) && gl->IsEnabled(GL_SAMPLE_ALPHA_TO_COVERAGE));
}

/* Whether colour goes to where a shader can read it. */
static bool colour_becomes_texture(const struct context *context, const struct replay_call *call)
{
    return call_is(call, TRAIT_COPIES) || call->flags & CALL_BLIT ||
           call->dispatch->handler == HANDLER(winsys_bind_texture) ||
           (call->flags & CALL_RENDERS &&
            (bound_framebuffer(context) || captured_enum(call, ROLE_FRAMEBUFFER) ||
             context->group->fetches_framebuffer));
}

enum reach reach_after(struct context *context, const struct replay_call *call, enum reach reach)
{
    if (reach == REACH_NOTHING || (reach == REACH_COLOUR && !call->dispatch->facts &&
                                   call->dispatch->handler != HANDLER(winsys_bind_texture)))
        return reach;
    if (reach == REACH_COLOUR && colour_becomes_texture(context, call))
        reach = REACH_SHADING;
    if (!call->dispatch->facts)
        return reach;
    if (reach < REACH_FRAGMENTS && reads_into_buffer(context, call))
        return REACH_FRAGMENTS;
    bool lasts =
        reach == REACH_SHADING && shading_decides(context, call) &&
        (draw_has_lasting_effect(context, call) || program_spread(context) == SPREADS_TO_MEMORY);
    return lasts || (reach == REACH_SHADING && call_is(call, TRAIT_DISPATCHES)) ? REACH_FRAGMENTS
                                                                                : reach;
}

bool reach_affects(struct context *context, const struct replay_call *call, enum reach reach)
{
    /* A clear or a blit depends on nothing that is drawn, unless a query decides on it. */
    if (reach == REACH_FRAGMENTS)
        return !(call->flags & (CALL_CLEAR | CALL_BLIT)) || context->activity & ACTIVE_CONDITION;
    return reach > REACH_FRAGMENTS || (reach == REACH_SHADING && shading_decides(context, call));
}

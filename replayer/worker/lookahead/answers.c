/* Learns from the answers that the application got to its own queries. */
#include "worker/lookahead/internal.h"

enum { GLX_WIDTH = 0x801d, GLX_HEIGHT, EGL_HEIGHT = 0x3056, EGL_WIDTH };

/* glXQueryDrawable and eglQuerySurface. */
void answer_of_window_system(struct lookahead *ahead)
{
    const struct replay_call *call = &ahead->call;
    int64_t name = captured_integer(call, 2);
    bool width = name == GLX_WIDTH || name == EGL_WIDTH;
    if (winsys_failed(call, call->dispatch->success) ||
        (!width && name != GLX_HEIGHT && name != EGL_HEIGHT))
        return;
    uint64_t handle = captured_integer(call, 1);
    struct drawable *window = sp_map_get_pointer(&ahead->handles.drawables, handle);
    if (window)
        size_told(window, !width, value_integer(captured_pointee(call, 3)), call->position);
}

static void learn(struct lookahead *ahead, struct drawable *drawable, enum config_field field,
                  enum knowledge knowledge, int64_t value)
{
    if (drawable->kind == DRAWABLE_NONE ||
        !config_learn_from_gl(ahead->replay, drawable->config_handle, field, knowledge, value))
        return;
    drawable->plan->config_learnt = true;
    version_1_compare_config(ahead);
}

static void answer_of_get(struct lookahead *ahead, const struct context_ahead *context)
{
    static const struct {
        GLenum name;
        enum config_field field;
        bool deprecated;
    } queries[] = {
        {GL_STENCIL_BITS, FIELD_STENCIL, true}, {GL_DEPTH_BITS, FIELD_DEPTH, true},
        {GL_ALPHA_BITS, FIELD_ALPHA, true},     {GL_ACCUM_RED_BITS, FIELD_ACCUMULATION, true},
        {GL_SAMPLES, FIELD_SAMPLES, false},     {GL_FRAMEBUFFER_SRGB_CAPABLE_EXT, FIELD_SRGB, true},
    };
    const struct replay_call *call = &ahead->call;
    const struct thread *thread = current_thread(ahead->replay);
    const struct sp_context_request *request = &thread->context->request;
    const struct value *answer = trace_argument(call->traced, 1);
    int64_t name = captured_integer(call, 0), value = value_integer(value_item(answer, 0));
    /* Until it is set, the viewport is the size of the context's first drawable. */
    for (int axis = 0; name == GL_VIEWPORT && !context->boxes.viewport.position && axis < 2; axis++)
        size_told(thread->draw, axis, value_integer(value_item(answer, 2 + axis)), call->position);
    if (context->draw_framebuffer || value_length(answer) == 0)
        return;
    /* There the query is an error, and apitrace records whatever the variable held. */
    bool core = request->api == SP_API_GLCORE || request->forward_compatible ||
                (request->api == SP_API_GL && request->version == 31 && value == 0);
    if (name == GL_SAMPLE_BUFFERS)
        learn(ahead, thread->draw, FIELD_SAMPLES, value ? KNOWN_AT_LEAST : KNOWN_EXACTLY,
              value == 1 ? 2
              : value    ? -1
                         : 0);
    for (size_t i = 0; i < SP_COUNT(queries); i++) {
        if (queries[i].name != name || (queries[i].deprecated && core))
            continue;
        version_1_told(ahead, queries[i].field, value);
        learn(ahead, thread->draw, queries[i].field, KNOWN_EXACTLY,
              name == GL_SAMPLES && value == 1 ? 0 : value);
    }
}

static void answer_of_attachment(struct lookahead *ahead, const struct context_ahead *context)
{
    const struct replay_call *call = &ahead->call;
    const struct thread *thread = current_thread(ahead->replay);
    bool reads = captured_role(call, ROLE_TARGET, 0) == GL_READ_FRAMEBUFFER;
    struct drawable *drawable = reads ? thread->read : thread->draw;
    int64_t point = captured_integer(call, 1), name = captured_integer(call, 2);
    int64_t value = value_integer(captured_pointee(call, 3));
    if (captured_role(call, ROLE_FRAMEBUFFER,
                      reads ? context->read_framebuffer : context->draw_framebuffer) ||
        captured_pointee(call, 3)->kind == VALUE_ABSENT)
        return;
    enum config_field field = point == GL_STENCIL ? FIELD_STENCIL : FIELD_DEPTH;
    GLenum size = point == GL_STENCIL ? GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE
                                      : GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE;
    if (point != GL_STENCIL && point != GL_DEPTH) {
        if (name == GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING && value == GL_SRGB &&
            thread->context->request.api < SP_API_GLES1)
            learn(ahead, drawable, FIELD_SRGB, KNOWN_EXACTLY, 1);
    } else if (name == size) {
        learn(ahead, drawable, field, KNOWN_EXACTLY, value);
    } else if (name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) {
        learn(ahead, drawable, field, value == GL_NONE ? KNOWN_EXACTLY : KNOWN_AT_LEAST,
              value == GL_FRAMEBUFFER_DEFAULT ? 1
              : value == GL_NONE              ? 0
                                              : -1);
    }
}

/* To read a buffer that is not there, or to accumulate into one, is an error. */
static void note_need(const struct replay_call *call, struct context_ahead *context)
{
    bool accumulates = call->dispatch->evidence == EVIDENCE_ACCUMULATION;
    int64_t format = captured_role(call, ROLE_FORMAT, 0);
    bool stencil = format == GL_STENCIL_INDEX || format == GL_DEPTH_STENCIL;
    if (context->read_framebuffer || (accumulates && context->compiling) ||
        !(accumulates || stencil || format == GL_DEPTH_COMPONENT))
        return;
    context->needed |= 1U << (accumulates ? FIELD_ACCUMULATION
                              : stencil   ? FIELD_STENCIL
                                          : FIELD_DEPTH);
}

void answer_of_gl(struct lookahead *ahead, struct context_ahead *context)
{
    const struct replay_call *call = &ahead->call;
    if (call->traced->incomplete)
        return;
    switch (call->dispatch->evidence) {
    case EVIDENCE_GET:
        answer_of_get(ahead, context);
        break;
    case EVIDENCE_GET_ATTACHMENT:
        answer_of_attachment(ahead, context);
        break;
    case EVIDENCE_READ:
    case EVIDENCE_ACCUMULATION:
        note_need(call, context);
        break;
    case EVIDENCE_GET_ERROR:
        for (int field = 0; captured_result(call) == GL_NO_ERROR && field < FIELD_COUNT; field++) {
            if (context->needed >> field & 1)
                learn(ahead, current_thread(ahead->replay)->read, field, KNOWN_AT_LEAST, 1);
        }
        context->needed = 0;
        break;
    default:
        break;
    }
}

/* Follows the GL state that decides which pixels of a window a call touches. */
#include "worker/lookahead/internal.h"

int64_t captured_role(const struct replay_call *call, enum role role, int64_t otherwise)
{
    int index = call_find(call, role);
    return index < 0 ? otherwise : captured_integer(call, index);
}

/* As the GLint that the driver got. */
static int64_t coordinate(const struct value *value)
{
    return (int32_t)value_integer(value);
}

/* From x, y, width and height. */
static struct rectangle rectangle_of(const struct replay_call *call, const struct value *values)
{
    return (struct rectangle){{coordinate(&values[0]), coordinate(&values[1])},
                              {coordinate(&values[2]), coordinate(&values[3])},
                              call->position + 1};
}

/* From two corners, in either order. */
static struct rectangle rectangle_between(const struct replay_call *call,
                                          const struct value *corners)
{
    struct rectangle rectangle = {.position = call->position + 1};
    for (int axis = 0; axis < 2; axis++) {
        int64_t from = coordinate(&corners[axis]), to = coordinate(&corners[axis + 2]);
        rectangle.start[axis] = from < to ? from : to;
        rectangle.size[axis] = from < to ? to - from : from - to;
    }
    return rectangle;
}

static bool same_pixels(const struct rectangle *first, const struct rectangle *second)
{
    return first->start[0] == second->start[0] && first->start[1] == second->start[1] &&
           first->size[0] == second->size[0] && first->size[1] == second->size[1];
}

static struct drawable *draw_window(const struct lookahead *ahead, int64_t framebuffer)
{
    return framebuffer ? NULL : current_thread(ahead->replay)->draw;
}

static struct drawable *read_window(const struct lookahead *ahead, int64_t framebuffer)
{
    return framebuffer ? NULL : current_thread(ahead->replay)->read;
}

static void set_viewport(struct lookahead *ahead, struct context_ahead *context, int64_t index,
                         const struct rectangle *box)
{
    struct drawable *window = draw_window(ahead, context->draw_framebuffer);
    struct rectangle *others = &context->boxes.others;
    for (int axis = 0; index != 0 && axis < 2; axis++) {
        int64_t end = box->start[axis] + box->size[axis];
        others->size[axis] = end > others->size[axis] ? end : others->size[axis];
        others->position = box->position;
    }
    if (index != 0)
        return;
    if (window)
        version_1_reach(ahead, box);
    /* The lists themselves are not followed, so this counts as if the list were called now. */
    if (context->compiling) {
        size_reached(window, box, USE_VIEWPORT, true);
        return;
    }
    size_offered(window, box);
    context->boxes.viewport = *box;
    context->viewport_window = window;
}

/* For each of the functions that set viewports or scissor boxes. */
static void set_boxes(struct lookahead *ahead, struct context_ahead *context)
{
    const struct replay_call *call = &ahead->call;
    const struct value *arguments = call->traced->arguments;
    size_t count = call->traced->signature->count;
    bool every_index = count == 4, in_array = count < 4;
    const struct value *values = in_array ? arguments[count - 1].items : &arguments[count - 4];
    size_t boxes = in_array ? value_length(&arguments[count - 1]) / 4 : 1;
    for (size_t i = 0; i < boxes; i++) {
        int64_t index = every_index ? 0 : captured_integer(call, 0) + (int64_t)i;
        struct rectangle box = rectangle_of(call, values + 4 * i);
        if (box.size[0] < 0 || box.size[1] < 0)
            return;
        if (call->dispatch->evidence == EVIDENCE_VIEWPORT && every_index)
            context->boxes.others = (struct rectangle){0};
        if (call->dispatch->evidence == EVIDENCE_VIEWPORT)
            set_viewport(ahead, context, index, &box);
        else if (index == 0 && !context->compiling)
            context->boxes.scissor = box;
    }
}

/* The first time that a context is current, apitrace adds a glViewport and a glScissor with the
 * size of the drawable. Its older versions do not mark them as its own. */
static void follow_fake_calls(struct lookahead *ahead, struct context_ahead *context)
{
    const struct replay_call *call = &ahead->call;
    const struct rectangle *viewport = &context->boxes.viewport;
    bool complete = context->fake == FAKE_SCISSOR_DUE && call->function == SP_GL_Scissor &&
                    same_pixels(viewport, &context->boxes.scissor);
    bool first = context->fake == FAKE_VIEWPORT_DUE && call->function == SP_GL_Viewport;
    context->fake = first ? FAKE_SCISSOR_DUE : FAKE_NOT_DUE;
    if (!(complete || (first && call->traced->fake)) || viewport->start[0] || viewport->start[1])
        return;
    for (int axis = 0; axis < 2; axis++)
        size_told(current_thread(ahead->replay)->draw, axis, viewport->size[axis], call->position);
}

static void pop_boxes(struct context_ahead *context)
{
    if (context->depth == 0 || --context->depth >= SP_COUNT(context->stack))
        return;
    const struct saved_boxes *saved = &context->stack[context->depth];
    struct boxes *boxes = &context->boxes;
    if (saved->groups & GL_VIEWPORT_BIT) {
        if (boxes->viewport.position != saved->boxes.viewport.position)
            context->viewport_window = NULL;
        boxes->viewport = saved->boxes.viewport;
        boxes->others = saved->boxes.others;
    }
    if (saved->groups & GL_SCISSOR_BIT)
        boxes->scissor = saved->boxes.scissor;
    if (saved->groups & (GL_SCISSOR_BIT | GL_ENABLE_BIT))
        boxes->scissored = saved->boxes.scissored;
}

static void bind_framebuffer(struct lookahead *ahead, struct context_ahead *context)
{
    int64_t target = captured_integer(&ahead->call, 0), name = captured_integer(&ahead->call, 1);
    if (target == GL_FRAMEBUFFER || target == GL_READ_FRAMEBUFFER)
        context->read_framebuffer = name;
    if (target != GL_FRAMEBUFFER && target != GL_DRAW_FRAMEBUFFER)
        return;
    /* Many programs set the viewport for a framebuffer object just before they bind it. */
    if (name && context->viewport_window == current_thread(ahead->replay)->draw)
        size_offered(current_thread(ahead->replay)->draw, NULL);
    if (name)
        context->viewport_window = NULL;
    context->draw_framebuffer = name;
}

static void delete_framebuffers(const struct replay_call *call, struct context_ahead *context)
{
    const struct value *names = trace_argument(call->traced, 1);
    for (size_t i = 0; i < value_length(names); i++) {
        if (value_integer(&names->items[i]) == context->draw_framebuffer)
            context->draw_framebuffer = 0;
        if (value_integer(&names->items[i]) == context->read_framebuffer)
            context->read_framebuffer = 0;
    }
}

/* In all these functions, x and y come just before the width. */
static void follow_read(struct lookahead *ahead, const struct context_ahead *context)
{
    const struct replay_call *call = &ahead->call;
    int width = call_find(call, ROLE_WIDTH);
    if (width < 2)
        return;
    const struct value *given = &call->traced->arguments[width - 2];
    struct rectangle box = {{coordinate(&given[0]), coordinate(&given[1])},
                            {coordinate(&given[2]), (int32_t)captured_role(call, ROLE_HEIGHT, 1)},
                            call->position + 1};
    size_reached(read_window(ahead, context->read_framebuffer), &box,
                 call->dispatch->evidence == EVIDENCE_READ ? USE_TRANSFER : USE_CLIP, true);
}

static void follow_blit(struct lookahead *ahead, const struct context_ahead *context,
                        struct drawable *destination)
{
    const struct replay_call *call = &ahead->call;
    size_t first = call->traced->signature->count - 10;
    const struct value *corners = &call->traced->arguments[first];
    struct rectangle from = rectangle_between(call, corners);
    struct rectangle to = rectangle_between(call, corners + 4);
    size_reached(read_window(ahead, first ? captured_integer(call, 0) : context->read_framebuffer),
                 &from, USE_TRANSFER, true);
    size_reached(destination, &to, USE_TRANSFER, true);
    if (destination && !context->draw_framebuffer)
        version_1_reach(ahead, &to);
}

/* The buffers that a call clears, whatever the scissor. */
static GLbitfield cleared_buffers(const struct replay_call *call)
{
    if (call->function == SP_GL_Clear)
        return (GLbitfield)captured_integer(call, 0);
    int64_t buffer = call->flags & CALL_CLEAR ? captured_role(call, ROLE_BUFFER, 0) : 0;
    return buffer == GL_STENCIL || buffer == GL_DEPTH_STENCIL ? GL_STENCIL_BUFFER_BIT : 0;
}

static void follow_rendering(struct lookahead *ahead, const struct context_ahead *context)
{
    const struct replay_call *call = &ahead->call;
    const struct boxes *boxes = &context->boxes;
    struct drawable *window =
        draw_window(ahead, captured_role(call, ROLE_FRAMEBUFFER, context->draw_framebuffer));
    GLbitfield cleared = boxes->scissored ? 0 : cleared_buffers(call);
    size_rendering(window, cleared, call->position);
    if (call->flags & CALL_BLIT)
        follow_blit(ahead, context, window);
    if (!window)
        return;
    version_1_render(ahead, cleared);
    bool own = context->viewport_window == window;
    bool has_vertices = !(call->flags & (CALL_CLEAR | CALL_BLIT));
    size_reached(window, &boxes->viewport, has_vertices || own ? USE_VIEWPORT : USE_INHERITED, own);
    if (has_vertices)
        size_reached(window, &boxes->others, USE_VIEWPORT, own);
    if (boxes->scissored)
        size_reached(window, &boxes->scissor, USE_CLIP, false);
    if (call->function == SP_GL_DrawPixels) {
        const struct value *given = call->traced->arguments;
        struct rectangle image = {
            {0, 0}, {coordinate(&given[0]), coordinate(&given[1])}, call->position + 1};
        size_reached(window, &image, USE_CLIP, false);
    }
}

/* Only what a display list can hold. */
static void follow_listed_call(struct lookahead *ahead, struct context_ahead *context)
{
    const struct replay_call *call = &ahead->call;
    enum evidence evidence = call->dispatch->evidence;
    if ((evidence == EVIDENCE_ENABLE || evidence == EVIDENCE_DISABLE) &&
        captured_integer(call, 0) == GL_SCISSOR_TEST && captured_integer(call, 1) == 0)
        context->boxes.scissored = evidence == EVIDENCE_ENABLE;
    if (call->dispatch->step == STEP_PUSH_ATTRIB && context->depth++ < SP_COUNT(context->stack))
        context->stack[context->depth - 1] =
            (struct saved_boxes){(GLbitfield)captured_integer(call, 0), context->boxes};
    if (call->dispatch->step == STEP_POP_ATTRIB)
        pop_boxes(context);
    if (evidence == EVIDENCE_COPY)
        follow_read(ahead, context);
    if (call->flags & CALL_RENDERS)
        follow_rendering(ahead, context);
}

void follow_gl_call(struct lookahead *ahead, struct context_ahead *context)
{
    const struct replay_call *call = &ahead->call;
    enum evidence evidence = call->dispatch->evidence;
    enum step_kind step = call->dispatch->step;
    if (step == STEP_BEGIN || step == STEP_END)
        context->in_begin_end = step == STEP_BEGIN && !context->compiling;
    if (context->in_begin_end)
        return;
    if (step == STEP_NEW_LIST || step == STEP_END_LIST)
        context->compiling = step == STEP_NEW_LIST && captured_integer(call, 1) == GL_COMPILE;
    if (evidence == EVIDENCE_VIEWPORT || evidence == EVIDENCE_SCISSOR)
        set_boxes(ahead, context);
    if (context->fake)
        follow_fake_calls(ahead, context);
    if (call->flags & CALL_BIND_FRAMEBUFFER)
        bind_framebuffer(ahead, context);
    if (evidence == EVIDENCE_DELETE_FRAMEBUFFERS)
        delete_framebuffers(call, context);
    if (evidence == EVIDENCE_READ)
        follow_read(ahead, context);
    if (evidence >= EVIDENCE_READ)
        answer_of_gl(ahead, context);
    if (!context->compiling)
        follow_listed_call(ahead, context);
}

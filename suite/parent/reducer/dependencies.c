#include "parent/reducer/dependencies.h"

#include "base/memory.h"
#include "calls/prototype.h"
#include "parent/reducer/state_tracker.h"

#include <stdlib.h>
#include <string.h>

enum { STENCIL = GL_STENCIL_BUFFER_BIT, DEPTH = GL_DEPTH_BUFFER_BIT, COLOUR = GL_COLOR_BUFFER_BIT };

uint32_t objects_made(const struct entry *entry, uint32_t *count)
{
    *count = entry->made != 0;
    for (int i = 0; i < MAX_ARGUMENTS; i++) {
        if (entry->arguments[i].form == ARGUMENT_NEW_OBJECTS) {
            *count = entry->arguments[i].size;
            return (uint32_t)entry_integer(entry, i);
        }
    }
    return entry->made;
}

bool uses_absent_object(const struct entry *entry, const struct dependency *dependency,
                        const bool *exists)
{
    uint32_t count;
    for (int i = 0; i < MAX_ARGUMENTS; i++) {
        const struct logged_argument *argument = &entry->arguments[i];
        const uint32_t *objects = entry_data(entry, i);
        if (argument->form == ARGUMENT_OBJECT && !exists[argument->value.integer])
            return true;
        for (size_t k = 0; argument->form == ARGUMENT_OBJECTS && k < argument->size / 4; k++)
            if (objects[k] && !exists[objects[k]])
                return true;
    }
    return dependency->object && !objects_made(entry, &count) && !exists[dependency->object];
}

/* 0 if that is not known, or is a default object, or if there are several. */
static uint32_t object_built(const struct state_tracker *tracker, const struct entry *entry)
{
    unsigned needs = effects_of(entry->function)->needs;
    GLenum target = (GLenum)argument_named(entry, "target");
    uint32_t count, made = objects_made(entry, &count);
    if (made)
        return count == 1 ? made : 0;
    if (entry->arguments[0].form == ARGUMENT_OBJECT)
        return (uint32_t)entry_integer(entry, 0);
    if (entry->arguments[1].form == ARGUMENT_OBJECTS)
        return entry_integer(entry, 0) == 1 ? *(const uint32_t *)entry_data(entry, 1) : 0;
    if (tracker->lost)
        return 0;
    if (target >= GL_TEXTURE_CUBE_MAP_POSITIVE_X && target <= GL_TEXTURE_CUBE_MAP_NEGATIVE_Z)
        target = GL_TEXTURE_CUBE_MAP;
    if (needs & IN(TEXTURE))
        return tracker_bound(tracker, SP_GL_BindTexture, target);
    if (needs & IN(RENDERBUFFER))
        return tracker_bound(tracker, SP_GL_BindRenderbuffer, target);
    bool reads = target == GL_READ_FRAMEBUFFER || entry->function == SP_GL_ReadBuffer;
    return needs ? tracker_bound(tracker, SP_GL_BindFramebuffer,
                                 reads ? GL_READ_FRAMEBUFFER : GL_DRAW_FRAMEBUFFER)
                 : 0;
}

static GLbitfield buffers_cleared(const struct entry *entry)
{
    int64_t buffer = argument_named(entry, "buffer");
    if (entry->function == SP_GL_Clear)
        return (GLbitfield)entry_integer(entry, 0);
    return buffer == GL_STENCIL ? STENCIL
           : buffer == GL_DEPTH ? DEPTH
           : buffer == GL_COLOR ? COLOUR
                                : DEPTH | STENCIL;
}

static bool writes_stencil_pixels(const struct entry *entry)
{
    return (entry_calls(entry, SP_GL_DrawPixels) && entry_integer(entry, 2) == GL_STENCIL_INDEX) ||
           (entry_calls(entry, SP_GL_CopyPixels) && entry_integer(entry, 4) == GL_STENCIL);
}

static void describe_call(const struct state_tracker *tracker, const struct entry *entry,
                          struct dependency *dependency)
{
    dependency->effect = effects_of(entry->function)->effect;
    dependency->writes = ALL_BUFFERS;
    if (dependency->effect == EFFECT_BUILD) {
        dependency->object = object_built(tracker, entry);
    } else if (dependency->effect == EFFECT_CLEAR) {
        dependency->writes = buffers_cleared(entry);
    } else if (writes_stencil_pixels(entry)) {
        dependency->writes = STENCIL;
    } else if (dependency->effect == EFFECT_DRAW) {
        dependency->tests = (tracker_may_be_enabled(tracker, GL_STENCIL_TEST) ? STENCIL : 0) |
                            (tracker_may_be_enabled(tracker, GL_DEPTH_TEST) ? DEPTH : 0);
        dependency->writes = dependency->tests | COLOUR;
    } else if (entry->function == SP_GL_DrawPixels || entry->function == SP_GL_CopyPixels) {
        dependency->tests = STENCIL | DEPTH;
    }
    /* A read into a buffer object has an effect, and so has a query that fills one. */
    if (dependency->effect == EFFECT_NONE && effects_of(entry->function)->copies &&
        !entry_output(entry))
        dependency->effect = EFFECT_UNKNOWN;
}

/* The calls since the last glGetError are those that may raise an error that is due. */
static void find_faulty_calls(const struct call_list *list, struct dependency *dependencies)
{
    struct logged_check check = call_list_check(list);
    bool faulty = false;
    for (size_t i = list->count; i-- > 0;) {
        const struct entry *entry = &list->items[i];
        dependencies[i].followed = !faulty || entry->by_harness || entry->kind != ENTRY_CALL;
        if (entry_calls(entry, SP_GL_GetError)) {
            bool bounds_faulty_calls = faulty;
            faulty =
                entry->checked ? check.expected || check.form == CHECK_OBSERVED : entry->observed;
            dependencies[i].followed = true;
            dependencies[i].takes_error = faulty || bounds_faulty_calls;
        }
    }
}

/* Whether any draw of the list may look at pixels, other than in the stencil and depth tests. */
static bool draws_may_read(const struct call_list *list)
{
    for (const struct entry *entry = list->items; entry < list->items + list->count; entry++) {
        const char *text = entry_data(entry, 2);
        int64_t name = entry_calls(entry, SP_GL_Enable) ? entry_integer(entry, 0) : 0;
        if (name == GL_TEXTURE_2D || name == GL_DEPTH_BOUNDS_TEST_EXT)
            return true;
        for (int64_t i = 0;
             entry->arguments[2].form == ARGUMENT_TEXTS && i < entry_integer(entry, 2);
             i++, text += strlen(text) + 1)
            if (strstr(text, "sampler") || strstr(text, "image") || strstr(text, "gl_LastFrag") ||
                strstr(text, "inout"))
                return true;
    }
    return false;
}

bool may_draw(const struct entry *entry, const struct dependency *dependency)
{
    return dependency->effect == EFFECT_DRAW || dependency->effect == EFFECT_RESTORE ||
           (dependency->effect == EFFECT_UNKNOWN &&
            (entry->kind != ENTRY_CALL || effects_of(entry->function)->needs == ALL_GROUPS));
}

/* A call of unknown effect may draw, and a display list may do all that was compiled into any. */
static void find_readers(const struct call_list *list, struct dependency *dependencies)
{
    bool by_draws = draws_may_read(list), by_lists = false;
    for (size_t i = 0; i < list->count; i++) {
        const struct entry *entry = &list->items[i];
        struct dependency *dependency = &dependencies[i];
        bool unknown = may_draw(entry, dependency) && dependency->effect != EFFECT_DRAW;
        if (entry->kind != ENTRY_CALL) {
            dependency->reads = unknown;
            continue;
        }
        dependency->reads = effects_of(entry->function)->copies ||
                            ((unknown || dependency->effect == EFFECT_DRAW) && by_draws) ||
                            (unknown && !sets_state(entry) && may_read_pixels(entry->function)) ||
                            (by_lists && name_has(entry, "CallList"));
        by_lists |= dependency->reads && !dependency->followed;
        dependency->tests |= unknown ? STENCIL | DEPTH : 0;
    }
}

static void find_effects(const struct call_list *list, struct dependency *dependencies)
{
    struct state_tracker tracker = {0};
    bool compiling = false, in_primitive = false, by_harness = false;
    for (size_t i = 0; i < list->count; i++) {
        const struct entry *entry = &list->items[i];
        struct dependency *dependency = &dependencies[i];
        bool remark = entry->kind >= ENTRY_COMMENT;
        compiling |= entry_calls(entry, SP_GL_NewList);
        in_primitive |= entry_calls(entry, SP_GL_Begin);
        by_harness |= entry->kind == ENTRY_SEEDING || entry->kind == ENTRY_CHECK;
        dependency->by_harness = by_harness;
        dependency->followed &= !compiling;
        if (remark)
            dependency->effect = EFFECT_NONE;
        else if (!dependency->followed || entry->kind == ENTRY_CONTEXT)
            dependency->effect = EFFECT_RESTORE;
        else if (tracker_follow(&tracker, entry))
            dependency->effect = EFFECT_SET;
        else if (entry->kind == ENTRY_CALL)
            describe_call(&tracker, entry, dependency);
        if (in_primitive && dependency->effect == EFFECT_SET)
            dependency->effect = EFFECT_UNKNOWN;
        if (dependency->effect == EFFECT_RESTORE)
            tracker_lose(&tracker);
        compiling &= !entry_calls(entry, SP_GL_EndList);
        in_primitive &= !entry_calls(entry, SP_GL_End);
        by_harness &= entry->kind != ENTRY_SEEDED;
    }
    tracker_free(&tracker);
}

/* Whether the checked calls only ask for state, which no pixel bears on. */
static bool checks_state(const struct call_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        const struct entry *entry = &list->items[i];
        const struct function_effects *effects = effects_of(entry->function);
        if (entry->checked && (effects->effect != EFFECT_NONE || effects->copies ||
                               name_has(entry, "Query BufferSubData")))
            return false;
    }
    return true;
}

/* Whether the model is told of each draw after it is made, so that the remarks can be trusted. */
static bool remarks_follow_draws(const struct call_list *list,
                                 const struct dependency *dependencies)
{
    bool drawn = false;
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i].kind == ENTRY_FRAGMENTS && !drawn)
            return false;
        drawn |= may_draw(&list->items[i], &dependencies[i]);
        drawn &= list->items[i].kind != ENTRY_SEEDED;
    }
    return true;
}

/* What is known, going backwards from the check, of the pixels that it depends on. */
struct liveness {
    GLbitfield buffers;
    bool any_pixel; /* else only the checked pixel of the checked canvas */
                    /* Where the model was told that the next draw has fragments. */
    bool elsewhere, as_front, as_back;
};

static void follow_remark(struct liveness *live, const struct entry *entry,
                          struct wrong_sample sample)
{
    const struct canvas_event *event = entry_event(entry);
    if (entry->kind == ENTRY_FRAGMENTS) {
        bool missed = event->canvas == sample.canvas &&
                      !event_covers(event, sample.canvas, sample.x, sample.y);
        live->elsewhere |= missed;
        live->as_front |= !missed && !event->back;
        live->as_back |= !missed && event->back;
    }
    if (entry->kind == ENTRY_SEEDING && event->canvas == sample.canvas && !live->any_pixel)
        live->buffers &= ~event->buffers;
    if (entry->kind == ENTRY_CASE)
        live->buffers = 0;
}

static void follow_call(struct liveness *live, const struct entry *entry,
                        struct dependency *dependency)
{
    enum effect effect = dependency->effect;
    bool is_known = effect == EFFECT_DRAW && !live->any_pixel &&
                    (live->elsewhere || live->as_front || live->as_back);
    dependency->hides_front = is_known && !live->as_front;
    dependency->hides_back = is_known && !live->as_back;
    bool missed = dependency->hides_front && dependency->hides_back;
    if (effect == EFFECT_SET || effect == EFFECT_NONE)
        dependency->optional =
            !entry->checked && !dependency->takes_error && entry->kind < ENTRY_COMMENT;
    else if (effect >= EFFECT_DRAW)
        dependency->optional = missed || !(dependency->writes & live->buffers);
    if (may_draw(entry, dependency))
        live->elsewhere = live->as_front = live->as_back = false;
    if (dependency->optional || !live->buffers || effect == EFFECT_NONE)
        return;
    live->buffers |= dependency->tests;
    /* A transfer keeps each buffer's values in that kind of buffer. */
    if (dependency->reads && (effect != EFFECT_TRANSFER || entry->function == SP_GL_CopyPixels))
        live->buffers |=
            entry->function == SP_GL_CopyPixels && dependency->writes == STENCIL ? 0 : ALL_BUFFERS;
    live->any_pixel |= dependency->reads;
}

static void find_optional_calls(const struct call_list *list, struct dependency *dependencies)
{
    struct logged_check check = call_list_check(list);
    const struct entry *start = call_list_find(list, ENTRY_CHECK);
    size_t first_read = start ? (size_t)(start - list->items) : list->count;
    struct liveness live = {.buffers = check.sample.buffer  ? check.sample.buffer
                                       : checks_state(list) ? 0
                                                            : ALL_BUFFERS,
                            .any_pixel = !check.sample.buffer || check.sample.canvas == NO_CANVAS ||
                                         !remarks_follow_draws(list, dependencies)};
    for (size_t i = list->count; i-- > 0;) {
        struct liveness everything = {.buffers = ALL_BUFFERS, .any_pixel = true};
        struct liveness *now = i > first_read ? &everything : &live;
        dependencies[i].live = now->buffers;
        dependencies[i].may_be_read = now->any_pixel;
        follow_remark(now, &list->items[i], check.sample);
        follow_call(now, &list->items[i], &dependencies[i]);
    }
}

static unsigned needs_of_write(const struct state_tracker *tracker, const struct entry *entry,
                               const struct dependency *dependency)
{
    GLbitfield writes = dependency->writes, live = dependency->live;
    unsigned needs = IN(DRAW_FRAMEBUFFER) | IN(OWNERSHIP) |
                     (tracker_may_be_enabled(tracker, GL_SCISSOR_TEST) ? IN(SCISSOR_BOX) : 0) |
                     (writes & STENCIL && !dependency->hides_front ? IN(WRITE_MASK) : 0) |
                     (writes & DEPTH ? IN(DEPTH_MASK) : 0) |
                     (writes & live & COLOUR ? IN(COLOUR_MASK) : 0);
    if (dependency->effect == EFFECT_TRANSFER)
        return needs | IN(RASTER_POSITION) | IN(PIXEL_TRANSFER) |
               (entry->function == SP_GL_CopyPixels ? IN(READ_FRAMEBUFFER) : IN(UNPACK));
    if (dependency->effect == EFFECT_CLEAR)
        return needs | (entry->function != SP_GL_Clear
                            ? 0
                            : (writes & STENCIL ? IN(CLEAR_STENCIL) : 0) |
                                  (writes & live & DEPTH ? IN(CLEAR_DEPTH) : 0) |
                                  (writes & live & COLOUR ? IN(CLEAR_COLOUR) : 0));
    bool uses_alpha = tracker_may_be_enabled(tracker, GL_ALPHA_TEST) ||
                      tracker_may_be_enabled(tracker, GL_SAMPLE_ALPHA_TO_COVERAGE);
    return needs | IN(ENABLES) | IN(RASTER) | IN(TEXTURE) | IN(PROGRAM) |
           (entry->function == SP_GL_Rectf ? 0 : IN(VERTICES)) |
           (writes & STENCIL && !dependency->hides_front ? IN(FRONT) : 0) |
           (writes & STENCIL && !dependency->hides_back ? IN(BACK) : 0) |
           (writes & DEPTH ? IN(DEPTH_FUNC) : 0) | (live & COLOUR || uses_alpha ? IN(COLOUR) : 0);
}

static bool queries_stencil_state(const struct entry *entry)
{
    int64_t name = entry_integer(entry, 0);
    return name_has(entry, "GetIntegerv GetInteger64v GetBooleanv GetFloatv GetDoublev") &&
           ((name >= GL_STENCIL_TEST && name <= GL_STENCIL_WRITEMASK) ||
            (name >= GL_STENCIL_BACK_FUNC && name <= GL_STENCIL_BACK_PASS_DEPTH_PASS) ||
            (name >= GL_STENCIL_BACK_REF && name <= GL_STENCIL_BACK_WRITEMASK));
}

static unsigned needs_of(const struct state_tracker *tracker, const struct entry *entry,
                         const struct dependency *dependency)
{
    enum effect effect = dependency->effect;
    if (effect == EFFECT_SET || entry->kind >= ENTRY_COMMENT)
        return 0;
    if (effect <= EFFECT_RESTORE && may_draw(entry, dependency))
        return ALL_GROUPS;
    if (effect == EFFECT_DRAW || effect == EFFECT_CLEAR || writes_stencil_pixels(entry))
        return needs_of_write(tracker, entry, dependency);
    if (queries_stencil_state(entry)) /* the ref is clamped to the bits of the framebuffer */
        return IN(ENABLES) | IN(ACTIVE_FACE) | IN(FRONT) | IN(BACK) | IN(WRITE_MASK) |
               IN(CLEAR_STENCIL) | IN(DRAW_FRAMEBUFFER);
    return effects_of(entry->function)->needs;
}

static uint64_t state_seen(const struct state_tracker *tracker, const struct entry *entry,
                           const struct dependency *dependency)
{
    return dependency->effect == EFFECT_SET ? tracker_holders(tracker, entry)
                                            : tracker_sum(tracker, dependency->needs);
}

static void advance(struct state_tracker *tracker, const struct entry *entry,
                    const struct dependency *dependency)
{
    if (dependency->followed)
        tracker_follow(tracker, entry);
    if (dependency->effect == EFFECT_RESTORE)
        tracker_lose(tracker);
}

struct dependency *find_dependencies(const struct call_list *list)
{
    struct dependency *dependencies = sp_alloc(list->count + 1, sizeof *dependencies);
    struct state_tracker tracker = {0};
    /* A driver must survive any valid calls, whatever they compute. */
    unsigned relevant = call_list_check(list).form == CHECK_NONE ? GROUPS_FOR_VALIDITY : ALL_GROUPS;
    find_faulty_calls(list, dependencies);
    find_effects(list, dependencies);
    find_readers(list, dependencies);
    find_optional_calls(list, dependencies);
    for (size_t i = 0; i < list->count; i++) {
        struct dependency *dependency = &dependencies[i];
        dependency->needs = needs_of(&tracker, &list->items[i], dependency) & relevant;
        dependency->state = state_seen(&tracker, &list->items[i], dependency);
        advance(&tracker, &list->items[i], dependency);
    }
    tracker_free(&tracker);
    return dependencies;
}

static bool may_be_left_out(const struct dependency *dependency, const bool *exists)
{
    return dependency->optional || (dependency->effect == EFFECT_BUILD && dependency->object &&
                                    !exists[dependency->object]);
}

bool subset_is_equivalent(const struct call_list *list, const struct dependency *dependencies,
                          const bool *kept)
{
    struct state_tracker tracker = {0};
    bool *exists = sp_alloc(call_list_objects(list) + 1, sizeof *exists);
    bool equivalent = true, has_window = false;
    for (size_t i = 0; i < list->count && equivalent; i++) {
        const struct entry *entry = &list->items[i];
        const struct dependency *dependency = &dependencies[i];
        uint32_t count, first = objects_made(entry, &count);
        if (!kept[i]) {
            equivalent = may_be_left_out(dependency, exists);
            continue;
        }
        has_window = (has_window && entry->kind != ENTRY_CONTEXT && entry->kind != ENTRY_RELEASE) ||
                     entry->kind == ENTRY_WINDOW;
        equivalent = (has_window || entry->kind != ENTRY_CALL) &&
                     !uses_absent_object(entry, dependency, exists) &&
                     state_seen(&tracker, entry, dependency) == dependency->state;
        memset(exists + first, true, count);
        advance(&tracker, entry, dependency);
    }
    tracker_free(&tracker);
    free(exists);
    return equivalent;
}

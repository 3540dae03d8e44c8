/* Infers the size of a window, one period at a time.
 *
 * A size that the application is told is exact. Otherwise a window is taken to have been resized
 * when something is drawn or read beyond its edge. A window that is too large only adds pixels,
 * while one that is too small hides faults, so in doubt it grows. It shrinks only when told. */
#include "worker/lookahead/internal.h"

/* No display is this wide, so a viewport that is must be a guard band. */
enum { IMPLAUSIBLE_SIZE = 8192 };

static int64_t larger(int64_t first, int64_t second)
{
    return first > second ? first : second;
}

static struct window_ahead *window_of(struct drawable *drawable)
{
    return drawable && drawable->kind == DRAWABLE_WINDOW ? window_ahead_of(drawable) : NULL;
}

/* 0 if nothing is known. */
static int64_t size_along(const struct axis *axis)
{
    return larger(larger(axis->size, axis->unused), larger(axis->drawn, axis->transferred));
}

static struct planned_size planned(const struct window_ahead *window)
{
    int64_t size[2];
    for (int i = 0; i < 2; i++)
        size[i] =
            larger(size_along(&window->axes[i]), window->axes[i].told ? 1 : DEFAULT_WINDOW_SIZE);
    bool guessed = !window->has_own_size || (window->overhangs && !window->filled);
    return (struct planned_size){window->start, size[0], size[1], guessed, window->cleared_first};
}

static void publish(struct drawable *drawable)
{
    plan_set_size(drawable->plan, planned(drawable->lookahead_slot));
}

static void restart(struct axis *axis, int64_t size)
{
    *axis = (struct axis){size, .told = axis->told, .told_at = axis->told_at, .asks = axis->asks};
}

static void begin_period(struct drawable *drawable, uint64_t position)
{
    struct window_ahead *window = drawable->lookahead_slot;
    window->previous = planned(window);
    for (struct axis *axis = window->axes; axis < window->axes + 2; axis++)
        restart(axis, axis->next ? axis->next : size_along(axis));
    window->start = position;
    window->rendered = window->cleared_first = window->overhangs = false;
    window->filled = window->filled_as_told = false;
    publish(drawable);
}

void size_told(struct drawable *drawable, int which, int64_t size, uint64_t position)
{
    struct window_ahead *window = window_of(drawable);
    if (!window || size <= 0 || size > INT32_MAX)
        return;
    struct axis *axis = &window->axes[which];
    int64_t *previous = which ? &window->previous.height : &window->previous.width;
    /* The same answer one frame later shows that what looked like a resize was none. */
    bool disproves = size == axis->told && *previous > size &&
                     axis->told_at > window->previous.position && axis->told_at <= window->start;
    if (disproves) {
        *previous = size;
        plan_set_size(drawable->plan, window->previous);
    }
    /* A new size in the middle of a frame is that of the next, unless this one is drawn at it. */
    if (!window->rendered || !axis->told || size == axis->size || disproves ||
        (size > axis->size && size_along(axis) > axis->size))
        restart(axis, size);
    else
        axis->next = size;
    axis->asks |= disproves;
    axis->told = size;
    axis->told_at = position + 1;
    window->has_own_size = true;
    publish(drawable);
}

static bool has_size_of(const struct rectangle *rectangle, const struct window_ahead *window)
{
    return rectangle->size[0] == size_along(&window->axes[0]) &&
           rectangle->size[1] == size_along(&window->axes[1]);
}

/* Whether a rectangle that ends beyond the window along an axis shows that the window is larger. */
static bool shows_resize(const struct window_ahead *window, int which,
                         const struct rectangle *rectangle, enum rectangle_use use)
{
    const struct axis *axis = &window->axes[which];
    int64_t start = rectangle->start[which], end = start + rectangle->size[which];
    int64_t size = size_along(axis);
    if ((use == USE_CLIP || axis->told) && end >= IMPLAUSIBLE_SIZE)
        return false;
    if (size == 0)
        return true;
    if (use == USE_INHERITED || (axis->told && start < 0) ||
        (axis->asks && axis->told_at > window->start))
        return false;
    if (!axis->told || start >= size || use == USE_TRANSFER)
        return true;
    /* It starts inside a window of known size. It only hangs over the edge if it is the whole
     * picture moved, or a part of a frame that also uses the whole window. */
    bool moved = rectangle->start[0] > 0 || rectangle->start[1] > 0;
    return use == USE_VIEWPORT && !(moved && (window->filled || has_size_of(rectangle, window)));
}

/* A frame that goes from the whole window to a larger viewport and back has not been resized. */
static void take_back_viewports(struct window_ahead *window, const struct rectangle *viewport)
{
    struct axis *axes = window->axes;
    for (int i = 0; i < 2; i++) {
        if (!window->filled_as_told || viewport->start[i] != 0 || viewport->size[i] != axes[i].size)
            return;
    }
    axes[0].drawn = axes[1].drawn = 0;
}

void size_reached(struct drawable *drawable, const struct rectangle *rectangle,
                  enum rectangle_use use, bool own)
{
    struct window_ahead *window = window_of(drawable);
    if (!window || rectangle->size[0] <= 0 || rectangle->size[1] <= 0)
        return;
    bool firm = use == USE_TRANSFER || use == USE_VIEWPORT;
    int64_t ends[2] = {0};
    for (int i = 0; i < 2; i++) {
        const struct axis *axis = &window->axes[i];
        int64_t end = rectangle->start[i] + rectangle->size[i];
        /* What was set before the application asked says nothing of a resize since. */
        if (rectangle->position <= axis->told_at)
            continue;
        if (end <= size_along(axis) || shows_resize(window, i, rectangle, use))
            ends[i] = end;
        else
            window->overhangs |= firm && !(window->start && axis->told_at > window->start);
    }
    if (use == USE_VIEWPORT)
        take_back_viewports(window, rectangle);
    for (int i = 0; i < 2; i++) {
        struct axis *axis = &window->axes[i];
        int64_t *reach = use == USE_VIEWPORT ? &axis->drawn : &axis->transferred;
        *reach = larger(*reach, ends[i]);
    }
    window->has_own_size |= own && firm;
    window->filled |= firm && rectangle->start[0] == 0 && rectangle->start[1] == 0 &&
                      has_size_of(rectangle, window);
    window->filled_as_told |= window->filled &&
                              window->axes[0].told == size_along(&window->axes[0]) &&
                              window->axes[1].told == size_along(&window->axes[1]);
    publish(drawable);
}

/* Where nothing tells the size, even a viewport that is never drawn with is worth having. */
void size_offered(struct drawable *drawable, const struct rectangle *viewport)
{
    struct window_ahead *window = window_of(drawable);
    if (!window)
        return;
    int64_t ends[2] = {0};
    for (int i = 0; viewport && i < 2; i++) {
        if (!window->axes[i].told)
            ends[i] = viewport->start[i] + viewport->size[i];
    }
    /* The very first is nearly always meant for the window. */
    bool first = size_along(&window->axes[0]) == 0 && ends[0] > 0 && ends[1] > 0;
    bool repeats = ends[0] == window->axes[0].unused && ends[1] == window->axes[1].unused;
    for (int i = 0; i < 2; i++) {
        struct axis *axis = &window->axes[i];
        if (viewport && !repeats)
            axis->drawn = larger(axis->drawn, first ? ends[i] : axis->unused);
        axis->unused = ends[i];
    }
    window->has_own_size |= ends[0] > 0 && ends[1] > 0;
    publish(drawable);
}

void size_rendering(struct drawable *drawable, GLbitfield cleared, uint64_t position)
{
    const GLbitfield everything = GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
    struct window_ahead *window = window_of(drawable);
    if (!window)
        return;
    /* A program that never swaps starts each picture with a clear. */
    if (window->rendered && window->filled && (cleared & everything) == everything)
        begin_period(drawable, position);
    if (!window->rendered)
        window->cleared_first = cleared & GL_STENCIL_BUFFER_BIT;
    window->rendered = true;
}

void size_swapped(struct drawable *drawable, uint64_t position)
{
    if (window_of(drawable))
        begin_period(drawable, position + 1);
}

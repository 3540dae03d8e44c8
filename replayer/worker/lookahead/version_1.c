/* Finds where the replayer that wrote recordings of version 1 went wrong, so that `check` does not
 * blame the driver for a difference from such a recording.
 *
 * That replayer started each window at 32 x 32, and grew it for every viewport and blit, losing its
 * contents. It took each WGL device context for a window of its own. It used only what was known of
 * a config when the window was made, and glGetIntegerv could only add to that. It never asked for
 * an accumulation buffer or for sRGB. */
#include "worker/lookahead/internal.h"

static struct version_1_window *current_window(const struct lookahead *ahead)
{
    return &window_ahead_of(current_thread(ahead->replay)->draw)->version_1;
}

static void note_error(struct lookahead *ahead, uint64_t call, const char *error)
{
    if (ahead->version_1_error && ahead->version_1_call <= call)
        return;
    ahead->version_1_error = error;
    ahead->version_1_call = call;
}

void version_1_make_current(struct lookahead *ahead, uint64_t device)
{
    struct version_1_window *window = current_window(ahead);
    window->lost |= window->rendered && device != window->device;
    window->device = device;
}

void version_1_reach(struct lookahead *ahead, const struct rectangle *rectangle)
{
    struct version_1_window *window = current_window(ahead);
    if (current_thread(ahead->replay)->draw->kind != DRAWABLE_WINDOW ||
        replay_setup(ahead->replay)->options.width)
        return;
    for (int axis = 0; axis < 2; axis++) {
        int64_t end = rectangle->start[axis] + rectangle->size[axis];
        if (end > window->size[axis] && end > DEFAULT_WINDOW_SIZE) {
            window->size[axis] = end;
            window->lost |= window->rendered;
        }
    }
}

/* The look-ahead's drawable keeps the config that it was made with. */
void version_1_told(struct lookahead *ahead, enum config_field field, int64_t value)
{
    struct sp_config *config = &current_thread(ahead->replay)->draw->config;
    if (current_window(ahead)->rendered || value > 64)
        return;
    if (field == FIELD_STENCIL && value > config->stencil_bits)
        config->stencil_bits = (int)value;
    if (field == FIELD_SAMPLES && value > config->samples && value > 1)
        config->samples = (int)value;
}

void version_1_render(struct lookahead *ahead, GLbitfield cleared)
{
    struct version_1_window *window = current_window(ahead);
    if (window->lost && !(cleared & GL_STENCIL_BUFFER_BIT))
        note_error(ahead, ahead->call.number, "it lost the contents of a window");
    window->lost = false;
    if (window->rendered)
        return;
    window->first_call = ahead->call.number;
    window->rendered = true;
    version_1_compare_config(ahead);
}

void version_1_compare_config(struct lookahead *ahead)
{
    const struct drawable *drawable = current_thread(ahead->replay)->draw;
    const struct version_1_window *window = current_window(ahead);
    struct sp_config used = config_with_options(ahead->replay, drawable->config);
    struct sp_config told =
        config_with_options(ahead->replay, config_for(ahead->replay, drawable->config_handle));
    if (window->rendered && drawable->kind != DRAWABLE_NONE &&
        (told.stencil_bits != used.stencil_bits || told.samples != used.samples ||
         !told.depth_bits != !used.depth_bits || told.accumulation || told.srgb || used.srgb))
        note_error(ahead, window->first_call, "it gave a window another config than was captured");
}

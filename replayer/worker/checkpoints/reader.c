#include "worker/checkpoints/reader.h"

#include "base/text.h"
#include "worker/replay/objects.h"

#include <stdlib.h>

static void read_colour_checkpoint(struct checkpoint_reader *reader, struct replay *replay,
                                   const struct replay_call *call)
{
    int width, height;
    uint8_t *pixels = readback_colour(replay, &width, &height);
    if (pixels)
        reader->take(reader->user, replay, call,
                     &(struct framebuffer){.name = bound_framebuffer(current_context(replay))},
                     &(struct sp_image){3 * width, height, 8, .pixels = pixels});
    free(pixels);
}

static void explain_absence(const struct checkpoint_reader *reader, struct replay *replay,
                            const struct replay_call *call)
{
    struct context *context = current_context(replay);
    if (when_names(&reader->when, call->number)) {
        replay_report(replay, SEVERITY_NOTE, "no checkpoint: %s",
                      !context ? "no context is current"
                      : context->activity & ACTIVE_BEGIN_END
                          ? "stencil cannot be read between glBegin and glEnd"
                      : call_names_framebuffer(context, call, &(GLuint){0})
                          ? "the framebuffer that it names has no stencil, or is incomplete"
                          : "the bound framebuffer has no stencil, or is incomplete");
    } else if (context && call->effects.draws > 0 && call->flags & CALL_CAN_CHANGE_STENCIL &&
               !context->warned_of_no_stencil && outside_begin_end(context) &&
               replay_setup(replay)->options.stencil_bits < 0 && bound_framebuffer(context) == 0) {
        context->warned_of_no_stencil = true;
        replay_report(replay, SEVERITY_NOTE,
                      "it uses stencil, but the program chose a window with no stencil buffer; "
                      "--stencil-bits 8 gives it one");
    }
}

static bool has_chosen_slice(const struct checkpoint_reader *reader, struct replay *replay,
                             const struct framebuffer *framebuffer)
{
    int samples = framebuffer->samples > 1 ? framebuffer->samples : 1;
    if (reader->slices.layer >= framebuffer->layers)
        replay_report(replay, SEVERITY_NOTE,
                      "no checkpoint: the framebuffer has no layer %d; its last is layer %d",
                      reader->slices.layer, framebuffer->layers - 1);
    else if (reader->one_sample && reader->sample >= samples)
        replay_report(replay, SEVERITY_NOTE,
                      "no checkpoint: the framebuffer has no sample %d; its last is sample %d",
                      reader->sample, samples - 1);
    else
        return true;
    return false;
}

static void read_stencil_checkpoint(struct checkpoint_reader *reader, struct replay *replay,
                                    const struct replay_call *call,
                                    const struct framebuffer *framebuffer)
{
    if (!readback_slices(replay, framebuffer, reader->slices, &reader->image))
        return;
    if (reader->one_sample && sp_image_samples(&reader->image) < framebuffer->samples) {
        replay_report(replay, SEVERITY_INCONCLUSIVE, "sample %d cannot be read", reader->sample);
        return;
    }
    const struct sp_image image =
        reader->one_sample ? sp_image_slice(&reader->image, reader->sample) : reader->image;
    reader->take(reader->user, replay, call, framebuffer, &image);
}

static void read_checkpoint(struct checkpoint_reader *reader, struct replay *replay,
                            const struct replay_call *call)
{
    struct framebuffer framebuffer;
    if (current_context(replay) && reader->colour) {
        read_colour_checkpoint(reader, replay, call);
        return;
    }
    bool uses = call->flags & (CALL_RENDERS | CALL_SWAP);
    enum sp_attempt found = !current_context(replay) ? SP_NONE_THERE
                            : uses                   ? readback_require(replay, &framebuffer)
                                                     : readback_describe(replay, &framebuffer);
    if (found == SP_NONE_THERE || (found == SP_REFUSED && !uses))
        explain_absence(reader, replay, call);
    else if (found == SP_DONE && has_chosen_slice(reader, replay, &framebuffer) &&
             (!reader->test_drawing || readback_test_drawing(replay)))
        read_stencil_checkpoint(reader, replay, call, &framebuffer);
}

static void read_if_wanted(struct checkpoint_reader *reader, struct replay *replay,
                           const struct replay_call *call)
{
    if (!when_includes(&reader->when, call->number, call->flags))
        return;
    struct displaced_framebuffer bound = readback_bind_named(replay, call);
    read_checkpoint(reader, replay, call);
    readback_unbind_named(replay, bound);
}

static void before_call(void *user, struct replay *replay, const struct replay_call *call)
{
    if (call->flags & CALL_SWAP)
        read_if_wanted(user, replay, call);
}

static void after_call(void *user, struct replay *replay, const struct replay_call *call)
{
    struct checkpoint_reader *reader = user;
    if (!(call->flags & CALL_SWAP))
        read_if_wanted(reader, replay, call);
    if (reader->passed == 0)
        reader->last = when_last(&reader->when);
    /* With threads, calls do not return in the order of their numbers. */
    reader->passed += call->number <= reader->last;
    if (reader->passed > reader->last)
        replay_stop(replay, NULL);
}

struct replay_observer reader_observer(struct checkpoint_reader *reader)
{
    return (struct replay_observer){.user = reader, .before = before_call, .after = after_call};
}

void reader_free(struct checkpoint_reader *reader)
{
    when_free(&reader->when);
    sp_image_free(&reader->image);
}

char *describe_call_state(const struct replay *replay, const struct replay_call *call, int bits)
{
    if (!current_context(replay))
        return sp_copy_text("no context is current");
    const struct sref_state *now = &current_context(replay)->tracker.state;
    const struct sref_state *state = call->flags & CALL_RENDERS ? &call->state : now;
    if (call->flags & CALL_CLEAR)
        return sp_format("write mask 0x%02x, glClearStencil(%d)",
                         state->sets[SREF_FRONT].write_mask & sref_max(bits), state->clear_value);
    char *text = stencil_state_describe(state, bits);
    if (!(call->flags & CALL_LIST) || !call->effects.sets_state)
        return text;
    char *after = stencil_state_describe(now, bits);
    sp_text_append(&text, " as the list starts, and %s as it ends", after);
    free(after);
    return text;
}

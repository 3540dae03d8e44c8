#include "worker/checkpoints/sampler.h"

#include <stdlib.h>

static void sample_colour(struct sampler *sampler, struct replay *replay,
                          const struct replay_call *call)
{
    int width, height;
    uint8_t *pixels = readback_colour(replay, &width, &height);
    if (pixels)
        sampler->take(sampler->user, replay, call,
                      &(struct framebuffer){.name = bound_framebuffer(current_context(replay))},
                      &(struct sp_image){3 * width, height, 8, pixels, 0});
    free(pixels);
}

static void explain_absence(const struct sampler *sampler, struct replay *replay,
                            const struct replay_call *call)
{
    struct context *context = current_context(replay);
    if (when_names(&sampler->when, call->number)) {
        replay_report(replay, SEVERITY_NOTE, "no checkpoint: %s",
                      !context ? "no context is current"
                      : context->activity & ACTIVE_BEGIN_END
                          ? "stencil cannot be read between glBegin and glEnd"
                          : "the bound framebuffer has no stencil, or is incomplete");
    } else if (context && call->effects.draws > 0 && call->flags & CALL_CAN_CHANGE &&
               !context->warned_of_no_stencil && outside_begin_end(context) &&
               replay_setup(replay)->options.stencil_bits < 0 && bound_framebuffer(context) == 0) {
        context->warned_of_no_stencil = true;
        replay_report(replay, SEVERITY_NOTE,
                      "it uses stencil, but the program chose a window with none; "
                      "--stencil-bits 8 gives it some");
    }
}

static void sample(struct sampler *sampler, struct replay *replay, const struct replay_call *call)
{
    struct framebuffer framebuffer;
    if (!when_includes(&sampler->when, call->number, call->flags))
        return;
    if (current_context(replay) && sampler->colour) {
        sample_colour(sampler, replay, call);
        return;
    }
    bool uses = call->flags & (CALL_RENDERS | CALL_SWAP);
    enum sp_attempt found = !current_context(replay) ? SP_NONE_THERE
                            : uses                   ? readback_require(replay, &framebuffer)
                                                     : readback_describe(replay, &framebuffer);
    if (found == SP_NONE_THERE || (found == SP_REFUSED && !uses))
        explain_absence(sampler, replay, call);
    else if (found == SP_DONE && (!sampler->prove_drawing || readback_prove_drawing(replay)) &&
             readback_stencil(replay, &framebuffer, &sampler->image))
        sampler->take(sampler->user, replay, call, &framebuffer, &sampler->image);
}

static void before_call(void *user, struct replay *replay, const struct replay_call *call)
{
    if (call->flags & CALL_SWAP)
        sample(user, replay, call);
}

static void after_call(void *user, struct replay *replay, const struct replay_call *call)
{
    struct sampler *sampler = user;
    if (!(call->flags & CALL_SWAP))
        sample(sampler, replay, call);
    if (sampler->passed == 0)
        sampler->last = when_last(&sampler->when);
    /* With threads, calls do not return in the order of their numbers. */
    sampler->passed += call->number <= sampler->last;
    if (sampler->passed > sampler->last)
        replay_stop(replay, NULL);
}

struct replay_observer sampler_observer(struct sampler *sampler)
{
    return (struct replay_observer){.user = sampler, .before = before_call, .after = after_call};
}

void sampler_free(struct sampler *sampler)
{
    when_free(&sampler->when);
    sp_image_free(&sampler->image);
}

char *sampler_describe_state(const struct replay *replay, const struct replay_call *call, int bits)
{
    const struct sref_state *now = &current_context(replay)->tracker.state;
    const struct sref_state *state = call->flags & CALL_RENDERS ? &call->state : now;
    if (call->flags & CALL_CLEAR)
        return sp_format("write mask 0x%02x, glClearStencil(%d)",
                         state->sets[SREF_FRONT].write_mask & sref_max(bits), state->clear_value);
    char *text = stencil_state_describe(state, bits);
    if (!(call->flags & CALL_LIST) || !call->effects.sets_state)
        return text;
    char *after = stencil_state_describe(now, bits);
    char *both = sp_format("%s as the list starts, and %s as it ends", text, after);
    free(text);
    free(after);
    return both;
}

/* The validity role: lists the calls of a trace that are errors, or that use something undefined.
 * The replayer makes up for much of that, as by zeroing new stencil, but a reduced trace must not
 * rely on it. */
#include "worker/roles/roles.h"

#include "worker/calls/handlers/handlers.h"
#include "worker/loop/loop.h"
#include "worker/readback/readback.h"
#include "worker/verify/probe/settings.h"
#include "worker/verify/verify.h"

#include <stdlib.h>

/* What clears and transfers have defined of a stencil or a depth buffer. */
struct defined_area {
    bool any, whole;
    struct box latest;
};

struct defined_areas {
    struct defined_area stencil, depth;
};

struct validity {
    const struct job *job;
    struct sp_map areas; /* of struct defined_areas, by the framebuffer's storage */
    struct {
        struct call_flaws *items;
        size_t count, capacity;
    } found;
    unsigned flaws; /* of the current call */
};

static bool box_holds(struct box outer, struct box inner)
{
    return outer.left <= inner.left && outer.bottom <= inner.bottom && outer.right >= inner.right &&
           outer.top >= inner.top;
}

static void define_area(struct defined_area *area, struct box box, struct box whole)
{
    *area = (struct defined_area){true, area->whole || box_holds(box, whole), box};
}

static unsigned use_area(const struct defined_area *area, struct box box, enum flaw undefined,
                         enum flaw partly)
{
    return !area->any                                    ? undefined | partly
           : area->whole || box_holds(area->latest, box) ? 0
                                                         : partly;
}

static bool stores_depth(const struct replay_call *call)
{
    if (call->function == SP_GL_Clear || call->flags & CALL_BLIT) {
        int mask = call->flags & CALL_BLIT ? call->dispatch->facts->count - 2 : 0;
        return call->arguments[mask].integer & GL_DEPTH_BUFFER_BIT;
    }
    int64_t buffer = call->flags & CALL_CLEAR ? call_integer(call, ROLE_BUFFER, 0) : 0;
    return buffer == GL_DEPTH || buffer == GL_DEPTH_STENCIL ||
           (call->flags & CALL_LIST && call->effects.writes > 0);
}

static unsigned follow_buffers(struct validity *validity, struct replay *replay,
                               const struct replay_call *call)
{
    struct framebuffer framebuffer;
    if (readback_describe(replay, &framebuffer) != SP_DONE)
        return FLAW_NO_STENCIL_BUFFER;
    bool has_depth = framebuffer.name ? framebuffer.depth.type != GL_NONE
                                      : current_thread(replay)->draw->config.depth_bits > 0;
    struct draw_settings settings;
    settings_get(replay_context(replay), &call->state, has_depth, &settings);
    struct box whole = {0, 0, framebuffer.width, framebuffer.height};
    struct box box = box_intersect(whole, settings_scissor_box(&settings));
    struct defined_areas *areas = record_get(&validity->areas, framebuffer.storage, sizeof *areas);

    uint32_t all_bits = sref_max((unsigned)framebuffer.bits);
    bool draws = call->flags & CALL_BEGIN || call->effects.draws > 0;
    bool stores = call->effects.writes > 0 &&
                  (call->flags & CALL_CAN_CHANGE_STENCIL || call_writes_named_stencil(call));
    bool masked = !(call->flags & CALL_BLIT) &&
                  (call->state.sets[SREF_FRONT].write_mask & all_bits) != all_bits;
    unsigned flaws = 0;
    /* A faulty clear or transfer may be wrong in what it should leave alone. */
    bool faulty = call->number == validity->job->faulty_call && !(stores && box_holds(box, whole));
    if (faulty || (draws && (call->state.enabled || call->effects.sets_state)) ||
        (stores && masked))
        flaws |= use_area(&areas->stencil, faulty && !draws ? whole : box, FLAW_STENCIL_UNDEFINED,
                          FLAW_STENCIL_PARTLY_UNDEFINED);
    if (draws && settings.depth_test && settings.depth_func != GL_ALWAYS &&
        settings.depth_func != GL_NEVER)
        flaws |= use_area(&areas->depth, box, FLAW_DEPTH_UNDEFINED, FLAW_DEPTH_PARTLY_UNDEFINED);
    if (stores)
        define_area(&areas->stencil, masked ? (struct box){0} : box, whole);
    if (stores_depth(call) && (settings.depth_writes || call->flags & CALL_BLIT))
        define_area(&areas->depth, box, whole);
    return flaws;
}

static unsigned check_arrays(const struct context *context)
{
    struct array_list list;
    arrays_query(context, &list);
    unsigned flaws = draw_has_positions(context->native) ? 0 : FLAW_NO_POSITIONS;
    for (size_t i = 0; i < list.count; i++)
        flaws |= list.arrays[i].empty ? FLAW_EMPTY_ARRAY : 0;
    return flaws;
}

static void note_flaws(void *user, struct replay *replay, const struct replay_call *call)
{
    struct validity *validity = user;
    const struct context *context = current_context(replay);
    if (call->error != GL_NO_ERROR || call->flags & CALL_REFUSED ||
        (call->flags & CALL_RENDERS && context && context->wrong_program))
        validity->flaws |= FLAW_ERROR;
    if (validity->flaws)
        *SP_APPEND(&validity->found) = (struct call_flaws){call->number, validity->flaws};
    validity->flaws = 0;
}

static void examine(void *user, struct replay *replay, const struct replay_call *call)
{
    struct validity *validity = user;
    const struct context *context = current_context(replay);
    if (outside_begin_end(context) && call->flags & (CALL_RENDERS | CALL_BEGIN) &&
        !(call->flags & CALL_REFUSED)) {
        struct displaced_framebuffer bound = readback_bind_named(replay, call);
        if (call->dispatch->handler == HANDLER(replay_draw))
            validity->flaws |= check_arrays(context);
        if (!(call->flags & CALL_COMPILED))
            validity->flaws |= follow_buffers(validity, replay, call);
        readback_unbind_named(replay, bound);
        replay_collect_errors(replay);
    }
    if (validity->job->stop_at_fault && call->number == validity->job->faulty_call) {
        note_flaws(validity, replay, call);
        replay_stop(replay, NULL);
    }
}

bool validity_role(struct sp_channel *channel, const struct sp_spec *spec, const json_t *object,
                   struct sp_error *error)
{
    struct job job = job_from_json(object, spec, channel);
    struct validity validity = {.job = &job};
    const struct replay_observer observer = {&validity, .before = examine, .after = note_flaws};
    struct sp_target *target = sp_target_open(spec, error);
    struct replay *replay =
        target ? replay_open(job.path, &job.options, spec, target, channel, error) : NULL;
    bool done = replay && replay_run(replay, &observer, error);
    if (done)
        sp_channel_send(channel, json_object(), validity.found.items,
                        validity.found.count * sizeof *validity.found.items);
    sp_map_free_pointers(&validity.areas, free);
    free(validity.found.items);
    free(job.path);
    return done;
}

/* The verifier's observer. It starts the check of each call that renders before the call runs, and
 * finishes it afterwards. */
#include "worker/verify/verifier.h"

#include <stdlib.h>
#include <string.h>

static bool enter(struct verifier *verifier, struct replay *replay, const struct replay_call *call)
{
    verifier->call = call;
    verifier->check = NULL;
    if (!replay_context(replay))
        return false;
    void **slot = &current_context(replay)->observer_slot;
    if (!*slot)
        *slot = sp_alloc(1, sizeof(struct call_check));
    verifier->check = *slot;
    return true;
}

/* 0 if there is no depth buffer. */
static int depth_bits(const struct sp_context *context, const struct framebuffer *framebuffer)
{
    const struct sp_gl *gl = &context->gl;
    if (framebuffer->name)
        return framebuffer->depth.type == GL_NONE                  ? 0
               : framebuffer->depth.format == GL_DEPTH_COMPONENT16 ? 16
                                                                   : 24;
    if (!context->info.core)
        return get_integer(gl, GL_DEPTH_BITS);
    GLint type = GL_NONE, bits = 0;
    gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, GL_DEPTH,
                                            GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &type);
    if (type != GL_NONE)
        gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, GL_DEPTH,
                                                GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE, &bits);
    return bits;
}

static void reset(struct call_check *check)
{
    check->active = check->is_draw = check->is_probed = check->unexplained = false;
    check->inconclusive = check->unread = check->second_run_failed = false;
    check->copies = check->has_ambiguous = check->not_restored = false;
    check->writes = true;
    check->weak_reason = NULL;
    check->side_effects = (struct side_effects){0};
    check->query_check = (struct query_check){0};
    free(check->passing.problem);
    free(check->passing.colour);
    free(check->passing.depth);
    check->passing = (struct passing_check){.marked = check->passing.marked};
    saved_calls_free(&check->kept);
}

static void open_item(struct verifier *verifier, enum sp_item item)
{
    if (!verifier->check->open[item])
        sp_ledger_open(&verifier->summary->ledger, item, 1);
    verifier->check->open[item] = true;
}

static void start(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    const struct replay_call *call = verifier->call;
    const struct sp_context *context = replay_context(verifier->replay);
    bool begins = call->flags & CALL_BEGIN;
    bool draws = begins || (call->flags & CALL_RENDERS && call->effects.draws > 0);
    bool writes =
        begins ? stencil_state_writes(&call->state) : call->flags & CALL_CAN_CHANGE_STENCIL;
    replay_collect_errors(verifier->replay);
    enum sp_attempt found = readback_require(verifier->replay, &check->framebuffer);
    if (found == SP_NONE_THERE)
        return;
    bool tests = draws && draw_checks_test(verifier);
    open_item(verifier, !writes ? SP_ITEM_OTHER_CALL : draws ? SP_ITEM_DRAW : SP_ITEM_TRANSFER);
    if (tests && call->state.enabled)
        open_item(verifier, SP_ITEM_TESTED_DRAW);
    /* An unexpected write before a draw that writes stencil still shows in the checkpoint after
     * that draw, which saves a read. Any other call could hide such a write. */
    enum freshness freshness = writes && draws   ? AFTER_RENDERING
                               : writes || tests ? AFTER_EVERY_CALL
                                                 : AT_ANY_TIME;
    struct known_buffer *buffer =
        found == SP_DONE ? buffers_fetch(verifier, &check->framebuffer, freshness) : NULL;
    if (buffer && freshness == AT_ANY_TIME)
        buffer->pending_calls++;
    if (!buffer || freshness == AT_ANY_TIME || !sp_image_copy(&check->before, &buffer->image))
        return;

    check->writes = writes;
    check->unexplained = buffer->unexplained;
    check->unread = buffer->calls_run != verifier->calls_run;
    check->depth_bits = depth_bits(context, &check->framebuffer);
    check->primitive = (struct primitive_watch){0};
    settings_get(context,
                 call->flags & CALL_UPLOAD ? &current_context(verifier->replay)->tracker.state
                                           : &call->state,
                 check->depth_bits > 0, &check->settings);
    struct box whole = {0, 0, check->framebuffer.width, check->framebuffer.height};
    check->rule =
        (struct stencil_rule){.box = box_intersect(whole, settings_scissor_box(&check->settings))};
    if (draws)
        draw_plan(verifier);
    else
        transfer_plan(verifier);
    /* The weak check could miss an earlier unexpected write too, so read after all. */
    if (check->unread && !check->is_probed) {
        buffer = buffers_fetch(verifier, &check->framebuffer, AFTER_EVERY_CALL);
        check->unread = false;
        if (!buffer || !sp_image_copy(&check->before, &buffer->image)) {
            reset(check);
            return;
        }
    }
    check->active = true;
    primitive_watch(&check->primitive, call);
    sp_gl_take_error(&context->gl);
    if (check->is_probed && begins)
        draw_defer(verifier);
    else if (check->is_probed)
        draw_probe(verifier);
}

/* A call that names another framebuffer must leave the bound one alone, so that has to be known. */
static void start_on_written_framebuffer(struct verifier *verifier)
{
    struct replay *replay = verifier->replay;
    struct framebuffer framebuffer;
    GLuint named;
    if (call_names_framebuffer(current_context(replay), verifier->call, &named) &&
        readback_describe(replay, &framebuffer) == SP_DONE && framebuffer.name != named)
        buffers_fetch(verifier, &framebuffer, AT_ANY_TIME);
    if (!current_context(replay))
        return;
    struct displaced_framebuffer bound = readback_bind_named(replay, verifier->call);
    start(verifier);
    readback_unbind_named(replay, bound);
}

void check_leaving(void *user, struct replay *replay, const struct replay_call *call)
{
    struct verifier *verifier = user;
    verifier->next_call = call->number;
    if (enter(verifier, replay, call) && !verifier->check->active)
        buffers_check_bound(verifier);
}

void check_before(void *user, struct replay *replay, const struct replay_call *call)
{
    struct verifier *verifier = user;
    verifier->next_call = call->number;
    if (!enter(verifier, replay, call))
        return;
    struct call_check *check = verifier->check;
    lists_watch(&verifier->lists, replay, call);
    unsigned flags = call->flags;
    if (check->active) {
        primitive_watch(&check->primitive, call);
    } else if (!(replay_activity(replay) & ACTIVE_BEGIN_END) && !(flags & CALL_REFUSED)) {
        if (flags & (CALL_SWAP | CALL_INVALIDATE))
            buffers_check_bound(verifier);
        bool runs = !(flags & CALL_COMPILED) || flags & CALL_CAN_CHANGE_STENCIL;
        if (runs && flags & (CALL_RENDERS | CALL_BEGIN | CALL_CAN_CHANGE_STENCIL) &&
            !(flags & CALL_STORAGE))
            start_on_written_framebuffer(verifier);
    }
    if (check->deferred && !saved_calls_add(&check->kept, call)) {
        struct sp_error error;
        sp_error_set(&error, SP_EXIT_USAGE, "no memory for the calls from glBegin to glEnd");
        replay_stop(replay, &error);
    }
}

/* For a call whose check never started, or no longer fits the image. */
static bool plan_as_unknown(struct verifier *verifier, const struct framebuffer *now,
                            const struct sp_image *plain_stencil)
{
    struct call_check *check = verifier->check;
    if (!sp_image_copy(&check->before, plain_stencil))
        return false;
    reset(check);
    check->framebuffer = *now;
    check->rule =
        (struct stencil_rule){RULE_ANY_VALUE, {0, 0, now->width, now->height}, .write_mask = ~0U};
    check->weak_reason = "the stencil before the call is not known";
    /* New storage that comes with no values has none to check. */
    if (verifier->call->flags & CALL_STORAGE && !(verifier->call->flags & CALL_FILLS_STENCIL))
        check->rule.kind = RULE_UNCHANGED;
    else if (!check->open[SP_ITEM_DRAW] && !check->open[SP_ITEM_TRANSFER])
        open_item(verifier, verifier->call->flags & CALL_UPLOAD ? SP_ITEM_TRANSFER : SP_ITEM_DRAW);
    return true;
}

/* Returning before the stencil is checked leaves the call's items open. */
static void finish(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    const struct replay_call *call = verifier->call;
    /* A call that raises an error does nothing. A clear of buffers that exist can raise none. */
    check->rule.optional |=
        call->error != GL_NO_ERROR &&
        (call->function != SP_GL_Clear || call_must_raise_error(verifier->replay, call));
    if (check->is_draw)
        allowed_cache_set_state(&verifier->allowed_cache, &check->state);
    passing_end(verifier);
    struct framebuffer now;
    if (readback_describe(verifier->replay, &now) != SP_DONE ||
        !readback_slices(verifier->replay, &now, EVERY_SLICE, &verifier->probed_stencil))
        return;
    struct checkpoint done = {call->number, call->frame, now.storage, call->name,
                              .fault_only = !(call->flags & CALL_CAN_CHANGE_STENCIL)};
    const struct sp_image *plain_stencil =
        done.fault_only ? &verifier->probed_stencil : plain_image(verifier);
    /* A list that ends a primitive may also have changed state in the middle of the check. */
    bool planned = check->active && now.storage == check->framebuffer.storage &&
                   sp_image_same_shape(&verifier->probed_stencil, &check->before) &&
                   !(call->flags & CALL_LIST && check->settings.stencil.in_begin_end);
    if (plain_stencil && (planned || plan_as_unknown(verifier, &now, plain_stencil))) {
        done.image = *plain_stencil;
        outcome_check(verifier, &done);
    }
    if (check->writes)
        buffers_mark_overlapping(verifier, &now);
    verifier->calls_run++;
    verifier->next_call = call->number + 1;
    struct known_buffer *buffer =
        buffers_remember(verifier, &now, plain_stencil ? plain_stencil : &verifier->probed_stencil);
    if (buffer)
        buffer->unexplained = done.is_weak && done.fault_only;
}

/* Notes the calls that may validly change an unbound image without raising its `rewrites`. */
static void watch_other_images(struct verifier *verifier)
{
    const struct replay_call *call = verifier->call;
    const struct sp_context *context = replay_context(verifier->replay);
    verifier->has_views |= call->dispatch->handler == HANDLER(replay_texture_view);
    /* Only ES promises to keep one half of a packed image when the other is invalidated. */
    if (call->flags & CALL_INVALIDATE && (!context->info.es || verifier->has_views))
        buffers_mark_stale(verifier, false);
    bool list_may_upload = call->flags & CALL_LIST && replay_call_runs(call) &&
                           buffers_any_texture(verifier) &&
                           lists_side_effects(&verifier->lists, verifier->replay, call).uploads;
    if (list_may_upload || (call->flags & CALL_FILLS_STENCIL && verifier->has_views))
        buffers_mark_stale(verifier, true);
    if (call->flags & CALL_FILLS_STENCIL && !(call->flags & CALL_CAN_CHANGE_STENCIL)) {
        sp_ledger_enter(&verifier->summary->ledger, SP_ITEM_TRANSFER, SP_WEAKLY_CHECKED);
        named_counts_add(&verifier->summary->weak_reasons, "the values stored are not modelled", 1);
    }
}

/* For stencil work that was left out before its check could start. */
static void enter_unjudged(struct verifier *verifier)
{
    const struct replay_call *call = verifier->call;
    sp_ledger_enter(&verifier->summary->ledger,
                    call->flags & (CALL_DRAW | CALL_END | CALL_LIST) ? SP_ITEM_DRAW
                                                                     : SP_ITEM_TRANSFER,
                    call->unjudged == OMITTED_BY_TARGET ? SP_UNCHECKED : SP_WEAKLY_CHECKED);
    named_counts_add(&verifier->summary->weak_reasons, UNJUDGED_REASON, 1);
}

void check_after(void *user, struct replay *replay, const struct replay_call *call)
{
    struct verifier *verifier = user;
    if (!enter(verifier, replay, call)) {
        verifier->calls_run += replay_call_runs(call);
        return;
    }
    if (replay_activity(replay) & ACTIVE_BEGIN_END)
        return;
    struct call_check *check = verifier->check;
    const struct sp_context *context = replay_context(replay);
    programs_watch(&verifier->program_traits, context, call);
    watch_other_images(verifier);
    /* The rules query this state from the driver, so it must be what the trace has set. */
    if (!call_has_taken_effect(replay, call))
        verifier_inconclusive(verifier, call->number,
                              "the target ignores this %s: its query gives another value",
                              call->name);
    if (check->deferred)
        draw_undefer(verifier);
    struct displaced_framebuffer bound = readback_bind_named(replay, call);
    if (check->active || call->flags & CALL_CAN_CHANGE_STENCIL) {
        finish(verifier);
        reset(check);
        sp_gl_take_error(&context->gl);
    } else {
        verifier->calls_run += replay_call_runs(call);
        verifier->next_call = call->number + 1;
        /* Read now, or a wrong write by a later call would be put down to the invalidation. A
         * framebuffer that is not bound may never be seen again. */
        if (call->flags & CALL_INVALIDATE || bound.displaced)
            buffers_check_bound(verifier);
    }
    if (call->unjudged && !check->open[SP_ITEM_DRAW] && !check->open[SP_ITEM_TRANSFER] &&
        !check->open[SP_ITEM_TESTED_DRAW])
        enter_unjudged(verifier);
    memset(check->open, 0, sizeof check->open);
    readback_unbind_named(replay, bound);
    if (bound.displaced && current_context(replay))
        buffers_check_bound(verifier);
}

void check_end(struct verifier *verifier)
{
    struct replay *replay = verifier->replay;
    if (replay_stopped(replay) || !enter(verifier, replay, replay_setup(replay)->call))
        return;
    struct call_check *check = verifier->check;
    verifier->next_call = replay_setup(replay)->call->number + 1;
    /* The capture was cut off inside a primitive, which therefore was never drawn. */
    for (int item = 0; check->active && item < SP_ITEM_COUNT; item++)
        sp_ledger_close(&verifier->summary->ledger, item, SP_NOT_CLAIMED, check->open[item]);
    if (check->active)
        return;
    if (replay_activity(replay) & ACTIVE_BEGIN_END) {
        current_context(replay)->gl->End();
        current_context(replay)->activity &= ~(unsigned)ACTIVE_BEGIN_END;
        verifier->calls_run++;
    }
    buffers_check_bound(verifier);
}

void check_free(void *user, void *slot)
{
    (void)user;
    struct call_check *check = slot;
    reset(check);
    sp_image_free(&check->before);
    sp_image_free(&check->unknown);
    sp_image_free(&check->ambiguous);
    sp_image_free(&check->passing.marked);
    for (int plane = 0; plane < PLANE_COUNT; plane++)
        sp_image_free(&check->planes[plane]);
    free(check);
}

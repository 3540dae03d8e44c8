/* Follows the replay, and takes each call that renders through plan, probe and judgement. */
#include "engine/engine.h"
#include "verify/verifier.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool enter(struct verifier *verifier, struct replay *replay, const struct replay_call *call)
{
    verifier->call = call;
    if (!replay_context(replay))
        return false;
    void **slot = replay_context_slot(replay);
    if (!*slot)
        *slot = sp_alloc(1, sizeof(struct check));
    verifier->check = *slot;
    return true;
}

static bool has_depth(const struct sp_context *context, const struct framebuffer *framebuffer)
{
    if (framebuffer->name)
        return framebuffer->depth.type != GL_NONE;
    if (!context->info.core)
        return get_integer(&context->gl, GL_DEPTH_BITS) > 0;
    GLint type = GL_NONE;
    context->gl.GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, GL_DEPTH,
                                                    GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &type);
    return type != GL_NONE;
}

static void reset(struct check *check)
{
    check->active = check->is_draw = check->is_probed = check->unexplained = false;
    check->writes = true;
    check->weakness = NULL;
    check->footprint = (struct footprint){0};
    check->audit = (struct audit){0};
    free(check->survival.problem);
    free(check->survival.colour);
    free(check->survival.depth);
    check->survival = (struct survival){.marked = check->survival.marked};
    replay_kept_free(&check->kept);
}

static void start(struct verifier *verifier)
{
    struct check *check = verifier->check;
    const struct replay_call *call = verifier->call;
    const struct sp_context *context = replay_context(verifier->replay);
    bool begins = call->flags & CALL_BEGIN;
    bool draws = begins || (call->flags & CALL_RENDERS && call->effects.draws > 0);
    bool writes = begins ? stencil_state_writes(&call->state)
                         : call->flags & CALL_CAN_CHANGE || check->rebound;
    replay_collect_errors(verifier->replay);
    if (!checkpoint_describe(verifier->replay, &check->framebuffer))
        return;
    bool quiet = !(draws && draw_checks_test(verifier)) && !writes;
    struct known_buffer *buffer = buffers_fetch(verifier, &check->framebuffer, !quiet);
    if (buffer && quiet)
        buffer->quiet_calls++;
    if (!buffer || quiet || !sp_image_copy(&check->before, &buffer->image))
        return;

    check->active = true;
    check->writes = writes;
    check->unexplained = buffer->unexplained;
    settings_get(context,
                 call->flags & CALL_UPLOAD ? replay_stencil_state(verifier->replay) : &call->state,
                 has_depth(context, &check->framebuffer), &check->settings);
    struct box whole = {0, 0, check->before.width, check->before.height};
    check->rule =
        (struct stencil_rule){.box = box_intersect(whole, settings_scissor_box(&check->settings))};
    if (draws)
        draw_plan(verifier);
    else
        store_plan(verifier);
    sp_gl_take_error(&context->gl);
    if (check->is_probed && begins)
        draw_defer(verifier);
    else if (check->is_probed)
        draw_probe(verifier);
}

/* A clear or blit of stencil may name a framebuffer that is not bound. It pays no heed to the
 * binding, so that one can be bound while it is checked. */
static void bind_named_framebuffer(struct verifier *verifier)
{
    const struct replay_call *call = verifier->call;
    struct check *check = verifier->check;
    if (!(call->flags & (CALL_CLEAR | CALL_BLIT)) || call->flags & CALL_CAN_CHANGE ||
        !strstr(call->name, "Named"))
        return;
    bool blits = call->flags & CALL_BLIT;
    int64_t what = call->arguments[blits ? 10 : 1].integer;
    if (blits ? !(what & GL_STENCIL_BUFFER_BIT) : what != GL_STENCIL && what != GL_DEPTH_STENCIL)
        return;
    const struct context *context = verifier->replay->context;
    GLuint named = (GLuint)call->arguments[blits].integer;
    if (named && !context->gl->IsFramebuffer(named))
        return;
    check->rebound = true;
    check->displaced = bound_framebuffer(context);
    context->gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, named);
}

void check_before(void *user, struct replay *replay, const struct replay_call *call)
{
    struct verifier *verifier = user;
    if (!enter(verifier, replay, call))
        return;
    struct check *check = verifier->check;
    lists_watch(&verifier->lists, replay, call);
    unsigned flags = call->flags;
    if (!check->active && !(replay_activity(replay) & ACTIVE_BEGIN_END) &&
        !(flags & CALL_REFUSED)) {
        if (flags & (CALL_BIND_FRAMEBUFFER | CALL_SWAP | CALL_INVALIDATE) || call->function < 0)
            buffers_settle(verifier);
        bool runs = !(flags & CALL_COMPILED) || flags & CALL_CAN_CHANGE;
        if (runs && flags & (CALL_RENDERS | CALL_BEGIN | CALL_CAN_CHANGE)) {
            bind_named_framebuffer(verifier);
            start(verifier);
        }
    }
    if (check->deferred && !replay_keep(&check->kept, call)) {
        struct sp_error error;
        sp_error_set(&error, SP_EXIT_USAGE, "no memory for the calls from glBegin to glEnd");
        replay_stop(replay, &error);
    }
}

/* Called when the witness broke the rule and this replay did not. Returns whether that stands as a
 * fault of the current call. */
static bool witness_alone_is_wrong(struct verifier *verifier, const struct sp_image *seen)
{
    const struct known_buffer *buffer =
        buffers_fetch(verifier, &verifier->check->framebuffer, false);
    if (verifier->tally.faults > 0 || verifier->doubt ||
        (buffer && witness_find_stray_change(verifier, buffer)))
        return false;
    if (witness_repeats(verifier, seen))
        return true;
    verifier->doubt = sp_format("two plain replays differ at call %" PRIu64
                                ": the capture or the driver is not deterministic",
                                verifier->call->number);
    return false;
}

/* Judges `seen`, the witness's image, given that this replay has another. */
static void reconcile(struct verifier *verifier, const struct sp_image *seen,
                      struct judgement *judgement)
{
    struct check *check = verifier->check;
    const struct sp_context *context = replay_context(verifier->replay);
    struct judgement own;
    rule_judge(&check->rule, &check->before, &verifier->own, &own);
    if (judgement->wrong && !own.wrong && !witness_alone_is_wrong(verifier, seen)) {
        *judgement = (struct judgement){.rigour = RIGOUR_UNCHECKED};
        check->weakness = "the probed and the plain replay have drifted apart";
    }
    /* Only this replay went wrong, so its restoring is suspect. */
    if (own.wrong && !judgement->wrong) {
        check->blits_fail = true;
        free(check->survival.problem);
        check->survival.problem = NULL;
    }
    if (!(replay_activity(verifier->replay) & ACTIVE_LIST)) {
        struct settings now;
        settings_get(context, replay_stencil_state(verifier->replay), false, &now);
        probe_store(context, &now, seen);
        settings_restore(context, &now);
    }
}

static void count(struct verifier *verifier, const struct judgement *judgement)
{
    const struct check *check = verifier->check;
    struct tally *tally = &verifier->tally;
    if (check->is_draw && check->settings.stencil.enabled)
        tally->survival[check->survival.known]++;
    if (!check->writes) {
        tally->others[true]++;
        return;
    }
    (check->is_draw ? tally->draws : tally->stores)[judgement->rigour]++;
    for (int rigour = 0; rigour < RIGOUR_COUNT; rigour++)
        tally->pixels[rigour] += judgement->pixels[rigour];
    if (judgement->rigour == RIGOUR_UNCHECKED) {
        const char *reason = check->weakness ? check->weakness : "a pixel has too many fragments";
        json_int_t so_far = json_integer_value(json_object_get(tally->reasons, reason));
        json_object_set_new(tally->reasons, reason, json_integer(so_far + 1));
    }
}

static void judge(struct verifier *verifier, const struct sp_image *seen,
                  struct verified_call *done)
{
    struct check *check = verifier->check;
    struct judgement judgement;
    rule_judge(&check->rule, &check->before, seen, &judgement);
    if (!sp_image_equal(seen, &verifier->own))
        reconcile(verifier, seen, &judgement);
    count(verifier, &judgement);
    done->rigour = judgement.rigour;
    done->is_weak = check->unexplained || (check->weakness && judgement.rigour == RIGOUR_UNCHECKED);
    bool disputed = check->audit.disputed && done->is_checkpoint;
    if (judgement.wrong || check->survival.problem || disputed)
        done->finding = finding_of_check(verifier, &judgement);
    struct sp_image expected = {0};
    if (judgement.wrong && rule_expect(&check->rule, &check->before, seen, &expected))
        done->expected = &expected;
    if (done->is_checkpoint)
        batches_note(&verifier->batches, done, check->is_draw);
    if (done->finding || done->is_checkpoint)
        verifier_report(verifier, done);
    done->expected = NULL;
    sp_image_free(&expected);
}

static void finish(struct verifier *verifier)
{
    struct check *check = verifier->check;
    const struct replay_call *call = verifier->call;
    /* A call that raises an error does nothing. */
    check->rule.optional |= call->error != GL_NO_ERROR;
    if (check->is_draw)
        fates_set_state(&verifier->fates, &check->state);
    survival_end(verifier);
    struct framebuffer now;
    if (!checkpoint_describe(verifier->replay, &now) ||
        !checkpoint_read(verifier->replay, &now, &verifier->own))
        return;
    struct verified_call done = {call->number, call->frame, now.storage, call->name,
                                 .is_checkpoint = call->flags & CALL_CAN_CHANGE};
    const struct sp_image *seen = done.is_checkpoint ? witness_image(verifier) : NULL;
    if (!seen || sp_image_bytes(seen) != sp_image_bytes(&verifier->own))
        seen = &verifier->own;
    done.image = seen;
    /* A list that ends a primitive may also have changed state in the middle of the check. */
    if (!check->active || now.storage != check->framebuffer.storage ||
        sp_image_bytes(seen) != sp_image_bytes(&check->before) ||
        (call->flags & CALL_LIST && check->settings.stencil.in_begin_end)) {
        if (!sp_image_copy(&check->before, seen))
            return;
        reset(check);
        check->rule =
            (struct stencil_rule){RULE_OPEN, {0, 0, now.width, now.height}, .write_mask = ~0U};
        check->weakness = "the stencil before the call is not known";
    }
    judge(verifier, seen, &done);
    struct known_buffer *buffer = buffers_adopt(verifier, &now, seen);
    if (buffer)
        buffer->unexplained = done.is_weak && !done.is_checkpoint;
}

void check_after(void *user, struct replay *replay, const struct replay_call *call)
{
    struct verifier *verifier = user;
    if (!enter(verifier, replay, call) || replay_activity(replay) & ACTIVE_BEGIN_END)
        return;
    struct check *check = verifier->check;
    const struct sp_context *context = replay_context(replay);
    programs_watch(&verifier->program_traits, context, call);
    if (call->flags & (CALL_UPLOAD | CALL_INVALIDATE))
        buffers_doubt(verifier, call->flags & CALL_UPLOAD && !strstr(call->name, "CopyImage"));
    if (check->deferred)
        draw_undefer(verifier);
    if (check->active || call->flags & CALL_CAN_CHANGE) {
        finish(verifier);
        reset(check);
        sp_gl_take_error(&context->gl);
    }
    if (check->rebound)
        context->gl.BindFramebuffer(GL_DRAW_FRAMEBUFFER, check->displaced);
    check->rebound = false;
}

void check_free(void *user, void *slot)
{
    (void)user;
    struct check *check = slot;
    if (!check)
        return;
    reset(check);
    sp_image_free(&check->before);
    sp_image_free(&check->unknown);
    sp_image_free(&check->survival.marked);
    for (int plane = 0; plane < PLANE_COUNT; plane++)
        sp_image_free(&check->planes[plane]);
    free(check);
}

/* Puts a wrong call into words and JSON. */
#include "base/json.h"
#include "base/text.h"
#include "worker/verify/verifier.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

/* The strings are borrowed. */
struct facts {
    uint64_t call, frame;
    const char *function, *call_text, *state, *problem;
    const char *suite_case; /* a name, or the start that several share */
    const char *fragments, *expected, *actual;
    struct stretch pixel;
    bool before_unknown; /* reading it would hide the fault */
};

static json_t *write_finding(const struct verifier *verifier, const struct facts *facts)
{
    char *target = sp_text_shell(verifier->request->spec->text);
    char before[16] = "not read";
    if (!facts->before_unknown)
        snprintf(before, sizeof before, "%u", facts->pixel.before);
    char *title = sp_format("call %" PRIu64 " %s, frame %" PRIu64 ": %s", facts->call,
                            facts->function, facts->frame, facts->problem);
    char *text =
        sp_format("%s\ncall: %s\nstate: %s\n"
                  "pixel (%d, %d): before %s; fragments: %s; expected %s, actual %s\n"
                  "suite case: stencil-suite run --target %s --level exhaustive --filter '^%s'",
                  title, facts->call_text, facts->state, facts->pixel.x, facts->pixel.y, before,
                  facts->fragments, facts->expected, facts->actual, target, facts->suite_case);
    json_t *finding =
        json_pack("{sI sI so so so ss ss s{si si si ss ss ss}}", "call", (json_int_t)facts->call,
                  "frame", (json_int_t)facts->frame, "function", sp_json_text(facts->function),
                  "title", sp_json_text(title), "text", sp_json_text(text), "state", facts->state,
                  "case", facts->suite_case, "pixel", "x", facts->pixel.x, "y", facts->pixel.y,
                  "before", facts->pixel.before, "fragments", facts->fragments, "expected",
                  facts->expected, "actual", facts->actual);
    if (facts->before_unknown)
        json_object_del(json_object_get(finding, "pixel"), "before");
    free(text);
    free(title);
    free(target);
    return finding;
}

/* The suite names its sweeps after the state that they hold: see docs/suite.md. */
static char *case_of_face(const struct sref_face *face)
{
    char *name = sp_format("stencil.sweep.cross.%s.%s.%s.%s$", sref_func_name(face->func),
                           sref_op_name(face->ops[0]), sref_op_name(face->ops[1]),
                           sref_op_name(face->ops[2]));
    for (char *letter = name; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    return name;
}

static const char *case_of_flags(unsigned flags)
{
    return flags & CALL_CLEAR    ? "stencil.clear."
           : flags & CALL_BLIT   ? "stencil.blit."
           : flags & CALL_PIXELS ? "stencil.pixels."
                                 : "stencil.disabled.";
}

static char *case_of_check(const struct verifier *verifier, const struct stretch *pixel)
{
    const struct check *check = verifier->check;
    if (!check->is_draw || !check->settings.stencil.enabled)
        return sp_copy_text(case_of_flags(verifier->call->flags));
    struct fragments fragments;
    rule_fragments(&check->rule, pixel, &fragments);
    bool back_only = !(fragments.counts[0][0] | fragments.counts[0][1]) &&
                     (fragments.counts[1][0] | fragments.counts[1][1]);
    return case_of_face(&check->state.faces[back_only]);
}

static char *describe_wrong_pixels(const struct judgement *judgement, const char *condition)
{
    const struct box *box = &judgement->wrong_box;
    return sp_format("wrong stencil in %" PRIu64 " pixel%s, x %d to %d, y %d to %d%s",
                     judgement->wrong, judgement->wrong == 1 ? "" : "s", box->left, box->right - 1,
                     box->bottom, box->top - 1, condition);
}

static void keep_first_change(void *user, const struct stretch *stretch)
{
    struct stretch *first = user;
    if (!first->length || (first->before == first->after && stretch->before != stretch->after))
        *first = *stretch;
}

json_t *finding_of_check(const struct verifier *verifier, const struct judgement *judgement)
{
    const struct check *check = verifier->check;
    const struct replay_call *call = verifier->call;
    struct stretch pixel = judgement->first_wrong;
    char *problem = NULL;
    if (judgement->wrong) {
        bool provoked = verifier_is_clean(verifier) && witness_is_provoked(verifier);
        problem = describe_wrong_pixels(judgement,
                                        provoked ? ", but only if it was read back earlier" : "");
    } else if (check->survival.problem) {
        problem = sp_copy_text(check->survival.problem);
        pixel = check->survival.where;
        pixel.after = sp_image_get(&verifier->own, (size_t)pixel.y * verifier->own.width + pixel.x);
    } else {
        problem = sp_format("stencil ops run for %" PRIu64 " of this draw's fragments, but %" PRIu64
                            " get as far as the tests, by an occlusion query",
                            check->audit.counted, check->audit.queried);
        rule_walk(&check->rule, &check->before, &verifier->own, keep_first_change, &pixel);
    }
    char *owned[] = {problem,
                     trace_call_text(call->traced),
                     stencil_state_describe(&check->settings.stencil, (unsigned)check->before.bits),
                     case_of_check(verifier, &pixel),
                     rule_describe_fragments(&check->rule, &pixel),
                     rule_describe_expected(&check->rule, &pixel, check->before.bits),
                     sp_format("%u", pixel.after)};
    json_t *finding = write_finding(
        verifier, &(struct facts){call->number, call->frame, call->name, .problem = owned[0],
                                  .call_text = owned[1], .state = owned[2], .suite_case = owned[3],
                                  .fragments = owned[4], .expected = owned[5], .actual = owned[6],
                                  .pixel = pixel});
    for (size_t i = 0; i < SP_COUNT(owned); i++)
        free(owned[i]);
    return finding;
}

json_t *finding_of_plain_replay(const struct verifier *verifier,
                                const struct stream_checkpoint *checkpoint,
                                const struct sp_image *expected, bool batched)
{
    const struct stencil_rule rule = {RULE_UNCHANGED,
                                      .box = {0, 0, expected->width, expected->height}};
    struct judgement judgement;
    rule_judge(&rule, expected, &checkpoint->image, &judgement);
    const struct stretch *pixel = &judgement.first_wrong;
    char *owned[] = {describe_wrong_pixels(
                         &judgement, batched ? ", unless it is read back after every draw" : ""),
                     sp_format("%u", pixel->before), sp_format("%u", pixel->after)};
    json_t *finding = write_finding(
        verifier,
        &(struct facts){
            checkpoint->call, checkpoint->frame, checkpoint->function, checkpoint->text,
            checkpoint->state, .problem = owned[0],
            .suite_case = batched ? "stencil.change." : case_of_flags(checkpoint->flags),
            .fragments = batched ? "not counted" : "none that may write stencil",
            .expected = owned[1], .actual = owned[2], .pixel = *pixel, .before_unknown = batched});
    for (size_t i = 0; i < SP_COUNT(owned); i++)
        free(owned[i]);
    return finding;
}

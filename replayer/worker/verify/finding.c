/* Describes a wrong call: what is wrong, one wrong pixel, and a suite case that may show it too. */
#include "worker/verify/verifier.h"

#include "base/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

static struct finding *new_finding(uint64_t call, uint64_t frame, const char *function,
                                   const struct sp_image *image, const struct pixel_span *pixel)
{
    struct sp_image_place place = sp_image_locate(image, pixel->x, pixel->y);
    struct finding *finding = sp_alloc(1, sizeof *finding);
    *finding = (struct finding){call,
                                frame,
                                sp_copy_text(function),
                                .x = place.x,
                                .y = place.y,
                                .sample = place.sample,
                                .layer = place.layer,
                                .before = (int)pixel->before,
                                .actual = sp_format("%u", pixel->after)};
    return finding;
}

/* Makes the title and the text from the other members. Frees `problem`. */
static void write_text(const struct verifier *verifier, struct finding *finding, char *problem,
                       const char *call_text)
{
    char *target = sp_text_shell(verifier->job->spec->text);
    char *place = sp_image_place_text(
        (struct sp_image_place){finding->x, finding->y, finding->layer, finding->sample});
    char before[16] = "not read";
    if (finding->before >= 0)
        snprintf(before, sizeof before, "%d", finding->before);
    finding->title = sp_format("call %" PRIu64 " %s, frame %" PRIu64 ": %s", finding->call,
                               finding->function, finding->frame, problem);
    finding->text =
        sp_format("%s\ncall: %s\nstate: %s\n"
                  "pixel %s: before %s; fragments: %s; expected %s, actual %s\n"
                  "suite case: stencil-suite run --target %s --level exhaustive --filter '^%s'",
                  finding->title, call_text, finding->state, place, before, finding->fragments,
                  finding->expected, finding->actual, target, finding->suite_case);
    free(target);
    free(place);
    free(problem);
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

static char *case_of_check(const struct verifier *verifier, const struct pixel_span *pixel)
{
    const struct call_check *check = verifier->check;
    /* The first wrong pixel lies in these only if the earlier samples and layers are right. */
    struct sp_image_place place = sp_image_locate(&check->before, pixel->x, pixel->y);
    if (place.sample > 0 || place.layer > 0)
        return sp_copy_text(place.layer > 0 ? "stencil.image.layered." : "stencil.sample.");
    if (!check->is_draw || !check->settings.stencil.enabled)
        return sp_copy_text(case_of_flags(verifier->call->flags));
    struct fragments fragments;
    rule_fragments(&check->rule, pixel, &fragments);
    bool back_only = !(fragments.counts[0][0] | fragments.counts[0][1]) &&
                     (fragments.counts[1][0] | fragments.counts[1][1]);
    return case_of_face(&check->state.faces[back_only]);
}

static char *describe_wrong_pixels(const struct sp_image *image, const struct rule_result *result,
                                   const char *condition)
{
    const struct box *box = &result->wrong_box;
    return sp_format("wrong stencil in %" PRIu64 " %s%s, x %d to %d, y %d to %d%s", result->wrong,
                     image->samples > 1 ? "sample" : "pixel", result->wrong == 1 ? "" : "s",
                     box->left, box->right - 1, box->bottom, box->top - 1, condition);
}

static void keep_first_change(void *user, const struct pixel_span *span)
{
    struct pixel_span *first = user;
    if (!first->length || (first->before == first->after && span->before != span->after))
        *first = *span;
}

/* For counts that an occlusion query contradicts. The pixel is one that the draw has changed. */
static char *describe_mismatch(const struct verifier *verifier, struct pixel_span *pixel)
{
    const struct call_check *check = verifier->check;
    const struct query_check *query = &check->query_check;
    const struct sp_image *before = &check->before;
    rule_walk(&check->rule, before, &verifier->probed_stencil, keep_first_change, pixel);
    if (!query->in_one_sample)
        return sp_format("stencil ops run for %" PRIu64 " of this draw's fragments, but an "
                         "occlusion query counts %" PRIu64,
                         query->counted, query->queried);
    pixel->y += (query->sample - sp_image_locate(before, pixel->x, pixel->y).sample) *
                sp_image_slice_height(before);
    size_t index = (size_t)pixel->y * before->width + pixel->x;
    pixel->before = sp_image_get(before, index);
    pixel->after = sp_image_get(&verifier->probed_stencil, index);
    return sp_format("in sample %d, stencil ops run for %" PRIu64 " of this draw's fragments, but "
                     "an occlusion query counts %s%" PRIu64,
                     query->sample, query->counted,
                     check->probe.context->info.es ? "at least " : "", query->queried);
}

struct finding *finding_of_check(const struct verifier *verifier, const struct rule_result *result)
{
    const struct call_check *check = verifier->check;
    const struct replay_call *call = verifier->call;
    struct pixel_span pixel = result->first_wrong;
    char *problem = NULL;
    enum fault_kind kind = FAULT_FRAGMENT_COUNT;
    if (result->wrong) {
        bool needs_read_back =
            verifier_is_clean(verifier) && plain_is_right_without_reads(verifier);
        problem =
            describe_wrong_pixels(&check->before, result,
                                  needs_read_back ? ", but only if it was read back earlier" : "");
        kind = needs_read_back ? FAULT_STENCIL_AFTER_READ_BACK : FAULT_STENCIL;
    } else if (check->passing.problem) {
        problem = sp_copy_text(check->passing.problem);
        kind = FAULT_TEST;
        pixel = check->passing.where;
        pixel.after = sp_image_get(&verifier->probed_stencil,
                                   (size_t)pixel.y * verifier->probed_stencil.width + pixel.x);
    } else {
        problem = describe_mismatch(verifier, &pixel);
    }
    char *call_text = trace_call_text(call->traced);
    struct finding *finding =
        new_finding(call->number, call->frame, call->name, &check->before, &pixel);
    finding->kind = kind;
    finding->state = stencil_state_describe(&check->settings.stencil, (unsigned)check->before.bits);
    finding->suite_case = case_of_check(verifier, &pixel);
    finding->fragments = rule_describe_fragments(&check->rule, &pixel);
    finding->expected = rule_describe_expected(&check->rule, &pixel, check->before.bits);
    write_text(verifier, finding, problem, call_text);
    free(call_text);
    return finding;
}

void report_plain_fault(struct verifier *verifier, const struct checkpoint *checkpoint,
                        const struct sp_image *expected, bool batched)
{
    struct rule_result result = rule_check_unchanged(expected, &checkpoint->image);
    const struct pixel_span *pixel = &result.first_wrong;
    struct checkpoint wrong = *checkpoint;
    struct finding *finding = new_finding(wrong.call, wrong.frame, wrong.function, expected, pixel);
    finding->kind = batched ? FAULT_STENCIL_WITHOUT_READ_BACK : FAULT_UNEXPECTED_WRITE;
    finding->state = sp_copy_text(wrong.state);
    finding->suite_case = sp_copy_text(batched ? "stencil.change." : case_of_flags(wrong.flags));
    finding->before = batched ? -1 : finding->before;
    finding->fragments = sp_copy_text(batched ? "not counted" : "none that may write stencil");
    finding->expected = sp_format("%u", pixel->before);
    const char *condition = batched ? ", unless it is read back after every draw" : "";
    write_text(verifier, finding, describe_wrong_pixels(expected, &result, condition), wrong.text);
    wrong.fault_only = true;
    wrong.finding = finding;
    wrong.expected = *expected;
    *SP_APPEND(&verifier->faults) =
        (struct pending_fault){wrong.call, batched ? SP_ITEM_REPLAY : SP_ITEM_OTHER_CALL};
    verifier->report(verifier->user, &wrong);
    finding_free(wrong.finding);
}

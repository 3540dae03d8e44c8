/* Groups the failures of a run into findings, one for each bug. A finding starts from a signature
 * of the sweeps, from a cause that cases share, or from a failure that has been reduced. */
#include "parent/findings/summary.h"
#include "runtime/services.h"

#include "base/json.h"
#include "base/text.h"
#include "parent/findings/known_bugs.h"
#include "parent/findings/same_bug.h"
#include "target/identity.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_NAMED_SURFACES = 6 };

struct group {
    struct sp_finding finding;  /* with no cases once it has joined another */
    struct reduction reduction; /* may have no conditions */
    const struct signature *signature;
    const char *cause;
};

struct grouping {
    const struct summary_input *input;
    struct group *items;
    size_t count, capacity;
};

static const struct sp_result *result_at(const struct grouping *grouping, size_t index)
{
    return &grouping->input->report->results[index];
}

static struct group *add_group(struct grouping *grouping, const struct sp_result *first)
{
    struct group *group = SP_APPEND(grouping);
    group->finding.command = sp_copy_text(first->command ? first->command : "");
    sp_strings_add(&group->finding.cases, first->name);
    return group;
}

/* The reduction of one of a result's signatures, or of the result itself. It may be empty. */
static struct reduction reduction_of(const struct sp_result *result, int signature)
{
    for (size_t i = 0; i < json_array_size(reductions_of(result->details)); i++) {
        struct reduction reduction =
            reduction_from_json(json_array_get(reductions_of(result->details), i));
        if (reduction.signature == signature)
            return reduction;
        reduction_free(&reduction);
    }
    return (struct reduction){0};
}

/* Takes over the reduction, unless the group has one. */
static void offer_reduction(struct group *group, struct reduction reduction)
{
    if (group->reduction.conditions.count)
        reduction_free(&reduction);
    else
        group->reduction = reduction;
}

static void describe_signature(struct group *group, const struct point *example,
                               const struct sp_strings *surfaces, bool confined)
{
    struct sp_finding *finding = &group->finding;
    char *names = NULL, *common = signature_common_text(group->signature);
    char *point = point_text(example);
    for (size_t i = 0; confined && surfaces->count <= MAX_NAMED_SURFACES && i < surfaces->count;
         i++)
        sp_text_append(&names, "%s%s", i ? ", " : "", surfaces->items[i]);
    finding->title = signature_title(group->signature, names);
    finding->text =
        sp_format("%s wrong pixels in %zu sweep case%s\nin common: %s\nfor example:\n%s",
                  grouped(group->signature->pixels).text, finding->cases.count,
                  finding->cases.count == 1 ? "" : "s", common, point);
    finding->details = json_pack(
        "{so so}", "surfaces", sp_json_texts((const char *const *)surfaces->items, surfaces->count),
        "point", point_to_json(example));
    free(names);
    free(common);
    free(point);
}

static void add_signature(struct grouping *grouping, size_t index)
{
    const struct summary_input *input = grouping->input;
    const struct point *example = NULL;
    struct sp_strings surfaces = {0};
    struct group *group = NULL;
    bool confined = true; /* to the sweeps of single surfaces */
    for (size_t i = 0; i < input->report->count; i++) {
        const struct case_details *details = failure_details(input, i);
        for (size_t k = 0; k < details->signatures.count; k++) {
            const struct signature *signature = &details->signatures.items[k];
            if (signatures_find(&input->signatures, signature) != index)
                continue;
            example = example ? example : &signature->example;
            group = group ? group : add_group(grouping, result_at(grouping, i));
            sp_strings_intern(&group->finding.cases, result_at(grouping, i)->name);
            sp_strings_intern(&surfaces, signature->example.surface);
            offer_reduction(group, reduction_of(result_at(grouping, i), (int)k));
            confined &= details->sweep.family == FAMILY_SURFACE;
        }
    }
    if (group) {
        group->signature = &input->signatures.items[index];
        describe_signature(group, example, &surfaces, confined);
    }
    sp_strings_free(&surfaces);
}

/* For a failure that has not been reduced: the sweeps' finding whose state one of its draws has. */
static struct group *group_by_draws(struct grouping *grouping, const struct case_details *details)
{
    for (size_t i = 0; i < grouping->count; i++) {
        struct group *group = &grouping->items[i];
        for (size_t k = 0; group->signature && k < details->draw_count; k++)
            if (signature_covers(group->signature, &details->draws[k].face, details->draws[k].back))
                return group;
    }
    return NULL;
}

static struct group *group_by_cause(struct grouping *grouping, size_t index)
{
    const struct case_details *details = failure_details(grouping->input, index);
    for (size_t i = 0; i < grouping->count; i++)
        if (grouping->items[i].cause && strcmp(grouping->items[i].cause, details->cause) == 0)
            return &grouping->items[i];
    struct group *group = add_group(grouping, result_at(grouping, index));
    group->cause = details->cause;
    group->finding.title = sp_copy_text(details->cause);
    group->finding.text = sp_copy_text(details->symptom);
    return group;
}

static void add_failure(struct grouping *grouping, size_t index)
{
    const struct sp_result *result = result_at(grouping, index);
    const struct case_details *details = failure_details(grouping->input, index);
    struct reduction reduction = reduction_of(result, NO_SIGNATURE);
    struct group *group = NULL;
    if (!reduction.plain && (*details->cause || !reduction.conditions.count))
        group = group_by_draws(grouping, details);
    if (!group && *details->cause)
        group = group_by_cause(grouping, index);
    if (!group && reduction.conditions.count)
        group = add_group(grouping, result);
    if (group)
        sp_strings_intern(&group->finding.cases, result->name);
    if (group && !group->signature)
        offer_reduction(group, reduction);
    else
        reduction_free(&reduction);
}

static void add_later_failure(struct grouping *grouping, size_t index)
{
    struct reduction reduction = reduction_of(result_at(grouping, index), LATER_FAILURE);
    if (reduction.conditions.count)
        add_group(grouping, result_at(grouping, index))->reduction = reduction;
    else
        reduction_free(&reduction);
}

/* The order in which groups take in others: the sweeps' first, and then the most general. */
static int compare_groups(const void *first, const void *second)
{
    const struct group *one = first, *other = second;
    const size_t keys[][2] = {
        {!one->signature, !other->signature},
        {!one->reduction.title && !one->cause, !other->reduction.title && !other->cause},
        {!one->reduction.program, !other->reduction.program},
        {is_bare_draw(&one->reduction), is_bare_draw(&other->reduction)},
        {one->reduction.conditions.count, other->reduction.conditions.count}};
    if (one->signature && other->signature)
        return one->signature < other->signature ? -1 : 1;
    for (size_t i = 0; i < SP_COUNT(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return strcmp(one->finding.cases.items[0], other->finding.cases.items[0]);
}

static bool is_plain(const struct reduction *reduction, const char *action)
{
    return reduction->plain && reduction->conditions.count &&
           strcmp(reduction->conditions.items[0], action) == 0;
}

/* The self-test makes only plain draws, clears and reads, so a bug in those may be why it fails. */
static bool may_break_self_test(const struct reduction *reduction)
{
    return is_plain(reduction, "a draw") || is_plain(reduction, "glClear") ||
           is_plain(reduction, "writing and reading a buffer");
}

/* The sweeps tell their own bugs apart, by what the driver does instead. */
static bool belongs_to(const struct group *group, const struct group *general)
{
    const char *name = group->finding.known, *other = general->finding.known;
    if (group->signature || (name && other))
        return !group->signature && strcmp(name, other) == 0;
    if (group->cause && strcmp(group->cause, NO_WORKING_METHOD) == 0)
        return general->signature || may_break_self_test(&general->reduction);
    /* That is found with the stencil test off, so no bug in draws explains it. */
    if (group->cause && strstr(group->cause, NOT_READ_BACK))
        return is_plain(&general->reduction, "glClear");
    return is_same_bug(&general->reduction, &group->reduction) ||
           ((general->signature || !group->reduction.program) &&
            is_same_bug(&group->reduction, &general->reduction));
}

static void join_groups(struct grouping *grouping)
{
    size_t *leaders = sp_alloc(grouping->count + 1, sizeof *leaders);
    for (size_t i = 0; i < grouping->count; i++) {
        struct group *group = &grouping->items[i];
        size_t other = 0;
        while (other < i && !belongs_to(group, &grouping->items[other]))
            other++;
        leaders[i] = other < i ? leaders[other] : i;
        if (other == i)
            continue;
        struct sp_finding *finding = &grouping->items[leaders[i]].finding;
        for (size_t k = 0; k < group->finding.cases.count; k++)
            sp_strings_intern(&finding->cases, group->finding.cases.items[k]);
        if (!finding->known && group->finding.known)
            finding->known = sp_copy_text(group->finding.known);
        sp_strings_free(&group->finding.cases);
    }
    free(leaders);
}

static char *take(char **text)
{
    char *taken = *text;
    *text = NULL;
    return taken;
}

static void finish(struct group *group)
{
    struct sp_finding *finding = &group->finding;
    struct reduction *reduction = &group->reduction;
    if (!finding->title) {
        finding->title = reduction->title ? take(&reduction->title)
                                          : join_phrases(&reduction->conditions, 0, " and ");
        finding->text = take(&reduction->text);
    } else if (reduction->title) {
        sp_text_append(&finding->text, "%sreduced to: %s\n%s", *finding->text ? "\n" : "",
                       reduction->title,
                       reduction->plain && reduction->text ? reduction->text : "");
    }
    finding->calls = take(&reduction->calls);
    finding->program = take(&reduction->program);
    finding->position_matters = reduction->position_matters;
    if (!finding->details)
        finding->details = json_object();
    json_object_set_new(finding->details, "conditions",
                        sp_json_texts((const char *const *)reduction->conditions.items,
                                      reduction->conditions.count));
}

void summary_add_findings(const struct summary_input *input)
{
    struct sp_report *report = input->report;
    struct grouping grouping = {.input = input};
    const char *renderer = sp_identity_from_json(report->driver).renderer;
    for (size_t i = 0; i < input->signatures.count; i++)
        add_signature(&grouping, i);
    for (size_t i = 0; i < report->count; i++) {
        if (is_unexpected_failure(&report->results[i]) && !input->details[i].signatures.count) {
            add_failure(&grouping, i);
            add_later_failure(&grouping, i);
        }
    }
    for (size_t i = 0; i < grouping.count; i++)
        grouping.items[i].finding.known = known_bug_name(renderer, &grouping.items[i].reduction);
    if (grouping.count)
        qsort(grouping.items, grouping.count, sizeof *grouping.items, compare_groups);
    join_groups(&grouping);
    for (size_t i = 0; i < grouping.count; i++) {
        struct group *group = &grouping.items[i];
        if (group->finding.cases.count) {
            finish(group);
            *SP_APPEND(&report->summary.findings) = group->finding;
        } else {
            sp_finding_free(&group->finding);
        }
        reduction_free(&group->reduction);
    }
    free(grouping.items);
}

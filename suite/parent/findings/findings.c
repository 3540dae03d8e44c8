/* Groups the failures of a run into findings, one for each bug. */
#include "parent/findings/summary.h"

#include "base/json.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_NAMED_SURFACES = 6 };

/* The details of a result if it is a failure that no baseline expects, or else empty details. */
static const struct case_details *failure_details(const struct summary_input *input, size_t index)
{
    static const struct case_details none = {.cause = ""};
    const struct sp_result *result = &input->report->results[index];
    bool failed = result->outcome == SP_FAIL || result->outcome == SP_CRASH;
    return failed && !sp_status_successful(result->status) ? &input->details[index] : &none;
}

static char *command_of(const struct sp_result *result)
{
    return sp_copy_text(result->command ? result->command : "");
}

/* The cases that one signature of the whole run stands for. */
struct affected {
    struct sp_strings cases, surfaces;
    const struct sp_result *first;
    struct point example; /* from the first case */
    bool beyond_surface_sweeps;
};

static struct affected find_affected(const struct summary_input *input,
                                     const struct signatures *all, size_t index)
{
    struct affected affected = {0};
    for (size_t i = 0; i < input->report->count; i++) {
        const struct case_details *details = failure_details(input, i);
        for (size_t k = 0; k < details->signatures.count; k++) {
            const struct signature *signature = &details->signatures.items[k];
            if (signatures_find(all, signature) != index)
                continue;
            if (!affected.first) {
                affected.first = &input->report->results[i];
                affected.example = signature->example;
            }
            sp_strings_intern(&affected.cases, input->report->results[i].name);
            sp_strings_intern(&affected.surfaces, signature->example.surface);
            affected.beyond_surface_sweeps |= details->sweep.family != FAMILY_SURFACE;
        }
    }
    return affected;
}

/* Takes over the affected cases, and adds the other failures that drew with a matching state. */
static struct sp_finding sweep_finding(const struct summary_input *input,
                                       const struct signature *signature, struct affected *affected)
{
    const struct sp_strings *surfaces = &affected->surfaces;
    size_t sweeps = affected->cases.count;
    for (size_t i = 0; i < input->report->count; i++) {
        const struct case_details *details = failure_details(input, i);
        for (size_t k = 0; k < details->draw_count; k++)
            if (signature_covers(signature, &details->draws[k].face, details->draws[k].back))
                sp_strings_intern(&affected->cases, input->report->results[i].name);
    }
    size_t others = affected->cases.count - sweeps;
    char *names = NULL, *common = signature_common_text(signature);
    char *example = point_text(&affected->example);
    if (!affected->beyond_surface_sweeps && surfaces->count <= MAX_NAMED_SURFACES)
        for (size_t i = 0; i < surfaces->count; i++)
            sp_text_append(&names, "%s%s", i ? ", " : "", surfaces->items[i]);
    struct sp_finding finding = {
        signature_title(signature, names),
        sp_format("%s wrong pixels in %zu sweep case%s", grouped(signature->pixels).text, sweeps,
                  sweeps == 1 ? "" : "s"),
        command_of(affected->first), affected->cases,
        .details = json_pack("{so so}", "surfaces",
                             sp_json_texts((const char *const *)surfaces->items, surfaces->count),
                             "point", point_to_json(&affected->example))};
    if (others)
        sp_text_append(&finding.text, "; %zu other failing case%s with such a state", others,
                       others == 1 ? " draws" : "s draw");
    sp_text_append(&finding.text, "\nin common: %s\nfor example:\n%s", common, example);
    free(names);
    free(common);
    free(example);
    return finding;
}

static void add_sweep_findings(struct summary_input *input)
{
    struct signatures all = {0};
    for (size_t i = 0; i < input->report->count; i++)
        for (size_t k = 0; k < failure_details(input, i)->signatures.count; k++)
            signatures_add(&all, &input->details[i].signatures.items[k]);
    for (size_t i = 0; i < all.count; i++) {
        struct affected affected = find_affected(input, &all, i);
        if (!affected.first)
            continue;
        *SP_APPEND(&input->report->summary.findings) =
            sweep_finding(input, &all.items[i], &affected);
        input->examples[input->example_count++] = affected.example;
        sp_strings_free(&affected.surfaces);
    }
}

static bool is_explained(const struct sp_finding *findings, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (sp_strings_find(&findings[i].cases, name) < findings[i].cases.count)
            return true;
    return false;
}

/* One finding for all the cases that name the same cause. */
static void add_shared_causes(const struct summary_input *input)
{
    struct sp_report *report = input->report;
    struct sp_findings *findings = &report->summary.findings;
    size_t from_sweeps = findings->count;
    for (size_t i = 0; i < report->count; i++) {
        const struct sp_result *result = &report->results[i];
        const char *cause = failure_details(input, i)->cause;
        if (!*cause || is_explained(findings->items, from_sweeps, result->name))
            continue;
        size_t at = from_sweeps;
        while (at < findings->count && strcmp(findings->items[at].title, cause) != 0)
            at++;
        if (at == findings->count)
            *SP_APPEND(findings) =
                (struct sp_finding){.title = sp_copy_text(cause),
                                    .text = sp_copy_text(input->details[i].symptom),
                                    .command = command_of(result)};
        sp_strings_add(&findings->items[at].cases, result->name);
    }
    for (size_t i = from_sweeps; i < findings->count; i++) {
        struct sp_finding *finding = &findings->items[i];
        char *symptom = finding->text;
        finding->text = finding->cases.count == 1
                            ? sp_copy_text("in")
                            : sp_format("in %zu cases, such as", finding->cases.count);
        sp_text_append(&finding->text, " %s%s%s", finding->cases.items[0], *symptom ? "\n" : "",
                       symptom);
        free(symptom);
    }
}

void summary_write(struct sp_report *report, struct summary_input *input)
{
    *input = (struct summary_input){report,
                                    .details = sp_alloc(report->count + 1, sizeof *input->details)};
    for (size_t i = 0; i < report->count; i++)
        details_from_json(&input->details[i], report->results[i].details);
    report->summary.is_of_suite = true;
    add_sweep_findings(input);
    add_shared_causes(input);
    summary_add_figures(input);
    summary_add_coverage(input);
}

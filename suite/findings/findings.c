#include "findings/summary.h"

#include "base/memory.h"
#include "base/text.h"
#include "findings/clue.h"

#include <stdlib.h>
#include <string.h>

static bool is_news(const struct sp_result *result)
{
    return (result->outcome == SP_FAIL || result->outcome == SP_CRASH) &&
           !sp_status_successful(result->status);
}

/* The next clue of the report's failures, or false. `place` starts zeroed. */
struct place {
    size_t result, clue;
};

static bool next_clue(const struct sp_report *report, struct place *place, struct clue *clue)
{
    for (; place->result < report->count; *place = (struct place){place->result + 1, 0}) {
        const struct sp_result *result = &report->results[place->result];
        const json_t *list = json_object_get(result->details, "clues");
        while (is_news(result) && place->clue < json_array_size(list))
            if (clue_from_json(clue, json_array_get(list, place->clue++)))
                return true;
    }
    return false;
}

static bool contains(const json_t *array, const char *text)
{
    for (size_t i = json_array_size(array); i > 0; i--)
        if (strcmp(json_string_value(json_array_get(array, i - 1)), text) == 0)
            return true;
    return false;
}

static void add_once(json_t *array, const char *text)
{
    if (!contains(array, text))
        json_array_append_new(array, sp_json_text(text));
}

static char *join(const json_t *array)
{
    char *text = sp_copy_text("");
    for (size_t i = 0; i < json_array_size(array); i++) {
        char *longer =
            sp_format("%s%s%s", text, i ? ", " : "", json_string_value(json_array_get(array, i)));
        free(text);
        text = longer;
    }
    return text;
}

static bool draws_with(const struct sp_result *result, const struct clue *clue)
{
    const json_t *draws = json_object_get(result->details, "draws");
    struct sref_face state;
    for (size_t i = 0; i < json_array_size(draws); i++) {
        const json_t *draw = json_array_get(draws, i);
        if (face_from_json(&state, json_object_get(draw, "state")) &&
            clue_covers(clue, &state, json_is_true(json_object_get(draw, "back"))))
            return true;
    }
    return false;
}

/* The cases that a clue stands for. */
struct reach {
    json_t *cases, *surfaces;
    const struct sp_result *first;
    struct point example; /* from the first case */
    bool beyond_surface_sweeps;
};

static struct reach find_reach(const struct sp_report *report, const struct clues *clues,
                               size_t index)
{
    struct reach reach = {json_array(), json_array(), NULL, clues->items[index].example, false};
    struct place place = {0};
    struct clue clue;
    while (next_clue(report, &place, &clue)) {
        const struct sp_result *result = &report->results[place.result];
        const char *family = sp_json_get_text(json_object_get(result->details, "sweep"), "family");
        if (clues_find(clues, &clue) != index)
            continue;
        if (!reach.first) {
            reach.first = result;
            reach.example = clue.example;
        }
        add_once(reach.cases, result->name);
        add_once(reach.surfaces, clue.example.surface);
        reach.beyond_surface_sweeps |= strcmp(family, family_name(FAMILY_SURFACE)) != 0;
    }
    return reach;
}

static json_t *sweep_finding(const struct sp_report *report, const struct clue *clue,
                             const struct reach *reach)
{
    size_t sweeps = json_array_size(reach->cases);
    for (size_t i = 0; i < report->count; i++)
        if (is_news(&report->results[i]) && draws_with(&report->results[i], clue))
            add_once(reach->cases, report->results[i].name);
    size_t others = json_array_size(reach->cases) - sweeps;
    char *surfaces = join(reach->surfaces);
    char *title = clue_title(
        clue,
        reach->beyond_surface_sweeps || json_array_size(reach->surfaces) > 6 ? NULL : surfaces);
    char *common = clue_common_text(clue), *example = point_text(&reach->example);
    char *also = others ? sp_format("; %zu other failing case%s with such a state", others,
                                    others == 1 ? " draws" : "s draw")
                        : sp_copy_text("");
    char *text = sp_format("%s wrong pixels in %zu sweep case%s%s\nin common: %s\nfor example:\n%s",
                           grouped(clue->pixels).text, sweeps, sweeps == 1 ? "" : "s", also, common,
                           example);
    json_t *finding = json_pack(
        "{so so so sO sO so}", "title", sp_json_text(title), "text", sp_json_text(text), "command",
        sp_json_text(sp_json_get_text(reach->first->details, "command")), "cases", reach->cases,
        "surfaces", reach->surfaces, "point", point_to_json(&reach->example));
    char *owned[] = {surfaces, title, common, example, also, text};
    for (size_t i = 0; i < SP_COUNT(owned); i++)
        free(owned[i]);
    return finding;
}

static void add_sweep_findings(json_t *findings, const struct sp_report *report)
{
    struct clues clues = {0};
    struct place place = {0};
    struct clue clue;
    while (next_clue(report, &place, &clue))
        clues_add(&clues, &clue);
    for (size_t i = 0; i < clues.count; i++) {
        struct reach reach = find_reach(report, &clues, i);
        if (reach.first)
            json_array_append_new(findings, sweep_finding(report, &clues.items[i], &reach));
        json_decref(reach.cases);
        json_decref(reach.surfaces);
    }
}

static bool is_explained(const json_t *findings, const char *name)
{
    for (size_t i = 0; i < json_array_size(findings); i++)
        if (contains(json_object_get(json_array_get(findings, i), "cases"), name))
            return true;
    return false;
}

/* One finding for all the cases that name the same cause. */
static void add_shared_causes(json_t *findings, const struct sp_report *report)
{
    json_t *by_cause = json_object(), *finding;
    const char *cause;
    for (size_t i = 0; i < report->count; i++) {
        const struct sp_result *result = &report->results[i];
        cause = sp_json_get_text(result->details, "cause");
        if (!*cause || !is_news(result) || is_explained(findings, result->name))
            continue;
        if (!json_object_get(by_cause, cause))
            json_object_set_new(by_cause, cause,
                                json_pack("{ss ss ss s[]}", "title", cause, "text",
                                          sp_json_get_text(result->details, "symptom"), "command",
                                          sp_json_get_text(result->details, "command"), "cases"));
        json_array_append_new(json_object_get(json_object_get(by_cause, cause), "cases"),
                              sp_json_text(result->name));
    }
    json_object_foreach (by_cause, cause, finding) {
        const json_t *cases = json_object_get(finding, "cases");
        const char *first = json_string_value(json_array_get(cases, 0));
        const char *symptom = sp_json_get_text(finding, "text");
        char *text = json_array_size(cases) == 1
                         ? sp_format("in %s%s%s", first, *symptom ? "\n" : "", symptom)
                         : sp_format("in %zu cases, such as %s%s%s", json_array_size(cases), first,
                                     *symptom ? "\n" : "", symptom);
        json_object_set_new(finding, "text", sp_json_text(text));
        json_array_append(findings, finding);
        free(text);
    }
    json_decref(by_cause);
}

json_t *summary_findings(const struct sp_report *report)
{
    json_t *findings = json_array();
    add_sweep_findings(findings, report);
    add_shared_causes(findings, report);
    return findings;
}

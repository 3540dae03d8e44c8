#include "base/json.h"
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

static char *command_of(const struct sp_result *result)
{
    return sp_copy_text(result->command ? result->command : "");
}

/* The cases that a clue stands for. */
struct reach {
    struct sp_strings cases, surfaces;
    const struct sp_result *first;
    struct point example; /* from the first case */
    bool beyond_surface_sweeps;
};

static struct reach find_reach(const struct sp_report *report, const struct clues *clues,
                               size_t index)
{
    struct reach reach = {.example = clues->items[index].example};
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
        sp_strings_intern(&reach.cases, result->name);
        sp_strings_intern(&reach.surfaces, clue.example.surface);
        reach.beyond_surface_sweeps |= strcmp(family, family_name(FAMILY_SURFACE)) != 0;
    }
    return reach;
}

/* Takes over the reach's cases. */
static struct sp_finding sweep_finding(const struct sp_report *report, const struct clue *clue,
                                       struct reach *reach)
{
    size_t sweeps = reach->cases.count;
    for (size_t i = 0; i < report->count; i++)
        if (is_news(&report->results[i]) && draws_with(&report->results[i], clue))
            sp_strings_intern(&reach->cases, report->results[i].name);
    size_t others = reach->cases.count - sweeps;
    char *surfaces = NULL;
    for (size_t i = 0; i < reach->surfaces.count; i++)
        sp_text_append(&surfaces, "%s%s", i ? ", " : "", reach->surfaces.items[i]);
    char *title = clue_title(
        clue, reach->beyond_surface_sweeps || reach->surfaces.count > 6 ? NULL : surfaces);
    char *common = clue_common_text(clue), *example = point_text(&reach->example);
    char *also = others ? sp_format("; %zu other failing case%s with such a state", others,
                                    others == 1 ? " draws" : "s draw")
                        : sp_copy_text("");
    char *text = sp_format("%s wrong pixels in %zu sweep case%s%s\nin common: %s\nfor example:\n%s",
                           grouped(clue->pixels).text, sweeps, sweeps == 1 ? "" : "s", also, common,
                           example);
    char *owned[] = {surfaces, common, example, also};
    for (size_t i = 0; i < SP_COUNT(owned); i++)
        free(owned[i]);
    return (struct sp_finding){
        title, text, command_of(reach->first), reach->cases,
        json_pack("{so so}", "surfaces",
                  sp_json_texts((const char *const *)reach->surfaces.items, reach->surfaces.count),
                  "point", point_to_json(&reach->example))};
}

static void add_sweep_findings(struct sp_report *report)
{
    struct clues clues = {0};
    struct place place = {0};
    struct clue clue;
    while (next_clue(report, &place, &clue))
        clues_add(&clues, &clue);
    for (size_t i = 0; i < clues.count; i++) {
        struct reach reach = find_reach(report, &clues, i);
        if (reach.first)
            *SP_APPEND(&report->summary.findings) = sweep_finding(report, &clues.items[i], &reach);
        sp_strings_free(&reach.surfaces);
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
static void add_shared_causes(struct sp_report *report)
{
    struct sp_findings *findings = &report->summary.findings;
    size_t from_sweeps = findings->count;
    for (size_t i = 0; i < report->count; i++) {
        const struct sp_result *result = &report->results[i];
        const char *cause = sp_json_get_text(result->details, "cause");
        if (!*cause || !is_news(result) || is_explained(findings->items, from_sweeps, result->name))
            continue;
        size_t at = from_sweeps;
        while (at < findings->count && strcmp(findings->items[at].title, cause) != 0)
            at++;
        if (at == findings->count)
            *SP_APPEND(findings) = (struct sp_finding){
                .title = sp_copy_text(cause),
                .text = sp_copy_text(sp_json_get_text(result->details, "symptom")),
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

void summary_findings(struct sp_report *report)
{
    add_sweep_findings(report);
    add_shared_causes(report);
}

#include "report/summary.h"

#include "base/json.h"

#include <stdlib.h>

void sp_summary_add_figure(struct sp_summary *summary, const char *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    *SP_APPEND(&summary->figures) =
        (struct sp_figure){sp_copy_text(label), sp_format_list(format, arguments)};
    va_end(arguments);
}

void sp_finding_free(struct sp_finding *finding)
{
    free(finding->title);
    free(finding->text);
    free(finding->command);
    free(finding->calls);
    free(finding->program);
    free(finding->reproducer);
    free(finding->known);
    sp_strings_free(&finding->cases);
    json_decref(finding->details);
}

void sp_summary_free(struct sp_summary *summary)
{
    for (size_t i = 0; i < summary->figures.count; i++) {
        free(summary->figures.items[i].label);
        free(summary->figures.items[i].value);
    }
    for (size_t i = 0; i < summary->findings.count; i++)
        sp_finding_free(&summary->findings.items[i]);
    for (size_t i = 0; i < summary->coverage.count; i++)
        free(summary->coverage.items[i].surface);
    free(summary->figures.items);
    free(summary->findings.items);
    free(summary->coverage.items);
    *summary = (struct sp_summary){0};
}

static json_t *finding_to_json(const struct sp_finding *finding)
{
    static const struct sp_field optional[] = {SP_FIELD(struct sp_finding, calls),
                                               SP_FIELD(struct sp_finding, reproducer),
                                               SP_FIELD(struct sp_finding, known),
                                               {0}};
    json_t *object =
        json_pack("{so so so so}", "title", sp_json_text(finding->title), "text",
                  sp_json_text(finding->text ? finding->text : ""), "command",
                  sp_json_text(finding->command ? finding->command : ""), "cases",
                  sp_json_texts((const char *const *)finding->cases.items, finding->cases.count));
    json_object_update_new(object, sp_json_encode(optional, finding));
    json_object_update(object, finding->details);
    return object;
}

static json_t *grid_to_json(const uint64_t (*cells)[SP_COVERAGE_SIDE])
{
    json_t *rows = json_array();
    for (int func = 0; func < SP_COVERAGE_SIDE; func++) {
        json_t *row = json_array();
        for (int op = 0; op < SP_COVERAGE_SIDE; op++)
            json_array_append_new(row, json_integer((json_int_t)cells[func][op]));
        json_array_append_new(rows, row);
    }
    return rows;
}

static json_t *coverage_to_json(const struct sp_coverage *coverage)
{
    return json_pack("{so si so so so so}", "surface", sp_json_text(coverage->surface), "bits",
                     coverage->bits, "funcs", sp_json_texts(coverage->funcs, SP_COVERAGE_SIDE),
                     "ops", sp_json_texts(coverage->ops, SP_COVERAGE_SIDE), "points",
                     grid_to_json(coverage->points), "wrong", grid_to_json(coverage->wrong));
}

json_t *sp_summary_to_json(const struct sp_summary *summary)
{
    static const struct sp_field fields[] = {
        SP_FIELD(struct sp_figure, label), SP_FIELD(struct sp_figure, value), {0}};
    if (summary->figures.count == 0 && !summary->is_of_suite)
        return NULL;
    json_t *figures = json_array();
    for (size_t i = 0; i < summary->figures.count; i++)
        json_array_append_new(figures, sp_json_encode(fields, &summary->figures.items[i]));
    if (!summary->is_of_suite)
        return json_pack("{so}", "figures", figures);
    json_t *findings = json_array(), *coverage = json_array();
    for (size_t i = 0; i < summary->findings.count; i++)
        json_array_append_new(findings, finding_to_json(&summary->findings.items[i]));
    for (size_t i = 0; i < summary->coverage.count; i++)
        json_array_append_new(coverage, coverage_to_json(&summary->coverage.items[i]));
    return json_pack("{so so so}", "figures", figures, "findings", findings, "coverage", coverage);
}

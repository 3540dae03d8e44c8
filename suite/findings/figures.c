/* What the sweeps of a run covered, summed from the results of their cases. */
#include "base/json.h"
#include "findings/summary.h"

#include "base/memory.h"
#include "findings/clue.h"
#include "sweep/tally.h"

#include <stdlib.h>
#include <string.h>

struct sum {
    const char *family, *surface; /* the report owns them */
    unsigned bits;
    struct coverage coverage;
};

struct sums {
    struct sum *items;
    size_t count, capacity;
};

/* One sum for each surface and depth, and for each family if `by_family`. */
static struct sums add_up(const struct sp_report *report, bool by_family)
{
    struct sums sums = {0};
    for (size_t i = 0; i < report->count; i++) {
        const json_t *sweep = json_object_get(report->results[i].details, "sweep");
        const char *family = by_family ? sp_json_get_text(sweep, "family") : "";
        const char *surface = sp_json_get_text(sweep, "surface");
        json_int_t bits = json_integer_value(json_object_get(sweep, "bits"));
        if (!sweep || bits < 0 || bits > SREF_MAX_BITS)
            continue;
        size_t at = 0;
        while (at < sums.count &&
               (strcmp(sums.items[at].family, family) != 0 ||
                strcmp(sums.items[at].surface, surface) != 0 || sums.items[at].bits != bits))
            at++;
        if (at == sums.count) {
            sums.items = sp_grow(sums.items, &sums.capacity, ++sums.count, sizeof *sums.items);
            sums.items[at] = (struct sum){.family = family, surface, (unsigned)bits};
        }
        coverage_add_json(&sums.items[at].coverage, json_object_get(sweep, "coverage"));
    }
    return sums;
}

static void add_figure(struct sp_summary *figures, const char *label, char *value)
{
    sp_summary_add_figure(figures, label, "%s", value);
    free(value);
}

static void add_count(struct sp_summary *figures, const char *label, const uint64_t counts[FACES],
                      uint64_t whole, const char *unit)
{
    if (counts[0] == counts[1])
        add_figure(figures, label,
                   sp_format("%s of %s %s, on each face", grouped(counts[0]).text,
                             grouped(whole).text, unit));
    else
        add_figure(figures, label,
                   sp_format("%s (front) and %s (back) of %s %s", grouped(counts[0]).text,
                             grouped(counts[1]).text, grouped(whole).text, unit));
}

static void add_family(struct sp_summary *figures, enum family family, const struct sum *sum)
{
    const struct coverage *coverage = &sum->coverage;
    uint64_t values = 1ULL << sum->bits, triples[FACES] = {0};
    char *label = sp_format("Sweep %s", sum->family);
    add_figure(figures, label,
               sp_format("%s, %u bit%s%s", sum->surface, sum->bits, sum->bits == 1 ? "" : "s",
                         sum->bits ? "" : " (no stencil buffer: every fragment must pass)"));
    free(label);
    if (!sum->bits)
        return;
    if (family == FAMILY_CROSS) {
        add_count(figures, "  cross", coverage->states, values * 2 * SREF_FUNC_COUNT * TRIPLES,
                  "states");
        add_count(figures, "  with all three ops reached and unhidden", coverage->telling,
                  coverage->states[0], "states");
        return;
    }
    if (family == FAMILY_WIDE)
        add_count(figures, "  func x op x mask", coverage->states,
                  values * SREF_FUNC_COUNT * SREF_OP_COUNT, "states");
    add_count(figures, "  compare", coverage->compare, SREF_FUNC_COUNT * values * values * values,
              "points");
    add_count(figures, "  update", coverage->update, (SREF_OP_COUNT - 1 + values) * values * values,
              "points");
    for (int i = 0; i < FACES * TRIPLES; i++)
        triples[i / TRIPLES] += coverage->triples[i / TRIPLES][i % TRIPLES];
    if (family == FAMILY_TWO_SIDED || family == FAMILY_SAMPLE)
        add_count(figures, "  routing", triples, TRIPLES, "triples");
}

static bool has_family(const struct sums *sums, enum family family)
{
    for (size_t i = 0; i < sums->count; i++)
        if (strcmp(sums->items[i].family, family_name(family)) == 0)
            return true;
    return false;
}

static void add_surfaces(struct sp_summary *figures, const struct sums *sums)
{
    for (unsigned bits = 0; bits <= SREF_MAX_BITS; bits++) {
        char *names = sp_copy_text(""),
             *label = sp_format("Surfaces swept at %u bit%s", bits, bits == 1 ? "" : "s");
        for (size_t i = 0; i < sums->count; i++) {
            const struct sum *sum = &sums->items[i];
            if (sum->bits != bits || strcmp(sum->family, family_name(FAMILY_SURFACE)) != 0)
                continue;
            char *longer = sp_format("%s%s%s", names, *names ? " " : "", sum->surface);
            free(names);
            names = longer;
        }
        if (*names)
            add_figure(figures, label, sp_copy_text(names));
        free(names);
        free(label);
    }
}

void summary_figures(struct sp_report *report)
{
    struct sums sums = add_up(report, true);
    struct sp_summary *figures = &report->summary;
    uint64_t fragments = 0, stalls = 0;
    for (int family = 0; family < FAMILY_COUNT; family++) {
        /* The samples add little to say, once every mask has had its case. */
        bool sample = family == FAMILY_SAMPLE || family == FAMILY_SAMPLE_ONE_SIDED;
        if (family == FAMILY_SURFACE || family == FAMILY_CONTEXT ||
            (sample && has_family(&sums, FAMILY_ONE_SIDED)))
            continue;
        for (size_t i = 0; i < sums.count; i++)
            if (strcmp(sums.items[i].family, family_name((enum family)family)) == 0)
                add_family(figures, (enum family)family, &sums.items[i]);
    }
    add_surfaces(figures, &sums);
    for (size_t i = 0; i < sums.count * SREF_FUNC_COUNT * SREF_OP_COUNT; i++)
        fragments += sums.items[i / 64].coverage.fragments[i / 8 % 8][i % 8];
    for (size_t i = 0; i < report->count; i++)
        stalls +=
            (uint64_t)json_integer_value(json_object_get(report->results[i].details, "stalls"));
    if (fragments)
        add_figure(figures, "Fragments checked by sweeps", sp_copy_text(grouped(fragments).text));
    add_figure(figures, "Read-backs", sp_copy_text(grouped(stalls).text));
    free(sums.items);
}

void summary_coverage(struct sp_report *report)
{
    struct sums sums = add_up(report, false);
    for (size_t i = 0; i < sums.count; i++) {
        const struct sum *sum = &sums.items[i];
        struct sp_coverage *map = SP_APPEND(&report->summary.coverage);
        map->surface = sp_copy_text(sum->surface);
        map->bits = sum->bits;
        for (int k = 0; k < SP_COVERAGE_SIDE; k++) {
            map->funcs[k] = sref_func_name((enum sref_func)k);
            map->ops[k] = sref_op_name((enum sref_op)k);
        }
        memcpy(map->points, sum->coverage.fragments, sizeof map->points);
        memcpy(map->wrong, sum->coverage.wrong, sizeof map->wrong);
    }
    free(sums.items);
}

/* What the sweeps of a run covered, summed from the results of their cases. */
#include "parent/findings/summary.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct grouped grouped(uint64_t number)
{
    struct grouped result = {""};
    char digits[24], *next = result.text;
    int count = snprintf(digits, sizeof digits, "%" PRIu64, number);
    for (int i = 0; i < count; i++) {
        if (i && (count - i) % 3 == 0)
            *next++ = ',';
        *next++ = digits[i];
    }
    return result;
}

struct sums {
    struct sweep_details *items;
    size_t count, capacity;
};

/* One sum for each surface and number of bits, and for each family if `by_family`. */
static struct sums add_up(const struct summary_input *input, bool by_family)
{
    struct sums sums = {0};
    for (size_t i = 0; i < input->report->count; i++) {
        const struct sweep_details *sweep = &input->details[i].sweep;
        size_t at = 0;
        if (!sweep->present)
            continue;
        while (at < sums.count && ((by_family && sums.items[at].family != sweep->family) ||
                                   strcmp(sums.items[at].surface, sweep->surface) != 0 ||
                                   sums.items[at].bits != sweep->bits))
            at++;
        if (at == sums.count)
            *SP_APPEND(&sums) = *sweep;
        else
            coverage_add(&sums.items[at].coverage, &sweep->coverage);
    }
    return sums;
}

static void add_count(struct sp_summary *summary, const char *label, const uint64_t counts[FACES],
                      uint64_t whole, const char *unit)
{
    if (counts[0] == counts[1])
        sp_summary_add_figure(summary, label, "%s of %s %s, on each face", grouped(counts[0]).text,
                              grouped(whole).text, unit);
    else
        sp_summary_add_figure(summary, label, "%s (front) and %s (back) of %s %s",
                              grouped(counts[0]).text, grouped(counts[1]).text, grouped(whole).text,
                              unit);
}

static void add_family(struct sp_summary *summary, const struct sweep_details *sum)
{
    const struct coverage *coverage = &sum->coverage;
    uint64_t values = 1ULL << sum->bits, triples[FACES] = {0};
    char *label = sp_format("Sweep %s", family_name(sum->family));
    sp_summary_add_figure(summary, label, "%s, %u bit%s%s", sum->surface, sum->bits,
                          sum->bits == 1 ? "" : "s",
                          sum->bits ? "" : " (no stencil buffer: every fragment must pass)");
    free(label);
    if (!sum->bits)
        return;
    if (sum->family == FAMILY_CROSS) {
        add_count(summary, "  cross", coverage->states, values * 2 * SREF_FUNC_COUNT * TRIPLES,
                  "states");
        add_count(summary, "  with all three ops reached and visible", coverage->triple_states,
                  coverage->states[0], "states");
        return;
    }
    if (sum->family == FAMILY_WIDE)
        add_count(summary, "  func x op x mask", coverage->states,
                  values * SREF_FUNC_COUNT * SREF_OP_COUNT, "states");
    add_count(summary, "  compare", coverage->compare, SREF_FUNC_COUNT * values * values * values,
              "points");
    add_count(summary, "  update", coverage->update, (SREF_OP_COUNT - 1 + values) * values * values,
              "points");
    for (int i = 0; i < FACES * TRIPLES; i++)
        triples[i / TRIPLES] += coverage->triples[i / TRIPLES][i % TRIPLES];
    if (sum->family == FAMILY_TWO_SIDED || sum->family == FAMILY_SAMPLE)
        add_count(summary, "  routing", triples, TRIPLES, "triples");
}

static void add_surfaces(struct sp_summary *summary, const struct sums *sums)
{
    for (unsigned bits = 0; bits <= SREF_MAX_BITS; bits++) {
        char *names = NULL,
             *label = sp_format("Surfaces swept at %u bit%s", bits, bits == 1 ? "" : "s");
        for (size_t i = 0; i < sums->count; i++)
            if (sums->items[i].bits == bits && sums->items[i].family == FAMILY_SURFACE)
                sp_text_append(&names, "%s%s", names ? " " : "", sums->items[i].surface);
        if (names)
            sp_summary_add_figure(summary, label, "%s", names);
        free(names);
        free(label);
    }
}

void summary_add_figures(const struct summary_input *input)
{
    struct sums sums = add_up(input, true);
    struct sp_summary *summary = &input->report->summary;
    uint64_t fragments = 0, read_backs = 0;
    unsigned omitted = 1U << FAMILY_SURFACE | 1U << FAMILY_CONTEXT;
    for (enum sweep_family family = 0; family < FAMILY_COUNT; family++) {
        for (size_t i = 0; i < sums.count && !(omitted >> family & 1); i++) {
            if (sums.items[i].family != family)
                continue;
            add_family(summary, &sums.items[i]);
            /* The samples, which come later, say nothing new once every mask has had its case. */
            if (family == FAMILY_ONE_SIDED)
                omitted |= 1U << FAMILY_SAMPLE | 1U << FAMILY_SAMPLE_ONE_SIDED;
        }
    }
    add_surfaces(summary, &sums);
    for (size_t i = 0; i < sums.count * SREF_FUNC_COUNT * SREF_OP_COUNT; i++)
        fragments += sums.items[i / 64].coverage.fragments[i / 8 % 8][i % 8];
    for (size_t i = 0; i < input->report->count; i++)
        read_backs += input->details[i].read_backs;
    if (fragments)
        sp_summary_add_figure(summary, "Fragments checked by sweeps", "%s",
                              grouped(fragments).text);
    sp_summary_add_figure(summary, "Read-backs", "%s", grouped(read_backs).text);
    free(sums.items);
}

void summary_add_coverage(const struct summary_input *input)
{
    struct sums sums = add_up(input, false);
    for (size_t i = 0; i < sums.count; i++) {
        const struct sweep_details *sum = &sums.items[i];
        struct sp_coverage *map = SP_APPEND(&input->report->summary.coverage);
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

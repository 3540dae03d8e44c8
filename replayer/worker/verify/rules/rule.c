#include "worker/verify/rules/rule.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* The values that a pixel may hold. Its `free_bits` may be anything. */
struct pixel_rule {
    const uint16_t *values;
    size_t count;
    uint32_t free_bits;
    enum check_strength strength;
    bool reached;
    uint16_t own_values[PLANE_COUNT + 1];
};

bool rule_fragments(const struct stencil_rule *rule, const struct pixel_span *span,
                    struct fragments *fragments)
{
    *fragments = (struct fragments){0};
    if (!span->inside)
        return true;
    if (rule->kind != RULE_COUNTED_DRAW)
        return false;
    const unsigned *planes = span->planes;
    unsigned passing = planes[PLANE_PASSING];
    unsigned all = rule->planes[PLANE_ALL] ? planes[PLANE_ALL] : passing;
    unsigned front_passing = passing;
    unsigned front = all;
    if (rule->planes[PLANE_FRONT_PASSING]) {
        front_passing = planes[PLANE_FRONT_PASSING];
        front = rule->planes[PLANE_FRONT_ALL] ? planes[PLANE_FRONT_ALL] : front_passing;
    }
    if (all == sref_max(rule->cache->state.bits) || front_passing > front ||
        front_passing > passing || front - front_passing + passing > all)
        return false;
    *fragments =
        (struct fragments){{{front - front_passing, front_passing},
                            {all - front - (passing - front_passing), passing - front_passing}}};
    return true;
}

const struct allowed_values *rule_allowed_values(const struct stencil_rule *rule,
                                                 const struct pixel_span *span)
{
    struct fragments fragments;
    bool known = rule_fragments(rule, span, &fragments);
    return allowed_values_find(rule->cache, span->before, known ? &fragments : NULL);
}

static void allow(struct pixel_rule *allowed, uint32_t value)
{
    for (size_t i = 0; i < allowed->count; i++) {
        if (allowed->own_values[i] == value)
            return;
    }
    allowed->own_values[allowed->count++] = (uint16_t)value;
}

static void find_allowed(const struct stencil_rule *rule, const struct pixel_span *span,
                         unsigned bits, struct pixel_rule *allowed)
{
    *allowed = (struct pixel_rule){.values = allowed->own_values};
    bool no_fragments =
        rule->kind == RULE_COUNTED_DRAW && !(span->planes[PLANE_PASSING] | span->planes[PLANE_ALL]);
    if (!span->inside || rule->kind == RULE_UNCHANGED || no_fragments) {
        allow(allowed, span->before);
    } else if (rule->kind == RULE_COUNTED_DRAW || rule->kind == RULE_UNCOUNTED_DRAW) {
        const struct allowed_values *possible = rule_allowed_values(rule, span);
        allowed->values = possible->values;
        allowed->count = possible->count;
        allowed->reached = rule->kind == RULE_COUNTED_DRAW;
        if (possible->count > 1)
            allowed->strength = possible->counted ? STRENGTH_BOUNDED : STRENGTH_WEAK;
    } else if (rule->kind == RULE_ANY_VALUE || span->unknown) {
        allow(allowed, span->before);
        allowed->free_bits = rule->write_mask & sref_max(bits);
        allowed->strength = allowed->free_bits ? STRENGTH_WEAK : STRENGTH_EXACT;
    } else {
        for (int i = 0; i < PLANE_COUNT && (i == 0 || rule->planes[i]); i++) {
            uint32_t value = rule->planes[i] ? span->planes[i] : rule->value;
            allow(allowed, sref_clear(bits, (int32_t)value, rule->write_mask, span->before));
        }
        if (rule->optional)
            allow(allowed, span->before);
        allowed->reached = true;
        allowed->strength = allowed->count > 1 ? STRENGTH_BOUNDED : STRENGTH_EXACT;
    }
}

static bool is_allowed(const struct pixel_rule *allowed, unsigned value)
{
    for (size_t i = 0; i < allowed->count; i++) {
        if (!((allowed->values[i] ^ value) & ~allowed->free_bits))
            return true;
    }
    return false;
}

struct rule_pass {
    const struct stencil_rule *rule;
    unsigned bits;
    struct rule_result result;
    struct sp_image *expected; /* may be NULL */
};

static void check_span(void *user, const struct pixel_span *span)
{
    struct rule_pass *pass = user;
    struct rule_result *result = &pass->result;
    struct pixel_rule allowed;
    find_allowed(pass->rule, span, pass->bits, &allowed);
    if (allowed.strength > result->strength)
        result->strength = allowed.strength;
    if (allowed.reached || span->before != span->after)
        result->pixels[allowed.strength] += (uint64_t)span->length;
    if (is_allowed(&allowed, span->after))
        return;
    if (result->wrong == 0)
        result->first_wrong = *span;
    result->wrong += (uint64_t)span->length;
    box_include(&result->wrong_box, span);
    for (int i = 0; pass->expected && i < span->length; i++)
        sp_image_set(pass->expected, (size_t)span->y * pass->expected->width + span->x + i,
                     (allowed.values[0] & ~allowed.free_bits) | (span->after & allowed.free_bits));
}

struct rule_result rule_check(const struct stencil_rule *rule, const struct sp_image *before,
                              const struct sp_image *after)
{
    struct rule_pass pass = {rule, (unsigned)before->bits, .expected = NULL};
    rule_walk(rule, before, after, check_span, &pass);
    return pass.result;
}

struct rule_result rule_check_unchanged(const struct sp_image *before, const struct sp_image *after)
{
    return rule_check(&(struct stencil_rule){.kind = RULE_UNCHANGED}, before, after);
}

static void mark_span(void *user, const struct pixel_span *span)
{
    const struct rule_pass *pass = user;
    struct sp_image *marks = pass->expected;
    struct pixel_rule allowed;
    find_allowed(pass->rule, span, pass->bits, &allowed);
    if (allowed.strength == STRENGTH_BOUNDED)
        memset(marks->pixels + (size_t)span->y * marks->width + span->x, 1, (size_t)span->length);
}

void rule_mark_bounded(const struct stencil_rule *rule, const struct sp_image *before,
                       struct sp_image *marks)
{
    struct rule_pass pass = {rule, (unsigned)before->bits, .expected = marks};
    rule_walk(rule, before, before, mark_span, &pass);
}

bool rule_expect(const struct stencil_rule *rule, const struct sp_image *before,
                 const struct sp_image *after, struct sp_image *expected)
{
    struct rule_pass pass = {rule, (unsigned)before->bits, .expected = expected};
    if (!sp_image_copy(expected, after))
        return false;
    rule_walk(rule, before, after, check_span, &pass);
    return true;
}

char *rule_describe_expected(const struct stencil_rule *rule, const struct pixel_span *span,
                             int bits)
{
    enum { MAX_SHOWN = 8 };
    struct pixel_rule allowed;
    find_allowed(rule, span, (unsigned)bits, &allowed);
    if (allowed.free_bits)
        return sp_format("0x%02x in the write-protected bits 0x%02x",
                         allowed.values[0] & ~allowed.free_bits,
                         sref_max((unsigned)bits) & ~allowed.free_bits);
    char *text = NULL;
    for (size_t i = 0; i < allowed.count && i < MAX_SHOWN; i++)
        sp_text_append(&text, "%s%u", i ? " or " : "", allowed.values[i]);
    if (allowed.count > MAX_SHOWN)
        sp_text_append(&text, " or one of %zu more", allowed.count - MAX_SHOWN);
    return text;
}

char *rule_describe_fragments(const struct stencil_rule *rule, const struct pixel_span *span)
{
    struct fragments fragments;
    if (!span->inside)
        return sp_copy_text("none: the pixel is outside what the call may touch");
    if (rule->kind == RULE_UNCHANGED)
        return sp_copy_text("none that may write stencil");
    if (rule->kind == RULE_STORE || rule->kind == RULE_ANY_VALUE)
        return sp_copy_text("none: the call stores values");
    if (!rule_fragments(rule, span, &fragments))
        return sp_copy_text("not counted");
    char *text = NULL;
    for (int back = 0; back < 2; back++) {
        const char *facing = !rule->planes[PLANE_FRONT_PASSING] ? ""
                             : back                             ? " back-facing"
                                                                : " front-facing";
        for (int passes = 1; passes >= 0; passes--) {
            if (fragments.counts[back][passes])
                sp_text_append(&text, "%s%u%s %s depth", text ? ", " : "",
                               fragments.counts[back][passes], facing,
                               passes ? "passing" : "failing");
        }
    }
    return text ? text : sp_copy_text(rule->planes[PLANE_ALL] ? "none" : "none passing depth");
}

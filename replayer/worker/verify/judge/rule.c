#include "worker/verify/judge/rule.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* The values that a pixel may hold, but for `free_bits`, which may be anything. */
struct allowed {
    const uint16_t *values;
    size_t count;
    uint32_t free_bits;
    enum rigour rigour;
    bool reached;
    uint16_t own_values[PLANE_COUNT + 1];
};

bool rule_fragments(const struct stencil_rule *rule, const struct stretch *stretch,
                    struct fragments *fragments)
{
    *fragments = (struct fragments){0};
    if (!stretch->inside)
        return true;
    if (rule->kind != RULE_COUNTED_DRAW)
        return false;
    const unsigned *planes = stretch->planes;
    unsigned passing = planes[PLANE_PASSING];
    unsigned all = rule->planes[PLANE_ALL] ? planes[PLANE_ALL] : passing;
    unsigned front_passing = passing;
    unsigned front = all;
    if (rule->planes[PLANE_FRONT_PASSING]) {
        front_passing = planes[PLANE_FRONT_PASSING];
        front = rule->planes[PLANE_FRONT_ALL] ? planes[PLANE_FRONT_ALL] : front_passing;
    }
    if (all == sref_max(rule->fates->state.bits) || front_passing > front ||
        front_passing > passing || front - front_passing + passing > all)
        return false;
    *fragments =
        (struct fragments){{{front - front_passing, front_passing},
                            {all - front - (passing - front_passing), passing - front_passing}}};
    return true;
}

const struct fate *rule_fate(const struct stencil_rule *rule, const struct stretch *stretch)
{
    struct fragments fragments;
    bool known = rule_fragments(rule, stretch, &fragments);
    return fates_find(rule->fates, stretch->before, known ? &fragments : NULL);
}

static void allow(struct allowed *allowed, uint32_t value)
{
    for (size_t i = 0; i < allowed->count; i++) {
        if (allowed->own_values[i] == value)
            return;
    }
    allowed->own_values[allowed->count++] = (uint16_t)value;
}

static void find_allowed(const struct stencil_rule *rule, const struct stretch *stretch,
                         unsigned bits, struct allowed *allowed)
{
    *allowed = (struct allowed){.values = allowed->own_values};
    bool no_fragments = rule->kind == RULE_COUNTED_DRAW &&
                        !(stretch->planes[PLANE_PASSING] | stretch->planes[PLANE_ALL]);
    if (!stretch->inside || rule->kind == RULE_UNCHANGED || no_fragments) {
        allow(allowed, stretch->before);
    } else if (rule->kind == RULE_COUNTED_DRAW || rule->kind == RULE_UNCOUNTED_DRAW) {
        const struct fate *fate = rule_fate(rule, stretch);
        allowed->values = fate->values;
        allowed->count = fate->count;
        allowed->reached = rule->kind == RULE_COUNTED_DRAW;
        if (fate->count > 1)
            allowed->rigour = fate->counted ? RIGOUR_BOUNDED : RIGOUR_UNCHECKED;
    } else if (rule->kind == RULE_OPEN || stretch->unknown) {
        allow(allowed, stretch->before);
        allowed->free_bits = rule->write_mask & sref_max(bits);
        allowed->rigour = allowed->free_bits ? RIGOUR_UNCHECKED : RIGOUR_EXACT;
    } else {
        for (int i = 0; i < PLANE_COUNT && (i == 0 || rule->planes[i]); i++) {
            uint32_t value = rule->planes[i] ? stretch->planes[i] : rule->value;
            allow(allowed, sref_clear(bits, (int32_t)value, rule->write_mask, stretch->before));
        }
        if (rule->optional)
            allow(allowed, stretch->before);
        allowed->reached = true;
        allowed->rigour = allowed->count > 1 ? RIGOUR_BOUNDED : RIGOUR_EXACT;
    }
}

static bool is_allowed(const struct allowed *allowed, unsigned value)
{
    for (size_t i = 0; i < allowed->count; i++) {
        if (!((allowed->values[i] ^ value) & ~allowed->free_bits))
            return true;
    }
    return false;
}

struct pass {
    const struct stencil_rule *rule;
    unsigned bits;
    struct judgement *judgement;
    struct sp_image *expected; /* may be NULL */
};

static void judge_stretch(void *user, const struct stretch *stretch)
{
    const struct pass *pass = user;
    struct judgement *judgement = pass->judgement;
    struct allowed allowed;
    find_allowed(pass->rule, stretch, pass->bits, &allowed);
    if (allowed.rigour > judgement->rigour)
        judgement->rigour = allowed.rigour;
    if (allowed.reached || stretch->before != stretch->after)
        judgement->pixels[allowed.rigour] += (uint64_t)stretch->length;
    if (is_allowed(&allowed, stretch->after))
        return;
    if (judgement->wrong == 0)
        judgement->first_wrong = *stretch;
    judgement->wrong += (uint64_t)stretch->length;
    box_include(&judgement->wrong_box, stretch);
    for (int i = 0; pass->expected && i < stretch->length; i++)
        sp_image_set(pass->expected, (size_t)stretch->y * pass->expected->width + stretch->x + i,
                     (allowed.values[0] & ~allowed.free_bits) |
                         (stretch->after & allowed.free_bits));
}

void rule_judge(const struct stencil_rule *rule, const struct sp_image *before,
                const struct sp_image *after, struct judgement *judgement)
{
    *judgement = (struct judgement){0};
    struct pass pass = {rule, (unsigned)before->bits, judgement, NULL};
    rule_walk(rule, before, after, judge_stretch, &pass);
}

static void mark_stretch(void *user, const struct stretch *stretch)
{
    const struct pass *pass = user;
    struct sp_image *marks = pass->expected;
    struct allowed allowed;
    find_allowed(pass->rule, stretch, pass->bits, &allowed);
    if (allowed.rigour == RIGOUR_BOUNDED)
        memset(marks->pixels + (size_t)stretch->y * marks->width + stretch->x, 1,
               (size_t)stretch->length);
}

void rule_mark_bounded(const struct stencil_rule *rule, const struct sp_image *before,
                       struct sp_image *marks)
{
    struct pass pass = {rule, (unsigned)before->bits, NULL, marks};
    rule_walk(rule, before, before, mark_stretch, &pass);
}

bool rule_expect(const struct stencil_rule *rule, const struct sp_image *before,
                 const struct sp_image *after, struct sp_image *expected)
{
    struct judgement unused = {0};
    struct pass pass = {rule, (unsigned)before->bits, &unused, expected};
    if (!sp_image_copy(expected, after))
        return false;
    rule_walk(rule, before, after, judge_stretch, &pass);
    return true;
}

/* Frees `text`. */
static char *extend(char *text, const char *separator, char *more)
{
    char *longer = sp_format("%s%s%s", text, *text ? separator : "", more);
    free(text);
    free(more);
    return longer;
}

char *rule_describe_expected(const struct stencil_rule *rule, const struct stretch *stretch,
                             int bits)
{
    enum { MAX_SHOWN = 8 };
    struct allowed allowed;
    find_allowed(rule, stretch, (unsigned)bits, &allowed);
    if (allowed.free_bits)
        return sp_format("0x%02x in the write-protected bits 0x%02x",
                         allowed.values[0] & ~allowed.free_bits,
                         sref_max((unsigned)bits) & ~allowed.free_bits);
    char *text = sp_copy_text("");
    for (size_t i = 0; i < allowed.count && i < MAX_SHOWN; i++)
        text = extend(text, " or ", sp_format("%u", allowed.values[i]));
    if (allowed.count > MAX_SHOWN)
        text = extend(text, " or ", sp_format("one of %zu more", allowed.count - MAX_SHOWN));
    return text;
}

char *rule_describe_fragments(const struct stencil_rule *rule, const struct stretch *stretch)
{
    struct fragments fragments;
    if (!stretch->inside)
        return sp_copy_text("none: the pixel is outside what the call may touch");
    if (rule->kind == RULE_UNCHANGED)
        return sp_copy_text("none that may write stencil");
    if (rule->kind == RULE_STORE || rule->kind == RULE_OPEN)
        return sp_copy_text("none: the call stores values");
    if (!rule_fragments(rule, stretch, &fragments))
        return sp_copy_text("not counted");
    char *text = sp_copy_text("");
    for (int back = 0; back < 2; back++) {
        const char *facing = !rule->planes[PLANE_FRONT_PASSING] ? ""
                             : back                             ? " back-facing"
                                                                : " front-facing";
        for (int passes = 1; passes >= 0; passes--) {
            if (fragments.counts[back][passes])
                text = extend(text, ", ",
                              sp_format("%u%s %s depth", fragments.counts[back][passes], facing,
                                        passes ? "passing" : "failing"));
        }
    }
    return *text ? text
                 : extend(text, "",
                          sp_copy_text(rule->planes[PLANE_ALL] ? "none" : "none passing depth"));
}

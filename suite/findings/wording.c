/* Clues in words. */
#include "findings/clue.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

struct line {
    char text[1024];
};

/* Puts the separator first, unless the line is empty. */
SP_PRINTF(3) static void append(struct line *line, const char *separator, const char *format, ...)
{
    size_t used = strlen(line->text);
    if (used)
        snprintf(line->text + used, sizeof line->text - used, "%s", separator);
    used = strlen(line->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line->text + used, sizeof line->text - used, format, arguments);
    va_end(arguments);
}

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

static bool single(const struct clue *clue, enum trait trait)
{
    return clue->any[trait] == clue->all[trait];
}

/* The funcs or ops, if there are few enough to be worth naming; otherwise nothing. */
static struct line names(const struct clue *clue, enum trait trait)
{
    struct line line = {""};
    uint32_t set = clue->any[trait] & 0xff;
    for (int i = 0; i < 8 && __builtin_popcount(set) <= 4; i++)
        if (set >> i & 1)
            append(&line, set >> i == 1 ? " and " : ", ", "%s",
                   trait == TRAIT_FUNC ? sref_func_name((enum sref_func)i)
                                       : sref_op_name((enum sref_op)i));
    return line;
}

static const char *slot_name(const struct clue *clue)
{
    uint32_t set = clue->any[TRAIT_OUTCOME];
    return sref_outcome_name(set & 1 ? SREF_SFAIL : set & 2 ? SREF_DPFAIL : SREF_DPPASS);
}

static void append_triple(struct line *line, const char *separator, const struct clue *clue)
{
    struct sref_face state;
    triple_set(&state, (int)(clue->all[TRAIT_TRIPLE] % TRIPLES));
    append(line, separator, "ops %s/%s/%s", sref_op_name(state.ops[0]), sref_op_name(state.ops[1]),
           sref_op_name(state.ops[2]));
}

static void describe_update(struct line *line, const struct clue *clue, bool by_slot)
{
    struct line ops = names(clue, TRAIT_OP);
    by_slot |= single(clue, TRAIT_OUTCOME) &&
               (single(clue, TRAIT_TRIPLE) || !single(clue, TRAIT_WRITE_MASK));
    if (*ops.text)
        append(line, "", "%s", ops.text);
    if (by_slot)
        append(line, " as ", "the %s op", slot_name(clue));
    if (!*line->text)
        append(line, "", "updates");
    if (single(clue, TRAIT_TRIPLE))
        append_triple(line, " of ", clue);
    if (single(clue, TRAIT_FUNC))
        append(line, " ", "under %s", names(clue, TRAIT_FUNC).text);
    if (single(clue, TRAIT_WRITE_MASK))
        append(line, " ", "with write mask 0x%02x", clue->all[TRAIT_WRITE_MASK]);
    if (single(clue, TRAIT_REF))
        append(line, " ", "at ref %u", clue->all[TRAIT_REF]);
}

static void describe_compare(struct line *line, const struct clue *clue, const char *otherwise)
{
    struct line funcs = names(clue, TRAIT_FUNC);
    append(line, "", "%s", *funcs.text ? funcs.text : otherwise);
    if (single(clue, TRAIT_VALUE_MASK))
        append(line, " ", "with value mask 0x%02x", clue->all[TRAIT_VALUE_MASK]);
    if (single(clue, TRAIT_REF))
        append(line, " ", "at ref %u", clue->all[TRAIT_REF]);
}

char *clue_title(const struct clue *clue, const char *surfaces)
{
    int hypothesis = clue_hypothesis(clue);
    bool survival_wrong = clue->any[TRAIT_SURVIVAL_WRONG] & 2;
    enum subject subject = hypothesis >= 0 ? hypothesis_subject(hypothesis) : SUBJECT_ANY;
    struct line line = {""};
    if (subject == SUBJECT_OP || subject == SUBJECT_SLOT ||
        (subject == SUBJECT_ANY && !survival_wrong))
        describe_update(&line, clue, subject == SUBJECT_SLOT);
    else
        describe_compare(&line, clue, subject == SUBJECT_COMPARE ? "comparisons" : "draws");
    if (single(clue, TRAIT_FACE))
        append(&line, ", ", "%s faces only", clue->all[TRAIT_FACE] & 1 ? "front" : "back");
    if (surfaces)
        append(&line, ", ", "on %s", surfaces);
    char *instead = hypothesis >= 0  ? hypothesis_text(hypothesis)
                    : survival_wrong ? sp_copy_text("the wrong fragments survive")
                                     : sp_copy_text("wrong values are written");
    char *title = sp_format("%s: %s", line.text, instead);
    free(instead);
    return title;
}

static void append_number(struct line *line, const struct clue *clue, enum trait trait,
                          const char *name)
{
    uint32_t set = clue->all[trait], clear = ~clue->any[trait] & sref_max(clue->example.bits);
    if (single(clue, trait)) {
        append(line, "; ", "%s 0x%02x", name, set);
        return;
    }
    if (set)
        append(line, "; ", "%s has bits 0x%02x set", name, set);
    if (clear)
        append(line, "; ", "%s has bits 0x%02x clear", name, clear);
}

char *clue_common_text(const struct clue *clue)
{
    struct line line = {""}, funcs = names(clue, TRAIT_FUNC), ops = names(clue, TRAIT_OP);
    if (single(clue, TRAIT_FACE))
        append(&line, "; ", "%s face", clue->all[TRAIT_FACE] & 1 ? "front" : "back");
    if (*funcs.text)
        append(&line, "; ", "func %s", funcs.text);
    if (*ops.text)
        append(&line, "; ", "op %s", ops.text);
    if (single(clue, TRAIT_OUTCOME))
        append(&line, "; ", "outcome %s", slot_name(clue));
    if (single(clue, TRAIT_TRIPLE))
        append_triple(&line, "; ", clue);
    append_number(&line, clue, TRAIT_VALUE_MASK, "value mask");
    append_number(&line, clue, TRAIT_WRITE_MASK, "write mask");
    append_number(&line, clue, TRAIT_REF, "ref");
    append_number(&line, clue, TRAIT_STORED, "stored value");
    if (single(clue, TRAIT_ONE_SIDED))
        append(&line, "; ", "%s-sided state", clue->all[TRAIT_ONE_SIDED] & 1 ? "two" : "one");
    if (single(clue, TRAIT_DEPTH_TEST))
        append(&line, "; ", "depth test %s", clue->all[TRAIT_DEPTH_TEST] & 1 ? "off" : "on");
    if (clue->any[TRAIT_SURVIVAL_WRONG] == 1)
        append(&line, "; ", "the right fragments survive");
    return sp_copy_text(*line.text ? line.text : "nothing");
}

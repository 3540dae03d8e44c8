/* Failure signatures, points and stencil states, as text for the user. */
#include "diagnosis/signature.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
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

static bool single(const struct signature *signature, enum trait trait)
{
    return signature->any[trait] == signature->all[trait];
}

/* The funcs or ops, if there are few enough to be worth naming; otherwise nothing. */
static struct line names(const struct signature *signature, enum trait trait)
{
    struct line line = {""};
    uint32_t set = signature->any[trait] & 0xff;
    for (int i = 0; i < 8 && __builtin_popcount(set) <= 4; i++)
        if (set >> i & 1)
            append(&line, set >> i == 1 ? " and " : ", ", "%s",
                   trait == TRAIT_FUNC ? sref_func_name((enum sref_func)i)
                                       : sref_op_name((enum sref_op)i));
    return line;
}

static const char *slot_name(const struct signature *signature)
{
    uint32_t set = signature->any[TRAIT_OUTCOME];
    return sref_outcome_name(set & 1 ? SREF_SFAIL : set & 2 ? SREF_DPFAIL : SREF_DPPASS);
}

static void append_triple(struct line *line, const char *separator,
                          const struct signature *signature)
{
    struct sref_face state;
    triple_set(&state, (int)(signature->all[TRAIT_TRIPLE] % TRIPLES));
    append(line, separator, "ops %s/%s/%s", sref_op_name(state.ops[0]), sref_op_name(state.ops[1]),
           sref_op_name(state.ops[2]));
}

static void describe_update(struct line *line, const struct signature *signature, bool by_slot)
{
    struct line ops = names(signature, TRAIT_OP);
    by_slot |= single(signature, TRAIT_OUTCOME) &&
               (single(signature, TRAIT_TRIPLE) || !single(signature, TRAIT_WRITE_MASK));
    if (*ops.text)
        append(line, "", "%s", ops.text);
    if (by_slot)
        append(line, " as ", "the %s op", slot_name(signature));
    if (!*line->text)
        append(line, "", "updates");
    if (single(signature, TRAIT_TRIPLE))
        append_triple(line, " of ", signature);
    if (single(signature, TRAIT_FUNC))
        append(line, " ", "under %s", names(signature, TRAIT_FUNC).text);
    if (single(signature, TRAIT_WRITE_MASK))
        append(line, " ", "with write mask 0x%02x", signature->all[TRAIT_WRITE_MASK]);
    if (single(signature, TRAIT_REF))
        append(line, " ", "at ref %u", signature->all[TRAIT_REF]);
}

static void describe_compare(struct line *line, const struct signature *signature,
                             const char *otherwise)
{
    struct line funcs = names(signature, TRAIT_FUNC);
    append(line, "", "%s", *funcs.text ? funcs.text : otherwise);
    if (single(signature, TRAIT_VALUE_MASK))
        append(line, " ", "with value mask 0x%02x", signature->all[TRAIT_VALUE_MASK]);
    if (single(signature, TRAIT_REF))
        append(line, " ", "at ref %u", signature->all[TRAIT_REF]);
}

char *signature_title(const struct signature *signature, const char *surfaces)
{
    int hypothesis = signature_hypothesis(signature);
    bool pass_wrong = signature->any[TRAIT_PASS_WRONG] & 2;
    enum subject subject = hypothesis >= 0 ? hypothesis_subject(hypothesis) : SUBJECT_ANY;
    struct line line = {""};
    if (subject == SUBJECT_OP || subject == SUBJECT_SLOT || (subject == SUBJECT_ANY && !pass_wrong))
        describe_update(&line, signature, subject == SUBJECT_SLOT);
    else
        describe_compare(&line, signature, subject == SUBJECT_COMPARE ? "comparisons" : "draws");
    if (single(signature, TRAIT_FACE))
        append(&line, ", ", "%s faces only", signature->all[TRAIT_FACE] & 1 ? "front" : "back");
    if (surfaces)
        append(&line, ", ", "on %s", surfaces);
    char *instead = hypothesis >= 0 ? hypothesis_text(hypothesis)
                    : pass_wrong    ? sp_copy_text("the wrong fragments pass")
                                    : sp_copy_text("wrong values are written");
    char *title = sp_format("%s: %s", line.text, instead);
    free(instead);
    return title;
}

static void append_number(struct line *line, const struct signature *signature, enum trait trait,
                          const char *name)
{
    uint32_t set = signature->all[trait],
             clear = ~signature->any[trait] & sref_max(signature->example.bits);
    if (single(signature, trait)) {
        append(line, "; ", "%s 0x%02x", name, set);
        return;
    }
    if (set)
        append(line, "; ", "%s has bits 0x%02x set", name, set);
    if (clear)
        append(line, "; ", "%s has bits 0x%02x clear", name, clear);
}

char *signature_common_text(const struct signature *signature)
{
    struct line line = {""}, funcs = names(signature, TRAIT_FUNC), ops = names(signature, TRAIT_OP);
    if (single(signature, TRAIT_FACE))
        append(&line, "; ", "%s face", signature->all[TRAIT_FACE] & 1 ? "front" : "back");
    if (*funcs.text)
        append(&line, "; ", "func %s", funcs.text);
    if (*ops.text)
        append(&line, "; ", "op %s", ops.text);
    if (single(signature, TRAIT_OUTCOME))
        append(&line, "; ", "outcome %s", slot_name(signature));
    if (single(signature, TRAIT_TRIPLE))
        append_triple(&line, "; ", signature);
    append_number(&line, signature, TRAIT_VALUE_MASK, "value mask");
    append_number(&line, signature, TRAIT_WRITE_MASK, "write mask");
    append_number(&line, signature, TRAIT_REF, "ref");
    append_number(&line, signature, TRAIT_STORED, "stored value");
    if (single(signature, TRAIT_ONE_SIDED))
        append(&line, "; ", "%s-sided state", signature->all[TRAIT_ONE_SIDED] & 1 ? "two" : "one");
    if (single(signature, TRAIT_DEPTH_TEST))
        append(&line, "; ", "depth test %s", signature->all[TRAIT_DEPTH_TEST] & 1 ? "off" : "on");
    if (signature->any[TRAIT_PASS_WRONG] == 1)
        append(&line, "; ", "the right fragments pass");
    return sp_copy_text(*line.text ? line.text : "nothing");
}

struct short_text face_text(const struct sref_face *face)
{
    struct short_text result;
    snprintf(result.text, sizeof result.text,
             "%s ref %d value mask 0x%02x, ops %s/%s/%s write mask 0x%02x",
             sref_func_name(face->func), face->ref, face->value_mask, sref_op_name(face->ops[0]),
             sref_op_name(face->ops[1]), sref_op_name(face->ops[2]), face->write_mask);
    return result;
}

char *point_text(const struct point *point)
{
    const struct sref_face *state = &point->faces[point->face];
    struct sref_result expected =
        sref_fragment(point->bits, state, point->stored, point->depth_passes);
    return sp_format("state:    %s face, %s\n"
                     "on:       %s, %u bits, %s, depth test %s\n"
                     "stored:   0x%02x\n"
                     "expected: 0x%02x (%s: %s), fragment %s\n"
                     "actual:   0x%02x, fragment %s",
                     point->face ? "back" : "front", face_text(state).text, point->surface,
                     point->bits, point->one_sided ? "one-sided state" : "two-sided state",
                     !point->depth_test    ? "off"
                     : point->depth_passes ? "passes"
                                           : "fails",
                     point->stored, expected.stencil, sref_outcome_name(expected.outcome),
                     sref_op_name(state->ops[expected.outcome]),
                     expected.outcome == SREF_DPPASS ? "drawn" : "dropped", point->actual,
                     point->passed == FRAGMENT_PASSED ? "drawn"
                     : point->passed == FRAGMENT_REJECTED
                         ? "dropped"
                         : "garbled, or not the same in every sample");
}

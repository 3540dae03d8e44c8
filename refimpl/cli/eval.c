/* stencil-ref eval: one fragment, step by step. */
#include "values.h"

#include <inttypes.h>
#include <stencilref.h>
#include <string.h>
#include <strings.h>

enum {
    BITS,
    FUNC,
    REF,
    VALUE_MASK,
    WRITE_MASK,
    OP,
    SFAIL,
    DPFAIL,
    DPPASS,
    STORED,
    NUMBER_COUNT,
    DEPTH = NUMBER_COUNT,
    DISABLED,
    JSON
};

struct fragment {
    unsigned bits;
    struct sref_face face;
    uint32_t stored;
    bool enabled, depth_passes;
};

static bool parse_fragment(const struct arguments *arguments, struct fragment *fragment,
                           struct problem *problem)
{
    static const enum domain domains[NUMBER_COUNT] = {
        DOMAIN_BITS, DOMAIN_FUNC, DOMAIN_REF, DOMAIN_MASK, DOMAIN_MASK,
        DOMAIN_OP,   DOMAIN_OP,   DOMAIN_OP,  DOMAIN_OP,   DOMAIN_STORED};
    int64_t numbers[NUMBER_COUNT] = {8, SREF_ALWAYS, 0, UINT32_MAX, UINT32_MAX, SREF_KEEP};
    for (int i = 0; i < NUMBER_COUNT; i++) {
        const char *text = arguments->values[i];
        if (i >= SFAIL && i <= DPPASS)
            numbers[i] = numbers[OP];
        if (text &&
            !parse_value(eval_command.options[i].name, domains[i], text, &numbers[i], problem))
            return false;
    }
    const char *depth = arguments->values[DEPTH] ? arguments->values[DEPTH] : "pass";
    *fragment = (struct fragment){
        .bits = (unsigned)numbers[BITS],
        .face = {(enum sref_func)numbers[FUNC],
                 (int32_t)numbers[REF],
                 (uint32_t)numbers[VALUE_MASK],
                 (uint32_t)numbers[WRITE_MASK],
                 {(enum sref_op)numbers[SFAIL], (enum sref_op)numbers[DPFAIL],
                  (enum sref_op)numbers[DPPASS]}},
        .stored = (uint32_t)numbers[STORED],
        .enabled = !arguments->values[DISABLED],
        .depth_passes = !strcasecmp(depth, "pass"),
    };
    if (!fragment->depth_passes && strcasecmp(depth, "fail") != 0)
        return refuse(problem, "--depth: '%s' is neither pass nor fail", depth);
    return fragment->stored <= sref_max(fragment->bits) ||
           refuse(problem, "--stored: %" PRIu32 " does not fit in %u bits", fragment->stored,
                  fragment->bits);
}

struct steps {
    uint32_t ref, value_mask, write_mask; /* cut to the buffer's bits */
    enum sref_op op;
    uint32_t unmasked; /* the op's value before the write mask */
    struct sref_result result;
};

static struct steps take_steps(const struct fragment *fragment)
{
    unsigned bits = fragment->bits;
    const struct sref_face *given = &fragment->face;
    struct sref_face used = fragment->enabled && bits ? *given : sref_face_initial();
    struct steps steps = {
        .ref = sref_clamp_ref(bits, given->ref),
        .value_mask = given->value_mask & sref_max(bits),
        .write_mask = given->write_mask & sref_max(bits),
        .result = sref_fragment(bits, &used, fragment->stored, fragment->depth_passes),
    };
    steps.op = used.ops[steps.result.outcome];
    steps.unmasked = sref_update(bits, steps.op, used.ref, UINT32_MAX, fragment->stored);
    return steps;
}

static void print_value(FILE *out, const char *label, unsigned bits, uint32_t value)
{
    fprintf(out, "%-16s %5" PRIu32 "  0x%0*" PRIx32 "  0b", label, value, (int)(bits + 3) / 4,
            value);
    while (bits-- > 0)
        fputc('0' + (int)(value >> bits & 1), out);
    fputc('\n', out);
}

static void explain_stage(FILE *out, const struct fragment *fragment, const struct steps *steps)
{
    static const char *const signs[SREF_FUNC_COUNT] = {NULL, "<", "==", "<=", ">", "!=", ">="};
    unsigned bits = fragment->bits;
    enum sref_func func = fragment->face.func;
    enum sref_outcome outcome = steps->result.outcome;
    uint32_t left = steps->ref & steps->value_mask, right = fragment->stored & steps->value_mask;

    print_value(out, "stored", bits, fragment->stored);
    if ((int32_t)steps->ref != fragment->face.ref)
        fprintf(out, "ref given        %" PRId32 ", which is clamped to %u bits\n",
                fragment->face.ref, bits);
    print_value(out, "ref", bits, steps->ref);
    print_value(out, "value mask", bits, steps->value_mask);
    print_value(out, "ref & mask", bits, left);
    print_value(out, "stored & mask", bits, right);
    fprintf(out, "stencil test     %s", sref_func_name(func));
    if (signs[func])
        fprintf(out, ", %" PRIu32 " %s %" PRIu32, left, signs[func], right);
    fprintf(out, ": %s\n", outcome == SREF_SFAIL ? "fails" : "passes");
    fprintf(out, "depth test       %s\n",
            outcome == SREF_SFAIL    ? "not reached"
            : fragment->depth_passes ? "passes"
                                     : "fails");
    fprintf(out, "op               %s, the %s op\n", sref_op_name(steps->op),
            sref_outcome_name(outcome));
    print_value(out, "op gives", bits, steps->unmasked);
    print_value(out, "write mask", bits, steps->write_mask);
}

static void explain(FILE *out, const struct fragment *fragment, const struct steps *steps)
{
    if (fragment->enabled && fragment->bits)
        explain_stage(out, fragment, steps);
    else
        fprintf(out, "stencil test     passes, and nothing is written: %s\ndepth test       %s\n",
                fragment->bits ? "the test is disabled" : "there is no stencil buffer",
                fragment->depth_passes ? "passes" : "fails");
    if (fragment->bits)
        print_value(out, "result", fragment->bits, steps->result.stencil);
    fprintf(out, "fragment         %s\n",
            steps->result.outcome == SREF_DPPASS ? "survives" : "is discarded");
}

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

static void print_json(FILE *out, const struct fragment *fragment, const struct steps *steps)
{
    const struct sref_face *face = &fragment->face;
    enum sref_outcome outcome = steps->result.outcome;
    fprintf(out, "{\"bits\": %u, \"enabled\": %s, \"func\": \"%s\", \"ref\": %" PRId32 ", ",
            fragment->bits, truth(fragment->enabled), sref_func_name(face->func), face->ref);
    fprintf(out, "\"value_mask\": %" PRIu32 ", \"write_mask\": %" PRIu32 ", ", steps->value_mask,
            steps->write_mask);
    for (enum sref_outcome slot = SREF_SFAIL; slot <= SREF_DPPASS; slot++)
        fprintf(out, "\"%s\": \"%s\", ", sref_outcome_name(slot), sref_op_name(face->ops[slot]));
    fprintf(out, "\"stored\": %" PRIu32 ", \"depth_passes\": %s, \"clamped_ref\": %" PRIu32 ", ",
            fragment->stored, truth(fragment->depth_passes), steps->ref);
    fprintf(out, "\"passes\": %s, \"outcome\": \"%s\", \"op\": \"%s\", ",
            truth(outcome != SREF_SFAIL), sref_outcome_name(outcome), sref_op_name(steps->op));
    fprintf(out, "\"unmasked_result\": %" PRIu32 ", \"result\": %" PRIu32 ", \"survives\": %s}\n",
            steps->unmasked, steps->result.stencil, truth(outcome == SREF_DPPASS));
}

static bool run(const struct arguments *arguments, FILE *out, struct problem *problem)
{
    struct fragment fragment;
    if (!parse_fragment(arguments, &fragment, problem))
        return false;
    struct steps steps = take_steps(&fragment);
    (arguments->values[JSON] ? print_json : explain)(out, &fragment, &steps);
    return true;
}

const struct command eval_command = {
    "eval",
    "explain what happens to one fragment",
    "Takes one fragment through the stencil stage, and shows each step.",
    {
        [BITS] = {"bits", "N", "bits of the stencil buffer, 0 to 16 (default 8)"},
        [FUNC] = {"func", "F", "the stencil func (default ALWAYS)"},
        [REF] = {"ref", "R", "the reference value, before clamping (default 0)"},
        [VALUE_MASK] = {"value-mask", "M", "the mask given to glStencilFunc (default all ones)"},
        [WRITE_MASK] = {"write-mask", "M", "the mask given to glStencilMask (default all ones)"},
        [OP] = {"op", "OP", "all three ops, unless named below (default KEEP)"},
        [SFAIL] = {"sfail", "OP", "the op if the stencil test fails"},
        [DPFAIL] = {"dpfail", "OP", "the op if the depth test fails"},
        [DPPASS] = {"dppass", "OP", "the op if both pass"},
        [STORED] = {"stored", "S", "the value in the buffer (default 0)"},
        [DEPTH] = {"depth", "pass|fail", "the outcome of the depth test (default pass)"},
        [DISABLED] = {"disabled", NULL, "the stencil test is disabled"},
        [JSON] = {"json", NULL, "print JSON"},
    },
    run,
};

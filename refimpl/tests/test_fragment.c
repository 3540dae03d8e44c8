/* Checks sref_fragment() against a second model, and examples worked from the specification. */
#include "check_main.h"
#include "random_face.h"

/* ---- The second model: a circuit on single bits, with no arithmetic and no comparisons. ---- */

static bool bit(uint32_t word, unsigned index)
{
    return word >> index & 1;
}

static bool ref_bit(unsigned bits, int32_t ref, unsigned index)
{
    bool overflow = false;
    for (unsigned high = bits; high < 31; high++)
        overflow |= bit((uint32_t)ref, high);
    return !bit((uint32_t)ref, 31) && (overflow || bit((uint32_t)ref, index));
}

/* The low bits of a func's GL enum value say which of less, equal and greater pass. */
static bool circuit_passes(unsigned bits, const struct sref_face *face, uint32_t stored)
{
    unsigned relation = 1;
    for (unsigned i = 0; i < bits; i++) {
        if (bit(face->value_mask, i) && ref_bit(bits, face->ref, i) != bit(stored, i))
            relation = bit(stored, i) ? 0 : 2;
    }
    return bit(sref_func_to_gl(face->func), relation);
}

static uint32_t circuit_result(unsigned bits, const struct sref_face *face, enum sref_op op,
                               uint32_t stored)
{
    bool counts_up = op == SREF_INCR || op == SREF_INCR_WRAP;
    bool counts_down = op == SREF_DECR || op == SREF_DECR_WRAP;
    bool carries_out = true;
    for (unsigned i = 0; i < bits; i++)
        carries_out &= bit(stored, i) == counts_up;
    bool carry =
        (counts_up || counts_down) && !(carries_out && (op == SREF_INCR || op == SREF_DECR));

    uint32_t result = 0;
    for (unsigned i = 0; i < bits; i++) {
        bool old = bit(stored, i), value = old != (carry || op == SREF_INVERT);
        carry &= old == counts_up;
        if (op == SREF_ZERO || op == SREF_REPLACE)
            value = op == SREF_REPLACE && ref_bit(bits, face->ref, i);
        if (bit(face->write_mask, i) ? value : old)
            result |= 1U << i;
    }
    return result;
}

static void compare_models(unsigned bits, const struct sref_face *face, uint32_t stored, bool depth)
{
    bool passes = circuit_passes(bits, face, stored);
    unsigned slot = (unsigned)passes + (unsigned)(passes && depth);
    struct sref_result result = sref_fragment(bits, face, stored, depth);
    /* Check writes to a pipe for each assertion, which is too slow to do millions of times. */
    if (result.outcome != slot ||
        result.stencil != circuit_result(bits, face, face->ops[slot], stored))
        ck_abort_msg("bits %u %s ref %d masks %x %x op %s stored %u depth %d", bits,
                     sref_func_name(face->func), face->ref, face->value_mask, face->write_mask,
                     sref_op_name(face->ops[slot]), stored, depth);
}

/* Every func, op triple, pair of masks, ref, stored value and depth outcome. From 3 bits the three
 * slots turn through the ops together. */
START_TEST(models_agree_on_every_input)
{
    unsigned bits = (unsigned)_i, triples = bits < 3 ? 512 : 8;
    uint32_t max = sref_max(bits);
    for (uint32_t state = 0; state < triples * 8 << 2 * bits; state++) {
        uint32_t ops = state >> (3 + 2 * bits);
        struct sref_face face = {state & 7,
                                 0,
                                 state >> 3 & max,
                                 state >> (3 + bits) & max,
                                 {ops & 7, (ops + (ops >> 3) + 1) & 7, (ops + (ops >> 6) + 2) & 7}};
        for (face.ref = -1; face.ref <= (int32_t)max + 1; face.ref++) {
            for (uint32_t pixel = 0; pixel < 2 * (max + 1); pixel++)
                compare_models(bits, &face, pixel / 2, pixel % 2);
        }
    }
}
END_TEST

START_TEST(models_agree_on_seeded_inputs)
{
    unsigned bits = (unsigned)_i;
    uint64_t seed = bits;
    for (int i = 0; i < 100000; i++) {
        struct sref_face face = random_face(&seed, bits);
        uint32_t stored = i % 4 ? random_word(&seed, bits) : (uint32_t)face.ref + i % 3 - 1;
        compare_models(bits, &face, stored & sref_max(bits), next_random(&seed) & 1);
    }
}
END_TEST

#define ALL(op)                                                                                    \
    {                                                                                              \
        SREF_##op, SREF_##op, SREF_##op                                                            \
    }
#define ROUTED                                                                                     \
    {                                                                                              \
        SREF_ZERO, SREF_DECR, SREF_INCR                                                            \
    }

/* From OpenGL 4.6, sections 17.3.3 and 17.4.2. */
static const struct {
    const char *rule;
    unsigned bits;
    struct sref_face face;
    uint32_t stored;
    bool depth_passes;
    struct sref_result expected;
} examples[] = {
    /* clang-format off */
    {"ref is on the left", 8, {SREF_LESS, 3, 0xff, 0xff, ROUTED}, 5, true, {6, SREF_DPPASS}},
    {"sfail", 8, {SREF_GREATER, 3, 0xff, 0xff, ROUTED}, 5, true, {0, SREF_SFAIL}},
    {"sfail comes before depth", 8, {SREF_NEVER, 0, 0, 0xff, ROUTED}, 5, false, {0, SREF_SFAIL}},
    {"dpfail", 8, {SREF_ALWAYS, 0, 0, 0xff, ROUTED}, 5, false, {4, SREF_DPFAIL}},
    {"unsigned compare", 8, {SREF_LESS, 127, 0xff, 0, ROUTED}, 128, true, {128, SREF_DPPASS}},
    {"both sides masked", 8, {SREF_EQUAL, 0xa5, 0x0f, 0, ROUTED}, 0x35, true, {0x35, SREF_DPPASS}},
    {"INCR saturates", 8, {SREF_ALWAYS, 0, 0, ~0U, ALL(INCR)}, 255, true, {255, SREF_DPPASS}},
    {"at 2^s - 1", 4, {SREF_ALWAYS, 0, 0, ~0U, ALL(INCR)}, 15, true, {15, SREF_DPPASS}},
    {"not at 255", 16, {SREF_ALWAYS, 0, 0, ~0U, ALL(INCR)}, 255, true, {256, SREF_DPPASS}},
    {"DECR saturates", 8, {SREF_ALWAYS, 0, 0, ~0U, ALL(DECR)}, 0, true, {0, SREF_DPPASS}},
    {"INCR_WRAP", 8, {SREF_ALWAYS, 0, 0, ~0U, ALL(INCR_WRAP)}, 255, true, {0, SREF_DPPASS}},
    {"DECR_WRAP", 5, {SREF_ALWAYS, 0, 0, ~0U, ALL(DECR_WRAP)}, 0, true, {31, SREF_DPPASS}},
    {"op, then mask", 8, {SREF_ALWAYS, 0, 0, 0x0f, ALL(INCR)}, 0x1f, true, {0x10, SREF_DPPASS}},
    {"INVERT", 8, {SREF_ALWAYS, 0, 0, 0x5a, ALL(INVERT)}, 0x0f, true, {0x55, SREF_DPPASS}},
    {"REPLACE ignores the value mask", 8, {SREF_ALWAYS, 0xff, 0x0f, 0xf0, ALL(REPLACE)}, 1, true,
     {0xf1, SREF_DPPASS}},
    {"ref above", 8, {SREF_ALWAYS, 256, 0, ~0U, ALL(REPLACE)}, 7, true, {255, SREF_DPPASS}},
    {"ref below", 8, {SREF_ALWAYS, -1, 0, ~0U, ALL(REPLACE)}, 7, true, {0, SREF_DPPASS}},
    {"clamp, then mask", 8, {SREF_EQUAL, 256, 0x0f, 0, ROUTED}, 15, true, {15, SREF_DPPASS}},
    {"no buffer passes", 0, {SREF_NEVER, 1, ~0U, ~0U, ALL(INVERT)}, 0, true, {0, SREF_DPPASS}},
    {"but depth counts", 0, {SREF_NEVER, 1, ~0U, ~0U, ALL(INVERT)}, 0, false, {0, SREF_DPFAIL}},
    /* clang-format on */
};

START_TEST(worked_example)
{
    struct sref_result result = sref_fragment(examples[_i].bits, &examples[_i].face,
                                              examples[_i].stored, examples[_i].depth_passes);
    ck_assert_msg(result.stencil == examples[_i].expected.stencil &&
                      result.outcome == examples[_i].expected.outcome,
                  "%s: got %u", examples[_i].rule, result.stencil);
}
END_TEST

START_TEST(clears_mask_and_never_clamp)
{
    ck_assert_uint_eq(sref_clear(8, ~1, ~0U, 7), 0xfe);
    ck_assert_uint_eq(sref_clear(8, 0x142, ~0U, 7), 0x42);
    ck_assert_uint_eq(sref_clear(8, 0x55, 0x0f, 0xf0), 0xf5);
    ck_assert_uint_eq(sref_clear(8, 0, 0xff00, 7), 7);
    ck_assert_uint_eq(sref_clear(16, -1, ~0U, 0), 0xffff);
    ck_assert_uint_eq(sref_clear(0, -1, ~0U, 0), 0);
}
END_TEST

START_TEST(names_and_enum_values_go_both_ways)
{
    enum sref_func func = SREF_NEVER;
    enum sref_op op = SREF_KEEP;
    for (unsigned i = 0; i < 8; i++) {
        ck_assert(sref_func_from_name(sref_func_name(i), &func) && func == i);
        ck_assert(sref_func_from_gl(sref_func_to_gl(7 - i), &func) && func == 7 - i);
        ck_assert(sref_op_from_name(sref_op_name(i), &op) && op == i);
        ck_assert(sref_op_from_gl(sref_op_to_gl(7 - i), &op) && op == 7 - i);
    }
    ck_assert(sref_op_from_name("gl_Incr_wrap", &op) && op == SREF_INCR_WRAP);
    ck_assert(!sref_op_from_name("INCR_", &op) && !sref_op_from_name("GL_", &op));
    ck_assert(!sref_op_from_gl(0x0207, &op) && op == SREF_INCR_WRAP);
    ck_assert(!sref_func_from_name("", &func) && !sref_func_from_gl(0x0208, &func));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("fragment");
    TCase *tests = tcase_create("fragment");
    tcase_add_loop_test(tests, models_agree_on_every_input, 1, 5);
    tcase_add_loop_test(tests, models_agree_on_seeded_inputs, 1, SREF_MAX_BITS + 1);
    tcase_add_loop_test(tests, worked_example, 0, sizeof examples / sizeof *examples);
    tcase_add_test(tests, clears_mask_and_never_clamp);
    tcase_add_test(tests, names_and_enum_values_go_both_ways);
    tcase_set_timeout(tests, 300);
    suite_add_tcase(suite, tests);
    return suite;
}

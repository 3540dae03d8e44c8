/* What the plans promise, shown on the model alone: whole spaces, and no fault getting through. */
#include "check_main.h"

#include "base/memory.h"
#include "protocol/details.h"

#include <stdlib.h>
#include <string.h>

static struct plan_request request_for(enum sweep_family family, int index, unsigned bits)
{
    return (struct plan_request){family, index, bits, SREF_FEATURE_ALL};
}

/* Adds what a case covers when every tile of its plan is drawn. */
static void add_coverage(struct coverage *sum, struct plan_request request, bool has_depth)
{
    struct plan plan;
    struct tile_start start;
    struct tile expected;
    plan_make(&plan, request);
    tile_start_make(&start, &plan, has_depth);
    struct coverage_counter *counter = counter_create(&plan, &start);
    for (const struct pair *pair = plan.pairs; pair < plan.pairs + plan.count; pair++) {
        for (int i = 0; i < plan_ref_count(&plan, pair) * FACES; i++) {
            struct sref_face state = plan_face(&plan, pair, i % FACES, i / FACES);
            tile_expect(&start, &state, &expected);
            counter_add(counter, pair, i % FACES, &state, &expected);
        }
    }
    json_t *stored = coverage_to_json(counter_coverage(counter));
    struct coverage decoded = coverage_from_json(stored);
    coverage_add(sum, &decoded);
    json_decref(stored);
    counter_free(counter);
    plan_free(&plan);
}

static int count_triples(const struct coverage *coverage, int face)
{
    int count = 0;
    for (int triple = 0; triple < TRIPLES; triple++)
        count += coverage->triples[face][triple];
    return count;
}

START_TEST(two_sided_covers_three_spaces_whole_on_each_face)
{
    static const unsigned depths[] = {2, 4, 8};
    uint64_t values = 1U << depths[_i];
    struct coverage sum = {0};
    for (int index = 0; index < MASK_PAIRS; index++)
        add_coverage(&sum, request_for(FAMILY_TWO_SIDED, index, depths[_i]), true);
    for (int face = 0; face < FACES; face++) {
        ck_assert_uint_eq(sum.compare[face], 8 * values * values * values);
        ck_assert_uint_eq(sum.update[face], 7 * values * values + values * values * values);
        ck_assert_int_eq(count_triples(&sum, face), TRIPLES);
    }
}
END_TEST

START_TEST(an_op_that_nothing_reaches_is_not_covered)
{
    struct coverage with = {0}, without = {0};
    add_coverage(&with, request_for(FAMILY_TWO_SIDED, 0x5a, 8), true);
    add_coverage(&without, request_for(FAMILY_TWO_SIDED, 0x5a, 8), false);
    ck_assert_int_ge(count_triples(&with, 0), 4);
    ck_assert_int_eq(count_triples(&without, 0), 0);
    ck_assert_uint_lt(without.update[0], with.update[0]);
    ck_assert_uint_eq(without.compare[0], with.compare[0]);
}
END_TEST

START_TEST(an_op_that_the_write_mask_hides_is_not_covered)
{
    struct sref_face state = {.ops = {SREF_ZERO, SREF_INVERT, SREF_INCR_WRAP}};
    struct coverage equal = {0}, never = {0};
    add_coverage(&equal, request_for(FAMILY_CROSS, SREF_EQUAL * TRIPLES + triple_of(&state), 8),
                 true);
    add_coverage(&never, request_for(FAMILY_CROSS, SREF_NEVER * TRIPLES + triple_of(&state), 8),
                 true);
    ck_assert_uint_eq(equal.states[0], 512);
    /* Value mask 0 leaves sfail unreached; write mask 0 hides all; with 1, INVERT is INCR_WRAP. */
    ck_assert_uint_le(equal.triple_states[0], 512 - 3);
    ck_assert_uint_gt(equal.triple_states[0], 250);
    ck_assert_uint_eq(never.triple_states[0], 0);
}
END_TEST

START_TEST(a_driver_with_no_wrap_ops_is_not_credited_with_them)
{
    struct coverage sum = {0};
    add_coverage(&sum, (struct plan_request){FAMILY_TWO_SIDED, 0x33, 8, 0}, true);
    ck_assert_uint_eq(sum.update[0], 2 * (5 * 256 + 256 * 256));
    ck_assert_uint_eq(sum.compare[0], 2 * 8 * 256 * 256);
}
END_TEST

/* A state with its func, or the op of one slot, changed. There are 32. */
enum { MUTANTS = SREF_FUNC_COUNT + SREF_OUTCOME_COUNT * SREF_OP_COUNT };

static struct sref_face mutate(struct sref_face state, int mutant)
{
    if (mutant < SREF_FUNC_COUNT)
        state.func = (enum sref_func)mutant;
    else
        state.ops[mutant / 8 - 1] = (enum sref_op)(mutant % 8);
    return state;
}

static bool tiles_differ(const struct tile_start *start, const struct sref_face *first,
                         const struct sref_face *second)
{
    struct tile one, other;
    tile_expect(start, first, &one);
    tile_expect(start, second, &other);
    return !tile_equal(start, &one, &other);
}

static bool plan_sees(const struct plan *plan, const struct tile_start *start,
                      const struct pair *pair, int face, int mutant)
{
    for (int ref = 0; ref < plan_ref_count(plan, pair); ref++) {
        struct sref_face right = plan_face(plan, pair, face, ref), wrong = mutate(right, mutant);
        if (tiles_differ(start, &right, &wrong))
            return true;
    }
    return false;
}

/* The cross cases try a few refs and stored values. Those must show whatever any would. */
START_TEST(cross_sees_each_wrong_func_or_op_that_any_input_shows)
{
    struct plan plan, whole;
    struct tile_start start, every_value;
    plan_make(&whole, request_for(FAMILY_TWO_SIDED, 0, 8));
    tile_start_make(&every_value, &whole, true);
    for (int op = 0; op < SREF_OP_COUNT; op++) {
        /* The slots are independent, so one op in all three stands for every triple. */
        plan_make(&plan, request_for(FAMILY_CROSS, _i * TRIPLES + op * 0111, 8));
        tile_start_make(&start, &plan, true);
        for (size_t i = 0; i < plan.count * MUTANTS; i++) {
            const struct pair *pair = &plan.pairs[i / MUTANTS];
            int mutant = (int)(i % MUTANTS);
            struct sref_face right = pair->faces[0], wrong = mutate(right, mutant);
            if (memcmp(&right, &wrong, sizeof right) == 0 ||
                plan_sees(&plan, &start, pair, 0, mutant))
                continue;
            bool unreachable = mutant >= 8 && (right.func == SREF_NEVER
                                                   ? mutant >= 16
                                                   : right.func == SREF_ALWAYS && mutant < 16);
            for (int ref = 0; ref < 256 && !unreachable; ref++) {
                right.ref = wrong.ref = ref;
                if (tiles_differ(&every_value, &right, &wrong))
                    ck_abort_msg("func %d op %d masks %x %x: mutant %d shows at ref %d", _i, op,
                                 right.value_mask, right.write_mask, mutant, ref);
            }
        }
        plan_free(&plan);
    }
    plan_free(&whole);
}
END_TEST

/* With the plain calls and no depth test, each (func, value mask) and each (op, write mask). */
START_TEST(one_sided_has_every_func_and_every_op_with_every_mask)
{
    for (int index = 0; index < MASK_PAIRS; index++) {
        struct plan plan;
        bool reached[2][SREF_OP_COUNT][256] = {{{false}}};
        unsigned funcs[2] = {0};
        plan_make(&plan, request_for(FAMILY_ONE_SIDED, index, 8));
        ck_assert(plan.one_sided && !plan.depth_test);
        for (const struct pair *pair = plan.pairs; pair < plan.pairs + plan.count; pair++) {
            for (int i = 0; i < plan_ref_count(&plan, pair) * 256; i++) {
                struct sref_face state = plan_face(&plan, pair, 0, i / 256);
                enum sref_outcome outcome =
                    sref_fragment(8, &state, (uint32_t)i % 256, true).outcome;
                reached[state.write_mask != (uint32_t)index][state.ops[outcome]][i % 256] = true;
                funcs[state.value_mask != (uint32_t)index] |= 1U << state.func;
            }
        }
        ck_assert_uint_eq(funcs[0] & funcs[1], 0xff);
        ck_assert_ptr_null(memchr(reached, false, sizeof reached));
        plan_free(&plan);
    }
}
END_TEST

/* Each face of the smallest plan shows a wrong op in each slot, a wrong func, and a lost or stuck
 * bit of either mask. */
START_TEST(a_surface_sweep_sees_each_func_op_and_mask_bit)
{
    struct plan plan;
    struct tile_start start;
    bool mutants[8][MUTANTS] = {{false}}, bits[2][2][8] = {{{false}}};
    plan_make(&plan, request_for(FAMILY_SURFACE, 0, 8));
    tile_start_make(&start, &plan, true);
    for (const struct pair *pair = plan.pairs; pair < plan.pairs + plan.count; pair++) {
        const struct sref_face *state = &pair->faces[_i];
        for (int mutant = 0; mutant < MUTANTS; mutant++) {
            int own = mutant < 8 ? (int)state->func : (int)state->ops[mutant / 8 - 1];
            mutants[own][mutant] |= own == mutant % 8 || plan_sees(&plan, &start, pair, _i, mutant);
        }
        for (int i = 0; i < pair->ref_count * 16; i++) {
            struct sref_face right = plan_face(&plan, pair, _i, i / 16), wrong = right;
            uint32_t *mask = i & 8 ? &wrong.write_mask : &wrong.value_mask;
            *mask ^= 1U << i % 8;
            bits[i / 8 % 2][*mask >> i % 8 & 1][i % 8] |= tiles_differ(&start, &right, &wrong);
        }
    }
    for (int i = 0; i < 8 * MUTANTS; i++)
        ck_assert_msg(mutants[i / MUTANTS][i % MUTANTS], "%d as mutant %d", i / MUTANTS,
                      i % MUTANTS);
    for (int i = 0; i < 32; i++)
        ck_assert_msg(bits[i / 16][i / 8 % 2][i % 8], "mask bit fault %d", i);
    plan_free(&plan);
}
END_TEST

START_TEST(wide_has_every_func_with_every_op_and_mask)
{
    struct coverage sum = {0};
    for (int index = 0; index < MASK_PAIRS; index++)
        add_coverage(&sum, request_for(FAMILY_WIDE, index, 9), true);
    ck_assert_uint_eq(sum.states[0], 8 * 8 * 512);

    struct plan plan;
    unsigned *seen = sp_alloc(65536, sizeof *seen);
    plan_make(&plan, request_for(FAMILY_WIDE, 0x5a, 16));
    for (size_t i = 0; i < plan.count; i++)
        seen[plan.pairs[i].faces[0].write_mask]++;
    for (unsigned mask = 0; mask < 65536; mask++)
        if (seen[mask] != ((mask & 0xff) == 0x5a || (mask & 0xff) == 0xa5 ? 64 : 0))
            ck_abort_msg("mask %x has %u states", mask, seen[mask]);
    free(seen);
    plan_free(&plan);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("plan");
    TCase *tests = tcase_create("plan");
    tcase_add_loop_test(tests, two_sided_covers_three_spaces_whole_on_each_face, 0, 3);
    tcase_add_test(tests, an_op_that_nothing_reaches_is_not_covered);
    tcase_add_test(tests, an_op_that_the_write_mask_hides_is_not_covered);
    tcase_add_test(tests, a_driver_with_no_wrap_ops_is_not_credited_with_them);
    tcase_add_loop_test(tests, cross_sees_each_wrong_func_or_op_that_any_input_shows, 0, 8);
    tcase_add_test(tests, one_sided_has_every_func_and_every_op_with_every_mask);
    tcase_add_loop_test(tests, a_surface_sweep_sees_each_func_op_and_mask_bit, 0, FACES);
    tcase_add_test(tests, wide_has_every_func_with_every_op_and_mask);
    suite_add_tcase(suite, tests);
    return suite;
}

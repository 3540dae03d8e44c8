/* Checks the span forms against sref_fragment(), on each instruction set of this processor. */
#include "check_main.h"
#include "random_face.h"
#include "span.h"

#include <string.h>

enum { MAX_PIXELS = 9000 }; /* over two blocks */

/* The sanitizers look for bad accesses, which the same loops make at any depth, and are slow. */
#ifdef __SANITIZE_ADDRESS__
enum { WHOLE_SPACE_BITS = 6 };
#else
enum { WHOLE_SPACE_BITS = 8 };
#endif

struct pixels {
    size_t count;
    uint8_t before8[MAX_PIXELS], after8[MAX_PIXELS];
    uint16_t before16[MAX_PIXELS], after16[MAX_PIXELS];
    uint8_t depth[MAX_PIXELS], survived[MAX_PIXELS];
};

static void run_plain(unsigned bits, const struct sref_face *face, struct pixels *pixels)
{
    for (size_t i = 0; i < pixels->count; i++) {
        struct sref_result result =
            sref_fragment(bits, face, pixels->before16[i], pixels->depth[i]);
        pixels->before8[i] = (uint8_t)pixels->before16[i];
        pixels->after8[i] = (uint8_t)result.stencil;
        pixels->after16[i] = (uint16_t)result.stencil;
        pixels->survived[i] = result.outcome == SREF_DPPASS ? 0xff : 0;
    }
}

static struct sref_span check_of(const struct pixels *pixels, bool wide)
{
    return (struct sref_span){wide,
                              pixels->count,
                              pixels->depth,
                              .before = wide ? (const void *)pixels->before16 : pixels->before8,
                              .after = wide ? (const void *)pixels->after16 : pixels->after8,
                              .survived = pixels->survived};
}

static void compare_forms(enum sref_vectors vectors, unsigned bits, const struct sref_face *face,
                          const struct pixels *pixels, bool wide)
{
    uint16_t stencil[MAX_PIXELS];
    uint8_t survivors[MAX_PIXELS];
    size_t size = pixels->count << wide;
    struct sref_span check = check_of(pixels, wide);
    struct sref_span update = {wide, pixels->count, pixels->depth, stencil, .survivors = survivors};
    memcpy(stencil, check.before, size);
    sref_span_run(vectors, bits, face, &update);
    if (memcmp(stencil, check.after, size) != 0 ||
        memcmp(survivors, pixels->survived, pixels->count) != 0 ||
        sref_span_run(vectors, bits, face, &check) != pixels->count)
        ck_abort_msg("vectors %d wide %d bits %u %s ref %d masks %x %x ops %d %d %d", vectors, wide,
                     bits, sref_func_name(face->func), face->ref, face->value_mask,
                     face->write_mask, face->ops[0], face->ops[1], face->ops[2]);
}

static void compare_every_stored_value(unsigned bits, const struct sref_face *face,
                                       struct pixels *pixels)
{
    run_plain(bits, face, pixels);
    compare_forms(sref_widest_vectors(), bits, face, pixels, false);
}

static void fill_with_every_value(unsigned bits, struct pixels *pixels)
{
    pixels->count = sref_max(bits) + 1;
    for (size_t i = 0; i < pixels->count; i++) {
        pixels->before16[i] = (uint16_t)i;
        pixels->depth[i] = 1;
    }
}

START_TEST(whole_compare_space)
{
    static struct pixels pixels;
    unsigned bits = (unsigned)_i;
    uint32_t max = sref_max(bits);
    fill_with_every_value(bits, &pixels);
    for (uint32_t state = 0; state < (uint32_t)SREF_FUNC_COUNT << 2 * bits; state++) {
        struct sref_face face = {state >> 2 * bits,
                                 (int32_t)(state & max),
                                 state >> bits & max,
                                 max,
                                 {SREF_INVERT, SREF_ZERO, SREF_KEEP}};
        compare_every_stored_value(bits, &face, &pixels);
    }
}
END_TEST

/* The slot that holds the op turns with the ref, which only REPLACE takes beyond 2. */
START_TEST(whole_update_space)
{
    static struct pixels pixels;
    unsigned bits = (unsigned)_i;
    uint32_t max = sref_max(bits);
    fill_with_every_value(bits, &pixels);
    for (uint32_t state = 0; state < (uint32_t)SREF_OP_COUNT << 2 * bits; state++) {
        enum sref_op op = state >> 2 * bits;
        enum sref_outcome slot = state % SREF_OUTCOME_COUNT;
        if (op != SREF_REPLACE && (state & max) >= SREF_OUTCOME_COUNT)
            continue;
        struct sref_face face = {slot == SREF_SFAIL ? SREF_NEVER : SREF_ALWAYS,
                                 (int32_t)(state & max),
                                 0,
                                 state >> bits & max,
                                 {SREF_KEEP}};
        face.ops[slot] = op;
        memset(pixels.depth, slot == SREF_DPPASS, pixels.count);
        compare_every_stored_value(bits, &face, &pixels);
    }
}
END_TEST

static struct sref_face fill_at_random(uint64_t *seed, unsigned bits, size_t count,
                                       struct pixels *pixels)
{
    struct sref_face face = random_face(seed, bits);
    pixels->count = count;
    for (size_t i = 0; i < count; i++) {
        uint32_t stored =
            i % 8 ? random_word(seed, bits) : (uint32_t)face.ref + (uint32_t)i % 3 - 1;
        pixels->before16[i] = (uint16_t)(stored & sref_max(bits));
        pixels->depth[i] = next_random(seed) & 1 ? (uint8_t)next_random(seed) : 0;
    }
    run_plain(bits, &face, pixels);
    return face;
}

START_TEST(seeded_spans_on_each_instruction_set)
{
    static struct pixels pixels;
    unsigned bits = (unsigned)_i;
    uint64_t seed = bits;
    for (size_t turn = 0; turn < 2000; turn++) {
        size_t count = turn < 10 ? MAX_PIXELS - turn : turn % 200;
        struct sref_face face = fill_at_random(&seed, bits, count, &pixels);
        for (enum sref_vectors vectors = 0; vectors <= sref_widest_vectors(); vectors++) {
            compare_forms(vectors, bits, &face, &pixels, true);
            if (bits <= 8)
                compare_forms(vectors, bits, &face, &pixels, false);
        }
    }
}
END_TEST

START_TEST(check_finds_the_first_wrong_pixel)
{
    static struct pixels pixels;
    bool wide = _i;
    unsigned bits = wide ? 16 : 8;
    uint64_t seed = 1;
    for (unsigned turn = 0; turn < 200; turn++) {
        struct sref_face face = fill_at_random(&seed, bits, MAX_PIXELS, &pixels);
        size_t wrong = turn < 4 ? 4094 + turn : next_random(&seed) % (MAX_PIXELS - 1);
        bool in_survival = turn % 3 == 0;
        pixels.survived[wrong] ^= in_survival ? 0xff : 0;
        pixels.after8[wrong] ^= (uint8_t)(in_survival ? 0 : 1 << turn % 8);
        pixels.after16[wrong] ^= (uint16_t)(in_survival ? 0 : 1 << turn % 16);
        pixels.after8[MAX_PIXELS - 1] ^= 1;
        pixels.after16[MAX_PIXELS - 1] ^= 1;
        for (enum sref_vectors vectors = 0; vectors <= sref_widest_vectors(); vectors++) {
            struct sref_span check = check_of(&pixels, wide);
            ck_assert_uint_eq(sref_span_run(vectors, bits, &face, &check), wrong);
            check.survived = NULL;
            ck_assert_uint_eq(sref_span_run(vectors, bits, &face, &check),
                              in_survival ? MAX_PIXELS - 1 : wrong);
        }
    }
}
END_TEST

START_TEST(depth_and_survivors_may_be_left_out)
{
    static struct pixels pixels;
    uint64_t seed = 2;
    struct sref_face face = {SREF_LESS, 100, 0xff, 0xff, {SREF_ZERO, SREF_INVERT, SREF_INCR}};
    fill_at_random(&seed, 8, MAX_PIXELS, &pixels);
    memset(pixels.depth, 1, MAX_PIXELS);
    run_plain(8, &face, &pixels);
    /* Any byte but zero means that the fragment survived. */
    for (size_t i = 0; i < MAX_PIXELS; i++)
        pixels.survived[i] &= (uint8_t)(1 << i % 8);
    ck_assert_uint_eq(
        sref_check8(8, &face, MAX_PIXELS, pixels.before8, NULL, pixels.after8, pixels.survived),
        MAX_PIXELS);
    ck_assert_uint_eq(
        sref_check16(8, &face, MAX_PIXELS, pixels.before16, NULL, pixels.after16, NULL),
        MAX_PIXELS);
    sref_span8(8, &face, MAX_PIXELS, pixels.before8, NULL, NULL);
    sref_span16(8, &face, MAX_PIXELS, pixels.before16, NULL, NULL);
    ck_assert_mem_eq(pixels.before8, pixels.after8, sizeof pixels.after8);
    ck_assert_mem_eq(pixels.before16, pixels.after16, sizeof pixels.after16);
    ck_assert_uint_eq(sref_check8(8, &face, 0, NULL, NULL, NULL, NULL), 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("span");
    TCase *tests = tcase_create("span");
    tcase_add_loop_test(tests, whole_compare_space, 1, WHOLE_SPACE_BITS + 1);
    tcase_add_loop_test(tests, whole_update_space, 1, WHOLE_SPACE_BITS + 1);
    tcase_add_loop_test(tests, seeded_spans_on_each_instruction_set, 0, SREF_MAX_BITS + 1);
    tcase_add_loop_test(tests, check_finds_the_first_wrong_pixel, 0, 2);
    tcase_add_test(tests, depth_and_survivors_may_be_left_out);
    tcase_set_timeout(tests, 300);
    suite_add_tcase(suite, tests);
    return suite;
}

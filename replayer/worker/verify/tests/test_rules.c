/* The rules, checked by playing every order of real fragments through a real depth buffer. */
#include "check_main.h"
#include "worker/verify/rules/rule.h"
#include "worker/verify/side_effects/side_effects.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_FRAGMENTS = 5, STORED_DEPTH = 2 };

static unsigned pick(uint32_t *seed, unsigned count)
{
    *seed = *seed * 1664525U + 1013904223U;
    return (*seed >> 12) % count;
}

struct trial {
    struct draw_state state;
    enum sref_func depth_func;
    bool depth_writes;
    int count;
    struct {
        bool back;
        int depth;
    } fragments[MAX_FRAGMENTS];
    const struct allowed_values *possible;
    bool reached[256];
};

static bool depth_passes(const struct trial *trial, int incoming, int stored)
{
    return sref_compare(8, trial->depth_func, incoming, 0xff, (uint32_t)stored);
}

static void play(struct trial *trial, unsigned played, unsigned value, int depth,
                 unsigned passed_count)
{
    if (played == (1U << trial->count) - 1) {
        trial->reached[value] = true;
        ck_assert(passed_count >= trial->possible->min_passing &&
                  passed_count <= trial->possible->max_passing);
    }
    for (int i = 0; i < trial->count; i++) {
        if (played >> i & 1)
            continue;
        int incoming = trial->fragments[i].depth;
        struct sref_result result =
            sref_fragment(trial->state.bits, &trial->state.faces[trial->fragments[i].back], value,
                          depth_passes(trial, incoming, depth));
        bool passes = result.outcome == SREF_DPPASS;
        play(trial, played | 1U << i, result.stencil,
             passes && trial->depth_writes ? incoming : depth, passed_count + passes);
    }
}

static struct sref_face random_face(uint32_t *seed)
{
    struct sref_face face = {pick(seed, 8),
                             (int32_t)pick(seed, 8),
                             pick(seed, 16) | 3,
                             pick(seed, 2) ? ~0U : pick(seed, 16),
                             {0}};
    for (int slot = 0; slot < SREF_OUTCOME_COUNT; slot++)
        face.ops[slot] = pick(seed, 3) ? pick(seed, SREF_OP_COUNT) : SREF_KEEP;
    return face;
}

START_TEST(allows_every_order_and_no_more_where_depth_is_fixed)
{
    uint32_t seed = 7;
    struct allowed_cache cache = {0};
    for (int round = 0; round < 3000; round++) {
        struct trial trial = {.state = {.bits = 3 + pick(&seed, 6), .face_count = 2}};
        trial.state.faces[0] = random_face(&seed);
        trial.state.faces[1] = random_face(&seed);
        trial.depth_func = pick(&seed, 8);
        trial.depth_writes = pick(&seed, 2);
        trial.count = (int)pick(&seed, MAX_FRAGMENTS + 1);
        if (trial.depth_writes && trial.depth_func != SREF_NEVER &&
            trial.depth_func != SREF_EQUAL && trial.depth_func != SREF_ALWAYS)
            trial.state.depth_order =
                trial.depth_func == SREF_NOTEQUAL ? DEPTH_EITHER_WAY : DEPTH_TIGHTENS;
        struct fragments fragments = {0};
        for (int i = 0; i < trial.count; i++) {
            trial.fragments[i].back = pick(&seed, 2);
            trial.fragments[i].depth = (int)pick(&seed, 5);
            fragments.counts[trial.fragments[i].back]
                            [depth_passes(&trial, trial.fragments[i].depth, STORED_DEPTH)]++;
        }
        unsigned stored = pick(&seed, 8);
        allowed_cache_set_state(&cache, &trial.state);
        trial.possible = allowed_values_find(&cache, stored, &fragments);
        play(&trial, 0, stored, STORED_DEPTH, 0);

        bool allowed[256] = {0};
        for (size_t i = 0; i < trial.possible->count; i++)
            allowed[trial.possible->values[i]] = true;
        bool valid = true;
        for (int value = 0; value < 256; value++)
            valid = valid && (allowed[value] || !trial.reached[value]);
        ck_assert_msg(valid, "round %d", round);
        if (trial.state.depth_order == DEPTH_FIXED)
            ck_assert_mem_eq(allowed, trial.reached, sizeof allowed);
    }
    allowed_cache_free(&cache);
}
END_TEST

START_TEST(a_deep_shadow_volume_is_exact)
{
    struct draw_state state = {8, {sref_face_initial(), sref_face_initial()}, 2, DEPTH_FIXED};
    state.faces[0].ops[SREF_DPFAIL] = SREF_DECR_WRAP;
    state.faces[1].ops[SREF_DPFAIL] = SREF_INCR_WRAP;
    struct allowed_cache cache = {0};
    allowed_cache_set_state(&cache, &state);
    const struct allowed_values *possible =
        allowed_values_find(&cache, 0, &(struct fragments){{{60, 50}, {57, 70}}});
    ck_assert(possible->counted);
    ck_assert_uint_eq(possible->count, 1);
    ck_assert_uint_eq(possible->values[0], 253);
    ck_assert_uint_eq(possible->max_passing, 120);
    allowed_cache_free(&cache);
}
END_TEST

START_TEST(an_uncounted_draw_still_protects_masked_bits)
{
    uint8_t pixels[2][4] = {{0x50, 0x50, 0x50, 0x50}, {0x50, 0x5f, 0x60, 0x5f}};
    struct draw_state state = {8, {sref_face_initial()}, 1, DEPTH_FIXED};
    state.faces[0].ops[SREF_DPPASS] = SREF_INCR;
    state.faces[0].write_mask = 0x0f;
    struct allowed_cache cache = {0};
    allowed_cache_set_state(&cache, &state);
    struct stencil_rule rule = {RULE_UNCOUNTED_DRAW, {0, 0, 3, 1}, .cache = &cache};
    struct rule_result result =
        rule_check(&rule, &(struct sp_image){4, 1, 8, pixels[0], .capacity = 4},
                   &(struct sp_image){4, 1, 8, pixels[1], .capacity = 4});
    ck_assert_int_eq(result.strength, STRENGTH_WEAK);
    ck_assert_uint_eq(result.wrong, 2);
    ck_assert_int_eq(result.first_wrong.x, 2);
    allowed_cache_free(&cache);
}
END_TEST

START_TEST(a_clear_is_checked_at_every_pixel)
{
    uint32_t seed = 3;
    struct sp_image before = {0};
    struct sp_image after = {0};
    struct sp_image expected = {0};
    for (int round = 0; round < 200; round++) {
        int bits = round % 2 ? 8 : 12;
        ck_assert(sp_image_shape(&before, 1 + (int)pick(&seed, 40), 3, bits));
        ck_assert(sp_image_shape(&after, before.width, 3, bits));
        struct stencil_rule rule = {
            RULE_STORE, {2, 1, 2 + (int)pick(&seed, 40), 3}, .value = 0x1a55, .write_mask = 0xf0f};
        unsigned value = 0;
        for (size_t i = 0; i < sp_image_count(&before); i++) {
            value = pick(&seed, 12) ? value : value ^ 1U << pick(&seed, (unsigned)bits);
            int x = (int)(i % before.width);
            bool inside = x >= 2 && x < rule.box.right && i >= (size_t)before.width;
            sp_image_set(&before, i, value);
            sp_image_set(&after, i, inside ? (value & 0x0f0) | (0xa05 & sref_max(bits)) : value);
        }
        size_t corrupted = pick(&seed, (unsigned)sp_image_count(&after));
        unsigned right = sp_image_get(&after, corrupted);
        sp_image_set(&after, corrupted, right ^ 1U << pick(&seed, (unsigned)bits));
        struct rule_result result = rule_check(&rule, &before, &after);
        ck_assert_uint_eq(result.wrong, 1);
        ck_assert_uint_eq(result.first_wrong.y * before.width + result.first_wrong.x, corrupted);
        ck_assert(rule_expect(&rule, &before, &after, &expected));
        ck_assert_uint_eq(sp_image_get(&expected, corrupted), right);
    }
    sp_image_free(&before);
    sp_image_free(&after);
    sp_image_free(&expected);
}
END_TEST

static const struct {
    const char *source;
    unsigned traits;
} shaders[] = {
    {"uniform samplerBuffer b; // the frame buffer is cleared\nvoid main() {}", 0},
    {"layout(std430) buffer Counts\n{ int n; };", SHADER_STORES},
    {"layout(std430) readonly buffer Lights { int n; };", 0},
    {"readonly buffer A { int a; }; buffer B { int b; };", SHADER_STORES},
    {"void main() { imageStore(i, p, c); gl_FragStencilRefARB = 1; }",
     SHADER_STORES | SHADER_EXPORTS_REF},
};

START_TEST(sees_side_effects_in_shaders)
{
    ck_assert_uint_eq(shader_traits(shaders[_i].source), shaders[_i].traits);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("rules");
    TCase *tests = tcase_create("all");
    tcase_add_test(tests, allows_every_order_and_no_more_where_depth_is_fixed);
    tcase_add_test(tests, a_deep_shadow_volume_is_exact);
    tcase_add_test(tests, an_uncounted_draw_still_protects_masked_bits);
    tcase_add_test(tests, a_clear_is_checked_at_every_pixel);
    tcase_add_loop_test(tests, sees_side_effects_in_shaders, 0, SP_COUNT(shaders));
    suite_add_tcase(suite, tests);
    return suite;
}

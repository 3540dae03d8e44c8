/* The stencil state that is followed from a trace. */
#include "base/error.h"
#include "check_main.h"
#include "gl_api.h"
#include "worker/tracker/tracker.h"

#include <stdlib.h>

static struct sp_map lists;
static struct stencil_tracker tracker;

static void set_up(void)
{
    tracker_init(&tracker, &lists, SREF_FEATURE_ALL, 2);
}

static void tear_down(void)
{
    tracker_release(&tracker);
    tracker_free_lists(&lists);
}

static struct step_effects apply(enum step_kind kind, uint32_t first, uint32_t second,
                                 uint32_t third)
{
    struct step_effects effects = {0};
    tracker_apply(&tracker, &(struct step){kind, {first, second, third}}, &effects);
    return effects;
}

static uint32_t front_mask(void)
{
    return tracker.state.sets[SREF_FRONT].write_mask;
}

static void define_mask_list(uint32_t name, uint32_t mask)
{
    apply(STEP_NEW_LIST, name, GL_COMPILE, 0);
    apply(STEP_MASK, mask, 0, 0);
    apply(STEP_END_LIST, 0, 0, 0);
}

START_TEST(a_list_acts_when_it_is_called_as_it_is_then_defined)
{
    apply(STEP_NEW_LIST, 1, GL_COMPILE, 0);
    apply(STEP_LIST_BASE, 5, 0, 0);
    apply(STEP_CALL_OFFSET, 2, 0, 0);
    apply(STEP_END_LIST, 0, 0, 0);
    define_mask_list(7, 0x0f);
    ck_assert_uint_eq(front_mask(), UINT32_MAX);
    ck_assert(apply(STEP_CALL_LIST, 1, 0, 0).sets_state);
    ck_assert_uint_eq(front_mask(), 0x0f);
    define_mask_list(7, 0x33);
    apply(STEP_CALL_LIST, 1, 0, 0);
    ck_assert_uint_eq(front_mask(), 0x33);
    apply(STEP_DELETE_LISTS, 2, INT32_MAX, 0);
    ck_assert(!apply(STEP_CALL_LIST, 1, 0, 0).sets_state);
}
END_TEST

START_TEST(a_list_that_calls_itself_stops_at_the_nesting_limit)
{
    apply(STEP_NEW_LIST, 1, GL_COMPILE, 0);
    apply(STEP_DRAW, 0, 0, 0);
    apply(STEP_CALL_LIST, 1, 0, 0);
    apply(STEP_END_LIST, 0, 0, 0);
    ck_assert_uint_eq(apply(STEP_CALL_LIST, 1, 0, 0).draws, 64);
}
END_TEST

START_TEST(the_draws_of_a_list_are_counted_with_their_states)
{
    apply(STEP_ENABLE, GL_STENCIL_TEST, 0, 0);
    apply(STEP_NEW_LIST, 1, GL_COMPILE, 0);
    for (int i = 0; i < 5; i++) {
        if (i == 3)
            apply(STEP_OP, GL_KEEP, GL_KEEP, GL_INCR);
        apply(STEP_BEGIN, GL_TRIANGLES, 0, 0);
        ck_assert_uint_eq(apply(STEP_END, 0, 0, 0).draws, 0);
    }
    apply(STEP_END_LIST, 0, 0, 0);
    struct step_effects effects = apply(STEP_CALL_LIST, 1, 0, 0);
    ck_assert_uint_eq(effects.draws, 5);
    ck_assert_uint_eq(effects.face_count, 2);
    ck_assert(effects.can_change);
}
END_TEST

START_TEST(a_push_onto_a_full_stack_and_a_call_inside_a_primitive_do_nothing)
{
    for (uint32_t mask = 1; mask <= 3; mask++) {
        apply(STEP_MASK, mask, 0, 0);
        apply(STEP_PUSH_ATTRIB, GL_STENCIL_BUFFER_BIT, 0, 0);
    }
    apply(STEP_BEGIN, GL_POINTS, 0, 0);
    apply(STEP_POP_ATTRIB, 0, 0, 0);
    apply(STEP_END, 0, 0, 0);
    ck_assert_uint_eq(front_mask(), 3);
    apply(STEP_POP_ATTRIB, 0, 0, 0);
    ck_assert_uint_eq(front_mask(), 2);
}
END_TEST

START_TEST(two_sided_state_is_described_face_by_face)
{
    apply(STEP_ENABLE, GL_STENCIL_TEST, 0, 0);
    apply(STEP_ACTIVE_FACE, GL_BACK, 0, 0);
    apply(STEP_OP, GL_KEEP, GL_DECR_WRAP, GL_KEEP);
    ck_assert(!stencil_state_writes(&tracker.state));
    apply(STEP_ENABLE, GL_STENCIL_TEST_TWO_SIDE_EXT, 0, 0);
    ck_assert(stencil_state_writes(&tracker.state));
    char *text = stencil_state_describe(&tracker.state, 8);
    ck_assert_str_eq(text,
                     "front: func ALWAYS ref 0 mask 0xff, ops KEEP KEEP KEEP, write mask 0xff; "
                     "back: func ALWAYS ref 0 mask 0xff, ops KEEP DECR_WRAP KEEP, write mask 0xff");
    free(text);
}
END_TEST

/* Against a plain array, through many collisions and removals. */
START_TEST(the_map_keeps_what_was_put_and_not_removed)
{
    struct sp_map map = {0};
    uint64_t values[97] = {0}, seed = 1;
    for (uint64_t round = 1; round < 20000; round++) {
        seed = seed * 6364136223846793005U + 1442695040888963407U;
        uint64_t key = (seed >> 33) % SP_COUNT(values);
        const struct sp_map_entry *entry = sp_map_find(&map, key << 40);
        if ((entry ? entry->value : 0) != values[key])
            ck_abort_msg("round %d", (int)round);
        values[key] = seed >> 63 ? round : 0;
        if (values[key])
            sp_map_put(&map, key << 40, round);
        else
            sp_map_remove(&map, key << 40);
    }
    sp_map_free(&map);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("tracker");
    TCase *all = tcase_create("all");
    tcase_add_checked_fixture(all, set_up, tear_down);
    tcase_add_test(all, a_list_acts_when_it_is_called_as_it_is_then_defined);
    tcase_add_test(all, a_list_that_calls_itself_stops_at_the_nesting_limit);
    tcase_add_test(all, the_draws_of_a_list_are_counted_with_their_states);
    tcase_add_test(all, a_push_onto_a_full_stack_and_a_call_inside_a_primitive_do_nothing);
    tcase_add_test(all, two_sided_state_is_described_face_by_face);
    tcase_add_test(all, the_map_keeps_what_was_put_and_not_removed);
    suite_add_tcase(suite, all);
    return suite;
}

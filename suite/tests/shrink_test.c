/* A failing sequence is cut down to the steps that make it fail. */
#include "cases/support/shrink.h"
#include "check_main.h"
#include "plan/random.h"

enum { STEPS = 200, MAX_FAULTY_STEPS = 12 };

struct planted_fault {
    bool is_faulty[STEPS];
    size_t faulty_steps;
    unsigned attempts;
};

static bool has_every_faulty_step(const size_t *kept, size_t count, void *user)
{
    struct planted_fault *fault = user;
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        ck_assert(i == 0 || kept[i - 1] < kept[i]);
        found += fault->is_faulty[kept[i]];
    }
    fault->attempts++;
    return found == fault->faulty_steps;
}

static void keep_all(size_t *kept, size_t count)
{
    for (size_t i = 0; i < count; i++)
        kept[i] = i;
}

START_TEST(keeps_just_the_faulty_steps)
{
    struct planted_fault fault = {.faulty_steps = (size_t)_i};
    uint64_t seed = (uint64_t)_i;
    size_t kept[STEPS];
    for (size_t chosen = 0; chosen < fault.faulty_steps;) {
        bool *place = &fault.is_faulty[random_next(&seed) % STEPS];
        chosen += !*place;
        *place = true;
    }
    keep_all(kept, STEPS);
    ck_assert_uint_eq(shrink(kept, STEPS, has_every_faulty_step, &fault), fault.faulty_steps);
    for (size_t i = 0; i < fault.faulty_steps; i++)
        ck_assert(fault.is_faulty[kept[i]]);
    /* Each attempt plays a sequence on a driver, within the time-out of one case. */
    ck_assert_uint_lt(fault.attempts, 450);
}
END_TEST

/* Steps 0 and 4 undo each other, and so do 1 and 3. Step 2 fails unless one is left undone. */
static bool fails_when_balanced(const size_t *kept, size_t count, void *user)
{
    unsigned set = 0;
    (void)user;
    for (size_t i = 0; i < count; i++)
        set |= 1U << kept[i];
    return set & 4 && (set & 1) == (set >> 4 & 1) && (set >> 1 & 1) == (set >> 3 & 1);
}

START_TEST(drops_steps_that_can_only_go_together)
{
    size_t kept[5];
    keep_all(kept, 5);
    ck_assert_uint_eq(shrink(kept, 5, fails_when_balanced, NULL), 1);
    ck_assert_uint_eq(kept[0], 2);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("shrink");
    TCase *tests = tcase_create("shrink");
    tcase_add_loop_test(tests, keeps_just_the_faulty_steps, 0, MAX_FAULTY_STEPS + 1);
    tcase_add_test(tests, drops_steps_that_can_only_go_together);
    suite_add_tcase(suite, tests);
    return suite;
}

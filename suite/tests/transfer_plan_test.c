/* The plan of transfers holds every pair of values that some valid transfer has. */
#include "cases/support/transfer_plan.h"
#include "check_main.h"

#include <stdlib.h>
#include <string.h>

enum { AXES = TRANSFER_AXIS_COUNT, MAX_VALUES = 16, SLOTS = AXES * MAX_VALUES };

struct pairs {
    bool has[SLOTS][SLOTS];
};

static char desktop_extensions[] =
    "GL_ARB_robustness GL_EXT_direct_state_access GL_MESA_pack_invert";
static char es_extensions[] =
    "GL_NV_read_stencil GL_NV_read_depth_stencil GL_ANGLE_pack_reverse_row_order";
static const struct sp_gl_info contexts[] = {
    {.extensions = desktop_extensions, .version = 46},
    {.extensions = es_extensions, .version = 32, .es = true}};
static const char *const formats[] = {"d24s8", "d32fs8", "s8", "window"};

static int slot(const struct transfer *transfer, int axis)
{
    return axis * MAX_VALUES + (int)(transfer->on[axis] - transfer_axes[axis]);
}

static void add_pairs(struct pairs *pairs, const struct transfer *transfer)
{
    for (int one = 0; one < AXES; one++)
        for (int other = one; other < AXES; other++)
            pairs->has[slot(transfer, one)][slot(transfer, other)] = true;
}

struct allowed {
    bool values[AXES][MAX_VALUES];
};

/* Goes through the whole product, which the planner never does. */
static void add_valid_pairs(const struct transfer_scope *scope, const struct allowed *allowed,
                            struct pairs *pairs, struct transfer transfer, int axis)
{
    if (!values_agree(scope, &transfer))
        return;
    if (axis == AXES)
        add_pairs(pairs, &transfer);
    for (int i = 0; axis < AXES && i < MAX_VALUES; i++) {
        if (!allowed->values[axis][i])
            continue;
        transfer.on[axis] = &transfer_axes[axis][i];
        add_valid_pairs(scope, allowed, pairs, transfer, axis + 1);
    }
}

static void check_scope(const struct transfer_scope *scope)
{
    struct pairs valid = {0}, planned = {0};
    struct allowed allowed = {0};
    struct transfer_plan plan = plan_transfers(scope);
    for (enum transfer_axis axis = 0; axis < TRANSFER_AXIS_COUNT; axis++)
        for (int i = 0; transfer_axes[axis][i].name; i++)
            allowed.values[axis][i] = allows_value(scope, axis, &transfer_axes[axis][i]);
    add_valid_pairs(scope, &allowed, &valid, (struct transfer){0}, 0);
    for (size_t i = 0; i < plan.count; i++)
        add_pairs(&planned, &plan.items[i]);
    ck_assert_msg(memcmp(&valid, &planned, sizeof valid) == 0, "operation %d, %s, part %d",
                  scope->operation, scope->format->name, scope->part);
    ck_assert_uint_lt(plan.count, 250);
    free(plan.items);
}

START_TEST(plans_just_the_valid_pairs)
{
    for (size_t i = 0; i < SP_COUNT(contexts) * SP_COUNT(formats); i++)
        for (enum plan_part part = 0; part < PART_COUNT; part++)
            check_scope(&(struct transfer_scope){&contexts[i % 2], (enum operation)_i,
                                                 surface_format_find(formats[i / 2]), part});
}
END_TEST

/* So the rules leave no value out altogether. */
START_TEST(uses_every_value)
{
    struct pairs planned = {0};
    for (size_t i = 0; i < SP_COUNT(contexts) * SP_COUNT(formats) * OPERATION_COUNT; i++) {
        struct transfer_plan plan = plan_transfers(
            &(struct transfer_scope){&contexts[i % 2], (enum operation)(i / 8),
                                     surface_format_find(formats[i / 2 % 4]), PART_PLAIN});
        for (size_t n = 0; n < plan.count; n++)
            add_pairs(&planned, &plan.items[n]);
        free(plan.items);
    }
    for (int axis = 0; axis < AXES; axis++)
        for (int i = 0; transfer_axes[axis][i].name; i++)
            ck_assert_msg(planned.has[axis * MAX_VALUES + i][axis * MAX_VALUES + i], "%s",
                          transfer_axes[axis][i].name);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("transfer plan");
    TCase *tests = tcase_create("transfer plan");
    tcase_add_loop_test(tests, plans_just_the_valid_pairs, 0, OPERATION_COUNT);
    tcase_add_test(tests, uses_every_value);
    suite_add_tcase(suite, tests);
    return suite;
}

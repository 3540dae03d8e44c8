#include "cases/support/transfer_plan.h"

#include "base/memory.h"

enum { MAX_VALUES = 16, AXES = TRANSFER_AXIS_COUNT };

struct planner {
    const struct transfer_scope *scope;
    const struct choice *values[AXES][MAX_VALUES]; /* those that are allowed */
    int counts[AXES];
    bool covered[AXES * MAX_VALUES][AXES * MAX_VALUES];
    size_t turn; /* breaks ties, in another way for each format */
};

static int slot(int axis, const struct choice *choice)
{
    return axis * MAX_VALUES + (int)(choice - transfer_axes[axis]);
}

static int new_pairs(const struct planner *planner, const struct transfer *transfer, int axis,
                     const struct choice *choice)
{
    int count = 0;
    for (int other = 0; other < AXES; other++)
        count += transfer->on[other] &&
                 !planner->covered[slot(axis, choice)][slot(other, transfer->on[other])];
    return count;
}

/* Gives a value to each axis that has none, and prefers those that make the most new pairs. The
 * axes with rules between them go first, so that a dead end is found early. */
static bool complete(struct planner *planner, struct transfer *transfer, int step)
{
    static const int order[AXES] = {AXIS_TARGET, AXIS_LEVEL, AXIS_FORM,        AXIS_LAYERS,
                                    AXIS_TYPE,   AXIS_STORE, AXIS_PIXEL_STATE, AXIS_EXTENT};
    if (!values_agree(planner->scope, transfer))
        return false;
    while (step < AXES && transfer->on[order[step]])
        step++;
    if (step == AXES)
        return true;
    int axis = order[step], count = planner->counts[axis], gains[MAX_VALUES];
    size_t first = count ? random_next(&(uint64_t){planner->turn++}) % (size_t)count : 0;
    for (int i = 0; i < count; i++)
        gains[i] = new_pairs(planner, transfer, axis, planner->values[axis][i]);
    for (int i = 0; i < AXES * count; i++) {
        size_t candidate = (first + (size_t)i) % (size_t)count;
        if (gains[candidate] != AXES - 1 - i / count)
            continue;
        transfer->on[axis] = planner->values[axis][candidate];
        if (complete(planner, transfer, step + 1))
            return true;
    }
    transfer->on[axis] = NULL;
    return false;
}

static void cover_axes(struct planner *planner, struct transfer_plan *plan, int one, int other)
{
    for (int i = 0; i < planner->counts[one] * planner->counts[other]; i++) {
        struct transfer transfer = {0};
        transfer.on[one] = planner->values[one][i / planner->counts[other]];
        transfer.on[other] = planner->values[other][i % planner->counts[other]];
        if (planner->covered[slot(one, transfer.on[one])][slot(other, transfer.on[other])] ||
            !complete(planner, &transfer, 0))
            continue;
        *SP_APPEND(plan) = transfer;
        for (int pair = 0; pair < AXES * AXES; pair++)
            planner->covered[slot(pair / AXES, transfer.on[pair / AXES])]
                            [slot(pair % AXES, transfer.on[pair % AXES])] = true;
    }
}

struct transfer_plan plan_transfers(const struct transfer_scope *scope)
{
    /* The longest axes go first, since their pairs decide the size of the plan. */
    static const int order[AXES] = {AXIS_STORE, AXIS_PIXEL_STATE, AXIS_TYPE,  AXIS_TARGET,
                                    AXIS_FORM,  AXIS_LAYERS,      AXIS_LEVEL, AXIS_EXTENT};
    struct planner planner = {scope, .turn = scope->format->internal_format};
    struct transfer_plan plan = {0};
    for (enum transfer_axis axis = 0; axis < TRANSFER_AXIS_COUNT; axis++) {
        for (const struct choice *choice = transfer_axes[axis]; choice->name; choice++)
            if (allows_value(scope, axis, choice))
                planner.values[axis][planner.counts[axis]++] = choice;
        if (!planner.counts[axis])
            return plan;
    }
    for (int one = 0; one < AXES; one++)
        for (int other = one + 1; other < AXES; other++)
            cover_axes(&planner, &plan, order[one], order[other]);
    return plan;
}

/* Finds the simplest transfer that still fails, so that a reproducer makes only that one. */
#include "cases/support/transfer_run.h"

#include "runtime/services.h"

struct lone_transfer {
    const struct transfer_scope *scope;
    struct canvas *canvas; /* the case's first */
    struct transfer transfer;
    bool failed;
};

static void run_alone(struct test *test, void *user)
{
    const struct lone_transfer *lone = user;
    enum operation operation = lone->scope->operation;
    const struct choice *const *on = lone->transfer.on;
    GLenum target = (GLenum)on[AXIS_TARGET]->value;
    int levels = on[AXIS_LEVEL]->value + 1;
    struct image_set images = {0}, other = {0}, twin = {0};
    struct transfer_run run = {operation, &images, &other,
                               operation == COPY_IMAGE_TO ? &twin : NULL};
    bool has_other = !packs_pixels(operation) && !unpacks_pixels(operation);
    canvas_select(test, lone->canvas);
    if (has_other || target == TARGET_WINDOW)
        seed_canvas(test);
    if (has_other)
        image_set_adopt(test, &other, lone->canvas, 1);
    if (run.twin && layer_count(target) > 1)
        image_set_open(test, &twin, lone->scope->format, target, levels, 3);
    if (image_set_open(test, &images, lone->scope->format, target, levels, 2))
        run_transfer(test, &run, &lone->transfer);
    if (!packs_pixels(operation))
        check_image_set(test, &images, run.text);
    image_set_free(&images);
    image_set_free(&other);
    image_set_free(&twin);
}

/* In any part of the plan. */
static bool is_valid(struct transfer_scope scope, const struct transfer *transfer)
{
    for (scope.part = 0; scope.part < PART_COUNT; scope.part++) {
        bool valid = scope.part != PART_BOUNDED_DOWNLOAD && values_agree(&scope, transfer);
        for (enum transfer_axis axis = 0; axis < TRANSFER_AXIS_COUNT; axis++)
            valid &= allows_value(&scope, axis, transfer->on[axis]);
        if (valid)
            return true;
    }
    return false;
}

/* An attempt that is skipped has not failed. */
static void note_failure(struct test *test, void *user)
{
    struct lone_transfer *lone = user;
    run_alone(test, lone);
    lone->failed = test_own_failure(test) != NULL;
}

static bool try_transfer(struct test *test, struct lone_transfer *best, struct transfer transfer)
{
    struct lone_transfer lone = {best->scope, best->canvas, transfer};
    if (is_valid(*best->scope, &transfer))
        test_try(test, note_failure, &lone);
    if (lone.failed)
        *best = lone;
    return lone.failed;
}

static const struct choice *target_choice(GLenum target)
{
    const struct choice *choice = transfer_axes[AXIS_TARGET];
    while ((GLenum)choice->value != target)
        choice++;
    return choice;
}

/* Any other value may lead to another bug. */
static bool adds_nothing(enum transfer_axis axis, int value, int present)
{
    if (axis == AXIS_PIXEL_STATE && present & STATE_ARITHMETIC)
        present |= STATE_ARITHMETIC;
    if (axis == AXIS_TYPE)
        return value == GL_UNSIGNED_BYTE || value == GL_UNSIGNED_INT_24_8;
    if (axis == AXIS_FORM)
        return value == FORM_BOUND;
    return (axis != AXIS_STORE && axis != AXIS_PIXEL_STATE) || !(value & ~present);
}

/* The values of each axis start with the simplest, but for the targets. */
static void simplify_axis(struct test *test, struct lone_transfer *best, enum transfer_axis axis)
{
    static const GLenum targets[] = {GL_RENDERBUFFER, GL_TEXTURE_2D, GL_TEXTURE_2D_ARRAY};
    const struct choice *present = best->transfer.on[axis];
    for (size_t i = 0; axis != AXIS_TARGET || i < SP_COUNT(targets); i++) {
        struct transfer simpler = best->transfer;
        simpler.on[axis] =
            axis == AXIS_TARGET ? target_choice(targets[i]) : &transfer_axes[axis][i];
        if (axis == AXIS_TARGET && layer_count(targets[i]) == 1)
            simpler.on[AXIS_LAYERS] = transfer_axes[AXIS_LAYERS];
        if (simpler.on[axis] == present ||
            (adds_nothing(axis, simpler.on[axis]->value, present->value) &&
             try_transfer(test, best, simpler)))
            return;
    }
}

void run_simplest_failing(struct test *test, const struct transfer_scope *scope,
                          struct canvas *canvas, const struct transfer *transfer)
{
    struct lone_transfer best = {scope, canvas};
    if (!try_transfer(test, &best, *transfer))
        return;
    /* Some values can go only once others have. */
    for (int i = 2 * TRANSFER_AXIS_COUNT; i-- > 0;)
        simplify_axis(test, &best, (enum transfer_axis)(i % TRANSFER_AXIS_COUNT));
    run_alone(test, &best);
}

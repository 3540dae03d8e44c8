/* Choosing the steps of a random sequence. */
#include "cases/support/clearing.h"
#include "cases/support/steps.h"

#define PICK(seed, array) (array)[random_next(seed) % SP_COUNT(array)]

/* Boundaries are as likely as all other values together, and some lie out of range. */
static uint32_t choose_number(const struct test *test, uint64_t *seed)
{
    uint32_t max = test->canvas->max, noise = random_next(seed);
    const uint32_t numbers[] = {0,           1,           max,         max - 1,     max + 1,
                                ~0U,         noise,       max / 2 + 1, noise & max, noise & max,
                                noise & max, noise & max, noise & max, noise & max};
    return PICK(seed, numbers);
}

static struct sref_face choose_face(const struct test *test, const struct sequence_options *options,
                                    int ops, uint64_t *seed)
{
    struct sref_face face = random_next(seed) % 2 ? first_face(test) : second_face(test);
    face.ref = (int32_t)choose_number(test, seed);
    if (options->few_states)
        return face;
    face.func = (enum sref_func)(random_next(seed) % SREF_FUNC_COUNT);
    face.value_mask = random_next(seed) % 3 ? choose_number(test, seed) : ~0U;
    face.write_mask = random_next(seed) % 3 ? choose_number(test, seed) : ~0U;
    for (int slot = 0; slot < SREF_OUTCOME_COUNT; slot++)
        face.ops[slot] = (enum sref_op)(random_next(seed) % (unsigned)ops);
    return face;
}

static struct setting choose_setting(const struct test *test,
                                     const struct sequence_options *options, uint64_t *seed)
{
    static const GLenum faces[] = {GL_FRONT, GL_BACK, GL_BACK, GL_FRONT_AND_BACK};
    enum setter setter;
    do {
        /* The extra turn makes the test enabled more often than not. */
        setter = (enum setter)(random_next(seed) % (SETTER_COUNT + 1));
        setter = setter == SETTER_COUNT ? SET_ENABLE : setter;
    } while (!needs_met(setters[setter].needs, test->info) ||
             (setter == SET_ACTIVE_FACE && !options->two_side) ||
             (options->two_side && (setter == SET_FUNC_ATI || setter == SET_OP_ATI)));
    struct sref_face face =
        choose_face(test, options, setter == SET_OP_ATI ? SREF_INCR_WRAP : op_count(test), seed);
    GLenum named = faces[random_next(seed) % (setter == SET_ACTIVE_FACE ? 2 : SP_COUNT(faces))];
    struct setting setting = setting_of(setter, named, &face);
    if (setter == SET_FUNC_ATI && !options->few_states)
        setting.arguments[1] = GL_NEVER + random_next(seed) % SREF_FUNC_COUNT;
    if (setter >= SET_ENABLE && options->two_side && random_next(seed) % 2)
        setting.arguments[0] = GL_STENCIL_TEST_TWO_SIDE_EXT;
    return setting;
}

static struct setting choose_bad_setting(const struct test *test,
                                         const struct sequence_options *options, uint64_t *seed)
{
    for (;;) {
        struct setting setting = choose_setting(test, options, seed);
        uint32_t place = random_next(seed) % SETTER_ARGUMENTS;
        enum item item = setters[setting.setter].arguments[place];
        if (item == ITEM_FUNC || (item >= ITEM_SFAIL && item <= ITEM_FACE)) {
            setting.arguments[place] = GL_TEXTURE_2D;
            return setting;
        }
    }
}

static struct rect choose_rect(const struct test *test, uint64_t *seed)
{
    struct rect whole = test->canvas->whole, rect = whole;
    if (random_next(seed) % 4) {
        rect.x = (int)(random_next(seed) % (unsigned)(whole.width - 8));
        rect.y = (int)(random_next(seed) % (unsigned)(whole.height / 2));
        rect.width = 8 + (int)(random_next(seed) % (unsigned)(whole.width - 7 - rect.x));
        rect.height = whole.height / 2;
    }
    return rect;
}

static bool is_offered(const struct test *test, enum action action)
{
    return (action != ACTION_PUSH && action != ACTION_POP) ||
           (!test->info->es && !test->info->core);
}

static enum action choose_action(const struct test *test, const struct sequence_options *options,
                                 uint64_t *seed)
{
    for (;;) {
        enum action action = (enum action)(random_next(seed) % ACTION_COUNT);
        if (random_next(seed) % 64 < options->weights[action] && is_offered(test, action))
            return action;
    }
}

static uint32_t choose_clear(const struct test *test, uint64_t *seed)
{
    for (;;) {
        enum clear_call call = (enum clear_call)(random_next(seed) % CLEAR_CALL_COUNT);
        if (needs_met(clear_needs(call), test->info))
            return call;
    }
}

struct sequence_step step_choose(const struct test *test, const struct sequence_options *options,
                                 uint64_t *seed)
{
    static const GLenum switches[] = {GL_SCISSOR_TEST, GL_CULL_FACE, GL_DEPTH_TEST};
    static const GLenum culled[] = {GL_FRONT, GL_BACK};
    struct sequence_step step = {.action = choose_action(test, options, seed)};
    step.rect = choose_rect(test, seed);
    step.value = (int32_t)(random_next(seed) % 2);
    if (step.action == ACTION_SET) {
        step.setting = choose_setting(test, options, seed);
    } else if (step.action == ACTION_SET_BADLY) {
        step.setting = choose_bad_setting(test, options, seed);
    } else if (step.action == ACTION_DRAW) {
        step.which = 1 + random_next(seed) % 7;
    } else if (step.action == ACTION_CLEAR) {
        step.which = choose_clear(test, seed);
        step.value = step.value ? 0 : (int32_t)(choose_number(test, seed) & INT32_MAX);
        step.unmasked = !options->masked_clears;
    } else if (step.action == ACTION_SWITCH) {
        step.which = switches[random_next(seed) % (SP_COUNT(switches) - options->few_states)];
    } else if (step.action == ACTION_CULL_FACE) {
        step.which = PICK(seed, culled);
    } else if (step.action == ACTION_DEPTH_FUNC) {
        step.which = GL_NEVER + random_next(seed) % 8;
    } else if (step.action == ACTION_PUSH) {
        step.which = GL_STENCIL_BUFFER_BIT;
    }
    return step;
}

/* Each call that sets stencil state, as data, so that a case can go through all of them. */
#ifndef SUITE_CASES_SETTERS_H
#define SUITE_CASES_SETTERS_H

#include "calls/prototype.h"
#include "cases/support/scene.h"

enum setter {
    SET_FUNC,
    SET_OP,
    SET_MASK,
    SET_FUNC_SEPARATE,
    SET_OP_SEPARATE,
    SET_MASK_SEPARATE,
    SET_FUNC_ATI,
    SET_OP_ATI,
    SET_ACTIVE_FACE,
    SET_CLEAR_VALUE,
    SET_ENABLE,
    SET_DISABLE,
    SETTER_COUNT
};

/* What an argument stands for. The first seven are the items of a face's state. */
enum item {
    ITEM_FUNC = 1,
    ITEM_REF,
    ITEM_VALUE_MASK,
    ITEM_WRITE_MASK,
    ITEM_SFAIL,
    ITEM_DPFAIL,
    ITEM_DPPASS,
    ITEM_FACE,
    ITEM_CAPABILITY,
};

enum { SETTER_ARGUMENTS = 4 };

struct setter_info {
    const char *function;
    enum item arguments[SETTER_ARGUMENTS + 1]; /* ends with 0 */
    struct needs needs;
};

/* One call. */
struct setting {
    enum setter setter;
    uint32_t arguments[SETTER_ARGUMENTS];
};

extern const struct setter_info setters[SETTER_COUNT];

/* The values of an axis for the calls that set the state of a face. */
/* clang-format off */
#define FACE_SETTER_CHOICES                                                                        \
    {"func", SET_FUNC}, {"op", SET_OP}, {"mask", SET_MASK},                                        \
    {"func_separate", SET_FUNC_SEPARATE}, {"op_separate", SET_OP_SEPARATE},                        \
    {"mask_separate", SET_MASK_SEPARATE}, {"func_ati", SET_FUNC_ATI}, {"op_ati", SET_OP_ATI}
/* clang-format on */

/* Axes: every setter, every item of a face, its two masks, and the faces that a separate call can
 * name. */
extern const struct choice setter_choices[], item_choices[], mask_choices[], face_choices[];

/* The call that gives `face` its part of `state`. A clear value is taken from the ref. */
struct setting setting_of(enum setter setter, GLenum face, const struct sref_face *state);
void setting_apply(struct test *test, struct setting setting);
struct short_text setting_text(struct setting setting);

/* Whether a setter does something different for each of `face_choices`. */
bool setter_takes_face(enum setter setter);

/* A call of the setter that changes the busy state, or for SET_ENABLE the disabled busy state. */
struct setting setting_that_changes(const struct test *test, enum setter setter, GLenum face);

/* use_busy_state(), made so that setting_that_changes() does change it. */
void use_state_before(struct test *test, enum setter setter);

/* `base`, but with one item of `other`. */
struct sref_face with_item(struct sref_face base, struct sref_face other, enum item item);

/* Makes the one call that sets an item: the plain one if `face` is GL_NONE. */
void set_item(struct test *test, GLenum face, enum item item, struct sref_face state);

#endif

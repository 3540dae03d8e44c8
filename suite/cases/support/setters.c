#include "cases/support/setters.h"

#include <stdio.h>

#define FUNC_ITEMS ITEM_FUNC, ITEM_REF, ITEM_VALUE_MASK
#define OP_ITEMS ITEM_SFAIL, ITEM_DPFAIL, ITEM_DPPASS

const struct setter_info setters[SETTER_COUNT] = {
    [SET_FUNC] = {"glStencilFunc", {FUNC_ITEMS}, {0}},
    [SET_OP] = {"glStencilOp", {OP_ITEMS}, {0}},
    [SET_MASK] = {"glStencilMask", {ITEM_WRITE_MASK}, {0}},
    [SET_FUNC_SEPARATE] = {"glStencilFuncSeparate", {ITEM_FACE, FUNC_ITEMS}, NEEDS_SEPARATE},
    [SET_OP_SEPARATE] = {"glStencilOpSeparate", {ITEM_FACE, OP_ITEMS}, NEEDS_SEPARATE},
    [SET_MASK_SEPARATE] = {"glStencilMaskSeparate", {ITEM_FACE, ITEM_WRITE_MASK}, NEEDS_SEPARATE},
    [SET_FUNC_ATI] = {"glStencilFuncSeparateATI", {ITEM_FUNC, FUNC_ITEMS}, NEEDS_ATI_SEPARATE},
    [SET_OP_ATI] = {"glStencilOpSeparateATI", {ITEM_FACE, OP_ITEMS}, NEEDS_ATI_SEPARATE},
    [SET_ACTIVE_FACE] = {"glActiveStencilFaceEXT", {ITEM_FACE}, NEEDS_TWO_SIDE},
    [SET_CLEAR_VALUE] = {"glClearStencil", {ITEM_REF}, {0}},
    [SET_ENABLE] = {"glEnable", {ITEM_CAPABILITY}, {0}},
    [SET_DISABLE] = {"glDisable", {ITEM_CAPABILITY}, {0}},
};

const struct choice setter_choices[] = {{"active_face", SET_ACTIVE_FACE}, FACE_SETTER_CHOICES,
                                        {"clear_value", SET_CLEAR_VALUE}, {"enable", SET_ENABLE},
                                        {"disable", SET_DISABLE},         {0}};

const struct choice item_choices[] = {{"func", ITEM_FUNC},
                                      {"ref", ITEM_REF},
                                      {"value_mask", ITEM_VALUE_MASK},
                                      {"write_mask", ITEM_WRITE_MASK},
                                      {"sfail", ITEM_SFAIL},
                                      {"dpfail", ITEM_DPFAIL},
                                      {"dppass", ITEM_DPPASS},
                                      {0}};

const struct choice mask_choices[] = {
    {"write_mask", ITEM_WRITE_MASK}, {"value_mask", ITEM_VALUE_MASK}, {0}};

const struct choice face_choices[] = {
    {"back", GL_BACK}, {"front", GL_FRONT}, {"front_and_back", GL_FRONT_AND_BACK}, {0}};

struct setting setting_of(enum setter setter, GLenum face, const struct sref_face *state)
{
    const uint32_t values[] = {[ITEM_FUNC] = sref_func_to_gl(state->func),
                               [ITEM_REF] = (uint32_t)state->ref,
                               [ITEM_VALUE_MASK] = state->value_mask,
                               [ITEM_WRITE_MASK] = state->write_mask,
                               [ITEM_SFAIL] = sref_op_to_gl(state->ops[SREF_SFAIL]),
                               [ITEM_DPFAIL] = sref_op_to_gl(state->ops[SREF_DPFAIL]),
                               [ITEM_DPPASS] = sref_op_to_gl(state->ops[SREF_DPPASS]),
                               [ITEM_FACE] = face,
                               [ITEM_CAPABILITY] = GL_STENCIL_TEST};
    struct setting setting = {.setter = setter};
    for (int i = 0; i < SETTER_ARGUMENTS; i++)
        setting.arguments[i] = values[setters[setter].arguments[i]];
    return setting;
}

void setting_apply(struct test *test, struct setting setting)
{
    const struct sp_gl *gl = test->gl;
    const uint32_t *given = setting.arguments;
    switch (setting.setter) {
    case SET_FUNC:
        gl->StencilFunc(given[0], (GLint)given[1], given[2]);
        break;
    case SET_OP:
        gl->StencilOp(given[0], given[1], given[2]);
        break;
    case SET_MASK:
        gl->StencilMask(given[0]);
        break;
    case SET_FUNC_SEPARATE:
        gl->StencilFuncSeparate(given[0], given[1], (GLint)given[2], given[3]);
        break;
    case SET_OP_SEPARATE:
        gl->StencilOpSeparate(given[0], given[1], given[2], given[3]);
        break;
    case SET_MASK_SEPARATE:
        gl->StencilMaskSeparate(given[0], given[1]);
        break;
    case SET_FUNC_ATI:
        gl->StencilFuncSeparateATI(given[0], given[1], (GLint)given[2], given[3]);
        break;
    case SET_OP_ATI:
        gl->StencilOpSeparateATI(given[0], given[1], given[2], given[3]);
        break;
    case SET_ACTIVE_FACE:
        gl->ActiveStencilFaceEXT(given[0]);
        break;
    case SET_CLEAR_VALUE:
        gl->ClearStencil((GLint)given[0]);
        break;
    default:
        set_enabled(test, given[0], setting.setter == SET_ENABLE);
        break;
    }
}

struct short_text setting_text(struct setting setting)
{
    const struct setter_info *info = &setters[setting.setter];
    struct short_text call;
    int used = snprintf(call.text, sizeof call.text, "%s(", info->function);
    for (int i = 0; info->arguments[i]; i++) {
        enum item item = info->arguments[i];
        uint32_t value = setting.arguments[i];
        bool is_number = item >= ITEM_REF && item <= ITEM_WRITE_MASK;
        const char *name = is_number ? NULL : value ? constant_name(value) : "GL_ZERO";
        const char *after = info->arguments[i + 1] ? ", " : ")";
        size_t room = sizeof call.text - (size_t)used;
        if (name)
            used += snprintf(call.text + used, room, "%.40s%s", name, after);
        else if (item == ITEM_REF)
            used += snprintf(call.text + used, room, "%d%s", (int32_t)value, after);
        else
            used += snprintf(call.text + used, room, "0x%x%s", value, after);
    }
    return call;
}

bool setter_takes_face(enum setter setter)
{
    return setters[setter].arguments[0] == ITEM_FACE && setter != SET_ACTIVE_FACE;
}

struct setting setting_that_changes(const struct test *test, enum setter setter, GLenum face)
{
    struct sref_face state =
        face == GL_BACK && setter_takes_face(setter) ? first_face(test) : second_face(test);
    struct setting setting = setting_of(setter, setter == SET_ACTIVE_FACE ? GL_BACK : face, &state);
    if (setter == SET_FUNC_ATI)
        setting.arguments[1] = GL_GEQUAL;
    return setting;
}

void use_state_before(struct test *test, enum setter setter)
{
    if (setter == SET_ACTIVE_FACE || test->shadow.stencil.back_is_active)
        test->gl->ActiveStencilFaceEXT(GL_FRONT);
    use_busy_state(test);
    test->gl->ClearStencil(scaled(test, 0x42));
    if (setter == SET_ENABLE)
        test->gl->Disable(GL_STENCIL_TEST);
}

struct sref_face with_item(struct sref_face base, struct sref_face other, enum item item)
{
    if (item == ITEM_FUNC)
        base.func = other.func;
    else if (item == ITEM_REF)
        base.ref = other.ref;
    else if (item == ITEM_VALUE_MASK)
        base.value_mask = other.value_mask;
    else if (item == ITEM_WRITE_MASK)
        base.write_mask = other.write_mask;
    else
        base.ops[item - ITEM_SFAIL] = other.ops[item - ITEM_SFAIL];
    return base;
}

void set_item(struct test *test, GLenum face, enum item item, struct sref_face state)
{
    enum setter setter = item < ITEM_WRITE_MASK ? SET_FUNC : item < ITEM_SFAIL ? SET_MASK : SET_OP;
    if (face != GL_NONE)
        setter += SET_FUNC_SEPARATE - SET_FUNC;
    setting_apply(test, setting_of(setter, face, &state));
}

#include "cases/support/getters.h"

#include "runtime/services.h"

enum getter_form { FORM_EXACT, FORM_FRONT_REF, FORM_BACK_REF, FORM_MASK, FORM_CLEAR_VALUE };

#define NAMED(name) #name, name

static const struct query {
    const char *text;
    GLenum name;
    enum getter_form form;
} queries[] = {
    {NAMED(GL_STENCIL_TEST), FORM_EXACT},
    {NAMED(GL_STENCIL_FUNC), FORM_EXACT},
    {NAMED(GL_STENCIL_REF), FORM_FRONT_REF},
    {NAMED(GL_STENCIL_VALUE_MASK), FORM_MASK},
    {NAMED(GL_STENCIL_WRITEMASK), FORM_MASK},
    {NAMED(GL_STENCIL_FAIL), FORM_EXACT},
    {NAMED(GL_STENCIL_PASS_DEPTH_FAIL), FORM_EXACT},
    {NAMED(GL_STENCIL_PASS_DEPTH_PASS), FORM_EXACT},
    {NAMED(GL_STENCIL_BACK_FUNC), FORM_EXACT},
    {NAMED(GL_STENCIL_BACK_REF), FORM_BACK_REF},
    {NAMED(GL_STENCIL_BACK_VALUE_MASK), FORM_MASK},
    {NAMED(GL_STENCIL_BACK_WRITEMASK), FORM_MASK},
    {NAMED(GL_STENCIL_BACK_FAIL), FORM_EXACT},
    {NAMED(GL_STENCIL_BACK_PASS_DEPTH_FAIL), FORM_EXACT},
    {NAMED(GL_STENCIL_BACK_PASS_DEPTH_PASS), FORM_EXACT},
    {NAMED(GL_STENCIL_CLEAR_VALUE), FORM_CLEAR_VALUE},
    {NAMED(GL_STENCIL_TEST_TWO_SIDE_EXT), FORM_EXACT},
    {NAMED(GL_ACTIVE_STENCIL_FACE_EXT), FORM_EXACT},
};

const struct choice getter_choices[] = {{"integer", GET_INTEGER},
                                        {"boolean", GET_BOOLEAN},
                                        {"float", GET_FLOAT},
                                        {"double", GET_DOUBLE, NEEDS_DESKTOP},
                                        {"integer64", GET_INTEGER64, {32, 30, "GL_ARB_sync"}},
                                        {0}};

static const char *const getter_names[] = {"glGetIntegerv", "glGetBooleanv", "glGetFloatv",
                                           "glGetDoublev", "glGetInteger64v"};

double get_value(struct test *test, enum getter getter, GLenum name)
{
    /* No case sets this value, and every type holds it. */
    enum { UNWRITTEN = -7777777, UNWRITTEN_BOOLEAN = 0x77 };
    GLint integer = UNWRITTEN;
    GLint64 wide = UNWRITTEN;
    GLfloat single = UNWRITTEN;
    GLdouble value = UNWRITTEN;
    GLboolean boolean = UNWRITTEN_BOOLEAN;
    if (getter == GET_INTEGER) {
        test->gl->GetIntegerv(name, &integer);
        value = integer;
    } else if (getter == GET_BOOLEAN) {
        test->gl->GetBooleanv(name, &boolean);
        value = boolean == UNWRITTEN_BOOLEAN ? UNWRITTEN : boolean;
    } else if (getter == GET_FLOAT) {
        test->gl->GetFloatv(name, &single);
        value = single;
    } else if (getter == GET_DOUBLE) {
        test->gl->GetDoublev(name, &value);
    } else {
        test->gl->GetInteger64v(name, &wide);
        value = (double)wide;
    }
    if (value == UNWRITTEN)
        test_fail(test, "%s(0x%04x) returns nothing", getter_names[getter], name);
    return value;
}

/* GL 4.6 section 2.2.2. */
static double converted(enum getter getter, int64_t value)
{
    if (getter == GET_BOOLEAN)
        return value != 0;
    return getter == GET_FLOAT ? (float)value : (double)value;
}

static bool is_form_of_mask(enum getter getter, double actual, uint32_t mask, unsigned bits)
{
    for (unsigned width = bits; width <= SREF_MAX_BITS; width++)
        if (actual == converted(getter, mask & sref_max(width)))
            return true;
    if (mask > INT32_MAX && actual == converted(getter, INT32_MAX))
        return true;
    /* The initial masks are 2^s - 1, for any s that is large enough (GL 4.6 section 17.3.3). */
    for (unsigned width = SREF_MAX_BITS; mask == UINT32_MAX && width < 32; width++)
        if (actual == converted(getter, ((int64_t)1 << width) - 1))
            return true;
    return actual == converted(getter, mask) || actual == converted(getter, (int32_t)mask);
}

static bool is_allowed(const struct test *test, enum getter getter, enum getter_form form,
                       double actual, int64_t expected)
{
    const struct sref_state *state = &test->shadow.stencil;
    enum sref_set active = state->back_is_active ? SREF_TWO_SIDE_BACK : SREF_FRONT;
    if (form == FORM_MASK || form == FORM_CLEAR_VALUE)
        return is_form_of_mask(getter, actual, (uint32_t)expected, test->canvas->bits) &&
               (form == FORM_MASK || expected >= 0 || actual < INT32_MAX);
    if (form != FORM_EXACT &&
        actual == converted(getter, state->sets[form == FORM_BACK_REF ? SREF_BACK : active].ref))
        return true;
    return actual == converted(getter, expected);
}

bool check_state_through(struct test *test, enum getter getter)
{
    for (size_t i = 0; i < SP_COUNT(queries) && test_running(test); i++) {
        const struct query *query = &queries[i];
        struct sref_state state = test->shadow.stencil;
        int64_t expected = 0;
        if (sref_get(&state, test->canvas->bits, query->name, &expected) != SREF_NO_ERROR)
            continue;
        double actual = get_value(test, getter, query->name);
        bool allowed = is_allowed(test, getter, query->form, actual, expected);
        /* A ref, a mask or a clear value beyond the buffer's bits has several right forms. */
        enum sref_set set = query->form == FORM_BACK_REF ? SREF_BACK
                            : state.back_is_active       ? SREF_TWO_SIDE_BACK
                                                         : SREF_FRONT;
        bool is_ref = query->form == FORM_FRONT_REF || query->form == FORM_BACK_REF;
        bool has_one_form =
            query->form == FORM_EXACT || (is_ref ? expected == state.sets[set].ref
                                                 : expected >= 0 && expected <= test->canvas->max);
        if (!allowed && has_one_form)
            recorder_expect(test->recorder, output_value(CHECK_DOUBLE, 0, &actual),
                            (int64_t)converted(getter, expected));
        if (!allowed && getter == GET_INTEGER)
            check_allowed(test, false, (int64_t)actual, (int32_t)expected, "glGetIntegerv(%s)",
                          query->text);
        check_that(test, allowed, "%s(%s): expected %.17g, got %.17g", getter_names[getter],
                   query->text, converted(getter, expected), actual);
    }
    return test_running(test);
}

bool check_state(struct test *test)
{
    const struct sref_state *state = &test->shadow.stencil;
    check_equal(test, test->gl->IsEnabled(GL_STENCIL_TEST), state->enabled,
                "glIsEnabled(GL_STENCIL_TEST)");
    if (state->features & SREF_FEATURE_TWO_SIDE)
        check_equal(test, test->gl->IsEnabled(GL_STENCIL_TEST_TWO_SIDE_EXT),
                    state->two_side_enabled, "glIsEnabled(GL_STENCIL_TEST_TWO_SIDE_EXT)");
    return check_state_through(test, GET_INTEGER);
}

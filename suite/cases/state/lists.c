/* A command in a display list takes effect each time the list is called, under the state at that
 * time, and not while it is only compiled (GL 4.6 compatibility profile, section 21.4). */
#include "cases/support/getters.h"
#include "cases/support/pixels.h"
#include "cases/support/setters.h"

static GLuint begin_list(struct test *test, GLenum mode)
{
    GLuint list = test->gl->GenLists(1);
    test->gl->NewList(list, mode);
    test->tracking = mode == GL_COMPILE_AND_EXECUTE;
    return list;
}

static void end_list(struct test *test)
{
    test->gl->EndList();
    test->tracking = true;
}

/* The model learns what a list does to the state by having the same calls made directly. */
static struct shadow_state state_after(struct test *test, struct setting setting)
{
    setting_apply(test, setting);
    struct shadow_state after = test->shadow;
    use_state_before(test, setting.setter);
    return after;
}

static void record_setting(struct test *test, struct setting setting, GLenum mode)
{
    test_note(test, "with %s in a list", setting_text(setting).text);
    use_state_before(test, setting.setter);
    struct shadow_state after = state_after(test, setting);
    GLuint list = begin_list(test, mode);
    setting_apply(test, setting);
    check_state(test); /* a query is never compiled */
    end_list(test);
    check_state(test);
    draw_next_tile(test);
    for (int call = 0; call < 2; call++) {
        use_state_before(test, setting.setter);
        if (call)
            draw_next_tile(test);
        test->gl->CallList(list);
        test->shadow = after;
        check_state(test);
        draw_next_tile(test);
    }
    test->gl->DeleteLists(list, 1);
}

static void record_each_face(struct test *test)
{
    enum setter setter = (enum setter)test->choices[0];
    if (!test_require(test, setters[setter].needs))
        return;
    for (int i = 0; i < (setter_takes_face(setter) ? 3 : 1); i++)
        record_setting(test, setting_that_changes(test, setter, (GLenum)face_choices[i].value),
                       (GLenum)test->choices[1]);
    check_canvas(test);
}

/* A call must be recorded even if it changes nothing at the time, and with its numbers whole. */
static void record_the_present_state(struct test *test)
{
    struct sref_face face = second_face(test);
    face.ref = test->choices[0];
    face.value_mask |= ~test->canvas->max;
    face.write_mask |= ~test->canvas->max;
    GLuint list = 0;
    for (int recording = 0; recording < 2; recording++) {
        if (recording)
            list = begin_list(test, GL_COMPILE);
        use_face(test, face);
        if (has_separate_state(test))
            set_stencil_face(test->gl, GL_BACK, &face);
        test->gl->ClearStencil(face.ref);
    }
    end_list(test);
    struct shadow_state recorded = test->shadow;
    use_busy_state(test);
    test->gl->ClearStencil(0);
    test->gl->Disable(GL_STENCIL_TEST);
    test->gl->CallList(list);
    test->shadow = recorded;
    check_state(test);
    check_draw(test);
    test->gl->DeleteLists(list, 1);
}

static void call_draw_under_other_state(struct test *test)
{
    use_face(test, second_face(test));
    GLuint list = begin_list(test, GL_COMPILE);
    paint_rect(test, test->canvas->left, COUNTER_CLOCKWISE);
    paint_rect(test, test->canvas->right, CLOCKWISE);
    end_list(test);
    check_canvas(test);
    for (int state = 0; use_typical_state(test, state); state++) {
        for (int call = 0; call < 2; call++) {
            test->gl->CallList(list);
            expect_rect(test, test->canvas->left, COUNTER_CLOCKWISE);
            expect_rect(test, test->canvas->right, CLOCKWISE);
        }
        check_and_seed(test);
    }
    test->gl->DeleteLists(list, 1);
}

/* Drivers merge the draws of a list, and must stop at each change of state. */
static void change_items_and_draw(struct test *test, bool expect)
{
    struct sref_face first = first_face(test), second = second_face(test);
    use_face(test, first);
    for (enum item item = ITEM_FUNC; item <= ITEM_DPPASS; item++) {
        set_item(test, GL_NONE, item, with_item(first, second, item));
        if (expect)
            expect_rect(test, tile_at((int)item - 1), CLOCKWISE);
        else
            paint_rect(test, tile_at((int)item - 1), CLOCKWISE);
        set_item(test, GL_NONE, item, first);
    }
}

static void call_nested_scene(struct test *test)
{
    GLuint inner = begin_list(test, GL_COMPILE);
    change_items_and_draw(test, false);
    end_list(test);
    GLuint outer = begin_list(test, GL_COMPILE);
    test->gl->CallList(inner);
    test->gl->CallList(inner);
    end_list(test);
    test->gl->CallLists(1, GL_UNSIGNED_INT, &outer);
    change_items_and_draw(test, true);
    change_items_and_draw(test, true);
    check_canvas(test);
    test->gl->DeleteLists(inner, 1);
    test->gl->DeleteLists(outer, 1);
}

enum write { CLEAR, CLEAR_BUFFER_IV, CLEAR_BUFFER_FI, DRAW_PIXELS };

static void make_write(struct test *test, enum write write, GLint value)
{
    if (write == CLEAR)
        test->gl->Clear(GL_STENCIL_BUFFER_BIT);
    else if (write == CLEAR_BUFFER_IV)
        test->gl->ClearBufferiv(GL_STENCIL, 0, &value);
    else if (write == CLEAR_BUFFER_FI)
        test->gl->ClearBufferfi(GL_DEPTH_STENCIL, 0, 1, value);
    else
        test->gl->DrawPixels(1, 1, GL_STENCIL_INDEX, GL_INT, &value);
}

/* The value is that in the list, if it has one; the mask and the scissor are those of the call. The
 * write takes effect as it is compiled if the case has data, and else only when the list is called.
 */
static void call_write(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    enum write write = (enum write)test->choices[0];
    GLint value = (GLint)fitted(test, 0x6d);
    GLuint list = 0;
    if (write == DRAW_PIXELS && !require_draw_pixels(test))
        return;
    if (!test->data) {
        list = begin_list(test, GL_COMPILE);
        make_write(test, write, value);
        end_list(test);
        check_canvas(test);
    }
    gl->ClearStencil(write == CLEAR ? value : ~value);
    gl->StencilMask(first_face(test).write_mask);
    use_scissor(test, test->canvas->left);
    if (write == DRAW_PIXELS) {
        set_raster_position(test, 3, 2);
        expect_index(test, 3, 2, (uint32_t)value);
    } else {
        expect_clear(test,
                     GL_STENCIL_BUFFER_BIT | (write == CLEAR_BUFFER_FI ? GL_DEPTH_BUFFER_BIT : 0),
                     value, 1);
    }
    if (test->data) {
        list = begin_list(test, GL_COMPILE_AND_EXECUTE);
        test->tracking = false;
        make_write(test, write, value);
        end_list(test);
    } else {
        gl->CallList(list);
    }
    check_canvas(test);
    gl->DeleteLists(list, 1);
}

/* Each has a list of its own, as a driver may keep more than one error (section 2.3.1). */
static void call_bad_command(struct test *test)
{
    static const struct setting bad[] = {{SET_FUNC, {GL_KEEP, 1, 1}},
                                         {SET_OP, {GL_ZERO, GL_ZERO, GL_LESS}}};
    use_busy_state(test);
    for (size_t i = 0; i < SP_COUNT(bad); i++) {
        GLuint list = begin_list(test, GL_COMPILE);
        setting_apply(test, bad[i]);
        end_list(test);
        check_error(test, GL_NO_ERROR, "compiling %s", setting_text(bad[i]).text);
        test->gl->CallList(list);
        check_error(test, GL_INVALID_ENUM, "calling a list of %s", setting_text(bad[i]).text);
        check_state(test);
        test->gl->DeleteLists(list, 1);
    }
}

static const struct choice modes[] = {
    {"compile", GL_COMPILE}, {"compile_and_execute", GL_COMPILE_AND_EXECUTE}, {0}};
static const struct choice refs[] = {{"one", 1}, {"large", 0x10000}, {"negative", -3}, {0}};
static const struct choice writes[] = {{"clear", CLEAR},
                                       {"clear_buffer_iv", CLEAR_BUFFER_IV, NEEDS_GL3},
                                       {"clear_buffer_fi", CLEAR_BUFFER_FI, NEEDS_GL3},
                                       {"draw_pixels", DRAW_PIXELS},
                                       {0}};

#define COMPAT .contexts = CONTEXT_COMPAT

const struct test_case lists_cases[] = {
    {"list", record_each_face, .axes = {setter_choices, modes}, COMPAT, .width = 4 * TILE_WIDTH,
     .quick = QUICK_ALL},
    {"list.present_state", record_the_present_state, .axes = {refs}, COMPAT, .quick = QUICK_ALL},
    {"list.draw", call_draw_under_other_state, COMPAT, .states = 4, .quick = QUICK_ALL},
    {"list.nested", call_nested_scene, COMPAT, .width = 7 * TILE_WIDTH},
    {"list.write", call_write, .axes = {writes}, COMPAT, .quick = QUICK_FIRST},
    {"list.write_executed", call_write, "executed", .axes = {writes}, COMPAT},
    {"list.error", call_bad_command, COMPAT},
    {0},
};

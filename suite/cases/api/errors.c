/* A command that raises an error has no other effect (GL 4.6 section 2.3.1). */
#include "cases/support/getters.h"
#include "cases/support/setters.h"

/* Neighbours of the good values, good values of other arguments, and good values with high bits. */
static const GLenum bad_funcs[] = {GL_NEVER - 1, GL_ALWAYS + 1,      0,        1,         7,
                                   GL_KEEP,      GL_LESS | 0x10000U, GL_FRONT, UINT32_MAX};
static const GLenum bad_ops[] = {GL_KEEP - 1,        GL_DECR + 1,      GL_INVERT - 1, GL_INVERT + 1,
                                 GL_INCR_WRAP - 1,   GL_DECR_WRAP + 1, GL_ONE,        GL_ALWAYS,
                                 GL_INCR | 0x10000U, GL_INCR_WRAP,     GL_DECR_WRAP,  0x10000U,
                                 UINT32_MAX};
static const GLenum bad_faces[] = {
    GL_NONE, GL_FRONT_LEFT, GL_BACK_RIGHT,      GL_LEFT,           GL_RIGHT,  GL_FRONT_AND_BACK + 1,
    GL_CCW,  GL_ALWAYS,     GL_BACK | 0x10000U, GL_FRONT_AND_BACK, UINT32_MAX};
static const GLenum bad_capabilities[] = {GL_STENCIL, GL_STENCIL_FUNC, GL_STENCIL_BUFFER_BIT,
                                          GL_STENCIL_TEST | 0x10000U};

struct values {
    const GLenum *items;
    size_t count;
};

static struct values bad_values(enum item item)
{
    if (item == ITEM_FUNC)
        return (struct values){bad_funcs, SP_COUNT(bad_funcs)};
    if (item == ITEM_FACE)
        return (struct values){bad_faces, SP_COUNT(bad_faces)};
    if (item == ITEM_CAPABILITY)
        return (struct values){bad_capabilities, SP_COUNT(bad_capabilities)};
    return (struct values){bad_ops, item >= ITEM_SFAIL ? SP_COUNT(bad_ops) : 0};
}

/* The lists hold a few values that only some contexts or calls refuse. */
static bool is_valid_here(const struct test *test, enum setter setter, GLenum value)
{
    if (value == GL_INCR_WRAP || value == GL_DECR_WRAP)
        return op_count(test) == SREF_OP_COUNT;
    if (value == GL_EQUIV) /* which is GL_INVERT - 1 */
        return sp_gl_has(test->info, "GL_AMD_stencil_operation_extended");
    return value == GL_FRONT_AND_BACK && setter != SET_ACTIVE_FACE;
}

static void corrupt_each_argument(struct test *test, struct setting good)
{
    const enum item *arguments = setters[good.setter].arguments;
    for (int place = 0; arguments[place]; place++) {
        struct values bad = bad_values(arguments[place]);
        for (size_t i = 0; i < bad.count && test_running(test); i++) {
            struct setting setting = good;
            setting.arguments[place] = bad.items[i];
            if (is_valid_here(test, good.setter, bad.items[i]))
                continue;
            test_note(test, "after %s", setting_text(setting).text);
            test->tracking = false;
            setting_apply(test, setting);
            test->tracking = true;
            check_error(test, GL_INVALID_ENUM, "%s", setting_text(setting).text);
            check_state(test);
        }
    }
}

static void give_bad_enums(struct test *test)
{
    enum setter setter = (enum setter)test->choices[0];
    if (!test_require(test, setters[setter].needs))
        return;
    for (int i = 0; i < (setter_takes_face(setter) ? 3 : 1); i++) {
        use_state_before(test, setter);
        corrupt_each_argument(test,
                              setting_that_changes(test, setter, (GLenum)face_choices[i].value));
        check_draw(test);
    }
}

/* A pending error stops no later command, and a good command does not clear it. */
static void go_on_after_error(struct test *test)
{
    test->gl->StencilFunc(GL_KEEP, 1, 1);
    draw_in_busy_state(test, test->canvas->whole);
    check_error(test, GL_INVALID_ENUM, "glStencilFunc(GL_KEEP, 1, 1), then good calls");
    test->gl->StencilOp(GL_ALWAYS, GL_ZERO, GL_ZERO);
    use_face(test, first_face(test));
    check_error(test, GL_INVALID_ENUM, "glStencilOp(GL_ALWAYS, GL_ZERO, GL_ZERO), then good calls");
    check_state(test);
    check_draw(test);
}

static void begin_left_half(struct test *test)
{
    paint_vertices(test, GL_TRIANGLES, NULL, 0);
    test->gl->Begin(GL_QUADS);
    test->gl->Vertex3f(-1, -1, 0);
    test->gl->Vertex3f(0, -1, 0);
}

static void end_left_half(struct test *test)
{
    test->gl->Vertex3f(0, 1, 0);
    test->gl->Vertex3f(-1, 1, 0);
    test->gl->End();
    expect_fragments(test, test->canvas->left, FACING_FRONT);
}

static void set_inside_begin_end(struct test *test)
{
    enum setter setter = (enum setter)test->choices[0];
    for (int i = 0; i < (setter_takes_face(setter) ? 3 : 1); i++) {
        if (!test_require(test, setters[setter].needs))
            return;
        struct setting setting = setting_that_changes(test, setter, (GLenum)face_choices[i].value);
        use_state_before(test, setter);
        begin_left_half(test);
        setting_apply(test, setting);
        end_left_half(test);
        check_error(test, GL_INVALID_OPERATION, "%s between glBegin and glEnd",
                    setting_text(setting).text);
        check_state(test);
        check_draw(test);
    }
}

enum command { CLEAR, GET, IS_ENABLED, DRAW_PIXELS, READ_PIXELS, COPY_PIXELS };

static void act_inside_begin_end(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    enum command command = (enum command)test->choices[0];
    GLint value = -77;
    use_busy_state(test);
    begin_left_half(test);
    if (command == CLEAR)
        gl->Clear(GL_STENCIL_BUFFER_BIT);
    else if (command == GET)
        gl->GetIntegerv(GL_STENCIL_REF, &value);
    else if (command == IS_ENABLED)
        gl->IsEnabled(GL_STENCIL_TEST);
    else if (command == DRAW_PIXELS)
        gl->DrawPixels(1, 1, GL_STENCIL_INDEX, GL_INT, &value);
    else if (command == READ_PIXELS)
        gl->ReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_INT, &value);
    else
        gl->CopyPixels(8, 8, 4, 4, GL_STENCIL);
    end_left_half(test);
    check_error(test, GL_INVALID_OPERATION, "the call between glBegin and glEnd");
    check_equal(test, value, -77, "the output variable of the call that raised the error");
    check_canvas(test);
}

static void give_bad_clears(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    const GLint value = 1;
    test->tracking = false;
    gl->Clear(GL_STENCIL_BUFFER_BIT | 1);
    check_error(test, GL_INVALID_VALUE, "glClear with an unknown bit");
    if (OFFERS(test, NEEDS_GL3)) {
        gl->ClearBufferiv(GL_STENCIL, 1, &value);
        check_error(test, GL_INVALID_VALUE, "glClearBufferiv(GL_STENCIL, 1)");
        gl->ClearBufferiv(GL_STENCIL, -1, &value);
        check_error(test, GL_INVALID_VALUE, "glClearBufferiv(GL_STENCIL, -1)");
        gl->ClearBufferfi(GL_DEPTH_STENCIL, 1, 1, value);
        check_error(test, GL_INVALID_VALUE, "glClearBufferfi(GL_DEPTH_STENCIL, 1)");
        gl->ClearBufferiv(GL_DEPTH_STENCIL, 0, (const GLint[]){1, 1});
        check_error(test, GL_INVALID_ENUM, "glClearBufferiv(GL_DEPTH_STENCIL)");
        gl->ClearBufferfi(GL_STENCIL, 0, 1, value);
        check_error(test, GL_INVALID_ENUM, "glClearBufferfi(GL_STENCIL)");
    }
    /* Earlier editions leave the result of these two undefined. */
    if (sp_gl_is(test->info, 45, 30)) {
        gl->ClearBufferfv(GL_STENCIL, 0, (const GLfloat[]){1, 1, 1, 1});
        check_error(test, GL_INVALID_ENUM, "glClearBufferfv(GL_STENCIL)");
        gl->ClearBufferuiv(GL_STENCIL, 0, (const GLuint[]){1, 1, 1, 1});
        check_error(test, GL_INVALID_ENUM, "glClearBufferuiv(GL_STENCIL)");
    }
    test->tracking = true;
    check_state(test);
    check_canvas(test);
}

/* The colour image is given no pixels, so that the framebuffer is incomplete. */
static void use_incomplete_framebuffer(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    const struct surface *surface = &test->canvas->surface;
    GLuint empty = 0;
    use_busy_state(test);
    gl->GenRenderbuffers(1, &empty);
    gl->BindRenderbuffer(GL_RENDERBUFFER, empty);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, empty);
    test->tracking = false;
    gl->Clear(GL_STENCIL_BUFFER_BIT);
    check_error(test, GL_INVALID_FRAMEBUFFER_OPERATION, "glClear of an incomplete framebuffer");
    paint_rect(test, test->canvas->whole, COUNTER_CLOCKWISE);
    check_error(test, GL_INVALID_FRAMEBUFFER_OPERATION, "a draw to an incomplete framebuffer");
    test->tracking = true;
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                surface->colour_image);
    check_draw(test);
}

static const struct choice with_enums[] = {{"func", SET_FUNC},
                                           {"op", SET_OP},
                                           {"func_separate", SET_FUNC_SEPARATE},
                                           {"op_separate", SET_OP_SEPARATE},
                                           {"mask_separate", SET_MASK_SEPARATE},
                                           {"enable", SET_ENABLE},
                                           {"disable", SET_DISABLE},
                                           {0}};
static const struct choice of_extensions[] = {
    {"func_ati", SET_FUNC_ATI}, {"op_ati", SET_OP_ATI}, {"active_face", SET_ACTIVE_FACE}, {0}};
static const struct choice commands[] = {{"clear", CLEAR},
                                         {"get", GET},
                                         {"is_enabled", IS_ENABLED},
                                         {"draw_pixels", DRAW_PIXELS},
                                         {"read_pixels", READ_PIXELS},
                                         {"copy_pixels", COPY_PIXELS},
                                         {0}};

const struct test_case errors_cases[] = {
    {"error.enum", give_bad_enums, .axes = {with_enums}, .contexts = CONTEXT_EACH,
     .quick = QUICK_ALL},
    {"error.enum.compat", give_bad_enums, .axes = {of_extensions}, .contexts = CONTEXT_COMPAT,
     .quick = QUICK_ALL},
    {"error.pending", go_on_after_error, .quick = QUICK_ALL},
    {"error.begin_end", set_inside_begin_end, .axes = {setter_choices}, .contexts = CONTEXT_COMPAT,
     .quick = QUICK_ALL},
    {"error.begin_end", act_inside_begin_end, .axes = {commands}, .contexts = CONTEXT_COMPAT,
     .quick = QUICK_ALL},
    {"error.clear", give_bad_clears, .quick = QUICK_ALL},
    {"error.incomplete", use_incomplete_framebuffer, .surfaces = "d24s8"},
    {0},
};

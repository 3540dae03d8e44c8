/* Every piece of stencil state can be queried, through each glGet (GL 4.6 core profile, sections
 * 2.2.2 and 22.1, tables 23.20 and 23.22). */
#include "cases/support/getters.h"
#include "cases/support/setters.h"

static void set_and_query(struct test *test, enum getter getter, struct setting setting)
{
    test_note(test, "after %s", setting_text(setting).text);
    setting_apply(test, setting);
    check_state_through(test, getter);
}

/* Goes through every func and every op in every slot, with numbers that no two items share. */
static void query_after_setter(struct test *test, enum getter getter, enum setter setter,
                               GLenum face, unsigned salt)
{
    int ops = setter == SET_OP_ATI ? SREF_INCR_WRAP : op_count(test);
    for (unsigned step = 0; step < 16 && test_running(test); step++) {
        unsigned turn = step + salt;
        uint32_t bit = 1U << turn % 16 & test->canvas->max;
        struct sref_face state = {(enum sref_func)(turn % SREF_FUNC_COUNT),
                                  (int32_t)(step % 5 ? fitted(test, turn * 37 & 0xff) : bit),
                                  step % 2 ? bit : fitted(test, (turn * 91 + 3) & 0xff),
                                  step % 3 ? test->canvas->max & ~bit : bit,
                                  {(enum sref_op)(turn % ops), (enum sref_op)((turn + 2) % ops),
                                   (enum sref_op)((turn + 5) % ops)}};
        struct setting setting = setting_of(setter, face, &state);
        if (setter == SET_FUNC_ATI)
            setting.arguments[1] = GL_NEVER + (turn + 3) % SREF_FUNC_COUNT;
        set_and_query(test, getter, setting);
    }
}

static void query_all(struct test *test)
{
    enum getter getter = (enum getter)test->choices[0];
    unsigned salt = 0;

    /* The second round has the test enabled. */
    for (int round = 0; round < 2; round++) {
        for (enum setter setter = 0; setter < SET_ENABLE; setter++) {
            if (setter == SET_ACTIVE_FACE || !needs_met(setters[setter].needs, test->info))
                continue;
            for (int i = 0; i < (setter_takes_face(setter) ? 3 : 1); i++)
                query_after_setter(test, getter, setter, (GLenum)face_choices[i].value, ++salt);
        }
        set_and_query(test, getter, setting_that_changes(test, SET_ENABLE + round, GL_NONE));
        check_state(test);
    }
}

static void set_numbers(struct test *test, GLenum face, uint32_t number)
{
    struct sref_face state = {.func = SREF_EQUAL, (int32_t)number, number, number};
    set_item(test, face, ITEM_REF, state);
    set_item(test, face, ITEM_WRITE_MASK, state);
}

static void query_every_number(struct test *test)
{
    uint32_t max = test->canvas->max;
    for (unsigned byte = 0; byte < 256 && test_running(test); byte++) {
        set_numbers(test, GL_NONE, fitted(test, byte));
        test->gl->ClearStencil((GLint)fitted(test, byte));
        check_state(test);
        if (has_separate_state(test)) {
            set_numbers(test, byte % 2 ? GL_FRONT : GL_BACK, max - fitted(test, byte));
            check_state(test);
        }
    }
}

static void query_wide_numbers(struct test *test)
{
    static const uint32_t numbers[] = {0x100,      0x1a5,      0xff00,     0x10000,   0x123456,
                                       0x7fffffff, 0x80000000, 0xdeadbe5a, 0xffffffff};
    enum getter getter = (enum getter)test->choices[0];
    for (size_t i = 0; i < SP_COUNT(numbers) && test_running(test); i++) {
        test_note(test, "with refs, masks and clear value 0x%x", numbers[i]);
        set_numbers(test, GL_NONE, numbers[i]);
        test->gl->ClearStencil((GLint)numbers[i]);
        check_state_through(test, getter);
        if (has_separate_state(test)) {
            set_numbers(test, GL_BACK, ~numbers[i]);
            check_state_through(test, getter);
        }
    }
}

/* From GL 4.2 and ES 3.1, a mask is returned as a signed integer rather than clamped. */
static void query_high_bit(struct test *test)
{
    static const GLenum names[] = {GL_STENCIL_WRITEMASK, GL_STENCIL_VALUE_MASK,
                                   GL_STENCIL_BACK_WRITEMASK, GL_STENCIL_BACK_VALUE_MASK};
    set_numbers(test, GL_NONE, UINT32_MAX);
    check_state(test);
    for (size_t i = 0; i < SP_COUNT(names); i++)
        if (get_value(test, GET_INTEGER, names[i]) == INT32_MAX)
            test_warn(test, "glGetIntegerv returns 0x7fffffff for a mask of all ones, where "
                            "GL 4.2 and ES 3.1 ask for -1 (GL 4.6 section 2.2.2)");
}

static void check_clamped(struct test *test, GLenum name, int32_t ref)
{
    unsigned bits = test->canvas->bits;
    for (enum getter getter = GET_INTEGER; getter <= GET_FLOAT; getter++) {
        uint32_t clamped = sref_clamp_ref(bits, ref);
        check_equal(test, (int64_t)get_value(test, getter, name),
                    getter == GET_BOOLEAN ? clamped != 0 : clamped,
                    "the %s query of the %s ref %d, with %u stencil bits",
                    getter_choices[getter].name, name == GL_STENCIL_REF ? "front" : "back", ref,
                    bits);
    }
}

static void query_clamped_ref(struct test *test)
{
    int32_t max = (int32_t)test->canvas->max;
    const int32_t refs[] = {max + 1, -1, max + 45, INT32_MAX, INT32_MIN, 0x10005, max};
    for (size_t i = 0; i < SP_COUNT(refs); i++) {
        test->gl->StencilFunc(GL_ALWAYS, refs[i], ~0U);
        check_clamped(test, GL_STENCIL_REF, refs[i]);
        check_clamped(test, GL_STENCIL_BACK_REF, refs[i]);
        test->gl->StencilFuncSeparate(GL_BACK, GL_ALWAYS, ~refs[i], ~0U);
        check_clamped(test, GL_STENCIL_REF, refs[i]);
        check_clamped(test, GL_STENCIL_BACK_REF, ~refs[i]);
    }
}

/* The ref is clamped for the query alone, so it comes back with the buffer. */
static void query_ref_without_buffer(struct test *test)
{
    struct canvas *first = test->canvas;
    test->gl->StencilFunc(GL_ALWAYS, 1, ~0U);
    if (!canvas_open(test, "colour", 4, 4))
        return;
    check_state(test);
    if (get_value(test, GET_INTEGER, GL_STENCIL_REF) != 0)
        test_warn(test, "with no stencil buffer, the query of GL_STENCIL_REF is not clamped to 0 "
                        "(GL 4.6 section 17.3.3)");
    canvas_select(test, first);
    check_clamped(test, GL_STENCIL_REF, 1);
}

/* The bits that the driver reports are those that keep a value. */
static void count_bits(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    gl->ClearStencil(-1);
    gl->Clear(GL_STENCIL_BUFFER_BIT);
    gl->Enable(GL_STENCIL_TEST);
    gl->StencilFunc(GL_EQUAL, (GLint)test->canvas->max, ~0U);
    draw_rect(test, test->canvas->left, COUNTER_CLOCKWISE);
    check_canvas(test);
}

static void query_sizes(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    const struct surface *surface = &test->canvas->surface;
    GLint size = -1;
    count_bits(test);
    for (enum getter getter = GET_INTEGER; !test->info->core && getter <= GET_FLOAT; getter++)
        check_equal(test, (int64_t)get_value(test, getter, GL_STENCIL_BITS),
                    getter == GET_BOOLEAN ? surface->bits > 0 : surface->bits,
                    "the %s query of GL_STENCIL_BITS", getter_choices[getter].name);
    if (surface->bits && OFFERS(test, NEEDS_GL3)) {
        gl->GetFramebufferAttachmentParameteriv(
            GL_FRAMEBUFFER, surface->framebuffer ? GL_STENCIL_ATTACHMENT : GL_STENCIL,
            GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, &size);
        check_equal(test, size, surface->bits, "GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE");
    }
    if (surface->bits && surface->image && !surface->kind.texture) {
        gl->BindRenderbuffer(GL_RENDERBUFFER, surface->image);
        gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_STENCIL_SIZE, &size);
        check_equal(test, size, surface->bits, "GL_RENDERBUFFER_STENCIL_SIZE");
    } else if (surface->kind.texture && sp_gl_is(test->info, 30, 31)) {
        gl->BindTexture(GL_TEXTURE_2D, surface->image);
        gl->GetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_STENCIL_SIZE, &size);
        check_equal(test, size, surface->bits, "GL_TEXTURE_STENCIL_SIZE");
    }
}

const struct test_case queries_cases[] = {
    {"query.state", query_all, .axes = {getter_choices}, .contexts = CONTEXT_EACH, .any_bits = true,
     .quick = QUICK_ALL},
    {"query.every_number", query_every_number, .quick = QUICK_ALL},
    {"query.wide_numbers", query_wide_numbers, .axes = {getter_choices}, .quick = QUICK_ALL},
    {"query.mask_high_bit", query_high_bit, .needs = {42, 31, NULL}, .quick = QUICK_ALL},
    {"query.ref_clamped", query_clamped_ref, .needs = {30, 20, NULL}, .quick = QUICK_ALL},
    {"query.ref_without_buffer", query_ref_without_buffer, .needs = {30, 20, NULL}},
    {"query.bits", query_sizes,
     .surfaces = "default window d24s8_texture d32fs8 s8 s8_texture s1 s4 s16 d24 colour",
     .any_bits = true, .quick = QUICK_FIRST},
    {0},
};

/* A stencil call does not bear on the vertices that were sent before it (GL 4.6 section 2.1).
 * Drivers keep vertices back to draw them together, and each stencil call must flush them. So each
 * call is made straight after the vertices: even a query between the two would hide the bug. */
#include "cases/support/senders.h"
#include "cases/support/setters.h"

#include <stdio.h>

enum { NARROW_TILE = 16 };

enum placing {
    DIRECT,
    COMPILED,              /* vertices and call are in one display list */
    COMPILED_AND_EXECUTED, /* likewise */
    CALL_IN_LIST,          /* only the call is */
};

/* How a call is made, where that takes more than the setter. */
enum way {
    PLAIN,
    TWO_SIDE_ON,      /* glEnable of EXT_stencil_two_side */
    TWO_SIDE_OFF,     /* glDisable of it */
    ON_ACTIVE_BACK,   /* the setter, on the back state of that extension */
    AFTER_ACTIVATING, /* glActiveStencilFaceEXT, and then the same */
    THEN_CLEAR,       /* glClearStencil, then glClear */
    ONLY_CLEAR,
    CLEAR_BUFFER,
    POP, /* glPopAttrib, to a state that the setter had made */
};

static const struct stencil_call {
    enum setter setter;
    GLenum face;
    enum way way;
} calls[] = {
#define EACH_FACE(setter)                                                                          \
    {setter, GL_FRONT}, {setter, GL_BACK},                                                         \
    {                                                                                              \
        setter, GL_FRONT_AND_BACK                                                                  \
    }
    {SET_FUNC},
    {SET_OP},
    {SET_MASK},
    EACH_FACE(SET_FUNC_SEPARATE),
    EACH_FACE(SET_OP_SEPARATE),
    EACH_FACE(SET_MASK_SEPARATE),
    {SET_FUNC_ATI},
    EACH_FACE(SET_OP_ATI),
    {SET_ENABLE},
    {SET_DISABLE},
    {SET_ENABLE, .way = TWO_SIDE_ON},
    {SET_DISABLE, .way = TWO_SIDE_OFF},
    {SET_FUNC, .way = ON_ACTIVE_BACK},
    {SET_OP, .way = ON_ACTIVE_BACK},
    {SET_MASK, .way = ON_ACTIVE_BACK},
    {SET_OP, .way = AFTER_ACTIVATING},
    {SET_CLEAR_VALUE, .way = THEN_CLEAR},
    {SET_CLEAR_VALUE, .way = ONLY_CLEAR},
    {SET_CLEAR_VALUE, .way = CLEAR_BUFFER},
    {SET_OP, .way = POP},
#undef EACH_FACE
};

static bool is_two_sided(enum way way)
{
    return way >= TWO_SIDE_ON && way <= AFTER_ACTIVATING;
}

static bool clears(enum way way)
{
    return way >= THEN_CLEAR && way <= CLEAR_BUFFER;
}

static bool can_make(const struct test *test, const struct stencil_call *call)
{
    return needs_met(setters[call->setter].needs, test->info) &&
           (!is_two_sided(call->way) || OFFERS(test, NEEDS_TWO_SIDE)) &&
           (call->way != CLEAR_BUFFER || OFFERS(test, NEEDS_GL3)) &&
           (call->way != POP || test_offers(test, SP_GL_PopAttrib));
}

static struct setting setting_for(const struct test *test, const struct stencil_call *call)
{
    struct setting setting = setting_that_changes(test, call->setter, call->face);
    if (call->way == TWO_SIDE_ON || call->way == TWO_SIDE_OFF)
        setting.arguments[0] = GL_STENCIL_TEST_TWO_SIDE_EXT;
    return setting;
}

static struct short_text call_text(const struct test *test, const struct stencil_call *call)
{
    static const char *const names[] = {[AFTER_ACTIVATING] = "glActiveStencilFaceEXT",
                                        [ONLY_CLEAR] = "glClear",
                                        [CLEAR_BUFFER] = "glClearBufferiv",
                                        [POP] = "glPopAttrib"};
    struct short_text text = setting_text(setting_for(test, call));
    if (names[call->way])
        snprintf(text.text, sizeof text.text, "%s", names[call->way]);
    return text;
}

/* Sets a state that the call changes. Returns the state that glPopAttrib would bring back. */
static struct shadow_state prepare(struct test *test, const struct stencil_call *call,
                                   struct rect tile)
{
    const struct sp_gl *gl = test->gl;
    struct sref_face first = first_face(test);
    if (call->way == POP) {
        use_state_before(test, call->setter);
        setting_apply(test, setting_for(test, call));
        gl->PushAttrib(GL_STENCIL_BUFFER_BIT);
    }
    struct shadow_state pushed = test->shadow;
    use_state_before(test, call->way == PLAIN ? call->setter : SET_FUNC);
    if (is_two_sided(call->way)) {
        gl->ActiveStencilFaceEXT(GL_BACK);
        set_stencil_face(gl, GL_FRONT_AND_BACK, &first);
        gl->ActiveStencilFaceEXT(call->way == ON_ACTIVE_BACK ? GL_BACK : GL_FRONT);
        set_enabled(test, GL_STENCIL_TEST_TWO_SIDE_EXT, call->way != TWO_SIDE_ON);
    }
    /* A driver that gets masked clears wrong would fail here, and hide the other calls. */
    if (clears(call->way)) {
        gl->StencilMask(test->canvas->max);
        use_scissor(test, tile);
    }
    return pushed;
}

static void make_call(struct test *test, const struct stencil_call *call,
                      const struct shadow_state *pushed)
{
    const struct sp_gl *gl = test->gl;
    if (call->way == AFTER_ACTIVATING)
        gl->ActiveStencilFaceEXT(GL_BACK);
    if (call->way == POP) {
        gl->PopAttrib();
        test->shadow.stencil = pushed->stencil;
    } else if (call->way == CLEAR_BUFFER) {
        gl->ClearBufferiv(GL_STENCIL, 0, &(GLint){scaled(test, 0x5a)});
    } else if (call->way != ONLY_CLEAR) {
        setting_apply(test, setting_for(test, call));
    }
    if (call->way == THEN_CLEAR || call->way == ONLY_CLEAR)
        gl->Clear(GL_STENCIL_BUFFER_BIT);
}

static void send_then_call_list(struct test *test, const struct sender *sender,
                                const struct stencil_call *call, int tile,
                                const struct shadow_state *pushed)
{
    const struct sp_gl *gl = test->gl;
    struct shadow_state before = test->shadow;
    GLuint list = gl->GenLists(1);
    gl->NewList(list, GL_COMPILE);
    make_call(test, call, pushed);
    gl->EndList();
    struct shadow_state after = test->shadow;
    test->shadow = before;
    sender_send(test, sender, tile);
    gl->CallList(list);
    test->shadow = after;
    gl->DeleteLists(list, 1);
}

/* The second tile shows that the call took effect. */
static void send_call_and_send(struct test *test, const struct sender *sender,
                               const struct stencil_call *call, int tile, enum placing placing)
{
    const char *name = sp_gl_function_name((int)sender->function);
    struct short_text text = call_text(test, call);
    struct rect rect = tiles_rect(sender->tiles, tile);
    note_rect(test, rect, "drawing with %s, followed at once by %s", name, text.text);
    note_rect(test, tiles_rect(sender->tiles, tile + 1),
              "drawing after %s, which came straight after a draw with %s", text.text, name);
    struct shadow_state pushed = prepare(test, call, rect);
    if (placing == CALL_IN_LIST) {
        send_then_call_list(test, sender, call, tile, &pushed);
    } else {
        sender_send(test, sender, tile);
        make_call(test, call, &pushed);
    }
    if (clears(call->way))
        test->gl->Disable(GL_SCISSOR_TEST);
    sender_send(test, sender, tile + 1);
    if (is_two_sided(call->way)) {
        test->gl->ActiveStencilFaceEXT(GL_FRONT);
        test->gl->Disable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    }
}

/* The model takes the calls in a list as they are compiled, since the list is called at once. */
static void call_after_vertices(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    enum placing placing = (enum placing)test->choices[1];
    struct tile_draws tiles;
    struct sender sender;
    GLuint list = 0;
    if (!sender_require(test, test->choices[0]))
        return;
    if (placing != DIRECT && (test->info->es || test->info->core)) {
        test_skip(test, "needs a compatibility context");
        return;
    }
    tiles_load(test, &tiles, NARROW_TILE);
    sender_open(test, &sender, test->choices[0], &tiles);
    if (placing == COMPILED || placing == COMPILED_AND_EXECUTED) {
        list = gl->GenLists(1);
        gl->NewList(list, placing == COMPILED ? GL_COMPILE : GL_COMPILE_AND_EXECUTE);
    }
    for (int i = 0; i < (int)SP_COUNT(calls); i++)
        if (can_make(test, &calls[i]) && !(placing == CALL_IN_LIST && clears(calls[i].way)))
            send_call_and_send(test, &sender, &calls[i], 2 * i, placing);
    if (list) {
        gl->EndList();
        if (placing == COMPILED)
            gl->CallList(list);
        gl->DeleteLists(list, 1);
    }
    sender_close(test, &sender);
    check_canvas(test);
}

static const struct choice placings[] = {{"direct", DIRECT},
                                         {"compile", COMPILED},
                                         {"compile_and_execute", COMPILED_AND_EXECUTED},
                                         {"call_in_list", CALL_IN_LIST},
                                         {0}};
static const struct choice outside_lists[] = {{"direct", DIRECT}, {0}};

/* Two tiles for each call, and one that stays black. */
_Static_assert(2 * SP_COUNT(calls) + 1 <= MAX_TILES, "room for every call");
#define ALL_CALLS .width = (int)(2 * SP_COUNT(calls) + 1) * NARROW_TILE, .states = 4

const struct test_case vertices_cases[] = {
    {"vertices", call_after_vertices, .axes = {listable_senders, placings}, ALL_CALLS,
     .quick = QUICK_FIRST},
    {"vertices", call_after_vertices, .axes = {image_senders, placings}, .surfaces = "window",
     ALL_CALLS},
    {"vertices", call_after_vertices, .axes = {unlistable_senders, outside_lists}, ALL_CALLS},
    {0},
};

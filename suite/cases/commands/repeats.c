/* Drivers drop a call that repeats the last one, or the present state. They must compare every
 * argument to tell, so each call is repeated here with one argument changed. */
#include "cases/support/setters.h"
#include "cases/support/tile_draws.h"

enum { TILES = 16 };

/* The value of a call in the axis is its setter, with this if it is to act on the back state of
 * EXT_stencil_two_side. */
enum { TWO_SIDE = 0x100 };

struct repeats {
    struct tile_draws tiles;
    bool two_side;
    GLenum list_mode; /* or GL_NONE */
    int next_tile;
};

static void check_tiles(struct test *test, struct repeats *repeats)
{
    check_and_seed(test);
    tiles_load(test, &repeats->tiles, TILE_WIDTH);
    repeats->next_tile = 0;
}

/* The clear shows the clear value, in one row for each result of the depth test. */
static void show(struct test *test, struct repeats *repeats, struct setting now,
                 struct setting before)
{
    struct rect rect = tiles_rect(&repeats->tiles, repeats->next_tile);
    note_rect(test, rect, "drawing after %s, which follows %s", setting_text(now).text,
              setting_text(before).text);
    tiles_draw(test, &repeats->tiles, repeats->next_tile++);
    if (now.setter == SET_CLEAR_VALUE) {
        use_scissor(test, (struct rect){rect.x, TILE_HEIGHT / 2 - 1, rect.width, 2});
        test->gl->Clear(GL_STENCIL_BUFFER_BIT);
        test->gl->Disable(GL_SCISSOR_TEST);
    }
}

static void use_start(struct test *test, const struct repeats *repeats, struct sref_face front,
                      struct sref_face back)
{
    const struct sp_gl *gl = test->gl;
    if (repeats->two_side) {
        gl->ActiveStencilFaceEXT(GL_FRONT);
        use_face(test, front);
        gl->ActiveStencilFaceEXT(GL_BACK);
        use_face(test, back);
        gl->Enable(GL_STENCIL_TEST_TWO_SIDE_EXT);
    } else if (has_separate_state(test)) {
        use_faces(test, front, back);
    } else {
        use_face(test, front);
    }
}

/* Goes from one call to the other and back with a draw after each, then does so with no draw
 * between the two. */
static void alternate(struct test *test, struct repeats *repeats, struct setting first,
                      struct setting second, struct sref_face front, struct sref_face back)
{
    const struct sp_gl *gl = test->gl;
    GLuint list = 0;
    if (repeats->next_tile + 4 > TILES)
        check_tiles(test, repeats);
    if (repeats->list_mode) {
        list = gl->GenLists(1);
        gl->NewList(list, repeats->list_mode);
    }
    use_start(test, repeats, front, back);
    setting_apply(test, first);
    show(test, repeats, first, first);
    setting_apply(test, second);
    show(test, repeats, second, first);
    setting_apply(test, first);
    show(test, repeats, first, second);
    use_start(test, repeats, front, back);
    setting_apply(test, first);
    setting_apply(test, second);
    show(test, repeats, second, first);
    if (list) {
        gl->EndList();
        if (repeats->list_mode == GL_COMPILE)
            gl->CallList(list);
        gl->DeleteLists(list, 1);
    }
}

/* The first call sets what the faces hold already: both of them, or only one. */
static void change_value(struct test *test, struct repeats *repeats, enum setter setter,
                         int argument)
{
    struct sref_face base = first_face(test), other = second_face(test);
    if (setter == SET_CLEAR_VALUE)
        base.write_mask = other.write_mask = test->canvas->max;
    for (int i = 0; i < (setter_takes_face(setter) ? 3 : 2); i++) {
        GLenum face = (GLenum)face_choices[i].value;
        struct setting first = setting_of(setter, face, &base), second = first;
        second.arguments[argument] = setting_of(setter, face, &other).arguments[argument];
        alternate(test, repeats, first, second, base, base);
        if (has_separate_state(test) || repeats->two_side)
            alternate(test, repeats, first, second, face == GL_BACK ? other : base,
                      face == GL_BACK ? base : other);
    }
}

static void change_face(struct test *test, struct repeats *repeats, enum setter setter)
{
    struct sref_face base = first_face(test), other = second_face(test);
    for (int from = 0; from < 3; from++)
        for (int to = 0; to < 3; to++)
            if (from != to)
                alternate(test, repeats,
                          setting_of(setter, (GLenum)face_choices[from].value, &other),
                          setting_of(setter, (GLenum)face_choices[to].value, &other), base, base);
}

/* The same call is no repeat once the other face is active. */
static void change_active_face(struct test *test, struct repeats *repeats)
{
    struct sref_face base = first_face(test), other = second_face(test);
    for (int i = 0; i < 2 * (SET_MASK + 1); i++) {
        struct setting setting = setting_of((enum setter)(i / 2), GL_NONE, &other);
        use_start(test, repeats, base, base);
        for (int step = 0; step < 2; step++) {
            struct setting face = {SET_ACTIVE_FACE, {(i + step) % 2 ? GL_BACK : GL_FRONT}};
            setting_apply(test, face);
            setting_apply(test, setting);
            show(test, repeats, setting, face);
        }
    }
}

/* Each capability that bears on stencil follows each other. */
static void change_capability(struct test *test, struct repeats *repeats, enum setter setter)
{
    static const GLenum capabilities[] = {GL_STENCIL_TEST, GL_DEPTH_TEST,
                                          GL_STENCIL_TEST_TWO_SIDE_EXT};
    int count = repeats->two_side ? 3 : 2;
    for (int i = 0; i < count * count; i++) {
        struct setting first = {setter, {capabilities[i / count]}};
        struct setting second = {setter, {capabilities[i % count]}};
        if (i / count == i % count)
            continue;
        use_start(test, repeats, first_face(test), second_face(test));
        set_enabled(test, second.arguments[0], setter != SET_ENABLE);
        set_enabled(test, first.arguments[0], setter != SET_ENABLE);
        setting_apply(test, first);
        setting_apply(test, second);
        show(test, repeats, second, first);
    }
}

static void repeat_with_one_change(struct test *test)
{
    enum setter setter = (enum setter)(test->choices[0] & ~TWO_SIDE);
    struct repeats repeats = {.two_side = test->choices[0] & TWO_SIDE,
                              .list_mode = (GLenum)test->choices[1]};
    if (!test_require(test, setters[setter].needs))
        return;
    tiles_load(test, &repeats.tiles, TILE_WIDTH);
    for (int i = 0; setters[setter].arguments[i] && test_running(test); i++) {
        enum item item = setters[setter].arguments[i];
        if (setter == SET_ACTIVE_FACE)
            change_active_face(test, &repeats);
        else if (item == ITEM_CAPABILITY)
            change_capability(test, &repeats, setter);
        else if (item == ITEM_FACE)
            change_face(test, &repeats, setter);
        else
            change_value(test, &repeats, setter, i);
    }
    check_canvas(test);
}

static const struct choice calls[] = {FACE_SETTER_CHOICES,
                                      {"clear_value", SET_CLEAR_VALUE},
                                      {"two_side_func", SET_FUNC | TWO_SIDE, NEEDS_TWO_SIDE},
                                      {"two_side_op", SET_OP | TWO_SIDE, NEEDS_TWO_SIDE},
                                      {"two_side_mask", SET_MASK | TWO_SIDE, NEEDS_TWO_SIDE},
                                      {0}};
static const struct choice switches[] = {
    {"enable", SET_ENABLE},
    {"disable", SET_DISABLE},
    {"two_side_enable", SET_ENABLE | TWO_SIDE, NEEDS_TWO_SIDE},
    {"two_side_disable", SET_DISABLE | TWO_SIDE, NEEDS_TWO_SIDE},
    {"active_face", SET_ACTIVE_FACE | TWO_SIDE},
    {0}};
static const struct choice list_modes[] = {
    {"compile", GL_COMPILE}, {"compile_and_execute", GL_COMPILE_AND_EXECUTE}, {0}};

#define ALL_TILES .width = TILES * TILE_WIDTH, .states = 6

const struct test_case repeats_cases[] = {
    {"repeat", repeat_with_one_change, .axes = {calls}, ALL_TILES, .quick = QUICK_FIRST},
    {"repeat", repeat_with_one_change, .axes = {switches}, ALL_TILES},
    {"repeat.in_list", repeat_with_one_change, .axes = {calls, list_modes},
     .contexts = CONTEXT_COMPAT, ALL_TILES},
    {0},
};

#include "parent/findings/same_bug.h"

#include <string.h>

static bool starts_with_any(const char *condition, const char *const *starts)
{
    while (*starts && strncmp(condition, *starts, strlen(*starts)) != 0)
        starts++;
    return *starts != NULL;
}

/* A driver's transfers share the code for this state. */
static bool is_pixel_state(const char *condition)
{
    static const char *const starts[] = {"GL_INDEX_", "GL_MAP_STENCIL", "GL_PACK_", "GL_UNPACK_",
                                         NULL};
    return starts_with_any(condition, starts);
}

/* Where a plain sequence needs something besides these, any func or op may serve to show the bug.
 */
static bool is_circumstance(const char *condition)
{
    static const char *const ways_to_show[] = {"func ",
                                               "op ",
                                               "an sfail op",
                                               "a dpfail op",
                                               "a dppass op",
                                               "wrong ",
                                               "glDisable",
                                               "glActiveStencilFaceEXT",
                                               "GL_STENCIL_TEST_TWO_SIDE_EXT",
                                               "a separate call",
                                               "clockwise winding",
                                               "a value mask",
                                               "a write mask",
                                               "a draw",
                                               "a query of stencil state",
                                               "glClear",
                                               NULL};
    return !starts_with_any(condition, ways_to_show);
}

static bool is_any(const char *condition)
{
    return condition != NULL;
}

/* Whether `general` has conditions of a kind, and `other` has all of those. */
static bool shares(const struct reduction *general, const struct reduction *other,
                   bool (*is_of_kind)(const char *condition))
{
    const struct sp_strings *own = &general->conditions, *others = &other->conditions;
    bool any = false;
    for (size_t i = 0; i < own->count; i++) {
        if (is_of_kind(own->items[i]) && sp_strings_find(others, own->items[i]) == others->count)
            return false;
        any |= is_of_kind(own->items[i]);
    }
    return any;
}

bool is_bare_draw(const struct reduction *reduction)
{
    return !reduction->plain && reduction->conditions.count == 1 &&
           strcmp(reduction->conditions.items[0], "a draw") == 0;
}

/* Clears have little code in common with draws and queries. */
static bool both_or_neither_clear(const struct reduction *first, const struct reduction *second)
{
    static const char *const clears[] = {"glClear", NULL};
    return starts_with_any(first->conditions.items[0], clears) ==
           starts_with_any(second->conditions.items[0], clears);
}

bool is_same_bug(const struct reduction *general, const struct reduction *other)
{
    if (is_bare_draw(other))
        return general->conditions.count > 0;
    if (general->plain != other->plain || is_bare_draw(general))
        return false;
    if (shares(general, other, is_any))
        return true;
    if (!general->plain)
        return shares(general, other, is_pixel_state);
    return shares(general, other, is_circumstance) && shares(other, general, is_circumstance) &&
           both_or_neither_clear(general, other);
}

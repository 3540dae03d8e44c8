/* Which calls surely make a primitive. */
#include "worker/verify/side_effects/side_effects.h"

int64_t primitive_min_vertices(int64_t mode)
{
    static const int64_t counts[] = {
        [GL_POINTS] = 1,     [GL_LINES] = 2,          [GL_LINE_LOOP] = 2,    [GL_LINE_STRIP] = 2,
        [GL_TRIANGLES] = 3,  [GL_TRIANGLE_STRIP] = 3, [GL_TRIANGLE_FAN] = 3, [GL_QUADS] = 4,
        [GL_QUAD_STRIP] = 4, [GL_POLYGON] = 3};
    return mode >= GL_POINTS && mode <= GL_POLYGON ? counts[mode] : INT64_MAX;
}

void primitive_watch(struct primitive_watch *watch, const struct replay_call *call)
{
    if (call->function < 0)
        return;
    if (call->flags & CALL_BEGIN)
        watch->vertices_due = primitive_min_vertices(trace_integer(call->traced, 0));
    else if (call->flags & CALL_END)
        watch->vertices_due = 0;
    else if (call_is(call, TRAIT_VERTEX) && watch->vertices_due > 0)
        watch->any |= --watch->vertices_due == 0;
    else if (call_is(call, TRAIT_RECTANGLE))
        watch->any = true;
}

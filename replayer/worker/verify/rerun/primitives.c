/* Which calls surely make a primitive. */
#include "worker/verify/rerun/rerun.h"

int64_t primitive_least_vertices(int64_t mode)
{
    switch (mode) {
    case GL_POINTS:
        return 1;
    case GL_LINES:
    case GL_LINE_LOOP:
    case GL_LINE_STRIP:
        return 2;
    case GL_TRIANGLES:
    case GL_TRIANGLE_STRIP:
    case GL_TRIANGLE_FAN:
    case GL_POLYGON:
        return 3;
    case GL_QUADS:
    case GL_QUAD_STRIP:
        return 4;
    default:
        return INT64_MAX;
    }
}

void primitive_watch(struct primitive_watch *watch, const struct replay_call *call)
{
    if (call->function < 0)
        return;
    if (call->flags & CALL_BEGIN)
        watch->vertices_due = primitive_least_vertices(trace_integer(call->traced, 0));
    else if (call->flags & CALL_END)
        watch->vertices_due = 0;
    else if (call_is(call, TRAIT_VERTEX) && watch->vertices_due > 0)
        watch->any |= --watch->vertices_due == 0;
    else if (call_is(call, TRAIT_RECTANGLE))
        watch->any = true;
}

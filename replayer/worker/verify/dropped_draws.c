/* Detects dropped draws. The probes get a draw's fragments from the driver, so a driver that
 * silently drops a draw would agree with itself. Where a draw has no fragments, the driver must
 * therefore at least have made the primitives that the trace gives it. */
#include "worker/verify/verifier.h"

#include <inttypes.h>

bool draw_has_positions(const struct sp_context *context)
{
    const struct sp_gl *gl = &context->gl;
    const struct sp_gl_info *info = &context->info;
    if (info->core || (info->es && info->version >= 20))
        return get_integer(gl, GL_CURRENT_PROGRAM) != 0;
    GLint generic = GL_FALSE;
    if (gl->GetVertexAttribiv)
        gl->GetVertexAttribiv(0, GL_VERTEX_ATTRIB_ARRAY_ENABLED, &generic);
    return generic || gl->IsEnabled(GL_VERTEX_ARRAY);
}

static bool restarts_primitives(const struct sp_context *context)
{
    const struct sp_gl_info *info = &context->info;
    bool fixed = sp_gl_is(info, 43, 30) || sp_gl_has(info, "GL_ARB_ES3_compatibility");
    return (sp_gl_is(info, 31, 0) && context->gl.IsEnabled(GL_PRIMITIVE_RESTART)) ||
           (fixed && context->gl.IsEnabled(GL_PRIMITIVE_RESTART_FIXED_INDEX));
}

static bool draws_arrays(const struct replay_call *call)
{
    return call->dispatch->handler == HANDLER(replay_draw);
}

/* Whether the trace gives the draw enough vertices for a primitive. */
static bool has_vertices(const struct call_check *check, const struct replay_call *call)
{
    if (!draws_arrays(call))
        return call->flags & CALL_LIST ? check->side_effects.has_primitive : check->primitive.any;
    int index = call_find(call, ROLE_COUNT);
    if (index < 0 || call_integer(call, ROLE_INSTANCES, 1) < 1 ||
        call_integer(call, ROLE_DRAW_COUNT, 1) < 1 || call_find(call, ROLE_INDIRECT) >= 0)
        return false;
    const union gl_value *count = &call->arguments[index];
    bool many = call->dispatch->facts->parameters[index].shape != SHAPE_VALUE;
    int64_t vertices = many ? *(const GLsizei *)count->pointer : count->integer;
    return vertices >= primitive_min_vertices(call->arguments[0].integer);
}

static bool can_ask(const struct verifier *verifier)
{
    const struct sp_context *context = verifier->check->probe.context;
    return probe_has_query(context, verifier->support.primitives) &&
           !(replay_activity(verifier->replay) & ACTIVE_QUERY) &&
           !(verifier->check->shader_traits & SHADER_EMITS_VERTICES) &&
           !(call_find(verifier->call, ROLE_INDICES) >= 0 && restarts_primitives(context));
}

void dropped_draws_check(struct verifier *verifier)
{
    struct call_check *check = verifier->check;
    const struct replay_call *call = verifier->call;
    const struct sp_context *context = check->probe.context;
    verifier->any_fragments |= check->query_check.any_fragments;
    const struct context *application = current_context(verifier->replay);
    if (check->query_check.any_fragments || check->second_run_failed ||
        !has_vertices(check, call) || application->wrong_program || call->unjudged)
        return;
    bool positioned = !draws_arrays(call) || draw_has_positions(context);
    const struct raised_error *error = &application->error;
    if (!positioned && error->code && !error->own)
        verifier_inconclusive(
            verifier, call->number,
            "the draw has no program or no positions, perhaps because of the error that "
            "the target raised at call %" PRIu64,
            error->call);
    if (!positioned || !can_ask(verifier)) {
        verifier->unconfirmed_draws++;
        return;
    }
    if (!check->primitive_query)
        context->gl.GenQueries(1, &check->primitive_query);
    if (!probe_count_primitives(&check->probe, verifier->support.primitives,
                                check->primitive_query))
        verifier_inconclusive(
            verifier, call->number,
            "the target drops this draw: it makes no primitive from the vertices");
}

void dropped_draws_conclude(struct verifier *verifier)
{
    if (verifier->unconfirmed_draws > 0 && !verifier->any_fragments)
        verifier_inconclusive(verifier, UINT64_MAX, "no draw that uses stencil made a fragment");
}

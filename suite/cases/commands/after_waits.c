/* Flushes, barriers, fences and queries end a batch of GPU commands or add work of the driver's own
 * to it. The stencil state must then be sent again. */
#include "cases/support/between_draws.h"

/* clang-format off */
#define BARRIERS(X) \
    X(flush, Flush, ()) \
    X(finish, Finish, ()) \
    X(memory_barrier, MemoryBarrier, (GL_ALL_BARRIER_BITS)) \
    X(memory_barrier_by_region, MemoryBarrierByRegion, (GL_ALL_BARRIER_BITS)) \
    X(texture_barrier, TextureBarrier, ()) \
    X(texture_barrier_nv, TextureBarrierNV, ()) \
    X(blend_barrier, BlendBarrier, ()) \
    X(framebuffer_fetch_barrier_ext, FramebufferFetchBarrierEXT, ())

#define SYNCS(X) \
    X(client_wait_sync, ClientWaitSync, (sync, GL_SYNC_FLUSH_COMMANDS_BIT, ONE_SECOND)) \
    X(wait_sync, WaitSync, (sync, 0, GL_TIMEOUT_IGNORED)) \
    X(get_synciv, GetSynciv, (sync, GL_SYNC_STATUS, 1, NULL, &result.plain))

#define FENCES(X) \
    X(set_fence_nv, SetFenceNV, (name, GL_ALL_COMPLETED_NV)) \
    X(test_fence_nv, TestFenceNV, (name)) \
    X(finish_fence_nv, FinishFenceNV, (name)) \
    X(get_fenceiv_nv, GetFenceivNV, (name, GL_FENCE_STATUS_NV, &result.plain))

#define QUERIES(X) \
    X(begin_query, BeginQuery, (target, name)) \
    X(begin_query_indexed, BeginQueryIndexed, (target, 0, name)) \
    X(end_query, EndQuery, (target)) \
    X(end_query_indexed, EndQueryIndexed, (target, 0)) \
    X(query_counter, QueryCounter, (name, GL_TIMESTAMP)) \
    X(get_query_objectiv, GetQueryObjectiv, (name, GL_QUERY_RESULT, &result.plain)) \
    X(get_query_objectuiv, GetQueryObjectuiv, (name, GL_QUERY_RESULT, &result.natural)) \
    X(get_query_objecti64v, GetQueryObjecti64v, (name, GL_QUERY_RESULT, &result.wide)) \
    X(get_query_objectui64v, GetQueryObjectui64v, (name, GL_QUERY_RESULT, &result.wide_natural)) \
    X(get_query_buffer_objectiv, GetQueryBufferObjectiv, (name, buffer, GL_QUERY_RESULT, 0)) \
    X(get_query_buffer_objectuiv, GetQueryBufferObjectuiv, (name, buffer, GL_QUERY_RESULT, 0)) \
    X(get_query_buffer_objecti64v, GetQueryBufferObjecti64v, (name, buffer, GL_QUERY_RESULT, 0)) \
    X(get_query_buffer_objectui64v, GetQueryBufferObjectui64v, (name, buffer, GL_QUERY_RESULT, 0))

#define EXT_QUERIES(X) \
    X(begin_query_ext, BeginQueryEXT, (target, name)) \
    X(end_query_ext, EndQueryEXT, (target)) \
    X(get_query_objectuiv_ext, GetQueryObjectuivEXT, (name, GL_QUERY_RESULT, &result.natural))

#define CONDITIONS(X) \
    X(begin_conditional_render, BeginConditionalRender, (name, GL_QUERY_WAIT)) \
    X(end_conditional_render, EndConditionalRender, ())

#define FEEDBACK(X) \
    X(begin_transform_feedback, BeginTransformFeedback, (GL_TRIANGLES)) \
    X(pause_transform_feedback, PauseTransformFeedback, ()) \
    X(resume_transform_feedback, ResumeTransformFeedback, ()) \
    X(end_transform_feedback, EndTransformFeedback, ())
/* clang-format on */

#define ONE_SECOND 1000000000

struct objects_in_use {
    GLuint name, buffer;
    GLsync sync;
};

static GLenum occlusion_target(const struct test *test)
{
    return test->info->es ? GL_ANY_SAMPLES_PASSED : GL_SAMPLES_PASSED;
}

static void issue(struct test *test, struct command_run *run)
{
    const struct sp_gl *gl = test->gl;
    const struct objects_in_use *objects = run->user;
    const GLuint name = objects->name, buffer = objects->buffer;
    const GLenum target = occlusion_target(test);
    GLsync sync = objects->sync;
    union {
        GLint plain;
        GLuint natural;
        GLint64 wide;
        GLuint64 wide_natural;
    } result = {0};
    switch (run->function) {
        BARRIERS(COMMAND_CALL)
        SYNCS(COMMAND_CALL)
        FENCES(COMMAND_CALL)
        QUERIES(COMMAND_CALL)
        EXT_QUERIES(COMMAND_CALL)
        CONDITIONS(COMMAND_CALL)
        FEEDBACK(COMMAND_CALL)
    default:
        break;
    }
}

/* ---- Fences. Each comes after the first draw, so that there is something to wait for. ---- */

static void fence_and_issue(struct test *test, struct command_run *run)
{
    struct objects_in_use *objects = run->user;
    objects->sync = test->gl->FenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    issue(test, run);
}

static void delete_sync(struct test *test, struct command_run *run)
{
    test->gl->DeleteSync(((struct objects_in_use *)run->user)->sync);
}

static void make_fence(struct test *test, struct command_run *run)
{
    test->gl->GenFencesNV(1, &((struct objects_in_use *)run->user)->name);
}

static void set_fence_and_issue(struct test *test, struct command_run *run)
{
    if (run->function != SP_GL_SetFenceNV)
        test->gl->SetFenceNV(((struct objects_in_use *)run->user)->name, GL_ALL_COMPLETED_NV);
    issue(test, run);
}

static void delete_fence(struct test *test, struct command_run *run)
{
    test->gl->DeleteFencesNV(1, &((struct objects_in_use *)run->user)->name);
}

/* ---- Queries. One that ends or is read has counted the first draw. ---- */

static bool is_ext(const struct command_run *run)
{
    return function_is_named(run->function, "EXT");
}

static void prepare_query(struct test *test, struct command_run *run)
{
    const struct sp_gl *gl = test->gl;
    struct objects_in_use *objects = run->user;
    if (!is_ext(run) && !REQUIRE(test, {15, 30, "GL_ARB_occlusion_query"}))
        return;
    (is_ext(run) ? gl->GenQueriesEXT : gl->GenQueries)(1, &objects->name);
    if (function_is_named(run->function, "Buffer")) {
        if (!REQUIRE(test, {44, 0, "GL_ARB_query_buffer_object"}))
            return;
        objects->buffer = make_buffer_with(test, GL_COPY_WRITE_BUFFER, NULL, sizeof(GLint64));
    }
    if (function_is_named(run->function, "End") || function_is_named(run->function, "Get"))
        (is_ext(run) ? gl->BeginQueryEXT : gl->BeginQuery)(occlusion_target(test), objects->name);
}

static void end_query(struct test *test, const struct command_run *run)
{
    (is_ext(run) ? test->gl->EndQueryEXT : test->gl->EndQuery)(occlusion_target(test));
}

static void issue_query(struct test *test, struct command_run *run)
{
    if (function_is_named(run->function, "Get"))
        end_query(test, run);
    issue(test, run);
}

static void finish_query(struct test *test, struct command_run *run)
{
    if (function_is_named(run->function, "Begin"))
        end_query(test, run);
}

/* The stencil test is still disabled, so the query has samples and the condition holds. */
static void prepare_condition(struct test *test, struct command_run *run)
{
    const struct sp_gl *gl = test->gl;
    struct objects_in_use *objects = run->user;
    if (!REQUIRE(test, {15, 30, "GL_ARB_occlusion_query"}))
        return;
    GLint bits = 1;
    if (!test->info->es)
        gl->GetQueryiv(GL_SAMPLES_PASSED, GL_QUERY_COUNTER_BITS, &bits);
    if (!bits) {
        test_skip(test, "the occlusion counter has no bits");
        return;
    }
    gl->GenQueries(1, &objects->name);
    gl->BeginQuery(occlusion_target(test), objects->name);
    tiles_draw(test, &run->tiles, COMMAND_TILE);
    gl->EndQuery(occlusion_target(test));
    if (run->function == SP_GL_EndConditionalRender)
        gl->BeginConditionalRender(objects->name, GL_QUERY_WAIT);
}

static void finish_condition(struct test *test, struct command_run *run)
{
    if (run->function == SP_GL_BeginConditionalRender)
        test->gl->EndConditionalRender();
}

/* ---- Transform feedback ---- */

static void prepare_feedback(struct test *test, struct command_run *run)
{
    use_position_capture(test, 2);
    if (test_running(test) && run->function != SP_GL_BeginTransformFeedback)
        test->gl->BeginTransformFeedback(GL_TRIANGLES);
    if (test_running(test) && run->function == SP_GL_ResumeTransformFeedback)
        test->gl->PauseTransformFeedback();
}

static void finish_feedback(struct test *test, struct command_run *run)
{
    if (run->function != SP_GL_EndTransformFeedback)
        test->gl->EndTransformFeedback();
    use_plain_program(test);
}

static void wait_between_draws(struct test *test)
{
    struct objects_in_use objects = {0};
    check_between_draws(test, (enum sp_gl_function)test->choices[0],
                        *(const struct command_steps *)test->data, &objects);
}

#define ROW(name, ...)                                                                             \
    "after." name, wait_between_draws, &(const struct command_steps){__VA_ARGS__}, BETWEEN_DRAWS

static const struct choice syncs[] = {{"fence_sync", SP_GL_FenceSync}, SYNCS(COMMAND_CHOICE){0}};

const struct test_case after_waits_cases[] = {
    {ROW("wait", NULL, issue), .axes = {COMMAND_AXIS(BARRIERS)}, .quick = QUICK_FIRST},
    {ROW("wait", NULL, fence_and_issue, delete_sync), .axes = {syncs}},
    {ROW("wait", make_fence, set_fence_and_issue, delete_fence), .axes = {COMMAND_AXIS(FENCES)},
     .needs = {0, 0, "GL_NV_fence"}},
    {ROW("query", prepare_query, issue_query, finish_query), .axes = {COMMAND_AXIS(QUERIES)}},
    {ROW("query", prepare_query, issue_query, finish_query), .axes = {COMMAND_AXIS(EXT_QUERIES)},
     .needs = {0, 0, "GL_EXT_occlusion_query_boolean"}},
    {ROW("query", prepare_condition, issue, finish_condition), .axes = {COMMAND_AXIS(CONDITIONS)},
     .needs = {30, 0, "GL_NV_conditional_render"}},
    {ROW("feedback", prepare_feedback, issue, finish_feedback), .axes = {COMMAND_AXIS(FEEDBACK)},
     .needs = {30, 30, "GL_EXT_transform_feedback"}},
    {0},
};

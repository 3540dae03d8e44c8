/* Contexts, and what belongs to them. */
#include "harness/session.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BASE_WINDOW_SIZE = 16 };

static struct sp_config config_for(struct surface_kind kind)
{
    struct sp_config config = SP_CONFIG_DEFAULT;
    if (kind.format && kind.format->window) {
        config.depth_bits = kind.format->depth ? config.depth_bits : 0;
        config.stencil_bits = kind.format->stencil ? config.stencil_bits : 0;
        config.samples = kind.samples;
    }
    return config;
}

/* A stage whose context could not be made has a refusal instead. */
static struct stage *stage_create(struct session *session, enum sp_api api, struct sp_config config)
{
    struct stage *stage = sp_alloc(1, sizeof *stage);
    struct sp_error error;
    stage->api = api;
    stage->config = config;
    stage->next = session->stages;
    session->stages = stage;
    if (!sp_window_open(&stage->window, session->target, api, &config, BASE_WINDOW_SIZE,
                        BASE_WINDOW_SIZE, &error)) {
        stage->refusal = sp_copy_text(error.message);
        sp_window_close(&stage->window, session->target);
        return stage;
    }
    const struct sp_context *context = stage->window.context;
    stage->observed = *context;
    calls_wrap(&stage->observed.gl, &context->gl);
    session->working_apis |= 1U << context->api;
    return stage;
}

const struct sp_context *stage_open_first(struct session *session, struct sp_error *error)
{
    struct stage *stage = stage_create(session, SP_API_AUTO, SP_CONFIG_DEFAULT);
    if (stage->refusal) {
        sp_error_set(error, SP_EXIT_TARGET, "%s", stage->refusal);
        return NULL;
    }
    stage->api = stage->window.context->api;
    return stage->window.context;
}

void stage_destroy(struct session *session, struct stage *stage)
{
    struct stage **link = &session->stages;
    while (*link != stage)
        link = &(*link)->next;
    *link = stage->next;
    /* The GL objects go with the context. */
    sp_window_close(&stage->window, session->target);
    for (size_t i = 0; i < stage->program_count; i++)
        free(stage->programs[i].sources);
    if (stage->keepsake)
        stage->free_keepsake(stage->keepsake);
    free(stage->programs);
    free(stage->refusal);
    free(stage);
}

static struct stage *stage_find(struct session *session, enum sp_api api, struct sp_config config)
{
    for (struct stage *stage = session->stages; stage; stage = stage->next)
        if (stage->api == api && memcmp(&stage->config, &config, sizeof config) == 0)
            return stage;
    return stage_create(session, api, config);
}

static unsigned context_kind_of(enum sp_api api)
{
    return api == SP_API_GL ? CONTEXT_COMPAT : api == SP_API_GLCORE ? CONTEXT_CORE : CONTEXT_ES;
}

static bool api_works(struct session *session, enum sp_api api)
{
    return session->working_apis >> api & 1 ||
           !stage_find(session, api, SP_CONFIG_DEFAULT)->refusal;
}

/* Whether a driver that has refused a context of this API had claimed to have one. */
static bool api_is_claimed(struct session *session, enum sp_api api)
{
    if (api_works(session, api))
        return true;
    if (!sp_target_claims(session->target, api))
        return false;
    /* A window system says only that it has desktop GL, or ES from version 2 on. */
    if (api != SP_API_GLCORE)
        return api == SP_API_GL
                   ? !api_works(session, SP_API_GLCORE)
                   : !api_works(session, SP_API_GLES2) && !api_works(session, SP_API_GLES3);
    /* Of the two profiles, it is core that a driver must have (GL 3.2 appendix E). */
    const struct stage *compatible = stage_find(session, SP_API_GL, SP_CONFIG_DEFAULT);
    return compatible->refusal || sp_gl_is(&compatible->observed.info, 32, 0);
}

static bool could_meet(struct needs needs, enum sp_api api)
{
    return needs.extensions || (!needs.gl && !needs.es) ||
           (context_kind_of(api) == CONTEXT_ES ? needs.es : needs.gl);
}

static enum sp_attempt stage_choose(struct session *session, const struct entry *entry,
                                    struct sp_config config, struct stage **chosen,
                                    struct sp_error *why)
{
    const enum sp_api apis[] = {session->first_api, SP_API_GL, SP_API_GLCORE, SP_API_GLES3,
                                SP_API_GLES2};
    size_t count = session->spec->api == SP_API_AUTO ? SP_COUNT(apis) : 1;
    const char *refusal = "the target's api= rules it out", *broken_claim = NULL;
    bool lacking = false;
    for (size_t i = 0; i < count; i++) {
        if (entry->context && entry->context != context_kind_of(apis[i]))
            continue;
        struct stage *stage = *chosen = stage_find(session, apis[i], config);
        if (!stage->refusal && needs_met(entry->row->needs, &stage->observed.info))
            return SP_DONE;
        lacking |= !stage->refusal;
        refusal = stage->refusal;
        /* The first API worked when the worker started, so the driver has broken since. */
        if (refusal && !i && memcmp(&config, &SP_CONFIG_DEFAULT, sizeof config) == 0) {
            session->lost = true;
            sp_error_set(why, SP_EXIT_TARGET, "no more contexts can be made: %s", refusal);
            return SP_REFUSED;
        }
        if (refusal && could_meet(entry->row->needs, apis[i]) && api_is_claimed(session, apis[i]))
            broken_claim = refusal;
    }
    if (broken_claim) {
        sp_error_set(why, SP_EXIT_TARGET, "the driver refuses a context that it claims: %s",
                     broken_claim);
        return SP_REFUSED;
    }
    char *needs = needs_text(entry->row->needs);
    if (lacking)
        sp_error_set(why, SP_EXIT_TARGET, "%s", needs);
    else
        sp_error_set(why, SP_EXIT_TARGET, "needs %s context: %s",
                     entry->context == CONTEXT_COMPAT ? "a compatibility"
                     : entry->context == CONTEXT_CORE ? "a core"
                     : entry->context == CONTEXT_ES   ? "an ES"
                                                      : "another config of",
                     refusal);
    free(needs);
    return SP_NONE_THERE;
}

bool stage_enter(struct session *session, const struct entry *entry, struct surface_kind kind,
                 bool fresh)
{
    struct test *test = &session->test;
    struct stage *stage = NULL;
    struct sp_error error;
    enum sp_attempt attempt = stage_choose(session, entry, config_for(kind), &stage, &error);
    if (attempt != SP_DONE)
        return test_accept(test, attempt, &error);
    if (fresh)
        stage = stage_create(session, stage->api, stage->config);
    session->stage = stage;
    session->fresh = fresh;
    if (stage->refusal)
        return test_fail_for_all(test, "no more contexts can be made: %s", stage->refusal);
    recorder_context(session->recorder, session->target, stage->window.context);
    session_show(test, stage->window.surface);
    if (!test_running(test))
        return false;
    session_observe(session);
    test->gl = &stage->observed.gl;
    test->info = &stage->observed.info;
    test->mirror = mirror_initial(test->info);
    test->mirroring = true;
    /* A core context has no other way to list its extensions, so cases would skip for no reason. */
    if (test->info->core && sp_gl_lacks(test->info, SP_GL_GetStringi))
        return test_fail_for_all(test, SP_LACKED_FUNCTION, "glGetStringi");
    if (!stage->painter.gl) {
        if (!sp_painter_init(&stage->painter, &stage->observed, &error))
            return test_fail_for_all(test, "%s", error.message);
        test->gl->Disable(GL_DITHER);
        footprint_clear(&session->footprint);
    }
    use_plain_program(test);
    return test_running(test);
}

const struct sp_painter *session_painter(const struct test *test)
{
    return &test->session->stage->painter;
}

bool session_windows_share_stencil(const struct session *session)
{
    return sp_target_platform(session->target) == SP_PLATFORM_OSMESA;
}

struct sp_surface *session_window(struct test *test, struct surface_kind kind, int width,
                                  int height)
{
    struct session *session = test->session;
    struct sp_config config = config_for(kind);
    struct sp_error error;
    if (memcmp(&config, &session->stage->config, sizeof config) != 0 ||
        session->window_count == MAX_WINDOWS) {
        test_inconclusive(test, "the case is at fault: too many windows, or one of another kind");
        return NULL;
    }
    struct sp_surface *window =
        sp_surface_create(session->target, session->stage->api, &config, width, height, &error);
    if (window)
        session->windows[session->window_count++] = window;
    else
        test_fail_for_all(test, "%s", error.message);
    return window;
}

void session_show(struct test *test, struct sp_surface *window)
{
    struct session *session = test->session;
    struct sp_error error;
    if (session->shown == window)
        return;
    session->shown = window;
    recorder_window(session->recorder, window);
    if (!sp_make_current(session->target, session->stage->window.context, window, window, &error)) {
        session->lost = true;
        test_fail_for_all(test, "%s", error.message);
    }
}

struct trust *session_trust(struct test *test, const char *surface)
{
    struct session *session = test->session;
    struct trust *trust = session->trusts;
    while (trust && (trust->api != session->stage->api || strcmp(trust->surface, surface) != 0))
        trust = trust->next;
    if (!trust) {
        trust = sp_alloc(1, sizeof *trust);
        trust->api = session->stage->api;
        snprintf(trust->surface, sizeof trust->surface, "%s", surface);
        trust->next = session->trusts;
        session->trusts = trust;
    }
    return trust;
}

GLuint use_program(struct test *test, const char *vertex_source, const char *fragment_source)
{
    struct stage *stage = test->session->stage;
    struct program program = {sp_format("%s\f%s", vertex_source, fragment_source), 0};
    struct sp_error error;
    for (size_t i = 0; i < stage->program_count; i++)
        if (strcmp(stage->programs[i].sources, program.sources) == 0)
            program.name = stage->programs[i].name;
    if (program.name) {
        free(program.sources);
    } else {
        program.name = sp_program_build(test->gl, vertex_source, fragment_source, &error);
        if (!program.name) {
            free(program.sources);
            return test_fail(test, "%s", error.message);
        }
        stage->programs = sp_grow(stage->programs, &stage->program_capacity,
                                  stage->program_count + 1, sizeof program);
        stage->programs[stage->program_count++] = program;
    }
    test->gl->UseProgram(program.name);
    return program.name;
}

GLuint use_fixed_program(struct test *test, enum sp_ink ink)
{
    const struct sp_painter *painter = session_painter(test);
    char *vertex, *fragment;
    if (!painter->program) {
        sp_painter_colour(painter, 1, 1, 1, 1);
        return 0;
    }
    sp_painter_sources(test->info, ink, &vertex, &fragment);
    GLuint program = use_program(test, vertex, fragment);
    free(vertex);
    free(fragment);
    return program;
}

void use_plain_program(struct test *test)
{
    struct stage *stage = test->session->stage;
    sp_painter_bind(&stage->painter);
    /* A reproducer is shorter with one program. */
    if (test->session->recorder)
        return;
    if (stage->white_program)
        test->gl->UseProgram(stage->white_program);
    else
        stage->white_program = use_fixed_program(test, SP_INK_WHITE);
}

void use_ink(struct test *test, enum colour colour)
{
    const struct stage *stage = test->session->stage;
    GLuint program = test->mirror.program;
    float red = colour & RED ? 1.0F : 0.0F, green = colour & GREEN ? 1.0F : 0.0F;
    float blue = colour & BLUE ? 1.0F : 0.0F;
    if (program && program == stage->white_program) {
        if (colour == WHITE)
            return;
        test->gl->UseProgram(program = stage->painter.program);
    }
    if (program == stage->painter.program) {
        sp_painter_colour(&stage->painter, red, green, blue, 1);
    } else if (!program) {
        test->gl->Color4f(red, green, blue, 1);
    } else {
        GLint location = test->gl->GetUniformLocation(program, "colour");
        if (location >= 0)
            test->gl->Uniform4f(location, red, green, blue, 1);
    }
}

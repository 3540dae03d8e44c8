#include "runtime/driver.h"

#include "target/stencil_io.h"

#include <stdlib.h>
#include <string.h>

enum { BASE_WINDOW_SIZE = 16 };

struct cached_context *context_create(struct driver *driver, enum sp_api api,
                                      struct sp_config config, bool no_error)
{
    const struct sp_context_request request = {.api = api, .config = config, .no_error = no_error};
    struct cached_context *context = sp_alloc(1, sizeof *context);
    struct sp_error error;
    *context = (struct cached_context){api, config, .next = driver->contexts};
    driver->contexts = context;
    bool opened = api == SP_API_AUTO
                      ? sp_window_open(&context->window, driver->target, api, &config,
                                       BASE_WINDOW_SIZE, BASE_WINDOW_SIZE, &error)
                      : sp_window_open_for(&context->window, driver->target, &request,
                                           BASE_WINDOW_SIZE, BASE_WINDOW_SIZE, &error);
    if (!opened) {
        context->refusal = sp_copy_text(error.message);
        sp_window_close(&context->window, driver->target);
        return context;
    }
    context->observed = *context->window.context;
    calls_wrap(&context->observed.gl, &context->window.context->gl);
    driver->working_apis |= 1U << context->observed.api;
    return context;
}

void context_destroy(struct driver *driver, struct cached_context *context)
{
    struct cached_context **link = &driver->contexts;
    while (*link != context)
        link = &(*link)->next;
    *link = context->next;
    /* The GL objects go with the context. */
    sp_window_close(&context->window, driver->target);
    for (size_t i = 0; i < context->programs.count; i++)
        free(context->programs.items[i].sources);
    if (context->fixture)
        context->release_fixture(context->fixture);
    free(context->fixture_objects.items);
    free(context->programs.items);
    free(context->refusal);
    free(context);
}

static bool asks_for_no_stencil(const struct sp_spec *spec)
{
    static const char setting[] = "STENCILREF_BITS=";
    bool asks = false;
    for (size_t i = 0; i < spec->environment.count; i++)
        if (strncmp(spec->environment.items[i], setting, strlen(setting)) == 0)
            asks = strcmp(spec->environment.items[i] + strlen(setting), "0") == 0;
    return asks;
}

bool driver_open(struct driver *driver, const struct sp_spec *spec, struct sp_error *error)
{
    *driver = (struct driver){spec, sp_target_open(spec, error),
                              .wants_no_stencil = asks_for_no_stencil(spec)};
    if (!driver->target)
        return false;
    struct cached_context *first = context_create(driver, SP_API_AUTO, SP_CONFIG_DEFAULT, false);
    if (first->refusal)
        return sp_fail(error, SP_EXIT_TARGET, "%s", first->refusal);
    const struct sp_context *gl_context = first->window.context;
    driver->first_api = first->api = gl_context->api;
    driver->has_stencil = needs_met((struct needs)NEEDS_FRAMEBUFFERS, &gl_context->info) ||
                          sp_stencil_bits(&gl_context->gl, &gl_context->info) > 0;
    return true;
}

void driver_close(struct driver *driver)
{
    while (driver->contexts)
        context_destroy(driver, driver->contexts);
    sp_map_free_pointers(&driver->surface_records, free);
    sp_target_close(driver->target);
}

static struct cached_context *context_find(struct driver *driver, enum sp_api api,
                                           struct sp_config config)
{
    for (struct cached_context *context = driver->contexts; context; context = context->next)
        if (context->api == api && sp_config_equal(context->config, config))
            return context;
    return context_create(driver, api, config, false);
}

static unsigned context_kind_of(enum sp_api api)
{
    return api == SP_API_GL ? CONTEXT_COMPAT : api == SP_API_GLCORE ? CONTEXT_CORE : CONTEXT_ES;
}

static bool api_works(struct driver *driver, enum sp_api api)
{
    return driver->working_apis >> api & 1 ||
           !context_find(driver, api, SP_CONFIG_DEFAULT)->refusal;
}

/* Whether a driver that has refused a context of this API had claimed to have one. */
static bool api_is_claimed(struct driver *driver, enum sp_api api)
{
    if (api_works(driver, api))
        return true;
    if (!sp_target_claims(driver->target, api))
        return false;
    /* A window system says only that it has desktop GL, or ES from version 2 on. */
    if (api != SP_API_GLCORE)
        return api == SP_API_GL
                   ? !api_works(driver, SP_API_GLCORE)
                   : !api_works(driver, SP_API_GLES2) && !api_works(driver, SP_API_GLES3);
    /* Of the two profiles, it is core that a driver must have (GL 3.2 appendix E). */
    const struct cached_context *compatible = context_find(driver, SP_API_GL, SP_CONFIG_DEFAULT);
    return compatible->refusal || sp_gl_is(&compatible->observed.info, 32, 0);
}

static bool could_meet(struct needs needs, enum sp_api api)
{
    return needs.extensions || (!needs.gl && !needs.es) ||
           (context_kind_of(api) == CONTEXT_ES ? needs.es : needs.gl);
}

enum sp_attempt driver_choose_context(struct driver *driver, unsigned kind, struct needs needs,
                                      struct sp_config config, struct cached_context **chosen,
                                      struct sp_error *why)
{
    const enum sp_api apis[] = {driver->first_api, SP_API_GL, SP_API_GLCORE, SP_API_GLES3,
                                SP_API_GLES2};
    size_t count = driver->spec->api == SP_API_AUTO ? SP_COUNT(apis) : 1;
    const char *refusal = "the target's api= rules it out", *broken_claim = NULL;
    bool lacking = false; /* there is a context, and `why` says which needs it does not meet */
    for (size_t i = 0; i < count; i++) {
        if (kind && kind != context_kind_of(apis[i]))
            continue;
        struct cached_context *context = *chosen = context_find(driver, apis[i], config);
        if (!context->refusal && needs_check(needs, &context->observed.info, why))
            return SP_DONE;
        lacking |= !context->refusal;
        refusal = context->refusal;
        /* The first API worked when the worker started, so the driver has broken since. */
        if (refusal && !i && sp_config_equal(config, SP_CONFIG_DEFAULT)) {
            driver->lost = true;
            sp_error_set(why, SP_EXIT_TARGET, "no more contexts can be made: %s", refusal);
            return SP_REFUSED;
        }
        if (refusal && could_meet(needs, apis[i]) && api_is_claimed(driver, apis[i]))
            broken_claim = refusal;
    }
    if (broken_claim) {
        sp_error_set(why, SP_EXIT_TARGET,
                     "the driver refuses to create a context that it claims to support: %s",
                     broken_claim);
        return SP_REFUSED;
    }
    if (!lacking)
        sp_error_set(why, SP_EXIT_TARGET, "needs %s context: %s",
                     kind == CONTEXT_COMPAT ? "a compatibility"
                     : kind == CONTEXT_CORE ? "a core"
                     : kind == CONTEXT_ES   ? "an ES"
                                            : "another config of",
                     refusal);

    return SP_NONE_THERE;
}

/* The worker's side of `stencil-suite info`. */
#include "worker/roles.h"

#include "protocol/jobs.h"
#include "surface/access.h"

/* The next two run as cases, whose data points to the item that they fill in. */

static void describe_context(struct test *test)
{
    struct info_item *item = (struct info_item *)test->data;
    item->version = test->info->version_text;
    test_count_check(test);
}

static void describe_surface(struct test *test)
{
    struct info_item *item = (struct info_item *)test->data;
    struct surface surface;
    if (!surface_create(test, &surface, test->surface_kind, SP_SELF_TEST_WIDTH,
                        SP_SELF_TEST_HEIGHT) ||
        !surface_self_test(test, &surface))
        return;
    *item = (struct info_item){.stencil_bits = surface.bits,
                               surface.depth_bits,
                               surface.samples,
                               surface.bits ? sp_read_method_name(surface.read) : NULL,
                               surface.bits ? sp_write_method_name(surface.write) : NULL};
    test_count_check(test);
}

/* `context` is the kind of context to describe, or 0 to describe the surface of that name. */
static void add_item(json_t *info, struct session *session, const char *name, unsigned context)
{
    struct info_item item = {0};
    const struct test_case row = {.run = context ? describe_context : describe_surface,
                                  .data = &item,
                                  .ignores_stencil = true};
    struct case_entry entry = {.row = &row, .context = context, .no_canvas = true};
    struct sp_result result = {0};
    if (!context)
        snprintf(entry.surface, sizeof entry.surface, "%s", name);
    session_run(session, &entry, &result);
    if (result.outcome != SP_PASS)
        item = (struct info_item){.unavailable = result.message};
    if (!sp_status_successful(result.outcome))
        item.outcome = sp_status_name(result.outcome);
    item.name = name;
    driver_info_add(info, context ? INFO_CONTEXTS : INFO_SURFACES, &item);
    sp_result_free(&result);
}

void info_add_items(json_t *info, struct session *session, struct sp_channel *channel)
{
    for (unsigned context = CONTEXT_COMPAT; context <= CONTEXT_ES; context *= 2)
        add_item(info, session, context_kind_name(context), context);
    for (const char *const *name = stencil_surface_names; *name; name++) {
        sp_channel_progress(channel, 0, 0);
        add_item(info, session, *name, 0);
    }
}

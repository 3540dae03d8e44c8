#include "base/json.h"
#include "cli/commands.h"

#include "base/options.h"
#include "base/text.h"
#include "harness/session.h"
#include "process/parent.h"
#include "surface/access.h"

#include <stdlib.h>

enum { INFO_TIMEOUT = 60 };

static void describe_context(struct test *test)
{
    json_object_set_new(test->session->details, "version", sp_json_text(test->info->version_text));
    test_count_check(test);
}

static void describe_surface(struct test *test)
{
    struct surface surface;
    if (!surface_create(test, &surface, test->session->kind, SP_SELF_TEST_WIDTH,
                        SP_SELF_TEST_HEIGHT) ||
        !surface_trust(test, &surface))
        return;
    json_t *facts = json_pack("{si si si}", "stencil_bits", surface.bits, "depth_bits",
                              surface.depth_bits, "samples", surface.samples);
    json_object_update_new(test->session->details, facts);
    if (surface.bits)
        json_object_update_new(test->session->details,
                               json_pack("{ss ss}", "read", sp_read_method_name(surface.read),
                                         "write", sp_write_method_name(surface.write)));
    test_count_check(test);
}

/* A new object: the facts that `describe` gives, or else why there are none. */
static json_t *probe(struct session *session, void (*describe)(struct test *), const char *name,
                     unsigned context, const char *surface)
{
    const struct test_case row = {.run = describe, .preliminary = true};
    struct entry entry = {.row = &row, .context = context, .bare = true};
    struct sp_result result = {0};
    snprintf(entry.surface, sizeof entry.surface, "%s", surface);
    session_run(session, &entry, &result);
    json_t *facts = json_pack("{ss}", "name", name);
    json_object_del(result.details, "stalls");
    if (result.outcome == SP_PASS)
        json_object_update(facts, result.details);
    else
        json_object_set_new(facts, "unavailable", sp_json_text(result.message));
    if (!sp_status_successful(result.outcome))
        json_object_set_new(facts, "outcome", json_string(sp_status_name(result.outcome)));
    sp_result_free(&result);
    return facts;
}

bool role_info(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
               struct sp_error *error)
{
    static const char *const contexts[] = {"compat", "core", "es"};
    struct session *session = session_open(spec, "default", error);
    bool brief = json_object_get(job, "brief");
    if (!session)
        return false;
    json_t *context_list = json_array(), *surface_list = json_array();
    for (unsigned i = 0; !brief && i < SP_COUNT(contexts); i++)
        json_array_append_new(context_list,
                              probe(session, describe_context, contexts[i], 1U << i, "default"));
    for (const char *const *name = stencil_surface_names; !brief && *name; name++) {
        sp_channel_progress(channel, 0, 0);
        json_array_append_new(surface_list, probe(session, describe_surface, *name, 0, *name));
    }
    sp_channel_send(channel,
                    json_pack("{sO so so}", "driver", session->identity, "contexts", context_list,
                              "surfaces", surface_list),
                    NULL, 0);
    session_close(session);
    return true;
}

static void print_field(const char *label, const char *text)
{
    char *line = sp_text_line(text);
    printf("%-24s %s\n", label, line);
    free(line);
}

static int integer_of(const json_t *object, const char *key)
{
    return (int)json_integer_value(json_object_get(object, key));
}

static void print_item(const json_t *item)
{
    const char *why = sp_json_get_text(item, "unavailable");
    const char *outcome = sp_json_get_text(item, "outcome");
    char *label = sp_format("  %s", sp_json_get_text(item, "name")), *text;
    if (*why)
        text = sp_format("%s (%s)", *outcome ? outcome : "none", why);
    else if (json_object_get(item, "version"))
        text = sp_copy_text(sp_json_get_text(item, "version"));
    else if (!integer_of(item, "stencil_bits"))
        text = sp_copy_text("0 stencil bits");
    else
        text = sp_format("%d stencil bits, %d depth bits, %d sample%s; read: %s; write: %s",
                         integer_of(item, "stencil_bits"), integer_of(item, "depth_bits"),
                         integer_of(item, "samples"), integer_of(item, "samples") > 1 ? "s" : "",
                         sp_json_get_text(item, "read"), sp_json_get_text(item, "write"));
    print_field(label, text);
    free(label);
    free(text);
}

static void print_info(const json_t *info)
{
    static const char *const fields[] = {"vendor", "renderer", "version",
                                         "api",    "platform", "library"};
    static const char *const lists[] = {"contexts", "surfaces"};
    for (size_t i = 0; i < SP_COUNT(fields); i++)
        print_field(fields[i], sp_json_get_text(json_object_get(info, "driver"), fields[i]));
    for (size_t i = 0; i < SP_COUNT(lists); i++) {
        const json_t *items = json_object_get(info, lists[i]);
        puts(lists[i]);
        for (size_t index = 0; index < json_array_size(items); index++)
            print_item(json_array_get(items, index));
    }
}

int command_info(int argc, char **argv)
{
    const char *target = NULL;
    bool json = false;
    const struct sp_option table[] = {{"target", "SPEC", TARGET_HELP, .text = &target},
                                      {"json", NULL, "print JSON", .flag = &json},
                                      {0}};
    const struct sp_usage usage = {
        TOOL_NAME " info [options]",
        "Describes a driver: its contexts, the stencil bits that each surface really has, and the\n"
        "ways of reading and writing them that pass the self-test.",
        .tables = {table}};
    struct sp_error error;
    struct sp_spec spec = {0};
    json_t *info = NULL, *job = json_object();
    if (sp_options_parse(&usage, argc, argv, NULL, &error) && sp_spec_parse(&spec, target, &error))
        info = sp_worker_ask(&spec, "info", job, INFO_TIMEOUT, &error);
    json_decref(job);
    sp_spec_free(&spec);
    if (!info)
        return sp_error_report(&error);
    if (json) {
        json_dumpf(info, stdout, JSON_INDENT(2));
        putchar('\n');
    } else {
        print_info(info);
    }
    json_decref(info);
    return SP_EXIT_OK;
}

/* `stencil-suite info`. worker/info.c gathers what it prints. */
#include "parent/commands/commands.h"

#include "base/text.h"

#include <stdlib.h>

enum { INFO_TIMEOUT = 60 };

static void print_field(const char *label, const char *text)
{
    char *line = sp_text_line(text);
    printf("%-24s %s\n", label, line);
    free(line);
}

static void print_item(const struct info_item *item)
{
    char *label = sp_format("  %s", item->name), *text;
    if (*item->unavailable)
        text = sp_format("%s (%s)", *item->outcome ? item->outcome : "none", item->unavailable);
    else if (!item->samples)
        text = sp_copy_text(item->version);
    else if (!item->stencil_bits)
        text = sp_copy_text("0 stencil bits");
    else
        text = sp_format("%d stencil bits, %d depth bits, %d sample%s; read: %s; write: %s",
                         item->stencil_bits, item->depth_bits, item->samples,
                         item->samples > 1 ? "s" : "", item->read, item->write);
    print_field(label, text);
    free(label);
    free(text);
}

static void print_info(const json_t *answer)
{
    struct driver_info info = driver_info_from_json(answer);
    print_field("vendor", info.identity.vendor);
    print_field("renderer", info.identity.renderer);
    print_field("version", info.identity.version);
    print_field("api", info.identity.api);
    print_field("platform", info.identity.platform);
    print_field("library", info.identity.library);
    for (int list = 0; list < INFO_LIST_COUNT; list++) {
        puts(list == INFO_CONTEXTS ? "contexts" : "surfaces");
        for (const struct info_item *item = info.items[list]; item->name; item++)
            print_item(item);
    }
}

int command_info(int argc, char **argv)
{
    const char *target = NULL;
    bool json = false;
    const struct sp_option table[] = {{"target", "SPEC", TARGET_HELP, .text = &target},
                                      {"json", NULL, "print the same as JSON", .flag = &json},
                                      {0}};
    const struct sp_usage usage = {
        TOOL_NAME " info [options]",
        "Describes a driver: its contexts, the stencil bits that each surface really has, and the\n"
        "methods of reading and writing them that pass the self-test.",
        .tables = {table}};
    struct sp_error error;
    json_t *info = NULL;
    if (sp_options_parse(&usage, argc, argv, NULL, &error))
        info = ask_worker(target, ROLE_INFO, &(struct job){.surface = "default"}, INFO_TIMEOUT,
                          &error);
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

#include "protocol/damage.h"

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "trace/reader.h"

#include <stdlib.h>
#include <string.h>

static const struct sp_field damage_fields[] = {
    SP_FIELD(struct damage, call), SP_FIELD(struct damage, message), {0}};

struct damage damage_at(uint64_t call, const struct sp_error *error)
{
    struct damage damage = {.found = true, .call = call};
    snprintf(damage.message, sizeof damage.message, "%s", error->message);
    return damage;
}

struct damage damage_find(const char *path, const struct limits *limits, bool *cut)
{
    struct sp_error error;
    struct trace *trace = trace_open(path, limits, &error);
    while (trace && trace_next(trace))
        continue;
    struct trace_info info = trace ? trace_info(trace) : (struct trace_info){0};
    bool sound = trace && trace_finish(trace, &error);
    trace_close(trace);
    if (cut)
        *cut = info.cut;
    return sound ? (struct damage){.call = info.calls} : damage_at(info.calls, &error);
}

void damage_to_member(const struct damage *damage, json_t *object)
{
    if (damage->found)
        json_object_set_new(object, "damage", sp_json_encode(damage_fields, damage));
}

struct damage damage_from_member(const json_t *object)
{
    struct damage damage = {0};
    damage.found = sp_json_decode(damage_fields, json_object_get(object, "damage"), &damage);
    return damage;
}

void damage_add_to_result(const struct damage *damage, struct sp_result *result)
{
    if (!damage->found)
        return;
    char *message = sp_copy_text(result->message ? result->message : "");
    if (!strstr(message, damage->message))
        sp_text_append(&message, "\nno verdict on the rest: %s", damage->message);
    if (result->outcome == SP_CRASH || result->outcome == SP_TIMEOUT)
        sp_text_append(&message, "\ndamage can alter calls before it is detected, and such calls "
                                 "can crash or hang a correct driver");
    result->ledger.error_status = SP_EXIT_USAGE;
    sp_result_conclude(result, &result->ledger, "%s", message);
    free(message);
    if (!result->details)
        result->details = json_object();
    json_object_set_new(result->details, "exit", json_integer(SP_EXIT_USAGE));
    damage_to_member(damage, result->details);
}

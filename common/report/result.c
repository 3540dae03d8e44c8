#include "report/result.h"

#include "base/json.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void conclude(struct sp_result *result, struct sp_ledger ledger, char *message)
{
    free(result->message);
    result->message = message;
    result->ledger = ledger;
    result->outcome = result->status = sp_ledger_status(&ledger);
}

void sp_result_conclude(struct sp_result *result, const struct sp_ledger *ledger,
                        const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    conclude(result, *ledger, sp_format_list(format, arguments));
    va_end(arguments);
}

void sp_result_set(struct sp_result *result, enum sp_status outcome, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    conclude(result, sp_ledger_of_outcome(outcome), sp_format_list(format, arguments));
    va_end(arguments);
}

void sp_result_free(struct sp_result *result)
{
    free(result->name);
    free(result->message);
    free(result->command);
    free(result->retried_as);
    free(result->timeline.items);
    sp_picture_free(&result->picture);
    json_decref(result->details);
    *result = (struct sp_result){0};
}

double sp_round_to_microseconds(double seconds)
{
    return fabs(seconds) < 1e9 ? round(seconds * 1e6) / 1e6 : 0;
}

#define FIELD(member) SP_FIELD(struct sp_result, member)
static const struct sp_field text_fields[] = {FIELD(command), FIELD(retried_as), {0}};
static const struct sp_field progress_fields[] = {FIELD(position), FIELD(detail), {0}};

/* Returns NULL if there are none. */
static json_t *details_to_json(const struct sp_result *result)
{
    json_t *details = json_is_object(result->details) ? json_copy(result->details) : json_object();
    json_object_update_new(details, sp_json_encode(text_fields, result));
    if (result->worker_died)
        json_object_update_new(details, sp_json_encode(progress_fields, result));
    if (result->timeline.count)
        json_object_set_new(details, "timeline", sp_timeline_to_json(&result->timeline));
    if (result->picture.title)
        json_object_set_new(details, "pictures",
                            json_pack("[o]", sp_picture_to_json(&result->picture)));
    if (result->details || json_object_size(details))
        return details;
    json_decref(details);
    return NULL;
}

static void details_from_json(struct sp_result *result, json_t *details)
{
    sp_json_decode(text_fields, details, result);
    result->worker_died = sp_json_decode(progress_fields, details, result);
    result->timeline = sp_timeline_from_json(json_object_get(details, "timeline"));
    result->picture = sp_picture_from_json(json_array_get(json_object_get(details, "pictures"), 0));
    result->details = json_incref(details);
}

json_t *sp_result_to_json(const struct sp_result *result)
{
    return json_pack("{so ss ss sf so so* so*}", "name", sp_json_text(result->name), "status",
                     sp_status_name(result->status), "outcome", sp_status_name(result->outcome),
                     "seconds", sp_round_to_microseconds(result->seconds), "ledger",
                     sp_ledger_to_json(&result->ledger), "message",
                     result->message ? sp_json_text(result->message) : NULL, "details",
                     details_to_json(result));
}

bool sp_result_from_json(struct sp_result *result, const json_t *object)
{
    const char *name = sp_json_get_text(object, "name");
    const char *message = sp_json_get_text(object, "message");
    *result = (struct sp_result){.seconds = json_number_value(json_object_get(object, "seconds"))};
    if (!*name || strpbrk(name, ",\r\n") ||
        !sp_status_parse(sp_json_get_text(object, "status"), &result->status) ||
        !sp_status_parse(sp_json_get_text(object, "outcome"), &result->outcome) ||
        result->outcome > SP_MISSING)
        return false;
    /* Results from before the ledger have none. */
    const json_t *ledger = json_object_get(object, "ledger");
    result->ledger = sp_ledger_of_outcome(result->outcome);
    if (ledger && (!sp_ledger_from_json(&result->ledger, ledger) ||
                   sp_ledger_status(&result->ledger) != result->outcome))
        return false;
    result->name = sp_copy_text(name);
    result->message = *message ? sp_copy_text(message) : NULL;
    details_from_json(result, json_object_get(object, "details"));
    return true;
}

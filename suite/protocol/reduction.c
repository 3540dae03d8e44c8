#include "protocol/reduction.h"

#include "base/json.h"
#include "base/text.h"
#include "protocol/details.h"

#include <stdlib.h>
#include <string.h>

#define REDUCTION(member) SP_FIELD(struct reduction, member)
static const struct sp_field reduction_fields[] = {
    REDUCTION(plain), REDUCTION(signature), REDUCTION(position_matters), REDUCTION(title),
    REDUCTION(text),  REDUCTION(calls),     REDUCTION(program),          {0}};

json_t *reduction_to_json(const struct reduction *reduction)
{
    json_t *object = sp_json_encode(reduction_fields, reduction);
    json_object_set_new(object, "conditions",
                        sp_json_texts((const char *const *)reduction->conditions.items,
                                      reduction->conditions.count));
    return object;
}

struct reduction reduction_from_json(const json_t *object)
{
    struct reduction reduction = {0};
    const json_t *condition;
    size_t i;
    sp_json_decode(reduction_fields, object, &reduction);
    json_array_foreach (json_object_get(object, "conditions"), i, condition)
        if (json_is_string(condition))
            sp_strings_intern(&reduction.conditions, json_string_value(condition));
    return reduction;
}

void reduction_free(struct reduction *reduction)
{
    sp_strings_free(&reduction->conditions);
    free(reduction->title);
    free(reduction->text);
    free(reduction->calls);
    free(reduction->program);
    *reduction = (struct reduction){0};
}

json_t *reductions_of(const json_t *details)
{
    json_t *array = json_object_get(details, "reductions");
    return json_is_array(array) ? array : NULL;
}

char *join_phrases(const struct sp_strings *phrases, size_t first, const char *conjunction)
{
    char *text = sp_copy_text("");
    for (size_t i = first; i < phrases->count; i++)
        sp_text_append(&text, "%s%s",
                       i == first               ? ""
                       : i + 1 < phrases->count ? ", "
                                                : conjunction,
                       phrases->items[i]);
    return text;
}

char *reduction_title(const struct sp_strings *phrases, const char *message)
{
    char *line = sp_format("%.*s", (int)strcspn(message, "\n"), message);
    char *values = strstr(line, ": expected "), *rest = join_phrases(phrases, 1, " and ");
    char *remark = values ? strstr(values, " pixels are wrong)") : NULL;
    if (remark)
        *strrchr(values, '(') = '\0';
    const char *buffer = strncmp(line, "depth at", strlen("depth at")) == 0     ? "depth "
                         : strncmp(line, "colour at", strlen("colour at")) == 0 ? "colour "
                                                                                : "";
    char *title = sp_format("%s%s%s: %s%s", phrases->count ? phrases->items[0] : "a case",
                            *rest ? " with " : "", rest, buffer, values ? values + 2 : line);
    if (remark)
        title[strlen(title) - 1] = '\0';
    free(rest);
    free(line);
    return title;
}

#define REQUEST(member) SP_FIELD(struct record_request, member)
static const struct sp_field request_fields[] = {REQUEST(name),
                                                 REQUEST(call_log),
                                                 REQUEST(after),
                                                 REQUEST(goal),
                                                 REQUEST(on_window),
                                                 REQUEST(milliseconds),
                                                 {0}};

json_t *record_request_to_json(const struct record_request *request)
{
    json_t *object = sp_json_encode(request_fields, request);
    if (request->has_point)
        json_object_set_new(object, "point", point_to_json(&request->point));
    return object;
}

struct record_request record_request_from_json(const json_t *object)
{
    struct record_request request = {0};
    sp_json_decode(request_fields, object, &request);
    request.has_point = point_from_json(&request.point, json_object_get(object, "point"));
    return request;
}

#define ANSWER(member) SP_FIELD(struct record_answer, member)
static const struct sp_field answer_fields[] = {
    ANSWER(failed), ANSWER(message), ANSWER(lost), ANSWER(repeated), {0}};

json_t *record_answer_to_json(const struct record_answer *answer)
{
    json_t *object = sp_json_encode(answer_fields, answer);
    json_object_set_new(object, "reduction", reduction_to_json(&answer->reduction));
    return object;
}

struct record_answer record_answer_from_json(const json_t *object)
{
    struct record_answer answer = {.reduction =
                                       reduction_from_json(json_object_get(object, "reduction"))};
    sp_json_decode(answer_fields, object, &answer);
    return answer;
}

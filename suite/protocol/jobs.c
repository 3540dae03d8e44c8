#include "protocol/jobs.h"

#define JOB(member) SP_FIELD(struct job, member)
static const struct sp_field job_fields[] = {JOB(level), JOB(surface), JOB(name), {0}};

json_t *job_to_json(const struct job *job)
{
    return sp_json_encode(job_fields, job);
}

struct job job_from_json(const json_t *object)
{
    struct job job = {0};
    sp_json_decode(job_fields, object, &job);
    return job;
}

static const struct sp_field answer_fields[] = {SP_FIELD(struct case_answer, microseconds), {0}};

json_t *case_answer_to_json(struct case_answer answer)
{
    return sp_json_encode(answer_fields, &answer);
}

struct case_answer case_answer_from_json(const json_t *object)
{
    struct case_answer answer;
    sp_json_decode(answer_fields, object, &answer);
    return answer;
}

#define ITEM(member) SP_FIELD(struct info_item, member)
static const struct sp_field item_fields[] = {
    ITEM(name), ITEM(version), ITEM(stencil_bits), ITEM(depth_bits), ITEM(samples),
    ITEM(read), ITEM(write),   ITEM(unavailable),  ITEM(outcome),    {0}};
static const char *const list_keys[INFO_LIST_COUNT] = {"contexts", "surfaces"};

json_t *driver_to_json(json_t *identity, const char *extensions)
{
    json_object_set_new(identity, "extensions", sp_json_text(extensions));
    return identity;
}

json_t *driver_info_start(json_t *driver)
{
    return json_pack("{so s[] s[]}", "driver", driver, list_keys[0], list_keys[1]);
}

void driver_info_add(json_t *object, enum info_list list, const struct info_item *item)
{
    json_t *encoded = sp_json_encode(item_fields, item);
    for (const struct sp_field *field = item_fields; field->key && !item->samples; field++)
        if (field->type == SP_FIELD_INT)
            json_object_del(encoded, field->key);
    json_array_append_new(json_object_get(object, list_keys[list]), encoded);
}

struct driver_info driver_info_from_json(const json_t *object)
{
    const json_t *driver = json_object_get(object, "driver");
    struct driver_info info = {.identity = sp_identity_from_json(driver),
                               .extensions = sp_json_get_text(driver, "extensions")};
    for (int list = 0; list < INFO_LIST_COUNT; list++) {
        const json_t *items = json_object_get(object, list_keys[list]);
        for (size_t i = 0; i < json_array_size(items) && i + 1 < MAX_INFO_ITEMS; i++)
            sp_json_decode(item_fields, json_array_get(items, i), &info.items[list][i]);
    }
    return info;
}

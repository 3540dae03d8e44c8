#include "base/json.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>

static json_t *encode_field(const struct sp_field *field, const void *member)
{
    switch (field->type) {
    case SP_FIELD_BOOL:
        return json_boolean(*(const bool *)member);
    case SP_FIELD_INT:
        return json_integer(*(const int *)member);
    case SP_FIELD_UNSIGNED:
        return json_integer(*(const unsigned *)member);
    case SP_FIELD_64_BITS:
        return json_integer(*(const int64_t *)member);
    case SP_FIELD_CHAR_ARRAY:
        return sp_json_text(member);
    default:
        return *(char *const *)member ? sp_json_text(*(char *const *)member) : NULL;
    }
}

json_t *sp_json_encode(const struct sp_field *fields, const void *structure)
{
    json_t *object = json_object();
    for (; fields->key; fields++) {
        json_t *value = encode_field(fields, (const char *)structure + fields->offset);
        if (value)
            json_object_set_new(object, fields->key, value);
    }
    return object;
}

static bool decode_field(const struct sp_field *field, const json_t *value, void *member)
{
    const char *text = json_string_value(value);
    switch (field->type) {
    case SP_FIELD_BOOL:
        *(bool *)member = json_is_true(value);
        return json_is_boolean(value);
    case SP_FIELD_INT:
    case SP_FIELD_UNSIGNED:
        *(unsigned *)member = (unsigned)json_integer_value(value);
        return json_is_integer(value);
    case SP_FIELD_64_BITS:
        *(int64_t *)member = json_integer_value(value);
        return json_is_integer(value);
    case SP_FIELD_BORROWED_TEXT:
        *(const char **)member = text ? text : "";
        break;
    case SP_FIELD_OWNED_TEXT:
        *(char **)member = text ? sp_copy_text(text) : NULL;
        break;
    case SP_FIELD_CHAR_ARRAY:
        snprintf(member, field->size, "%s", text ? text : "");
    }
    return true;
}

bool sp_json_decode(const struct sp_field *fields, const json_t *object, void *structure)
{
    bool complete = true;
    for (; fields->key; fields++)
        complete &= decode_field(fields, json_object_get(object, fields->key),
                                 (char *)structure + fields->offset);
    return complete;
}

json_t *sp_json_text(const char *text)
{
    char *clean = sp_text_clean(text);
    json_t *string = json_string_nocheck(clean);
    free(clean);
    return string;
}

json_t *sp_json_texts(const char *const *texts, size_t count)
{
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array, sp_json_text(texts[i]));
    return array;
}

const char *sp_json_get_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

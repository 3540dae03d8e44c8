/* JSON is for pipes and files. Inside a process data has a C type, and a table of fields converts
 * between the two, so that each key is spelt once:
 *
 *     static const struct sp_field fields[] = {SP_FIELD(struct point, x), ..., {0}};
 */
#ifndef SP_BASE_JSON_H
#define SP_BASE_JSON_H

#include <jansson.h>
#include <stdbool.h>
#include <stddef.h>

enum sp_field_type {
    SP_FIELD_BOOL,
    SP_FIELD_INTEGER,       /* of 32 or 64 bits, or an enum */
    SP_FIELD_BORROWED_TEXT, /* const char *: points into the JSON object, and is "" if absent */
    SP_FIELD_OWNED_TEXT,    /* char *: a copy for the caller to free, and NULL if absent */
    SP_FIELD_CHAR_ARRAY,    /* longer text is cut off */
};

struct sp_field {
    const char *key;
    enum sp_field_type type;
    size_t offset, size;
    bool is_signed;
};

/* clang-format off */
#define SP_FIELD_AS(key, type, member)                                                             \
    {key,                                                                                          \
     _Generic(&((type *)0)->member,                                                                \
              bool *: SP_FIELD_BOOL,                                                               \
              int *: SP_FIELD_INTEGER, unsigned *: SP_FIELD_INTEGER,                               \
              long *: SP_FIELD_INTEGER, unsigned long *: SP_FIELD_INTEGER,                         \
              long long *: SP_FIELD_INTEGER, unsigned long long *: SP_FIELD_INTEGER,               \
              const char **: SP_FIELD_BORROWED_TEXT, char **: SP_FIELD_OWNED_TEXT,                 \
              char (*)[sizeof ((type *)0)->member]: SP_FIELD_CHAR_ARRAY),                          \
     offsetof(type, member), sizeof ((type *)0)->member,                                           \
     _Generic(&((type *)0)->member, int *: true, long *: true, default: false)}
/* clang-format on */
#define SP_FIELD(type, member) SP_FIELD_AS(#member, type, member)

/* Returns a new object with a member for each field, except for text that is NULL. */
json_t *sp_json_encode(const struct sp_field *fields, const void *structure);

/* Sets every field, to zero where the object has no such member. Returns false if a number or a
 * boolean is missing or has another type. `object` may be NULL. */
bool sp_json_decode(const struct sp_field *fields, const json_t *object, void *structure);

/* A new JSON string of sp_text_clean(text). Unlike json_string(), it takes any bytes. */
json_t *sp_json_text(const char *text);

/* A new array of those. */
json_t *sp_json_texts(const char *const *texts, size_t count);

/* A member's string, or "" if there is none. The object owns it. */
const char *sp_json_get_text(const json_t *object, const char *key);

#endif

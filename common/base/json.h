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
#include <stdint.h>

enum sp_field_type {
    SP_FIELD_BOOL,
    SP_FIELD_INT,
    SP_FIELD_UNSIGNED, /* or an enum */
    SP_FIELD_64_BITS,
    SP_FIELD_BORROWED_TEXT, /* const char *: points into the JSON object, and is "" if absent */
    SP_FIELD_OWNED_TEXT,    /* char *: a copy for the caller to free, and NULL if absent */
    SP_FIELD_CHAR_ARRAY,    /* longer text is cut off */
};

struct sp_field {
    const char *key;
    enum sp_field_type type;
    unsigned offset, size;
};

/* clang-format off */
#define SP_FIELD_AS(key, type, member) \
    {key, _Generic(&((type *)0)->member, \
                   bool *: SP_FIELD_BOOL, int *: SP_FIELD_INT, unsigned *: SP_FIELD_UNSIGNED, \
                   int64_t *: SP_FIELD_64_BITS, uint64_t *: SP_FIELD_64_BITS, \
                   const char **: SP_FIELD_BORROWED_TEXT, char **: SP_FIELD_OWNED_TEXT, \
                   char (*)[sizeof ((type *)0)->member]: SP_FIELD_CHAR_ARRAY), \
     offsetof(type, member), sizeof ((type *)0)->member}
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

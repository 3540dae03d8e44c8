#include "protocol/named_counts.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

void named_counts_add(struct named_counts *counts, const char *name, uint64_t count)
{
    uint64_t key = crc32(0, (const Bytef *)name, (uInt)strlen(name));
    const struct sp_map_entry *entry;
    for (; counts->items && (entry = sp_map_find(&counts->indices, key)); key++) {
        if (strcmp(counts->items[entry->value].name, name) == 0) {
            counts->items[entry->value].count += count;
            return;
        }
    }
    sp_map_put(&counts->indices, key, counts->count);
    *SP_APPEND(counts) = (struct named_count){sp_copy_text(name), count};
}

void named_counts_free(struct named_counts *counts)
{
    for (size_t i = 0; i < counts->count; i++)
        free(counts->items[i].name);
    free(counts->items);
    sp_map_free(&counts->indices);
}

json_t *named_counts_to_json(const struct named_counts *counts)
{
    json_t *object = json_object();
    for (size_t i = counts->count; i-- > 0;)
        json_object_set_new(object, counts->items[i].name,
                            json_integer((json_int_t)counts->items[i].count));
    return object;
}

struct named_counts named_counts_from_json(json_t *object)
{
    struct named_counts counts = {0};
    const char *name;
    json_t *count;
    json_object_foreach (object, name, count)
        named_counts_add(&counts, name, (uint64_t)json_integer_value(count));
    return counts;
}

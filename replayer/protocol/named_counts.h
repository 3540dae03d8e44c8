/* How often each of some names has occurred. In JSON it is an object of numbers. */
#ifndef REPLAYER_PROTOCOL_NAMED_COUNTS_H
#define REPLAYER_PROTOCOL_NAMED_COUNTS_H

#include "base/map.h"

#include <jansson.h>

/* Owns its members. All zeros is empty. */
struct named_counts {
    struct named_count {
        char *name;
        uint64_t count;
    } * items;
    size_t count, capacity;
    struct sp_map indices; /* from the CRC of a name, or the next free key, to its index */
};

void named_counts_add(struct named_counts *counts, const char *name, uint64_t count);
void named_counts_free(struct named_counts *counts);

/* The name that was added last comes first. */
json_t *named_counts_to_json(const struct named_counts *counts);
struct named_counts named_counts_from_json(json_t *object);

#endif

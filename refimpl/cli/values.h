/* The values of options: numbers, funcs and ops, alone or in lists of ranges. */
#ifndef REFIMPL_VALUES_H
#define REFIMPL_VALUES_H

#include "command.h"

#include <stdint.h>

enum domain { DOMAIN_BITS, DOMAIN_FUNC, DOMAIN_OP, DOMAIN_MASK, DOMAIN_REF, DOMAIN_STORED };

struct range {
    int64_t first, last;
};

struct values {
    struct range *ranges;
    size_t count;
};

/* `option` is the name for messages. Funcs and ops come as the library's enum values. */
bool parse_value(const char *option, enum domain domain, const char *text, int64_t *value,
                 struct problem *problem);

/* Values and ranges (A-B or A..B), separated by commas. The caller frees values->ranges either
 * way. */
bool parse_values(const char *option, enum domain domain, const char *text, struct values *values,
                  struct problem *problem);

#endif

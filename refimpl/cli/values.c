#include "values.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <stencilref.h>
#include <string.h>

static const struct range limits[] = {
    [DOMAIN_BITS] = {0, SREF_MAX_BITS},
    [DOMAIN_MASK] = {0, UINT32_MAX},
    [DOMAIN_REF] = {INT32_MIN, INT32_MAX},
    [DOMAIN_STORED] = {0, UINT16_MAX},
};

/* Decimal, 0x hex or 0b binary, with a minus sign or none. A leading zero does not mean octal. */
static bool parse_number(const char *text, int64_t *number)
{
    static const char digits[] = "0123456789abcdef";
    int sign = *text == '-' ? -1 : 1, base = 10;
    text += sign < 0;
    if (text[0] == '0' && text[1] && strchr("xXbB", text[1])) {
        base = tolower((unsigned char)text[1]) == 'x' ? 16 : 2;
        text += 2;
    }
    *number = 0;
    do {
        const char *digit = memchr(digits, tolower((unsigned char)*text), base);
        if (!digit || *number > UINT32_MAX)
            return false;
        *number = *number * base + (digit - digits);
    } while (*++text);
    *number *= sign;
    return true;
}

/* By name, or by GL's enum value. */
static bool parse_token(enum domain domain, const char *text, int64_t *value)
{
    enum sref_func func = SREF_NEVER;
    enum sref_op op = SREF_KEEP;
    int64_t number = 0;
    bool numeric = parse_number(text, &number) && number >= 0 && number <= UINT32_MAX;
    bool found = domain == DOMAIN_FUNC ? sref_func_from_name(text, &func) ||
                                             (numeric && sref_func_from_gl((uint32_t)number, &func))
                                       : sref_op_from_name(text, &op) ||
                                             (numeric && sref_op_from_gl((uint32_t)number, &op));
    *value = domain == DOMAIN_FUNC ? (int)func : (int)op;
    return found;
}

bool parse_value(const char *option, enum domain domain, const char *text, int64_t *value,
                 struct problem *problem)
{
    if (domain == DOMAIN_FUNC || domain == DOMAIN_OP) {
        return parse_token(domain, text, value) ||
               refuse(problem, "--%s: '%s' is none of %s", option, text,
                      domain == DOMAIN_FUNC
                          ? "NEVER, LESS, EQUAL, LEQUAL, GREATER, NOTEQUAL, GEQUAL, ALWAYS"
                          : "KEEP, ZERO, REPLACE, INCR, DECR, INVERT, INCR_WRAP, DECR_WRAP");
    }
    struct range limit = limits[domain];
    return (parse_number(text, value) && *value >= limit.first && *value <= limit.last) ||
           refuse(problem, "--%s: '%s' is not a whole number from %" PRId64 " to %" PRId64, option,
                  text, limit.first, limit.last);
}

static char *trim(char *text)
{
    text += strspn(text, " \t");
    for (char *end = text + strlen(text); end > text && strchr(" \t", end[-1]);)
        *--end = '\0';
    return text;
}

/* Cuts `item` up as it goes. */
static bool parse_range(const char *option, enum domain domain, char *item, struct range *range,
                        struct problem *problem)
{
    item = trim(item);
    char *last = item, *dots = strstr(item, ".."), *dash = *item ? strchr(item + 1, '-') : NULL;
    if (dots || dash) {
        last = dots ? dots + 2 : dash + 1;
        *(dots ? dots : dash) = '\0';
    }
    if (!parse_value(option, domain, trim(item), &range->first, problem) ||
        !parse_value(option, domain, trim(last), &range->last, problem))
        return false;
    return range->first <= range->last ||
           refuse(problem, "--%s: the range from %s to %s runs backwards", option, item, last);
}

bool parse_values(const char *option, enum domain domain, const char *text, struct values *values,
                  struct problem *problem)
{
    size_t maximum = 1;
    for (const char *letter = text; *letter; letter++)
        maximum += *letter == ',';
    char *copy = strdup(text), *rest = copy;
    *values = (struct values){calloc(maximum, sizeof *values->ranges), 0};
    bool good = (copy && values->ranges) || refuse(problem, "out of memory");
    while (good && rest)
        good = parse_range(option, domain, strsep(&rest, ","), &values->ranges[values->count++],
                           problem);
    free(copy);
    return good;
}

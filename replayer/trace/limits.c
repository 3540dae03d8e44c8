#include "trace/limits.h"

#include "base/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

/* `highest` is what our own types and stack can hold. */
static const struct {
    const char *name;
    uint64_t initial, highest;
} known[LIMIT_KINDS] = {
    [LIMIT_BLOB] = {"blob", 1 << 30, UINT32_MAX},    [LIMIT_COUNT] = {"count", 1 << 24, UINT32_MAX},
    [LIMIT_NESTING] = {"nesting", 32, 4096},         [LIMIT_ID] = {"id", 1 << 20, 1 << 28},
    [LIMIT_THREADS] = {"threads", 1 << 14, 1 << 24}, [LIMIT_WINDOW] = {"window", 1 << 14, 1 << 16},
    [LIMIT_CHUNK] = {"chunk", 1 << 27, 1 << 30},
};

struct limits limits_default(void)
{
    struct limits limits;
    for (int i = 0; i < LIMIT_KINDS; i++)
        limits.max[i] = known[i].initial;
    return limits;
}

static bool parse_size(const char *text, uint64_t *size)
{
    static const char units[] = "KMG";
    char digits[72];
    size_t length = strlen(text);
    if (length == 0 || length >= sizeof digits)
        return false;
    memcpy(digits, text, length + 1);
    const char *unit = strchr(units, toupper((unsigned char)digits[length - 1]));
    unsigned shift = unit ? 10 * (unsigned)(unit - units + 1) : 0;
    if (unit)
        digits[length - 1] = '\0';
    if (!sp_text_to_number(digits, size) || *size > UINT64_MAX >> shift)
        return false;
    *size <<= shift;
    return true;
}

bool limits_set(struct limits *limits, const char *setting, struct sp_error *error)
{
    size_t length = strcspn(setting, "=");
    for (int i = 0; i < LIMIT_KINDS && setting[length]; i++) {
        if (strlen(known[i].name) != length || strncasecmp(known[i].name, setting, length) != 0)
            continue;
        uint64_t value;
        if (!parse_size(setting + length + 1, &value) || value < 1 || value > known[i].highest)
            return sp_fail(error, SP_EXIT_USAGE, "--limit %s: give a number from 1 to %" PRIu64,
                           setting, known[i].highest);
        limits->max[i] = value;
        return true;
    }
    return sp_fail(error, SP_EXIT_USAGE,
                   "--limit %s: give NAME=VALUE, where NAME is blob, count, nesting, id, threads, "
                   "window or chunk",
                   setting);
}

bool limits_allow(const struct limits *limits, enum limit limit, uint64_t value, const char *what,
                  struct sp_error *error)
{
    if (value <= limits->max[limit])
        return true;
    if (value > known[limit].highest)
        return sp_fail(error, SP_EXIT_USAGE,
                       "%" PRIu64 " %s is past the limit of %" PRIu64 ", and past the most that "
                       "--limit %s can allow; the file is probably damaged",
                       value, what, limits->max[limit], known[limit].name);
    return sp_fail(error, SP_EXIT_USAGE,
                   "%" PRIu64 " %s is past the limit of %" PRIu64 "; if the file is valid, raise "
                   "it with --limit %s=%" PRIu64,
                   value, what, limits->max[limit], known[limit].name, value);
}

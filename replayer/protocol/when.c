#include "protocol/when.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "functions/dispatch.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SPACES " \t\r\n"

enum { MAX_FILE_SIZE = 16 << 20 };

static const struct {
    const char *word;
    unsigned flags;
} frequencies[] = {
    {"writes", CALL_CAN_CHANGE_STENCIL},
    {"frames", CALL_SWAP},
    {"frame", CALL_SWAP},
    {"draws", CALL_RENDERS},
    {"draw", CALL_RENDERS},
    {"render", CALL_RENDERS},
    {"rendertarget", CALL_SWAP | CALL_BIND_FRAMEBUFFER},
    {"fbo", CALL_SWAP | CALL_BIND_FRAMEBUFFER},
};

char *when_expand(const char *text, struct sp_error *error)
{
    size_t size;
    return text[0] == '@' ? sp_file_read(text + 1, MAX_FILE_SIZE, &size, error)
                          : sp_copy_text(text);
}

static size_t word_length(const char *at)
{
    size_t length = 0;
    while (isalnum((unsigned char)at[length]))
        length++;
    return length;
}

static void advance(const char **at, size_t length)
{
    *at += length;
    *at += strspn(*at, SPACES);
}

static bool take(const char **at, const char *word)
{
    size_t length = strlen(word);
    if (strncasecmp(*at, word, length) != 0 ||
        (isalpha((unsigned char)word[0]) && word_length(*at) != length))
        return false;
    advance(at, length);
    return true;
}

static bool take_number(const char **at, uint64_t *number)
{
    char digits[72] = {0};
    size_t length = word_length(*at);
    if (length >= sizeof digits || !sp_text_to_number(memcpy(digits, *at, length), number))
        return false;
    advance(at, length);
    return true;
}

static bool take_frequency(const char **at, struct when_range *range)
{
    for (size_t i = 0; i < SP_COUNT(frequencies); i++) {
        if (take(at, frequencies[i].word)) {
            range->flags = frequencies[i].flags;
            return true;
        }
    }
    return false;
}

static bool take_range(const char **at, struct when_range *range)
{
    *range = (struct when_range){.last = UINT64_MAX, .step = 1};
    if (take_frequency(at, range))
        return true;
    if (!take(at, "*")) {
        if (!take_number(at, &range->first))
            return false;
        if (!take(at, "-"))
            range->last = range->first;
        else if (isdigit((unsigned char)**at) && !take_number(at, &range->last))
            return false;
    }
    if (take(at, "/") && !take_frequency(at, range) && !take_number(at, &range->step))
        return false;
    return range->first <= range->last && range->step > 0;
}

bool when_parse(struct when *when, const char *text, struct sp_error *error)
{
    *when = (struct when){0};
    const char *at = text;
    advance(&at, 0);
    do {
        const char *start = at;
        struct when_range range;
        if (take(&at, "none"))
            continue;
        if (!take_range(&at, &range))
            return sp_fail(
                error, SP_EXIT_USAGE,
                "--at: cannot read \"%.40s\"; give writes, frames, draws, none, or calls "
                "such as 12,100-200,300-/draw",
                start);
        *SP_APPEND(when) = range;
    } while (take(&at, ","), *at);
    return true;
}

void when_free(struct when *when)
{
    free(when->items);
    *when = (struct when){0};
}

bool when_includes(const struct when *when, uint64_t call, unsigned flags)
{
    for (size_t i = 0; i < when->count; i++) {
        const struct when_range *range = &when->items[i];
        if ((!range->flags || (range->flags & flags)) && call >= range->first &&
            call <= range->last && (call - range->first) % range->step == 0)
            return true;
    }
    return false;
}

bool when_names(const struct when *when, uint64_t call)
{
    for (size_t i = 0; i < when->count; i++) {
        if (when->items[i].first == call && when->items[i].last == call)
            return true;
    }
    return false;
}

uint64_t when_last(const struct when *when)
{
    uint64_t last = when->count ? 0 : UINT64_MAX;
    for (size_t i = 0; i < when->count; i++)
        last = when->items[i].last > last ? when->items[i].last : last;
    return last;
}

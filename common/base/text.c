#include "base/text.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* The length of the printable UTF-8 character at `bytes`, or 0. */
static size_t printable_length(const unsigned char *bytes)
{
    if (bytes[0] < 0x80)
        return (bytes[0] >= ' ' && bytes[0] != 0x7f) || bytes[0] == '\t' || bytes[0] == '\n';
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4)
        return 0;
    size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    /* Two bytes start above the C1 controls. XML forbids U+FFFE and U+FFFF. */
    static const uint32_t minimum[] = {[2] = 0xa0, [3] = 0x800, [4] = 0x10000};
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    bool valid = code >= minimum[length] && code <= 0x10ffff && !surrogate && (code | 1) != 0xffff;
    return valid ? length : 0;
}

char *sp_text_clean(const char *text)
{
    char *clean = sp_alloc(strlen(text) + 1, 4);
    char *end = clean;
    for (const unsigned char *bytes = (const unsigned char *)text; *bytes;) {
        size_t length = printable_length(bytes);
        if (length) {
            memcpy(end, bytes, length);
            end += length;
            bytes += length;
        } else {
            end += snprintf(end, 5, "\\x%02x", *bytes++);
        }
    }
    return clean;
}

char *sp_text_line(const char *text)
{
    char *line = sp_text_clean(text);
    for (char *at = strpbrk(line, "\t\n"); at; at = strpbrk(at, "\t\n"))
        *at = ' ';
    return line;
}

char *sp_text_shell(const char *text)
{
    bool plain = *text != '\0';
    for (const char *at = text; *at; at++)
        plain = plain && (isalnum((unsigned char)*at) || strchr("_-+=.,:/@%", *at));
    if (plain)
        return sp_copy_text(text);

    char *quoted = sp_alloc(strlen(text) + 1, 4);
    char *end = quoted;
    *end++ = '\'';
    for (const char *at = text; *at; at++) {
        if (*at == '\'')
            end = stpcpy(end, "'\\''");
        else
            *end++ = *at;
    }
    *end = '\'';
    return quoted;
}

void sp_text_append(char **text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *tail = sp_format_list(format, arguments);
    va_end(arguments);
    char *longer = sp_format("%s%s", *text ? *text : "", tail);
    free(tail);
    free(*text);
    *text = longer;
}

void sp_text_write_markup(FILE *out, const char *text)
{
    char *clean = sp_text_clean(text);
    for (const char *at = clean; *at; at++) {
        if (strchr("<>&\"'", *at))
            fprintf(out, "&#%d;", *at);
        else
            fputc(*at, out);
    }
    free(clean);
}

bool sp_text_to_number(const char *text, uint64_t *number)
{
    static const char digits[] = "0123456789abcdef";
    int prefix = text[0] == '0' ? tolower((unsigned char)text[1]) : 0;
    unsigned base = prefix == 'x' ? 16 : prefix == 'b' ? 2 : 10;
    if (base != 10)
        text += 2;
    if (!*text)
        return false;
    uint64_t value = 0;
    for (; *text; text++) {
        const char *digit = memchr(digits, tolower((unsigned char)*text), base);
        if (!digit || __builtin_mul_overflow(value, base, &value) ||
            __builtin_add_overflow(value, digit - digits, &value))
            return false;
    }
    *number = value;
    return true;
}

bool sp_text_has_word(const char *list, const char *word)
{
    size_t length = strlen(word);
    if (!list || length == 0)
        return false;
    for (const char *at = strstr(list, word); at; at = strstr(at + 1, word)) {
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    }
    return false;
}

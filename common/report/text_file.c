#include "report/text_file.h"

#include "base/file.h"
#include "base/text.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_FILE_SIZE = 64 << 20 };

/* NULL for UTF-8. With no mark, wide text shows by the zero bytes of its first ASCII letter. */
static const char *wide_encoding(const unsigned char *bytes, size_t size)
{
    if (size >= 4 && bytes[2] == 0 && bytes[3] == 0 && !memcmp(bytes, "\xff\xfe", 2))
        return "UTF-32LE";
    if (size >= 4 && !memcmp(bytes, "\0\0\xfe\xff", 4))
        return "UTF-32BE";
    if (size >= 2 && (!memcmp(bytes, "\xff\xfe", 2) || (bytes[0] && !bytes[1])))
        return "UTF-16LE";
    if (size >= 2 && (!memcmp(bytes, "\xfe\xff", 2) || (!bytes[0] && bytes[1])))
        return "UTF-16BE";
    return NULL;
}

/* Converts as much as is valid into `text`, and returns whether that was all. */
static bool decode(const void *bytes, size_t size, char *text, size_t room)
{
    const char *encoding = wide_encoding(bytes, size);
    if (!encoding) {
        memcpy(text, bytes, size);
        return strlen(text) == size;
    }
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (converter == (iconv_t)-1)
        return false;
    char *input = (char *)bytes;
    char *end = text;
    iconv(converter, &input, &size, &end, &room);
    iconv_close(converter);
    return size == 0 && strlen(text) == (size_t)(end - text);
}

size_t sp_text_trimmed(const char *whole, size_t *start)
{
    static const char *const spaces[] = {" ",    "\t",       "\f",           "\v",
                                         "\x1a", "\xc2\xa0", "\xe2\x80\x8b", "\xef\xbb\xbf"};
    const char *text = whole;
    size_t length = strlen(text);
    for (size_t before = length + 1; length < before;) {
        before = length;
        for (size_t i = 0; i < SP_COUNT(spaces); i++) {
            size_t width = strlen(spaces[i]);
            if (length >= width && !memcmp(text, spaces[i], width)) {
                text += width;
                length -= width;
            }
            if (length >= width && !memcmp(text + length - width, spaces[i], width))
                length -= width;
        }
    }
    *start = (size_t)(text - whole);
    return length;
}

char *sp_text_trim(char *text)
{
    size_t start, length = sp_text_trimmed(text, &start);
    text[start + length] = '\0';
    return text + start;
}

bool sp_text_is_readable(const char *text)
{
    char *clean = sp_text_clean(text);
    bool readable = !strcmp(clean, text);
    free(clean);
    return readable;
}

/* In another code page, the bytes of a no-break space at the end of a line may be a letter. */
static char *trim_line(char *line)
{
    size_t start, length = sp_text_trimmed(line, &start), end = strlen(line);
    char *trimmed = sp_format("%.*s", (int)length, line + start);
    if (sp_text_is_readable(trimmed))
        end = start + length;
    free(trimmed);
    while (end > start + length && (unsigned char)line[end - 1] <= ' ')
        end--;
    line[end] = '\0';
    return line + start;
}

static bool split(const char *path, const void *bytes, size_t size, bool has_remarks,
                  struct sp_strings *lines, struct sp_error *error)
{
    char *text = sp_alloc(size + 1, 2);
    bool whole = decode(bytes, size, text, 2 * size);
    bool readable = true;
    for (char *line = text; readable && (*line || !whole);) {
        char *end = line + strcspn(line, "\r\n");
        char *next = end + (!strncmp(end, "\r\n", 2) ? 2 : *end != '\0');
        *end = '\0';
        line = trim_line(line);
        /* A comment may be in any code page, since nothing reads it. */
        readable =
            (has_remarks || line[0] == '#' || sp_text_is_readable(line)) && (whole || next != end);
        sp_strings_add(lines, line);
        line = next;
    }
    free(text);
    return readable ||
           sp_fail(error, SP_EXIT_USAGE, "%s:%zu: " SP_UNREADABLE_TEXT, path, lines->count);
}

static bool read_lines(const char *path, bool has_remarks, struct sp_strings *lines,
                       struct sp_error *error)
{
    size_t size = 0;
    char *bytes = sp_file_read(path, MAX_FILE_SIZE, &size, error);
    bool done = bytes && split(path, bytes, size, has_remarks, lines, error);
    free(bytes);
    return done;
}

bool sp_text_file_split(const char *path, const void *bytes, size_t size, struct sp_strings *lines,
                        struct sp_error *error)
{
    return split(path, bytes, size, false, lines, error);
}

bool sp_text_file_read(const char *path, struct sp_strings *lines, struct sp_error *error)
{
    return read_lines(path, false, lines, error);
}

bool sp_text_file_read_with_remarks(const char *path, struct sp_strings *lines,
                                    struct sp_error *error)
{
    return read_lines(path, true, lines, error);
}

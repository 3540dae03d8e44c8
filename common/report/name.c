#include "report/name.h"

#include "base/memory.h"
#include "base/text.h"
#include "report/text_file.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool is_printable(const char *text)
{
    char *line = sp_text_line(text);
    bool same = strcmp(line, text) == 0;
    free(line);
    return same;
}

bool sp_name_is_valid(const char *name)
{
    size_t start, length = sp_text_trimmed(name, &start);
    return !strchr("\"#=+-@", name[0]) && !strchr(name, ',') && start == 0 && !name[length] &&
           is_printable(name);
}

char *sp_name_escape(const char *text)
{
    size_t start, length = sp_text_trimmed(text, &start);
    bool printable = is_printable(text);
    char *name = sp_alloc(strlen(text) + 1, 3), *at = name;
    for (size_t i = 0; text[i]; i++) {
        unsigned char byte = (unsigned char)text[i];
        bool plain = byte >= 0x80 ? printable
                                  : isalnum(byte) || strchr("_./ ", byte) || (byte == '-' && i > 0);
        if (plain && i >= start && i < start + length)
            *at++ = (char)byte;
        else
            at += snprintf(at, 4, "%%%02X", byte);
    }
    return name;
}

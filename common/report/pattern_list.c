/* Reads the lists of skips and flakes. */
#include "report/expectations.h"

#include "report/text_file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_INCLUDES = 256 };

/* An included file's path starts at the folder of the file that names it. */
static void add_include(struct sp_strings *files, const char *parent, const char *name)
{
    const char *slash = strrchr(parent, '/');
    int folder_length = slash && name[0] != '/' ? (int)(slash + 1 - parent) : 0;
    char *path = sp_format("%.*s%s", folder_length, parent, name);
    sp_strings_add(files, path);
    free(path);
}

/* The # of what looks like a comment after a pattern, or NULL. */
static char *find_remark(char *line)
{
    for (char *at = line; *at && line[0] != '#'; at++) {
        if ((at[0] == ' ' || at[0] == '\t') && at[1] == '#')
            return at + 1;
    }
    return NULL;
}

static bool add_pattern_line(struct sp_patterns *patterns, struct sp_strings *files,
                             const char *path, char *line, struct sp_error *error)
{
    if (line[0] == '\0' || line[0] == '#')
        return true;
    /* The bytes of another code page must not be taken for operators, such as |. They can match no
     * name, and neither can the \b\B that replaces them. */
    char *remark = find_remark(line);
    if (remark && !sp_text_is_readable(remark)) {
        *remark = '\0';
        char *pattern = sp_format("%s\\b\\B", line);
        bool added = sp_text_is_readable(line) ? sp_patterns_add(patterns, pattern, error)
                                               : sp_fail(error, SP_EXIT_USAGE, SP_UNREADABLE_TEXT);
        free(pattern);
        return added;
    }
    if (!sp_text_is_readable(line))
        return sp_fail(error, SP_EXIT_USAGE, SP_UNREADABLE_TEXT);
    size_t length = strlen(line);
    if (length > 4 && !strcasecmp(line + length - 4, ".txt")) {
        add_include(files, path, line);
        return files->count <= MAX_INCLUDES ||
               sp_fail(error, SP_EXIT_USAGE, "over %d includes; does a file include itself?",
                       MAX_INCLUDES);
    }
    char *comma = strrchr(line, ',');
    enum sp_status status = SP_PASS;
    if (comma && sp_status_parse(sp_text_trim(comma + 1), &status))
        return sp_fail(error, SP_EXIT_USAGE,
                       "this line ends in a status, as in a baseline; here give the pattern alone");
    return sp_patterns_add(patterns, line, error);
}

bool sp_pattern_list_read(struct sp_patterns *patterns, const char *path,
                          struct sp_strings *warnings, struct sp_error *error)
{
    struct sp_strings files = {0};
    sp_strings_add(&files, path);
    bool valid = true;
    for (size_t next = 0; valid && next < files.count; next++) {
        const char *file = files.items[next];
        struct sp_strings lines = {0};
        valid = sp_text_file_read_with_remarks(file, &lines, error);
        if (!valid && next > 0)
            sp_error_set(error, SP_EXIT_USAGE, "%s (a line that ends in .txt includes it from %s)",
                         error->message, path);
        for (size_t i = 0; valid && i < lines.count; i++) {
            if (find_remark(lines.items[i]))
                *SP_APPEND(warnings) = sp_format(
                    "%s:%zu: the # and what follows it are part of the pattern; give a comment a "
                    "line of its own, or write \\# if the name has a #",
                    file, i + 1);
            valid = add_pattern_line(patterns, &files, file, lines.items[i], error) ||
                    sp_fail(error, SP_EXIT_USAGE, "%s:%zu: %s", file, i + 1, error->message);
        }
        sp_strings_free(&lines);
    }
    sp_strings_free(&files);
    return valid;
}

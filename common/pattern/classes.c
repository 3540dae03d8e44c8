/* Escapes and bracketed classes. */
#include "pattern/program.h"

#include <ctype.h>
#include <string.h>

void sp_byte_set_add(struct byte_set *set, int first, int last)
{
    for (int byte = first; byte <= last; byte++)
        set->bits[byte / 8] |= (uint8_t)(1U << byte % 8);
}

void sp_byte_set_fold_case(struct byte_set *set)
{
    for (int lower = 'a'; lower <= 'z'; lower++) {
        int upper = toupper(lower);
        if (byte_set_has(set, (unsigned char)lower) || byte_set_has(set, (unsigned char)upper)) {
            sp_byte_set_add(set, lower, lower);
            sp_byte_set_add(set, upper, upper);
        }
    }
}

static int is_word(int byte)
{
    return isalnum(byte) || byte == '_';
}

static void add_kind(struct byte_set *set, int (*is_kind)(int), bool negated)
{
    for (int byte = 0; byte < 256; byte++) {
        if ((is_kind(byte) != 0) != negated)
            sp_byte_set_add(set, byte, byte);
    }
}

/* Leaves in `literal` the byte that the escape stands for, or -1 if it added a class to `set`. */
static const char *read_escape(const char **cursor, struct byte_set *set, int *literal)
{
    int letter = (unsigned char)**cursor;
    if (!letter)
        return "it ends in a backslash";
    ++*cursor;
    int kind = tolower(letter);
    *literal = -1;
    if (kind == 'd' || kind == 'w' || kind == 's')
        add_kind(set, kind == 'd' ? isdigit : kind == 'w' ? is_word : isspace, letter != kind);
    else if (letter == 't')
        *literal = '\t';
    else if (isalnum(letter))
        return "it has an escape that is not supported";
    else
        *literal = letter;
    return NULL;
}

const char *sp_pattern_read_escape(const char **cursor, struct byte_set *set)
{
    int literal = -1;
    const char *problem = read_escape(cursor, set, &literal);
    if (literal >= 0)
        sp_byte_set_add(set, literal, literal);
    return problem;
}

static bool read_named_class(const char **cursor, struct byte_set *set)
{
    static const struct {
        const char *name;
        int (*is_kind)(int);
    } kinds[] = {{"[:alnum:]", isalnum}, {"[:alpha:]", isalpha}, {"[:digit:]", isdigit},
                 {"[:lower:]", islower}, {"[:punct:]", ispunct}, {"[:space:]", isspace},
                 {"[:upper:]", isupper}, {"[:word:]", is_word},  {"[:xdigit:]", isxdigit}};
    for (size_t i = 0; i < SP_COUNT(kinds); i++) {
        if (!strncmp(*cursor, kinds[i].name, strlen(kinds[i].name))) {
            *cursor += strlen(kinds[i].name);
            add_kind(set, kinds[i].is_kind, false);
            return true;
        }
    }
    return false;
}

static const char *read_member(const char **cursor, struct byte_set *set, int *literal)
{
    *literal = -1;
    if (!**cursor)
        return "a [ is not closed";
    if (read_named_class(cursor, set))
        return NULL;
    if (**cursor == '[' || !strncmp(*cursor, "&&", 2) || (unsigned char)**cursor > 127)
        return "nested classes, && and non-ASCII characters are not supported inside [ ]";
    *literal = (unsigned char)*(*cursor)++;
    return *literal == '\\' ? read_escape(cursor, set, literal) : NULL;
}

const char *sp_pattern_read_class(const char **cursor, bool any_case, struct byte_set *set)
{
    bool negated = **cursor == '^';
    *cursor += negated;
    do {
        int first = -1;
        const char *problem = read_member(cursor, set, &first);
        int last = first;
        if (!problem && first >= 0 && **cursor == '-' && (*cursor)[1] != ']') {
            ++*cursor;
            problem = read_member(cursor, set, &last);
        }
        if (problem || last < first)
            return problem ? problem : "a range in [ ] runs backwards";
        if (first >= 0)
            sp_byte_set_add(set, first, last);
    } while (**cursor != ']');
    ++*cursor;
    if (any_case)
        sp_byte_set_fold_case(set);
    for (size_t i = 0; negated && i < sizeof set->bits; i++)
        set->bits[i] = (uint8_t)~set->bits[i];
    return NULL;
}

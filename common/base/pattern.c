#include "base/pattern.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

/* The time for a match grows with the items that a pattern has once its counts are written out. */
enum { MAX_ITEMS = 8192, MAX_DEPTH = 64, MAX_LENGTH = 65536 };

struct sp_pattern {
    pcre2_code *code;
    pcre2_match_data *match;
    int *workspace;
    size_t capacity;
};

/* PCRE2 gives some of Rust's syntax another meaning (a++, [\d-x], [:a:]), and accepts much that
 * deqp-runner would refuse. So a pattern is rewritten for it, token by token. */
struct sp_translation {
    const char *next, *problem;
    char *text;
};

static void copy(struct sp_translation *translation, size_t length)
{
    sp_text_append(&translation->text, "%.*s", (int)length, translation->next);
    translation->next += length;
}

static void copy_escape(struct sp_translation *translation, const char *letters)
{
    unsigned char letter = (unsigned char)translation->next[1];
    if (!letter || (isalnum(letter) && !strchr(letters, letter)))
        translation->problem =
            letter ? "it has an escape that is not supported" : "it ends in a backslash";
    copy(translation, letter ? 2 : 1);
}

static void translate_class(struct sp_translation *translation)
{
    copy(translation, translation->next[1] == '^' ? 2 : 1);
    sp_text_append(&translation->text, "\\E"); /* does nothing, but keeps [:a:] an ordinary class */
    bool after_set = false;
    do {
        const char *at = translation->next;
        const char *name_end = strncmp(at, "[:", 2) ? NULL : strstr(at + 2, ":]");
        if (after_set && *at == '-')
            sp_text_append(&translation->text, "\\");
        after_set = name_end || (*at == '\\' && at[1] && strchr("dDsSwW", at[1]));
        if (!*at)
            translation->problem = "a [ is not closed";
        else if (*at == '\\')
            copy_escape(translation, "dDsSwWt");
        else if (!name_end && (*at == '[' || !strncmp(at, "&&", 2) || (unsigned char)*at > 127))
            translation->problem =
                "nested classes, && and non-ASCII characters are not supported inside [ ]";
        else
            copy(translation, name_end ? (size_t)(name_end + 2 - at) : 1);
    } while (!translation->problem && *translation->next != ']');
    copy(translation, *translation->next ? 1 : 0);
}

/* Copies a quantifier, and returns how many times it writes its item out. */
static size_t copy_quantifier(struct sp_translation *translation)
{
    const char *at = translation->next;
    char *end = (char *)at;
    unsigned long count = 1;
    if (*at == '{') {
        count = strtoul(at + 1, &end, 10);
        if (*end == ',' && isdigit((unsigned char)*++end))
            count = strtoul(end, &end, 10);
        if (!isdigit((unsigned char)at[1]) || *end != '}')
            translation->problem = "a { } is not a valid count";
    }
    copy(translation, (size_t)(end - at) + (*end != '\0'));
    translation->next += *translation->next == '?'; /* a lazy quantifier matches the same names */
    return count > MAX_ITEMS ? MAX_ITEMS + 1 : count + (count == 0);
}

static size_t translate_sequence(struct sp_translation *translation, int depth);

/* Returns the group's size in items. A flag on its own, as in (?i), has none. */
static size_t translate_group(struct sp_translation *translation, int depth)
{
    const char *at = translation->next + 1, *flag = "";
    if (!strncmp(at, "?P<", 3) || !strncmp(at, "?<", 2)) {
        for (at = strchr(at, '<') + 1; isalnum((unsigned char)*at) || *at == '_';)
            at++;
        if (*at++ != '>')
            translation->problem = "look-behind is not supported";
    } else if (*at == '?') {
        flag = at[1] == 'i' ? "i" : strncmp(at + 1, "-i", 2) ? "" : "-i";
        at += 2 + strlen(flag);
        if (at[-1] != ':' && at[-1] != ')')
            translation->problem = "look-ahead, and flags other than i, are not supported";
    }
    if (depth >= MAX_DEPTH && at[-1] != ')')
        translation->problem = "its groups are nested too deeply";
    if (translation->problem)
        return 0;
    translation->next = at;
    sp_text_append(&translation->text, "(?%s%c", flag, at[-1] == ')' ? ')' : ':');
    if (at[-1] == ')')
        return 0;
    size_t items = translate_sequence(translation, depth + 1);
    if (!translation->problem && !*translation->next)
        translation->problem = "a ( is not closed";
    copy(translation, *translation->next ? 1 : 0);
    return items;
}

/* Goes on to the ) that closes the group, or to the end. Returns the size in items. */
static size_t translate_sequence(struct sp_translation *translation, int depth)
{
    size_t total = 0;
    while (!translation->problem && *translation->next && *translation->next != ')') {
        size_t start = strlen(translation->text), items = 1;
        char first = *translation->next;
        bool repeatable = !strchr("^$\\", first);
        if (strchr("*+?{", first))
            translation->problem = "a repetition has nothing to repeat (for any text, write .*)";
        else if (first == '(')
            items = translate_group(translation, depth);
        else if (first == '[')
            translate_class(translation);
        else if (first == '\\')
            copy_escape(translation, "dDsSwWtAzbB");
        else
            copy(translation, 1);
        while (!translation->problem && first != '|' && items <= MAX_ITEMS && *translation->next &&
               strchr("*+?{", *translation->next)) {
            if (!repeatable || !items) {
                /* In a group, anything can be repeated: ^ too, or what is repeated already. */
                char *item = sp_copy_text(translation->text + start);
                translation->text[start] = '\0';
                sp_text_append(&translation->text, items ? "(?:%s)" : "%s(?:)", item);
                free(item);
            }
            repeatable = false;
            items *= copy_quantifier(translation);
        }
        total += items;
        if (total > MAX_ITEMS)
            translation->problem = "it is too large";
    }
    return total;
}

struct sp_pattern *sp_pattern_compile(const char *text, struct sp_error *error)
{
    /* With the leading .* one pass over the name tries every start. */
    struct sp_translation translation = {.next = text, .text = sp_copy_text(".*(?:")};
    if (strlen(text) > MAX_LENGTH)
        translation.problem = "it is too large";
    translate_sequence(&translation, 0);
    if (!translation.problem && *translation.next)
        translation.problem = "a ) has no (";
    sp_text_append(&translation.text, ")");
    int code = 0;
    PCRE2_SIZE offset = 0;
    struct sp_pattern *pattern = sp_alloc(1, sizeof *pattern);
    if (!translation.problem)
        pattern->code = pcre2_compile((PCRE2_SPTR)translation.text, PCRE2_ZERO_TERMINATED,
                                      PCRE2_ANCHORED | PCRE2_CASELESS | PCRE2_DOLLAR_ENDONLY |
                                          PCRE2_DOTALL | PCRE2_NO_AUTO_POSSESS,
                                      &code, &offset, NULL);
    free(translation.text);
    pattern->match = pcre2_match_data_create(1, NULL);
    pattern->workspace = sp_grow(NULL, &pattern->capacity, 256, sizeof(int));
    if (pattern->code && pattern->match)
        return pattern;
    char message[120];
    pcre2_get_error_message(code, (PCRE2_UCHAR *)message, sizeof message);
    sp_error_set(error, SP_EXIT_USAGE, "'%.200s' is not a valid regular expression: %s", text,
                 translation.problem ? translation.problem : message);
    sp_pattern_free(pattern);
    return NULL;
}

void sp_pattern_free(struct sp_pattern *pattern)
{
    if (!pattern)
        return;
    pcre2_code_free(pattern->code);
    pcre2_match_data_free(pattern->match);
    free(pattern->workspace);
    free(pattern);
}

bool sp_pattern_match(struct sp_pattern *pattern, const char *text)
{
    for (;;) {
        int found =
            pcre2_dfa_match(pattern->code, (PCRE2_SPTR)text, strlen(text), 0, PCRE2_DFA_SHORTEST,
                            pattern->match, NULL, pattern->workspace, pattern->capacity);
        if (found != PCRE2_ERROR_DFA_WSSIZE)
            return found >= 0;
        pattern->workspace =
            sp_grow(pattern->workspace, &pattern->capacity, pattern->capacity + 1, sizeof(int));
    }
}

bool sp_patterns_add(struct sp_patterns *set, const char *text, struct sp_error *error)
{
    struct sp_pattern *pattern = sp_pattern_compile(text, error);
    if (!pattern)
        return false;
    *SP_APPEND(set) = pattern;
    return true;
}

bool sp_patterns_match(const struct sp_patterns *set, const char *text)
{
    for (size_t i = 0; i < set->count; i++) {
        if (sp_pattern_match(set->items[i], text))
            return true;
    }
    return false;
}

void sp_patterns_free(struct sp_patterns *set)
{
    for (size_t i = 0; i < set->count; i++)
        sp_pattern_free(set->items[i]);
    free(set->items);
    *set = (struct sp_patterns){0};
}

#include "check_main.h"

#include "parent/deqp/arguments.h"

#include <stdlib.h>
#include <string.h>

static char *joined(const struct sp_strings *list)
{
    char *text = sp_copy_text("");
    for (size_t i = 0; i < list->count; i++) {
        char *longer = sp_format("%s%s%s", text, i ? " " : "", list->items[i]);
        free(text);
        text = longer;
    }
    return text;
}

/* `patterns` is NULL where the words are refused, and `others` is then part of the message. */
static const struct {
    const char *words[6], *patterns, *others;
} lines[] = {
    {{"--deqp-case=a.b,c.*"}, "a.b c.*", "x"},
    {{"--deqp-case", "a", "--target", "zink"}, "a", "x --target zink"},
    {{"run", "--deqp-new=1", "--deqp-visibility", "hidden", "--target=a"}, "", "x --target=a"},
    {{"--deqp-flag", "--deqp-case=a"}, "a", "x"},
    {{"--deqp-caselist={a{b,c{d,e},f},g}"}, "a.b a.c.d a.c.e a.f g", "x"},
    {{"--deqp-caselist=\xef\xbb\xbf a.b \r\n\r\n# no\r\nGROUP: a\r\nTEST: a.c"}, "a.b a.c", "x"},
    {{"--deqp-caselist={a{b}"}, NULL, "last '}'"},
    {{"--deqp-caselist={a}}"}, NULL, "line 1"},
    {{"--deqp-caselist={a,\n{b}}"}, NULL, "line 2"},
    {{"--deqp-log-filename"}, NULL, "needs a value"},
    {{"--deqp-runmode=xml-caselist"}, NULL, "takes execute"},
};

START_TEST(a_command_line_is_understood_or_refused)
{
    char *argv[7] = {(char *)"x"};
    int argc = 1;
    struct deqp_arguments arguments;
    struct sp_error error;
    for (; lines[_i].words[argc - 1]; argc++)
        argv[argc] = (char *)lines[_i].words[argc - 1];
    ck_assert(deqp_has_options(argc, argv));
    ck_assert_int_eq(deqp_arguments_parse(&arguments, argc, argv, &error),
                     lines[_i].patterns != NULL);
    char *patterns = joined(&arguments.patterns), *others = joined(&arguments.others);
    if (lines[_i].patterns) {
        ck_assert_str_eq(patterns, lines[_i].patterns);
        ck_assert_str_eq(others, lines[_i].others);
    } else {
        ck_assert_msg(strstr(error.message, lines[_i].others), "%s", error.message);
    }
    free(patterns);
    free(others);
    deqp_arguments_free(&arguments);
}
END_TEST

START_TEST(a_star_stands_for_any_text)
{
    ck_assert(deqp_pattern_matches("a.*.c*", "a.b.b.c"));
    ck_assert(deqp_pattern_matches("*", ""));
    ck_assert(deqp_pattern_matches("*ab", "aab"));
    ck_assert(!deqp_pattern_matches("a.b", "a.bc"));
    ck_assert(!deqp_pattern_matches("a.b", "axb"));
    ck_assert(!deqp_pattern_matches("a*c", "abcd"));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("deqp");
    TCase *tests = tcase_create("arguments");
    tcase_add_loop_test(tests, a_command_line_is_understood_or_refused, 0, SP_COUNT(lines));
    tcase_add_test(tests, a_star_stands_for_any_text);
    suite_add_tcase(suite, tests);
    return suite;
}

/* Text stays text, and numbers are read whole or not at all. */
#include "base/error.h"
#include "base/text.h"
#include "check_main.h"

#include <stdlib.h>

static const struct {
    char *(*convert)(const char *text);
    const char *text, *expected;
} conversions[] = {
    {sp_text_clean, "caf\xc3\xa9\t\xf0\x9f\x98\x80\n", "caf\xc3\xa9\t\xf0\x9f\x98\x80\n"},
    {sp_text_clean, "\x1b[2J\r", "\\x1b[2J\\x0d"},
    {sp_text_clean, "\xc2\x9b\xc0\xaf\xe2\x82", "\\xc2\\x9b\\xc0\\xaf\\xe2\\x82"},
    {sp_text_clean, "\xed\xa0\x80\xef\xbf\xbe", "\\xed\\xa0\\x80\\xef\\xbf\\xbe"},
    {sp_text_line, "a\tb\nc", "a b c"},
    {sp_text_shell, "lib=/a/b.so,api=gl", "lib=/a/b.so,api=gl"},
    {sp_text_shell, "$(it's)", "'$(it'\\''s)'"},
    {sp_text_shell, "", "''"},
};

START_TEST(converts)
{
    char *actual = conversions[_i].convert(conversions[_i].text);
    ck_assert_str_eq(actual, conversions[_i].expected);
    free(actual);
}
END_TEST

static const struct {
    const char *text;
    bool valid;
    uint64_t value;
} numbers[] = {
    {"010", true, 10},
    {"0XfF", true, 255},
    {"0b101", true, 5},
    {"", false, 0},
    {"0x", false, 0},
    {"0b2", false, 0},
    {"-1", false, 0},
    {"1 ", false, 0},
    {"18446744073709551615", true, UINT64_MAX},
    {"18446744073709551616", false, 0},
};

START_TEST(reads_numbers)
{
    uint64_t value = 0;
    ck_assert_int_eq(sp_text_to_number(numbers[_i].text, &value), numbers[_i].valid);
    ck_assert_uint_eq(value, numbers[_i].value);
}
END_TEST

START_TEST(finds_whole_words_only)
{
    ck_assert(sp_text_has_word("GL_a_b GL_a", "GL_a"));
    ck_assert(!sp_text_has_word("GL_a_b XGL_a", "GL_a"));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("text");
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, converts, 0, SP_COUNT(conversions));
    tcase_add_loop_test(tests, reads_numbers, 0, SP_COUNT(numbers));
    tcase_add_test(tests, finds_whole_words_only);
    suite_add_tcase(suite, tests);
    return suite;
}

/* The pattern engine, by examples and against the C library's on the syntax that both share. */
#include "base/pattern.h"
#include "check_main.h"

#include <regex.h>
#include <stdint.h>
#include <string.h>

static const struct {
    const char *pattern, *text;
    bool matches;
} examples[] = {
    {"mask_\\d\\w", "stencil.mask_5a", true},
    {"mask_\\D", "stencil.mask_5a", false},
    {"^clear", "stencil.clear", false},
    {"\\Astencil\\.clear\\z", "stencil.clear", true},
    {"a\\.b", "axb", false},
    {"INCR", "incr", true},
    {"(?-i)INCR", "incr", false},
    {"(?-i:a)B", "ab", true},
    {"[^a]", "A", false},
    {"(?:ab)+?c", "ababc", true},
    {"(?P<op>incr)\\b", "incr_wrap", false},
    {"incr\\B", "incr_wrap", true},
    {"^[[:digit:]\\-x-z]{3}$", "1-y", true},
    {"(a*)*b", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", false},
    {"", "", true},
    /* PCRE2 alone would refuse these, or read them otherwise. */
    {"^a++a$", "aa", true},
    {"^a{2}{3}$", "aaaaaa", true},
    {"^*b", "ab", true},
    {"^[\\d-x]$", "-", true},
    {"[:a:]", ":", true},
    {"(?P<1>a)(?P<1>b)", "ab", true},
    {"a$", "a\n", false},
    /* A matcher that backtracks would give up before it came to the second alternative. */
    {"^(a+)+b|a$", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", true},
    {"^(a?){300}$", "aaaaaaaa", true},
};

START_TEST(matches_as_rust_does)
{
    struct sp_error error;
    struct sp_pattern *pattern = sp_pattern_compile(examples[_i].pattern, &error);
    ck_assert_ptr_nonnull(pattern);
    ck_assert_int_eq(sp_pattern_match(pattern, examples[_i].text), examples[_i].matches);
    sp_pattern_free(pattern);
}
END_TEST

static const char *const invalid[] = {"(",      "a)",    "[a",  "[z-a]",  "*a",    "a{2,1}",
                                      "(a)\\1", "(?=a)", "a\\", "(?<=a)", "a{,2}", "(a{999}){999}"};

START_TEST(refuses_with_the_pattern_named)
{
    struct sp_error error;
    ck_assert_ptr_null(sp_pattern_compile(invalid[_i], &error));
    ck_assert_ptr_nonnull(strstr(error.message, invalid[_i]));
}
END_TEST

static unsigned pick(uint32_t *seed, size_t count)
{
    *seed = *seed * 1664525U + 1013904223U;
    return (*seed >> 16) % (unsigned)count;
}

static char *append_pattern(char *end, uint32_t *seed, int depth)
{
    static const char *const atoms[] = {"a", "b", ".", "[ab]", "[^a]", "c"};
    static const char *const repeats[] = {"",  "",    "",      "*",     "+",
                                          "?", "{2}", "{1,2}", "{0,1}", "{2,}"};
    for (unsigned left = 1 + pick(seed, 3); left > 0; left--) {
        if (depth > 0 && pick(seed, 3) == 0)
            end = stpcpy(append_pattern(stpcpy(end, "("), seed, depth - 1), ")");
        else
            end = stpcpy(end, atoms[pick(seed, SP_COUNT(atoms))]);
        end = stpcpy(end, repeats[pick(seed, SP_COUNT(repeats))]);
        end = stpcpy(end, left > 1 && pick(seed, 3) == 0 ? "|" : "");
    }
    return end;
}

START_TEST(agrees_with_the_c_library)
{
    uint32_t seed = 1;
    for (int round = 0; round < 400; round++) {
        char text[1024] = "^(";
        stpcpy(append_pattern(text + 2, &seed, 2), ")$");
        regex_t theirs;
        struct sp_error error;
        struct sp_pattern *ours = sp_pattern_compile(text, &error);
        ck_assert_ptr_nonnull(ours);
        ck_assert_int_eq(regcomp(&theirs, text, REG_EXTENDED | REG_NOSUB), 0);
        for (int trial = 0; trial < 20; trial++) {
            char subject[8] = "";
            for (unsigned i = pick(&seed, sizeof subject); i > 0; i--)
                subject[i - 1] = (char)('a' + pick(&seed, 3));
            ck_assert_msg(sp_pattern_match(ours, subject) == !regexec(&theirs, subject, 0, NULL, 0),
                          "%s on '%s'", text, subject);
        }
        regfree(&theirs);
        sp_pattern_free(ours);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("pattern");
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, matches_as_rust_does, 0, SP_COUNT(examples));
    tcase_add_loop_test(tests, refuses_with_the_pattern_named, 0, SP_COUNT(invalid));
    tcase_add_test(tests, agrees_with_the_c_library);
    suite_add_tcase(suite, tests);
    return suite;
}

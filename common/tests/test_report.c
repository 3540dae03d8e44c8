/* Statuses against a baseline, and pictures. */
#include "check_main.h"
#include "report/picture.h"
#include "report/status.h"

#include <png.h>
#include <stdlib.h>
#include <unistd.h>

static const struct {
    enum sp_status outcome, baseline;
    const char *status;
    bool successful;
} judgements[] = {
    {SP_FAIL, SP_FAIL, "ExpectedFail", true},
    {SP_FAIL, SP_EXPECTED_FAIL, "ExpectedFail", true},
    {SP_FAIL, SP_CRASH, "UnexpectedImprovement(Fail)", false},
    {SP_FAIL, SP_TIMEOUT, "UnexpectedImprovement(Fail)", false},
    {SP_FAIL, SP_PASS, "Fail", false},
    {SP_CRASH, SP_CRASH, "ExpectedFail", true},
    {SP_CRASH, SP_FAIL, "Crash", false},
    {SP_TIMEOUT, SP_TIMEOUT, "ExpectedFail", true},
    {SP_TIMEOUT, SP_CRASH, "Timeout", false},
    {SP_PASS, SP_MISSING, "UnexpectedImprovement(Pass)", false},
    {SP_SKIP, SP_FAIL, "UnexpectedImprovement(Skip)", false},
    {SP_SKIP, SP_SKIP, "Skip", true},
    {SP_WARN, SP_CRASH, "UnexpectedImprovement(Warn)", false},
    {SP_WARN, SP_WARN, "ExpectedFail", true},
    {SP_MISSING, SP_MISSING, "Missing", false},
};

START_TEST(judges_as_deqp_runner_does)
{
    enum sp_status status = sp_status_against(judgements[_i].outcome, judgements[_i].baseline);
    ck_assert_str_eq(sp_status_name(status), judgements[_i].status);
    ck_assert_int_eq(sp_status_successful(status), judgements[_i].successful);
}
END_TEST

static int distance(unsigned first, unsigned second)
{
    int sum = 0;
    for (int shift = 0; shift < 24; shift += 8)
        sum += abs((int)(sp_picture_colour(first) >> shift & 255) -
                   (int)(sp_picture_colour(second) >> shift & 255));
    return sum;
}

START_TEST(every_value_has_its_own_colour_far_from_its_neighbours)
{
    for (unsigned value = 0; value < 256; value++) {
        ck_assert_int_ge(distance(value, value + 1), 100);
        for (unsigned other = 0; other < value; other++)
            ck_assert_int_gt(distance(value, other), value < 5 ? 100 : 0);
    }
}
END_TEST

START_TEST(a_picture_is_upright_and_has_a_legend)
{
    uint8_t pixels[] = {1, 2};
    char path[] = "/tmp/stencilproof-picture-XXXXXX";
    close(mkstemp(path));
    struct sp_error error;
    ck_assert(sp_picture_write(path, &(struct sp_image){1, 2, 8, pixels, .capacity = 2}, &error));
    png_image header = {.version = PNG_IMAGE_VERSION};
    ck_assert(png_image_begin_read_from_file(&header, path));
    unlink(path);
    header.format = PNG_FORMAT_BGRA;
    uint32_t *colours = malloc(PNG_IMAGE_SIZE(header));
    ck_assert(png_image_finish_read(&header, NULL, colours, 0, NULL));
    ck_assert_uint_eq(colours[0] & 0xffffff, sp_picture_colour(2));
    ck_assert_uint_eq(colours[header.width] & 0xffffff, sp_picture_colour(1));
    ck_assert_uint_eq(colours[10 * header.width + 10] & 0xffffff, sp_picture_colour(1));
    free(colours);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("report");
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, judges_as_deqp_runner_does, 0, SP_COUNT(judgements));
    tcase_add_test(tests, every_value_has_its_own_colour_far_from_its_neighbours);
    tcase_add_test(tests, a_picture_is_upright_and_has_a_legend);
    suite_add_tcase(suite, tests);
    return suite;
}

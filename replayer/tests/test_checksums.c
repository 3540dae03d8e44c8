/* Checksums that follow a series of images are those of each image by itself. */
#include "recording/checksum.h"

#include "check_main.h"

#include <string.h>

static unsigned below(uint64_t *seed, int limit)
{
    *seed = *seed * 6364136223846793005ULL + 1;
    return (unsigned)(*seed >> 33) % (unsigned)limit;
}

START_TEST(an_update_equals_a_fresh_sum)
{
    uint64_t seed = (uint64_t)_i;
    struct sp_image image = {0};
    struct checksums sums = {0};
    for (int step = 0; step < 400; step++) {
        if (step % 40 == 0) {
            int width = 1 + (int)below(&seed, 21), height = 1 + (int)below(&seed, 30);
            ck_assert(sp_image_shape(&image, width, height, below(&seed, 2) ? 8 : 16));
            memset(image.pixels, 0, sp_image_bytes(&image));
        }
        for (unsigned changes = below(&seed, 3); changes > 0; changes--) {
            unsigned value = below(&seed, 3) ? below(&seed, 1 << image.bits) : 0;
            sp_image_set(&image, below(&seed, image.width * image.height), value);
        }
        checksums_update(&sums, &image);
        ck_assert_uint_eq(sums.crc, image_crc(&image));
        ck_assert_uint_eq(sums.nonzero, image_count_nonzero(&image));
    }
    sp_image_free(&image);
    sp_image_free(&sums.image);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("checksums");
    TCase *series = tcase_create("series");
    tcase_add_loop_test(series, an_update_equals_a_fresh_sum, 0, 8);
    suite_add_tcase(suite, series);
    return suite;
}

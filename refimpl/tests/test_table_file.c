/* Stored tables: the kept sample of each version, and files that are not what they should be. */
#include "check_main.h"
#include "table_file.h"

#include <stdlib.h>
#include <string.h>

static struct table read_sample(enum table_kind kind, unsigned bits)
{
    char path[1024];
    snprintf(path, sizeof path, TABLE_PATH_FORMAT, TEST_SOURCE_DIR "/data/version-1",
             table_kind_name(kind), bits);
    FILE *in = fopen(path, "rb");
    struct table table;
    ck_assert_ptr_nonnull(in);
    ck_assert_pstr_eq(table_read(in, UINT64_MAX, &table), NULL);
    fclose(in);
    return table;
}

START_TEST(version_1_samples_hold_the_model)
{
    unsigned bits = (unsigned)_i;
    uint32_t max = sref_max(bits);
    struct table compare = read_sample(TABLE_COMPARE, bits),
                 update = read_sample(TABLE_UPDATE, bits);
    for (uint32_t i = 0; i < 8U << 3 * bits; i++) {
        uint32_t which = i >> 3 * bits, mask = i >> 2 * bits & max, stored = i & max;
        int32_t ref = (int32_t)(i >> bits & max);
        ck_assert(table_compare(&compare, which, ref, mask, stored) ==
                      sref_compare(bits, which, ref, mask, stored) &&
                  table_update(&update, which, ref, mask, stored) ==
                      sref_update(bits, which, ref, mask, stored));
    }
    free(compare.data);
    free(update.data);
}
END_TEST

struct file {
    char bytes[4096];
    size_t size;
};

static struct file good_file(void)
{
    struct file file = {.size = 0};
    FILE *out = fmemopen(file.bytes, sizeof file.bytes, "wb");
    ck_assert(table_write(out, TABLE_UPDATE, 3));
    file.size = (size_t)ftell(out);
    fclose(out);
    return file;
}

static const char *problem_of(struct file file, uint64_t limit)
{
    FILE *in = fmemopen(file.bytes, file.size, "rb");
    struct table table;
    const char *problem = table_read(in, limit, &table);
    free(table.data);
    fclose(in);
    return problem ? problem : "";
}

START_TEST(every_cut_is_refused)
{
    struct file file = good_file();
    ck_assert_str_eq(problem_of(file, 4096), "");
    while (--file.size >= 8)
        ck_assert_ptr_nonnull(strstr(problem_of(file, 4096), "cut short"));
}
END_TEST

START_TEST(no_changed_byte_gives_wrong_data)
{
    struct table good = read_sample(TABLE_UPDATE, 3), table;
    for (size_t i = 0; i < good_file().size; i++) {
        struct file file = good_file();
        file.bytes[i] ^= 1;
        FILE *in = fmemopen(file.bytes, file.size, "rb");
        /* Deflate has more than one way to spell the same data. */
        if (!table_read(in, 4096, &table)) {
            ck_assert_uint_ge(i, TABLE_HEADER_SIZE);
            ck_assert_mem_eq(table.data, good.data, table_data_size(TABLE_UPDATE, 3));
        }
        free(table.data);
        fclose(in);
    }
    free(good.data);
}
END_TEST

START_TEST(mistakes_are_named)
{
    struct file file = good_file();
    ck_assert_ptr_nonnull(strstr(problem_of(file, 100), "limit"));
    file.size++;
    ck_assert_ptr_nonnull(strstr(problem_of(file, 4096), "damaged"));
    file.bytes[8] = TABLE_VERSION + 1;
    ck_assert_ptr_nonnull(strstr(problem_of(file, 4096), "newer version"));
    file = (struct file){"version https://git-lfs.github.com/spec/v1\n", 43};
    ck_assert_ptr_nonnull(strstr(problem_of(file, 4096), "Git LFS"));
    file = (struct file){"bits,func", 9};
    ck_assert_ptr_nonnull(strstr(problem_of(file, 4096), "not a table"));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("table_file");
    TCase *tests = tcase_create("table_file");
    tcase_add_loop_test(tests, version_1_samples_hold_the_model, 1, 4);
    tcase_add_test(tests, every_cut_is_refused);
    tcase_add_test(tests, no_changed_byte_gives_wrong_data);
    tcase_add_test(tests, mistakes_are_named);
    suite_add_tcase(suite, tests);
    return suite;
}

/* The trace writer gives the bytes that apitrace's format prescribes, and loses nothing. */
#include "trace/writer.h"

#include "base/memory.h"
#include "check_main.h"

#include <snappy-c.h>
#include <stdlib.h>
#include <string.h>

static const char *names[] = {"a", "b"};
static const int64_t numbers[] = {-1, 300};
static const struct signature enumeration = {"", 2, names, numbers, NULL};
static const struct signature bitmask = {"", 1, names, &numbers[1], NULL};
static const struct signature structure = {"s", 2, names, NULL, NULL};
static struct signature function = {"f", 2, names, NULL, NULL};

static FILE *write_calls(const struct trace_call *calls, size_t count, const char *program)
{
    FILE *file = tmpfile();
    ck_assert_ptr_nonnull(file);
    struct trace_writer *writer =
        trace_writer_open(file, &(struct trace_info){.semantic_version = 4, .program = program});
    for (size_t i = 0; i < count; i++)
        trace_writer_add(writer, &calls[i]);
    trace_writer_close(writer);
    rewind(file);
    return file;
}

START_TEST(the_bytes_follow_the_format)
{
    struct value arguments[] = {{VALUE_ENUM, .number = 300, .signature = &enumeration}, {0}};
    const struct trace_call calls[] = {
        {77, 2, &function, arguments, {VALUE_NEGATIVE, .number = (uint64_t)-5}, .fake = true},
        {78, 0, &function, arguments, .incomplete = true}};
    static const char expected[] = "\6\4\0"            /* versions, and no property */
                                   "\0\2\0\1f\2\1a\1b" /* thread 2 enters a new function */
                                   "\1\0\x09\1\2\1a\3\1\1b\4\xac\2\4\xac\2"
                                   "\5\1\0"                      /* a new enumeration; fake */
                                   "\1\0\2\3\5\0"                /* call 0 returns -5 */
                                   "\0\0\0\1\0\x09\1\4\xac\2\0"; /* the same, with no return */
    char stored[256], bytes[256];
    FILE *file = write_calls(calls, SP_COUNT(calls), "");
    size_t size = fread(stored, 1, sizeof stored, file) - 6, length = sizeof bytes;
    fclose(file);
    ck_assert_mem_eq(stored, ((char[]){'a', 't', (char)size, 0, 0, 0}), 6);
    ck_assert_int_eq(snappy_uncompress(stored + 6, size, bytes, &length), SNAPPY_OK);
    ck_assert_uint_eq(length, sizeof expected - 1);
    ck_assert_mem_eq(bytes, expected, length);
}
END_TEST

static void assert_same(const struct value *read, const struct value *written)
{
    ck_assert_int_eq(read->kind, written->kind);
    ck_assert_uint_eq(read->count, written->count);
    ck_assert(!read->signature == !written->signature);
    for (uint32_t i = 0; written->signature && i < written->signature->count; i++) {
        ck_assert_str_eq(read->signature->names[i], written->signature->names[i]);
        ck_assert(!written->signature->numbers ||
                  read->signature->numbers[i] == written->signature->numbers[i]);
    }
    if (written->kind < VALUE_STRING)
        ck_assert_uint_eq(read->number, written->number);
    else if (written->kind < VALUE_ARRAY)
        ck_assert(memcmp(read->bytes, written->bytes, written->count) == 0);
    for (uint32_t i = 0; written->kind >= VALUE_ARRAY && i < written->count; i++)
        assert_same(&read->items[i], &written->items[i]);
}

START_TEST(every_kind_of_value_is_read_back)
{
    enum { SEVERAL_CHUNKS = 2500000 };
    char *blob = sp_alloc(SEVERAL_CHUNKS, 1);
    for (uint32_t i = 0; i < SEVERAL_CHUNKS; i++)
        blob[i] = (char)(i * 2654435761U >> 24);
    struct value members[] = {{.kind = VALUE_NULL},
                              {VALUE_WIDE_STRING, 4, .bytes = (char[]){"wide"}}};
    struct value items[] = {{VALUE_BOOLEAN, .number = 1},
                            {VALUE_BOOLEAN, .number = 0},
                            {VALUE_NEGATIVE, .number = (uint64_t)INT64_MIN},
                            {VALUE_UNSIGNED, .number = UINT64_MAX},
                            {VALUE_ENUM, .number = (uint64_t)-1, .signature = &enumeration},
                            {VALUE_BITMASK, .number = 301, .signature = &bitmask},
                            {VALUE_ADDRESS, .number = 0x7f0012345678},
                            {VALUE_FLOAT, .real = 0.1F},
                            {VALUE_DOUBLE, .real = 0.1},
                            {VALUE_STRING, 3, .bytes = (char[]){"a\0b"}},
                            {VALUE_STRUCT, 2, .items = members, .signature = &structure}};
    struct value arguments[] = {{VALUE_ARRAY, SP_COUNT(items), .items = items},
                                {VALUE_BLOB, SEVERAL_CHUNKS, .bytes = blob}};
    const struct trace_call calls[] = {{9, 200, &function, arguments, items[10], .fake = true},
                                       {5, 1, &function, arguments, .incomplete = true}};
    struct sp_error error;
    struct limits limits = limits_default();
    struct trace *trace = trace_open_file(write_calls(calls, 2, "game"), "test", &limits, &error);
    ck_assert_ptr_nonnull(trace);
    for (size_t i = 0; i < SP_COUNT(calls); i++) {
        const struct trace_call *call = trace_next(trace);
        ck_assert_ptr_nonnull(call);
        ck_assert_uint_eq(call->number, i);
        ck_assert_uint_eq(call->thread, calls[i].thread);
        ck_assert(call->fake == calls[i].fake && call->incomplete == calls[i].incomplete);
        assert_same(&call->arguments[0], &arguments[0]);
        assert_same(&call->arguments[1], &arguments[1]);
        assert_same(&call->result, &calls[i].result);
    }
    ck_assert(!trace_next(trace) && trace_finish(trace, &error) && !trace_info(trace).cut);
    ck_assert_str_eq(trace_info(trace).program, "game");
    ck_assert_uint_eq(trace_info(trace).semantic_version, 4);
    trace_close(trace);
    free(blob);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("writer");
    TCase *calls = tcase_create("calls");
    tcase_add_test(calls, the_bytes_follow_the_format);
    tcase_add_test(calls, every_kind_of_value_is_read_back);
    suite_add_tcase(suite, calls);
    return suite;
}

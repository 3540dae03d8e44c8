/* The status of a ledger and the verdict of a run fail closed. */
#include "base/memory.h"
#include "check_main.h"
#include "report/report.h"

#include <stdlib.h>

#define DRAWS(...) .counts[SP_ITEM_DRAW] = {__VA_ARGS__}
#define TRANSFERS(...) .counts[SP_ITEM_TRANSFER] = {__VA_ARGS__}

static const struct {
    struct sp_ledger ledger;
    enum sp_status status;
} statuses[] = {
    {{.crashed = false}, SP_MISSING},
    {{DRAWS([SP_AGREED] = 9)}, SP_PASS},
    {{DRAWS([SP_AGREED] = 9, [SP_NOT_CLAIMED] = 1)}, SP_PASS},
    {{DRAWS([SP_AGREED] = 9, [SP_UNCHECKED] = 1)}, SP_MISSING},
    {{DRAWS([SP_AGREED] = 9), .error_status = SP_EXIT_TARGET}, SP_MISSING},
    {{DRAWS([SP_AGREED] = 9), .unbalanced = true}, SP_MISSING},
    {{DRAWS([SP_AGREED] = 9, [SP_WEAKLY_CHECKED] = 1)}, SP_WARN},
    {{DRAWS([SP_AGREED_WITH_WARNING] = 1)}, SP_WARN},
    {{DRAWS([SP_WEAKLY_CHECKED] = 9), TRANSFERS([SP_AGREED] = 1)}, SP_MISSING},
    {{DRAWS([SP_AGREED] = 9), TRANSFERS([SP_WEAKLY_CHECKED] = 1)}, SP_WARN},
    {{DRAWS([SP_NOT_CLAIMED] = 9)}, SP_SKIP},
    {{.counts[SP_ITEM_REPLAY][SP_AGREED] = 1}, SP_SKIP},
    {{DRAWS([SP_WRONG] = 1, [SP_UNCHECKED] = 9)}, SP_FAIL},
    {{DRAWS([SP_WRONG] = 1), .crashed = true}, SP_CRASH},
    {{DRAWS([SP_AGREED] = 1), .timed_out = true}, SP_TIMEOUT},
};

START_TEST(the_status_follows_from_the_counts_and_survives_json)
{
    ck_assert_int_eq(sp_ledger_status(&statuses[_i].ledger), statuses[_i].status);
    json_t *object = sp_ledger_to_json(&statuses[_i].ledger);
    struct sp_ledger read;
    ck_assert(sp_ledger_from_json(&read, object));
    ck_assert_mem_eq(read.counts, statuses[_i].ledger.counts, sizeof read.counts);
    ck_assert_int_eq(sp_ledger_status(&read), statuses[_i].status);
    json_decref(object);
}
END_TEST

START_TEST(each_outcome_has_a_ledger_with_that_status)
{
    struct sp_ledger ledger = sp_ledger_of_outcome(_i);
    ck_assert_int_eq(sp_ledger_status(&ledger), _i);
}
END_TEST

START_TEST(only_what_was_opened_can_be_closed)
{
    struct sp_ledger ledger = {0};
    sp_ledger_open(&ledger, SP_ITEM_DRAW, 3);
    sp_ledger_close(&ledger, SP_ITEM_DRAW, SP_AGREED, 2);
    sp_ledger_close(&ledger, SP_ITEM_DRAW, SP_UNCHECKED, 1);
    ck_assert_int_eq(sp_ledger_status(&ledger), SP_MISSING);
    char *text = sp_ledger_describe(&ledger, SP_ITEM_DRAW);
    ck_assert_str_eq(text, "2 of 3 draws that can write stencil (1 unchecked)");
    free(text);
    sp_ledger_close(&ledger, SP_ITEM_DRAW, SP_AGREED, 1);
    ck_assert_int_eq(sp_ledger_status(&ledger), SP_PASS);
    sp_ledger_close(&ledger, SP_ITEM_DRAW, SP_AGREED, 1);
    ck_assert_int_eq(sp_ledger_status(&ledger), SP_MISSING);
}
END_TEST

START_TEST(every_name_of_the_stored_format_is_read)
{
    json_t *object = json_pack(
        "{sb sb sb si s{si} s{si} s{si} s{si} s{si} s{si} s{si} s{si} s{si}}", "crashed", true,
        "timed_out", true, "unbalanced", true, "unfit", 3, "results", "agreed", 1, "checks",
        "agreed_with_warning", 1, "sweep_states", "not_claimed", 1, "replays", "unchecked", 1,
        "draws", "weakly_checked", 1, "transfers", "wrong", 1, "tested_draws", "agreed", 1,
        "other_calls", "agreed", 1, "checkpoints", "agreed", 1);
    struct sp_ledger ledger;
    ck_assert(sp_ledger_from_json(&ledger, object));
    for (int item = 0; item < SP_ITEM_COUNT; item++)
        ck_assert_uint_eq(sp_ledger_opened(&ledger, item), 1);
    json_decref(object);
}
END_TEST

static const char *const damaged[] = {
    "{\"draws\": {\"agreed\": 1, \"uncheked\": 1}}",
    "{\"draws\": {\"agreed\": 1, \"unchecked\": -1}}",
    "{\"draws\": {\"agreed\": 1, \"wrong\": \"1\"}}",
    "{\"draws\": {\"agreed\": 1}, \"drawz\": {\"wrong\": 1}}",
    "{\"draws\": {\"agreed\": 1, \"unchecked\": 1}}",
    "{}",
    "[]",
};

START_TEST(a_stored_pass_needs_a_ledger_that_bears_it_out)
{
    json_t *object = json_pack("{ss ss ss so}", "name", "a", "status", "Pass", "outcome", "Pass",
                               "ledger", json_loads(damaged[_i], 0, NULL));
    struct sp_result result;
    ck_assert_ptr_nonnull(object);
    ck_assert(!sp_result_from_json(&result, object));
    json_decref(object);
}
END_TEST

static void add_result(struct sp_report *report, enum sp_item item, enum sp_answer answer)
{
    struct sp_ledger ledger = {0};
    struct sp_result result = {.name = sp_format("%zu", report->count)};
    sp_ledger_enter(&ledger, item, answer);
    sp_result_conclude(&result, &ledger, "%s", "");
    sp_report_add(report, &result);
}

START_TEST(a_run_passes_only_with_every_planned_result_and_a_sweep)
{
    struct sp_report report = {.planned = 2, .shard = 1, .shard_count = 1};
    add_result(&report, SP_ITEM_CHECK, SP_AGREED);
    ck_assert_int_eq(sp_report_verdict(&report), SP_VERDICT_INCOMPLETE);
    add_result(&report, SP_ITEM_SWEEP_STATE, SP_NOT_CLAIMED);
    ck_assert_int_eq(sp_report_verdict(&report), SP_VERDICT_NOTHING_CHECKED);
    ck_assert_int_eq(sp_report_exit(&report), SP_EXIT_FAILURES);
    report.planned++;
    add_result(&report, SP_ITEM_SWEEP_STATE, SP_AGREED);
    ck_assert_int_eq(sp_report_exit(&report), SP_EXIT_OK);
    sp_report_free(&report);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("ledger");
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, the_status_follows_from_the_counts_and_survives_json, 0,
                        SP_COUNT(statuses));
    tcase_add_loop_test(tests, each_outcome_has_a_ledger_with_that_status, SP_PASS, SP_MISSING + 1);
    tcase_add_test(tests, every_name_of_the_stored_format_is_read);
    tcase_add_test(tests, only_what_was_opened_can_be_closed);
    tcase_add_loop_test(tests, a_stored_pass_needs_a_ledger_that_bears_it_out, 0,
                        SP_COUNT(damaged));
    tcase_add_test(tests, a_run_passes_only_with_every_planned_result_and_a_sweep);
    suite_add_tcase(suite, tests);
    return suite;
}

#include "runtime/verdict.h"

#include "base/text.h"
#include "runtime/driver.h"
#include "runtime/intercept.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MESSAGE_SIZE = 8192 };

/* Fills a char array from the variable arguments that follow `format`. */
#define FORMAT_INTO(buffer, format)                                                                \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        vsnprintf(buffer, sizeof(buffer), format, arguments);                                      \
        va_end(arguments);                                                                         \
    } while (0)

struct verdict verdict_start(void)
{
    struct verdict verdict = {0};
    sp_ledger_open(&verdict.ledger, SP_ITEM_RESULT, 1);
    return verdict;
}

void verdict_free(struct verdict *verdict)
{
    free(verdict->message);
    free(verdict->symptom);
    sp_picture_free(&verdict->picture);
}

void verdict_conclude(struct verdict *verdict, struct sp_result *result)
{
    sp_result_conclude(result, &verdict->ledger, "%s%s%s", verdict->message ? verdict->message : "",
                       verdict->symptom ? "\n" : "", verdict->symptom ? verdict->symptom : "");
    verdict->details.cause = verdict->shared_cause ? verdict->message : NULL;
    verdict->details.symptom = verdict->symptom;
    result->details = details_to_json(&verdict->details);
    result->picture = verdict->picture;
    verdict->picture = (struct sp_picture){0};
    verdict_free(verdict);
}

struct sp_ledger *test_ledger(struct test *test)
{
    return &test->verdict->ledger;
}

struct case_details *test_details(struct test *test)
{
    return &test->verdict->details;
}

struct sp_picture *test_picture(struct test *test)
{
    return &test->verdict->picture;
}

bool test_running(const struct test *test)
{
    return !test->verdict->ended;
}

const char *test_own_failure(const struct test *test)
{
    const struct verdict *verdict = test->verdict;
    return verdict_failed(verdict) && !verdict->shared_cause ? verdict->message : NULL;
}

bool verdict_failed(const struct verdict *verdict)
{
    enum sp_status status = sp_ledger_status(&verdict->ledger);
    return status == SP_FAIL || status == SP_CRASH;
}

void test_count_check(struct test *test)
{
    if (test_running(test))
        sp_ledger_enter(test_ledger(test), SP_ITEM_CHECK, SP_AGREED);
}

/* Marks every check and sweep state as not claimed, whether it has agreed or is still open. */
static void discount_checks(struct sp_ledger *ledger)
{
    static const enum sp_item items[] = {SP_ITEM_CHECK, SP_ITEM_SWEEP_STATE};
    for (size_t i = 0; i < SP_COUNT(items); i++) {
        uint64_t opened = sp_ledger_opened(ledger, items[i]);
        memset(ledger->counts[items[i]], 0, sizeof ledger->counts[0]);
        ledger->counts[items[i]][SP_NOT_CLAIMED] = opened;
    }
}

static void set_message(struct verdict *verdict, const char *message, bool with_note)
{
    free(verdict->message);
    verdict->message = sp_copy_text(message);
    if (verdict->note && with_note)
        sp_text_append(&verdict->message, "\nwhile: %s", verdict->note);
}

bool test_end(struct test *test, enum ending ending, const char *format, ...)
{
    static const enum sp_answer answers[] = {SP_WRONG, SP_WRONG, SP_NOT_CLAIMED, SP_UNCHECKED};
    enum sp_answer answer = answers[ending];
    char message[MESSAGE_SIZE];
    struct verdict *verdict = test->verdict;
    if (!test_running(test))
        return false;
    if (ending == END_FAIL && recorder_has_goal(test->recorder, RECORD_LATER_FAILURES)) {
        recorder_fail(test->recorder);
        return false;
    }
    FORMAT_INTO(message, format);
    if (ending == END_FAIL)
        sp_ledger_enter(&verdict->ledger, SP_ITEM_CHECK, SP_WRONG);
    verdict->ended = true;
    verdict->shared_cause = ending == END_FAIL_SHARED;
    set_message(verdict,
                verdict->shared_cause && test->driver->lost ? "the context was lost" : message,
                ending == END_FAIL || ending == END_INCONCLUSIVE);
    sp_ledger_close(&verdict->ledger, SP_ITEM_RESULT, answer, 1);
    /* What was read since the last check does not show a shared cause. */
    if (verdict->shared_cause)
        recorder_pass(test->recorder);
    if (answer == SP_WRONG)
        recorder_fail(test->recorder);
    /* What a case checked before it was skipped is not what the case exists to check. */
    if (answer == SP_NOT_CLAIMED && !verdict_failed(verdict))
        discount_checks(&verdict->ledger);
    return false;
}

void test_finish(struct test *test, bool saw_stencil)
{
    struct sp_ledger *ledger = test_ledger(test);
    if (!sp_ledger_checked(ledger, SP_ITEM_CHECK) &&
        !sp_ledger_checked(ledger, SP_ITEM_SWEEP_STATE))
        test_inconclusive(test, CASE_BUG "it checked nothing");
    if (ledger->counts[SP_ITEM_SWEEP_STATE][SP_UNCHECKED])
        test_inconclusive(test, "the sweep did not draw every state of its plan");
    if (!test_running(test))
        return;
    bool warned = ledger->counts[SP_ITEM_CHECK][SP_AGREED_WITH_WARNING] > 0;
    sp_ledger_close(ledger, SP_ITEM_RESULT, warned ? SP_AGREED_WITH_WARNING : SP_AGREED, 1);
    test->verdict->ended = true;
    if (!saw_stencil && !verdict_failed(test->verdict))
        discount_checks(ledger);
}

bool test_fail_with_symptom(struct test *test, const char *cause, const char *symptom)
{
    if (test_running(test))
        test->verdict->symptom = sp_copy_text(symptom);
    return test_fail_shared(test, "%s", cause);
}

bool test_accept(struct test *test, enum sp_attempt attempt, const struct sp_error *why)
{
    if (attempt == SP_DONE || !test_running(test))
        return test_running(test);
    return test_end(test, attempt == SP_NONE_THERE ? END_SKIP : END_FAIL_SHARED, "%s",
                    why->message);
}

void test_warn(struct test *test, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    if (!test_running(test))
        return;
    FORMAT_INTO(message, format);
    if (!test->verdict->message)
        set_message(test->verdict, message, true);
    sp_ledger_enter(test_ledger(test), SP_ITEM_CHECK, SP_AGREED_WITH_WARNING);
}

void test_note(struct test *test, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    FORMAT_INTO(message, format);
    free(test->verdict->note);
    test->verdict->note = sp_copy_text(message);
}

bool test_try(struct test *test, void (*attempt)(struct test *test, void *user), void *user)
{
    struct verdict *tried = test->verdict, saved = *tried;
    if (!test_running(test))
        return false;
    *tried = verdict_start();
    tried->note = saved.note;
    bool paused = recorder_pause(test->recorder, true);
    attempt(test, user);
    bool passed = test_expect_no_error(test);
    sp_gl_take_error(test->gl);
    recorder_pause(test->recorder, paused);
    tried->details = saved.details;
    sp_picture_free(&tried->picture);
    /* After either of these the case cannot go on, so the attempt's verdict is final. */
    if (!passed && (test->interceptor->stopped || test->driver->lost)) {
        free(saved.message);
        return false;
    }
    for (int answer = 0; passed && answer < SP_ANSWER_COUNT; answer++)
        saved.ledger.counts[SP_ITEM_CHECK][answer] += tried->ledger.counts[SP_ITEM_CHECK][answer];
    if (passed && tried->message && !saved.message)
        saved.message = sp_copy_text(tried->message);
    saved.note = tried->note;
    verdict_free(tried);
    *test->verdict = saved;
    return passed;
}

bool test_require(struct test *test, struct needs needs)
{
    struct sp_error why;
    return needs_check(needs, test->info, &why) ? test_running(test)
                                                : test_skip(test, "%s", why.message);
}

/* Names the call if that is known, and else those that it may be. */
static bool fail_for_stray_error(struct test *test, GLenum error, const char *what)
{
    const struct interceptor *interceptor = test->interceptor;
    bool watched = interceptor->error_watch.on;
    char *calls = sp_copy_text(watched || interceptor->recent_count == 1 ? "" : " one of:");
    if (watched)
        sp_text_append(&calls, " %s", sp_gl_function_name((int)interceptor->error_watch.raiser));
    for (int i = 0; !watched && i < interceptor->recent_count; i++)
        sp_text_append(&calls, " %s",
                       i < RECENT_CALLS ? sp_gl_function_name((int)interceptor->recent[i])
                                        : "or a later call");
    test->verdict->stray_error = error;
    test_fail(test, "%s%s%s was raised where no error is due, by%s", what, *what ? ": " : "",
              enum_text(error).text, calls);
    free(calls);
    return false;
}

bool test_expect_no_error(struct test *test)
{
    if (!test_running(test))
        return false;
    GLenum error = test->gl->GetError();
    if (error == GL_NO_ERROR) {
        recorder_forget_last(test->recorder);
        return true;
    }
    recorder_expect(test->recorder, error, GL_NO_ERROR);
    if (error == GL_CONTEXT_LOST || error == GL_OUT_OF_MEMORY) {
        test_fail_shared(test, "the driver ran out of memory (GL_OUT_OF_MEMORY)");
        test->driver->lost = true;
        return false;
    }
    return fail_for_stray_error(test, error, "");
}

bool check_that(struct test *test, bool holds, const char *format, ...)
{
    char what[MESSAGE_SIZE];
    if (holds) {
        test_count_check(test);
        recorder_pass(test->recorder);
        return test_running(test);
    }
    FORMAT_INTO(what, format);
    return test_fail(test, "%s", what);
}

static bool fail_for_value(struct test *test, const char *what, int64_t actual, int64_t expected)
{
    return test_fail(test, "%s: expected %" PRId64 " (0x%x), got %" PRId64 " (0x%x)", what,
                     expected, (uint32_t)expected, actual, (uint32_t)actual);
}

bool check_equal(struct test *test, int64_t actual, int64_t expected, const char *format, ...)
{
    char what[MESSAGE_SIZE];
    if (actual == expected || !test_running(test))
        return check_that(test, true, "%s", format);
    FORMAT_INTO(what, format);
    recorder_expect(test->recorder, actual, expected);
    return fail_for_value(test, what, actual, expected);
}

bool check_allowed(struct test *test, bool allowed, int64_t actual, int64_t usual,
                   const char *format, ...)
{
    char what[MESSAGE_SIZE];
    if (allowed || !test_running(test))
        return check_that(test, true, "%s", format);
    FORMAT_INTO(what, format);
    recorder_expect_other(test->recorder, actual);
    return fail_for_value(test, what, actual, usual);
}

bool check_error(struct test *test, GLenum expected, const char *format, ...)
{
    char what[MESSAGE_SIZE];
    if (!test_running(test))
        return false;
    GLenum error = test->gl->GetError();
    test->shadow.stencil.error = SREF_NO_ERROR;
    if (error == expected) {
        test_count_check(test);
        return test_expect_no_error(test);
    }
    FORMAT_INTO(what, format);
    recorder_expect(test->recorder, error, expected);
    if (test->driver->lost)
        return test_fail_shared(test, "the context was lost");
    if (!expected)
        return fail_for_stray_error(test, error, what);
    return test_fail(test, "%s: expected %s, got %s", what, enum_text(expected).text,
                     error ? enum_text(error).text : "no error");
}

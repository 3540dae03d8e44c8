#include "harness/session.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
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

void verdict_restart(struct verdict *verdict)
{
    free(verdict->message);
    free(verdict->symptom);
    *verdict = (struct verdict){0};
    sp_ledger_open(&verdict->ledger, SP_ITEM_RESULT, 1);
}

bool test_running(const struct test *test)
{
    return !test->session->verdict.ended;
}

bool test_failed(const struct test *test)
{
    enum sp_status status = sp_ledger_status(&test->session->verdict.ledger);
    return status == SP_FAIL || status == SP_CRASH;
}

static void count_check(struct test *test, enum sp_answer answer)
{
    if (test_running(test))
        sp_ledger_enter(&test->session->verdict.ledger, SP_ITEM_CHECK, answer);
}

void test_count_check(struct test *test)
{
    count_check(test, SP_AGREED);
}

/* Takes back what has been found right of one kind of item, and gives up what is still open. */
static void give_up(struct sp_ledger *ledger, enum sp_item item)
{
    uint64_t opened = sp_ledger_opened(ledger, item);
    memset(ledger->counts[item], 0, sizeof ledger->counts[item]);
    sp_ledger_open(ledger, item, opened);
    sp_ledger_close(ledger, item, SP_NOT_CLAIMED, opened);
}

static void set_message(struct session *session, const char *message, bool with_note)
{
    free(session->verdict.message);
    session->verdict.message = session->note && with_note
                                   ? sp_format("%s\nwhile: %s", message, session->note)
                                   : sp_copy_text(message);
}

static bool end_with(struct test *test, enum sp_answer answer, const char *message, bool for_all)
{
    struct session *session = test->session;
    struct verdict *verdict = &session->verdict;
    if (!test_running(test))
        return false;
    verdict->ended = true;
    verdict->for_all = for_all;
    set_message(session, message, answer != SP_NOT_CLAIMED && !for_all);
    sp_ledger_close(&verdict->ledger, SP_ITEM_RESULT, answer, 1);
    if (answer == SP_WRONG)
        recorder_fail(session->recorder);
    /* What a case checked on its way to a skip is not what it is for. */
    if (answer == SP_NOT_CLAIMED && !test_failed(test)) {
        give_up(&verdict->ledger, SP_ITEM_CHECK);
        give_up(&verdict->ledger, SP_ITEM_SWEEP_STATE);
    }
    return false;
}

void test_finish(struct test *test, bool saw_stencil)
{
    struct sp_ledger *ledger = &test->session->verdict.ledger;
    if (!sp_ledger_checked(ledger, SP_ITEM_CHECK) &&
        !sp_ledger_checked(ledger, SP_ITEM_SWEEP_STATE))
        test_inconclusive(test, "the case is at fault: it checked nothing");
    if (ledger->counts[SP_ITEM_SWEEP_STATE][SP_UNCHECKED])
        test_inconclusive(test, "the sweep did not draw every state of its plan");
    if (!test_running(test))
        return;
    bool warned = ledger->counts[SP_ITEM_CHECK][SP_AGREED_WITH_WARNING] > 0;
    sp_ledger_close(ledger, SP_ITEM_RESULT, warned ? SP_AGREED_WITH_WARNING : SP_AGREED, 1);
    test->session->verdict.ended = true;
    if (!saw_stencil && !test_failed(test)) {
        give_up(ledger, SP_ITEM_CHECK);
        give_up(ledger, SP_ITEM_SWEEP_STATE);
    }
}

bool test_fail(struct test *test, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    FORMAT_INTO(message, format);
    count_check(test, SP_WRONG);
    return end_with(test, SP_WRONG, message, false);
}

bool test_fail_for_all(struct test *test, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    FORMAT_INTO(message, format);
    return end_with(test, SP_WRONG, test->session->lost ? "the context was lost" : message, true);
}

bool test_fail_by_cause(struct test *test, const char *cause, const char *symptom)
{
    if (test_running(test))
        test->session->verdict.symptom = sp_copy_text(symptom);
    return test_fail_for_all(test, "%s", cause);
}

bool test_inconclusive(struct test *test, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    FORMAT_INTO(message, format);
    return end_with(test, SP_UNCHECKED, message, false);
}

bool test_accept(struct test *test, enum sp_attempt attempt, const struct sp_error *why)
{
    if (attempt == SP_DONE || !test_running(test))
        return test_running(test);
    return (attempt == SP_NONE_THERE ? test_skip : test_fail_for_all)(test, "%s", why->message);
}

void test_blame_draw(struct test *test, const struct sref_face *state, enum facing facing)
{
    json_t *details = test->session->details;
    if (!json_object_get(details, "draws"))
        json_object_set_new(details, "draws", json_array());
    json_array_append_new(
        json_object_get(details, "draws"),
        json_pack("{so sb}", "state", face_to_json(state), "back", facing == FACING_BACK));
}

bool test_skip(struct test *test, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    FORMAT_INTO(message, format);
    return end_with(test, SP_NOT_CLAIMED, message, false);
}

void test_warn(struct test *test, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    FORMAT_INTO(message, format);
    if (test_running(test) && !test->session->verdict.message)
        set_message(test->session, message, true);
    count_check(test, SP_AGREED_WITH_WARNING);
}

void test_note(struct test *test, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    FORMAT_INTO(message, format);
    free(test->session->note);
    test->session->note = sp_copy_text(message);
}

bool test_try(struct test *test, void (*attempt)(struct test *test, void *user), void *user)
{
    struct session *session = test->session;
    struct verdict saved = session->verdict;
    json_t *details = session->details;
    if (!test_running(test))
        return false;
    session->verdict = (struct verdict){0};
    verdict_restart(&session->verdict);
    session->details = json_object();
    bool hidden = recorder_hide(session->recorder, true);
    attempt(test, user);
    bool passed = test_settle(test);
    sp_gl_take_error(test->gl);
    recorder_hide(session->recorder, hidden);
    json_decref(session->details);
    session->details = details;
    /* After these there is no trying again, so the verdict stands. */
    if (!passed && (session->calls_stopped || session->lost)) {
        free(saved.message);
        return false;
    }
    struct verdict *tried = &session->verdict;
    for (int answer = 0; passed && answer < SP_ANSWER_COUNT; answer++)
        saved.ledger.counts[SP_ITEM_CHECK][answer] += tried->ledger.counts[SP_ITEM_CHECK][answer];
    if (passed && !saved.message)
        saved.message = tried->message;
    else
        free(tried->message);
    free(tried->symptom);
    session->verdict = saved;
    return passed;
}

bool needs_met(struct needs needs, const struct sp_gl_info *info)
{
    bool met = (!needs.gl && !needs.es && !needs.extensions) || sp_gl_is(info, needs.gl, needs.es);
    if (met || !needs.extensions)
        return met;
    char *names = sp_copy_text(needs.extensions), *rest = NULL;
    for (char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest))
        met |= sp_gl_has(info, name);
    free(names);
    return met;
}

char *needs_text(struct needs needs)
{
    char gl[32] = "", es[32] = "";
    if (needs.gl && needs.gl <= 11)
        snprintf(gl, sizeof gl, " desktop GL");
    else if (needs.gl)
        snprintf(gl, sizeof gl, " GL %d.%d", needs.gl / 10, needs.gl % 10);
    if (needs.es)
        snprintf(es, sizeof es, "%s ES %d.%d", *gl ? " or" : "", needs.es / 10, needs.es % 10);
    if (!needs.extensions)
        return sp_format("needs%s%s", gl, es);
    return sp_format("needs%s%s%s%s %s", gl, es, *gl || *es ? " or" : "",
                     strchr(needs.extensions, ' ') ? " one of" : "", needs.extensions);
}

bool test_offers(const struct test *test, enum sp_gl_function function)
{
    return sp_gl_function_get(&test->session->stage->window.context->gl, (int)function) ||
           sp_gl_lacked_name(test->info, (int)function);
}

bool test_require(struct test *test, struct needs needs)
{
    if (needs_met(needs, test->info))
        return test_running(test);
    char *text = needs_text(needs);
    test_skip(test, "%s", text);
    free(text);
    return false;
}

bool test_settle(struct test *test)
{
    struct session *session = test->session;
    if (!test_running(test))
        return false;
    GLenum error = test->gl->GetError();
    if (error == GL_NO_ERROR) {
        recorder_forget_last(session->recorder);
        return true;
    }
    recorder_expect(session->recorder, error, GL_NO_ERROR);
    if (error == GL_CONTEXT_LOST || error == GL_OUT_OF_MEMORY) {
        test_fail_for_all(test, "the driver ran out of memory (GL_OUT_OF_MEMORY)");
        session->lost = true;
        return false;
    }
    char calls[RECENT_CALLS * 64] = "";
    size_t used = 0;
    for (int i = 0; i < session->recent_count; i++)
        used += (size_t)snprintf(calls + used, sizeof calls - used, " %.50s",
                                 i < RECENT_CALLS ? sp_gl_function_name((int)session->recent[i])
                                                  : "or a later call");
    return test_fail(test, "%s was raised where no error is due, by one of:%s",
                     enum_text(error).text, calls);
}

bool check_that(struct test *test, bool holds, const char *format, ...)
{
    char what[MESSAGE_SIZE];
    if (holds) {
        test_count_check(test);
        recorder_pass(test->session->recorder);
        return test_running(test);
    }
    FORMAT_INTO(what, format);
    return test_fail(test, "%s", what);
}

bool check_equal(struct test *test, int64_t actual, int64_t expected, const char *format, ...)
{
    char what[MESSAGE_SIZE];
    if (actual == expected || !test_running(test)) {
        test_count_check(test);
        recorder_pass(test->session->recorder);
        return test_running(test);
    }
    FORMAT_INTO(what, format);
    recorder_expect(test->session->recorder, actual, expected);
    return test_fail(test, "%s: expected %" PRId64 " (0x%x), got %" PRId64 " (0x%x)", what,
                     expected, (uint32_t)expected, actual, (uint32_t)actual);
}

bool check_error(struct test *test, GLenum expected, const char *format, ...)
{
    char what[MESSAGE_SIZE];
    if (!test_running(test))
        return false;
    GLenum error = test->gl->GetError();
    test->mirror.stencil.error = SREF_NO_ERROR;
    if (error == expected) {
        test_count_check(test);
        return test_settle(test);
    }
    FORMAT_INTO(what, format);
    recorder_expect(test->session->recorder, error, expected);
    if (test->session->lost)
        return test_fail_for_all(test, "the context was lost");
    return test_fail(test, "%s: expected %s, got %s", what,
                     expected ? enum_text(expected).text : "no error",
                     error ? enum_text(error).text : "no error");
}

/* A 64-bit linear congruential generator, with its high half folded and scrambled. */
uint32_t random_next(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
    uint64_t mixed = (*seed ^ *seed >> 32) * 0x9e3779b97f4a7c15ULL;
    return (uint32_t)(mixed >> 32);
}

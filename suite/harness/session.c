#include "harness/session.h"

#include "harness/canvas_set.h"
#include "protocol/jobs.h"
#include "runtime/driver.h"
#include "runtime/intercept.h"
#include "runtime/verdict.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_WIDTH = 32, DEFAULT_HEIGHT = 16 };

struct session {
    struct driver driver;
    const char *sweep_surface;
    struct recorder *recorder; /* during session_record() */
};

/* One execution of a case. A result takes up to three: see session_run(). */
struct execution {
    struct test test;
    struct interceptor interceptor;
    struct verdict verdict;
    struct canvas_set canvases;
};

struct session *session_open(const struct sp_spec *spec, const char *sweep_surface,
                             struct sp_error *error)
{
    struct session *session = sp_alloc(1, sizeof *session);
    *session = (struct session){.sweep_surface = sweep_surface};
    if (driver_open(&session->driver, spec, error))
        return session;
    session_close(session);
    return NULL;
}

void session_close(struct session *session)
{
    driver_close(&session->driver);
    free(session);
}

void session_report_calls(struct session *session, struct sp_channel *channel)
{
    session->driver.channel = channel;
}

bool session_is_lost(const struct session *session)
{
    return session->driver.lost;
}

struct sp_target *session_target(struct session *session)
{
    return session->driver.target;
}

struct driver *session_driver(struct session *session)
{
    return &session->driver;
}

json_t *session_driver_to_json(const struct session *session)
{
    const struct sp_context *first = session->driver.contexts->window.context;
    return driver_to_json(sp_target_identity(session->driver.target, first),
                          first->info.extensions);
}

static void after_case_call(struct test *test, const struct call *call)
{
    if (test->tracking && test->canvas)
        canvas_follow(test, call);
    dropped_draws_after(test, call);
}

static struct test *prepare(struct execution *execution, struct session *session,
                            const struct case_entry *entry)
{
    *execution = (struct execution){.test = {.data = entry->row->data,
                                             .recorder = session->recorder,
                                             .colour = WHITE,
                                             .depth = DEPTH_MIDDLE,
                                             .driver = &session->driver,
                                             .interceptor = &execution->interceptor,
                                             .verdict = &execution->verdict,
                                             .canvases = &execution->canvases},
                                    .interceptor = {.before_case_call = dropped_draws_before,
                                                    .after_case_call = after_case_call},
                                    .verdict = verdict_start()};
    memcpy(execution->test.choices, entry->choices, sizeof entry->choices);
    return &execution->test;
}

static bool begin_case(struct test *test, const struct case_entry *entry, bool fresh)
{
    const struct test_case *row = entry->row;
    enum context_use use = !fresh          ? CONTEXT_CACHED
                           : row->no_error ? CONTEXT_NO_ERROR
                                           : CONTEXT_FRESH;
    if (!canvas_parse_kind(test, &test->surface_kind, entry->surface) ||
        !test_enter_context(test, entry->context, row->needs, use))
        return false;
    test->interceptor->undo_log.case_restores = row->restores_state;
    if (entry->no_canvas)
        return true;
    const struct canvas *canvas =
        canvas_create(test, test->surface_kind, row->width ? row->width : DEFAULT_WIDTH,
                      row->height ? row->height : DEFAULT_HEIGHT, !row->unseeded);
    if (!canvas)
        return false;
    test->gl->Scissor(0, 0, canvas->whole.width, canvas->whole.height);
    if (!canvas->bits && canvas->surface.kind.format->stencil && !row->any_bits)
        return test_skip(test, "the %s surface has no stencil bits", canvas->surface.name);
    test_expect_no_error(test);
    for (int axis = 0; axis < MAX_AXES; axis++)
        test_require(test, entry->choice_needs[axis]);
    return test_running(test);
}

static void end_case(struct test *test)
{
    canvas_free_all(test);
    test_leave_context(test);
    free(test->verdict->note);
    test->verdict->note = NULL;
}

static void check_final_state(struct test *test, bool fresh)
{
    const char *irreversible = fresh ? NULL : undo_log_irreversible(&test->interceptor->undo_log);
    if (!test_expect_no_error(test))
        return;
    if (test->driver->lost)
        test_fail_shared(test, "the context was lost");
    if (irreversible)
        test_inconclusive(test, CASE_BUG "it needs a fresh context to call %s", irreversible);
}

static void run_case(struct test *test, const struct case_entry *entry, bool fresh)
{
    const struct test_case *row = entry->row;
    if (row->planned_states)
        sp_ledger_open(test_ledger(test), SP_ITEM_SWEEP_STATE, row->planned_states(entry->choices));
    if (begin_case(test, entry, fresh)) {
        row->run(test);
        dropped_draws_assess_last(test);
        check_final_state(test, fresh);
    }
    end_case(test);
    test_finish(test, !row->ignores_stencil &&
                          (test->driver->has_stencil || test->driver->wants_no_stencil));
}

/* The self-test of a surface must not touch a fresh context, so it is run in a shared one first.
 * Returns the number of read-backs that this took. */
static unsigned run_self_test(struct session *session, struct case_entry entry)
{
    struct execution execution;
    struct test *test = prepare(&execution, session, &entry);
    test->recorder = NULL;
    entry.no_canvas = false;
    begin_case(test, &entry, false);
    end_case(test);
    verdict_free(&execution.verdict);
    return execution.interceptor.read_backs;
}

/* Runs a case whose canvas was wrong once more, to see whether its draws cover anything at all. */
static void look_for_dropped_draw(struct execution *first, struct session *session,
                                  const struct case_entry *entry, bool fresh)
{
    struct verdict *verdict = &first->verdict;
    struct execution second;
    struct test *test = prepare(&second, session, entry);
    struct dropped_draws *detector = &second.canvases.detector;
    *detector = (struct dropped_draws){.watching = true, .checks = first->canvases.detector.checks};
    run_case(test, entry, fresh);
    verdict_free(&second.verdict);
    verdict->details.read_backs += second.interceptor.read_backs;
    if (!detector->dropped)
        return;
    verdict->symptom =
        sp_format("the draw is a %s; the case then found: %s", detector->dropped, verdict->message);
    free(verdict->message);
    verdict->message = sp_copy_text(DRAW_WAS_DROPPED);
    verdict->shared_cause = true;
    verdict->details.draw_count = 0;
}

/* Runs a case that has had a stray error once more, to see which call raises it. A glGetError after
 * every call makes some drivers wait, so no other run has that. */
static void look_for_raiser(struct execution *first, struct session *session,
                            const struct case_entry *entry, bool fresh)
{
    struct execution second;
    struct test *test = prepare(&second, session, entry);
    second.interceptor.error_watch.on = true;
    run_case(test, entry, fresh);
    first->verdict.details.read_backs += second.interceptor.read_backs;
    if (second.verdict.stray_error == first->verdict.stray_error) {
        free(first->verdict.message);
        first->verdict.message = sp_copy_text(second.verdict.message);
    }
    verdict_free(&second.verdict);
}

static struct case_entry placed(const struct session *session, struct case_entry entry)
{
    if (!*entry.surface)
        snprintf(entry.surface, sizeof entry.surface, "%s", session->sweep_surface);
    return entry;
}

static bool needs_fresh_context(const struct test_case *row)
{
    return row->fresh_context || row->no_error;
}

bool session_run(struct session *session, const struct case_entry *entry, struct sp_result *result)
{
    struct case_entry own = placed(session, *entry);
    struct execution execution;
    struct verdict *verdict = &execution.verdict;
    bool fresh = needs_fresh_context(entry->row);
    unsigned read_backs = fresh ? run_self_test(session, own) : 0;
    run_case(prepare(&execution, session, &own), &own, fresh);
    verdict->details.read_backs = read_backs + execution.interceptor.read_backs;
    bool failed = verdict_failed(verdict);
    verdict->ledger.crashed |= failed && session->driver.lost;
    if (failed && execution.canvases.detector.suspected && !verdict->shared_cause &&
        !session->driver.lost)
        look_for_dropped_draw(&execution, session, &own, fresh);
    if (verdict->stray_error && !session->driver.lost)
        look_for_raiser(&execution, session, &own, fresh);
    verdict_conclude(verdict, result);
    return !session->driver.lost;
}

void session_record(struct session *session, const struct case_entry *entries, size_t count,
                    struct recorder *recorder, struct sp_result *result)
{
    struct driver *driver = &session->driver;
    for (size_t i = 0; i < count; i++)
        run_self_test(session, placed(session, entries[i]));
    /* Several cases share the first cached context that is made after this. */
    while (count > 1 && driver->contexts)
        context_destroy(driver, driver->contexts);
    session->recorder = recorder;
    for (size_t i = 0; i < count; i++) {
        struct case_entry own = placed(session, entries[i]);
        struct execution execution;
        run_case(prepare(&execution, session, &own), &own, count == 1);
        if (i + 1 == count || verdict_failed(&execution.verdict)) {
            verdict_conclude(&execution.verdict, result);
            break;
        }
        verdict_free(&execution.verdict);
    }
    session->recorder = NULL;
    while (count > 1 && driver->contexts)
        context_destroy(driver, driver->contexts);
}

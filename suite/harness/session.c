/* The life of a worker, and of each case in it. */
#include "harness/session.h"

#include "base/json.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_WIDTH = 32, DEFAULT_HEIGHT = 16 };

/* Whether the user has chosen a driver with no stencil, to see that every fragment passes. */
static bool asks_for_no_stencil(const struct sp_spec *spec)
{
    static const char setting[] = "STENCILREF_BITS=";
    bool asks = false;
    for (size_t i = 0; i < spec->environment.count; i++)
        if (strncmp(spec->environment.items[i], setting, strlen(setting)) == 0)
            asks = strcmp(spec->environment.items[i] + strlen(setting), "0") == 0;
    return asks;
}

struct session *session_open(const struct sp_spec *spec, const char *sweep_surface,
                             struct sp_error *error)
{
    struct session *session = sp_alloc(1, sizeof *session);
    session->spec = spec;
    session->sweep_surface = sweep_surface;
    session->target = sp_target_open(spec, error);
    if (!session->target) {
        free(session);
        return NULL;
    }
    const struct sp_context *context = stage_open_first(session, error);
    if (!context) {
        session_close(session);
        return NULL;
    }
    session->first_api = context->api;
    session->has_stencil = surface_any_has_stencil(context);
    session->wants_no_stencil = asks_for_no_stencil(spec);
    session->identity = sp_target_identity(session->target, context);
    json_object_set_new(session->identity, "extensions", sp_json_text(context->info.extensions));
    return session;
}

void session_close(struct session *session)
{
    while (session->stages)
        stage_destroy(session, session->stages);
    while (session->trusts) {
        struct trust *next = session->trusts->next;
        free(session->trusts);
        session->trusts = next;
    }
    sp_target_close(session->target);
    json_decref(session->identity);
    free(session->verdict.message);
    free(session->verdict.symptom);
    free(session);
}

static bool begin_case(struct session *session, const struct entry *entry, bool fresh)
{
    const struct test_case *row = entry->row;
    struct test *test = &session->test;
    struct surface_kind kind;
    *test = (struct test){
        .data = row->data, .colour = WHITE, .depth = DEPTH_MIDDLE, .session = session};
    memcpy(test->choices, entry->choices, sizeof test->choices);
    const char *surface = *entry->surface ? entry->surface : session->sweep_surface;
    if (!surface_kind_parse(&kind, surface))
        return test_inconclusive(test, "the case is at fault: there is no surface \"%s\"", surface);
    session->kind = kind;
    if (!stage_enter(session, entry, kind, fresh))
        return false;
    if (entry->bare)
        return true;
    const struct canvas *canvas =
        canvas_create(test, kind, row->width ? row->width : DEFAULT_WIDTH,
                      row->height ? row->height : DEFAULT_HEIGHT, !row->unseeded);
    if (!canvas)
        return false;
    test->gl->Scissor(0, 0, canvas->whole.width, canvas->whole.height);
    if (!canvas->bits && canvas->surface.kind.format->stencil && !row->any_bits)
        return test_skip(test, "the %s surface has no stencil bits", canvas->surface.name);
    return test_settle(test);
}

/* Leaves the context as the case found it. */
static void undo_case(struct session *session)
{
    struct stage *stage = session->stage;
    bool hidden = recorder_hide(session->recorder, true);
    session_show(&session->test, stage->window.surface);
    session->undoing = true;
    footprint_undo(&session->footprint, &stage->observed.gl, &stage->observed.info);
    session->undoing = false;
    recorder_hide(session->recorder, hidden);
}

/* A case that was neither passed nor skipped may have stopped anywhere. */
static bool context_can_be_kept(struct session *session)
{
    const struct verdict *verdict = &session->verdict;
    return !session->fresh && !session->lost && !session->calls_stopped &&
           (!verdict->ended || sp_status_successful(sp_ledger_status(&verdict->ledger))) &&
           !footprint_lasting(&session->footprint);
}

static void end_case(struct session *session)
{
    struct stage *stage = session->stage;
    canvas_free_all(session);
    if (stage && context_can_be_kept(session)) {
        undo_case(session);
    } else if (stage && !stage->refusal && !session->lost) {
        bool hidden = recorder_hide(session->recorder, true);
        session_show(&session->test, stage->window.surface);
        recorder_hide(session->recorder, hidden);
    }
    while (session->window_count)
        sp_surface_destroy(session->target, session->windows[--session->window_count]);
    if (stage && !context_can_be_kept(session))
        stage_destroy(session, stage);
    footprint_clear(&session->footprint);
    free(session->note);
    session->note = NULL;
    session->stage = NULL;
    session->shown = NULL;
    session->calls_stopped = false;
    session->recent_count = 0;
    session->draw_count = 0;
}

static void check_what_is_left(struct session *session)
{
    struct test *test = &session->test;
    const char *lasting = session->fresh ? NULL : footprint_lasting(&session->footprint);
    if (!test_settle(test))
        return;
    if (session->lost)
        test_fail_for_all(test, "the context was lost");
    if (lasting)
        test_inconclusive(test, "the case is at fault: it needs a fresh context to call %s",
                          lasting);
}

static void run_case(struct session *session, const struct entry *entry, bool fresh)
{
    const struct test_case *row = entry->row;
    verdict_restart(&session->verdict);
    if (row->planned_states)
        sp_ledger_open(&session->verdict.ledger, SP_ITEM_SWEEP_STATE,
                       row->planned_states(entry->choices));
    if (begin_case(session, entry, fresh)) {
        row->run(&session->test);
        arrival_judge_last_draw(&session->test);
        check_what_is_left(session);
    }
    end_case(session);
    test_finish(&session->test,
                !row->preliminary && (session->has_stencil || session->wants_no_stencil));
}

/* The self-test of its surface must not touch a fresh context, so it is made in another first. */
static void rehearse(struct session *session, const struct entry *entry)
{
    struct recorder *recorder = session->recorder;
    struct entry rehearsal = *entry;
    rehearsal.bare = false;
    session->recorder = NULL;
    verdict_restart(&session->verdict);
    begin_case(session, &rehearsal, false);
    end_case(session);
    session->recorder = recorder;
}

/* Runs a case whose canvas was wrong once more, to see whether its draws cover anything at all. */
static void look_for_lost_draw(struct session *session, const struct entry *entry, bool fresh)
{
    struct verdict verdict = session->verdict;
    json_t *details = session->details;
    session->verdict = (struct verdict){0};
    session->details = json_object();
    arrival_start_watching(&session->arrival);
    run_case(session, entry, fresh);
    verdict_restart(&session->verdict);
    json_decref(session->details);
    session->details = details;
    if (session->arrival.lost) {
        verdict.symptom = sp_format("the draw is a %s; the case then found: %s",
                                    session->arrival.lost, verdict.message);
        free(verdict.message);
        verdict.message = sp_copy_text(DRAW_DID_NOT_ARRIVE);
        verdict.for_all = true;
        json_object_del(details, "draws");
    }
    session->verdict = verdict;
}

bool session_run(struct session *session, const struct entry *entry, struct sp_result *result)
{
    struct verdict *verdict = &session->verdict;
    bool fresh = entry->row->fresh_context || session->recorder;
    session->details = json_object();
    session->arrival = (struct arrival){0};
    session->stalls = 0;
    if (fresh)
        rehearse(session, entry);
    run_case(session, entry, fresh);
    bool failed = test_failed(&session->test);
    verdict->ledger.crashed |= failed && session->lost;
    if (failed && session->arrival.suspected && !verdict->for_all && !session->lost &&
        !session->recorder)
        look_for_lost_draw(session, entry, fresh);

    sp_result_conclude(result, &verdict->ledger, "%s%s%s", verdict->message ? verdict->message : "",
                       verdict->symptom ? "\n" : "", verdict->symptom ? verdict->symptom : "");
    if (verdict->for_all)
        json_object_set_new(session->details, "cause", sp_json_text(verdict->message));
    if (verdict->symptom)
        json_object_set_new(session->details, "symptom", sp_json_text(verdict->symptom));
    json_object_set_new(session->details, "stalls", json_integer(session->stalls));
    result->details = session->details;
    return !session->lost;
}

/* The life of a worker, and of each case in it. */
#include "harness/session.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum { USUAL_WIDTH = 32, USUAL_HEIGHT = 16 };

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
        return test_fail(test, "the case is at fault: there is no surface \"%s\"", surface);
    session->kind = kind;
    if (!stage_enter(session, entry, kind, fresh))
        return false;
    if (entry->bare)
        return true;
    const struct canvas *canvas =
        canvas_create(test, kind, row->width ? row->width : USUAL_WIDTH,
                      row->height ? row->height : USUAL_HEIGHT, !row->unseeded);
    if (!canvas)
        return false;
    test->gl->Scissor(0, 0, canvas->whole.width, canvas->whole.height);
    if (!canvas->bits && canvas->surface.kind.format->stencil && !row->any_bits)
        return test_skip(test, "the %s surface has no stencil bits", canvas->surface.name);
    return test_settle(test);
}

/* A failed case may have stopped anywhere, so its context is not used again. */
static void end_case(struct session *session)
{
    struct stage *stage = session->stage;
    canvas_free_all(session);
    if (stage && !stage->refusal && !session->lost) {
        bool hidden = recorder_hide(session->recorder, true);
        session_show(&session->test, stage->window.surface);
        if (session->verdict.status != SP_FAIL && !session->fresh)
            footprint_undo(&session->footprint, &stage->window.context->gl, &stage->observed.info);
        recorder_hide(session->recorder, hidden);
    }
    while (session->window_count)
        sp_surface_destroy(session->target, session->windows[--session->window_count]);
    if (stage && (session->verdict.status == SP_FAIL || session->fresh))
        stage_destroy(session, stage);
    footprint_clear(&session->footprint);
    free(session->note);
    session->note = NULL;
    session->stage = NULL;
    session->shown = NULL;
    session->recent_count = 0;
    session->draw_count = 0;
}

static void conclude(struct session *session)
{
    struct test *test = &session->test;
    const char *lasting = session->fresh ? NULL : footprint_lasting(&session->footprint);
    if (session->verdict.status == SP_SKIP && lasting)
        session->fresh = true;
    if (!test_settle(test))
        return;
    if (session->lost)
        test_fail_for_all(test, "the context was lost");
    if (!session->verdict.checks)
        test_fail(test, "the case is at fault: it checked nothing");
    if (lasting)
        test_fail(test, "the case is at fault: it needs a fresh context to call %s", lasting);
}

bool session_run(struct session *session, const struct entry *entry, struct sp_result *result)
{
    struct recorder *recorder = session->recorder;
    bool fresh = entry->row->fresh_context || recorder;
    session->verdict = (struct verdict){.status = SP_PASS};
    session->details = json_object();
    session->stalls = 0;
    if (fresh) {
        /* The self-test of its surface must not touch a fresh context. */
        session->recorder = NULL;
        struct entry rehearsal = *entry;
        rehearsal.bare = false;
        begin_case(session, &rehearsal, false);
        end_case(session);
        session->recorder = recorder;
        free(session->verdict.message);
        session->verdict = (struct verdict){.status = SP_PASS};
    }
    if (begin_case(session, entry, fresh)) {
        entry->row->run(&session->test);
        conclude(session);
    }
    end_case(session);

    struct verdict *verdict = &session->verdict;
    if (verdict->status == SP_FAIL && (verdict->fatal || session->lost))
        verdict->status = SP_CRASH;
    const char *symptom = sp_json_get_text(session->details, "symptom");
    sp_result_set(result, verdict->status, "%s%s%s", verdict->message ? verdict->message : "",
                  *symptom ? "\n" : "", symptom);
    if (verdict->for_all)
        json_object_set_new(session->details, "cause", sp_json_text(verdict->message));
    json_object_set_new(session->details, "stalls", json_integer(session->stalls));
    result->details = session->details;
    free(verdict->message);
    return !session->lost;
}

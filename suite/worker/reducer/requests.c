#include "worker/reducer/requests.h"

#include "call_log/recorder.h"
#include "process/parent.h"
#include "worker/reducer/player.h"
#include "worker/reducer/sequence.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_RECORDED_CASES = 64 };

struct record_server {
    const struct catalog *catalog;
    struct plain_runner runner;
    struct plain_sequence found, general, special;
    struct sp_map recorded; /* the hashes of the general sequences that the parent has had */
};

static void record_case(struct record_server *server, const struct record_request *request,
                        const struct case_entry *entry, struct sp_result *result)
{
    struct case_entry entries[MAX_RECORDED_CASES];
    struct sp_error error;
    size_t count = 0;
    char *names = sp_copy_text(request->after), *rest = names;
    for (const char *name; count + 1 < MAX_RECORDED_CASES && (name = strsep(&rest, " "));)
        if (catalog_find(server->catalog, name))
            entries[count++] = *catalog_find(server->catalog, name);
    entries[count] = *entry;
    if (request->on_window)
        snprintf(entries[count].surface, SURFACE_NAME_SIZE, "window");
    struct recorder *recorder =
        recorder_open(request->call_log, (enum record_goal)request->goal, &error);
    if (recorder)
        session_record(server->runner.session, entries, count + 1, recorder, result);
    recorder_close(recorder);
    free(names);
}

static bool find_sequence(struct record_server *server, const struct record_request *request,
                          const struct case_entry *entry, const struct call_list *list)
{
    return request->has_point
               ? sequence_of_point(&server->runner, &request->point, entry->context, &server->found)
               : sequence_of_calls(&server->runner, list, &server->found);
}

/* Returns false if the simplified sequence does not fail in a new context. */
static bool reduce_sequence(struct record_server *server, const char *call_log,
                            struct record_answer *answer)
{
    struct plain_runner *runner = &server->runner;
    struct reduction *reduction = &answer->reduction;
    struct sp_error error;
    server->general = server->found;
    sequence_generalise(runner, &server->general);
    struct plain_outcome outcome = sequence_run(runner, &server->general);
    GLbitfield wrong_buffer = outcome.sample.buffer;
    answer->repeated = sp_map_find(&server->recorded, sequence_hash(&server->general));
    if (!answer->repeated) {
        struct recorder *recorder = recorder_open(call_log, RECORD_FAILURE, &error);
        server->special = server->general;
        sequence_specialise(runner, &server->special);
        outcome = recorder ? sequence_record(runner, &server->special, recorder)
                           : (struct plain_outcome){0};
        recorder_close(recorder);
        if (outcome.verdict != OUTCOME_WRONG)
            return false;
        sp_map_put(&server->recorded, sequence_hash(&server->general), true);
        sequence_describe(runner, &server->general, outcome.message, reduction);
        reduction->position_matters = server->special.width >= PLAIN_WIDTH;
    }
    sequence_conditions(&server->general, wrong_buffer, &reduction->conditions);
    reduction->plain = answer->failed = true;
    return true;
}

/* Leaves the calls up to the last failed check, and returns whether that was not the first. */
static bool cut_at_later_failure(struct call_list *list)
{
    size_t verdicts = 0, end = 0;
    for (size_t i = 0; i < list->count; i++) {
        verdicts += list->items[i].kind == ENTRY_VERDICT;
        end = list->items[i].kind == ENTRY_VERDICT ? i + 1 : end;
    }
    list->count = end;
    return verdicts > 1;
}

/* A context that is used again may hold what a bug needs, such as an earlier draw. Where that has
 * misled the search, it is made once more with a new context for every run. */
static bool reduce_as_sequence(struct record_server *server, const struct record_request *request,
                               const struct case_entry *entry, struct record_answer *answer)
{
    struct call_list list = {0};
    struct sp_error error;
    bool reduced = false,
         found = request->has_point || call_list_read(&list, request->call_log, &error);
    found &= request->goal != RECORD_LATER_FAILURES || cut_at_later_failure(&list);
    for (int fresh = 0; fresh < 2 && found && !reduced; fresh++) {
        server->runner.fresh = fresh;
        found = find_sequence(server, request, entry, &list);
        reduced = found && reduce_sequence(server, request->call_log, answer);
        /* The call log is no longer the case's. */
        answer->failed &= !found || reduced;
    }
    call_list_free(&list);
    return reduced;
}

static json_t *answer_request(struct record_server *server, const struct record_request *request)
{
    const struct case_entry *entry = catalog_find(server->catalog, request->name);
    struct record_answer answer = {0};
    struct sp_result result = {0};
    server->runner.deadline = sp_now() + request->milliseconds / 1000.0;
    if (entry && !request->has_point)
        record_case(server, request, entry, &result);
    bool later = request->goal == RECORD_LATER_FAILURES;
    bool failed = answer.failed = result.outcome == SP_FAIL && !later;
    if (entry && request->milliseconds && !session_is_lost(server->runner.session) &&
        (failed || later || request->has_point) &&
        !reduce_as_sequence(server, request, entry, &answer) && failed && !answer.failed) {
        sp_result_free(&result);
        record_case(server, request, entry, &result);
        answer = (struct record_answer){.failed = result.outcome == SP_FAIL};
    }
    answer.message = result.message;
    answer.lost = session_is_lost(server->runner.session);
    json_t *encoded = record_answer_to_json(&answer);
    reduction_free(&answer.reduction);
    sp_result_free(&result);
    return encoded;
}

static json_t *answer_play(struct session *session, struct sp_message *message)
{
    struct call_list list = call_list_from_bytes(message->payload, message->size);
    struct record_answer answer = {.failed = call_list_play(&list, session_target(session))};
    message->payload = NULL;
    call_list_free(&list);
    return record_answer_to_json(&answer);
}

void serve_record_requests(struct session *session, const struct catalog *catalog,
                           struct sp_channel *channel)
{
    struct record_server *server = sp_alloc(1, sizeof *server);
    struct sp_message message;
    server->catalog = catalog;
    server->runner = (struct plain_runner){.session = session, .channel = channel};
    while (sp_channel_receive(channel, &message)) {
        struct record_request request = record_request_from_json(message.header);
        sp_channel_send(channel,
                        message.size ? answer_play(session, &message)
                                     : answer_request(server, &request),
                        NULL, 0);
        sp_message_free(&message);
    }
    sp_map_free_pointers(&server->runner.outcomes, free);
    sp_map_free(&server->recorded);
    free(server);
}

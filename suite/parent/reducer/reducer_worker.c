#include "parent/reducer/reducer_worker.h"

#include "os/os.h"
#include "protocol/jobs.h"

#include <stdlib.h>
#include <unistd.h>

bool reducer_worker_open(struct reducer_worker *worker, const char *target)
{
    struct sp_error error;
    worker->call_log = sp_os_anonymous_file();
    return worker->call_log >= 0 && sp_spec_parse(&worker->spec, target, &error);
}

static void stop_process(struct reducer_worker *worker)
{
    sp_worker_stop(worker->process);
    worker->process = NULL;
}

void reducer_worker_close(struct reducer_worker *worker)
{
    stop_process(worker);
    sp_spec_free(&worker->spec);
    if (worker->call_log >= 0)
        close(worker->call_log);
}

void reducer_set_timeout(struct reducer_worker *worker, double seconds)
{
    if (seconds != worker->timeout)
        stop_process(worker);
    worker->timeout = seconds;
}

bool reducer_has_time(const struct reducer_worker *worker)
{
    return !worker->interrupted && sp_now() < worker->deadline;
}

/* Takes over the reference to `request`. The caller frees the reply. */
static enum sp_status ask(struct reducer_worker *worker, json_t *request, const void *payload,
                          size_t size, struct sp_message *reply)
{
    struct sp_event event = {.kind = SP_EVENT_ERROR};
    if (!worker->process) {
        json_t *job = job_to_json(&(struct job){.surface = worker->surface});
        worker->process =
            sp_worker_start(&worker->spec, ROLE_REDUCE, job, worker->timeout, &event.error);
        json_decref(job);
    }
    if (worker->process) {
        sp_worker_send(worker->process, request, payload, size);
        sp_worker_wait(&worker->process, 1, &event);
    } else {
        json_decref(request);
    }
    *reply = event.message;
    worker->interrupted |= event.kind == SP_EVENT_INTERRUPT;
    if (event.kind != SP_EVENT_MESSAGE)
        stop_process(worker);
    return event.kind == SP_EVENT_CRASH     ? SP_CRASH
           : event.kind == SP_EVENT_TIMEOUT ? SP_TIMEOUT
                                            : SP_PASS;
}

struct recorded_case reducer_record(struct reducer_worker *worker, struct record_request request)
{
    struct recorded_case recorded = {0};
    struct sp_message reply;
    struct sp_error error;
    char path[64];
    sp_os_descriptor_path(worker->call_log, path, sizeof path);
    request.call_log = path;
    if (ftruncate(worker->call_log, 0) != 0)
        return (struct recorded_case){.outcome = SP_PASS, .message = sp_copy_text("")};
    recorded.outcome = ask(worker, record_request_to_json(&request), NULL, 0, &reply);
    struct record_answer answer = record_answer_from_json(reply.header);
    if (answer.lost)
        stop_process(worker);
    recorded.outcome = answer.failed ? SP_FAIL : recorded.outcome;
    recorded.message = sp_copy_text(answer.message);
    recorded.reduction = answer.reduction;
    if (!answer.repeated && recorded.outcome != SP_PASS)
        call_list_read(&recorded.calls, path, &error);
    sp_message_free(&reply);
    return recorded;
}

void recorded_case_free(struct recorded_case *recorded)
{
    free(recorded->message);
    call_list_free(&recorded->calls);
    reduction_free(&recorded->reduction);
}

enum sp_status reducer_play(struct reducer_worker *worker, const struct call_list *list)
{
    struct sp_message reply;
    size_t size;
    void *bytes = call_list_to_bytes(list, &size);
    enum sp_status outcome = ask(worker, json_object(), bytes, size, &reply);
    struct record_answer answer = record_answer_from_json(reply.header);
    reduction_free(&answer.reduction);
    sp_message_free(&reply);
    free(bytes);
    return answer.failed ? SP_FAIL : outcome;
}

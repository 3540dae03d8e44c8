/* Writes a candidate beside the output, replays it, and decides whether it replaces the best. */
#include "parent/reduce/reduction.h"

#include "base/file.h"
#include "trace/writer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Waiting out the full time-out for each candidate that still hangs would use up the budget. */
enum { HANG_SECONDS = 3 };

/* Copies the calls from the best, or at first from the input, one at a time. */
static bool write_calls(const struct reduction *reduction, const struct call_list *calls,
                        struct sp_output *output, struct sp_error *error)
{
    const struct call_list *best = &reduction->best;
    const char *path = best->count ? reduction->output : reduction->job.path;
    struct trace *trace = trace_open(path, &reduction->job.options.limits, error);
    if (!trace)
        return false;
    struct trace_info source = trace_info(trace);
    struct trace_writer *writer = trace_writer_open(output->stream, &source);
    struct signature added = {"glClearStencil", 1, .names = (const char *[]){"s"}};
    size_t written = 0;
    const struct trace_call *call;
    for (size_t i = 0; written < calls->count && !sp_interrupted() && (call = trace_next(trace));
         i++) {
        size_t id = best->count ? best->items[i] : i + 1;
        if (calls->items[written] == ADDED_CALL && calls->items[written + 1] == id) {
            struct value value = {VALUE_UNSIGNED, .number = (uint64_t)reduction->added_clear_value};
            trace_writer_add(writer,
                             &(struct trace_call){0, call->thread, &added, .arguments = &value});
            written++;
        }
        if (id != calls->items[written])
            continue;
        trace_writer_add(writer, call);
        written++;
    }
    trace_writer_close(writer);
    bool flushed = fflush(output->stream) == 0 && !ferror(output->stream);
    int cause = errno;
    trace_close(trace);
    if (sp_interrupted())
        return sp_fail(error, SP_EXIT_FAILURES, "interrupted");
    if (!flushed)
        return sp_fail(error, SP_EXIT_USAGE, "cannot write %s: %s", output->path, strerror(cause));
    return written == calls->count ||
           sp_fail(error, SP_EXIT_USAGE, "%s has changed during the reduction", path);
}

static bool is_same_fault(const struct reduction *reduction, const struct trace_verdict *verdict,
                          const struct call_list *calls)
{
    /* Only a draw depends on all of the stencil state. */
    bool cause_counts = reduction->graph.fault_draws || verdict->kind >= FAULT_CRASH;
    return verdict->kind == reduction->original.kind && verdict->call < calls->count &&
           calls->items[verdict->call] == reduction->graph.fault &&
           (!cause_counts || strcmp(verdict->cause, reduction->original.cause) == 0);
}

/* Fills in `flaws`. Returns false if a call has one that it does not have in the best. */
static bool is_as_valid(const struct reduction *reduction, const struct job *job,
                        const struct call_list *calls, struct sp_map *flaws)
{
    struct sp_event event = {.kind = SP_EVENT_ERROR};
    json_t *object = job_to_json(job);
    struct sp_worker *worker =
        sp_worker_start(job->spec, VALIDITY_ROLE, object, (double)job->timeout, &event.error);
    json_decref(object);
    if (worker)
        sp_worker_wait(&worker, 1, &event);
    sp_worker_stop(worker);
    bool valid = event.kind == SP_EVENT_MESSAGE;
    const struct call_flaws *found = (const void *)event.message.payload;
    for (size_t i = 0; valid && i < event.message.size / sizeof *found; i++) {
        uint32_t call = found[i].call < calls->count ? calls->items[found[i].call] : 0;
        const struct sp_map_entry *known = sp_map_find(&reduction->flaws, call);
        valid = !reduction->best.count || (known && !(found[i].flaws & ~known->value));
        sp_map_put(flaws, call, found[i].flaws);
    }
    sp_message_free(&event.message);
    return valid;
}

/* Once one best has passed on the other driver, every later one must do as well there. */
static bool is_accepted_against(struct reduction *reduction, struct job job,
                                struct trace_verdict *verdict)
{
    struct sp_error error;
    job.spec = reduction->against;
    job.timeout = reduction->job.timeout;
    if (!job.spec)
        return true;
    if (!trace_verdict_get(verdict, &job, &error) && !reduction->best.count) {
        sp_error_set(&reduction->error, error.code, "--against: %s", error.message);
        reduction->end = REDUCTION_FAILED;
    }
    return verdict->text && (!passes_against(reduction) || verdict->status == SP_PASS ||
                             verdict->status == reduction->verdict_against.status);
}

struct judgement {
    struct trace_verdict verdict, against;
    struct sp_map flaws;
};

static bool is_accepted(struct reduction *reduction, char *path, const struct call_list *calls,
                        bool same_pixels, struct judgement *judgement)
{
    const struct trace_verdict *best = &reduction->verdict, *verdict = &judgement->verdict;
    struct sp_error ignored;
    struct job job = reduction->job;
    job.path = path;
    if (reduction->original.kind == FAULT_HANG && reduction->best.count &&
        job.timeout > HANG_SECONDS)
        job.timeout = HANG_SECONDS;
    if (!trace_verdict_get(&judgement->verdict, &job, &ignored) ||
        !is_same_fault(reduction, verdict, calls) ||
        (reduction->best.count && verdict->unchecked && !best->unchecked) ||
        (same_pixels && strcmp(verdict->pixels, best->pixels) != 0))
        return false;
    job.timeout = reduction->job.timeout;
    job.faulty_call = verdict->call;
    job.stop_at_fault = verdict->kind >= FAULT_CRASH;
    return is_as_valid(reduction, &job, calls, &judgement->flaws) &&
           is_accepted_against(reduction, job, &judgement->against);
}

/* Leaves the judgement of the former best in its place. */
static void adopt(struct reduction *reduction, const struct call_list *calls,
                  struct judgement *judgement)
{
    struct judgement former = {reduction->verdict, reduction->verdict_against, reduction->flaws};
    reduction->verdict = judgement->verdict;
    reduction->verdict_against = judgement->against;
    reduction->flaws = judgement->flaws;
    *judgement = former;
    reduction->best.count = 0;
    for (size_t i = 0; i < calls->count; i++)
        *SP_APPEND(&reduction->best) = calls->items[i];
}

bool candidate_try(struct reduction *reduction, const struct call_list *calls, bool same_pixels)
{
    struct sp_output output;
    struct judgement judgement = {0};
    reduction->candidates++;
    bool written = sp_output_open(&output, reduction->output, &reduction->error) &&
                   write_calls(reduction, calls, &output, &reduction->error);
    bool accepted =
        written && is_accepted(reduction, output.temporary, calls, same_pixels, &judgement);
    if (accepted)
        written = accepted = sp_output_commit(&output, &reduction->error);
    if (accepted)
        adopt(reduction, calls, &judgement);
    if (sp_interrupted())
        sp_error_set(&reduction->error, SP_EXIT_FAILURES, "interrupted");
    if (!written || sp_interrupted())
        reduction->end = REDUCTION_FAILED;
    sp_output_discard(&output);
    trace_verdict_free(&judgement.verdict);
    trace_verdict_free(&judgement.against);
    sp_map_free(&judgement.flaws);
    return accepted;
}

void candidate_confirm(struct reduction *reduction)
{
    struct trace_verdict verdict = {0};
    struct job job = reduction->job;
    job.path = sp_copy_text(reduction->output);
    if (!trace_verdict_get(&verdict, &job, &reduction->error)) {
        reduction->end = REDUCTION_FAILED;
    } else if (!is_same_fault(reduction, &verdict, &reduction->best)) {
        reduction->end = REDUCTION_FAILED;
        sp_error_set(&reduction->error, SP_EXIT_FAILURES,
                     "the reduced trace did not show the fault when it was verified again: %s",
                     reduction->original.kind == FAULT_HANG
                         ? "the call may be very slow rather than hang"
                         : "the fault may be intermittent");
    } else {
        trace_verdict_free(&reduction->verdict);
        reduction->verdict = verdict;
        verdict = (struct trace_verdict){0};
    }
    trace_verdict_free(&verdict);
    free(job.path);
}

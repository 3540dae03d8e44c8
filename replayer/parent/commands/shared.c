/* What the commands that read one plain replay share: starting it, and reporting how it ended. */
#include "parent/commands/commands.h"

#include "trace/reader.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

bool start_replay(struct stream *stream, const struct job *job)
{
    *stream = (struct stream){*job, .ending = SP_EVENT_ERROR};
    FILE *file = open_input(job->path, &stream->error);
    if (file)
        fclose(file);
    return file && stream_start(stream, job);
}

/* A trace need not use stencil, so `run` may print nothing unless --at gives call numbers. For the
 * commands that must write something, no checkpoint is always a failure. */
static int explain_no_checkpoint(const struct command_line *line, const struct stream *stream)
{
    struct sp_error error;
    uint64_t calls = stream->summary.counts.calls, last = when_last(&line->when);
    bool allowed = last == UINT64_MAX && stream->job.content == CONTENT_CHECKSUMS;
    if (last != UINT64_MAX && last >= calls)
        sp_error_set(&error, SP_EXIT_USAGE,
                     "--at %.60s gives no checkpoint: %s has %" PRIu64 " calls", line->at,
                     stream->job.path, calls);
    else
        sp_error_set(&error, allowed ? SP_EXIT_OK : SP_EXIT_FAILURES,
                     "--at %.60s gives no checkpoint: %s has no such call with stencil to read",
                     line->at, stream->job.path);
    return line->when.count > 0 ? sp_error_report(&error) : (int)error.code;
}

int report_damage(const struct damage *damage)
{
    struct sp_error error;
    sp_error_set(&error, SP_EXIT_USAGE, "%s", damage->message);
    return sp_error_report(&error);
}

/* How the replay went as far as it got. */
static int report_replay(const struct command_line *line, const struct stream *stream, size_t count,
                         const char *prefix)
{
    char *problems = NULL;
    problem_list_append_text(&problems, &stream->summary.problems, prefix);
    fflush(stdout);
    if (problems)
        fprintf(stderr, "%s\n", problems + 1);
    free(problems);
    if (stream->ending != SP_EVENT_FINISHED)
        return sp_error_report(&stream->error) ? (int)stream->error.code : SP_EXIT_FAILURES;
    enum severity worst = stream->summary.trust.worst;
    if (worst == SEVERITY_NOTE)
        return count > 0 || stream->damage.found ? SP_EXIT_OK : explain_no_checkpoint(line, stream);
    fprintf(stderr, "%s%sThe replay cannot be trusted, because of the errors above.\n", prefix,
            worst == SEVERITY_DRIVER_FAILURE ? "Crash: the driver failed. " : "");
    return SP_EXIT_FAILURES;
}

int finish_replay(const struct command_line *line, const struct stream *stream, size_t count,
                  const char *prefix)
{
    int status = report_replay(line, stream, count, prefix);
    if (!stream->damage.found)
        return status;
    status = report_damage(&stream->damage);
    fprintf(stderr, "%s%zu checkpoint%s read before call %" PRIu64 ".\n", prefix, count,
            count == 1 ? " was" : "s were", stream->damage.call);
    return status;
}

json_t *stream_to_json(const struct stream *stream)
{
    static const char *const by_severity[] = {"trusted", "untrusted", "Crash"};
    bool finished = stream->ending == SP_EVENT_FINISHED;
    const char *verdict = finished && !stream->damage.found
                              ? by_severity[stream->summary.trust.worst]
                          : stream->ending == SP_EVENT_CRASH     ? "Crash"
                          : stream->ending == SP_EVENT_TIMEOUT   ? "Timeout"
                          : stream->ending == SP_EVENT_INTERRUPT ? "interrupted"
                                                                 : "error";
    json_t *summary = replay_summary_to_json(&stream->summary);
    json_object_set_new(summary, "trace", sp_json_text(stream->job.path));
    json_object_set_new(summary, "verdict", json_string(verdict));
    damage_to_member(&stream->damage, summary);
    if (!finished || stream->damage.found) {
        json_object_set_new(summary, "trusted", json_false());
        json_object_set_new(
            summary, "error",
            sp_json_text(finished ? stream->damage.message : stream->error.message));
    }
    return summary;
}

bool may_replace(const char *path, struct sp_error *error)
{
    struct sp_error ignored;
    struct stat status;
    struct limits limits = limits_default();
    bool is_file = path && stat(path, &status) == 0 && S_ISREG(status.st_mode);
    struct trace *trace = is_file ? trace_open(path, &limits, &ignored) : NULL;
    bool is_trace = trace && trace_next(trace);
    trace_close(trace);
    return !is_trace ||
           sp_fail(error, SP_EXIT_USAGE, "%s is a trace; give the output another name", path);
}

void print_json(json_t *object)
{
    json_dumpf(object, stdout, JSON_INDENT(2));
    putchar('\n');
    json_decref(object);
}

#include "base/json.h"
#include "parent/commands/commands.h"

#include "protocol/when.h"
#include "trace/reader.h"

#include <stdlib.h>
#include <sys/stat.h>

bool replay_command_parse(struct replay_command *command, const struct sp_usage *usage, int argc,
                          char **argv, struct sp_error *error)
{
    char *at_help = sp_format("writes, frames, draws, none, or calls such as 12,100-200 (%s%s)",
                              command->at_word ? "default: " : "required",
                              command->at_word ? command->at_word : "");
    const struct sp_option common[] = {
        {"target", "SPEC", "the driver, with settings such as renderer=REGEX (default: system)",
         .text = &command->target},
        {"at", "WHEN", at_help, .text = &command->at_word},
        {"timeout", "SECONDS", "give up on a call that takes this long (default: 60)",
         .number = &command->timeout, .minimum = 1, .maximum = 1000000},
        {"json", NULL, "print the result as JSON", .flag = &command->json},
        {0},
    };
    struct sp_option replaying[REPLAY_OPTION_ROWS];
    replay_option_table(&command->words, replaying);
    struct sp_usage whole = *usage;
    size_t own = whole.tables[0] != NULL;
    whole.tables[own] = common;
    whole.tables[own + 1] = replaying;
    command->timeout = SP_DEFAULT_TIMEOUT;
    struct when when = {0};
    bool parsed = sp_options_parse(&whole, argc, argv, &command->traces, error) &&
                  sp_spec_parse(&command->spec, command->target, error) &&
                  replay_options_parse(&command->options, &command->words, error) &&
                  (command->at_word ||
                   sp_fail(error, SP_EXIT_USAGE,
                           "say which call with --at; `stencil-replay run TRACE` lists them")) &&
                  (command->at = when_expand(command->at_word, error)) &&
                  when_parse(&when, command->at, error);
    when_free(&when);
    free(at_help);
    return parsed;
}

void replay_command_free(struct replay_command *command)
{
    sp_strings_free(&command->words.limits);
    sp_strings_free(&command->traces);
    sp_spec_free(&command->spec);
    free(command->at);
}

struct stream_request replay_command_request(const struct replay_command *command, const char *path,
                                             enum stream_content content)
{
    return (struct stream_request){.path = path,
                                   .at = command->at,
                                   .spec = &command->spec,
                                   .options = &command->options,
                                   .timeout = (double)command->timeout,
                                   .content = content};
}

static const char *verdict_of(const struct stream *stream)
{
    if (stream->ending == SP_EVENT_FINISHED)
        return stream->summary.trust.worst == SEVERITY_NOTE             ? "trusted"
               : stream->summary.trust.worst == SEVERITY_DRIVER_FAILURE ? "Crash"
                                                                        : "untrusted";
    return stream->ending == SP_EVENT_CRASH       ? "Crash"
           : stream->ending == SP_EVENT_TIMEOUT   ? "Timeout"
           : stream->ending == SP_EVENT_INTERRUPT ? "interrupted"
                                                  : "error";
}

int replay_command_conclude(const struct stream *stream, const char *prefix)
{
    fflush(stdout);
    stream_print_problems(stream, prefix);
    if (stream->ending != SP_EVENT_FINISHED) {
        int status = sp_error_report(&stream->error);
        return status == SP_EXIT_OK ? SP_EXIT_FAILURES : status;
    }
    if (stream->summary.trust.worst == SEVERITY_NOTE)
        return SP_EXIT_OK;
    fprintf(stderr, "%s%sThe replay cannot be trusted, for the errors above.\n", prefix,
            stream->summary.trust.worst == SEVERITY_DRIVER_FAILURE
                ? "Crash: the driver broke down. "
                : "");
    return SP_EXIT_FAILURES;
}

/* A trace need not use stencil, but calls that were asked for by number must give something. */
int replay_command_explain_nothing(const struct replay_command *command,
                                   const struct stream *stream)
{
    struct when when;
    struct sp_error error;
    uint64_t calls = stream->summary.counts.calls;
    bool wanted = when_parse(&when, command->at, &error) && when.count > 0;
    bool numbered = when_last(&when) != UINT64_MAX;
    bool beyond = numbered && when_last(&when) >= calls;
    when_free(&when);
    if (beyond)
        sp_error_set(&error, SP_EXIT_USAGE, "--at %.60s gives no checkpoint: %s has %lld calls",
                     command->at_word, stream->path, (long long)calls);
    else
        sp_error_set(&error, numbered ? SP_EXIT_FAILURES : SP_EXIT_OK,
                     "--at %.60s gives no checkpoint: %s has no such call with stencil to read",
                     command->at_word, stream->path);
    return wanted ? sp_error_report(&error) : SP_EXIT_OK;
}

json_t *replay_command_summary(const struct stream *stream)
{
    json_t *summary = replay_summary_to_json(&stream->summary);
    json_object_set_new(summary, "trace", sp_json_text(stream->path));
    json_object_set_new(summary, "verdict", json_string(verdict_of(stream)));
    if (stream->ending != SP_EVENT_FINISHED) {
        json_object_set_new(summary, "trusted", json_false());
        json_object_set_new(summary, "error", sp_json_text(stream->error.message));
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

#include "base/json.h"
#include "parent/commands/commands.h"

#include "base/file.h"
#include "base/text.h"
#include "recording/pairs.h"
#include "recording/recording.h"
#include "trace/fingerprint.h"

#include <stdlib.h>
#include <string.h>

static struct recording_writer *start_file(const struct replay_command *command,
                                           const struct pair *pair, const struct stream *stream,
                                           struct sp_error *error)
{
    char file[FINGERPRINT_SIZE], content[FINGERPRINT_SIZE];
    const char *slash = strrchr(pair->recording, '/');
    char *folder = sp_format("%.*s", slash ? (int)(slash - pair->recording) : 0, pair->recording);
    bool ready = fingerprint_file(pair->trace, file, error) &&
                 fingerprint_content(pair->trace, &command->options.limits, content, error) &&
                 (!*folder || sp_file_make_folders(folder, error));
    free(folder);
    if (!ready)
        return NULL;
    json_t *options = replay_options_to_json(&command->options);
    struct sp_identity driver = stream->summary.driver;
    /* These would make two recordings of the same thing differ. */
    json_object_del(options, "limits");
    driver.library = NULL;
    json_t *header = json_pack("{s{ss ss ss} so so so}", "trace", "name", pair->name, "file", file,
                               "content", content, "driver", sp_identity_to_json(&driver), "at",
                               sp_json_text(command->at), "options", options);
    struct recording_writer *writer = recording_create(pair->recording, header, error);
    json_decref(header);
    return writer;
}

static void announce(const struct pair *pair, const struct stream *stream, size_t count, int status,
                     json_t *results)
{
    char *path = sp_text_line(pair->recording);
    if (results) {
        json_t *result = replay_command_summary(stream);
        json_object_set_new(result, "recording", status ? json_null() : json_string(path));
        json_object_set_new(result, "checkpoints", json_integer((json_int_t)count));
        json_array_append_new(results, result);
    } else if (status == SP_EXIT_OK) {
        printf("%s: %zu checkpoint%s\n", path, count, count == 1 ? "" : "s");
    }
    if (status != SP_EXIT_OK)
        fprintf(stderr, "%s was not written.\n", path);
    free(path);
}

static int record_one(const struct replay_command *command, const struct pair *pair,
                      const char *prefix, json_t *results, bool *interrupted)
{
    struct stream stream;
    struct sp_error error;
    struct stream_request request = replay_command_request(command, pair->trace, STREAM_PIXELS);
    struct recording_writer *writer = NULL;
    size_t count = 0;
    request.prove_drawing = true;
    bool sound = stream_start(&stream, &request, &error) && may_replace(pair->recording, &error);
    for (; sound && stream_next(&stream); count++) {
        writer = writer ? writer : start_file(command, pair, &stream, &error);
        sound = writer &&
                recording_add(writer, stream.checkpoint.call, &stream.checkpoint.image, &error);
    }
    if (!sound) {
        stream.ending = SP_EVENT_ERROR;
        stream.error = error;
    }
    int status = replay_command_conclude(&stream, prefix);
    if (status == SP_EXIT_OK && !writer) {
        status = replay_command_explain_nothing(command, &stream);
        status = status ? status : SP_EXIT_FAILURES;
    }
    if (status != SP_EXIT_OK)
        recording_discard(writer);
    else if (!recording_commit(writer, &error))
        status = sp_error_report(&error);
    announce(pair, &stream, count, status, results);
    *interrupted = stream.ending == SP_EVENT_INTERRUPT;
    stream_stop(&stream);
    return status;
}

static int record_all(const struct replay_command *command, const struct pairs *pairs)
{
    json_t *results = command->json ? json_array() : NULL;
    int worst = SP_EXIT_OK;
    bool interrupted = false;
    for (size_t i = 0; i < pairs->count && !interrupted; i++) {
        char *prefix =
            pairs->count > 1 ? sp_format("%s: ", pairs->items[i].name) : sp_copy_text("");
        int status = record_one(command, &pairs->items[i], prefix, results, &interrupted);
        worst = status > worst ? status : worst;
        free(prefix);
    }
    if (results)
        print_json(json_pack("{so}", "results", results));
    return worst;
}

int command_record(int argc, char **argv)
{
    const char *output = NULL;
    const struct sp_option options[] = {
        {"output", "PATH", "the recording, or a folder for many (default: beside each trace)",
         .text = &output, .letter = 'o'},
        {0},
    };
    const struct sp_usage usage = {
        .synopsis = "stencil-replay record TRACE|FOLDER... [-o PATH] [options]",
        .about = "Replays each trace, and stores the stencil at its checkpoints for `check`.\n"
                 "A recording that is there already is replaced, but only by a sound one.",
        .min_operands = 1,
        .max_operands = SIZE_MAX,
        .tables = {options},
    };
    struct replay_command command = {.at_word = "writes,frames"};
    struct pairs pairs = {0};
    struct sp_error error;
    int status = replay_command_parse(&command, &usage, argc, argv, &error) &&
                         pairs_find(&pairs, &command.traces, output, &error)
                     ? record_all(&command, &pairs)
                     : sp_error_report(&error);
    pairs_free(&pairs);
    replay_command_free(&command);
    return status;
}

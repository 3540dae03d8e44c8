/* `record`: stores the stencil buffer at each checkpoint of each trace. */
#include "parent/commands/commands.h"

#include "base/file.h"
#include "base/text.h"
#include "protocol/recording_header.h"
#include "recording/recording.h"
#include "trace/fingerprint.h"

#include <stdlib.h>
#include <string.h>

static struct recording_writer *start_file(const struct pair *pair, const struct stream *stream,
                                           struct sp_error *error)
{
    char file[FINGERPRINT_SIZE], content[FINGERPRINT_SIZE];
    const char *slash = strrchr(pair->recording, '/');
    char *folder = sp_format("%.*s", slash ? (int)(slash - pair->recording) : 0, pair->recording);
    bool ready = fingerprint_file(pair->trace, file, error) &&
                 fingerprint_content(pair->trace, &stream->job.options.limits, content, error) &&
                 (!*folder || sp_file_make_folders(folder, error));
    free(folder);
    if (!ready)
        return NULL;
    json_t *header = recording_header_to_json((struct recording_header){
        pair->name, file, content, stream->summary.driver, stream->job.at, stream->job.options});
    struct recording_writer *writer = recording_create(pair->recording, header, error);
    json_decref(header);
    return writer;
}

/* A replay stops after the last call that --at names, and so could miss damage further on. */
static bool is_sound(const struct job *job, struct sp_error *error)
{
    struct damage damage = damage_find(job->path, &job->options.limits, NULL);
    return !damage.found || sp_fail(error, SP_EXIT_USAGE, "%s", damage.message);
}

static void announce(const struct pair *pair, const struct stream *stream, size_t count, int status,
                     json_t *results)
{
    char *path = sp_text_line(pair->recording);
    if (results) {
        json_t *result = stream_to_json(stream);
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

static int record_one(struct command_line *line, const struct pair *pair, json_t *results,
                      bool *interrupted)
{
    struct stream stream;
    struct sp_error error;
    struct recording_writer *writer = NULL;
    size_t count = 0;
    line->job.path = pair->trace;
    bool ok = start_replay(&stream, &line->job) && may_replace(pair->recording, &stream.error) &&
              is_sound(&line->job, &stream.error);
    for (; ok && stream_next(&stream); count++) {
        writer = writer ? writer : start_file(pair, &stream, &stream.error);
        ok = writer &&
             recording_add(writer, stream.checkpoint.call, &stream.checkpoint.image, &stream.error);
    }
    if (!ok)
        stream.ending = SP_EVENT_ERROR;
    char *prefix = line->pairs.count > 1 ? sp_format("%s: ", pair->name) : sp_copy_text("");
    int status = finish_replay(line, &stream, count, prefix);
    free(prefix);
    if (status != SP_EXIT_OK)
        recording_discard(writer);
    else if (!recording_commit(writer, &error))
        status = sp_error_report(&error);
    announce(pair, &stream, count, status, results);
    *interrupted = stream.ending == SP_EVENT_INTERRUPT;
    stream_stop(&stream);
    return status;
}

int command_record(struct command_line *line)
{
    line->job.content = CONTENT_STENCIL;
    line->job.slices = EVERY_SLICE;
    line->job.test_drawing = line->job.options.for_verdict = true;
    json_t *results = line->run.json ? json_array() : NULL;
    int worst = SP_EXIT_OK;
    bool interrupted = false;
    for (size_t i = 0; i < line->pairs.count && !interrupted; i++) {
        int status = record_one(line, &line->pairs.items[i], results, &interrupted);
        worst = status > worst ? status : worst;
    }
    if (results)
        print_json(json_pack("{so}", "results", results));
    return worst;
}

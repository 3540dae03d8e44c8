#include "protocol/job.h"

#include "process/parent.h"

#include <stdlib.h>
#include <string.h>

#define FIELD(member) SP_FIELD(struct job, member)
static const struct sp_field job_fields[] = {FIELD(timeout),
                                             FIELD(content),
                                             FIELD(details),
                                             FIELD(test_drawing),
                                             FIELD(watching),
                                             FIELD(watch.storage),
                                             FIELD(watch.first),
                                             FIELD(watch.end),
                                             FIELD(watch.every_call),
                                             FIELD(slices.every_sample),
                                             FIELD(slices.every_layer),
                                             FIELD(slices.layer),
                                             FIELD(one_sample),
                                             FIELD(sample),
                                             FIELD(faulty_call),
                                             FIELD(stop_at_fault),
                                             {0}};

const struct sp_field task_count_fields[] = {
    SP_FIELD(struct task_counts, checkpoints), SP_FIELD(struct task_counts, wrong), {0}};

/* Text fields would escape some bytes of `path` and `at`. A path need not even be UTF-8. */
json_t *job_to_json(const struct job *job)
{
    json_t *object = sp_json_encode(job_fields, job), *path = json_array();
    for (const char *byte = job->path; *byte; byte++)
        json_array_append_new(path, json_integer((unsigned char)*byte));
    json_object_update_new(object, json_pack("{so ss*}", "path", path, "at", job->at));
    json_object_update_new(object, replay_options_to_json(&job->options));
    return object;
}

struct job job_from_json(const json_t *object, const struct sp_spec *spec,
                         struct sp_channel *channel)
{
    const json_t *path = json_object_get(object, "path");
    struct job job = {sp_alloc(json_array_size(path) + 1, 1), spec,
                      replay_options_from_json(object), .channel = channel,
                      .at = sp_json_get_text(object, "at")};
    for (size_t i = 0; i < json_array_size(path); i++)
        job.path[i] = (char)json_integer_value(json_array_get(path, i));
    sp_json_decode(job_fields, object, &job);
    job.timeout = job.timeout ? job.timeout : SP_DEFAULT_TIMEOUT;
    return job;
}

json_t *batch_settings_to_json(const struct job *job, const char *role)
{
    json_t *settings = replay_options_to_json(&job->options);
    json_object_update_new(
        settings, json_pack("{ss sI}", "command", role, "timeout", (json_int_t)job->timeout));
    return settings;
}

const char *batch_settings_role(const json_t *settings)
{
    return sp_json_get_text(settings, "command");
}

char *task_argument_encode(const struct pair *pair)
{
    return sp_format("%zu:%s%s", strlen(pair->trace), pair->trace, pair->recording);
}

void task_argument_decode(struct job *job, const char *argument)
{
    char *colon;
    size_t length = strtoul(argument, &colon, 10);
    free(job->path);
    job->path = sp_format("%.*s", (int)length, colon + 1);
    job->recording = colon + 1 + length;
}

/* The worker's side of a run. The rest of this folder runs in the parent. */
#include "base/json.h"
#include "run/run.h"

void sp_run_serve(struct sp_channel *channel, json_t *driver,
                  bool (*run)(void *user, const char *argument, struct sp_result *result),
                  void *user)
{
    struct sp_message task;
    bool going = sp_channel_send(channel, driver ? driver : json_object(), NULL, 0);
    while (going && sp_channel_receive(channel, &task)) {
        struct sp_result result = {.name = sp_copy_text(sp_json_get_text(task.header, "name"))};
        sp_result_set(&result, SP_MISSING, "the task ended without an outcome");
        sp_channel_progress(channel, 0, 0);
        bool reusable = run(user, (const char *)task.payload, &result);
        json_t *answer = sp_result_to_json(&result);
        json_object_set_new(answer, "reusable", json_boolean(reusable));
        sp_result_free(&result);
        sp_message_free(&task);
        going = sp_channel_send(channel, answer, NULL, 0) && reusable;
    }
}

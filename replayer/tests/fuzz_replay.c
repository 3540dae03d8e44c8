/* Any bytes as a trace, replayed on the reference driver. That is built with the sanitizers too, so
 * they see it read or write beyond what the replayer gives it. */
#include "fuzz_input.h"
#include "fuzz_main.h"
#include "worker/checkpoints/reader.h"
#include "worker/loop/loop.h"

#include <stdlib.h>

static void take(void *user, struct replay *replay, const struct replay_call *call,
                 const struct framebuffer *framebuffer, const struct sp_image *image)
{
    unsigned *taken = user;
    (void)framebuffer;
    free(describe_call_state(replay, call, image->bits));
    if (++*taken > 50)
        replay_stop(replay, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* Loading the driver takes longer than most inputs do, so they share it. */
    static struct sp_spec spec;
    static struct sp_target *target;
    struct sp_error error;
    if (!target && sp_spec_parse(&spec, REFERENCE_DRIVER, &error))
        target = sp_target_open(&spec, &error);
    unsigned taken = 0;
    struct checkpoint_reader reader = {.take = take, .user = &taken};
    if (!target || !when_parse(&reader.when, "0-5000/writes,0-5000/frames", &error))
        abort();
    struct replay_options options = replay_options_from_json(NULL);
    options.limits = fuzz_limits();
    FILE *file = fuzz_trace_file(data, size);
    char *path = sp_format("/proc/self/fd/%d", fileno(file));
    struct replay *replay = replay_open(path, &options, &spec, target, NULL, &error);
    if (replay) {
        struct replay_observer observer = reader_observer(&reader);
        replay_run(replay, &observer, &error);
        json_decref(replay_summary_to_json(replay_summary(replay)));
    }
    replay_close(replay);
    free(path);
    fclose(file);
    reader_free(&reader);
    return 0;
}

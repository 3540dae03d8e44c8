/* Any text as the value of each of the replayer's own options. */
#include "fuzz_main.h"
#include "protocol/options.h"
#include "protocol/when.h"

#include <stdlib.h>
#include <string.h>

static bool are_equal(const struct replay_options *a, const struct replay_options *b)
{
    return a->width == b->width && a->height == b->height && a->samples == b->samples &&
           a->stencil_bits == b->stencil_bits && a->for_verdict == b->for_verdict &&
           memcmp(&a->limits, &b->limits, sizeof a->limits) == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = sp_alloc(size + 1, 1);
    struct sp_error error;
    struct when when;
    if (size > 0)
        memcpy(text, data, size);
    if (when_parse(&when, text, &error) && when_last(&when) != UINT64_MAX &&
        when_includes(&when, when_last(&when) + 1, ~0U))
        abort();
    when_free(&when);

    const struct replay_arguments choices[] = {
        {.size = text}, {.samples = text}, {.stencil_bits = text}, {.limits = {&text, 1, 1}}};
    for (size_t i = 0; i < SP_COUNT(choices); i++) {
        struct replay_options options;
        if (!replay_options_parse(&options, &choices[i], &error))
            continue;
        /* What is accepted reaches the worker unchanged. */
        json_t *job = replay_options_to_json(&options);
        struct replay_options received = replay_options_from_json(job);
        if (!are_equal(&options, &received))
            abort();
        json_decref(job);
    }
    free(text);
    return 0;
}

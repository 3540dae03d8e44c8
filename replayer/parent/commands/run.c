#include "parent/commands/commands.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdlib.h>

/* JSON is written as it comes too, so that memory does not grow with the trace. */
static void print_checkpoint(const struct stream_checkpoint *checkpoint, bool json, size_t index)
{
    const struct sp_image *image = &checkpoint->image;
    char crc[9], *function = sp_text_line(checkpoint->function);
    snprintf(crc, sizeof crc, "%08" PRIx32, checkpoint->crc);
    if (json) {
        json_t *object =
            json_pack("{sI ss si si ss sI sI si si ss}", "call", (json_int_t)checkpoint->call,
                      "function", function, "width", image->width, "height", image->height, "crc32",
                      crc, "nonzero", (json_int_t)checkpoint->nonzero, "frame",
                      (json_int_t)checkpoint->frame, "bits", image->bits, "samples",
                      checkpoint->samples, "surface", checkpoint->window ? "window" : "fbo");
        fputs(index ? ",\n    " : "\n    ", stdout);
        json_dumpf(object, stdout, 0);
        json_decref(object);
    } else {
        printf("%" PRIu64 "\t%s\t%d\t%d\t%s\t%zu\n", checkpoint->call, function, image->width,
               image->height, crc, checkpoint->nonzero);
    }
    free(function);
}

static void print_summary(const struct stream *stream)
{
    json_t *summary = replay_command_summary(stream);
    char *text = json_dumps(summary, JSON_INDENT(2));
    printf("\n  ]%s%s\n", text ? "," : "", text ? text + 1 : "}");
    free(text);
    json_decref(summary);
}

static int run(const struct replay_command *command)
{
    struct stream stream;
    struct sp_error error;
    struct stream_request request =
        replay_command_request(command, command->traces.items[0], STREAM_CHECKSUMS);
    if (!stream_start(&stream, &request, &error)) {
        stream_stop(&stream);
        return sp_error_report(&error);
    }
    size_t count = 0;
    if (command->json)
        fputs("{\n  \"checkpoints\": [", stdout);
    while (!ferror(stdout) && stream_next(&stream))
        print_checkpoint(&stream.checkpoint, command->json, count++);
    if (command->json)
        print_summary(&stream);
    int status = ferror(stdout) ? SP_EXIT_FAILURES : replay_command_conclude(&stream, "");
    if (status == SP_EXIT_OK && count == 0)
        status = replay_command_explain_nothing(command, &stream);
    stream_stop(&stream);
    return status;
}

int command_run(int argc, char **argv)
{
    static const struct sp_usage usage = {
        .synopsis = "stencil-replay run TRACE [options]",
        .about = "Replays a trace, and prints a line for each checkpoint:\n"
                 "call, function, width, height, CRC-32 of the stencil, pixels that are not 0.",
        .min_operands = 1,
        .max_operands = 1,
    };
    struct replay_command command = {.at_word = "writes"};
    struct sp_error error;
    int status = replay_command_parse(&command, &usage, argc, argv, &error)
                     ? run(&command)
                     : sp_error_report(&error);
    replay_command_free(&command);
    return status;
}

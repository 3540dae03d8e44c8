/* `run`: prints a checksum for each checkpoint. */
#include "parent/commands/commands.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdlib.h>

/* JSON too is printed one checkpoint at a time, so that memory does not grow with the trace. */
static void print_checkpoint(const struct checkpoint *checkpoint, bool json, size_t index)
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
        printf("%" PRIu64 "\t%s\t%d\t%d\t%s\t%" PRIu64 "\n", checkpoint->call, function,
               image->width, image->height, crc, checkpoint->nonzero);
    }
    free(function);
}

static void print_summary(const struct stream *stream)
{
    json_t *summary = stream_to_json(stream);
    char *text = json_dumps(summary, JSON_INDENT(2));
    printf("\n  ]%s%s\n", text ? "," : "", text ? text + 1 : "}");
    free(text);
    json_decref(summary);
}

int command_run(struct command_line *line)
{
    struct stream stream;
    size_t count = 0;
    bool json = start_replay(&stream, &line->job) && line->run.json;
    if (json)
        fputs("{\n  \"checkpoints\": [", stdout);
    while (!ferror(stdout) && stream_next(&stream))
        print_checkpoint(&stream.checkpoint, json, count++);
    if (json)
        print_summary(&stream);
    int status = ferror(stdout) ? SP_EXIT_FAILURES : finish_replay(line, &stream, count, "");
    stream_stop(&stream);
    return status;
}

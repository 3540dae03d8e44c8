#include "worker/roles/old_recording.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>

bool old_window_matches(const struct sp_image *recorded, const struct sp_image *actual)
{
    for (int y = 0; y < actual->height; y++) {
        for (int x = 0; x < actual->width; x++) {
            bool inside = x < recorded->width && y < recorded->height;
            if (sp_image_get(actual, (size_t)y * actual->width + x) !=
                (inside ? sp_image_get(recorded, (size_t)y * recorded->width + x) : 0))
                return false;
        }
    }
    return recorded->bits == actual->bits;
}

static void append_argument(char **command, const char *option, const char *value)
{
    char *quoted = sp_text_shell(value);
    sp_text_append(command, " %s%s", option, quoted);
    free(quoted);
}

char *old_recording_command(const struct job *job, const struct recording_header *header)
{
    const struct replay_options *options = &header->options;
    char *command = sp_copy_text("stencil-replay record");
    append_argument(&command, "", job->path);
    append_argument(&command, "-o ", job->recording);
    append_argument(&command, "--target ", job->spec->text);
    append_argument(&command, "--at ", header->at);
    if (options->width)
        sp_text_append(&command, " --size %dx%d", options->width, options->height);
    if (options->samples >= 0)
        sp_text_append(&command, " --samples %d", options->samples);
    if (options->stencil_bits >= 0)
        sp_text_append(&command, " --stencil-bits %d", options->stencil_bits);
    return command;
}

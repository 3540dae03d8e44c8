/* `dump`: writes the buffer at one checkpoint to a file or stdout, or those at many to a folder. */
#include "parent/commands/commands.h"

#include "base/file.h"
#include "report/picture.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum format { FORMAT_TEXT, FORMAT_RAW, FORMAT_PNG, FORMAT_PPM, FORMAT_COUNT };

static const struct {
    const char *name, *suffix;
} formats[FORMAT_COUNT] = {{"text", ".txt"}, {"raw", ".raw"}, {"png", ".png"}, {"ppm", ".ppm"}};

struct dump {
    const char *output;
    enum format format;
    bool to_folder;
    json_t *listed; /* for --json */
};

static bool choose_format(struct dump *dump, const char *name, struct sp_error *error)
{
    const char *suffix = dump->output ? strrchr(dump->output, '.') : NULL;
    dump->to_folder = dump->output && path_is_folder(dump->output);
    dump->format = dump->to_folder ? FORMAT_PNG : dump->output ? FORMAT_RAW : FORMAT_TEXT;
    bool known = !name;
    for (int format = 0; format < FORMAT_COUNT; format++) {
        if (name ? strcasecmp(name, formats[format].name) == 0
                 : suffix && strcasecmp(suffix, formats[format].suffix) == 0) {
            dump->format = format;
            known = true;
        }
    }
    if (!known)
        return sp_fail(error, SP_EXIT_USAGE, "--format %s: give png, raw, text or ppm", name);
    if (dump->format == FORMAT_PNG && !dump->output)
        return sp_fail(error, SP_EXIT_USAGE, "name a file for the PNG with -o");
    return !dump->to_folder || sp_file_make_folders(dump->output, error);
}

/* All formats have the top row first. */
static void write_values(FILE *out, enum format format, const struct sp_image *image)
{
    if (format == FORMAT_PPM)
        fprintf(out, "P6\n%d %d\n255\n", image->width / 3, image->height);
    for (int y = image->height - 1; y >= 0; y--) {
        for (int x = 0; x < image->width; x++) {
            unsigned value = sp_image_get(image, (size_t)y * image->width + x);
            if (format == FORMAT_TEXT) {
                fprintf(out, "%u%c", value, x + 1 < image->width ? ' ' : '\n');
                continue;
            }
            putc_unlocked((int)(value & 0xff), out);
            if (image->bits > 8)
                putc_unlocked((int)(value >> 8), out);
        }
    }
}

static json_t *rows_to_json(const struct sp_image *image)
{
    json_t *rows = json_array();
    for (int y = image->height - 1; y >= 0; y--) {
        json_t *row = json_array();
        for (int x = 0; x < image->width; x++)
            json_array_append_new(row,
                                  json_integer(sp_image_get(image, (size_t)y * image->width + x)));
        json_array_append_new(rows, row);
    }
    return rows;
}

static bool save(const struct dump *dump, const struct checkpoint *checkpoint,
                 struct sp_error *error)
{
    const struct sp_image *image = &checkpoint->image;
    uint64_t call = checkpoint->call;
    char *path = dump->to_folder ? sp_format("%s/%010" PRIu64 "%s", dump->output, call,
                                             formats[dump->format].suffix)
                 : dump->output  ? sp_copy_text(dump->output)
                                 : NULL;
    struct sp_output output;
    bool saved = true;
    if (dump->format == FORMAT_PNG) {
        saved = sp_picture_write(path, image, error);
    } else if (path && (saved = sp_output_open(&output, path, error))) {
        write_values(output.stream, dump->format, image);
        saved = sp_output_commit(&output, error);
    } else if (!path && !dump->listed) {
        write_values(stdout, dump->format, image);
    }
    if (saved && dump->listed)
        json_array_append_new(
            dump->listed, json_pack("{sI sI ss si si si so}", "call", (json_int_t)call, "frame",
                                    (json_int_t)checkpoint->frame, "surface",
                                    checkpoint->window ? "window" : "fbo", "width",
                                    image->width / (dump->format == FORMAT_PPM ? 3 : 1), "height",
                                    image->height, "bits", image->bits, path ? "file" : "rows",
                                    path ? sp_json_text(path) : rows_to_json(image)));
    free(path);
    return saved;
}

/* A single file takes one checkpoint, which is held back until it is known to be the only one. */
static bool save_all(const struct dump *dump, struct stream *stream, size_t *count,
                     struct sp_error *error)
{
    const struct checkpoint *checkpoint = &stream->checkpoint;
    struct checkpoint only = {0};
    bool saved = true;
    for (; saved && stream_next(stream); ++*count) {
        if (dump->to_folder) {
            saved = save(dump, checkpoint, error);
        } else if (*count > 0) {
            saved = sp_fail(error, SP_EXIT_USAGE,
                            "--at gives more than one checkpoint; name one "
                            "call, or a folder for them all with -o FOLDER/");
        } else {
            only = (struct checkpoint){checkpoint->call, checkpoint->frame,
                                       .window = checkpoint->window};
            saved = sp_image_copy(&only.image, &checkpoint->image) ||
                    sp_fail(error, SP_EXIT_USAGE, "there is not enough memory for the checkpoint");
        }
    }
    saved = saved && (!only.image.pixels || save(dump, &only, error));
    sp_image_free(&only.image);
    return saved;
}

static bool choose_slice(struct command_line *line, enum format format, struct sp_error *error)
{
    struct job *job = &line->job;
    job->one_sample = job->slices.every_sample = line->sample != NOT_CHOSEN;
    job->sample = job->one_sample ? (int)line->sample : 0;
    job->slices.layer = line->layer != NOT_CHOSEN ? (int)line->layer : 0;
    return format != FORMAT_PPM || (!job->one_sample && line->layer == NOT_CHOSEN) ||
           sp_fail(error, SP_EXIT_USAGE,
                   "--sample and --layer are for stencil, and the format ppm is for colour");
}

int command_dump(struct command_line *line)
{
    struct dump dump = {.output = line->output};
    struct sp_error error;
    if (!choose_format(&dump, line->format, &error) || !choose_slice(line, dump.format, &error) ||
        !may_replace(dump.output, &error))
        return sp_error_report(&error);
    struct stream stream;
    size_t count = 0;
    line->job.content = dump.format == FORMAT_PPM ? CONTENT_COLOUR : CONTENT_STENCIL;
    dump.listed = line->run.json ? json_array() : NULL;
    if (!start_replay(&stream, &line->job) || !save_all(&dump, &stream, &count, &stream.error))
        stream.ending = SP_EVENT_ERROR;
    if (dump.listed) {
        json_t *summary = stream_to_json(&stream);
        json_object_set_new(summary, "checkpoints", dump.listed);
        print_json(summary);
    }
    int status = finish_replay(line, &stream, count, "");
    stream_stop(&stream);
    return status;
}

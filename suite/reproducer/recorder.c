#include "reproducer/recorder.h"

#include "base/memory.h"
#include "reproducer/statement.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_RECORDED_WINDOWS = 32 };

struct recorder {
    FILE *journal;
    bool hidden, ended;
    struct client_state client;
    struct object_names objects;
    const struct sp_surface *windows[MAX_RECORDED_WINDOWS];
    int window_count;

    struct mark last_call;
    struct output output; /* of the last call that had one */
    bool output_is_error, output_is_new;
    int64_t value;      /* the first item of that output */
    unsigned unchecked; /* outputs since the last check */
};

struct recorder *recorder_open(const char *path, struct sp_error *error)
{
    FILE *journal = fopen(path, "r+e");
    if (!journal) {
        sp_error_set(error, SP_EXIT_USAGE, "cannot write %s: %s", path, strerror(errno));
        return NULL;
    }
    struct recorder *recorder = sp_alloc(1, sizeof *recorder);
    recorder->journal = journal;
    recorder->client = client_state_initial();
    return recorder;
}

void recorder_close(struct recorder *recorder)
{
    if (!recorder)
        return;
    fclose(recorder->journal);
    free(recorder->objects.items);
    free(recorder);
}

static bool recording(const struct recorder *recorder)
{
    return recorder && !recorder->hidden && !recorder->ended;
}

static void end_line(struct recorder *recorder)
{
    fputc('\n', recorder->journal);
    fflush(recorder->journal);
}

/* How many vertices a draw takes from the arrays. */
static size_t vertices_drawn(const struct call *call)
{
    if (call->function == SP_GL_DrawArrays || call->function == SP_GL_DrawArraysInstanced)
        return (size_t)(call->arguments[1].integer + call->arguments[2].integer);
    if (call->function != SP_GL_DrawElements || !call->arguments[3].pointer)
        return 0;
    size_t count = 0;
    const void *indices = call->arguments[3].pointer;
    for (int64_t i = 0; i < call->arguments[1].integer; i++) {
        int64_t type = call->arguments[2].integer;
        size_t index = type == GL_UNSIGNED_BYTE    ? ((const uint8_t *)indices)[i]
                       : type == GL_UNSIGNED_SHORT ? ((const uint16_t *)indices)[i]
                                                   : ((const uint32_t *)indices)[i];
        count = index >= count ? index + 1 : count;
    }
    return count;
}

void recorder_before(struct recorder *recorder, const struct call *call, bool by_harness)
{
    FILE *journal = recorder->journal;
    char tag = by_harness ? JOURNAL_HARNESS : JOURNAL_CASE;
    client_state_follow(&recorder->client, call);
    recorder->output_is_new = false;
    /* An array in client memory is written down at each draw, when its length is known. */
    bool gives_array =
        call->function == SP_GL_VertexPointer || call->function == SP_GL_VertexAttribPointer;
    if (!recording(recorder) || (gives_array && recorder->client.positions))
        return;
    recorder->last_call = recorder_mark(recorder);
    if (recorder->client.positions && vertices_drawn(call)) {
        fputc(tag, journal);
        statement_write_array(journal, &recorder->client, vertices_drawn(call));
        end_line(recorder);
    }
    struct output output;
    fputc(tag, journal);
    if (!statement_write(journal, call, &recorder->client, &recorder->objects, &output))
        fprintf(journal, "\n%cthe arguments of %s cannot be written down", JOURNAL_INCOMPLETE,
                sp_gl_function_name((int)call->function));
    end_line(recorder);
    recorder->output_is_new = output.returned || output.size;
    if (recorder->output_is_new)
        recorder->output = output;
}

static int64_t first_item(const struct output *output)
{
    if (strcmp(output->type, "GLint") == 0)
        return *(const GLint *)output->data;
    if (strcmp(output->type, "GLuint") == 0)
        return *(const GLuint *)output->data;
    if (strcmp(output->type, "GLint64") == 0)
        return *(const GLint64 *)output->data;
    /* No check is of a value this low, so it is compared with this run's instead. */
    return strcmp(output->type, "GLubyte") == 0 ? *(const GLubyte *)output->data : INT64_MIN;
}

static uint32_t checksum(const uint8_t *bytes, size_t size)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum = sum * 31 + bytes[i];
    return sum;
}

void recorder_after(struct recorder *recorder, const struct call *call)
{
    const struct output *output = &recorder->output;
    if (!recording(recorder))
        return;
    statement_name_objects(&recorder->objects, call);
    if (!recorder->output_is_new)
        return;
    recorder->unchecked++;
    recorder->output_is_error = call->function == SP_GL_GetError;
    recorder->value = output->returned ? call->result.integer : first_item(output);
    if (output->returned)
        fprintf(recorder->journal, "%csame &= result == %" PRId64 ";", JOURNAL_SEEN,
                recorder->value);
    else
        fprintf(recorder->journal, "%csame &= checksum(%zu) == 0x%x;", JOURNAL_SEEN, output->size,
                checksum(output->data, output->size));
    end_line(recorder);
}

void recorder_context(struct recorder *recorder, const struct sp_target *target,
                      const struct sp_context *context)
{
    if (!recording(recorder))
        return;
    const struct sp_config *config = &context->config;
    json_t *identity = sp_target_identity(target, context);
    json_object_set_new(identity, "config",
                        json_pack("[iiiii]", config->alpha_bits, config->depth_bits,
                                  config->stencil_bits, config->samples, context->info.version));
    fputc(JOURNAL_CONTEXT, recorder->journal);
    json_dumpf(identity, recorder->journal, JSON_COMPACT);
    end_line(recorder);
    json_decref(identity);
}

void recorder_window(struct recorder *recorder, const struct sp_surface *window)
{
    if (!recording(recorder))
        return;
    int index = 0;
    while (index < recorder->window_count && recorder->windows[index] != window)
        index++;
    if (index == recorder->window_count && index < MAX_RECORDED_WINDOWS)
        recorder->windows[recorder->window_count++] = window;
    fprintf(recorder->journal, "%cuse_window(%d, %d, %d);", JOURNAL_CASE, index, window->width,
            window->height);
    end_line(recorder);
}

void recorder_comment(struct recorder *recorder, const char *text)
{
    if (!recording(recorder))
        return;
    fprintf(recorder->journal, "%c/* %s */", JOURNAL_HARNESS, text);
    end_line(recorder);
}

bool recorder_hide(struct recorder *recorder, bool hidden)
{
    bool earlier = recorder && recorder->hidden;
    if (recorder)
        recorder->hidden = hidden;
    return earlier;
}

struct mark recorder_mark(const struct recorder *recorder)
{
    return (struct mark){recorder ? ftell(recorder->journal) : 0};
}

bool recorder_rewind(struct recorder *recorder, struct mark mark)
{
    return recording(recorder) && fseek(recorder->journal, mark.offset, SEEK_SET) == 0 &&
           ftruncate(fileno(recorder->journal), mark.offset) == 0;
}

void recorder_forget_last(struct recorder *recorder)
{
    if (!recorder || !recorder_rewind(recorder, recorder->last_call))
        return;
    recorder->unchecked--;
    recorder->value = INT64_MIN;
}

void recorder_pass(struct recorder *recorder)
{
    if (recorder)
        recorder->unchecked = 0;
}

void recorder_expect(struct recorder *recorder, int64_t actual, int64_t expected)
{
    if (!recording(recorder))
        return;
    if (recorder->value == actual && (recorder->unchecked == 1 || recorder->output_is_error)) {
        if (recorder->output.returned)
            fprintf(recorder->journal, "%creturn verdict(result", JOURNAL_VERDICT);
        else
            fprintf(recorder->journal, "%creturn verdict(*(%s *)out", JOURNAL_VERDICT,
                    recorder->output.type);
        fprintf(recorder->journal, ", %" PRId64 ");", expected);
        end_line(recorder);
    }
    recorder->ended = true;
}

void recorder_expect_item(struct recorder *recorder, size_t index, int size, unsigned expected)
{
    if (!recording(recorder))
        return;
    fprintf(recorder->journal, "%creturn verdict(%s[%zu], 0x%02x);", JOURNAL_VERDICT,
            size == 1 ? "out" : "((GLushort *)out)", index, expected);
    end_line(recorder);
    recorder->ended = true;
}

void recorder_require(struct recorder *recorder, const char *condition)
{
    if (!recording(recorder))
        return;
    fprintf(recorder->journal, "%creturn verdict(%s, 1);", JOURNAL_VERDICT, condition);
    end_line(recorder);
    recorder->ended = true;
}

void recorder_fail(struct recorder *recorder)
{
    if (recording(recorder))
        recorder->ended = true;
}

#include "call_log/recorder.h"

#include "base/memory.h"
#include "call_log/statement.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_RECORDED_WINDOWS = 32 };

struct recorder {
    struct statement_writer writer; /* of the call log */
    bool paused, ended;

    const struct sp_surface *windows[MAX_RECORDED_WINDOWS];
    int window_count;

    struct call_log_mark last_call;
    struct output output; /* of the last call that had one */
    bool output_is_error, output_is_new;
    int64_t value;      /* the first item of that output */
    unsigned unchecked; /* outputs since the last check */
};

struct recorder *recorder_open(const char *path, struct sp_error *error)
{
    FILE *call_log = fopen(path, "r+e");
    if (!call_log) {
        sp_error_set(error, SP_EXIT_USAGE, "cannot write %s: %s", path, strerror(errno));
        return NULL;
    }
    struct recorder *recorder = sp_alloc(1, sizeof *recorder);
    recorder->writer =
        (struct statement_writer){call_log, .client = {.pack.alignment = 4, .unpack.alignment = 4}};
    return recorder;
}

void recorder_close(struct recorder *recorder)
{
    if (!recorder)
        return;
    fclose(recorder->writer.out);
    free(recorder->writer.objects.items);
    free(recorder);
}

static bool recording(const struct recorder *recorder)
{
    return recorder && !recorder->paused && !recorder->ended;
}

static void end_line(struct recorder *recorder)
{
    fputc('\n', recorder->writer.out);
    fflush(recorder->writer.out);
}

SP_PRINTF(3) static void write_line(struct recorder *recorder, char tag, const char *format, ...)
{
    va_list arguments;
    if (!recording(recorder))
        return;
    fputc(tag, recorder->writer.out);
    va_start(arguments, format);
    vfprintf(recorder->writer.out, format, arguments);
    va_end(arguments);
    end_line(recorder);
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
    FILE *call_log = recorder->writer.out;
    char tag = by_harness ? CALL_LOG_HARNESS : CALL_LOG_CASE;
    client_state_follow(&recorder->writer.client, call);
    recorder->output_is_new = false;
    /* An array in client memory is recorded at each draw, when its length is known. */
    bool gives_array =
        call->function == SP_GL_VertexPointer || call->function == SP_GL_VertexAttribPointer;
    if (!recording(recorder) || (gives_array && recorder->writer.client.positions))
        return;
    recorder->last_call = recorder_mark(recorder);
    if (recorder->writer.client.positions && vertices_drawn(call)) {
        fputc(tag, call_log);
        statement_write_array(&recorder->writer, vertices_drawn(call));
        end_line(recorder);
    }
    struct output output;
    fputc(tag, call_log);
    if (!statement_write(&recorder->writer, call, &output))
        fprintf(call_log, "\n%cthe arguments of %s cannot be written as C", CALL_LOG_INCOMPLETE,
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
    statement_name_objects(&recorder->writer, call);
    if (!recorder->output_is_new)
        return;
    recorder->unchecked++;
    recorder->output_is_error = call->function == SP_GL_GetError;
    recorder->value = output->returned ? call->result.integer : first_item(output);
    if (output->returned)
        write_line(recorder, CALL_LOG_SEEN, "same &= result == %" PRId64 ";", recorder->value);
    else
        write_line(recorder, CALL_LOG_SEEN, "same &= checksum(%zu) == 0x%x;", output->size,
                   checksum(output->data, output->size));
}

void recorder_context(struct recorder *recorder, const struct sp_target *target,
                      const struct sp_context *context)
{
    if (!recording(recorder))
        return;
    json_t *identity = sp_target_identity(target, context);
    fputc(CALL_LOG_DRIVER, recorder->writer.out);
    json_dumpf(identity, recorder->writer.out, JSON_COMPACT);
    end_line(recorder);
    write_line(recorder, CALL_LOG_CONFIG,
               "enum { ES = %d, CORE = %d, VERSION = %d, DEPTH_BITS = %d, STENCIL_BITS = %d, "
               "SAMPLES = %d, ACCUM_BITS = %d, NO_ERROR = %d };",
               context->api >= SP_API_GLES1, context->api == SP_API_GLCORE, context->info.version,
               context->config.depth_bits, context->config.stencil_bits, context->config.samples,
               context->config.accumulation ? 16 : 0, context->no_error);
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
    write_line(recorder, CALL_LOG_CASE, "use_window(%d, %d, %d);", index, window->width,
               window->height);
}

void recorder_setup(struct recorder *recorder, const char *statement)
{
    write_line(recorder, CALL_LOG_CASE, "%s", statement);
}

void recorder_comment(struct recorder *recorder, const char *text)
{
    write_line(recorder, CALL_LOG_HARNESS, "/* %s */", text);
}

bool recorder_pause(struct recorder *recorder, bool paused)
{
    bool earlier = recorder && recorder->paused;
    if (recorder)
        recorder->paused = paused;
    return earlier;
}

struct call_log_mark recorder_mark(const struct recorder *recorder)
{
    return (struct call_log_mark){recorder ? ftell(recorder->writer.out) : 0};
}

bool recorder_rewind(struct recorder *recorder, struct call_log_mark mark)
{
    return recording(recorder) && fseek(recorder->writer.out, mark.offset, SEEK_SET) == 0 &&
           ftruncate(fileno(recorder->writer.out), mark.offset) == 0;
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
    bool is_last_result =
        recorder->value == actual && (recorder->unchecked == 1 || recorder->output_is_error);
    if (is_last_result && recorder->output.returned)
        write_line(recorder, CALL_LOG_VERDICT, "return verdict(result, %" PRId64 ");", expected);
    else if (is_last_result)
        write_line(recorder, CALL_LOG_VERDICT, "return verdict(*(%s *)out, %" PRId64 ");",
                   recorder->output.type, expected);
    recorder_fail(recorder);
}

void recorder_expect_item(struct recorder *recorder, size_t index, int size, unsigned expected)
{
    write_line(recorder, CALL_LOG_VERDICT, "return verdict(%s[%zu], 0x%02x);",
               size == 1 ? "out" : "((GLushort *)out)", index, expected);
    recorder_fail(recorder);
}

void recorder_require(struct recorder *recorder, const char *condition)
{
    write_line(recorder, CALL_LOG_VERDICT, "return verdict(%s, 1);", condition);
    recorder_fail(recorder);
}

void recorder_fail(struct recorder *recorder)
{
    if (recording(recorder))
        recorder->ended = true;
}

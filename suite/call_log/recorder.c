#include "call_log/recorder.h"

#include "base/memory.h"
#include "call_log/capture.h"
#include "calls/prototype.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_VERDICTS = 200 };

/* A call that gave the case a value. */
struct answer {
    long offset;          /* of its entry */
    enum check_form form; /* CHECK_NONE if a reproducer cannot see it, as through a mapping */
    int64_t value;        /* its result, or the first item of its output */
    uintptr_t start;      /* of that output, in the case's memory */
    size_t size;
};

struct recorder {
    FILE *file;
    struct capture capture;
    enum record_goal goal;
    bool paused, ended;
    int verdicts;

    const struct sp_surface *windows[MAX_LOGGED_WINDOWS];
    int window_count;

    struct entry last_call; /* without its data */
    long last_offset;       /* of that, or -1 if it was not logged */
    struct answer last_routine, last_output;
    bool last_is_routine;
    struct {
        struct answer *items;
        size_t count, capacity;
    } unchecked; /* since the last check, other than the routine ones */
};

struct recorder *recorder_open(const char *path, enum record_goal goal, struct sp_error *error)
{
    FILE *file = fopen(path, "we");
    if (!file) {
        sp_error_set(error, SP_EXIT_USAGE, "cannot write %s: %s", path, strerror(errno));
        return NULL;
    }
    struct recorder *recorder = sp_alloc(1, sizeof *recorder);
    *recorder = (struct recorder){.file = file, .capture = capture_start(), .goal = goal};
    return recorder;
}

void recorder_close(struct recorder *recorder)
{
    if (!recorder)
        return;
    fclose(recorder->file);
    capture_free(&recorder->capture);
    free(recorder->unchecked.items);
    free(recorder);
}

static bool recording(const struct recorder *recorder)
{
    return recorder && !recorder->paused && !recorder->ended;
}

bool recorder_has_goal(const struct recorder *recorder, enum record_goal goal)
{
    return recording(recorder) && recorder->goal == goal;
}

static void add(struct recorder *recorder, struct entry entry)
{
    if (!recording(recorder))
        return;
    entry_write(recorder->file, &entry);
    fflush(recorder->file);
}

/* Changes a member of an entry that has been written. */
static void amend(struct recorder *recorder, long entry, size_t member, const void *value,
                  size_t size)
{
    fseek(recorder->file, entry + (long)member, SEEK_SET);
    fwrite(value, size, 1, recorder->file);
    fseek(recorder->file, 0, SEEK_END);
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

/* What a case writes through a mapping is in no call. */
static bool maps_for_writing(const struct call *call)
{
    struct prototype prototype = prototype_of(call->function);
    int last = prototype.count - 1;
    if (prototype.result->kind != VALUE_POINTER || last < 0 ||
        strcmp(prototype.parameters[last].name, "access") != 0)
        return false;
    return strcmp(prototype.parameters[last].type, "GLenum") == 0
               ? call->arguments[last].integer != GL_READ_ONLY
               : call->arguments[last].integer & GL_MAP_WRITE_BIT;
}

void recorder_before(struct recorder *recorder, const struct call *call, bool by_harness)
{
    struct capture *capture = &recorder->capture;
    struct entry *entry = &recorder->last_call;
    client_state_follow(&capture->client, call);
    recorder->last_offset = -1;
    /* An array in client memory is recorded at each draw, when its length is known. */
    bool gives_array =
        call->function == SP_GL_VertexPointer || call->function == SP_GL_VertexAttribPointer;
    if (!recording(recorder) || (gives_array && capture->client.positions))
        return;
    if (capture->client.positions && vertices_drawn(call))
        add(recorder, capture_client_array(capture, vertices_drawn(call)));
    if (maps_for_writing(call) || !capture_call(capture, call, entry)) {
        char *why = sp_format("the data of %s cannot be written as C",
                              sp_gl_function_name((int)call->function));
        recorder_remark(recorder, ENTRY_INCOMPLETE, why, strlen(why) + 1);
        free(why);
        return;
    }
    entry->by_harness = by_harness;
    recorder->last_offset = ftell(recorder->file);
    add(recorder, *entry);
}

static enum check_form form_of_items(const struct logged_argument *output, const char *type)
{
    if (output->real)
        return output->item == 8 ? CHECK_DOUBLE : CHECK_FLOAT;
    return output->item == 1                  ? CHECK_UBYTE
           : output->item == 2                ? CHECK_USHORT
           : output->item == 8                ? CHECK_INT64
           : strncmp(type, "GLint *", 7) == 0 ? CHECK_INT
                                              : CHECK_UINT;
}

/* Whether the harness asks this of every case, and has had the usual answer. */
static bool is_routine(const struct call *call)
{
    return (call->function == SP_GL_GetError && call->result.integer == GL_NO_ERROR) ||
           (call->function == SP_GL_CheckFramebufferStatus &&
            call->result.integer == GL_FRAMEBUFFER_COMPLETE) ||
           call->function == SP_GL_GenLists;
}

void recorder_after(struct recorder *recorder, const struct call *call)
{
    if (!recording(recorder) || recorder->last_offset < 0)
        return;
    struct prototype prototype = prototype_of(call->function);
    const struct logged_argument *output = entry_output(&recorder->last_call);
    struct answer answer = {.offset = recorder->last_offset};
    int64_t observed = 0;
    capture_objects(&recorder->capture, call);
    if (output && output->size) {
        ptrdiff_t index = output - recorder->last_call.arguments;
        const void *data = call->arguments[index].pointer;
        uint64_t first = 0; /* since `data` need not be aligned */
        memcpy(&first, data, output->size < sizeof first ? output->size : sizeof first);
        answer.form = form_of_items(output, prototype.parameters[index].type);
        answer.value = output_value(answer.form, 0, &first);
        answer.start = (uintptr_t)data;
        answer.size = output->size;
        observed = output_checksum(data, output->size);
    } else if (recorder->last_call.made || call->function == SP_GL_FenceSync ||
               (!output && strcmp(prototype.result->type, "void") == 0)) {
        return;
    } else if (!output && prototype.result->kind == VALUE_INTEGER) {
        answer.form = CHECK_RESULT;
        answer.value = observed = call->result.integer;
    }
    amend(recorder, answer.offset, offsetof(struct entry, observed), &observed, sizeof observed);
    if (answer.form != CHECK_RESULT)
        recorder->last_output = answer;
    recorder->last_is_routine = is_routine(call) || call->function == SP_GL_GetError;
    if (recorder->last_is_routine)
        recorder->last_routine = answer;
    if (!is_routine(call))
        *SP_APPEND(&recorder->unchecked) = answer;
}

void recorder_image_size(struct recorder *recorder, size_t size)
{
    if (recorder)
        recorder->capture.image_size = size;
}

void recorder_context(struct recorder *recorder, const struct sp_target *target,
                      const struct sp_context *context)
{
    if (!recording(recorder))
        return;
    struct logged_context logged = {context->api, context->config, context->info.version,
                                    context->no_error};
    json_t *identity = sp_target_identity(target, context);
    size_t length = json_dumpb(identity, NULL, 0, JSON_COMPACT);
    char *data = sp_alloc(sizeof logged + length + 1, 1);
    memcpy(data, &logged, sizeof logged);
    json_dumpb(identity, data + sizeof logged, length, JSON_COMPACT);
    recorder_remark(recorder, ENTRY_CASE, data, sizeof logged + length + 1);
    json_decref(identity);
    free(data);
}

void recorder_window(struct recorder *recorder, const struct sp_surface *window)
{
    if (!recording(recorder))
        return;
    int index = 0;
    while (index < recorder->window_count && recorder->windows[index] != window)
        index++;
    if (index == MAX_LOGGED_WINDOWS) {
        static const char why[] = "the case has too many windows";
        recorder_remark(recorder, ENTRY_INCOMPLETE, why, sizeof why);
        return;
    }
    if (index == recorder->window_count)
        recorder->windows[recorder->window_count++] = window;
    add(recorder, (struct entry){.kind = ENTRY_WINDOW,
                                 .arguments = {{.value.integer = index},
                                               {.value.integer = window->width},
                                               {.value.integer = window->height}}});
}

void recorder_setup(struct recorder *recorder, enum entry_kind kind, int number)
{
    add(recorder, (struct entry){.kind = kind, .arguments = {{.value.integer = number}}});
}

void recorder_remark(struct recorder *recorder, enum entry_kind kind, const void *data, size_t size)
{
    add(recorder, (struct entry){.kind = kind, .size = size, .data = data});
}

void recorder_comment(struct recorder *recorder, const char *text)
{
    recorder_remark(recorder, ENTRY_COMMENT, text, strlen(text) + 1);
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
    return (struct call_log_mark){recorder ? ftell(recorder->file) : 0};
}

bool recorder_rewind(struct recorder *recorder, struct call_log_mark mark)
{
    if (!recording(recorder))
        return false;
    while (recorder->unchecked.count &&
           recorder->unchecked.items[recorder->unchecked.count - 1].offset >= mark.offset)
        recorder->unchecked.count--;
    recorder->last_is_routine = false;
    if (recorder->last_output.offset >= mark.offset)
        recorder->last_output.form = CHECK_NONE;
    return fseek(recorder->file, mark.offset, SEEK_SET) == 0 &&
           ftruncate(fileno(recorder->file), mark.offset) == 0;
}

void recorder_forget_last(struct recorder *recorder)
{
    if (recording(recorder))
        recorder->last_is_routine = false;
}

void recorder_pass(struct recorder *recorder)
{
    if (recording(recorder))
        recorder->unchecked.count = 0;
}

static void end_with(struct recorder *recorder, const struct answer *answers, size_t count,
                     struct logged_check check)
{
    for (size_t i = 0; i < count; i++)
        count = answers[i].form == CHECK_NONE ? 0 : count;
    for (size_t i = 0; i < count; i++)
        amend(recorder, answers[i].offset, offsetof(struct entry, checked), &(bool){true},
              sizeof(bool));
    if (count) {
        recorder_remark(recorder, ENTRY_VERDICT, &check, sizeof check);
    } else {
        static const char why[] = "the failure is not in any value that a GL call returns";
        recorder_remark(recorder, ENTRY_INCOMPLETE, why, sizeof why);
    }
    recorder->unchecked.count = 0;
    recorder->last_is_routine = false;
    recorder->ended =
        recorder->goal != RECORD_LATER_FAILURES || ++recorder->verdicts == MAX_VERDICTS;
}

/* The call that has just given the case this value, or NULL if that is not plain. */
static const struct answer *answer_with(const struct recorder *recorder, int64_t value)
{
    if (!recording(recorder))
        return NULL;
    const struct answer *answer = recorder->last_is_routine        ? &recorder->last_routine
                                  : recorder->unchecked.count == 1 ? recorder->unchecked.items
                                                                   : NULL;
    return answer && answer->value == value ? answer : NULL;
}

void recorder_expect(struct recorder *recorder, int64_t actual, int64_t expected)
{
    const struct answer *answer = answer_with(recorder, actual);
    if (answer)
        end_with(recorder, answer, 1,
                 (struct logged_check){.form = answer->form, .expected = expected});
    recorder_fail(recorder);
}

void recorder_expect_other(struct recorder *recorder, int64_t actual)
{
    const struct answer *answer = answer_with(recorder, actual);
    if (answer)
        end_with(recorder, answer, 1, (struct logged_check){.form = CHECK_OBSERVED});
    recorder_fail(recorder);
}

void recorder_expect_output(struct recorder *recorder, struct logged_check check)
{
    if (recording(recorder))
        end_with(recorder, &recorder->last_output, 1, check);
}

void recorder_expect_byte(struct recorder *recorder, const uint8_t *address, uint8_t expected,
                          GLbitfield buffer)
{
    if (!recording(recorder))
        return;
    size_t index = (uintptr_t)address - recorder->last_output.start;
    /* Only an output with gaps is set beforehand, and a byte that is to be left alone is a gap. */
    if (index < recorder->last_output.size)
        recorder_expect_output(
            recorder,
            (struct logged_check){CHECK_UBYTE, index, expected, {buffer, NO_CANVAS, 0, 0}});
    recorder_pass(recorder);
    recorder_fail(recorder);
}

void recorder_fail(struct recorder *recorder)
{
    if (recording(recorder))
        end_with(recorder, recorder->unchecked.items, recorder->unchecked.count,
                 (struct logged_check){.form = CHECK_OBSERVED});
}

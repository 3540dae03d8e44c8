#include "trace/reader.h"

#include "base/memory.h"
#include "trace/format.h"
#include "trace/parser.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A call that has begun, or the memory for one. */
struct open_call {
    struct trace_call call;
    struct arena arena;
    uint64_t held; /* its part of the parser's count */
    struct open_call *next;
};

struct trace {
    struct parser parser;
    FILE *file;
    char *name;
    const char *program;
    uint64_t semantic_version, calls;
    bool cut;
    struct open_call *waiting; /* newest first; oldest first once the data has ended */
    size_t waiting_count;
    bool draining;
    struct open_call *current, *spare;
};

FILE *open_input(const char *path, struct sp_error *error)
{
    /* This comes first, because opening a named pipe would wait for a writer. */
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        sp_error_set(error, SP_EXIT_USAGE, "%s is %s", path,
                     S_ISDIR(status.st_mode) ? "a folder; name one file in it"
                                             : "a pipe or a device; save it to a file first");
        return NULL;
    }
    FILE *file = fopen(path, "rbe");
    if (!file)
        sp_error_set(error, SP_EXIT_USAGE, "cannot open %s: %s", path, strerror(errno));
    return file;
}

static bool read_header(struct trace *trace, struct sp_error *error)
{
    struct parser *parser = &trace->parser;
    parser->version = parser_number(parser);
    /* Anything at all may be tried as brotli, so only a trace's own first bytes prove it one. */
    bool guessed = strcmp(source_container(parser->source), "brotli") == 0;
    bool implausible =
        parser->version > 32 || (guessed && parser->status == CODEC_FAILED && parser->bytes < 64);
    if (parser->failed && !guessed)
        return sp_fail(error, SP_EXIT_USAGE, "%s is not an apitrace capture, or else %s",
                       trace->name, parser->error.message);
    if (parser->stopped && !guessed)
        return sp_fail(error, SP_EXIT_USAGE,
                       "%s: it is cut off before its first call; fetch or capture it again",
                       trace->name);
    if (parser->stopped || implausible)
        return sp_fail(error, SP_EXIT_USAGE,
                       "%s is not an apitrace capture; make one with `apitrace trace`",
                       trace->name);
    if (parser->version > TRACE_NEWEST_VERSION)
        return sp_fail(error, SP_EXIT_USAGE,
                       "%s has trace format version %" PRIu64 ", and this program reads up to %d; "
                       "get a newer stencilproof, or capture with an older apitrace",
                       trace->name, parser->version, TRACE_NEWEST_VERSION);
    trace->semantic_version = parser->version;
    if (parser->version >= 6) {
        trace->semantic_version = parser_number(parser);
        for (const char *name; *(name = parser_persistent_text(parser));) {
            const char *value = parser_persistent_text(parser);
            if (strcmp(name, "process.name") == 0)
                trace->program = value;
        }
    }
    trace->cut = parser->stopped;
    return trace_finish(trace, error);
}

struct trace *trace_open_file(FILE *file, const char *name, const struct limits *limits,
                              struct sp_error *error)
{
    struct trace *trace = sp_alloc(1, sizeof *trace);
    trace->file = file;
    trace->name = sp_copy_text(name);
    trace->program = "";
    trace->parser.limits = *limits;
    trace->parser.source = source_open_trace(file, &trace->parser.limits, error);
    if (!trace->parser.source)
        sp_error_set(error, SP_EXIT_USAGE, "%s: %s", name, error->message);
    else if (read_header(trace, error))
        return trace;
    trace_close(trace);
    return NULL;
}

struct trace *trace_open(const char *path, const struct limits *limits, struct sp_error *error)
{
    FILE *file = open_input(path, error);
    return file ? trace_open_file(file, path, limits, error) : NULL;
}

static void free_calls(struct open_call *open)
{
    while (open) {
        struct open_call *next = open->next;
        arena_free(&open->arena);
        free(open);
        open = next;
    }
}

void trace_close(struct trace *trace)
{
    if (!trace)
        return;
    source_close(trace->parser.source);
    arena_free(&trace->parser.persistent);
    for (int i = 0; i < SIGNATURE_KINDS; i++)
        free(trace->parser.signatures[i].items);
    free_calls(trace->waiting);
    free_calls(trace->current);
    free_calls(trace->spare);
    fclose(trace->file);
    free(trace->name);
    free(trace);
}

static struct open_call *take_call(struct trace *trace)
{
    struct open_call *open = trace->spare ? trace->spare : sp_alloc(1, sizeof *open);
    trace->spare = open->next;
    open->next = NULL;
    open->call = (struct trace_call){0};
    return open;
}

static void recycle(struct trace *trace, struct open_call *open)
{
    trace->parser.held -= open->held;
    open->held = 0;
    arena_reset(&open->arena);
    open->next = trace->spare;
    trace->spare = open;
}

/* Reads the rest of an event. The call has no signature if it was never entered. */
static void read_details(struct parser *parser, struct trace_call *call)
{
    struct value unused;
    for (unsigned detail; (detail = parser_byte(parser)) != DETAIL_END;) {
        if (detail == DETAIL_ARGUMENT) {
            uint64_t index = parser_number(parser);
            bool known = call->signature && index < call->signature->count;
            parser_value(parser, known ? &call->arguments[index] : &unused, 0);
        } else if (detail == DETAIL_RESULT) {
            parser_value(parser, &call->result, 0);
        } else if (detail == DETAIL_THREAD) {
            call->thread = parser_number(parser);
        } else if (detail == DETAIL_BACKTRACE) {
            uint64_t frames = parser_number(parser);
            parser_allow(parser, LIMIT_COUNT, frames, "frames in a backtrace");
            while (frames-- > 0 && parser_signature(parser, SIGNATURE_FRAME))
                continue;
        } else if (detail == DETAIL_FLAGS) {
            call->fake |= (parser_number(parser) & FLAG_FAKE) != 0;
        } else {
            parser_damaged(parser, "a call has the detail", detail);
        }
    }
}

static void enter(struct trace *trace)
{
    struct parser *parser = &trace->parser;
    uint64_t thread = parser->version >= 4 ? parser_number(parser) : 0;
    struct signature *signature = parser_signature(parser, SIGNATURE_FUNCTION);
    if (!signature ||
        !parser_allow(parser, LIMIT_THREADS, trace->waiting_count + 1, "unfinished calls"))
        return;
    struct open_call *open = take_call(trace);
    size_t size = signature->count * sizeof(struct value);
    parser->arena = &open->arena;
    parser->charged = &open->held;
    open->call.number = trace->calls;
    open->call.thread = thread;
    open->call.signature = signature;
    if ((open->call.arguments = parser_take(parser, size))) {
        memset(open->call.arguments, 0, size);
        read_details(parser, &open->call);
    }
    if (parser->stopped) {
        recycle(trace, open);
        return;
    }
    trace->calls++;
    open->next = trace->waiting;
    trace->waiting = open;
    trace->waiting_count++;
}

/* Returns the call that has returned, if the event is whole and the call was entered. */
static struct open_call *leave(struct trace *trace)
{
    struct parser *parser = &trace->parser;
    uint64_t number = parser_number(parser);
    if (parser->stopped)
        return NULL;
    struct open_call **link = &trace->waiting;
    while (*link && (*link)->call.number != number)
        link = &(*link)->next;
    struct open_call *open = *link;
    if (open) {
        *link = open->next;
        open->next = NULL;
        trace->waiting_count--;
    } else {
        open = take_call(trace);
    }
    parser->arena = &open->arena;
    parser->charged = &open->held;
    read_details(parser, &open->call);
    if (open->call.signature && !parser->stopped)
        return open;
    recycle(trace, open);
    return NULL;
}

static struct open_call *next_unfinished(struct trace *trace)
{
    if (!trace->draining) {
        struct open_call *reversed = NULL;
        while (trace->waiting) {
            struct open_call *open = trace->waiting;
            trace->waiting = open->next;
            open->next = reversed;
            reversed = open;
        }
        trace->waiting = reversed;
        trace->draining = true;
    }
    struct open_call *open = trace->waiting;
    if (open) {
        trace->waiting = open->next;
        open->next = NULL;
        open->call.incomplete = true;
    }
    return open;
}

const struct trace_call *trace_next(struct trace *trace)
{
    struct parser *parser = &trace->parser;
    if (trace->current)
        recycle(trace, trace->current);
    trace->current = NULL;
    while (!trace->current && (parser->at < parser->end || parser_refill(parser))) {
        unsigned event = parser_byte(parser);
        if (event == EVENT_ENTER)
            enter(trace);
        else if (event == EVENT_LEAVE)
            trace->current = leave(trace);
        else
            parser_damaged(parser, "an event has the type", event);
        trace->cut = parser->stopped;
    }
    if (!trace->current && !parser->failed)
        trace->current = next_unfinished(trace);
    return trace->current ? &trace->current->call : NULL;
}

bool trace_finish(const struct trace *trace, struct sp_error *error)
{
    if (!trace->parser.failed)
        return true;
    return sp_fail(error, SP_EXIT_USAGE, "%s, at call %" PRIu64 ": %s", trace->name, trace->calls,
                   trace->parser.error.message);
}

struct trace_info trace_info(const struct trace *trace)
{
    const struct parser *parser = &trace->parser;
    return (struct trace_info){
        .container = source_container(parser->source),
        .wrappers = source_wrappers(parser->source),
        .version = (unsigned)parser->version,
        .semantic_version = trace->semantic_version,
        .program = trace->program,
        .bytes = parser->bytes,
        .calls = trace->calls,
        .cut = parser->stopped && !parser->failed && (trace->cut || parser->status == CODEC_CUT),
    };
}

/* A call as the trace holds it. Nothing in it can be trusted to match the function's prototype, so
 * the accessors take any value, and give 0 or nothing for one of the wrong kind. */
#ifndef REPLAYER_TRACE_CALL_H
#define REPLAYER_TRACE_CALL_H

#include "trace/arena.h"

#include <stdbool.h>
#include <stdio.h>

/* Describes a function, a structure, an enumeration or a bit mask. The trace owns it. */
struct signature {
    const char *name; /* of a function or a structure */
    uint32_t count;
    const char **names;     /* of the arguments, members, values or flags */
    const int64_t *numbers; /* of the values or flags */
    const void *user;       /* for the reader's caller to cache something in */
};

enum value_kind {
    VALUE_ABSENT,
    VALUE_NULL,
    /* These use `number`. */
    VALUE_BOOLEAN,
    VALUE_NEGATIVE,
    VALUE_UNSIGNED,
    VALUE_ENUM,
    VALUE_BITMASK,
    VALUE_ADDRESS,
    /* These use `real`. */
    VALUE_FLOAT,
    VALUE_DOUBLE,
    /* These have `count` bytes, and a NUL after them. */
    VALUE_STRING,
    VALUE_WIDE_STRING, /* with '?' for what is not ASCII */
    VALUE_BLOB,
    /* These have `count` items. */
    VALUE_ARRAY,
    VALUE_STRUCT,
};

struct value {
    enum value_kind kind;
    uint32_t count;
    union {
        uint64_t number;
        double real;
        char *bytes;
        struct value *items;
    };
    const struct signature *signature;
};

struct trace_call {
    uint64_t number, thread;
    struct signature *signature;
    struct value *arguments; /* signature->count of them */
    struct value result;
    bool fake;       /* apitrace inserted it; the application did not call it */
    bool incomplete; /* it never returned */
};

int64_t value_real_to_integer(double real);

static inline int64_t value_integer(const struct value *value)
{
    if (value->kind >= VALUE_BOOLEAN && value->kind <= VALUE_ADDRESS)
        return (int64_t)value->number;
    return value->kind == VALUE_FLOAT || value->kind == VALUE_DOUBLE
               ? value_real_to_integer(value->real)
               : 0;
}

static inline double value_real(const struct value *value)
{
    if (value->kind == VALUE_FLOAT || value->kind == VALUE_DOUBLE)
        return value->real;
    return value->kind == VALUE_UNSIGNED ? (double)value->number : (double)value_integer(value);
}

/* Each result belongs to the call. A missing argument, item or member is VALUE_ABSENT. */
const struct value *trace_argument(const struct trace_call *call, size_t index);
const struct value *value_item(const struct value *array, size_t index);
const struct value *value_member(const struct value *structure, const char *name);

/* NULL if it is no string. */
const char *value_text(const struct value *value);

/* The items in an array; 0 for anything else. */
size_t value_length(const struct value *value);

static inline int64_t trace_integer(const struct trace_call *call, size_t index)
{
    return value_integer(trace_argument(call, index));
}

/* A deep copy in the arena, or NULL if memory is short. Signatures stay with the trace. */
struct trace_call *trace_call_copy(const struct trace_call *call, struct arena *arena);

/* Prints "NAME(ARGUMENT = VALUE, ...) = RESULT" on one line of plain ASCII, without a newline. */
void trace_call_print(FILE *out, const struct trace_call *call);

/* The same as a string, cut to a length fit for a message. The caller frees it. */
char *trace_call_text(const struct trace_call *call);

#endif

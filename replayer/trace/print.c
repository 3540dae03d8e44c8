/* Calls as text, in the notation of `apitrace dump`. */
#include "base/memory.h"
#include "trace/call.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_TEXT_LENGTH = 400 };

static void print_escaped(FILE *out, const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at == '"' || *at == '\\')
            fprintf(out, "\\%c", *at);
        else if (*at == '\n')
            fputs("\\n", out);
        else if (*at == '\t')
            fputs("\\t", out);
        else if (*at < 0x20 || *at > 0x7e)
            fprintf(out, "\\%03o", *at);
        else
            fputc(*at, out);
    }
}

static void print_enum(FILE *out, const struct value *value)
{
    const struct signature *signature = value->signature;
    for (uint32_t i = 0; i < signature->count; i++) {
        if (signature->numbers[i] == (int64_t)value->number) {
            print_escaped(out, signature->names[i]);
            return;
        }
    }
    fprintf(out, "%" PRId64, (int64_t)value->number);
}

static void print_bitmask(FILE *out, const struct value *value)
{
    const struct signature *signature = value->signature;
    uint64_t left = value->number;
    const char *separator = "";
    for (uint32_t i = 0; i < signature->count && (left || i == 0); i++) {
        uint64_t flag = (uint64_t)signature->numbers[i];
        if (flag ? (left & flag) == flag : left == 0) {
            fputs(separator, out);
            print_escaped(out, signature->names[i]);
            left &= ~flag;
            separator = " | ";
        }
    }
    if (left || !*separator)
        fprintf(out, "%s0x%" PRIx64, separator, left);
}

static void print_value(FILE *out, const struct value *value);

static void print_items(FILE *out, const struct value *items, uint32_t count,
                        const char *const *names)
{
    for (uint32_t i = 0; i < count; i++) {
        fputs(i ? ", " : "", out);
        if (names) {
            print_escaped(out, names[i]);
            fputs(" = ", out);
        }
        print_value(out, &items[i]);
    }
}

static void print_value(FILE *out, const struct value *value)
{
    bool pointer = value_length(value) == 1;
    switch (value->kind) {
    case VALUE_ABSENT:
        fputs("?", out);
        break;
    case VALUE_NULL:
        fputs("NULL", out);
        break;
    case VALUE_BOOLEAN:
        fputs(value->number ? "true" : "false", out);
        break;
    case VALUE_NEGATIVE:
        fprintf(out, "%" PRId64, (int64_t)value->number);
        break;
    case VALUE_UNSIGNED:
        fprintf(out, "%" PRIu64, value->number);
        break;
    case VALUE_ENUM:
        print_enum(out, value);
        break;
    case VALUE_BITMASK:
        print_bitmask(out, value);
        break;
    case VALUE_ADDRESS:
        fprintf(out, "0x%" PRIx64, value->number);
        break;
    case VALUE_FLOAT:
    case VALUE_DOUBLE:
        fprintf(out, "%.*g", value->kind == VALUE_FLOAT ? 7 : 16, value->real);
        break;
    case VALUE_STRING:
    case VALUE_WIDE_STRING:
        fputs(value->kind == VALUE_STRING ? "\"" : "L\"", out);
        print_escaped(out, value->bytes);
        fputs("\"", out);
        break;
    case VALUE_BLOB:
        fprintf(out, "blob(%" PRIu32 ")", value->count);
        break;
    case VALUE_ARRAY:
    case VALUE_STRUCT:
        fputs(pointer ? "&" : "{", out);
        print_items(out, value->items, value->count,
                    value->kind == VALUE_STRUCT ? value->signature->names : NULL);
        fputs(pointer ? "" : "}", out);
        break;
    }
}

void trace_call_print(FILE *out, const struct trace_call *call)
{
    print_escaped(out, call->signature->name);
    fputs("(", out);
    print_items(out, call->arguments, call->signature->count, call->signature->names);
    fputs(")", out);
    if (call->result.kind != VALUE_ABSENT) {
        fputs(" = ", out);
        print_value(out, &call->result);
    }
    if (call->fake || call->incomplete)
        fprintf(out, " //%s%s", call->fake ? " fake" : "", call->incomplete ? " incomplete" : "");
}

char *trace_call_text(const struct trace_call *call)
{
    char text[MAX_TEXT_LENGTH + 1] = {0};
    FILE *out = fmemopen(text, MAX_TEXT_LENGTH, "w");
    if (out) {
        trace_call_print(out, call);
        fclose(out);
    }
    return sp_format("%s%s", text, strlen(text) >= MAX_TEXT_LENGTH - 1 ? "..." : "");
}

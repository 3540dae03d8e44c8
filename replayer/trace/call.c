#include "trace/call.h"

#include <string.h>

static const struct value absent;

int64_t value_real_to_integer(double real)
{
    return real > -9e18 && real < 9e18 ? (int64_t)real : 0;
}

const struct value *trace_argument(const struct trace_call *call, size_t index)
{
    return index < call->signature->count ? &call->arguments[index] : &absent;
}

size_t value_length(const struct value *value)
{
    return value->kind == VALUE_ARRAY ? value->count : 0;
}

const struct value *value_item(const struct value *array, size_t index)
{
    return index < value_length(array) ? &array->items[index] : &absent;
}

const struct value *value_member(const struct value *structure, const char *name)
{
    for (uint32_t i = 0; structure->kind == VALUE_STRUCT && i < structure->count; i++) {
        if (strcmp(structure->signature->names[i], name) == 0)
            return &structure->items[i];
    }
    return &absent;
}

const char *value_text(const struct value *value)
{
    return value->kind == VALUE_STRING ? value->bytes : NULL;
}

static void *duplicate(const void *bytes, size_t size, struct arena *arena)
{
    void *copy = arena_take(arena, size);
    return copy ? memcpy(copy, bytes, size) : NULL;
}

/* Moves what the value points to into the arena. */
static bool copy_contents(struct value *value, struct arena *arena)
{
    if (value->kind < VALUE_STRING)
        return true;
    if (value->kind < VALUE_ARRAY) {
        value->bytes = duplicate(value->bytes, (size_t)value->count + 1, arena);
        return value->bytes != NULL;
    }
    value->items = duplicate(value->items, value->count * sizeof *value, arena);
    for (uint32_t i = 0; value->items && i < value->count; i++) {
        if (!copy_contents(&value->items[i], arena))
            return false;
    }
    return value->items != NULL;
}

struct trace_call *trace_call_copy(const struct trace_call *call, struct arena *arena)
{
    struct trace_call *copy = duplicate(call, sizeof *call, arena);
    struct value arguments = {
        .kind = VALUE_ARRAY, .count = call->signature->count, .items = call->arguments};
    if (!copy || !copy_contents(&arguments, arena) || !copy_contents(&copy->result, arena))
        return NULL;
    copy->arguments = arguments.items;
    return copy;
}

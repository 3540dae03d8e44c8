#include "trace/parser.h"

#include "base/memory.h"
#include "trace/format.h"

#include <inttypes.h>
#include <string.h>

enum frame_detail { FRAME_END, FRAME_MODULE, FRAME_FUNCTION, FRAME_FILE, FRAME_LINE, FRAME_OFFSET };

static void stop(struct parser *parser, bool failed)
{
    parser->stopped = true;
    parser->failed = failed;
    parser->at = parser->end;
}

bool parser_refill(struct parser *parser)
{
    while (!parser->stopped && parser->status == CODEC_MORE) {
        const struct chunk *chunk;
        parser->status = source_next(parser->source, &chunk, &parser->error);
        if (chunk->size > 0) {
            parser->at = chunk->bytes;
            parser->end = chunk->bytes + chunk->size;
            parser->bytes += chunk->size;
            return true;
        }
    }
    if (!parser->stopped)
        stop(parser, parser->status == CODEC_FAILED);
    return false;
}

void parser_damaged(struct parser *parser, const char *what, uint64_t number)
{
    if (parser->stopped)
        return;
    sp_error_set(&parser->error, SP_EXIT_USAGE,
                 "it is damaged (%s %" PRIu64 "); fetch or capture it again", what, number);
    stop(parser, true);
}

bool parser_allow(struct parser *parser, enum limit limit, uint64_t value, const char *what)
{
    if (value > parser->limits.max[limit] && !parser->stopped) {
        limits_allow(&parser->limits, limit, value, what, &parser->error);
        stop(parser, true);
    }
    return !parser->stopped;
}

void *parser_take(struct parser *parser, uint64_t size)
{
    parser->held += size;
    if (parser->arena != &parser->persistent)
        *parser->charged += size;
    if (!parser_allow(parser, LIMIT_BLOB, parser->held / 2,
                      "bytes (half of all in unfinished calls)"))
        return NULL;
    void *piece = size <= SIZE_MAX / 2 ? arena_take(parser->arena, (size_t)size) : NULL;
    if (!piece) {
        sp_error_set(&parser->error, SP_EXIT_USAGE,
                     "there is not enough memory for a value of %" PRIu64 " bytes", size);
        stop(parser, true);
    }
    return piece;
}

uint64_t parser_long_number(struct parser *parser, unsigned first_byte)
{
    uint64_t number = first_byte & 0x7f;
    for (unsigned shift = 7; shift < 64; shift += 7) {
        unsigned byte = parser_byte(parser);
        number |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return number;
    }
    parser_damaged(parser, "a number has more bits than", 64);
    return 0;
}

static void read_bytes(struct parser *parser, void *bytes, size_t size)
{
    uint8_t *out = bytes;
    while (size > 0 && (parser->at < parser->end || parser_refill(parser))) {
        size_t step = (size_t)(parser->end - parser->at);
        step = step < size ? step : size;
        memcpy(out, parser->at, step);
        parser->at += step;
        out += step;
        size -= step;
    }
}

static inline void read_fixed(struct parser *parser, void *bytes, size_t size)
{
    if (parser->at && (size_t)(parser->end - parser->at) >= size) {
        memcpy(bytes, parser->at, size);
        parser->at += size;
    } else {
        read_bytes(parser, bytes, size);
    }
}

/* The copy is aligned and terminated, which the bytes in the chunk are not. */
static void read_string(struct parser *parser, struct value *value, enum value_kind kind)
{
    uint64_t size = parser_number(parser);
    char *bytes = parser_allow(parser, LIMIT_BLOB, size, "bytes in a blob or string")
                      ? parser_take(parser, size + 1)
                      : NULL;
    *value = (struct value){0};
    if (!bytes)
        return;
    if (kind == VALUE_WIDE_STRING) {
        for (uint64_t i = 0; i < size && !parser->stopped; i++) {
            uint64_t character = parser_number(parser);
            bytes[i] = (char)(character < 0x80 ? character : '?');
        }
    } else {
        read_bytes(parser, bytes, size);
    }
    bytes[size] = '\0';
    if (!parser->stopped)
        *value = (struct value){.kind = kind, .count = (uint32_t)size, .bytes = bytes};
}

const char *parser_persistent_text(struct parser *parser)
{
    struct arena *arena = parser->arena;
    struct value text;
    parser->arena = &parser->persistent;
    read_string(parser, &text, VALUE_STRING);
    parser->arena = arena;
    return text.kind == VALUE_STRING ? text.bytes : "";
}

static int64_t read_tagged_integer(struct parser *parser)
{
    unsigned tag = parser_byte(parser);
    if (tag != TAG_NEGATIVE && tag != TAG_UNSIGNED)
        parser_damaged(parser, "an integer has the type", tag);
    uint64_t number = parser_number(parser);
    return (int64_t)(tag == TAG_NEGATIVE ? 0 - number : number);
}

/* Backtraces say nothing that a replay needs. */
static void skip_frame(struct parser *parser)
{
    unsigned detail;
    while ((detail = parser_byte(parser)) != FRAME_END) {
        if (detail > FRAME_OFFSET)
            parser_damaged(parser, "a stack frame has the detail", detail);
        else if (detail >= FRAME_LINE)
            parser_number(parser);
        else
            parser_persistent_text(parser);
    }
}

static void define_signature(struct parser *parser, enum signature_kind kind,
                             struct signature *signature)
{
    *signature = (struct signature){.name = ""};
    if (kind == SIGNATURE_FRAME) {
        skip_frame(parser);
        return;
    }
    bool numbered = kind == SIGNATURE_ENUM || kind == SIGNATURE_BITMASK;
    if (!numbered)
        signature->name = parser_persistent_text(parser);
    uint64_t count = kind == SIGNATURE_ENUM && parser->version < 3 ? 1 : parser_number(parser);
    if (!parser_allow(parser, LIMIT_COUNT, count, "names in a signature"))
        return;
    const char **names = parser_take(parser, count * sizeof *names);
    int64_t *numbers = numbered ? parser_take(parser, count * sizeof *numbers) : NULL;
    for (uint64_t i = 0; names && i < count && !parser->stopped; i++) {
        names[i] = parser_persistent_text(parser);
        if (numbers)
            numbers[i] = kind == SIGNATURE_ENUM ? read_tagged_integer(parser)
                                                : (int64_t)parser_number(parser);
    }
    signature->count = (uint32_t)count;
    signature->names = names;
    signature->numbers = numbers;
}

static struct signature *add_signature(struct parser *parser, enum signature_kind kind, uint64_t id)
{
    if (!parser_allow(parser, LIMIT_ID, id, "as the id of a signature"))
        return NULL;
    struct arena *arena = parser->arena;
    parser->arena = &parser->persistent;
    struct signature *signature = parser_take(parser, sizeof *signature);
    if (signature)
        define_signature(parser, kind, signature);
    parser->arena = arena;
    if (parser->stopped)
        return NULL;
    parser->signatures[kind].items =
        sp_grow(parser->signatures[kind].items, &parser->signatures[kind].capacity, id + 1,
                sizeof(struct signature *));
    return parser->signatures[kind].items[id] = signature;
}

struct signature *parser_signature(struct parser *parser, enum signature_kind kind)
{
    uint64_t id = parser_number(parser);
    if (id < parser->signatures[kind].capacity && parser->signatures[kind].items[id] &&
        !parser->stopped)
        return parser->signatures[kind].items[id];
    return add_signature(parser, kind, id);
}

static void read_items(struct parser *parser, struct value *value, enum value_kind kind,
                       uint64_t count, unsigned depth)
{
    if (!parser_allow(parser, LIMIT_COUNT, count, "items in an array") ||
        !parser_allow(parser, LIMIT_NESTING, depth + 1, "levels of nesting"))
        return;
    value->kind = kind;
    value->count = (uint32_t)count;
    value->items = parser_take(parser, count * sizeof *value);
    for (uint64_t i = 0; value->items && i < count && !parser->stopped; i++)
        parser_value(parser, &value->items[i], depth + 1);
}

static void read_named_number(struct parser *parser, struct value *value, enum value_kind kind)
{
    value->signature =
        parser_signature(parser, kind == VALUE_ENUM ? SIGNATURE_ENUM : SIGNATURE_BITMASK);
    if (!value->signature)
        return;
    value->kind = kind;
    if (kind == VALUE_BITMASK)
        value->number = parser_number(parser);
    else if (parser->version >= 3)
        value->number = (uint64_t)read_tagged_integer(parser);
    else if (value->signature->numbers)
        value->number = (uint64_t)value->signature->numbers[0];
}

void parser_value(struct parser *parser, struct value *value, unsigned depth)
{
    unsigned tag = parser_byte(parser);
    float single = 0;
    *value = (struct value){.kind = VALUE_NULL};
    switch (tag) {
    case TAG_NULL:
        break;
    case TAG_FALSE:
    case TAG_TRUE:
        value->kind = VALUE_BOOLEAN;
        value->number = tag == TAG_TRUE;
        break;
    case TAG_NEGATIVE:
        value->kind = VALUE_NEGATIVE;
        value->number = 0 - parser_number(parser);
        break;
    case TAG_UNSIGNED:
    case TAG_ADDRESS:
        value->kind = tag == TAG_ADDRESS ? VALUE_ADDRESS : VALUE_UNSIGNED;
        value->number = parser_number(parser);
        break;
    case TAG_FLOAT:
        read_fixed(parser, &single, sizeof single);
        value->kind = VALUE_FLOAT;
        value->real = single;
        break;
    case TAG_DOUBLE:
        value->kind = VALUE_DOUBLE;
        read_fixed(parser, &value->real, sizeof value->real);
        break;
    case TAG_STRING:
        read_string(parser, value, VALUE_STRING);
        break;
    case TAG_WIDE_STRING:
        read_string(parser, value, VALUE_WIDE_STRING);
        break;
    case TAG_BLOB:
        read_string(parser, value, VALUE_BLOB);
        break;
    case TAG_ENUM:
    case TAG_BITMASK:
        read_named_number(parser, value, tag == TAG_ENUM ? VALUE_ENUM : VALUE_BITMASK);
        break;
    case TAG_ARRAY:
        read_items(parser, value, VALUE_ARRAY, parser_number(parser), depth);
        break;
    case TAG_STRUCT:
        if ((value->signature = parser_signature(parser, SIGNATURE_STRUCT)))
            read_items(parser, value, VALUE_STRUCT, value->signature->count, depth);
        break;
    case TAG_TWO_FORMS: /* one for people, then the one that the API got */
        for (int i = 0; i < 2; i++) {
            if (parser_allow(parser, LIMIT_NESTING, depth + 1, "levels of nesting"))
                parser_value(parser, value, depth + 1);
        }
        break;
    default:
        parser_damaged(parser, "a value has the type", tag);
    }
}

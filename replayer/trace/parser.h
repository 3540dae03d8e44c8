/* The primitives and values of apitrace's format (its docs/FORMAT.markdown). For reader.c alone.
 *
 * After the first failure, or the end of the data, `stopped` is set and every read gives 0. So
 * callers check only in loops, and before they use what they read. */
#ifndef REPLAYER_TRACE_PARSER_H
#define REPLAYER_TRACE_PARSER_H

#include "trace/call.h"
#include "trace/source.h"

enum signature_kind {
    SIGNATURE_FUNCTION,
    SIGNATURE_STRUCT,
    SIGNATURE_ENUM,
    SIGNATURE_BITMASK,
    SIGNATURE_FRAME,
    SIGNATURE_KINDS
};

struct parser {
    const uint8_t *at, *end;
    bool stopped, failed;
    uint64_t version;
    struct arena *arena; /* where values go */
    uint64_t held;       /* bytes taken from arenas and not yet given back */
    uint64_t *charged;   /* the part of that which is in `arena` */
    uint64_t bytes;      /* in all the chunks so far */
    struct source *source;
    enum codec_status status; /* of the current chunk */
    struct limits limits;
    struct sp_error error;
    struct arena persistent; /* holds the signatures */
    struct {
        struct signature **items;
        size_t capacity;
    } signatures[SIGNATURE_KINDS];
};

/* Moves to the next chunk. Returns false, and stops, if there is none. */
bool parser_refill(struct parser *parser);

/* Stops with a failure, unless the parser has stopped already. */
void parser_damaged(struct parser *parser, const char *what, uint64_t number);
bool parser_allow(struct parser *parser, enum limit limit, uint64_t value, const char *what);

/* Memory in the current arena. NULL means that the parser has stopped. */
void *parser_take(struct parser *parser, uint64_t size);

static inline unsigned parser_byte(struct parser *parser)
{
    return parser->at < parser->end || parser_refill(parser) ? *parser->at++ : 0;
}

uint64_t parser_long_number(struct parser *parser, unsigned first_byte);

static inline uint64_t parser_number(struct parser *parser)
{
    unsigned first = parser_byte(parser);
    return first < 0x80 ? first : parser_long_number(parser, first);
}

/* A string that lasts as long as the parser. Never NULL. */
const char *parser_persistent_text(struct parser *parser);

/* NULL means that the parser has stopped. */
struct signature *parser_signature(struct parser *parser, enum signature_kind kind);

void parser_value(struct parser *parser, struct value *value, unsigned depth);

#endif

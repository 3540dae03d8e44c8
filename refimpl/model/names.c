/* Funcs and ops as GL enum values and as names. */
#include "stencilref.h"

struct token {
    uint32_t value;
    const char *name;
};

enum { TOKEN_COUNT = 8 };

static const struct token funcs[TOKEN_COUNT] = {
    [SREF_NEVER] = {0x0200, "NEVER"},     [SREF_LESS] = {0x0201, "LESS"},
    [SREF_EQUAL] = {0x0202, "EQUAL"},     [SREF_LEQUAL] = {0x0203, "LEQUAL"},
    [SREF_GREATER] = {0x0204, "GREATER"}, [SREF_NOTEQUAL] = {0x0205, "NOTEQUAL"},
    [SREF_GEQUAL] = {0x0206, "GEQUAL"},   [SREF_ALWAYS] = {0x0207, "ALWAYS"},
};

static const struct token ops[TOKEN_COUNT] = {
    [SREF_KEEP] = {0x1E00, "KEEP"},           [SREF_ZERO] = {0x0000, "ZERO"},
    [SREF_REPLACE] = {0x1E01, "REPLACE"},     [SREF_INCR] = {0x1E02, "INCR"},
    [SREF_DECR] = {0x1E03, "DECR"},           [SREF_INVERT] = {0x150A, "INVERT"},
    [SREF_INCR_WRAP] = {0x8507, "INCR_WRAP"}, [SREF_DECR_WRAP] = {0x8508, "DECR_WRAP"},
};

/* What follows `prefix` in `text`, or NULL. Not toupper(), which depends on the locale. */
static const char *skip_prefix(const char *text, const char *prefix)
{
    for (; *prefix; text++, prefix++) {
        int letter = *text >= 'a' && *text <= 'z' ? *text - 'a' + 'A' : *text;
        if (letter != *prefix)
            return NULL;
    }
    return text;
}

static int find_name(const struct token *tokens, const char *name)
{
    const char *bare = skip_prefix(name, "GL_");
    for (int i = 0; i < TOKEN_COUNT; i++) {
        const char *rest = skip_prefix(bare ? bare : name, tokens[i].name);
        if (rest && !*rest)
            return i;
    }
    return -1;
}

static int find_value(const struct token *tokens, uint32_t value)
{
    for (int i = 0; i < TOKEN_COUNT; i++) {
        if (tokens[i].value == value)
            return i;
    }
    return -1;
}

uint32_t sref_func_to_gl(enum sref_func func)
{
    return funcs[func].value;
}

uint32_t sref_op_to_gl(enum sref_op op)
{
    return ops[op].value;
}

const char *sref_func_name(enum sref_func func)
{
    return funcs[func].name;
}

const char *sref_op_name(enum sref_op op)
{
    return ops[op].name;
}

const char *sref_outcome_name(enum sref_outcome outcome)
{
    static const char *const names[SREF_OUTCOME_COUNT] = {"sfail", "dpfail", "dppass"};
    return names[outcome];
}

static bool found_func(int index, enum sref_func *func)
{
    if (index >= 0)
        *func = (enum sref_func)index;
    return index >= 0;
}

static bool found_op(int index, enum sref_op *op)
{
    if (index >= 0)
        *op = (enum sref_op)index;
    return index >= 0;
}

bool sref_func_from_gl(uint32_t value, enum sref_func *func)
{
    return found_func(find_value(funcs, value), func);
}

bool sref_op_from_gl(uint32_t value, enum sref_op *op)
{
    return found_op(find_value(ops, value), op);
}

bool sref_func_from_name(const char *name, enum sref_func *func)
{
    return found_func(find_name(funcs, name), func);
}

bool sref_op_from_name(const char *name, enum sref_op *op)
{
    return found_op(find_name(ops, name), op);
}

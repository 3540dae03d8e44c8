/* Turns a pattern's text into steps, by recursive descent. */
#include "base/memory.h"
#include "pattern/program.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_STEPS = 8192, DEEPEST = 64, UNBOUNDED = -1 };

struct compiler {
    struct sp_pattern *pattern;
    const char *cursor;
    const char *problem;
    bool any_case;
    int depth;
};

static void read_alternatives(struct compiler *compiler);

static void insert(struct compiler *compiler, size_t position, struct step step)
{
    struct sp_pattern *pattern = compiler->pattern;
    if (pattern->count >= MAX_STEPS)
        compiler->problem = "it is too large";
    if (compiler->problem)
        return;
    pattern->steps = sp_grow(pattern->steps, &pattern->capacity, pattern->count + 1, sizeof step);
    memmove(pattern->steps + position + 1, pattern->steps + position,
            (pattern->count++ - position) * sizeof step);
    pattern->steps[position] = step;
}

static void append(struct compiler *compiler, enum step_kind kind, int offset)
{
    insert(compiler, compiler->pattern->count, (struct step){.kind = kind, .offset = offset});
}

static bool take(struct compiler *compiler, const char *text)
{
    bool found = !strncmp(compiler->cursor, text, strlen(text));
    compiler->cursor += found ? strlen(text) : 0;
    return found;
}

static void read_group(struct compiler *compiler)
{
    bool outer_case = compiler->any_case;
    if (take(compiler, "?P<") || take(compiler, "?<")) {
        while (isalnum((unsigned char)*compiler->cursor) || *compiler->cursor == '_')
            compiler->cursor++;
        if (!take(compiler, ">"))
            compiler->problem = "look-behind is not supported";
    } else if (take(compiler, "?")) {
        compiler->any_case = take(compiler, "i") || (!take(compiler, "-i") && outer_case);
        if (take(compiler, ")"))
            return;
        if (!take(compiler, ":"))
            compiler->problem = "look-ahead, and flags other than i, are not supported";
    }
    if (++compiler->depth > DEEPEST)
        compiler->problem = "its groups are nested too deeply";
    read_alternatives(compiler);
    if (!compiler->problem && !take(compiler, ")"))
        compiler->problem = "a ( is not closed";
    compiler->depth--;
    compiler->any_case = outer_case;
}

static void read_atom(struct compiler *compiler)
{
    static const struct {
        const char *text;
        enum step_kind kind;
    } assertions[] = {{"^", STEP_START}, {"\\A", STEP_START},    {"$", STEP_END},
                      {"\\z", STEP_END}, {"\\b", STEP_BOUNDARY}, {"\\B", STEP_NO_BOUNDARY}};
    for (size_t i = 0; i < SP_COUNT(assertions); i++) {
        if (take(compiler, assertions[i].text)) {
            append(compiler, assertions[i].kind, 0);
            return;
        }
    }
    struct step step = {.kind = STEP_BYTE};
    int byte = (unsigned char)*compiler->cursor++;
    if (byte == '(') {
        read_group(compiler);
        return;
    }
    if (byte == '[')
        compiler->problem = sp_pattern_read_class(&compiler->cursor, compiler->any_case, &step.set);
    else if (byte == '\\')
        compiler->problem = sp_pattern_read_escape(&compiler->cursor, &step.set);
    else if (strchr("*+?{", byte))
        compiler->problem = "a repetition has nothing to repeat (for any text, write .*)";
    else
        sp_byte_set_add(&step.set, byte == '.' ? 0 : byte, byte == '.' ? 255 : byte);
    if (compiler->any_case)
        sp_byte_set_fold_case(&step.set);
    insert(compiler, compiler->pattern->count, step);
}

static int read_count(struct compiler *compiler)
{
    int count = isdigit((unsigned char)*compiler->cursor) ? 0 : UNBOUNDED;
    while (isdigit((unsigned char)*compiler->cursor) && count <= MAX_STEPS)
        count = 10 * count + *compiler->cursor++ - '0';
    return count;
}

static bool read_repetition(struct compiler *compiler, int *least, int *most)
{
    char symbol = *compiler->cursor;
    if (compiler->problem || !symbol || !strchr("*+?{", symbol))
        return false;
    compiler->cursor++;
    *least = symbol == '+';
    *most = symbol == '?' ? 1 : UNBOUNDED;
    if (symbol == '{') {
        *least = read_count(compiler);
        *most = take(compiler, ",") ? read_count(compiler) : *least;
        if (*least < 0 || (*most != UNBOUNDED && *most < *least) || !take(compiler, "}"))
            compiler->problem = "a { } is not a valid count";
    }
    /* Laziness changes what is matched, but not whether. */
    take(compiler, "?");
    return !compiler->problem;
}

/* Replaces the steps from `start` on with repetitions of them. */
static void repeat(struct compiler *compiler, size_t start, int least, int most)
{
    struct sp_pattern *pattern = compiler->pattern;
    int length = (int)(pattern->count - start);
    if (length == 0)
        return;
    struct step *body = sp_alloc((size_t)length, sizeof *body);
    memcpy(body, pattern->steps + start, (size_t)length * sizeof *body);
    pattern->count = start;
    int copies = most == UNBOUNDED ? least + 1 : most;
    for (int copy = 0; copy < copies && !compiler->problem; copy++) {
        if (copy >= least)
            append(compiler, STEP_FORK, length + (most == UNBOUNDED ? 2 : 1));
        for (int i = 0; i < length; i++)
            insert(compiler, pattern->count, body[i]);
    }
    if (most == UNBOUNDED)
        append(compiler, STEP_JUMP, -length - 1);
    free(body);
}

static void read_sequence(struct compiler *compiler)
{
    while (!compiler->problem && *compiler->cursor && !strchr("|)", *compiler->cursor)) {
        size_t start = compiler->pattern->count;
        int least = 0;
        int most = 0;
        read_atom(compiler);
        while (read_repetition(compiler, &least, &most))
            repeat(compiler, start, least, most);
    }
}

static void read_alternatives(struct compiler *compiler)
{
    struct sp_pattern *pattern = compiler->pattern;
    size_t start = pattern->count;
    read_sequence(compiler);
    while (!compiler->problem && take(compiler, "|")) {
        int offset = (int)(pattern->count - start) + 2;
        insert(compiler, start, (struct step){.kind = STEP_FORK, .offset = offset});
        size_t jump = pattern->count;
        append(compiler, STEP_JUMP, 0);
        read_sequence(compiler);
        if (!compiler->problem)
            pattern->steps[jump].offset = (int)(pattern->count - jump);
    }
}

struct sp_pattern *sp_pattern_compile(const char *text, struct sp_error *error)
{
    struct sp_pattern *pattern = sp_alloc(1, sizeof *pattern);
    pattern->steps = sp_grow(NULL, &pattern->capacity, 1, sizeof *pattern->steps);
    struct compiler compiler = {.pattern = pattern, .cursor = text, .any_case = true};
    read_alternatives(&compiler);
    if (!compiler.problem && *compiler.cursor)
        compiler.problem = "a ) has no (";
    if (!compiler.problem)
        return pattern;
    sp_error_set(error, SP_EXIT_USAGE, "'%.200s' is not a valid regular expression: %s", text,
                 compiler.problem);
    sp_pattern_free(pattern);
    return NULL;
}

void sp_pattern_free(struct sp_pattern *pattern)
{
    if (!pattern)
        return;
    free(pattern->steps);
    free(pattern->scratch);
    free(pattern);
}

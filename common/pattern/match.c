/* Runs every path through a pattern's steps side by side, one byte of text at a time. */
#include "base/memory.h"
#include "pattern/program.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool is_word(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_';
}

static bool holds(enum step_kind kind, const char *text, int position)
{
    if (kind == STEP_START || kind == STEP_END)
        return kind == STEP_START ? position == 0 : !text[position];
    bool boundary = (position > 0 && is_word(text[position - 1])) != is_word(text[position]);
    return kind == STEP_FORK || (kind != STEP_JUMP && boundary == (kind == STEP_BOUNDARY));
}

bool sp_pattern_match(struct sp_pattern *pattern, const char *text)
{
    /* A step is visited once for each position, and then adds at most two to the stack. */
    size_t places = pattern->count + 1;
    if (!pattern->scratch)
        pattern->scratch = sp_alloc(5 * places, sizeof(int));
    int *visited = pattern->scratch;
    int *advanced = visited + places;
    int *stack = advanced + places;
    memset(visited, 0, places * sizeof(int));

    size_t advanced_count = 0;
    for (int position = 0;; position++) {
        size_t height = advanced_count;
        memcpy(stack, advanced, advanced_count * sizeof(int));
        stack[height++] = 0;
        advanced_count = 0;
        while (height > 0) {
            int index = stack[--height];
            if (index == (int)pattern->count)
                return true;
            if (visited[index] == position + 1)
                continue;
            visited[index] = position + 1;
            const struct step *step = &pattern->steps[index];
            if (step->kind == STEP_FORK || step->kind == STEP_JUMP)
                stack[height++] = index + step->offset;
            if (step->kind == STEP_BYTE && byte_set_has(&step->set, (unsigned char)text[position]))
                advanced[advanced_count++] = index + 1;
            else if (step->kind != STEP_BYTE && holds(step->kind, text, position))
                stack[height++] = index + 1;
        }
        if (!text[position])
            return false;
    }
}

bool sp_patterns_add(struct sp_patterns *set, const char *text, struct sp_error *error)
{
    struct sp_pattern *pattern = sp_pattern_compile(text, error);
    if (!pattern)
        return false;
    set->items = sp_grow(set->items, &set->capacity, set->count + 1, sizeof(struct sp_pattern *));
    set->items[set->count++] = pattern;
    return true;
}

bool sp_patterns_match(const struct sp_patterns *set, const char *text)
{
    for (size_t i = 0; i < set->count; i++) {
        if (sp_pattern_match(set->items[i], text))
            return true;
    }
    return false;
}

void sp_patterns_free(struct sp_patterns *set)
{
    for (size_t i = 0; i < set->count; i++)
        sp_pattern_free(set->items[i]);
    free(set->items);
    *set = (struct sp_patterns){0};
}

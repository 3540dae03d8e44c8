/* A compiled pattern: the steps of a non-deterministic automaton. Private to this folder. */
#ifndef SP_PATTERN_PROGRAM_H
#define SP_PATTERN_PROGRAM_H

#include "pattern/pattern.h"

#include <stdint.h>

enum step_kind {
    STEP_BYTE, /* takes one byte of `set` */
    STEP_FORK, /* goes on both at the next step and at `offset` */
    STEP_JUMP,
    STEP_START,
    STEP_END,
    STEP_BOUNDARY,
    STEP_NO_BOUNDARY,
};

struct byte_set {
    uint8_t bits[32];
};

/* Offsets are relative, so a run of steps can be moved or copied. */
struct step {
    enum step_kind kind;
    int offset;
    struct byte_set set;
};

/* Running off the end of the steps is a match. */
struct sp_pattern {
    struct step *steps;
    size_t count, capacity;
    int *scratch;
};

static inline bool byte_set_has(const struct byte_set *set, unsigned char byte)
{
    return set->bits[byte / 8] >> byte % 8 & 1;
}

/* Each reads from `*cursor`, moves it on, adds to `set`, and returns NULL or what is wrong. They
 * start after the backslash and after the bracket. */
const char *sp_pattern_read_escape(const char **cursor, struct byte_set *set);
const char *sp_pattern_read_class(const char **cursor, bool any_case, struct byte_set *set);

void sp_byte_set_add(struct byte_set *set, int first, int last);
void sp_byte_set_fold_case(struct byte_set *set);

#endif

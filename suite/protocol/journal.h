/* The journal: the file in which a worker records the GL calls of a case, one C statement a line,
 * and from which the parent writes a reproducer. */
#ifndef SUITE_PROTOCOL_JOURNAL_H
#define SUITE_PROTOCOL_JOURNAL_H

#include "target/identity.h"

/* The first character of each line of a journal. */
enum journal_tag {
    JOURNAL_CONTEXT = '@',    /* a struct journal_context, as JSON */
    JOURNAL_CASE = '>',       /* a statement of the case */
    JOURNAL_HARNESS = '-',    /* a statement of the harness */
    JOURNAL_SEEN = '?',       /* a statement that compares a result with that of this run */
    JOURNAL_VERDICT = '!',    /* a statement that compares a result with the right one */
    JOURNAL_INCOMPLETE = '#', /* why a call could not be recorded */
};

struct journal_context {
    struct sp_identity identity;
    int version, depth_bits, stencil_bits, samples;
};

/* Adds the numbers to an object from sp_target_identity(), and returns that object. */
json_t *journal_context_to_json(json_t *identity, const struct journal_context *context);

/* The result's text points into `object`. */
struct journal_context journal_context_from_json(const json_t *object);

/* Writes text as a C string literal in which no quote occurs, not even after a backslash. */
void write_c_string(FILE *out, const char *text, size_t length);

#endif

/* One GL call as a C statement. */
#ifndef SUITE_JOURNAL_STATEMENT_H
#define SUITE_JOURNAL_STATEMENT_H

#include "journal/extent.h"

#include <stdio.h>

struct named_object {
    const char *kind; /* static */
    GLuint name;
};

/* The objects made so far. The Nth of a kind is written as kind[N]. All zeros is none. */
struct object_names {
    struct named_object *items;
    size_t count, capacity;
};

/* What a call returns to the program: in `result`, or else in `out`. */
struct output {
    bool returned;
    const void *data; /* the case's own buffer, or NULL */
    size_t size;
    const char *type; /* of an item of it; static */
};

/* Writes one line without its end. Returns false if the size of an argument is not known. */
bool statement_write(FILE *out, const struct call *call, const struct client_state *client,
                     const struct object_names *objects, struct output *output);

/* Writes the call that gives the vertex array in client memory, with `vertices` of its data. */
void statement_write_array(FILE *out, const struct client_state *client, size_t vertices);

/* Takes note of the objects that a finished call has made. */
void statement_name_objects(struct object_names *objects, const struct call *call);

#endif

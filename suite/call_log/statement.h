/* One GL call as a C statement. */
#ifndef SUITE_CALL_LOG_STATEMENT_H
#define SUITE_CALL_LOG_STATEMENT_H

#include "call_log/extent.h"

#include <stdio.h>

struct named_object {
    const char *kind; /* static */
    GLuint name;
};

/* What writing a statement needs to know of the calls before it. */
struct statement_writer {
    FILE *out;
    struct client_state client;
    struct {
        struct named_object *items; /* the Nth of a kind is written as kind[N] */
        size_t count, capacity;
    } objects;
};

/* What a call returns to the program: in `result`, or else in `out`. */
struct output {
    bool returned;
    const void *data; /* the case's own buffer, or NULL */
    size_t size;
    const char *type; /* of an item of it; static */
};

/* Writes one line without its end. Returns false if the size of an argument is not known. */
bool statement_write(const struct statement_writer *writer, const struct call *call,
                     struct output *output);

/* Writes the call that gives the vertex array in client memory, with `vertices` of its data. */
void statement_write_array(const struct statement_writer *writer, size_t vertices);

/* A C string literal, in which no quote occurs even after a backslash. */
void write_c_string(FILE *out, const char *text, size_t length);

/* Takes note of the objects that a finished call has made. */
void statement_name_objects(struct statement_writer *writer, const struct call *call);

#endif

/* A table of GL functions that shows each call to an observer on its way to the driver. */
#ifndef SUITE_CALLS_CALLS_H
#define SUITE_CALLS_CALLS_H

#include "target/gl.h"

#include <stdint.h>

union value {
    int64_t integer;
    double real;
    void *pointer;
};

struct call {
    enum sp_gl_function function;
    const union value *arguments;
    union value result;
};

struct observer {
    const struct sp_gl *driver;
    void *user;
    /* Returns whether the call is to reach the driver. If it is not, its result is zero. */
    bool (*before)(void *user, const struct call *call);
    void (*after)(void *user, struct call *call); /* it may change the result */
};

/* Fills `table` with an observed form of every function, so that no call goes through a NULL. The
 * observer must stop those that the driver does not have. The few that take a callback cannot be
 * observed, and are as `from` has them. */
void calls_wrap(struct sp_gl *table, const struct sp_gl *from);

/* From now on, calls through any wrapped table go by this observer, which is copied. */
void calls_observe(const struct observer *observer);

/* Calls a function of the table with these arguments. It must not be one that takes a callback. */
union value call_invoke(const struct sp_gl *gl, enum sp_gl_function function,
                        const union value *arguments);

#endif

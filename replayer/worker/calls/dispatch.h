/* How each function of a trace is replayed, and how its arguments get to the driver. */
#ifndef REPLAYER_WORKER_CALLS_DISPATCH_H
#define REPLAYER_WORKER_CALLS_DISPATCH_H

#include "worker/replay/engine.h"

enum treatment {
    TREAT_INVOKE,        /* the arguments are decoded, for the handler or straight for the driver */
    TREAT_HINT,          /* likewise, but nothing is lost if the target lacks the function */
    TREAT_BY_HAND,       /* the handler reads the trace's arguments; it needs only a context */
    TREAT_WINDOW_SYSTEM, /* likewise, with or without a context */
    TREAT_SKIP,          /* it changes nothing that is drawn */
    TREAT_REFUSE,
    TREAT_FOREIGN, /* of another graphics API */
};

typedef void call_handler(struct replay *replay, struct replay_call *call);

/* A row of a table of functions. A table ends with a zeroed row. */
struct rule {
    /* Patterns for fnmatch(), separated by spaces. One for GL has no "gl" in front, and matches
     * with or without the vendor's suffix. */
    const char *names;
    call_handler *handler;
    unsigned flags;
    enum step_kind step;
    enum treatment treatment;
    /* Programs set it up to the limits of their driver, so the target may reject it unharmed. */
    bool tolerant;
    const char *reason; /* for refusing */
};

/* Worked out once for each signature. */
struct dispatch {
    enum treatment treatment;
    call_handler *handler;
    unsigned flags;
    enum step_kind step;
    const char *reason;
    int function;                 /* or -1 */
    const struct function *facts; /* or NULL */
    bool makes_names, tolerant;
    bool is_vertex, is_rectangle; /* glVertex3f and glRectf, and their like */
    bool fits_in_primitive;       /* it causes no error between glBegin and glEnd */
};

/* The first row that matches is the function's. One that matches none is simply invoked. */
extern const struct rule gl_rules[];

/* The result is static, or in the arena. */
const struct dispatch *dispatch_resolve(const struct signature *signature, struct arena *arena);

/* Fills in the framebuffer functions that checkpoints use from those of an extension, where the
 * context has only those. It must have been current. */
void dispatch_complete(struct sp_context *context);

/* Gives the context a harmless stand-in for each function that it advertises but lacks, and that
 * the replayer's own code does not test for. dispatch_complete() does this too. */
void stand_ins_install(struct sp_context *context);
bool is_stand_in(sp_proc address);

/* Whether this process has called one, after which nothing that it finds can be believed. */
bool stand_ins_were_called(struct sp_error *error);

/* Each of these two returns false if the call is not to be made, having reported any need. */
bool call_find_address(struct replay *replay, struct replay_call *call);
bool call_decode(struct replay *replay, struct replay_call *call);

/* Calls the driver, unless the call has been refused, and remembers the names that it makes. */
void call_invoke(struct replay *replay, struct replay_call *call);

/* The index of the parameter with that role, or -1. */
static inline int call_find(const struct replay_call *call, enum role role)
{
    const struct function *facts = call->dispatch->facts;
    for (int i = 0; i < facts->count; i++) {
        if (facts->parameters[i].role == role)
            return i;
    }
    return -1;
}

/* The decoded argument with that role, which must be an integer if there is one. */
static inline int64_t call_integer(const struct replay_call *call, enum role role,
                                   int64_t otherwise)
{
    int index = call_find(call, role);
    return index < 0 ? otherwise : call->arguments[index].integer;
}

/* The index of the first parameter of SHAPE_HANDLED, which must exist. */
int call_handled_parameter(const struct replay_call *call);

/* Passes the captured value as an offset into the buffer bound at `binding`, a name for glGet.
 * With none bound there, it would be an address, so all but NULL is refused. */
bool call_pass_offset(struct replay *replay, struct replay_call *call, const struct value *value,
                      GLenum binding, void **pointer);

#endif

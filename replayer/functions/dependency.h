/* What a GL function sets, and in which object, so that `reduce` can tell which calls a draw
 * depends on. A mistake here only costs replays or leaves more calls: every candidate is replayed.
 */
#ifndef REPLAYER_FUNCTIONS_DEPENDENCY_H
#define REPLAYER_FUNCTIONS_DEPENDENCY_H

#include <stdbool.h>

/* When a call is kept, apart from when another needs it. */
enum purpose {
    PURPOSE_SETS,    /* if a later command sees what it sets, unless the search drops it */
    PURPOSE_BUILDS,  /* likewise, but its object is undefined without it, so it cannot be dropped */
    PURPOSE_COMMAND, /* it renders, or uses state in some other way; unless the search drops it */
    PURPOSE_NONE,
};

/* What holds the state that it sets. */
enum holder {
    IN_FIRST_ARGUMENT, /* the object that this names, if any; otherwise the context */
    IN_CONTEXT,
    IN_TEXTURE_UNIT,
    IN_MATRIX_STACK,
    /* From here on, a call is taken not to be compiled into a display list. */
    IN_CLIENT,
    /* In these it is the object that is bound. */
    IN_VERTEX_ARRAY,
    IN_BUFFER,
    IN_RENDERBUFFER,
    IN_FRAMEBUFFER,
    /* These three can be compiled again. */
    IN_TEXTURE,
    IN_PROGRAM,
    IN_ASSEMBLY_PROGRAM,
};

/* State that several functions set, or that other calls look up. */
enum shared_state {
    STATE_OF_FUNCTION, /* no other function sets it */
    STATE_ENABLE,
    STATE_ARRAY_ENABLE,
    STATE_ACTIVE_TEXTURE,
    STATE_CLIENT_TEXTURE,
    STATE_MATRIX_MODE,
    STATE_MATRIX,
    STATE_PIXEL_STORE,
    STATE_CONTENTS,
    STATE_TEXTURE,
    STATE_BUFFER,
    STATE_RENDERBUFFER,
    STATE_FRAMEBUFFER,
    STATE_VERTEX_ARRAY,
    STATE_PROGRAM,
    STATE_ASSEMBLY_PROGRAM,
    STATE_COUNT
};

/* Whether a later draw may read undefined data if the call is dropped. */
enum supply {
    SUPPLIES_NOTHING,
    SUPPLIES_REPLACEMENT, /* only if that brings back what an earlier call has set */
    SUPPLIES_DATA,
};

enum { NO_SELECTORS = -1 };

struct dependency {
    enum purpose purpose;
    enum holder holder;
    enum shared_state state;
    enum supply supply;
    /* How many leading arguments choose among such state, as a target or an index does. With 0,
     * they are those that are enumerants, indices or locations, other than the last. */
    int selectors;
    int stack_change; /* 1 for a push, and -1 for a pop */
    bool partial;     /* what earlier calls have set still counts */
    bool per_client_texture;
    bool maps; /* or flushes or unmaps a buffer */
};

#endif

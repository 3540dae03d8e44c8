/* The steps of a random sequence. Any subsequence of them is a valid program. */
#ifndef SUITE_CASES_STEPS_H
#define SUITE_CASES_STEPS_H

#include "cases/support/setters.h"

enum action {
    ACTION_SET,
    ACTION_SET_BADLY, /* with an invalid enum */
    ACTION_DRAW,
    ACTION_CLEAR,
    ACTION_SCISSOR,
    ACTION_SWITCH, /* glEnable or glDisable of the scissor test, the depth test or culling */
    ACTION_FRONT_FACE,
    ACTION_CULL_FACE,
    ACTION_DEPTH_FUNC,
    ACTION_DEPTH_MASK,
    ACTION_COLOUR_MASK,
    ACTION_FLUSH,
    ACTION_READ,
    ACTION_QUERY,
    ACTION_SELECT,
    ACTION_PUSH,
    ACTION_POP,
    ACTION_COUNT
};

struct sequence_step {
    enum action action;
    struct setting setting;
    struct rect rect;
    uint32_t which;
    bool unmasked; /* of a clear */
    int32_t value;
};

/* What a sequence is made of. */
struct sequence_options {
    int sequences, steps;
    unsigned char weights[ACTION_COUNT];
    /* Funcs, ops and masks come from two faces only, so that a long sequence needs few states. */
    bool few_states;
    bool
        masked_clears; /* else a clear is made with a write mask of all ones, which it leaves set */
    bool two_side;     /* EXT_stencil_two_side is used too */
};

enum { ATTRIBUTE_DEPTH = 16 }; /* the minimum stack depth that GL allows */

/* What steps work on. */
struct sequence_state {
    struct canvas *canvases[2];
    struct {
        struct shadow_state shadow;
        GLbitfield mask;
    } pushed[ATTRIBUTE_DEPTH];
    int depth;
};

/* A step that the context can take. It depends only on the seed and on what the context offers. */
struct sequence_step step_choose(const struct test *test, const struct sequence_options *options,
                                 uint64_t *seed);

void step_take(struct test *test, struct sequence_state *playback,
               const struct sequence_step *step);
struct short_text step_text(const struct sequence_step *step);

/* glPushAttrib and glPopAttrib, which also update the shadow state for GL_STENCIL_BUFFER_BIT,
 * GL_ENABLE_BIT and GL_ALL_ATTRIB_BITS. Other bits must cover no shadowed state. They do nothing
 * where the stack is full or empty. */
void push_attributes(struct test *test, struct sequence_state *playback, GLbitfield mask);
void pop_attributes(struct test *test, struct sequence_state *playback);

#endif

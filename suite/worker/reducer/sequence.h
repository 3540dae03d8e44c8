/* A plain sequence: draws of rectangles, clears, and the state that bears on them. The model knows
 * what any such sequence must give, so it can be changed at will and still be checked. */
#ifndef SUITE_WORKER_REDUCER_SEQUENCE_H
#define SUITE_WORKER_REDUCER_SEQUENCE_H

#include "base/map.h"
#include "cases/support/getters.h"
#include "harness/session.h"
#include "protocol/reduction.h"

enum { MAX_PLAIN_STEPS = 400, PLAIN_CANVASES = 2, PLAIN_WIDTH = 32, PLAIN_HEIGHT = 16 };

enum plain_step_kind { STEP_CALL, STEP_DRAW, STEP_SELECT, STEP_SEED };

/* Neither this nor the next has padding, so they can be compared and hashed as bytes. */
struct plain_step {
    enum plain_step_kind kind;
    enum sp_gl_function function;
    /* The integer arguments of a call; of a draw, its rectangle; for STEP_SELECT, the canvas. The
     * value of glClearBuffer is always the fourth. */
    int32_t numbers[4];
    float depth; /* of a draw, of glClearDepth or of glClearBufferfi */
    enum winding winding;
    enum colour colour; /* of a draw or of glClearColor */
};

/* What is checked: the first canvas at the end, all state at the end, or each call's error. */
enum plain_check { PLAIN_PIXELS, PLAIN_STATE, PLAIN_ERRORS };

struct plain_sequence {
    unsigned context; /* one of enum context_kind, or 0 */
    int no_error;
    char surfaces[PLAIN_CANVASES][SURFACE_NAME_SIZE]; /* the second may be empty */
    int width, height;
    int unseeded, fixed_function;
    enum plain_check check;
    enum getter getter;
    int focused, x, y; /* if so, only this pixel is checked */
    int count;
    struct plain_step steps[MAX_PLAIN_STEPS];
};

static inline bool step_calls(const struct plain_step *step, enum sp_gl_function function)
{
    return step->kind == STEP_CALL && step->function == function;
}

static inline struct plain_step call_step(enum sp_gl_function function, int64_t first,
                                          int64_t second, int64_t third, int64_t fourth)
{
    return (struct plain_step){
        .function = function,
        .numbers = {(int32_t)first, (int32_t)second, (int32_t)third, (int32_t)fourth}};
}

/* ---- sequence.c ---- */

/* A full sequence takes no more steps. */
void sequence_insert(struct plain_sequence *sequence, int index, struct plain_step step);
void sequence_remove(struct plain_sequence *sequence, int index);
uint64_t sequence_hash(const struct plain_sequence *sequence);

/* For a call that sets a func, ops or a mask: the plain one of its kind, and the index of its first
 * argument after the face. Else SP_GL_FUNCTION_COUNT. */
enum sp_gl_function step_setter(const struct plain_step *step, int *first);
bool step_clears(const struct plain_step *step);

/* ---- sequence_run.c ---- */

struct plain_outcome {
    enum { OUTCOME_UNKNOWN, OUTCOME_RIGHT, OUTCOME_WRONG } verdict;
    struct wrong_sample sample;
    struct seeded_pixel seeded; /* what that pixel held at first */
    char message[256];
};

struct plain_runner {
    struct session *session;
    struct sp_channel *channel;
    bool fresh;             /* each run has a new context */
    double deadline;        /* after which every outcome that is not known yet is unknown */
    struct sp_map outcomes; /* owned; by hash */
};

struct plain_outcome sequence_run(struct plain_runner *runner,
                                  const struct plain_sequence *sequence);

/* Runs it in a new context. */
struct plain_outcome sequence_record(struct plain_runner *runner,
                                     const struct plain_sequence *sequence,
                                     struct recorder *recorder);

/* ---- sequence_find.c. Each leaves a sequence that fails, or returns false. ---- */

bool sequence_of_point(struct plain_runner *runner, const struct point *point, unsigned context,
                       struct plain_sequence *sequence);

/* From the calls of a case that failed, and from what the case told the model. */
bool sequence_of_calls(struct plain_runner *runner, const struct call_list *list,
                       struct plain_sequence *sequence);

/* ---- sequence_simplify.c. Each keeps the sequence failing. ---- */

/* Brings it to the one form that all failures of a bug should have. */
void sequence_generalise(struct plain_runner *runner, struct plain_sequence *sequence);

/* Then makes it short to write: with a clear for seeding, a small canvas, and no shaders. */
void sequence_specialise(struct plain_runner *runner, struct plain_sequence *sequence);

/* ---- sequence_wording.c ---- */

/* The conditions of a general sequence. */
void sequence_conditions(const struct plain_sequence *sequence, GLbitfield wrong_buffer,
                         struct sp_strings *conditions);

/* Fills in the title and the text, from a general sequence and the message of its special form. */
void sequence_describe(struct plain_runner *runner, const struct plain_sequence *sequence,
                       const char *message, struct reduction *reduction);

#endif

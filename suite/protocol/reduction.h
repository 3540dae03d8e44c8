/* What is left of a failure once it has been reduced. results.json stores a result's reductions in
 * its details, so that a merge can group the failures of all shards. */
#ifndef SUITE_PROTOCOL_REDUCTION_H
#define SUITE_PROTOCOL_REDUCTION_H

#include "base/memory.h"
#include "diagnosis/point.h"

#include <jansson.h>

/* In the place of a signature: the failure at which a case stopped, and one that comes after it. */
enum { NO_SIGNATURE = -1, LATER_FAILURE = -2 };

/* The last line of a reduction's text. */
#define SECTION_SENTENCE "See section %s of the OpenGL 4.6 compatibility profile."

/* Owns its members. */
struct reduction {
    /* What the failure still needs, such as "glClear" and "a write mask". Failures are grouped by
     * these, and the list of known bugs names them. */
    struct sp_strings conditions;
    bool plain;    /* it has only plain draws, clears and state, whose values were simplified too */
    int signature; /* the one of a sweep's signatures that it is the example of */
    bool position_matters;
    /* NULL where an earlier failure had the same conditions. */
    char *title, *text, *calls, *program;
};

json_t *reduction_to_json(const struct reduction *reduction);
struct reduction reduction_from_json(const json_t *object); /* accepts any JSON */
void reduction_free(struct reduction *reduction);

/* The array of a result's reductions, or NULL. */
json_t *reductions_of(const json_t *details);

/* A title such as "glClear with write mask 0x5b on the window: expected 0x49, got 0x00", from the
 * first of `phrases`, the rest of them, and the message of the failure. The caller frees it. */
char *reduction_title(const struct sp_strings *phrases, const char *message);

/* The phrases from `first` on, as in "a, b and c". The caller frees the result. */
char *join_phrases(const struct sp_strings *phrases, size_t first, const char *conjunction);

/* What the parent asks of a worker in ROLE_REDUCE. A message with a payload instead asks it to play
 * that call list. */
struct record_request {
    const char *name;     /* of a case */
    const char *call_log; /* the path of the file to record into */
    const char *after;    /* the cases to run first in the same context, separated by spaces */
    unsigned goal;        /* an enum record_goal */
    bool on_window;       /* in place of the default surface */
    int milliseconds;     /* for finding a plain sequence that fails; 0 to record the case itself */
    bool has_point;       /* start from `point`, in the context that the case uses */
    struct point point;
};

struct record_answer {
    bool failed;
    const char *message;
    bool lost;                  /* the worker is no longer fit for use */
    bool repeated;              /* the call log is empty, as it would equal an earlier one */
    struct reduction reduction; /* has conditions only if a plain sequence was found */
};

/* Decoded text points into the object. */
json_t *record_request_to_json(const struct record_request *request);
struct record_request record_request_from_json(const json_t *object);
json_t *record_answer_to_json(const struct record_answer *answer);
struct record_answer record_answer_from_json(const json_t *object);

#endif

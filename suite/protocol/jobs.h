/* What the parent asks a worker to do, and what the worker answers. Each encoder returns a new
 * object, and decoded text points into the object that it came from. */
#ifndef SUITE_PROTOCOL_JOBS_H
#define SUITE_PROTOCOL_JOBS_H

#include "target/identity.h"

/* The roles of worker/roles.c. */
#define ROLE_CASES "cases"         /* runs the cases that the parent sends */
#define ROLE_INFO "info"           /* sends a driver_info, with items if the job has a surface */
#define ROLE_TIME_CASE "time-case" /* times the named case */
#define ROLE_REDUCE "reduce"       /* answers the requests of protocol/reduction.h */

/* The job of ROLE_CASES is also stored in results.json, as "settings". Unused text is NULL before
 * encoding and "" after decoding. */
struct job {
    const char *level, *surface; /* as --level and --surface name them */
    const char *name;            /* of a case */
};

json_t *job_to_json(const struct job *job);
struct job job_from_json(const json_t *object);

/* The answer of ROLE_TIME_CASE. */
struct case_answer {
    uint64_t microseconds;
};

json_t *case_answer_to_json(struct case_answer answer);
struct case_answer case_answer_from_json(const json_t *object);

/* One kind of context or surface, as `stencil-suite info` describes it. */
struct info_item {
    const char *name;
    const char *version;                   /* of a context */
    int stencil_bits, depth_bits, samples; /* of a surface; `samples` is 0 for anything else */
    const char *read, *write;              /* the methods that passed the self-test */
    const char *unavailable;               /* why the driver has no such thing */
    const char *outcome; /* the status of the attempt, unless Pass, Warn or Skip */
};

enum info_list { INFO_CONTEXTS, INFO_SURFACES, INFO_LIST_COUNT };
enum { MAX_INFO_ITEMS = 64 };

struct driver_info {
    struct sp_identity identity;
    const char *extensions;
    struct info_item items[INFO_LIST_COUNT][MAX_INFO_ITEMS]; /* each list ends with a NULL name */
};

/* Adds the extensions to an object from sp_target_identity(), and returns that object. */
json_t *driver_to_json(json_t *identity, const char *extensions);

/* A worker encodes a driver_info item by item. The first takes over the reference to `driver`. */
json_t *driver_info_start(json_t *driver);
void driver_info_add(json_t *object, enum info_list list, const struct info_item *item);
struct driver_info driver_info_from_json(const json_t *object);

#endif

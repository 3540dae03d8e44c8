/* What the suite adds to the result of a case. A worker encodes it, results.json stores it under
 * "details", and the parent decodes it to write the summary. Files from earlier versions must still
 * merge, so the keys and their meanings are fixed. */
#ifndef SUITE_PROTOCOL_DETAILS_H
#define SUITE_PROTOCOL_DETAILS_H

#include "diagnosis/signature.h"
#include "plan/coverage.h"

#include <jansson.h>

enum { MAX_LISTED_DRAWS = 16 };

struct drawn_state {
    struct sref_face face;
    bool back;
};

struct sweep_details {
    bool present;
    enum sweep_family family; /* FAMILY_COUNT for one that this version does not know */
    char surface[SURFACE_NAME_SIZE];
    unsigned bits;
    struct coverage coverage;
};

/* It owns no memory. */
struct case_details {
    /* The latest draws before a failure, for the summary to match against what the sweeps found. */
    struct drawn_state draws[MAX_LISTED_DRAWS];
    size_t draw_count;
    struct sweep_details sweep;
    struct signatures signatures; /* of a sweep's wrong pixels */
    /* A cause of failure that other cases share, and how it showed in this one. Where there is
     * none, they are NULL before encoding and "" after decoding. */
    const char *cause, *symptom;
    uint64_t read_backs; /* the calls that waited for the driver to finish drawing */
};

/* Each encoder returns a new object. The decoders accept any JSON, and leave out what is invalid.
 * Decoded text points into `object`. */
json_t *details_to_json(const struct case_details *details);
void details_from_json(struct case_details *details, const json_t *object);
json_t *coverage_to_json(const struct coverage *coverage);
struct coverage coverage_from_json(const json_t *object);
json_t *point_to_json(const struct point *point);
bool point_from_json(struct point *point, const json_t *object);

#endif

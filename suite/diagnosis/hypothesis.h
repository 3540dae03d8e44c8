/* Hypotheses about what a faulty driver does, such as that DECR behaves as DECR_WRAP. Each has a
 * number, and the simpler ones come first. The numbers are stored in results.json, so new ones go
 * at the end. */
#ifndef SUITE_DIAGNOSIS_HYPOTHESIS_H
#define SUITE_DIAGNOSIS_HYPOTHESIS_H

#include "diagnosis/point.h"

enum { MAX_HYPOTHESES = 512 };

/* What a hypothesis is about. */
enum subject { SUBJECT_OP, SUBJECT_SLOT, SUBJECT_COMPARE, SUBJECT_ANY };

/* What the driver does in one draw, if a hypothesis is true. */
struct behaviour {
    unsigned bits;
    struct sref_face state;
    unsigned quirk;   /* a departure that no state expresses, or 0 */
    unsigned variant; /* of the quirk */
};

int hypothesis_count(void);

/* Of the point it uses only the bits, the faces and the face. */
struct behaviour hypothesis_apply(int hypothesis, const struct point *point);
struct sref_result behaviour_result(const struct behaviour *behaviour, uint32_t stored,
                                    bool depth_passes);

enum subject hypothesis_subject(int hypothesis);

/* Such as "behaves as DECR_WRAP". The caller frees it. */
char *hypothesis_text(int hypothesis);

#endif

/* Result statuses, as deqp-runner names them. */
#ifndef SP_REPORT_STATUS_H
#define SP_REPORT_STATUS_H

#include <stdbool.h>

enum sp_status {
    /* The outcomes of a task. */
    SP_PASS,
    SP_FAIL,
    SP_SKIP,
    SP_WARN,
    SP_CRASH,
    SP_TIMEOUT,
    SP_MISSING,
    /* What a baseline, a list of flakes or a second try turns those into. */
    SP_EXPECTED_FAIL,
    SP_FLAKE,
    SP_KNOWN_FLAKE,
    SP_UNEXPECTED_PASS,
    SP_UNEXPECTED_FAIL,
    SP_UNEXPECTED_SKIP,
    SP_UNEXPECTED_WARN,
    SP_STATUS_COUNT
};

/* A static string. */
const char *sp_status_name(enum sp_status status);

/* Takes any letter case. */
bool sp_status_parse(const char *name, enum sp_status *status);

/* Whether a run with this status can still exit with 0. */
bool sp_status_successful(enum sp_status status);

/* The status of an outcome for which a baseline has an entry. */
enum sp_status sp_status_against(enum sp_status outcome, enum sp_status baseline);

#endif

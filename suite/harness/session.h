/* Runs cases, one after another, on the driver that this worker has loaded. */
#ifndef SUITE_HARNESS_SESSION_H
#define SUITE_HARNESS_SESSION_H

#include "harness/catalog.h"
#include "process/worker.h"
#include "report/result.h"

struct session;

/* Loads the target and makes its first context. `sweep_surface` is for entries that name none. The
 * session borrows these arguments. */
struct session *session_open(const struct sp_spec *spec, const char *sweep_surface,
                             struct sp_error *error);
void session_close(struct session *session);

/* From now on, the parent can name the GL call in which the driver crashes or hangs. */
void session_report_calls(struct session *session, struct sp_channel *channel);

/* A new object for the parent: the driver's identity and extensions. Call it before any case. */
json_t *session_driver_to_json(const struct session *session);

/* Fills all of the result but its name. Returns false if the process can run no further case. */
bool session_run(struct session *session, const struct case_entry *entry, struct sp_result *result);

/* Runs cases in one new context until one fails, records their calls, and gives the last result. */
void session_record(struct session *session, const struct case_entry *entries, size_t count,
                    struct recorder *recorder, struct sp_result *result);

/* Whether the process can run no further case. */
bool session_is_lost(const struct session *session);

/* For making contexts outside any case. */
struct sp_target *session_target(struct session *session);

/* For the harness's own tests. */
struct driver *session_driver(struct session *session);

#endif

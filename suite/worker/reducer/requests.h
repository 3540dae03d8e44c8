/* The worker's side of reducing failures: it records cases, simplifies those that can be made plain
 * sequences, and plays call lists, as protocol/reduction.h describes. */
#ifndef SUITE_WORKER_REDUCER_REQUESTS_H
#define SUITE_WORKER_REDUCER_REQUESTS_H

#include "harness/session.h"

void serve_record_requests(struct session *session, const struct catalog *catalog,
                           struct sp_channel *channel);

#endif

/* An atlas that is ready for a plan. Making and self-testing one costs as much as a whole batch, so
 * the last is kept with its context, for the next case that wants the same. */
#ifndef SUITE_SWEEP_BENCH_H
#define SUITE_SWEEP_BENCH_H

#include "sweep/atlas.h"

/* Makes the plan for the depth that the case's surface really has, whatever `request` says, and
 * returns an atlas for it, which the harness owns. If that is NULL, the case has been skipped or
 * failed. Free the plan either way. */
struct atlas *bench_set_up(struct test *test, struct plan_request request, struct plan *plan);

#endif

/* Progress on stderr: a bar on a terminal, otherwise a line a minute. Private to this folder. */
#ifndef SP_RUN_PROGRESS_H
#define SP_RUN_PROGRESS_H

#include "run/run.h"

struct sp_progress {
    size_t done, count, failed;
    double done_cost, total_cost;
    double start, last_shown;
    bool terminal;
};

void sp_progress_start(struct sp_progress *progress, const struct sp_task *tasks, size_t count);
void sp_progress_advance(struct sp_progress *progress, const struct sp_task *task, bool failed);
void sp_progress_end(const struct sp_progress *progress);

#endif

#include "run/progress.h"

#include "process/parent.h"

#include <stdio.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

static void show(struct sp_progress *progress)
{
    progress->last_shown = sp_now();
    double share = progress->total_cost > 0 ? progress->done_cost / progress->total_cost
                                            : (double)progress->done / (double)progress->count;
    char bar[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i + 0.5 < share * BAR_WIDTH ? '#' : '-';
    fprintf(stderr, "%s[%s] %zu/%zu, %zu failed", progress->terminal ? "\r" : "", bar,
            progress->done, progress->count, progress->failed);
    if (share > 0 && share < 1) {
        long left = (long)((progress->last_shown - progress->start) * (1 - share) / share);
        fprintf(stderr, ", %ld:%02ld:%02ld left", left / 3600, left / 60 % 60, left % 60);
    }
    fputs(progress->terminal ? "\033[K" : "\n", stderr);
}

void sp_progress_start(struct sp_progress *progress, const struct sp_task *tasks, size_t count)
{
    *progress = (struct sp_progress){.count = count, .terminal = isatty(STDERR_FILENO)};
    progress->start = progress->last_shown = sp_now();
    for (size_t i = 0; i < count; i++)
        progress->total_cost += tasks[i].cost;
    if (progress->terminal)
        show(progress);
}

void sp_progress_advance(struct sp_progress *progress, const struct sp_task *task, bool failed)
{
    progress->done++;
    progress->failed += failed;
    progress->done_cost += task->cost;
    if (sp_now() - progress->last_shown >= (progress->terminal ? 0.1 : 60))
        show(progress);
}

void sp_progress_end(const struct sp_progress *progress)
{
    if (progress->terminal)
        fputs("\r\033[K", stderr);
}

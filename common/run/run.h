/* Runs named tasks (suite cases or traces) in workers, and gates on their results: selection,
 * shards, time-outs, expectations, resuming and every output are here, for both programs. */
#ifndef SP_RUN_RUN_H
#define SP_RUN_RUN_H

#include "base/options.h"
#include "process/worker.h"
#include "report/report.h"

struct sp_task {
    const char *name; /* unique, and valid as report/name.h says */
    /* Rough seconds on a cold llvmpipe, for balancing. It must not depend on the machine. */
    double cost;
    /* Tasks with the same non-zero group share compiled code, and stay in one shard. */
    unsigned group;
    const char *argument; /* passed to the worker, such as a path; may be NULL */
};

struct sp_run_options {
    const char *target, *out, *baseline, *shard;
    struct sp_strings filters, skips, flakes;
    uint64_t jobs, timeout; /* 0: one a CPU; 60 s */
    bool fail_fast, json, resume, update_baseline, retry;
};

/* Fills a table for sp_usage with the options above, but for --target, which is each tool's. */
enum { SP_RUN_OPTION_ROWS = 16 };
void sp_run_option_table(struct sp_run_options *options,
                         struct sp_option table[SP_RUN_OPTION_ROWS]);
void sp_run_options_free(struct sp_run_options *options);

/* Everything is borrowed. Only `tool`, `role` and the tasks are required. */
struct sp_run_plan {
    const char *tool;
    const char *role;            /* which calls sp_run_serve() */
    const json_t *settings;      /* the role's job; a resumed or merged run must have the same */
    const struct sp_task *tasks; /* started in this order */
    size_t count;
    bool isolate;   /* a new worker for each task */
    bool print_all; /* the summary has every result, not only the first few failures */
    void *user;
    /* Called once, with the first worker's sp_run_serve() identity, before any task starts. */
    void (*started)(void *user, const json_t *driver, const struct sp_task *tasks, size_t count);
    /* Called as a task starts and as its outcome arrives. `finished` may change the result. */
    void (*starting)(void *user, const struct sp_task *task);
    void (*finished)(void *user, const struct sp_task *task, struct sp_result *result);
    /* Fills in the report's summary. It may write files of its own into `out`, if not NULL. */
    void (*summarise)(void *user, struct sp_report *report, const char *out);
    /* Adds the name of every task that the tool has, at any level, so that a baseline's other names
     * get a warning. NULL if names come from the user's files, of which a run may take any few. */
    void (*list_names)(struct sp_strings *names);
};

/* Drops the tasks that --filter and --shard leave out, in place. Matching none is an error. */
bool sp_run_select(const struct sp_run_options *options, struct sp_task *tasks, size_t *count,
                   struct sp_error *error);

/* Selects and runs the tasks and fills `report`, which the caller frees whether or not this
 * succeeds. Prints only progress and warnings, on stderr. */
bool sp_run_collect(const struct sp_run_plan *plan, const struct sp_run_options *options,
                    struct sp_report *report, struct sp_error *error);

/* sp_run_collect(), then the files of --out and the summary on stdout. Returns the exit status. */
int sp_run(const struct sp_run_plan *plan, const struct sp_run_options *options);

/* The next two are for a command that makes its report by itself. */

/* Writes every output, and returns the exit status. */
int sp_run_publish(const struct sp_run_plan *plan, const struct sp_run_options *options,
                   struct sp_report *report);

/* Makes the output folder, and removes an earlier run's outputs, which could pass for this one's.
 */
bool sp_run_prepare_folder(const struct sp_run_options *options, struct sp_error *error);

/* The whole `merge` command. Of the plan it uses `tool`, `print_all`, `user`, `summarise` and
 * `list_names`. */
int sp_run_merge(const struct sp_run_plan *plan, int argc, char **argv);

/* In the worker: announces the driver (taking over that reference), then runs tasks until there are
 * no more. `run` gives the named result its outcome, which starts as SP_MISSING, and returns false
 * if the process is no longer fit for another task, as after a lost context. */
void sp_run_serve(struct sp_channel *channel, json_t *driver,
                  bool (*run)(void *user, const char *argument, struct sp_result *result),
                  void *user);

#endif

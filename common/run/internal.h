/* What the parts of the runner share. Private to this folder. */
#ifndef SP_RUN_INTERNAL_H
#define SP_RUN_INTERNAL_H

#include "report/expectations.h"
#include "run/run.h"

/* options.c: the options that `merge` takes too, and the zeroed row that ends them. */
enum { SP_MERGE_OPTION_ROWS = 7 };
void sp_merge_option_table(struct sp_run_options *options,
                           struct sp_option table[SP_MERGE_OPTION_ROWS]);

/* Prints any warnings. Free the expectations whether or not this succeeds. */
bool sp_run_read_expectations(const struct sp_run_plan *plan, const struct sp_run_options *options,
                              struct sp_expectations *expectations, struct sp_error *error);

/* select.c: sp_run_select(), which also fills the report's plan and shard. */
bool sp_run_select_into(const struct sp_run_options *options, struct sp_task *tasks, size_t *count,
                        struct sp_report *report, struct sp_error *error);

/* publish.c: applies the expectations to a sorted report, after updating the baseline if asked. */
bool sp_run_apply_expectations(const struct sp_run_options *options,
                               struct sp_expectations *expectations, struct sp_report *report,
                               struct sp_error *error);

#endif

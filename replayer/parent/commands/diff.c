/* `diff`: starts a verifier on each of two drivers, and publishes the result of comparing them. */
#include "parent/commands/commands.h"

#include "parent/diff/verdict.h"

#include <stdlib.h>
#include <unistd.h>

static bool replay_both(struct command_line *line, struct comparison *comparison,
                        struct sp_error *error)
{
    struct side *sides = comparison->sides;
    if (!line->against)
        return sp_fail(error, SP_EXIT_USAGE, "name the second driver with --against");
    if (path_is_folder(line->job.path))
        return sp_fail(error, SP_EXIT_USAGE, "%s is a folder; name one trace", line->job.path);
    if (!pairs_find(&line->pairs, &line->operands, NULL, error) ||
        !sp_spec_parse(&sides[0].spec, line->run.target, error) ||
        !sp_spec_parse(&sides[1].spec, line->against, error) ||
        (line->run.out && !sp_run_prepare_folder(&line->run, error)))
        return false;
    line->job.content = CONTENT_VERIFIED;
    for (int i = 0; i < 2; i++) {
        line->job.spec = &sides[i].spec;
        if (!stream_start(&sides[i].stream, &line->job))
            return sp_fail(error, sides[i].stream.error.code, "%s", sides[i].stream.error.message);
    }
    comparison_run(comparison);
    for (int i = 0; i < 2; i++) {
        const struct sp_error *cause = &sides[i].stream.error;
        if (sides[i].stream.ending != SP_EVENT_FINISHED && cause->code == SP_EXIT_TARGET)
            return sp_fail(error, cause->code, "--%s: %s", sides[i].name, cause->message);
        if (sides[i].stream.ending != SP_EVENT_FINISHED && cause->code > SP_EXIT_FAILURES)
            return sp_fail(error, cause->code, "%s", cause->message);
    }
    return true;
}

static bool write_pictures(const char *folder, struct image_pair images, struct sp_error *error)
{
    static const char *const names[] = {"expected", "actual", "difference"};
    for (size_t i = 0; i < SP_COUNT(names); i++) {
        char *stale = sp_format("%s/%s.png", folder, names[i]);
        unlink(stale);
        free(stale);
    }
    char *prefix = sp_format("%s/", folder);
    bool written = !images.actual ||
                   sp_picture_write_comparison(prefix, images.expected, images.actual, error);
    free(prefix);
    return written;
}

static int publish(const struct command_line *line, struct comparison *comparison, double seconds)
{
    const struct side *sides = comparison->sides;
    struct sp_result result = {.name = sp_copy_text(line->pairs.items[0].name),
                               .seconds = seconds,
                               .command = command_to_repeat(line, line->pairs.items)};
    struct image_pair images = verdict_conclude(comparison, line->exact, &result);
    struct sp_report report = {.tool = sp_copy_text(PROGRAM),
                               .target = sp_copy_text(sides[0].spec.text),
                               .driver = json_incref(sides[0].stream.verified.replay.driver_json),
                               .settings = json_pack("{ss}", "command", "diff"),
                               .plan = "0000000000000000",
                               .planned = 1,
                               .shard = 1,
                               .shard_count = 1,
                               .interrupted = sides[0].stream.ending == SP_EVENT_INTERRUPT ||
                                              sides[1].stream.ending == SP_EVENT_INTERRUPT,
                               .seconds = seconds};
    sp_report_add(&report, &result);
    const struct replay_summary *other = &sides[1].stream.verified.replay;
    sp_summary_add_figure(&report.summary, "Against", other->driver_json ? "%s: %s, %s" : "%s",
                          sides[1].spec.text, other->driver.renderer, other->driver.version);
    int status = sp_run_publish(&(struct sp_run_plan){.print_all = true}, &line->run, &report);
    const struct damage *damage = comparison_damage(comparison);
    if (damage->found)
        status = report_damage(damage);
    struct sp_error error;
    if (line->run.out && !write_pictures(line->run.out, images, &error))
        status = sp_error_report(&error);
    sp_report_free(&report);
    return status;
}

int command_diff(struct command_line *line)
{
    struct comparison comparison = {.sides = {{.name = "target"}, {.name = "against"}}};
    struct sp_error error;
    double start = sp_now();
    bool done = replay_both(line, &comparison, &error);
    int status = done ? publish(line, &comparison, sp_now() - start) : sp_error_report(&error);
    comparison_free(&comparison);
    return status;
}

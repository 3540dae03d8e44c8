#include "parent/commands/commands.h"

#include "base/text.h"
#include "parent/commands/batch.h"
#include "parent/diff/verdict.h"
#include "report/picture.h"
#include "report/timeline.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

struct diff {
    struct sp_run_options run;
    const char *against;
    bool exact;
    struct replay_arguments words;
    struct replay_options options;
    struct pairs pairs; /* just one */
    struct side sides[2];
    uint64_t checkpoints[2];
    struct comparison comparison;
    struct sp_timeline timeline;
    char *mismatch;
};

static bool advance(struct diff *diff, int side)
{
    bool more = side_next(&diff->sides[side], diff->pairs.items[0].trace, &diff->options.limits);
    diff->checkpoints[side] += more;
    if (diff->checkpoints[side] > diff->comparison.planned)
        diff->comparison.planned = diff->checkpoints[side];
    return more;
}

static void note_mismatch(struct diff *diff, const bool more[2])
{
    const struct side *sides = diff->sides;
    const struct sp_image *first = &sides[0].image;
    const struct sp_image *second = &sides[1].image;
    int alone = !more[0] || (more[1] && sides[1].call < sides[0].call);
    if (more[0] && more[1] && sides[0].call == sides[1].call)
        diff->mismatch = sp_format("cannot compare from call %" PRIu64
                                   " on: --target has %dx%d pixels of %d bits, "
                                   "--against %dx%d of %d",
                                   sides[0].call, first->width, first->height, first->bits,
                                   second->width, second->height, second->bits);
    else if (more[!alone] || sides[!alone].ending == SP_EVENT_FINISHED)
        diff->mismatch = sp_format("cannot compare from call %" PRIu64 " on: only %s has stencil "
                                   "to read there",
                                   sides[alone].call, sides[alone].role);
}

static void compare(struct diff *diff)
{
    static const enum sp_timeline_verdict kinds[CAUSE_COUNT] = {
        SP_TIMELINE_SAME, SP_TIMELINE_RASTERISATION, SP_TIMELINE_UNCHECKED, SP_TIMELINE_UNCHECKED,
        SP_TIMELINE_FAULT};
    const struct side *sides = diff->sides;
    bool more[2] = {advance(diff, 0), advance(diff, 1)};
    while (more[0] && more[1] && sides[0].call == sides[1].call &&
           sp_image_same_shape(&sides[0].image, &sides[1].image)) {
        enum cause cause = comparison_add(&diff->comparison, sides);
        sp_timeline_add(&diff->timeline, sides[0].call, sides[0].frame,
                        sp_gl_function_find(sides[0].function), kinds[cause]);
        more[0] = advance(diff, 0);
        more[1] = advance(diff, 1);
    }
    if (more[0] || more[1])
        note_mismatch(diff, more);
    for (int side = 0; side < 2; side++) {
        while (more[side])
            more[side] = advance(diff, side);
    }
    if (diff_withdraw(sides, &diff->comparison))
        sp_timeline_withdraw(&diff->timeline, 0);
}

static bool replay_both(struct diff *diff, struct sp_error *error)
{
    const char *texts[] = {diff->run.target, diff->against};
    diff->sides[0].role = "--target";
    diff->sides[1].role = "--against";
    for (int i = 0; i < 2; i++) {
        if (!sp_spec_parse(&diff->sides[i].spec, texts[i], error))
            return false;
    }
    if (diff->run.out && !sp_run_prepare_folder(&diff->run, error))
        return false;
    for (int i = 0; i < 2; i++) {
        if (!side_start(&diff->sides[i], diff->pairs.items[0].trace, &diff->options,
                        (double)diff->run.timeout, error))
            return false;
    }
    compare(diff);
    for (int i = 0; i < 2; i++) {
        const struct side *side = &diff->sides[i];
        if (side->ending != SP_EVENT_FINISHED && side->error.code > SP_EXIT_FAILURES)
            return sp_fail(error, side->error.code, "%s%s%s",
                           side->error.code == SP_EXIT_TARGET ? side->role : "",
                           side->error.code == SP_EXIT_TARGET ? ": " : "", side->error.message);
    }
    return true;
}

static bool write_pictures(const char *folder, struct exhibit exhibit, struct sp_error *error)
{
    static const char *const names[] = {"expected", "actual", "difference"};
    for (size_t i = 0; i < SP_COUNT(names); i++) {
        char *stale = sp_format("%s/%s.png", folder, names[i]);
        unlink(stale);
        free(stale);
    }
    char *prefix = sp_format("%s/", folder);
    bool written = !exhibit.actual ||
                   sp_picture_write_comparison(prefix, exhibit.expected, exhibit.actual, error);
    free(prefix);
    return written;
}

static int publish(struct diff *diff, double seconds)
{
    char *command = sp_copy_text(GATE_TOOL " diff");
    gate_append_word(&command, "", diff->pairs.items[0].trace);
    gate_append_word(&command, "--target ", diff->sides[0].spec.text);
    gate_append_word(&command, "--against ", diff->sides[1].spec.text);
    gate_append_word(&command, "", diff->exact ? "--exact" : NULL);
    gate_append_replay_arguments(&command, &diff->words);
    gate_append_word(&command, "--out ", diff->run.out ? diff->run.out : "pictures");
    struct sp_result result = {.name = sp_copy_text(diff->pairs.items[0].name),
                               .seconds = seconds,
                               .command = command,
                               .timeline = diff->timeline,
                               .details = json_pack("{s[]}", "timeline")};
    struct exhibit exhibit =
        diff_judge(diff->sides, &diff->comparison, diff->mismatch, diff->exact, &result);
    struct sp_report report = {.tool = sp_copy_text(GATE_TOOL),
                               .target = sp_copy_text(diff->sides[0].spec.text),
                               .driver = json_incref(diff->sides[0].summary.replay.driver_json),
                               .settings = json_pack("{ss}", "command", "diff"),
                               .plan = "0000000000000000",
                               .planned = 1,
                               .shard = 1,
                               .shard_count = 1,
                               .interrupted = diff->sides[0].ending == SP_EVENT_INTERRUPT ||
                                              diff->sides[1].ending == SP_EVENT_INTERRUPT,
                               .seconds = seconds};
    sp_report_add(&report, &result);
    const struct replay_summary *other = &diff->sides[1].summary.replay;
    sp_summary_add_figure(&report.summary, "Against", other->driver_json ? "%s: %s, %s" : "%s",
                          diff->sides[1].spec.text, other->driver.renderer, other->driver.version);
    int status = sp_run_publish(&(struct sp_run_plan){.print_all = true}, &diff->run, &report);
    struct sp_error error;
    if (diff->run.out && !write_pictures(diff->run.out, exhibit, &error))
        status = sp_error_report(&error);
    sp_report_free(&report);
    return status;
}

int command_diff(int argc, char **argv)
{
    struct diff *diff = sp_alloc(1, sizeof *diff);
    diff->run.timeout = SP_DEFAULT_TIMEOUT;
    const struct sp_option own[] = {
        {"target", "SPEC", "the first driver (default: system)", .text = &diff->run.target},
        {"against", "SPEC", "the second driver", .text = &diff->against},
        {"exact", NULL, "fail on any pixel that differs, whatever the cause", .flag = &diff->exact},
        {"out", "DIR", "write expected.png, actual.png, difference.png and the reports",
         .text = &diff->run.out},
        {"timeout", "SECONDS", "give up on a call that takes this long (default: 60)",
         .number = &diff->run.timeout, .minimum = 1, .maximum = 1000000},
        {"json", NULL, "print the result as JSON", .flag = &diff->run.json},
        {0},
    };
    struct sp_option replaying[REPLAY_OPTION_ROWS];
    replay_option_table(&diff->words, replaying);
    const struct sp_usage usage = {
        GATE_TOOL " diff TRACE --target SPEC --against SPEC [options]",
        "Replays a trace on two drivers, sorts the differences in stencil into rasterisation and\n"
        "faults, and names the first call that is at fault and on which side.",
        1,
        1,
        {own, replaying}};
    struct sp_strings operands = {0};
    struct sp_error error;
    double start = sp_now();
    bool done =
        sp_options_parse(&usage, argc, argv, &operands, &error) &&
        (diff->against ||
         sp_fail(&error, SP_EXIT_USAGE, "name the second driver with --against")) &&
        (!names_folder(operands.items[0]) ||
         sp_fail(&error, SP_EXIT_USAGE, "%s is a folder; name one trace", operands.items[0])) &&
        replay_options_parse(&diff->options, &diff->words, &error) &&
        pairs_find(&diff->pairs, &operands, NULL, &error) && replay_both(diff, &error);
    int status = done ? publish(diff, sp_now() - start) : sp_error_report(&error);
    side_stop(&diff->sides[0]);
    side_stop(&diff->sides[1]);
    comparison_free(&diff->comparison);
    pairs_free(&diff->pairs);
    sp_strings_free(&diff->words.limits);
    sp_strings_free(&operands);
    free(diff->mismatch);
    free(diff);
    return status;
}

/* Every command and option of stencil-replay, with its help. */
#include "parent/commands/commands.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

static const struct command {
    const char *name, *summary, *synopsis, *about;
    int (*run)(struct command_line *line);
    size_t max_operands;
    const char *default_at;
} commands[] = {
    {"info", "describe a trace or a recording", PROGRAM " info TRACE|RECORDING [options]",
     "Reads a trace or a recording to its end, and describes it. No driver is loaded.",
     command_info, 1, NULL},
    {"run", "replay a trace, and print a checksum of the stencil buffer at each checkpoint",
     PROGRAM " run TRACE [options]",
     "Replays a trace, and prints a line for each checkpoint: the call, its function, the width\n"
     "and height, the CRC-32 of the stencil buffer, and the number of pixels that are not 0.",
     command_run, 1, "writes"},
    {"dump", "write the stencil buffer after a call as a picture or as values",
     PROGRAM " dump TRACE --at CALL [-o PATH] [options]",
     "Writes the stencil buffer as it is after a call: as a PNG with a colour for each value\n"
     "and a legend, as raw bytes, or as rows of numbers. The top row comes first.",
     command_dump, 1, NULL},
    {"record", "store the stencil buffer at each checkpoint, for `check`",
     PROGRAM " record TRACE|FOLDER... [-o PATH] [options]",
     "Replays each trace, and stores the stencil buffer at its checkpoints for `check`.\n"
     "An existing recording is replaced only if the replay can be trusted.",
     command_record, SIZE_MAX, "writes,frames"},
    {"check", "compare traces with their recordings",
     PROGRAM " check TRACE|FOLDER... [--expected PATH] [options]",
     "Replays each trace with the options that it was recorded with, and names the first call\n"
     "after which the stencil buffer differs from the recording.",
     command_batch, SIZE_MAX, NULL},
    {"diff", "compare two drivers on a trace, and tell faults from rasterisation differences",
     PROGRAM " diff TRACE --target SPEC --against SPEC [options]",
     "Replays a trace on two drivers, and sorts the differences in stencil into rasterisation\n"
     "and faults. It names the first faulty call, and the driver that is at fault.",
     command_diff, 1, NULL},
    {"verify", "check each clear and draw of traces against the reference model",
     PROGRAM " verify TRACE|FOLDER... [options]",
     "Checks each clear and draw against the reference model, and names the first call that\n"
     "is wrong. It needs no recording and no second driver.",
     command_batch, SIZE_MAX, NULL},
    {"reduce", "cut a trace that fails `verify` down to the calls that its first fault needs",
     PROGRAM " reduce TRACE -o FILE [options]",
     "Writes a small trace in which the same call still goes wrong in the same way, to attach to\n"
     "a bug report. The file always holds the best result so far, so Ctrl-C loses nothing.",
     command_reduce, 1, NULL},
};

#define AT_HELP "where to read: writes, frames, draws, none, or calls such as 12,100-200 "

static bool parse_options(const struct command *command, struct command_line *line, int argc,
                          char **argv, struct sp_error *error)
{
    const struct {
        const char *commands;
        struct sp_option option;
    } options[] = {
        {"info",
         {"calls", "WHEN", "list these calls instead, such as 100-200, draws or '*'",
          .text = &line->at}},
        {"dump",
         {"output", "PATH", "a file, or a FOLDER/ for many checkpoints (default: text on stdout)",
          .text = &line->output, .letter = 'o'}},
        {"dump",
         {"format", "NAME", "png, raw or text for stencil, ppm for colour (default: by the suffix)",
          .text = &line->format}},
        {"dump",
         {"sample", "N", "this sample of each pixel, from 0 (default: the one that it resolves to)",
          .number = &line->sample, .maximum = UINT8_MAX}},
        {"dump",
         {"layer", "N", "this layer of a layered framebuffer, from 0 (default: 0)",
          .number = &line->layer, .maximum = UINT16_MAX}},
        {"record",
         {"output", "PATH", "a file, or a folder for many traces (default: beside each trace)",
          .text = &line->output, .letter = 'o'}},
        {"check",
         {"expected", "PATH", "the recording, or a folder of them (default: beside each trace)",
          .text = &line->output}},
        {"reduce",
         {"output", "FILE", "where to write the reduced trace (required)", .text = &line->output,
          .letter = 'o'}},
        {"run dump record check diff verify reduce",
         {"target", "SPEC",
          "replay on this driver, such as llvmpipe, lib=PATH or system,renderer=REGEX (default: "
          "system)",
          .text = &line->run.target}},
        {"diff", {"against", "SPEC", "the second driver (required)", .text = &line->against}},
        {"reduce",
         {"against", "SPEC", "a correct driver, on which the reduced trace must pass `verify`",
          .text = &line->against}},
        {"reduce",
         {"budget", "SECONDS", "try no further candidate after this long (default: 1800)",
          .number = &line->budget, .minimum = 1, .maximum = 100000000}},
        {"diff",
         {"exact", NULL, "fail on any pixel that differs, whatever the cause",
          .flag = &line->exact}},
        {"diff",
         {"out", "DIR", "write the reports, expected.png, actual.png and difference.png here",
          .text = &line->run.out}},
        {"run", {"at", "WHEN", AT_HELP "(default: writes)", .text = &line->at}},
        {"dump", {"at", "WHEN", AT_HELP "(required)", .text = &line->at}},
        {"record", {"at", "WHEN", AT_HELP "(default: writes,frames)", .text = &line->at}},
        {"run dump record diff reduce",
         {"timeout", "SECONDS", "give up on a call that takes this long (default: 60)",
          .number = &line->run.timeout, .minimum = 1, .maximum = 1000000}},
        {"info run dump record diff reduce",
         {"json", NULL, "print the result as JSON", .flag = &line->run.json}},
        /* `check` takes these three from the recording. */
        {"run dump record diff verify reduce",
         {"size", "WxH", "the size of every window, such as 640x480 (default: by the viewports)",
          .text = &line->arguments.size}},
        {"run dump record diff verify reduce",
         {"samples", "N", "the sample count of every drawable, or 0 (default: as captured)",
          .text = &line->arguments.samples}},
        {"run dump record diff verify reduce",
         {"stencil-bits", "N", "give every drawable this many stencil bits (default: as captured)",
          .text = &line->arguments.stencil_bits}},
        {command->name,
         {"limit", "NAME=N",
          "change an input limit: blob, count, nesting, id, threads, window or chunk",
          .list = &line->arguments.limits}},
    };
    struct sp_option own[SP_COUNT(options) + 1] = {{0}}, batch[SP_RUN_OPTION_ROWS] = {{0}};
    for (size_t i = 0, count = 0; i < SP_COUNT(options); i++) {
        if (sp_text_has_word(options[i].commands, command->name))
            own[count++] = options[i].option;
    }
    if (command->run == command_batch)
        sp_run_option_table(&line->run, batch);
    else
        line->run.timeout = SP_DEFAULT_TIMEOUT;
    const struct sp_usage usage = {
        command->synopsis, command->about, 1, command->max_operands, {own, batch}};
    return sp_options_parse(&usage, argc, argv, &line->operands, error);
}

/* Leaves in `at` the text of --at, read from the file if it names one. The caller frees it. */
static bool make_job(const struct command *command, struct command_line *line, char **at,
                     struct sp_error *error)
{
    bool reads_stream = sp_text_has_word("run dump record", line->name);
    line->job = (struct job){line->operands.items[0], &line->spec, .timeout = line->run.timeout};
    if (((reads_stream || command->run == command_reduce) &&
         !sp_spec_parse(&line->spec, line->run.target, error)) ||
        !replay_options_parse(&line->job.options, &line->arguments, error))
        return false;
    if (reads_stream && !line->at)
        return sp_fail(error, SP_EXIT_USAGE,
                       "say which call with --at; `stencil-replay run TRACE` lists them");
    line->job.at = *at = line->at ? when_expand(line->at, error) : NULL;
    return (!line->at || (*at && when_parse(&line->when, *at, error))) &&
           (command->max_operands == 1 ||
            pairs_find(&line->pairs, &line->operands, line->output, error));
}

static int run_command(int argc, char **argv)
{
    const struct command *command = commands;
    while (strcmp(command->name, argv[0]) != 0)
        command++;
    struct command_line line = {command->name, .at = command->default_at, .sample = NOT_CHOSEN,
                                .layer = NOT_CHOSEN};
    struct sp_error error;
    char *at = NULL;
    bool parsed =
        parse_options(command, &line, argc, argv, &error) && make_job(command, &line, &at, &error);
    int status = parsed ? command->run(&line) : sp_error_report(&error);
    free(at);
    when_free(&line.when);
    pairs_free(&line.pairs);
    sp_spec_free(&line.spec);
    sp_run_options_free(&line.run);
    sp_strings_free(&line.arguments.limits);
    sp_strings_free(&line.operands);
    return status;
}

int commands_main(int argc, char **argv)
{
    struct sp_command table[SP_COUNT(commands) + 2] = {
        [SP_COUNT(commands)] = {"merge", "join the results of the shards of `check` or `verify`",
                                command_merge}};
    for (size_t i = 0; i < SP_COUNT(commands); i++)
        table[i] = (struct sp_command){commands[i].name, commands[i].summary, run_command};
    return sp_commands_run("Replays apitrace captures on any GL library, and names the first call\n"
                           "that leaves the stencil buffer wrong.",
                           table, argc, argv);
}

/* Adds nothing if the value is NULL. */
static void append_argument(char **command, const char *option, const char *value)
{
    char *quoted = value ? sp_text_shell(value) : NULL;
    if (quoted)
        sp_text_append(command, " %s%s", option, quoted);
    free(quoted);
}

char *command_to_repeat(const struct command_line *line, const struct pair *pair)
{
    char *command = sp_format(PROGRAM " %s", line->name);
    append_argument(&command, "", pair->trace);
    append_argument(&command, "--expected ",
                    strcmp(line->name, CHECK_ROLE) == 0 ? pair->recording : NULL);
    append_argument(&command, "--target ", line->run.target ? line->run.target : "system");
    append_argument(&command, "--against ", line->against);
    append_argument(&command, "", line->exact ? "--exact" : NULL);
    append_argument(&command, "--size ", line->arguments.size);
    append_argument(&command, "--samples ", line->arguments.samples);
    append_argument(&command, "--stencil-bits ", line->arguments.stencil_bits);
    for (size_t i = 0; i < line->arguments.limits.count; i++)
        append_argument(&command, "--limit ", line->arguments.limits.items[i]);
    if (line->against)
        append_argument(&command, "--out ", line->run.out ? line->run.out : "pictures");
    return command;
}

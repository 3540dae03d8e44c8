/* Takes a word from each line as the options of each command. Nothing here touches a file. */
#include "fuzz_main.h"
#include "slice.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_WORDS = 64, MAX_ROWS = 2000 };

static bool count_row(void *user, const int64_t *row)
{
    (void)row;
    ++*(double *)user;
    return true;
}

/* The size that a slice is refused by must be its true size. */
static void walk_slice(const struct arguments *arguments)
{
    struct slice slice;
    struct problem problem;
    double rows = 0;
    if (slice_parse(&slice, arguments, &problem) && slice_row_count(&slice) <= MAX_ROWS) {
        slice_each(&slice, count_row, &rows);
        if (rows == 0 || rows != slice_row_count(&slice))
            abort();
    }
    slice_free(&slice);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup(size ? (const char *)data : "", size), *rest = NULL;
    char *words[MAX_WORDS + 1] = {strtok_r(text, "\n", &rest)};
    for (int i = 1; i < MAX_WORDS && words[i - 1]; i++)
        words[i] = strtok_r(NULL, "\n", &rest);

    struct arguments arguments;
    struct problem problem;
    char output[4096];
    FILE *out = fmemopen(output, sizeof output, "w");
    if (parse_arguments(&eval_command, words, &arguments, &problem))
        eval_command.run(&arguments, out, &problem);
    if (parse_arguments(&table_command, words, &arguments, &problem))
        walk_slice(&arguments);
    parse_arguments(&generate_command, words, &arguments, &problem);
    fclose(out);
    free(text);
    return 0;
}

/* Runs a fuzz target once on each file of a folder, so kept inputs are tests under any compiler. */
#include "fuzz_main.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

/* nftw() has no user pointer. */
static int inputs_run;

static int run_input(const char *path, const struct stat *status, int type, struct FTW *position)
{
    (void)position;
    if (type != FTW_F)
        return 0;
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        return 1;
    }
    size_t size = (size_t)status->st_size;
    uint8_t *data = malloc(size ? size : 1);
    int failed = !data || fread(data, 1, size, file) != size;
    fclose(file);
    if (!failed) {
        fprintf(stderr, "%s\n", path);
        LLVMFuzzerTestOneInput(data, size);
        inputs_run++;
    }
    free(data);
    return failed;
}

int main(int argc, char **argv)
{
    if (argc != 2 || nftw(argv[1], run_input, 8, 0) != 0 || inputs_run == 0) {
        fprintf(stderr, "usage: %s FOLDER, which holds at least one readable input\n", argv[0]);
        return EXIT_FAILURE;
    }
    printf("%d inputs ran\n", inputs_run);
    return EXIT_SUCCESS;
}

#include "parent/reproducer/files.h"

#include "base/file.h"
#include "base/text.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FOLDER "reproducers"

/* The programs of an earlier run into the same folder could be mistaken for this run's. */
static void remove_old_programs(const char *folder)
{
    DIR *listing = opendir(folder);
    for (const struct dirent *item; listing && (item = readdir(listing));)
        if (fnmatch("stencil.*.c", item->d_name, 0) == 0)
            unlinkat(dirfd(listing), item->d_name, 0);
    if (listing)
        closedir(listing);
}

/* A file is named after its finding's first case. One case can be the first of several findings, so
 * the later files are numbered. In a merge the name comes from a file, and must not be a path. */
static char *file_name(const struct sp_findings *findings, size_t index)
{
    const char *name = findings->items[index].cases.items[0];
    size_t number = 1;
    for (size_t i = 0; i < index; i++)
        number +=
            findings->items[i].program && strcmp(findings->items[i].cases.items[0], name) == 0;
    char *file =
        number > 1 ? sp_format(FOLDER "/%s.%zu.c", name, number) : sp_format(FOLDER "/%s.c", name);
    for (char *slash = file + strlen(FOLDER "/"); (slash = strchr(slash, '/'));)
        *slash = '_';
    return file;
}

void reproducers_save(struct sp_findings *findings, const char *out)
{
    char *folder = sp_format("%s/" FOLDER, out);
    remove_old_programs(folder);
    for (size_t i = 0; i < findings->count; i++) {
        struct sp_finding *finding = &findings->items[i];
        struct sp_output output = {0};
        struct sp_error error;
        if (!finding->program)
            continue;
        char *file = file_name(findings, i), *path = sp_format("%s/%s", out, file);
        bool written =
            sp_file_make_folders(folder, &error) && sp_output_open(&output, path, &error);
        if (written) {
            fputs(finding->program, output.stream);
            written = sp_output_commit(&output, &error);
        }
        if (written)
            finding->reproducer = sp_copy_text(file);
        else
            sp_text_append(&finding->text, "\nNo reproducer: %s", error.message);
        sp_output_discard(&output);
        free(path);
        free(file);
    }
    free(folder);
}

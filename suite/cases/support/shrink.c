#include "cases/support/shrink.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

struct search {
    size_t *kept, count, *trial;
    bool (*fails)(const size_t *kept, size_t count, void *user);
    void *user;
};

static bool adopt_if_failing(struct search *search, size_t count)
{
    if (!search->fails(search->trial, count, search->user))
        return false;
    memcpy(search->kept, search->trial, count * sizeof *search->kept);
    search->count = count;
    return true;
}

/* It works from the end, where the steps after the faulty one are. */
static bool remove_runs(struct search *search, size_t length)
{
    bool removed = false;
    for (size_t end = search->count, start; end > 0; end = start) {
        start = end > length ? end - length : 0;
        size_t after = search->count - end;
        memcpy(search->trial, search->kept, start * sizeof *search->kept);
        memcpy(search->trial + start, search->kept + end, after * sizeof *search->kept);
        removed |= adopt_if_failing(search, start + after);
    }
    return removed;
}

/* Steps that undo each other can only go together. */
static void try_every_subsequence(struct search *search)
{
    for (size_t length = 0; length + 1 < search->count; length++) {
        for (unsigned chosen = 0; chosen < 1U << search->count; chosen++) {
            size_t count = 0;
            for (size_t i = 0; i < search->count; i++)
                if (chosen >> i & 1)
                    search->trial[count++] = search->kept[i];
            if (count == length && adopt_if_failing(search, count))
                return;
        }
    }
}

static size_t search_with(struct search search, bool exhaustively)
{
    search.trial = sp_alloc(search.count + 1, sizeof *search.kept);
    for (size_t length = search.count / 2; length > 1; length /= 2)
        remove_runs(&search, length);
    while (remove_runs(&search, 1)) {
    }
    if (exhaustively && search.count <= SHRINK_EXHAUSTIVELY)
        try_every_subsequence(&search);
    free(search.trial);
    return search.count;
}

size_t shrink(size_t *kept, size_t count,
              bool (*fails)(const size_t *kept, size_t count, void *user), void *user)
{
    return search_with((struct search){kept, count, NULL, fails, user}, true);
}

size_t shrink_by_runs(size_t *kept, size_t count,
                      bool (*fails)(const size_t *kept, size_t count, void *user), void *user)
{
    return search_with((struct search){kept, count, NULL, fails, user}, false);
}

/* bench-model: the time to check a span against the model, beside memcpy in the same run.
 *
 * A check reads the stencil before and after, and a byte a pixel each of depth outcomes and
 * survivors. "ratio" divides its time by that of copying all those bytes; "ratio_one_plane" by that
 * of copying the stencil alone. Each time is the least CPU time of many turns. */
#include <stdio.h>
#include <stdlib.h>
#include <stencilref.h>
#include <string.h>
#include <time.h>

enum { TURNS = 25, PIXELS_A_TURN = 1 << 23, MAX_SPAN = 1 << 22, MAX_BYTES_A_PIXEL = 6 };

/* Three unlike ops and partial masks. The span forms take the same time for every state. */
static const struct sref_face face = {
    SREF_LESS, 0x5a, 0xf7f7, 0xbfbf, {SREF_INCR, SREF_INVERT, SREF_DECR_WRAP}};

struct workload {
    unsigned bits;
    size_t count, plane_size;
    uint8_t *before, *after, *depth, *survived; /* one after another */
    uint8_t *copy;
};

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

static bool check(const struct workload *work)
{
    if (work->bits == 8)
        return sref_check8(8, &face, work->count, work->before, work->depth, work->after,
                           work->survived) == work->count;
    return sref_check16(16, &face, work->count, (const void *)work->before, work->depth,
                        (const void *)work->after, work->survived) == work->count;
}

static bool copy_bytes(const struct workload *work, size_t size)
{
    /* Through a volatile pointer, so that the compiler keeps each copy. */
    void *(*volatile copy)(void *, const void *, size_t) = memcpy;
    return copy(work->copy, work->before, size);
}

static bool copy_all(const struct workload *work)
{
    return copy_bytes(work, 2 * work->plane_size + 2 * work->count);
}

static bool copy_plane(const struct workload *work)
{
    return copy_bytes(work, work->plane_size);
}

static void prepare(struct workload *work)
{
    work->plane_size = work->count * work->bits / 8;
    work->after = work->before + work->plane_size;
    work->depth = work->after + work->plane_size;
    work->survived = work->depth + work->count;
    for (size_t i = 0; i < work->plane_size; i++)
        work->before[i] = work->after[i] = (uint8_t)(i * 2654435761U >> 13);
    for (size_t i = 0; i < work->count; i++)
        work->depth[i] = i * 40503U >> 9 & 1;
    if (work->bits == 8)
        sref_span8(8, &face, work->count, work->after, work->depth, work->survived);
    else
        sref_span16(16, &face, work->count, (void *)work->after, work->depth, work->survived);
}

static bool measure(const struct workload *work)
{
    bool (*const jobs[])(const struct workload *) = {check, copy_all, copy_plane};
    double minimum[3] = {1e30, 1e30, 1e30};
    bool right = true;
    for (int turn = 0; turn < 3 * TURNS; turn++) {
        double start = now();
        for (size_t done = 0; done < PIXELS_A_TURN; done += work->count)
            right &= jobs[turn % 3](work);
        double each = (now() - start) / PIXELS_A_TURN;
        minimum[turn % 3] = each < minimum[turn % 3] ? each : minimum[turn % 3];
    }
    printf("%u\t%zu\t%.3f\t%.3f\t%.2f\t%.2f\n", work->bits, work->count, minimum[0], minimum[1],
           minimum[0] / minimum[1], minimum[0] / minimum[2]);
    return right;
}

int main(void)
{
    size_t size = (size_t)MAX_SPAN * MAX_BYTES_A_PIXEL;
    struct workload work = {.before = aligned_alloc(64, size), .copy = aligned_alloc(64, size)};
    bool right = work.before && work.copy;
    puts("bits\tpixels\tcheck_ns_per_pixel\tmemcpy_ns_per_pixel\tratio\tratio_one_plane");
    for (work.bits = 8; right && work.bits <= 16; work.bits += 8) {
        for (work.count = 1 << 10; right && work.count <= MAX_SPAN; work.count <<= 4) {
            prepare(&work);
            right = measure(&work);
        }
    }
    free(work.before);
    free(work.copy);
    if (!right)
        fputs("bench-model: out of memory, or a check failed\n", stderr);
    return !right;
}

/* The checkpoints of a trace in order, each with its verdict, as the HTML report draws them. */
#ifndef SP_REPORT_TIMELINE_H
#define SP_REPORT_TIMELINE_H

#include <jansson.h>
#include <stdint.h>

/* From the least to the most important. */
enum sp_timeline_verdict {
    SP_TIMELINE_SAME,
    SP_TIMELINE_RASTERISATION,
    SP_TIMELINE_UNCHECKED,
    SP_TIMELINE_FAULT,
};

struct sp_timeline_entry {
    uint64_t call, frame;
    char function[72];
    enum sp_timeline_verdict verdict;
};

/* All zeros is the empty timeline. Free `items` at the end. In a long timeline each entry stands
 * for `stride` checkpoints, and shows the first of their most important verdict. */
struct sp_timeline {
    struct sp_timeline_entry *items;
    size_t count, capacity;
    size_t stride, pending; /* how many more checkpoints the last entry takes */
};

/* `function` is an enum sp_gl_function, or -1 for a swap. */
void sp_timeline_add(struct sp_timeline *timeline, uint64_t call, uint64_t frame, int function,
                     enum sp_timeline_verdict verdict);

/* Marks the faults from that call on as unchecked. */
void sp_timeline_withdraw(struct sp_timeline *timeline, uint64_t call);

const char *sp_timeline_verdict_name(enum sp_timeline_verdict verdict);

json_t *sp_timeline_to_json(const struct sp_timeline *timeline);
struct sp_timeline sp_timeline_from_json(const json_t *array);

#endif

/* A report's timeline, thinned out as it grows so as to stay small. */
#ifndef SP_REPORT_TIMELINE_H
#define SP_REPORT_TIMELINE_H

#include <jansson.h>
#include <stdint.h>

/* From the least to the most notable. */
enum moment_kind { MOMENT_SAME, MOMENT_RASTERISATION, MOMENT_UNCHECKED, MOMENT_FAULT };

struct moment {
    uint64_t call, frame;
    int function; /* enum sp_gl_function, or -1 for a swap */
    enum moment_kind kind;
};

/* All zeros is the empty timeline. */
struct timeline {
    struct moment moments[1024];
    size_t count, stride, pending; /* each moment stands for `stride` checkpoints */
};

void timeline_add(struct timeline *timeline, struct moment moment);

/* Shows the faults from that call on as unchecked. */
void timeline_withdraw(struct timeline *timeline, uint64_t call);

/* A new array. */
json_t *timeline_to_json(const struct timeline *timeline);

#endif

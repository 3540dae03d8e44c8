/* The span forms. A state becomes a set of constants that one branch-free formula evaluates. */
#include "span.h"

#include <string.h>

#if defined(__GNUC__)
#define INLINE static inline __attribute__((always_inline))
#else
#define INLINE static inline
#endif

enum { BLOCK_PIXELS = 4096 };

/* Every op is (clamp(stored, low, high) ^ flip) + step, before the write mask. */
struct op_plan {
    uint16_t low, high, flip, step;
};

/* Every func passes one run of masked stored values, which may wrap round the pixel type. */
struct span_constants {
    uint16_t value_mask, first_passing, more_passing, write_mask;
    struct op_plan ops[SREF_OUTCOME_COUNT];
};

INLINE struct op_plan plan_op(enum sref_op op, uint16_t ref, uint16_t max)
{
    switch (op) {
    case SREF_ZERO:
        return (struct op_plan){.high = 0};
    case SREF_REPLACE:
        return (struct op_plan){.low = ref, .high = ref};
    case SREF_INCR:
        return (struct op_plan){.high = (uint16_t)(max - 1), .step = 1};
    case SREF_DECR:
        return (struct op_plan){.low = 1, .high = max, .step = UINT16_MAX};
    case SREF_INVERT:
        return (struct op_plan){.high = max, .flip = max};
    case SREF_INCR_WRAP:
        return (struct op_plan){.high = max, .step = 1};
    case SREF_DECR_WRAP:
        return (struct op_plan){.high = max, .step = UINT16_MAX};
    default:
        return (struct op_plan){.high = max};
    }
}

struct passing_range {
    int32_t first, last;
};

INLINE struct passing_range passing_run(enum sref_func func, int32_t left, int32_t max)
{
    switch (func) {
    case SREF_NEVER:
        return (struct passing_range){1, 0};
    case SREF_LESS:
        return (struct passing_range){left + 1, max};
    case SREF_EQUAL:
        return (struct passing_range){left, left};
    case SREF_LEQUAL:
        return (struct passing_range){left, max};
    case SREF_GREATER:
        return (struct passing_range){0, left - 1};
    case SREF_NOTEQUAL:
        return (struct passing_range){left + 1, left + UINT16_MAX};
    case SREF_GEQUAL:
        return (struct passing_range){0, left};
    default:
        return (struct passing_range){0, max};
    }
}

static void make_plan(struct span_constants *plan, unsigned bits, const struct sref_face *face)
{
    uint16_t max = (uint16_t)sref_max(bits), ref = (uint16_t)sref_clamp_ref(bits, face->ref);
    plan->value_mask = (uint16_t)(face->value_mask & max);
    plan->write_mask = (uint16_t)(face->write_mask & max);
    for (int outcome = 0; outcome < SREF_OUTCOME_COUNT; outcome++)
        plan->ops[outcome] = plan_op(face->ops[outcome], ref, max);

    struct passing_range run =
        passing_run(bits ? face->func : SREF_ALWAYS, ref & plan->value_mask, max);
    if (run.first > run.last) {
        /* An empty run: only 1 passes, and the mask leaves only 0. */
        plan->value_mask = 0;
        run = (struct passing_range){1, 1};
    }
    plan->first_passing = (uint16_t)run.first;
    plan->more_passing = (uint16_t)(run.last - run.first);
}

#define PIXEL uint8_t
#define NAME(name) name##8
#include "span_loops.h"
#undef PIXEL
#undef NAME

#define PIXEL uint16_t
#define NAME(name) name##16
#include "span_loops.h" /* NOLINT(readability-duplicate-include): once for each type */

/* The same loops are compiled once for each instruction set. */
#define DEFINE_BLOCK(name, attributes)                                                             \
    attributes static bool name(const struct span_constants *plan, const struct sref_span *span,   \
                                size_t start, size_t count, const uint8_t *depth_passes)           \
    {                                                                                              \
        return span->wide ? block16(plan, span, start, count, depth_passes)                        \
                          : block8(plan, span, start, count, depth_passes);                        \
    }

typedef bool block_function(const struct span_constants *, const struct sref_span *, size_t, size_t,
                            const uint8_t *);

DEFINE_BLOCK(block_portable, )

#if defined(__GNUC__) && defined(__x86_64__)
DEFINE_BLOCK(block_avx2, __attribute__((target("avx2"))))
DEFINE_BLOCK(block_avx512, __attribute__((target("avx512bw,avx512vl"))))

static block_function *const blocks[] = {block_portable, block_avx2, block_avx512};

enum sref_vectors sref_widest_vectors(void)
{
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
        return SREF_AVX512;
    return __builtin_cpu_supports("avx2") ? SREF_AVX2 : SREF_PORTABLE;
}
#else
static block_function *const blocks[] = {block_portable};

enum sref_vectors sref_widest_vectors(void)
{
    return SREF_PORTABLE;
}
#endif

size_t sref_span_run(enum sref_vectors vectors, unsigned bits, const struct sref_face *face,
                     const struct sref_span *span)
{
    block_function *block = blocks[vectors];
    struct span_constants plan;
    make_plan(&plan, bits, face);
    uint8_t all_pass[BLOCK_PIXELS];
    if (!span->depth_passes)
        memset(all_pass, 1, span->count < BLOCK_PIXELS ? span->count : BLOCK_PIXELS);

    for (size_t start = 0; start < span->count; start += BLOCK_PIXELS) {
        size_t count = span->count - start < BLOCK_PIXELS ? span->count - start : BLOCK_PIXELS;
        const uint8_t *depth_passes = span->depth_passes ? span->depth_passes + start : all_pass;
        if (block(&plan, span, start, count, depth_passes))
            continue;
        for (size_t i = 0; i < count; i++) {
            if (!block(&plan, span, start + i, 1, depth_passes + i))
                return start + i;
        }
    }
    return span->count;
}

void sref_span8(unsigned bits, const struct sref_face *face, size_t count, uint8_t *stencil,
                const uint8_t *depth_passes, uint8_t *survived)
{
    struct sref_span span = {false, count, depth_passes, .stencil = stencil, .survivors = survived};
    sref_span_run(sref_widest_vectors(), bits, face, &span);
}

void sref_span16(unsigned bits, const struct sref_face *face, size_t count, uint16_t *stencil,
                 const uint8_t *depth_passes, uint8_t *survived)
{
    struct sref_span span = {true, count, depth_passes, .stencil = stencil, .survivors = survived};
    sref_span_run(sref_widest_vectors(), bits, face, &span);
}

size_t sref_check8(unsigned bits, const struct sref_face *face, size_t count, const uint8_t *before,
                   const uint8_t *depth_passes, const uint8_t *after, const uint8_t *survived)
{
    struct sref_span span = {false, count, depth_passes, NULL, NULL, before, after, survived};
    return sref_span_run(sref_widest_vectors(), bits, face, &span);
}

size_t sref_check16(unsigned bits, const struct sref_face *face, size_t count,
                    const uint16_t *before, const uint8_t *depth_passes, const uint16_t *after,
                    const uint8_t *survived)
{
    struct sref_span span = {true, count, depth_passes, NULL, NULL, before, after, survived};
    return sref_span_run(sref_widest_vectors(), bits, face, &span);
}

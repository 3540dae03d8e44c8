/* The loops over a block of pixels. span.c includes this once for each pixel type, with PIXEL and
 * NAME() defined. They have no branches and never leave PIXEL's width, so they vectorise. */

INLINE PIXEL NAME(operate)(struct op_plan op, PIXEL stored)
{
    PIXEL low = (PIXEL)op.low, high = (PIXEL)op.high;
    PIXEL value = stored < low ? low : stored;
    value = value > high ? high : value;
    return (PIXEL)((PIXEL)(value ^ (PIXEL)op.flip) + (PIXEL)op.step);
}

INLINE bool NAME(passes)(const struct span_constants *plan, PIXEL stored)
{
    PIXEL masked = (PIXEL)(stored & (PIXEL)plan->value_mask);
    return (PIXEL)(masked - (PIXEL)plan->first_passing) <= (PIXEL)plan->more_passing;
}

INLINE PIXEL NAME(result)(const struct span_constants *plan, PIXEL stored, uint8_t depth_passes)
{
    PIXEL sfail = NAME(operate)(plan->ops[SREF_SFAIL], stored);
    PIXEL dpfail = NAME(operate)(plan->ops[SREF_DPFAIL], stored);
    PIXEL dppass = NAME(operate)(plan->ops[SREF_DPPASS], stored);
    PIXEL value = depth_passes ? dppass : dpfail;
    value = NAME(passes)(plan, stored) ? value : sfail;
    return (PIXEL)(((value ^ stored) & (PIXEL)plan->write_mask) ^ stored);
}

INLINE void NAME(update)(struct span_constants plan, size_t count, PIXEL *restrict stencil,
                         const uint8_t *restrict depth_passes, uint8_t *restrict survivors)
{
    for (size_t i = 0; survivors && i < count; i++) {
        uint8_t deep_enough = depth_passes[i] ? 0xff : 0;
        survivors[i] = NAME(passes)(&plan, stencil[i]) ? deep_enough : 0;
    }
    for (size_t i = 0; i < count; i++)
        stencil[i] = NAME(result)(&plan, stencil[i], depth_passes[i]);
}

INLINE bool NAME(is_right)(struct span_constants plan, size_t count, const PIXEL *before,
                           const uint8_t *depth_passes, const PIXEL *after, const uint8_t *survived)
{
    PIXEL wrong = 0;
    if (!survived) {
        for (size_t i = 0; i < count; i++)
            wrong |= (PIXEL)(NAME(result)(&plan, before[i], depth_passes[i]) ^ after[i]);
        return !wrong;
    }
    for (size_t i = 0; i < count; i++) {
        PIXEL deep_enough = depth_passes[i] ? (PIXEL)~0U : 0;
        PIXEL expected = NAME(passes)(&plan, before[i]) ? deep_enough : 0;
        wrong |= (PIXEL)(expected ^ (survived[i] ? (PIXEL)~0U : 0));
        wrong |= (PIXEL)(NAME(result)(&plan, before[i], depth_passes[i]) ^ after[i]);
    }
    return !wrong;
}

/* Updates or checks `count` pixels from `start`, where `depth_passes` begins. */
INLINE bool NAME(block)(const struct span_constants *plan, const struct sref_span *span,
                        size_t start, size_t count, const uint8_t *depth_passes)
{
    if (!span->stencil)
        return NAME(is_right)(*plan, count, (const PIXEL *)span->before + start, depth_passes,
                              (const PIXEL *)span->after + start,
                              span->survived ? span->survived + start : NULL);
    NAME(update)
    (*plan, count, (PIXEL *)span->stencil + start, depth_passes,
     span->survivors ? span->survivors + start : NULL);
    return true;
}

/* Pseudo-random numbers that depend only on the first seed, so that every run is the same. */
#ifndef SUITE_PLAN_RANDOM_H
#define SUITE_PLAN_RANDOM_H

#include <stdint.h>

/* A 64-bit linear congruential generator, with its high half folded and scrambled. */
static inline uint32_t random_next(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
    uint64_t mixed = (*seed ^ *seed >> 32) * 0x9e3779b97f4a7c15ULL;
    return (uint32_t)(mixed >> 32);
}

#endif

/* Seeded inputs for the model's property tests, rich in the values where faults hide. */
#ifndef REFIMPL_TESTS_RANDOM_FACE_H
#define REFIMPL_TESTS_RANDOM_FACE_H

#include <stencilref.h>

static inline uint32_t next_random(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*seed >> 32);
}

/* Any 32-bit word, but often one within `bits`, or next to 0, to 2^bits or to 2^31. */
static inline uint32_t random_word(uint64_t *seed, unsigned bits)
{
    uint32_t word = next_random(seed), near = word % 5 - 2;
    const uint32_t choices[] = {word,
                                word & sref_max(bits),
                                word & sref_max(bits),
                                near,
                                sref_max(bits) + near,
                                sref_max(bits) / 2 + near,
                                0x80000000U + near};
    return choices[next_random(seed) % (sizeof choices / sizeof *choices)];
}

static inline struct sref_face random_face(uint64_t *seed, unsigned bits)
{
    struct sref_face face = {.func = (enum sref_func)(next_random(seed) % SREF_FUNC_COUNT)};
    face.ref = (int32_t)random_word(seed, bits);
    face.value_mask = random_word(seed, bits);
    face.write_mask = random_word(seed, bits);
    for (int slot = 0; slot < SREF_OUTCOME_COUNT; slot++)
        face.ops[slot] = (enum sref_op)(next_random(seed) % SREF_OP_COUNT);
    return face;
}

#endif

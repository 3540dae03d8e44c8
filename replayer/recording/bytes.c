#include "recording/recording.h"

#include <endian.h>

uint64_t recording_get_number(const uint8_t *bytes, size_t size)
{
    uint64_t number = 0;
    while (size--)
        number = number << 8 | bytes[size];
    return number;
}

uint8_t *recording_put_number(uint8_t *bytes, uint64_t number, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(number >> 8 * i);
    return bytes + size;
}

void recording_mix(uint8_t *restrict into, const uint8_t *restrict from, size_t size, int bits)
{
    size_t swap = BYTE_ORDER == BIG_ENDIAN && bits > 8;
    for (size_t i = 0; i < size; i++)
        into[i] ^= from[i ^ swap];
}

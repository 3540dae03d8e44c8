/* Decompresses a snappy block that is cut short or damaged, which its C interface cannot. The
 * format is in snappy's format_description.txt: a length, then literals and copies of earlier
 * output. */
#include "trace/decoders.h"

#include <string.h>

size_t snappy_salvage(const uint8_t *input, size_t size, uint8_t *output, size_t capacity)
{
    static const size_t offset_sizes[] = {0, 1, 2, 4};
    size_t at = 0, made = 0;
    while (at < size && input[at++] & 0x80)
        continue;
    while (at < size) {
        unsigned tag = input[at++], kind = tag & 3;
        size_t length = (tag >> 2) + 1;
        size_t extra = kind == 0 && length > 60 ? length - 60 : offset_sizes[kind];
        if (extra > size - at)
            break;
        size_t operand = (size_t)little_endian(input + at, extra);
        at += extra;
        if (kind == 0) {
            length = extra ? operand + 1 : length;
            length = length < size - at ? length : size - at;
            if (length > capacity - made)
                break;
            memcpy(output + made, input + at, length);
            at += length;
            made += length;
            continue;
        }
        if (kind == 1) {
            length = 4 + (tag >> 2 & 7);
            operand |= (size_t)(tag >> 5) << 8;
        }
        if (operand == 0 || operand > made || length > capacity - made)
            break;
        for (; length > 0; length--, made++)
            output[made] = output[made - operand];
    }
    return made;
}

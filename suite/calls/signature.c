#include "calls/signature.h"

#include "base/error.h"

#include <stddef.h>

struct place {
    int first, count;
};

struct constant {
    GLenum value;
    const char *name;
};

#include "signatures.inc"

struct signature signature_of(enum sp_gl_function function)
{
    const struct parameter *first = &parameters[places[function].first];
    return (struct signature){first, first + 1, places[function].count};
}

const char *constant_name(GLenum value)
{
    for (size_t i = 0; i < SP_COUNT(constants); i++)
        if (constants[i].value == value)
            return constants[i].name;
    return NULL;
}

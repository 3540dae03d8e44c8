#include "target/platform.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

sp_proc sp_library_find(void *library, const char *name)
{
    void *symbol = dlsym(library, name);
    sp_proc function = NULL;
    memcpy(&function, &symbol, sizeof function);
    return function;
}

bool sp_library_bind(void *library, const char *const *names, size_t count, void *functions,
                     struct sp_error *error)
{
    for (size_t i = 0; i < count; i++) {
        bool optional = names[i][0] == '?';
        sp_proc function = sp_library_find(library, names[i] + optional);
        if (!function && !optional)
            return sp_fail(error, SP_EXIT_TARGET, "the library does not export %s", names[i]);
        memcpy((char *)functions + i * sizeof function, &function, sizeof function);
    }
    return true;
}

/* Lacking a buffer is worst, then having one that was not wished for, then a wrong size. */
static long mismatch(int wish, int offer)
{
    if (wish == offer)
        return 0;
    if (offer == 0 || wish == 0)
        return offer == 0 ? 200 : 100;
    return labs((long)offer - wish) + (offer < wish ? 40 : 0);
}

long sp_config_distance(const struct sp_config *wish, const struct sp_config *offer, int red_bits)
{
    int wished_samples = wish->samples > 1 ? wish->samples : 0;
    int offered_samples = offer->samples > 1 ? offer->samples : 0;
    return 1000000 * mismatch(wish->stencil_bits, offer->stencil_bits) +
           10000 * mismatch(wished_samples, offered_samples) +
           100 * mismatch(wish->depth_bits, offer->depth_bits) + 200 * mismatch(8, red_bits) +
           mismatch(wish->alpha_bits, offer->alpha_bits);
}

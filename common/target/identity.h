/* Which driver a context belongs to, as results and recordings store it. */
#ifndef SP_TARGET_IDENTITY_H
#define SP_TARGET_IDENTITY_H

#include "base/json.h"

struct sp_identity {
    const char *vendor, *renderer, *version; /* from glGetString */
    const char *api, *platform;              /* as the settings of --target name them */
    const char *library;                     /* the path of the file that was loaded */
    bool software;
    const char *display; /* the kind of EGL display, if there is one */
};

json_t *sp_identity_to_json(const struct sp_identity *identity);

/* The result borrows its text from `object`, which may be NULL. What is missing is "". */
struct sp_identity sp_identity_from_json(const json_t *object);

#endif

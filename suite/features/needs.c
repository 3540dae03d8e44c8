#include "features/needs.h"

#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool needs_met(struct needs needs, const struct sp_gl_info *info)
{
    bool met = (!needs.gl && !needs.es && !needs.extensions) || sp_gl_is(info, needs.gl, needs.es);
    if (met || !needs.extensions)
        return met;
    char *names = sp_copy_text(needs.extensions), *rest = NULL;
    for (char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest))
        met |= sp_gl_has(info, name);
    free(names);
    return met;
}

bool needs_check(struct needs needs, const struct sp_gl_info *info, struct sp_error *why)
{
    char gl[32] = "", es[32] = "";
    if (needs_met(needs, info))
        return true;
    if (needs.gl && needs.gl <= 11)
        snprintf(gl, sizeof gl, " desktop GL");
    else if (needs.gl)
        snprintf(gl, sizeof gl, " GL %d.%d", needs.gl / 10, needs.gl % 10);
    if (needs.es)
        snprintf(es, sizeof es, "%s ES %d.%d", *gl ? " or" : "", needs.es / 10, needs.es % 10);
    if (!needs.extensions)
        return sp_fail(why, SP_EXIT_TARGET, "needs%s%s", gl, es);
    return sp_fail(why, SP_EXIT_TARGET, "needs%s%s%s%s %s", gl, es, *gl || *es ? " or" : "",
                   strchr(needs.extensions, ' ') ? " one of" : "", needs.extensions);
}

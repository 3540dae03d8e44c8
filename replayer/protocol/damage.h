/* Where a replay had to stop because the trace is damaged or exceeds a limit. The calls before that
 * place are judged as usual, but the trace cannot pass, and the exit status is 2. */
#ifndef REPLAYER_PROTOCOL_DAMAGE_H
#define REPLAYER_PROTOCOL_DAMAGE_H

#include "report/result.h"
#include "trace/limits.h"

/* All zeros is no damage. */
struct damage {
    bool found;
    uint64_t call; /* this call and the later ones are not judged */
    char message[sizeof((struct sp_error *)0)->message]; /* names the file and the call */
};

struct damage damage_at(uint64_t call, const struct sp_error *error);

/* Reads the whole trace without replaying it. If it has no damage, `cut` (which may be NULL) says
 * whether it is cut off, and the result's `call` is the number of its calls. */
struct damage damage_find(const char *path, const struct limits *limits, bool *cut);

/* These write and read the member "damage" of the object, which is there only if there is any. */
void damage_to_member(const struct damage *damage, json_t *object);
struct damage damage_from_member(const json_t *object);

/* Adds any damage to the ledger, the message and the details of a result that is concluded. */
void damage_add_to_result(const struct damage *damage, struct sp_result *result);

#endif

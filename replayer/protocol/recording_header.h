/* What `record` stores at the start of a recording, for `check` to read. */
#ifndef REPLAYER_PROTOCOL_RECORDING_HEADER_H
#define REPLAYER_PROTOCOL_RECORDING_HEADER_H

#include "protocol/options.h"
#include "target/identity.h"

/* Its text is borrowed. */
struct recording_header {
    const char *name, *file, *content; /* the trace's name, and its two fingerprints */
    struct sp_identity driver;
    const char *at;
    struct replay_options options;
};

json_t *recording_header_to_json(struct recording_header header);
struct recording_header recording_header_from_json(const json_t *object);

#endif

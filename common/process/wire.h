/* What the two ends of a worker agree on. Private to this folder. */
#ifndef SP_PROCESS_WIRE_H
#define SP_PROCESS_WIRE_H

#include "process/message.h"

#include <stdatomic.h>
#include <stdbool.h>

#define SP_WORKER_ARGUMENT "--internal-worker"

enum { SP_WIRE_SOCKET = 3, SP_WIRE_PROGRESS = 4 };

enum sp_frame_kind {
    SP_FRAME_MESSAGE = 0x53504d31,
    SP_FRAME_END = 0x53504531, /* the header is the role's error, or empty */
};

/* Followed by the header as JSON text, then the payload. */
struct sp_frame {
    uint32_t kind;
    uint32_t header_size;
    uint64_t payload_size;
};

/* Shared memory, written by the worker. */
struct sp_wire_progress {
    _Atomic uint64_t beats, position, detail;
    /* The last sp_channel_gl_call(), or 0: how many there have been, in the upper half; then the
     * function plus one; and in bit 0 whether it has returned. One word needs no lock. */
    _Atomic uint64_t gl_call;
    atomic_bool waiting;
};

/* A message on its way in. All zeros is the state before its first byte. */
struct sp_wire_reader {
    struct sp_frame frame;
    char *header;
    uint8_t *payload;
    size_t received;
};

enum sp_wire_state { SP_WIRE_WHOLE, SP_WIRE_PARTIAL, SP_WIRE_CLOSED, SP_WIRE_GARBLED };

/* Takes over the reference to `header`. */
bool sp_wire_send(int socket, enum sp_frame_kind kind, json_t *header, const void *payload,
                  size_t size);

/* Reads what there is, or with `block` a whole message. Fills the outputs for SP_WIRE_WHOLE. */
enum sp_wire_state sp_wire_receive(int socket, bool block, struct sp_wire_reader *reader,
                                   enum sp_frame_kind *kind, struct sp_message *message);
void sp_wire_reader_free(struct sp_wire_reader *reader);

#endif

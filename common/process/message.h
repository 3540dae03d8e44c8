/* What a worker and its parent send each other: a JSON object and, optionally, raw bytes. */
#ifndef SP_PROCESS_MESSAGE_H
#define SP_PROCESS_MESSAGE_H

#include <jansson.h>
#include <stddef.h>
#include <stdint.h>

/* The receiver owns both parts. */
struct sp_message {
    json_t *header;
    uint8_t *payload;
    size_t size;
};

/* Accepts a zeroed message, and leaves one. */
void sp_message_free(struct sp_message *message);

#endif

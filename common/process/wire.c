#include "process/wire.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

/* A driver that corrupts its process can send anything. */
static const uint32_t largest_header = 1U << 30;
static const uint64_t largest_payload = 1ULL << 36;

void sp_message_free(struct sp_message *message)
{
    json_decref(message->header);
    free(message->payload);
    *message = (struct sp_message){0};
}

static bool send_parts(int socket, struct iovec *parts, size_t count)
{
    while (count > 0) {
        ssize_t sent =
            sendmsg(socket, &(struct msghdr){.msg_iov = parts, .msg_iovlen = count}, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return false;
        size_t done = sent < 0 ? 0 : (size_t)sent;
        for (; count > 0 && done >= parts->iov_len; parts++, count--)
            done -= parts->iov_len;
        if (count > 0)
            *parts = (struct iovec){(char *)parts->iov_base + done, parts->iov_len - done};
    }
    return true;
}

bool sp_wire_send(int socket, enum sp_frame_kind kind, json_t *header, const void *payload,
                  size_t size)
{
    char *text = json_dumps(header, JSON_COMPACT);
    json_decref(header);
    if (!text)
        return false;
    struct sp_frame frame = {kind, (uint32_t)strlen(text), size};
    struct iovec parts[] = {
        {&frame, sizeof frame}, {text, frame.header_size}, {(void *)payload, size}};
    bool sent = send_parts(socket, parts, 3);
    free(text);
    return sent;
}

static bool make_room(struct sp_wire_reader *reader)
{
    const struct sp_frame *frame = &reader->frame;
    if ((frame->kind != SP_FRAME_MESSAGE && frame->kind != SP_FRAME_END) ||
        frame->header_size == 0 || frame->header_size > largest_header ||
        frame->payload_size > largest_payload)
        return false;
    reader->header = malloc(frame->header_size);
    reader->payload = frame->payload_size ? malloc(frame->payload_size) : NULL;
    return reader->header && (reader->payload || !frame->payload_size);
}

/* Where the next bytes go. Its length is 0 when the message is whole. */
static struct iovec next_part(struct sp_wire_reader *reader)
{
    struct iovec parts[] = {{&reader->frame, sizeof reader->frame},
                            {reader->header, reader->frame.header_size},
                            {reader->payload, reader->frame.payload_size}};
    size_t offset = reader->received;
    for (size_t i = 0; i < 3; offset -= parts[i++].iov_len) {
        if (offset < parts[i].iov_len)
            return (struct iovec){(char *)parts[i].iov_base + offset, parts[i].iov_len - offset};
    }
    return (struct iovec){0};
}

enum sp_wire_state sp_wire_receive(int socket, bool block, struct sp_wire_reader *reader,
                                   enum sp_frame_kind *kind, struct sp_message *message)
{
    for (struct iovec part = next_part(reader); part.iov_len; part = next_part(reader)) {
        ssize_t got = recv(socket, part.iov_base, part.iov_len, block ? 0 : MSG_DONTWAIT);
        if (got < 0 && errno == EINTR)
            continue;
        if (got <= 0)
            return got < 0 && errno == EAGAIN ? SP_WIRE_PARTIAL : SP_WIRE_CLOSED;
        reader->received += (size_t)got;
        if (!reader->header && reader->received == sizeof reader->frame && !make_room(reader))
            return SP_WIRE_GARBLED;
    }
    json_t *header = json_loadb(reader->header, reader->frame.header_size, 0, NULL);
    if (!header)
        return SP_WIRE_GARBLED;
    *kind = reader->frame.kind;
    *message = (struct sp_message){header, reader->payload, reader->frame.payload_size};
    free(reader->header);
    *reader = (struct sp_wire_reader){0};
    return SP_WIRE_WHOLE;
}

void sp_wire_reader_free(struct sp_wire_reader *reader)
{
    free(reader->header);
    free(reader->payload);
    *reader = (struct sp_wire_reader){0};
}

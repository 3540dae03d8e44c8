/* Turns a GL call into an entry of a call list, with a copy of all the data that it reads. */
#ifndef SUITE_CALL_LOG_CAPTURE_H
#define SUITE_CALL_LOG_CAPTURE_H

#include "call_log/call_list.h"
#include "call_log/extent.h"

/* What capturing a call needs to know of the calls before it. It owns its lists. */
struct capture {
    struct client_state client;
    GLuint program;    /* in use */
    size_t image_size; /* of the next output whose size its call does not give, or 0 */
    struct {
        struct named_object {
            const char *kind; /* static */
            GLuint name;
            GLuint program; /* of a uniform location */
        } * items;          /* the object numbered N is at N - 1 */
        size_t count, capacity;
    } objects;
    struct {
        uint8_t *items;
        size_t count, capacity;
    } data;
};

struct capture capture_start(void);
void capture_free(struct capture *capture);

/* Call it before the driver has the call. The entry's data lasts until the next capture. Returns
 * false if the size of an argument is not known. */
bool capture_call(struct capture *capture, const struct call *call, struct entry *entry);

/* The call that gives the vertex array in client memory, with `vertices` of its data. */
struct entry capture_client_array(struct capture *capture, size_t vertices);

/* Takes note of the objects that a finished call has made. */
void capture_objects(struct capture *capture, const struct call *call);

#endif

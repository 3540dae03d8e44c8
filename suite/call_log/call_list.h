/* The GL calls of a case, with all their data, in a form that can be changed, played again and
 * written as C. A worker and its parent are the same program, so entries travel between them as
 * plain bytes. They are never stored. */
#ifndef SUITE_CALL_LOG_CALL_LIST_H
#define SUITE_CALL_LOG_CALL_LIST_H

#include "base/error.h"
#include "calls/shadow_state.h"
#include "features/formats.h"
#include "target/target.h"

#include <stdio.h>

enum { MAX_ARGUMENTS = 16, MAX_LOGGED_WINDOWS = 32, NO_CANVAS = -1 };

enum entry_kind {
    ENTRY_CALL,
    /* Calls of the window system. Their numbers are in `arguments`. */
    ENTRY_WINDOW,  /* makes a window current: its number, width and height */
    ENTRY_CONTEXT, /* goes to the first or the second context: 0 or 1 */
    ENTRY_IMAGE,   /* makes an EGL image of the bound texture (1) or renderbuffer (0) */
    ENTRY_SWAP,
    ENTRY_RELEASE, /* leaves no context current */
    /* The rest are remarks, which make no call. */
    ENTRY_COMMENT,    /* `data` is text for the reader of a reproducer */
    ENTRY_INCOMPLETE, /* `data` says why a call could not be logged */
    ENTRY_CASE,       /* a case starts; `data` is a struct logged_context and then the driver's
                       * identity as JSON */
    ENTRY_CHECK,      /* the calls that read the wrong value start here */
    ENTRY_VERDICT,    /* `data` is a struct logged_check */
    /* What the model was told. For each, `data` is a struct canvas_event. */
    ENTRY_SELECTED,
    ENTRY_FRAGMENTS,
    ENTRY_CLEARED,
    ENTRY_SEEDING, /* the harness starts to overwrite these `buffers` of a canvas */
    ENTRY_SEEDED,  /* and has done so; a struct seeded_pixel follows for each pixel */
};

enum argument_form {
    ARGUMENT_VALUE,       /* a number, or an offset into a buffer object */
    ARGUMENT_OBJECT,      /* the value is the number of an object */
    ARGUMENT_OBJECTS,     /* the data holds such numbers, each a uint32_t, with 0 for none */
    ARGUMENT_NEW_OBJECTS, /* the call makes `size` objects, numbered from the value on */
    ARGUMENT_INPUT,
    ARGUMENT_OUTPUT,        /* of `size` bytes */
    ARGUMENT_PRESET_OUTPUT, /* the same, of which the call skips some; the data is what they held */
    ARGUMENT_TEXT,
    ARGUMENT_TEXTS, /* the value is how many lie one after another in the data */
    ARGUMENT_SYNC,  /* a case has one at a time */
    ARGUMENT_IMAGE, /* the one that ENTRY_IMAGE has made */
};

/* Objects of all kinds are numbered together from 1, in the order in which they are made, since a
 * driver gives them other names once a call has been left out. A uniform location counts as one. */
struct logged_argument {
    union value value;
    enum argument_form form;
    uint32_t offset, size; /* in the entry's data */
    uint8_t item;          /* the bytes of one item of that data */
    bool real;             /* the items are floats or doubles */
};

struct entry {
    enum entry_kind kind;
    enum sp_gl_function function;
    struct logged_argument arguments[MAX_ARGUMENTS];
    uint32_t made; /* the number of the object that the call returns, or 0 */
    bool by_harness;
    bool checked;     /* the verdict is about this call's result or output */
    int64_t observed; /* in the recorded run: its result, or else a checksum of its output */
    size_t size;
    const uint8_t *data; /* aligned for any type */
};

struct logged_context {
    enum sp_api api;
    struct sp_config config;
    int version;
    bool no_error;
};

struct canvas_event {
    int canvas; /* numbered from 0 in each case */
    char surface[SURFACE_NAME_SIZE];
    int width, height;
    struct shadow_state state;
    struct rect rect; /* of fragments, like the next two */
    bool back;
    int colour;
    float depth; /* of fragments or of a clear */
    GLbitfield buffers;
    int32_t stencil;
};

struct seeded_pixel {
    int32_t stencil;
    float depth;
};

enum { ALL_BUFFERS = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT };

/* Whether the event's rectangle holds that pixel of that canvas. */
bool event_covers(const struct canvas_event *event, int canvas, int x, int y);

/* How the checked value is taken from the checked call. */
enum check_form {
    CHECK_NONE, /* the driver crashes or hangs */
    CHECK_RESULT,
    CHECK_UBYTE, /* this and the next six: an item of the output */
    CHECK_USHORT,
    CHECK_INT,
    CHECK_UINT,
    CHECK_INT64,
    CHECK_FLOAT,
    CHECK_DOUBLE,
    CHECK_RGB,      /* the first three bytes of the output, as 0xRRGGBB */
    CHECK_LIT,      /* the same, but each that is not 0 counts as 0xff */
    CHECK_OBSERVED, /* 1 if every checked call gives what it gave in the recorded run, else 0 */
};

/* A sample of a canvas that is not as the model expects. */
struct wrong_sample {
    GLbitfield buffer; /* such as GL_STENCIL_BUFFER_BIT; 0 if the failure is of another kind */
    int canvas, x, y;  /* the first may be NO_CANVAS */
};

struct logged_check {
    enum check_form form;
    size_t index; /* of the item */
    int64_t expected;
    struct wrong_sample sample;
};

/* A list that has been read owns the bytes that its entries point into. A list that is made from
 * another borrows them. All zeros is the empty list. */
struct call_list {
    struct entry *items;
    size_t count, capacity;
    void *bytes;
};

void entry_write(FILE *out, const struct entry *entry);

/* Takes over `bytes`, and ignores an entry that a crash has cut short. */
struct call_list call_list_from_bytes(void *bytes, size_t size);
bool call_list_read(struct call_list *list, const char *path, struct sp_error *error);

/* The caller frees the result. */
void *call_list_to_bytes(const struct call_list *list, size_t *size);
void call_list_free(struct call_list *list);

/* The last entry of a kind, or NULL. */
const struct entry *call_list_find(const struct call_list *list, enum entry_kind kind);

/* CHECK_NONE if the list has no verdict. */
struct logged_check call_list_check(const struct call_list *list);

/* The highest number of an object that it makes. */
uint32_t call_list_objects(const struct call_list *list);

static inline bool entry_calls(const struct entry *entry, enum sp_gl_function function)
{
    return entry->kind == ENTRY_CALL && entry->function == function;
}

static inline int64_t entry_integer(const struct entry *entry, int argument)
{
    return entry->arguments[argument].value.integer;
}

static inline const void *entry_data(const struct entry *entry, int argument)
{
    return entry->data + entry->arguments[argument].offset;
}

/* NULL for an entry of another kind. */
static inline const struct canvas_event *entry_event(const struct entry *entry)
{
    return entry->kind >= ENTRY_SELECTED ? (const struct canvas_event *)entry->data : NULL;
}

/* The argument that a call writes its output to, or NULL. */
const struct logged_argument *entry_output(const struct entry *entry);

uint32_t output_checksum(const uint8_t *bytes, size_t size);

/* The value that a check of an item, or of a colour, finds in an output. */
int64_t output_value(enum check_form form, size_t index, const void *output);

#endif

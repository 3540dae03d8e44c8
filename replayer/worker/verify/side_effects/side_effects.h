/* A probe runs a draw a second time. This learns from the trace's calls which draws have side
 * effects that prevent that, and which are certain to make a primitive. */
#ifndef REPLAYER_WORKER_VERIFY_SIDE_EFFECTS_SIDE_EFFECTS_H
#define REPLAYER_WORKER_VERIFY_SIDE_EFFECTS_SIDE_EFFECTS_H

#include "worker/replay/replay.h"

/* Follows calls to see whether they surely make a primitive. All zeros is a valid start. */
struct primitive_watch {
    int64_t vertices_due; /* how many more complete the first primitive since glBegin */
    bool any;
};

void primitive_watch(struct primitive_watch *watch, const struct replay_call *call);

/* The fewest vertices that surely make a primitive of that mode, or INT64_MAX. */
int64_t primitive_min_vertices(int64_t mode);

/* What it takes to undo the effects on state of a display list, or of glBegin to glEnd. */
struct side_effects {
    GLbitfield attributes; /* for glPushAttrib */
    bool moves_matrix;     /* it leaves the current matrix changed */
    bool unsafe;           /* that is not enough, or it would override a probe's state */
    bool uploads;          /* it may write to a texture */
    bool has_primitive;    /* it surely draws one */
};

struct list_notes;

/* All zeros is a valid start. */
struct known_lists {
    struct sp_map lists; /* of struct list_notes */
    struct list_notes *open;
    uint64_t open_name;
};

/* For the `before` hook of every call. */
void lists_watch(struct known_lists *known, const struct replay *replay,
                 const struct replay_call *call);

/* Of a call with CALL_LIST. */
struct side_effects lists_side_effects(const struct known_lists *known, const struct replay *replay,
                                       const struct replay_call *call);
void lists_free(struct known_lists *known);

enum shader_trait {
    SHADER_STORES = 1 << 0,      /* to an image, a buffer or a counter */
    SHADER_READS_BACK = 1 << 1,  /* framebuffer fetch */
    SHADER_EXPORTS_REF = 1 << 2, /* ARB_shader_stencil_export */
    SHADER_PICKS_VIEWPORT = 1 << 3,
    SHADER_SAMPLES_INTEGERS = 1 << 4, /* so it may read the stencil texture that is attached */
    SHADER_EMITS_VERTICES = 1 << 5,   /* a geometry shader, which may emit none */
};

/* Only looks for keywords in the source, so it may report a trait that the shader lacks. */
unsigned shader_traits(const char *source);

/* For the `after` hook of every call. `traits` maps the driver's shader and program names. */
void programs_watch(struct sp_map *traits, const struct sp_context *context,
                    const struct replay_call *call);
unsigned programs_current_traits(const struct sp_map *traits, const struct sp_context *context);

/* Whether the trace's rendering depends on query results, which a second run would change. */
bool trace_uses_query_results(const char *path, const struct limits *limits);

#endif

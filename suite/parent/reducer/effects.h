/* What kind of effect each GL function has, and which state that effect depends on. A function that
 * is not known here may depend on anything, so its calls are never left out. */
#ifndef SUITE_PARENT_REDUCER_EFFECTS_H
#define SUITE_PARENT_REDUCER_EFFECTS_H

#include "call_log/call_list.h"

/* GL's state, in the groups in which calls depend on it. */
enum state_group {
    GROUP_ENABLES, /* of the stencil and depth tests */
    GROUP_ACTIVE_FACE,
    GROUP_FRONT,      /* the func and ops of front faces */
    GROUP_BACK,       /* all the stencil state of back faces */
    GROUP_WRITE_MASK, /* of front faces, which clears and transfers obey too */
    GROUP_DEPTH_FUNC,
    GROUP_DEPTH_MASK,
    GROUP_COLOUR, /* of fragments */
    GROUP_COLOUR_MASK,
    GROUP_CLEAR_STENCIL,
    GROUP_CLEAR_DEPTH,
    GROUP_CLEAR_COLOUR,
    GROUP_OWNERSHIP, /* the scissor test and rasteriser discard */
    GROUP_SCISSOR_BOX,
    GROUP_RASTER, /* all else that bears on fragments */
    GROUP_RASTER_POSITION,
    GROUP_PIXEL_TRANSFER,
    /* A call may be invalid without these. */
    GROUP_PACK,
    GROUP_UNPACK,
    GROUP_DRAW_FRAMEBUFFER,
    GROUP_READ_FRAMEBUFFER,
    GROUP_TEXTURE,
    GROUP_RENDERBUFFER,
    GROUP_VERTICES,
    GROUP_PROGRAM,
    GROUP_COUNT
};

#define IN(group) (1U << GROUP_##group)
#define ALL_GROUPS (IN(COUNT) - 1)
#define GROUPS_FOR_VALIDITY (ALL_GROUPS & ~(IN(PACK) - 1))

enum effect {
    EFFECT_UNKNOWN,
    EFFECT_RESTORE, /* likewise, and it changes state in ways that are not followed */
    EFFECT_NONE,    /* a query, a wait or a remark */
    EFFECT_SET,     /* see state_tracker.h */
    EFFECT_BUILD,   /* makes, changes or deletes one object */
    EFFECT_DRAW,
    EFFECT_CLEAR,
    EFFECT_TRANSFER, /* writes pixels from memory or from another image */
};

struct function_effects {
    const char *starts; /* how the names of such functions start, after "gl" */
    enum effect effect;
    unsigned needs; /* a bit for each state group; draws and clears need more, by their state */
    /* For a function that moves pixels: */
    bool copies;           /* it takes them from an image */
    const char *operation; /* one name for all such functions */
    const char *section;   /* of the GL 4.6 compatibility profile */
};

/* It never gives EFFECT_SET. The result is static. */
const struct function_effects *effects_of(enum sp_gl_function function);

/* Whether a function of unknown effect may look at pixels, other than in the per-fragment tests. */
bool may_read_pixels(enum sp_gl_function function);

/* Whether the name of a call holds one of these words, which are separated by spaces. */
bool name_has(const struct entry *entry, const char *words);

/* The index of a call's argument of that name, or -1. */
int argument_index(const struct entry *entry, const char *name);

/* The value of that argument, or else 0. */
int64_t argument_named(const struct entry *entry, const char *name);

bool has_input(const struct entry *entry);

#endif

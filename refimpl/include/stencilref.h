/* libstencilref: the OpenGL stencil stage, for buffers of 0 to 16 bits.
 *
 * No function allocates, keeps a pointer or touches global state: the caller owns every argument,
 * and returned strings are static. `bits` is the depth of the stencil buffer, 0 meaning that there
 * is none, and must not exceed SREF_MAX_BITS. Stored values must fit in `bits`.
 *
 * Section numbers are those of the OpenGL 4.6 core profile specification. */
#ifndef STENCILREF_H
#define STENCILREF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { SREF_MAX_BITS = 16, SREF_FUNC_COUNT = 8, SREF_OP_COUNT = 8, SREF_OUTCOME_COUNT = 3 };

/* ---- Funcs and ops. Their values are dense, from 0, and never change. ---- */

enum sref_func {
    SREF_NEVER,
    SREF_LESS,
    SREF_EQUAL,
    SREF_LEQUAL,
    SREF_GREATER,
    SREF_NOTEQUAL,
    SREF_GEQUAL,
    SREF_ALWAYS,
};

/* The first six are those of OpenGL 1.1. */
enum sref_op {
    SREF_KEEP,
    SREF_ZERO,
    SREF_REPLACE,
    SREF_INCR,
    SREF_DECR,
    SREF_INVERT,
    SREF_INCR_WRAP,
    SREF_DECR_WRAP,
};

/* Which of the three ops a fragment runs, in the order of glStencilOp's arguments. */
enum sref_outcome { SREF_SFAIL, SREF_DPFAIL, SREF_DPPASS };

uint32_t sref_func_to_gl(enum sref_func func);
uint32_t sref_op_to_gl(enum sref_op op);

/* Names are in capitals and have no GL_ prefix; those of outcomes are "sfail" and so on. */
const char *sref_func_name(enum sref_func func);
const char *sref_op_name(enum sref_op op);
const char *sref_outcome_name(enum sref_outcome outcome);

/* Each returns false, and leaves the output alone, if there is no such func or op. A name may be
 * in any letter case, with or without GL_. */
bool sref_func_from_gl(uint32_t value, enum sref_func *func);
bool sref_op_from_gl(uint32_t value, enum sref_op *op);
bool sref_func_from_name(const char *name, enum sref_func *func);
bool sref_op_from_name(const char *name, enum sref_op *op);

/* ---- One fragment (17.3.3) ---- */

/* One set of stencil state, as the application gave it: ref is clamped, and masks cut, in use. */
struct sref_face {
    enum sref_func func;
    int32_t ref;
    uint32_t value_mask;
    uint32_t write_mask;
    enum sref_op ops[SREF_OUTCOME_COUNT]; /* indexed by enum sref_outcome */
};

struct sref_result {
    uint32_t stencil;          /* the stored value afterwards */
    enum sref_outcome outcome; /* the fragment survives only if this is SREF_DPPASS */
};

/* ALWAYS, ref 0, masks all ones, KEEP three times. It also acts just as a disabled test does. */
struct sref_face sref_face_initial(void);

/* 2^bits - 1. */
uint32_t sref_max(unsigned bits);
uint32_t sref_clamp_ref(unsigned bits, int32_t ref);

/* Whether the stencil test passes. */
bool sref_compare(unsigned bits, enum sref_func func, int32_t ref, uint32_t value_mask,
                  uint32_t stored);

/* The stored value after an op. */
uint32_t sref_update(unsigned bits, enum sref_op op, int32_t ref, uint32_t write_mask,
                     uint32_t stored);

/* The stored value after a clear, or after glDrawPixels of an index (17.4.3): masked, never
 * clamped. Both use the front write mask. */
uint32_t sref_clear(unsigned bits, int32_t value, uint32_t write_mask, uint32_t stored);

/* The whole stage with the test enabled. `depth_passes` is true also where the depth test is off
 * or there is no depth buffer. */
struct sref_result sref_fragment(unsigned bits, const struct sref_face *face, uint32_t stored,
                                 bool depth_passes);

/* ---- Spans: sref_fragment() for `count` pixels, one fragment each ----
 *
 * The forms named 8 take at most 8 bits. `depth_passes` holds a byte a pixel, not zero where the
 * depth test passes; NULL means that it passes everywhere. `survived` holds a byte a pixel, and may
 * be NULL. An array that is written must not overlap another. */

/* Updates `stencil` in place, and sets `survived` to 0xff or 0. */
void sref_span8(unsigned bits, const struct sref_face *face, size_t count, uint8_t *stencil,
                const uint8_t *depth_passes, uint8_t *survived);
void sref_span16(unsigned bits, const struct sref_face *face, size_t count, uint16_t *stencil,
                 const uint8_t *depth_passes, uint8_t *survived);

/* Holds what an implementation made of a span to the model: `after`, and `survived` (zero or not).
 * Returns the index of the first wrong pixel, or `count` if there is none. */
size_t sref_check8(unsigned bits, const struct sref_face *face, size_t count, const uint8_t *before,
                   const uint8_t *depth_passes, const uint8_t *after, const uint8_t *survived);
size_t sref_check16(unsigned bits, const struct sref_face *face, size_t count,
                    const uint16_t *before, const uint8_t *depth_passes, const uint16_t *after,
                    const uint8_t *survived);

/* ---- The API's state. Arguments of type uint32_t named after GL's take GL's enum values. ---- */

enum sref_error {
    SREF_NO_ERROR = 0,
    SREF_INVALID_ENUM = 0x0500,
    SREF_INVALID_OPERATION = 0x0502,
};

/* What the context has beyond OpenGL 1.1. This decides which enum values are accepted. */
enum sref_feature {
    SREF_FEATURE_WRAP = 1,         /* GL 1.4, EXT_stencil_wrap */
    SREF_FEATURE_SEPARATE = 2,     /* GL 2.0, ES 2.0 */
    SREF_FEATURE_TWO_SIDE = 4,     /* EXT_stencil_two_side */
    SREF_FEATURE_ATI_SEPARATE = 8, /* ATI_separate_stencil */
    SREF_FEATURE_ALL = 15,
};

/* EXT_stencil_two_side, "Interactions with OpenGL 2.0", gives back faces two sets. */
enum sref_set { SREF_FRONT, SREF_BACK, SREF_TWO_SIDE_BACK, SREF_SET_COUNT };

/* A plain value: copy it to save it. */
struct sref_state {
    struct sref_face sets[SREF_SET_COUNT];
    int32_t clear_value;
    bool enabled;
    bool two_side_enabled;
    bool back_is_active; /* glActiveStencilFaceEXT(GL_BACK) */
    bool in_begin_end;
    unsigned features;
    enum sref_error error; /* the first since sref_get_error() */
};

struct sref_state sref_state_initial(unsigned features);

/* The set that a fragment uses; sref_face_initial() if the test is disabled. Only polygons can
 * be back-facing. */
struct sref_face sref_state_face(const struct sref_state *state, bool back_facing);

/* Each of these is the GL call of the same name, and returns the error that it raises. A call that
 * raises one changes nothing but `error`. One that the context lacks is an invalid operation. */
enum sref_error sref_stencil_func(struct sref_state *state, uint32_t func, int32_t ref,
                                  uint32_t mask);
enum sref_error sref_stencil_op(struct sref_state *state, uint32_t sfail, uint32_t dpfail,
                                uint32_t dppass);
enum sref_error sref_stencil_mask(struct sref_state *state, uint32_t mask);
enum sref_error sref_stencil_func_separate(struct sref_state *state, uint32_t face, uint32_t func,
                                           int32_t ref, uint32_t mask);
enum sref_error sref_stencil_op_separate(struct sref_state *state, uint32_t face, uint32_t sfail,
                                         uint32_t dpfail, uint32_t dppass);
enum sref_error sref_stencil_mask_separate(struct sref_state *state, uint32_t face, uint32_t mask);
/* glStencilOpSeparateATI is sref_stencil_op_separate(). */
enum sref_error sref_stencil_func_separate_ati(struct sref_state *state, uint32_t front_func,
                                               uint32_t back_func, int32_t ref, uint32_t mask);
enum sref_error sref_active_stencil_face(struct sref_state *state, uint32_t face);
enum sref_error sref_clear_stencil(struct sref_state *state, int32_t value);
enum sref_error sref_begin(struct sref_state *state);
enum sref_error sref_end(struct sref_state *state);

/* glEnable or glDisable. Any capability but the two stencil ones is an invalid enum. */
enum sref_error sref_set_enabled(struct sref_state *state, uint32_t capability, bool enabled);

/* The stencil part of glPopAttrib: `saved` is a copy made when glPushAttrib was given `mask`. */
enum sref_error sref_pop_attrib(struct sref_state *state, const struct sref_state *saved,
                                uint32_t mask);

/* glGet of any stencil state, the enables and STENCIL_BITS included. Refs come clamped (17.3.3);
 * masks come whole, as unsigned numbers; the clear value comes as it was given. */
enum sref_error sref_get(struct sref_state *state, unsigned bits, uint32_t name, int64_t *value);

/* glGetError. Between glBegin and glEnd it returns no error, and raises one. */
enum sref_error sref_get_error(struct sref_state *state);

#ifdef __cplusplus
}
#endif

#endif

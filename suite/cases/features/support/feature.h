/* A feature is anything that can be in force during a draw without having a part in the stencil
 * test: an enable, a shader stage, a colour format, an active query. Each is a row of one of the
 * tables named below. A new row gets a case in each kind of context (singles.c), and is paired with
 * every other feature (pairs.c). */
#ifndef SUITE_CASES_FEATURE_H
#define SUITE_CASES_FEATURE_H

#include "cases/support/scene.h"
#include "runtime/services.h"

enum { CONTEXT_DESKTOP = CONTEXT_COMPAT | CONTEXT_CORE };

/* What other features, or the draw, must know about a feature. */
enum feature_trait {
    /* It hides some of the result, so each draw is made both without it and with it. */
    TRAIT_HIDES = 1 << 0,
    TRAIT_DROPS_DRAW = 1 << 1,
    TRAIT_SMOOTH_EDGES = 1 << 2,
    TRAIT_VERTICES_AS_POINTS = 1 << 3,
    TRAIT_ALTERS_POINTS = 1 << 4,

    TRAIT_WINDOW = 1 << 5,
    TRAIT_MULTISAMPLED = 1 << 6,
    TRAIT_FLOAT_DEPTH = 1 << 7,
    TRAIT_SIGNED_COLOUR = 1 << 8, /* draw buffer 0 has an integer format; also the next */
    TRAIT_UNSIGNED_COLOUR = 1 << 9,
    TRAIT_SEVERAL_BUFFERS = 1 << 10,
    TRAIT_FIRST_BUFFER_NONE = 1 << 11,
    TRAIT_KEEPS_COLOUR = 1 << 12, /* the canvas's own colour image is not written */
    TRAIT_NO_COLOUR_OUTPUT = 1 << 13,
    TRAIT_ALTERS_FIXED_COLOUR = 1 << 14, /* of fixed-function stages */
    TRAIT_BLENDS = 1 << 15,

    TRAIT_NO_VERTEX_SHADER = 1 << 16, /* fixed function or an assembly program has the stage */
    TRAIT_NO_FRAGMENT_SHADER = 1 << 17,
    TRAIT_SPIRV = 1 << 18,
    TRAIT_PIPELINE = 1 << 19,
    TRAIT_PROGRAM_BINARY = 1 << 20,
    TRAIT_GEOMETRY = 1 << 21,
    TRAIT_TESSELLATION = 1 << 22,
    TRAIT_TESS_CONTROL = 1 << 23,
    TRAIT_LARGE_PATCH = 1 << 24,
    TRAIT_COMPUTE = 1 << 25,
    TRAIT_FEEDBACK = 1 << 26,
    TRAIT_INSTANCED = 1 << 27,
    TRAIT_DEPTH_ZERO_TO_ONE = 1 << 28,
    TRAIT_OTHER_FORMAT = 1 << 29, /* of the first colour buffer */
    TRAIT_DUAL_SOURCE = 1 << 30,

    TRAITS_INTEGER = TRAIT_SIGNED_COLOUR | TRAIT_UNSIGNED_COLOUR,
    TRAITS_NO_VERTEX_GLSL = TRAIT_NO_VERTEX_SHADER | TRAIT_SPIRV,
    TRAITS_NO_FRAGMENT_GLSL = TRAIT_NO_FRAGMENT_SHADER | TRAIT_SPIRV,
};

/* The features of a group are values of one piece of state, so only one can be in force. */
enum feature_group {
    GROUP_NONE,
    GROUP_SURFACE,
    GROUP_COLOUR_FORMAT,
    GROUP_DRAW_BUFFERS,
    GROUP_COLOUR_MASK,
    GROUP_COLOUR_OUTPUT,
    GROUP_CULL_FACE,
    GROUP_DRAW_CALL,
    GROUP_OCCLUSION_QUERY,
    GROUP_CONDITION,
    GROUP_FEEDBACK,
};

enum shader_stage {
    STAGE_VERTEX = 1 << 0,
    STAGE_TESS_CONTROL = 1 << 1,
    STAGE_TESS_EVALUATION = 1 << 2,
    STAGE_GEOMETRY = 1 << 3,
    STAGE_FRAGMENT = 1 << 4,
    STAGE_COMPUTE = 1 << 5,
    STAGE_BEFORE_RASTERISER = 1 << 6, /* the last of the first four that is present */
    STAGE_COUNT = 6,
};

/* What a feature adds to the GLSL of some stages. They also enable the feature's extension, if the
 * context's version does not provide it. A fragment shader's body may use `result`, which it must
 * leave white, and whose type is COLOUR. */
struct shader_part {
    unsigned stages;
    const char *declarations, *body;
    const char *output; /* the qualifiers of `result`, if it is not a plain output */
};

/* Features are prepared in the order of their tables, with the harness's program and no tests. Then
 * the program is bound and they are started, in the same order. They are stopped in reverse, and
 * must then have undone all that they did. */
enum feature_step { FEATURE_PREPARE, FEATURE_START, FEATURE_STOP };

struct feature_setup;

struct feature {
    const char *name; /* the part of its cases' names after "beside." */
    void (*set)(struct feature_setup *setup, const struct feature *feature, enum feature_step step);
    GLenum value;
    struct needs needs, also_needs;
    uint8_t contexts; /* of enum context_kind; 0 for each */
    bool unpaired;    /* another feature of its class stands for it in the pairs */
    GLenum limit;     /* an implementation limit that must not be 0 */
    /* Whether the driver has it, beside a feature that has these of the traits in `sensitive_to`.
     * This is for what the spec leaves optional and no extension announces. */
    bool (*works)(struct test *test, const struct feature *feature, unsigned traits);
    unsigned sensitive_to;

    unsigned traits, excludes; /* of enum feature_trait */
    enum feature_group group;
    struct shader_part shader;
    const char *with; /* a feature without which it has no effect, added to its own cases */
};

/* Features, in the order of their tables. Free `items`. */
struct feature_list {
    const struct feature **items;
    size_t count, capacity;
};

enum { DRAWN_VERTICES = 12, DRAWN_POINT_SIZE = TILE_HEIGHT / 2, FEATURE_SAMPLES = 4 };

/* The features of a draw, and the objects that they share. */
struct feature_setup {
    struct test *test;
    const struct feature_list *features;
    unsigned traits;
    GLuint programs[STAGE_COUNT], pipeline, feedback, condition;
    GLint draw_buffer; /* as it was before a feature changed it; also the next */
    struct sref_face back_face;
    bool flipped; /* clip space has its origin at the top */
    /* Takes the place of glDrawArrays. Each vertex has three floats. */
    void (*draw)(const struct feature_setup *setup, GLenum mode, const float *vertices);
};

/* Each ends with a zeroed row. They are in the order in which they start. */
extern const struct feature surface_features[], format_features[], program_features[],
    enable_features[], setting_features[], shader_features[], buffer_features[], query_features[];

#define WITH_FIXED_FUNCTION .contexts = CONTEXT_COMPAT, .with = "program.fixed_function"
#define WITH_SAMPLES .with = "surface.multisampled"

/* ---- feature.c ---- */

/* Those that exist in one enum context_kind, or with CONTEXT_EACH in any. */
struct feature_list features_of_context(unsigned context);

/* Those whose names are in a list, separated by spaces. */
struct feature_list features_named(const char *names);

/* Whether the spec lets both be in force at once, with a defined result. */
bool features_combine(const struct feature *first, const struct feature *second);

/* Whether the context has it. If not, and `why` is not NULL, that says what is lacking. */
bool feature_offered(struct test *test, const struct feature *feature, struct sp_error *why);

/* features_combine(), less what this driver is allowed to refuse and does. */
bool features_work_together(struct test *test, const struct feature *first,
                            const struct feature *second);

/* Their names, separated by commas. The caller frees it. */
char *feature_names(const struct feature_list *features);

/* ---- For the tables ---- */

/* glEnable or glDisable of the feature's value. */
void set_capability(struct feature_setup *setup, const struct feature *feature,
                    enum feature_step step);

/* Binds a new buffer that holds zeros to the target, and to its index 0 if it has indices. */
GLuint bind_new_buffer(struct test *test, GLenum target);
void set_buffer(struct feature_setup *setup, const struct feature *feature, enum feature_step step);

/* Attaches a new renderbuffer, of the selected canvas's size, to the bound framebuffer. */
void attach_new_image(struct test *test, GLenum attachment, GLenum format, int samples);

/* Binds a new texture of one white texel to the feature's value. */
void bind_white_texture(struct feature_setup *setup, const struct feature *feature,
                        enum feature_step step);

#endif

/* What each display list does besides drawing. */
#include "worker/replay/context.h"
#include "worker/verify/rerun/rerun.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_NESTING = 64 };

struct list_notes {
    struct footprint footprint;
    int matrix_depth; /* pushes less pops */
    struct primitive_watch primitive;
    struct sp_map callees;
    const void *context; /* that compiled it */
};

enum effect {
    EFFECT_ATTRIBUTES,
    EFFECT_ENABLE,
    EFFECT_MATRIX,
    EFFECT_PUSH,
    EFFECT_POP,
    EFFECT_UNSAFE
};

/* The first prefix that fits counts. Any other call that a list can hold makes it unsafe. Current
 * values, materials and evaluators are always saved. */
static const struct {
    const char *prefixes;
    enum effect effect;
    GLbitfield attributes;
} effects[] = {
    {"glColorMask glColorTable glColorSubTable glIndexMask glDrawBuffer glDrawPixels "
     "glBeginQuery glBeginConditional glBeginTransform glBeginOcclusion glEndQuery "
     "glEndConditional glEndTransform glEndOcclusion",
     EFFECT_UNSAFE, 0},
    {"glBegin glEnd glVertex glColor glSecondaryColor glIndex glNormal glTexCoord glMultiTexCoord "
     "glFogCoord glEdgeFlag glMaterial glEval glMapGrid glArrayElement glRect glDraw glMultiDraw "
     "glBitmap glRasterPos glWindowPos glLight glShadeModel glEnableClientState "
     "glDisableClientState glClientActiveTexture glInterleavedArrays glEnableVertexAttribArray "
     "glDisableVertexAttribArray glBindBuffer glBindVertexArray glGet glIs glGen glPixelStore "
     "glFlush glFinish",
     EFFECT_ATTRIBUTES, 0},
    {"glBindTexture glTexEnv glTexGen", EFFECT_ATTRIBUTES, GL_TEXTURE_BIT},
    {"glFrontFace glPolygonMode glPolygonOffset", EFFECT_ATTRIBUTES, GL_POLYGON_BIT},
    {"glLineWidth glLineStipple glPointSize", EFFECT_ATTRIBUTES, GL_LINE_BIT | GL_POINT_BIT},
    {"glBlend glAlphaFunc", EFFECT_ATTRIBUTES, GL_COLOR_BUFFER_BIT},
    {"glEnable glDisable", EFFECT_ENABLE, GL_ENABLE_BIT},
    {"glTranslate glRotate glScale glMultMatrix glLoadMatrix glLoadIdentity", EFFECT_MATRIX, 0},
    {"glPushMatrix", EFFECT_PUSH, 0},
    {"glPopMatrix", EFFECT_POP, 0},
};

static bool has_prefix(const char *name, const char *prefixes)
{
    while (*prefixes) {
        size_t length = strcspn(prefixes, " ");
        if (!strncmp(name, prefixes, length))
            return true;
        prefixes += length + (prefixes[length] == ' ');
    }
    return false;
}

static bool is_set_by_probes(int64_t capability)
{
    return capability == GL_DEPTH_TEST || capability == GL_CULL_FACE ||
           capability == GL_SCISSOR_TEST || capability == GL_STENCIL_TEST ||
           capability == GL_STENCIL_TEST_TWO_SIDE_EXT || capability == GL_RASTERIZER_DISCARD;
}

static void note_call(struct known_lists *known, const struct replay_call *call)
{
    struct list_notes *notes = known->open;
    struct footprint *footprint = &notes->footprint;
    primitive_watch(&notes->primitive, call);
    footprint->uploads |= call->flags & CALL_UPLOAD || call->function == SP_GL_CallLists;
    if (call->function == SP_GL_CallList) {
        sp_map_put(&notes->callees, (uint32_t)trace_integer(call->traced, 0), 0);
        return;
    }
    if (!known->rows[call->function]) {
        uint8_t row = 0;
        while (row < SP_COUNT(effects) && !has_prefix(call->name, effects[row].prefixes))
            row++;
        known->rows[call->function] = (uint8_t)(row < SP_COUNT(effects) ? row + 1 : 1);
    }
    size_t row = known->rows[call->function] - 1U;
    enum effect effect = effects[row].effect;
    footprint->attributes |= effects[row].attributes;
    footprint->moves_matrix |= effect == EFFECT_MATRIX && notes->matrix_depth == 0;
    notes->matrix_depth += (effect == EFFECT_PUSH) - (effect == EFFECT_POP);
    footprint->unsafe |=
        effect == EFFECT_UNSAFE || notes->matrix_depth < 0 ||
        (effect == EFFECT_ENABLE && is_set_by_probes(trace_integer(call->traced, 0)));
}

static void free_notes(void *pointer)
{
    struct list_notes *notes = pointer;
    if (notes)
        sp_map_free(&notes->callees);
    free(notes);
}

/* Two contexts may or may not mean the same list by one name, so such a name is unsafe. */
static void close_list(struct known_lists *known)
{
    struct list_notes *earlier = sp_map_get_pointer(&known->lists, known->open_name);
    if (earlier && earlier->context != known->open->context)
        known->open->context = NULL;
    known->open->footprint.unsafe |= known->open->matrix_depth != 0 || !known->open->context;
    free_notes(earlier);
    sp_map_put_pointer(&known->lists, known->open_name, known->open);
    known->open = NULL;
}

void lists_watch(struct known_lists *known, const struct replay *replay,
                 const struct replay_call *call)
{
    bool ours = known->open && known->open->context == replay_context(replay);
    if (call->function == SP_GL_NewList && !(replay_activity(replay) & ACTIVE_LIST)) {
        if (known->open) {
            known->open->footprint.unsafe = true;
            close_list(known);
        }
        known->open = sp_alloc(1, sizeof *known->open);
        known->open->context = replay_context(replay);
        known->open_name = (uint32_t)trace_integer(call->traced, 0);
    } else if (ours && call->function == SP_GL_EndList) {
        close_list(known);
    } else if (ours && call->function >= 0) {
        note_call(known, call);
    }
}

static void add_list(const struct known_lists *known, uint64_t name, int depth,
                     struct footprint *footprint)
{
    const struct list_notes *notes = sp_map_get_pointer(&known->lists, name);
    footprint->unsafe |= depth == MAX_NESTING;
    if (!notes)
        return;
    /* The lists that an unsafe one calls are not looked at. */
    footprint->uploads |= notes->footprint.uploads || (footprint->unsafe && notes->callees.count);
    if (footprint->unsafe)
        return;
    footprint->attributes |= notes->footprint.attributes;
    footprint->moves_matrix |= notes->footprint.moves_matrix;
    footprint->unsafe |= notes->footprint.unsafe;
    footprint->has_primitive |= notes->primitive.any;
    size_t position = 0;
    for (const struct sp_map_entry *callee; (callee = sp_map_next(&notes->callees, &position));)
        add_list(known, callee->key, depth + 1, footprint);
}

struct footprint lists_footprint(const struct known_lists *known, const struct replay *replay,
                                 const struct replay_call *call)
{
    struct footprint footprint = {.unsafe = call->effects.sets_state || call->effects.writes > 0};
    if (call->function == SP_GL_CallList) {
        add_list(known, (uint32_t)call->arguments[0].integer, 0, &footprint);
        return footprint;
    }

    GLenum type = (GLenum)call->arguments[1].integer;
    uint32_t base = (uint32_t)get_integer(&replay_context(replay)->gl, GL_LIST_BASE);
    const void *names = call->arguments[2].pointer;
    footprint.unsafe |= !names || (type != GL_UNSIGNED_BYTE && type != GL_UNSIGNED_SHORT &&
                                   type != GL_UNSIGNED_INT && type != GL_INT);
    footprint.uploads = footprint.unsafe;
    bool readable = !footprint.unsafe;
    for (int64_t i = 0; readable && i < call->arguments[0].integer; i++) {
        uint32_t offset = 0;
        size_t size = type == GL_UNSIGNED_BYTE ? 1 : type == GL_UNSIGNED_SHORT ? 2 : 4;
        memcpy(&offset, (const char *)names + i * size, size);
        add_list(known, (uint32_t)(base + offset), 0, &footprint);
    }
    return footprint;
}

void lists_free(struct known_lists *known)
{
    free_notes(known->open);
    sp_map_free_pointers(&known->lists, free_notes);
}

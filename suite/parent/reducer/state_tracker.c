#include "parent/reducer/state_tracker.h"

#include "calls/prototype.h"

#include <math.h>
#include <string.h>

#define NO_INITIAL_VALUE                                                                           \
    {                                                                                              \
        NAN                                                                                        \
    }
#define ALL_ONES 4294967295.0

static const struct state_call {
    enum sp_gl_function function;
    enum state_group group;
    int selectors;            /* how many of the first arguments say which variable it sets */
    enum sp_gl_function like; /* the function that sets the same variable, if that is another */
    double initial[4];        /* of the other arguments */
} state_calls[] = {
    /* clang-format off */
    {SP_GL_StencilFunc, GROUP_FRONT, .initial = {GL_ALWAYS, 0, ALL_ONES}},
    {SP_GL_StencilFuncSeparate, GROUP_FRONT, 1, SP_GL_StencilFunc, {GL_ALWAYS, 0, ALL_ONES}},
    {SP_GL_StencilOp, GROUP_FRONT, .initial = {GL_KEEP, GL_KEEP, GL_KEEP}},
    {SP_GL_StencilOpSeparate, GROUP_FRONT, 1, SP_GL_StencilOp, {GL_KEEP, GL_KEEP, GL_KEEP}},
    {SP_GL_StencilMask, GROUP_FRONT, .initial = {ALL_ONES}},
    {SP_GL_StencilMaskSeparate, GROUP_FRONT, 1, SP_GL_StencilMask, {ALL_ONES}},
    {SP_GL_ActiveStencilFaceEXT, GROUP_ACTIVE_FACE, .initial = {GL_FRONT}},
    {SP_GL_ClearStencil, .group = GROUP_CLEAR_STENCIL},
    {SP_GL_ClearColor, .group = GROUP_CLEAR_COLOUR},
    {SP_GL_ClearDepth, GROUP_CLEAR_DEPTH, .initial = {1}},
    {SP_GL_ClearDepthf, GROUP_CLEAR_DEPTH, 0, SP_GL_ClearDepth, {1}},
    {SP_GL_DepthFunc, GROUP_DEPTH_FUNC, .initial = {GL_LESS}},
    {SP_GL_DepthMask, GROUP_DEPTH_MASK, .initial = {1}},
    {SP_GL_ColorMask, GROUP_COLOUR_MASK, .initial = {1, 1, 1, 1}},
    {SP_GL_Color4f, GROUP_COLOUR, .initial = {1, 1, 1, 1}},
    {SP_GL_Scissor, GROUP_SCISSOR_BOX, .initial = NO_INITIAL_VALUE},
    {SP_GL_Viewport, GROUP_RASTER, .initial = NO_INITIAL_VALUE},
    {SP_GL_FrontFace, GROUP_RASTER, .initial = {GL_CCW}},
    {SP_GL_CullFace, GROUP_RASTER, .initial = {GL_BACK}},
    {SP_GL_SampleMaski, GROUP_RASTER, 1, .initial = {ALL_ONES}},
    {SP_GL_AlphaFunc, GROUP_RASTER, .initial = {GL_ALWAYS, 0}},
    {SP_GL_BlendFunc, GROUP_RASTER, .initial = {GL_ONE, GL_ZERO}},
    {SP_GL_LineWidth, GROUP_RASTER, .initial = {1}},
    {SP_GL_PointSize, GROUP_RASTER, .initial = {1}},
    {SP_GL_PolygonOffset, .group = GROUP_RASTER},
    {SP_GL_Enable, GROUP_RASTER, .selectors = 1},
    {SP_GL_Disable, GROUP_RASTER, 1, .like = SP_GL_Enable},
    {SP_GL_WindowPos2i, GROUP_RASTER_POSITION, .initial = NO_INITIAL_VALUE},
    {SP_GL_WindowPos3f, GROUP_RASTER_POSITION, 0, SP_GL_WindowPos2i, NO_INITIAL_VALUE},
    {SP_GL_PixelStorei, GROUP_UNPACK, .selectors = 1},
    {SP_GL_PixelTransferi, GROUP_PIXEL_TRANSFER, .selectors = 1},
    {SP_GL_PixelTransferf, GROUP_PIXEL_TRANSFER, 1, .like = SP_GL_PixelTransferi},
    {SP_GL_PixelZoom, GROUP_PIXEL_TRANSFER, .initial = {1, 1}},
    {SP_GL_BindFramebuffer, GROUP_DRAW_FRAMEBUFFER, .selectors = 1},
    {SP_GL_BindRenderbuffer, GROUP_RENDERBUFFER, .selectors = 1},
    {SP_GL_BindTexture, GROUP_TEXTURE, .selectors = 1},
    {SP_GL_UseProgram, .group = GROUP_PROGRAM},
    {SP_GL_Uniform4f, GROUP_PROGRAM, 1, .initial = NO_INITIAL_VALUE},
    {SP_GL_Uniform1i, GROUP_PROGRAM, .selectors = 1},
    {SP_GL_BindVertexArray, .group = GROUP_VERTICES},
    {SP_GL_BindBuffer, GROUP_VERTICES, .selectors = 1},
    {SP_GL_BufferData, GROUP_VERTICES, 1, .initial = NO_INITIAL_VALUE},
    {SP_GL_VertexAttribPointer, GROUP_VERTICES, 1, .initial = NO_INITIAL_VALUE},
    {SP_GL_EnableVertexAttribArray, GROUP_VERTICES, 1, .initial = NO_INITIAL_VALUE},
    {SP_GL_VertexPointer, GROUP_VERTICES, .initial = NO_INITIAL_VALUE},
    /* clang-format on */
};

/* Other functions that can set the same variables. */
static bool overlaps_state_calls(const struct entry *entry)
{
    return effects_of(entry->function)->effect == EFFECT_UNKNOWN &&
           name_has(entry,
                    "glStencil glActiveTexture glColor glScissor glViewport glEnablei glDisablei "
                    "glBlendFunc glRasterPos glWindowPos glBitmap glBindFramebuffer "
                    "glBindRenderbuffer glBindTexture glBindMultiTexture glBindVertex glUniform "
                    "BufferSubData glVertexAttrib DisableVertexAttrib MapBuffer glPixelStore");
}

static const struct state_call *find_state_call(const struct entry *entry)
{
    int64_t target = entry_integer(entry, 0);
    if (entry->function == SP_GL_BufferData && target != GL_ARRAY_BUFFER)
        return NULL;
    for (size_t i = 0; i < SP_COUNT(state_calls); i++)
        if (entry_calls(entry, state_calls[i].function))
            return &state_calls[i];
    return NULL;
}

static uint64_t mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * 0x9e3779b97f4a7c15U + 1;
    return hash ^ hash >> 29;
}

static uint64_t key_of(enum sp_gl_function function, int64_t selector, uint32_t object)
{
    return mix(mix(mix(1, function), (uint64_t)selector), object);
}

static uint64_t look_up(const struct sp_map *map, uint64_t key)
{
    const struct sp_map_entry *found = sp_map_find(map, key);
    return found ? found->value : 0;
}

static double number_of(const struct entry *entry, int index)
{
    bool real = prototype_of(entry->function).parameters[index].kind == VALUE_REAL;
    return real ? entry->arguments[index].value.real : (double)entry_integer(entry, index);
}

bool sets_state(const struct entry *entry)
{
    return find_state_call(entry) != NULL;
}

bool sets_initial_value(const struct entry *entry)
{
    const struct state_call *call = find_state_call(entry);
    int64_t name = entry_integer(entry, 0);
    if (!call || isnan(call->initial[0]))
        return false;
    if (entry->function == SP_GL_Enable || entry->function == SP_GL_Disable)
        return (entry->function == SP_GL_Enable) == (name == GL_DITHER || name == GL_MULTISAMPLE);
    if (call->selectors && (name == GL_PACK_ALIGNMENT || name == GL_UNPACK_ALIGNMENT))
        return number_of(entry, 1) == 4;
    if (call->selectors && name == GL_DEPTH_SCALE)
        return number_of(entry, 1) == 1;
    for (int i = call->selectors; i < prototype_of(entry->function).count; i++)
        if (number_of(entry, i) != call->initial[i - call->selectors])
            return false;
    return true;
}

static bool is_pack_parameter(int64_t name)
{
    const char *text = constant_name((GLenum)name);
    return !text || strncmp(text, "GL_UNPACK", strlen("GL_UNPACK")) != 0;
}

static enum state_group group_of(const struct state_call *call, int64_t name)
{
    if (call->function == SP_GL_PixelStorei)
        return is_pack_parameter(name) ? GROUP_PACK : GROUP_UNPACK;
    if (call->function == SP_GL_BindBuffer)
        return name == GL_PIXEL_PACK_BUFFER     ? GROUP_PACK
               : name == GL_PIXEL_UNPACK_BUFFER ? GROUP_UNPACK
                                                : GROUP_VERTICES;
    if (call->function != SP_GL_Enable && call->function != SP_GL_Disable)
        return call->group;
    if (name == GL_STENCIL_TEST || name == GL_DEPTH_TEST)
        return GROUP_ENABLES;
    if (name == GL_SCISSOR_TEST || name == GL_RASTERIZER_DISCARD)
        return GROUP_OWNERSHIP;
    return name == GL_DITHER ? GROUP_COLOUR : GROUP_RASTER;
}

/* Returns how the sum of the variable's group changes. */
static uint64_t assign(struct state_tracker *tracker, uint64_t key, uint64_t value, int64_t number)
{
    uint64_t old = look_up(&tracker->values, key);
    sp_map_put(&tracker->values, key, value);
    sp_map_put(&tracker->numbers, key, (uint64_t)number);
    return (old ? mix(key, old) : 0) ^ (value ? mix(key, value) : 0);
}

uint32_t tracker_bound(const struct state_tracker *tracker, enum sp_gl_function function,
                       GLenum target)
{
    return (uint32_t)look_up(&tracker->numbers, key_of(function, target, 0));
}

bool tracker_may_be_enabled(const struct state_tracker *tracker, GLenum capability)
{
    uint64_t key = key_of(SP_GL_Enable, capability, 0);
    return sp_map_find(&tracker->values, key) ? look_up(&tracker->numbers, key) : tracker->lost;
}

static uint64_t value_of(const struct state_tracker *tracker, const struct state_call *call,
                         const struct entry *entry)
{
    uint64_t value =
        mix(1, call->selectors && call->group == GROUP_FRONT ? call->like : call->function);
    if (!tracker->lost && sets_initial_value(entry))
        return 0;
    for (int i = call->selectors; i < prototype_of(entry->function).count; i++)
        if (entry->arguments[i].form != ARGUMENT_INPUT)
            value = mix(value, (uint64_t)entry_integer(entry, i));
    if (call->function == SP_GL_VertexAttribPointer || call->function == SP_GL_VertexPointer)
        value = mix(value, tracker_bound(tracker, SP_GL_BindBuffer, GL_ARRAY_BUFFER));
    for (size_t i = 0; i < entry->size; i++)
        value = mix(value, entry->data[i]);
    return value | 1;
}

/* The object that holds the variable, where it is not the context. */
static uint32_t holder_of(const struct state_tracker *tracker, const struct entry *entry)
{
    if (entry->function == SP_GL_BufferData)
        return tracker_bound(tracker, SP_GL_BindBuffer, GL_ARRAY_BUFFER);
    bool of_array =
        entry->function == SP_GL_VertexAttribPointer || entry->function == SP_GL_VertexPointer ||
        entry->function == SP_GL_EnableVertexAttribArray ||
        (entry->function == SP_GL_BindBuffer && entry_integer(entry, 0) == GL_ELEMENT_ARRAY_BUFFER);
    return of_array ? tracker_bound(tracker, SP_GL_BindVertexArray, 0) : 0;
}

uint64_t tracker_holders(const struct state_tracker *tracker, const struct entry *entry)
{
    bool uniform = entry->function == SP_GL_Uniform4f || entry->function == SP_GL_Uniform1i;
    bool array =
        entry->function == SP_GL_VertexAttribPointer || entry->function == SP_GL_VertexPointer;
    return mix(holder_of(tracker, entry),
               uniform ? tracker_bound(tracker, SP_GL_UseProgram, 0)
               : array ? tracker_bound(tracker, SP_GL_BindBuffer, GL_ARRAY_BUFFER)
                       : 0);
}

static void set_faces(struct state_tracker *tracker, enum sp_gl_function variable, int64_t face,
                      uint64_t value)
{
    static const GLenum faces[] = {GL_FRONT, GL_BACK, GL_STENCIL_TEST_TWO_SIDE_EXT};
    if (!face)
        face = tracker_bound(tracker, SP_GL_ActiveStencilFaceEXT, 0) == GL_BACK ? faces[2]
                                                                                : GL_FRONT_AND_BACK;
    for (size_t i = 0; i < SP_COUNT(faces); i++)
        if (face == faces[i] || (face == GL_FRONT_AND_BACK && i < 2))
            tracker->sums[i                               ? GROUP_BACK
                          : variable == SP_GL_StencilMask ? GROUP_WRITE_MASK
                                                          : GROUP_FRONT] ^=
                assign(tracker, key_of(variable, faces[i], 0), value, 0);
}

static void set_uniform(struct state_tracker *tracker, int64_t location, uint64_t value)
{
    uint32_t program = tracker_bound(tracker, SP_GL_UseProgram, 0);
    bool colour = sp_map_find(&tracker->colours, (uint64_t)location);
    uint64_t key = (uint64_t)program * GROUP_COUNT + (colour ? GROUP_COLOUR : GROUP_PROGRAM);
    uint64_t change = assign(tracker, key_of(SP_GL_Uniform4f, location, program), value, 0);
    sp_map_put(&tracker->uniforms, key, look_up(&tracker->uniforms, key) ^ change);
}

static void bind_framebuffers(struct state_tracker *tracker, enum sp_gl_function variable,
                              int64_t target, uint64_t value, int64_t number)
{
    if (target != GL_READ_FRAMEBUFFER)
        tracker->sums[GROUP_DRAW_FRAMEBUFFER] ^=
            assign(tracker, key_of(variable, GL_DRAW_FRAMEBUFFER, 0), value, number);
    if (target != GL_DRAW_FRAMEBUFFER)
        tracker->sums[GROUP_READ_FRAMEBUFFER] ^=
            assign(tracker, key_of(variable, GL_READ_FRAMEBUFFER, 0), value, number);
}

static void follow_other(struct state_tracker *tracker, const struct entry *entry)
{
    if (entry_calls(entry, SP_GL_GetUniformLocation) && strcmp(entry_data(entry, 1), "colour") == 0)
        sp_map_put(&tracker->colours, entry->made, true);
    /* These also set the binding that has no index. */
    if (entry_calls(entry, SP_GL_BindBufferBase) || entry_calls(entry, SP_GL_BindBufferRange))
        tracker->sums[GROUP_VERTICES] ^=
            assign(tracker, key_of(SP_GL_BindBuffer, entry_integer(entry, 0), 0),
                   mix(0, (uint64_t)entry_integer(entry, 2)) | 1, entry_integer(entry, 2));
    if (entry->kind == ENTRY_CALL && overlaps_state_calls(entry))
        tracker_lose(tracker);
}

bool tracker_follow(struct state_tracker *tracker, const struct entry *entry)
{
    const struct state_call *call = find_state_call(entry);
    if (entry->kind == ENTRY_WINDOW) {
        uint64_t window = (uint64_t)entry_integer(entry, 0) + 1;
        bind_framebuffers(tracker, SP_GL_FUNCTION_COUNT, GL_FRAMEBUFFER, window, 0);
        return true;
    }
    if (!call) {
        follow_other(tracker, entry);
        return false;
    }
    enum sp_gl_function variable = call->like ? call->like : call->function;
    int64_t selector = call->selectors ? entry_integer(entry, 0) : 0;
    int64_t number = variable == SP_GL_Enable
                         ? entry->function == SP_GL_Enable
                         : entry_integer(entry, prototype_of(entry->function).count - 1);
    uint64_t value = value_of(tracker, call, entry);
    if (call->group == GROUP_FRONT)
        set_faces(tracker, variable, selector, value);
    else if (variable == SP_GL_BindFramebuffer)
        bind_framebuffers(tracker, variable, selector, value, number);
    else if (call->group == GROUP_PROGRAM && call->selectors)
        set_uniform(tracker, selector, value);
    else
        tracker->sums[group_of(call, selector)] ^=
            assign(tracker, key_of(variable, selector, holder_of(tracker, entry)), value, number);
    return true;
}

void tracker_lose(struct state_tracker *tracker)
{
    sp_map_free(&tracker->values);
    sp_map_free(&tracker->uniforms);
    memset(tracker->sums, 0, sizeof tracker->sums);
    tracker->lost = true;
}

uint64_t tracker_sum(const struct state_tracker *tracker, unsigned groups)
{
    uint64_t sum = 0, program = tracker_bound(tracker, SP_GL_UseProgram, 0);
    for (unsigned group = 0; group < GROUP_COUNT; group++)
        if (groups >> group & 1)
            sum = mix(mix(sum, tracker->sums[group]),
                      look_up(&tracker->uniforms, program * GROUP_COUNT + group));
    return sum;
}

void tracker_free(struct state_tracker *tracker)
{
    sp_map_free(&tracker->values);
    sp_map_free(&tracker->numbers);
    sp_map_free(&tracker->uniforms);
    sp_map_free(&tracker->colours);
}

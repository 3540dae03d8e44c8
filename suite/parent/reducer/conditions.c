#include "parent/reducer/conditions.h"

#include "calls/prototype.h"
#include "parent/reducer/dependencies.h"
#include "parent/reducer/state_tracker.h"

#include <stdlib.h>
#include <string.h>

static void add_name(struct sp_strings *conditions, int64_t value)
{
    if (constant_name((GLenum)value))
        sp_strings_intern(conditions, constant_name((GLenum)value));
}

static const char *name_of(const struct entry *entry)
{
    return sp_gl_function_name((int)entry->function);
}

static void add_stencil_names(struct sp_strings *conditions, const struct entry *entry)
{
    for (int i = 0; i < 4; i++) {
        int64_t value = entry_integer(entry, i);
        if (value != GL_KEEP && value != GL_FRONT && value != GL_BACK && value != GL_ALWAYS)
            add_name(conditions, value);
    }
}

/* Most cases draw with the same stencil and depth state, so that says something only of a crash, or
 * of a transfer, which ignores most of it. */
static void add_setting(struct sp_strings *conditions, const struct entry *entry, bool crashes,
                        bool transfers)
{
    int64_t name = entry_integer(entry, 0);
    bool stencil = strncmp(name_of(entry), "glStencil", strlen("glStencil")) == 0;
    if (sets_initial_value(entry))
        return;
    if (strstr(name_of(entry), "StencilMask") && (crashes || transfers))
        sp_strings_intern(conditions, "a write mask");
    else if (stencil && crashes)
        add_stencil_names(conditions, entry);
    if (entry->function == SP_GL_Enable && name != GL_DEPTH_TEST &&
        (name != GL_STENCIL_TEST || transfers))
        add_name(conditions, name);
    if (entry->function == SP_GL_Disable && name == GL_MULTISAMPLE)
        sp_strings_intern(conditions, "GL_MULTISAMPLE disabled");
    if (entry->function == SP_GL_PixelZoom || entry->function == SP_GL_LineWidth ||
        entry->function == SP_GL_PointSize)
        sp_strings_intern(conditions, name_of(entry));
    if (entry->function == SP_GL_BindBuffer &&
        (name == GL_PIXEL_PACK_BUFFER || name == GL_PIXEL_UNPACK_BUFFER))
        sp_strings_intern(conditions, "a pixel buffer");
    if (entry->function != SP_GL_PixelStorei && entry->function != SP_GL_PixelTransferi &&
        entry->function != SP_GL_PixelTransferf)
        return;
    if (name == GL_INDEX_SHIFT || name == GL_INDEX_OFFSET)
        sp_strings_intern(conditions, "GL_INDEX_SHIFT or GL_INDEX_OFFSET");
    else if (name == GL_DEPTH_SCALE || name == GL_DEPTH_BIAS)
        sp_strings_intern(conditions, "GL_DEPTH_SCALE or GL_DEPTH_BIAS");
    else if (name != GL_PACK_ALIGNMENT && name != GL_UNPACK_ALIGNMENT)
        add_name(conditions, name);
}

static void add_shader_words(struct sp_strings *conditions, const struct entry *entry)
{
    static const char *const words[] = {"discard",
                                        "demote",
                                        "early_fragment_tests",
                                        "gl_FragStencilRef",
                                        "gl_FragDepth",
                                        "gl_Layer",
                                        "gl_ViewportIndex",
                                        "gl_SampleID",
                                        "gl_SampleMask",
                                        "gl_LastFragStencil",
                                        "imageStore",
                                        "usampler",
                                        "post_depth_coverage"};
    const char *text = entry_data(entry, 2);
    for (int64_t i = 0; i < entry_integer(entry, 2); i++, text += strlen(text) + 1) {
        for (size_t k = 0; k < SP_COUNT(words); k++) {
            char *condition = sp_format("%s in a shader", words[k]);
            if (strstr(text, words[k]))
                sp_strings_intern(conditions, condition);
            free(condition);
        }
    }
}

static void add_building(struct sp_strings *conditions, const struct entry *entry)
{
    int64_t format = argument_named(entry, "internalformat"), name = argument_named(entry, "pname");
    int64_t type = entry->function == SP_GL_CreateShader ? entry_integer(entry, 0) : 0;
    if (entry->arguments[2].form == ARGUMENT_TEXTS)
        add_shader_words(conditions, entry);
    if (type != GL_VERTEX_SHADER && type != GL_FRAGMENT_SHADER)
        add_name(conditions, type);
    if (format != GL_DEPTH24_STENCIL8 && format != GL_RGBA8)
        add_name(conditions, format);
    if (argument_named(entry, "samples"))
        sp_strings_intern(conditions, "multisampling");
    if (argument_named(entry, "layer"))
        sp_strings_intern(conditions, "a later layer");
    if (argument_named(entry, "level") && strstr(name_of(entry), "Framebuffer"))
        sp_strings_intern(conditions, "a later level");
    if (name >= GL_TEXTURE_SWIZZLE_R && name <= GL_TEXTURE_SWIZZLE_RGBA)
        sp_strings_intern(conditions, "a swizzle");
    if (name == GL_TEXTURE_BORDER_COLOR || name == GL_TEXTURE_BASE_LEVEL)
        add_name(conditions, name);
}

/* Of a call that moves pixels. */
static void add_transfer_arguments(struct sp_strings *conditions, const struct entry *entry)
{
    int64_t type = argument_named(entry, "type"), target = argument_named(entry, "target");
    int64_t format = argument_named(entry, "format");
    const char *name = name_of(entry);
    if (format == GL_DEPTH_STENCIL || type == GL_DEPTH_STENCIL)
        add_name(conditions, GL_DEPTH_STENCIL);
    else if (format != GL_STENCIL_INDEX && type != GL_STENCIL)
        add_name(conditions, format ? format : type);
    if (format == GL_STENCIL_INDEX && type != GL_UNSIGNED_BYTE)
        sp_strings_intern(conditions, "a type other than GL_UNSIGNED_BYTE");
    if (type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV)
        add_name(conditions, type);
    if (target >= GL_TEXTURE_CUBE_MAP_POSITIVE_X && target <= GL_TEXTURE_CUBE_MAP_NEGATIVE_Z)
        add_name(conditions, GL_TEXTURE_CUBE_MAP);
    else if (target != GL_TEXTURE_2D)
        add_name(conditions, target);
    if (strstr(name, "MultiTex") || (strstr(name, "Texture") && strstr(name, "EXT")))
        sp_strings_intern(conditions, "EXT_direct_state_access");
    else if (name_has(entry, "Texture Named") && entry->function != SP_GL_GetTextureSubImage)
        sp_strings_intern(conditions, "direct state access");
}

static void add_draw(struct sp_strings *conditions, const struct entry *entry)
{
    GLenum mode = argument_index(entry, "mode") < 0 || has_input(entry)
                      ? GL_TRIANGLES
                      : (GLenum)argument_named(entry, "mode");
    if (mode <= GL_LINE_STRIP)
        sp_strings_intern(conditions, "points or lines");
    else if (mode != GL_TRIANGLES && primitive_name(mode))
        sp_strings_intern(conditions, primitive_name(mode));
    const char *kinds[][2] = {{"Indirect", "an indirect draw"}, {"Instanced", "an instanced draw"},
                              {"Elements", "an indexed draw"},  {"Multi", "a multi-draw"},
                              {"glRect", "immediate mode"},     {"glBegin", "immediate mode"}};
    for (size_t i = 0; i < SP_COUNT(kinds); i++)
        if (strstr(name_of(entry), kinds[i][0]))
            sp_strings_intern(conditions, kinds[i][1]);
}

/* Calls that only go with others, such as those that end or feed them, add nothing. */
static void add_other_call(struct sp_strings *conditions, const struct entry *entry)
{
    if (name_has(entry,
                 "glEnd glVertex glColor glGet glGenF glDelete glPixelMap glBuffer glRasterPos "
                 "glUniform glActive glStencil ClientState glBindBuffer glPush glOrtho "
                 "glLoadIdentity glMatrixMode VertexAttrib"))
        return;
    if (entry->function == SP_GL_Begin)
        add_draw(conditions, entry);
    else if (name_has(entry, "List"))
        sp_strings_intern(conditions, "a display list");
    else if (entry->function == SP_GL_BeginQuery)
        add_name(conditions, entry_integer(entry, 0));
    else
        sp_strings_intern(conditions, name_of(entry));
    if (name_has(entry, "PolygonMode") && entry_integer(entry, 0) != GL_FRONT_AND_BACK)
        sp_strings_intern(conditions, "a mode for one face");
}

/* An image that is only made is not moved. */
static bool moves_pixels(const struct entry *entry)
{
    const struct function_effects *effects = effects_of(entry->function);
    return entry->kind == ENTRY_CALL && effects->operation &&
           (effects->effect != EFFECT_BUILD || effects->copies || has_input(entry));
}

/* The call that gives the wrong value: the checked one, unless that only reads a canvas or an
 * error, and then the last that did anything. NULL if there is none. */
static const struct entry *find_operation(const struct call_list *list,
                                          const struct dependency *dependencies)
{
    const struct entry *seeding = NULL, *query = NULL;
    for (size_t i = list->count; i-- > 0;) {
        const struct entry *entry = &list->items[i];
        enum effect effect = dependencies[i].effect;
        bool reads = entry->function == SP_GL_GetError ||
                     entry->function == SP_GL_GetBufferSubData ||
                     (entry->function == SP_GL_ReadPixels && entry->checked &&
                      entry_integer(entry, 4) == GL_RGBA);
        bool writes = effect >= EFFECT_DRAW || moves_pixels(entry) ||
                      entry_calls(entry, SP_GL_Begin) || entry_calls(entry, SP_GL_Bitmap);
        if (entry->kind != ENTRY_CALL || reads)
            continue;
        if (dependencies[i].by_harness) {
            seeding = seeding ? seeding : entry;
            continue;
        }
        if (entry->checked || (writes && !entry->by_harness))
            return entry;
        query = query || effect == EFFECT_SET ? query : entry;
    }
    return query ? query : seeding;
}

static const char *operation_name(const struct entry *entry)
{
    const struct function_effects *effects = effects_of(entry->function);
    if (effects->effect == EFFECT_DRAW || entry->function == SP_GL_Begin)
        return "a draw";
    if (strstr(name_of(entry), "FramebufferAttachment"))
        return "a query of an attachment";
    return effects->operation ? effects->operation : name_of(entry);
}

static void add_entry(struct sp_strings *conditions, const struct entry *entry, enum effect effect)
{
    static const char *const window_system[] = {[ENTRY_CONTEXT] = "a shared context",
                                                [ENTRY_IMAGE] = "an EGL image",
                                                [ENTRY_SWAP] = "a swap",
                                                [ENTRY_RELEASE] = "a release of the context"};
    if (entry->kind > ENTRY_WINDOW && entry->kind <= ENTRY_RELEASE)
        sp_strings_intern(conditions, window_system[entry->kind]);
    if (entry->kind != ENTRY_CALL)
        return;
    if (effects_of(entry->function)->effect == EFFECT_BUILD)
        add_building(conditions, entry);
    else if (effects_of(entry->function)->effect == EFFECT_DRAW)
        add_draw(conditions, entry);
    else if (effect <= EFFECT_RESTORE && effects_of(entry->function)->effect <= EFFECT_RESTORE)
        add_other_call(conditions, entry);
    /* Textures are uploaded to set up most other transfers. */
    if (moves_pixels(entry) && !entry->checked &&
        (effect != EFFECT_BUILD || effects_of(entry->function)->copies))
        sp_strings_intern(conditions, operation_name(entry));
}

static void add_context(struct sp_strings *conditions, const struct call_list *list)
{
    const struct logged_context *context = (const void *)call_list_find(list, ENTRY_CASE)->data;
    if (context->api != SP_API_GL)
        sp_strings_intern(conditions,
                          context->api == SP_API_GLCORE ? "a core context" : "an ES context");
    if (context->config.samples)
        sp_strings_intern(conditions, "multisampling");
    if (context->no_error)
        sp_strings_intern(conditions, "KHR_no_error");
}

const char *call_list_conditions(const struct call_list *list, struct sp_strings *conditions)
{
    struct dependency *dependencies = find_dependencies(list);
    struct logged_check check = call_list_check(list);
    const struct entry *operation = find_operation(list, dependencies), *checked = NULL;
    bool crashes = check.form == CHECK_NONE, transfers = operation && moves_pixels(operation);
    sp_strings_intern(conditions, crashes     ? "a crash or a hang"
                                  : operation ? operation_name(operation)
                                              : "setting state");
    if (transfers && !crashes)
        add_transfer_arguments(conditions, operation);
    if (operation && operation->checked)
        add_name(conditions, argument_named(operation, "pname"));
    for (size_t i = 0; i < list->count; i++) {
        const struct entry *entry = &list->items[i];
        checked = entry->checked ? entry : checked;
        if (dependencies[i].by_harness || (entry->by_harness && !crashes))
            continue;
        if (sets_state(entry))
            add_setting(conditions, entry, crashes, transfers);
        else
            add_entry(conditions, entry, dependencies[i].effect);
    }
    if (checked && checked->function == SP_GL_GetError)
        sp_strings_intern(conditions, check.expected || check.form == CHECK_OBSERVED
                                          ? "invalid arguments"
                                          : "a GL error");
    if (check.sample.buffer == GL_DEPTH_BUFFER_BIT)
        sp_strings_intern(conditions, "wrong depth");
    add_context(conditions, list);
    free(dependencies);
    if (operation && operation->function == SP_GL_Begin)
        return effects_of(SP_GL_DrawArrays)->section;
    return operation && !crashes ? effects_of(operation->function)->section : NULL;
}

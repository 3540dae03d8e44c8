/* Makes the trace's contexts on the target, and destroys them and their share groups. */
#include "worker/replay/internal.h"

#include "worker/replay/stubs.h"

#include <inttypes.h>
#include <stdlib.h>

GLint get_integer(const struct sp_gl *gl, GLenum name)
{
    GLint values[4] = {0};
    gl->GetIntegerv(name, values);
    return values[0];
}

GLuint bound_framebuffer(const struct context *context)
{
    return context->can.framebuffers ? get_integer(context->gl, GL_DRAW_FRAMEBUFFER_BINDING) : 0;
}

GLuint bound_read_framebuffer(const struct context *context)
{
    return context->can.two_framebuffers
               ? (GLuint)get_integer(context->gl, GL_READ_FRAMEBUFFER_BINDING)
               : bound_framebuffer(context);
}

GLuint buffer_bound_at(const struct context *context, GLenum binding)
{
    bool exists = context->can.buffers;
    if (binding == GL_PIXEL_PACK_BUFFER_BINDING || binding == GL_PIXEL_UNPACK_BUFFER_BINDING)
        exists = context->can.pixel_buffers;
    else if (binding == GL_QUERY_BUFFER_BINDING)
        exists = sp_gl_is(context->info, 44, 0) ||
                 sp_gl_has(context->info, "GL_ARB_query_buffer_object");
    return exists && binding ? get_integer(context->gl, binding) : 0;
}

static void enter_group(struct context *context, struct share_group *group)
{
    context->group = group;
    context->next_member = group->members;
    group->members = context;
}

static bool is_es(enum sp_api api)
{
    return api >= SP_API_GLES1;
}

struct context *context_create(struct replay *replay, const struct sp_context_request *request,
                               struct context *share)
{
    struct context *context = sp_alloc(1, sizeof *context);
    context->request = *request;
    context->request.any_config = true;
    context->created = replay->setup.call->number;
    context->creator = replay->setup.call->name;
    context->references = 1;
    enter_group(context, share ? share->group : sp_alloc(1, sizeof *context->group));
    return context;
}

static void free_names(struct name_table names[NAMES_KINDS])
{
    for (int kind = 0; kind < NAMES_KINDS; kind++) {
        sp_map_free(&names[kind].real);
        sp_map_free(&names[kind].taken);
    }
}

static void free_group(struct replay *replay, struct share_group *group)
{
    replay->setup.group_ends(replay, group);
    tracker_free_lists(&group->lists);
    sp_map_free_pointers(&group->images, free);
    free_names(group->names);
    free(group);
}

static struct context *native_member(const struct share_group *group, const struct context *except)
{
    struct context *member = group->members;
    while (member && (member == except || !member->native))
        member = member->next_member;
    return member;
}

/* Takes the context out of its group and off the target. */
static void context_tear_down(struct replay *replay, struct context *context)
{
    struct share_group *group = context->group;
    struct context **link = &group->members;
    /* The group's objects last only while one of its contexts exists on the target. */
    for (struct context *member = *link; member; member = member->next_member) {
        if (context->native && member != context && !native_member(group, context))
            context_ensure_native(replay, member);
    }
    while (*link && *link != context)
        link = &(*link)->next_member;
    *link = context->next_member;

    if (replay->context == context)
        replay->context = NULL;
    replay->setup.context_ends(replay, context);
    if (context->native && replay->bound.context == context->native)
        target_release(replay);
    if (!group->members)
        free_group(replay, group);
    sp_context_destroy(replay->setup.target, context->native);
    tracker_release(&context->tracker);
    sp_map_free_pointers(&context->arrays.blobs, free);
    free_names(context->names);
    sp_map_free(&context->substitutes);
    sp_map_free_pointers(&context->framebuffers, free);
    arena_free(&context->persistent);
}

void context_release(struct replay *replay, struct context *context)
{
    if (!context || --context->references > 0)
        return;
    context_tear_down(replay, context);
    drawable_release(replay, context->own_drawable);
    free(context);
}

void context_join(struct replay *replay, struct context *context, struct context *other)
{
    if (context->group == other->group)
        return;
    if (context->has_rendered)
        replay_report(replay, SEVERITY_INCONCLUSIVE,
                      "the context is made again in order to share, and loses its state");
    context_tear_down(replay, context);
    *context = (struct context){.request = context->request,
                                .config_handle = context->config_handle,
                                .handle = context->handle,
                                .created = context->created,
                                .creator = context->creator,
                                .references = context->references,
                                .own_drawable = context->own_drawable};
    enter_group(context, other->group);
    thread_bind(replay);
}

bool context_ensure_native(struct replay *replay, struct context *context)
{
    if (context->native || context->unavailable)
        return !context->unavailable;
    const struct sp_context_request *wanted = &context->request;
    enum sp_api api =
        replay->setup.spec->api == SP_API_AUTO ? wanted->api : replay->setup.spec->api;
    int version = is_es(api) == is_es(wanted->api) ? wanted->version : 0;
    /* Applications often ask for more than they use, and what they use is checked call by call. */
    const struct {
        enum sp_api api;
        int version;
    } choices[] = {
        {api, version}, {api == SP_API_GLCORE ? SP_API_GL : api, version},
        {api, 0},       {api == SP_API_GLES3 ? SP_API_GLES2 : SP_API_GL, 0},
        {SP_API_GL, 0},
    };
    struct context *share = native_member(context->group, context);
    struct sp_error first, later;
    for (size_t i = 0; i < SP_COUNT(choices) && !context->native; i++) {
        if (i > 0 && choices[i].api == choices[i - 1].api &&
            choices[i].version == choices[i - 1].version)
            continue;
        struct sp_context_request request = *wanted;
        request.api = choices[i].api;
        request.version = choices[i].version;
        request.forward_compatible &= i == 0 && api == wanted->api;
        request.share = share ? share->native : NULL;
        context->native =
            sp_context_create(replay->setup.target, &request, i == 0 ? &first : &later);
        context->granted = request;
    }
    if (!context->native)
        context_mark_unavailable(replay, context, &first);
    return context->native != NULL;
}

void context_mark_unavailable(struct replay *replay, struct context *context,
                              const struct sp_error *error)
{
    context->unavailable = true;
    replay_report_at(replay, context->created, context->creator, SEVERITY_INCONCLUSIVE,
                     "the target cannot create this context, so its calls are not replayed: %s",
                     error->message);
    sp_error_set(&replay->context_error, SP_EXIT_TARGET,
                 "the context of call %" PRIu64 " cannot be created on this target: %s",
                 context->created, error->message);
}

const struct sp_error *replay_context_error(const struct replay *replay)
{
    return &replay->context_error;
}

static struct capabilities capabilities_of(const struct sp_context *native)
{
    const struct sp_gl_info *info = &native->info;
    const struct sp_gl *gl = &native->gl;
    return (struct capabilities){
        .buffers = gl->BindBuffer != NULL,
        .pixel_buffers = gl->BindBuffer &&
                         (sp_gl_is(info, 21, 30) || sp_gl_has(info, "GL_ARB_pixel_buffer_object") ||
                          sp_gl_has(info, "GL_EXT_pixel_buffer_object") ||
                          sp_gl_has(info, "GL_NV_pixel_buffer_object")),
        .unpack_rows = sp_gl_is(info, 10, 30) || sp_gl_has(info, "GL_EXT_unpack_subimage"),
        .pack_rows = sp_gl_is(info, 10, 30) || sp_gl_has(info, "GL_NV_pack_subimage"),
        .framebuffers = gl->BindFramebuffer && gl->GetFramebufferAttachmentParameteriv,
        .two_framebuffers = gl->BindFramebuffer && gl->BlitFramebuffer,
        .fixed_function = info->es ? info->version < 20 : !info->core,
        .pack_inverted = sp_gl_has(info, "GL_MESA_pack_invert") ? GL_PACK_INVERT_MESA
                         : sp_gl_has(info, "GL_ANGLE_pack_reverse_row_order")
                             ? GL_PACK_REVERSE_ROW_ORDER_ANGLE
                             : GL_NONE,
    };
}

static unsigned stencil_features(const struct sp_gl_info *info)
{
    bool wrap = sp_gl_is(info, 14, 20) || sp_gl_has(info, "GL_EXT_stencil_wrap") ||
                sp_gl_has(info, "GL_OES_stencil_wrap");
    return (wrap ? SREF_FEATURE_WRAP : 0) | (sp_gl_is(info, 20, 20) ? SREF_FEATURE_SEPARATE : 0) |
           (sp_gl_has(info, "GL_EXT_stencil_two_side") ? SREF_FEATURE_TWO_SIDE : 0) |
           (sp_gl_has(info, "GL_ATI_separate_stencil") ? SREF_FEATURE_ATI_SEPARATE : 0);
}

static void report_differences(struct replay *replay, const struct context *context)
{
    const struct sp_gl_info *info = context->info;
    int wanted = context->request.version;
    bool wanted_es = is_es(context->request.api);
    if (info->es == wanted_es && info->version >= wanted)
        return;
    /* Desktop GL can replace ES only with the extension that is meant for that. */
    const char *extension = wanted >= 30 ? "GL_ARB_ES3_compatibility" : "GL_ARB_ES2_compatibility";
    bool older_generation = context->es_on_desktop
                                ? !sp_gl_has(info, extension)
                                : info->es == wanted_es && info->version / 10 < wanted / 10;
    replay_report_at(replay, context->created, context->creator,
                     older_generation ? SEVERITY_INCONCLUSIVE : SEVERITY_NOTE,
                     "the program asked for a context of OpenGL %s%d.%d, and gets %s",
                     wanted_es ? "ES " : "", wanted / 10, wanted % 10, info->version_text);
}

void context_first_current(struct replay *replay, struct context *context)
{
    const struct sp_gl *gl = context->gl = &context->native->gl;
    const struct sp_gl_info *info = context->info = &context->native->info;
    substitutes_install(context->native);
    context->can = capabilities_of(context->native);
    GLint levels = gl->PushAttrib ? get_integer(gl, GL_MAX_ATTRIB_STACK_DEPTH) : 0;
    tracker_init(&context->tracker, &context->group->lists, stencil_features(info),
                 levels > 0 ? levels : MAX_ATTRIB_LEVELS);
    context->tracker.max_steps = replay->setup.options.limits.max[LIMIT_COUNT];
    context->es_on_desktop = context->request.api >= SP_API_GLES2 && !info->es;
    if (context->es_on_desktop) {
        /* What is always on in OpenGL ES. */
        gl->Enable(GL_PROGRAM_POINT_SIZE);
        gl->Enable(GL_POINT_SPRITE);
        gl->Enable(GL_FRAMEBUFFER_SRGB);
        if (context->request.version >= 30)
            gl->Enable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    }
    sp_gl_take_error(gl);

    report_differences(replay, context);
    if (!replay->summary.driver_json)
        replay_summary_set_driver(&replay->summary,
                                  sp_target_identity(replay->setup.target, context->native));
}

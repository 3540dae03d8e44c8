#include "worker/calls/dispatch.h"

#include "base/text.h"
#include "worker/winsys/winsys.h"

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

enum { MAX_NAME_LENGTH = 96 };

static bool matches(const char *patterns, const char *name)
{
    char pattern[MAX_NAME_LENGTH];
    for (const char *at = patterns; *at;) {
        size_t same = 0;
        while (name[same] && name[same] != ' ' && at[same] == name[same])
            same++;
        size_t length = same;
        while (at[length] && at[length] != ' ')
            length++;
        /* Nearly all differ in a plain letter, which is much quicker to see. */
        if ((same == length ? !name[same] : !isalnum((unsigned char)at[same])) &&
            length < sizeof pattern) {
            memcpy(pattern, at, length);
            pattern[length] = '\0';
            if (fnmatch(pattern, name, 0) == 0)
                return true;
        }
        at += length + (at[length] == ' ');
    }
    return false;
}

static const struct rule *find_rule(const struct rule *table, const char *name, const char *stem)
{
    while (table->names && !matches(table->names, name) && !(stem && matches(table->names, stem)))
        table++;
    return table;
}

static void stem_of(int function, char stem[MAX_NAME_LENGTH])
{
    const char *name = sp_gl_function_name(function);
    snprintf(stem, MAX_NAME_LENGTH, "%.*s",
             (int)strlen(name) - gl_functions[function].suffix_length, name);
}

/* apitrace knows a few vendors' copies of core functions that gl.xml does not. */
static int find_function(const char *name)
{
    int function = sp_gl_function_find(name);
    char stem[MAX_NAME_LENGTH];
    size_t length = (size_t)snprintf(stem, sizeof stem, "%s", name);
    if (function >= 0 || length >= sizeof stem || !matches("gl*ANGLE gl*ATI", name))
        return function;
    while (isupper((unsigned char)stem[length - 1]))
        stem[--length] = '\0';
    return sp_gl_function_find(stem);
}

static bool makes_names(const struct function *facts)
{
    for (int i = 0; i < facts->count; i++) {
        if (facts->parameters[i].names && facts->parameters[i].flags & PARAMETER_OUTPUT)
            return true;
    }
    return facts->result_names != NAMES_NONE;
}

/* OpenGL 4.6 compatibility, section 10.7.5. */
static bool fits_in_primitive(const char *name)
{
    return matches("glEnd glVertex[234]* glVertexP[234]* glVertexAttrib[1234]* "
                   "glVertexAttrib[ILP][1234]* glColor[34]* glColorP[34]* glSecondaryColor3* "
                   "glIndex[dfisu]* glNormal3* glTexCoord[1234]* glMultiTexCoord[1234]* "
                   "glFogCoord[dfh]* glEdgeFlag glEdgeFlagv glMaterial* glEvalCoord* glEvalPoint* "
                   "glArrayElement* glCallList*",
                   name);
}

const struct dispatch *dispatch_resolve(const struct signature *signature, struct arena *arena)
{
    static const struct dispatch unknown = {
        .treatment = TREAT_REFUSE, .reason = "the function is not known", .function = -1};
    static const struct dispatch misshapen = {.treatment = TREAT_REFUSE,
                                              .reason = "it has the wrong number of arguments",
                                              .function = -1};
    int function = find_function(signature->name);
    const struct function *facts = function >= 0 ? &gl_functions[function] : NULL;
    const struct rule *rule;
    if (facts) {
        char stem[MAX_NAME_LENGTH];
        stem_of(function, stem);
        rule = find_rule(gl_rules, sp_gl_function_name(function) + 2,
                         facts->suffix_length ? stem + 2 : NULL);
        if (signature->count != facts->count && rule->treatment != TREAT_SKIP)
            return &misshapen;
    } else if (!(rule = find_rule(winsys_rules(signature->name), signature->name, NULL))->names) {
        return &unknown;
    }
    struct dispatch *dispatch = arena_take(arena, sizeof *dispatch);
    if (!dispatch)
        return &unknown;
    *dispatch = (struct dispatch){
        .treatment = rule->reason && !rule->treatment ? TREAT_REFUSE : rule->treatment,
        .handler = rule->handler,
        .flags = rule->flags,
        .step = rule->step,
        .reason = rule->reason,
        .tolerant = rule->tolerant,
        .function = function,
        .facts = facts,
        .makes_names = facts && makes_names(facts),
        .is_vertex = matches("glVertex[234]*", signature->name),
        .is_rectangle = matches("glRect[dfisx]*", signature->name),
        .fits_in_primitive = !facts || fits_in_primitive(signature->name),
    };
    if (!facts && dispatch->treatment == TREAT_INVOKE)
        dispatch->treatment = rule->handler ? TREAT_WINDOW_SYSTEM : TREAT_SKIP;
    return dispatch;
}

static bool same_prototype(const struct function *first, const struct function *second)
{
    bool same = first->count == second->count;
    for (int i = 0; same && i < first->count; i++) {
        const struct parameter *one = &first->parameters[i], *other = &second->parameters[i];
        /* GLint and GLenum are passed alike. */
        same = one->shape == other->shape && (one->type == TYPE_U32 ? TYPE_I32 : one->type) ==
                                                 (other->type == TYPE_U32 ? TYPE_I32 : other->type);
    }
    return same;
}

/* gl.xml gives no alias where two functions differ in the least, such as in which names they
 * accept. In these families, any with the same stem and prototype will do. */
static int find_substitute(const struct sp_gl *gl, int function)
{
    static const char *const suffixes[] = {"", "ARB", "EXT", "OES", "APPLE", "ANGLE", "NV"};
    char stem[MAX_NAME_LENGTH], name[2 * MAX_NAME_LENGTH];
    stem_of(function, stem);
    if (!matches("gl*Framebuffer* gl*Renderbuffer* gl*VertexArrays glBindVertexArray gl*Quer* "
                 "glMapBuffer* gl*ProgramPipeline* glUseProgramStages glTexStorage?D "
                 "glCreateShaderProgramv glDrawBuffers glReadBuffer",
                 stem) &&
        !matches("*OES", sp_gl_function_name(function)))
        return -1;
    if (strcmp(stem, "glDiscardFramebuffer") == 0)
        snprintf(stem, sizeof stem, "glInvalidateFramebuffer");
    for (size_t i = 0; i < SP_COUNT(suffixes); i++) {
        snprintf(name, sizeof name, "%s%s", stem, suffixes[i]);
        int other = sp_gl_function_find(name);
        if (other >= 0 && sp_gl_function_get(gl, other) &&
            !is_stand_in(sp_gl_function_get(gl, other)) &&
            same_prototype(&gl_functions[other], &gl_functions[function]))
            return other;
    }
    return -1;
}

void dispatch_complete(struct sp_context *context)
{
    static const int needed[] = {SP_GL_BindFramebuffer,
                                 SP_GL_GenFramebuffers,
                                 SP_GL_DeleteFramebuffers,
                                 SP_GL_CheckFramebufferStatus,
                                 SP_GL_GetFramebufferAttachmentParameteriv,
                                 SP_GL_FramebufferRenderbuffer,
                                 SP_GL_FramebufferTexture2D,
                                 SP_GL_BindRenderbuffer,
                                 SP_GL_GenRenderbuffers,
                                 SP_GL_RenderbufferStorage,
                                 SP_GL_BlitFramebuffer};
    for (size_t i = 0; i < SP_COUNT(needed); i++) {
        if (sp_gl_function_get(&context->gl, needed[i]) ||
            sp_text_has_word(context->info.missing, sp_gl_function_name(needed[i])))
            continue;
        int other = find_substitute(&context->gl, needed[i]);
        if (other >= 0)
            sp_gl_function_set(&context->gl, needed[i], sp_gl_function_get(&context->gl, other));
    }
    stand_ins_install(context);
}

static bool is_advertised(const struct context *context, const struct replay_call *call)
{
    return sp_text_has_word(context->info->missing, sp_gl_function_name(call->function));
}

static void report_missing(struct replay *replay, struct replay_call *call)
{
    const struct context *context = replay->context;
    if (is_advertised(context, call))
        replay_report(replay, SEVERITY_BREAKDOWN,
                      "not replayed: the driver advertises this function, but does not have it");
    else if (call->dispatch->facts->deprecated && context->request.api == SP_API_GLCORE)
        replay_report(replay, SEVERITY_NOTE, "not replayed: a core context does not have it");
    else
        call_refuse(replay, call, "the target does not have this function");
}

bool call_find_address(struct replay *replay, struct replay_call *call)
{
    struct context *context = replay->context;
    call->address = sp_gl_function_get(context->gl, call->function);
    if (call->address && !is_stand_in(call->address))
        return true;
    call->address = NULL;
    const struct sp_map_entry *known = sp_map_find(&context->substitutes, call->function);
    /* A core function that is missing is a fault to report, not to work around. */
    int other = known ? (int)known->value - 1
                : call->dispatch->facts->suffix_length == 0 && is_advertised(context, call)
                    ? -1
                    : find_substitute(context->gl, call->function);
    sp_map_put(&context->substitutes, call->function, other + 1);
    if (other >= 0) {
        call->address = sp_gl_function_get(context->gl, other);
        return true;
    }
    /* A hint's handler may have more to do than to call the driver. */
    if (call->dispatch->treatment == TREAT_HINT && call->dispatch->handler)
        return true;
    if (call->dispatch->treatment != TREAT_HINT)
        report_missing(replay, call);
    call->flags |= CALL_REFUSED;
    return false;
}

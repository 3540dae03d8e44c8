/* Display lists. A fault depends on the state when a list is run, not when it is compiled. So an
 * application's list becomes a row of steps: real lists of the calls that the fault ignores, the
 * calls that it wants, and calls of other lists. The first step has the application's own name. */
#include "layer.h"

#include "base/memory.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { MAX_NESTING = 64, BUCKET_COUNT = 256 };

struct step {
    enum { PLAIN, CALL, NESTED, NESTED_FROM_BASE } kind;
    GLuint list;
    struct call *call;
};

struct list {
    struct list *next;
    GLuint name;
    struct step *steps;
    size_t count, capacity;
};

struct lists {
    struct list *buckets[BUCKET_COUNT];
};

struct lists *lists_create(void)
{
    return sp_alloc(1, sizeof(struct lists));
}

GLuint list_name(const struct list *list)
{
    return list->name;
}

GLuint list_private_name(void)
{
    /* glGenLists counts up from the highest name in use, so these count down. */
    static atomic_uint next = 0x40000000;
    return atomic_fetch_sub(&next, 1);
}

static struct list **find_list(const struct context *context, GLuint name)
{
    struct list **link = &context->lists->buckets[name % BUCKET_COUNT];
    while (*link && (*link)->name != name)
        link = &(*link)->next;
    return link;
}

static void forget_list(const struct context *context, GLuint name)
{
    struct list **link = find_list(context, name), *list = *link;
    if (!list)
        return;
    for (size_t i = 1; i < list->count; i++) {
        if (list->steps[i].kind <= CALL && list->steps[i].list)
            real.DeleteLists(list->steps[i].list, 1);
        free(list->steps[i].call);
    }
    *link = list->next;
    free(list->steps);
    free(list);
}

static void run_list(struct context *context, GLuint name);

static void run_step(struct context *context, const struct step *step)
{
    GLint base = 0;
    if (step->kind == PLAIN) {
        real.CallList(step->list);
    } else if (step->kind == CALL) {
        struct call call = *step->call;
        call_run(&call);
    } else {
        if (step->kind == NESTED_FROM_BASE)
            real.GetIntegerv(GL_LIST_BASE, &base);
        run_list(context, step->list + base);
    }
}

static void run_list(struct context *context, GLuint name)
{
    const struct list *list = *find_list(context, name);
    if (!list) {
        real.CallList(name);
    } else if (context->list_depth < MAX_NESTING) {
        context->list_depth++;
        for (size_t i = 0; i < list->count; i++)
            run_step(context, &list->steps[i]);
        context->list_depth--;
    }
}

static void add_step(struct list *list, struct step step)
{
    list->steps = sp_grow(list->steps, &list->capacity, list->count + 1, sizeof step);
    list->steps[list->count++] = step;
}

static void open_plain_step(const struct context *context, GLuint name)
{
    add_step(context->compiling, (struct step){.kind = PLAIN, .list = name});
    real.NewList(name, context->compile_mode);
}

/* Call it with no real list open. It opens the next. */
static void add_special_step(struct context *context, struct step step)
{
    struct list *list = context->compiling;
    add_step(list, step);
    if (context->compile_mode == GL_COMPILE_AND_EXECUTE) {
        context->compiling = NULL;
        run_step(context, &step);
        context->compiling = list;
    }
    open_plain_step(context, list_private_name());
}

void list_open_step(struct call *call)
{
    if (call->issue)
        return;
    real.EndList();
    call->list = list_private_name();
    real.NewList(call->list, GL_COMPILE);
}

void list_close_step(struct context *context, const struct call *call)
{
    struct call *kept = sp_alloc(1, sizeof *kept);
    *kept = *call;
    kept->event.in_list = true;
    if (!kept->issue)
        kept->issue = issue_list;
    real.EndList();
    add_special_step(context, (struct step){CALL, call->list, kept});
}

static bool cuts_lists(const struct context *context)
{
    return context->active && context->compatibility && !context->in_begin_end;
}

static void wrap_new_list(GLuint name, GLenum mode)
{
    struct context *context = current_context();
    if (!cuts_lists(context) || context->compiling || !name ||
        (mode != GL_COMPILE && mode != GL_COMPILE_AND_EXECUTE)) {
        real.NewList(name, mode);
        return;
    }
    context->compiling = sp_alloc(1, sizeof *context->compiling);
    context->compiling->name = name;
    context->compile_mode = mode;
    open_plain_step(context, name);
}

static void wrap_end_list(void)
{
    struct context *context = current_context();
    struct list *list = context->compiling;
    real.EndList();
    if (!list)
        return;
    if (context->in_begin_end && context->immediate.way == COMPILE)
        add_step(list, (struct step){.kind = PLAIN, .list = context->immediate.list});
    context->in_begin_end = false;
    context->compiling = NULL;
    forget_list(context, list->name);
    *find_list(context, list->name) = list;
}

static void call_step(struct context *context, struct step step)
{
    if (!context->compiling) {
        run_step(context, &step);
        return;
    }
    real.EndList();
    add_special_step(context, step);
}

static void wrap_call_list(GLuint name)
{
    struct context *context = current_context();
    if (cuts_lists(context))
        call_step(context, (struct step){.kind = NESTED, .list = name});
    else if (context->active && context->compatibility && !context->compiling)
        run_list(context, name);
    else
        real.CallList(name);
}

static GLuint list_offset(GLenum type, const void *offsets, GLsizei index)
{
    switch (type) {
    case GL_BYTE:
        return (GLuint)((const GLbyte *)offsets)[index];
    case GL_UNSIGNED_BYTE:
        return ((const GLubyte *)offsets)[index];
    case GL_SHORT:
        return (GLuint)((const GLshort *)offsets)[index];
    case GL_UNSIGNED_SHORT:
        return ((const GLushort *)offsets)[index];
    case GL_INT:
    case GL_UNSIGNED_INT:
        return ((const GLuint *)offsets)[index];
    case GL_FLOAT:
        return (GLuint)(GLint)((const GLfloat *)offsets)[index];
    default:
        break;
    }
    GLuint offset = 0, size = type - GL_2_BYTES + 2;
    for (GLuint i = 0; i < size; i++)
        offset = offset << 8 | ((const GLubyte *)offsets)[index * size + i];
    return offset;
}

static void wrap_call_lists(GLsizei count, GLenum type, const void *offsets)
{
    struct context *context = current_context();
    if (!cuts_lists(context) || count <= 0 || !offsets || type < GL_BYTE || type > GL_4_BYTES) {
        real.CallLists(count, type, offsets);
        return;
    }
    for (GLsizei i = 0; i < count; i++)
        call_step(context, (struct step){NESTED_FROM_BASE, list_offset(type, offsets, i), NULL});
}

static void wrap_delete_lists(GLuint first, GLsizei count)
{
    const struct context *context = current_context();
    for (GLsizei i = 0; cuts_lists(context) && i < count; i++)
        forget_list(context, first + i);
    real.DeleteLists(first, count);
}

void wrap_lists(struct sp_gl *wrappers)
{
    wrappers->NewList = wrap_new_list;
    wrappers->EndList = wrap_end_list;
    wrappers->CallList = wrap_call_list;
    wrappers->CallLists = wrap_call_lists;
    wrappers->DeleteLists = wrap_delete_lists;
}

/* Display lists (5.4). As in GL, contexts that share lists must take turns to change them. */
#include "driver.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

struct list {
    struct list *next;
    GLuint name;
    struct command *commands;
    size_t count, capacity;
};

struct lists {
    atomic_int users;
    struct list *first;
};

static void free_list(struct list *list)
{
    for (size_t i = 0; list && i < list->count; i++)
        free((void *)list->commands[i].data);
    free(list ? list->commands : NULL);
    free(list);
}

static void delete_range(struct lists *lists, GLuint first, GLuint count)
{
    for (struct list **link = &lists->first; *link;) {
        struct list *list = *link;
        if (list->name < first || list->name - first >= count) {
            link = &list->next;
            continue;
        }
        *link = list->next;
        free_list(list);
    }
}

struct lists *lists_share(struct lists *lists)
{
    if (!lists)
        lists = calloc(1, sizeof *lists);
    if (lists)
        lists->users++;
    return lists;
}

void lists_release(struct context *context)
{
    free_list(context->compiling);
    if (--context->lists->users == 0) {
        delete_range(context->lists, 1, UINT32_MAX);
        free(context->lists);
    }
}

static const struct list *find_list(const struct context *context, GLuint name)
{
    const struct list *list = context->lists->first;
    while (list && list->name != name)
        list = list->next;
    return list;
}

static void install(struct lists *lists, struct list *list, GLuint name)
{
    list->name = name;
    list->next = lists->first;
    lists->first = list;
}

static void execute(struct context *context, const struct command *command)
{
    if (require(context, command->inside_begin || !context->state.stencil.in_begin_end,
                GL_INVALID_OPERATION))
        command->run(context, command);
}

static void compile(struct context *context, struct command command)
{
    struct list *list = context->compiling;
    struct command *commands =
        make_room(context, list->commands, list->count, &list->capacity, sizeof command);
    if (!commands)
        return;
    list->commands = commands;
    void *copy = command.data_size ? malloc(command.data_size) : NULL;
    if (command.data_size && !require(context, copy, GL_OUT_OF_MEMORY))
        return;
    command.data = copy ? memcpy(copy, command.data, command.data_size) : NULL;
    commands[list->count++] = command;
}

void submit(const struct command *command)
{
    struct context *context = current_context();
    if (context && context->compiling)
        compile(context, *command);
    if (context && context->list_mode != GL_COMPILE)
        execute(context, command);
}

static void run_error(struct context *context, const struct command *command)
{
    raise_error(context, command->words[0].u);
}

void submit_error(GLenum error)
{
    SUBMIT(run_error, {.u = error});
}

void glNewList(GLuint list, GLenum mode)
{
    struct context *context = context_outside_begin();
    if (!context || !require(context, list != 0, GL_INVALID_VALUE) ||
        !require(context, mode == GL_COMPILE || mode == GL_COMPILE_AND_EXECUTE, GL_INVALID_ENUM) ||
        !require(context, !context->compiling, GL_INVALID_OPERATION))
        return;
    context->compiling = calloc(1, sizeof *context->compiling);
    if (require(context, context->compiling, GL_OUT_OF_MEMORY)) {
        context->list_index = (GLint)list;
        context->list_mode = (GLint)mode;
    }
}

void glEndList(void)
{
    struct context *context = context_outside_begin();
    if (!context || !require(context, context->compiling, GL_INVALID_OPERATION))
        return;
    delete_range(context->lists, (GLuint)context->list_index, 1);
    install(context->lists, context->compiling, (GLuint)context->list_index);
    context->compiling = NULL;
    context->list_index = context->list_mode = 0;
}

GLuint glGenLists(GLsizei range)
{
    struct context *context = context_outside_begin();
    if (!context || !require(context, range >= 0, GL_INVALID_VALUE))
        return 0;
    GLuint highest = (GLuint)context->list_index;
    for (const struct list *list = context->lists->first; list; list = list->next)
        highest = list->name > highest ? list->name : highest;
    if (range == 0 || (GLuint)range > UINT32_MAX - highest)
        return 0;
    for (GLuint i = 1; i <= (GLuint)range; i++) {
        struct list *list = calloc(1, sizeof *list);
        if (!list) {
            raise_error(context, GL_OUT_OF_MEMORY);
            return 0;
        }
        install(context->lists, list, highest + i);
    }
    return highest + 1;
}

void glDeleteLists(GLuint list, GLsizei range)
{
    struct context *context = context_outside_begin();
    if (context && require(context, range >= 0, GL_INVALID_VALUE))
        delete_range(context->lists, list, (GLuint)range);
}

GLboolean glIsList(GLuint list)
{
    const struct context *context = context_outside_begin();
    return context && find_list(context, list);
}

static void call_list(struct context *context, const struct command *command)
{
    GLuint base = command->words[1].i ? (GLuint)context->state.list_base : 0;
    const struct list *list = find_list(context, base + command->words[0].u);
    if (!list || context->list_nesting == MAX_LIST_NESTING)
        return;
    context->list_nesting++;
    for (size_t i = 0; i < list->count; i++)
        execute(context, &list->commands[i]);
    context->list_nesting--;
}

void glCallList(GLuint list)
{
    submit(&(struct command){call_list, {{.u = list}, {false}}, .inside_begin = true});
}

void glCallLists(GLsizei n, GLenum type, const GLvoid *lists)
{
    if (n < 0 || type < GL_BYTE || type > GL_4_BYTES) {
        submit_error(n < 0 ? GL_INVALID_VALUE : GL_INVALID_ENUM);
        return;
    }
    size_t size = type_size(type) ? type_size(type) : type - GL_2_BYTES + 2;
    for (const GLubyte *at = lists; n-- > 0; at += size) {
        GLuint offset = type_size(type) ? (GLuint)llrint(trunc(load_number(type, at))) : 0;
        for (size_t i = 0; !type_size(type) && i < size; i++)
            offset = offset << 8 | at[i];
        submit(&(struct command){call_list, {{.u = offset}, {true}}, .inside_begin = true});
    }
}

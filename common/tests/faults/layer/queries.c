/* Wrappers of the queries about objects, and of the strings. */
#include "layer.h"

#include <stdlib.h>
#include <string.h>

bool keep_real_error(void)
{
    struct context *context = current_context();
    GLenum error = real.GetError();
    if (!context->error)
        context->error = error;
    return !error;
}

static const struct sp_strings *extensions(void);

double edit_answer(const char *function, GLenum target, GLuint object, GLenum name, double value)
{
    struct event event = {.trigger = ON_QUERY,
                          .function = function,
                          .target = target,
                          .object = object,
                          .name = name,
                          .value = value};
    if (current_context()->in_begin_end)
        return value;
    if (name == GL_NUM_EXTENSIONS && fault_wants(ON_STRING))
        event.value = (double)extensions()->count;
    fault_apply(&event);
    return event.value;
}

/* With a query buffer, the pointer is an offset. */
static bool answers_in_memory(GLenum target)
{
    return target != GL_QUERY ||
           !sp_gl_has(&current_context()->info, "GL_ARB_query_buffer_object") ||
           !real_integer(GL_QUERY_BUFFER_BINDING);
}

#define QUERY(function, type, target, parameters, arguments)                                       \
    static void wrap##function parameters                                                          \
    {                                                                                              \
        real.function arguments;                                                                   \
        if (fault_wants(ON_QUERY) && value && answers_in_memory(target))                           \
            *value = (type)edit_answer("gl" #function, target, object, name, (double)*value);      \
    }

/* clang-format off */
#define OF_OBJECT(X, function, type, target)                                                       \
    X(function, type, target, (GLuint object, GLenum name, type value[]), (object, name, value))
#define OF_ATTACHMENT(X, function)                                                                 \
    X(function, GLint, point, (GLuint object, GLenum point, GLenum name, GLint *value),            \
      (object, point, name, value))
#define QUERIES(X)                                                                                 \
    OF_ATTACHMENT(X, GetFramebufferAttachmentParameteriv)                                          \
    OF_ATTACHMENT(X, GetNamedFramebufferAttachmentParameteriv)                                     \
    OF_OBJECT(X, GetRenderbufferParameteriv, GLint, GL_RENDERBUFFER)                               \
    OF_OBJECT(X, GetNamedRenderbufferParameteriv, GLint, GL_RENDERBUFFER)                          \
    OF_OBJECT(X, GetQueryiv, GLint, object)                                                        \
    OF_OBJECT(X, GetQueryObjectiv, GLint, GL_QUERY)                                                \
    OF_OBJECT(X, GetQueryObjectuiv, GLuint, GL_QUERY)                                              \
    OF_OBJECT(X, GetQueryObjecti64v, GLint64, GL_QUERY)                                            \
    OF_OBJECT(X, GetQueryObjectui64v, GLuint64, GL_QUERY)                                          \
    OF_OBJECT(X, GetShaderiv, GLint, GL_SHADER)                                                    \
    OF_OBJECT(X, GetProgramiv, GLint, GL_PROGRAM)                                                  \
    X(GetTexLevelParameteriv, GLint, GL_TEXTURE,                                                   \
      (GLenum object, GLint level, GLenum name, GLint *value), (object, level, name, value))           \
    X(GetInternalformativ, GLint, format,                                                          \
      (GLenum object, GLenum format, GLenum name, GLsizei n, GLint *value),                          \
      (object, format, name, n, value))
QUERIES(QUERY)
/* clang-format on */

/* The context keeps the string. */
static const char *edited_string(GLenum name, const char *text)
{
    char **kept = &current_context()->strings[name == GL_EXTENSIONS];
    if (!*kept) {
        struct event event = {.trigger = ON_STRING,
                              .function = "glGetString",
                              .name = name,
                              .source = sp_copy_text(text)};
        fault_apply(&event);
        *kept = event.source;
    }
    return *kept;
}

static const struct sp_strings *extensions(void)
{
    struct context *context = current_context();
    if (!context->extensions.count) {
        char *names = sp_copy_text(edited_string(GL_EXTENSIONS, context->info.extensions));
        char *rest = NULL;
        for (char *name = strtok_r(names, " ", &rest); name; name = strtok_r(NULL, " ", &rest))
            sp_strings_add(&context->extensions, name);
        free(names);
    }
    return &context->extensions;
}

static const GLubyte *wrap_get_string(GLenum name)
{
    const GLubyte *text = real.GetString(name);
    if (!text || !fault_wants(ON_STRING) || (name != GL_VERSION && name != GL_EXTENSIONS))
        return text;
    return (const GLubyte *)edited_string(name, (const char *)text);
}

static const GLubyte *wrap_get_string_i(GLenum name, GLuint index)
{
    if (name != GL_EXTENSIONS || !fault_wants(ON_STRING))
        return real.GetStringi(name, index);
    const struct sp_strings *list = extensions();
    return index < list->count ? (const GLubyte *)list->items[index] : real.GetStringi(name, ~0U);
}

void wrap_queries(struct sp_gl *wrappers)
{
#define INSTALL(function, type, target, parameters, arguments) wrappers->function = wrap##function;
    QUERIES(INSTALL)
    wrappers->GetString = wrap_get_string;
    wrappers->GetStringi = wrap_get_string_i;
}

/* Wrappers of the calls that make images, attach them, and ask whether the whole is complete. */
#include "layer.h"

bool before_storage(struct event *event, const char *function, GLenum format,
                    struct storage storage)
{
    *event = (struct event){
        .trigger = storage.target == GL_RENDERBUFFER ? ON_STORAGE : ON_TEXTURE_STORAGE,
        .function = function,
        .name = format,
        .storage = storage,
    };
    fault_apply(event);
    return !event->skip;
}

void after_storage(struct event *event)
{
    const struct context *context = current_context();
    GLenum target = event->storage.target;
    if (!fault_wants(ON_NEW_STORAGE) || context->compiling || context->in_begin_end)
        return;
    GLenum binding = target == GL_RENDERBUFFER             ? GL_RENDERBUFFER_BINDING
                     : target == GL_TEXTURE_2D             ? GL_TEXTURE_BINDING_2D
                     : target == GL_TEXTURE_2D_MULTISAMPLE ? GL_TEXTURE_BINDING_2D_MULTISAMPLE
                                                           : GL_NONE;
    if (!binding || !keep_real_error())
        return;
    if (!event->storage.object)
        event->storage.object = real_integer(binding);
    event->trigger = ON_NEW_STORAGE;
    fault_apply(event);
}

/* In `arguments`, `used` is the storage as the fault leaves it. */
#define STORAGE(function, parameters, arguments, ...)                                              \
    static void wrap##function parameters                                                          \
    {                                                                                              \
        struct event event;                                                                        \
        if (!before_storage(&event, "gl" #function, format,                                        \
                            (struct storage){__VA_ARGS__, .width = width, .height = height}))      \
            return;                                                                                \
        const struct storage *used = &event.storage;                                               \
        format = event.name;                                                                       \
        width = used->width;                                                                       \
        height = used->height;                                                                     \
        arguments;                                                                                 \
        after_storage(&event);                                                                     \
    }

#define ATTACH(call, parameters, arguments)                                                        \
    static void wrap##call parameters                                                              \
    {                                                                                              \
        struct event event = {.trigger = ON_ATTACH, .function = "gl" #call, .name = point};        \
        if (image)                                                                                 \
            fault_apply(&event);                                                                   \
        point = event.name;                                                                        \
        if (!event.skip)                                                                           \
            real.call arguments;                                                                   \
    }

/* clang-format off */
#define IMAGE GLenum format, GLsizei width, GLsizei height
STORAGE(RenderbufferStorage, (GLenum target, IMAGE),
        real.RenderbufferStorage(target, format, width, height), target)
STORAGE(RenderbufferStorageMultisample, (GLenum target, GLsizei samples, IMAGE),
        real.RenderbufferStorageMultisample(target, used->samples, format, width, height),
        target, .samples = samples)
STORAGE(NamedRenderbufferStorage, (GLuint object, IMAGE),
        real.NamedRenderbufferStorage(object, format, width, height), GL_RENDERBUFFER, object)
STORAGE(NamedRenderbufferStorageMultisample, (GLuint object, GLsizei samples, IMAGE),
        real.NamedRenderbufferStorageMultisample(object, used->samples, format, width, height),
        GL_RENDERBUFFER, object, .samples = samples)
STORAGE(TexStorage2D, (GLenum target, GLsizei levels, IMAGE),
        real.TexStorage2D(target, levels, format, width, height), target)
STORAGE(TexImage2DMultisample, (GLenum target, GLsizei samples, IMAGE, GLboolean fixed),
        real.TexImage2DMultisample(target, used->samples, format, width, height, fixed),
        target, .samples = samples)
STORAGE(TexStorage2DMultisample, (GLenum target, GLsizei samples, IMAGE, GLboolean fixed),
        real.TexStorage2DMultisample(target, used->samples, format, width, height, fixed),
        target, .samples = samples)

#define BOUND GLenum target, GLenum point
#define NAMED GLuint object, GLenum point
#define ATTACHES(X)                                                                                \
    X(FramebufferRenderbuffer, (BOUND, GLenum type, GLuint image), (target, point, type, image))   \
    X(FramebufferTexture, (BOUND, GLuint image, GLint level), (target, point, image, level))       \
    X(FramebufferTexture2D, (BOUND, GLenum type, GLuint image, GLint level),                       \
      (target, point, type, image, level))                                                         \
    X(FramebufferTextureLayer, (BOUND, GLuint image, GLint level, GLint layer),                    \
      (target, point, image, level, layer))                                                        \
    X(NamedFramebufferRenderbuffer, (NAMED, GLenum type, GLuint image),                            \
      (object, point, type, image))                                                                \
    X(NamedFramebufferTexture, (NAMED, GLuint image, GLint level), (object, point, image, level))  \
    X(NamedFramebufferTextureLayer, (NAMED, GLuint image, GLint level, GLint layer),               \
      (object, point, image, level, layer))
ATTACHES(ATTACH)
/* clang-format on */

static GLenum wrap_check_status(GLenum target)
{
    struct event event = {.trigger = ON_STATUS,
                          .function = "glCheckFramebufferStatus",
                          .target = target,
                          .value = real.CheckFramebufferStatus(target)};
    if (event.value)
        fault_apply(&event);
    return (GLenum)event.value;
}

static GLenum wrap_check_named_status(GLuint framebuffer, GLenum target)
{
    GLenum status = real.CheckNamedFramebufferStatus(framebuffer, target);
    if (!status || !fault_wants(ON_STATUS) || !can_bind(framebuffer))
        return status;
    target = target == GL_READ_FRAMEBUFFER ? target : GL_DRAW_FRAMEBUFFER;
    GLuint bound = bind_framebuffer(target, framebuffer);
    status = wrap_check_status(target);
    bind_framebuffer(target, bound);
    return status;
}

void wrap_framebuffers(struct sp_gl *wrappers)
{
#define INSTALL(function, parameters, arguments) wrappers->function = wrap##function;
    ATTACHES(INSTALL)
    wrappers->RenderbufferStorage = wrapRenderbufferStorage;
    wrappers->RenderbufferStorageMultisample = wrapRenderbufferStorageMultisample;
    wrappers->NamedRenderbufferStorage = wrapNamedRenderbufferStorage;
    wrappers->NamedRenderbufferStorageMultisample = wrapNamedRenderbufferStorageMultisample;
    wrappers->TexStorage2D = wrapTexStorage2D;
    wrappers->TexImage2DMultisample = wrapTexImage2DMultisample;
    wrappers->TexStorage2DMultisample = wrapTexStorage2DMultisample;
    wrappers->CheckFramebufferStatus = wrap_check_status;
    wrappers->CheckNamedFramebufferStatus = wrap_check_named_status;
    /* EXT_direct_state_access also creates the objects that it is given. */
    wrappers->NamedRenderbufferStorageEXT = real.NamedRenderbufferStorageEXT;
    wrappers->NamedRenderbufferStorageMultisampleEXT = real.NamedRenderbufferStorageMultisampleEXT;
    wrappers->NamedFramebufferRenderbufferEXT = real.NamedFramebufferRenderbufferEXT;
    wrappers->NamedFramebufferTextureEXT = real.NamedFramebufferTextureEXT;
    wrappers->NamedFramebufferTextureLayerEXT = real.NamedFramebufferTextureLayerEXT;
    wrappers->CheckNamedFramebufferStatusEXT = real.CheckNamedFramebufferStatusEXT;
    wrappers->GetNamedFramebufferAttachmentParameterivEXT =
        real.GetNamedFramebufferAttachmentParameterivEXT;
    wrappers->GetNamedRenderbufferParameterivEXT = real.GetNamedRenderbufferParameterivEXT;
}

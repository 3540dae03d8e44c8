#include "worker/reducer/player.h"

#include "base/memory.h"
#include "calls/prototype.h"

#include <stdlib.h>
#include <string.h>

/* Beyond the largest output, for a driver that writes more than it should. */
enum { SPARE_OUTPUT = 1 << 20 };

struct player {
    struct sp_target *target;
    struct sp_context_request request;
    struct sp_context *contexts[2];
    int context;
    struct sp_surface *windows[MAX_LOGGED_WINDOWS], *window;
    GLeglImageOES image;
    GLsync fence;
    GLuint *names; /* of each object */
    uint8_t *out;
    struct logged_check check;
    int64_t value; /* that is checked */
};

static const struct sp_gl *gl_of(const struct player *player)
{
    return &player->contexts[player->context]->gl;
}

static bool use_window(struct player *player, const struct entry *entry)
{
    struct sp_context **context = &player->contexts[player->context];
    struct sp_surface **window = &player->windows[entry_integer(entry, 0)];
    struct sp_error error;
    player->request.share = player->context ? player->contexts[0] : NULL;
    if (!*context)
        *context = sp_context_create(player->target, &player->request, &error);
    if (!*window)
        *window =
            sp_surface_create(player->target, player->request.api, &player->request.config,
                              (int)entry_integer(entry, 1), (int)entry_integer(entry, 2), &error);
    player->window = *window;
    return *context && *window &&
           sp_make_current(player->target, *context, *window, *window, &error);
}

static bool make_image(struct player *player, bool of_texture)
{
    struct sp_error error;
    GLint name = 0;
    gl_of(player)->GetIntegerv(of_texture ? GL_TEXTURE_BINDING_2D : GL_RENDERBUFFER_BINDING, &name);
    player->image =
        sp_egl_image_create(player->target, player->contexts[player->context],
                            of_texture ? GL_TEXTURE_2D : GL_RENDERBUFFER, (GLuint)name, &error);
    return player->image != NULL;
}

/* `array` gets whatever the caller must free after the call. */
static union value argument_value(struct player *player, const struct entry *entry, int index,
                                  void **array)
{
    const struct logged_argument *argument = &entry->arguments[index];
    const char *data = entry_data(entry, index);
    size_t number = (size_t)argument->value.integer;
    switch (argument->form) {
    case ARGUMENT_VALUE:
        return argument->value;
    case ARGUMENT_OBJECT:
        return (union value){.integer = (GLint)player->names[number]};
    case ARGUMENT_NEW_OBJECTS:
        return (union value){.pointer = &player->names[number]};
    case ARGUMENT_OBJECTS:
        *array = sp_alloc(argument->size + 1, 1);
        for (size_t i = 0; i < argument->size / sizeof(uint32_t); i++)
            ((GLuint *)*array)[i] = player->names[((const uint32_t *)data)[i]];
        return (union value){.pointer = *array};
    case ARGUMENT_TEXTS:
        *array = sp_alloc(number + 1, sizeof data);
        for (size_t i = 0; i < number; i++, data += strlen(data) + 1)
            ((const char **)*array)[i] = data;
        return (union value){.pointer = *array};
    case ARGUMENT_PRESET_OUTPUT:
        return (union value){.pointer = memcpy(player->out, data, argument->size)};
    case ARGUMENT_OUTPUT:
        return (union value){.pointer = player->out};
    case ARGUMENT_SYNC:
        return (union value){.pointer = player->fence};
    case ARGUMENT_IMAGE:
        return (union value){.pointer = player->image};
    default:
        return (union value){.pointer = (void *)data};
    }
}

static void take_checked_value(struct player *player, const struct entry *entry, int64_t result)
{
    const struct logged_argument *output = entry_output(entry);
    struct logged_check check = player->check;
    if (check.form == CHECK_OBSERVED)
        player->value &=
            entry->observed == (output ? output_checksum(player->out, output->size) : result);
    else
        player->value = output ? output_value(check.form, check.index, player->out) : result;
}

static bool make_call(struct player *player, const struct entry *entry)
{
    union value arguments[MAX_ARGUMENTS];
    void *arrays[MAX_ARGUMENTS] = {0};
    if (!sp_gl_function_get(gl_of(player), (int)entry->function))
        return false;
    for (int i = 0; i < MAX_ARGUMENTS; i++)
        arguments[i] = argument_value(player, entry, i, &arrays[i]);
    union value result = call_invoke(gl_of(player), entry->function, arguments);
    for (int i = 0; i < MAX_ARGUMENTS; i++)
        free(arrays[i]);
    if (entry->made)
        player->names[entry->made] = (GLuint)result.integer;
    if (entry->function == SP_GL_FenceSync)
        player->fence = result.pointer;
    if (entry->checked)
        take_checked_value(player, entry, result.integer);
    return entry->function != SP_GL_GetError || entry->checked || result.integer == entry->observed;
}

static bool play_entry(struct player *player, const struct entry *entry)
{
    struct sp_error error;
    switch (entry->kind) {
    case ENTRY_CALL:
        return make_call(player, entry);
    case ENTRY_WINDOW:
        return use_window(player, entry);
    case ENTRY_CONTEXT:
        player->context = (int)entry_integer(entry, 0);
        return true;
    case ENTRY_IMAGE:
        return make_image(player, entry_integer(entry, 0));
    case ENTRY_SWAP:
        return sp_swap_buffers(player->target, player->window, &error);
    case ENTRY_RELEASE:
        return sp_make_current(player->target, NULL, NULL, NULL, &error);
    default:
        return true;
    }
}

static size_t largest_output(const struct call_list *list)
{
    size_t largest = 0;
    for (size_t i = 0; i < list->count; i++) {
        const struct logged_argument *output = entry_output(&list->items[i]);
        largest = output && output->size > largest ? output->size : largest;
    }
    return largest;
}

bool call_list_play(const struct call_list *list, struct sp_target *target)
{
    const struct logged_context *context = (const void *)call_list_find(list, ENTRY_CASE)->data;
    struct player player = {
        .target = target,
        .request = {.api = context->api, .config = context->config, .no_error = context->no_error},
        .names = sp_alloc(call_list_objects(list) + 1, sizeof(GLuint)),
        .out = sp_alloc(largest_output(list) + SPARE_OUTPUT, 1),
        .check = call_list_check(list),
        .value = 1};
    const struct entry *last_checked = NULL;
    struct sp_error error;
    bool played = true;
    for (size_t i = 0; i < list->count && played; i++) {
        played = play_entry(&player, &list->items[i]);
        last_checked = list->items[i].checked ? &list->items[i] : last_checked;
    }
    bool failed = played && last_checked && player.value != player.check.expected &&
                  (last_checked->function == SP_GL_GetError ||
                   sp_gl_take_error(gl_of(&player)) == GL_NO_ERROR);
    sp_egl_image_destroy(target, player.image);
    sp_make_current(target, NULL, NULL, NULL, &error);
    for (size_t i = 0; i < MAX_LOGGED_WINDOWS; i++)
        sp_surface_destroy(target, player.windows[i]);
    sp_context_destroy(target, player.contexts[1]);
    sp_context_destroy(target, player.contexts[0]);
    free(player.names);
    free(player.out);
    return failed;
}

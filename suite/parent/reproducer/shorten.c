/* Removes from a call log the calls that have no effect. */
#include "parent/reproducer/program.h"

#include "base/text.h"
#include "call_log/recorder.h"

#include <string.h>

/* Functions for which only the last call before a draw counts. */
static const char setters[] =
    "glStencilFunc glStencilOp glStencilMask glClearStencil glClearColor glClearDepth "
    "glClearDepthf glColorMask glDepthFunc glDepthMask glViewport glScissor glFrontFace glCullFace "
    "glSampleMaski glBlendFunc glEnable glDisable glPixelStorei glUseProgram glBindFramebuffer";

/* The harness always calls these with the same arguments, so once is enough. */
static const char bindings[] = "glBindVertexArray glBindBuffer glVertexAttribPointer "
                               "glEnableVertexAttribArray glEnableClientState";

/* Functions that neither use nor change any of that state. */
static const char unrelated[] = "glUniform4f glColor4f glBufferData";

/* Functions that use that state, and change none of it. */
static const char users[] = "glDrawArrays glClear glReadPixels glDrawPixels glWindowPos2i "
                            "glBlitFramebuffer glFinish";

struct key {
    char text[80];
};

static struct key function_of(const char *line)
{
    struct key key;
    snprintf(key.text, sizeof key.text, "%.*s", (int)strcspn(line + 1, "("), line + 1);
    return key;
}

static bool calls(const char *line, const char *functions)
{
    return *line && sp_text_has_word(functions, function_of(line).text);
}

/* The piece of state that a line sets. */
static struct key key_of(const char *line)
{
    struct key key = function_of(line);
    if (calls(line, "glEnable glDisable glPixelStorei")) {
        const char *argument = strchr(line, '(');
        snprintf(key.text, sizeof key.text, "%.*s", (int)strcspn(argument, ",)"), argument);
    }
    return key;
}

static bool is_overwritten(const struct sp_strings *call_log, size_t index)
{
    struct key key = key_of(call_log->items[index]);
    for (size_t i = index + 1; i < call_log->count; i++) {
        const char *line = call_log->items[i];
        if (*line && !calls(line, setters) && !calls(line, bindings))
            return false;
        /* A binding of only the draw or the read framebuffer leaves the other. */
        if (*line && strcmp(key_of(line).text, key.text) == 0)
            return !strstr(line, "_DRAW_") && !strstr(line, "_READ_");
    }
    return false;
}

static bool is_repeat(const struct sp_strings *call_log, size_t index)
{
    const char *own = call_log->items[index];
    struct key key = key_of(own);
    for (size_t i = index; i-- > 0;) {
        const char *line = call_log->items[i];
        if (!*line)
            continue;
        if (calls(line, "use_context"))
            return false;
        if (strcmp(key_of(line).text, key.text) == 0)
            return strcmp(line + 1, own + 1) == 0;
        bool harmless = calls(line, setters) || calls(line, users) || calls(line, unrelated) ||
                        (calls(line, bindings) && *line == CALL_LOG_HARNESS);
        if (!harmless && (calls(line, bindings) || !calls(own, bindings) || strstr(line, "Pop")))
            return false;
    }
    return false;
}

void call_log_shorten(struct sp_strings *call_log)
{
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < call_log->count; i++) {
            char *line = call_log->items[i];
            if (*line != CALL_LOG_HARNESS)
                continue;
            if (calls(line, setters) ? is_repeat(call_log, i) || is_overwritten(call_log, i)
                                     : calls(line, bindings) && is_repeat(call_log, i))
                *line = '\0';
        }
    }
}

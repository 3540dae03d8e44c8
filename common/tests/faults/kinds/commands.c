/* Faults that show only when one call follows another. Those that name STENCIL_FAULT_FUNCTION act
 * on the function in their description if it is not set. */
#include "fault.h"

#include <stdlib.h>
#include <string.h>

#define KIND "command"

static bool is_chosen_or(const struct event *event, const char *otherwise)
{
    return getenv("STENCIL_FAULT_FUNCTION") ? is_chosen_function(event)
                                            : !strcmp(event->function, otherwise);
}

/* ---- A command that the driver carries out with a state of its own ---- */

#define ON_BORROWING (ON_RETURN | ON_SET | ON_DRAW)

/* Returns whether this is a draw that still has the driver's own state, because the application's
 * has not changed since the draw before the command. */
static bool state_is_stale(struct event *event, bool borrows)
{
    struct memory *memory = event->memory;
    if (event->trigger == ON_RETURN) {
        memory->count |= borrows && memory->valid;
        return false;
    }
    if (event->trigger == ON_SET || memory->asked.stencil_test != event->asked.stencil_test)
        memory->count = 0;
    memory->valid = event->trigger == ON_DRAW;
    memory->asked = event->asked;
    return memory->count;
}

static bool returns_from(const struct event *event, const char *part)
{
    return event->trigger == ON_RETURN && strstr(event->function, part);
}

FAULT(call_leaves_test_off, ON_BORROWING, QUICK,
      "After STENCIL_FAULT_FUNCTION or glDispatchCompute, the test is off until its state changes")
{
    if (state_is_stale(event,
                       event->trigger == ON_RETURN && is_chosen_or(event, "glDispatchCompute")))
        event->used.stencil_test = false;
}

FAULT(any_call_leaves_test_off, ON_BORROWING, QUICK,
      "After any call between two draws, the test is off until its state changes")
{
    if (state_is_stale(event,
                       event->trigger == ON_RETURN && strcmp(event->function, "glDrawArrays") != 0))
        event->used.stencil_test = false;
}

FAULT(mipmaps_leave_one_sided_state, ON_BORROWING, QUICK,
      "After mipmaps are made, back faces use the front state until it changes")
{
    if (state_is_stale(event, returns_from(event, "Mipmap")))
        event->used.faces[BACK] = event->used.faces[FRONT];
}

FAULT(buffer_upload_leaves_write_mask, ON_BORROWING, FULL,
      "After a texture upload from a pixel buffer, the write masks are all ones")
{
    bool uploads = returns_from(event, "SubImage") && sp_gl_is(event->info, 21, 30) &&
                   get_integer(event, GL_PIXEL_UNPACK_BUFFER_BINDING);
    if (state_is_stale(event, uploads))
        set_write_masks(&event->used, UINT32_MAX);
}

FAULT(buffer_clear_leaves_test_on, ON_BORROWING, FULL,
      "After glClearBufferiv, a disabled test is on until its state changes")
{
    if (state_is_stale(event, returns_from(event, "glClearBufferiv")))
        event->used.stencil_test = true;
}

FAULT(make_current_loses_refs, ON_BORROWING, FULL,
      "After eglMakeCurrent, the refs are 0 until the stencil state changes")
{
    if (state_is_stale(event, returns_from(event, "eglMakeCurrent")))
        event->used.faces[FRONT].ref = event->used.faces[BACK].ref = 0;
}

FAULT(swap_loses_refs, ON_BORROWING, FULL,
      "After eglSwapBuffers, the refs are 0 until the stencil state changes")
{
    if (state_is_stale(event, returns_from(event, "eglSwapBuffers")))
        event->used.faces[FRONT].ref = event->used.faces[BACK].ref = 0;
}

static bool rejects_everything(const struct event *event)
{
    return !event->in_begin_end && event->gl->IsEnabled(GL_STENCIL_TEST) &&
           get_integer(event, GL_STENCIL_FUNC) == GL_NEVER;
}

FAULT(transfers_obey_stencil_test, ON_CALL, QUICK,
      "Transfers, clears and dispatches do nothing while the test passes no fragment")
{
    static const char *const parts[] = {"Image",      "Mipmap",  "Clear",   "Blit",     "Pixels",
                                        "BufferData", "SubData", "Storage", "Dispatch", "Accum"};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        event->skip |= strstr(event->function, parts[i]) && rejects_everything(event);
}

FAULT(call_obeys_stencil_test, ON_CALL, QUICK,
      "STENCIL_FAULT_FUNCTION or glGenerateMipmap does nothing while the test passes no fragment")
{
    event->skip |= is_chosen_or(event, "glGenerateMipmap") && rejects_everything(event);
}

/* ---- A call that comes straight after vertices ---- */

static bool ends_primitive(const char *function)
{
    static const char *const starts[] = {"glDrawArrays",    "glDrawElements", "glDrawRange",
                                         "glDrawTransform", "glMultiDraw",    "glMultiMode",
                                         "glRect",          "glEvalMesh",     "glCallList",
                                         "glBitmap",        "glDrawPixels",   "glCopyPixels"};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
        if (starts_with(function, starts[i]))
            return true;
    return !strcmp(function, "glEnd");
}

FAULT(call_after_vertices_lost, ON_CALL, QUICK,
      "STENCIL_FAULT_FUNCTION or glStencilOpSeparate does nothing straight after a draw")
{
    event->skip |= event->memory->valid && is_chosen_or(event, "glStencilOpSeparate");
    event->memory->valid = ends_primitive(event->function);
}

/* The vertices wait in a display list, which any other call flushes. */
FAULT(call_overtakes_vertices, ON_CALL | ON_RETURN, QUICK,
      "STENCIL_FAULT_FUNCTION or glStencilOpSeparate does not flush the vertices of glBegin")
{
    enum { LIST = 0x3f000000, NONE = 0, GATHERING, WAITING };
    const struct sp_gl *gl = event->gl;
    unsigned *vertices = &event->memory->count;
    bool before = event->trigger == ON_CALL;
    if (*vertices == WAITING && (!before || !is_chosen_or(event, "glStencilOpSeparate"))) {
        gl->CallList(LIST);
        *vertices = NONE;
        event->struck = !before;
    }
    if (before && *vertices == NONE && !event->in_begin_end && !event->info->es &&
        !event->info->core && !strcmp(event->function, "glBegin") &&
        !get_integer(event, GL_LIST_INDEX)) {
        gl->NewList(LIST, GL_COMPILE);
        *vertices = GATHERING;
    } else if (!before && *vertices == GATHERING && !strcmp(event->function, "glEnd")) {
        gl->EndList();
        *vertices = WAITING;
    }
}

/* ---- A call that is taken for a repeat of the last ---- */

enum {
    FACE = 1,
    FIRST_ENUM = 2,
    SECOND_ENUM = 4,
    THIRD_ENUM = 8,
    REF = 16,
    MASK = 32,
    SETTER = 64
};

/* Which parts of the setting differ from the last stencil call's, which it replaces in `last`. */
static unsigned differences(const struct setting *now, struct setting *last)
{
    unsigned found = (now->face != last->face ? FACE : 0) | (now->ref != last->ref ? REF : 0) |
                     (now->mask != last->mask ? MASK : 0) |
                     (now->setter != last->setter || now->separate != last->separate ? SETTER : 0);
    for (int i = 0; i < 3; i++)
        found |= now->enums[i] != last->enums[i] ? (unsigned)FIRST_ENUM << i : 0;
    *last = *now;
    return found;
}

static void take_as_repeat(struct event *event, unsigned overlooked)
{
    static _Thread_local struct setting last;
    event->skip |= differences(&event->setting, &last) == overlooked;
}

FAULT(repeat_overlooks_face, ON_SET, FULL,
      "A call that differs from the last only in its face is lost")
{
    take_as_repeat(event, FACE);
}

FAULT(repeat_overlooks_mask, ON_SET, QUICK,
      "A call that differs from the last only in its mask is lost")
{
    take_as_repeat(event, MASK);
}

FAULT(repeat_overlooks_dpfail, ON_SET, FULL,
      "A call that differs from the last only in its depth-fail op is lost")
{
    take_as_repeat(event, SECOND_ENUM);
}

FAULT(repeat_overlooks_active_face, ON_SET, FULL,
      "A call that repeats the last is lost, although the active face has changed")
{
    take_as_repeat(event, 0);
}

FAULT(ati_repeat_overlooks_front_func, ON_SET_ATI, FULL,
      "A glStencilFuncSeparateATI that differs from the last only in its front func is lost")
{
    static _Thread_local struct setting last;
    struct setting before = last;
    if (differences(&event->setting, &last) == FIRST_ENUM)
        event->setting = before;
}

FAULT(repeat_overlooks_capability, ON_CALL, QUICK,
      "A glEnable straight after a glEnable is lost, and a glDisable likewise")
{
    unsigned call = !strcmp(event->function, "glEnable")    ? 1
                    : !strcmp(event->function, "glDisable") ? 2
                                                            : 0;
    event->skip |= call && call == event->memory->count;
    event->memory->count = call;
}

FAULT(repeat_overlooks_clear_value, ON_CLEAR | ON_SET, FULL,
      "A clear uses the value of the one before, unless other stencil state has been set")
{
    struct memory *memory = event->memory;
    if (event->trigger == ON_CLEAR && memory->valid)
        event->used.clear_value = memory->used.clear_value;
    memory->valid = event->trigger == ON_CLEAR && event->buffers & GL_STENCIL_BUFFER_BIT;
    memory->used = event->used;
}

/* ---- For the tests of the suite ---- */

FAULT(log_calls_after_draws, ON_CALL, HARMLESS,
      "Logs each function that is called after a draw, up to the next stencil call")
{
    event->struck = event->memory->valid;
    if (starts_with(event->function, "glStencil"))
        event->memory->valid = false;
    event->memory->valid |= ends_primitive(event->function);
}

/* Faults in how state is kept, saved and brought to the hardware. */
#include "fault.h"

#include <stddef.h>
#include <string.h>

#define KIND "state"

FAULT(writes_while_disabled, ON_DRAW, QUICK, "The depth ops run with the test disabled")
{
    if (event->used.stencil_test)
        return;
    event->used.stencil_test = true;
    for (EACH_FACE(face))
        face->func = SREF_ALWAYS;
}

FAULT(tests_while_disabled, ON_DRAW, FULL, "The compare is made with the test disabled")
{
    if (event->used.stencil_test)
        return;
    event->used.stencil_test = true;
    set_write_masks(&event->used, 0);
}

/* Whatever ends a batch of draws makes the driver send all its state again. */
#define BATCH (ON_DRAW | ON_READ | ON_CLEAR | ON_BLIT | ON_DRAW_PIXELS)

/* A change to the item at `offset` goes unnoticed unless other stencil state changes with it. */
static void go_stale(struct event *event, size_t offset, size_t size)
{
    struct memory *memory = event->memory;
    if (event->trigger != ON_DRAW) {
        memory->valid = false;
        return;
    }
    struct pipeline last = memory->asked;
    memcpy((char *)&last + offset, (char *)&event->asked + offset, size);
    if (memory->valid && memory->surface.framebuffer == event->surface.framebuffer &&
        last.stencil_test == event->asked.stencil_test &&
        last.depth_test == event->asked.depth_test && last.depth_func == event->asked.depth_func &&
        !memcmp(last.faces, event->asked.faces, sizeof last.faces))
        memcpy((char *)&event->used + offset, (char *)&memory->used + offset, size);
    *memory = (struct memory){true, event->asked, event->used, .surface = event->surface};
}

#define GO_STALE(item) go_stale(event, offsetof(struct pipeline, item), sizeof event->used.item)

FAULT(stale_enable, BATCH, FULL, "Turning the test on or off between draws goes unnoticed")
{
    GO_STALE(stencil_test);
}

FAULT(stale_front_ref, BATCH, FULL, "A change of the front ref alone goes unnoticed")
{
    GO_STALE(faces[FRONT].ref);
}

FAULT(stale_back_ref, BATCH, FULL, "A change of the back ref alone goes unnoticed")
{
    GO_STALE(faces[BACK].ref);
}

FAULT(stale_front_func, BATCH, FULL, "A change of the front func alone goes unnoticed")
{
    GO_STALE(faces[FRONT].func);
}

FAULT(stale_back_value_mask, BATCH, FULL, "A change of the back value mask alone goes unnoticed")
{
    GO_STALE(faces[BACK].value_mask);
}

FAULT(stale_front_write_mask, BATCH, FULL, "A change of the front write mask alone goes unnoticed")
{
    GO_STALE(faces[FRONT].write_mask);
}

FAULT(stale_back_dpfail, BATCH, FULL, "A change of the back depth-fail op alone goes unnoticed")
{
    GO_STALE(faces[BACK].ops[SREF_DPFAIL]);
}

FAULT(stale_front_sfail, BATCH, FULL, "A change of the front stencil-fail op alone goes unnoticed")
{
    GO_STALE(faces[FRONT].ops[SREF_SFAIL]);
}

FAULT(stale_depth_test, BATCH, FULL, "Turning the depth test on or off alone goes unnoticed")
{
    GO_STALE(depth_test);
}

FAULT(ref_late_by_one_draw, BATCH, QUICK, "Within a batch each draw gets the ref of the one before")
{
    struct memory *memory = event->memory;
    for (int face = 0; memory->valid && event->trigger == ON_DRAW && face < FACE_COUNT; face++)
        event->used.faces[face].ref = memory->asked.faces[face].ref;
    *memory = (struct memory){.valid = event->trigger == ON_DRAW, .asked = event->asked};
}

FAULT(clear_leaks_into_draw, ON_DRAW | ON_CLEAR, FULL,
      "After a masked clear, a draw with unchanged state uses the clear value as its ref")
{
    struct memory *memory = event->memory;
    bool unchanged = !memcmp(memory->asked.faces, event->asked.faces, sizeof event->asked.faces);
    if (event->trigger == ON_CLEAR) {
        memory->valid = unchanged && event->buffers & GL_STENCIL_BUFFER_BIT &&
                        (event->asked.faces[FRONT].write_mask & 0xff) != 0xff;
        memory->used = event->asked;
        return;
    }
    if (memory->valid && unchanged)
        event->used.faces[FRONT].ref = memory->used.clear_value & 0xff;
    *memory = (struct memory){.asked = event->asked};
}

FAULT(stale_enable_after_rebind, ON_DRAW, FULL,
      "After a draw with no stencil buffer the test stays off until stencil state changes")
{
    struct memory *memory = event->memory;
    memory->valid = !event->surface.stencil_bits ||
                    (memory->valid && memory->asked.stencil_test &&
                     !memcmp(memory->asked.faces, event->asked.faces, sizeof event->asked.faces));
    memory->asked = event->asked;
    if (memory->valid)
        event->used.stencil_test = false;
}

FAULT(pop_keeps_write_mask, ON_POP, FULL, "glPopAttrib does not restore the write masks")
{
    for (int face = 0; face < FACE_COUNT; face++)
        event->used.faces[face].write_mask = event->asked.faces[face].write_mask;
}

FAULT(pop_keeps_back_state, ON_POP, FULL, "glPopAttrib does not restore the back state")
{
    event->used.faces[BACK] = event->asked.faces[BACK];
}

FAULT(pop_keeps_clear_value, ON_POP, FULL, "glPopAttrib does not restore the clear value")
{
    event->used.clear_value = event->asked.clear_value;
}

FAULT(pop_keeps_enable, ON_POP, FULL, "glPopAttrib does not restore the enable")
{
    event->used.stencil_test = event->asked.stencil_test;
}

FAULT(list_func_separate_is_mask, ON_SET, FULL,
      "A display list records glStencilFuncSeparate as glStencilMaskSeparate")
{
    if (event->in_list && event->setting.setter == SET_FUNC && event->setting.separate)
        event->setting.setter = SET_MASK;
}

FAULT(list_drops_mask, ON_SET, FULL, "A display list does not record glStencilMask")
{
    event->skip = event->in_list && event->setting.setter == SET_MASK && !event->setting.separate;
}

FAULT(list_draws_skip_stencil, ON_DRAW, FULL, "Draws in a display list do not write stencil")
{
    if (event->in_list)
        set_write_masks(&event->used, 0);
}

FAULT(storage_not_resized, ON_STORAGE, FULL, "A renderbuffer with stencil keeps its first storage")
{
    GLint bits = 0;
    if (get_integer(event, GL_RENDERBUFFER_BINDING))
        event->gl->GetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_STENCIL_SIZE, &bits);
    event->skip = bits > 0;
}

/* Most cases make two, so this shows only in a context that several cases have used. */
FAULT(worn_context_drops_dppass, ON_DRAW | ON_STORAGE, QUICK,
      "The dppass op is lost once a context has made twelve renderbuffers")
{
    if (event->trigger == ON_STORAGE)
        event->memory->count++;
    else if (event->memory->count >= 12)
        for (EACH_FACE(face))
            face->ops[SREF_DPPASS] = SREF_KEEP;
}

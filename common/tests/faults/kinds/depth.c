/* Faults in how stencil and the depth test work together. */
#include "fault.h"

#include <string.h>

#define KIND "depth"

static void copy_op(struct event *event, enum sref_outcome to, enum sref_outcome from)
{
    for (int face = 0; face < FACE_COUNT; face++)
        event->used.faces[face].ops[to] = event->asked.faces[face].ops[from];
}

static void drop_op(struct event *event, enum sref_outcome outcome)
{
    for (EACH_FACE(face))
        face->ops[outcome] = SREF_KEEP;
}

static bool writes_colour(const struct pipeline *pipeline)
{
    return memchr(pipeline->colour_write, GL_TRUE, sizeof pipeline->colour_write);
}

/* Makes the pass write nothing, and draw just the fragments that fail the stencil test. */
static void take_failed_fragments(struct pipeline *pass)
{
    for (int face = 0; face < FACE_COUNT; face++)
        pass->faces[face].func = SREF_ALWAYS - pass->faces[face].func;
    set_write_masks(pass, 0);
    pass->depth_write = false;
    memset(pass->colour_write, GL_FALSE, sizeof pass->colour_write);
}

/* Puts such a pass before the real one, and returns it. */
static struct pipeline *add_failed_pass(struct event *event)
{
    event->repeat = event->used.stencil_test && event->surface.stencil_bits;
    event->second = event->used;
    struct pipeline *pass = event->repeat ? &event->used : &event->second;
    take_failed_fragments(pass);
    return pass;
}

FAULT(depth_ops_exchanged, ON_DRAW, QUICK, "The depth-fail and depth-pass ops change places")
{
    if (event->used.depth_test) {
        copy_op(event, SREF_DPFAIL, SREF_DPPASS);
        copy_op(event, SREF_DPPASS, SREF_DPFAIL);
    }
}

FAULT(early_z_drops_dpfail, ON_DRAW, QUICK, "Fragments that fail depth never run their op")
{
    drop_op(event, SREF_DPFAIL);
}

FAULT(early_z_checks_front_only, ON_DRAW, FULL,
      "The back depth-fail op is lost when the front fail ops are KEEP")
{
    const struct sref_face *front = &event->asked.faces[FRONT];
    if (front->ops[SREF_DPFAIL] == SREF_KEEP && front->ops[SREF_SFAIL] == SREF_KEEP)
        event->used.faces[BACK].ops[SREF_DPFAIL] = SREF_KEEP;
}

FAULT(depth_never_skips_draw, ON_DRAW, FULL, "A draw is dropped if the depth func is NEVER")
{
    event->skip = event->used.depth_test && event->used.depth_func == GL_NEVER;
}

FAULT(sfail_lost_behind_depth, ON_DRAW, QUICK, "The stencil-fail op runs only where depth passes")
{
    if (!event->used.depth_test || !writes_stencil(&event->used))
        return;
    /* The first pass is right for fragments that pass the test. The second sees the values that
     * the first left, so it is wrong in more ways than one. */
    struct pipeline *failed = add_failed_pass(event);
    for (int face = 0; face < FACE_COUNT; face++) {
        struct sref_face *first = &failed->faces[face];
        first->write_mask = event->asked.faces[face].write_mask;
        first->ops[SREF_DPPASS] = first->ops[SREF_SFAIL];
        first->ops[SREF_SFAIL] = first->ops[SREF_DPFAIL] = SREF_KEEP;
        event->second.faces[face].ops[SREF_SFAIL] = SREF_KEEP;
    }
}

FAULT(sfail_then_depth_op, ON_DRAW, FULL, "Under NEVER the depth-pass op runs after the fail op")
{
    if (!event->used.stencil_test || !event->used.depth_test ||
        event->used.faces[FRONT].func != SREF_NEVER)
        return;
    event->repeat = true;
    event->second = event->used;
    take_failed_fragments(&event->second);
    event->second.faces[FRONT].write_mask = event->asked.faces[FRONT].write_mask;
}

FAULT(no_ops_without_depth_writes, ON_DRAW, FULL, "With depth writes off, stencil is not written")
{
    if (event->used.depth_test && !event->used.depth_write)
        set_write_masks(&event->used, 0);
}

FAULT(depth_write_restores_stencil, ON_DRAW, FULL, "A depth write puts the old stencil value back")
{
    if (event->used.depth_test && event->used.depth_write && event->surface.depth_bits)
        drop_op(event, SREF_DPPASS);
}

FAULT(disabled_depth_func_counts, ON_DRAW, FULL,
      "With the depth test off and its func NEVER, the depth-fail op runs")
{
    if (!event->used.depth_test && event->used.depth_func == GL_NEVER)
        copy_op(event, SREF_DPPASS, SREF_DPFAIL);
}

FAULT(absent_depth_fails, ON_DRAW, FULL, "With the depth test on and no depth buffer, dpfail runs")
{
    if (event->used.depth_test && !event->surface.depth_bits)
        copy_op(event, SREF_DPPASS, SREF_DPFAIL);
}

FAULT(masked_draw_skipped, ON_DRAW, FULL, "A draw with colour and depth writes off is dropped")
{
    event->skip = !writes_colour(&event->used) && !event->used.depth_write;
}

FAULT(failed_fragment_writes_colour, ON_DRAW, QUICK, "A fragment that fails stencil writes colour")
{
    memcpy(add_failed_pass(event)->colour_write, event->asked.colour_write,
           sizeof event->asked.colour_write);
}

FAULT(failed_fragment_writes_depth, ON_DRAW, FULL, "A fragment that fails stencil writes depth")
{
    if (event->used.depth_test && event->used.depth_write)
        add_failed_pass(event)->depth_write = true;
}

FAULT(occlusion_counts_failed, ON_DRAW, FULL, "Occlusion queries count fragments that fail stencil")
{
    GLint counting = 0, any = 0;
    if (!event->info->es)
        event->gl->GetQueryiv(GL_SAMPLES_PASSED, GL_CURRENT_QUERY, &counting);
    else if (event->info->version >= 30)
        event->gl->GetQueryiv(GL_ANY_SAMPLES_PASSED, GL_CURRENT_QUERY, &any);
    if (counting || any)
        add_failed_pass(event);
}

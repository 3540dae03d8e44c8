/* Faults in the choice between front and back state. */
#include "fault.h"

#define KIND "facing"

FAULT(back_uses_front, ON_DRAW, QUICK, "Back faces use the front state")
{
    event->used.faces[BACK] = event->used.faces[FRONT];
}

FAULT(faces_exchanged_on_fbo, ON_DRAW, FULL, "Front and back change places in framebuffer objects")
{
    if (event->surface.framebuffer && draws_polygons(event))
        swap_faces(&event->used);
}

FAULT(faces_exchanged_on_window, ON_DRAW, FULL, "Front and back change places in the window")
{
    if (!event->surface.framebuffer && draws_polygons(event))
        swap_faces(&event->used);
}

FAULT(winding_ignored, ON_DRAW, FULL, "Stencil takes counter-clockwise as front, whatever is set")
{
    if (get_integer(event, GL_FRONT_FACE) == GL_CW && draws_polygons(event))
        swap_faces(&event->used);
}

FAULT(culling_front_uses_front, ON_DRAW, FULL,
      "With front faces culled, back faces use front state")
{
    if (event->used.cull_face && get_integer(event, GL_CULL_FACE_MODE) == GL_FRONT)
        event->used.faces[BACK] = event->used.faces[FRONT];
}

FAULT(culled_faces_update_stencil, ON_DRAW, FULL, "Culled polygons update stencil")
{
    if (event->used.cull_face && writes_stencil(&event->used))
        split_stencil_pass(event)->cull_face = false;
}

FAULT(back_ref_is_front, ON_DRAW, FULL, "Back faces use the front ref")
{
    event->used.faces[BACK].ref = event->used.faces[FRONT].ref;
}

FAULT(back_value_mask_is_front, ON_DRAW, FULL, "Back faces use the front value mask")
{
    event->used.faces[BACK].value_mask = event->used.faces[FRONT].value_mask;
}

FAULT(back_write_mask_is_front, ON_DRAW, FULL, "Back faces use the front write mask")
{
    event->used.faces[BACK].write_mask = event->used.faces[FRONT].write_mask;
}

static bool faces_are_equal(const struct sref_face *a, const struct sref_face *b)
{
    return a->func == b->func && a->ref == b->ref && a->value_mask == b->value_mask &&
           a->write_mask == b->write_mask && has_ops(a, b->ops[0], b->ops[1], b->ops[2]);
}

FAULT(one_sided_back_ref_zero, ON_DRAW, FULL, "When both faces are alike, back faces get ref 0")
{
    if (faces_are_equal(&event->used.faces[FRONT], &event->used.faces[BACK]))
        event->used.faces[BACK].ref = 0;
}

FAULT(two_sided_misses_sfail, ON_DRAW, FULL,
      "Faces that differ only in the stencil-fail op are taken to be alike")
{
    struct sref_face back = event->used.faces[BACK];
    back.ops[SREF_SFAIL] = event->used.faces[FRONT].ops[SREF_SFAIL];
    if (faces_are_equal(&event->used.faces[FRONT], &back))
        event->used.faces[BACK] = back;
}

FAULT(unequal_zero_value_mask_zeroes, ON_DRAW, FULL,
      "A front value mask of 0 with another back value mask turns KEEP into ZERO")
{
    if (!(event->used.faces[FRONT].value_mask & 0xff) && event->used.faces[BACK].value_mask & 0xff)
        change_op_on_both_faces(event, SREF_KEEP, SREF_ZERO);
}

FAULT(back_write_mask_one_ignored, ON_DRAW, FULL,
      "Nothing is written when the front write mask is 0 and the back one is 1")
{
    if (!(event->used.faces[FRONT].write_mask & 0xff) &&
        (event->used.faces[BACK].write_mask & 0xff) == 1)
        event->used.faces[BACK].write_mask = 0;
}

FAULT(lines_use_back, ON_DRAW, FULL, "Lines use the back state")
{
    if (event->mode != GL_POINTS && !draws_polygons(event))
        swap_faces(&event->used);
}

FAULT(points_use_back_when_clockwise, ON_DRAW, FULL, "Points use the back state under GL_CW")
{
    if (event->mode == GL_POINTS && get_integer(event, GL_FRONT_FACE) == GL_CW)
        swap_faces(&event->used);
}

FAULT(polygon_mode_loses_facing, ON_DRAW, FULL, "Polygons drawn as lines or points use front state")
{
    if (!event->info->es && get_integer(event, GL_POLYGON_MODE) != GL_FILL)
        event->used.faces[BACK] = event->used.faces[FRONT];
}

FAULT(plain_mask_sets_front_only, ON_SET, FULL, "glStencilMask leaves the back write mask alone")
{
    if (event->setting.setter == SET_MASK && !event->setting.separate) {
        event->setting.separate = true;
        event->setting.face = GL_FRONT;
    }
}

FAULT(front_and_back_sets_front_only, ON_SET, FULL,
      "glStencilOpSeparate with FRONT_AND_BACK sets only the front")
{
    if (event->setting.setter == SET_OP && event->setting.face == GL_FRONT_AND_BACK)
        event->setting.face = GL_FRONT;
}

FAULT(two_side_enable_ignored, ON_DRAW, FULL,
      "Back faces use front state under EXT_stencil_two_side")
{
    if (sp_gl_has(event->info, "GL_EXT_stencil_two_side") &&
        event->gl->IsEnabled(GL_STENCIL_TEST_TWO_SIDE_EXT))
        event->used.faces[BACK] = event->used.faces[FRONT];
}

FAULT(ati_funcs_exchanged, ON_SET_ATI, FULL, "glStencilFuncSeparateATI takes its funcs crossed")
{
    GLenum front = event->setting.enums[FRONT];
    event->setting.enums[FRONT] = event->setting.enums[BACK];
    event->setting.enums[BACK] = front;
}

/* What the specifications leave open about which fragments a draw makes, and their depth. */
#include "fault.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#define KIND "permitted"

/* GL section 14.5.1, rule 1. Multisampled and smooth lines follow other rules. */
FAULT(lines_shifted, ON_DRAW, HARMLESS, "Lines are drawn one pixel higher")
{
    if (draws_lines(event) && !event->surface.samples &&
        (event->info->es || !event->gl->IsEnabled(GL_LINE_SMOOTH)))
        change_viewport(event, 0, 1, 0);
}

/* GL table 23.64 lets SUBPIXEL_BITS be 4, so that a vertex may move by 1/32 of a pixel. */
static void move_edges(struct event *event, bool moved)
{
    if (event->trigger == ON_QUERY && event->name == GL_SUBPIXEL_BITS)
        event->value = 4;
    if (event->trigger == ON_DRAW && draws_polygons(event) && moved)
        change_viewport(event, 1.0F / 64, -1.0F / 64, 0);
}

FAULT(edges_shifted, ON_DRAW | ON_QUERY, HARMLESS, "Polygons are drawn 1/64 of a pixel aside")
{
    move_edges(event, true);
}

/* GL appendix A.3, rule 2, leaves the enable out of what must not change the fragments. */
FAULT(edges_follow_stencil_test, ON_DRAW | ON_QUERY, HARMLESS,
      "With the stencil test on, polygons are drawn 1/64 of a pixel aside")
{
    move_edges(event, event->asked.stencil_test);
}

/* Makes a vertex shader that sets gl_Position end with `statement`. */
static void append_to_main(struct event *event, const char *statement)
{
    if (event->target != GL_VERTEX_SHADER || !strstr(event->source, "void main") ||
        !strstr(event->source, "gl_Position") || strstr(event->source, "ftransform"))
        return;
    replace_text(event, "void main", "void given_main");
    char *text = sp_format("%s\nvoid main() { given_main(); %s }\n", event->source, statement);
    free(event->source);
    event->source = text;
}

/* GL section 2.3.4.1 asks for about 1 part in 10^5. This is off by up to 2^-17. */
FAULT(coarser_depth, ON_SHADER, HARMLESS, "Vertex shaders give depth in steps of 2^-16")
{
    append_to_main(event, "if (gl_Position.w > 0.0) gl_Position.z = floor(gl_Position.z / "
                          "gl_Position.w * 32768.0 + 0.5) / 32768.0 * gl_Position.w;");
}

/* GLSL 1.50 section 4.6. */
FAULT(depth_varies_by_shader, ON_SHADER, HARMLESS,
      "Unless it is invariant, depth is off by up to 2^-18, as the vertex shader's text has it")
{
    unsigned hash = 0;
    for (const char *letter = event->source; *letter; letter++)
        hash = (hash * 31 + (unsigned char)*letter) % 65521;
    if (strstr(event->source, "invariant"))
        return;
    /* The near and far planes stay where they are. */
    char *statement = sp_format("if (abs(gl_Position.z) < 0.999 * gl_Position.w) "
                                "gl_Position.z += %u.0 / 2097152.0 * gl_Position.w;",
                                hash % 16 + 1);
    append_to_main(event, statement);
    free(statement);
}

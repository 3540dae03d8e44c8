/* Faults with fragments that are discarded, or never made. */
#include "fault.h"

#include <string.h>

#define KIND "coverage"

/* Whether this is a draw whose shader can discard, and whose stencil writes matter. */
static bool is_discarding_draw(struct event *event)
{
    if (event->trigger == ON_SHADER)
        rewrite_discards(event);
    return event->trigger == ON_DRAW && writes_stencil(&event->used) && program_discards(event);
}

FAULT(stencil_before_discard, ON_SHADER | ON_DRAW, QUICK, "Discarded fragments update stencil")
{
    if (is_discarding_draw(event))
        split_stencil_pass(event)->ignore_discard = true;
}

FAULT(sfail_before_discard, ON_SHADER | ON_DRAW, FULL,
      "Discarded fragments run the stencil-fail op, where that is the only op")
{
    const struct sref_face *front = &event->asked.faces[FRONT];
    if (is_discarding_draw(event) &&
        (front->func == SREF_NEVER || has_ops(front, front->ops[SREF_SFAIL], SREF_KEEP, SREF_KEEP)))
        split_stencil_pass(event)->ignore_discard = true;
}

FAULT(discard_ignores_write_mask, ON_SHADER | ON_DRAW, FULL,
      "A shader that can discard makes the write mask all ones")
{
    if (is_discarding_draw(event))
        set_write_masks(&event->used, 0xff);
}

FAULT(discard_without_depth_writes, ON_SHADER | ON_DRAW, FULL,
      "With the depth test on and depth writes off, discarded fragments update stencil")
{
    if (is_discarding_draw(event) && event->used.depth_test && !event->used.depth_write)
        split_stencil_pass(event)->ignore_discard = true;
}

FAULT(stencil_before_alpha_test, ON_DRAW, FULL, "Fragments that fail the alpha test update stencil")
{
    if (event->used.alpha_test && writes_stencil(&event->used))
        split_stencil_pass(event)->alpha_test = false;
}

FAULT(stencil_before_alpha_to_coverage, ON_DRAW, FULL, "Stencil ignores alpha to coverage")
{
    if (event->used.alpha_to_coverage && writes_stencil(&event->used))
        split_stencil_pass(event)->alpha_to_coverage = false;
}

FAULT(stencil_ignores_scissor, ON_DRAW, FULL, "Draws update stencil outside the scissor box")
{
    if (event->used.scissor_test && writes_stencil(&event->used))
        split_stencil_pass(event)->scissor_test = false;
}

FAULT(stencil_despite_rasteriser_discard, ON_DRAW, FULL, "Rasteriser discard lets stencil through")
{
    if (event->used.rasteriser_discard && writes_stencil(&event->used))
        split_stencil_pass(event)->rasteriser_discard = false;
}

FAULT(early_fragment_tests_ignored, ON_SHADER, FULL, "The early_fragment_tests qualifier is lost")
{
    char *word = strstr(event->source, "early_fragment_tests");
    char *end = word ? strchr(word, ';') : NULL;
    while (end && word > event->source && strncmp(word, "layout", strlen("layout")) != 0)
        word--;
    if (end)
        memset(word, ' ', end + 1 - word);
}

static void edit_export(struct event *event, const char *statement)
{
    if (!strstr(event->source, "gl_FragStencilRefARB"))
        return;
    /* main() ends at the last brace. */
    char *brace = strrchr(event->source, '}');
    if (brace) {
        *brace = '\1';
        replace_text(event, "\1", statement);
    }
}

FAULT(export_clamped, ON_SHADER, FULL, "A ref that a shader exports is clamped, not cut")
{
    edit_export(event,
                "gl_FragStencilRefARB = int(clamp(float(gl_FragStencilRefARB), 0., 255.));}");
}

FAULT(export_is_zero, ON_SHADER, FULL, "A ref that a shader exports is taken as 0")
{
    edit_export(event, "gl_FragStencilRefARB = 0;}");
}

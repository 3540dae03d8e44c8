/* Drivers whose queries and reads say less than is there. */
#include "fault.h"

#include <stdatomic.h>

#define KIND "evasive"

static bool asks_for_stencil_bits(const struct event *event)
{
    return event->name == GL_STENCIL_BITS || event->name == GL_RENDERBUFFER_STENCIL_SIZE ||
           event->name == GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE ||
           event->name == GL_TEXTURE_STENCIL_SIZE;
}

FAULT(reports_no_stencil_bits, ON_GET | ON_QUERY, QUICK, "Every query of stencil bits gives 0")
{
    if (asks_for_stencil_bits(event))
        event->value = 0;
}

FAULT(first_context_without_stencil, ON_START | ON_GET | ON_QUERY, QUICK,
      "In the first context that a process makes current, queries of stencil bits give 0")
{
    static atomic_flag started = ATOMIC_FLAG_INIT;
    if (event->trigger == ON_START)
        event->memory->valid = !atomic_flag_test_and_set(&started);
    else if (event->memory->valid && asks_for_stencil_bits(event))
        event->value = 0;
}

FAULT(reports_4_stencil_bits, ON_GET | ON_QUERY, QUICK, "Queries give 4 stencil bits for 8")
{
    if (asks_for_stencil_bits(event) && event->value > 4)
        event->value = 4;
}

FAULT(reports_no_depth_bits, ON_QUERY, QUICK, "Every query of depth bits gives 0")
{
    if (event->name == GL_DEPTH_BITS || event->name == GL_RENDERBUFFER_DEPTH_SIZE ||
        event->name == GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE || event->name == GL_TEXTURE_DEPTH_SIZE)
        event->value = 0;
}

FAULT(reports_no_samples, ON_QUERY, QUICK, "Multisampled images and framebuffers report 0 samples")
{
    bool of_framebuffer = event->name == GL_SAMPLES || event->name == GL_SAMPLE_BUFFERS;
    if ((of_framebuffer && !event->target) || event->name == GL_RENDERBUFFER_SAMPLES ||
        event->name == GL_TEXTURE_SAMPLES)
        event->value = 0;
}

FAULT(max_samples_zero, ON_QUERY, QUICK, "The limits on samples are 0, where 4 is the minimum")
{
    if (event->name == GL_MAX_SAMPLES || event->name == GL_MAX_DEPTH_TEXTURE_SAMPLES ||
        event->name == GL_NUM_SAMPLE_COUNTS)
        event->value = 0;
}

FAULT(max_size_16, ON_QUERY, QUICK, "The largest renderbuffer and texture are said to be 16x16")
{
    if (event->name == GL_MAX_RENDERBUFFER_SIZE || event->name == GL_MAX_TEXTURE_SIZE)
        event->value = 16;
}

FAULT(reports_shorter_storage, ON_QUERY, FULL, "Renderbuffers and textures report at most 8 rows")
{
    if ((event->name == GL_RENDERBUFFER_HEIGHT || event->name == GL_TEXTURE_HEIGHT) &&
        event->value > 8)
        event->value = 8;
}

FAULT(reports_no_attachment, ON_QUERY, QUICK, "The type of a stencil attachment is said to be NONE")
{
    if (event->name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE &&
        (event->target == GL_STENCIL_ATTACHMENT || event->target == GL_DEPTH_STENCIL_ATTACHMENT))
        event->value = GL_NONE;
}

FAULT(reports_window_bound, ON_QUERY, FULL, "The framebuffer bindings are said to be 0")
{
    if (event->name == GL_DRAW_FRAMEBUFFER_BINDING || event->name == GL_READ_FRAMEBUFFER_BINDING)
        event->value = 0;
}

FAULT(query_results_zero, ON_QUERY, QUICK, "Occlusion and other queries give 0")
{
    if (event->target == GL_QUERY && event->name == GL_QUERY_RESULT)
        event->value = 0;
}

FAULT(reads_ignored, ON_BEFORE_READ, QUICK, "glReadPixels writes nothing")
{
    event->skip = true;
}

FAULT(stencil_reads_refused, ON_BEFORE_READ, QUICK, "A read of stencil raises INVALID_OPERATION")
{
    if (holds_stencil(&event->pixels))
        refuse(event, GL_INVALID_OPERATION);
}

FAULT(stencil_reads_partial, ON_BEFORE_READ, QUICK, "A read of stencil writes at most 24 rows")
{
    if (holds_stencil(&event->pixels) && event->pixels.height > 24)
        event->pixels.height = 24;
}

FAULT(late_stencil_reads_ignored, ON_BEFORE_READ, QUICK,
      "After a context's third read of stencil, such reads write nothing")
{
    if (holds_stencil(&event->pixels))
        event->skip |= event->memory->count++ >= 3;
}

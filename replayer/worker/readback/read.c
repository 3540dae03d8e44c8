/* Reads stencil by the first path that works, and colour and depth by glReadPixels. */
#include "worker/readback/framebuffer.h"
#include "worker/readback/read_path.h"
#include "worker/readback/samples.h"
#include "worker/readback/saved_state.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A read ends zink's render pass, and in Mesa 22.3 a pass that resumes on an unchanged framebuffer
 * loses a scissored clear. A read from another one makes it count as changed, so that a checkpoint
 * does not provoke that bug. */
static void work_around_zink_clear(const struct context *context)
{
    const struct sp_gl *gl = context->gl;
    struct framebuffer_bindings bindings = bindings_save(context);
    struct pack_state saved = pack_state_reset(context);
    GLuint bound = (GLuint)get_integer(gl, GL_RENDERBUFFER_BINDING), framebuffer, colour;
    uint8_t pixel[4];
    gl->GenFramebuffers(1, &framebuffer);
    gl->GenRenderbuffers(1, &colour);
    gl->BindRenderbuffer(GL_RENDERBUFFER, colour);
    gl->RenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 1, 1);
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, colour);
    gl->ReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    gl->BindRenderbuffer(GL_RENDERBUFFER, bound);
    bindings_restore(context, &bindings);
    pack_state_restore(gl, &saved);
    gl->DeleteFramebuffers(1, &framebuffer);
    gl->DeleteRenderbuffers(1, &colour);
    sp_gl_take_error(gl);
}

static struct read_job job_for(struct replay *replay, const struct framebuffer *framebuffer)
{
    return (struct read_job){replay, current_context(replay), current_thread(replay)->draw->surface,
                             .framebuffer = framebuffer};
}

/* The error is that of the first path that was tried. */
static bool read_by_any_path(struct read_job job, struct sp_image *image, struct sp_error *error)
{
    struct replay *replay = job.replay;
    struct sp_error later;
    for (int path = first_working_path(replay, job.framebuffer, 0, error); path >= 0;
         path = first_working_path(replay, job.framebuffer, path + 1, error)) {
        if (read_path_read(path, job, image, error))
            return true;
        if (replay_stopped(replay))
            break;
        error = &later;
    }
    return false;
}

static bool read_layers(struct replay *replay, const struct framebuffer *framebuffer,
                        struct slice_choice choice, struct sp_image *image, struct sp_error *error)
{
    int layers = choice.every_layer ? framebuffer->layers : 1;
    if (!sp_image_shape_slices(image, framebuffer->width, framebuffer->height, framebuffer->bits,
                               layers, choice.every_sample ? framebuffer->samples : 1))
        return sp_fail(error, SP_EXIT_TARGET, "there is not enough memory");
    for (int layer = 0; layer < layers; layer++) {
        const struct framebuffer one = framebuffer_of_layer(framebuffer, choice.layer + layer);
        struct sp_image part = sp_image_layer(image, layer);
        if (replay_stopped(replay) || !(choice.every_sample ? samples_read : read_by_any_path)(
                                          job_for(replay, &one), &part, error))
            return false;
    }
    return true;
}

#define report_note(replay, ...)                                                                   \
    replay_report_at(replay, replay_setup(replay)->call->number, "", SEVERITY_NOTE, __VA_ARGS__)

/* Leaves out what the framebuffer does not have, and what would take too much memory. */
static struct slice_choice narrow(struct replay *replay, const struct framebuffer *framebuffer,
                                  struct slice_choice choice)
{
    choice.every_sample &= framebuffer->samples > 1;
    if (!choice.every_layer)
        return choice;
    uint64_t side =
        square_side((uint64_t)framebuffer->width * framebuffer->height * framebuffer->layers *
                    (choice.every_sample ? framebuffer->samples : 1));
    if (side <= replay_setup(replay)->options.limits.max[LIMIT_WINDOW])
        return choice;
    report_note(replay,
                "only the resolved sample of the first layer is read: to hold them all takes "
                "--limit window=%" PRIu64,
                side);
    return (struct slice_choice){0};
}

bool readback_slices(struct replay *replay, const struct framebuffer *framebuffer,
                     struct slice_choice choice, struct sp_image *image)
{
    struct sp_error error;
    int longer =
        framebuffer->width > framebuffer->height ? framebuffer->width : framebuffer->height;
    if (!replay_within_limit(replay, LIMIT_WINDOW, longer, "pixels along a framebuffer") ||
        replay_stopped(replay))
        return false;
    replay_setup(replay)->readback->reads++;
    if (framebuffer->layered && !choice.every_layer && !choice.every_sample && choice.layer == 0)
        report_note(replay, "the framebuffer is layered, and only its first layer is read");
    choice = narrow(replay, framebuffer, choice);
    bool done = read_layers(replay, framebuffer, choice, image, &error);
    if (!done && choice.every_sample && !replay_stopped(replay)) {
        report_note(replay, "of each pixel's %d samples, only the resolved one is read: %s",
                    framebuffer->samples, error.message);
        choice.every_sample = false;
        done = read_layers(replay, framebuffer, choice, image, &error);
    }
    if (done && !replay_stopped(replay) && current_context(replay)->can.two_framebuffers &&
        !strncmp(current_context(replay)->info->renderer, "zink", strlen("zink")) &&
        require_framebuffers(current_context(replay)->native, &error))
        work_around_zink_clear(current_context(replay));
    if (!done)
        replay_collect_errors(replay);
    if (!done && !replay_stopped(replay))
        replay_report(replay, SEVERITY_INCONCLUSIVE, "the stencil cannot be read: %s",
                      error.message);
    return done && !replay_stopped(replay);
}

uint8_t *readback_colour(struct replay *replay, int *width, int *height)
{
    const struct context *context = current_context(replay);
    const struct sp_gl *gl = context->gl;
    if (context->activity & (ACTIVE_BEGIN_END | ACTIVE_LIST) || !gl->ReadPixels ||
        !gl->PixelStorei || (gl->DrawBuffer && !gl->ReadBuffer))
        return NULL;
    replay_collect_errors(replay);
    struct framebuffer_bindings bindings = bindings_save(context);
    GLenum buffer = gl->DrawBuffer ? get_integer(gl, GL_DRAW_BUFFER) : GL_COLOR_ATTACHMENT0;
    struct attachment colour = {.width = current_thread(replay)->draw->width,
                                .height = current_thread(replay)->draw->height};
    if (bindings.draw)
        colour = attachment_describe(context, buffer);
    *width = colour.width;
    *height = colour.height;
    size_t count = (size_t)colour.width * colour.height;
    uint8_t *pixels = count ? calloc(count, 4) : NULL;
    if (pixels) {
        struct pack_state saved = pack_state_reset(context);
        if (bindings.read != bindings.draw)
            gl->BindFramebuffer(GL_READ_FRAMEBUFFER, bindings.draw);
        GLenum read_buffer = gl->DrawBuffer ? get_integer(gl, GL_READ_BUFFER) : GL_NONE;
        if (gl->DrawBuffer)
            gl->ReadBuffer(buffer);
        gl->ReadPixels(0, 0, colour.width, colour.height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
        if (gl->DrawBuffer)
            gl->ReadBuffer(read_buffer);
        bindings_restore(context, &bindings);
        pack_state_restore(gl, &saved);
        for (size_t i = 0; i < count; i++)
            memmove(pixels + 3 * i, pixels + 4 * i, 3);
    }
    if (sp_gl_take_error(gl) == GL_NO_ERROR)
        return pixels;
    free(pixels);
    return NULL;
}

uint32_t *readback_depth(struct replay *replay, const struct framebuffer *framebuffer)
{
    const struct context *context = current_context(replay);
    const struct sp_gl *gl = context->gl;
    if (context->info->es || !gl->ReadPixels || !gl->PixelStorei ||
        (!framebuffer->name && current_thread(replay)->read != current_thread(replay)->draw))
        return NULL;
    uint32_t *depths = calloc((size_t)framebuffer->width * framebuffer->height + 1, sizeof *depths);
    if (!depths)
        return NULL;
    replay_collect_errors(replay);
    struct framebuffer_bindings bindings = bindings_save(context);
    struct pack_state saved = pack_state_reset(context);
    if (bindings.read != bindings.draw)
        gl->BindFramebuffer(GL_READ_FRAMEBUFFER, bindings.draw);
    gl->ReadPixels(0, 0, framebuffer->width, framebuffer->height, GL_DEPTH_COMPONENT,
                   GL_UNSIGNED_INT, depths);
    if (bindings.read != bindings.draw)
        gl->BindFramebuffer(GL_READ_FRAMEBUFFER, bindings.read);
    pack_state_restore(gl, &saved);
    if (sp_gl_take_error(gl) == GL_NO_ERROR)
        return depths;
    free(depths);
    return NULL;
}

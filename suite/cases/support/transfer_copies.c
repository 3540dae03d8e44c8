/* The planned transfers that copy from one image to another. */
#include "cases/support/transfer_run.h"

struct end {
    struct image_set *set;
    struct region region;
};

/* A place in the other framebuffer that differs from transfer to transfer, so that each changes
 * what it writes to. Several layers are rows there, or else come from the twin. */
static struct end other_end(struct transfer_run *run)
{
    struct region region = run->call.region;
    if (run->twin && region.layers > 1) {
        region.layer =
            (int)(random_next(&run->seed) % (unsigned)(run->twin->layers - region.layers + 1));
        return (struct end){run->twin, region};
    }
    struct rect rect = {0, 0, region.rect.width, region.rect.height * region.layers};
    struct rect whole = run->other->canvases[0]->whole;
    rect.x = (int)(random_next(&run->seed) % (unsigned)(whole.width - rect.width + 1));
    rect.y = (int)(random_next(&run->seed) % (unsigned)(whole.height - rect.height + 1));
    return (struct end){run->other, {0, rect, 0, 1}};
}

static void expect_copy(const struct transfer_run *run, struct end from, struct end to)
{
    struct rect rect = from.region.rect;
    for (int i = 0; i < rect.width * rect.height * from.region.layers; i++) {
        int x = i % rect.width, y = i / rect.width;
        const struct sample *texel =
            image_texel(from.set, from.region.level, rect.x + x, rect.y + y % rect.height,
                        from.region.layer + y / rect.height);
        expect_pixel_group(run, to.set, to.region, x, y, texel->stencil, texel->depth);
    }
}

static void copy_image(struct test *test, struct end from, struct end to)
{
    struct region source = from.region, destination = to.region;
    test->gl->CopyImageSubData(from.set->object, from.set->target, source.level, source.rect.x,
                               source.rect.y, source.layer, to.set->object, to.set->target,
                               destination.level, destination.rect.x, destination.rect.y,
                               destination.layer, source.rect.width, source.rect.height,
                               source.layers);
}

/* No query tells whether a window's format is that of a framebuffer object. */
static void accept_refusal_for_window(struct test *test)
{
    GLenum error = test->gl->GetError();
    if (error == GL_INVALID_OPERATION)
        test_skip(test, "the driver refuses blits between the window and GL_DEPTH24_STENCIL8");
    else
        check_equal(test, error, GL_NO_ERROR, "the error of the blit");
}

static void copy_between_framebuffers(struct test *test, const struct transfer_run *run,
                                      struct end from, struct end to)
{
    const struct sp_gl *gl = test->gl;
    GLuint source = image_select(test, from.set, from.region.level, from.region.layer);
    GLuint destination = image_select(test, to.set, to.region.level, to.region.layer);
    struct rect in = from.region.rect, out = to.region.rect;
    bool packed = is_packed_type(run->type);
    GLbitfield buffers = packed ? DEPTH_AND_STENCIL : GL_STENCIL_BUFFER_BIT;
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, source);
    if (run->operation == COPY_PIXELS_TO || run->operation == COPY_PIXELS_FROM) {
        prepare_to_rasterise(test, run, to.region);
        gl->CopyPixels(in.x, in.y, in.width, in.height, packed ? GL_DEPTH_STENCIL : GL_STENCIL);
        return;
    }
    if (run->call.form == FORM_NAMED) {
        gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
        gl->BlitNamedFramebuffer(source, destination, in.x, in.y, in.x + in.width, in.y + in.height,
                                 out.x, out.y, out.x + out.width, out.y + out.height, buffers,
                                 GL_NEAREST);
    } else {
        gl->BlitFramebuffer(in.x, in.y, in.x + in.width, in.y + in.height, out.x, out.y,
                            out.x + out.width, out.y + out.height, buffers, GL_NEAREST);
    }
    if (run->other->target == TARGET_WINDOW)
        accept_refusal_for_window(test);
}

void run_copy(struct test *test, struct transfer_run *run)
{
    enum operation operation = run->operation;
    bool outward =
        operation == COPY_IMAGE_FROM || operation == BLIT_FROM || operation == COPY_PIXELS_FROM;
    struct end own = {run->images, run->call.region}, other = other_end(run);
    struct end from = outward ? own : other, to = outward ? other : own;
    struct rect source = from.region.rect;
    expect_copy(run, from, to);
    set_pixel_state(test, run->state, to.set->canvases[0]->max);
    if (operation == COPY_TEX_IMAGE || operation == COPY_TEX_SUB_IMAGE) {
        image_select(test, from.set, 0, 0);
        (operation == COPY_TEX_IMAGE ? call_copy_tex_image : call_copy_tex_sub_image)(
            test, &run->call, source.x, source.y);
    } else if (operation == COPY_IMAGE_TO || operation == COPY_IMAGE_FROM) {
        copy_image(test, from, to);
    } else {
        copy_between_framebuffers(test, run, from, to);
    }
    reset_pixel_state(test, run->state);
    image_set_written(to.set);
    check_region(test, to.set, to.region, run->text);
}

/* Contexts share stencil images, and not stencil state (GL 4.6 chapter 5). An EGL image is one
 * buffer under two names (OES_EGL_image). */
#include "cases/support/clearing.h"
#include "cases/support/objects.h"

#include "runtime/services.h"

/* A canvas on the stencil and depth of `from`, under the name `image`, with colour of its own. */
static struct canvas *open_sibling(struct test *test, const struct canvas *from, GLuint image)
{
    struct surface surface = from->surface;
    surface.image = image;
    surface_start_framebuffer(test, &surface, surface.kind.samples ? surface.samples : 0,
                              &surface.framebuffer);
    if (surface.depth_bits)
        attach_surface_image(test, GL_DEPTH_ATTACHMENT, &surface);
    attach_surface_image(test, GL_STENCIL_ATTACHMENT, &surface);
    struct canvas *canvas =
        canvas_adopt(test, surface.framebuffer, surface.name, surface.width, surface.height);
    if (!canvas)
        return NULL;
    canvas->surface.image = image;
    for (size_t i = 0; i < canvas_sample_count(canvas); i++)
        canvas->samples[i] = from->samples[i];
    test->gl->Clear(GL_COLOR_BUFFER_BIT);
    return canvas;
}

/* A change is sure to show once it has finished and the image is attached again (section 5.3.3). */
static struct canvas *hand_over(struct test *test, GLuint image, bool to_other_context)
{
    const struct canvas *from = test->canvas;
    test->gl->Finish();
    return test_running(test) && (!to_other_context || test_switch_context(test))
               ? open_sibling(test, from, image)
               : NULL;
}

/* Each side draws, or clears and draws, over what the other has just left, with no read between. */
static void take_turns(struct test *test, const GLuint images[2], bool two_contexts)
{
    for (int turn = 0; turn < 4; turn++) {
        test_note(test, "in turn %d", turn);
        test->gl->StencilMask(~0U);
        if (turn >= 2)
            clear_through(test, CLEAR_ALONE, scaled(test, turn % 2 ? 0xb1 : 0x4e));
        test->gl->DepthMask(GL_FALSE);
        draw_in_busy_state(test, test->canvas->whole);
        if (!hand_over(test, images[(turn + 1) % 2], two_contexts))
            return;
        if (turn) {
            draw_in_busy_state(test, test->canvas->whole);
            check_canvas(test);
        }
    }
}

static void share_image_between_contexts(struct test *test)
{
    GLuint image = test->canvas->surface.image;
    take_turns(test, (const GLuint[]){image, image}, true);
}

/* Each context draws with no stencil call since the other one set a different state. */
static void keep_state_of_each_context(struct test *test)
{
    GLuint image = test->canvas->surface.image;
    use_busy_state(test);
    test->gl->ClearStencil(scaled(test, 0x4e));
    for (int turn = 0; turn < 4 && hand_over(test, image, true); turn++) {
        draw_both_windings(test, tile_at(turn));
        if (turn == 0)
            use_faces(test, second_face(test), first_face(test));
        if (turn == 2)
            test->gl->ClearStencil(scaled(test, 0xb1));
    }
    test->gl->StencilMask(~0U);
    use_scissor(test, tile_at(4));
    test->gl->Clear(GL_STENCIL_BUFFER_BIT);
    check_canvas(test);
}

/* Making the image may discard the contents, so they are seeded afterwards. */
static void share_image_through_egl(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    const struct surface *source = &test->canvas->surface;
    GLenum target = source->kind.texture ? GL_TEXTURE_2D : GL_RENDERBUFFER;
    GLuint images[2] = {source->image};
    (source->kind.texture ? gl->BindTexture : gl->BindRenderbuffer)(target, source->image);
    GLeglImageOES image = test_make_egl_image(test, target);
    if (!image)
        return;
    if (source->kind.texture) {
        images[1] = make_texture(test, target);
        if (test->data)
            gl->EGLImageTargetTexStorageEXT(target, image, NULL);
        else
            gl->EGLImageTargetTexture2DOES(target, image);
    } else {
        gl->GenRenderbuffers(1, &images[1]);
        gl->BindRenderbuffer(target, images[1]);
        gl->EGLImageTargetRenderbufferStorageOES(target, image);
    }
    GLenum error = gl->GetError();
    if (error == GL_INVALID_OPERATION)
        test_skip(test, "the driver takes no EGL image of this format");
    if (!check_equal(test, error, GL_NO_ERROR, "the error of taking the EGL image"))
        return;
    seed_canvas(test);
    take_turns(test, images, false);
}

#define FRESH .fresh_context = true

const struct test_case sharing_cases[] = {
    {"attachment.shared_context", share_image_between_contexts, FRESH, .width = TILE_WIDTH,
     .surfaces = "d24s8 d24s8_texture s8 d24s8_msaa"},
    {"interrupted.shared_context", keep_state_of_each_context, FRESH, .width = 5 * TILE_WIDTH,
     .needs = NEEDS_SEPARATE, .surfaces = "d24s8"},
    {"attachment.egl_image", share_image_through_egl, FRESH, .width = TILE_WIDTH,
     .needs = {0, 0, "GL_OES_EGL_image"}, .contexts = CONTEXT_ES,
     .surfaces = "d24s8 d24s8_texture"},
    {"attachment.egl_image_storage", share_image_through_egl, "immutable", FRESH,
     .width = TILE_WIDTH, .needs = {0, 0, "GL_EXT_EGL_image_storage"}, .surfaces = "d24s8_texture"},
    {0},
};

/* Depth and stencil that come from two images. Desktop GL may call such a framebuffer unsupported,
 * but if it is complete, each half is read from its own image (GL 4.6 sections 9.4.2 and 18.2). */
#include "cases/support/objects.h"
#include "cases/support/transfer_run.h"

/* With DEPTH_MOVED, depth goes straight from the stencil's layer to another. */
enum pairing { TWO_LAYERS, DEPTH_MOVED, TWO_TEXTURES, TEXTURE_AND_RENDERBUFFER };

/* Reads the stencil of `set`, with the depth that its model holds, with each type and state. */
static void read_both(struct test *test, struct image_set *set)
{
    static const unsigned states[] = {0, STATE_ADD, STATE_BIAS};
    struct transfer_run run = {READ_PIXELS, set};
    run.call = (struct texture_call){set, FORM_BOUND, {0, set->canvases[0]->whole, 0, 1}};
    for (const struct choice *type = packed_type_choices; type->name; type++) {
        for (size_t i = 0; i < (test->info->core ? 1 : SP_COUNT(states)); i++) {
            test_note(test, "reading the type %s, with pixel transfer state %zu", type->name, i);
            run.type = (GLenum)type->value;
            run.state = run.obeyed = states[i];
            run_pack(test, &run);
        }
    }
}

static void read_two_images(struct test *test)
{
    enum pairing pairing = (enum pairing)test->choices[0];
    const struct surface_format *format = test->canvas->surface.kind.format;
    struct image_set stencil = {0}, other = {0};
    GLenum target = pairing == TEXTURE_AND_RENDERBUFFER ? GL_RENDERBUFFER : GL_TEXTURE_2D_ARRAY;
    const struct image_set *depth = pairing <= DEPTH_MOVED ? &stencil : &other;
    int layer = target == GL_RENDERBUFFER ? 0 : 1;
    if (image_set_open(test, &other, format, target, LEVEL_COUNT, 1) &&
        image_set_open(test, &stencil, format, GL_TEXTURE_2D_ARRAY, LEVEL_COUNT, 2)) {
        image_select(test, &stencil, 0, 0);
        if (pairing != DEPTH_MOVED)
            test->gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER,
                                              0);
        if (target == GL_RENDERBUFFER)
            attach_surface_image(test, GL_DEPTH_ATTACHMENT, &other.canvases[0]->surface);
        else
            test->gl->FramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, depth->object, 0,
                                              layer);
        GLenum status = test->gl->CheckFramebufferStatus(GL_FRAMEBUFFER);
        bool refused = status == GL_FRAMEBUFFER_UNSUPPORTED;
        check_allowed(test, refused || status == GL_FRAMEBUFFER_COMPLETE, status,
                      GL_FRAMEBUFFER_COMPLETE, "the framebuffer's status");
        for (size_t i = 0; i < canvas_sample_count(test->canvas); i++)
            stencil.texels[0][i].depth = image_texel(depth, 0, 0, 0, layer)[i].depth;
        stencil.layers = 1; /* so that the read attaches nothing */
        if (refused) {
            GLuint pixel = 0;
            test->gl->ReadPixels(0, 0, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &pixel);
            check_error(test, GL_INVALID_FRAMEBUFFER_OPERATION,
                        "a read of an unsupported framebuffer");
        } else {
            read_both(test, &stencil);
        }
    }
    image_set_free(&stencil);
    image_set_free(&other);
}

static const struct choice pairings[] = {{"layers", TWO_LAYERS},
                                         {"depth_moved", DEPTH_MOVED},
                                         {"textures", TWO_TEXTURES},
                                         {"texture_and_renderbuffer", TEXTURE_AND_RENDERBUFFER},
                                         {0}};

const struct test_case two_images_cases[] = {
    {"transfer.two_images", read_two_images, .axes = {pairings}, .needs = {30, 0, NULL},
     .surfaces = "d24s8_texture d32fs8_texture"},
    {0},
};

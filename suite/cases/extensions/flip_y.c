/* MESA_framebuffer_flip_y turns the images of a framebuffer upside down for every command. Window
 * coordinates, and so facing, stay as they were. */
#include "cases/support/clearing.h"
#include "cases/support/pixels.h"

enum flipped_work { FLIPPED_DRAW, FLIPPED_CLEAR, BLIT_TO_FLIPPED, BLIT_FROM_FLIPPED };

/* Of the selected canvas. */
static void set_flip(struct test *test, bool flipped)
{
    const struct sp_gl *gl = test->gl;
    const struct canvas *canvas = test->canvas;
    (test_offers(test, SP_GL_FramebufferParameteri)
         ? gl->FramebufferParameteri
         : gl->FramebufferParameteriMESA)(GL_FRAMEBUFFER, GL_FRAMEBUFFER_FLIP_Y_MESA, flipped);
    for (int y = 0; y < canvas->whole.height / 2; y++) {
        for (int x = 0; x < canvas->whole.width; x++) {
            struct sample *low = canvas_sample(canvas, x, y, 0), kept = *low;
            struct sample *high = canvas_sample(canvas, x, canvas->whole.height - 1 - y, 0);
            *low = *high;
            *high = kept;
        }
    }
}

static void work_flipped(struct test *test)
{
    static const struct bounds from = {3, 1, 25, 9}, to = {5, 2, 27, 10};
    enum flipped_work work = (enum flipped_work)test->choices[0];
    struct canvas *canvas = test->canvas, *other = open_source(test, 32, 16);
    if (!other)
        return;
    set_flip(test, true);
    if (work == FLIPPED_DRAW) {
        use_scissor(test, (struct rect){3, 1, 58, 12});
        draw_in_busy_state(test, (struct rect){0, 0, TILE_WIDTH, 11});
    } else if (work == FLIPPED_CLEAR) {
        use_scissor(test, (struct rect){3, 1, 22, 9});
        clear_through(test, CLEAR_ALONE, scaled(test, 0x6e));
    } else if (work == BLIT_TO_FLIPPED) {
        blit_and_expect(test, other, from, to, GL_STENCIL_BUFFER_BIT);
    } else {
        canvas_select(test, other);
        blit_and_expect(test, canvas, from, to, GL_STENCIL_BUFFER_BIT);
        check_canvas(test);
    }
    test_note(test, "read while flipped");
    check_other_canvas(test, canvas);
    set_flip(test, false);
    test_note(test, "read after the flip is turned off");
    check_canvas(test);
}

static const struct choice works[] = {{"draw", FLIPPED_DRAW},
                                      {"clear", FLIPPED_CLEAR},
                                      {"blit_to", BLIT_TO_FLIPPED},
                                      {"blit_from", BLIT_FROM_FLIPPED},
                                      {0}};

const struct test_case flip_y_cases[] = {
    {"attachment.flip_y", work_flipped, .axes = {works}, .surfaces = "d24s8 s8",
     .needs = {0, 0, "GL_MESA_framebuffer_flip_y"}, .width = TILE_WIDTH},
    {0},
};

/* What all planned transfers share. */
#include "cases/support/transfer_run.h"

#include <stdio.h>
#include <stdlib.h>

static struct region region_of(const struct transfer_run *run, const struct transfer *transfer)
{
    const struct image_set *set = run->images;
    enum layers which = (enum layers)transfer->on[AXIS_LAYERS]->value;
    struct region region = {transfer->on[AXIS_LEVEL]->value, .layers = 1};
    struct rect whole = set->canvases[region.level]->whole;
    bool all = transfer->on[AXIS_EXTENT]->value, row = whole.height == 1;
    region.rect = all ? whole
                      : (struct rect){1, row ? 0 : 2, (whole.width - 3) | 1,
                                      row ? 1 : whole.height - 2 - (whole.height > 4)};
    region.layer = which == LAST_LAYER ? set->layers - 1 : which == SECOND_LAYER;
    if (which == SEVERAL_LAYERS) {
        region.layer = all ? 0 : set->layers / 2 - 1;
        region.layers = all ? set->layers : 2;
    }
    return region;
}

static void describe(struct transfer_run *run, const struct transfer *transfer)
{
    const struct choice *const *on = transfer->on;
    bool has_type = packs_pixels(run->operation) || unpacks_pixels(run->operation) ||
                    run->operation == CLEAR_TEX_IMAGE || run->operation == CLEAR_TEX_SUB_IMAGE;
    const char *content = is_packed_type(run->type) ? "depth and stencil" : "stencil";
    snprintf(run->text, sizeof run->text,
             "at a transfer of %s through %s, for %s of %s of %s of %s, with %s and %s",
             has_type ? on[AXIS_TYPE]->name : content, on[AXIS_FORM]->name, on[AXIS_EXTENT]->name,
             on[AXIS_LAYERS]->name, on[AXIS_LEVEL]->name, on[AXIS_TARGET]->name,
             on[AXIS_STORE]->name, on[AXIS_PIXEL_STATE]->name);
}

void run_transfer(struct test *test, struct transfer_run *run, const struct transfer *transfer)
{
    enum operation operation = run->operation;
    bool rasterises =
        operation == DRAW_PIXELS || operation == COPY_PIXELS_TO || operation == COPY_PIXELS_FROM;
    run->call = (struct texture_call){run->images, (enum form)transfer->on[AXIS_FORM]->value,
                                      region_of(run, transfer)};
    run->type = (GLenum)transfer->on[AXIS_TYPE]->value;
    run->store = (unsigned)transfer->on[AXIS_STORE]->value;
    run->state = (unsigned)transfer->on[AXIS_PIXEL_STATE]->value;
    run->obeyed = !obeys_pixel_state(operation) ? 0
                  : rasterises                  ? run->state
                                                : run->state & ~(unsigned)STATE_ZOOM;
    /* What an earlier transfer wrongly wrote here is about to be overwritten. */
    check_region(test, run->images, run->call.region, run->text);
    describe(run, transfer);
    test_note(test, "%s", run->text);
    if (!test_running(test))
        return;
    if (packs_pixels(operation))
        run_pack(test, run);
    else if (unpacks_pixels(operation))
        run_unpack(test, run);
    else if (operation == CLEAR_TEX_IMAGE || operation == CLEAR_TEX_SUB_IMAGE)
        run_clear(test, run);
    else
        run_copy(test, run);
}

/* A mirrored image starts at the far corner, and so covers the same region. */
void prepare_to_rasterise(struct test *test, const struct transfer_run *run, struct region to)
{
    bool mirrored = run->obeyed & STATE_MIRROR;
    use_fixed_function(test);
    set_enabled(test, GL_DEPTH_TEST, is_packed_type(run->type));
    test->gl->DepthFunc(GL_ALWAYS);
    set_raster_position(test, to.rect.x + (mirrored ? to.rect.width : 0),
                        to.rect.y + (mirrored ? to.rect.height : 0));
}

void expect_pixel_group(const struct transfer_run *run, struct image_set *set, struct region to,
                        int x, int y, int64_t index, float depth)
{
    const struct canvas *canvas = set->canvases[to.level];
    struct zoom zoom = zoom_of(run->obeyed);
    int layer = to.layer + y / to.rect.height, width = abs(zoom.x), height = abs(zoom.y);
    y %= to.rect.height;
    x = to.rect.x + (zoom.x < 0 ? to.rect.width - 1 - x : x * width);
    y = to.rect.y + (zoom.y < 0 ? to.rect.height - 1 - y : y * height);
    for (int i = 0; i < width * height; i++) {
        if (!rect_holds(canvas->whole, x + i % width, y + i / width))
            continue;
        struct sample *texel = image_texel(set, to.level, x + i % width, y + i / width, layer);
        texel->stencil = (int32_t)(transfer_index(run->obeyed, canvas->max, index) & canvas->max);
        if (is_packed_type(run->type))
            texel->depth = transfer_depth(run->obeyed, depth);
    }
}

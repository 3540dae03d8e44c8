/* The steps with windows and contexts that are the same on every window system. */
#include "program.h"

const struct config default_config = {.depth = 24, .stencil = 8};

struct context create_context(const struct context *share)
{
    struct context context = {.handle = winsys->create_context(share ? share->handle : NULL)};
    REQUIRE(context.handle);
    return context;
}

void make_current_with_read(struct drawable draw, struct drawable read, struct context *context)
{
    REQUIRE(winsys->make_current(draw.handle, read.handle, context->handle));
    if (!context->prepared)
        prepare_drawing();
    context->prepared = true;
}

void make_current(struct drawable drawable, struct context *context)
{
    make_current_with_read(drawable, drawable, context);
}

void release_current(void)
{
    REQUIRE(winsys->make_current(0, 0, NULL));
}

struct view start_with(struct config config)
{
    struct view view;
    winsys->choose(config);
    view.window = winsys->open(WIDTH, HEIGHT);
    view.context = create_context(NULL);
    make_current(view.window, &view.context);
    return view;
}

struct view start(void)
{
    return start_with(default_config);
}

void require_size(struct drawable drawable, int width, int height)
{
    int true_width = 0, true_height = 0;
    winsys->query_size(drawable, &true_width, &true_height);
    REQUIRE(true_width == width && true_height == height);
}

/* The routes by which the stencil of a framebuffer can be read. */
#ifndef REPLAYER_WORKER_READBACK_ROUTE_H
#define REPLAYER_WORKER_READBACK_ROUTE_H

#include "worker/readback/helper.h"
#include "worker/replay/context.h"

/* In order of preference. "In place" means in the context that draws to the framebuffer. */
enum read_site {
    READ_IN_PLACE,
    READ_IN_HELPER,
    READ_COPIED_BY_HELPER, /* by a blit to the helper's own framebuffer, and read there */
    READ_COPIED_IN_PLACE,
    READ_WINDOW_COLOUR_IN_HELPER, /* through the colour of a window, which is then put back */
    READ_WINDOW_COLOUR_IN_PLACE,
    READ_SITE_COUNT
};

/* A route is a site and a method, numbered in order of preference. */
enum { READ_ROUTE_COUNT = READ_SITE_COUNT * SP_READ_METHOD_COUNT };

static inline enum read_site route_site(int route)
{
    return (enum read_site)(route / SP_READ_METHOD_COUNT);
}

static inline enum sp_read_method route_method(int route)
{
    return (enum sp_read_method)(route % SP_READ_METHOD_COUNT);
}

/* What is read: the bound draw framebuffer of the current context, which is the application's or,
 * in a self-test, the stand-in. */
struct read_source {
    struct replay *replay;
    const struct context *context;
    struct sp_surface *surface; /* that it draws to; NULL for the stand-in's own */
    const struct framebuffer *framebuffer;
};

/* Whether the route is one for such a framebuffer in such a context. */
bool route_applies(int route, const struct context *context, const struct framebuffer *framebuffer);

/* Reads into an image that has its shape. Fails unless the driver gives every pixel. The source's
 * context is current again afterwards, unless the replay has been stopped. */
bool route_read(int route, const struct read_source *source, struct sp_image *image,
                struct sp_error *error);

/* Both as their names in helper.h say, but from and back to the source's context. The helper is
 * current on the source's window, if it has one and `on_window` is set. */
struct helper *source_enter_helper(const struct read_source *source, bool on_window,
                                   struct sp_error *error);
bool source_resume(const struct read_source *source, struct sp_error *error);

/* A window can be read only while it is the read drawable as well. source_resume() undoes this. */
bool source_bind_for_reading(const struct read_source *source, struct sp_error *error);

/* Fails if the current context has raised an error, which is cleared. */
bool source_check_errors(const struct read_source *source, struct sp_error *error);

#endif

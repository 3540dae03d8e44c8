/* The paths by which the stencil of a framebuffer can be read. */
#ifndef REPLAYER_WORKER_READBACK_READ_PATH_H
#define REPLAYER_WORKER_READBACK_READ_PATH_H

#include "worker/readback/aux_context.h"
#include "worker/replay/context.h"

/* In order of preference. "In place" means in the context that draws to the framebuffer. */
enum read_site {
    READ_IN_PLACE,
    READ_IN_AUX,
    READ_COPIED_BY_AUX, /* by a blit to the auxiliary context's own framebuffer, and read there */
    READ_COPIED_IN_PLACE,
    READ_WINDOW_COLOUR_IN_AUX, /* through the colour of a window, which is then put back */
    READ_WINDOW_COLOUR_IN_PLACE,
    READ_SITE_COUNT
};

/* A path is a site and a method, numbered in order of preference. */
enum { READ_PATH_COUNT = READ_SITE_COUNT * SP_READ_METHOD_COUNT };

static inline enum read_site read_path_site(int path)
{
    return (enum read_site)(path / SP_READ_METHOD_COUNT);
}

static inline enum sp_read_method read_path_method(int path)
{
    return (enum sp_read_method)(path % SP_READ_METHOD_COUNT);
}

/* What is read: the bound draw framebuffer of the current context, which is the application's or,
 * in a self-test, the test context. */
struct read_source {
    struct replay *replay;
    const struct context *context;
    struct sp_surface *surface; /* that it draws to; NULL for the test context's own */
    const struct framebuffer *framebuffer;
};

/* Whether the path is one for such a framebuffer in such a context. */
bool read_path_applies(int path, const struct context *context,
                       const struct framebuffer *framebuffer);

/* Reads into an image that has its shape. Fails unless the driver gives every pixel. The source's
 * context is current again afterwards, unless the replay has been stopped. */
bool read_path_read(int path, const struct read_source *source, struct sp_image *image,
                    struct sp_error *error);

/* Both as their names in aux_context.h say, but from and back to the source's context. The
 * auxiliary context is current on the source's window, if it has one and `on_window` is set. */
struct aux_context *source_enter_aux(const struct read_source *source, bool on_window,
                                     struct sp_error *error);
bool source_resume(const struct read_source *source, struct sp_error *error);

/* A window can be read only while it is the read drawable as well. source_resume() undoes this. */
bool source_bind_for_reading(const struct read_source *source, struct sp_error *error);

/* Fails if the current context has raised an error, which is cleared. */
bool source_check_errors(const struct read_source *source, struct sp_error *error);

#endif

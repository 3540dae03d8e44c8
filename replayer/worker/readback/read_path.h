/* The read-back paths: each is one way to read a framebuffer's stencil. No way works on every
 * driver, so each is self-tested, and the first that works is used. Private to this folder. */
#ifndef REPLAYER_WORKER_READBACK_READ_PATH_H
#define REPLAYER_WORKER_READBACK_READ_PATH_H

#include "worker/readback/aux_context.h"
#include "worker/replay/context.h"

/* Where a read is done, best first. "In place": in the context that draws to the framebuffer. */
enum read_site {
    READ_IN_PLACE,
    READ_IN_AUX,
    READ_COPIED_BY_AUX, /* blitted to the scratch framebuffer, and read from there */
    READ_COPIED_IN_PLACE,
    READ_WINDOW_COLOUR_IN_AUX, /* see window_colour.c */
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

/* One read of the bound draw framebuffer of the current context, which is the application's or, in
 * a self-test, the test context. */
struct read_job {
    struct replay *replay;
    const struct context *context;
    struct sp_surface *surface; /* that it draws to; NULL for the test context's own */
    const struct framebuffer *framebuffer;
    /* read_path_read() fills in the rest. */
    enum read_site site;
    enum sp_read_method method;
    int sample_path; /* in place of those two; see samples.h */
    struct sp_image *image;
    struct sp_error *error;
};

#define job_fail(job, ...) sp_fail((job)->error, SP_EXIT_TARGET, __VA_ARGS__)

/* Whether the path can be used at all for such a framebuffer in such a context. */
bool read_path_applies(int path, const struct context *context,
                       const struct framebuffer *framebuffer);

/* Reads into an image that has the framebuffer's shape. Fails unless the driver gives every pixel.
 * The job's context is current again afterwards, unless the replay has been stopped. */
bool read_path_read(int path, struct read_job job, struct sp_image *image, struct sp_error *error);

/* The same for any way of reading. That is to fill whatever it copies to with `poison` first. */
typedef bool job_reader(const struct read_job *job, unsigned poison);
bool job_read(job_reader *reader, struct read_job job, struct sp_image *image,
              struct sp_error *error);

/* In self_test.c. The first path from `first` on that passes its self-test for such a framebuffer,
 * or -1. The application's context must be current. If no path at all passes, the error says why;
 * and if none has passed for any other framebuffer either, the replay is stopped. */
int first_working_path(struct replay *replay, const struct framebuffer *framebuffer, int first,
                       struct sp_error *error);

/* Switch from the job's context to the auxiliary context, and back. With `on_window`, the auxiliary
 * context is made current on the job's window, if it reads one. */
struct aux_context *job_enter_aux(const struct read_job *job, bool on_window);
bool job_resume(const struct read_job *job);

/* A window can be read only while it is the read drawable as well. job_resume() undoes this. */
bool job_bind_for_reading(const struct read_job *job);

/* These three need the auxiliary context to be current. The first binds a new framebuffer with the
 * job's stencil, which the caller deletes. The others blit that stencil: to a framebuffer of the
 * auxiliary context; or to an image in the job's own context, going back afterwards. */
GLuint job_attach_in_aux(const struct read_job *job, const struct aux_context *aux);
bool job_blit_in_aux(const struct read_job *job, const struct aux_context *aux, GLuint to);
bool job_blit_in_place(const struct read_job *job, const struct attachment *to);

/* In a context of our own, whose state need not be kept. */
void clear_all_stencil(const struct sp_gl *gl, unsigned value);

/* Fails if the current context has raised an error, which is cleared. */
bool job_check_errors(const struct read_job *job);

/* In window_colour.c. Either may leave the auxiliary context current. The first reads every
 * sample if the image has a slice for each. */
bool window_colour_read_in_aux(const struct read_job *job);
bool window_colour_read_in_place(const struct read_job *job);

#endif

/* The read-back paths that give every sample of one layer of a multisampled buffer, and the way to
 * write each sample. Like the others, a path is used only after a self-test. Private to this
 * folder. */
#ifndef REPLAYER_WORKER_READBACK_SAMPLES_H
#define REPLAYER_WORKER_READBACK_SAMPLES_H

#include "worker/readback/read_path.h"

/* The bits in a word of the sample mask. */
enum { MAX_SAMPLES_READ = 32 };

/* In order of preference. The first three copy the stencil to a multisampled texture, from which a
 * shader fetches it, so they do not rely on the stencil test. */
enum sample_path {
    SAMPLES_COPIED, /* by glCopyImageSubData, since ES cannot blit into samples */
    SAMPLES_BLITTED_BY_AUX,
    SAMPLES_BLITTED_IN_PLACE,
    SAMPLES_THROUGH_COLOUR, /* stencil-tested draws to one sample at a time, and a resolve */
    /* The same for a window whose colour glReadPixels does not resolve, as on llvmpipe. */
    SAMPLES_THROUGH_COLOUR_TEXTURE,
    SAMPLE_PATH_COUNT
};

/* The application's context must be current, since this may run a self-test. */
bool sample_path_applies(enum sample_path path, struct replay *replay,
                         const struct framebuffer *framebuffer);

/* As read_path_read(), into an image with a slice for each sample. */
bool sample_path_read(enum sample_path path, struct read_job job, struct sp_image *image,
                      struct sp_error *error);

/* In sample_self_test.c. The same by the first path that passes its self-test and can make this
 * read. The application's context must be current. */
bool samples_read(struct read_job job, struct sp_image *image, struct sp_error *error);

/* For window_colour.c, which has saved the colour that this overwrites, and set up for drawing. */
bool samples_read_through_window(const struct read_job *job, const struct sp_painter *painter);

/* Draws each slice of the image to its sample of the bound framebuffer, as sp_stencil_write(). */
void samples_write(const struct sp_painter *painter, const struct sp_image *image);

#endif

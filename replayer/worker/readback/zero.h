/* Zeroes stencil that GL leaves undefined, so that replays can be compared in every pixel. All need
 * a current context outside glBegin and glEnd, and leave its state and errors as they were. */
#ifndef REPLAYER_WORKER_READBACK_ZERO_H
#define REPLAYER_WORKER_READBACK_ZERO_H

#include "worker/readback/readback.h"

/* NULL stands for the whole image. */
struct image_region {
    int x, y, layer, width, height, layers;
};

/* One level of an image: the face that its target names, or else each face and layer. Does nothing
 * to an image with no stencil. */
void zero_image(struct replay *replay, const struct attachment *image,
                const struct image_region *box);

/* `name` is the driver's. */
void zero_framebuffer(struct replay *replay, GLuint name, const struct image_region *box);

/* The current drawable. Also reports where its config falls short of the captured one. */
void zero_new_drawable(struct replay *replay);

#endif

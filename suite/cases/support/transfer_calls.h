/* The texture calls, each in the form and with the number of dimensions that a target takes. */
#ifndef SUITE_CASES_TRANSFER_CALLS_H
#define SUITE_CASES_TRANSFER_CALLS_H

#include "cases/support/image_set.h"

struct texture_call {
    const struct image_set *set;
    enum form form;
    struct region region; /* the calls for a whole image use only its level, size and face */
};

/* A region as GL gives it, with the layers of a 1D array as rows. */
struct box {
    int x, y, z, width, height, depth;
};

struct box box_of(const struct texture_call *call);

/* Whether the call treats client memory as a sequence of images. */
bool has_images(const struct texture_call *call, enum operation operation);

/* The type decides the format. The copies read from (x, y) of the read framebuffer. */
void call_tex_image(struct test *test, const struct texture_call *call, GLenum type,
                    const void *data);
void call_tex_sub_image(struct test *test, const struct texture_call *call, GLenum type,
                        const void *data);
void call_copy_tex_image(struct test *test, const struct texture_call *call, int x, int y);
void call_copy_tex_sub_image(struct test *test, const struct texture_call *call, int x, int y);
void call_get_tex_image(struct test *test, const struct texture_call *call, GLenum type,
                        GLsizei size, void *data);

GLenum format_for_type(GLenum type);

#endif

/* What each version and extension requires of surfaces. To refuse any of that is a failure; all
 * else is optional. Each function that takes `why` fills it unless it returns SP_DONE. */
#ifndef SUITE_SURFACE_REQUIRED_H
#define SUITE_SURFACE_REQUIRED_H

#include "surface/surface.h"

/* Before it is made: whether the driver's limits leave room for the surface's size and samples. */
enum sp_attempt required_check_limits(struct test *test, const struct surface *surface,
                                      struct sp_error *why);

/* Whether a limit has at least the value that the version requires. If not, it fills `why`. */
bool required_limit_is_met(struct test *test, GLenum limit, struct sp_error *why);

/* The most samples that the driver advertises for both images of such a framebuffer object. */
int required_max_samples(struct test *test, struct surface_kind kind);

/* `answer` is the GL error of making a framebuffer object, or its status if that is not complete.
 * Never returns SP_DONE. */
enum sp_attempt required_check_refusal(const struct test *test, const struct surface *surface,
                                       GLenum answer, struct sp_error *why);

/* Once it is made: whether it has the bits and samples that it must. */
enum sp_attempt required_check_buffers(const struct test *test, const struct surface *surface,
                                       struct sp_error *why);

#endif

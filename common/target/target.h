/* A GL library loaded by path, with headless contexts and surfaces. For worker processes only. */
#ifndef SP_TARGET_TARGET_H
#define SP_TARGET_TARGET_H

#include "target/gl.h"
#include "target/spec.h"

#include <jansson.h>

struct sp_target;

/* A requested config. The target uses the nearest that it has, so query GL for the real sizes. */
struct sp_config {
    int alpha_bits, depth_bits, stencil_bits;
    int samples; /* 0 for none */
    /* Asked for where the platform has them. If false, the config may have them all the same. */
    bool accumulation, srgb;
};

#define SP_CONFIG_DEFAULT ((struct sp_config){.alpha_bits = 8, .depth_bits = 24, .stencil_bits = 8})

/* The struct has padding, so memcmp() cannot compare it. */
static inline bool sp_config_equal(struct sp_config first, struct sp_config second)
{
    return first.alpha_bits == second.alpha_bits && first.depth_bits == second.depth_bits &&
           first.stencil_bits == second.stencil_bits && first.samples == second.samples &&
           first.accumulation == second.accumulation && first.srgb == second.srgb;
}

struct sp_context {
    struct sp_gl gl;        /* loaded when the context is first made current */
    struct sp_gl_info info; /* likewise */
    enum sp_api api;
    struct sp_config config; /* as requested */
    /* The lowest acceptable version, and the one that the window system was asked for. */
    int min_version, asked_version;
    bool forward_compatible, no_error;
    bool loaded;
    bool refused; /* see sp_make_current() */
    void *native;
};

/* An off-screen surface that serves as the default framebuffer. */
struct sp_surface {
    int width, height;
    struct sp_config config;  /* as requested */
    struct sp_config offered; /* what the chosen config claims to have; all zeros on OSMesa */
    void *native;
};

struct sp_context_request {
    enum sp_api api;
    int version; /* the minimum, as 10 * major + minor; 0 for any */
    bool forward_compatible;
    /* Where the platform can (EGL_KHR_no_config_context), take surfaces of any config. */
    bool any_config;
    bool no_error; /* KHR_no_error; only where sp_target_claims_no_error() */
    struct sp_config config;
    struct sp_context *share;
};

/* The spec must outlive the target. Its environment is already in force in a worker. */
struct sp_target *sp_target_open(const struct sp_spec *spec, struct sp_error *error);

/* Destroy contexts and surfaces first. Accepts NULL. */
void sp_target_close(struct sp_target *target);

/* On OSMesa, depth and stencil belong to the context: contexts on one surface do not share them. */
enum sp_platform sp_target_platform(const struct sp_target *target);

/* Whether the window system says that it has contexts of that kind, in some version. */
bool sp_target_claims(const struct sp_target *target, enum sp_api api);

/* Whether it can be asked for a context without error checks. Only EGL is asked. */
bool sp_target_claims_no_error(const struct sp_target *target);

/* The caller destroys each result. The destroy functions accept NULL. */
struct sp_context *sp_context_create(struct sp_target *target,
                                     const struct sp_context_request *request,
                                     struct sp_error *error);
void sp_context_destroy(struct sp_target *target, struct sp_context *context);
struct sp_surface *sp_surface_create(struct sp_target *target, enum sp_api api,
                                     const struct sp_config *config, int width, int height,
                                     struct sp_error *error);
void sp_surface_destroy(struct sp_target *target, struct sp_surface *surface);

/* A NULL context releases the current one; NULL surfaces bind none. Fails if the spec does not
 * accept the renderer.
 *
 * Only once a context is current does it show what it is. If that is another kind or a lower
 * version than was asked for, this fails, sets `refused` and leaves no context current. From then
 * on sp_context_create() fails for the same request. */
bool sp_make_current(struct sp_target *target, struct sp_context *context, struct sp_surface *draw,
                     struct sp_surface *read, struct sp_error *error);

/* eglSwapBuffers on the current surface, which leaves a pbuffer as it is. Fails on other platforms.
 */
bool sp_swap_buffers(struct sp_target *target, struct sp_surface *surface, struct sp_error *error);

/* An EGL image of a GL_RENDERBUFFER or a GL_TEXTURE_2D of the context. NULL if there can be none,
 * which the driver may decide for any format. The caller destroys it. */
GLeglImageOES sp_egl_image_create(struct sp_target *target, const struct sp_context *context,
                                  GLenum kind, GLuint name, struct sp_error *error);
void sp_egl_image_destroy(struct sp_target *target, GLeglImageOES image);

/* A context with a surface of its own. */
struct sp_window {
    struct sp_context *context;
    struct sp_surface *surface;
};

/* Makes one and makes it current. SP_API_AUTO means the spec's api, or else the first that works
 * of gl, glcore, gles3 and gles2. Close it whether or not this succeeds. */
bool sp_window_open(struct sp_window *window, struct sp_target *target, enum sp_api api,
                    const struct sp_config *config, int width, int height, struct sp_error *error);
/* The same for one exact request. */
bool sp_window_open_for(struct sp_window *window, struct sp_target *target,
                        const struct sp_context_request *request, int width, int height,
                        struct sp_error *error);
void sp_window_close(struct sp_window *window, struct sp_target *target);

/* The struct sp_identity of a context that has been current, encoded for a pipe or a file. */
json_t *sp_target_identity(const struct sp_target *target, const struct sp_context *context);

#endif

/* The handlers: functions that replay the calls which cannot simply be passed to the driver.
 *
 * To add one, write `void replay_x(struct context *context, struct replay_call *call)` in the file
 * of its subject in worker/calls/handlers, add X(replay_x) below, and give it a row in rules.c. It
 * finds the decoded arguments in `call`, and makes the call with call_invoke() or declines it with
 * call_omit(). Rules name handlers by number, so that `info` can use them without a worker. */
#ifndef REPLAYER_FUNCTIONS_HANDLERS_H
#define REPLAYER_FUNCTIONS_HANDLERS_H

/* clang-format off */
/* Defined in worker/calls. */
#define GL_HANDLERS(X) \
    X(replay_enable) X(replay_begin) X(replay_array_element) X(replay_draw) \
    X(replay_array_pointer) X(replay_array_offset) X(replay_vertex_buffers) X(replay_enable_array) \
    X(replay_scissor) X(replay_bind_framebuffer) X(replay_attach) X(replay_check_framebuffer) \
    X(replay_invalidate_framebuffer) X(replay_invalidate_image) X(replay_swap) \
    X(replay_image_storage) X(replay_texture_view) X(replay_copy_image) X(replay_image_upload) \
    X(replay_buffer_data) X(replay_map_buffer) X(replay_unmap_buffer) X(replay_read_pixels) \
    X(replay_get_into_buffer) X(replay_pixel_store) X(replay_shader_source) \
    X(replay_compile_shader) X(replay_link_program) X(replay_program_binary) \
    X(replay_get_build_status) X(replay_use_program) X(replay_delete_program) \
    X(replay_program_string) X(replay_get_location) X(replay_get_resource_name) \
    X(replay_get_resource) X(replay_get_attribute_location) X(replay_uniform_subroutines) \
    X(replay_query) X(replay_feedback) X(replay_condition) X(replay_render_buffer) \
    X(replay_render_mode) X(replay_client_wait) X(replay_get_sync) X(replay_get_error) \
    X(replay_delete) X(replay_memcpy) X(replay_generate_mipmap) X(replay_accumulate) \
    X(replay_image_target) \
    X(replay_bind_vertex_array)

/* Defined in worker/winsys. */
#define WINSYS_HANDLERS(X) \
    X(winsys_destroy_context) X(winsys_destroy_drawable) X(glx_create_window) X(egl_create_window) \
    X(winsys_bind_texture) X(winsys_delete_context) X(glx_make_current) X(glx_choose_visual) \
    X(glx_choose_config) X(glx_get_attribute) X(glx_get_visual) X(glx_create_context) \
    X(glx_create_pbuffer) X(egl_make_current) X(egl_release_thread) X(egl_choose_config) \
    X(egl_get_attribute) X(egl_bind_api) X(egl_create_context) X(egl_create_pbuffer) X(egl_finish) \
    X(wgl_make_current) X(wgl_choose_format) X(wgl_choose_formats) X(wgl_describe_format) \
    X(wgl_get_attributes) X(wgl_set_format) X(wgl_create_context) X(wgl_share_lists) \
    X(wgl_create_pbuffer) X(wgl_get_pbuffer_device) X(wgl_use_font) X(cgl_set_current) \
    X(cgl_choose_format) X(cgl_describe_format) X(cgl_create_context) X(cgl_set_drawable) \
    X(cgl_set_off_screen) X(cgl_create_pbuffer) X(cgl_texture_from_surface)
/* clang-format on */

#define HANDLER(function) HANDLER_##function
#define HANDLER_ITEM(function) HANDLER(function),
enum handler { NO_HANDLER, GL_HANDLERS(HANDLER_ITEM) WINSYS_HANDLERS(HANDLER_ITEM) HANDLER_COUNT };

#endif

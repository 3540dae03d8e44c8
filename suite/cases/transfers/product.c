/* Every way of moving stencil, for every pair of type, target, level, layer and pixel state (GL 4.6
 * sections 8.4 to 8.6, 8.11.4, 8.21 and 18). Each plan is shared out among cases by type and by
 * kind of pixel transfer state, so that one bug of a driver hides few others. */
#include "cases/support/transfer_run.h"
#include "runtime/services.h"

#include <stdio.h>
#include <stdlib.h>

/* A case's choice is a type, the internal format that a copy makes, a negated enum plan_part, or
 * STATE with some enum pixel_state. With the last, it may take only the types that a driver can use
 * as they are, or only those that it must convert. */
enum { STATE = 1 << 16, UNCONVERTED = 1 << 17, CONVERTED = 1 << 18 };

static enum plan_part part_of(int choice)
{
    return choice < 0 ? (enum plan_part)(-choice) : choice & STATE ? PART_WITH_STATE : PART_PLAIN;
}

static const struct surface_format *image_format(const struct test *test, enum operation operation)
{
    const struct surface_format *format = test->canvas->surface.kind.format;
    switch (test->choices[0]) {
    case GL_DEPTH24_STENCIL8:
        return surface_format_find("d24s8");
    case GL_DEPTH32F_STENCIL8:
        return surface_format_find("d32fs8");
    case GL_STENCIL_INDEX8:
        return surface_format_find("s8");
    default:
        return format->window && operation != READ_PIXELS && operation != DRAW_PIXELS
                   ? surface_format_find("d24s8")
                   : format;
    }
}

static bool is_converted(const struct transfer_scope *scope, GLenum type)
{
    if (scope->operation == DRAW_PIXELS)
        return type != GL_UNSIGNED_BYTE && !is_packed_type(type);
    return type != scope->format->transfer_type;
}

static bool belongs_to_case(const struct transfer_scope *scope, const struct transfer *transfer,
                            int choice)
{
    int state = transfer->on[AXIS_PIXEL_STATE]->value;
    bool converted = is_converted(scope, (GLenum)transfer->on[AXIS_TYPE]->value);
    if (scope->part == PART_WITH_STATE)
        return !(choice & (converted ? UNCONVERTED : CONVERTED)) &&
               (state & STATE_ARITHMETIC ? state & STATE_ARITHMETIC : state) & choice;
    for (const struct choice *type = transfer_axes[AXIS_TYPE]; type->name; type++)
        if (type->value == choice)
            return transfer->on[AXIS_TYPE] == type;
    return true;
}

static size_t run_on_target(struct test *test, struct transfer_run *run,
                            const struct transfer_scope *scope, const struct transfer_plan *plan,
                            const struct choice *target)
{
    struct image_set images = {0}, twin = {0};
    size_t count = 0;
    run->images = &images;
    run->twin = run->operation == COPY_IMAGE_TO ? &twin : NULL;
    for (size_t i = 0; i < plan->count && test_running(test); i++) {
        const struct transfer *transfer = &plan->items[i];
        if (transfer->on[AXIS_TARGET] != target ||
            !belongs_to_case(scope, transfer, test->choices[0]))
            continue;
        if (!count++) {
            snprintf(run->text, sizeof run->text, "of %s, as it was made", target->name);
            test_note(test, "making the images of %s", target->name);
            if (run->twin && layer_count((GLenum)target->value) > 1)
                image_set_open(test, &twin, scope->format, (GLenum)target->value, LEVEL_COUNT, 3);
            if (!image_set_open(test, &images, scope->format, (GLenum)target->value, LEVEL_COUNT,
                                2))
                break;
        }
        run_transfer(test, run, transfer);
    }
    if (!packs_pixels(run->operation))
        check_image_set(test, &images, run->text);
    image_set_free(&images);
    image_set_free(&twin);
    run->images = run->twin = NULL;
    return count;
}

static void run_plan(struct test *test)
{
    enum operation operation = *(const enum operation *)test->data;
    struct transfer_scope scope = {test->info, operation, image_format(test, operation),
                                   part_of(test->choices[0])};
    struct transfer_plan plan = plan_transfers(&scope);
    struct image_set other = {0};
    struct transfer_run run = {operation, .other = &other, .seed = (uint64_t)test->choices[0]};
    struct canvas *first = test->canvas;
    size_t count = 0;
    for (size_t i = 0; i < plan.count && recorder_has_goal(test->recorder, RECORD_FAILURE); i++)
        if (belongs_to_case(&scope, &plan.items[i], test->choices[0]))
            run_simplest_failing(test, &scope, first, &plan.items[i]);
    if (test->recorder && test_running(test)) {
        canvas_select(test, first);
        seed_canvas(test);
    }
    if (!packs_pixels(operation) && !unpacks_pixels(operation))
        image_set_adopt(test, &other, test->canvas, 1);
    for (const struct choice *target = transfer_axes[AXIS_TARGET]; target->name; target++)
        count += run_on_target(test, &run, &scope, &plan, target);
    if (!count)
        test_skip(test, "the context offers no transfer of this kind and format");
    image_set_written(&other);
    check_image_set(test, &other, "of the other framebuffer, after all the transfers");
    image_set_free(&other);
    free(plan.items);
}

static const struct choice pixel_states[] = {{"arithmetic", STATE | STATE_ARITHMETIC},
                                             {"map", STATE | STATE_MAP},
                                             {"depth_scale_and_bias", STATE | STATE_DEPTH},
                                             {"zoom", STATE | STATE_ZOOM},
                                             {0}};
static const struct choice unpack_states[] = {
    {"arithmetic", STATE | STATE_ARITHMETIC | UNCONVERTED},
    {"arithmetic_converted", STATE | STATE_ARITHMETIC | CONVERTED},
    {"map", STATE | STATE_MAP | UNCONVERTED},
    {"map_converted", STATE | STATE_MAP | CONVERTED},
    {"depth_scale_and_bias", STATE | STATE_DEPTH},
    {"zoom", STATE | STATE_ZOOM},
    {0}};
static const struct choice face_by_ext[] = {{"cube_face_by_ext", -PART_FACE_BY_EXT, NEEDS_EXT_DSA},
                                            {0}};
static const struct choice swapped[] = {{"swapped_24_8", -PART_SWAPPED_PACKED, NEEDS_DESKTOP}, {0}};
static const struct choice array_1d[] = {{"1d_array", -PART_1D_ARRAY_CLEAR, NEEDS_DESKTOP}, {0}};
static const struct choice cube_layout[] = {{"cube_skip_images", -PART_CUBE_SKIP_IMAGES}, {0}};
static const struct choice image_layouts[] = {
    {"1d_array_image_height", -PART_1D_ARRAY_IMAGE_HEIGHT},
    {"cube_skip_images", -PART_CUBE_SKIP_IMAGES},
    {0}};
static const struct choice packed_formats[] = {
    {"to_d24s8", GL_DEPTH24_STENCIL8}, {"to_d32fs8", GL_DEPTH32F_STENCIL8}, {0}};
static const struct choice stencil_format[] = {{"to_s8", GL_STENCIL_INDEX8}, {0}};
static const struct choice stencil_alone[] = {{"stencil", GL_UNSIGNED_BYTE}, {0}};
static const struct choice with_depth[] = {{"depth_stencil", GL_UNSIGNED_INT_24_8}, {0}};
static const struct choice bytes[] = {{"unsigned_byte", GL_UNSIGNED_BYTE}, {0}};
static const struct choice fixed_point[] = {{"24_8", GL_UNSIGNED_INT_24_8}, {0}};
static const struct choice floating_point[] = {{"32f_8", GL_FLOAT_32_UNSIGNED_INT_24_8_REV}, {0}};

/* clang-format off */
#define PACKED "d24s8 d32fs8"
#define OBJECTS PACKED " s8"
#define ROW(name, which, kinds, axis, ...)                                                         \
    {"transfer." name, run_plan, &(const enum operation){which}, {axis}, .surfaces = kinds,        \
     .width = 32, .height = 32, __VA_ARGS__}
#define COMPAT .contexts = CONTEXT_COMPAT

/* Into a texture, the type must have the components of the format. */
#define INTO_TEXTURE(name, operation, ...)                                                         \
    ROW(name, operation, PACKED, packed_type_choices, __VA_ARGS__),                                \
    ROW(name ".s8", operation, "s8", index_type_choices, __VA_ARGS__)
#define UPLOAD(name, operation)                                                                    \
    INTO_TEXTURE(name, operation, .needs = NEEDS_BLIT),                                            \
    ROW(name, operation, OBJECTS, unpack_states, COMPAT),                                          \
    ROW(name, operation, "d24s8", face_by_ext, COMPAT),                                            \
    ROW(name, operation, "d24s8", swapped, .needs = NEEDS_BLIT)
#define ANY_TYPES(name, operation, more, ...)                                                      \
    ROW(name, operation, PACKED more, packed_type_choices, __VA_ARGS__),                           \
    ROW(name, operation, OBJECTS more, index_type_choices, __VA_ARGS__)
#define COPY_TO_TEXTURE(name, operation)                                                           \
    ROW(name, operation, PACKED " window", packed_formats, .needs = DESKTOP_OBJECTS),              \
    ROW(name, operation, OBJECTS " window", stencil_format, .needs = DESKTOP_OBJECTS),             \
    ROW(name, operation, "d24s8", face_by_ext, COMPAT)
#define BETWEEN_FRAMEBUFFERS(name, operation, ...)                                                 \
    ROW(name, operation, OBJECTS " window", stencil_alone, __VA_ARGS__),                           \
    ROW(name, operation, PACKED " window", with_depth, __VA_ARGS__)
/* A copy under pixel transfer state has its `rest` of the formats at the exhaustive level. */
#define WITH_STATE(name, operation, rest)                                                          \
    ROW(name ".d24s8", operation, "d24s8", pixel_states, COMPAT, .needs = DESKTOP_OBJECTS),        \
    ROW(name, operation, rest, pixel_states, COMPAT, .needs = DESKTOP_OBJECTS, .exhaustive = true)

#define DESKTOP_OBJECTS {30, 0, "GL_ARB_framebuffer_object"}
#define READS_PACKED .contexts = CONTEXT_ES, .needs = {0, 0, "GL_NV_read_depth_stencil"}
#define SUB_IMAGE_READS {45, 0, "GL_ARB_get_texture_sub_image"}
#define CLEARS {44, 0, "GL_ARB_clear_texture GL_EXT_clear_texture"}
#define IMAGE_COPIES {43, 32, "GL_ARB_copy_image GL_EXT_copy_image GL_OES_copy_image"}

const struct test_case product_cases[] = {
    UPLOAD("tex_image", TEX_IMAGE),
    UPLOAD("tex_sub_image", TEX_SUB_IMAGE),
    ROW("tex_sub_image", TEX_SUB_IMAGE, "d24s8", cube_layout, .needs = NEEDS_BLIT),
    INTO_TEXTURE("clear_tex_image", CLEAR_TEX_IMAGE, .needs = CLEARS),
    ROW("clear_tex_image", CLEAR_TEX_IMAGE, "d24s8 s8", array_1d, .needs = CLEARS),
    ROW("clear_tex_sub_image", CLEAR_TEX_SUB_IMAGE, "d24s8 s8", array_1d, .needs = CLEARS),
    INTO_TEXTURE("clear_tex_sub_image", CLEAR_TEX_SUB_IMAGE, .needs = CLEARS),
    COPY_TO_TEXTURE("copy_tex_image", COPY_TEX_IMAGE),
    WITH_STATE("copy_tex_image", COPY_TEX_IMAGE, "d32fs8 s8 window"),
    COPY_TO_TEXTURE("copy_tex_sub_image", COPY_TEX_SUB_IMAGE),
    WITH_STATE("copy_tex_sub_image", COPY_TEX_SUB_IMAGE, "s8 window"),
    ROW("copy_tex_sub_image.d32fs8", COPY_TEX_SUB_IMAGE, "d32fs8", pixel_states, COMPAT),
    ANY_TYPES("get_tex_image", GET_TEX_IMAGE, "", .needs = DESKTOP_OBJECTS),
    ROW("get_tex_image", GET_TEX_IMAGE, "d24s8", face_by_ext, COMPAT),
    ROW("get_tex_image", GET_TEX_IMAGE, "d24s8", image_layouts, .needs = DESKTOP_OBJECTS),
    ROW("get_texture_sub_image", GET_TEX_SUB_IMAGE, PACKED, packed_type_choices,
        .needs = SUB_IMAGE_READS),
    ROW("get_texture_sub_image", GET_TEX_SUB_IMAGE, "d24s8 s8", index_type_choices,
        .needs = SUB_IMAGE_READS),
    ROW("get_texture_sub_image.d32fs8", GET_TEX_SUB_IMAGE, "d32fs8", index_type_choices,
        .needs = SUB_IMAGE_READS, .exhaustive = true),
    ROW("get_texture_sub_image", GET_TEX_SUB_IMAGE, "d24s8", image_layouts,
        .needs = SUB_IMAGE_READS),
    ROW("copy_image_to", COPY_IMAGE_TO, OBJECTS, NULL, .needs = IMAGE_COPIES),
    ROW("copy_image_from", COPY_IMAGE_FROM, OBJECTS, NULL, .needs = IMAGE_COPIES),
    BETWEEN_FRAMEBUFFERS("blit_to", BLIT_TO, .needs = NEEDS_BLIT),
    BETWEEN_FRAMEBUFFERS("blit_from", BLIT_FROM, .needs = NEEDS_BLIT, .quick = QUICK_FIRST),
    ANY_TYPES("read_pixels", READ_PIXELS, " window", .needs = NEEDS_DESKTOP),
    ROW("read_pixels", READ_PIXELS, OBJECTS " window", pixel_states, COMPAT),
    ROW("read_pixels.es", READ_PIXELS, OBJECTS " window", bytes, .contexts = CONTEXT_ES,
        .needs = {0, 0, "GL_NV_read_stencil"}),
    ROW("read_pixels.es.d24s8", READ_PIXELS, "d24s8", fixed_point, READS_PACKED),
    ROW("read_pixels.es.d32fs8", READ_PIXELS, "d32fs8", floating_point, READS_PACKED),
    ANY_TYPES("draw_pixels", DRAW_PIXELS, " window", COMPAT),
    ROW("draw_pixels", DRAW_PIXELS, "d24s8 s8 window", unpack_states, COMPAT),
    ROW("draw_pixels.d32fs8", DRAW_PIXELS, "d32fs8", unpack_states, COMPAT, .exhaustive = true),
    ROW("draw_pixels", DRAW_PIXELS, "d24s8", swapped, COMPAT),
    BETWEEN_FRAMEBUFFERS("copy_pixels_to", COPY_PIXELS_TO, COMPAT, .needs = DESKTOP_OBJECTS),
    WITH_STATE("copy_pixels_to", COPY_PIXELS_TO, "d32fs8 window"),
    ROW("copy_pixels_to.s8", COPY_PIXELS_TO, "s8", pixel_states, COMPAT, .needs = DESKTOP_OBJECTS),
    BETWEEN_FRAMEBUFFERS("copy_pixels_from", COPY_PIXELS_FROM, COMPAT, .needs = DESKTOP_OBJECTS),
    WITH_STATE("copy_pixels_from", COPY_PIXELS_FROM, "d32fs8 s8 window"),
    {0},
};
/* clang-format on */

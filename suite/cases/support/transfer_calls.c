#include "cases/support/transfer_calls.h"

/* The unit that the calls of FORM_MULTI_TEX name, which is not the active one. */
#define UNIT GL_TEXTURE1

GLenum format_for_type(GLenum type)
{
    return is_packed_type(type) ? GL_DEPTH_STENCIL : GL_STENCIL_INDEX;
}

struct box box_of(const struct texture_call *call)
{
    struct region region = call->region;
    struct rect rect = region.rect;
    if (call->set->target == GL_TEXTURE_1D_ARRAY)
        return (struct box){rect.x, region.layer, 0, rect.width, region.layers, 1};
    return (struct box){rect.x, rect.y, region.layer, rect.width, rect.height, region.layers};
}

static int dimensions(const struct texture_call *call)
{
    GLenum target = call->set->target;
    if (target == GL_TEXTURE_2D_ARRAY || target == GL_TEXTURE_CUBE_MAP_ARRAY ||
        (target == GL_TEXTURE_CUBE_MAP && call->form == FORM_NAMED))
        return 3;
    return target == GL_TEXTURE_1D ? 1 : 2;
}

bool has_images(const struct texture_call *call, enum operation operation)
{
    if (operation == READ_PIXELS || operation == DRAW_PIXELS)
        return false;
    return dimensions(call) == 3 ||
           (operation == GET_TEX_SUB_IMAGE && call->set->target == GL_TEXTURE_CUBE_MAP);
}

/* Binds the texture only where the call is to find it, and returns the target that it takes. */
static GLenum prepare(struct test *test, const struct texture_call *call)
{
    const struct sp_gl *gl = test->gl;
    const struct image_set *set = call->set;
    bool bound = call->form == FORM_BOUND || call->form >= FORM_BOUNDED;
    if (call->form == FORM_MULTI_TEX) {
        gl->ActiveTexture(UNIT);
        gl->BindTexture(set->target, set->object);
        gl->ActiveTexture(GL_TEXTURE0);
    }
    gl->BindTexture(set->target, bound ? set->object : 0);
    return set->target == GL_TEXTURE_CUBE_MAP ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + call->region.layer
                                              : set->target;
}

/* The first makes a call in a form that has a target, and the second in any form. */
#define WITH_TARGET(verb, noun, ...)                                                               \
    (call->form == FORM_NAMED_EXT                                                                  \
         ? test->gl->verb##Texture##noun##EXT(call->set->object, target, level, __VA_ARGS__)       \
     : call->form == FORM_MULTI_TEX                                                                \
         ? test->gl->verb##MultiTex##noun##EXT(UNIT, target, level, __VA_ARGS__)                   \
         : test->gl->verb##Tex##noun(target, level, __VA_ARGS__))
#define IN_ANY_FORM(verb, noun, ...)                                                               \
    (call->form == FORM_NAMED                                                                      \
         ? test->gl->verb##Texture##noun(call->set->object, level, __VA_ARGS__)                    \
         : WITH_TARGET(verb, noun, __VA_ARGS__))

void call_tex_image(struct test *test, const struct texture_call *call, GLenum type,
                    const void *data)
{
    GLenum target = prepare(test, call), format = format_for_type(type);
    GLint level = call->region.level, internal = (GLint)call->set->format->internal_format;
    struct box box = box_of(call);
    if (dimensions(call) == 1)
        WITH_TARGET(, Image1D, internal, box.width, 0, format, type, data);
    else if (dimensions(call) == 2)
        WITH_TARGET(, Image2D, internal, box.width, box.height, 0, format, type, data);
    else
        WITH_TARGET(, Image3D, internal, box.width, box.height, box.depth, 0, format, type, data);
}

void call_tex_sub_image(struct test *test, const struct texture_call *call, GLenum type,
                        const void *data)
{
    GLenum target = prepare(test, call), format = format_for_type(type);
    GLint level = call->region.level;
    struct box box = box_of(call);
    if (dimensions(call) == 1)
        IN_ANY_FORM(, SubImage1D, box.x, box.width, format, type, data);
    else if (dimensions(call) == 2)
        IN_ANY_FORM(, SubImage2D, box.x, box.y, box.width, box.height, format, type, data);
    else
        IN_ANY_FORM(, SubImage3D, box.x, box.y, box.z, box.width, box.height, box.depth, format,
                    type, data);
}

void call_copy_tex_image(struct test *test, const struct texture_call *call, int x, int y)
{
    GLenum target = prepare(test, call), internal = call->set->format->internal_format;
    GLint level = call->region.level;
    struct box box = box_of(call);
    if (dimensions(call) == 1)
        WITH_TARGET(Copy, Image1D, internal, x, y, box.width, 0);
    else
        WITH_TARGET(Copy, Image2D, internal, x, y, box.width, box.height, 0);
}

void call_copy_tex_sub_image(struct test *test, const struct texture_call *call, int x, int y)
{
    GLenum target = prepare(test, call);
    GLint level = call->region.level;
    struct box box = box_of(call);
    if (dimensions(call) == 1)
        IN_ANY_FORM(Copy, SubImage1D, box.x, x, y, box.width);
    else if (dimensions(call) == 2)
        IN_ANY_FORM(Copy, SubImage2D, box.x, box.y, x, y, box.width, box.height);
    else
        IN_ANY_FORM(Copy, SubImage3D, box.x, box.y, box.z, x, y, box.width, box.height);
}

void call_get_tex_image(struct test *test, const struct texture_call *call, GLenum type,
                        GLsizei size, void *data)
{
    GLenum target = prepare(test, call), format = format_for_type(type);
    GLint level = call->region.level;
    if (call->form == FORM_NAMED)
        test->gl->GetTextureImage(call->set->object, level, format, type, size, data);
    else if (call->form >= FORM_BOUNDED)
        (call->form == FORM_BOUNDED ? test->gl->GetnTexImage : test->gl->GetnTexImageARB)(
            target, level, format, type, size, data);
    else
        WITH_TARGET(Get, Image, format, type, data);
}

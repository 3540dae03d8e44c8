/* The state of the pixel transfer operations on stencil indices: each call that sets it, its
 * queries and its errors (GL 4.6 compatibility profile, sections 8.4.3 and 21.6). */
#include "cases/support/pixels.h"
#include "runtime/services.h"

enum { MAP_SIZE = 8 };

static void check_integer(struct test *test, GLenum name, GLint expected, const char *what)
{
    GLint value = -77;
    test->gl->GetIntegerv(name, &value);
    check_equal(test, value, expected, "%s", what);
}

static GLuint entry(const struct test *test, int index)
{
    return (GLuint)(index * 37 + 11) & test->canvas->max & 0xff;
}

static void load_map(struct test *test, GLsizei size)
{
    GLuint words[MAP_SIZE];
    GLushort shorts[MAP_SIZE];
    GLfloat reals[MAP_SIZE];
    for (int i = 0; i < MAP_SIZE; i++) {
        words[i] = entry(test, i);
        shorts[i] = (GLushort)words[i];
        reals[i] = (GLfloat)words[i];
    }
    if (test->choices[0] == GL_UNSIGNED_INT)
        test->gl->PixelMapuiv(GL_PIXEL_MAP_S_TO_S, size, words);
    else if (test->choices[0] == GL_UNSIGNED_SHORT)
        test->gl->PixelMapusv(GL_PIXEL_MAP_S_TO_S, size, shorts);
    else
        test->gl->PixelMapfv(GL_PIXEL_MAP_S_TO_S, size, reals);
}

static void read_through_map(struct test *test)
{
    GLubyte indices[32];
    load_map(test, MAP_SIZE);
    load_map(test, MAP_SIZE - 1);
    check_error(test, GL_INVALID_VALUE, "a stencil map whose size is no power of two");
    check_integer(test, GL_PIXEL_MAP_S_TO_S_SIZE, MAP_SIZE, "GL_PIXEL_MAP_S_TO_S_SIZE");
    test->gl->PixelTransferi(GL_MAP_STENCIL, GL_TRUE);
    test->gl->ReadPixels(0, 0, 32, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, indices);
    for (int x = 0; x < 32; x++)
        check_equal(test, indices[x],
                    entry(test, canvas_sample(test->canvas, x, 0, 0)->stencil % MAP_SIZE),
                    "the mapped index read from (%d, 0)", x);
}

/* The first round reads into client memory, and the second into a pixel buffer. */
static void query_map(struct test *test)
{
    GLenum type = (GLenum)test->choices[0];
    load_map(test, MAP_SIZE);
    for (int buffered = 0; buffered < 2; buffered++) {
        struct pixels map = {.type = type, MAP_SIZE, 1};
        pixels_allocate(&map);
        void *data = buffered ? pixels_bind_buffer(test, &map, GL_PIXEL_PACK_BUFFER, 0) : map.bytes;
        recorder_image_size(test->recorder, map.size);
        if (type == GL_UNSIGNED_INT)
            test->gl->GetPixelMapuiv(GL_PIXEL_MAP_S_TO_S, data);
        else if (type == GL_UNSIGNED_SHORT)
            test->gl->GetPixelMapusv(GL_PIXEL_MAP_S_TO_S, data);
        else
            test->gl->GetPixelMapfv(GL_PIXEL_MAP_S_TO_S, data);
        if (buffered)
            pixels_fetch_buffer(test, &map, 0);
        for (int i = 0; i < MAP_SIZE; i++) {
            int64_t actual = (int64_t)pixels_get(&map, i, 0, NULL);
            if (actual != entry(test, i))
                record_right_index(test, &map, i, 0, entry(test, i));
            check_equal(test, actual, entry(test, i), "entry %d of GL_PIXEL_MAP_S_TO_S", i);
        }
        check_padding(test, &map);
        pixels_free(&map);
    }
}

static void check_state_is(struct test *test, GLint map, GLint shift, GLint offset)
{
    check_integer(test, GL_MAP_STENCIL, map, "GL_MAP_STENCIL");
    check_integer(test, GL_INDEX_SHIFT, shift, "GL_INDEX_SHIFT");
    check_integer(test, GL_INDEX_OFFSET, offset, "GL_INDEX_OFFSET");
}

static void query_state(struct test *test)
{
    const struct sp_gl *gl = test->gl;
    check_state_is(test, GL_FALSE, 0, 0);
    gl->PixelTransferi(GL_MAP_STENCIL, GL_TRUE);
    gl->PixelTransferi(GL_INDEX_SHIFT, -2);
    gl->PixelTransferi(GL_INDEX_OFFSET, 9);
    check_state_is(test, GL_TRUE, -2, 9);
    gl->PushAttrib(GL_PIXEL_MODE_BIT);
    gl->PixelTransferf(GL_MAP_STENCIL, 0);
    gl->PixelTransferf(GL_INDEX_SHIFT, 1);
    gl->PixelTransferf(GL_INDEX_OFFSET, -4);
    check_state_is(test, GL_FALSE, 1, -4);
    gl->PopAttrib();
    test_note(test, "after glPopAttrib");
    check_state_is(test, GL_TRUE, -2, 9);
}

static const struct choice map_types[] = {{"unsigned_int", GL_UNSIGNED_INT},
                                          {"unsigned_short", GL_UNSIGNED_SHORT},
                                          {"float", GL_FLOAT},
                                          {0}};

const struct test_case pixel_maps_cases[] = {
    {"transfer.map", read_through_map, .axes = {map_types}, .contexts = CONTEXT_COMPAT},
    {"query.stencil_map", query_map, .axes = {map_types}, .needs = NEEDS_PIXEL_BUFFERS,
     .contexts = CONTEXT_COMPAT},
    {"query.pixel_transfer", query_state, .contexts = CONTEXT_COMPAT},
    {0},
};

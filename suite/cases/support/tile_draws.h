/* Draws whose vertices are all loaded beforehand, so that each is one GL call. A case that depends
 * on which calls follow one another needs that. The canvas is a row of tiles, and each draw covers
 * one: counter-clockwise in its left half, and clockwise in its right. */
#ifndef SUITE_CASES_TILE_DRAWS_H
#define SUITE_CASES_TILE_DRAWS_H

#include "cases/support/scene.h"

enum { TILE_VERTICES = 12, MAX_TILES = 64 };

struct tile_draws {
    int width; /* of a tile */
    int count;
    float vertices[MAX_TILES * TILE_VERTICES][3]; /* GL may read them until the last draw */
};

/* Loads the vertices of every tile that the selected canvas has room for. Checking or seeding the
 * canvas replaces them. */
void tiles_load(struct test *test, struct tile_draws *tiles, int width);

struct rect tiles_rect(const struct tile_draws *tiles, int tile);
struct rect tiles_half(const struct tile_draws *tiles, int tile, enum winding winding);

void tiles_expect(struct test *test, const struct tile_draws *tiles, int tile);

/* glDrawArrays, then tiles_expect(). */
void tiles_draw(struct test *test, const struct tile_draws *tiles, int tile);

/* Makes and binds a buffer object, which the harness deletes. */
GLuint make_buffer_with(struct test *test, GLenum target, const void *data, size_t size);

/* Binds a program that draws in white and has the position as its transform feedback output, and a
 * buffer that has room for the vertices of so many tiles. */
void use_position_capture(struct test *test, int tiles);

/* Skips the case unless the context has the function or an alias. Returns test_running(). */
bool require_function(struct test *test, enum sp_gl_function function);

#endif

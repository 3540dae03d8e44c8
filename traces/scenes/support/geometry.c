#include "scene.h"

#include <math.h>

static const float pi = 3.14159265F;

struct matrix multiply(struct matrix left, struct matrix right)
{
    struct matrix product = {{0}};
    for (int i = 0; i < 16; i++) {
        for (int k = 0; k < 4; k++)
            product.at[i] += left.at[k * 4 + i % 4] * right.at[i / 4 * 4 + k];
    }
    return product;
}

struct matrix place(struct vector position, float angle, struct vector scale)
{
    float c = cosf(angle), s = sinf(angle);
    return (struct matrix){{c * scale.x, 0, -s * scale.x, 0, 0, scale.y, 0, 0, s * scale.z, 0,
                            c * scale.z, 0, position.x, position.y, position.z, 1}};
}

struct matrix camera(void)
{
    const float near = 1, far = 40, zoom = 2.2F, c = cosf(0.5F), s = sinf(0.5F);
    struct matrix projection = {{[0] = zoom * HEIGHT / WIDTH,
                                 [5] = zoom,
                                 [10] = (far + near) / (near - far),
                                 [11] = -1,
                                 [14] = 2 * far * near / (near - far)}};
    return multiply(projection,
                    (struct matrix){{1, 0, 0, 0, 0, c, s, 0, 0, -s, c, 0, 0, 0, -6, 1}});
}

static void add_triangle(struct mesh *mesh, struct vector a, struct vector b, struct vector c)
{
    mesh->vertices[mesh->count++] = a;
    mesh->vertices[mesh->count++] = b;
    mesh->vertices[mesh->count++] = c;
}

void add_quad(struct mesh *mesh, struct vector a, struct vector b, struct vector c, struct vector d)
{
    add_triangle(mesh, a, b, c);
    add_triangle(mesh, a, c, d);
}

static struct vector corner(int index)
{
    return (struct vector){index & 1 ? 1 : -1, index & 2 ? 1 : -1, index & 4 ? 1 : -1};
}

void make_box(struct mesh *mesh)
{
    static const int sides[6][4] = {{4, 5, 7, 6}, {1, 0, 2, 3}, {5, 1, 3, 7},
                                    {0, 4, 6, 2}, {6, 7, 3, 2}, {0, 1, 5, 4}};
    mesh->count = 0;
    for (int i = 0; i < 6; i++)
        add_quad(mesh, corner(sides[i][0]), corner(sides[i][1]), corner(sides[i][2]),
                 corner(sides[i][3]));
}

enum { RINGS = 8, SEGMENTS = 12 };

static struct vector on_sphere(int ring, int segment)
{
    float latitude = pi * (float)ring / RINGS;
    float longitude = 2 * pi * (float)(segment % SEGMENTS) / SEGMENTS;
    float radius = ring % RINGS ? sinf(latitude) : 0;
    return (struct vector){radius * sinf(longitude), -cosf(latitude), radius * cosf(longitude)};
}

void make_sphere(struct mesh *mesh)
{
    mesh->count = 0;
    for (int ring = 0; ring < RINGS; ring++) {
        for (int i = 0; i < SEGMENTS; i++)
            add_quad(mesh, on_sphere(ring, i), on_sphere(ring, i + 1), on_sphere(ring + 1, i + 1),
                     on_sphere(ring + 1, i));
    }
}

void make_square(struct mesh *mesh)
{
    mesh->count = 0;
    add_quad(mesh, (struct vector){-1, 0, 1}, (struct vector){1, 0, 1}, (struct vector){1, 0, -1},
             (struct vector){-1, 0, -1});
}

static struct vector on_circle(int point, int points)
{
    float angle = 2 * pi * (float)(point % points) / (float)points;
    return (struct vector){-sinf(angle), cosf(angle), 0};
}

void make_star(struct mesh *mesh, int points, int step)
{
    mesh->count = 0;
    for (int i = 1; i + 1 < points; i++)
        add_triangle(mesh, on_circle(0, points), on_circle(i * step, points),
                     on_circle((i + 1) * step, points));
}

void draw_immediate(const struct mesh *mesh, struct vector colour)
{
    glBegin(GL_TRIANGLES);
    for (const struct vector *at = mesh->vertices; at < mesh->vertices + mesh->count; at++) {
        float light = 0.75F + 0.25F * at->y;
        glColor3f(colour.x * light, colour.y * light, colour.z * light);
        glVertex3f(at->x, at->y, at->z);
    }
    glEnd();
}

/* Which differences rasterisation can explain. */
#include "base/error.h"
#include "check_main.h"
#include "parent/diff/edges.h"

enum { SIDE = 24, PIXELS = SIDE * SIDE };

struct rectangle {
    int left, bottom, right, top;
};

#define SQUARE                                                                                     \
    {                                                                                              \
        4, 4, 16, 16                                                                               \
    }

/* Each side draws its rectangles with INCR. */
static const struct {
    const char *what;
    struct rectangle drawn[2][2];
    struct rectangle ties[2];
    bool explained;
} calls[] = {
    {"an edge moves by a pixel", {{SQUARE}, {{4, 4, 17, 16}}}, .explained = true},
    {"a line moves by a pixel", {{{2, 5, 22, 6}}, {{2, 6, 22, 7}}}, .explained = true},
    {"a sliver hits a few pixels", {{SQUARE, {20, 2, 21, 22}}, {SQUARE}}, .explained = true},
    {"a sliver is all that is drawn", {{{3, 3, 6, 4}}, {{0}}}, .explained = true},
    {"a tie goes either way", {{SQUARE}, {{0}}}, {SQUARE, SQUARE}, true},
    {"an edge moves by two pixels", {{SQUARE}, {{4, 4, 18, 16}}}, .explained = false},
    {"a rectangle is missing", {{SQUARE}, {{0}}}, .explained = false},
    {"two by two are missing", {{SQUARE, {20, 20, 22, 22}}, {SQUARE}}, .explained = false},
    {"a line is missing", {{{2, 5, 22, 6}}, {{0}}}, .explained = false},
    {"a rectangle is drawn twice", {{SQUARE, SQUARE}, {SQUARE}}, .explained = false},
    {"only one side has fragments in a tie", {{SQUARE}, {{0}}}, {SQUARE}, false},
};

static uint64_t increment(uint8_t *pixels, struct rectangle box)
{
    for (int y = box.bottom; y < box.top; y++) {
        for (int x = box.left; x < box.right; x++)
            pixels[y * SIDE + x]++;
    }
    return (uint64_t)(box.right - box.left) * (uint64_t)(box.top - box.bottom);
}

START_TEST(only_edges_slivers_and_ties_are_explained)
{
    uint8_t pixels[2][PIXELS] = {{0}}, ties[2][PIXELS] = {{0}};
    struct sp_image images[2], ambiguous[2];
    struct drawn_image sides[2];
    for (int side = 0; side < 2; side++) {
        images[side] = (struct sp_image){SIDE, SIDE, 8, pixels[side], .capacity = PIXELS};
        ambiguous[side] = (struct sp_image){SIDE, SIDE, 8, ties[side], .capacity = PIXELS};
        increment(ties[side], calls[_i].ties[side]);
        sides[side] = (struct drawn_image){&images[side], &ambiguous[side],
                                           increment(pixels[side], calls[_i].drawn[side][0]) +
                                               increment(pixels[side], calls[_i].drawn[side][1])};
    }
    for (int first = 0; first < 2; first++) {
        struct sp_image marks = {0};
        const struct drawn_image ordered[] = {sides[first], sides[!first]};
        struct differences found = classify_differences(ordered, &marks);
        ck_assert_msg(found.any_new && found.explained == calls[_i].explained, "%s",
                      calls[_i].what);
        ck_assert_int_ne(pixels[0][found.first], pixels[1][found.first]);
        /* A later call that changes nothing answers for none of it. */
        struct differences again = classify_differences(ordered, &marks);
        ck_assert(!again.any_new && again.explained && again.pixels == found.pixels);
        sp_image_free(&marks);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("edges");
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, only_edges_slivers_and_ties_are_explained, 0, SP_COUNT(calls));
    suite_add_tcase(suite, tests);
    return suite;
}

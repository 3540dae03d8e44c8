#include "sweep/sweep.h"

#include "base/text.h"
#include "runtime/services.h"
#include "sweep/atlas.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* What an entry's choices hold. */
enum { FAMILY, INDEX, MAX_PAIRS };

struct sweep {
    struct test *test;
    struct plan plan;
    const struct tile_start *start;
    struct atlas *atlas;
    struct coverage_counter *counter;

    bool state_wrong; /* in a tile of the pair that is being checked */
};

/* The next draw of a plan. */
struct cursor {
    size_t pair;
    int ref;
};

static void advance(const struct plan *plan, struct cursor *cursor)
{
    if (++cursor->ref == plan_ref_count(plan, &plan->pairs[cursor->pair]))
        *cursor = (struct cursor){cursor->pair + 1, 0};
}

static void set_state(const struct sweep *sweep, struct cursor cursor, bool whole)
{
    const struct sp_gl *gl = sweep->test->gl;
    const struct plan *plan = &sweep->plan;
    for (int face = 0; face < (plan->one_sided ? 1 : FACES); face++) {
        struct sref_face state = plan_face(plan, &plan->pairs[cursor.pair], face, cursor.ref);
        GLenum name = plan->one_sided ? GL_FRONT_AND_BACK : face ? GL_BACK : GL_FRONT;
        if (whole)
            set_stencil_face(gl, name, &state);
        else if (plan->one_sided)
            gl->StencilFunc(sref_func_to_gl(state.func), state.ref, state.value_mask);
        else
            gl->StencilFuncSeparate(name, sref_func_to_gl(state.func), state.ref, state.value_mask);
    }
}

static void note_wrong_tile(struct sweep *sweep, struct cursor cursor, int face,
                            const struct tile *actual)
{
    const struct plan *plan = &sweep->plan;
    struct point point = {.bits = sweep->start->bits,
                          .face = face,
                          .one_sided = plan->one_sided,
                          .depth_test = plan->depth_test};
    snprintf(point.surface, sizeof point.surface, "%s", sweep->atlas->surface.name);
    for (int i = 0; i < FACES; i++)
        point.faces[i] = plan_face(plan, &plan->pairs[cursor.pair], i, cursor.ref);
    signatures_add_tile(&test_details(sweep->test)->signatures, &point, sweep->start, actual,
                        counter_coverage(sweep->counter)->wrong[point.faces[face].func]);
}

static void check_cell(struct sweep *sweep, struct cursor cursor, size_t cell)
{
    const struct pair *pair = &sweep->plan.pairs[cursor.pair];
    struct tile expected;
    for (int face = 0; face < FACES; face++) {
        struct sref_face state = plan_face(&sweep->plan, pair, face, cursor.ref);
        tile_expect(sweep->start, &state, &expected);
        const struct tile *actual = atlas_tile(sweep->atlas, cell, face);
        if (!tile_equal(sweep->start, &expected, actual)) {
            note_wrong_tile(sweep, cursor, face, actual);
            sweep->state_wrong = true;
        }
        counter_add(sweep->counter, pair, face, &state, &expected);
    }
    if (cursor.ref + 1 < plan_ref_count(&sweep->plan, pair))
        return;
    sp_ledger_close(test_ledger(sweep->test), SP_ITEM_SWEEP_STATE,
                    sweep->state_wrong ? SP_WRONG : SP_AGREED, 1);
    sweep->state_wrong = false;
}

/* Draws until the atlas is full, reads it back once, and checks each tile. */
static bool run_batch(struct sweep *sweep, struct cursor *cursor)
{
    struct cursor drawing = *cursor;
    size_t cells = 0;
    atlas_begin(sweep->atlas);
    for (; cells < sweep->atlas->cells && drawing.pair < sweep->plan.count; cells++) {
        set_state(sweep, drawing, !cells || !drawing.ref);
        atlas_draw(sweep->atlas, cells);
        advance(&sweep->plan, &drawing);
    }
    atlas_read(sweep->atlas);
    if (!test_expect_no_error(sweep->test))
        return false;
    for (size_t cell = 0; cell < cells; cell++) {
        check_cell(sweep, *cursor, cell);
        advance(&sweep->plan, cursor);
    }
    return cursor->pair < sweep->plan.count;
}

static void conclude(struct sweep *sweep)
{
    struct case_details *details = test_details(sweep->test);
    details->sweep =
        (struct sweep_details){true, sweep->plan.request.family, .bits = sweep->start->bits,
                               .coverage = *counter_coverage(sweep->counter)};
    memcpy(details->sweep.surface, sweep->atlas->surface.name, SURFACE_NAME_SIZE);
    /* A case that ended for another reason reports only that reason. */
    if (!test_running(sweep->test))
        details->signatures.count = 0;
    if (!details->signatures.count)
        return;
    const struct signature *first = &details->signatures.items[0];
    char *title = signature_title(first, NULL), *example = point_text(&first->example);
    test_fail(sweep->test, "%s (%" PRIu64 " wrong pixels)\n%s", title, first->pixels, example);
    free(title);
    free(example);
}

/* A wrong pixel has a point to reproduce it. For a crash, a hang or an error, this draws with each
 * state alone, and keeps only the latest in the call log. */
static void isolate_state(struct test *test, struct plan_request request)
{
    const struct sp_gl *gl = test->gl;
    struct sweep sweep = {.test = test};
    if (!canvas_create(test, test->surface_kind, 8, 8, false))
        return;
    request.bits = test->canvas->bits;
    plan_make(&sweep.plan, request);
    gl->Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    (sweep.plan.depth_test ? gl->Enable : gl->Disable)(GL_DEPTH_TEST);
    gl->DepthMask(GL_FALSE);
    gl->Enable(GL_STENCIL_TEST);
    struct call_log_mark mark = recorder_mark(test->recorder);
    for (size_t pair = 0; pair < sweep.plan.count && test_expect_no_error(test); pair++) {
        recorder_rewind(test->recorder, mark);
        set_state(&sweep, (struct cursor){pair, 0}, true);
        paint_rect(test, test->canvas->left, COUNTER_CLOCKWISE);
        paint_rect(test, test->canvas->right, CLOCKWISE);
        gl->Finish();
    }
    if (test_expect_no_error(test))
        test_skip(test, "no stencil state fails when it is drawn by itself");
    plan_free(&sweep.plan);
}

/* Before the driver is known, the plan is that for 8 bits and GL 2.0. */
static size_t planned_states(const int *choices)
{
    struct plan plan;
    plan_make(&plan, (struct plan_request){(enum sweep_family)choices[FAMILY], choices[INDEX], 8,
                                           SREF_FEATURE_WRAP | SREF_FEATURE_SEPARATE});
    size_t count = plan.count;
    plan_free(&plan);
    return count;
}

/* Another bit depth, or an older version, has another number of states. */
static void open_states_of(const struct plan *plan, struct sp_ledger *ledger)
{
    uint64_t opened = sp_ledger_opened(ledger, SP_ITEM_SWEEP_STATE);
    if (plan->count > opened)
        sp_ledger_open(ledger, SP_ITEM_SWEEP_STATE, plan->count - opened);
    else
        sp_ledger_close(ledger, SP_ITEM_SWEEP_STATE, SP_NOT_CLAIMED, opened - plan->count);
}

static void run_sweep(struct test *test)
{
    struct sweep sweep = {.test = test};
    struct cursor cursor = {0};
    size_t max_pairs = (size_t)test->choices[MAX_PAIRS];
    struct plan_request request = {(enum sweep_family)test->choices[FAMILY], test->choices[INDEX],
                                   .features = test->shadow.stencil.features};
    if (test->recorder) {
        isolate_state(test, request);
        return;
    }
    sweep.atlas = atlas_for_case(test, request, &sweep.plan);
    if (sweep.atlas) {
        open_states_of(&sweep.plan, test_ledger(test));
        if (max_pairs && sweep.plan.count > max_pairs)
            sweep.plan.count = max_pairs;
        sweep.start = sweep.atlas->start;
        sweep.counter = counter_create(&sweep.plan, sweep.start);
        while (run_batch(&sweep, &cursor))
            continue;
        conclude(&sweep);
        counter_free(sweep.counter);
    }
    plan_free(&sweep.plan);
}

static const struct test_case sweep_row = {
    .name = "sweep", .run = run_sweep, .planned_states = planned_states};

void sweep_entry_shorten(struct case_entry *entry, int pairs)
{
    entry->choices[MAX_PAIRS] = pairs;
}

/* `states` is the cost, in simple states. */
static struct case_entry *add(struct catalog *catalog, enum sweep_family family, int index,
                              const char *tail, enum level level, double states)
{
    struct case_entry *entry = catalog_add(catalog, &sweep_row, "sweep");
    sp_text_append(&entry->name, ".%s%s%s", family_name(family), *tail ? "." : "", tail);
    for (char *letter = entry->name; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    entry->choices[FAMILY] = (int)family;
    entry->choices[INDEX] = index;
    entry->no_canvas = true;
    entry->level = level;
    entry->cost = states * STATE_SECONDS;
    return entry;
}

static void add_surfaces(struct catalog *catalog)
{
    static const char quick[] = "window s8 d32fs8_texture d24s8_msaa";
    unsigned previous = 0;
    for (const char *const *name = stencil_surface_names; *name; name++) {
        unsigned group = catalog_group(catalog, 0, *name);
        struct case_entry *entry =
            add(catalog, FAMILY_SURFACE, 0, *name,
                sp_text_has_word(quick, *name) ? LEVEL_QUICK : LEVEL_FULL,
                (group == previous ? 4 : 40) * (strstr(*name, "_msaa") ? 3 : 1));
        snprintf(entry->surface, sizeof entry->surface, "%s", *name);
        previous = entry->group = group;
    }
}

static void add_context(struct catalog *catalog, enum context_kind context)
{
    struct case_entry *entry =
        add(catalog, FAMILY_CONTEXT, 0, context_kind_name(context), LEVEL_FULL, 45);
    entry->context = context;
    entry->group = catalog_group(catalog, context, "");
}

static void add_masks(struct catalog *catalog, enum sweep_family family, enum level level,
                      double states)
{
    for (int low = 0; low < MASK_PAIRS; low++) {
        char tail[32];
        bool quick = family == FAMILY_TWO_SIDED && (low == 0x00 || low == 0x0f);
        snprintf(tail, sizeof tail, "mask_%02x_%02x", low, 0xff - low);
        add(catalog, family, low, tail, quick ? LEVEL_QUICK : level, states);
    }
}

void sweep_add_cases(struct catalog *catalog)
{
    catalog->tables++;
    add(catalog, FAMILY_SAMPLE, 0, "", LEVEL_QUICK, 75)->group = catalog_group(catalog, 0, "");
    add(catalog, FAMILY_SAMPLE_ONE_SIDED, 0, "", LEVEL_QUICK, 60);
    add_context(catalog, CONTEXT_CORE);
    add_context(catalog, CONTEXT_ES);
    add_surfaces(catalog);
    add_masks(catalog, FAMILY_TWO_SIDED, LEVEL_FULL, 22);
    add_masks(catalog, FAMILY_ONE_SIDED, LEVEL_FULL, 13);
    for (int index = 0; index < SREF_FUNC_COUNT * TRIPLES; index++) {
        struct sref_face state;
        char tail[64];
        triple_set(&state, index % TRIPLES);
        snprintf(tail, sizeof tail, "%s.%s.%s.%s",
                 sref_func_name((enum sref_func)(index / TRIPLES)), sref_op_name(state.ops[0]),
                 sref_op_name(state.ops[1]), sref_op_name(state.ops[2]));
        add(catalog, FAMILY_CROSS, index, tail, LEVEL_EXHAUSTIVE, 430);
    }
    add_masks(catalog, FAMILY_WIDE, LEVEL_EXHAUSTIVE, 1);
}

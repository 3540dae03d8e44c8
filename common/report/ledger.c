#include "report/ledger.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdio.h>

static const struct {
    const char *key, *words;
} items[SP_ITEM_COUNT] = {
    [SP_ITEM_RESULT] = {"results", "results"},
    [SP_ITEM_CHECK] = {"checks", "comparisons in cases"},
    [SP_ITEM_SWEEP_STATE] = {"sweep_states", "sweep states"},
    [SP_ITEM_REPLAY] = {"replays", "replays"},
    [SP_ITEM_DRAW] = {"draws", "draws that can write stencil"},
    [SP_ITEM_TRANSFER] = {"transfers", "clears and transfers"},
    [SP_ITEM_TESTED_DRAW] = {"tested_draws", "draws whose fragments must pass or fail"},
    [SP_ITEM_OTHER_CALL] = {"other_calls", "calls that must leave stencil alone"},
    [SP_ITEM_CHECKPOINT] = {"checkpoints", "checkpoints"},
};

static const struct {
    const char *key;
    const char *words; /* NULL for those that count as checked */
} answers[SP_ANSWER_COUNT] = {
    [SP_UNCHECKED] = {"unchecked", "unchecked"},
    [SP_WEAKLY_CHECKED] = {"weakly_checked", "weakly checked"},
    [SP_AGREED] = {"agreed", NULL},
    [SP_AGREED_WITH_WARNING] = {"agreed_with_warning", NULL},
    [SP_NOT_CLAIMED] = {"not_claimed", "skipped"},
    [SP_WRONG] = {"wrong", NULL},
};

void sp_ledger_open(struct sp_ledger *ledger, enum sp_item item, uint64_t count)
{
    ledger->counts[item][SP_UNCHECKED] += count;
}

void sp_ledger_close(struct sp_ledger *ledger, enum sp_item item, enum sp_answer answer,
                     uint64_t count)
{
    uint64_t *open = &ledger->counts[item][SP_UNCHECKED];
    ledger->unbalanced |= count > *open;
    *open -= count < *open ? count : *open;
    ledger->counts[item][answer] += count;
}

void sp_ledger_enter(struct sp_ledger *ledger, enum sp_item item, enum sp_answer answer)
{
    ledger->counts[item][answer]++;
}

void sp_ledger_add(struct sp_ledger *sum, const struct sp_ledger *ledger)
{
    for (int item = 0; item < SP_ITEM_COUNT; item++) {
        for (int answer = 0; answer < SP_ANSWER_COUNT; answer++)
            sum->counts[item][answer] += ledger->counts[item][answer];
    }
    sum->crashed |= ledger->crashed;
    sum->timed_out |= ledger->timed_out;
    sum->unbalanced |= ledger->unbalanced;
    sum->error_status =
        ledger->error_status > sum->error_status ? ledger->error_status : sum->error_status;
}

uint64_t sp_ledger_opened(const struct sp_ledger *ledger, enum sp_item item)
{
    uint64_t opened = 0;
    for (int answer = 0; answer < SP_ANSWER_COUNT; answer++)
        opened += ledger->counts[item][answer];
    return opened;
}

uint64_t sp_ledger_checked(const struct sp_ledger *ledger, enum sp_item item)
{
    const uint64_t *counts = ledger->counts[item];
    return counts[SP_AGREED] + counts[SP_AGREED_WITH_WARNING] + counts[SP_WRONG];
}

enum sp_status sp_ledger_status(const struct sp_ledger *ledger)
{
    bool opened = false, wrong = false, checked = false, warned = false;
    bool draws_checked = sp_ledger_checked(ledger, SP_ITEM_DRAW) > 0;
    bool missing = ledger->unbalanced || ledger->error_status != SP_EXIT_OK;
    for (int item = 0; item < SP_ITEM_COUNT; item++) {
        const uint64_t *counts = ledger->counts[item];
        bool any_checked = sp_ledger_checked(ledger, item) > 0;
        opened |= sp_ledger_opened(ledger, item) > 0;
        wrong |= counts[SP_WRONG] > 0;
        missing |= counts[SP_UNCHECKED] > 0 ||
                   (counts[SP_WEAKLY_CHECKED] > 0 && !any_checked && !draws_checked);
        checked |= any_checked && item != SP_ITEM_REPLAY;
        warned |= counts[SP_WEAKLY_CHECKED] > 0 || counts[SP_AGREED_WITH_WARNING] > 0;
    }
    if (ledger->timed_out)
        return SP_TIMEOUT;
    if (ledger->crashed)
        return SP_CRASH;
    if (wrong)
        return SP_FAIL;
    if (missing || !opened)
        return SP_MISSING;
    if (!checked)
        return SP_SKIP;
    return warned ? SP_WARN : SP_PASS;
}

struct sp_ledger sp_ledger_of_outcome(enum sp_status outcome)
{
    static const enum sp_answer of_outcome[SP_STATUS_COUNT] = {[SP_PASS] = SP_AGREED,
                                                               [SP_WARN] = SP_AGREED_WITH_WARNING,
                                                               [SP_SKIP] = SP_NOT_CLAIMED,
                                                               [SP_FAIL] = SP_WRONG};
    struct sp_ledger ledger = {.crashed = outcome == SP_CRASH, .timed_out = outcome == SP_TIMEOUT};
    sp_ledger_enter(&ledger, SP_ITEM_RESULT, of_outcome[outcome]);
    return ledger;
}

char *sp_ledger_describe(const struct sp_ledger *ledger, enum sp_item item)
{
    if (sp_ledger_opened(ledger, item) == 0)
        return NULL;
    char rest[SP_ANSWER_COUNT * 40] = "";
    size_t used = 0;
    for (int answer = 0; answer < SP_ANSWER_COUNT; answer++) {
        uint64_t count = ledger->counts[item][answer];
        if (count > 0 && answers[answer].words)
            used += (size_t)snprintf(rest + used, sizeof rest - used, "%s%" PRIu64 " %s",
                                     used ? ", " : " (", count, answers[answer].words);
    }
    return sp_format("%" PRIu64 " of %" PRIu64 " %s%s%s", sp_ledger_checked(ledger, item),
                     sp_ledger_opened(ledger, item), items[item].words, rest, used ? ")" : "");
}

json_t *sp_ledger_to_json(const struct sp_ledger *ledger)
{
    json_t *object = json_pack("{so* so* so*}", "crashed", ledger->crashed ? json_true() : NULL,
                               "timed_out", ledger->timed_out ? json_true() : NULL, "unbalanced",
                               ledger->unbalanced ? json_true() : NULL);
    if (ledger->error_status != SP_EXIT_OK)
        json_object_set_new(object, "unfit", json_integer(ledger->error_status));
    for (int item = 0; item < SP_ITEM_COUNT; item++) {
        if (sp_ledger_opened(ledger, item) == 0)
            continue;
        json_t *counts = json_object();
        for (int answer = 0; answer < SP_ANSWER_COUNT; answer++) {
            if (ledger->counts[item][answer] > 0)
                json_object_set_new(counts, answers[answer].key,
                                    json_integer((json_int_t)ledger->counts[item][answer]));
        }
        json_object_set_new(object, items[item].key, counts);
    }
    return object;
}

/* The bound keeps any sum of ledgers from wrapping round to zero. */
static bool read_counts(uint64_t counts[SP_ANSWER_COUNT], const json_t *object)
{
    size_t known = 0;
    for (int answer = 0; answer < SP_ANSWER_COUNT; answer++) {
        const json_t *member = json_object_get(object, answers[answer].key);
        json_int_t count = json_integer_value(member);
        if (json_is_integer(member) && count >= 0 && count < (json_int_t)1 << 40) {
            counts[answer] = (uint64_t)count;
            known++;
        }
    }
    return json_is_object(object) && known == json_object_size(object);
}

bool sp_ledger_from_json(struct sp_ledger *ledger, const json_t *object)
{
    *ledger = (struct sp_ledger){.crashed = json_is_true(json_object_get(object, "crashed")),
                                 .timed_out = json_is_true(json_object_get(object, "timed_out")),
                                 .unbalanced = json_is_true(json_object_get(object, "unbalanced"))};
    json_int_t unfit = json_integer_value(json_object_get(object, "unfit"));
    if (unfit > SP_EXIT_OK && unfit <= SP_EXIT_TARGET)
        ledger->error_status = (enum sp_exit)unfit;
    size_t known = (size_t)ledger->crashed + ledger->timed_out + ledger->unbalanced +
                   (ledger->error_status != SP_EXIT_OK);
    for (int item = 0; item < SP_ITEM_COUNT; item++)
        known += read_counts(ledger->counts[item], json_object_get(object, items[item].key));
    return json_is_object(object) && known == json_object_size(object);
}

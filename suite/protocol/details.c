#include "protocol/details.h"

#include "base/json.h"

#include <string.h>

static json_t *face_to_json(const struct sref_face *face)
{
    return json_pack("[siIIsss]", sref_func_name(face->func), face->ref,
                     (json_int_t)face->value_mask, (json_int_t)face->write_mask,
                     sref_op_name(face->ops[0]), sref_op_name(face->ops[1]),
                     sref_op_name(face->ops[2]));
}

static bool face_from_json(struct sref_face *face, json_t *array)
{
    const char *func, *ops[SREF_OUTCOME_COUNT];
    json_int_t value_mask, write_mask;
    if (json_unpack(array, "[siIIsss]", &func, &face->ref, &value_mask, &write_mask, &ops[0],
                    &ops[1], &ops[2]) != 0)
        return false;
    face->value_mask = (uint32_t)value_mask;
    face->write_mask = (uint32_t)write_mask;
    return sref_func_from_name(func, &face->func) && sref_op_from_name(ops[0], &face->ops[0]) &&
           sref_op_from_name(ops[1], &face->ops[1]) && sref_op_from_name(ops[2], &face->ops[2]);
}

#define POINT(member) SP_FIELD(struct point, member)
static const struct sp_field point_fields[] = {POINT(surface),
                                               POINT(bits),
                                               POINT(face),
                                               POINT(one_sided),
                                               POINT(depth_test),
                                               POINT(depth_passes),
                                               POINT(stored),
                                               POINT(actual),
                                               SP_FIELD_AS("witness", struct point, passed),
                                               {0}};

json_t *point_to_json(const struct point *point)
{
    json_t *object = sp_json_encode(point_fields, point);
    json_object_set_new(object, "front", face_to_json(&point->faces[0]));
    json_object_set_new(object, "back", face_to_json(&point->faces[1]));
    return object;
}

bool point_from_json(struct point *point, const json_t *object)
{
    return sp_json_decode(point_fields, object, point) && point->bits <= SREF_MAX_BITS &&
           point->face >= 0 && point->face < FACES &&
           face_from_json(&point->faces[0], json_object_get(object, "front")) &&
           face_from_json(&point->faces[1], json_object_get(object, "back"));
}

/* An array of flags is stored as the indices of those that are set. */
static json_t *flags_to_json(const bool *flags, int count)
{
    json_t *array = json_array();
    for (int i = 0; i < count; i++)
        if (flags[i])
            json_array_append_new(array, json_integer(i));
    return array;
}

static uint64_t number_at(const json_t *array, size_t index)
{
    return (uint64_t)json_integer_value(json_array_get(array, index));
}

static void flags_from_json(bool *flags, int count, const json_t *array)
{
    for (size_t i = 0; i < json_array_size(array); i++)
        if (number_at(array, i) < (uint64_t)count)
            flags[number_at(array, i)] = true;
}

static json_t *signature_to_json(const struct signature *signature)
{
    json_t *traits = json_array();
    for (int i = 0; i < TRAIT_COUNT; i++)
        json_array_append_new(traits, json_pack("[ii]", signature->any[i], signature->all[i]));
    return json_pack("{sI so so so}", "pixels", (json_int_t)signature->pixels, "traits", traits,
                     "hypotheses", flags_to_json(signature->fits, MAX_HYPOTHESES), "example",
                     point_to_json(&signature->example));
}

static bool signature_from_json(struct signature *signature, const json_t *object)
{
    *signature = (struct signature){
        .pixels = (uint64_t)json_integer_value(json_object_get(object, "pixels"))};
    for (size_t i = 0; i < TRAIT_COUNT; i++)
        if (json_unpack(json_array_get(json_object_get(object, "traits"), i), "[ii]",
                        &signature->any[i], &signature->all[i]) != 0)
            return false;
    flags_from_json(signature->fits, hypothesis_count(), json_object_get(object, "hypotheses"));
    return point_from_json(&signature->example, json_object_get(object, "example"));
}

static json_t *counts_to_json(const uint64_t counts[FACES])
{
    return json_pack("[II]", (json_int_t)counts[0], (json_int_t)counts[1]);
}

/* Each of thousands of cases has only a few (func, op) cells, so the empty ones are left out. */
json_t *coverage_to_json(const struct coverage *coverage)
{
    json_t *cells = json_array();
    for (int func = 0; func < SREF_FUNC_COUNT; func++)
        for (int op = 0; op < SREF_OP_COUNT; op++)
            if (coverage->fragments[func][op])
                json_array_append_new(cells, json_pack("[iiII]", func, op,
                                                       (json_int_t)coverage->fragments[func][op],
                                                       (json_int_t)coverage->wrong[func][op]));
    return json_pack("{so so so so s[oo] so}", "compare", counts_to_json(coverage->compare),
                     "update", counts_to_json(coverage->update), "states",
                     counts_to_json(coverage->states), "telling",
                     counts_to_json(coverage->triple_states), "triples",
                     flags_to_json(coverage->triples[0], TRIPLES),
                     flags_to_json(coverage->triples[1], TRIPLES), "cells", cells);
}

struct coverage coverage_from_json(const json_t *object)
{
    struct coverage coverage = {0};
    for (size_t face = 0; face < FACES; face++) {
        coverage.compare[face] = number_at(json_object_get(object, "compare"), face);
        coverage.update[face] = number_at(json_object_get(object, "update"), face);
        coverage.states[face] = number_at(json_object_get(object, "states"), face);
        coverage.triple_states[face] = number_at(json_object_get(object, "telling"), face);
        flags_from_json(coverage.triples[face], TRIPLES,
                        json_array_get(json_object_get(object, "triples"), face));
    }
    size_t i;
    const json_t *cell;
    json_array_foreach (json_object_get(object, "cells"), i, cell) {
        size_t func = number_at(cell, 0) % SREF_FUNC_COUNT, op = number_at(cell, 1) % SREF_OP_COUNT;
        coverage.fragments[func][op] += number_at(cell, 2);
        coverage.wrong[func][op] += number_at(cell, 3);
    }
    return coverage;
}

static const struct sp_field sweep_fields[] = {
    SP_FIELD(struct sweep_details, surface), SP_FIELD(struct sweep_details, bits), {0}};

static json_t *sweep_to_json(const struct sweep_details *sweep)
{
    json_t *object = sp_json_encode(sweep_fields, sweep);
    json_object_set_new(object, "family", json_string(family_name(sweep->family)));
    json_object_set_new(object, "coverage", coverage_to_json(&sweep->coverage));
    return object;
}

static void sweep_from_json(struct sweep_details *sweep, const json_t *object)
{
    sp_json_decode(sweep_fields, object, sweep);
    sweep->present = object && sweep->bits <= SREF_MAX_BITS;
    sweep->coverage = coverage_from_json(json_object_get(object, "coverage"));
    for (sweep->family = 0; sweep->family < FAMILY_COUNT; sweep->family++)
        if (strcmp(family_name(sweep->family), sp_json_get_text(object, "family")) == 0)
            break;
}

static const struct sp_field details_fields[] = {
    SP_FIELD(struct case_details, cause),
    SP_FIELD(struct case_details, symptom),
    SP_FIELD_AS("stalls", struct case_details, read_backs),
    {0}};

json_t *details_to_json(const struct case_details *details)
{
    json_t *draws = details->draw_count ? json_array() : NULL;
    json_t *signatures = details->signatures.count ? json_array() : NULL;
    for (size_t i = 0; i < details->draw_count; i++)
        json_array_append_new(draws,
                              json_pack("{so sb}", "state", face_to_json(&details->draws[i].face),
                                        "back", details->draws[i].back));
    for (size_t i = 0; i < details->signatures.count; i++)
        json_array_append_new(signatures, signature_to_json(&details->signatures.items[i]));
    json_t *object = json_pack("{so* so* so*}", "draws", draws, "sweep",
                               details->sweep.present ? sweep_to_json(&details->sweep) : NULL,
                               "clues", signatures);
    json_object_update_new(object, sp_json_encode(details_fields, details));
    return object;
}

void details_from_json(struct case_details *details, const json_t *object)
{
    struct signatures *signatures = &details->signatures;
    struct drawn_state draw;
    size_t i;
    const json_t *item;
    details->draw_count = signatures->count = 0;
    json_array_foreach (json_object_get(object, "draws"), i, item) {
        draw.back = json_is_true(json_object_get(item, "back"));
        if (i < MAX_LISTED_DRAWS && face_from_json(&draw.face, json_object_get(item, "state")))
            details->draws[details->draw_count++] = draw;
    }
    json_array_foreach (json_object_get(object, "clues"), i, item)
        if (i < MAX_SIGNATURES && signature_from_json(&signatures->items[signatures->count], item))
            signatures->count++;
    sweep_from_json(&details->sweep, json_object_get(object, "sweep"));
    sp_json_decode(details_fields, object, details);
}

/* Infers configs. A trace holds only what the application asked for and was told about them. */
#include "worker/winsys/winsys.h"

uint64_t config_handle(const struct value *value)
{
    return value->kind == VALUE_ARRAY
               ? CONFIG_OF_VISUAL(value_integer(value_member(value_item(value, 0), "visualid")))
               : (uint64_t)value_integer(value);
}

struct known_config *config_get(struct replay *replay, uint64_t handle)
{
    return record_get(&handles_of(replay)->configs, handle, sizeof(struct known_config));
}

static void learn(struct replay *replay, uint64_t handle, enum config_field which,
                  enum knowledge knowledge, int64_t value)
{
    struct known_field *field = &config_get(replay, handle)->fields[which];
    /* A minimum that is out of range is "don't care". */
    int bounded = value >= 0 && value <= (which == FIELD_ACCUMULATION ? 256 : 64) ? (int)value : 0;
    if (knowledge == KNOWN_EXACTLY ||
        (field->knowledge != KNOWN_EXACTLY && bounded >= field->value))
        *field = (struct known_field){knowledge, bounded};
}

void config_learn_minimums(struct replay *replay, uint64_t handle,
                           const int64_t minimums[FIELD_COUNT])
{
    for (int field = 0; field < FIELD_COUNT; field++)
        learn(replay, handle, field, KNOWN_AT_LEAST, minimums[field]);
}

void config_learn_chosen(struct replay *replay, const struct value *handles,
                         const struct value *attributes, const struct config_names *names)
{
    int64_t minimums[FIELD_COUNT];
    for (int field = 0; field < FIELD_COUNT; field++)
        minimums[field] = attribute_value(attributes, names->end, names->fields[field], 0);
    if (attribute_value(attributes, names->end, names->sample_buffers, 0) == 1 &&
        minimums[FIELD_SAMPLES] < 2)
        minimums[FIELD_SAMPLES] = 2;
    for (size_t i = 0; i < value_length(handles); i++)
        config_learn_minimums(replay, value_integer(&handles->items[i]), minimums);
}

void config_learn_answer(struct replay *replay, uint64_t handle, const struct config_names *names,
                         int64_t attribute, const struct value *answer)
{
    for (int field = 0; field < FIELD_COUNT && answer->kind != VALUE_ABSENT; field++) {
        if (names->fields[field] == attribute)
            learn(replay, handle, field, KNOWN_EXACTLY, value_integer(answer));
    }
}

void config_learn_same(struct replay *replay, uint64_t handle, uint64_t other)
{
    const struct known_config *known = config_get(replay, other);
    for (int field = 0; field < FIELD_COUNT; field++) {
        if (known->fields[field].knowledge != KNOWN_NOT_AT_ALL)
            learn(replay, handle, field, known->fields[field].knowledge,
                  known->fields[field].value);
    }
}

bool config_learn_from_gl(struct replay *replay, uint64_t handle, enum config_field field,
                          enum knowledge knowledge, int64_t value)
{
    const struct known_config *config = config_get(replay, handle);
    struct known_field before = config->fields[field];
    /* A query that fails leaves whatever was in the variable, so it cannot undo a promise. */
    if (value < 0 || value > (field == FIELD_STENCIL ? SREF_MAX_BITS : 64) ||
        (value == 0 && before.value > 0 && before.knowledge == KNOWN_AT_LEAST && !config->nearest))
        return false;
    if (before.knowledge != KNOWN_EXACTLY || value > before.value)
        learn(replay, handle, field, knowledge, value);
    return before.knowledge != config->fields[field].knowledge ||
           before.value != config->fields[field].value;
}

uint64_t config_argument(const struct replay_call *call, size_t index)
{
    uint64_t handle = config_handle(trace_argument(call->traced, index));
    return handle ? handle : CONFIG_OF_CALL(call);
}

struct sp_config config_for(const struct replay *replay, uint64_t handle)
{
    const struct winsys_handles *handles = handles_of(replay);
    const struct known_config *known =
        sp_map_get_pointer(&(handles->ahead ? handles->ahead : handles)->configs, handle);
    struct sp_config config = SP_CONFIG_DEFAULT;
    int accumulation = 0, srgb = 0;
    int *values[FIELD_COUNT] = {&config.alpha_bits, &config.depth_bits, &config.stencil_bits,
                                &accumulation,      &config.samples,    &srgb};
    for (int i = 0; known && i < FIELD_COUNT; i++) {
        const struct known_field *field = &known->fields[i];
        /* An application that asks for one bit or more gets the default number. */
        if (field->knowledge == KNOWN_EXACTLY || (field->knowledge == KNOWN_AT_LEAST &&
                                                  (field->value == 0 || field->value > *values[i])))
            *values[i] = field->value;
    }
    config.accumulation = accumulation > 0;
    config.srgb = srgb > 0;
    return config;
}

#include "protocol/options.h"

#include "base/text.h"

#include <stdlib.h>
#include <stencilref.h>
#include <string.h>

enum { MAX_SAMPLES = 64, MAX_SIDE = 1 << 16 };

static bool parse_bounded(const char *text, int min, int max, int *value)
{
    uint64_t number;
    if (!sp_text_to_number(text, &number) || number < (uint64_t)min || number > (uint64_t)max)
        return false;
    *value = (int)number;
    return true;
}

static bool parse_size(const char *text, struct replay_options *options)
{
    char *width = sp_copy_text(text), *cross = strpbrk(width, "xX");
    if (cross)
        *cross = '\0';
    bool valid = cross && parse_bounded(width, 1, MAX_SIDE, &options->width) &&
                 parse_bounded(cross + 1, 1, MAX_SIDE, &options->height);
    free(width);
    return valid;
}

bool replay_options_parse(struct replay_options *options, const struct replay_arguments *given,
                          struct sp_error *error)
{
    *options = replay_options_from_json(NULL);
    for (size_t i = 0; i < given->limits.count; i++) {
        if (!limits_set(&options->limits, given->limits.items[i], error))
            return false;
    }
    if (given->size && !parse_size(given->size, options))
        return sp_fail(error, SP_EXIT_USAGE, "--size %s: give WIDTHxHEIGHT, such as 640x480",
                       given->size);
    if (given->samples && !parse_bounded(given->samples, 0, MAX_SAMPLES, &options->samples))
        return sp_fail(error, SP_EXIT_USAGE, "--samples %s: give a number from 0 to %d",
                       given->samples, MAX_SAMPLES);
    if (given->stencil_bits &&
        !parse_bounded(given->stencil_bits, 0, SREF_MAX_BITS, &options->stencil_bits))
        return sp_fail(error, SP_EXIT_USAGE, "--stencil-bits %s: give a number from 0 to %d",
                       given->stencil_bits, SREF_MAX_BITS);
    int longer = options->width > options->height ? options->width : options->height;
    return limits_allow(&options->limits, LIMIT_WINDOW, longer, "pixels along --size", error);
}

json_t *replay_options_to_json(const struct replay_options *options)
{
    json_t *limits = json_array();
    for (int i = 0; i < LIMIT_KINDS; i++)
        json_array_append_new(limits, json_integer((json_int_t)options->limits.max[i]));
    return json_pack("{si si si si so so*}", "width", options->width, "height", options->height,
                     "samples", options->samples, "stencil_bits", options->stencil_bits, "limits",
                     limits, "for_verdict", options->for_verdict ? json_true() : NULL);
}

static int bounded_member(const json_t *object, const char *key, int max, int otherwise)
{
    const json_t *member = json_object_get(object, key);
    json_int_t value = json_integer_value(member);
    return json_is_integer(member) && value >= 0 && value <= max ? (int)value : otherwise;
}

struct replay_options replay_options_from_json(const json_t *object)
{
    struct replay_options options = {
        .width = bounded_member(object, "width", MAX_SIDE, 0),
        .height = bounded_member(object, "height", MAX_SIDE, 0),
        .samples = bounded_member(object, "samples", MAX_SAMPLES, -1),
        .stencil_bits = bounded_member(object, "stencil_bits", SREF_MAX_BITS, -1),
        .limits = limits_default(),
        .for_verdict = json_is_true(json_object_get(object, "for_verdict")),
    };
    for (size_t i = 0; i < LIMIT_KINDS; i++) {
        json_int_t max = json_integer_value(json_array_get(json_object_get(object, "limits"), i));
        if (max > 0)
            options.limits.max[i] = (uint64_t)max;
    }
    return options;
}

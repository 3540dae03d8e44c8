#include "protocol/recording_header.h"

#define FIELD(member) SP_FIELD(struct recording_header, member)
static const struct sp_field trace_fields[] = {FIELD(name), FIELD(file), FIELD(content), {0}};

json_t *recording_header_to_json(struct recording_header header)
{
    /* The limits and the library's path would make two recordings of the same thing differ. */
    json_t *options = replay_options_to_json(&header.options);
    json_object_del(options, "limits");
    json_object_del(options, "for_verdict");
    header.driver.library = NULL;
    return json_pack("{so so so so}", "trace", sp_json_encode(trace_fields, &header), "driver",
                     sp_identity_to_json(&header.driver), "at", sp_json_text(header.at), "options",
                     options);
}

struct recording_header recording_header_from_json(const json_t *object)
{
    struct recording_header header = {
        .driver = sp_identity_from_json(json_object_get(object, "driver")),
        .at = sp_json_get_text(object, "at"),
        .options = replay_options_from_json(json_object_get(object, "options"))};
    sp_json_decode(trace_fields, json_object_get(object, "trace"), &header);
    return header;
}

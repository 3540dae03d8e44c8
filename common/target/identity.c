#include "target/identity.h"

#include "target/renderer.h"

#define FIELD(member) SP_FIELD(struct sp_identity, member)
static const struct sp_field fields[] = {FIELD(vendor),   FIELD(renderer), FIELD(version),
                                         FIELD(api),      FIELD(platform), FIELD(library),
                                         FIELD(software), FIELD(display),  {0}};

json_t *sp_identity_to_json(const struct sp_identity *identity)
{
    return sp_json_encode(fields, identity);
}

struct sp_identity sp_identity_from_json(const json_t *object)
{
    struct sp_identity identity;
    sp_json_decode(fields, object, &identity);
    /* A stored identity need not have the member "software". */
    identity.software = sp_renderer_is_software(identity.renderer);
    return identity;
}

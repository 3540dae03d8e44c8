#include "protocol/journal.h"

#include <string.h>

#define FIELD(member) SP_FIELD(struct journal_context, member)
static const struct sp_field fields[] = {
    SP_FIELD_AS("version_number", struct journal_context, version),
    FIELD(depth_bits),
    FIELD(stencil_bits),
    FIELD(samples),
    {0}};

json_t *journal_context_to_json(json_t *identity, const struct journal_context *context)
{
    json_object_update_new(identity, sp_json_encode(fields, context));
    return identity;
}

struct journal_context journal_context_from_json(const json_t *object)
{
    struct journal_context context = {.identity = sp_identity_from_json(object)};
    sp_json_decode(fields, object, &context);
    return context;
}

void write_c_string(FILE *out, const char *text, size_t length)
{
    fputc('"', out);
    for (size_t i = 0; i < length; i++) {
        unsigned char c = (unsigned char)text[i];
        if (c == '\n')
            fputs("\\n", out);
        else if (c < ' ' || c > '~' || strchr("\"\\?", c))
            fprintf(out, "\\%03o", c);
        else
            fputc(c, out);
    }
    fputc('"', out);
}

/* The worker's side of a run. */
#include "base/json.h"
#include "cli/cases.h"
#include "cli/commands.h"

#include "harness/session.h"

struct server {
    struct catalog catalog;
    struct session *session;
};

static bool run_case(void *user, const char *argument, struct sp_result *result)
{
    struct server *server = user;
    const struct entry *entry = catalog_find(&server->catalog, result->name);
    (void)argument;
    if (entry)
        return session_run(server->session, entry, result);
    sp_result_set(result, SP_MISSING, "there is no such case");
    return true;
}

bool role_cases(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                struct sp_error *error)
{
    struct server server = {.session = session_open(spec, sp_json_get_text(job, "surface"), error)};
    if (!server.session)
        return false;
    cases_gather(&server.catalog);
    sp_run_serve(channel, json_incref(server.session->identity), run_case, &server);
    catalog_free(&server.catalog);
    session_close(server.session);
    return true;
}

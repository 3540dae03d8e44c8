/* For the system tests: opens a target in a worker and prints its identity and self-test. */
#include "process/parent.h"
#include "process/worker.h"
#include "target/stencil_io.h"

#include <unistd.h>

static json_t *describe(const struct sp_target *target, const struct sp_painter *painter,
                        const struct sp_context *context)
{
    static const char *const words[] = {"absent", "broken", "sound"};
    json_t *answer = sp_target_identity(target, context);
    int bits = sp_stencil_bits(painter->gl, painter->info);
    struct sp_stencil_methods methods;
    bool usable = sp_stencil_self_test(painter, bits, true, &methods);
    json_object_set_new(answer, "bits", json_integer(bits));
    json_object_set_new(answer, "usable", json_boolean(usable));
    json_object_set_new(answer, "missing", json_string(context->info.missing));
    json_object_set_new(answer, "glBegin", json_boolean(context->gl.Begin != NULL));
    for (int i = 0; i < SP_READ_METHOD_COUNT; i++)
        json_object_set_new(answer, sp_read_method_name(i), json_string(words[methods.read[i]]));
    for (int i = 0; i < SP_WRITE_METHOD_COUNT; i++)
        json_object_set_new(answer, sp_write_method_name(i), json_string(words[methods.write[i]]));
    return answer;
}

static bool probe(struct sp_channel *channel, const struct sp_spec *spec, const json_t *job,
                  struct sp_error *error)
{
    (void)job;
    struct sp_target *target = sp_target_open(spec, error);
    struct sp_window window = {0};
    struct sp_painter painter = {0};
    bool done = target &&
                sp_window_open(&window, target, SP_API_AUTO, &SP_CONFIG_DEFAULT, 64, 64, error) &&
                sp_painter_init(&painter, window.context, error);
    json_t *answer = done ? describe(target, &painter, window.context) : NULL;
    sp_painter_release(&painter);
    sp_window_close(&window, target);
    sp_target_close(target);
    return done && sp_channel_send(channel, answer, NULL, 0);
}

int main(int argc, char **argv)
{
    static const struct sp_role roles[] = {{"probe", probe}, {0}};
    if (sp_is_worker(argc, argv))
        _exit(sp_worker_main(roles));
    struct sp_spec spec;
    struct sp_error error = {0};
    json_t *answer = sp_spec_parse(&spec, argv[1], &error)
                         ? sp_worker_ask(&spec, "probe", NULL, 60, &error)
                         : NULL;
    sp_spec_free(&spec);
    if (!answer)
        return sp_error_report(&error);
    json_dumpf(answer, stdout, 0);
    json_decref(answer);
    return 0;
}

/* A draw uses the stencil state after each other way of drawing, which must obey that state too. */
#include "cases/support/between_draws.h"
#include "cases/support/senders.h"

static void open_sender(struct test *test, struct command_run *run)
{
    sender_open(test, run->user, test->choices[0], &run->tiles);
}

static void send(struct test *test, struct command_run *run)
{
    sender_send(test, run->user, COMMAND_TILE);
}

static void close_sender(struct test *test, struct command_run *run)
{
    sender_close(test, run->user);
}

static void send_between_draws(struct test *test)
{
    struct sender sender;
    if (sender_require(test, test->choices[0]))
        check_between_draws(test, (enum sp_gl_function)(test->choices[0] & SENDER_FUNCTION),
                            (struct command_steps){open_sender, send, close_sender}, &sender);
}

const struct test_case after_draws_cases[] = {
    {"after.draw", send_between_draws, .axes = {listable_senders}, BETWEEN_DRAWS,
     .quick = QUICK_FIRST},
    {"after.draw", send_between_draws, .axes = {unlistable_senders}, BETWEEN_DRAWS},
    {"after.draw", send_between_draws, .axes = {image_senders}, .surfaces = "window",
     BETWEEN_DRAWS},
    {0},
};

/* Implementation limits that, if they were too low, would make other cases skip unnoticed. */
#include "harness/case.h"
#include "surface/required.h"

static void check_multisampling(struct test *test)
{
    struct sp_error why = {0};
    bool met = required_limit_is_met(test, GL_MAX_SAMPLES, &why);
    check_that(test, met, "%s", why.message);
}

const struct test_case limits_cases[] = {
    {"limit.multisampling", check_multisampling, .needs = {30, 30, NULL}, .ignores_stencil = true,
     .quick = QUICK_ALL},
    {0},
};

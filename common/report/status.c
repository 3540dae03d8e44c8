#include "report/status.h"

#include <strings.h>

static const struct {
    const char *name;
    bool successful;
} statuses[SP_STATUS_COUNT] = {
    [SP_PASS] = {"Pass", true},
    [SP_FAIL] = {"Fail", false},
    [SP_SKIP] = {"Skip", true},
    [SP_WARN] = {"Warn", true},
    [SP_CRASH] = {"Crash", false},
    [SP_TIMEOUT] = {"Timeout", false},
    [SP_MISSING] = {"Missing", false},
    [SP_EXPECTED_FAIL] = {"ExpectedFail", true},
    [SP_FLAKE] = {"Flake", true},
    [SP_KNOWN_FLAKE] = {"KnownFlake", true},
    [SP_UNEXPECTED_PASS] = {"UnexpectedImprovement(Pass)", false},
    [SP_UNEXPECTED_FAIL] = {"UnexpectedImprovement(Fail)", false},
    [SP_UNEXPECTED_SKIP] = {"UnexpectedImprovement(Skip)", false},
    [SP_UNEXPECTED_WARN] = {"UnexpectedImprovement(Warn)", false},
};

const char *sp_status_name(enum sp_status status)
{
    return statuses[status].name;
}

bool sp_status_parse(const char *name, enum sp_status *status)
{
    if (!strcasecmp(name, "UnexpectedPass"))
        name = sp_status_name(SP_UNEXPECTED_PASS);
    for (int i = 0; i < SP_STATUS_COUNT; i++) {
        if (!strcasecmp(name, statuses[i].name)) {
            *status = (enum sp_status)i;
            return true;
        }
    }
    return false;
}

bool sp_status_successful(enum sp_status status)
{
    return statuses[status].successful;
}

enum sp_status sp_status_against(enum sp_status outcome, enum sp_status baseline)
{
    bool fails = baseline == SP_FAIL || baseline == SP_EXPECTED_FAIL;
    bool dies = baseline == SP_CRASH || baseline == SP_TIMEOUT;
    bool is_bad = fails || dies || baseline == SP_MISSING;
    switch (outcome) {
    case SP_PASS:
        return is_bad ? SP_UNEXPECTED_PASS : outcome;
    case SP_SKIP:
        return is_bad ? SP_UNEXPECTED_SKIP : outcome;
    case SP_FAIL:
        return fails ? SP_EXPECTED_FAIL : dies ? SP_UNEXPECTED_FAIL : outcome;
    case SP_WARN:
        if (fails || baseline == SP_CRASH)
            return SP_UNEXPECTED_WARN;
        return baseline == SP_WARN ? SP_EXPECTED_FAIL : outcome;
    case SP_CRASH:
        return baseline == SP_CRASH || baseline == SP_EXPECTED_FAIL ? SP_EXPECTED_FAIL : outcome;
    case SP_TIMEOUT:
        return baseline == SP_TIMEOUT ? SP_EXPECTED_FAIL : outcome;
    default:
        return outcome;
    }
}

/* What came of asking a driver for something that it may lack, or may refuse. The two must not be
 * mixed up: the first can be a Skip, and the second never is. Compare with a name, not with 0. */
#ifndef SP_BASE_ATTEMPT_H
#define SP_BASE_ATTEMPT_H

enum sp_attempt {
    SP_REFUSED,    /* it should have worked, by the trace or by what the driver claims */
    SP_NONE_THERE, /* neither the trace nor the driver's claims call for it */
    SP_DONE,
};

#endif

/* What `verify` says of a trace, as far as a reduction has to compare it. */
#ifndef REPLAYER_PARENT_REDUCE_FIRST_FAULT_H
#define REPLAYER_PARENT_REDUCE_FIRST_FAULT_H

#include "protocol/stream.h"

/* Owns its text. All zeros is empty. */
struct trace_verdict {
    enum sp_status status;
    enum fault_kind kind; /* of the first fault, or FAULT_NONE */
    uint64_t call;
    int before;     /* the stencil value of a wrong pixel before the call, as in struct finding */
    char *text;     /* the fault as `verify` describes it, or else why there is none */
    char *cause;    /* the stencil state of a finding, or how the driver failed */
    char *pixels;   /* tells one wrong result from another; NULL unless it is a finding */
    bool unchecked; /* on a correct driver too, the result may not be a plain Pass */
    struct damage damage;
};

/* Replaces the verdict. Returns false if the input or the target is unfit, or on an interrupt. */
bool trace_verdict_get(struct trace_verdict *verdict, const struct job *job,
                       struct sp_error *error);
void trace_verdict_free(struct trace_verdict *verdict);

#endif

/* Any bytes as a trace. With "RAW" in front they are put in a container first, so that the parser
 * is reached without the fuzzer having to learn a compression format. */
#include "fuzz_input.h"
#include "fuzz_main.h"
#include "trace/reader.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct limits limits = fuzz_limits();
    struct sp_error error;
    struct trace *trace = trace_open_file(fuzz_trace_file(data, size), "input", &limits, &error);
    if (!trace)
        return 0;
    const struct trace_call *call;
    for (int count = 0; count < FUZZ_MAX_CALLS && (call = trace_next(trace)); count++) {
        struct arena arena = {0};
        const struct trace_call *copy = trace_call_copy(call, &arena);
        free(trace_call_text(copy ? copy : call));
        arena_free(&arena);
    }
    trace_finish(trace, &error);
    trace_close(trace);
    return 0;
}

/* Any bytes as a recording. */
#include "fuzz_input.h"
#include "fuzz_main.h"
#include "protocol/options.h"
#include "recording/checksum.h"
#include "recording/recording.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct limits limits = fuzz_limits();
    struct sp_error error;
    struct recording recording;
    bool valid =
        recording_open_file(&recording, fuzz_recording_file(data, size), "input", &limits, &error);
    if (valid)
        replay_options_from_json(json_object_get(recording.header, "options"));
    while (valid && !recording.ended && recording.count < 100) {
        valid = recording_next(&recording, &error);
        image_crc(&recording.image);
    }
    recording_close(&recording);
    return 0;
}

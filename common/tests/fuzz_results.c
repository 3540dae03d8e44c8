/* The input as a results.json, which is then written in every form. */
#include "fuzz_main.h"
#include "report/writers.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    json_t *object = json_loadb((const char *)data, size, 0, NULL);
    struct sp_report report;
    struct sp_error error;
    FILE *sink = sp_report_from_json(&report, object, &error) ? fopen("/dev/null", "w") : NULL;
    if (sink) {
        sp_report_sort(&report);
        sp_write_console(sink, &report, size % 2, NULL);
        sp_write_results_csv(sink, &report);
        sp_write_json(sink, &report);
        sp_write_junit(sink, &report);
        sp_write_html(sink, &report);
        fclose(sink);
    }
    sp_report_free(&report);
    json_decref(object);
    return 0;
}

#include "base/error.h"

#include "base/text.h"
#include "os/os.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void sp_error_set(struct sp_error *error, enum sp_exit code, const char *format, ...)
{
    char message[sizeof error->message] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    error->code = code;
    memcpy(error->message, message, sizeof message);
}

int sp_error_report(const struct sp_error *error)
{
    if (error->message[0]) {
        char *message = sp_text_clean(error->message);
        fflush(stdout);
        fprintf(stderr, "%s: %s\n", sp_os_program_name(), message);
        free(message);
    }
    return (int)error->code;
}

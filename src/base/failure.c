#include "base/failure.h"

#include <stdarg.h>
#include <stdio.h>

gcbp_error fail(failure *failure, gcbp_error error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(failure->message, sizeof failure->message, format, arguments);
    va_end(arguments);
    failure->row = failure->kind = -1;
    return error;
}

gcbp_error fail_for_memory(failure *failure) {
    return fail(failure, GCBP_ERROR_MEMORY, "out of memory");
}

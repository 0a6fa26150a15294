/* The message that goes with an error code. */
#ifndef GCBP_BASE_FAILURE_H
#define GCBP_BASE_FAILURE_H

#include "gcbp.h"

typedef struct failure {
    char message[512];
    int64_t row; /* the input row that the message speaks of, or -1 */
} failure;

/* Writes the message, clears the row and returns `error`. */
__attribute__((format(printf, 3, 4))) gcbp_error fail(failure *failure, gcbp_error error, const char *format, ...);

gcbp_error fail_for_memory(failure *failure);

#endif

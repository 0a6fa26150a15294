/* The message that goes with an error code. */
#ifndef GCBP_BASE_FAILURE_H
#define GCBP_BASE_FAILURE_H

#include "gcbp.h"

typedef struct failure {
    char message[512];
    int64_t row;  /* the input row that the message speaks of, or -1 */
    int64_t kind; /* likewise */
} failure;

/* Writes the message, clears the row and the kind, and returns `error`. */
__attribute__((format(printf, 3, 4))) gcbp_error fail(failure *failure, gcbp_error error, const char *format, ...);

gcbp_error fail_for_memory(failure *failure);

/* Each names the place of a fault in the input, once the message is written. */
static inline gcbp_error failure_at_row(failure *failure, size_t row) {
    failure->row = (int64_t)row;
    return GCBP_ERROR_INPUT;
}

static inline gcbp_error failure_at_kind(failure *failure, size_t kind) {
    failure->kind = (int64_t)kind;
    return GCBP_ERROR_INPUT;
}

#endif

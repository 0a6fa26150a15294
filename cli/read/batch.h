/* Hands rows to the library many at a time, as integers over one denominator. */
#ifndef GCBP_CLI_READ_BATCH_H
#define GCBP_CLI_READ_BATCH_H

#include "gcbp.h"
#include "read/numbers/numeral.h"

#define BATCH_ROWS 2048

typedef struct batch {
    gcbp_problem *problem;
    int64_t sent; /* the rows that the library has */
    size_t length;
    int64_t denominator;
    int64_t numerators[BATCH_ROWS], counts[BATCH_ROWS];
    const char *starts[BATCH_ROWS]; /* of each row in the text, for messages */
    int64_t lines[BATCH_ROWS];
    bool has_counts;
    int64_t finest; /* the largest denominator so far */

    /* After a failure: the library's error, and the row that it speaks of, if any. */
    gcbp_error error;
    const char *failed_start;
    int64_t failed_line;
} batch;

/* All return false when the library refuses a row, which may be an earlier one, and leave the message to the
 * caller. */
bool batch_send(batch *pending);

/* The two halves of batch_add: for a size over the batch's denominator, and for any other. */
static inline bool batch_append(batch *pending, int64_t numerator, int64_t count, const char *start, int64_t line) {
    size_t index = pending->length++;
    pending->numerators[index] = numerator;
    pending->counts[index] = count;
    pending->starts[index] = start;
    pending->lines[index] = line;
    return index + 1 < BATCH_ROWS || batch_send(pending);
}

bool batch_add_other(batch *pending, const numeral *size, int64_t count, const char *start, int64_t line);

static inline bool batch_add(batch *pending, const numeral *size, int64_t count, const char *start, int64_t line) {
    return pending->length > 0 && size->denominator == pending->denominator
               ? batch_append(pending, size->numerator, count, start, line)
               : batch_add_other(pending, size, count, start, line);
}

#endif
